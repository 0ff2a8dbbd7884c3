//! The same OCaml files on the vm, the machine, ocamlopt and OCaml's bytecode.
//!
//!     cargo bench --bench ocaml [-- --rounds=N --without=machine WORKLOAD…]

mod measure;

use std::fs;
use std::path::Path;
use std::process::Command;

use measure::race::{self, Race, geometric_mean, worst};
use measure::settings::{is_chosen, rounds};
use measure::{TRISTACK, measure, workload};

const VM: &str = "vm";
const MACHINE: &str = "machine";
const OCAMLOPT: &str = "ocamlopt";
const BYTECODE: &str = "OCaml bytecode";
const TOPLEVEL: &str = "ocaml";
const CONTESTANTS: [&str; 4] = [VM, OCAMLOPT, BYTECODE, MACHINE];

const WORKLOADS: [&str; 8] = [
    "backtrack",
    "calls",
    "depth_first",
    "interpreter",
    "memo",
    "pipeline",
    "search_tree",
    "springs",
];

/// What `pending.ml` has at its deepest.
const PENDING_CALLS: f64 = 2e7;

/// A start takes so little time that it can have many rounds.
const STARTS: usize = 31;

fn main() {
    let scratch = tempfile::tempdir().expect("a scratch folder can be made");
    race::raise_stack_limit();
    let race = |name: &'static str, contestants: &[&'static str], rounds: usize| {
        is_chosen(name).then(|| {
            compile(name, scratch.path());
            Race::run(name, contestants, rounds, |contestant| {
                Some(command(contestant, name, scratch.path()))
            })
        })
    };
    let all: Vec<Race> =
        WORKLOADS.into_iter().filter_map(|name| race(name, &CONTESTANTS, rounds(5))).collect();
    let (pending, start) =
        (race("pending", &[VM], 1), race("start", &[VM, MACHINE, TOPLEVEL], STARTS));
    race::times(&all, &CONTESTANTS).publish("ocaml times");
    race::speeds(&all, &[(VM, OCAMLOPT), (VM, BYTECODE), (MACHINE, BYTECODE)]).publish("ocaml");

    let excess =
        |race: &Race| Some((race.peak_bytes(VM)? - 2.0 * race.peak_bytes(OCAMLOPT)?) / 1e6);
    let start_of = |engine: &str| start.as_ref()?.ratio(engine, TOPLEVEL);
    let targets = race::targets(&[
        ("vm's time over ocamlopt's, geometric mean", geometric_mean(&all, VM, OCAMLOPT), 1.5),
        ("vm's time over ocamlopt's, worst", worst(&all, VM, OCAMLOPT), 3.0),
        ("vm's time over bytecode's, geometric mean", geometric_mean(&all, VM, BYTECODE), 0.4),
        ("vm's time over bytecode's, worst", worst(&all, VM, BYTECODE), 1.0),
        (
            "machine's time over bytecode's, geometric mean",
            geometric_mean(&all, MACHINE, BYTECODE),
            6.0,
        ),
        (
            "vm's peak MB beyond twice ocamlopt's, worst",
            all.iter().filter_map(excess).reduce(f64::max),
            30.0,
        ),
        (
            "vm's bytes for a pending call",
            pending.and_then(|it| it.peak_bytes(VM)).map(|it| it / PENDING_CALLS),
            17.5,
        ),
        ("machine's time over `ocaml`'s, on one line", start_of(MACHINE), 1.0),
        ("vm's time over `ocaml`'s, on one line", start_of(VM), 1.0),
    ]);
    targets.publish("ocaml targets");
}

fn compile(name: &str, scratch: &Path) {
    let file = format!("{name}.ml");
    fs::copy(workload(&format!("ocaml/{file}")), scratch.join(&file)).expect("it can be copied");
    for (compiler, ending) in [("ocamlc", "byte"), ("ocamlopt", "native")] {
        measure(
            Command::new(compiler)
                .args([&file, "-o", &format!("{name}.{ending}")])
                .current_dir(scratch),
        );
    }
}

fn command(contestant: &str, name: &str, scratch: &Path) -> Command {
    let file = |ending: &str| scratch.join(format!("{name}.{ending}"));
    let (program, flags) = match contestant {
        OCAMLOPT => (file("native"), vec![]),
        BYTECODE => (file("byte"), vec![]),
        TOPLEVEL => (TOPLEVEL.into(), vec![file("ml")]),
        engine => {
            (TRISTACK.into(), vec!["run".into(), "--engine".into(), engine.into(), file("ml")])
        }
    };
    let mut command = Command::new(program);
    command.args(flags).env("OCAMLRUNPARAM", "l=1G");
    command
}
