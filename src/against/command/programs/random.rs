//! Random well-typed programs in decl notation, made of the constructs that a dialect has.
//!
//! The generator of `check --random` cannot serve: it aims at the corners of tristack's own
//! language, which are just where the course's years differ. A program from here may still need a
//! habit that the dialect lacks, or divide by zero. It is then passed over.

use quickcheck::Gen;

use crate::against::command::dialect::Construct::{self, *};
use crate::against::command::dialect::{Dialect, read};
use crate::against::command::talk::STRING_START;
use crate::check::Dice;
use crate::syntax::Term;

/// So few that they often hide each other.
const NAMES: [&str; 7] = ["a", "b", "c", "x", "y", "z", "v1"];
const MAX_DEPTH: usize = 4;

pub fn programs(dialect: &Dialect, seed: u64) -> impl Iterator<Item = Option<Term>> {
    let mut maker = Maker { dialect, dice: Gen::from_size_and_seed(1, seed), scope: Vec::new() };
    std::iter::repeat_with(move || {
        let ty = if dialect.has(True) && maker.dice.one_in(5) { Type::Bool } else { Type::Int };
        let depth = 2 + maker.dice.below(MAX_DEPTH - 1);
        read(&maker.expression(&ty, depth))
    })
}

struct Maker<'d> {
    dialect: &'d Dialect,
    dice: Gen,
    /// The innermost is last.
    scope: Vec<(&'static str, Type)>,
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Cell(Box<Type>),
    Function(Vec<Type>, Box<Type>),
    /// The counter of a loop, or a recursive function, which nothing else may use.
    Reserved,
}

/// The ways to make a value of any type. `Own` is those of the type itself.
#[derive(Clone, Copy)]
enum Way {
    Own,
    Use,
    Declare,
    Choose,
    AfterStatement,
    Recurse,
    TakeApart,
}

