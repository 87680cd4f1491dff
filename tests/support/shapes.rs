//! Small random problems that each lean on one kind of constraint, and so reach the encodings and
//! the presolve steps that a mixed problem seldom does.

use fastrand::Rng;

const COMPARISONS: [&str; 6] = ["le", "ge", "eq", "ne", "lt", "gt"];

fn spaced(count: usize, item: impl FnMut(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(" ")
}

/// Declares `x0`, `x1` and so on, each with some of the values.
fn declare(
    rng: &mut Rng,
    count: usize,
    sizes: std::ops::RangeInclusive<usize>,
    values: std::ops::Range<i64>,
) -> String {
    spaced(count, |i| {
        let size = rng.usize(sizes.clone());
        let chosen = rng.choose_multiple(values.clone(), size);
        format!(
            "(int x{i} ({}))\n",
            spaced(chosen.len(), |k| chosen[k].to_string())
        )
    })
}

/// Some of the constraints hold, some do not, and some depend on the Boolean `p`.
fn in_any_position(
    rng: &mut Rng,
    count: usize,
    mut constraint: impl FnMut(&mut Rng) -> String,
) -> String {
    let constraints = spaced(count, |_| {
        let formula = constraint(rng);
        match rng.u8(..6) {
            0 => format!("(not {formula})\n"),
            1 => format!("(iff p {formula})\n"),
            2 => format!("(or p {formula} {})\n", constraint(rng)),
            _ => format!("{formula}\n"),
        }
    });
    format!("(bool p)\n{constraints}")
}

/// Weighted sums over Booleans, some in groups, or over a few integers.
pub fn sums(rng: &mut Rng) -> String {
    let (count, mut text) = if rng.bool() {
        (4, declare(rng, 4, 2..=5, -2..6))
    } else {
        (8, declare(rng, 8, 2..=2, 0..2))
    };
    for group in ["x0 x1 x2", "x3 x4 x5 x6"].iter().filter(|_| count == 8) {
        text += &[
            format!("(<= (+ {group}) 1)\n"),
            format!("(= (+ {group}) 1)\n"),
            String::new(),
        ][rng.usize(..3)];
    }
    text + &in_any_position(rng, 2, |rng| {
        let largest = [1, 4, 20, 150][rng.usize(..4)];
        let weights = Vec::from_iter((0..count).map(|_| rng.i64(-largest..=largest)));
        let bound: i64 = weights.iter().map(|weight| weight * rng.i64(0..2)).sum();
        let addends = spaced(count, |i| format!("({} x{i})", weights[i]));
        format!(
            "(weightedsum ({addends}) {} {bound})",
            COMPARISONS[rng.usize(..6)]
        )
    })
}

pub fn functions(rng: &mut Rng) -> String {
    declare(rng, 3, 2..=7, -5..8)
        + &in_any_position(rng, 2, |rng| {
            let function = ["*", "*", "div", "mod", "max", "min", "+"][rng.usize(..7)];
            let [a, b, c] = [(); 3].map(|()| format!("(+ x{} {})", rng.usize(..3), rng.i64(-1..2)));
            format!(
                "({} ({function} {a} {b}) (abs {c}))",
                COMPARISONS[rng.usize(..6)]
            )
        })
}

/// Nested functions of two variables, each used several times.
pub fn pairs(rng: &mut Rng) -> String {
    fn term(rng: &mut Rng, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return ["x0", "x1", "x0", "x1", "-2", "0", "3"][rng.usize(..7)].to_owned();
        };
        let [a, b] = [rng.u8(..=depth), depth].map(|depth| term(rng, depth));
        match ["*", "div", "mod", "max", "min", "-", "abs", "if"][rng.usize(..8)] {
            "abs" => format!("(abs {b})"),
            "if" => format!("(if {} {a} {b})", comparison(rng, depth)),
            function => format!("({function} {a} {b})"),
        }
    }
    fn comparison(rng: &mut Rng, depth: u8) -> String {
        let [a, b] = [depth, 0].map(|depth| term(rng, depth));
        format!("({} {a} {b})", COMPARISONS[rng.usize(..6)])
    }
    declare(rng, 2, 1..=9, -6..8)
        + &in_any_position(rng, 2, |rng| {
            let connective = ["or", "and", "iff", "imp", "xor"][rng.usize(..5)];
            format!(
                "({connective} {} {})",
                comparison(rng, 2),
                comparison(rng, 1)
            )
        })
}

