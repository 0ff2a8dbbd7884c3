//! What a program takes for granted, beyond the spelling of its forms.
//!
//! A program goes only to a dialect that is known to have each habit that it depends on. That is
//! what keeps a difference between the course's years from being reported as a fault.

use super::construct::Construct;
use super::types::{Type, Types};
use crate::against::command::trial::Tag;
use crate::syntax::{
    BinaryOp, BinderId, Node, NodeId, ShortCircuit, Symbol, Term, Tree, UnaryOp, Visit,
};

/// What every dialect must get right, but a fault may be confined to.
pub mod situation {
    pub const SHADOWING: &str = "shadowing";
    pub const CLOSURES: &str = "closures";
    pub const EFFECTS_IN_BRANCHES: &str = "effects-in-branches";
    pub const HIGHER_ORDER: &str = "functions-as-values";
    pub const OTHER_CELLS: &str = "cells-of-other-types";
    /// The result depends on which operand runs first.
    pub const ORDER: &str = "order-of-operands";
}

#[derive(Default)]
pub struct Demands {
    pub habits: Vec<Construct>,
    pub situations: Vec<Tag>,
}

/// `None` if the program means different things in dialects that no probe tells apart.
pub fn of(term: &Term, types: &Types) -> Option<Demands> {
    let tree = &*term.tree;
    let writes = |id| {
        matches!(tree[id], Node::Unary(UnaryOp::Print, _) | Node::Binary(BinaryOp::Assign, ..))
    };
    let calls_may_write =
        tree.subterms(term.root).any(|id| tree.is_fun(id) && tree.subterms(id).any(writes));
    let mut survey = Survey { tree, types, calls_may_write, demands: Demands::default() };
    survey.visit(term.root, Role::Result)?;
    for id in tree.subterms(term.root) {
        survey.demands.situations.extend(survey.situation(id));
        let is_closure = tree.is_fun(id) && !survey.free_names(id).is_empty();
        survey.demands.situations.extend(is_closure.then_some(situation::CLOSURES));
    }
    if !shadowing_binders(term).is_empty() {
        survey.demands.situations.push(situation::SHADOWING);
    }
    Some(survey.demands)
}

/// The binders whose names are in scope already, or are those of a `let` whose value they are in.
pub fn shadowing_binders(term: &Term) -> Vec<BinderId> {
    let (tree, mut scope, mut found) = (&*term.tree, Vec::<Symbol>::new(), Vec::new());
    for visit in tree.walk(term.root) {
        match visit {
            Visit::Enter(id) => {
                found.extend(tree.binders(id).iter().filter(|&it| scope.contains(&tree[it].name)));
                scope.extend(tree.binders(id).iter().map(|binder| tree[binder].name));
            }
            Visit::Bind(_) => {}
            Visit::Leave(id) => scope.truncate(scope.len() - tree.binders(id).len()),
        }
    }
    found
}

/// The `Let`s that were written as one block with this one, and the body of them all.
pub fn block(tree: &Tree, mut id: NodeId) -> (Vec<(BinderId, NodeId)>, NodeId) {
    let mut bindings = Vec::new();
    while let Node::Let { binder, value, body } = tree[id]
        && (bindings.is_empty() || tree[binder].continues_block)
    {
        bindings.push((binder, value));
        id = body;
    }
    (bindings, id)
}

struct Survey<'t> {
    tree: &'t Tree,
    types: &'t Types,
    calls_may_write: bool,
    demands: Demands,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Its value is that of the whole program.
    Result,
    Used,
    /// A statement, whose value differs from year to year and is not used.
    Dropped,
    /// The value of a `let`.
    Bound,
    /// What is read or assigned to.
    Cell,
}

