//! Polymorphism. A type scheme is a type some of whose variables and open rows are marked as generic.

use smallvec::SmallVec;

use super::{Graph, Head, Level, Reach, Snag, Ty};

/// What a declaration may be polymorphic in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantified {
    Everything,
    /// The fields that it does not read, and nothing else.
    OpenRows,
}

/// The level of what is quantified, and of the types that hold some of it.
const GENERIC: Level = Level::MAX;

impl Graph {
    /// Quantifies what is not known at `level`. The other parts are left to be shared by every
    /// instance.
    pub fn generalise(
        &mut self,
        types: impl IntoIterator<Item = Ty>,
        level: Level,
        quantified: Quantified,
    ) -> Result<(), Snag> {
        let positions = self.list(types, Reach::FromLevel(level + 1)).positions;
        // On a cycle, a type's level is read before it has been worked out. This bound stands in.
        let is_polymorphic = positions.clone().any(|position| {
            let ty = self.listed(position);
            self.is_quantified(ty, quantified)
        });
        for position in positions.clone() {
            let ty = self.listed(position);
            self.found(ty).level = if is_polymorphic { GENERIC } else { level };
        }
        for position in positions {
            let ty = self.listed(position);
            self.spend_on(ty)?;
            if !self.is_quantified(ty, quantified) {
                self.found(ty).level = self.highest_level_of_parts(ty);
            }
        }
        Ok(())
    }

    fn is_quantified(&mut self, ty: Ty, quantified: Quantified) -> bool {
        let is_variable = matches!(self.head(ty), Head::Variable(_));
        self.is_open(ty) || (is_variable && quantified == Quantified::Everything)
    }

    /// A copy of `scheme` with a new variable or row for each quantified one.
    pub fn instantiate(&mut self, scheme: Ty, level: Level) -> Result<Ty, Snag> {
        let positions = self.list([scheme], Reach::FromLevel(GENERIC)).positions;
        // Every copy is made before any gets its parts, which may lead back to it.
        let first_copy = self.entries.len();
        for position in positions.clone() {
            let original = self.listed(position);
            self.spend_on(original)?;
            self.add(self.entry(original).head, level);
        }
        let copy_of = |graph: &mut Graph, ty: Ty| {
            graph.position(ty).map_or(ty, |position| Ty((first_copy + position) as u32))
        };
        for position in positions {
            let original = self.listed(position);
            let parts: SmallVec<[Ty; 4]> = (0..self.part_count(original))
                .map(|index| {
                    let part = self.part(original, index);
                    copy_of(self, part)
                })
                .collect();
            let copy = copy_of(self, original);
            self.fill_like(original, copy, &parts);
        }
        Ok(copy_of(self, scheme))
    }

    fn fill_like(&mut self, original: Ty, copy: Ty, parts: &[Ty]) {
        if !self.head(original).has_row() {
            return self.set_parts(copy, parts.iter().copied());
        }
        let is_open = self.is_open(original);
        self.start_row(copy, is_open);
        self.row(copy).is_written = self.is_written(original);
        for (index, &part) in parts.iter().enumerate() {
            let (label, _) = self.fields(original)[index];
            self.add_field(copy, label, part);
        }
    }
}
