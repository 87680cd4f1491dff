//! Conditions in the cells of XCSP3's tables and in its transitions, against brute force.

use fastrand::Rng;
use neotame::{Problem, ReadOptions};

use crate::support::command::run;
use crate::support::xcsp::{Variable, check_solutions, solutions};

fn instance(variables: &str, constraints: &str) -> String {
    format!(
        "<instance format='XCSP3' type='CSP'><variables>{variables}</variables>
         <constraints>{constraints}</constraints></instance>"
    )
}

#[track_caller]
fn check(values: &[i64], constraints: &str, holds: impl Fn(&[i64]) -> bool) {
    let domain: String = values.iter().map(|value| format!("{value} ")).collect();
    let array = format!("<array id='x' size='[3]'>{domain}</array>");
    let declared: Vec<Variable> = (0..3).map(|i| (format!("x[{i}]"), values.into())).collect();
    check_solutions(&instance(&array, constraints), &declared, holds);
}

const VALUES: [i64; 4] = [-1, 0, 1, 3];

/// Whether a value matches, given the whole tuple.
type Matches = Box<dyn Fn(i64, &[i64]) -> bool>;
type Sign = (&'static str, fn(&i64, &i64) -> bool);

const SIGNS: [Sign; 9] = [
    ("", i64::eq),
    ("=", i64::eq),
    ("≠", i64::ne),
    ("≤", i64::le),
    ("≥", i64::ge),
    ("﹤", i64::lt),
    ("﹥", i64::gt),
    ("&lt;=", i64::le),
    ("&gt;", i64::gt),
];

/// With `level` 0 it is ordinary, and with 2 it may refer to columns.
fn cell(level: usize, random: &mut Rng) -> (String, Matches) {
    let (a, b) = (random.i64(-2..4), random.i64(-1..5));
    let (i, j) = (random.usize(..3), random.usize(..3));
    let (sign, holds) = random.choice(SIGNS).unwrap();
    macro_rules! cell {
        ($text:literal, $meaning:expr) => {
            (format!($text), Box::new($meaning))
        };
    }
    match random.usize(..[2, 8, 13][level]) {
        0 => ("*".into(), Box::new(|_, _| true)),
        1 => cell!("{a}", move |v, _: &_| v == a),
        2 | 3 => cell!("{sign}{a}", move |v, _: &_| holds(&v, &a)),
        4 => cell!("{a}..{b}", move |v, _: &_| a <= v && v <= b),
        5 => cell!("∁{a}..{b}", move |v, _: &_| v < a || b < v),
        6 => cell!("{{{a}, {b}}}", move |v, _: &_| v == a || v == b),
        7 => cell!("∁{{{a},{b}}}", move |v, _: &_| v != a && v != b),
        8 => cell!("{sign}c{i}", move |v, x: &[_]| holds(&v, &x[i])),
        9 => cell!("{sign}c{i}+{a}", move |v, x: &[i64]| holds(&v, &(x[i] + a))),
        10 => cell!("{sign}{a}-c{i}", move |v, x: &[i64]| holds(&v, &(a - x[i]))),
        11 => cell!("{sign}c{i}-{a}", move |v, x: &[i64]| holds(&v, &(x[i] - a))),
        _ => cell!("{sign}c{i}+c{j}", move |v, x: &[i64]| holds(
            &v,
            &(x[i] + x[j])
        )),
    }
}

#[test]
fn hybrid_tables() {
    let mut random = Rng::with_seed(1);
    for round in 0..32 {
        let (level, supports) = (1 + round % 2, round & 2 == 0);
        let (mut text, mut rows) = (String::new(), Vec::new());
        for _ in 0..random.usize(..6) {
            let level = random.choice([0, level, level, level]).unwrap();
            let (cells, row): (Vec<_>, Vec<_>) = (0..3).map(|_| cell(level, &mut random)).unzip();
            text += &format!("({})", cells.join(","));
            rows.push(row);
        }
        let allows = |x: &[i64]| {
            let matches = |row: &Vec<Matches>| row.iter().zip(x).all(|(cell, &v)| cell(v, x));
            rows.iter().any(matches) == supports
        };
        let kind = if supports { "supports" } else { "conflicts" };
        let table = format!(
            "<extension type='hybrid-{level}'><list>@</list><{kind}>{text}</{kind}></extension>"
        );
        match round / 4 % 4 {
            0 => {
                let group = table.replace('@', "%...") + "<args>x[]</args><args>x[2] 1 x[0]</args>";
                check(&VALUES, &format!("<group>{group}</group>"), |x| {
                    allows(x) && allows(&[x[2], 1, x[0]])
                });
            }
            1 => {
                let table = table.replace('@', "x[0] x[1] div(3,x[2])");
                check(&VALUES, &format!("<not>{table}</not>"), |x| {
                    x[2] == 0 || !allows(&[x[0], x[1], 3 / x[2]])
                });
            }
            _ => check(&VALUES, &table.replace('@', "x[]"), allows),
        }
    }
}

#[test]
fn conditions_in_transitions() {
    let mut random = Rng::with_seed(2);
    for round in 0..24 {
        let is_diagram = round % 2 == 0;
        let (mut text, mut transitions) = (String::new(), Vec::new());
        for from in (0..9).map(|index| index % 3) {
            let to = if is_diagram {
                from + 1
            } else {
                random.usize(..4)
            };
            let (label, matches) = cell(1, &mut random);
            text += &format!("(q{from},{label},q{to})");
            transitions.push((from, matches, to));
        }
        let accepts = |word: &[i64]| {
            let step = |states: Vec<usize>, &value: &i64| {
                let open = transitions.iter().filter(|t| states.contains(&t.0));
                open.filter(|t| t.1(value, word)).map(|t| t.2).collect()
            };
            let ends = word.iter().fold(vec![0], step);
            ends.contains(&3) || !is_diagram && ends.contains(&1)
        };
        let parts = format!("<list>%...</list><transitions>{text}</transitions>");
        let template = match is_diagram {
            true => format!("<mdd>{parts}</mdd>"),
            false => {
                let last = if text.contains("q3") { "q3" } else { "" };
                format!("<regular>{parts}<start>q0</start><final>q1 {last}</final></regular>")
            }
        };
        let group = |args: &str| format!("<group>{template}{args}</group>");
        match round / 2 % 3 {
            0 => check(&VALUES, &group("<args>x[]</args>"), accepts),
            1 => check(&VALUES, &group("<args>x[0] x[1] div(3,x[2])</args>"), |x| {
                x[2] != 0 && accepts(&[x[0], x[1], 3 / x[2]])
            }),
            _ => check(
                &VALUES,
                &group("<args>x[]</args><args>2 x[0..1]</args>"),
                |x| accepts(x) && accepts(&[2, x[0], x[1]]),
            ),
        }
    }
}

#[test]
fn as_pycsp3_writes_them() {
    for (size, constraint, count) in [
        (
            3,
            "<extension type='hybrid-1'><list> x[] </list>
             <supports> (≤1,*,1..2)(2,{0,2},≠1) </supports></extension>",
            16,
        ),
        (
            4,
            "<regular><list> x[] </list><transitions> (a,0..1,b)(b,{1, 2},b)(b,≤0,a) </transitions>
             <start> a </start><final> b </final></regular>",
            32,
        ),
    ] {
        let array = format!("<array id='x' size='[{size}]'> 0..2 </array>");
        assert_eq!(solutions(&instance(&array, constraint)).len(), count);
    }
}

#[test]
fn symbols_in_conditions() {
    let array = "<array id='x' size='[2]' type='symbolic'>a b c1</array>";
    let pairs = |constraint: &str| -> Vec<String> {
        let all = solutions(&instance(array, constraint)).into_iter();
        let mut all = Vec::from_iter(all.map(|x| format!("{} {}", x["x[0]"], x["x[1]"])));
        all.sort();
        all
    };
    assert_eq!(
        pairs(
            "<extension type='hybrid-2'><list>x[]</list>
             <supports>({a,b},c0)(c1,≠c0)(∁{b,c1},c1)</supports></extension>"
        ),
        ["a a", "a c1", "b b", "c1 a", "c1 b"]
    );
    assert_eq!(
        pairs("<mdd><list>x[]</list><transitions>(r,{'a', 'b'},n)(n,≠a,t)</transitions></mdd>"),
        ["a b", "a c1", "b b", "b c1"]
    );
}

#[test]
fn no_cost_follows_the_width_of_a_range() {
    let array = "<array id='x' size='[2]'>0..1000000000000</array>";
    for constraint in [
        "<extension type='hybrid-2'><list>x[]</list>
         <supports>(999999999999..2000000000000,≥c0)</supports></extension>",
        "<mdd><list>x[]</list><transitions>(r,999999999999,a)(r,﹥999999999999,b)
         (a,999999999999..2000000000000,t)(b,∁0..999999999999,t)</transitions></mdd>",
    ] {
        let arguments = ["--all", "--max-expansion", "10000"];
        let answer = run("cspsolve", &arguments, instance(array, constraint)).success();
        assert_eq!(answer.matches("a x[0]\t999999999999\n").count(), 2);
        assert_eq!(answer.matches("a x[0]").count(), 3);
    }
}

#[test]
fn mistakes_are_named() {
    let variables = "<var id='x'>0..3</var><var id='s' type='symbolic'>a b</var>";
    for (kind, tuples, message) in [
        ("", "(≤1,a)", "hybrid-1"),
        ("type='hybrid-3'", "(1,a)", "`hybrid-2`"),
        ("type='hybrid-2'", "(c2,a)", "there is no `c2`"),
        ("type='hybrid-2'", "(c1,a)", "another type"),
        ("type='hybrid-2'", "(1,≤c1)", "equality only"),
        ("type='hybrid-1'", "(1,≤a)", "equality only"),
        ("type='hybrid-1'", "(1-3,a)", "`1..3`"),
        ("type='hybrid-1'", "({1 2},a)", "`,` or `}`"),
        ("type='hybrid-1'", "({1,2})", "the arity is 2"),
    ] {
        let table =
            format!("<extension {kind}><list>x s</list><supports>{tuples}</supports></extension>");
        let text = instance(variables, &table);
        let error = Problem::read("table", text.as_bytes(), &ReadOptions::default()).err();
        let shown = error.unwrap().to_string();
        assert!(shown.contains(message), "{shown}");
    }
}
