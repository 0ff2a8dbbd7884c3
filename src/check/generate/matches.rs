//! `match`, and recursion over a list.

use super::binding::{Binding, Role};
use super::dice::Dice;
use super::feature::Feature;
use super::ty::Type;
use super::writer::{Writer, plain};
use crate::syntax::{BinaryOp, FlatPattern, Node, NodeId, Span, Symbol};

/// A pattern, and the types of the parts that it may name.
pub type Case = (FlatPattern, Vec<Type>);

impl Writer<'_> {
    /// A `match` of this type, on a name if one suits.
    pub(super) fn match_of_type(&mut self, ty: &Type, size: usize) -> Option<NodeId> {
        let (subject, matched) = self.subject(size / 3)?;
        let cases = self.cases(&matched);
        let share = (size - size / 3) / cases.len();
        Some(self.match_on(subject, cases, |writer, parts| match parts.first() {
            Some(part) if *ty == Type::Int && writer.random.one_in(2) => {
                let observed = writer.observe(part, share / 2);
                writer.combined(observed, share / 2)
            }
            _ => writer.expression(ty, share),
        }))
    }

    /// Something to match, and its type.
    pub(super) fn subject(&mut self, size: usize) -> Option<(NodeId, Type)> {
        let named = self.find(|binding| binding.role == Role::Plain && binding.ty.has_cases());
        if let Some(binding) = named.filter(|_| !self.random.one_in(4)) {
            return Some((self.den(binding.name), binding.ty));
        }
        let kind = self.feature_among(&[(3, Feature::Lists), (2, Feature::Variants)])?;
        let depth = 1 + self.random.below(2);
        let ty = self.type_of_kind(kind, depth);
        Some((self.expression(&ty, size), ty))
    }

    /// Patterns of which one fits any value of this type. Now and then one can never be reached.
    pub(super) fn cases(&mut self, ty: &Type) -> Vec<Case> {
        let mut cases = self.exact_cases(ty);
        let first = self.random.below(cases.len());
        cases.rotate_left(first);
        match self.random.below(8) {
            0 => cases.push(self.random.pick(&cases)),
            1 => cases.insert(self.random.below(cases.len() + 1), (FlatPattern::Any, Vec::new())),
            2 => {
                cases.pop();
                cases.push((FlatPattern::Any, Vec::new()));
            }
            _ => {}
        }
        cases
    }

    /// One pattern for each form that a value of this type may have.
    pub(super) fn exact_cases(&mut self, ty: &Type) -> Vec<Case> {
        match ty.unfolded() {
            Type::List(item) => {
                vec![(FlatPattern::Nil, Vec::new()), (FlatPattern::Cons, vec![*item, ty.clone()])]
            }
            Type::Variant(cases) => (cases.into_iter())
                .map(|(label, content)| {
                    (FlatPattern::Variant(self.tree.intern(label)), vec![content])
                })
                .collect(),
            _ => vec![(FlatPattern::Any, Vec::new())],
        }
    }

    /// `write_body` is given what the arm's pattern binds. Those names often hide outer ones.
    pub(super) fn match_on(
        &mut self,
        subject: NodeId,
        cases: Vec<Case>,
        mut write_body: impl FnMut(&mut Self, &[Binding]) -> NodeId,
    ) -> NodeId {
        let mut arms = Vec::new();
        for (pattern, parts) in cases {
            let (mut names, first) = ([None; 2], self.scope.len());
            for (at, part) in parts.iter().enumerate() {
                if !self.random.one_in(6) {
                    let name = self.name_for(part, names[0].as_slice());
                    names[at] = Some(name);
                    self.bind(name, part, Role::Plain);
                }
            }
            let bound = self.scope[first..].to_vec();
            let body = write_body(self, &bound);
            self.scope.truncate(first);
            arms.push(self.arm(pattern, names, body));
        }
        self.matching(subject, &arms)
    }

    pub(super) fn arm(
        &mut self,
        pattern: FlatPattern,
        names: [Option<Symbol>; 2],
        body: NodeId,
    ) -> NodeId {
        let binders = self.tree.add_binders(names.into_iter().flatten().map(plain));
        self.tree.add_flat_arm(
            pattern,
            names.map(|name| name.is_some()),
            binders,
            body,
            Span::default(),
        )
    }

    pub(super) fn matching(&mut self, subject: NodeId, arms: &[NodeId]) -> NodeId {
        let arms = self.tree.add_list(arms);
        self.add(Node::Match { subject, arms })
    }

    /// An integer that depends on the first few items of `list`, which may be endless:
    /// `declrec walk = fun l, n -> match l { nil -> … | h :: t -> … walk(t, n - 1) … } end in …`.
    pub(super) fn walk(&mut self, list: NodeId, item: Type, size: usize) -> NodeId {
        let [walk, rest, count, head] = ["walk", "l", "n", "h"].map(|stem| self.unique_name(stem));
        let (callee, tail, left) = (self.den(walk), self.den(rest), self.den(count));
        let less = self.with_literal(BinaryOp::Diff, left, 1);
        let (further, first) = (self.appl(callee, &[tail, less]), self.den(head));
        let observed = self.integer_from(first, item, size / 2);
        let more = match self.random.below(3) {
            0 => {
                let unused = self.unique_name("v");
                self.let_in(plain(unused), observed, further)
            }
            1 => self.binary(BinaryOp::Diff, further, observed),
            _ => self.binary(BinaryOp::Diff, observed, further),
        };
        let (left, [stopped, ended]) = (self.den(count), [self.integer(), self.integer()]);
        let is_done = self.with_literal(BinaryOp::Leq, left, 0);
        let step = self.if_then_else(is_done, stopped, more);
        let arms = [
            self.arm(FlatPattern::Nil, [None; 2], ended),
            self.arm(FlatPattern::Cons, [Some(head), Some(rest)], step),
        ];
        let subject = self.den(rest);
        let body = self.matching(subject, &arms);
        let function = self.fun(vec![plain(rest), plain(count)], body);
        let (callee, items) = (self.den(walk), self.random.pick(&[1, 3, 6]));
        let items = self.int(items);
        let call = self.appl(callee, &[list, items]);
        self.declrec(vec![plain(walk)], &[function], call)
    }
}
