//! Types as a graph under union-find, and their unification.
//!
//! Unification makes no occurs check, since one for each variable would take quadratic time. It may
//! tie a cycle, and [`Graph::is_finite`] looks for those once, at the end.

use std::ops::Range;

/// Every type of one inference. Types share their parts.
pub struct Graph {
    entries: Vec<Entry>,
    parts: Vec<Ty>,
    /// What [`Graph::list`] last found, each type after its parts.
    listed: Vec<Ty>,
    /// The pairs that a unification has yet to make equal.
    pairs: Vec<(Ty, Ty)>,
    /// The work that may still go into following and copying types.
    steps_left: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Variable,
    /// A variable that stands for `int` or `bool` alone.
    Scalar,
    Int,
    Bool,
    /// Its one part is the content.
    Ref,
    /// Its parts are the parameters, and then the result.
    Function,
}

/// The number of generalisable right sides that are open. A variable has the lowest level at which
/// it is known, and any other type has at least the level of each of its parts.
pub type Level = u32;

/// Why an operation on types could not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Snag {
    Clash,
    Cycle,
    OutOfSteps,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The type that this one was made equal to, or itself.
    link: Ty,
    head: Head,
    level: Level,
    first_part: u32,
    part_count: u32,
    /// Where it is in `listed`, if it is there.
    position: u32,
}

/// The position of a type whose parts are being listed.
const OPEN: u32 = u32::MAX;

pub const INT: Ty = Ty(0);
pub const BOOL: Ty = Ty(1);

impl Graph {
    pub fn new(max_steps: u64) -> Self {
        let (entries, parts, listed, pairs) = Default::default();
        let mut graph = Graph { entries, parts, listed, pairs, steps_left: max_steps };
        graph.leaf(Head::Int, 0);
        graph.leaf(Head::Bool, 0);
        graph
    }

    pub fn leaf(&mut self, head: Head, level: Level) -> Ty {
        let link = Ty(self.entries.len() as u32);
        if self.entries.len() == self.entries.capacity() {
            // This is the largest table, and doubling it could overshoot the memory limit.
            self.entries.reserve_exact(self.entries.len() / 8 + 32);
        }
        self.entries.push(Entry { link, head, level, first_part: 0, part_count: 0, position: 0 });
        link
    }

    pub fn compound(&mut self, head: Head, parts: impl IntoIterator<Item = Ty>) -> Ty {
        let (ty, first) = (self.leaf(head, 0), self.parts.len());
        self.parts.extend(parts);
        let entry = &mut self.entries[ty.0 as usize];
        (entry.first_part, entry.part_count) = (first as u32, (self.parts.len() - first) as u32);
        let level = self.highest_level_of_parts(ty);
        self.set_level(ty, level);
        ty
    }

    /// The one type that stands for all those made equal to `ty`.
    pub fn find(&mut self, mut ty: Ty) -> Ty {
        while self.entry(ty).link != ty {
            let further = self.entry(self.entry(ty).link).link;
            self.entries[ty.0 as usize].link = further;
            ty = further;
        }
        ty
    }

    pub fn head(&mut self, ty: Ty) -> Head {
        self.found(ty).head
    }

    pub fn level(&mut self, ty: Ty) -> Level {
        self.found(ty).level
    }

    pub fn set_level(&mut self, ty: Ty, level: Level) {
        self.found(ty).level = level;
    }

    /// The indices to give [`Graph::part`].
    pub fn parts(&mut self, ty: Ty) -> Range<usize> {
        let Entry { first_part, part_count, .. } = *self.found(ty);
        first_part as usize..first_part as usize + part_count as usize
    }

    pub fn part(&mut self, index: usize) -> Ty {
        self.find(self.parts[index])
    }

    pub fn highest_level_of_parts(&mut self, ty: Ty) -> Level {
        self.parts(ty).map(|index| self.level(self.parts[index])).max().unwrap_or(0)
    }

