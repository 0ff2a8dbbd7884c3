//! An evaluator of term notation by substitution, which never renames a binder.
//!
//! That is right if the program's free names are first set apart, and captures them if not.

use std::rc::Rc;

use tristack::view::{BinaryOp, Construct, Subterm, UnaryOp};
use tristack::{
    ErrorKind, Evaluator, Host, Notation, Options, Order, Outcome, Passing, Scope, Term,
};

use super::operators::{self, Ended, Fuel, Scalar};

pub struct BySubstitution {
    pub captures: bool,
}

#[derive(Clone)]
struct Exp<'t> {
    head: Head<'t>,
    /// The names that are bound in the last part.
    binds: Vec<&'t str>,
    parts: Rc<[Exp<'t>]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Head<'t> {
    Constant(Scalar),
    Den(&'t str),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Ifthenelse,
    Let,
    Fun,
    Rec,
    Appl,
}

struct Run {
    order: Order,
    passing: Passing,
    fuel: Fuel,
}

impl Evaluator for BySubstitution {
    fn name(&self) -> &str {
        "substitution"
    }

    fn supports(&self, options: &Options) -> bool {
        options.scope == Scope::Static && options.passing != Passing::Need
    }

    fn evaluate(&self, term: &Term, options: &Options, _host: &mut dyn Host) -> Outcome {
        if term.notation() != Notation::Term {
            return operators::outcome(Err(ErrorKind::Unsupported));
        }
        let order = options.order_for(term.notation());
        let mut run = Run { order, passing: options.passing, fuel: Fuel::new(options) };
        let value = self.convert(term.root(), &[]).and_then(|program| run.eval(&program));
        operators::outcome(value.map(|value| value.scalar()))
    }
}

impl BySubstitution {
    fn convert<'t>(&self, term: Subterm<'t>, bound: &[&'t str]) -> Ended<Exp<'t>> {
        let (head, binds, parts) = match term.construct() {
            Construct::Eint(n) => return Scalar::literal(&n).map(constant),
            Construct::Ebool(b) => return Ok(constant(Scalar::Bool(b))),
            Construct::Den(name) if !self.captures && !bound.contains(&name) => {
                return Ok(constant(Scalar::Unbound));
            }
            Construct::Den(name) => (Head::Den(name), vec![], vec![]),
            Construct::Unary(op, a) => (Head::Unary(op), vec![], vec![a]),
            Construct::Binary(op, a, b) => (Head::Binary(op), vec![], vec![a, b]),
            Construct::Ifthenelse(a, b, c) => (Head::Ifthenelse, vec![], vec![a, b, c]),
            Construct::Let(name, value, body) => (Head::Let, vec![name], vec![value, body]),
            Construct::Fun(params, body) => (Head::Fun, params, vec![body]),
            Construct::Rec(name, fun) => (Head::Rec, vec![name], vec![fun]),
            Construct::Appl(callee, args) => (Head::Appl, vec![], [vec![callee], args].concat()),
            _ => return Err(ErrorKind::Unsupported),
        };
        let inner = [bound, &binds].concat();
        let scope = |at: usize| if at + 1 == parts.len() { &inner } else { bound };
        let parts = parts.iter().enumerate().map(|(at, &part)| self.convert(part, scope(at)));
        Ok(Exp { head, parts: parts.collect::<Ended<_>>()?, binds })
    }
}

impl Run {
    fn eval<'t>(&mut self, exp: &Exp<'t>) -> Ended<Exp<'t>> {
        self.fuel.enter()?;
        let parts = &exp.parts;
        let value = match exp.head {
            Head::Rec if parts[0].head != Head::Fun => Err(ErrorKind::Type),
            Head::Constant(_) | Head::Den(_) | Head::Fun | Head::Rec => Ok(exp.clone()),
            Head::Unary(op) => operators::unary(op, self.eval(&parts[0])?.scalar()).map(constant),
            Head::Binary(op) => {
                let values = self.operands(parts)?;
                operators::binary(op, values[0].scalar(), values[1].scalar()).map(constant)
            }
            Head::Ifthenelse => match self.eval(&parts[0])?.scalar() {
                Scalar::Bool(holds) => self.eval(&parts[if holds { 1 } else { 2 }]),
                other => Err(other.misfit()),
            },
            Head::Let => {
                let value = self.eval(&parts[0])?;
                self.eval(&parts[1].with(&[(exp.binds[0], &value)]))
            }
            Head::Appl => self.call(parts),
        };
        self.fuel.leave();
        value
    }

    fn operands<'t>(&mut self, parts: &[Exp<'t>]) -> Ended<Vec<Exp<'t>>> {
        if self.order == Order::Left {
            return parts.iter().map(|part| self.eval(part)).collect();
        }
        let reversed: Ended<Vec<_>> = parts.iter().rev().map(|part| self.eval(part)).collect();
        Ok(reversed?.into_iter().rev().collect())
    }

    fn call<'t>(&mut self, parts: &[Exp<'t>]) -> Ended<Exp<'t>> {
        let parts = match self.passing {
            Passing::Value => self.operands(parts)?,
            _ => [&[self.eval(&parts[0])?], &parts[1..]].concat(),
        };
        let (callee, args) = (&parts[0], &parts[1..]);
        let fun = match callee.head {
            Head::Fun => callee.clone(),
            Head::Rec => callee.parts[0].with(&[(callee.binds[0], callee)]),
            _ => return Err(callee.scalar().misfit()),
        };
        if fun.binds.len() != args.len() {
            return Err(ErrorKind::Arity);
        }
        self.eval(&fun.parts[0].with(&fun.binds.iter().copied().zip(args).collect::<Vec<_>>()))
    }
}

impl<'t> Exp<'t> {
    /// Replaces these names wherever they are free. Of two equal ones the later wins.
    fn with(&self, replacements: &[(&'t str, &Exp<'t>)]) -> Exp<'t> {
        if let Some((_, exp)) = replacements.iter().rfind(|pair| self.head == Head::Den(pair.0)) {
            return Exp::clone(exp);
        }
        let unhidden: Vec<_> =
            replacements.iter().copied().filter(|(name, _)| !self.binds.contains(name)).collect();
        let reaching =
            |at: usize| if at + 1 == self.parts.len() { &unhidden } else { replacements };
        let parts = self.parts.iter().enumerate().map(|(at, part)| part.with(reaching(at)));
        Exp { parts: parts.collect(), ..self.clone() }
    }

    fn scalar(&self) -> Scalar {
        match self.head {
            Head::Constant(scalar) => scalar,
            Head::Den(_) => Scalar::Unbound,
            _ => Scalar::Function,
        }
    }
}

fn constant<'t>(scalar: Scalar) -> Exp<'t> {
    Exp { head: Head::Constant(scalar), binds: Vec::new(), parts: Rc::new([]) }
}
