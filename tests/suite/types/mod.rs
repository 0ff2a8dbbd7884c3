//! Type inference, rule by rule.

pub mod arbitrary;
mod data;
mod limits;
mod printed;
mod properties;
mod subtyping;
mod textbook;

use tristack::{Error, Term};

use crate::support::tristack;

/// The type as it prints, or `error[kind]`.
fn type_of(text: &str) -> String {
    match text.parse::<Term>().unwrap().infer_type() {
        Ok(ty) => ty.to_string(),
        Err(error) => format!("error[{}]", error.kind()),
    }
}

fn error(text: &str) -> Error {
    text.parse::<Term>().unwrap().infer_type().unwrap_err()
}

#[track_caller]
fn assert_types(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(type_of(text), *expected, "{text}");
    }
}

const REJECTED: &str = "error[type]";

#[test]
fn types_print_with_just_the_parentheses_they_need() {
    assert_types(&[
        ("var(true)", "ref bool"),
        ("fun -> 1", "() -> int"),
        ("fun a, b -> a + b", "(int, int) -> int"),
        ("fun a -> fun b -> a + b", "int -> int -> int"),
        ("fun f -> f(1) + 1", "(int -> int) -> int"),
        ("fun f, x -> f(x)", "('a -> 'b, 'a) -> 'b"),
        ("fun f -> f()", "(() -> 'a) -> 'a"),
        ("fun r -> !r", "ref 'a -> 'a"),
        ("var(fun x -> x)", "ref ('a -> 'a)"),
        ("fun a, b, c -> a = b", "(''a, ''a, 'b) -> bool"),
    ]);
    assert!(type_of(&("fun x -> ".repeat(28) + "x")).ends_with("'z -> 'a1 -> 'b1 -> 'b1"));
}

#[test]
fn statements_have_the_types_of_their_values() {
    assert_types(&[
        ("println true", "bool"),
        ("var(1) := 2", "int"),
        ("var(1) := true", REJECTED),
        ("true; 1", "int"),
        ("while 0 do var(1) end", "bool"),
        ("while var(1) do 1 end", REJECTED),
        ("1 / 0", "int"),
    ]);
}

