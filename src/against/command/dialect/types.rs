//! The types of a program in which each parameter has its type written, by the course's own rules.
//!
//! `tristack type` is too generous here: it infers what no student's checker does. This also goes
//! on after an error, since a program with a planted one must be written with types too. It
//! recurses, as the programs are the check's own, and small.

use crate::analysis::resolve::Resolution;
use crate::syntax::{
    Annotation, AnnotationId, BinaryOp, BinderId, FlatPattern, Node, NodeId, Symbol, Term, Tree,
    UnaryOp,
};

pub struct Types {
    pub names: Resolution,
    /// Whether every year's checker must accept the program.
    pub are_sound: bool,
    nodes: Vec<Type>,
    binders: Vec<Type>,
}

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    String,
    Cell(Box<Type>),
    List(Box<Type>),
    Function(Vec<Type>, Box<Type>),
    Record(Vec<(Symbol, Type)>),
    Union(Vec<(Symbol, Type)>),
    /// That of a wrong program, or of a construct that no dialect has.
    Unknown,
}

impl Types {
    pub fn of(term: &Term) -> Types {
        let tree = &*term.tree;
        let mut types = Types {
            names: Resolution::new(tree, term.root),
            are_sound: true,
            nodes: vec![Type::Unknown; tree.node_count()],
            binders: vec![Type::Unknown; tree.binder_count()],
        };
        let whole = types.visit(tree, term.root);
        types.are_sound &= matches!(whole, Type::Int | Type::Bool);
        types
    }

    pub fn of_node(&self, id: NodeId) -> &Type {
        &self.nodes[id.0 as usize]
    }

    pub fn of_binder(&self, binder: BinderId) -> &Type {
        &self.binders[binder.0 as usize]
    }

    fn visit(&mut self, tree: &Tree, id: NodeId) -> Type {
        for binder in tree.binders(id).iter() {
            if let Some(annotation) = tree[binder].annotation {
                self.binders[binder.0 as usize] = written(tree, annotation);
            }
        }
        let found = self.rule(tree, id).unwrap_or(Type::Unknown);
        self.are_sound &= found != Type::Unknown;
        self.nodes[id.0 as usize] = found.clone();
        found
    }

    fn expect(&mut self, tree: &Tree, id: NodeId, expected: &Type) {
        let found = self.visit(tree, id);
        self.are_sound &= found == *expected;
    }

    fn rule(&mut self, tree: &Tree, id: NodeId) -> Option<Type> {
        Some(match tree[id] {
            Node::Eint(_) => Type::Int,
            Node::Ebool(_) => Type::Bool,
            Node::Estring(_) => Type::String,
            Node::Den(..) => self.of_binder(self.names.binder(id)?).clone(),
            Node::Unary(op, a) => self.unary(tree, op, a)?,
            Node::Binary(BinaryOp::Cons, head, tail) | Node::Lazy(head, tail) => {
                let list = Type::List(self.visit(tree, head).into());
                if tree[tail] != Node::Nil {
                    self.expect(tree, tail, &list);
                }
                list
            }
            Node::Binary(op, a, b) => self.binary(tree, op, a, b)?,
            Node::ShortCircuit(_, a, b) => {
                [a, b].into_iter().for_each(|operand| self.expect(tree, operand, &Type::Bool));
                Type::Bool
            }
            Node::Ifthenelse { guard, then, otherwise, .. } => {
                self.expect(tree, guard, &Type::Bool);
                let first = self.visit(tree, then);
                self.expect(tree, otherwise, &first);
                first
            }
            Node::While { guard, body } => {
                self.expect(tree, guard, &Type::Bool);
                self.visit(tree, body);
                Type::Bool
            }
            Node::Seq(first, rest) => {
                self.visit(tree, first);
                self.visit(tree, rest)
            }
            Node::Let { binder, value, body } if tree[binder].annotation.is_none() => {
                self.binders[binder.0 as usize] = self.visit(tree, value);
                self.visit(tree, body)
            }
            Node::Let { .. } | Node::Declrec { .. } => {
                for (binder, &value) in tree.binders(id).iter().zip(tree.right_sides(id)) {
                    self.expect(tree, value, &self.of_binder(binder).clone());
                }
                self.visit(tree, *tree.children(id).last()?)
            }
            Node::Fun { params, body } => {
                let params: Vec<Type> =
                    params.iter().map(|it| self.of_binder(it).clone()).collect();
                self.are_sound &= !params.contains(&Type::Unknown);
                Type::Function(params, self.visit(tree, body).into())
            }
            Node::Appl { callee, args } => {
                let function = self.visit(tree, callee);
                let given = self.visit_all(tree, &tree[args]);
                let Type::Function(params, result) = function else { return None };
                self.are_sound &= params == given;
                *result
            }
            Node::Record { values, .. } => {
                let labels = tree.labels(id).iter().copied();
                Type::Record(labels.zip(self.visit_all(tree, &tree[values])).collect())
            }
            Node::Field(record, label) => {
                let Type::Record(fields) = self.visit(tree, record) else { return None };
                labelled(&fields, label)?
            }
            Node::Variant(label, content) => Type::Union(vec![(label, self.visit(tree, content))]),
            Node::Match { subject, arms } => self.arms(tree, subject, &tree[arms])?,
            _ => return None,
        })
    }

