//! The errors that are planted in a share of the programs.

use super::dice::Dice;
use super::feature::Feature;
use super::ty::Type;
use super::typing::Typing;
use super::writer::{Writer, plain};
use crate::syntax::{BinaryOp, FlatPattern, NodeId, Symbol};

impl Writer<'_> {
    /// Something that stands where this type is wanted, and is likely to fail if it is evaluated.
    pub(super) fn fault(&mut self, ty: &Type, size: usize) -> NodeId {
        self.faults_left -= 1;
        if self.typing == Typing::Untyped
            && self.features.has_data()
            && self.random.one_in(3)
            && let Some(fault) = self.data_fault(ty, size)
        {
            return fault;
        }
        let (has_calls, recurses) = (self.has(Feature::Functions), self.has(Feature::Recursion));
        // The first two are well typed.
        match self.random.below(if self.typing == Typing::Untyped { 12 } else { 2 }) {
            0 if !self.is_term() && recurses => self.used_too_early(ty, size),
            0..=1 => self.division_by_zero(ty, size),
            2..=3 => {
                let name = self.free_name();
                self.den(name)
            }
            4..=5 if has_calls => self.free_name_under_its_namesake(ty, size),
            6..=7 if has_calls => self.wrong_arity(ty, size),
            8 if self.is_term() && recurses => {
                let (name, not_a_fun) = (self.unique_name("v"), self.leaf(ty));
                self.rec(name, not_a_fun)
            }
            _ => self.wrong_type(ty, size),
        }
    }

    fn wrong_type(&mut self, wanted: &Type, size: usize) -> NodeId {
        let found = match self.any_type(1) {
            found if found != *wanted => found,
            Type::Bool => Type::Int,
            _ => Type::Bool,
        };
        self.expression(&found, size - 1)
    }

    fn wrong_arity(&mut self, result: &Type, size: usize) -> NodeId {
        let mut params = self.parameter_types(0);
        let callee = self.expression(&Type::function(params.clone(), result.clone()), size / 2);
        if self.random.one_in(2) || params.pop().is_none() {
            params.push(Type::Int);
        }
        let args = self.arguments(&params, size / 2);
        self.appl(callee, &args)
    }

    fn division_by_zero(&mut self, ty: &Type, size: usize) -> NodeId {
        let other = if self.has(Feature::Remainder) { BinaryOp::Mod } else { BinaryOp::Div };
        let op = self.random.pick(&[BinaryOp::Div, other]);
        let dividend = self.expression(&Type::Int, size / 2);
        let quotient = self.with_literal(op, dividend, 0);
        if *ty == Type::Int {
            return quotient;
        }
        let (name, body) = (self.unique_name("v"), self.expression(ty, size / 2));
        self.let_in(plain(name), quotient, body)
    }

    /// `declrec a = b, b = … in a end`, where the first `b` may be in a function's body.
    fn used_too_early(&mut self, ty: &Type, size: usize) -> NodeId {
        let (early, late) = (self.unique_name("v"), self.unique_name("v"));
        let mut first = self.den(late);
        if self.random.one_in(2) {
            let reader = self.fun(Vec::new(), first);
            first = self.appl(reader, &[]);
        }
        // Brace notation declares one name at a time.
        if self.is_brace() {
            let body = self.expression(ty, size / 2);
            return self.declrec(vec![plain(late)], &[first], body);
        }
        let (second, body) = (self.expression(ty, size / 2), self.den(early));
        self.declrec(vec![plain(early), plain(late)], &[first, second], body)
    }

    /// `decl f = fun -> x end in decl x = … in f() end end` with `x` free, which dynamic scope
    /// and a careless substitution both give a value.
    fn free_name_under_its_namesake(&mut self, ty: &Type, size: usize) -> NodeId {
        let (free, carrier) = (self.free_name(), self.unique_name("v"));
        let (mut carried, mut used) = (self.den(free), self.den(carrier));
        if self.random.one_in(2) {
            (carried, used) = (self.fun(Vec::new(), carried), self.appl(used, &[]));
        }
        let value = self.expression(ty, size / 2);
        let body = self.binding_of(free, value, used);
        if self.random.one_in(2) {
            return self.let_in(plain(carrier), carried, body);
        }
        let callee = self.fun(vec![plain(carrier)], body);
        self.appl(callee, &[carried])
    }

    /// Binds `name` to `value` in `body`, by a declaration or by a pattern.
    fn binding_of(&mut self, name: Symbol, value: NodeId, body: NodeId) -> NodeId {
        let kind = self.feature_among(&[(1, Feature::Lists), (1, Feature::Variants)]);
        let (subject, pattern) = match kind.filter(|_| !self.random.one_in(3)) {
            None => return self.let_in(plain(name), value, body),
            Some(Feature::Lists) => {
                (self.with_literal(BinaryOp::Cons, value, 0), FlatPattern::Cons)
            }
            Some(_) => {
                (self.labelled("some", value), FlatPattern::Variant(self.tree.intern("some")))
            }
        };
        let arm = self.arm(pattern, [Some(name), None], body);
        self.matching(subject, &[arm])
    }

    fn data_fault(&mut self, ty: &Type, size: usize) -> Option<NodeId> {
        match self.random.below(6) {
            0 if self.has(Feature::Records) => {
                let record = self.type_of_kind(Feature::Records, 1);
                let record = self.expression(&record, size - 1);
                Some(self.field(record, "absent"))
            }
            0..=1 => {
                let (data, op) = (self.data_type(1)?, self.equality());
                let (a, b) = self.operands(&data, size);
                Some(self.binary(op, a, b))
            }
            _ => self.match_that_may_not_fit(ty, size),
        }
    }

    /// It lacks an arm, or has the arms of another type.
    fn match_that_may_not_fit(&mut self, ty: &Type, size: usize) -> Option<NodeId> {
        let (mut subject, matched) = self.subject(size / 2)?;
        let mut cases = self.exact_cases(&matched);
        if cases.len() > 1 && !self.random.one_in(3) {
            cases.remove(self.random.below(cases.len()));
        } else {
            subject = self.wrong_type(&matched, size / 2 + 1);
        }
        Some(self.match_on(subject, cases, |writer, _| writer.expression(ty, size / 4)))
    }
}