/// Tasks with little room, most of which may not overlap.
pub fn tasks(rng: &mut Rng) -> String {
    let durations = Vec::from_iter((0..rng.usize(3..=5)).map(|_| rng.i64(1..=3)));
    let total: i64 = durations.iter().sum();
    let mut text = spaced(durations.len(), |i| {
        let release = rng.i64(-1..total - durations[i]);
        format!(
            "(int x{i} {release} {})\n",
            (release + rng.i64(1..=7)).min(total - durations[i])
        )
    });
    for (i, p) in durations.iter().enumerate() {
        for (j, q) in durations[..i].iter().enumerate() {
            text += &match rng.u8(..20) {
                0 => format!("(= x{i} (- {total} x{j}))\n"),
                1 => format!("(or (<= (+ x{i} 1) x{j}) (<= (+ x{j} {q}) x{i}))\n"),
                _ => format!("(or (<= (+ x{i} {p}) x{j}) (<= (+ x{j} {q}) x{i}))\n"),
            };
        }
    }
    text
}

/// A variable with many values, of which the constraints mention few.
pub fn few_tests(rng: &mut Rng) -> String {
    declare(rng, 1, 50..=70, -9..65)
        + &in_any_position(rng, 2, |rng| {
            format!("({} x0 {})", COMPARISONS[rng.usize(..6)], rng.i64(-9..65))
        })
}

pub fn tables(rng: &mut Rng) -> String {
    let arity = [2, 2, 3, 4, 5][rng.usize(..5)];
    let count = rng.usize(..[0, 0, 20, 40, 30, 60][arity]);
    let tuples = spaced(count, |_| {
        format!("({})", spaced(arity, |_| rng.u8(..4).to_string()))
    });
    let kind = if rng.bool() { "supports" } else { "conflicts" };
    let declarations =
        declare(rng, 4, 3..=4, 0..4) + &format!("(relation r {arity} ({kind} {tuples}))\n");
    declarations
        + &in_any_position(rng, 2, |rng| {
            let first = rng.usize(..4);
            format!("(r {})", spaced(arity, |i| format!("x{}", (first + i) % 4)))
        })
}

/// An alldifferent with few values to spare, most pairs of another, and a clause of = and ≠.
pub fn differences(rng: &mut Rng) -> String {
    let values = rng.i64(5..8);
    let declarations = declare(rng, 6, 2..=4, 0..values);
    let shifts = Vec::from_iter((0..6).map(|_| rng.i64(0..2)));
    let pairs = spaced(36, |pair| match (pair / 6, pair % 6) {
        (a, b) if a < b && rng.u8(..8) > 0 => {
            format!("(!= (+ x{a} {}) (+ x{b} {}))", shifts[a], shifts[b])
        }
        _ => String::new(),
    });
    let all = in_any_position(rng, 1, |rng| {
        format!(
            "(alldifferent {})",
            spaced(rng.usize(4..=6), |i| format!("x{i}"))
        )
    });
    let [a, b] = [(); 2].map(|()| COMPARISONS[rng.usize(2..4)]);
    let either = format!(
        "(or p ({a} (+ x1 1) x0) ({b} (* 2 x1) x{}))",
        rng.usize(2..6)
    );
    declarations + &all + &either + if rng.bool() { &pairs } else { "" }
}

/// Jobs that each take a machine, within capacities and a budget, or at most one to a machine.
pub fn assignment(rng: &mut Rng) -> String {
    let (jobs, machines) = [(3, 3), (4, 2), (3, 2)][rng.usize(..3)];
    let mut text = declare(rng, jobs * machines, 2..=2, 0..2);
    for job in 0..jobs {
        let row = spaced(machines, |machine| format!("x{}", job * machines + machine));
        text += &format!("({} (+ {row}) 1)\n", ["=", "=", "=", ">="][rng.usize(..4)]);
    }
    let (loads, pigeons) = (
        Vec::from_iter((0..jobs * machines).map(|_| rng.i64(1..200))),
        rng.u8(..4) == 0,
    );
    for machine in 0..machines {
        let cell = |job| job * machines + machine;
        let column = spaced(jobs, |job| {
            format!(
                "({} x{})",
                if pigeons { 1 } else { loads[cell(job)] },
                cell(job)
            )
        });
        let capacity = if pigeons {
            1 + i64::from(rng.u8(..4) == 0)
        } else {
            rng.i64(150..300)
        };
        text += &format!("(weightedsum ({column}) le {capacity})\n");
    }
    let costs = spaced(jobs * machines, |cell| {
        format!("({} x{cell})", 200 - loads[cell])
    });
    text + &format!(
        "(weightedsum ({costs}) le {})\n",
        jobs as i64 * rng.i64(80..130)
    )
}

