//! The ways in which a command may take programs and show answers.

use serde_json::Value;

use super::{Desk, kinds, of_faults, summary};
use crate::support::BINARY;

/// A REPL in the shell's language, which puts each program through `filter`.
fn repl(filter: &str, answer: &str) -> String {
    format!(
        "echo 'Calculator 2.0'; n=0; while n=$((n+1)); printf '[%s] ' $n; read -r line; do \
         case $line in *';;') ;; *) echo 'Syntax Error!'; continue;; esac; \
         if out=$(printf %s \"$line\" | {filter} | RUN 2>/dev/null); then {answer}; \
         else echo 'Something is wrong'; fi; done"
    )
}

fn assert_understood(summary: &Value) {
    for form in ["let", "if", "new", "while", "function"] {
        assert!(summary["dialect"][form].is_string(), "no {form} in {summary:#}");
    }
}

const FEW: [&str; 6] =
    ["--random", "5", "--max-time", "30", "--without", "lists,records,variants,annotations"];

#[test]
fn a_repl_may_count_colour_and_label_its_answers() {
    let answer = r#"printf '%s\n' "$out" | sed '$s/.*/Result: \x1b[33m&\x1b[0m (3 ms)/'"#;
    let summary = summary(&repl("sed 's/ <= / < /'", answer), &FEW);
    assert_understood(&summary);
    assert_eq!((&summary["input"], &summary["ending"]), (&"session".into(), &";;".into()));
    assert_eq!(of_faults(&summary, "program"), ["2 <= 2"], "{summary:#}");
}

#[test]
fn braces_stand_for_a_file() {
    let line = format!("echo Reading {{}}; '{BINARY}' run \"{{}}\" 2>&1 | sed 's/^error/Error/'");
    let summary = summary(&line, &FEW);
    assert_understood(&summary);
    assert_eq!((kinds(&summary), &summary["input"]), (vec![], &"file".into()), "{summary:#}");
}

#[test]
fn braces_that_belong_to_another_program_keep_their_meaning() {
    let line = format!("xargs -0 -I {{}} '{BINARY}' run -e {{}}");
    let summary = summary(&line, &["--random", "5"]);
    assert_eq!((kinds(&summary), &summary["input"]), (vec![], &"stdin".into()), "{summary:#}");
}

#[test]
fn a_command_that_only_echoes_does_not_pass() {
    let ran = Desk::new().check(&["--against-command", "cat"]);
    assert!(ran.code == 1 && ran.stdout.contains("40 + 2"), "{ran:?}");
}
