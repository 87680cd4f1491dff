//! XCSP3's variables and objectives, and the freedom that XML leaves a writer.

use crate::support::xcsp::{
    check_optimum, check_solutions, distinct, optimum, solutions, variables,
};
use crate::xcsp3_forms::{check, instance};

fn problem(variables: &str, constraints: &str) -> String {
    format!(
        "<instance format='XCSP3' type='CSP'><variables>{variables}</variables>
         <constraints>{constraints}</constraints></instance>"
    )
}

#[test]
fn mixed_domains_holes_and_aliases() {
    let declared = "<array id='m' size='[2][2]'>
          <domain for='m[0][1] m[1][0]'>1 3..4</domain><domain for='m[1][1]'>0 2</domain>
        </array>
        <array id='k' size='[2][2]' as='m'/>
        <array id='o' size='[2]'><domain for='others'>5</domain><domain for='o[0]'>6</domain></array>
        <var id='v'>+1 -1</var><var id='w' as='v'/>";
    let constraints = "<sum><list>m[][] w</list><condition>(eq,6)</condition></sum>
        <allDifferent>k[][1] k[1][0..0] v</allDifferent><allDifferent>o[]</allDifferent>";
    let (odd, even, sign) = (&[1, 3, 4][..], &[0, 2][..], &[-1, 1][..]);
    let all = variables(&[
        ("m[0][1]", odd),
        ("m[1][0]", odd),
        ("m[1][1]", even),
        ("k[0][1]", odd),
        ("k[1][0]", odd),
        ("k[1][1]", even),
        ("v", sign),
        ("w", sign),
        ("o[0]", &[6]),
        ("o[1]", &[5]),
    ]);
    check_solutions(&problem(declared, constraints), &all, |v| {
        v[0] + v[1] + v[2] + v[7] == 6 && distinct(&v[3..7]) == 4
    });
}

#[test]
fn compact_lists_and_matrices_are_in_row_major_order() {
    let names = (0..8).map(|i| format!("b[{}][{}][{}]", i / 4, i / 2 % 2, i % 2));
    let all: Vec<_> = names.map(|name| (name, vec![0, 1])).collect();
    let check = |constraints, holds: fn(&[i64]) -> bool| {
        let declared = "<array id='b' size='[2][2][2]'>0 1</array>";
        check_solutions(&problem(declared, constraints), &all, holds);
    };
    check(
        "<instantiation><list>b[][1][]</list><values>0 1x2 0</values></instantiation>",
        |v| [v[2], v[3], v[6], v[7]] == [0, 1, 1, 0],
    );
    check(
        "<lex><matrix>b[][][1]</matrix><operator>lt</operator></lex>",
        |v| (v[1], v[3]) < (v[5], v[7]) && (v[1], v[5]) < (v[3], v[7]),
    );
    check(
        "<noOverlap><origins>b[0][][]</origins><lengths>(1,1)(1,1)</lengths></noOverlap>",
        |v| v[..2] != v[2..4],
    );
    check(
        "<element reifiedBy='b[0][0][0]'><list>b[1][][]</list><value>1</value></element>",
        |v| (v[0] == 1) == v[4..].contains(&1),
    );
    check(
        "<intension>eq(b[0][0][0],and(b[0][0][1],not(b[0][1][0])))</intension>",
        |v| v[0] == v[1] * (1 - v[2]),
    );
}

#[test]
fn symbolic_variables() {
    let declared = "<array id='s' size='[2]' type='symbolic'>red green dark-blue</array>
        <var id='t' type='symbolic'>white red</var>";
    let check = |constraints, holds: fn([&str; 3]) -> bool| {
        let used = format!("{constraints}<intension>eq(s[0],s[0])</intension>");
        let found = solutions(&problem(declared, &used));
        let found = found.iter().map(|s| [&*s["s[0]"], &*s["s[1]"], &*s["t"]]);
        let colours = ["dark-blue", "green", "red"];
        let all = (0..18).map(|i| [colours[i / 6], colours[i / 2 % 3], ["red", "white"][i % 2]]);
        let expected: Vec<_> = all.filter(|&values| holds(values)).collect();
        assert_eq!(found.collect::<Vec<_>>(), expected, "{constraints}");
    };
    check("<allDifferent>s[] t</allDifferent>", |[a, b, t]| {
        a != b && a != t && b != t
    });
    check(
        "<intension>or(eq(s[0],t),notin(s[1],set(red,dark-blue)))</intension>",
        |[a, b, t]| a == t || b == "green",
    );
    check(
        "<extension><list>s[0] t</list><supports>(green,*)(dark-blue,red)</supports></extension>
         <extension><list>s[1]</list><conflicts>red white</conflicts></extension>",
        |[a, b, t]| (a == "green" || (a, t) == ("dark-blue", "red")) && b != "red",
    );
    check(
        "<instantiation><list>t s[1]</list><values>white red</values></instantiation>",
        |v| v[1..] == ["red", "white"],
    );
}

#[test]
fn objectives() {
    let check = |kind: &str, content: &str, value: fn(&[i64]) -> i64| {
        for sense in ["minimize", "maximize"] {
            let objective = format!(
                "<objectives><{sense} {kind}>{content}</{sense}></objectives>
                <annotations><decision>x[]</decision></annotations>"
            );
            let constraint = "<sum><list>x[] y</list><condition>(eq,7)</condition></sum>";
            let (problem, all) = instance(constraint, &objective);
            check_optimum(&problem, &all, sense == "maximize", |v| {
                (v.iter().sum::<i64>() == 7).then(|| value(v))
            });
        }
    };
    let weighted = "<list>x[0..1] y</list><coeffs>2 -1 3</coeffs>";
    check("", "y", |v| v[4]);
    check("type='expression'", "sub(mul(x[0],y),eq(x[1],2))", |v| {
        v[0] * v[4] - i64::from(v[1] == 2)
    });
    check("type='sum'", "x[]", |v| v[..4].iter().sum());
    check("type='sum'", weighted, |v| 2 * v[0] - v[1] + 3 * v[4]);
    check(
        "type='sum'",
        "<list>x[0..1]</list><coeffs>y x[2]</coeffs>",
        |v| v[0] * v[4] + v[1] * v[2],
    );
    check("type='product'", "x[0..1] y", |v| v[0] * v[1] * v[4]);
    check("type='minimum'", weighted, |v| {
        (2 * v[0]).min(-v[1]).min(3 * v[4])
    });
    check("type='maximum'", "x[]", |v| {
        v[0].max(v[1]).max(v[2]).max(v[3])
    });
    check("type='nValues'", "x[] y", distinct);
}

#[test]
fn max_csp_counts_each_constraint_once() {
    let (problem, _) = instance(
        "<instantiation><list>x[]</list><values>9x4</values></instantiation>
         <group><intension>gt(y,%0)</intension><args>1</args><args>2</args><args>3</args></group>",
        "",
    );
    assert_eq!(optimum(&["--max-csp"], &problem), Some(3));
}

#[test]
fn comments_references_and_cdata_are_plain_xml() {
    check(
        "<sum note='a &lt; b &amp; c'>\r\n<list>x[0]<!-- and --> <![CDATA[x[1]]]>&#32;x[&#x32;]\u{a0}y</list>
         <?tool hint?><condition>(eq,1<!-- ten -->0)</condition></sum >",
        |[a, b, c, _], y| a + b + c + y == 10,
    );
}
