//! Small programs that each try one rule of the core, so that a fault can be named.
//!
//! A probe relies only on the rules before it.

use std::collections::BTreeSet;

use super::function_rules::FUNCTIONS;
use super::generate::is_zero;
use super::rules::{self, BINDING, Exercise};
use crate::against::core_type::{CoreType, signature};
use crate::against::exp::Exp;
use crate::against::finding::Requirement;
use crate::against::role::{Role, SYNONYMS};
use crate::syntax::view::{BinaryOp, Construct, Subterm};
use crate::syntax::{Notation, Reader};

pub struct Probe {
    pub role: Role,
    pub rule: Requirement,
    /// The simplest comes first.
    pub programs: Vec<Exp>,
}

/// The probes of everything but functions. `integers` are those that the file may treat specially.
pub fn of_data(roles: &BTreeSet<Role>, integers: &[i64]) -> Vec<Probe> {
    let literal = |role, programs| Probe { role, rule: rules::LITERAL, programs };
    let mut probes = vec![
        literal(Role::Eint, [7, 0, -3, 1 << 40].map(Exp::int).into()),
        literal(Role::CstTrue, vec![Exp::bool(true)]),
        literal(Role::CstFalse, vec![Exp::bool(false)]),
        literal(Role::Estring, vec![Exp::text("a"), Exp::text("")]),
    ];
    let on_literals = |role| {
        let programs = [uses(role), uses_of(role, integers)].concat();
        Probe { role, rule: rules::of_operator(role), programs }
    };
    probes.extend(operators().map(on_literals));
    probes.extend(BINDING.iter().map(|written| read(written, roles)));
    let on_names = |role| Probe { role, rule: rules::OPERANDS, programs: uses_with_operands(role) };
    probes.extend(operators().map(on_names));
    probes
}

pub fn of_operator(role: Role) -> [Probe; 2] {
    [
        Probe { role, rule: rules::of_operator(role), programs: uses(role) },
        Probe { role, rule: rules::OPERANDS, programs: uses_with_operands(role) },
    ]
}

/// Each operator, in each operand of every other that takes its result.
pub fn nested() -> Vec<Exp> {
    let mut programs = Vec::new();
    let samples: Vec<(Role, Exp)> =
        operators().map(|role| (role, uses(role).swap_remove(0))).collect();
    for (role, outer) in &samples {
        for (_, inner) in samples.iter().filter(|(own, _)| signature(*own).1 == signature(*role).0)
        {
            programs.extend((0..outer.parts.len()).map(|at| outer.with(&[at], inner.clone())));
        }
    }
    programs
}

pub fn of_functions(roles: &BTreeSet<Role>) -> Vec<Probe> {
    FUNCTIONS.iter().map(|written| read(written, roles)).collect()
}

/// Programs that the course's machine rejects.
pub fn of_errors(roles: &BTreeSet<Role>) -> Vec<Probe> {
    let wrong = |role| Probe { role, rule: rules::WRONG_TYPE, programs: with_wrong_operands(role) };
    operators().map(wrong).chain(rules::ERRORS.iter().map(|written| read(written, roles))).collect()
}

pub fn with_wrong_operands(operator: Role) -> Vec<Exp> {
    let wrong = if signature(operator).0 == CoreType::Int { Exp::bool(true) } else { Exp::int(1) };
    let spoiled = |program: &Exp| -> Vec<Exp> {
        (0..program.parts.len()).map(|at| program.with(&[at], wrong.clone())).collect()
    };
    let mut programs: Vec<Exp> = uses(operator).iter().take(4).flat_map(spoiled).collect();
    programs.push(Exp::of(operator, vec![wrong; operator.shape().len()]));
    programs
}

pub fn operators() -> impl Iterator<Item = Role> {
    SYNONYMS.iter().map(|&(role, _)| role).filter(|role| role.is_operator())
}

/// The operator on literals.
pub fn uses(operator: Role) -> Vec<Exp> {
    let literals: Vec<Exp> = match signature(operator).0 {
        CoreType::Bool => [true, false].map(Exp::bool).into(),
        CoreType::String => ["a", "b", ""].map(Exp::text).into(),
        _ => [7, 2, 1, 0, -7, -2].map(Exp::int).into(),
    };
    if operator.shape().len() == 1 {
        return literals.into_iter().map(|a| Exp::of(operator, [a])).collect();
    }
    let with_each = |a: &Exp| {
        let others = literals.iter().cycle().skip(1).take(literals.len());
        others.map(|b| Exp::of(operator, [a.clone(), b.clone()])).collect::<Vec<_>>()
    };
    literals.iter().flat_map(with_each).collect()
}

