//! Sound interpreters pass, however they are spelled and saved.

use serde_json::{Value, json};

use super::{DICTIONARIES, Desk, NOTHING, PIPES, SETS, edited, named, text_of};

fn assert_sound(report: &Value) {
    assert_eq!(named(report, "faults"), NOTHING, "{report:#}");
    assert_eq!(report["unexercised"], json!([]), "{report:#}");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn three_dialects_are_understood_and_pass() {
    for (file, call, extension) in [
        (DICTIONARIES, "eval e (emptyenv Unbound)", "Dict Insert HasKey Keep Iterate Fold"),
        (SETS, "eval e emptyEnv", "Empty Of Diff Member Filter ForAll Map"),
        (PIPES, "sem (e, Funenv.emptyenv Unbound)", "Etup Pipe ManyTimes SumOver"),
    ] {
        let report = Desk::of(&text_of(file)).report(&[]);
        assert_sound(&report);
        assert_eq!((&report["notes"], &report["remarks"]), (&json!([]), &json!([])));
        assert_eq!(report["call"], call);
        assert_eq!(report["extension"], json!(Vec::from_iter(extension.split(' '))));
    }
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn operators_and_literals_may_be_inside_one_constructor() {
    let text = "type op = Plus | Minus | LTE and lit = I of int | B of bool
        type expr = Const of lit | Op of expr * op * expr | Prim of string * expr * expr
        let rec run = function
          | Const c -> c
          | Op (a, op, b) -> (match run a, op, run b with
            | I a, Plus, I b -> I (a + b) | I a, Minus, I b -> I (b - a) | I a, LTE, I b -> B (a <= b))
          | Prim (\"*\", a, b) -> let I a, I b = run a, run b in I (a * b)";
    let report = Desk::of(text).report(&[]);
    let core = json!({"I": "Eint", "B": "Ebool", "Plus": "Sum", "Minus": "Diff", "LTE": "Leq", "\"*\"": "Prod"});
    assert_eq!(report["core"], core);
    assert_eq!(named(&report, "faults"), ["Minus operator"]);
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn a_diff_of_sets_is_known_by_what_it_does_when_there_is_no_sub() {
    let report = Desk::of(&edited(SETS, &[("Sub", "Meno")])).report(&[]);
    assert_sound(&report);
    assert!(report["extension"].as_array().unwrap().contains(&json!("Diff")), "{report:#}");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn taking_only_names_is_a_note() {
    let changes = [
        ("| Apply (f, a) -> (", "| Apply ((Var _ as f), a) -> ("),
        ("| Map (f, a) ->", "| Map ((Var _ as f), a) ->"),
    ];
    let report = Desk::of(&edited(SETS, &changes)).report(&[]);
    assert_sound(&report);
    assert_eq!(named(&report, "notes"), ["Apply only-names", "Map only-names"]);
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn a_pipe_of_names_and_a_type_in_a_string_are_no_faults() {
    let only_names = "| Pipe items -> let rec check = function
        Nil -> () | Seq ((Den _ | ManyTimes _), rest) -> check rest | _ -> failwith \"no name\" in check items;";
    let report = Desk::of(&edited(PIPES, &[("| Pipe items ->", only_names)])).report(&[]);
    assert_eq!(named(&report, "faults"), NOTHING, "{report:#}");
    let changes = [
        ("| Empty of string", "| CstString of string | Empty of exp"),
        ("| Int of int | Bool", "| String of string | Int of int | Bool"),
        ("| Empty kind ->", "| CstString text -> String text | Empty (CstString kind) ->"),
    ];
    assert_eq!(named(&Desk::of(&edited(SETS, &changes)).report(&[]), "faults"), NOTHING);
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn flags_correct_a_guess() {
    let changes = [
        ("(eval a s) * int", "(eval a s) + int"),
        ("Times", "Per"),
        ("eval", "calcola"),
        ("emptyEnv = [", "start = [ (\"pi\", Int 3);"),
    ];
    let desk = Desk::of(&edited(SETS, &changes));
    assert_eq!(named(&desk.report(&[]), "faults"), NOTHING);
    let report = desk.report(&[
        "--map",
        "Per=Prod,Div=extension",
        "--without",
        "Map,If",
        "--eval",
        "fun e -> calcola e start",
    ]);
    assert_eq!(named(&report, "faults"), ["Per operator"]);
    assert_eq!(report["call"], "(fun e -> calcola e start) e");
    assert_eq!(
        report["extension"],
        json!(["Div", "Empty", "Of", "Diff", "Member", "Filter", "ForAll"])
    );
    assert_eq!(report["core"].get("If"), None);
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn use_is_followed_and_a_later_type_checker_is_no_obstacle() {
    let main = "#use \"/home/student/it's \u{e8}.ml\";;
        eval (Nonsense 1) env0;;
        type tval = TInt | Unbound;;
        type exp = Eint of int;;
        let teval (e : exp) (r : tval env) = TInt;;";
    let faulty = edited(DICTIONARIES, &[("Bool (p || q)", "Bool (p <> q)")]);
    let report = Desk::of(main).with("it's \u{e8}.ml", faulty).report(&[]);
    assert_eq!(named(&report, "faults"), ["Or operator"]);
    assert_eq!(report["faults"][0]["place"]["file"], "it's \u{e8}.ml");
    assert!(report["remarks"][0].as_str().unwrap().ends_with("starts at a.ml:2."), "{report:#}");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn a_notebook_and_a_file_from_windows_are_read() {
    let text = edited(SETS, &[("int (eval a s) < int", "int (eval a s) <= int")]);
    let (types, functions) = text.split_at(text.find("let rec eval").unwrap());
    let cell = |kind, source| json!({"cell_type": kind, "source": source});
    let cells = [cell("code", types), cell("markdown", "# It's \"eval"), cell("code", functions)];
    let utf16 = "\u{feff}"
        .encode_utf16()
        .chain(text.replace('\n', "\r\n").encode_utf16().collect::<Vec<_>>());
    let desk = Desk::new()
        .with("b.ipynb", json!({"cells": cells, "nbformat": 4}).to_string())
        .with("c.ml", Vec::from_iter(utf16.flat_map(u16::to_le_bytes)));
    assert!(
        desk.check(&["--against", "b.ipynb"])
            .stdout
            .contains("LessThan, at b.ipynb, code cell 2, line 12\n")
    );
    assert!(desk.check(&["--against", "c.ml"]).stdout.contains("LessThan, at c.ml:42\n"));
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn the_file_may_redefine_the_standard_library_and_hold_odd_strings() {
    let start = "let odd = [\"');;exit(9)\"; \"\u{e8}*)\"; \"%s\"]\nlet rec eval";
    let end = "\nlet fst = 0 let ( ^ ) = 0 let string_of_int = 0 module List = struct end module String = struct end";
    assert_sound(&Desk::of(&(edited(SETS, &[("let rec eval", start)]) + end)).report(&[]));
}