/// Comparisons and copies between a few integers, which form cycles.
pub fn clocks(rng: &mut Rng) -> String {
    let count = rng.usize(3..=4);
    declare(rng, count, 4..=6, -3..10)
        + &in_any_position(rng, 5, |rng| {
            let ends = rng.choose_multiple(0..count, 2);
            let comparison = ["eq", COMPARISONS[rng.usize(..6)]][usize::from(rng.u8(..4) > 0)];
            let (a, b, gap) = (ends[0], ends[1], rng.i64(-2..=2));
            format!("(or ({comparison} x{a} (+ x{b} {gap})) (= x{a} {gap}))")
        })
}

/// Variables that are only put in order.
pub fn ranks(rng: &mut Rng) -> String {
    let count = rng.usize(3..=4);
    declare(rng, count, 3..=5, 0..6)
        + &in_any_position(rng, 6, |rng| {
            let ends = rng.choose_multiple(0..count, 2);
            format!(
                "({} x{} x{})",
                ["lt", "le", "gt", "ne"][rng.usize(..4)],
                ends[0],
                ends[1]
            )
        })
}

/// A long objective with uneven weights, over variables that pull against it.
pub fn costs(rng: &mut Rng) -> String {
    let count = rng.usize(4..=6);
    let mut text = String::new();
    for index in 0..count {
        let low = rng.i32(-1..=1);
        text += &format!("(int x{index} {low} {})\n", low + rng.i32(1..=3));
    }
    let mut sum = |largest: i32, length: usize| {
        let addends = rng.choose_multiple(0..count, length).into_iter();
        let addends =
            addends.map(|index| format!("(* {} x{index})", rng.i32(-largest / 4..=largest)));
        format!("(+ {})", Vec::from_iter(addends).join(" "))
    };
    let (cost, rows) = (sum(60, count), [2, 2, 3, 3, 4].map(|length| sum(4, length)));
    for row in rows {
        text += &format!("(>= {row} {})\n", rng.i32(-2..=5));
    }
    let sense = if rng.u8(..4) == 0 {
        "maximize"
    } else {
        "minimize"
    };
    text + &format!("(objective {sense} {cost})\n")
}

/// An integer program with fixed charges, switched constraints and terms that are not linear.
pub fn programs(rng: &mut Rng) -> String {
    let mut text = declare(rng, 3, 4..=7, -1..7);
    text += &spaced(3, |i| {
        format!("(int b{i} ({} {}))", rng.i8(-1..=0), rng.u8(1..=2))
    });
    let term = |rng: &mut Rng| {
        let [x, y, b] = ["x", "x", "b"].map(|name| format!("{name}{}", rng.u8(..3)));
        match rng.u8(..16) {
            0 => format!("(* {x} {b})"),
            1 => format!("(* {x} {y})"),
            2 => format!("(abs (- {x} {y}))"),
            3 => format!("(max {x} {y})"),
            4 => format!("(if (> {x} 1) 3 0)"),
            5 => format!("(if (> {b} 0) {x} {y})"),
            6..10 => b,
            _ => x,
        }
    };
    let sum = |rng: &mut Rng, length, largest: i32| {
        let addend = |_| format!("(* {} {})", rng.i32(-1..=largest), term(rng));
        format!("(+ {})", spaced(length, addend))
    };
    for _ in 0..4 {
        let row = format!("(>= {} {})", sum(rng, 4, 7), rng.u8(5..30));
        let [x, y, b] = ["x", "x", "b"].map(|name| format!("{name}{}", rng.u8(..3)));
        text += &match rng.u8(..8) {
            0 => format!("\n(or (> {b} 0) {row})"),
            1 => format!("\n(or (<= {b} 0) (= {x} (+ {y} 1))) {row}"),
            2 => format!("\n(or (> {b} 0) (<= {x} 2)) {row}"),
            _ => format!("\n{row}"),
        };
    }
    let prices = ["x0", "x1", "x2", "b0", "b1", "b2"];
    let prices = spaced(6, |i| format!("(* {} {})", rng.u8(5..40), prices[i]));
    text + &format!("\n(objective minimize (+ {prices} {}))\n", sum(rng, 2, 20))
}

