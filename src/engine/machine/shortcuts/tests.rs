//! The shortcuts on OCaml. `tests/suite/machine.rs` does the same for the courses' notations.

use std::fs;
use std::path::Path;

use crate::engine::machine::{Machine, MachineSession};
use crate::ocaml::{Compiler, NoFiles, Program};
use crate::runtime::{Options, Order, TailCalls};

/// Shortcuts begin only once a run has lasted a while.
const WARMING: &str = "for _ = 1 to 3000 do () done";

fn state(machine: &Machine) -> String {
    let (stats, tree) = (machine.stats(), machine.tree);
    let temps = machine.tempvalstack.items().iter().rev().take(6);
    let bindings = machine.envstack.last().into_iter().flat_map(|env| env.own_bindings()).take(6);
    let values: Vec<_> =
        temps.cloned().chain(bindings.map(|it| it.1)).map(|it| it.glimpse(tree, 30)).collect();
    let constructs: Vec<_> = machine.cstack.items().iter().rev().take(6).collect();
    let sizes = [
        machine.cstack.items().len(),
        machine.tempvalstack.items().len(),
        machine.run.handlers.len(),
    ];
    let counts = [stats.steps, stats.depth, stats.max_depth];
    let result =
        machine.result().map(|it| it.as_ref().map_err(|it| (it.position(), it.backtrace())));
    format!(
        "{counts:?} {sizes:?} {constructs:?} {values:?} {:?} {result:?}",
        machine.origins().last()
    )
}

/// The state after each stride, the output, and whether the shortcuts were ever ready.
fn states(program: &Program, options: &Options, stride: u64, at_once: bool) -> (Vec<String>, bool) {
    let (mut session, mut seen, mut was_ready) = (MachineSession::default(), Vec::new(), false);
    for item in program.phrases.iter().flat_map(|phrase| &phrase.items) {
        session.with_machine(program.compiler.tree(), item, options, |machine| {
            while machine.result().is_none() {
                match at_once {
                    true => machine.run_for(stride, &mut seen),
                    false => {
                        let last = machine.stats().steps + stride;
                        while machine.stats().steps < last && machine.step(&mut seen).is_some() {}
                    }
                }
                was_ready |= machine.run.shortcuts.is_some();
                seen.push(state(machine));
            }
        });
    }
    (seen, was_ready)
}

#[test]
fn shortcuts_reach_the_states_that_single_steps_do() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let files = ["corpus/ocaml", "corpus/deep", "../examples"]
        .map(|folder| fs::read_dir(tests.join(folder)).unwrap());
    let mut files: Vec<_> =
        files.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == "ml"));
    files.sort();
    let mut compared = 0;
    for (file, n) in files.iter().zip(0..) {
        let mut options =
            Options { max_steps: Some(40_000), max_memory: 1 << 26, ..Options::default() };
        options.tail_calls = if n % 3 == 2 { TailCalls::Keep } else { TailCalls::Reuse };
        options.order = (n % 5 == 4).then_some(Order::Left);
        let text =
            [format!("let () = {WARMING};;\n").into_bytes(), fs::read(file).unwrap()].concat();
        let compiler = Compiler::new(&options, Box::new(NoFiles)).unwrap();
        let Ok(program) = Program::new(compiler, &[("test.ml".to_owned(), text)]) else { continue };
        let stride = [7, 23, 150, 5000][n % 4];
        let [(slow, _), (fast, was_ready)] =
            [false, true].map(|it| states(&program, &options, stride, it));
        let first_difference = slow.iter().zip(&fast).find(|(slow, fast)| slow != fast);
        assert_eq!((first_difference, slow.len()), (None, fast.len()), "{}", file.display());
        compared += usize::from(was_ready);
    }
    assert!(compared >= 10, "{compared}");
}
