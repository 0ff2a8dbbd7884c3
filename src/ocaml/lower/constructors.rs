//! Data: the tree's table of constructors, and the nodes that make values and reach their fields.

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::ocaml::typed::Maker;
use crate::ocaml::types::declaration::Constructor as Declared;
use crate::ocaml::types::predefined::{EXCEPTIONS, REF};
use crate::ocaml::types::{DeclarationId, ExceptionId};
use crate::syntax::{
    Constructor, ConstructorId, ConstructorKind, Node, NodeId, Primitive, Span, Symbol, Visibility,
};

pub struct Constructors {
    /// By the place of their type's name, which all applications of a functor share.
    declared: FxHashMap<u32, Vec<ConstructorId>>,
    of_exceptions: FxHashMap<ExceptionId, ConstructorId>,
    pub exceptions: FxHashMap<ConstructorId, ExceptionId>,
}

impl Constructors {
    /// The tree starts with the exceptions that primitives raise.
    pub fn new() -> Self {
        let mut of_exceptions = FxHashMap::default();
        for ((name, _), id) in EXCEPTIONS.into_iter().zip(0..) {
            let constructor = match name {
                "Division_by_zero" => ConstructorId::DIVISION_BY_ZERO,
                "Invalid_argument" => ConstructorId::INVALID_ARGUMENT,
                "Failure" => ConstructorId::FAILURE,
                "Sys_error" => ConstructorId::SYS_ERROR,
                _ => continue,
            };
            of_exceptions.insert(ExceptionId(id), constructor);
        }
        let exceptions =
            of_exceptions.iter().map(|(&id, &constructor)| (constructor, id)).collect();
        Constructors { declared: FxHashMap::default(), of_exceptions, exceptions }
    }
}

