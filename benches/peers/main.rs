//! The vm and the machine against whichever other interpreters are installed.
//!
//!     cargo bench --bench peers [-- WORKLOAD…]
//!
//! In each round every contestant runs the workload once, as a whole process. A ratio is the median
//! of the rounds' ratios, so a slow spell of the computer falls on both sides.

#[path = "../measure/mod.rs"]
mod measure;

use std::fs;
use std::path::Path;
use std::process::Command;

use measure::{Measurement, TRISTACK, measure, median, print_header, print_row};

const ROUNDS: usize = 5;
const WORKLOADS: [&str; 9] =
    ["fib", "tak", "ack", "loop", "cps", "deep", "collatz", "primes", "queens"];
const PYTHON_WORKLOADS: [&str; 4] = ["fib", "tak", "ack", "deep"];
const PENDING_CALLS_OF_DEEP: f64 = 1e7;

const VM: &str = "vm";
const MACHINE: &str = "machine";
const OCAML: &str = "OCaml bytecode";
const LUA: &str = "Lua 5.4";
const LUAJIT: &str = "LuaJIT, JIT off";
const CHEZ: &str = "Chez Scheme";
const PYTHON: &str = "CPython";
const CONTESTANTS: [&str; 7] = [VM, OCAML, LUA, LUAJIT, CHEZ, MACHINE, PYTHON];

/// Each pair is one of ours and a peer.
const RATIOS: [(&str, &str); 5] =
    [(VM, OCAML), (VM, LUA), (VM, LUAJIT), (VM, CHEZ), (MACHINE, PYTHON)];

struct Results {
    workload: &'static str,
    /// Only the contestants that finished.
    rounds: Vec<(&'static str, Vec<Measurement>)>,
}

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let scratch = tempfile::tempdir().expect("a scratch folder can be made");
    compile_ocaml(scratch.path());
    let workloads =
        WORKLOADS.into_iter().filter(|name| chosen.is_empty() || chosen.iter().any(|c| c == name));
    let all: Vec<Results> = workloads.map(|workload| race(workload, scratch.path())).collect();
    print_times(&all);
    print_ratios(&all);
    print_targets(&all);
}

fn benches() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/benches"))
}

fn compile_ocaml(scratch: &Path) {
    fs::copy(benches().join("peers/peers.ml"), scratch.join("peers.ml")).expect("it can be copied");
    measure(Command::new("ocamlc").args(["peers.ml", "-o", "peers.byte"]).current_dir(scratch));
}

fn command(contestant: &str, workload: &str, scratch: &Path) -> Option<Command> {
    let peer = |program: &str, flags: &[&str], script: &str| {
        let mut command = Command::new(program);
        command.args(flags).arg(benches().join("peers").join(script)).arg(workload);
        command
    };
    let mut command = match contestant {
        LUA => return Some(peer("lua5.4", &[], "peers.lua")),
        LUAJIT => return Some(peer("luajit", &["-joff"], "peers.lua")),
        CHEZ => return Some(peer("chezscheme", &["--script"], "peers.scm")),
        PYTHON => {
            return PYTHON_WORKLOADS.contains(&workload).then(|| peer("python3", &[], "peers.py"));
        }
        OCAML => Command::new(scratch.join("peers.byte")),
        _ => Command::new(TRISTACK),
    };
    match contestant {
        OCAML => command.arg(workload).env("OCAMLRUNPARAM", "l=1G"),
        engine => command.args(["run", "--engine", engine]).arg(source_of(workload)),
    };
    Some(command)
}

fn source_of(workload: &str) -> std::path::PathBuf {
    benches().join(format!("workloads/{workload}.decl"))
}