    fn visit_all(&mut self, tree: &Tree, ids: &[NodeId]) -> Vec<Type> {
        ids.iter().map(|&id| self.visit(tree, id)).collect()
    }

    fn unary(&mut self, tree: &Tree, op: UnaryOp, a: NodeId) -> Option<Type> {
        match (op, self.visit(tree, a)) {
            (UnaryOp::New, content) => Some(Type::Cell(content.into())),
            (UnaryOp::Deref, Type::Cell(content)) => Some(*content),
            (UnaryOp::Minus, Type::Int) => Some(Type::Int),
            (UnaryOp::Not, Type::Bool) => Some(Type::Bool),
            (UnaryOp::Print, shown @ (Type::Int | Type::String)) => Some(shown),
            _ => None,
        }
    }

    fn binary(&mut self, tree: &Tree, op: BinaryOp, a: NodeId, b: NodeId) -> Option<Type> {
        match (op, self.visit(tree, a), self.visit(tree, b)) {
            (BinaryOp::Assign, Type::Cell(content), stored) => {
                (*content == stored).then_some(stored)
            }
            (BinaryOp::Assign, ..) => None,
            (BinaryOp::Equal | BinaryOp::Ne, Type::Bool, Type::Bool) => Some(Type::Bool),
            (BinaryOp::Plus, Type::String, Type::String) => Some(Type::String),
            (_, Type::Int, Type::Int) if op.is_comparison() => Some(Type::Bool),
            (_, Type::Int, Type::Int) => Some(Type::Int),
            _ => None,
        }
    }

    fn arms(&mut self, tree: &Tree, subject: NodeId, arms: &[NodeId]) -> Option<Type> {
        let matched = self.visit(tree, subject);
        let mut results = Vec::new();
        for arm in arms.iter().map(|&id| tree.flat_arm(id)) {
            let parts = match (arm.pattern, &matched) {
                (FlatPattern::Nil, Type::List(_)) => Some(vec![]),
                (FlatPattern::Cons, Type::List(item)) => {
                    Some(vec![(**item).clone(), matched.clone()])
                }
                (FlatPattern::Variant(label), Type::Union(cases)) => {
                    labelled(cases, label).map(|content| vec![content])
                }
                _ => None,
            };
            self.are_sound &= parts.is_some();
            for (binder, part) in arm.binders.into_iter().zip(parts.unwrap_or_default()) {
                self.binders[binder?.0 as usize] = part;
            }
            results.push(self.visit(tree, arm.body));
        }
        self.are_sound &= results.windows(2).all(|pair| pair[0] == pair[1]);
        results.pop()
    }
}

fn labelled(parts: &[(Symbol, Type)], label: Symbol) -> Option<Type> {
    parts.iter().find(|(own, _)| *own == label).map(|(_, part)| part.clone())
}

fn written(tree: &Tree, id: AnnotationId) -> Type {
    let mut parts: Vec<Type> = tree[id].parts().map(|part| written(tree, part)).collect();
    let mut last = || Box::new(parts.pop().unwrap_or(Type::Unknown));
    match &tree[id] {
        Annotation::Int => Type::Int,
        Annotation::Bool => Type::Bool,
        Annotation::Ref(_) => Type::Cell(last()),
        Annotation::Applied(..) => Type::List(last()),
        Annotation::Function(..) => {
            let result = last();
            Type::Function(parts, result)
        }
        record @ Annotation::Record(_) => Type::Record(record.symbols().zip(parts).collect()),
        union @ Annotation::Union(_) => Type::Union(union.symbols().zip(parts).collect()),
        Annotation::Unit | Annotation::Name(_) => Type::Unknown,
    }
}