/// Four tasks on a resource and a machine, some with a choice of duration, and one of three objectives.
pub fn schedules(rng: &mut Rng) -> String {
    let mut text = spaced(4, |i| format!("(int s{i} 0 {})", rng.u8(5..=7)));
    text += "(int d (1 3)) (int h 0 2)";
    let lengths = [0, 1, 2, 3].map(|i| match (i, rng.u8(..4)) {
        (0, 0) => "d".to_owned(),
        (_, extra) => (1 + extra % 3).to_string(),
    });
    let task = |i: usize| match rng.u8(..8) {
        0 => format!("(s{i} {} nil h)", lengths[i]),
        height => format!("(s{i} {} nil {})", lengths[i], 1 + height % 3),
    };
    let tasks = spaced(4, task);
    text += &format!("\n(cumulative ({tasks}) {}) (>= (+ d h) 3)", rng.u8(3..=4));
    let first = rng.usize(..3);
    let end = |i: usize| format!("(+ s{i} {})", lengths[i]);
    text += &match rng.u8(..3) {
        0 => format!(
            "\n(disjunctive ((s{first} {}) (s3 {})))",
            lengths[first], lengths[3]
        ),
        1 => format!("\n(or (<= {} s3) (<= {} s{first}))", end(first), end(3)),
        _ => format!("\n(<= {} s{})", end(first), first + 1),
    };
    let objective = match rng.u8(..3) {
        0 => format!("(max {})", spaced(4, end)),
        1 => format!(
            "(+ {})",
            spaced(4, |i| format!("(* {} {})", rng.u8(1..5), end(i)))
        ),
        _ => format!(
            "(+ {})",
            spaced(4, |i| format!("(abs (- {} {}))", end(i), rng.u8(2..7)))
        ),
    };
    text + &format!("\n(objective minimize {objective})\n")
}

/// A small integer program whose numbers are awkward for floating point: coefficients up to
/// `largest` beside small ones, near ties, and big-Ms. Each row is nearly tight at one point.
pub fn awkward_numbers(rng: &mut Rng, largest: i128) -> String {
    let count = rng.usize(3..=6);
    let lows = Vec::from_iter((0..count).map(|_| rng.i128(-1..=0)));
    let highs = Vec::from_iter(lows.iter().map(|low| low + rng.i128(1..=3)));
    let point = Vec::from_iter((0..count).map(|i| rng.i128(lows[i]..=highs[i])));
    let mut text = spaced(count, |i| format!("(int x{i} {} {})", lows[i], highs[i]));
    let sum = |rng: &mut Rng| {
        let scale = (largest / 10_i128.pow(rng.u32(..3))).max(4);
        let big = rng.i128(scale / 2..scale - 1);
        let coefficients = Vec::from_iter((0..count).map(|_| {
            let size = match rng.u8(..6) {
                0 | 1 => rng.i128(0..4),
                2 | 3 => big + rng.i128(-1..=1),
                4 => big / rng.i128(2..5),
                _ => rng.i128(1..=scale),
            };
            if rng.bool() { size } else { -size }
        }));
        let value: i128 = coefficients.iter().zip(&point).map(|(c, x)| c * x).sum();
        let addends = spaced(count, |i| format!("(* {} x{i})", coefficients[i]));
        (format!("(+ {addends})"), value)
    };
    for _ in 0..rng.u8(1..=4) {
        let (addends, value) = sum(rng);
        let row = match rng.u8(..8) {
            0 => format!("(= {addends} {value})"),
            _ => format!("(<= {addends} {})", value + rng.i128(-1..=1)),
        };
        text += &match rng.u8(..4) {
            0 => format!("\n(or (> x{} 0) {row})", rng.usize(..count)),
            _ => format!("\n{row}"),
        };
    }
    text + &format!("\n(objective minimize {})\n", sum(rng).0)
}

