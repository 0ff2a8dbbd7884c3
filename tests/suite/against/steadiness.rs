//! A report blames the right line, hides nothing, and does not hang on what ran before.

use serde_json::{Value, json};

use super::{DICTIONARIES, Desk, ITERATIVE, NOTHING, QUICK, SETS, edited, named, text_of};

fn line_of(text: &str, place: &Value) -> String {
    text.lines().nth(place["line"].as_u64().unwrap() as usize - 1).unwrap().trim().to_owned()
}

#[test]
fn global_stacks_are_poisoned_neither_by_a_program_nor_by_the_file_s_own_test() {
    let changes = [("(Int (a - b))", "(Int (b - a))")];
    let text = edited(ITERATIVE, &changes)
        + ";; sem (Sum (Not (Eint 1), Eint 2)) emptyenv;;
        let t = try sem (Not (Not (Eint 1))) emptyenv with _ -> Unbound";
    let report = Desk::of(&text).report(QUICK);
    assert_eq!(named(&report, "faults"), ["Diff operator"], "{report:#}");
    assert!(line_of(&text, &report["faults"][0]["place"]).contains("(b - a)"));
    assert_eq!(report["faults"][0]["lines"], json!([report["faults"][0]["place"]]));
    let untested = report["untested"].as_array().unwrap();
    assert!(untested.contains(&json!("Diff")) && !untested.contains(&json!("Not")));
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn what_sets_the_interpreter_up_is_no_test() {
    let changes = [
        ("let rec eval", "let operators = Hashtbl.create 4\nlet rec eval"),
        (
            "Int (int (eval a s) + int (eval b s))",
            "Int (Hashtbl.find operators \"+\" (int (eval a s)) (int (eval b s)))",
        ),
    ];
    let text = edited(SETS, &changes) + ";; Hashtbl.add operators \"+\" ( + )";
    assert_eq!(named(&Desk::of(&text).report(QUICK), "faults"), NOTHING);
}

#[test]
fn a_fault_in_bind_is_told_once_and_there() {
    let text = edited(
        SETS,
        &[
            ("let lookup", "let bind env name v = env @ [ (name, v) ]\nlet lookup"),
            ("((name, eval a s) :: s)", "(bind s name (eval a s))"),
            ("((x, eval a s) :: saved)", "(bind saved x (eval a s))"),
        ],
    );
    let report = Desk::of(&text).report(QUICK);
    assert_eq!(named(&report, "faults"), ["Let environment"], "{report:#}");
    assert!(line_of(&text, &report["faults"][0]["place"]).starts_with("let bind"));
}

#[test]
fn programs_are_steered_to_a_special_case() {
    let arm = "| Sum (Prod (_, Eint 1234), Minus _) -> Int 0 | Sum (a, b) ->";
    let report = Desk::of(&edited(DICTIONARIES, &[("| Sum (a, b) ->", arm)])).report(QUICK);
    assert!(
        report["faults"][0]["runs"][0]["program"].as_str().is_some_and(|own| own.contains("1234")),
        "{report:#}"
    );
}

#[test]
fn a_subtraction_named_diff_is_checked_beside_another() {
    let changes = [
        ("| Diff of", "| Sub of exp * exp | Diff of"),
        ("  | Diff (a, b) ->", "  | Sub (a, b) | Diff (b, a) ->"),
    ];
    let report = Desk::of(&edited(DICTIONARIES, &changes)).report(QUICK);
    assert_eq!(named(&report, "faults"), ["Diff operator"]);
    assert_eq!((&report["core"]["Sub"], &report["core"]["Diff"]), (&json!("Diff"), &json!("Diff")));
}

#[test]
fn the_verdict_says_what_went_unchecked() {
    let changes = [
        ("  | Member (a, b) -> Bool (List.mem (eval a s) (snd (parts (eval b s))))\n", ""),
        ("Apply", "Zork"),
    ];
    let ran = Desk::of(&edited(SETS, &changes)).check(&["--against", "a.ml", "--random", "50"]);
    assert!(
        ran.stdout.contains("No arm: Member.") && ran.stdout.contains("Scope not checked"),
        "{ran:?}"
    );
    assert!(
        ran.stdout.replace('\n', " ").contains("with seed 1. Not fully checked: scope, Member,"),
        "{ran:?}"
    );
}

#[test]
fn a_letrec_may_take_a_function_of_its_own_kind() {
    let changes = [
        ("| Letrec of", "| RecFun of ide * ide * exp | Letrec of"),
        ("Letrec (f, Fun (x, body), rest)", "Letrec (f, RecFun (_, x, body), rest)"),
    ];
    let report = Desk::of(&edited(DICTIONARIES, &changes)).report(QUICK);
    assert_eq!(
        (named(&report, "faults"), &report["unchecked"]),
        (vec![], &json!([])),
        "{report:#}"
    );
}

#[test]
fn refusing_every_variable_is_not_blamed_on_the_environment() {
    let changes = [
        ("| HasKey (key, d) ->", "| HasKey (key, d) -> let Dict _ = d in"),
        ("(pairs (eval d r)))\n  | Iterate", "(pairs (eval d (emptyenv Unbound))))\n  | Iterate"),
    ];
    let report = Desk::of(&edited(DICTIONARIES, &changes)).report(QUICK);
    assert_eq!(named(&report, "faults"), ["HasKey operands", "Keep operands"]);
    let [refusal, environment] = [0, 1].map(|at| report["faults"][at]["message"].as_str().unwrap());
    assert!(refusal.contains("refuses any variable") && environment.contains("environment"));
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn a_second_evaluator_is_checked_and_a_wrapper_is_not() {
    let text = text_of(SETS);
    let second = text[text.find("let rec eval").unwrap()..]
        .replace("eval", "eval_dyn")
        .replace("((x, eval_dyn a s) :: saved)", "((x, eval_dyn a s) :: s)")
        .replace("(g, self) :: saved", "s")
        .replace(" * int", " + int");
    let report = Desk::of(&format!("{text}{second}\nlet run e = eval e []")).report(QUICK);
    assert_eq!(
        report["other_evaluators"],
        json!([{"call": "eval_dyn e emptyEnv", "scope": "dynamic"}])
    );
    assert_eq!(named(&report, "faults"), ["Times operator"], "{report:#}");
    assert_eq!(report["faults"][0]["function"], "eval_dyn");
}

#[test]
fn no_verdict_hangs_on_a_word_inside_a_name() {
    let changes = [
        ("| Member (a, b) ->", "| Member (a, b) -> while snd (parts (eval b s)) <> [] do () done;"),
        ("Member", "Prefix"),
    ];
    let report =
        Desk::of(&edited(SETS, &changes)).report(&["--random", "50", "--max-steps", "20000"]);
    assert_eq!(named(&report, "faults"), ["Prefix must-end"]);
}

#[test]
fn a_file_from_windows_may_have_accents_in_names_and_characters() {
    let text = edited(
        SETS,
        &[
            ("let lookup", "let unit\u{e0} = '\u{e8}'\nlet lookup"),
            ("CstTrue -> Bool true", "CstTrue -> Bool (unit\u{e0} = '\\232')"),
        ],
    );
    let desk = Desk::new().with("a.ml", Vec::from_iter(text.chars().map(|letter| letter as u8)));
    let report = desk.report(QUICK);
    assert_eq!((named(&report, "faults"), &report["remarks"]), (vec![], &json!([])), "{report:#}");
}
