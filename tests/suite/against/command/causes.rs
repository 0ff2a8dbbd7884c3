//! What is reported of a fault, and what is left behind.

use std::fs;

use super::{Desk, FEW, is_running, kinds, of_faults, soon, summary};
use crate::support::BINARY;

#[test]
fn a_common_fault_does_not_hide_a_rare_one() {
    let summary = summary("sed 's| % | / |g' | RUN | sed 's/true/True/'", &["--random", "120"]);
    let results = of_faults(&summary, "result");
    assert!(results.iter().any(|result| result.contains("True")), "{summary:#}");
    assert!(of_faults(&summary, "program").iter().any(|it| it.contains(" % ")), "{summary:#}");
}

#[test]
fn shrinking_keeps_to_without() {
    let refuses_if = "t=$(cat); case $t in *'if '*) exit 1;; esac; printf %s \"$t\" | RUN";
    let summary = summary(refuses_if, &["--random", "40", "--without", "integer-guards"]);
    let programs = of_faults(&summary, "program");
    let has_a_boolean_guard =
        ["if true ", "if false "].iter().any(|it| programs[0].starts_with(it));
    assert!(programs.len() == 1 && has_a_boolean_guard, "{summary:#}");
}

#[test]
fn a_crash_is_no_proper_error() {
    let summary =
        summary("RUN || sh -c 'kill -SEGV $$'; exit $?", &["--random", "30", "--notation", "decl"]);
    assert_eq!(kinds(&summary), ["signal"], "{summary:#}");
}

#[test]
fn a_byte_order_mark_is_ignored_and_other_unseen_characters_are_shown() {
    assert_eq!(summary(r"printf '\357\273\277'; RUN", &FEW)["status"], "no-fault");
    let line = "out=$(RUN) || exit 1; printf '%s\\n' \"$out\" | sed 's/^0$/0\u{200B}/'";
    assert_eq!(of_faults(&summary(line, &FEW), "result"), [r"prints `0\u{200b}`"]);
}

#[test]
fn the_attempt_that_came_nearest_is_shown() {
    let line = "case $(cat) in *';;') echo ready;; *) echo 'Syntax Error!';; esac";
    let ran = Desk::new().check(&["--against-command", line]);
    assert!(ran.stdout.contains("    4271;;\n      the command prints `ready`"), "{ran:?}");
    assert!(ran.code == 1 && ran.stdout.contains("write {} where"), "{ran:?}");
}

#[test]
fn a_part_that_a_whole_notation_lacks_is_left_out() {
    let line = "t=$(cat); case $t in *'#'*) exit 1;; esac; printf %s \"$t\" | RUN";
    let summary = summary(line, &FEW);
    assert_eq!((kinds(&summary), &summary["lacks"][0]), (vec![], &"variants".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn children_that_leave_the_group_are_ended_too() {
    let desk = Desk::new();
    let escape = "setsid sh -c 'echo $$ >> pids; exec sleep 600'";
    let line = format!("{escape} & until [ -s pids ]; do sleep 0.01; done; '{BINARY}' run -");
    assert_eq!(desk.check(&["--against-command", &line, "--random", "1"]).code, 0);
    let line = format!("timeout 600 {escape}");
    assert_eq!(desk.check(&["--against-command", &line, "--max-time", "0.3"]).code, 1);
    for pid in fs::read_to_string(desk.path("pids")).unwrap().lines() {
        soon(|| (!is_running(pid)).then_some(()));
    }
}
