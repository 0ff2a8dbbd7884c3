//! The beginning of a derivation, for the panel beside the machine.

use serde_json::{Value as Json, json};

use super::Quiet;
use super::request::Request;
use crate::engine::Engine;
use crate::engine::machine::{Labelled, Machine, Stage};
use crate::runtime::Options;
use crate::syntax::{Error, ErrorKind, Node, Term};
use crate::trace::{Derivation, Window};

const MOST_EVALUATIONS: u64 = 3000;

/// These engines recurse on the browser's own stack, which is small and cannot grow. This is below
/// the depth at which `memory::call_stack` refuses to go on there.
const MAX_DEPTH: usize = 500;

pub fn derive(request: &Request) -> Result<Json, Error> {
    let (term, options) = (request.term()?, request.options("rules")?);
    let engine = request.choice("engine", &[Engine::Recursive, Engine::Subst])?;
    engine.check_support(&options)?;
    let (mut text, mut host) = (Vec::new(), request.host());
    let window = Window { from: 0, to: MOST_EVALUATIONS };
    let derivation = Derivation::new(window, request.number("width")?, &mut text, &mut host)
        .no_deeper_than(MAX_DEPTH);
    let (ending, steps) = match engine {
        Engine::Recursive => {
            (derivation.recursive(&term, &options), machine_steps(&term, &options))
        }
        _ => (derivation.subst(&term, &options), Vec::new()),
    };
    let ending = ending.map_err(|error| Error::new(ErrorKind::Io, error.to_string()))?;
    let error = ending.result.as_ref().and_then(|it| it.as_ref().err()).map(super::failure);
    let (cut, last_line) = match &ending.result {
        None if ending.steps < MOST_EVALUATIONS => (Some("deep"), String::new()),
        None => (Some("long"), String::new()),
        Some(Err(_)) => (None, String::new()),
        Some(Ok(_)) => (None, ending.to_string()),
    };
    let text = String::from_utf8_lossy(&text);
    Ok(
        json!({ "text": text, "lastLine": last_line, "error": error, "cut": cut, "machineSteps": steps }),
    )
}

/// For each evaluation of the recursive engine, the step of the machine that begins the same one.
/// The first evaluation that is not shown has one too.
fn machine_steps(term: &Term, options: &Options) -> Vec<u64> {
    let (tree, mut machine) = (&term.tree, Machine::new(term, options));
    let (mut steps, mut previous) = (Vec::new(), None);
    while steps.len() as u64 <= MOST_EVALUATIONS {
        let top = machine.cstack.top().copied();
        let Some(step) = machine.step(&mut Quiet::new(&mut ())) else { break };
        let evaluations = match (previous, top) {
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
