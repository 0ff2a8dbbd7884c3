//! "Check my interpreter": the check of `--against`, on the text in the editor.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::request::Request;
use crate::against::report::{Report, Reported};
use crate::against::{self, Obstacle, Settings, SourceFile, Sources, Submission};
use crate::runtime::Scope;
use crate::syntax::Error;

pub fn check(request: &Request) -> Result<Json, Error> {
    let scope = request.choice("scope", &[Scope::Static, Scope::Dynamic])?;
    let settings = Settings { scope, ..Settings::default() };
    let file = SourceFile::new(Path::new(request.text("name")?), request.text("text")?.as_bytes());
    let reply = file.and_then(|file| {
        let submission = Submission::of(Sources::gather(file, &|_| None));
        Ok(shown(&against::check(&submission, &settings, None)?, &submission.main))
    });
    // The help of an obstacle names flags, which the page does not have.
    Ok(reply.unwrap_or_else(|Obstacle { cause, detail, .. }| json!({ "obstacle": { "cause": cause, "detail": detail } })))
}

fn shown(report: &Report, sources: &Sources) -> Json {
    let finding = |own: &Reported| {
        let runs = own
            .outcomes()
            .map(|(program, outcome)| json!({ "program": program, "outcome": outcome }));
        json!({
            "title": own.title(),
            "line": own.place().map(|place| place.line),
            "message": own.rule.sentence,
            "lines": own.lines_apart(),
            "runs": runs.collect::<Json>(),
            "definitions": sources.definitions(&[&report.needs[..], &own.needs].concat()),
        })
    };
    let understood = report.understood().into_iter().map(|(label, text)| json!([label, text]));
    json!({
        "verdict": report.verdict(),
        "understood": understood.collect::<Json>(),
        "faults": report.faults.iter().map(finding).collect::<Json>(),
        "notes": report.notes.iter().map(finding).collect::<Json>(),
        "remarks": ([report.remarks.clone(), report.reservations()].concat()),
    })
}

#[cfg(test)]
mod tests {
    use serde_json::{Value as Json, json};

    use crate::playground::answer;

    fn checked(text: &str) -> Json {
        let request = json!({ "ask": "check", "name": "a.ml", "text": text, "scope": "static" });
        serde_json::from_str(&answer(&request.to_string(), &mut |_| ())).unwrap()
    }

    #[test]
    fn a_fault_comes_with_the_definitions_at_their_own_lines_and_without_the_tests() {
        let reply = checked(
            "type exp = Eint of int | Sum of exp * exp;;\nfailwith \"test\";;
let rec eval = function Eint n -> n | Sum (a, b) -> eval a - eval b\nlet t = eval (Eint 1)",
        );
        let fault = &reply["faults"][0];
        assert_eq!((&fault["title"], &fault["line"]), (&json!("Sum"), &json!(3)));
        let lines = Vec::from_iter(fault["definitions"].as_str().unwrap().lines());
        assert!(
            lines.len() == 3 && lines[1].is_empty() && lines[2].ends_with("eval b;;"),
            "{lines:?}"
        );
        assert_eq!(checked("1 + 2")["obstacle"]["cause"], "it has no `type exp`");
    }
}
