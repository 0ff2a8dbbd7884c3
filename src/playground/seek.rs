//! Finds a step without recording those on the way. `src/trace/stepper/run/moves.js` describes the
//! goals, and finds the same ones in a record.

use super::Quiet;
use super::request::{Request, malformed};
use crate::engine::machine::{Labelled, Machine};
use crate::runtime::{Env, Host};
use crate::syntax::{Error, Node, NodeId, Span, Tree};
use crate::trace::calls::is_call;
use crate::trace::recorder::Offsets;

/// A search backward first tries this many steps, and then ever longer stretches before those.
const FIRST_STRETCH: u64 = 1 << 20;

enum Goal {
    Below { depth: usize, constructs: usize },
    Result { depth: usize },
    Call,
    Event,
    Environment,
    Construct(Span),
}

/// The nearest step to `from` that reaches the goal, no further away than `until`.
pub fn seek(request: &Request) -> Result<Option<u64>, Error> {
    let (from, until): (u64, u64) = (request.number("from")?, request.number("until")?);
    // The first step that reaches the goal in a stretch, or the last.
    let found_between = |after: u64, last: u64| {
        request.with_machine("rules", |machine, host| {
            let Some(goal) = Goal::of(request, machine)? else { return Ok(None) };
            let mut host = Quiet::new(host);
            machine.run_for(after, &mut host);
            let steps = after + 1..=last;
            let outcomes = steps.map_while(|n| Some((n, goal.step(machine, &mut host)?)));
            let mut found = outcomes.filter_map(|(step, is_reached)| is_reached.then_some(step));
            Ok(if until >= from { found.next() } else { found.last() })
        })?
    };
    if until >= from {
        return found_between(from, until);
    }
    let (mut last, mut stretch) = (from - 1, FIRST_STRETCH);
    loop {
        let after = last.saturating_sub(stretch).max(until);
        match found_between(after, last)? {
            None if after > until => (last, stretch) = (after, stretch.saturating_mul(8)),
            found => return Ok(found),
        }
    }
}

impl Goal {
    /// The span of a construct may be any place in it. `None` means that no construct is there.
    fn of(request: &Request, machine: &Machine) -> Result<Option<Goal>, Error> {
        Ok(Some(match request.text("goal/kind")? {
            "below" => Goal::Below {
                depth: request.number("goal/depth")?,
                constructs: request.number("goal/constructs")?,
            },
            "result" => Goal::Result { depth: request.number("goal/depth")? },
            "call" => Goal::Call,
            "event" => Goal::Event,
            "environment" => Goal::Environment,
            "construct" => {
                let place = [request.number("goal/span/0")?, request.number("goal/span/1")?];
                return Ok(innermost_around(machine.tree, place).map(Goal::Construct));
            }
            _ => return Err(malformed("goal")),
        }))
    }

    /// Takes a step, if there is one, and tells whether it reaches the goal.
    fn step(&self, machine: &mut Machine, host: &mut dyn Host) -> Option<bool> {
        let top = machine.cstack.top().copied();
        // The copy keeps its address from being used again by this step.
        let env = machine.envstack.last().filter(|_| matches!(self, Goal::Environment)).cloned();
        machine.step(host)?;
        let (tree, frames) = (machine.tree, machine.envstack.len());
        let is_called =
            matches!(top, Some(Labelled::Expr2(x)) if matches!(tree[x], Node::Appl { .. }));
        let is_returning = frames > 0
            && machine.cstack.frame(frames - 1).is_empty()
            && is_call(machine, frames - 1);
        Some(match (self, top) {
            (&Goal::Below { depth, constructs }, _) if frames == depth && frames > 0 => {
                machine.cstack.frame(frames - 1).len() < constructs
            }
            (&Goal::Below { depth, .. }, _) => frames < depth,
            (&Goal::Result { depth }, _) => frames < depth || (frames == depth && is_returning),
            (Goal::Call, _) => is_called,
            (Goal::Event, _) => is_called || is_returning,
            (Goal::Environment, _) => {
                frames > 0
                    && machine.envstack.last().map(Env::identity) != env.map(|it| it.identity())
            }
            (&Goal::Construct(span), Some(Labelled::Expr1(x))) => tree.span(x) == span,
            (Goal::Construct(_), _) => false,
        })
    }
}

fn innermost_around(tree: &Tree, [from, to]: [u32; 2]) -> Option<Span> {
    let offsets = Offsets::new(tree.source());
    let is_evaluated = |&id: &NodeId| {
        !matches!(tree[id], Node::Arm { .. } | Node::When { .. }) && !tree.is_library(id)
    };
    let spans = tree.node_ids().filter(is_evaluated).map(|id| tree.span(id));
    let around = spans.filter(|&span| {
        let [start, end] = offsets.of(span);
        start < end && start <= from && to <= end
    });
    around.min_by_key(|span| span.end - span.start)
}
