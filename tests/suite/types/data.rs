//! The types of unit, strings, lists, records and variants, and written types.

use super::{REJECTED, assert_types, error, type_of};
use crate::support::tristack;

#[test]
fn unit_strings_and_lists() {
    assert_types(&[
        ("()", "unit"),
        (r#"Concat(Estring "a", Estring "b")"#, "string"),
        ("nil", "list 'a"),
        (r#"[["a"], []]"#, "list list string"),
        ("[fn(x) { x }]", "list ('a -> 'a)"),
        ("fn(h, t) { h :? t }", "('a, list 'a) -> list 'a"),
        ("let ones = 1 :? ones; ones", "list int"),
        ("fn(l) { match l { nil -> 0 | h :: t -> h } }", "list int -> int"),
        ("fn() { 1 }", "'a -> int"),
        ("let x = 1; let y = x;", "unit"),
        ("[1, true]", REJECTED),
        ("1 :: 2", REJECTED),
        ("match 1 { nil -> 0 }", REJECTED),
        ("match nil { nil -> 0 | _ -> true }", REJECTED),
    ]);
}

#[test]
fn a_function_takes_any_record_with_the_fields_that_it_reads() {
    assert_types(&[
        ("{b = 1, a = true}", "{a: bool, b: int}"),
        ("{}", "{}"),
        ("fn(r) { r.a }", "{a: 'a, ..} -> 'a"),
        ("fn(r) { r.a + r.b.c }", "{a: int, b: {c: int, ..}, ..} -> int"),
        ("fn(r) { r.a; r }", "({a: 'a, ..} as 'b) -> 'b"),
        ("let a = fn(r) { r.a }; a({a = 1}); a({b = 1, a = true})", "bool"),
        ("let same = fn(r) { r.a; r }; same({a = 1, b = true}).b", "bool"),
        ("if true { {a = 1, b = 2} } else { {b = 3, a = 4} }", "{a: int, b: int}"),
        ("if true { {a = 1, b = 2} } else { {a = 4} }", REJECTED),
        ("{a = 1}.b", REJECTED),
        ("(fn(r) { r.a + r.b })({a = 1})", REJECTED),
    ]);
}

#[test]
fn a_match_needs_an_arm_for_each_case() {
    assert_types(&[
        ("#some(3)", "union {#some: int, ..}"),
        ("[#a(1), #b(true)]", "list union {#a: int, #b: bool, ..}"),
        ("fn(v) { match v { #a(x) -> x | #b(_) -> 0 } }", "union {#a: int, #b: 'a} -> int"),
        ("fn(v) { match v { #a(x) -> x | _ -> 0 } }", "union {#a: int, ..} -> int"),
        ("fn(v) { match v { _ -> 0 } }", "'a -> int"),
        ("match #b(1) { #a(x) -> x | _ -> 0 }", "int"),
        (
            "fn(v: union {#a: int}) { match v { #a(x) -> x | #b(y) -> y } }",
            "union {#a: int} -> int",
        ),
        ("fn(v: union {#a: int}) { match v { #b(y) -> y | _ -> 0 } }", "union {#a: int} -> int"),
        ("fn(v: union {#a: int, #c: int}) { match v { #a(x) -> x | #b(y) -> y } }", REJECTED),
        ("match #b(1) { #a(x) -> x }", REJECTED),
        ("[#a(1), #a(true)]", REJECTED),
        ("fn(v) { match v { #a(x) -> x | nil -> 0 } }", REJECTED),
    ]);
}

#[test]
fn a_type_contains_itself_only_through_a_record_or_a_variant() {
    let size = "let size = fn(t) {
        match t { #leaf(_) -> 0 | #node(n) -> 1 + size(n.left) + size(n.right) }
    };";
    let tree = "union {#leaf: 'a, #node: {left: 'b, right: 'b, ..}} as 'b";
    assert_eq!(type_of(&format!("{size} size")), format!("({tree}) -> int"));
    let call = "size(#node({left = #leaf(()), key = 1, right = #leaf(())}))";
    assert_eq!(type_of(&format!("{size} {call}; {call}")), "int");
    assert_types(&[
        ("let o = {next = fn() { o }}; o", "{next: 'a -> 'b} as 'b"),
        ("fn(r) { r.self(r) }", "({self: 'a -> 'b, ..} as 'a) -> 'b"),
        ("fn(l) { l :: l }", REJECTED),
        ("fn(c) { c := c }", REJECTED),
        ("fn(r) { r.f(r.f) }", REJECTED),
        ("fn(x) { #a(x(x)) }", REJECTED),
    ]);
}

#[test]
fn plus_joins_strings_if_either_side_is_known_to_be_one() {
    assert_types(&[
        (r#"1 + 2 + "x" + {a = 1}"#, "string"),
        (r#"fn(x) { x + "!" }"#, "'a -> string"),
        (r#""s"; fn(x, y) { x + y }"#, "(int, int) -> int"),
        (r#"fn(x: string, y) { x + y }"#, "(string, 'a) -> string"),
        (r#"(fn(x) { x + 1 + true })("a")"#, "string"),
        (r#"let c = new "a"; let f = fn() { !c + 1 }; f()"#, "string"),
        (r#"let f = fn(n) { if n > 0 { f(n - 1) + n } else { "" } }; f"#, "int -> string"),
        (r#"let twice = fn(x) { x + x }; twice("a")"#, REJECTED),
        (r#"(fn(x) { (x + 1) * 2 })("a")"#, REJECTED),
        (r#""s"; 1 + true"#, REJECTED),
        (r#"Sum(Estring "a", Eint 1)"#, REJECTED),
        (r#"Concat(Estring "a", Eint 1)"#, REJECTED),
    ]);
}

#[test]
fn equality_takes_strings_and_units_but_a_guard_does_not() {
    assert_types(&[
        (r#"let eq = fn(a, b) { a == b }; eq("a", "b") && eq((), ())"#, "bool"),
        (r#"Fun(["s"], Eq(Den "s", Estring "a"))"#, "string -> bool"),
        (r#"Let("s", Estring "a", Fun(["a"], Eq(Den "a", Den "a")))"#, "int -> bool"),
        (r#"Let("s", Estring "a", Eq(Ebool true, Ebool true))"#, REJECTED),
        (r#"let f = fn(g) { g == g; if g { 1 } else { 2 } }; f("a")"#, REJECTED),
        ("[1] == [1]", REJECTED),
        ("{a = 1} == {a = 1}", REJECTED),
    ]);
}

#[test]
fn an_if_without_else_has_any_type_where_its_value_is_dropped() {
    assert_types(&[
        ("if true then 1 end; true", "bool"),
        ("while false { if true { 1 } }", "bool"),
        (r#"if true { 1 } else if false { "a" }; 2"#, "int"),
        ("{ let x = 1; if true { x } }; 2", "int"),
        ("match nil { nil -> if true { 1 } | _ -> 2 }; 3", "int"),
        ("if true { () }", "unit"),
        ("if true { 1 }", REJECTED),
        ("let x = if true { 1 }; 2", REJECTED),
        ("(fn() { if true { 1 } })(); 2", REJECTED),
        ("if true { 1 } else { () }; 2", REJECTED),
    ]);
}

#[test]
fn data_is_polymorphic_unless_it_holds_a_new_cell() {
    assert_types(&[
        ("let none = nil; 1 :: none; true :: none", "list bool"),
        ("let m = {id = fn(x) { x }}; m.id(1); m.id(true)", "bool"),
        ("let v = #a(1); match v { #a(x) -> x }; match v { #a(x) -> x | #b(y) -> y }", "int"),
        ("let m = {c = new nil}; m.c := [1]; m.c := [true]", REJECTED),
        ("let c = new #a(1); c := #b(2); match !c { #a(x) -> x }", REJECTED),
        ("let c = new fn(r) { r.a }; c := fn(r) { r.b }; (!c)({a = 1})", REJECTED),
        ("match [fn(x) { x }] { f :: _ -> f(1); f(true) }", REJECTED),
    ]);
}

#[test]
fn written_types_are_checked() {
    assert_types(&[
        ("fun a: Integer, b: boolean, c: String, d: void -> 1", "(int, bool, string, unit) -> int"),
        (
            "fn(a: ref<int>, b: list<()>, c: cell(int)) { 1 }",
            "(ref int, list unit, ref int) -> int",
        ),
        ("fn(f: (int, int -> bool)) { 1 }", "((int, int) -> bool) -> int"),
        ("fn(r: struct {a: int}, v: union {#b: ()}) { 1 }", "({a: int}, union {#b: unit}) -> int"),
        ("let f: () -> int = fn() { 1 }; f()", "int"),
        ("fn(x) -> bool { 1 }", REJECTED),
        ("let r: {a: int, b: int} = {a = 1}; 0", REJECTED),
    ]);
}

#[test]
fn a_type_statement_names_a_type_for_the_rest_of_its_block() {
    assert_types(&[
        ("type N = int; fn(x: N) { x }", "int -> int"),
        ("type N = int; { type N = bool; 0 }; fn(x: N) { x }", "int -> int"),
        (
            "type A = union {#end: (), #b: B}; type B = struct {a: A}; let x: A = #end(()); x",
            "union {#b: {a: 'a}, #end: unit} as 'a",
        ),
        ("{ type N = int; 0 }; fn(x: N) { x }", REJECTED),
        ("type T = T; 0", REJECTED),
        ("type A = B; type B = A; 0", REJECTED),
        ("type T = list<T>; 0", REJECTED),
    ]);
}

#[test]
fn an_unknown_type_name_is_an_error_for_type_alone() {
    let text = "let x: Tree = 1; x";
    assert_eq!(error(text).position().unwrap().column, 8);
    assert_eq!(tristack(&["run", "-e", text]).stdout, "1\n");
}

#[test]
fn errors_on_data_are_worded() {
    let program = r#"{width = 1}.widht;;
(fn(r) { r.a + r.b })({a = 1});;
match #b(1) { #a(x) -> x };;
[1, 2, "three"];;
[1] == [1];;
let x = if true { 1 }; x;;
let twice = fn(x) { x + x }; twice("a");;
type Tree = union {#leaf: (), #node: Tree}; let t: Tree = 1; t;;
type Tree = int; let t: Tre = 1; t;;
type T = ref<T>; 0"#;
    insta::assert_snapshot!(tristack(&["type", "-e", program]).stderr);
}
