//! A program for the command, what should come of it, and how an answer can be wrong.

use super::runner::End;
use super::talk::{Heard, Talk, lines};
use crate::engine::Engine;
use crate::runtime::Options;
use crate::syntax::{ErrorKind, Term};

const MAX_STEPS: u64 = 10_000;
/// Java's `int` has these bits and a sign.
const SMALL_BITS: u64 = 31;

#[derive(Clone)]
pub struct Trial {
    pub term: Term,
    /// As the command gets it, but without the ending.
    pub text: String,
    pub expected: Expected,
    /// What it uses. Of two that are equally suspect, the earlier is blamed.
    pub tags: Vec<Tag>,
}

/// The name of something that programs can be written without.
pub type Tag = &'static str;

#[derive(Clone, PartialEq)]
pub enum Expected {
    /// What `tristack run` prints.
    Lines(Vec<String>),
    Error(ErrorKind),
    /// A type checker must stop it before it runs.
    Refusal,
}

/// The ways to disagree.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    WrongOutput,
    Fails,
    DoesNotFail,
    Timeout,
    Flood,
    Signal,
    RefusesWellTyped,
    AcceptsIllTyped,
    /// Its grammar may just be narrower than the probes showed, so this is no fault.
    Unread,
    /// It is right in a fresh process, so this is no fault of the program's constructs.
    DependsOnSession,
}

/// The programs that a command can be given.
pub trait Language {
    /// `None` if the term is not one of them.
    fn trial(&self, term: Term) -> Option<Trial>;
}

/// The user's semantics, with limits that keep a program quick for any interpreter.
pub fn reference_options(chosen: &Options, has_big_integers: bool) -> Options {
    Options {
        max_steps: chosen.max_steps.or(Some(MAX_STEPS)),
        max_int_bits: chosen.max_int_bits.min(if has_big_integers { 1 << 12 } else { SMALL_BITS }),
        max_memory: chosen.max_memory.min(64 << 20),
        ..chosen.clone()
    }
}

impl Expected {
    /// `None` if a limit ends it, or if it shows a value that each interpreter prints its own way.
    pub fn of(term: &Term, options: &Options) -> Option<Expected> {
        let mut printed = Vec::new();
        match Engine::Machine.run(term, options, &mut printed).result {
            Ok(answer) => printed.push(answer.to_string()),
            Err(error) if error.kind() == ErrorKind::Limit => return None,
            Err(error) => return Some(Expected::Error(error.kind())),
        }
        let text = printed.join("\n");
        let is_opaque = ["<fun>", "<ref>", "<lazy>"].iter().any(|mark| text.contains(mark));
        (!is_opaque).then(|| Expected::Lines(lines(&text)))
    }
}

impl Trial {
    pub fn uses(&self, tag: Tag) -> bool {
        self.tags.contains(&tag)
    }

    /// `None` if the command agrees.
    pub fn judge(&self, heard: &Heard, talk: &Talk) -> Option<Kind> {
        let is_plain = talk.frame.is_none();
        match (heard.end, &self.expected) {
            // A parser may complain for ever of one bad character.
            (End::Flood, Expected::Lines(_)) if heard.is_unread => Some(Kind::Unread),
            (End::Timeout, _) => Some(Kind::Timeout),
            (End::Flood, _) => Some(Kind::Flood),
            (End::Signal, _) => Some(Kind::Signal),
            (_, Expected::Lines(_)) if is_plain && heard.has_failed => Some(Kind::Fails),
            (_, Expected::Lines(lines)) if *lines == heard.values => None,
            (_, Expected::Lines(lines))
                if !is_plain && are_equal_as_numbers(lines, &heard.values) =>
            {
                None
            }
            (_, Expected::Lines(_)) if heard.is_unread => Some(Kind::Unread),
            (_, Expected::Lines(_)) if heard.has_failed => Some(Kind::Fails),
            (_, Expected::Lines(_)) => Some(Kind::WrongOutput),
            (_, Expected::Error(_)) => {
                let has_result = !heard.has_failed && (is_plain || !heard.values.is_empty());
                has_result.then_some(Kind::DoesNotFail)
            }
            (_, Expected::Refusal) => (!heard.values.is_empty()).then_some(Kind::AcceptsIllTyped),
        }
    }
}

/// The first years' languages have 1 and 0 for booleans.
fn are_equal_as_numbers(expected: &[String], values: &[String]) -> bool {
    let as_number = |line| match line {
        "true" => "1",
        "false" => "0",
        other => other,
    };
    expected.iter().map(|line| as_number(line.as_str())).eq(values)
}

impl Kind {
    pub fn is_fault(self) -> bool {
        !matches!(self, Kind::Unread | Kind::DependsOnSession)
    }
}
