//! A row for each student, for a spreadsheet.

use super::table::cause;
use super::{Row, status};
use crate::syntax::spelling::harmless;

const HEADINGS: &str =
    "name,status,faults,notes,where,scope,extension,unchecked,untested,file,why not";

pub fn lines(rows: &[Row]) -> Vec<String> {
    let line = |(name, outcome): &Row| {
        let rest = match outcome {
            Ok(report) => [
                report.faults.len().to_string(),
                report.notes.len().to_string(),
                text(&report.faulty()),
                report.scope_seen(),
                text(&report.extension_kind()),
                text(&report.unchecked()),
                text(&report.untested.as_ref().map_or("no tests".to_owned(), |own| own.join(", "))),
                text(&report.file),
                String::new(),
            ],
            Err(obstacle) => {
                std::array::from_fn(
                    |at| if at == 8 { text(&cause(obstacle)) } else { String::new() },
                )
            }
        };
        format!("{},{},{}", text(name), status(outcome), rest.join(","))
    };
    [HEADINGS.to_owned()].into_iter().chain(rows.iter().map(line)).collect()
}

/// A spreadsheet would run `=cmd()` as a formula, and make a number of `007` or a date of `1-2`,
/// even in quotes. An apostrophe in front keeps them text.
fn text(cell: &str) -> String {
    let cell = harmless(cell);
    let starts_oddly = cell.trim_start().starts_with(|c: char| "=+-@'".contains(c));
    let has_digits = cell.contains(|c: char| c.is_ascii_digit());
    let is_numeric =
        has_digits && cell.chars().all(|c| c.is_ascii_digit() || " .,-/:%$eE".contains(c));
    let is_a_truth = ["true", "false"].iter().any(|word| cell.eq_ignore_ascii_case(word));
    let mark = if starts_oddly || is_numeric || is_a_truth { "'" } else { "" };
    if cell.is_empty() { cell } else { format!("\"{mark}{}\"", cell.replace('"', "\"\"")) }
}
