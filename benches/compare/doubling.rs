//! Whether doubling a constraint multiplies the cost of its CNF by much more than its row in
//! `docs/encodings.md` predicts. Such a step is a threshold that switches to a worse encoding.

use std::fs;
use std::path::Path;

use crate::measure::measure;
use crate::systems::words;
use crate::{Result, Settings};

/// How many times the predicted growth is allowed.
const TOLERANCE: f64 = 1.5;

/// Less than these is start-up and noise, so a smaller run counts as this much.
const LEAST_CPU_SECONDS: f64 = 0.15;
const LEAST_MEGABYTES: f64 = 30.0;

/// Each size is √2 times the one before, and is compared with the one before that.
const SIZES: i32 = 9;

/// A name, the largest size, the predicted growth, and the arrays and constraints of a size.
type Family = (&'static str, usize, f64, fn(usize) -> String);

const FAMILIES: &[Family] = &[
    ("alldifferent, n values", 2800, 4.0, |n| all_different(n, n)),
    ("alldifferent, 10n values", 1200, 4.0, |n| {
        all_different(n, 10 * n)
    }),
    ("alldifferent, wide", 600, 4.0, |n| {
        all_different(n, 1_000_000)
    }),
    ("alldifferent of 200, d values", 32_000, 2.0, |d| {
        all_different(200, d)
    }),
    ("at-most-one", 500_000, 2.0, |n| sum(n, 1, 1, "le,1")),
    ("sum, count", 64_000, 4.0, |n| {
        sum(n, 1, 1, &format!("le,{}", n / 2))
    }),
    ("sum, weights", 16_000, 4.0, |n| {
        sum(n, 1, 1000, &format!("le,{}", 200 * n))
    }),
    ("sum, equation", 8000, 4.0, |n| {
        sum(n, 9, 10, &format!("eq,{}", 20 * n))
    }),
    ("sum of 300, d values", 32_000, 4.0, |d| {
        sum(300, d, 5, &format!("le,{}", 400 * d))
    }),
    ("table, 2 columns of d values", 32_000, 2.0, |d| {
        table(2, d, 10 * d)
    }),
    ("cumulative, 500 times", 1600, 2.0, |n| {
        cumulative(n, 500, n / 10)
    }),
    ("cumulative, 2n times", 720, 4.0, |n| {
        cumulative(n, 2 * n + 20, 30)
    }),
    ("cumulative, wide", 200, 4.0, |n| {
        cumulative(n, 1_000_000, 10)
    }),
    ("cumulative of 20, h times", 32_000, 2.0, |h| {
        cumulative(20, h, 10)
    }),
    ("cumulative of 100, h times", 16_000, 2.0, |h| {
        cumulative(100, h, 10)
    }),
    ("circuit", 800, 8.0, |n| {
        whole(n, n - 1, "<circuit>x[]</circuit>")
    }),
    ("noOverlap, 10n times", 400, 8.0, |n| {
        let lengths = numbers(n, 9);
        whole(
            n,
            10 * n,
            &format!("<noOverlap><origins>x[]</origins><lengths>{lengths}</lengths></noOverlap>"),
        )
    }),
    ("element", 16_000, 2.0, |n| {
        array("i", 1, n - 1)
            + &array("y", 1, 99)
            + &whole(
                n,
                99,
                "<element><list>x[]</list><index>i[0]</index><value>y[0]</value></element>",
            )
    }),
    ("maximum", 32_000, 2.0, |n| {
        array("y", 1, 99)
            + &whole(
                n,
                99,
                "<maximum><list>x[]</list><condition>(eq,y[0])</condition></maximum>",
            )
    }),
    ("product", 16_000, 4.0, |d| {
        array("y", 100, d * d) + &whole(101, d, &each(100, "eq(mul(x[#],x[100]),y[#])"))
    }),
    ("channel", 1000, 4.0, |n| {
        array("y", n, n - 1)
            + &whole(
                n,
                n - 1,
                "<channel><list>x[]</list><list>y[]</list></channel>",
            )
    }),
    ("precedence", 800, 4.0, |n| {
        whole(n, n - 1, "<precedence>x[]</precedence>")
    }),
    ("nValues", 1000, 4.0, |n| {
        let most = n / 2;
        whole(
            n,
            n,
            &format!("<nValues><list>x[]</list><condition>(le,{most})</condition></nValues>"),
        )
    }),
    ("binPacking", 640, 4.0, |n| {
        let sizes = numbers(n, 50);
        whole(
            n,
            n / 3,
            &format!(
                "<binPacking><list>x[]</list><sizes>{sizes}</sizes><condition>(le,100)</condition></binPacking>"
            ),
        )
    }),
    ("regular", 32_000, 2.0, |n| {
        let moves =
            String::from_iter((0..30).map(|m| format!("(q{},{},q{})", m / 3, m % 3, m * 7 % 10)));
        whole(
            n,
            2,
            &format!(
                "<regular><list>x[]</list><transitions>{moves}</transitions><start>q0</start><final>q1</final></regular>"
            ),
        )
    }),
    // A child's peak memory is at least its parent's, so the longest text comes last.
    ("table, 5 columns", 640_000, 2.0, |t| table(5, 50, t)),
];

pub fn run(settings: &Settings, scratch: &Path) -> Result<Vec<String>> {
    let is_wanted = |family: &&Family| {
        let filter = &settings.filter;
        filter.is_empty() || filter.iter().any(|text| family.0.contains(text))
    };
    let input = scratch.join("in.xml");
    let mut faults = Vec::new();
    println!("family\tsize\tcpu_seconds\tmb\tpredicted\ttime_growth\tmemory_growth");
    for &(name, largest, predicted, generate) in FAMILIES.iter().filter(is_wanted) {
        let mut costs = Vec::new();
        for step in 0..SIZES {
            let size = (largest as f64 * 2_f64.sqrt().powi(step + 1 - SIZES)).round() as usize;
            let parts = generate(size);
            fs::write(
                &input,
                format!("<instance format='XCSP3' type='CSP'><variables>{parts}</instance>"),
            )?;
            let mut command = settings.ours()?.command("csp2cnf");
            command.args(words(&settings.flags)?);
            command.args(["-o", "/dev/null"]).arg(&input);
            let usage = measure(&mut command, &scratch.join("log"), settings.timeout())?;
            if !usage.succeeded() {
                faults.push(format!(
                    "{name}: {size} failed or timed out: {}",
                    usage.message
                ));
                break;
            }
            let cost = [
                usage.cpu_seconds.max(LEAST_CPU_SECONDS),
                usage.megabytes.max(LEAST_MEGABYTES),
            ];
            costs.push(cost);
            let half = costs.iter().nth_back(2).unwrap_or(&cost);
            let [time, memory] = [0, 1].map(|index| cost[index] / half[index]);
            println!(
                "{name}\t{size}\t{:.2}\t{:.0}\t{predicted}\t{time:.1}\t{memory:.1}",
                usage.cpu_seconds, usage.megabytes
            );
            if time.max(memory) > TOLERANCE * predicted {
                faults.push(format!(
                    "{name}: {size} costs {:.1} times its half",
                    time.max(memory)
                ));
            }
        }
    }
    Ok(faults)
}

fn array(name: &str, length: usize, high: usize) -> String {
    format!("<array id='{name}' size='[{length}]'>0..{high}</array>")
}

/// The last array, `x`, and the constraints.
fn whole(length: usize, high: usize, constraints: &str) -> String {
    let x = array("x", length, high);
    format!("{x}</variables><constraints>{constraints}</constraints>")
}

/// A formula for each index, which `#` stands for.
fn each(count: usize, formula: &str) -> String {
    let formulas = (0..count).map(|index| formula.replace('#', &index.to_string()));
    String::from_iter(formulas.map(|own| format!("<intension>{own}</intension>")))
}

/// From 1 to `most`, at random.
fn numbers(count: usize, most: usize) -> String {
    let mut random = fastrand::Rng::with_seed(most as u64);
    String::from_iter((0..count).map(|_| format!("{} ", random.usize(1..=most))))
}

fn all_different(length: usize, values: usize) -> String {
    whole(length, values - 1, "<allDifferent>x[]</allDifferent>")
}

fn sum(length: usize, high: usize, weight: usize, condition: &str) -> String {
    let weights = numbers(length, weight);
    let parts =
        format!("<list>x[]</list><coeffs>{weights}</coeffs><condition>({condition})</condition>");
    whole(length, high, &format!("<sum>{parts}</sum>"))
}

fn table(columns: usize, values: usize, tuples: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let tuples = String::from_iter((0..tuples).map(|_| {
        let cells = Vec::from_iter((0..columns).map(|_| random.usize(..values).to_string()));
        format!("({})", cells.join(","))
    }));
    let parts = format!("<list>x[]</list><supports>{tuples}</supports>");
    whole(
        columns,
        values - 1,
        &format!("<extension>{parts}</extension>"),
    )
}

fn cumulative(tasks: usize, times: usize, capacity: usize) -> String {
    let lengths = numbers(tasks, 9);
    let heights = numbers(tasks, 4);
    let parts = format!(
        "<origins>x[]</origins><lengths>{lengths}</lengths><heights>{heights}</heights>
         <condition>(le,{capacity})</condition>"
    );
    whole(tasks, times, &format!("<cumulative>{parts}</cumulative>"))
}
