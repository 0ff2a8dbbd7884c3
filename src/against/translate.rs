//! Rewrites a program for another `type exp`, whose constructors have the same names.

use super::dialect::Dialect;
use super::exp::{Exp, Head};
use super::meaning::AtomType;
use super::ocaml::schema::PartType;
use super::role::Role;
use super::words::mentions;

/// `None` if the other type cannot say it.
pub fn translated(program: &Exp, from: &Dialect, to: &Dialect) -> Option<Exp> {
    part(program, &PartType::Sort(to.exp), from, to)
}

fn part(term: &Exp, wanted: &PartType, from: &Dialect, to: &Dialect) -> Option<Exp> {
    let is_expression = *wanted == PartType::Sort(to.exp);
    let around = |head: Head, types: &mut dyn Iterator<Item = &PartType>| {
        let parts = term.parts.iter().zip(types).map(|(own, of)| part(own, of, from, to));
        Some(Exp::new(head, parts.collect::<Option<_>>()?))
    };
    match (&term.head, wanted) {
        (Head::Role(role), _) if is_expression && to.has(*role) => {
            let of = |letter| match letter {
                's' => PartType::String,
                'i' => PartType::Int,
                _ => wanted.clone(),
            };
            around(term.head.clone(), &mut Vec::from_iter(role.shape().chars().map(of)).iter())
        }
        (Head::Role(Role::Estring), _) if !is_expression => part(&term.parts[0], wanted, from, to),
        (Head::Constructor(id), PartType::Sort(sort)) => {
            let own = &from.schema.constructors[*id];
            let mut cases = to.schema.constructors_of(*sort);
            match cases
                .find(|(_, case)| case.name == own.name && case.parts.len() == own.parts.len())
            {
                Some((id, case)) => around(Head::Constructor(id), &mut case.parts.iter()),
                None if own.parts.is_empty() && own.sort != from.exp => tag(&own.name, wanted, to),
                None => None,
            }
        }
        // A type checker may take as an expression the key that the evaluator takes as a string.
        (Head::String(text), _) if is_expression => to.has(Role::Estring).then(|| Exp::text(text)),
        (Head::String(text), PartType::Sort(_)) => tag(text, wanted, to),
        (Head::List, PartType::List(item)) => around(Head::List, &mut std::iter::repeat(&**item)),
        (Head::Tuple, PartType::Tuple(types)) if types.len() == term.parts.len() => {
            around(Head::Tuple, &mut types.iter())
        }
        (Head::String(_), PartType::String)
        | (Head::Int(_), PartType::Int)
        | (Head::Bool(_), PartType::Bool)
        | (Head::Float(_), PartType::Float)
        | (Head::Char(_), PartType::Char) => Some(term.clone()),
        _ => None,
    }
}

/// `TInt` for `"int"`, or for `IntegerType`.
fn tag(name: &str, wanted: &PartType, to: &Dialect) -> Option<Exp> {
    let of = AtomType::ALL.into_iter().find(|of| mentions(name, of.words()))?;
    to.schema.constant_named(wanted, of.words()).map(|id| Exp::leaf(Head::Constructor(id)))
}
