//! Subtyping. A record may have more fields than its written type, and a variant fewer cases.
//!
//! Where neither side is written there is nothing to forget, and the two types are made equal. A
//! pair that is met again is taken to hold, which is what makes recursive types work.

use rustc_hash::FxHashSet;

use super::{Choice, Graph, Head, Snag, Ty};

impl Graph {
    /// Makes `found` a subtype of `expected`. After a failure the graph is of no further use.
    pub fn subsume(&mut self, expected: Ty, found: Ty) -> Result<(), Snag> {
        self.compare(expected, found, |graph, expected, found| {
            if graph.is_by_width(expected, found) {
                graph.settle_labels(expected, found)
            } else if graph.head(found) == Head::Variable(Choice::Any)
                && graph.head(expected) == Head::Record
                && graph.is_written(expected)
            {
                // All that is known of it is that it has these fields.
                graph.spend_on(expected)?;
                let (fields, level) = (graph.fields(expected).to_vec(), graph.level(found));
                let open = graph.open(Head::Record, fields, level);
                graph.unify(open, found)
            } else {
                graph.unify(expected, found)
            }
        })
    }

    /// Whether no label stands in the way of [`subsume`](Self::subsume). It changes no type.
    pub fn has_the_labels_for(&mut self, expected: Ty, found: Ty) -> bool {
        let outcome = self.compare(expected, found, |graph, expected, found| {
            if !graph.is_by_width(expected, found) {
                return Ok(());
            }
            let (narrow, wide) = graph.narrow_and_wide(expected, found);
            graph.check_labels(narrow, wide)
        });
        outcome.is_ok()
    }

    /// Follows both types, and leaves to `settle` each pair of rows and each that must be equal.
    fn compare(
        &mut self,
        expected: Ty,
        found: Ty,
        settle: impl Fn(&mut Graph, Ty, Ty) -> Result<(), Snag>,
    ) -> Result<(), Snag> {
        let (mut pending, mut seen) = (vec![(expected, found)], FxHashSet::default());
        while let Some((expected, found)) = pending.pop() {
            let (expected, found) = (self.find(expected), self.find(found));
            if expected == found || !seen.insert((expected, found)) {
                continue;
            }
            let count = self.part_count(expected);
            match (self.head(expected), self.head(found)) {
                (Head::List, Head::List) => {
                    pending.push((self.last_part(expected), self.last_part(found)));
                }
                (Head::Function, Head::Function) if count == self.part_count(found) => {
                    pending.push((self.last_part(expected), self.last_part(found)));
                    // A function that needs less may stand for one that needs more.
                    pending.extend(
                        (0..count - 1).map(|at| (self.part(found, at), self.part(expected, at))),
                    );
                }
                _ if self.is_by_width(expected, found) => {
                    for at in 0..count {
                        let (label, part) = self.fields(expected)[at];
                        pending.extend(self.field(found, label).map(|other| (part, other)));
                    }
                    settle(self, expected, found)?;
                }
                // A cell is both read and written, so its type must be equal too.
                _ => {
                    settle(self, expected, found)?;
                    continue;
                }
            }
            self.spend_on(expected)?;
        }
        Ok(())
    }

    fn is_by_width(&mut self, expected: Ty, found: Ty) -> bool {
        let head = self.head(expected);
        head.has_row()
            && head == self.head(found)
            && (self.is_written(expected) || self.is_written(found))
    }

    /// The row that may have fewer labels, and the one that may have more.
    fn narrow_and_wide(&mut self, expected: Ty, found: Ty) -> (Ty, Ty) {
        if self.head(expected) == Head::Record { (expected, found) } else { (found, expected) }
    }

    /// Each label of the narrow row must be in the wide one, now and later.
    fn settle_labels(&mut self, expected: Ty, found: Ty) -> Result<(), Snag> {
        let (narrow, wide) = self.narrow_and_wide(expected, found);
        self.check_labels(narrow, wide)?;
        if self.is_open(wide) {
            self.give_labels(narrow, wide)?;
        } else if self.is_open(narrow) {
            self.give_labels(wide, narrow)?;
            let name = self.name(wide);
            let row = self.row(narrow);
            (row.is_open, row.is_written, row.name) = (false, true, name);
        }
        Ok(())
    }

    fn give_labels(&mut self, giver: Ty, taker: Ty) -> Result<(), Snag> {
        self.spend_on(giver)?;
        let level = self.level(taker);
        for at in 0..self.part_count(giver) {
            let (label, part) = self.fields(giver)[at];
            self.lower(part, level)?;
            self.add_field(taker, label, part);
        }
        Ok(())
    }
}
