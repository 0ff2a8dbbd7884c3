//! The commands that begin with a colon.

use super::{printed, session};

#[test]
fn a_loaded_file_leaves_its_declarations_and_a_missing_one_is_no_end() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("my library.decl");
    std::fs::write(&file, "decl a = 1;;\ndecl b = a + 1 // no terminator").unwrap();
    let ran = session(&[":load no/such.decl", &format!(":load {}", file.display()), "b"]);
    assert_eq!((ran.error_kinds(), ran.stdout.as_str()), (vec!["io"], "2\n"));
}

#[test]
fn type_sees_just_the_declarations_that_it_needs() {
    let lines = [
        "decl id = fun x -> x end, omega = fun x -> x(x) end, x = true;;",
        "decl f = fun -> id(x) end;;",
        "decl x = id(1);;",
        ":type f",
        ":type x",
        ":type Appl(Den \"id\", [Den \"id\"])",
    ];
    assert_eq!(printed(&lines), ["() -> bool", "int", "'a -> 'a"]);
}

#[test]
fn names_tells_kept_names_from_free_ones() {
    let expected = [
        "1:10  x  bound at <input 1>:1:6",
        "1:14  y  bound at 1:5            (0, 1)",
        "1:18  z  free",
    ];
    assert_eq!(printed(&["decl x = 1;;", ":names fun y -> x + y + z end"]), expected);
}

#[test]
fn check_and_compare_see_the_kept_declarations() {
    let kept = "decl x = 1, f = fun -> x end;; decl x = 2;;";
    let checked = printed(&[kept, ":check f()"]);
    assert!(checked[1].ends_with(" 1") && checked.last().unwrap().starts_with("agree"));
    let compared = printed(&[kept, ":compare f()"]);
    let outcomes: String = compared[1..].iter().filter_map(|row| row.chars().last()).collect();
    assert_eq!(outcomes, "111222");
}

#[test]
fn trace_runs_in_the_live_environment() {
    let lines = printed(&["decl r = var(1);;", "r := 5", ":trace r := !r + 1", "!r"]);
    assert!(lines.iter().any(|line| line.contains("Expr2 Deref")));
    assert_eq!(lines[lines.len() - 2..], ["result: 6", "6"]);
}

#[test]
fn every_setting_can_be_changed_without_touching_the_others() {
    let changes = [
        "scope dynamic",
        "passing need",
        "order right",
        "tail-calls keep",
        "notation decl",
        "max-steps 1,000",
        "max-time 0.5",
        "max-memory 64M",
        "max-int-bits 99",
        "jit never",
        "stats on",
    ];
    let commands = changes.map(|change| format!(":set {change}")).join("\n");
    let shown = printed(&[&commands, ":set"]);
    let words = |line: &String| line.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(shown.iter().map(words).collect::<Vec<_>>(), changes);
    let ran = session(&[&commands, "while true do 0 end", "println 1 + println 2"]);
    assert_eq!((ran.error_kinds(), ran.stdout.as_str()), (vec!["limit"], "2\n1\n3\n"));
    assert_eq!(ran.stderr.matches("greatest depth").count(), 2);
}

#[test]
fn a_wrong_command_is_an_error_and_changes_nothing() {
    let wrong =
        [":", ":nonsense", ":type", ":env x", ":set scope x", ":set x 1", ":type let t = Eint 1"];
    let ran = session(&[&wrong.join("\n"), ":env", ":set scope"]);
    assert_eq!((ran.error_kinds(), ran.stdout.as_str()), (vec!["syntax"; 7], "static\n"));
}

#[test]
fn env_lists_reset_forgets_and_quit_ends() {
    let lines = ["decl x = 1;;", "let t = Eint 1;;", ":env", ":reset", ":env", "2", ":q", "3"];
    assert_eq!(printed(&lines), ["x = 1", "t is kept", "2"]);
}

#[test]
fn a_kept_name_has_the_type_that_it_has_within_its_declarations() {
    let cases = [
        ("let get = fn(r) { r.a }; let s = \"s\";", "{x = get({a = 1}), y = get({a = s})}"),
        ("let id = fn(x) { x }; let twice = id(fn(x) { x + x });", "twice(\"a\")"),
        ("let r = new nil; let push = fn() { r := 1 :: !r };", "{ push(); r }"),
        ("let s = \"a\"; let same = fn(a, b) { a == b };", "{a = s + 1, b = same}"),
        ("let n = fn(l) { match l { #nil(_) -> 0 | #cons(c) -> n(c.tail) } };", "n"),
        ("type T = struct {a: int}; let t: T = {a = 1}; let u = t;", "u"),
        ("let x = true; let f = fn() { x }; let x = 1;", "{a = f(), b = x}"),
    ];
    for (declarations, expression) in cases {
        let whole =
            crate::support::tristack(&["type", "-e", &format!("{declarations} {expression}")]);
        let kept = super::printed(&[declarations, &format!(":type {expression}")]);
        assert_eq!(kept, [whole.stdout.trim_end()], "{declarations}");
    }
}
