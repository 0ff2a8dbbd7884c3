//! Folds any number of pending calls into a few lines.

use std::collections::VecDeque;

use crate::syntax::spelling::{counted, grouped};
use crate::syntax::{NodeId, Notation, Tree, print};

/// Mutual recursion repeats a cycle of calls. Longer cycles than this are not looked for.
const MAX_CYCLE: usize = 4;
const INNERMOST_SHOWN: usize = 6;
const OUTERMOST_SHOWN: usize = 2;
const CALL_WIDTH: usize = 56;

/// One cycle of calls, repeated.
struct Stretch {
    cycle: [NodeId; MAX_CYCLE],
    period: usize,
    times: u64,
}

/// `calls` are `Appl` nodes, the innermost first.
pub fn fold(tree: &Tree, notation: Notation, calls: impl Iterator<Item = NodeId>) -> Vec<String> {
    let mut stretches = stretches(calls);
    let innermost: Vec<Stretch> = stretches.by_ref().take(INNERMOST_SHOWN).collect();
    let (mut outermost, mut omitted) = (VecDeque::<Stretch>::new(), 0);
    for stretch in stretches {
        if outermost.len() == OUTERMOST_SHOWN {
            omitted += outermost.pop_front().map_or(0, |old| old.times * old.period as u64);
        }
        outermost.push_back(stretch);
    }
    let lines = |stretch: &Stretch| stretch.lines(tree, notation);
    let gap = (omitted > 0).then(|| format!("… {}", counted(omitted, "more call")));
    innermost.iter().flat_map(lines).chain(gap).chain(outermost.iter().flat_map(lines)).collect()
}

fn stretches(calls: impl Iterator<Item = NodeId>) -> impl Iterator<Item = Stretch> {
    let (mut calls, mut ahead) = (calls.fuse(), VecDeque::new());
    std::iter::from_fn(move || {
        ahead.extend(calls.by_ref().take(2 * MAX_CYCLE - ahead.len()));
        let repeats = |&period: &usize| {
            ahead.len() >= 2 * period && (0..period).all(|at| ahead[at] == ahead[at + period])
        };
        let period = (1..=MAX_CYCLE).find(repeats).unwrap_or(1);
        let mut cycle = [*ahead.front()?; MAX_CYCLE];
        (0..period).for_each(|at| cycle[at] = ahead[at]);
        let mut times = 0;
        while ahead.iter().take(period).eq(&cycle[..period]) {
            ahead.drain(..period);
            ahead.extend(calls.by_ref().take(period));
            times += 1;
        }
        Some(Stretch { cycle, period, times })
    })
}

impl Stretch {
    fn lines(&self, tree: &Tree, notation: Notation) -> Vec<String> {
        let line = |&call: &NodeId| {
            let text = print::clipped(tree, call, notation, CALL_WIDTH);
            match tree.place_of(call) {
                Some(place) => format!("in {text} at {place}"),
                None => format!("in {text}"),
            }
        };
        let mut lines: Vec<String> = self.cycle[..self.period].iter().map(line).collect();
        match (self.period, self.times) {
            (_, 1) => {}
            (1, times) => lines[0] += &format!(", {} times", grouped(times)),
            (period, times) => {
                lines.push(format!("… these {period} calls, {} times", grouped(times)));
            }
        }
        lines
    }
}
