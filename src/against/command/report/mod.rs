//! What was understood of the command and what was found, as text and as JSON.

mod finding;
mod understood;

use std::fmt;

use serde_json::{Map, Value, json};

use super::dialect::{Dialect, ENTRIES};
use super::search::Finding;
use super::talk::Talk;
use super::trial::Kind;
use crate::check::Feature;
use crate::syntax::Notation;
use crate::syntax::spelling::{counted, harmless};

pub struct Report {
    pub(super) seed: u64,
    pub(super) progress: Progress,
    pub(super) talk: Talk,
    pub(super) takes_a_file: bool,
    pub(super) understood: Understood,
    pub(super) programs: usize,
    pub(super) findings: Vec<Finding>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Finished,
    /// There were too many findings, or programs that did not end.
    CutShort,
    /// It never showed a number.
    NoContact,
}

pub enum Understood {
    Notation { notation: Notation, lacks: Vec<Feature> },
    Dialect { dialect: Dialect, without: Vec<Feature> },
}

impl Report {
    pub fn has_faults(&self) -> bool {
        self.findings.iter().any(|finding| finding.kind.is_fault())
    }

    /// What `--save-dialect` writes, if anything was learnt.
    pub fn dialect(&self) -> Option<Dialect> {
        match &self.understood {
            _ if self.progress == Progress::NoContact => None,
            Understood::Dialect { dialect, .. } => Some(dialect.clone()),
            Understood::Notation { notation, .. } => {
                let mut dialect = Dialect::default();
                (dialect.notation, dialect.ending) =
                    (Some(*notation), Some(self.talk.ending.clone()));
                Some(dialect)
            }
        }
    }

    pub fn json(&self) -> Value {
        let each = |are_faults: bool| {
            let findings = self.findings.iter().filter(|it| it.kind.is_fault() == are_faults);
            Vec::from_iter(findings.map(|finding| finding.json(&self.talk)))
        };
        let (notation, dialect, lacks) = match &self.understood {
            Understood::Notation { notation, lacks } => {
                (*notation, Value::Null, Vec::from_iter(lacks.iter().map(Feature::to_string)))
            }
            Understood::Dialect { dialect, .. } => {
                let has_braces = dialect.has_braces() == Some(true);
                let lacks = understood::lacked(dialect).into_iter().map(str::to_owned).collect();
                (if has_braces { Notation::Brace } else { Notation::Decl }, json_of(dialect), lacks)
            }
        };
        json!({
            "status": if self.has_faults() { "faults" } else { "no-fault" },
            "notation": notation.to_string(),
            "input": understood::input(self).0,
            "ending": self.talk.ending,
            "dialect": dialect,
            "lacks": lacks,
            "seed": self.seed,
            "programs": self.programs,
            "complete": self.progress == Progress::Finished,
            "faults": each(true),
            "notes": each(false),
        })
    }

    fn write_total(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let are_wrong = self.findings.iter().filter(|it| it.kind != Kind::DependsOnSession);
        let agreeing = self.programs.saturating_sub(are_wrong.map(|it| it.count).sum());
        write!(
            f,
            "The command agrees on {agreeing} of {}",
            counted(self.programs as u64, "program")
        )?;
        match &self.understood {
            Understood::Dialect { .. } => f.write_str(" in its dialect")?,
            Understood::Notation { notation, .. } if self.talk.ending.is_empty() => {
                write!(f, " in {notation} notation")?;
            }
            Understood::Notation { notation, .. } => {
                write!(f, " in {notation} notation ending in {}", harmless(&self.talk.ending))?;
            }
        }
        write!(f, ", with seed {}.", self.seed)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        understood::write(self, f)?;
        for are_faults in [true, false] {
            for finding in self.findings.iter().filter(|it| it.kind.is_fault() == are_faults) {
                finding.write(&self.talk, f)?;
            }
        }
        f.write_str(match self.progress {
            Progress::Finished => "",
            Progress::CutShort => "The check stopped early. Mend these faults, and run it again.\n",
            Progress::NoContact => {
                "The check stopped early: no way was found to make the command show a number and go on.\n\
                 If it takes the name of a file, write {} where that goes.\n"
            }
        })?;
        self.write_total(f)
    }
}

/// A form has its spelling or `null`, and a habit has `true` or `false`.
fn json_of(dialect: &Dialect) -> Value {
    let mut object = Map::from_iter([("show".to_owned(), json!(dialect.show))]);
    for entry in ENTRIES {
        let value = match entry.construct {
            form if form.is_form() => json!(dialect.spelling(form)),
            habit => json!(dialect.is_known(habit).then(|| dialect.has(habit))),
        };
        object.insert(entry.name.to_owned(), value);
    }
    object.into()
}
