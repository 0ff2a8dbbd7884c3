//! Unification. Two types are joined before their parts, so no pair is met twice, even on a cycle.

use super::{Graph, Head, Snag, Ty};

impl Graph {
    /// Makes two types equal. After a failure the graph is of no further use.
    pub fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Snag> {
        self.pairs.push((a, b));
        while let Some((a, b)) = self.pairs.pop() {
            let (a, b) = (self.find(a), self.find(b));
            match (self.head(a), self.head(b)) {
                _ if a == b => {}
                (Head::Variable(choice), head) if choice.allows(head) => self.bind(a, b)?,
                (head, Head::Variable(choice)) if choice.allows(head) => self.bind(b, a)?,
                (of_a, of_b) if of_a != of_b => return Err(Snag::Clash),
                (head, _) if head.has_row() => self.merge_rows(a, b)?,
                _ => self.merge(a, b)?,
            }
        }
        Ok(())
    }

    fn bind(&mut self, variable: Ty, ty: Ty) -> Result<(), Snag> {
        self.entries[variable.0 as usize].link = ty;
        self.lower(ty, self.entry(variable).level)
    }

    fn merge(&mut self, a: Ty, b: Ty) -> Result<(), Snag> {
        if self.part_count(a) != self.part_count(b) {
            return Err(Snag::Clash);
        }
        for index in 0..self.part_count(a) {
            let pair = (self.part(a, index), self.part(b, index));
            self.pairs.push(pair);
        }
        self.found(b).level = self.level(a).min(self.level(b));
        self.entries[a.0 as usize].link = b;
        Ok(())
    }

    /// The smaller row goes into the larger, so a label moves a logarithmic number of times.
    fn merge_rows(&mut self, a: Ty, b: Ty) -> Result<(), Snag> {
        let (small, large) = if self.part_count(a) <= self.part_count(b) { (a, b) } else { (b, a) };
        let level = self.level(a).min(self.level(b));
        self.lower(small, level)?;
        self.lower(large, level)?;
        self.check_labels(small, large)?;
        self.check_labels(large, small)?;
        for (label, part) in std::mem::take(&mut self.row(small).fields) {
            self.labelled.remove(&(self.entry(small).start, label));
            match self.field(large, label) {
                Some(other) => self.pairs.push((part, other)),
                None => self.add_field(large, label, part),
            }
        }
        let (is_open, name) = (self.is_open(small), self.name(small));
        let is_written = self.is_written(small);
        let row = self.row(large);
        row.is_written |= is_written;
        (row.is_open, row.name) = (row.is_open && is_open, row.name.or(name));
        self.entries[small.0 as usize].link = large;
        Ok(())
    }

    /// If `taker` is closed, it must have each label of `giver`.
    pub(super) fn check_labels(&mut self, giver: Ty, taker: Ty) -> Result<(), Snag> {
        if self.is_open(taker) {
            return Ok(());
        }
        for index in 0..self.part_count(giver) {
            let (label, _) = self.fields(giver)[index];
            if self.field(taker, label).is_none() {
                return Err(Snag::Lacks(self.head(taker), label));
            }
        }
        Ok(())
    }
}
