//! `--against-command`, with tristack itself as the interpreter and `sed` to plant the faults.

mod causes;
mod dialect_file;
mod java;
mod talk;

use std::fs;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use serde_json::Value;

use super::Desk;
use crate::support::BINARY;

/// `RUN` in the line stands for a sound interpreter.
fn summary(line: &str, flags: &[&str]) -> Value {
    let line = line.replace("RUN", &format!("'{BINARY}' run -"));
    let ran =
        Desk::new().check(&[&["--against-command", &line, "--format", "json"], flags].concat());
    let summary: Value = serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"));
    assert_eq!(summary["status"], ["no-fault", "faults"][ran.code as usize]);
    summary
}

fn kinds(summary: &Value) -> Vec<&str> {
    of_faults(summary, "kind")
}

fn of_faults<'s>(summary: &'s Value, field: &str) -> Vec<&'s str> {
    summary["faults"]
        .as_array()
        .unwrap()
        .iter()
        .map(|fault| fault[field].as_str().unwrap())
        .collect()
}

const FEW: [&str; 2] = ["--random", "30"];

#[test]
fn a_sound_command_passes_in_each_notation() {
    for notation in ["term", "decl", "brace"] {
        let summary = summary(
            &format!("RUN --notation {notation}"),
            &["--random", "30", "--notation", notation],
        );
        assert_eq!((kinds(&summary), &summary["programs"]), (vec![], &30.into()), "{summary:#}");
    }
}

#[test]
fn a_disagreement_is_shrunk_and_without_avoids_it() {
    let remainder_divides = "sed 's| % | / |g' | RUN";
    let summary = self::summary(remainder_divides, &["--random", "100"]);
    let fault =
        summary["faults"].as_array().unwrap().iter().find(|fault| fault["kind"] == "wrong-output");
    let program = fault.unwrap()["program"].as_str().unwrap();
    assert!(program.contains(" % ") && program.len() <= 7, "{summary:#}");
    let flags = ["--random", "100", "--without", "remainder"];
    assert_eq!(self::summary(remainder_divides, &flags)["status"], "no-fault");
}

#[test]
fn the_semantics_flags_apply() {
    let flags = ["--random", "60", "--order", "right"];
    assert_eq!(summary("RUN --order right", &flags)["status"], "no-fault");
    assert_eq!(summary("RUN", &flags)["status"], "faults");
}

#[test]
fn the_exit_code_tells_of_an_error() {
    assert_eq!(kinds(&summary("RUN; true", &FEW)), ["does-not-fail"]);
    let summary = summary("echo broken >&2; exit 7", &FEW);
    assert_eq!(summary["faults"][0]["result"], "exits with code 7: broken");
}

#[test]
fn a_parser_that_wants_two_semicolons_gets_them() {
    let line = format!(
        "text=$(cat); case $text in *';;') printf %s \"$text\" | '{BINARY}' run -;; *) exit 1;; esac"
    );
    let ran = Desk::new().check(&["--against-command", &line, "--random", "10"]);
    assert_eq!(
        ran.stdout,
        "The command agrees on 10 of 10 programs in decl notation ending in ;;, with seed 1.\n"
    );
}

#[test]
fn misbehaviour_is_reported_as_what_it_is() {
    assert_eq!(kinds(&summary("sleep 60", &["--max-time", "0.1"])), ["timeout"]);
    assert_eq!(kinds(&summary("yes", &FEW)), ["flood"]);
    let sometimes =
        "text=$(cat); case $text in *while*) kill -9 $$;; esac; printf %s \"$text\" | RUN";
    let summary = summary(sometimes, &FEW);
    assert_eq!((kinds(&summary), &summary["programs"]), (vec!["signal"], &30.into()));
}

#[test]
fn a_command_that_is_not_there_is_no_fault_of_an_interpreter() {
    let ran = Desk::new().check(&["--against-command", "./no-such-interpreter"]);
    assert!(ran.code == 2 && ran.stderr.contains("cannot find or start"), "{ran:?}");
}

#[test]
fn ctrl_c_ends_the_command_s_children_too() {
    let line = "touch \"$TMPDIR/litter\"; sleep 600 & echo $! > pid; wait";
    assert_interrupted_cleanly(&Desk::new(), &["--against-command", line]);
}

/// Interrupts the check once the code under test has written a process's number to `pid`.
pub fn assert_interrupted_cleanly(desk: &Desk, flags: &[&str]) {
    let mut check = Command::new(BINARY);
    check.arg("check").args(flags).args(["--max-time", "600"]).current_dir(desk.folder.path());
    check
        .env("TMPDIR", desk.scratch.path())
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let mut check = check.spawn().unwrap();
    let pid = soon(|| fs::read_to_string(desk.path("pid")).ok().filter(|pid| pid.ends_with('\n')));
    assert!(is_running(pid.trim()));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", check.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(check.wait().unwrap().code(), Some(130));
    soon(|| (!is_running(pid.trim())).then_some(()));
    desk.assert_no_scratch();
}

/// In a container, nobody may be there to reap an orphan.
fn is_running(pid: &str) -> bool {
    let is_zombie =
        fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z "));
    !is_zombie
        && Command::new("sh")
            .args(["-c", &format!("kill -0 {pid}")])
            .output()
            .unwrap()
            .status
            .success()
}

fn soon<T>(look: impl Fn() -> Option<T>) -> T {
    let after_a_wait = |_| {
        sleep(Duration::from_millis(20));
        look()
    };
    (0..3000).find_map(after_a_wait).expect("it did not happen within a minute")
}
