//! What the playground's worker asks of the library. `tests/browser` tries the page itself.

use serde_json::{Value, json};

use super::{objects, sum, trace};

fn rules(scope: &str) -> Value {
    json!({ "scope": scope, "passing": "value", "order": "notation", "tailCalls": "keep" })
}

fn ask(text: &str, fields: Value) -> Value {
    let mut request = json!({
        "name": "test", "text": text, "phrase": 0, "rules": rules("static"), "maxMemory": 8 << 20,
    });
    request.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    serde_json::from_str(&tristack::playground::answer(&request.to_string(), &mut |_| {})).unwrap()
}

#[test]
fn a_search_finds_the_calls_of_the_json_trace_in_both_directions() {
    let steps = objects(&trace("--format json", &sum(3)));
    let is_call = |step: &&Value| step["rule"] == "Expr2" && step["construct"] == "Appl";
    let calls: Vec<u64> =
        steps.iter().filter(is_call).map(|it| it["step"].as_u64().unwrap()).collect();
    let last = steps.len() as u64;
    for from in 0..=last {
        let seek = |until: u64| {
            let goal = json!({ "kind": "call" });
            ask(&sum(3), json!({ "ask": "seek", "goal": goal, "from": from, "until": until }))
        };
        assert_eq!(seek(last), json!({ "step": calls.iter().find(|&&call| call > from) }));
        assert_eq!(seek(0), json!({ "step": calls.iter().rfind(|&&call| call < from) }));
    }
}

#[test]
fn runs_part_at_a_value_that_differs_however_deep_in_data() {
    let part = |text: &str| ask(text, json!({ "ask": "part", "otherRules": rules("dynamic") }));
    let program = |inner: u8| {
        format!("decl x = [{{a = 1}}] f = fun -> x end in decl x = [{{a = {inner}}}] in f()")
    };
    let steps = objects(&trace("--format json", &program(2)));
    let lookup = steps.iter().rfind(|step| step["construct"] == "Den").unwrap();
    assert_eq!(part(&program(2))["step"], lookup["step"]);
    assert_eq!(part(&program(1)), json!({ "step": null }));
}

#[test]
fn a_survey_counts_the_steps_and_names_a_limit() {
    let survey = ask(&sum(1000), json!({ "ask": "survey" }));
    assert_eq!(survey["steps"], objects(&trace("--format json", &sum(1000))).len());
    assert_eq!(
        (&survey["greatestDepth"], &survey["outcome"]["result"]),
        (&json!(1003), &json!("500500"))
    );
    assert_eq!(
        ask(&sum(1_000_000), json!({ "ask": "survey" }))["outcome"]["error"]["kind"],
        "limit"
    );
}

#[test]
fn a_malformed_request_is_refused() {
    for fields in [
        json!({}),
        json!({ "ask": "survey", "phrase": 1 }),
        json!({ "ask": "survey", "rules": rules("other") }),
        json!({ "ask": "record", "from": -1, "to": 2 }),
        json!({ "ask": "seek", "from": 0, "until": 1, "goal": {} }),
    ] {
        assert_eq!(ask("1", fields)["failure"]["kind"], "unsupported");
    }
}

#[test]
fn a_search_in_ocaml_passes_over_the_library_as_the_json_trace_does() {
    let text = "let double x = 2 * x;; List.length (List.map double [1; Array.length (Array.make 9999 0)])";
    let shown = objects(&trace("--format json --phrase 2", text));
    let steps: Vec<u64> = shown.iter().map(|step| step["step"].as_u64().unwrap()).collect();
    let seek = |from: u64, until: u64| {
        let goal = json!({ "kind": "own" });
        let fields = json!({ "ask": "seek", "notation": "ocaml", "phrase": 1, "goal": goal, "from": from, "until": until });
        ask(text, fields)["step"].clone()
    };
    let gaps: Vec<_> = steps.windows(2).filter(|pair| pair[1] > pair[0] + 1).collect();
    assert_eq!(gaps.len(), 5);
    for pair in gaps {
        assert_eq!([seek(pair[0] + 1, 9999), seek(pair[1] - 1, 0)], [pair[1], pair[0]]);
    }
}
