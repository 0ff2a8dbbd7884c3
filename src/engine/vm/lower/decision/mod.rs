//! Turns the nested patterns of some arms into a decision tree, which tests no part of a value twice.
//!
//! A [`Row`] is what an arm still has to test. The first row's first test is made for all the rows at
//! once, and each outcome goes on with the rows that it leaves. Outcomes that leave the same rows
//! share their subtree.

mod rows;
mod switch;

use rustc_hash::FxHashMap;

use crate::engine::vm::ir::{Comparison, Operand};
use crate::syntax::{BytesId, Float, PatternId, Tree};
pub use rows::{Place, PlaceId, Step};
use rows::{Row, Rows};

pub struct DecisionTree<'t> {
    /// The root is first.
    pub decisions: Vec<Decision>,
    pub rows: Rows<'t>,
    known: FxHashMap<Vec<Row>, DecisionId>,
    undecided: Vec<(DecisionId, Vec<Row>)>,
}

pub type DecisionId = usize;

#[derive(Clone, Copy)]
pub enum Decision {
    /// No arm fits.
    Fail,
    /// The row's arm fits.
    Fit(Row),
    /// Reads a place that the tests from here on look at.
    Read(PlaceId, DecisionId),
    Test {
        place: PlaceId,
        test: Test,
        yes: DecisionId,
        no: DecisionId,
    },
}

#[derive(Clone, Copy)]
pub enum Test {
    Word(Comparison, Operand),
    IsBlock,
    Float(Float),
    Bytes(BytesId),
}

impl<'t> DecisionTree<'t> {
    /// `None` if it takes more than this much work, as it may for exponentially many cases.
    pub fn new(tree: &'t Tree, patterns: &[PatternId], most_work: usize) -> Option<Self> {
        let mut decisions = DecisionTree {
            decisions: Vec::new(),
            rows: Rows::new(tree),
            known: FxHashMap::default(),
            undecided: Vec::new(),
        };
        let rows = decisions.rows.of_arms(patterns);
        decisions.subtree(rows);
        while let Some((id, rows)) = decisions.undecided.pop() {
            decisions.decisions[id] = decisions.decide(rows, most_work)?;
        }
        Some(decisions)
    }

    /// The decision for these rows. It is made later, if they are new.
    fn subtree(&mut self, mut rows: Vec<Row>) -> DecisionId {
        rows.truncate(rows.iter().position(|row| row.fits()).map_or(rows.len(), |at| at + 1));
        self.rows.work += 1 + rows.len();
        self.known.get(&rows).copied().unwrap_or_else(|| {
            let id = self.add(Decision::Fail);
            self.undecided.push((id, rows.clone()));
            self.known.insert(rows, id);
            id
        })
    }

    fn decide(&mut self, mut rows: Vec<Row>, most_work: usize) -> Option<Decision> {
        while self.rows.work <= most_work {
            let Some(&first) = rows.first() else { return Some(Decision::Fail) };
            let Some(place) = self.rows.first_place(first) else {
                return Some(Decision::Fit(first));
            };
            let taken: Vec<_> = rows.iter().map(|&row| self.rows.take(row, place)).collect();
            match self.rows.without_alternatives(&taken, place) {
                Some(split) => rows = split,
                None => return Some(Decision::Read(place, self.switch(place, &taken, most_work)?)),
            }
        }
        None
    }

    fn add(&mut self, decision: Decision) -> DecisionId {
        self.decisions.push(decision);
        self.decisions.len() - 1
    }

    /// The decisions that the root leads to, each before all that it leads to.
    pub fn in_order(&self) -> Vec<DecisionId> {
        let (mut order, mut is_new) = (Vec::new(), vec![true; self.decisions.len()]);
        let mut pending = vec![(0, false)];
        while let Some((id, is_done)) = pending.pop() {
            if is_done {
                order.push(id);
            } else if std::mem::take(&mut is_new[id]) {
                pending.push((id, true));
                match self.decisions[id] {
                    Decision::Fail | Decision::Fit(_) => {}
                    Decision::Read(_, next) => pending.push((next, false)),
                    Decision::Test { yes, no, .. } => pending.extend([(yes, false), (no, false)]),
                }
            }
        }
        order.reverse();
        order
    }
}