impl Lowering<'_> {
    pub(super) fn make(&mut self, maker: Maker, mut parts: Vec<NodeId>, span: Span) -> NodeId {
        if self.is_cell(maker) {
            return self.primitive(Primitive::Ref, &parts, span);
        }
        if let Some(stamp) = self.stamp_of(maker) {
            parts.push(self.den(stamp, span));
        }
        let constructor = self.constructor(maker);
        self.construct(constructor, &parts, span)
    }

    pub(super) fn construct(
        &mut self,
        constructor: ConstructorId,
        parts: &[NodeId],
        span: Span,
    ) -> NodeId {
        let parts = self.done.tree.add_list(parts);
        self.add(Node::Construct(constructor, parts), span)
    }

    /// Reads a field or, given a `value`, sets it.
    pub(super) fn field(
        &mut self,
        record: NodeId,
        maker: Maker,
        at: u32,
        value: Option<NodeId>,
        span: Span,
    ) -> NodeId {
        match value {
            None if self.is_cell(maker) => self.primitive(Primitive::Deref, &[record], span),
            Some(value) if self.is_cell(maker) => {
                self.primitive(Primitive::Assign, &[record, value], span)
            }
            _ => {
                let constructor = self.constructor(maker);
                let field = self.done.tree.field(constructor, at as usize);
                self.add(
                    value.map_or(Node::GetField(record, field), |value| {
                        Node::SetField(record, field, value)
                    }),
                    span,
                )
            }
        }
    }

    /// `raise (Match_failure (file, line, column))`, or the same for `assert`.
    pub(super) fn raise_with_place(&mut self, exception: ExceptionId, span: Span) -> NodeId {
        let place = self.typer.texts.place(span);
        let (file, line, column) = place.map_or_else(Default::default, |place| {
            let position = place.shown().1;
            (place.source.name().to_owned(), position.line, position.column - 1)
        });
        let file = Node::Ebytes(self.done.tree.add_bytes(file.as_bytes()));
        let parts = [file, Node::Eint(line as i64), Node::Eint(column as i64)]
            .map(|node| self.add(node, span));
        let place = self.construct(ConstructorId::TUPLE, &parts, span);
        let exception =
            self.make(Maker::Constructor(Declared::Exception(exception)), vec![place], span);
        self.primitive(Primitive::Raise, &[exception], span)
    }

    /// `ref` is a record to the typer, and a cell to the engines.
    pub(super) fn is_cell(&self, maker: Maker) -> bool {
        self.typer.types.first_maker(maker) == Maker::Record(REF)
    }

    /// Each evaluation of `let exception` makes a new cell, its stamp. The exception has that as one
    /// more part, and a pattern fits only if it is the same cell.
    pub(super) fn stamp_of(&mut self, maker: Maker) -> Option<Symbol> {
        match self.typer.types.first_maker(maker) {
            Maker::Constructor(Declared::Exception(id)) if self.typer.types[id].is_local => {
                Some(self.stamp(id))
            }
            _ => None,
        }
    }

    pub(super) fn stamp(&mut self, id: ExceptionId) -> Symbol {
        let (name, tree) = (&self.typer.types[id].case.name, &mut self.done.tree);
        *self.done.stamps.entry(id).or_insert_with(|| tree.fresh_symbol(name, Visibility::Hidden))
    }

    pub(super) fn constructor(&mut self, maker: Maker) -> ConstructorId {
        match self.typer.types.first_maker(maker) {
            Maker::Tuple => ConstructorId::TUPLE,
            Maker::Array => ConstructorId::ARRAY,
            Maker::Record(id) => self.constructors_of(id)[0],
            Maker::Constructor(Declared::Case(id, at)) => self.constructors_of(id)[at as usize],
            Maker::Constructor(Declared::Exception(id)) => self.exception(id),
        }
    }

    fn constructors_of(&mut self, id: DeclarationId) -> &[ConstructorId] {
        let (types, tree) = (&self.typer.types, &mut self.done.tree);
        self.done.constructors.declared.entry(types[id].span.start).or_insert_with(|| {
            let mut add = |maker, describe: &mut dyn FnMut(usize) -> Constructor| {
                let parts = types.field_names(maker);
                tree.add_constructor(
                    describe(parts.len()),
                    &parts.into_iter().flatten().collect::<Vec<_>>(),
                )
            };
            let cases = types[id].cases();
            if cases.is_empty() {
                return vec![add(Maker::Record(id), &mut |arity| {
                    Constructor::new(&types[id].name, ConstructorKind::Record, arity)
                })];
            }
            let constants = cases.iter().filter(|case| case.arguments.is_empty()).count() as u32;
            let (siblings, mut tags) = ([constants, cases.len() as u32 - constants], [0, 0]);
            let constructors = cases.iter().zip(0..).map(|(case, at)| {
                add(Maker::Constructor(Declared::Case(id, at)), &mut |arity| {
                    let tag = &mut tags[usize::from(arity > 0)];
                    *tag += 1;
                    Constructor::of_variant(&case.name, arity, *tag - 1, siblings)
                })
            });
            constructors.collect()
        })
    }

    fn exception(&mut self, id: ExceptionId) -> ConstructorId {
        if let Some(&known) = self.done.constructors.of_exceptions.get(&id) {
            return known;
        }
        let (declared, parts) = (
            &self.typer.types[id],
            self.typer.types.field_names(Maker::Constructor(Declared::Exception(id))),
        );
        let arity = parts.len() + usize::from(declared.is_local);
        let mut fields: Vec<_> = parts.into_iter().flatten().collect();
        fields.extend((declared.is_local && !fields.is_empty()).then_some(("stamp", false)));
        let mut described =
            Constructor::new(&declared.full_name(), ConstructorKind::Exception, arity);
        described.is_stamped = declared.is_local;
        let constructor = self.done.tree.add_constructor(described, &fields);
        self.done.constructors.of_exceptions.insert(id, constructor);
        self.done.constructors.exceptions.insert(constructor, id);
        constructor
    }
}