#[test]
fn guards_and_equality_follow_the_notation() {
    assert_types(&[
        ("if 1 then 2 else 3", "int"),
        ("fun g -> if g then 2 else 3", "''a -> int"),
        ("Ifthenelse(Eint 1, Eint 2, Eint 3)", REJECTED),
        (r#"Fun(["g"], Ifthenelse(Den "g", Eint 2, Eint 3))"#, "bool -> int"),
        ("true != false", "bool"),
        ("1 = true", REJECTED),
        ("var(1) = var(1)", REJECTED),
        ("true < false", REJECTED),
        ("1 && true", REJECTED),
        ("Eq(Ebool true, Ebool true)", REJECTED),
        (r#"Fun(["a"; "b"], Eq(Den "a", Den "b"))"#, "(int, int) -> bool"),
    ]);
}

#[test]
fn int_or_bool_survives_generalisation() {
    assert_types(&[
        ("decl eq = fun a, b -> a = b end in eq(eq(1, 2), true) end", "bool"),
        ("decl eq = fun a, b -> a = b end in eq(eq, eq) end", REJECTED),
        ("decl eq = fun a, b -> a = b end in fun x -> eq(x, x) end end", "''a -> bool"),
    ]);
}

#[test]
fn only_declared_values_are_polymorphic() {
    let used_twice = |value: &str| {
        type_of(&format!("decl id = fun x -> x in decl f = {value} in f(1); f(true)"))
    };
    for value in [
        "id",
        "fun y -> id(y) end",
        "(decl g = id in g)",
        "if 1 < 2 then id else id end",
        "(println 1; id)",
    ] {
        assert_eq!(used_twice(value), "bool", "{value}");
    }
    for other in ["id(id)", "!var(id)", "(decl r = var(id) in fun y -> (!r)(y))"] {
        assert_eq!(used_twice(other), REJECTED, "{other}");
    }
    assert_types(&[
        ("decl r = var(fun x -> x) in r := fun n -> n + 1 end; (!r)(true)", REJECTED),
        ("decl r = var(fun x -> x), alias = r in (!alias)(1); (!alias)(true)", REJECTED),
        ("decl make = fun x -> var(x) in !make(1); !make(true)", "bool"),
        ("fun f -> f(1); f(true)", REJECTED),
        ("fun f -> decl g = fun x -> f(x) in g(1); g(true)", REJECTED),
        (r#"Letrec("f", "x", Den "x", Appl(Appl(Den "f", Den "f"), Eint 1))"#, "int"),
    ]);
}

#[test]
fn declrec_is_monomorphic_inside_its_right_sides() {
    assert_types(&[
        ("declrec id = fun x -> x in id(1); id(true)", "bool"),
        ("declrec id = fun x -> x, g = fun -> id(1); id(true) in 0", REJECTED),
        ("declrec id = fun x -> x, g = fun -> id(1) in id", "int -> int"),
        ("def id = fun x -> x end, g = fun -> id(1); id(true) end in g", "() -> bool"),
        ("declrec id = fun x -> x, r = var(0) in id(1); id(true)", "bool"),
        ("declrec f = fun x -> (!r)(x), r = var(fun y -> y) in f(1); f(true)", REJECTED),
        ("declrec a = b + 1, b = 2 in a", "int"),
        ("declrec loop = fun -> loop() in loop()", "'a"),
    ]);
}

#[test]
fn annotations_are_checked() {
    assert_types(&[
        ("fun x: bool -> x", "bool -> bool"),
        ("fun x: bool -> x + 1", REJECTED),
        ("decl x: bool = 1 in 0", REJECTED),
        ("decl f: int -> int = fun x -> x in f", "int -> int"),
        ("declrec f: (int, int) -> int = fun x -> x in 0", REJECTED),
        ("declrec r: ref bool = var(1) in 0", REJECTED),
    ]);
}

#[test]
fn what_could_go_wrong_at_run_time_is_rejected() {
    assert_types(&[
        ("fun x -> x(x)", REJECTED),
        ("(fun x -> x(x)); 1", REJECTED),
        ("declrec f = fun -> f in 1", REJECTED),
        ("(fun a, b -> a)(1)", REJECTED),
        ("if true then 1 else y", "error[unbound]"),
        (r#"Let("x", Den "y", Eint 1)"#, "error[unbound]"),
        (r#"Let("g", Fun([], Eint 1), Rec("f", Den "g"))"#, REJECTED),
        (r#"Fun(["x"; "x"], Den "x")"#, "('a, 'b) -> 'b"),
        (r#"Rec("f", Fun(["f"], Minus(Den "f")))"#, "int -> int"),
    ]);
}

#[test]
fn an_error_points_at_the_first_misfit_with_the_types_as_they_were() {
    for (text, culprit, expected, found) in [
        ("1 + true", "true", "int", "bool"),
        ("if 1 then 2 else false", "false", "int", "bool"),
        ("(fun a, b -> a + b)(1, true)", "true", "int", "bool"),
        ("declrec f = fun n -> n + f(true) in f", "true", "int", "bool"),
        ("declrec n = 1, m = n(2) in m", "n(2)", "int -> 'a", "int"),
        (
            "decl f: (int, int) -> bool = fun a, b -> a in 0",
            "fun",
            "(int, int) -> bool",
            "('a, 'b) -> 'a",
        ),
        ("fun x, y -> 1 + 2; x(x); y(y); 1 + true", "x(x)", "'a -> 'b", "'a"),
        ("decl f = fun x -> x(x) in f(f)", "x(x)", "'a -> 'b", "'a"),
        ("fun x -> x(x); y", "x(x)", "'a -> 'b", "'a"),
    ] {
        let error = error(text);
        assert_eq!(error.position().unwrap().column, text.find(culprit).unwrap() + 1, "{text}");
        assert_eq!(error.message(), format!("expected `{expected}`, found `{found}`"));
    }
}

#[test]
fn the_command_goes_on_after_a_failing_phrase() {
    let ran = tristack(&["type", "-e", "println 1;; 1 + true;; x;; fun x -> x"]);
    assert_eq!(ran.error_kinds(), ["type", "unbound"]);
    assert_eq!((&*ran.stdout, ran.code), ("int\n'a -> 'a\n", 1));
}

#[test]
fn run_stays_untyped() {
    assert_eq!(tristack(&["run", "-e", "if true then 1 else false"]).stdout, "1\n");
}

#[test]
fn errors_are_worded() {
    let program = "fun x -> x(x);;
(fun a, b -> a)(1);;
decl eq = fun a, b -> a = b end in eq(eq, eq) end;;
decl id = fun x -> x end, f = id(id) in f(1); f(true) end;;
decl total = 1 in totl end";
    insta::assert_snapshot!(tristack(&["type", "-e", program]).stderr);
}
