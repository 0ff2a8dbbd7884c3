//! The report as a student reads it.

use std::fmt;

use super::{GapReason, Report, Reported};
use crate::against::ocaml::sources::FileLine;
use crate::syntax::spelling::{counted, harmless};

const WIDTH: usize = 96;
const MAX_LINES: usize = 10;

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self
            .understood()
            .into_iter()
            .map(|(label, text)| wrapped(&format!("  {label:11}"), &text));
        let mut blocks =
            vec![Vec::from_iter([self.file.clone()].into_iter().chain(rows)).join("\n")];
        blocks.extend(self.faults.iter().map(|fault| described("fault", fault, &[])));
        for (at, note) in self.notes.iter().enumerate() {
            // One example serves all the notes of one rule.
            let is_alike = |other: &&Reported| other.rule == note.rule;
            if !self.notes[..at].iter().any(|other| is_alike(&other)) {
                let others =
                    self.notes[at + 1..].iter().filter(is_alike).map(|other| &*other.constructor);
                blocks.push(described("note", note, &others.collect::<Vec<_>>()));
            }
        }
        blocks.extend(self.remarks.iter().map(|remark| wrapped("note: ", remark)));
        let conclusion = self.reservations().into_iter().chain([self.verdict()]);
        blocks.push(Vec::from_iter(conclusion.map(|sentence| wrapped("", &sentence))).join("\n"));
        let lines: Vec<String> = blocks.join("\n\n").lines().map(harmless).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl Report {
    /// Each row has a label.
    pub fn understood(&self) -> Vec<(&'static str, String)> {
        let with_role = |(name, role): &(String, _)| match format!("{role}") {
            role if role.eq_ignore_ascii_case(name) => name.clone(),
            role => format!("{name}={role}"),
        };
        let core: Vec<String> = self.core.iter().map(with_role).collect();
        let listed =
            |names: &[String]| if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        let mut rows = vec![
            ("call", self.call.clone()),
            ("core", listed(&core)),
            ("extension", listed(&self.extension)),
        ];
        let jobs = self.jobs.iter().map(|(name, job)| format!("{name}={}", job.replace(' ', "")));
        rows.extend((!self.jobs.is_empty()).then(|| ("jobs", listed(&Vec::from_iter(jobs)))));
        let others = self.other_evaluators.iter();
        rows.extend(others.map(|(call, scope)| ("also", format!("{call}, with {scope} scope"))));
        rows.extend(self.type_checker.iter().map(|(call, file)| match *file == self.file {
            true => ("types", call.clone()),
            false => ("types", format!("{call}, in {file}")),
        }));
        rows.extend(self.reference.iter().map(|file| ("reference", file.clone())));
        rows
    }

    /// A sentence for each thing that the tests or the check have left out.
    pub fn reservations(&self) -> Vec<String> {
        let mut sentences = Vec::from_iter(match &self.untested {
            Some(names) if names.is_empty() => None,
            Some(names) => Some(format!("Your own tests never use {}.", names.join(", "))),
            None => Some("No tests of your own were found.".to_owned()),
        });
        for alike in self.gaps.chunk_by(|one, other| one.reason == other.reason) {
            let names = Vec::from_iter(alike.iter().map(|gap| &*gap.name));
            sentences.push(alike[0].reason.sentence(&names.join(", ")));
        }
        if !self.set_aside.is_empty() {
            sentences.push(format!(
                "After a fault, later programs did without {}. Check again when that is mended.",
                self.set_aside.join(", ")
            ));
        }
        sentences
    }

    pub fn verdict(&self) -> String {
        let faults = match self.faults.len() {
            0 => "No fault".to_owned(),
            count => counted(count as u64, "fault"),
        };
        let scope = match self.gaps.iter().any(|gap| gap.reason == GapReason::Scope) {
            true => String::new(),
            false => format!("{} scope and ", self.scope),
        };
        let (programs, seed) = (counted(self.programs as u64, "program"), self.seed);
        let rest = match self.unchecked() {
            names if !names.is_empty() => format!(" Not fully checked: {names}."),
            _ if self.extension.is_empty() => " It has no extension.".to_owned(),
            _ => String::new(),
        };
        format!("{faults} found in {programs}, with {scope}seed {seed}.{rest}")
    }
}

impl Reported {
    /// What each of its programs does, and for the first what it should do.
    pub fn outcomes(&self) -> impl Iterator<Item = (&str, String)> {
        self.runs.iter().enumerate().map(|(at, (program, result))| match &self.expected {
            Some(own) if at == 0 => {
                (&**program, format!("{result}, but {} {}", own.authority, own.outcome))
            }
            Some(_) | None => (&**program, result.clone()),
        })
    }

    /// The lines that only the failing program ran, as in `lines 3, 7` or `line env.ml:3`.
    pub fn lines_apart(&self) -> Option<String> {
        let (lines, place) = (&self.whereabouts.lines, self.place());
        let is_near = |own: &FileLine| {
            place.is_some_and(|place| (&place.file, place.cell) == (&own.file, own.cell))
        };
        let shown =
            |own: &FileLine| if is_near(own) { own.line.to_string() } else { format!("({own})") };
        let list = Vec::from_iter(lines.iter().take(MAX_LINES).map(shown)).join(", ");
        match lines.len() {
            0 => None,
            1 => Some(format!("line {list}")),
            2..=MAX_LINES => Some(format!("lines {list}")),
            count => Some(format!("lines {list} and {} more", count - MAX_LINES)),
        }
    }
}

fn described(severity: &str, item: &Reported, others: &[&str]) -> String {
    let place = item.place().map_or(String::new(), |place| format!(", at {place}"));
    let mut lines =
        vec![format!("{severity}: {}{place}", item.title()), wrapped("  ", item.rule.sentence)];
    for (program, outcome) in item.outcomes() {
        lines.extend([format!("    {program}"), format!("      {outcome}")]);
    }
    if let (Some(apart), Some(twin)) = (item.lines_apart(), &item.whereabouts.twin) {
        lines.push(wrapped(
            "  ",
            &format!("Look at {apart}, which a similar program that passes does not run:"),
        ));
        lines.push(format!("    {twin}"));
    }
    if !others.is_empty() {
        lines.push(wrapped("  ", &format!("The same goes for {}.", others.join(", "))));
    }
    lines.join("\n")
}

/// `text` after `label`, in lines that are indented as far as the label reaches.
fn wrapped(label: &str, text: &str) -> String {
    let (mut lines, mut column) = (label.to_owned(), label.len());
    for (at, word) in text.split(' ').enumerate() {
        let length = word.chars().count();
        if at > 0 && column + 1 + length > WIDTH {
            lines += &format!("\n{}", " ".repeat(label.len()));
            column = label.len();
        } else if at > 0 {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += length;
    }
    lines
}
