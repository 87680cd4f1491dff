//! Whether time and memory grow in step with the input.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;

use crate::measure::measure;
use crate::systems::words;
use crate::{Result, Settings};

/// What ten times the input may cost.
const MAX_GROWTH: f64 = 14.0;

/// The medians of this many runs count. The two sizes take turns, since a machine's speed drifts.
const REPEATS: usize = 5;

type Generator = fn(usize, &mut dyn Write) -> io::Result<()>;

const FAMILIES: [(&str, usize, Generator); 2] =
    [("variables", 30_000, variables), ("tuples", 50_000, tuples)];

const FORMATS: [(&str, &str); 3] = [
    ("csp2cnf", "cnf"),
    ("csp2asp", "aspif"),
    ("csp2asp", "facts"),
];

pub fn run(settings: &Settings, scratch: &Path) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    println!("family\tformat\tsize\tseconds\tmb\tseconds_x10\tmb_x10\ttime_growth\tmemory_growth");
    for (family, size, generate) in FAMILIES {
        let inputs = [size, 10 * size].map(|size| (size, scratch.join(format!("{size}.csp"))));
        for (size, path) in &inputs {
            let mut file = BufWriter::new(File::create(path)?);
            generate(*size, &mut file).and_then(|()| file.flush())?;
        }
        for (program, format) in FORMATS {
            let cost = |input: &Path| {
                let mut command = settings.ours()?.command(program);
                command.args(words(&settings.flags)?);
                command
                    .args(["--format", format, "-o", "/dev/null"])
                    .arg(input);
                once(&mut command, &scratch.join("log"), settings.timeout())
            };
            let both = |_| Ok((cost(&inputs[0].1)?, cost(&inputs[1].1)?));
            let (small, large) = (0..REPEATS).map(both).collect::<Result<_>>()?;
            let (small, large) = (medians(small), medians(large));
            let (time, memory) = (large.0 / small.0, large.1 / small.1);
            println!(
                "{family}\t{format}\t{size}\t{:.3}\t{:.0}\t{:.3}\t{:.0}\t{time:.1}\t{memory:.1}",
                small.0, small.1, large.0, large.1
            );
            if time.max(memory) > MAX_GROWTH {
                faults.push(format!(
                    "ten times the {family} cost {format} over {MAX_GROWTH} times as much"
                ));
            }
        }
    }
    Ok(faults)
}

/// Seconds and megabytes.
fn once(command: &mut Command, log: &Path, timeout: f64) -> Result<(f64, f64)> {
    let usage = measure(command, log, timeout)?;
    if !usage.succeeded() {
        return Err(format!("{command:?} failed or timed out: {}", usage.message).into());
    }
    Ok((usage.seconds, usage.megabytes))
}

fn medians(runs: Vec<(f64, f64)>) -> (f64, f64) {
    let median = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let (seconds, megabytes) = runs.into_iter().unzip();
    (median(seconds), median(megabytes))
}

/// As many constraints as variables, of three kinds, between variables chosen at random.
fn variables(count: usize, output: &mut dyn Write) -> io::Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).try_for_each(|x| writeln!(output, "(int x{x} 0 9)"))?;
    (0..count).try_for_each(|x| {
        let [y, z] = [(); 2].map(|()| (x + random.usize(1..count)) % count);
        match x % 3 {
            0 => writeln!(output, "(!= x{x} x{y})"),
            1 => writeln!(output, "(<= (+ x{x} x{y}) (+ x{z} 9))"),
            _ => writeln!(output, "(or (< x{x} x{y}) (= x{z} 3))"),
        }
    })
}

/// One table of random supports over five variables.
fn tuples(count: usize, output: &mut dyn Write) -> io::Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..5).try_for_each(|x| writeln!(output, "(int x{x} 0 49)"))?;
    writeln!(output, "(relation r 5 (supports")?;
    for _ in 0..count {
        let [a, b, c, d, e] = [(); 5].map(|()| random.u8(..50));
        writeln!(output, "({a} {b} {c} {d} {e})")?;
    }
    writeln!(output, "))\n(r x0 x1 x2 x3 x4)")
}