/// The operator on each of these integers and on their neighbours, if it takes integers.
fn uses_of(operator: Role, integers: &[i64]) -> Vec<Exp> {
    let plain = uses(operator).swap_remove(0);
    let near = integers.iter().flat_map(|&n| [n, n + 1, n - 1, -n]).map(Exp::int);
    let with =
        |n: Exp| Vec::from_iter((0..plain.parts.len()).map(|at| plain.with(&[at], n.clone())));
    near.filter(|_| signature(operator).0 == CoreType::Int).flat_map(with).collect()
}

/// The operator with one operand named, outside the operator or inside it.
fn uses_with_operands(operator: Role) -> Vec<Exp> {
    let (name, mut programs) = (signature(operator).0.names()[0], Vec::new());
    for program in uses(operator).iter().take(4) {
        for (at, a) in program.parts.iter().enumerate() {
            programs.push(Exp::bind(name, a.clone(), program.with(&[at], Exp::den(name))));
            programs.push(program.with(&[at], Exp::bind(name, a.clone(), Exp::den(name))));
        }
    }
    programs
}

pub fn read((role, rule, texts): &Exercise, roles: &BTreeSet<Role>) -> Probe {
    let programs = texts.iter().filter_map(|text| program_for(text, roles)).collect();
    Probe { role: *role, rule: *rule, programs }
}

/// From decl notation.
pub fn program(text: &str) -> Option<Exp> {
    program_for(text, &BTreeSet::new())
}

fn program_for(text: &str, roles: &BTreeSet<Role>) -> Option<Exp> {
    from_term(Reader::new().notation(Notation::Decl).read_one(text).ok()?.root(), roles)
}

/// It knows only what the rules use. There, `=` always compares with zero.
fn from_term(term: Subterm, roles: &BTreeSet<Role>) -> Option<Exp> {
    let of = |role, names: &[&str], terms: &[Subterm]| {
        let names = names.iter().map(|name| Some(Exp::string(name)));
        let parts = names.chain(terms.iter().map(|&term| from_term(term, roles)));
        Some(Exp::of(role, parts.collect::<Option<Vec<_>>>()?))
    };
    match term.construct() {
        Construct::Eint(n) => n.to_i64().map(Exp::int),
        Construct::Ebool(truth) => Some(Exp::bool(truth)),
        Construct::Den(name) => Some(Exp::den(name)),
        Construct::Binary(BinaryOp::Equal, a, _) => Some(is_zero(from_term(a, roles)?, roles)),
        Construct::Binary(op, a, b) => of(Role::named(&format!("{op:?}"))?, &[], &[a, b]),
        Construct::Ifthenelse(a, b, c) => of(Role::Ifthenelse, &[], &[a, b, c]),
        Construct::Let(name, value, body) => of(Role::Let, &[name], &[value, body]),
        Construct::Fun(names, body) => {
            of(if names.len() == 1 { Role::Fun } else { Role::Fun2 }, &names, &[body])
        }
        Construct::Appl(callee, arguments) => {
            let role = if arguments.len() == 1 { Role::Appl } else { Role::Appl2 };
            of(role, &[], &[&[callee], &arguments[..]].concat())
        }
        Construct::Declrec(bindings, rest) => {
            let Construct::Fun(names, body) = bindings[0].1.construct() else { return None };
            of(Role::Letrec, &[bindings[0].0, names[0]], &[body, rest])
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::super::function_rules::SCOPE;
    use super::super::machine::Expected;
    use super::{BINDING, BTreeSet, FUNCTIONS, read, rules};
    use crate::runtime::Scope;

    #[test]
    fn each_written_program_reads_and_only_those_of_errors_fail() {
        let sound = BINDING.iter().chain(&FUNCTIONS).chain([&SCOPE]).map(|rule| (rule, false));
        for (written, fails) in sound.chain(rules::ERRORS.iter().map(|rule| (rule, true))) {
            let programs = read(written, &BTreeSet::new()).programs;
            assert_eq!(programs.len(), written.2.len(), "{}", written.1.id);
            for program in programs {
                let expected = Expected::of(&program, Scope::Static).unwrap();
                assert_eq!(matches!(expected, Expected::Error(_)), fails, "{program:?}");
            }
        }
    }
}
