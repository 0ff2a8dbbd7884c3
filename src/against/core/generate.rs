//! Random well-typed programs that use only some of the roles.

use std::collections::BTreeSet;

use quickcheck::Gen;

use crate::against::core_type::{COUNTER, CoreType, FUNCTIONS, RECURSIVE, signature};
use crate::against::exp::Exp;
use crate::against::role::Role;
use crate::check::Dice;

pub struct CoreWriter<'w> {
    pub random: &'w mut Gen,
    pub roles: &'w BTreeSet<Role>,
    pub leaning: &'w Leaning,
    pub is_first_order: bool,
    pub is_dynamic: bool,
}

/// What programs should mostly be made of, to reach an arm that has not run.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leaning {
    pub roles: Vec<Role>,
    pub integers: Vec<i64>,
}

/// The names that are bound.
type Bound<'s> = &'s [&'static str];

impl CoreWriter<'_> {
    /// `None` if the choices led to something that the roles cannot write.
    pub fn program(&mut self, depth: usize) -> Option<Exp> {
        let of = self.random.weighted(&[(4, CoreType::Int), (1, CoreType::Bool)]);
        let program = self.expression(of, &[], depth)?;
        Some(program).filter(|program| program.roles().all(|role| self.has(role)))
    }

    fn has(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    fn expression(&mut self, of: CoreType, scope: Bound, depth: usize) -> Option<Exp> {
        let is_data = matches!(of, CoreType::Int | CoreType::Bool | CoreType::String);
        if depth == 0 || !is_data && (self.is_first_order || self.random.one_in(2)) {
            return self.simplest(of, scope, depth);
        }
        let weight = |role: Role| match role {
            Role::Let => 10,
            Role::Appl => 8,
            Role::Ifthenelse | Role::Letrec | Role::Den => 3,
            Role::Appl2 if of == CoreType::Int => 3,
            _ if role.is_operator() && signature(role).1 == of => 2,
            _ => 0,
        };
        let favoured =
            |role| if weight(role) > 0 && self.leaning.roles.contains(&role) { 40 } else { 0 };
        let choices = self.roles.iter().map(|&role| (weight(role).max(favoured(role)), role));
        let choices: Vec<_> = choices.chain([(1, Role::Eint)]).collect();
        let role = self.random.weighted(&choices);
        self.construct(role, of, scope, depth - 1).or_else(|| self.simplest(of, scope, 0))
    }

    fn construct(&mut self, role: Role, of: CoreType, scope: Bound, depth: usize) -> Option<Exp> {
        let types = match role {
            Role::Let => return self.declaration(of, scope, depth),
            Role::Letrec => return self.recursion(of, scope, depth),
            Role::Ifthenelse => vec![CoreType::Bool, of, of],
            Role::Appl2 => vec![CoreType::Binary, CoreType::Int, CoreType::Int],
            Role::Appl => {
                let gives =
                    |function: &CoreType| function.arrow().is_some_and(|(_, result)| result == of);
                let fitting: Vec<CoreType> =
                    self.function_types().into_iter().filter(gives).collect();
                let function = *self.random.choose(&fitting)?;
                vec![function, function.arrow()?.0]
            }
            _ if role.is_operator() => vec![signature(role).0; role.shape().len()],
            _ => return None,
        };
        let parts = types.into_iter().map(|of| self.expression(of, scope, depth));
        Some(Exp::of(role, parts.collect::<Option<Vec<_>>>()?))
    }

    fn function_types(&self) -> Vec<CoreType> {
        match () {
            () if !self.has(Role::Fun) || !self.has(Role::Appl) => Vec::new(),
            () if self.is_first_order => vec![CoreType::Simple],
            () => [CoreType::Simple, CoreType::Simple].into_iter().chain(FUNCTIONS).collect(),
        }
    }

    /// A name, a literal, or a function whose body may be `depth` deep.
    fn simplest(&mut self, of: CoreType, scope: Bound, depth: usize) -> Option<Exp> {
        let names: Vec<&str> =
            scope.iter().copied().filter(|name| CoreType::of_name(name) == of).collect();
        if !names.is_empty() && !self.random.one_in(4) {
            return Some(Exp::den(self.random.pick(&names)));
        }
        match of {
            CoreType::Int if !self.leaning.integers.is_empty() && self.random.one_in(2) => {
                Some(Exp::int(self.random.pick(&self.leaning.integers)))
            }
            CoreType::Int if self.random.one_in(30) => {
                Some(Exp::int(self.random.pick(&[1 << 31, -1 << 40])))
            }
            CoreType::Int => Some(Exp::int(self.random.below(14) as i64 - 3)),
            CoreType::Bool => self.has(Role::CstTrue).then(|| Exp::bool(self.random.one_in(2))),
            CoreType::String => Some(Exp::text(self.random.pick(&["", "a", "bc"]))),
            _ => self.function(of, scope, depth.saturating_sub(1)),
        }
    }

    fn function(&mut self, of: CoreType, scope: Bound, depth: usize) -> Option<Exp> {
        let Some((parameter, result)) = of.arrow() else {
            let [x, y] = self.random.pick(&[["x", "y"], ["y", "x"], ["z", "x"]]);
            let body = self.expression(CoreType::Int, &[scope, &[x, y]].concat(), depth)?;
            return Some(Exp::of(Role::Fun2, [Exp::string(x), Exp::string(y), body]));
        };
        let name = self.random.pick(parameter.names());
        Some(Exp::fun(name, self.expression(result, &[scope, &[name]].concat(), depth)?))
    }

    fn declaration(&mut self, of: CoreType, scope: Bound, depth: usize) -> Option<Exp> {
        let mut types =
            vec![CoreType::Int, CoreType::Int, CoreType::Int, CoreType::Int, CoreType::Bool];
        types.extend(self.function_types());
        types.extend(self.has(Role::Fun2).then_some(CoreType::Binary));
        let declared = self.random.pick(&types);
        let name = self.random.pick(declared.names());
        let value = match declared {
            CoreType::Simple if self.is_first_order => self.function(declared, scope, depth)?,
            _ => self.expression(declared, scope, depth)?,
        };
        Some(Exp::bind(name, value, self.expression(of, &[scope, &[name]].concat(), depth)?))
    }

    /// A function that counts down from a small number, or one that does not call itself at all.
    fn recursion(&mut self, of: CoreType, scope: Bound, depth: usize) -> Option<Exp> {
        if !self.is_dynamic && self.random.one_in(2) {
            let name = self.random.pick(CoreType::Simple.names());
            let others: Vec<&str> = scope.iter().copied().filter(|&other| other != name).collect();
            let mut parts = self.function(CoreType::Simple, &others, depth)?.parts;
            parts.insert(0, Exp::string(name));
            parts.push(self.expression(of, &[scope, &[name]].concat(), depth)?);
            return Some(Exp::of(Role::Letrec, parts));
        }
        let inside = [scope, &[COUNTER]].concat();
        let call = |argument| Exp::call(Exp::den(RECURSIVE), argument);
        let again = call(Exp::of(Role::Diff, [Exp::den(COUNTER), Exp::int(1)]));
        let step = Exp::of(Role::Sum, [self.expression(CoreType::Int, &inside, depth / 2)?, again]);
        let base = self.expression(CoreType::Int, &inside, depth / 2)?;
        let body = Exp::of(Role::Ifthenelse, [is_zero(Exp::den(COUNTER), self.roles), base, step]);
        let name = self.random.pick(CoreType::Int.names());
        let rest = self.expression(of, &[scope, &[name]].concat(), depth)?;
        let rest = Exp::bind(name, call(Exp::int(self.random.below(4) as i64)), rest);
        Some(Exp::of(Role::Letrec, [Exp::string(RECURSIVE), Exp::string(COUNTER), body, rest]))
    }
}

/// A test for zero, of a number that is not negative.
pub fn is_zero(number: Exp, roles: &BTreeSet<Role>) -> Exp {
    match [Role::Eq, Role::Leq].into_iter().find(|role| roles.contains(role)) {
        Some(comparison) => Exp::of(comparison, [number, Exp::int(0)]),
        None => Exp::of(Role::Iszero, [number]),
    }
}
