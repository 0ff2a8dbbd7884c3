//! What a student and a lecturer are shown.

use std::process::Command;

use serde_json::Value;

use super::{Desk, EXAMPLE, SETS, edited, text_of};
use crate::support::tristack;

#[test]
fn the_example_s_report_is_the_one_in_the_guide() {
    let ran = tristack(&["check", "--against", EXAMPLE]);
    assert_eq!((ran.code, &*ran.stderr), (1, ""));
    assert_eq!(ran.stdout.matches("fault: ").count(), 1);
    assert!(text_of("docs/your-interpreter.md").contains(&ran.stdout), "{}", ran.stdout);
}

#[test]
fn the_example_passes_once_it_is_mended_as_the_guide_says() {
    let changes = [
        ("let x, body, _ =", "let x, body, saved ="),
        ("(bind env x (Int n))", "(bind saved x (Int n))"),
    ];
    assert_eq!(Desk::of(&edited(EXAMPLE, &changes)).report(&[])["status"], "no-fault");
}

#[test]
#[ignore = "needs OCaml"]
fn the_programs_are_ready_to_paste() {
    let report = Desk::of(&text_of(EXAMPLE)).report(&[]);
    for run in report["faults"][0]["runs"].as_array().unwrap() {
        let [program, result] = ["program", "result"].map(|key| run[key].as_str().unwrap());
        let (program, value) =
            (program.trim_end_matches(';'), result.strip_prefix("gives ").unwrap());
        let desk = Desk::of(&format!("{};; assert ({program} = {value})", text_of(EXAMPLE)));
        assert!(
            Command::new("ocaml").arg(desk.path("a.ml")).status().unwrap().success(),
            "{program}"
        );
    }
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn a_constructor_that_never_works_is_listed() {
    let desk = Desk::of(&edited(
        SETS,
        &[("| Member (a, b) ->", "| Member (a, b) -> failwith \"to do\";")],
    ));
    let ran = desk.check(&["--against", "a.ml"]);
    assert!(ran.stdout.contains("Not exercised: Member."), "{ran:?}");
    assert_eq!(desk.check(&["--against", "a.ml"]), ran);
}

#[test]
fn a_class_gives_a_row_each_and_one_bad_file_stops_nothing() {
    let desk = Desk::of("type exp = of").with("b.ml", text_of(EXAMPLE)).with("c.ml", text_of(SETS));
    let files = ["--against", "a.ml", "b.ml", "gone.ml", "c.ml"];
    let ran = desk.check(&files);
    let rows: Vec<String> =
        ran.stdout.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")).collect();
    assert!(
        rows[1].starts_with("a.ml not checked OCaml cannot compile it: Syntax error"),
        "{ran:?}"
    );
    assert_eq!([&rows[2], &rows[4]], ["b.ml 1 fault 0 Map", "c.ml no fault 0"]);
    assert_eq!(
        (ran.code, &*rows[6]),
        (2, "4 files: 1 with no fault, 1 with faults, 2 not checked.")
    );
    let ran = desk.check(&[&files[..], &["--format", "json"]].concat());
    let statuses = ran
        .stdout
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap()["status"].clone());
    assert_eq!(Vec::from_iter(statuses), ["not-checked", "faults", "not-checked", "no-fault"]);
    assert_eq!(desk.check(&["--against", "b.ml", "c.ml"]).code, 1);
}
