//! What a check found, in the file's own words.

pub mod csv;
mod gaps;
pub mod json;
mod places;
pub mod table;
mod text;

use super::examination::Examination;
use super::finding::{Expectation, Finding, Requirement};
use super::interpreter::Interpreter;
use super::meaning::Family;
use super::ocaml::sources::FileLine;
use super::role::Role;
use super::toplevel::Obstacle;
use crate::runtime::Scope;
pub use gaps::{Gap, GapReason, gaps, untested};
use places::Whereabouts;

/// It prints as the report for a student.
pub struct Report {
    pub file: String,
    /// With `e` for the program.
    pub call: String,
    pub scope: Scope,
    pub seed: u64,
    /// Each name in the core, and its role.
    pub core: Vec<(String, Role)>,
    pub extension: Vec<String>,
    /// The constructors whose job is known, each with that job and the order of its operands.
    pub jobs: Vec<(String, String)>,
    pub families: Vec<Family>,
    /// The call of each further evaluator, and its scope.
    pub other_evaluators: Vec<(String, Scope)>,
    /// Its call, and the file that it is in.
    pub type_checker: Option<(String, String)>,
    pub reference: Option<String>,
    /// Whether the real `ocaml` ran the file.
    pub is_fallback: bool,
    pub faults: Vec<Reported>,
    pub notes: Vec<Reported>,
    /// The constructors that were left out of later programs, after a fault was found in them.
    pub set_aside: Vec<String>,
    pub gaps: Vec<Gap>,
    /// The constructors that the file's own tests never use, if it has tests.
    pub untested: Option<Vec<String>>,
    pub remarks: Vec<String>,
    pub programs: usize,
    /// The passages that the main evaluator needs, if that is known.
    pub needs: Vec<usize>,
}

/// A fault or a note.
pub struct Reported {
    pub constructor: String,
    /// The function that it is in, unless that is the main evaluator.
    pub function: Option<String>,
    pub whereabouts: Whereabouts,
    pub rule: Requirement,
    /// OCaml phrases that are ready to paste, and what each does.
    pub runs: Vec<(String, String)>,
    pub expected: Option<Expectation>,
    /// The passages that its function needs, if that is known.
    pub needs: Vec<usize>,
}

/// A file or a folder as it was named, and what came of its check.
pub type Row = (String, Result<Report, Obstacle>);

impl Report {
    /// What was understood of the main evaluator, and nothing yet of what was found.
    pub(super) fn new(examination: &Examination, seed: u64) -> Report {
        let Examination { interpreter, core, meanings, .. } = examination;
        let dialect = &interpreter.dialect;
        let name_of = |id| dialect.name_of(id).to_owned();
        let broken = dialect.spellings.iter().filter(|(role, _)| !core.sound.contains(role));
        let has = |family: &Family| meanings.forms.iter().any(|form| form.family == *family);
        let mut set_aside = Vec::from_iter(broken.map(|(_, spelling)| spelling.name.clone()));
        set_aside.dedup();
        Report {
            file: interpreter.sources.name(),
            call: interpreter.call.written("e"),
            scope: core.scope,
            seed,
            core: roles(interpreter),
            extension: dialect.extension.iter().copied().map(name_of).collect(),
            jobs: meanings
                .forms
                .iter()
                .map(|own| (name_of(own.constructor), own.described()))
                .collect(),
            families: [Family::Sets, Family::Dictionaries].into_iter().filter(has).collect(),
            other_evaluators: Vec::new(),
            type_checker: None,
            reference: None,
            is_fallback: false,
            faults: Vec::new(),
            notes: Vec::new(),
            set_aside,
            gaps: Vec::new(),
            untested: None,
            remarks: Vec::new(),
            programs: 0,
            needs: needs(interpreter),
        }
    }

