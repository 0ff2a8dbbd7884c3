//! Written types, and the `type` statements that name them.

use rustc_hash::FxHashSet;

use super::Inference;
use crate::analysis::types::graph::{BOOL, Choice, Head, INT, STRING, Ty, UNIT};
use crate::analysis::types::stop::{Check, Reason, Stop};
use crate::syntax::{Annotation, AnnotationId, Node, NodeId, Notation, Span, Symbol};

/// The names that the course's programs use. Capitals make no difference.
pub const BUILT_IN_TYPES: [(&str, Ty); 8] = [
    ("int", INT),
    ("integer", INT),
    ("bool", BOOL),
    ("boolean", BOOL),
    ("string", STRING),
    ("str", STRING),
    ("unit", UNIT),
    ("void", UNIT),
];

const BUILT_IN_CONTAINERS: [(&str, Head); 3] =
    [("list", Head::List), ("ref", Head::Ref), ("cell", Head::Ref)];

impl Inference<'_> {
    /// The type that an annotation stands for. `near` starts at or before it.
    pub(super) fn written(&mut self, root: AnnotationId, near: Span) -> Result<Ty, Stop> {
        let (mut pending, mut types) = (vec![(root, None)], Vec::new());
        while let Some((id, first_part)) = pending.pop() {
            let annotation = &self.tree[id];
            if let Some(first_part) = first_part {
                let parts = types.split_off(first_part);
                types.push(self.meaning(annotation, parts, near)?);
            } else {
                pending.push((id, Some(types.len())));
                let first = pending.len();
                pending.extend(annotation.parts().map(|part| (part, None)));
                pending[first..].reverse();
            }
        }
        Ok(types[0])
    }

    fn meaning(&mut self, written: &Annotation, parts: Vec<Ty>, near: Span) -> Result<Ty, Stop> {
        Ok(match *written {
            Annotation::Int => INT,
            Annotation::Bool => BOOL,
            Annotation::Unit => UNIT,
            Annotation::Name(name) => {
                let defined = self.type_names.get(&name).and_then(|types| types.last().copied());
                match defined.or_else(|| built_in(&BUILT_IN_TYPES, &self.tree[name])) {
                    Some(ty) => ty,
                    None => self.unknown(Stop::UnknownType { name, has_argument: false, near })?,
                }
            }
            Annotation::Applied(name, _) => {
                match built_in(&BUILT_IN_CONTAINERS, &self.tree[name]) {
                    Some(head) => self.graph.compound(head, parts),
                    None => self.unknown(Stop::UnknownType { name, has_argument: true, near })?,
                }
            }
            Annotation::Ref(_) => self.graph.compound(Head::Ref, parts),
            // In brace notation, `f()` passes `()`.
            Annotation::Function(..)
                if parts.len() == 1 && self.problem.term.notation == Notation::Brace =>
            {
                self.graph.compound(Head::Function, [UNIT, parts[0]])
            }
            Annotation::Function(..) => self.graph.compound(Head::Function, parts),
            Annotation::Record(_) => self.graph.written(Head::Record, written.symbols().zip(parts)),
            Annotation::Union(_) => self.graph.written(Head::Variant, written.symbols().zip(parts)),
        })
    }

    fn unknown(&mut self, stop: Stop) -> Result<Ty, Stop> {
        if self.problem.is_for_a_compiler { Ok(self.variable()) } else { Err(stop) }
    }

    /// Reads a `type` statement and those straight after it, which may all use each other's names.
    /// The others are then skipped when the walk comes to them.
    pub(super) fn define_types(&mut self, first: NodeId) -> Result<(), Stop> {
        if self.nodes[first.0 as usize].is_some() {
            return Ok(());
        }
        let (mut group, mut names, mut id) = (Vec::new(), FxHashSet::default(), first);
        while let Node::Typedef { name, definition, body } = self.tree[id]
            && names.insert(name)
        {
            let named = self.graph.variable(Choice::Any, 0);
            self.type_names.entry(name).or_default().push(named);
            self.nodes[id.0 as usize] = Some(named);
            group.push((id, name, definition));
            id = body;
        }
        for &(id, name, definition) in &group {
            let (expected, found) = (self.of(id), self.written(definition, self.tree.span(id))?);
            if self.graph.find(expected) == self.graph.find(found) {
                return Err(Stop::EmptyDefinition(id, name));
            }
            self.check(Check { id, expected, found, reason: Reason::Definition { name } })?;
            self.graph.set_name(found, name);
        }
        Ok(())
    }

    pub(super) fn forget_type(&mut self, name: Symbol) {
        self.type_names.entry(name).or_default().pop();
    }

    /// The names that are in scope, in no set order.
    pub fn type_names(&self) -> impl Iterator<Item = Symbol> {
        self.type_names.iter().filter(|(_, types)| !types.is_empty()).map(|(&name, _)| name)
    }
}

fn built_in<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, meaning)| meaning)
}
