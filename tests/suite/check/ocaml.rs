//! `check` and `compare` on OCaml, and the share of programs that machine code runs.

use crate::support::{Ran, command, tristack};

fn with_input(args: &[&str], program: &str, input: &str) -> Ran {
    Ran::of(command().args(args).args(["--notation", "ocaml", "-e", program]).write_stdin(input))
}

/// The rows of the one table, with single blanks.
fn rows(ran: &Ran) -> Vec<String> {
    let lines = ran.stdout.lines().skip(1).filter(|line| !line.starts_with("agree"));
    lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

fn assert_every_engine_ends(program: &str, input: &str, end: &str) {
    let ran = with_input(&["check"], program, input);
    let rows = rows(&ran);
    assert!(ran.code == 0 && rows.len() >= 4, "{ran:?}");
    assert!(rows.iter().all(|row| row.ends_with(end)), "{ran:?}");
}

#[test]
fn a_whole_program_is_one_run() {
    assert_every_engine_ends("let x = 6;; print_int x;; [x];; x * 7", "", " 6, [6] 42");
    assert_every_engine_ends("1 / 0;; let x = 1", "", " error[exception] at 1:1 ()");
    assert_every_engine_ends("let () = exit 4;; print_int 1", "", " exit 4");
    assert_every_engine_ends("let x = raise Exit;; print_int 1", "", "at 1:9");
}

#[test]
fn every_run_has_the_same_world_and_no_files() {
    assert_every_engine_ends(
        "let n = read_int () in n, read_line ()",
        "7\nrest",
        r#" (7, "rest")"#,
    );
    assert_every_engine_ends(
        "Random.self_init (); print_int (Random.bits ()); Sys.time ()",
        "",
        " 0.",
    );
    let opening = r#"try ignore (open_in "Cargo.toml"); 1 with Sys_error _ -> 2"#;
    assert_every_engine_ends(opening, "", " 2");
}

#[test]
fn a_program_that_does_not_end_is_inconclusive_and_an_ill_typed_one_is_refused() {
    assert_eq!(
        with_input(&["check", "--max-steps", "500"], "while true do () done;; 1", "").code,
        3
    );
    let ran = with_input(&["check"], "1 + true", "");
    assert_eq!((ran.error_kinds(), ran.stdout.as_str()), (vec!["type"], ""));
}

#[test]
fn compare_gives_each_rule_the_same_input() {
    let program = "let x = 1;; let f a = a + a + x;; let x = 100 in f (read_int ())";
    let rows = rows(&with_input(&["compare"], program, "2\n3\n"));
    let outcomes: Vec<_> = rows.iter().filter_map(|row| row.rsplit(' ').next()).collect();
    assert_eq!(outcomes, ["5", "6", "5", "104", "105", "104"]);
}

#[test]
fn compare_runs_a_name_that_only_dynamic_scope_binds() {
    let ran =
        with_input(&["compare", "--passing", "value"], "let f () = y;; let y = 3 in f ()", "");
    let rows = rows(&ran);
    assert!(rows[0].contains("error[unbound]") && rows[1].ends_with(" 3"), "{ran:?}");
}

#[test]
fn the_engines_agree_on_random_ocaml() {
    let ran = tristack(&["check", "--random", "60", "--seed", "1", "--notation", "ocaml"]);
    assert!(ran.code == 0 && ran.stdout.ends_with("agree: 60 programs\n"), "{ran:?}");
}

#[test]
fn some_random_programs_are_ocaml_unless_something_is_left_out() {
    let search = ["check", "--random", "400", "--seed", "1", "--jit", "never"];
    let raises = |flags: &[&str]| {
        let ran = tristack(&[&search, flags].concat());
        assert_eq!(ran.code, 0, "{ran:?}");
        ran.stdout.contains("exception error")
    };
    assert!(raises(&[]) && !raises(&["--without", "ocaml"]) && !raises(&["--without", "loops"]));
    let both = tristack(&[&search[..], &["--notation", "ocaml", "--without", "loops"]].concat());
    assert_eq!((both.error_kinds(), both.code), (vec!["syntax"], 2));
}

#[test]
fn machine_code_runs_a_share_of_many_phrases_unless_it_is_asked_for() {
    let rows_among = |phrases: usize, jit: &str| {
        let ran = tristack(&["check", "--jit", jit, "-e", &"1;;".repeat(phrases)]);
        ran.stdout.matches("vm-jit").count()
    };
    // A system with no machine code has no such row.
    let one = rows_among(1, "auto");
    assert_eq!([rows_among(1020, "auto"), rows_among(55, "always")], [60 * one, 55 * one]);
}