    /// Makes two types equal. After a failure the graph is of no further use.
    pub fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Snag> {
        self.pairs.push((a, b));
        while let Some((a, b)) = self.pairs.pop() {
            let (a, b) = (self.find(a), self.find(b));
            match (self.head(a), self.head(b)) {
                _ if a == b => {}
                (Head::Variable, _) => self.bind(a, b)?,
                (_, Head::Variable) => self.bind(b, a)?,
                (Head::Scalar, Head::Scalar | Head::Int | Head::Bool) => self.bind(a, b)?,
                (Head::Int | Head::Bool, Head::Scalar) => self.bind(b, a)?,
                _ => self.merge(a, b)?,
            }
        }
        Ok(())
    }

    fn bind(&mut self, variable: Ty, ty: Ty) -> Result<(), Snag> {
        self.entries[variable.0 as usize].link = ty;
        self.lower(ty, self.entry(variable).level)
    }

    /// Joins two types before their parts, so that no pair is met twice, even on a cycle.
    fn merge(&mut self, a: Ty, b: Ty) -> Result<(), Snag> {
        let (of_a, of_b) = (self.parts(a), self.parts(b));
        if self.head(a) != self.head(b) || of_a.len() != of_b.len() {
            return Err(Snag::Clash);
        }
        self.set_level(b, self.entry(a).level.min(self.entry(b).level));
        self.entries[a.0 as usize].link = b;
        self.pairs.extend(of_a.zip(of_b).map(|(i, j)| (self.parts[i], self.parts[j])));
        Ok(())
    }

    /// Records that `ty` is known at `level`, so that no deeper declaration generalises it.
    pub fn lower(&mut self, ty: Ty, level: Level) -> Result<(), Snag> {
        let (mut next, mut pending) = (Some(ty), Vec::new());
        while let Some(ty) = next {
            if self.level(ty) > level {
                self.set_level(ty, level);
                self.spend_on(ty)?;
                let parts = self.parts(ty);
                pending.extend(&self.parts[parts]);
            }
            next = pending.pop();
        }
        Ok(())
    }

    /// Pays a step for a type, and one for each of its parts.
    pub fn spend_on(&mut self, ty: Ty) -> Result<(), Snag> {
        let steps = 1 + self.parts(ty).len() as u64;
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Snag::OutOfSteps)?;
        Ok(())
    }

    /// Whether no type contains itself.
    pub fn is_finite(&mut self) -> bool {
        self.list((0..self.entries.len() as u32).map(Ty), 0).is_ok()
    }

    /// Lists the types within `roots` whose level is at least `floor`: each once, after its parts.
    /// Returns the indices to give [`Graph::listed`].
    pub fn list(
        &mut self,
        roots: impl IntoIterator<Item = Ty>,
        floor: Level,
    ) -> Result<Range<usize>, Snag> {
        self.listed.clear();
        // Each type on the way down, with the number of its parts that have been followed.
        let mut path = Vec::new();
        for root in roots {
            self.open(root, floor, &mut path)?;
            while let Some((ty, followed)) = path.pop() {
                if let Some(index) = self.parts(ty).nth(followed as usize) {
                    path.push((ty, followed + 1));
                    self.open(self.parts[index], floor, &mut path)?;
                } else {
                    self.found(ty).position = self.listed.len() as u32;
                    self.listed.push(ty);
                }
            }
        }
        Ok(0..self.listed.len())
    }

    fn open(&mut self, ty: Ty, floor: Level, path: &mut Vec<(Ty, u32)>) -> Result<(), Snag> {
        if self.found(ty).position == OPEN {
            return Err(Snag::Cycle);
        }
        if self.level(ty) >= floor && self.position(ty).is_none() {
            self.found(ty).position = OPEN;
            path.push((ty, 0));
        }
        Ok(())
    }

    pub fn listed(&mut self, position: usize) -> Ty {
        self.find(self.listed[position])
    }

    /// Where the latest list has `ty`.
    pub fn position(&mut self, ty: Ty) -> Option<usize> {
        let position = self.found(ty).position as usize;
        (position < self.listed.len() && self.listed(position) == self.find(ty)).then_some(position)
    }

    fn entry(&self, ty: Ty) -> &Entry {
        &self.entries[ty.0 as usize]
    }

    fn found(&mut self, ty: Ty) -> &mut Entry {
        let ty = self.find(ty);
        &mut self.entries[ty.0 as usize]
    }
}
