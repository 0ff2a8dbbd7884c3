//! One fault or note in words.

use std::fmt;

use serde_json::{Value, json};

use crate::against::command::runner::End;
use crate::against::command::search::Finding;
use crate::against::command::talk::Talk;
use crate::against::command::trial::{Expected, Kind};
use crate::syntax::spelling::{clip, counted, harmless};

const MAX_SHOWN: usize = 300;
/// Of a stack trace, these name the exception and the place.
const MESSAGE_LINES: usize = 4;
/// So much of two long outputs is shown before the place where they differ.
const CONTEXT: usize = 40;

impl Finding {
    pub(super) fn json(&self, talk: &Talk) -> Value {
        let (result, expected) = self.sides(talk);
        json!({
            "kind": self.kind.words().0,
            "count": self.count,
            "rule": self.rule,
            "program": self.program,
            "result": result,
            "message": self.message(),
            "expected": expected,
            "left-out": self.blamed,
        })
    }

    pub(super) fn write(&self, talk: &Talk, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = if self.kind.is_fault() { "fault" } else { "note" };
        let words = match self.kind {
            Kind::DoesNotFail if talk.frame.is_some() => {
                "it gives a result where there is an error"
            }
            kind => kind.words().1,
        };
        writeln!(f, "{label}: {words}, on {}", counted(self.count as u64, "program"))?;
        match (self.rule, self.kind) {
            (None, _) | (_, Kind::Unread) => {}
            // It may have failed for some other reason than that rule.
            (Some(rule), Kind::Fails | Kind::RefusesWellTyped | Kind::Signal) => {
                writeln!(f, "  The program tries this rule: {rule}")?
            }
            (Some(rule), _) => writeln!(f, "  {rule}")?,
        }
        let (result, expected) = self.sides(talk);
        writeln!(f, "    {}", harmless(&format!("{}{}", self.program, talk.ending)))?;
        writeln!(f, "      the command {}", harmless(&result))?;
        for line in self.message().iter().skip(1) {
            writeln!(f, "          {}", harmless(line))?;
        }
        let judge =
            if self.expected == Expected::Refusal { "a type checker" } else { "tristack run" };
        writeln!(f, "      {judge} {}", harmless(&expected))?;
        if let Some(blamed) = self.blamed {
            writeln!(f, "  The check went on without `{blamed}`.")?;
        }
        writeln!(f)
    }

    fn message(&self) -> Vec<String> {
        let heard = &self.heard;
        let is_telling = heard.has_failed || heard.is_unread || heard.values.is_empty();
        let most = match self.kind {
            Kind::Unread | Kind::AcceptsIllTyped => 2,
            _ => MESSAGE_LINES,
        };
        let lines = heard.message.iter().take(if is_telling { most } else { 0 });
        lines.map(|line| clip(line.trim(), MAX_SHOWN)).collect()
    }

    /// What the command did, and what it should have done.
    fn sides(&self, talk: &Talk) -> (String, String) {
        let (prints, expected) = match &self.expected {
            Expected::Lines(lines) => printed_apart(&self.heard.values, lines),
            Expected::Error(kind) => {
                (printed_apart(&self.heard.values, &[]).0, format!("stops with error[{kind}]"))
            }
            Expected::Refusal => {
                (printed_apart(&self.heard.values, &[]).0, "must refuse it".to_owned())
            }
        };
        let first = self.message().first().map(|line| format!(": {line}"));
        let complaint = first.as_deref().unwrap_or_default();
        let result = match self.heard.end {
            End::Signal => format!("is ended by a signal{complaint}"),
            End::Timeout => {
                "is still running at the time limit, which --max-time raises".to_owned()
            }
            End::Flood => format!("prints without end{complaint}"),
            End::Exit(code @ 1..) if talk.frame.is_none() => {
                format!("exits with code {code}{complaint}")
            }
            _ if first.is_none() => prints,
            _ if self.heard.values.is_empty() => format!("says{complaint}"),
            _ => format!("{prints}, and says{complaint}"),
        };
        (result, expected)
    }
}

impl Kind {
    /// A lasting name for scripts, and a phrase for people.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Kind::WrongOutput => ("wrong-output", "it prints something else"),
            Kind::Fails => ("fails", "it fails where there is a result"),
            Kind::DoesNotFail => ("does-not-fail", "it exits with code 0 where there is an error"),
            Kind::Timeout => ("timeout", "it does not end in time"),
            Kind::Flood => ("flood", "it prints without end"),
            Kind::Signal => ("signal", "it crashes"),
            Kind::RefusesWellTyped => ("refuses-well-typed", "it refuses a well-typed program"),
            Kind::AcceptsIllTyped => {
                ("accepts-ill-typed", "its type checker lets an error through")
            }
            Kind::Unread => ("unread", "its parser seems not to take this form"),
            Kind::DependsOnSession => {
                ("depends-on-session", "it is right alone, but was wrong after other programs")
            }
        }
    }
}

/// Two outputs, shown so that what tells them apart can be seen.
fn printed_apart(found: &[String], expected: &[String]) -> (String, String) {
    // A character that only one side has may be invisible, or look like another.
    let listed = |own: &[String], other: &[String]| -> Vec<char> {
        let shown = |c: char| match c {
            ' '..='~' => c.to_string(),
            _ if c.is_alphanumeric() && other.iter().any(|line| line.contains(c)) => c.to_string(),
            _ => c.escape_unicode().to_string(),
        };
        let quoted =
            own.iter().map(|line| format!("`{}`", String::from_iter(line.chars().map(shown))));
        Vec::from_iter(quoted).join(", ").chars().collect()
    };
    let (found, expected) = (listed(found, expected), listed(expected, found));
    let alike = found.iter().zip(&expected).take_while(|(a, b)| a == b).count();
    let skipped = if alike + CONTEXT > MAX_SHOWN { alike - CONTEXT } else { 0 };
    let said = |text: &[char]| match String::from_iter(&text[skipped..]) {
        rest if skipped > 0 => format!("prints …{}", clip(&rest, MAX_SHOWN)),
        rest if rest.is_empty() => "prints nothing".to_owned(),
        rest => format!("prints {}", clip(&rest, MAX_SHOWN)),
    };
    (said(&found), said(&expected))
}
