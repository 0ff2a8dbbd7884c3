//! Finds a step without recording those on the way. `src/trace/stepper/run/moves.js` describes the
//! goals, and finds the same ones in a record.

use super::Quiet;
use super::request::{Request, malformed};
use crate::engine::machine::{Labelled, Machine};
use crate::runtime::{Env, Host};
use crate::syntax::{Error, Node, NodeId, Span};
use crate::trace::follow::Follower;

/// A search backward first tries this many steps, and then ever longer stretches before those.
const FIRST_STRETCH: u64 = 1 << 20;

enum Goal {
    Below { depth: usize, constructs: usize },
    Result { depth: usize },
    Call,
    Event,
    Own,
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
            let mut follower = Follower::new(machine, request.enters_library());
            // Long work within one step counts as several, so some numbers are no step.
            let outcomes = std::iter::from_fn(|| {
                let is_reached = goal.step(machine, &mut follower, &mut host)?;
                Some((machine.stats().steps, is_reached)).filter(|&(step, _)| step <= last)
            });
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
            "own" => Goal::Own,
            "environment" => Goal::Environment,
            "construct" => {
                let place = [request.number("goal/span/0")?, request.number("goal/span/1")?];
                return Ok(innermost_around(machine, place).map(Goal::Construct));
            }
            _ => return Err(malformed("goal")),
        }))
    }

    /// Takes a step, if there is one, and tells whether it reaches the goal.
    fn step(
        &self,
        machine: &mut Machine,
        follower: &mut Follower,
        host: &mut dyn Host,
    ) -> Option<bool> {
        // The copy keeps its address from being used again by this step.
        let env = machine.envstack.last().filter(|_| matches!(self, Goal::Environment)).cloned();
        let effect = follower.step(machine, host)?;
        let (frames, is_returning) = (machine.envstack.len(), follower.is_returning(machine));
        Some(match *self {
            _ if follower.is_hidden() => false,
            Goal::Below { depth, constructs } if frames == depth && frames > 0 => {
                machine.cstack.frame(frames - 1).len() < constructs
            }
            Goal::Below { depth, .. } => frames < depth,
            Goal::Result { depth } => frames < depth || (frames == depth && is_returning),
            Goal::Call => effect.is_call(),
            Goal::Event => {
                let is_exceptional = effect.has_raised(machine) || effect.has_caught(machine);
                effect.is_call() || is_returning || is_exceptional
            }
            Goal::Own => true,
            Goal::Environment => {
                let is_back_from_library = effect.was_hidden && effect.opening.is_none();
                let now = machine.envstack.last().map(Env::identity);
                frames > 0 && !is_back_from_library && now != env.map(|it| it.identity())
            }
            Goal::Construct(span) => {
                matches!(effect.top, Some(Labelled::Expr1(x)) if machine.tree.span(x) == span)
            }
        })
    }
}

fn innermost_around(machine: &Machine, [from, to]: [u32; 2]) -> Option<Span> {
    let (tree, offsets) = (machine.tree, super::offsets_of(machine));
    let is_evaluated = |&id: &NodeId| !matches!(tree[id], Node::Arm { .. } | Node::When { .. });
    let spans = tree.node_ids().filter(is_evaluated).map(|id| tree.span(id));
    let is_around = |[start, end]: [u32; 2]| start < end && start <= from && to <= end;
    let around = spans.filter(|&span| offsets.of(span).is_some_and(is_around));
    around.min_by_key(|span| span.end - span.start)
}
