//! Algorithm W as textbooks give it: a substitution, an occurs check for each variable, and
//! generalisation by searching the environment.

use crate::model::{Head, Model};

#[derive(Clone, PartialEq)]
enum Type {
    Variable(usize),
    /// `int`, `bool`, `ref`, or `->` with the result last.
    Applied(&'static str, Vec<Type>),
}

const INT: Type = Type::Applied("int", Vec::new());
const BOOL: Type = Type::Applied("bool", Vec::new());

/// Each name, with its quantified variables and its type.
type Environment = Vec<(String, Vec<usize>, Type)>;

#[derive(Default)]
struct Solver {
    solutions: Vec<Option<Type>>,
    is_scalar: Vec<bool>,
    integers_are_guards: bool,
}

/// The type as it prints, if there is one.
pub fn infer(model: &Model, integers_are_guards: bool) -> Option<String> {
    let mut solver = Solver { integers_are_guards, ..Solver::default() };
    let ty = solver.infer(model, &Vec::new())?;
    Some(solver.show(&solver.solved(&ty), &solver.variables(&ty), false))
}

impl Solver {
    fn infer(&mut self, model: &Model, outer: &Environment) -> Option<Type> {
        let mut inner = outer.clone();
        let types: Vec<Type> = model.binders.iter().map(|_| self.fresh(false)).collect();
        let bind = |environment: &mut Environment| {
            environment.extend(
                model.binders.iter().zip(&types).map(|(b, t)| (b.clone(), vec![], t.clone())),
            );
        };
        match (&model.head, model.form()) {
            (Head::Int(_), _) => Some(INT),
            (Head::Bool(_), _) => Some(BOOL),
            (Head::Name(name), _) => {
                let (_, quantified, ty) = outer.iter().rfind(|entry| entry.0 == *name)?;
                let fresh: Vec<_> =
                    quantified.iter().map(|&v| (v, self.fresh(self.is_scalar[v]))).collect();
                Some(replace(&self.solved(ty), &|v| {
                    fresh.iter().find(|it| it.0 == v).map(|it| it.1.clone())
                }))
            }
            (_, "Fun") => {
                bind(&mut inner);
                let result = self.infer(&model.parts[0], &inner)?;
                Some(Type::Applied("->", [types, vec![result]].concat()))
            }
            (_, "Rec") if model.parts[0].form() != "Fun" => None,
            (_, "Rec") => {
                bind(&mut inner);
                let fun = self.infer(&model.parts[0], &inner)?;
                self.unify(&fun, &types[0]).map(|()| fun)
            }
            (_, form @ ("Let" | "Declrec")) => {
                if form == "Declrec" {
                    bind(&mut inner);
                }
                for (value, ty) in model.parts.iter().zip(&types) {
                    let found = self.infer(value, &inner)?;
                    self.unify(&found, ty)?;
                }
                self.infer(model.parts.last()?, &self.generalised(model, &types, outer))
            }
            (_, form) => {
                let parts: Option<Vec<_>> =
                    model.parts.iter().map(|it| self.infer(it, outer)).collect();
                let parts = parts?;
                let (expected, result) = self.signature(form, &parts);
                expected.iter().zip(&parts).try_for_each(|(a, b)| self.unify(a, b)).map(|()| result)
            }
        }
    }

    fn generalised(&self, block: &Model, types: &[Type], outer: &Environment) -> Environment {
        let restricted = types.iter().zip(&block.parts).filter(|(_, value)| !is_value(value));
        let mut fixed: Vec<usize> = restricted.flat_map(|(ty, _)| self.variables(ty)).collect();
        for (_, quantified, ty) in outer {
            fixed.extend(self.variables(ty).iter().filter(|v| !quantified.contains(v)));
        }
        let own = block.binders.iter().zip(types).map(|(name, ty)| {
            let quantified = self.variables(ty).into_iter().filter(|v| !fixed.contains(v));
            (name.clone(), quantified.collect(), ty.clone())
        });
        outer.iter().cloned().chain(own).collect()
    }

