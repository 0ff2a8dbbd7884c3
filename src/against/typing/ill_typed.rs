//! Programs with one wrong type in them, which a type checker should reject.

use crate::against::core::probes;
use crate::against::exp::Exp;
use crate::against::interpreter::Interpreter;
use crate::against::meaning::{Job, Meanings};
use crate::against::reply::Gist;
use crate::against::role::Role;

/// Each with the role that should notice. A name's written type goes by its letter: `x` is an
/// integer, `p` a boolean, and `f` a function from integers to integers.
pub fn of_the_core() -> Vec<(Role, Exp)> {
    let written = [
        (Role::Ifthenelse, "if 1 then 1 else 2"),
        (Role::Ifthenelse, "if true then 1 else true"),
        (Role::Ifthenelse, "if false then 1 else true"),
        (Role::Ifthenelse, "if true then true else 1"),
        (Role::Ifthenelse, "if false then true else 1"),
        (Role::Ifthenelse, "if true then 1 + true else 1"),
        (Role::Ifthenelse, "if false then 1 else 1 + true"),
        (Role::Let, "decl x = 1 + true in 1"),
        (Role::Let, "decl x = true in x + 1"),
        (Role::Let, "decl x = 1 in decl x = true in x + 1"),
        (Role::Appl, "decl x = 1 in x(2)"),
        (Role::Appl, "decl f = fun x -> x + 1 in f(true)"),
        (Role::Appl, "decl f = fun x -> x in f(true)"),
        (Role::Appl, "decl f = fun p -> if p then 1 else 2 in f(1)"),
        (Role::Fun, "decl f = fun x -> x + true in f(1)"),
        (Role::Fun, "decl f = fun p -> p + 1 in f(true)"),
        (Role::Letrec, "declrec f = fun x -> true in f(1)"),
        (Role::Letrec, "declrec t = fun x -> 1 in t(1)"),
        (Role::Letrec, "declrec f = fun x -> x + true in f(1)"),
        (Role::Letrec, "declrec f = fun x -> x in 1 + true"),
        (Role::Letrec, "declrec f = fun x -> x + 1 in f(true)"),
    ];
    let of_operators = probes::operators().flat_map(|role| {
        probes::with_wrong_operands(role).into_iter().map(move |program| (role, program))
    });
    let read = written.into_iter().filter_map(|(role, text)| Some((role, probes::program(text)?)));
    of_operators.chain(read).collect()
}

/// Well-typed programs in which a function's parameter and result have different types.
pub fn calibrations() -> Vec<(Role, Exp)> {
    let written = [
        (Role::Fun, "decl t = fun x -> true in t(1)"),
        (Role::Letrec, "declrec t = fun x -> true in t(1)"),
    ];
    written.into_iter().filter_map(|(role, text)| Some((role, probes::program(text)?))).collect()
}

/// A few collections that are not empty, of different types.
pub fn collections(meanings: &Meanings) -> Vec<Exp> {
    let beginnings = meanings.forms.iter().filter(|form| form.job <= Job::Insert);
    let terms: Vec<&Exp> =
        beginnings.flat_map(|form| &meanings.passed[&form.constructor]).collect();
    let holding = |role| terms.iter().find(|term| term.roles().any(|own| own == role));
    [Role::Eint, Role::CstTrue].into_iter().filter_map(holding).map(|&term| term.clone()).collect()
}

/// The program with each operand in turn replaced by something of another type.
pub fn variants(
    program: &Exp,
    evaluator: &mut Interpreter,
    collections: &[Exp],
    may_miss: bool,
) -> Vec<Exp> {
    let functions = ["fun x -> x + 1", "fun x -> true", "fun p -> if p then true else false"];
    let mut strangers = vec![Exp::int(7), Exp::bool(true)];
    strangers.extend(functions.into_iter().filter_map(probes::program).chain(collections.to_vec()));
    strangers.retain(|stranger| evaluator.dialect.can_spell(stranger));
    // Booleans stand out in the terms of the model, as parameters and as items.
    let has_booleans =
        |term: &Exp| term.roles().any(|role| role == Role::CstTrue || role == Role::CstFalse);
    let mut variants = Vec::new();
    for route in evaluator.dialect.operands(program) {
        let (old, old_value) = (program.at(&route), evaluator.run(program.at(&route)));
        for stranger in &strangers {
            let is_other = match (old_value.gist(), evaluator.run(stranger).gist()) {
                (Gist::Failure, _) | (_, Gist::Failure) => false,
                (Gist::Int(_), Gist::Int(_)) | (Gist::Bool(_), Gist::Bool(_)) => false,
                (Gist::Other, Gist::Other) => {
                    !may_miss
                        && old.roles().next().is_some()
                        && has_booleans(old) != has_booleans(stranger)
                }
                (Gist::Other, _) => true,
                _ => !may_miss,
            };
            variants.extend(is_other.then(|| program.with(&route, stranger.clone())));
        }
    }
    variants
}
