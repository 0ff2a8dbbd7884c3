//! Compares an interpreter with a lecturer's solution that has the same constructors.
//!
//! Both have been examined by now, so each has run thousands of programs that suit it. Each of
//! those is given to the other.

use std::collections::BTreeSet;

use super::examination::Examination;
use super::exp::Exp;
use super::finding::{Expectation, Finding, Requirement};
use super::interpreter::Interpreter;
use super::reply::{Gist, Reply};
use super::shrink::shrunk;
use super::tally::Tally;
use super::translate::translated;
use super::words::mentions;
use crate::syntax::text::ocaml::Kind;

/// Shrinking a program that does not end is slow, and one is enough to report.
const MAX_MISHAPS: usize = 8;
const MAX_SPARES: usize = 12;

const DIFFERS: Requirement =
    Requirement::new("reference", "The result must be the one that the reference gives.");

struct Rivalry<'r, 's, 'l> {
    own: &'r mut Interpreter<'s>,
    reference: &'r mut Interpreter<'l>,
    /// Whether the order of a collection's items is no part of its meaning.
    ignores_order: bool,
    /// Whether the two write their values with the same constructors.
    has_same_values: bool,
}

/// The reference has the last word: a finding goes if it does just the same.
pub fn compare(student: &mut Examination, lecturer: &mut Examination) {
    let ignores_order = !lecturer.meanings.forms.is_empty();
    let (own, reference) = (&mut student.interpreter, &mut lecturer.interpreter);
    let has_same_values = value_constructors(own) == value_constructors(reference);
    let mut rivalry = Rivalry { own, reference, ignores_order, has_same_values };
    student.findings.retain(|finding| {
        finding.exhibits.iter().any(|exhibit| rivalry.agree(&exhibit.program) != Some(true))
    });
    let faults = student.findings.iter().filter(|finding| finding.is_fault);
    let found = rivalry.differences(faults.map(|fault| fault.constructor).collect());
    let is_outdone = |note: &Finding| found.iter().any(|own| own.constructor == note.constructor);
    student.findings.retain(|finding| finding.is_fault || !is_outdone(finding));
    student.findings.extend(found);
}

/// The constructors of the reference's language that the interpreter lacks, or has with other parts.
pub fn missing(own: &Interpreter, reference: &Interpreter) -> Vec<String> {
    let cases = |of: &Interpreter| -> Vec<(String, usize)> {
        let cases = of.dialect.schema.constructors_of(of.dialect.exp);
        cases.map(|(_, case)| (case.name.clone(), case.parts.len())).collect()
    };
    let present = cases(own);
    cases(reference).into_iter().filter(|case| !present.contains(case)).map(|case| case.0).collect()
}

fn value_constructors(interpreter: &Interpreter) -> BTreeSet<(String, usize)> {
    let schema = &interpreter.dialect.schema;
    let cases = interpreter.dialect.values.iter().flat_map(|&sort| schema.constructors_of(sort));
    cases.map(|(_, case)| (case.name.clone(), case.parts.len())).collect()
}