/// Sums of which only the parity is known, equations, tables and a permutation.
pub fn parities(rng: &mut Rng) -> String {
    let mut text = spaced(6, |i| {
        format!("(int x{i} 0 {})", 1 + i / 3 * rng.usize(..3))
    });
    text += "\n(relation odd 3 (supports (0 0 1) (0 1 0) (1 0 0) (1 1 1) (2 1 0) (0 1 2)))\n";
    for _ in 0..rng.u8(2..=5) {
        let names = rng.choose_multiple(0..6, 4);
        let sum = spaced(4, |i| format!("(* {} x{})", rng.i8(-1..=2) | 1, names[i]));
        let (sum, low, three) = (
            format!("(+ {sum})"),
            rng.i8(-1..=2),
            &names[rng.usize(..2)..],
        );
        let three = spaced(3, |i| format!("x{}", three[i]));
        text += &match rng.u8(..8) {
            0 => format!("(= {sum} {low})\n"),
            1 => format!("(odd {three})\n"),
            2 => format!("(not (odd {three}))\n"),
            3 => format!("(alldifferent x2 x3 (+ x4 {}))\n", rng.u8(..2)),
            4 => format!("(= (mod {sum} 2) {})\n", low & 1),
            _ => format!("(or (= {sum} {low}) (= {sum} {}))\n", low + rng.i8(2..=4)),
        };
    }
    text
}

/// Powers and products far larger than what they are compared with, in any position.
pub fn powers(rng: &mut Rng) -> String {
    let power = |rng: &mut Rng| {
        let base = rng
            .choice(["x", "y", "(abs x)", "(+ y 1)", "2", "-3"])
            .unwrap();
        format!(
            "(pow {base} {})",
            rng.choice(["e", "e", "(- e 3)", "13", "(abs y)"]).unwrap()
        )
    };
    let term = |rng: &mut Rng| {
        let (a, b) = (power(rng), power(rng));
        match rng.u8(..10) {
            0 => format!("(* {a} {b})"),
            1 => format!("(+ {a} {b} x)"),
            2 => format!("(- {a} (* 5 y))"),
            3 => format!("(abs (* x {a}))"),
            4 => format!("({} {a} {b})", rng.choice(["min", "max"]).unwrap()),
            5 => format!("(if (< x y) {a} (* -2 {b}))"),
            6 => format!(
                "(mod (+ (* {a} y) (* x x y)) {})",
                rng.choice([3, -4, 7]).unwrap()
            ),
            _ => a,
        }
    };
    let comparison = |rng: &mut Rng| {
        let op = rng.choice(["=", "=", "!=", "<", "<=", ">", ">="]).unwrap();
        let other = rng
            .choice(["0", "1", "-1", "16", "-27", "729", "1000", "y", "(* 9 x)"])
            .unwrap();
        format!("({op} {} {other})", term(rng))
    };
    let (a, b) = (comparison(rng), comparison(rng));
    let constraints = match rng.u8(..4) {
        0 => format!("(or {a} {b})"),
        1 => format!("(not {a}) {b}"),
        _ => a,
    };
    format!(
        "(int x {} 3) (int y -2 {}) (int e -1 22) {constraints}",
        rng.i32(-3..=1),
        rng.i32(1..=3)
    )
}

/// Variables that name sums, some of them twice, and that little else mentions.
pub fn totals(rng: &mut Rng) -> String {
    let sum = |rng: &mut Rng| {
        let addends = ["a", "b", "c"]
            .map(|name| format!("(* {} {name})", rng.choice([1, 1, 2, -1]).unwrap()));
        format!("(+ {})", addends.join(" "))
    };
    let first = sum(rng);
    let second = if rng.bool() {
        sum(rng)
    } else {
        format!("(+ {first} 1)")
    };
    let mut text = format!(
        "(int a 0 2) (int b -1 1) (int c 0 1) (bool p) (int s {} {}) (int t -3 9) (= s {first}) (= t {})",
        rng.i32(-4..=1),
        rng.i32(3..=8),
        if rng.u8(..3) == 0 {
            "(+ s a c)"
        } else {
            &second
        },
    );
    for _ in 0..rng.u8(..3) {
        let (name, value) = (rng.choice(["s", "t"]).unwrap(), rng.i32(0..=3));
        text += &match rng.u8(..4) {
            0 => format!(" (iff p (>= {name} {value}))"),
            1 => format!(" (or p (< {name} {value}))"),
            2 => format!(" (<= (- {name} a b) {value})"),
            _ => format!(" (or p (= {name} {value}))"),
        };
    }
    text
}
