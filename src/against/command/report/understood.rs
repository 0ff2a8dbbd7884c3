//! The start of a report: how the command talks, and its dialect.

use std::fmt;

use super::{Report, Understood};
use crate::against::command::dialect::Construct::{self, *};
use crate::against::command::dialect::{Dialect, ENTRIES, Sort};
use crate::check::Feature;
use crate::syntax::spelling::{clip, harmless};

const WIDTH: usize = 100;
const INDENT: usize = 12;

pub fn write(report: &Report, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let words = |features: &[Feature]| Vec::from_iter(features.iter().map(Feature::to_string));
    let (dialect, without) = match &report.understood {
        Understood::Dialect { dialect, without } => (dialect, without),
        Understood::Notation { lacks, .. } if lacks.is_empty() => return Ok(()),
        Understood::Notation { lacks, .. } => {
            row(f, "lacks", &words(lacks), ", ")?;
            return writeln!(f);
        }
    };
    row(f, "talk", &talk(report), "; ")?;
    for group in ENTRIES.chunk_by(|a, b| row_of(a.sort) == row_of(b.sort)) {
        let Some(name) = row_of(group[0].sort) else { continue };
        let mut spellings = Vec::new();
        for entry in group.iter().filter(|it| ![NegativeNumber, Recursion].contains(&it.construct))
        {
            spellings.extend(dialect.spelling(entry.construct).map(|it| it.replace('$', "")));
        }
        row(f, name, &spellings, "   ")?;
    }
    row(f, "meaning", &meanings(dialect, without), "; ")?;
    row(f, "lacks", &Vec::from_iter(lacked(dialect).into_iter().map(str::to_owned)), ", ")?;
    row(f, "without", &words(without), ", ")?;
    writeln!(f)
}

/// How it takes a program: a lasting name for scripts, and a phrase for people.
pub fn input(report: &Report) -> (&'static str, &'static str) {
    match report.talk.is_session {
        true => ("session", "it reads one program after another"),
        false if report.takes_a_file => ("file", "it reads one program from a file"),
        false => ("stdin", "it reads one program"),
    }
}

/// What it has in no form. The parts of a thing that it lacks are not listed too.
pub fn lacked(dialect: &Dialect) -> Vec<&'static str> {
    let has_any = |forms: &[Construct]| forms.iter().any(|&form| dialect.has(form));
    let is_worth_saying = |construct: Construct| match construct {
        Let => !has_any(&[TypedLet]),
        New => !has_any(&[LetCell]),
        Function => !has_any(&[NamedFunction]),
        Assign | While => has_any(&[New, LetCell]),
        Recursion => has_any(&[Call]) && dialect.is_known(Recursion),
        Lazy => has_any(&[Cons]),
        TypedLet | LetCell | Read | NamedFunction | Call | Field | Nil | MatchList => false,
        MatchVariant => false,
        _ => match ENTRIES[construct as usize].sort {
            Sort::Form { row, .. } => row != "types",
            Sort::Use => dialect.is_known(construct),
            Sort::Meaning { .. } => false,
        },
    };
    let lacked =
        ENTRIES.iter().filter(|it| !dialect.has(it.construct) && is_worth_saying(it.construct));
    lacked.map(|entry| entry.name).collect()
}

fn talk(report: &Report) -> Vec<String> {
    let talk = &report.talk;
    let mut facts = vec![input(report).1.to_owned()];
    facts.extend((!talk.ending.is_empty()).then(|| format!("a program ends in `{}`", talk.ending)));
    if talk.show != "$a" {
        facts.push(format!("it shows a value only with `{}`", talk.show.replace('$', "")));
    }
    facts.extend(
        talk.frame.iter().map(|it| format!("an answer looks like `{}`", clip(&it.sample, 60))),
    );
    facts
}

fn meanings(dialect: &Dialect, without: &[Feature]) -> Vec<String> {
    // What `--without` left out was never asked.
    let mut unasked = Dialect::default();
    without.iter().for_each(|&feature| unasked.leave_out(feature));
    let mut meanings = Vec::new();
    for entry in ENTRIES.iter().filter(|entry| !unasked.is_known(entry.construct)) {
        if let Sort::Meaning { yes, no } = entry.sort
            && dialect.is_known(entry.construct)
        {
            meanings.push(if dialect.has(entry.construct) { yes } else { no }.to_owned());
        }
    }
    if dialect.has(TypedLet) && !dialect.has(Let) {
        meanings.push("each name needs a type".to_owned());
    }
    meanings.extend(dialect.is_curried().then(|| "functions are curried".to_owned()));
    meanings.extend(dialect.spelling(Recursion).map(|recursion| {
        let is = |form| dialect.spelling(form) == Some(recursion);
        match () {
            () if is(Let) || is(NamedFunction) => "a function can call itself".to_owned(),
            () if is(TypedLet) => "a function can call itself if its name has a type".to_owned(),
            () => format!("a function can call itself in `{}`", recursion.replace('$', "")),
        }
    }));
    meanings
}

fn row_of(sort: Sort) -> Option<&'static str> {
    if let Sort::Form { row, .. } = sort { Some(row) } else { None }
}

/// Fills lines with the items, and writes nothing if there are none.
fn row(f: &mut fmt::Formatter<'_>, name: &str, items: &[String], separator: &str) -> fmt::Result {
    let mut lines: Vec<String> = Vec::new();
    for item in items.iter().map(|item| harmless(item)) {
        match lines.last_mut() {
            Some(line) if INDENT + line.len() + separator.len() + item.len() < WIDTH => {
                *line += &format!("{separator}{item}");
            }
            Some(line) => {
                *line += separator.trim_end();
                lines.push(item);
            }
            None => lines.push(item),
        }
    }
    let names = [name].into_iter().chain(std::iter::repeat(""));
    names.zip(lines).try_for_each(|(name, line)| writeln!(f, "{name:INDENT$}{line}"))
}
