//! Who runs the workloads, and how each is started.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{TRISTACK, course_workload, measure};

pub const VM: &str = "vm";
pub const INTERPRETER: &str = "vm, --jit never";
pub const MACHINE: &str = "machine";
pub const OCAMLOPT: &str = "ocamlopt";
pub const CHEZ: &str = "Chez Scheme";
pub const OCAML: &str = "OCaml bytecode";
pub const LUA: &str = "Lua 5.4";
pub const LUAJIT: &str = "LuaJIT, JIT off";
pub const PYTHON: &str = "CPython";

pub const CONTESTANTS: [&str; 9] =
    [VM, OCAMLOPT, CHEZ, INTERPRETER, OCAML, LUA, LUAJIT, MACHINE, PYTHON];

/// The others need tail calls or data.
const PYTHON_WORKLOADS: [&str; 4] = ["fib", "tak", "ack", "deep"];

pub fn compile_ocaml(scratch: &Path) {
    fs::copy(benches().join("peers/peers.ml"), scratch.join("peers.ml")).expect("it can be copied");
    for (compiler, output) in [("ocamlc", "peers.byte"), ("ocamlopt", "peers.native")] {
        measure(Command::new(compiler).args(["peers.ml", "-o", output]).current_dir(scratch));
    }
}

/// `None` if the contestant has no such workload.
pub fn command(contestant: &str, workload: &str, scratch: &Path) -> Option<Command> {
    let start = |program: &Path, flags: &[&str]| {
        let mut command = Command::new(program);
        command.args(flags);
        command
    };
    let script = |program: &str, flags: &[&str], script: &str| {
        let mut command = start(Path::new(program), flags);
        command.arg(benches().join("peers").join(script)).arg(workload);
        command
    };
    let ours = |flags: &[&str]| {
        let mut command = start(Path::new(TRISTACK), flags);
        command.arg(course_workload(workload));
        command
    };
    let mut command = match contestant {
        VM => ours(&["run", "--engine", "vm"]),
        INTERPRETER => ours(&["run", "--engine", "vm", "--jit", "never"]),
        MACHINE => ours(&["run", "--engine", "machine"]),
        CHEZ => script("chezscheme", &["--script"], "peers.scm"),
        LUA => script("lua5.4", &[], "peers.lua"),
        LUAJIT => script("luajit", &["-joff"], "peers.lua"),
        PYTHON if PYTHON_WORKLOADS.contains(&workload) => script("python3", &[], "peers.py"),
        OCAML => start(&scratch.join("peers.byte"), &[workload]),
        OCAMLOPT => start(&scratch.join("peers.native"), &[workload]),
        _ => return None,
    };
    command.env("OCAMLRUNPARAM", "l=1G");
    Some(command)
}

fn benches() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/benches"))
}
