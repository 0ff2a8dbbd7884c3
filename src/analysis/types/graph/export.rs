//! Types that outlive their graph, and can be brought into another.

use super::{Graph, Head, Level, Reach, Snag, Ty};
use crate::syntax::{Symbol, Tree};

/// A type in which every variable and open row is quantified. The whole comes after its parts.
pub struct Scheme(Box<[Piece]>);

struct Piece {
    head: Head,
    is_open: bool,
    is_written: bool,
    /// The index of each part.
    parts: Box<[usize]>,
    /// Of a record or a variant, in the order of the parts.
    labels: Box<[Box<str>]>,
}

impl Scheme {
    pub fn is_polymorphic(&self) -> bool {
        self.0.iter().any(|piece| piece.is_open || matches!(piece.head, Head::Variable(_)))
    }

    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|piece| &piece.labels).map(|label| &**label)
    }
}

impl Graph {
    pub fn export(&mut self, ty: Ty, tree: &Tree) -> Scheme {
        let positions = self.list([ty], Reach::FromLevel(0)).positions;
        let piece = |position| {
            let ty = self.listed(position);
            let (head, is_open) = (self.head(ty), self.is_open(ty));
            let parts = (0..self.part_count(ty)).filter_map(|index| {
                let part = self.part(ty, index);
                self.position(part)
            });
            let parts = parts.collect();
            let fields = if head.has_row() { self.fields(ty) } else { &[] };
            let labels = fields.iter().map(|&(label, _)| tree[label].into()).collect();
            Piece { head, is_open, is_written: self.is_written(ty), parts, labels }
        };
        Scheme(positions.map(piece).collect())
    }

    /// An instance of `scheme`, whose labels the `tree` must have interned.
    pub fn import(&mut self, scheme: &Scheme, tree: &Tree, level: Level) -> Result<Ty, Snag> {
        // Every piece is made before any gets its parts, which may lead back to it.
        let made = |piece: &Piece| match piece.head {
            Head::Int => super::INT,
            Head::Bool => super::BOOL,
            Head::Unit => super::UNIT,
            Head::String => super::STRING,
            head => self.add(head, level),
        };
        let types: Vec<Ty> = scheme.0.iter().map(made).collect();
        for (piece, &ty) in scheme.0.iter().zip(&types) {
            let parts = piece.parts.iter().map(|&index| types[index]);
            if piece.head.has_row() {
                self.start_row(ty, piece.is_open);
                self.row(ty).is_written = piece.is_written;
                let labels = piece.labels.iter().filter_map(|label| tree.symbol(label));
                labels
                    .zip(parts)
                    .for_each(|(label, part): (Symbol, Ty)| self.add_field(ty, label, part));
            } else {
                self.set_parts(ty, parts);
            }
            self.spend_on(ty)?;
        }
        Ok(types[types.len() - 1])
    }
}
