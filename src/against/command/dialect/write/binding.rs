//! Writes declarations, functions and their types.

use super::{Place, Room, Writer};
use crate::against::command::dialect::construct::Construct::{self, *};
use crate::against::command::dialect::demands::block;
use crate::against::command::dialect::template::{Fillings, fill, has_hole};
use crate::against::command::dialect::types::Type;
use crate::syntax::{BinderId, Binders, Node, NodeId, Symbol, UnaryOp};

impl Writer<'_> {
    pub(super) fn declaration(&mut self, id: NodeId, is_shown: bool) -> Option<(String, Room)> {
        let tree = self.tree;
        let (bindings, body) = match tree[id] {
            Node::Declrec { first_binder, parts } => match tree.declrec_parts(parts) {
                (&[value], body) if tree.is_fun(value) => (vec![(first_binder, value)], body),
                _ => return None,
            },
            _ => block(tree, id),
        };
        let form = self.form_of_declaration(id, &bindings);
        let spelling = self.spelling(form)?;
        let (mut once, items) = match (&bindings[..], tree[bindings[0].1]) {
            (&[(binder, _)], Node::Fun { params, body }) if has_hole(&spelling, "parameter") => {
                let (mut once, params) = self.signature(&spelling, params, body)?;
                once.push(("name", tree.binder_name(binder).to_owned()));
                once.push(("value", self.within(body, Room::Block)?));
                (once, params)
            }
            (&[(binder, _)], Node::Unary(UnaryOp::New, content)) if form == LetCell => {
                (Vec::new(), vec![self.binding(&spelling, binder, content)?])
            }
            _ => {
                let each = bindings.iter().map(|&(binder, it)| self.binding(&spelling, binder, it));
                (Vec::new(), each.collect::<Option<_>>()?)
            }
        };
        // One `let` straight after another is in the same scope, where no name may come twice.
        let mut next =
            tree.binders(body).iter().chain(block(tree, body).0.into_iter().map(|it| it.0));
        let is_shadowing = next.any(|binder| self.shadowing.contains(&binder));
        let room = if is_shadowing { Room::Statement } else { Room::Block };
        once.push(("body", self.at(body, Place { room, is_shown })?));
        let is_closed = spelling.ends_with("end") || spelling.starts_with(['{', '(']);
        let needed = if is_closed { Room::Statement } else { Room::Block };
        Some((fill(&spelling, &once, &items)?, needed))
    }

    fn form_of_declaration(&self, id: NodeId, bindings: &[(BinderId, NodeId)]) -> Construct {
        let (tree, has) = (self.tree, |construct| self.dialect.has(construct));
        let is_typed = bindings.iter().any(|&(binder, _)| tree[binder].annotation.is_some());
        match tree[bindings[0].1] {
            _ if matches!(tree[id], Node::Declrec { .. }) => Recursion,
            Node::Fun { .. } if bindings.len() == 1 && !has(Function) => NamedFunction,
            Node::Unary(UnaryOp::New, _) if bindings.len() == 1 && !has(New) => LetCell,
            _ if has(TypedLet) && (is_typed || !has(Let)) => TypedLet,
            _ => Let,
        }
    }

    fn binding(&mut self, spelling: &str, binder: BinderId, value: NodeId) -> Option<Fillings> {
        let mut item = self.named(spelling, "name", binder)?;
        item.push(("value", self.within(value, Room::Value)?));
        Some(item)
    }

    pub(super) fn function(&mut self, id: NodeId) -> Option<String> {
        let Node::Fun { params, body } = self.tree[id] else { return None };
        let spelling = self.spelling(Function)?;
        let (mut once, params) = self.signature(&spelling, params, body)?;
        once.push(("body", self.within(body, Room::Block)?));
        fill(&spelling, &once, &params)
    }

    /// The result's type if the spelling wants it, and the parameters.
    fn signature(
        &mut self,
        spelling: &str,
        params: Binders,
        body: NodeId,
    ) -> Option<(Fillings, Vec<Fillings>)> {
        let mut once = Vec::new();
        if has_hole(spelling, "result") {
            once.push(("result", self.written(self.types.of_node(body))?));
        }
        let each = params.iter().map(|param| self.named(spelling, "parameter", param));
        Some((once, each.collect::<Option<_>>()?))
    }

    fn named(&mut self, spelling: &str, hole: &'static str, binder: BinderId) -> Option<Fillings> {
        let mut item = vec![(hole, self.tree.binder_name(binder).to_owned())];
        if has_hole(spelling, "type") {
            item.push(("type", self.written(self.types.of_binder(binder))?));
        }
        Some(item)
    }

    fn written(&mut self, ty: &Type) -> Option<String> {
        match ty {
            Type::Int => self.spelling(IntType),
            Type::Bool => self.spelling(BoolType),
            Type::Cell(content) => self.container(CellType, content),
            Type::List(item) => self.container(ListType, item),
            Type::Function(params, result) => {
                let spelling = self.spelling(FunctionType)?;
                let result = vec![("result", self.written(result)?)];
                let each = params.iter().map(|it| Some(vec![("parameter", self.written(it)?)]));
                fill(&spelling, &result, &each.collect::<Option<Vec<_>>>()?)
            }
            Type::Record(fields) => self.row(RecordType, fields),
            Type::Union(cases) => self.row(UnionType, cases),
            Type::String | Type::Unknown => None,
        }
    }

    fn container(&mut self, form: Construct, part: &Type) -> Option<String> {
        fill(&self.spelling(form)?, &vec![("a", self.written(part)?)], &[])
    }

    fn row(&mut self, form: Construct, parts: &[(Symbol, Type)]) -> Option<String> {
        let (tree, spelling) = (self.tree, self.spelling(form)?);
        let each = parts.iter().map(|(label, part)| {
            Some(vec![("label", tree[*label].to_owned()), ("type", self.written(part)?)])
        });
        fill(&spelling, &Vec::new(), &each.collect::<Option<Vec<_>>>()?)
    }
}
