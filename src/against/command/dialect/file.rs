//! A dialect as a text file: a heading with the format's version, and then lines of `name = value`.

use std::fmt;
use std::str::FromStr;

use super::candidates::spellings;
use super::construct::{Construct, Sort};
use super::template::{has_hole, holes};
use super::{Dialect, ENTRIES};
use crate::syntax::Notation;
use crate::syntax::spelling::{nearest, quoted};

const HEADING: &str = "tristack dialect";
const VERSION: &str = "1";
const ADVICE: &str = "\
# Correct a line and give the file back with --dialect. What has no line is learnt again.
# `none` leaves a construct out. A $word is a hole, and ... repeats the holes before it.";
const NOTATIONS: [Notation; 3] = [Notation::Term, Notation::Decl, Notation::Brace];
/// A longer one would make programs that a pipe cannot hold.
const MAX_SPELLING: usize = 200;

/// What is wrong with a dialect file.
pub struct Mistake {
    /// From 1.
    pub line: usize,
    pub cause: String,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{HEADING} {VERSION}\n{ADVICE}\n\n")?;
        if let Some(ending) = &self.ending {
            writeln!(f, "ending = {}", if ending.is_empty() { "none" } else { ending })?;
        }
        if let Some(notation) = self.notation {
            return writeln!(f, "notation = {notation}");
        }
        if let Some(show) = &self.show {
            writeln!(f, "show = {show}")?;
        }
        let mut last_row = "";
        for entry in ENTRIES {
            let (row, value) = match (entry.sort, self.spelling(entry.construct)) {
                (Sort::Form { row, .. }, spelling) => (row, spelling.unwrap_or("none")),
                _ if !self.is_known(entry.construct) => continue,
                (_, had) => ("habits", if had.is_some() { "yes" } else { "no" }),
            };
            if std::mem::replace(&mut last_row, row) != row {
                writeln!(f, "\n# {row}")?;
            }
            writeln!(f, "{} = {value}", entry.name)?;
        }
        Ok(())
    }
}

impl FromStr for Dialect {
    type Err = Mistake;

    fn from_str(text: &str) -> Result<Dialect, Mistake> {
        let mut lines = (1..)
            .zip(text.trim_start_matches('\u{FEFF}').lines().map(str::trim))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
        let (line, heading) = lines.next().unwrap_or((1, ""));
        check_heading(heading).map_err(|cause| Mistake { line, cause })?;
        let (mut dialect, mut seen) = (Dialect::default(), Vec::new());
        for (line, text) in lines {
            let outcome = match text.split_once('=').map(|(name, it)| (name.trim(), it.trim())) {
                None => Err("a line must have the form `name = value`".to_owned()),
                Some((name, _)) if seen.contains(&name) => {
                    Err(format!("{} has a line already", quoted(name)))
                }
                Some((name, value)) => {
                    seen.push(name);
                    dialect.take(name, value)
                }
            };
            outcome.map_err(|cause| Mistake { line, cause })?;
        }
        Ok(dialect)
    }
}

fn check_heading(heading: &str) -> Result<(), String> {
    match heading.strip_prefix(HEADING).map(str::trim) {
        Some(VERSION) => Ok(()),
        Some(other) if other.parse::<u32>().is_ok() => {
            Err(format!("it has version {other}, and this tristack reads version {VERSION}"))
        }
        _ => Err(format!("it does not start with `{HEADING} {VERSION}`")),
    }
}

impl Dialect {
    fn take(&mut self, name: &str, value: &str) -> Result<(), String> {
        if value.len() > MAX_SPELLING {
            return Err(format!("a value may have at most {MAX_SPELLING} characters"));
        }
        match (name, value) {
            ("ending", "none") => self.ending = Some(String::new()),
            ("ending", _) => self.ending = Some(value.to_owned()),
            ("show", _) if holes(value).map(|hole| hole.name).eq(["a"]) => {
                self.show = Some(value.to_owned());
            }
            ("show", _) => return Err("`show` needs one hole, `$a`".to_owned()),
            ("notation", _) => {
                let named = NOTATIONS.into_iter().find(|notation| notation.to_string() == value);
                self.notation = Some(named.ok_or("the notations are term, decl and brace")?);
            }
            _ => {
                let construct = construct_named(name)?;
                self.set(construct, spelling_in(construct, value)?);
            }
        }
        Ok(())
    }
}

fn construct_named(name: &str) -> Result<Construct, String> {
    let entry = ENTRIES.iter().find(|entry| entry.name == name).ok_or_else(|| {
        let names = ENTRIES.iter().map(|entry| entry.name).chain(["ending", "show", "notation"]);
        let guess = nearest(name, names).map(|near| format!("; did you mean {}?", quoted(near)));
        format!("{} is no part of a dialect{}", quoted(name), guess.unwrap_or_default())
    })?;
    Ok(entry.construct)
}

/// A spelling must have the holes of one of the construct's usual spellings, but types are optional.
fn spelling_in(construct: Construct, value: &str) -> Result<Option<&str>, String> {
    match value {
        "none" | "no" => return Ok(None),
        "yes" if !construct.is_form() => return Ok(Some("")),
        _ if !construct.is_form() => return Err(format!("`{}` is yes or no", construct.name())),
        _ => {}
    }
    let mut usual = spellings(construct, &Dialect::default(), false);
    if construct == Construct::Recursion {
        usual.extend(spellings(Construct::NamedFunction, &Dialect::default(), false));
    }
    let has_those_of = |model: &String| {
        holes(value).all(|hole| has_hole(model, hole.name))
            && holes(model)
                .all(|it| has_hole(value, it.name) || ["type", "result"].contains(&it.name))
    };
    if value.is_empty() || !usual.iter().any(has_those_of) {
        return Err(format!("`{}` needs the same holes as `{}`", construct.name(), usual[0]));
    }
    Ok(Some(value))
}
