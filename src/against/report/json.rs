//! The report for a grading script. Later releases may add fields, but keep these.

use serde_json::{Map, Value, json};

use super::{GapReason, Reported, Row, status};
use crate::against::ocaml::sources::FileLine;
use crate::against::toplevel::Obstacle;

pub fn of((name, outcome): &Row) -> Value {
    let report = match outcome {
        Ok(report) => report,
        Err(Obstacle { cause, detail, help }) => {
            let error = json!({"cause": cause, "detail": detail, "help": help});
            return json!({"file": name, "status": status(outcome), "error": error});
        }
    };
    let core = report.core.iter().map(|(name, role)| (name.clone(), role.to_string().into()));
    let jobs = report.jobs.iter().map(|(name, job)| (name.clone(), job.clone().into()));
    let never_ran = |reason| matches!(reason, GapReason::NotExercised | GapReason::NoArm);
    let unexercised = report
        .gaps
        .iter()
        .filter(|gap| never_ran(gap.reason) && report.extension.contains(&gap.name));
    let unchecked =
        report.gaps.iter().map(|gap| json!({"name": gap.name, "reason": gap.reason.id()}));
    let others = report
        .other_evaluators
        .iter()
        .map(|(call, scope)| json!({"call": call, "scope": scope.to_string()}));
    json!({
        "file": name,
        "status": status(outcome),
        "interpreter": report.file,
        "runner": if report.is_fallback { "ocaml" } else { "tristack" },
        "call": report.call,
        "scope": report.scope.to_string(),
        "seed": report.seed,
        "programs": report.programs,
        "core": Map::from_iter(core),
        "extension": report.extension,
        "jobs": Map::from_iter(jobs),
        "other_evaluators": Vec::from_iter(others),
        "type_checker": report.type_checker.as_ref().map(|(call, file)| json!({"call": call, "file": file})),
        "reference": report.reference,
        "unexercised": Vec::from_iter(unexercised.map(|gap| &*gap.name)),
        "unchecked": Vec::from_iter(unchecked),
        "untested": report.untested,
        "faults": Vec::from_iter(report.faults.iter().map(item)),
        "notes": Vec::from_iter(report.notes.iter().map(item)),
        "remarks": report.remarks,
    })
}

fn item(item: &Reported) -> Value {
    let runs =
        item.runs.iter().map(|(program, result)| json!({"program": program, "result": result}));
    json!({
        "constructor": item.constructor,
        "function": item.function,
        "rule": item.rule.id,
        "message": item.rule.sentence,
        "place": item.place().map(place),
        "lines": Vec::from_iter(item.whereabouts.lines.iter().map(place)),
        "twin": item.whereabouts.twin,
        "runs": Vec::from_iter(runs),
        "expected": item.expected.as_ref().map(|own| &own.outcome),
    })
}

fn place(place: &FileLine) -> Value {
    json!({"file": place.file, "cell": place.cell, "line": place.line})
}
