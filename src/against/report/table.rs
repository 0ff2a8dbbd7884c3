//! A row for each of several files or folders.

use super::{Report, Row, status};
use crate::against::toplevel::Obstacle;
use crate::check::table::Table;
use crate::syntax::spelling::{clip, counted};

const MAX_CAUSE: usize = 110;
const MAX_LIST: usize = 48;

pub fn of_files(rows: &[Row]) -> String {
    let mut table = Table::new(["file", "result", "notes", "where, or why not", "unchecked"]);
    for (file, outcome) in rows {
        table.push(match outcome {
            Ok(report) => {
                let notes = (report.notes.len() + report.remarks.len()).to_string();
                [
                    file.clone(),
                    result(report),
                    notes,
                    report.faulty(),
                    clip(&report.unchecked(), MAX_LIST),
                ]
            }
            Err(obstacle) => {
                [file.clone(), "not checked".into(), String::new(), cause(obstacle), String::new()]
            }
        });
    }
    format!("{table}\n\n{}\nCheck one file alone to see its report.", totals(rows, "file"))
}

pub fn of_students(rows: &[Row]) -> String {
    let mut table =
        Table::new(["student", "result", "scope", "extension", "unchecked", "where, or why not"]);
    for (name, outcome) in rows {
        let [result, scope, extension, unchecked, detail] = match outcome {
            Ok(own) => [
                result(own),
                own.scope_seen(),
                own.extension_kind(),
                clip(&own.unchecked(), MAX_LIST),
                own.faulty(),
            ],
            Err(obstacle) => {
                ["not checked".into(), String::new(), String::new(), String::new(), cause(obstacle)]
            }
        };
        table.push([name.clone(), result, scope, extension, unchecked, detail]);
    }
    let advice =
        "Check one folder alone to see its report, or add --reports FOLDER to write them all.";
    format!("{table}\n\n{}\n{advice}", totals(rows, "student"))
}

fn result(report: &Report) -> String {
    if report.faults.is_empty() {
        "no fault".to_owned()
    } else {
        counted(report.faults.len() as u64, "fault")
    }
}

fn totals(rows: &[Row], noun: &str) -> String {
    let [sound, faulty, unchecked] = ["no-fault", "faults", "not-checked"]
        .map(|wanted| rows.iter().filter(|(_, outcome)| status(outcome) == wanted).count());
    let all = counted(rows.len() as u64, noun);
    format!("{all}: {sound} with no fault, {faulty} with faults, {unchecked} not checked.")
}

/// With the first line of OCaml's own error, if there is one.
pub fn cause(obstacle: &Obstacle) -> String {
    let mut lines = obstacle.detail.iter().flat_map(|detail| detail.lines());
    match lines.find_map(|line| line.strip_prefix("Error: ")) {
        Some(error) => clip(&format!("{}: {error}", obstacle.cause), MAX_CAUSE),
        None => clip(&obstacle.cause, MAX_CAUSE),
    }
}