    /// The types of the first parts of a construct that binds nothing, and its own.
    fn signature(&mut self, form: &str, parts: &[Type]) -> (Vec<Type>, Type) {
        let (any, scalar) = (self.fresh(false), self.fresh(true));
        let cell = Type::Applied("ref", vec![any.clone()]);
        let guard = if self.integers_are_guards { scalar.clone() } else { BOOL };
        match form {
            "Minus" | "Sum" | "Diff" | "Prod" | "Div" | "Mod" => (vec![INT, INT], INT),
            "Iszero" | "Eq" | "LessThan" | "GreaterThan" | "Leq" | "Geq" => (vec![INT, INT], BOOL),
            "Not" | "And" | "Or" | "AndAlso" | "OrElse" => (vec![BOOL, BOOL], BOOL),
            "Equal" | "Ne" => (vec![scalar.clone(), scalar], BOOL),
            "New" => (vec![any], cell),
            "Deref" | "Assign" => (vec![cell, any.clone()], any),
            "Print" | "Seq" => (vec![], parts[parts.len() - 1].clone()),
            "Ifthenelse" => (vec![guard, any.clone(), any.clone()], any),
            "While" => (vec![guard], BOOL),
            "Appl" => {
                (vec![Type::Applied("->", [&parts[1..], std::slice::from_ref(&any)].concat())], any)
            }
            other => panic!("no rule for {other}"),
        }
    }

    fn unify(&mut self, a: &Type, b: &Type) -> Option<()> {
        match (self.solved(a), self.solved(b)) {
            (a, b) if a == b => Some(()),
            (Type::Variable(v), other) | (other, Type::Variable(v)) => {
                let fits = match &other {
                    Type::Variable(w) => {
                        self.is_scalar[*w] |= self.is_scalar[v];
                        true
                    }
                    Type::Applied(_, parts) => parts.is_empty() || !self.is_scalar[v],
                };
                (fits && !self.variables(&other).contains(&v))
                    .then(|| self.solutions[v] = Some(other))
            }
            (Type::Applied(f, xs), Type::Applied(g, ys)) if f == g && xs.len() == ys.len() => {
                xs.iter().zip(&ys).try_for_each(|(x, y)| self.unify(x, y))
            }
            _ => None,
        }
    }

    fn fresh(&mut self, is_scalar: bool) -> Type {
        self.solutions.push(None);
        self.is_scalar.push(is_scalar);
        Type::Variable(self.solutions.len() - 1)
    }

    fn solved(&self, ty: &Type) -> Type {
        replace(ty, &|v| self.solutions[v].as_ref().map(|solution| self.solved(solution)))
    }

    /// Each once, in the order in which they appear.
    fn variables(&self, ty: &Type) -> Vec<usize> {
        let all: Vec<usize> = match self.solved(ty) {
            Type::Variable(v) => vec![v],
            Type::Applied(_, parts) => parts.iter().flat_map(|part| self.variables(part)).collect(),
        };
        (0..all.len()).filter(|&at| !all[..at].contains(&all[at])).map(|at| all[at]).collect()
    }

    fn show(&self, ty: &Type, variables: &[usize], is_operand: bool) -> String {
        let show = |ty: &Type, is_operand| self.show(ty, variables, is_operand);
        match ty {
            Type::Variable(v) => {
                let number = variables.iter().position(|w| w == v).unwrap();
                let letter = ('a'..='z').nth(number % 26).unwrap();
                let round = if number < 26 { String::new() } else { (number / 26).to_string() };
                format!("{}{letter}{round}", if self.is_scalar[*v] { "''" } else { "'" })
            }
            Type::Applied("->", _) if is_operand => format!("({})", show(ty, false)),
            Type::Applied("->", parts) => match parts.split_last().unwrap() {
                (result, [only]) => format!("{} -> {}", show(only, true), show(result, false)),
                (result, params) => {
                    let params: Vec<String> = params.iter().map(|it| show(it, false)).collect();
                    format!("({}) -> {}", params.join(", "), show(result, false))
                }
            },
            Type::Applied("ref", parts) => format!("ref {}", show(&parts[0], true)),
            Type::Applied(name, _) => (*name).to_owned(),
        }
    }
}

fn replace(ty: &Type, with: &dyn Fn(usize) -> Option<Type>) -> Type {
    match ty {
        Type::Variable(v) => with(*v).unwrap_or(Type::Variable(*v)),
        Type::Applied(name, parts) => {
            Type::Applied(name, parts.iter().map(|part| replace(part, with)).collect())
        }
    }
}

fn is_value(model: &Model) -> bool {
    match model.form() {
        "" | "Fun" | "Rec" => true,
        "Let" | "Declrec" => model.parts.iter().all(is_value),
        "Ifthenelse" | "Seq" => model.parts[1..].iter().all(is_value),
        _ => false,
    }
}
