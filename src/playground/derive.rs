//! The beginning of a derivation, for the panel beside the machine.

use serde_json::{Value as Json, json};

use super::Quiet;
use super::request::Request;
use crate::engine::Engine;
use crate::engine::machine::{Labelled, Machine, Stage};
use crate::runtime::Host;
use crate::syntax::{Error, ErrorKind, Node};
use crate::trace::{Derivation, Window};

const MOST_EVALUATIONS: u64 = 3000;

/// Those of OCaml's library are not shown, but they take time.
const MOST_STEPS: u64 = 3_000_000;

/// These engines recurse on the browser's own stack, which is small and cannot grow. This is below
/// the depth at which `memory::call_stack` refuses to go on there.
const MAX_DEPTH: usize = 500;

pub fn derive(request: &Request) -> Result<Json, Error> {
    let options = request.options("rules")?;
    let engine = request.choice("engine", &[Engine::Recursive, Engine::Subst])?;
    engine.check_support(&options)?;
    let (mut text, width) = (Vec::new(), request.number("width")?);
    let window = Window { to: MOST_STEPS, enters_library: request.enters_library(), ..Window::ALL };
    let ending = request.with_subject(engine, &options, |subject, host| {
        let derivation = Derivation::new(window, width, &mut text, host);
        subject.derive(engine, &options, derivation.within(MOST_EVALUATIONS, MAX_DEPTH))
    })?;
    let steps = match engine {
        Engine::Recursive => request.with_machine("rules", |machine, host| {
            machine_steps(machine, window.enters_library, host)
        })?,
        _ => Vec::new(),
    };
    let ending = ending.map_err(|error| Error::new(ErrorKind::Io, error.to_string()))?;
    let error = ending.result.as_ref().and_then(|it| it.as_ref().err()).map(super::failure);
    let (cut, last_line) = match &ending.result {
        None if ending.steps < MOST_STEPS && lines_begun(&text) < MOST_EVALUATIONS => {
            (Some("deep"), String::new())
        }
        None => (Some("long"), String::new()),
        Some(Err(_)) => (None, String::new()),
        Some(Ok(_)) => (None, ending.to_string()),
    };
    let text = String::from_utf8_lossy(&text);
    Ok(
        json!({ "text": text, "lastLine": last_line, "error": error, "cut": cut, "machineSteps": steps }),
    )
}

fn lines_begun(text: &[u8]) -> u64 {
    let text = String::from_utf8_lossy(text);
    let is_lead = |c: char| c.is_ascii_digit() || "[]│ ".contains(c);
    text.lines().filter(|line| line.trim_start_matches(is_lead).starts_with("eval(")).count() as u64
}

/// For each evaluation of the recursive engine, the step of the machine that begins the same one.
/// The first evaluation that is not shown has one too.
fn machine_steps(machine: &mut Machine, enters_library: bool, host: &mut dyn Host) -> Vec<u64> {
    let (tree, mut host) = (machine.tree, Quiet::new(host));
    let (mut steps, mut previous) = (Vec::new(), None);
    while steps.len() as u64 <= MOST_EVALUATIONS && machine.stats().steps < 4 * MOST_STEPS {
        let top = machine.cstack.top().copied();
        let Some(step) = machine.step(&mut host) else { break };
        let evaluations = match (previous, top) {
            (_, Some(top)) if !enters_library && top.node().is_some_and(|x| tree.is_library(x)) => {
                0
            }
            // All the turns of a loop are one evaluation.
            (Some(Labelled::Expr2Again(Stage::Loop, _)), _) => 0,
            (_, Some(Labelled::Expr1(_))) => 1,
            // The machine binds a group of functions without evaluating each.
            (_, Some(Labelled::Expr2(x))) if matches!(tree[x], Node::Declrec { .. }) => {
                let sides = tree.right_sides(x);
                if sides.iter().all(|&side| tree.is_fun(side)) { sides.len() } else { 0 }
            }
            _ => 0,
        };
        steps.extend(std::iter::repeat_n(step.number, evaluations));
        previous = top;
    }
    steps
}
