//! Each planted fault is found, named, and told once.

use super::{DICTIONARIES, Desk, NOTHING, PIPES, SETS, edited, named};

/// The check finds just this fault, and points to the arm of its constructor.
fn finds(file: &str, change: (&str, &str), fault: &str) {
    let text = edited(file, &[change]);
    let report = Desk::of(&text).report(&[]);
    assert_eq!(named(&report, "faults"), [fault], "{report:#}");
    let line = report["faults"][0]["place"]["line"].as_u64().unwrap() as usize;
    let arm = text.lines().nth(line - 1).unwrap();
    let constructor = fault.split(' ').next().unwrap();
    assert!(arm.trim().starts_with(&format!("| {constructor} ")) && arm.contains("->"), "{arm}");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn in_operators() {
    finds(DICTIONARIES, ("Bool (p || q)", "Bool (p <> q)"), "Or operator");
    finds(SETS, ("int (eval a s) < int", "int (eval a s) <= int"), "LessThan operator");
    finds(SETS, ("(eval a s) - int (eval b s)", "(eval b s) - int (eval a s)"), "Sub operator");
    finds(SETS, ("* int (eval b s)", "* int (eval b emptyEnv)"), "Times operands");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn in_declarations_and_conditionals() {
    finds(SETS, ("((name, eval a s) :: s)", "(s @ [ (name, eval a s) ])"), "Let hiding");
    let eager = "let a = eval a r and b = eval b r in if bool (eval g r) then a else b";
    finds(
        DICTIONARIES,
        ("if bool (eval g r) then eval a r else eval b r", eager),
        "Ifthenelse one-branch",
    );
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn an_argument_evaluated_in_the_environment_of_the_closure() {
    finds(SETS, ("((x, eval a s) :: saved)", "((x, eval a saved) :: saved)"), "Apply argument");
    finds(
        SETS,
        ("(x, eval a s) :: (g, self)", "(x, eval a saved) :: (g, self)"),
        "Letrec argument",
    );
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn in_functions() {
    finds(
        DICTIONARIES,
        ("-> FunVal (x, body, r)", "-> FunVal (x, body, emptyenv Unbound)"),
        "Fun outer-names",
    );
    finds(DICTIONARIES, ("(bind (bind saved g f) x v)", "(bind saved x v)"), "Letrec recursion");
    finds(SETS, ("(g, self) :: saved", "(g, self) :: s"), "Letrec static-scope");
    finds(PIPES, ("r xs args", "r xs (List.rev args)"), "Appl arguments");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn that_only_a_random_program_meets() {
    let text = edited(
        DICTIONARIES,
        &[("| Prod (a, b) ->", "| Prod (Minus _, _) -> Int 0 | Prod (a, b) ->")],
    );
    let report = Desk::of(&text).report(&[]);
    let faults = named(&report, "faults");
    assert!(faults == ["Prod agreement"] || faults == ["Minus agreement"], "{report:#}");
    let program = report["faults"][0]["runs"][0]["program"].as_str().unwrap();
    assert_eq!(program, "eval (Prod(Minus(Eint 1), Eint 1)) (emptyenv Unbound);;");
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn in_the_operands_of_the_extension() {
    finds(
        DICTIONARIES,
        ("| HasKey (key, d) ->", "| HasKey (key, d) -> let Dict _ = d in"),
        "HasKey operands",
    );
    finds(SETS, (":: values rest s", ":: values rest emptyEnv"), "Of operands");
    finds(SETS, ("(List.mem (eval a s)", "(List.mem (eval a emptyEnv)"), "Member operands");
    finds(
        PIPES,
        ("(fun _ -> sem (f, r))", "(fun _ -> sem (f, emptyenv Unbound))"),
        "ManyTimes operands",
    );
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn in_the_functions_that_the_extension_calls() {
    let rebuilt = |env| {
        format!("call (match eval p s with Closure (x, b, _) -> Closure (x, b, {env}) | f -> f) v")
    };
    let filter = "List.filter (fun v -> bool (call (eval p s) v))";
    finds(
        SETS,
        (filter, &format!("List.filter (fun v -> bool ({}))", rebuilt("s"))),
        "Filter static-scope",
    );
    let for_all = "for_all (fun v -> bool (call (eval p s) v))";
    finds(
        SETS,
        (for_all, &format!("for_all (fun v -> bool ({}))", rebuilt("[]"))),
        "ForAll outer-names",
    );
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn a_silent_fault_shows_on_every_seed() {
    // Only the third element and those after it are evaluated in the wrong environment.
    let late =
        "List.mapi (fun at (key, a) -> (key, eval a (if at < 2 then r else emptyenv (Int 0))))";
    let desk =
        Desk::of(&edited(DICTIONARIES, &[("List.map (fun (key, a) -> (key, eval a r))", late)]));
    for seed in ["2", "3", "4", "5"] {
        assert_eq!(named(&desk.report(&["--seed", seed]), "faults"), ["Dict operands"], "{seed}");
    }
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn several_at_once() {
    let changes = [
        ("int (eval a s) < int", "int (eval a s) <= int"),
        ("((x, eval a s) :: saved)", "((x, eval a saved) :: saved)"),
        ("(List.mem (eval a s)", "(List.mem (eval a emptyEnv)"),
    ];
    let report = Desk::of(&edited(SETS, &changes)).report(&[]);
    assert_eq!(
        named(&report, "faults"),
        ["LessThan operator", "Apply argument", "Member operands"]
    );
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn the_other_scope_is_one_fault_and_no_more() {
    let changes = [
        ("FunCall (f, a) -> call", "FunCall (f, a) -> call r"),
        ("(key, call (eval", "(key, call r (eval"),
        ("call (call (eval", "call r (call r (eval"),
        ("and call f v", "and call r f v"),
        ("(bind saved x v)", "(bind r x v)"),
        ("(bind saved g f)", "r"),
    ];
    let dynamic = Desk::of(&edited(DICTIONARIES, &changes));
    let report = dynamic.report(&[]);
    assert_eq!(named(&report, "faults"), ["FunCall other-scope"]);
    assert!(report["faults"][0]["message"].as_str().unwrap().contains("--scope dynamic"));
    assert_eq!(named(&dynamic.report(&["--scope", "dynamic"]), "faults"), NOTHING);
    let report = Desk::of(&edited(DICTIONARIES, &[])).report(&["--scope", "dynamic"]);
    assert_eq!(named(&report, "faults"), ["FunCall other-scope"]);
}

#[test]
#[ignore = "slow: each check runs thousands of programs"]
fn leniency_and_a_refused_recursive_function_are_only_notes() {
    let changes = [
        ("Bool (int (eval a s) = int (eval b s))", "Bool (eval a s = eval b s)"),
        ("  | RecClosure (g, x, body, saved) -> eval body ((x, v) :: (g, f) :: saved)\n", ""),
    ];
    let report = Desk::of(&edited(SETS, &changes)).report(&[]);
    assert_eq!(named(&report, "faults"), NOTHING);
    let recursive = ["Filter", "ForAll", "Map"].map(|name| format!("{name} recursive-function"));
    assert_eq!(
        named(&report, "notes"),
        [&["Equals lenient-type".to_owned()], &recursive[..]].concat()
    );
}
