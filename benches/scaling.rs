//! Each command on a program and on one ten times its size. Linear growth is a ratio near 10.
//!
//!     cargo bench --bench scaling

mod measure;

use std::fs;
use std::path::Path;
use std::process::Command;

use measure::{TRISTACK, measure, median, print_header, print_row};

const ROUNDS: usize = 3;

type Shape = fn(usize) -> String;

/// A command, where `FILE` and `TEXT` stand for the program; its shape; and the smaller size.
const CASES: [(&str, Shape, usize); 19] = [
    ("run FILE", pending_calls, 1_000_000),
    ("run --engine vm FILE", pending_calls, 10_000_000),
    ("run --engine recursive FILE", pending_calls, 15_000),
    ("run --engine subst FILE", pending_calls, 3_000),
    ("run FILE", declarations, 50_000),
    ("run --engine vm FILE", declarations, 50_000),
    ("check FILE", phrases, 2_000),
    ("compare FILE", phrases, 2_000),
    ("trace --max-steps 10000000 FILE", pending_calls, 400),
    ("trace --format json --max-steps 10000000 FILE", pending_calls, 4_000),
    ("trace --format html --max-steps 10000000 FILE", pending_calls, 2_000),
    ("type FILE", declarations, 50_000),
    ("names FILE", declarations, 50_000),
    ("disasm FILE", declarations, 50_000),
    ("alpha TEXT TEXT", declarations, 400),
    ("subst x TEXT y", declarations, 400),
    ("compile --target jvm -o DIR FILE", phrases, 100),
    ("compile --target cil -o DIR FILE", phrases, 100),
    ("repl", phrases, 2_000),
];

fn pending_calls(count: usize) -> String {
    format!(
        "declrec sum = fun n -> if n = 0 then 0 else n + sum(n - 1) end end in sum({count}) end"
    )
}

fn declarations(count: usize) -> String {
    let nested: String = (1..=count).map(|n| format!("decl x{n} = x0 + {n} in\n")).collect();
    format!("decl x0 = 0 + 1 in\n{nested}x{count}")
}

fn phrases(count: usize) -> String {
    (0..count).map(|n| format!("decl f = fun x -> x + {n} end in f(f(1)) end;;\n")).collect()
}

fn main() {
    let scratch = tempfile::tempdir().expect("a scratch folder can be made");
    print_header(["command", "program", "seconds", "× 10", "peak MB", "× 10"]);
    for (words, shape, size) in CASES {
        let [small, large] =
            [size, 10 * size].map(|size| cost(words, &shape(size), scratch.path()));
        let what = match shape(1) {
            text if text == pending_calls(1) => "pending calls",
            text if text == phrases(1) => "phrases",
            _ => "declarations",
        };
        let command = words.replace(" FILE", "").replace(" --max-steps 10000000", "");
        print_row([
            format!("`{}`", command.replace(" -o DIR", "")),
            format!("{size} {what}"),
            format!("{:.3}", small.0),
            format!("{:.1}×", large.0 / small.0),
            format!("{:.0}", small.1 / 1e6),
            format!("{:.1}×", large.1 / small.1),
        ]);
    }
}

/// The median seconds and peak bytes.
fn cost(words: &str, program: &str, scratch: &Path) -> (f64, f64) {
    fs::write(scratch.join("FILE"), program).expect("the program can be written");
    let runs = [(); ROUNDS].map(|()| {
        let args = words.split(' ').map(|word| if word == "TEXT" { program } else { word });
        let stdin = fs::File::open(scratch.join("FILE")).expect("the program can be read");
        let run = measure(Command::new(TRISTACK).args(args).stdin(stdin).current_dir(scratch));
        run.filter(|run| run.output.is_some()).unwrap_or_else(|| panic!("`{words}` failed"))
    });
    (median(runs.iter().map(|run| run.seconds)), median(runs.iter().map(|run| run.peak_bytes)))
}
