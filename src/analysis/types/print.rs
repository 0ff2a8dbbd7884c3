//! Types as text, in the syntax of annotations.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Head, Ty};
use crate::syntax::spelling::clip;

/// Names variables as they appear, and keeps the names from one type to the next.
pub struct Printer<'g> {
    graph: &'g mut Graph,
    variables: FxHashMap<Ty, u32>,
}

#[derive(Clone, Copy)]
enum Piece {
    Whole(Ty),
    /// A type that needs parentheses if it is a function's.
    Operand(Ty),
    /// The parameters of a function, from this one on, and then its result.
    Params(Ty, u32),
    Arrow,
    Close,
}

impl<'g> Printer<'g> {
    pub fn new(graph: &'g mut Graph) -> Self {
        Printer { graph, variables: FxHashMap::default() }
    }

    pub fn clipped(&mut self, ty: Ty, width: usize) -> String {
        self.within(ty, width).unwrap_or_else(|overlong| clip(&overlong, width))
    }

    /// The text, or as an error its beginning, if it is longer than `width`.
    pub fn within(&mut self, ty: Ty, width: usize) -> Result<String, String> {
        let (mut text, mut pending) = (String::new(), vec![Piece::Whole(ty)]);
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Operand(ty) if self.graph.head(ty) == Head::Function => {
                    text.push('(');
                    pending.extend([Piece::Close, Piece::Whole(ty)]);
                }
                Piece::Whole(ty) | Piece::Operand(ty) => self.begin(ty, &mut text, &mut pending),
                Piece::Params(function, next) => {
                    let parts = self.graph.parts(function);
                    let part = Piece::Whole(self.graph.part(parts.start + next as usize));
                    if next as usize + 1 == parts.len() {
                        pending.extend([part, Piece::Arrow, Piece::Close]);
                    } else {
                        text += if next == 0 { "" } else { ", " };
                        pending.extend([Piece::Params(function, next + 1), part]);
                    }
                }
                Piece::Arrow => text += " -> ",
                Piece::Close => text.push(')'),
            }
            if text.len() > width {
                return Err(text);
            }
        }
        Ok(text)
    }

    fn begin(&mut self, ty: Ty, text: &mut String, pending: &mut Vec<Piece>) {
        let parts = self.graph.parts(ty);
        match self.graph.head(ty) {
            Head::Int => *text += "int",
            Head::Bool => *text += "bool",
            Head::Variable => self.name("'", ty, text),
            Head::Scalar => self.name("''", ty, text),
            Head::Ref => {
                *text += "ref ";
                pending.push(Piece::Operand(self.graph.part(parts.start)));
            }
            Head::Function if parts.len() == 2 => {
                let (param, result) =
                    (self.graph.part(parts.start), self.graph.part(parts.end - 1));
                pending.extend([Piece::Whole(result), Piece::Arrow, Piece::Operand(param)]);
            }
            Head::Function => {
                text.push('(');
                pending.push(Piece::Params(ty, 0));
            }
        }
    }

    /// `a` to `z`, then `a1` to `z1`, and so on.
    fn name(&mut self, quotes: &str, variable: Ty, text: &mut String) {
        let next = self.variables.len() as u32;
        let number = *self.variables.entry(self.graph.find(variable)).or_insert(next);
        *text += quotes;
        text.push(char::from(b'a' + (number % 26) as u8));
        if number >= 26 {
            *text += &(number / 26).to_string();
        }
    }
}
