//! What a check has left unchecked, and what the file's own tests leave out.

use std::collections::BTreeSet;

use crate::against::examination::Examination;
use crate::against::interpreter::Interpreter;
use crate::against::ocaml::sources::Sources;
use crate::against::role::Role;
use crate::against::words::{FUNCTION, mentions};
use crate::syntax::text::ocaml::{Token, tokens};

#[derive(Clone, PartialEq)]
pub struct Gap {
    /// A constructor, or `scope`.
    pub name: String,
    pub reason: GapReason,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum GapReason {
    Scope,
    NoArm,
    CoreRole,
    NotExercised,
    Meaning,
    NotInReference,
}

impl GapReason {
    /// A lasting name, for scripts.
    pub fn id(self) -> &'static str {
        match self {
            GapReason::Scope => "scope",
            GapReason::NoArm => "no-arm",
            GapReason::CoreRole => "core-role",
            GapReason::NotExercised => "not-exercised",
            GapReason::Meaning => "meaning",
            GapReason::NotInReference => "differs-from-reference",
        }
    }

    pub fn sentence(self, names: &str) -> String {
        match self {
            GapReason::Scope => {
                "Scope not checked: no program that tells it could be run.".to_owned()
            }
            GapReason::NoArm => format!("No arm: {names}. The evaluator has no case for them."),
            GapReason::CoreRole => format!(
                "Core not checked: {names}. Their programs need a constructor that is missing or at fault."
            ),
            GapReason::NotExercised => {
                format!("Not exercised: {names}. The check found no program that tests them.")
            }
            GapReason::Meaning => format!(
                "Meaning not checked: {names}. Their job is unclear, so only the general laws were tried."
            ),
            GapReason::NotInReference => format!(
                "Not compared: {names}. The reference has them, and this file lacks them or gives them other parts."
            ),
        }
    }
}

/// With a reference, each constructor that is in `compared` has had its meaning checked.
pub fn gaps(examination: &Examination, compared: impl Fn(&str) -> bool) -> Vec<Gap> {
    let Examination { interpreter, core, meanings, makers, unexercised, findings } = examination;
    let (dialect, mut gaps) = (&interpreter.dialect, Vec::<Gap>::new());
    let mut add = |name: &str, reason| {
        if gaps.iter().all(|gap| gap.name != name) {
            gaps.push(Gap { name: name.to_owned(), reason });
        }
    };
    let is_at_fault = |id| findings.iter().any(|own| own.is_fault && own.constructor == id);
    let is_a_function = |&id: &usize| mentions(dialect.name_of(id), FUNCTION);
    let makes_functions = dialect.has(Role::Fun)
        || dialect.has(Role::Letrec)
        || dialect.extension.iter().any(is_a_function);
    if makes_functions && !core.has_seen_scope {
        add("scope", GapReason::Scope);
    }
    let in_examples =
        BTreeSet::from_iter(meanings.passed.values().flatten().flat_map(|own| own.constructors()));
    let has_a_job =
        |id| in_examples.contains(&id) || meanings.forms.iter().any(|own| own.constructor == id);
    let taken_apart = in_patterns(interpreter.sources);
    for (id, case) in dialect.schema.constructors_of(dialect.exp) {
        let is_checked = dialect.extension.contains(&id) || dialect.role_of(id).is_some();
        let is_used = interpreter
            .history
            .iter()
            .any(|own| own.program.constructor() == Some(id) && !own.reply.is_failure());
        if is_checked && !taken_apart.contains(&*case.name) && !is_used {
            add(&case.name, GapReason::NoArm);
        }
    }
    for (role, spelling) in &dialect.spellings {
        let is_spelled_by_another =
            |own: &Role| dialect.spellings.get(own).is_some_and(|own| own.name == spelling.name);
        if !core.exercised.contains(role) && !core.exercised.iter().any(is_spelled_by_another) {
            add(&spelling.name, GapReason::CoreRole);
        }
    }
    for &id in dialect.extension.iter().filter(|&&id| !has_a_job(id)) {
        let name = dialect.name_of(id);
        if unexercised.contains(&id) {
            add(name, GapReason::NotExercised);
        } else if !makers.contains(&id) && !compared(name) && !is_at_fault(id) {
            add(name, GapReason::Meaning);
        }
    }
    gaps.sort_by_key(|gap| gap.reason);
    gaps
}

/// The words that stand before an arrow, with nothing but a pattern between.
fn in_patterns(sources: &Sources) -> BTreeSet<&str> {
    let mut found = BTreeSet::new();
    for passage in &sources.passages {
        let words: Vec<Token> = tokens(sources.text(passage)).collect();
        let ends = (0..words.len())
            .filter(|&at| words[at].text.starts_with("->") || words[at].text == "when");
        for end in ends.filter(|_| words[0].text != "type") {
            let is_in_pattern = |own: &&Token| {
                !matches!(own.text, "with" | "function" | "fun" | "of")
                    && !own.text.starts_with("->")
            };
            let before = Vec::from_iter(words[..end].iter().rev().take_while(is_in_pattern));
            let follows_an_arm =
                before.len() < end && words[end - before.len() - 1].text.starts_with("->");
            let body = before.iter().rposition(|own| own.text == "|").filter(|_| follows_an_arm);
            found.extend(before[..body.unwrap_or(before.len())].iter().map(|own| own.text));
        }
    }
    found
}

/// The constructors that no test builds, or `None` if there is no test. A test is any passage that
/// has a constructor in it, and neither declares one nor takes one apart.
pub fn untested<'s>(
    interpreter: &Interpreter,
    all: impl Iterator<Item = &'s Sources>,
) -> Option<Vec<String>> {
    let (dialect, mut used) = (&interpreter.dialect, BTreeSet::new());
    for sources in all {
        for passage in sources.passages.iter().filter(|own| own.module.is_none()) {
            let text = sources.text(passage);
            let opening = Vec::from_iter(tokens(text).take(2).map(|word| word.text));
            if !matches!(opening[..], ["type", ..] | ["let", "rec"])
                && !interpreter.has_arms_in(text)
            {
                used.extend(tokens(text).filter_map(|word| dialect.constructor_named(word.text)));
            }
        }
    }
    let unused = dialect.schema.constructors_of(dialect.exp).filter(|(id, _)| !used.contains(id));
    (!used.is_empty()).then(|| unused.map(|(_, case)| case.name.clone()).collect())
}
