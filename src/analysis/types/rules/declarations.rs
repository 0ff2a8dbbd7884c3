//! The rules of declarations and parameters.

use super::Inference;
use crate::analysis::types::generalisation::right_sides_of;
use crate::analysis::types::graph::{Head, Quantified, Ty};
use crate::analysis::types::stop::{Reason, Stop};
use crate::syntax::{AnnotationId, BinderId, Node, NodeId};

#[derive(Clone, Copy)]
pub struct RightSide {
    declrec: NodeId,
    binder: BinderId,
    pub value: NodeId,
}

impl Inference<'_> {
    pub(super) fn start_declaration(&mut self, id: NodeId) {
        if self.declares_a_value(id) {
            self.undecided.start_value();
        }
    }

    /// Gives types to the names that come into scope.
    pub(super) fn bind(&mut self, id: NodeId) -> Result<(), Stop> {
        match self.tree[id] {
            Node::Let { binder, value, .. } => {
                self.binders[binder.0 as usize] = match self.tree[binder].annotation {
                    Some(annotation) => {
                        let written = self.written(annotation, self.tree[binder].span)?;
                        self.expect(value, written, Reason::Annotation)?
                    }
                    None => self.of(value),
                };
                self.finish_declaration(id)?;
            }
            Node::Rec { fun, .. } if !self.tree.is_fun(fun) => return Err(Stop::NotFun(fun)),
            Node::Rec { binder, fun } => self.binders[binder.0 as usize] = self.signature(fun)?,
            Node::Declrec { parts, .. } => {
                let (binders, values) = (self.tree.binders(id), self.tree.declrec_parts(parts).0);
                let first = self.right_sides.len();
                self.level = self.generalisation.level(values[0]);
                for (binder, &value) in binders.iter().zip(values) {
                    self.start_right_side(RightSide { declrec: id, binder, value })?;
                }
                self.right_sides[first..].reverse();
            }
            Node::Fun { body, .. } => {
                let function = self.signature(id)?;
                let result = self.graph.last_part(function);
                self.set_goal(body, result);
            }
            // The names of an arm got their types with the matched value.
            _ => {}
        }
        Ok(())
    }

    /// A `Fun` gets its type before its body is read, so that a wrong recursive call is blamed
    /// where it is made.
    fn signature(&mut self, fun: NodeId) -> Result<Ty, Stop> {
        if self.nodes[fun.0 as usize].is_none() {
            let params = self.tree.binders(fun);
            let mut parts: Vec<Ty> =
                params.iter().map(|param| self.declare(param)).collect::<Result<_, _>>()?;
            parts.push(match params.get(0) {
                Some(first) => self.written_or_unknown(self.tree[first].result, first)?,
                None => self.variable(),
            });
            self.nodes[fun.0 as usize] = Some(self.graph.compound(Head::Function, parts));
        }
        Ok(self.of(fun))
    }

    fn start_right_side(&mut self, side: RightSide) -> Result<(), Stop> {
        let declared = self.declare(side.binder)?;
        self.set_goal(side.value, declared);
        if self.tree.is_fun(side.value) {
            self.signature(side.value)?;
            self.expect(side.value, declared, Reason::Annotation)?;
        }
        self.right_sides.push(side);
        Ok(())
    }

    pub(super) fn finish_right_side(&mut self, side: RightSide) -> Result<(), Stop> {
        let is_written = self.tree[side.binder].annotation.is_some();
        let reason = if is_written { Reason::Annotation } else { Reason::RightSide };
        self.expect(side.value, self.of_binder(side.binder), reason)?;
        if self.right_sides.last().is_none_or(|next| next.declrec != side.declrec) {
            self.finish_declaration(side.declrec)?;
        }
        Ok(())
    }

    fn finish_declaration(&mut self, id: NodeId) -> Result<(), Stop> {
        if self.declares_a_value(id) {
            self.decide_operators(Some(self.generalisation.level(id)))?;
        }
        if self.generalisation.generalises(id) { self.generalise(id) } else { Ok(()) }
    }

    fn declares_a_value(&self, id: NodeId) -> bool {
        right_sides_of(self.tree, id).iter().any(|&side| self.generalisation.is_value(side))
    }

    /// Quantifies the right sides that are values. What the others mention stays monomorphic.
    fn generalise(&mut self, id: NodeId) -> Result<(), Stop> {
        let (values, level) = (right_sides_of(self.tree, id), self.generalisation.level(id));
        let mut schemes = Vec::new();
        for &value in values {
            if self.generalisation.is_value(value) {
                schemes.push(self.of(value));
            } else {
                self.graph.lower(self.of(value), level).map_err(|_| Stop::OutOfSteps(value))?;
            }
        }
        let quantified =
            if self.problem.is_polymorphic { Quantified::Everything } else { Quantified::OpenRows };
        self.graph.generalise(schemes, level, quantified).map_err(|_| Stop::OutOfSteps(values[0]))
    }

    fn declare(&mut self, binder: BinderId) -> Result<Ty, Stop> {
        let ty = self.written_or_unknown(self.tree[binder].annotation, binder)?;
        self.binders[binder.0 as usize] = ty;
        Ok(ty)
    }

    fn written_or_unknown(
        &mut self,
        annotation: Option<AnnotationId>,
        after: BinderId,
    ) -> Result<Ty, Stop> {
        match annotation {
            Some(annotation) => self.written(annotation, self.tree[after].span),
            None => Ok(self.variable()),
        }
    }
}