    /// Adds what was found in one function. What is in code that two of them share is told once.
    pub(super) fn add(
        &mut self,
        interpreter: &mut Interpreter,
        findings: &[Finding],
        is_main: bool,
    ) {
        self.programs += interpreter.history.len();
        for finding in findings {
            let runs =
                finding.exhibits.iter().map(|own| (own.phrase.clone(), own.reply.to_string()));
            let whereabouts = places::whereabouts(interpreter, finding, findings);
            let reported = Reported {
                constructor: finding.name.clone(),
                function: (!is_main).then(|| interpreter.call.name.clone()),
                whereabouts,
                rule: finding.rule,
                runs: runs.collect(),
                expected: finding.expected.clone(),
                needs: needs(interpreter),
            };
            let list = if finding.is_fault { &mut self.faults } else { &mut self.notes };
            let is_told = |own: &Reported| {
                (&own.constructor, own.rule) == (&reported.constructor, reported.rule)
                    && (!finding.is_fault || own.place() == reported.place())
            };
            if !list.iter().any(is_told) {
                list.push(reported);
            }
        }
    }

    /// `static`, `dynamic`, or `not checked`.
    pub fn scope_seen(&self) -> String {
        match self.gaps.iter().any(|gap| gap.reason == GapReason::Scope) {
            true => "not checked".to_owned(),
            false => self.scope.to_string(),
        }
    }

    /// In a few words.
    pub fn extension_kind(&self) -> String {
        let kinds = self.families.iter().map(|family| match family {
            Family::Sets => "sets",
            Family::Dictionaries => "dictionaries",
        });
        let is_unwritten = |name: &String| {
            self.gaps.iter().any(|gap| gap.name == *name && gap.reason == GapReason::NoArm)
        };
        let own = match Vec::from_iter(kinds).join(", ") {
            kinds if !kinds.is_empty() => kinds,
            _ if self.extension.is_empty() => "none".to_owned(),
            _ if self.extension.iter().all(is_unwritten) => "not written".to_owned(),
            _ => "other".to_owned(),
        };
        own + if self.type_checker.is_some() { ", type checker" } else { "" }
    }

    pub fn unchecked(&self) -> String {
        Vec::from_iter(self.gaps.iter().map(|gap| &*gap.name)).join(", ")
    }

    /// The constructors that are at fault, each once.
    pub fn faulty(&self) -> String {
        let mut names: Vec<String> = self.faults.iter().map(Reported::title).collect();
        names.dedup();
        names.join(", ")
    }
}

impl Reported {
    pub fn place(&self) -> Option<&FileLine> {
        self.whereabouts.place.as_ref()
    }

    pub fn title(&self) -> String {
        match &self.function {
            Some(function) => format!("{} in {function}", self.constructor),
            None => self.constructor.clone(),
        }
    }
}

/// `no-fault`, `faults` or `not-checked`.
pub fn status(outcome: &Result<Report, Obstacle>) -> &'static str {
    match outcome {
        Ok(report) if report.faults.is_empty() => "no-fault",
        Ok(_) => "faults",
        Err(_) => "not-checked",
    }
}

fn needs(interpreter: &Interpreter) -> Vec<usize> {
    let needs = interpreter.runner.borrow().needs(interpreter.installed);
    needs.map(|own| own.passages).unwrap_or_default()
}

fn roles(interpreter: &Interpreter) -> Vec<(String, Role)> {
    let (dialect, mut core) = (&interpreter.dialect, Vec::<(String, Role)>::new());
    let synonyms = dialect.synonyms.iter().map(|(role, spelling)| (role, spelling));
    for (&role, spelling) in dialect.spellings.iter().chain(synonyms) {
        match core.iter_mut().find(|(name, _)| *name == spelling.name) {
            Some((_, own)) if role == Role::CstFalse => *own = Role::Ebool,
            Some((_, own)) if role == Role::Rec => *own = Role::Rec,
            Some(_) if role > Role::Rec => {}
            _ => core.push((spelling.name.clone(), role)),
        }
    }
    core
}