fn race(workload: &'static str, scratch: &Path) -> Results {
    eprintln!("running {workload}");
    let source = fs::read_to_string(source_of(workload)).expect("the workload exists");
    let expected = source.split("Prints ").nth(1).and_then(|rest| rest.split('.').next());
    let mut rounds: Vec<_> = CONTESTANTS.iter().map(|&name| (name, Vec::new())).collect();
    for _ in 0..ROUNDS {
        rounds.retain_mut(|(name, measurements)| {
            let run =
                command(name, workload, scratch).and_then(|mut command| measure(&mut command));
            // A peer may be missing, or overflow its stack. A wrong answer is never let through.
            let run = run.filter(|run| run.output.is_some());
            assert!(run.is_some() || ![VM, MACHINE].contains(name), "{name} failed on {workload}");
            let Some(run) = run else { return false };
            assert_eq!(run.output.as_deref(), expected, "{name} on {workload}");
            measurements.push(run);
            true
        });
    }
    Results { workload, rounds }
}

impl Results {
    fn of(&self, contestant: &str) -> Option<&[Measurement]> {
        self.rounds.iter().find(|(name, _)| *name == contestant).map(|(_, runs)| &runs[..])
    }

    fn ratio(&self, ours: &str, peer: &str) -> Option<f64> {
        Some(median(self.of(ours)?.iter().zip(self.of(peer)?).map(|(a, b)| a.seconds / b.seconds)))
    }

    fn peak_bytes(&self, contestant: &str) -> Option<f64> {
        Some(median(self.of(contestant)?.iter().map(|run| run.peak_bytes)))
    }
}

fn geometric_mean(all: &[Results], ours: &str, peer: &str) -> Option<f64> {
    let logs: Vec<f64> =
        all.iter().filter_map(|results| results.ratio(ours, peer)).map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

fn print_times(all: &[Results]) {
    print_header(["seconds, peak MB"].iter().chain(&CONTESTANTS));
    for results in all {
        let cell = |name: &str| {
            let seconds = median(results.of(name)?.iter().map(|run| run.seconds));
            Some(format!("{seconds:.2}, {:.0}", results.peak_bytes(name)? / 1e6))
        };
        let cells = CONTESTANTS.map(|name| cell(name).unwrap_or("-".to_owned()));
        print_row([results.workload.to_owned()].into_iter().chain(cells));
    }
}

fn print_ratios(all: &[Results]) {
    let show = |ratio: Option<f64>| ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}"));
    let titles = RATIOS.map(|(ours, peer)| format!("{ours} / {peer}"));
    print_header(["time".to_owned()].iter().chain(&titles));
    for results in all {
        let cells = RATIOS.map(|(ours, peer)| show(results.ratio(ours, peer)));
        print_row([results.workload.to_owned()].into_iter().chain(cells));
    }
    let means = RATIOS.map(|(ours, peer)| show(geometric_mean(all, ours, peer)));
    print_row(["geometric mean".to_owned()].into_iter().chain(means));
}

fn print_targets(all: &[Results]) {
    let worst =
        |peer: &str| all.iter().filter_map(|results| results.ratio(VM, peer)).reduce(f64::max);
    let deep = all.iter().find(|results| results.workload == "deep");
    let per_call = |engine: &str| Some(deep?.peak_bytes(engine)? / PENDING_CALLS_OF_DEEP);
    let targets = [
        ("vm / OCaml bytecode, geometric mean", geometric_mean(all, VM, OCAML), 1.0),
        ("vm / Lua 5.4, worst", worst(LUA), 1.0),
        ("vm / LuaJIT with the JIT off, worst", worst(LUAJIT), 1.0),
        ("machine / CPython, geometric mean", geometric_mean(all, MACHINE, PYTHON), 1.0),
        ("vm, bytes per pending call", per_call(VM), 32.0),
        ("machine, bytes per pending call", per_call(MACHINE), 100.0),
    ];
    print_header(["target", "at most", "measured"]);
    for (target, measured, most) in targets {
        let verdict = measured.map_or("not measured".to_owned(), |figure| {
            format!("{figure:.2}{}", if figure <= most { "" } else { ", missed" })
        });
        print_row([target.to_owned(), most.to_string(), verdict]);
    }
}
