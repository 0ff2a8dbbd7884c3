//! The interpreter in `tests/interpreters/lisbon`, in its three dialects, sound and with faults.

use std::fs;
use std::process::Command;
use std::sync::Once;

use serde_json::{Value, json};

use super::{Desk, kinds, of_faults};
use crate::support::{files_in, root};

/// The command that starts it. The options only make Java start sooner.
fn java(arguments: &str) -> String {
    static COMPILE: Once = Once::new();
    let classes = concat!(env!("CARGO_TARGET_TMPDIR"), "/lisbon");
    COMPILE.call_once(|| {
        let mut javac = Command::new("javac");
        javac.args(["-d", classes]).args(files_in("tests/interpreters/lisbon"));
        assert!(javac.status().expect("these tests need a JDK").success());
    });
    format!("java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp '{classes}' Main {arguments}")
}

/// The long time limit is for a busy computer.
fn summary(line: &str, flags: &[&str]) -> Value {
    super::summary(line, &[flags, &["--max-time", "30"]].concat())
}

#[track_caller]
fn assert_sound(summary: &Value, dialect: Value) {
    assert_eq!((&summary["faults"], &summary["notes"]), (&json!([]), &json!([])), "{summary:#}");
    assert!(summary["programs"].as_u64() > Some(250), "{summary:#}");
    for (name, expected) in dialect.as_object().unwrap() {
        assert_eq!(summary["dialect"][name], *expected, "{name}");
    }
}

#[test]
#[ignore = "needs a JDK"]
fn a_typed_dialect_is_learnt() {
    let dialect = json!({
        "let": null,
        "typed-let": "let $name: $type = $value, ... in $body end",
        "unequal": "$a ~= $b",
        "function-type": "($parameter, ...)$result",
        "type-checker": true,
        "bindings-see-each-other": false,
        "while-gives-false": true,
        "wide-integers": false,
    });
    assert_sound(&summary(&java("let"), &[]), dialect);
}

#[test]
#[ignore = "needs a JDK"]
fn a_dialect_that_shows_no_results_is_learnt() {
    let dialect = json!({
        "show": "println($a)",
        "let": "def $name = $value ... in $body end",
        "recursion": "def $name = $value ... in $body end",
        "integer-guards": true,
        "type-checker": false,
        "println-gives-value": false,
        "bindings-see-each-other": true,
    });
    assert_sound(&summary(&java("def"), &[]), dialect);
}

#[test]
#[ignore = "needs a JDK"]
fn a_dialect_with_braces_is_learnt() {
    let dialect = json!({
        "let": "let $name = $value; let ...; $body",
        "new": "box $a",
        "read": "*$a",
        "function": "fn $parameter, ... => { $body }",
        "call": "$function($argument)(...)",
        "and-skips": false,
    });
    assert_sound(&summary(&java("brace"), &[]), dialect);
}

#[test]
#[ignore = "needs a JDK"]
fn faults_are_found_in_the_typed_dialect() {
    assert_each_fault_is_found_once("let");
}

#[test]
#[ignore = "needs a JDK"]
fn faults_are_found_in_the_dialect_that_shows_no_results() {
    assert_each_fault_is_found_once("def");
}

#[test]
#[ignore = "needs a JDK"]
fn faults_are_found_in_the_dialect_with_braces() {
    assert_each_fault_is_found_once("brace");
}

fn assert_each_fault_is_found_once(dialect: &str) {
    let faults = "minus-groups-right at-most-is-less if-runs-both loop-runs-first dynamic-scope";

    let summary = summary(&java(&format!("{dialect} {faults}")), &[]);
    let rules = of_faults(&summary, "rule");
    let starts =
        ["`+` and `-` group", "`<=` holds", "An `if` runs only", "A loop tests", "A function sees"];
    let are_those = rules.iter().zip(starts).all(|(rule, start)| rule.starts_with(start));
    assert!(rules.len() == starts.len() && are_those, "{summary:#}");
}

#[test]
#[ignore = "needs a JDK"]
fn a_fault_that_no_rule_tries_is_shrunk_and_shown_with_its_stack_trace() {
    let summary = summary(&java("brace tens-crash"), &["--random", "600"]);
    assert_eq!(of_faults(&summary, "program"), ["10 * 0"], "{summary:#}");
    assert_eq!(of_faults(&summary, "result"), ["says: java.lang.NullPointerException"]);
    assert!(
        summary["faults"][0]["message"][1].as_str().unwrap().starts_with("at Evaluator.operate")
    );
}

#[test]
#[ignore = "needs a JDK"]
fn a_type_checker_is_checked_both_ways() {
    let summary = summary(&java("let cells-hold-only-int loop-is-unchecked"), &[]);
    assert_eq!(kinds(&summary), ["refuses-well-typed", "accepts-ill-typed"], "{summary:#}");
    let programs = of_faults(&summary, "program");
    assert!(programs[0].contains("new true") && programs[1].contains("while"), "{summary:#}");
}

#[test]
#[ignore = "needs a JDK"]
fn an_interpreter_that_takes_a_file_is_checked() {
    let flags = ["--random", "5", "--without", "functions,println,lists,records,variants"];
    let summary = summary(&java("brace loop-runs-first {}"), &flags);
    assert_eq!(summary["input"], "file");
    assert_eq!(of_faults(&summary, "left-out"), ["while"], "{summary:#}");
}

#[test]
#[ignore = "needs a JDK"]
fn the_guide_shows_a_real_session_and_a_saved_dialect_gives_the_same() {
    let guide = fs::read_to_string(root().join("docs/your-java-interpreter.md")).unwrap();
    let (_, session) =
        guide.split_once("$ tristack check --against-command 'java -cp out Main ").unwrap();
    let (arguments, session) = session.split_once("'\n").unwrap();
    let (desk, line) = (Desk::new(), java(arguments));
    for flag in ["--save-dialect", "--dialect"] {
        let ran =
            desk.check(&["--against-command", &line, flag, "dialect.txt", "--max-time", "30"]);
        assert_eq!(ran.stdout, session.split("```").next().unwrap());
    }
}
