//! A class's folders, and what a student's code may reach.

use std::fs;

use super::{Desk, EXAMPLE, SETS, edited, named, text_of};

fn class() -> Desk {
    let sets = text_of(SETS);
    let (types, code) = sets.split_at(sets.find("let rec eval").unwrap());
    let files = [
        ("class/=anna/src/main.ml", text_of(EXAMPLE)),
        ("class/=anna/tests.ml", "#use \"src/main.ml\";; eval (Diff (Eint 1, Eint 2)) emptyenv".to_owned()),
        ("class/=anna/draft.ml", "type exp = Eint of int | Sum of exp * exp let rec eval = function Eint n -> n | Sum _ -> 0".to_owned()),
        ("class/007/types.ml", types.to_owned()),
        ("class/007/eval.ml", code.to_owned()),
        ("class/carla/notes.ml", "let square x = x * x".to_owned()),
    ];
    files.into_iter().fold(Desk::new(), |desk, (name, text)| {
        fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
        desk.with(name, text)
    })
}

#[test]
fn each_student_has_one_row_and_one_report_though_no_shell_expands_the_star() {
    let desk = class();
    let ran = desk.check(&["--against", "class/*/", "--random", "20", "--reports", "out"]);
    let squeezed = |row: &str| Vec::from_iter(row.split_whitespace()).join(" ").replace('\\', "/");
    let rows: Vec<String> = ran.stdout.lines().map(squeezed).collect();
    assert_eq!(
        rows[1..4],
        [
            "class/007/ no fault static sets",
            "class/=anna/ 1 fault static sets Map",
            "class/carla/ not checked no file in the folder has an interpreter",
        ]
    );
    assert_eq!(
        (ran.code, &*rows[5]),
        (2, "3 students: 1 with no fault, 1 with faults, 1 not checked.")
    );
    let report = fs::read_to_string(desk.path("out/=anna.txt")).unwrap();
    assert!(report.contains("main.ml:56") && report.contains("never use Ebool, Eq,"), "{report}");
    assert_eq!(fs::read_dir(desk.path("out")).unwrap().count(), 3);
}

#[test]
fn in_a_spreadsheet_a_name_stays_text() {
    let desk = Desk::new().with("=1+1", text_of(EXAMPLE)).with("007", "").with("a, b.ml", "");
    let ran =
        desk.check(&["--against", "=1+1", "007", "a, b.ml", "--random", "20", "--format", "csv"]);
    let rows: Vec<&str> = ran.stdout.lines().collect();
    assert!(rows[1].starts_with("\"'=1+1\",faults,1,0,\"Map\",static,\"sets\",,"), "{ran:?}");
    assert!(rows[2].starts_with("\"'007\",not-checked,") && rows[3].starts_with("\"a, b.ml\","));
}

#[test]
fn the_code_gets_no_files_and_reads_none_outside_its_folder() {
    let desk = class().with("class/secret.ml", "let secret = 1");
    let (left, outside) = (desk.path("left.txt"), desk.path("class/secret.ml"));
    let text = format!(
        "close_out (open_out {left:?});; #use \"../secret.ml\";; #use {outside:?};;\n{}",
        text_of(SETS)
    );
    let ran =
        desk.with("class/carla/a.ml", text).check(&["--against", "class/carla", "--random", "20"]);
    assert_eq!((ran.code, ran.stdout.matches("#use cannot find").count()), (0, 2), "{ran:?}");
    assert!(!left.exists());
}

fn with_an_object() -> String {
    let changes = [
        ("let lookup", "let two = object method value = 2 end\nlet lookup"),
        ("| CstInt n -> Int n", "| CstInt n -> Int (n * two#value / 2)"),
    ];
    edited(SETS, &changes)
}

#[test]
fn code_outside_the_subset_is_not_run_for_a_folder_nor_if_that_is_forbidden() {
    let desk = Desk::of(&with_an_object());
    for flags in [&["--against", "."][..], &["--against", "a.ml", "--fallback", "never"]] {
        let ran = desk.check(flags);
        assert!(
            ran.code == 2
                && ran.stderr.contains("outside the OCaml")
                && ran.stderr.contains("--fallback ocaml"),
            "{ran:?}"
        );
    }
}

#[test]
#[ignore = "needs OCaml"]
fn a_named_file_outside_the_subset_goes_to_the_real_ocaml_and_the_report_says_so() {
    let report =
        Desk::of(&with_an_object().replace("Bool (List.mem", "Bool (not @@ List.mem")).report(&[]);
    assert_eq!(
        (named(&report, "faults"), &report["runner"]),
        (vec!["Member meaning".to_owned()], &"ocaml".into())
    );
    assert!(report["remarks"][0].as_str().unwrap().contains("the real ocaml ran this file"));
}

#[test]
#[ignore = "needs OCaml"]
#[cfg(unix)]
fn the_real_ocaml_gets_a_fresh_state_for_each_program_and_works_under_nohup() {
    let text = format!(
        "let two = object end\n{};; sem (Not (Not (Eint 1))) emptyenv",
        text_of(super::ITERATIVE)
    );
    let desk = Desk::of(&text);
    let line = "trap '' HUP; nohup \"$0\" check --random 20 --against a.ml & sleep 1; kill -HUP $!; wait $!";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", line, env!("CARGO_BIN_EXE_tristack")]).current_dir(desk.path(""));
    let output = shell.output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("the real ocaml"), "{report}");
}
