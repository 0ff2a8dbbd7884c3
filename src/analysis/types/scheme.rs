//! Polymorphism. A type scheme is a type some of whose variables are marked as generic.

use smallvec::SmallVec;

use super::graph::{Graph, Head, Level, Snag, Ty};

/// The level of a quantified variable, and of the types that hold one.
const GENERIC: Level = Level::MAX;

impl Graph {
    /// Quantifies the variables that are not known at `level`. Parts without any are left to be
    /// shared by every instance.
    pub fn generalise(
        &mut self,
        types: impl IntoIterator<Item = Ty>,
        level: Level,
    ) -> Result<(), Snag> {
        for position in self.list(types, level + 1)? {
            let ty = self.listed(position);
            self.spend_on(ty)?;
            let level = match self.head(ty) {
                Head::Variable | Head::Scalar => GENERIC,
                _ => self.highest_level_of_parts(ty),
            };
            self.set_level(ty, level);
        }
        Ok(())
    }

    /// A copy of `scheme` with a new variable for each quantified one.
    pub fn instantiate(&mut self, scheme: Ty, level: Level) -> Result<Ty, Snag> {
        let mut copies = SmallVec::<[Ty; 16]>::new();
        for position in self.list([scheme], GENERIC)? {
            let original = self.listed(position);
            self.spend_on(original)?;
            let copy = match self.head(original) {
                head @ (Head::Variable | Head::Scalar) => self.leaf(head, level),
                head => {
                    let parts: SmallVec<[Ty; 4]> = (self.parts(original))
                        .map(|index| {
                            let part = self.part(index);
                            self.position(part).map_or(part, |position| copies[position])
                        })
                        .collect();
                    self.compound(head, parts)
                }
            };
            copies.push(copy);
        }
        Ok(copies.pop().unwrap_or(scheme))
    }
}
