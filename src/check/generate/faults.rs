//! The errors that are planted in a share of the programs.

use super::types::Type;
use super::writer::plain;
use super::{Dice, Typing, Writer};
use crate::syntax::{BinaryOp, NodeId};

impl Writer<'_> {
    /// Something that stands where this type is wanted, and is likely to fail if it is evaluated.
    pub(super) fn fault(&mut self, ty: &Type, size: usize) -> NodeId {
        self.faults_left -= 1;
        // The first two are well typed.
        match self.random.below(if self.typing == Typing::Untyped { 12 } else { 2 }) {
            0 if self.is_decl() => self.used_too_early(ty, size),
            0..=1 => self.division_by_zero(ty, size),
            2..=3 => {
                let name = self.free_name();
                self.den(name)
            }
            4..=5 => self.free_name_under_its_namesake(ty, size),
            6..=7 => self.wrong_arity(ty, size),
            8 if !self.is_decl() => {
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
        let op = self.random.pick(&[BinaryOp::Div, BinaryOp::Mod]);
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
        let body = self.let_in(plain(free), value, used);
        if self.random.one_in(2) {
            return self.let_in(plain(carrier), carried, body);
        }
        let callee = self.fun(vec![plain(carrier)], body);
        self.appl(callee, &[carried])
    }
}
