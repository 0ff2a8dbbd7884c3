//! Where in the file a finding is: the arm of its constructor, and the lines that set it apart.

use std::collections::BTreeSet;

use crate::against::core::rules::ENVIRONMENT;
use crate::against::exp::Exp;
use crate::against::finding::Finding;
use crate::against::interpreter::{Evaluation, Interpreter};
use crate::against::ocaml::arms;
use crate::against::ocaml::coverage::{Branch, outward};
use crate::against::ocaml::sources::FileLine;
use crate::against::role::Role;
use crate::syntax::text::ocaml::{Token, tokens};

pub struct Whereabouts {
    pub place: Option<FileLine>,
    /// A program that passes, and is as like the failing one as any that was run.
    pub twin: Option<String>,
    /// The lines that the failing program ran, and the twin did not.
    pub lines: Vec<FileLine>,
}

/// `all` are the findings in this interpreter, whose constructors a twin must do without.
pub fn whereabouts(
    interpreter: &mut Interpreter,
    finding: &Finding,
    all: &[Finding],
) -> Whereabouts {
    let is_own = |phrase: &str| phrase.starts_with(&interpreter.call.name);
    let exhibits = Vec::from_iter(finding.exhibits.iter().filter(|own| is_own(&own.phrase)));
    let trails = Vec::from_iter(exhibits.iter().map(|own| interpreter.trail(&own.program)));
    let is_environment = finding.rule == ENVIRONMENT;
    let mut ran: Vec<u32> = trails.iter().flat_map(|trail| trail.iter().copied()).collect();
    ran.retain(|branch| !is_environment || trails.iter().all(|trail| trail.contains(branch)));
    for exhibit in exhibits.iter().filter(|_| finding.is_fault) {
        let relative = without(interpreter, &exhibit.program, finding.constructor);
        relative.into_iter().for_each(|program| _ = interpreter.run(&program));
    }
    let lookup = Exp::den("x");
    let of_lookup = (is_environment && interpreter.dialect.can_spell(&lookup))
        .then(|| interpreter.trail(&lookup));
    let runner = interpreter.runner.borrow();
    let (branches, sources) = (runner.branches(), interpreter.sources);
    let line_of = |at: u32| sources.place(branches[at as usize].file, branches[at as usize].start);
    let twin = twin(interpreter, finding, all, &ran).filter(|_| finding.is_fault);
    let apart =
        || ran.iter().copied().filter(|own| twin.is_some_and(|twin| !twin.trail.contains(own)));
    let binds = apart().find(|own| of_lookup.as_ref().is_some_and(|lookup| !lookup.contains(own)));
    let by_text = |name: &str| {
        arms::find(sources, name, interpreter.call.passage, interpreter.call.short_name())
    };
    let names = [&*finding.name, interpreter.dialect.name_of(finding.constructor)];
    let place = names
        .iter()
        .find_map(|name| arm(interpreter, branches, &ran, name).or_else(|| by_text(name)));
    let written = |twin: &Evaluation| {
        interpreter.call.written(&twin.program.written(&interpreter.dialect.schema))
    };
    Whereabouts {
        place: binds.map(line_of).or(place),
        twin: twin.map(|twin| written(twin) + ";;"),
        lines: Vec::from_iter(BTreeSet::from_iter(apart().map(line_of))),
    }
}

/// The program with the operands of `constructor` evaluated, and nothing done with them. It makes a
/// close twin.
fn without(interpreter: &Interpreter, program: &Exp, constructor: usize) -> Option<Exp> {
    let route = program
        .paths()
        .into_iter()
        .find(|own| program.at(own).constructor() == Some(constructor))?;
    let term = program.at(&route);
    let operands = interpreter.dialect.operands(term).into_iter().map(|own| term.at(&own).clone());
    let idle = operands.fold(Exp::int(0), |rest, operand| Exp::bind("u", operand, rest));
    Some(program.with(&route, idle)).filter(|own| interpreter.dialect.can_spell(own))
}

fn twin<'i>(
    interpreter: &'i Interpreter,
    finding: &Finding,
    all: &[Finding],
    ran: &[u32],
) -> Option<&'i Evaluation> {
    let dialect = &interpreter.dialect;
    let blamed = |own: &Finding| {
        let operator = dialect.schema.constructors.iter().position(|case| case.name == own.name);
        operator.filter(|_| dialect.name_of(own.constructor) != own.name).unwrap_or(own.constructor)
    };
    let mut avoided: Vec<usize> = all.iter().filter(|own| own.is_fault).map(blamed).collect();
    if finding.rule == ENVIRONMENT {
        let binders = [Role::Appl, Role::Letrec].map(|role| dialect.spellings.get(&role));
        avoided.extend(binders.into_iter().flatten().map(|own| own.constructor));
    }
    let most = finding.exhibits.iter().map(|own| own.program.size()).max()? + 12;
    let passing = interpreter.history.iter().filter(|own| {
        own.program.size() <= most
            && !own.program.constructors().any(|id| avoided.contains(&id))
            && !own.reply.is_failure()
    });
    let missed = |own: &Evaluation| ran.iter().filter(|branch| !own.trail.contains(branch)).count();
    passing.filter(|own| missed(own) > 0).min_by_key(|own| (missed(own), own.program.size()))
}

/// Of the arms for this constructor, the last that ran. In an iterative interpreter that is the one
/// for `Expr2`, which does the work. An arm inside another constructor's only looks at an operand.
fn arm(
    interpreter: &Interpreter,
    branches: &[Branch],
    ran: &[u32],
    name: &str,
) -> Option<FileLine> {
    let pattern = |at: usize| {
        let Branch { file, pattern, .. } = &branches[at];
        tokens(pattern.clone().map_or("", |own| &interpreter.sources.files[*file].text[own]))
    };
    let is_of_exp = |word: &Token| interpreter.dialect.constructor_named(word.text).is_some();
    let is_operator = interpreter.dialect.constructor_named(name).is_none();
    let leads = |at: usize| {
        let words: Vec<Token> = pattern(at).collect();
        let sides = words.split(|word| word.text == "|");
        let mut heads = sides.filter_map(|side| {
            side.iter().find(|own| own.text == name || !is_operator && is_of_exp(own))
        });
        heads.find(|head| head.text == name).map(|head| head.start)
    };
    let is_inner = |at: usize| {
        !is_operator
            && outward(branches, at).skip(1).any(|outer| pattern(outer).any(|own| is_of_exp(&own)))
    };
    let mut arms = ran.iter().rev().map(|&at| at as usize).filter(|&at| !is_inner(at));
    arms.find_map(|at| {
        Some(interpreter.sources.place(branches[at].file, branches[at].start + leads(at)?))
    })
}