impl Rivalry<'_, '_, '_> {
    fn differences(&mut self, mut at_fault: BTreeSet<usize>) -> Vec<Finding> {
        let theirs = self.reference.history.iter().map(|run| &*run.program);
        let theirs =
            theirs.filter_map(|own| translated(own, &self.reference.dialect, &self.own.dialect));
        let mut programs: Vec<Exp> =
            theirs.chain(self.own.history.iter().map(|run| (*run.program).clone())).collect();
        programs.sort_by_cached_key(Exp::size);
        let (mut tally, mut failures, mut mishaps) = (Tally::new(), Vec::new(), 0);
        for program in &programs {
            if mishaps < MAX_MISHAPS
                && !program.constructors().any(|id| at_fault.contains(&id))
                && let Some(agree) = self.agree(program)
            {
                tally.count(program.constructors(), agree);
                mishaps += usize::from(self.own.run(program).mishap().is_some());
                failures.extend((!agree).then_some(program));
            }
        }
        // A wrong value tells more than a missed error does.
        failures
            .sort_by_cached_key(|own| self.expected(own).is_none_or(|reply| reply.is_failure()));
        let spares: Vec<Exp> = programs.iter().take(MAX_SPARES).cloned().collect();
        let mut findings = Vec::new();
        for program in failures {
            if !program.constructors().any(|id| at_fault.contains(&id))
                && let Some(finding) = self.finding(program, &spares, &tally, &at_fault)
            {
                at_fault.insert(finding.constructor);
                findings.push(finding);
            }
        }
        findings
    }

    fn finding(
        &mut self,
        program: &Exp,
        spares: &[Exp],
        tally: &Tally<usize>,
        at_fault: &BTreeSet<usize>,
    ) -> Option<Finding> {
        let sorts =
            Vec::from_iter(self.own.dialect.schema.constructors.iter().map(|case| case.sort));
        let fails = self.expected(program)?.is_failure();
        let program = shrunk(
            program.clone(),
            spares,
            |node| Some(sorts[node.constructor()?]),
            |smaller| {
                !smaller.constructors().any(|id| at_fault.contains(&id))
                    && self.agree(smaller) == Some(false)
                    && self.expected(smaller).is_some_and(|reply| reply.is_failure() == fails)
            },
        );
        // Its operands agree, or it would have shrunk to one. So only a name can bring a fault in.
        let dialect = &self.own.dialect;
        let binds = |id| dialect.role_of(id).is_some_and(|role| role.is_about_names());
        let of_exp = program.constructors().filter(|&id| sorts[id] == dialect.exp);
        let is_plain = |id| binds(id) || dialect.role_of(id).is_some_and(|role| role.is_literal());
        let outermost = program.constructor().filter(|&id| !binds(id));
        let constructor = outermost.or_else(|| tally.suspect(of_exp, is_plain))?;
        let mut finding = Finding::new(self.own, constructor, DIFFERS, &[&program]);
        let outcome = self.expected(&program)?.to_string();
        finding.expected = Some(Expectation { authority: "the reference", outcome });
        self.own.is_repeatable(&program).then_some(finding)
    }

    fn expected(&mut self, program: &Exp) -> Option<Reply> {
        let theirs = translated(program, &self.own.dialect, &self.reference.dialect)?;
        Some(self.reference.run(&theirs)).filter(|reply| reply.mishap().is_none())
    }

    /// `None` if the reference has no answer.
    fn agree(&mut self, program: &Exp) -> Option<bool> {
        let (expected, reply) = (self.expected(program)?, self.own.run(program));
        if expected.has_compared_closures() || reply.has_compared_closures() {
            return None;
        }
        Some(match (expected.gist(), reply.gist()) {
            (Gist::Other, Gist::Other) if expected.holds_function() => reply.holds_function(),
            (Gist::Other, Gist::Other | Gist::String(_)) | (Gist::String(_), Gist::Other) => {
                self.contents(&expected) == self.contents(&reply)
            }
            (Gist::Failure, Gist::Failure) => !reply.mishap().is_some_and(|own| own.is_endless()),
            (expected, actual) => expected == actual,
        })
    }

    /// What is in some data, without the brackets and the names that only hold it together.
    fn contents(&self, value: &Reply) -> Vec<String> {
        let (mut pieces, mut sign) = (Vec::<String>::new(), "");
        let is_tag = |text: &str| mentions(text, "int integer bool boolean str string");
        let is_unordered = self.ignores_order
            && !value.outermost().is_some_and(|name| mentions(name, "list lista tuple tupla"));
        // A key goes with the next piece, unless its value may be a collection, which has many or none.
        let count = |text: &str| value.tokens().filter(|token| token.text == text).count();
        let is_flat = |name: &str| count(name) == 1 && count("[") <= 1;
        let is_dictionary =
            value.outermost().is_some_and(|name| is_flat(name) && !mentions(name, "set insieme"));
        let mut follows_a_key = false;
        for token in value.tokens() {
            let is_text = token.text.starts_with('"');
            let counts = match token.kind {
                Kind::Literal if is_text => self.has_same_values || !is_tag(token.text),
                Kind::Upper => self.has_same_values && !is_unordered,
                kind => kind == Kind::Literal || matches!(token.text, "true" | "false"),
            };
            match pieces.last_mut().filter(|_| follows_a_key) {
                Some(key) if counts => *key += &format!(" {sign}{}", token.text),
                _ => pieces.extend(counts.then(|| format!("{sign}{}", token.text))),
            }
            follows_a_key =
                if counts { is_dictionary && is_text && !follows_a_key } else { follows_a_key };
            sign = if token.text == "-" { "-" } else { "" };
        }
        if is_unordered {
            pieces.sort();
        }
        pieces
    }
}