impl Survey<'_> {
    fn visit(&mut self, id: NodeId, role: Role) -> Option<()> {
        let tree = self.tree;
        self.demands.habits.extend(self.habits(id, role).into_iter().flatten());
        let last = if matches!(role, Role::Dropped | Role::Result) { role } else { Role::Used };
        let parts = match tree[id] {
            Node::Let { .. } => {
                let (bindings, body) = block(tree, id);
                self.bindings(&bindings)?;
                let values = bindings.iter().map(|&(_, value)| (value, Role::Bound));
                values.chain([(body, last)]).collect()
            }
            Node::Declrec { parts, .. } => {
                let (values, body) = tree.declrec_parts(parts);
                values.iter().map(|&value| (value, Role::Bound)).chain([(body, last)]).collect()
            }
            Node::Seq(first, rest) => vec![self.statement(first), (rest, last)],
            Node::While { guard, body } => vec![(guard, Role::Used), self.statement(body)],
            Node::Ifthenelse { guard, then, otherwise, .. } => {
                vec![(guard, Role::Used), (then, last), (otherwise, last)]
            }
            Node::Unary(UnaryOp::Deref, cell) => vec![(cell, Role::Cell)],
            Node::Binary(BinaryOp::Assign, cell, new) => {
                vec![(cell, Role::Cell), (new, Role::Used)]
            }
            _ => tree.children(id).into_iter().map(|child| (child, Role::Used)).collect(),
        };
        parts.into_iter().try_for_each(|(part, role)| self.visit(part, role))
    }

    fn habits(&self, id: NodeId, role: Role) -> [Option<Construct>; 3] {
        use Construct::*;
        let (tree, type_of) = (self.tree, |id| self.types.of_node(id));
        let of_value = match tree[id] {
            _ if role == Role::Dropped => None,
            Node::Binary(BinaryOp::Assign, ..) => Some(AssignGivesValue),
            Node::Unary(UnaryOp::Print, _) => Some(PrintGivesValue),
            Node::While { .. } => Some(WhileGivesFalse),
            _ if role == Role::Result => None,
            Node::Let { .. } | Node::Declrec { .. } => Some(LetAsOperand),
            Node::Ifthenelse { .. } => Some(IfAsOperand),
            _ => None,
        };
        let is_like_a_variable = matches!(
            (tree[id], role),
            (Node::Unary(UnaryOp::New, _), Role::Bound) | (Node::Den(..), Role::Cell)
        );
        let of_cell = matches!(type_of(id), Type::Cell(_)) && !is_like_a_variable;
        let of_form = match tree[id] {
            Node::Ifthenelse { guard, .. } | Node::While { guard, .. } => {
                (*type_of(guard) == Type::Int).then_some(IntegerGuards)
            }
            Node::Binary(BinaryOp::Equal | BinaryOp::Ne, a, _) => {
                (*type_of(a) == Type::Bool).then_some(BooleanEquality)
            }
            Node::Binary(BinaryOp::Plus, a, _) => {
                (*type_of(a) == Type::String).then_some(JoinedStrings)
            }
            Node::ShortCircuit(op, _, right) if self.may_be_noticed(right) => {
                Some(if op == ShortCircuit::AndAlso { AndSkips } else { OrSkips })
            }
            Node::Fun { params, .. } => (params.len() > 1).then_some(SeveralParameters),
            Node::Appl { args, .. } => {
                tree[args].iter().any(|&arg| self.depends_on_when(arg)).then_some(ArgumentsRunFirst)
            }
            Node::Eint(n) => (n >= 1 << 30).then_some(WideIntegers),
            _ => None,
        };
        [of_value, of_cell.then_some(CellsAsValues), of_form]
    }

    fn bindings(&mut self, bindings: &[(BinderId, NodeId)]) -> Option<()> {
        let tree = self.tree;
        self.demands.habits.extend((bindings.len() > 1).then_some(Construct::SeveralBindings));
        // A written type often puts the name in scope early, for the sake of recursion.
        let is_typed = bindings.iter().any(|&(binder, _)| tree[binder].annotation.is_some());
        for (at, &(own, value)) in bindings.iter().enumerate() {
            let has_function = tree.subterms(value).any(|id| tree.is_fun(id));
            let is_another_type = |id| {
                matches!(tree[id], Node::Den(name, _) if name == tree[own].name)
                    && self.types.of_node(id) != self.types.of_binder(own)
            };
            let is_like_the_probe =
                !has_function && !is_typed && !tree.subterms(value).any(is_another_type);
            for name in self.free_names(value) {
                let place = bindings.iter().position(|&(binder, _)| tree[binder].name == name);
                self.demands.habits.push(match place {
                    None => continue,
                    Some(earlier) if earlier < at => Construct::BindingsSeeEachOther,
                    Some(same) if same == at && is_like_the_probe => Construct::ValueSeesOuterName,
                    // A closure may keep the block itself, and so see what is bound there later.
                    Some(_) => return None,
                });
            }
        }
        Some(())
    }

    fn free_names(&self, id: NodeId) -> Vec<Symbol> {
        let tree = self.tree;
        let inside: Vec<_> = tree.subterms(id).flat_map(|id| tree.binders(id).iter()).collect();
        let is_free = |id| self.types.names.binder(id).is_none_or(|it| !inside.contains(&it));
        let free_name = |id| match tree[id] {
            Node::Den(name, _) if is_free(id) => Some(name),
            _ => None,
        };
        tree.subterms(id).filter_map(free_name).collect()
    }

    /// Some checkers let only a statement's value be dropped.
    fn statement(&mut self, id: NodeId) -> (NodeId, Role) {
        if self.last_statement(id).is_some() {
            return (id, Role::Dropped);
        }
        self.demands.habits.push(Construct::DroppedValues);
        (id, Role::Used)
    }

    /// Two branches have one type in each year only if they end in the same kind of statement.
    fn last_statement(&self, id: NodeId) -> Option<Construct> {
        match self.tree[id] {
            Node::Binary(BinaryOp::Assign, ..) => Some(Construct::Assign),
            Node::Unary(UnaryOp::Print, _) => Some(Construct::Print),
            Node::While { .. } => Some(Construct::While),
            Node::Seq(_, last) | Node::Let { body: last, .. } => self.last_statement(last),
            Node::Ifthenelse { then, otherwise, .. } => {
                self.last_statement(then).filter(|&it| Some(it) == self.last_statement(otherwise))
            }
            _ => None,
        }
    }

    fn situation(&self, id: NodeId) -> Option<Tag> {
        let tree = self.tree;
        let is_function = |id| matches!(self.types.of_node(id), Type::Function(..));
        match tree[id] {
            Node::Fun { body, .. } if is_function(body) => Some(situation::HIGHER_ORDER),

            Node::Ifthenelse { then, otherwise, .. } => {
                let has_effect = self.may_be_noticed(then) || self.may_be_noticed(otherwise);
                has_effect.then_some(situation::EFFECTS_IN_BRANCHES)
            }
            Node::Unary(UnaryOp::New, content) => {
                (*self.types.of_node(content) != Type::Int).then_some(situation::OTHER_CELLS)
            }
            Node::Binary(..) | Node::Appl { .. } | Node::Record { .. } | Node::Lazy(..)
                if self.do_interfere(&tree.children(id)) =>
            {
                Some(situation::ORDER)
            }
            Node::Let { .. } => {
                let values = Vec::from_iter(block(tree, id).0.iter().map(|&(_, value)| value));
                self.do_interfere(&values).then_some(situation::ORDER)
            }
            Node::Appl { args, .. } => {
                tree[args].iter().any(|&arg| is_function(arg)).then_some(situation::HIGHER_ORDER)
            }
            _ => None,
        }
    }

    /// Whether one of them may change what another reads, writes or prints.
    fn do_interfere(&self, operands: &[NodeId]) -> bool {
        let tree = self.tree;
        let writes = |id| match tree[id] {
            Node::Unary(UnaryOp::Print, _) | Node::Binary(BinaryOp::Assign, ..) => true,
            Node::Appl { .. } => self.calls_may_write,
            _ => false,
        };
        let touches = |id| {
            writes(id) || matches!(tree[id], Node::Unary(UnaryOp::Deref, _) | Node::Appl { .. })
        };
        let count = |test: &dyn Fn(NodeId) -> bool| {
            operands.iter().filter(|&&operand| tree.subterms(operand).any(test)).count()
        };
        count(&writes) > 0 && count(&touches) > 1
    }

    /// Whether it matters when, and how often, it is evaluated.
    fn depends_on_when(&self, id: NodeId) -> bool {
        let tree = self.tree;
        let uses_cells = |id| matches!(tree[id], Node::Unary(UnaryOp::New | UnaryOp::Deref, _));
        let has_cells = || tree.node_ids().any(uses_cells);
        tree.subterms(id).any(|id| match tree[id] {
            Node::Unary(UnaryOp::Print, _) | Node::Binary(BinaryOp::Assign, ..) => true,
            Node::Appl { .. } => self.calls_may_write || has_cells(),
            _ => uses_cells(id),
        })
    }

    /// Whether evaluating it needlessly could print, assign, fail or never end.
    fn may_be_noticed(&self, id: NodeId) -> bool {
        self.tree.subterms(id).any(|id| {
            matches!(
                self.tree[id],
                Node::Unary(UnaryOp::Print, _)
                    | Node::Binary(BinaryOp::Assign | BinaryOp::Div | BinaryOp::Mod, ..)
                    | Node::Appl { .. }
                    | Node::While { .. }
            )
        })
    }
}