impl Maker<'_> {
    fn expression(&mut self, ty: &Type, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.use_of_a_name(ty, 0).unwrap_or_else(|| self.own(ty, 0));
        };
        let weight = |weight, needs: &[Construct]| {
            weight * usize::from(needs.iter().any(|&it| self.dialect.has(it)))
        };
        let is_basic = usize::from(ty.is_basic());
        let ways = [
            (4, Way::Own),
            (4, Way::Use),
            (weight(2 + 2 * depth, &[Let, TypedLet]), Way::Declare),
            (weight(1 + is_basic, &[If]), Way::Choose),
            (weight(3 * is_basic, &[Sequence]), Way::AfterStatement),
            (weight(usize::from(*ty == Type::Int), &[Recursion]), Way::Recurse),
            (weight(is_basic, &[Field, MatchList]), Way::TakeApart),
        ];
        match self.dice.weighted(&ways) {
            Way::Own => self.own(ty, depth + 1),
            Way::Use => self.use_of_a_name(ty, depth).unwrap_or_else(|| self.own(ty, depth + 1)),
            Way::Declare => self.declaration(depth, |maker| maker.expression(ty, depth)),
            Way::Choose => self.conditional(depth, |maker| maker.expression(ty, depth)),
            Way::AfterStatement => {
                format!("({}; {})", self.statement(depth), self.expression(ty, depth))
            }
            Way::Recurse => self.recursion(depth),
            Way::TakeApart => self.taken_apart(ty, depth),
        }
    }

    fn own(&mut self, ty: &Type, depth: usize) -> String {
        let below = depth.saturating_sub(1);
        match ty {
            Type::Cell(content) => format!("var({})", self.expression(content, below)),
            Type::Function(params, result) => {
                let bound: Vec<_> =
                    self.names(params.len()).into_iter().zip(params.clone()).collect();
                let list = Vec::from_iter(bound.iter().map(|(name, ty)| format!("{name}: {ty}")));
                let body = self.with(&bound, |maker| maker.expression(result, depth));
                format!("fun ({}) -> {body} end", list.join(", "))
            }
            Type::Bool if depth == 0 => self.dice.pick(&["true", "false"]).to_owned(),
            Type::Bool if self.dice.one_in(3) => self.operation(
                &[(And, "&&"), (Or, "||"), (Not, "not"), (BooleanEquality, "=")],
                ty,
                below,
            ),
            Type::Bool => {
                let signs = [
                    (Less, "<"),
                    (AtMost, "<="),
                    (Greater, ">"),
                    (AtLeast, ">="),
                    (Equal, "="),
                    (Unequal, "!="),
                ];
                self.operation(&signs, &Type::Int, below)
            }
            _ if depth == 0 => self.dice.pick(&[0, 1, 1, 2, 2, 3, 4, 5, 7, 10, 200]).to_string(),
            _ => {
                let signs = [
                    (Add, "+"),
                    (Add, "+"),
                    (Subtract, "-"),
                    (Multiply, "*"),
                    (Divide, "/"),
                    (Remainder, "%"),
                    (Negate, "-"),
                ];
                self.operation(&signs, ty, below)
            }
        }
    }

    fn operation(&mut self, signs: &[(Construct, &str)], operands: &Type, depth: usize) -> String {
        let mut known = signs.to_vec();
        known.retain(|&(construct, _)| self.dialect.has(construct));
        let (construct, sign) = self.dice.pick(if known.is_empty() { signs } else { &known });
        let is_prefix = matches!(construct, Not | Negate);
        let left = if is_prefix { String::new() } else { self.expression(operands, depth) };
        format!("({left} {sign} {})", self.expression(operands, depth))
    }

    /// A name of that type, or one that gives it when it is read or called.
    fn use_of_a_name(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let (name, mut own) = self.visible(|own| own.leads_to(ty))?;
        let mut text = name.to_owned();
        while own != *ty {
            (text, own) = match own {
                Type::Cell(content) => (format!("(!{text})"), *content),
                // A function as an argument has a body, which could go on like this for ever.
                Type::Function(params, _) if depth == 0 && !params.iter().all(Type::is_basic) => {
                    return None;
                }
                Type::Function(params, result) => {
                    let argument = |param| match depth {
                        0 => self.own(param, 0),
                        _ => self.expression(param, depth - 1),
                    };
                    (
                        format!(
                            "{text}({})",
                            Vec::from_iter(params.iter().map(argument)).join(", ")
                        ),
                        *result,
                    )
                }
                _ => return None,
            };
        }
        Some(text)
    }

    fn visible(&mut self, suits: impl Fn(&Type) -> bool) -> Option<(&'static str, Type)> {
        let is_visible = |at: usize| self.scope[at + 1..].iter().all(|it| it.0 != self.scope[at].0);
        let places = (0..self.scope.len()).filter(|&at| is_visible(at) && suits(&self.scope[at].1));
        let places: Vec<usize> = places.collect();
        (!places.is_empty()).then(|| self.scope[self.dice.pick(&places)].clone())
    }

    fn declaration(&mut self, depth: usize, body: impl FnOnce(&mut Self) -> String) -> String {
        let count =
            if self.dialect.has(SeveralBindings) { self.dice.pick(&[1, 1, 2, 3]) } else { 1 };
        let (outer, mut bindings) = (self.scope.len(), Vec::new());
        for name in self.names(count) {
            let ty = self.any_type(2);
            let is_typed = self.dialect.has(TypedLet) && self.dice.one_in(4);
            let written = if is_typed { format!(": {ty}") } else { String::new() };
            bindings.push(format!("{name}{written} = ({})", self.expression(&ty, depth.min(2))));
            self.scope.push((name, ty));
        }
        let body = body(self);
        self.scope.truncate(outer);
        format!("decl {} in {body} end", bindings.join(", "))
    }

    fn conditional(&mut self, depth: usize, branch: impl Fn(&mut Self) -> String) -> String {
        let guard = self.expression(&Type::Bool, depth.min(2));
        format!("if {guard} then {} else {} end", branch(self), branch(self))
    }

    fn statement(&mut self, depth: usize) -> String {
        let below = depth.saturating_sub(1);
        let cell = self.visible(|ty| matches!(ty, Type::Cell(_)));
        match (self.dice.below(8), cell) {
            (0 | 1, _) if depth > 0 && self.dialect.has(While) => {
                let (i, turns) = (self.dice.pick(&["i", "j"]), self.dice.below(4));
                let body = self.with(&[(i, Type::Reserved)], |maker| maker.statement(below));
                format!(
                    "decl {i} = var({turns}) in while !{i} > 0 do {body}; {i} := !{i} - 1 end end"
                )
            }
            (2, _) if depth > 0 => self.conditional(below, |maker| maker.statement(below)),
            (3, _) if depth > 0 => self.declaration(below, |maker| maker.statement(below)),
            (4, None) if self.dialect.has(Text) => format!("println \"{STRING_START}a\""),
            (..7, Some((name, Type::Cell(content)))) => {
                format!("({name} := {})", self.expression(&content, depth))
            }
            _ => format!("println ({})", self.expression(&Type::Int, depth)),
        }
    }

    /// A function that counts down a small number, and a call of it.
    fn recursion(&mut self, depth: usize) -> String {
        let inside = [("f", Type::Reserved), ("n", Type::Int)];
        let mut part = || self.with(&inside, |maker| maker.expression(&Type::Int, depth.min(2)));
        let (last, each) = (part(), part());
        let step = self.dice.pick(&["f(n - 1) + EACH", "EACH - f(n - 1)"]).replace("EACH", &each);
        let function = format!("fun n: int -> if n > 0 then {step} else {last} end end");
        format!("declrec f: (int)int = {function} in f({}) end", self.dice.below(4))
    }

    /// A record or a list that is made and used at once.
    fn taken_apart(&mut self, ty: &Type, depth: usize) -> String {
        let [first, second] = [(); 2].map(|()| self.expression(ty, depth.min(1)));
        if self.dialect.has(Field) && (!self.dialect.has(MatchList) || self.dice.one_in(2)) {
            return format!("{{p = {first}, q = {second}}}.{}", self.dice.pick(&["p", "q"]));
        }
        let head = self.dice.pick(&NAMES);
        let body = self.with(&[(head, ty.clone())], |maker| maker.expression(ty, depth));
        format!("match {first} :: nil {{ nil -> {second} | {head} :: t -> {body} }}")
    }

    fn any_type(&mut self, depth: usize) -> Type {
        let has = |needs: &[Construct]| usize::from(needs.iter().any(|&it| self.dialect.has(it)));
        let cells = depth * has(&[New, LetCell]);
        let functions = depth * has(&[Function, NamedFunction]);
        match self.dice.weighted(&[
            (5, 'i'),
            (has(&[True]), 'b'),
            (2 * cells, 'c'),
            (2 * functions, 'f'),
        ]) {
            'b' => Type::Bool,
            'c' => Type::Cell(self.any_type(depth / 2).into()),
            'f' => {
                let most = if self.dialect.has(SeveralParameters) { 3 } else { 1 };
                let params =
                    (0..=self.dice.below(most)).map(|_| self.any_type(depth - 1)).collect();
                Type::Function(params, self.any_type(depth - 1).into())
            }
            _ => Type::Int,
        }
    }

    fn names(&mut self, count: usize) -> Vec<&'static str> {
        let mut left = NAMES.to_vec();
        (0..count).map(|_| left.remove(self.dice.below(left.len()))).collect()
    }

    fn with(
        &mut self,
        names: &[(&'static str, Type)],
        make: impl FnOnce(&mut Self) -> String,
    ) -> String {
        self.scope.extend_from_slice(names);
        let text = make(self);
        self.scope.truncate(self.scope.len() - names.len());
        text
    }
}

impl Type {
    fn is_basic(&self) -> bool {
        matches!(self, Type::Int | Type::Bool)
    }

    fn leads_to(&self, goal: &Type) -> bool {
        self == goal
            || matches!(self, Type::Cell(next) | Type::Function(_, next) if next.leads_to(goal))
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Type::Int | Type::Reserved => f.write_str("int"),
            Type::Bool => f.write_str("bool"),
            Type::Cell(content) => write!(f, "ref<{content}>"),
            Type::Function(params, result) => {
                f.write_str("funt(")?;
                params.iter().try_for_each(|param| write!(f, "{param}, "))?;
                write!(f, "{result})")
            }
        }
    }
}
