//! Each command on a program and on one ten times its size. Linear growth is a ratio near 10.
//!
//!     cargo bench --bench scaling [-- --rounds=N PART-OF-A-ROW…]

mod measure;

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;

use measure::settings::{is_chosen, rounds};
use measure::{TRISTACK, Table, measure, median};

#[derive(Clone, Copy)]
enum Shape {
    PendingCalls,
    Declarations,
    Phrases,
    OcamlList,
    OcamlSequence,
    OcamlLets,
    OcamlDefinitions,
}

use Shape::{
    Declarations, OcamlDefinitions, OcamlLets, OcamlList, OcamlSequence, PendingCalls, Phrases,
};

/// A command, where `FILE` and `TEXT` stand for the program; its shape; and the smaller size.
const CASES: [(&str, Shape, usize); 27] = [
    ("run FILE", PendingCalls, 1_000_000),
    ("run --engine vm FILE", PendingCalls, 10_000_000),
    ("run --engine recursive FILE", PendingCalls, 15_000),
    ("run --engine subst FILE", PendingCalls, 3_000),
    ("run FILE", Declarations, 50_000),
    ("run --engine vm FILE", Declarations, 50_000),
    ("check FILE", Phrases, 2_000),
    ("compare FILE", Phrases, 2_000),
    ("trace --max-steps 10000000 FILE", PendingCalls, 400),
    ("trace --format json --max-steps 10000000 FILE", PendingCalls, 4_000),
    ("trace --format html --max-steps 10000000 FILE", PendingCalls, 2_000),
    ("type FILE", Declarations, 50_000),
    ("names FILE", Declarations, 50_000),
    ("disasm FILE", Declarations, 50_000),
    ("alpha TEXT TEXT", Declarations, 400),
    ("subst x TEXT y", Declarations, 400),
    ("compile --target jvm -o DIR FILE", Phrases, 100),
    ("compile --target cil -o DIR FILE", Phrases, 100),
    ("repl", Phrases, 2_000),
    ("run FILE", OcamlList, 10_000),
    ("run --engine vm FILE", OcamlList, 10_000),
    ("run FILE", OcamlSequence, 10_000),
    ("run --engine vm FILE", OcamlSequence, 10_000),
    ("run FILE", OcamlLets, 10_000),
    ("run --engine vm FILE", OcamlLets, 10_000),
    ("run FILE", OcamlDefinitions, 10_000),
    ("run --engine vm FILE", OcamlDefinitions, 10_000),
];

fn main() {
    let scratch = tempfile::tempdir().expect("a scratch folder can be made");
    let mut table = Table::new(["command", "program", "seconds", "× 10", "peak MB", "× 10"]);
    for (words, shape, size) in CASES {
        if !is_chosen(&format!("{words} {}", shape.name())) {
            continue;
        }
        let [small, large] = [size, 10 * size].map(|size| {
            shape.write(size, &scratch.path().join("FILE")).expect("the program can be written");
            cost(words, scratch.path())
        });
        let command = words.replace(" FILE", "").replace(" --max-steps 10000000", "");
        table.push([
            format!("`{}`", command.replace(" -o DIR", "")),
            format!("{size} {}", shape.name()),
            format!("{:.3}", small.0),
            format!("{:.1}×", large.0 / small.0),
            format!("{:.0}", small.1 / 1e6),
            format!("{:.1}×", large.1 / small.1),
        ]);
    }
    table.publish("growth");
}

impl Shape {
    fn name(self) -> &'static str {
        match self {
            PendingCalls => "pending calls",
            Declarations => "declarations",
            Phrases => "phrases",
            OcamlList => "items of an OCaml list",
            OcamlSequence => "steps of an OCaml sequence",
            OcamlLets => "OCaml `let`s in a chain",
            OcamlDefinitions => "OCaml definitions",
        }
    }

    /// The text is never held whole, since on Linux a child's peak memory starts at its parent's.
    fn write(self, size: usize, path: &Path) -> io::Result<()> {
        let mut file = BufWriter::new(fs::File::create(path)?);
        match self {
            PendingCalls => {
                writeln!(file, "declrec sum = fun n -> if n = 0 then 0 else n + sum(n - 1)")?;
                writeln!(file, "in sum({size})")?;
            }
            Declarations => {
                writeln!(file, "decl x0 = 0 + 1 in")?;
                (1..=size).try_for_each(|n| writeln!(file, "decl x{n} = x0 + {n} in"))?;
                writeln!(file, "x{size}")?;
            }
            Phrases => {
                for n in 0..size {
                    writeln!(file, "decl f = fun x -> x + {n} end in f(f(1)) end;;")?;
                }
            }
            OcamlList => {
                writeln!(file, "let items = [")?;
                (0..size).try_for_each(|n| writeln!(file, "  Some {n};"))?;
                writeln!(file, "]\nlet () = print_int (List.length items)")?;
            }
            OcamlSequence => {
                writeln!(file, "let total = ref 0\nlet () =")?;
                (0..size).try_for_each(|n| writeln!(file, "  total := !total + {n};"))?;
                writeln!(file, "  print_int !total")?;
            }
            OcamlLets => {
                writeln!(file, "let () = let x0 = 0 in")?;
                (0..size).try_for_each(|n| writeln!(file, "  let x{} = x{n} + 1 in", n + 1))?;
                writeln!(file, "  print_int x{size}")?;
            }
            OcamlDefinitions => {
                writeln!(file, "let f0 x = x")?;
                (0..size).try_for_each(|n| writeln!(file, "let f{} x = 1 + f{n} x", n + 1))?;
                writeln!(file, "let () = print_int (f{size} 0)")?;
            }
        }
        file.flush()
    }
}

/// The median seconds and peak bytes.
fn cost(words: &str, scratch: &Path) -> (f64, f64) {
    let file = scratch.join("FILE");
    let argument = |word: &str| match word {
        "TEXT" => fs::read_to_string(&file).expect("the program can be read"),
        _ => word.to_owned(),
    };
    let run = |_| {
        let stdin = fs::File::open(&file).expect("the program can be read");
        let mut command = Command::new(TRISTACK);
        let run =
            measure(command.args(words.split(' ').map(argument)).stdin(stdin).current_dir(scratch));
        run.filter(|run| run.output.is_some()).unwrap_or_else(|| panic!("`{words}` failed"))
    };
    let runs: Vec<_> = (0..rounds(3)).map(run).collect();
    (median(runs.iter().map(|run| run.seconds)), median(runs.iter().map(|run| run.peak_bytes)))
}
