//! The vm and the machine against whichever other interpreters are installed.
//!
//!     cargo bench --bench peers [-- --rounds=N --without=machine,CPython WORKLOAD…]

#[path = "../measure/mod.rs"]
mod measure;

mod contestants;

use std::fs;
use std::path::Path;

use contestants::{
    CHEZ, CONTESTANTS, INTERPRETER, LUA, LUAJIT, MACHINE, OCAML, OCAMLOPT, PYTHON, VM, command,
};
use measure::race::{self, Race, geometric_mean, speeds, times};
use measure::settings::{is_chosen, rounds};
use measure::{COURSE_WORKLOADS, Table, course_workload};

const PENDING_CALLS_OF_DEEP: f64 = 1e7;

/// Each pair is one of ours and a peer.
const COMPILED: [(&str, &str); 3] = [(VM, OCAMLOPT), (VM, CHEZ), (VM, INTERPRETER)];
const INTERPRETED: [(&str, &str); 4] =
    [(INTERPRETER, OCAML), (INTERPRETER, LUA), (INTERPRETER, LUAJIT), (MACHINE, PYTHON)];

fn main() {
    let scratch = tempfile::tempdir().expect("a scratch folder can be made");
    contestants::compile_ocaml(scratch.path());
    race::raise_stack_limit();
    let workloads = COURSE_WORKLOADS.into_iter().filter(|name| is_chosen(name));
    let all: Vec<Race> = workloads.map(|workload| race(workload, scratch.path())).collect();
    times(&all, &CONTESTANTS).publish("times");
    speeds(&all, &COMPILED).publish("compiled");
    speeds(&all, &INTERPRETED).publish("interpreted");
    println!("\n{}", targets(&all));
}

fn race(workload: &'static str, scratch: &Path) -> Race {
    let source = fs::read_to_string(course_workload(workload)).expect("the workload exists");
    let expected = source.split("Prints ").nth(1).and_then(|rest| rest.split('.').next());
    let race =
        Race::run(workload, &CONTESTANTS, rounds(5), |name| command(name, workload, scratch));
    assert_eq!(race.output(), expected, "{workload}");
    race
}

/// A ratio here is our time over the peer's.
fn targets(all: &[Race]) -> Table {
    let worst = |ours: &str, peer: &str, counts: fn(&str) -> bool| {
        race::worst(all.iter().filter(|race| counts(race.workload)), ours, peer)
    };
    let has_data = |workload: &str| ["lists", "trees"].contains(&workload);
    let deep = all.iter().find(|results| results.workload == "deep");
    let per_call = |engine: &str| Some(deep?.peak_bytes(engine)? / PENDING_CALLS_OF_DEEP);
    race::targets(&[
        ("vm / Chez Scheme, worst but trees", worst(VM, CHEZ, |name| name != "trees"), 1.0),
        ("vm / Chez Scheme, geometric mean", geometric_mean(all, VM, CHEZ), 0.7),
        ("vm / ocamlopt, geometric mean", geometric_mean(all, VM, OCAMLOPT), 1.25),
        (
            "--jit never / OCaml bytecode, geometric mean",
            geometric_mean(all, INTERPRETER, OCAML),
            1.0,
        ),
        (
            "--jit never / OCaml bytecode, worse of lists and trees",
            worst(INTERPRETER, OCAML, has_data),
            1.0,
        ),
        ("--jit never / Lua 5.4, worst", worst(INTERPRETER, LUA, |_| true), 1.0),
        ("--jit never / LuaJIT with the JIT off, worst", worst(INTERPRETER, LUAJIT, |_| true), 1.0),
        ("machine / CPython, worst", worst(MACHINE, PYTHON, |_| true), 1.0),
        ("vm, bytes per pending call", per_call(VM), 17.0),
        ("machine, bytes per pending call", per_call(MACHINE), 100.0),
    ])
}
