//! Sets and dictionaries are compared with a plain model, and with a lecturer's solution.

use serde_json::json;

use super::{
    DICTIONARIES, Desk, ITERATIVE, NOTHING, PIPES, QUICK, SETS, TYPED_SETS, edited, named, text_of,
};

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn jobs_are_told_from_names_in_either_language_or_from_behaviour_alone() {
    let report = Desk::of(&edited(TYPED_SETS, &[("Intersezione", "Zork")])).report(QUICK);
    assert_eq!(
        (named(&report, "faults"), &report["unchecked"]),
        (vec![], &json!([])),
        "{report:#}"
    );
    for (name, job) in [
        ("Singoletto", "singleton(item, type)"),
        ("Inserisci", "insert(set, item)"),
        ("Rimuovi", "remove(item, set)"),
        ("Appartiene", "member(item, set)"),
        ("Zork", "intersection(a, b)"),
    ] {
        assert_eq!(report["jobs"][name], job);
    }
}

#[test]
fn what_no_reading_allows_is_a_fault() {
    let changes = [
        (
            "List.fold_left insert (Set (t, [])) (List.map (call (eval f env)) old)",
            "Set (t, List.map (call (eval f env)) old)",
        ),
        (
            "| Unione (a, b) -> List",
            "| Unione (a, b) -> if eval a env = eval b env then failwith \"twice\"; List",
        ),
        (
            "| ForAll (p, s) -> let",
            "| ForAll (p, s) -> if items (eval s env) = [] then Bool false else let",
        ),
        (
            "| Exists (p, s) -> let f = eval p env in",
            "| Exists (p, s) -> let f = eval p env in
            match List.map (call f) (items (eval s env)) with [ Int n ] -> Int n | _ ->",
        ),
        (
            "(fun v -> bool (call f v)) (items (eval s env)))\n  | Filter",
            "(fun v -> bool (call f v)) (items (eval s env))))\n  | Filter",
        ),
        ("let f = eval p env in\n            match", "let f = eval p env in (match"),
    ];
    let report = Desk::of(&edited(TYPED_SETS, &changes)).report(QUICK);
    let mut faults = named(&report, "faults");
    faults.retain(|fault| !fault.ends_with("stated-type"));
    assert_eq!(faults, ["Unione meaning", "ForAll meaning", "Exists predicate", "Map meaning"]);
    assert_eq!(report["faults"][3]["runs"][0]["result"], "gives Set(TInt, [Int 0; Int 0])");
    assert_eq!(report["faults"][3]["expected"], "gives {0}");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn where_years_differ_there_is_no_fault() {
    let changes = [
        (
            "| Inserisci (s, a) -> insert",
            "| Inserisci (s, a) -> if mem (eval a env) (items (eval s env)) then failwith \"twice\"; insert",
        ),
        ("| [] -> failwith \"empty\"", "| [] -> Int 0"),
        ("| Differenza (a, b) -> let", "| Differenza (b, a) -> let"),
    ];
    let report = Desk::of(&edited(TYPED_SETS, &changes)).report(QUICK);
    assert_eq!(named(&report, "faults"), NOTHING, "{report:#}");
    assert_eq!(report["jobs"]["Differenza"], "difference(b, a)");
}

#[test]
fn a_key_that_survives_its_removal_is_a_fault() {
    let changes = [
        ("| HasKey of", "| Delete of exp * ide | HasKey of"),
        (
            "  | HasKey (key",
            "  | Delete (d, key) -> DictVal (List.remove_assoc key (pairs (eval d r)))\n  | HasKey (key",
        ),
    ];
    let report = Desk::of(&edited(DICTIONARIES, &changes)).report(QUICK);
    assert_eq!(named(&report, "faults"), ["Dict twice"]);
    assert_eq!(report["faults"][0]["runs"][1]["result"], "gives DictVal [(\"a\", Int 9)]");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn an_unclear_job_is_not_guessed_until_map_says_it() {
    let desk = Desk::of(&edited(
        SETS,
        &[("Bool (List.mem (eval a s)", "Bool (not @@ List.mem (eval a s)"), ("Member", "Zork")],
    ));
    let report = desk.report(QUICK);
    assert_eq!(
        (named(&report, "faults"), &report["unchecked"]),
        (vec![], &json!([{"name": "Zork", "reason": "meaning"}]))
    );
    assert_eq!(
        named(&desk.report(&["--random", "50", "--map", "Zork=member"]), "faults"),
        ["Zork meaning"]
    );
}

#[test]
fn a_list_is_not_held_to_the_laws_of_sets_and_its_spine_is_no_operand() {
    let text = "type exp = Eint of int | Den of string | Let of string * exp * exp | Sum of exp * exp
          | Fun of string * exp | Nil | Cons of exp * exp | Map of exp * exp
        type value = Int of int | List of value list | Closure of string * exp * (string * value) list
        let rec eval e r = match e with
          | Eint n -> Int n | Den x -> List.assoc x r | Let (x, a, b) -> eval b ((x, eval a r) :: r)
          | Sum (a, b) -> let Int a, Int b = eval a r, eval b r in Int (a + b)
          | Fun (x, b) -> Closure (x, b, r)
          | Nil | Cons _ -> let rec all = function Nil -> [] | Cons (a, b) -> eval a r :: all b in List (all e)
          | Map (f, l) -> let Closure (x, b, s), List l = eval f r, eval l r in
            List (List.map (fun v -> eval b ((x, v) :: s)) l)";
    let ran = Desk::of(text).check(&["--against", "a.ml", "--random", "50"]);
    assert_eq!(ran.code, 0, "{ran:?}");
    assert!(ran.stdout.contains("Not fully checked: scope, Nil, Cons, Map."), "{}", ran.stdout);
}

#[test]
fn a_reference_decides_what_the_model_cannot() {
    let desk = Desk::of(&edited(PIPES, &[("List.init n", "List.init (max n 1)")]))
        .with("b.ml", text_of(PIPES));
    let report = desk.report(&["--random", "50", "--reference", "b.ml"]);
    assert_eq!(named(&report, "faults"), ["ManyTimes reference"], "{report:#}");
    let program = report["faults"][0]["runs"][0]["program"].as_str().unwrap();
    assert!(program.contains("ManyTimes(0, ") && program.len() < 100, "{program}");
    assert_eq!(report["unchecked"], json!([]));
    let ran = desk.check(&["--against", "a.ml", "--reference", "none.ml"]);
    assert!(ran.code == 2 && ran.stderr.contains("reference none.ml"), "{ran:?}");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn another_order_of_the_same_keys_agrees_with_the_reference() {
    let other =
        edited(ITERATIVE, &[("(key, v) :: without key old", "without key old @ [ (key, v) ]")]);
    let report = Desk::of(&other).with("b.ml", text_of(ITERATIVE)).report(&[
        "--random",
        "20",
        "--reference",
        "b.ml",
    ]);
    assert_eq!(named(&report, "faults"), NOTHING, "{report:#}");
}

#[test]
fn a_type_checker_is_held_to_its_evaluator() {
    let changes = [
        ("| Not a -> want TBool a; TBool", "| Not a -> want TInt a; TBool"),
        ("| And (a, b) -> want TBool a; want TBool b;", "| And (a, b) -> want TBool a;"),
        (
            "| Minimo s | Massimo s -> item_type (teval s tenv)",
            "| Minimo s -> teval s tenv | Massimo s -> item_type (teval s tenv)",
        ),
    ];
    let report = Desk::of(&edited(TYPED_SETS, &changes)).report(QUICK);
    assert_eq!(
        named(&report, "faults"),
        ["Not rejects", "And unsound", "Minimo stated-type"],
        "{report:#}"
    );
    assert_eq!(
        (&report["faults"][0]["function"], &report["type_checker"]["call"]),
        (&json!("teval"), &json!("teval e []"))
    );
}
