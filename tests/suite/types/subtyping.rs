//! What only the thorough pass accepts: subtypes of written types, and a `+` that is settled late.

use tristack::{Engine, Options, Term};

use super::{REJECTED, assert_types, error, type_of};
use crate::support::{on_a_small_stack, tristack};

const TYPES: &str = "type P = struct {#a: int}; type Q = struct {#a: int, #b: int};
                     type U = union {#x: int}; type W = union {#x: int, #y: P};";

#[track_caller]
fn assert_with_types(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(type_of(&format!("{TYPES} {text}")), *expected, "{text}");
    }
}

#[test]
fn a_record_may_have_more_fields_and_a_variant_fewer_cases() {
    assert_with_types(&[
        ("let p: P = {#a = 1, #b = 2}; p.#a", "int"),
        ("let p: P = {#a = 1, #b = 2}; p", "{a: int}"),
        ("let p: P = {#a = 1, #b = 2}; p.#b", REJECTED),
        ("let q: Q = {#a = 1}; 0", REJECTED),
        ("let p: P = {#a = true, #b = 2}; 0", REJECTED),
        ("let f = fn p: P => { p.#a }; f({#a = 1, #b = 2}) + f({#c = 0, #a = 1})", "int"),
        ("let f = fn(q: Q) -> P { q }; f", "{a: int, b: int} -> {a: int}"),
        ("let u: U = #x(1); let w: W = u; 0", "int"),
        ("let w: W = #x(1); let u: U = w; 0", REJECTED),
        ("let u: U = #x(1); (fn(v) { match v { #x(n) -> n | #z(n) -> n } })(u)", "int"),
        ("fn(r) { let p: P = r; r.b }", "{a: int, b: 'a, ..} -> 'a"),
    ]);
}

#[test]
fn subtyping_goes_inside_data_and_functions_but_not_cells() {
    assert_with_types(&[
        ("let r: struct {#p: P} = {#p = {#a = 1, #b = 2}}; r.#p.#a", "int"),
        ("let w: W = #y({#a = 1, #b = 2}); 0", "int"),
        ("let l: list<Q> = nil; let m: list<P> = l; 0", "int"),
        ("let f: Q -> P = fn p: P => { {#a = 1, #b = p.#a} }; 0", "int"),
        ("let f: P -> int = fn q: Q => { q.#b }; 0", REJECTED),
        ("let f: int -> Q = fn n: int => { {#a = n} }; 0", REJECTED),
        ("let q: Q = {#a = 1, #b = 2}; let c: ref<P> = box q; 0", REJECTED),
        ("let p: P = {#a = 1}; let c: ref<Q> = box p; 0", REJECTED),
        ("let c: ref<P> = box {#a = 1}; c := {#a = 1, #b = 2}; (!c).#a", "int"),
    ]);
}

#[test]
fn branches_may_differ_on_their_way_to_a_written_type() {
    let (b, c) = ("{#a = 1, #b = 2}", "{#a = 1, #c = 3}");
    assert_with_types(&[
        (&format!("let p: P = if true {{ {b} }} else {{ {c} }}; p.#a"), "int"),
        (&format!("let l: list<P> = {b} :: {c} :: nil; 0"), "int"),
        (&format!("(fn p: P => {{ 0 }})(match nil {{ nil -> {b} | h :: t -> {c} }})"), "int"),
        (
            &format!("let f: bool -> P = fn t: bool => {{ if t {{ {b} }} else {{ {c} }} }}; 0"),
            "int",
        ),
        ("fn(p: P, q: Q) { (if true { q } else { p }).b }", REJECTED),
        ("fn(p: P, q: Q) { [q, p, q] }", "({a: int}, {a: int, b: int}) -> list {a: int}"),
        (&format!("if true {{ {b} }} else {{ {c} }}"), REJECTED),
    ]);
}

#[test]
fn recursive_names_are_compared_by_what_they_stand_for() {
    let lists = "type A = union {#nil: (), #cons: struct {#next: A}};
                 type B = union {#nil: (), #cons: struct {#next: B, #value: int}};";
    assert_types(&[
        (&format!("{lists} fn b: B => {{ let a: A = b; 0 }}; 0"), "int"),
        (&format!("{lists} fn a: A => {{ let b: B = a; 0 }}; 0"), REJECTED),
        (&format!("{lists} let a: A = #cons({{#next = #nil(()), #more = 1}}); 0"), "int"),
    ]);
}

#[test]
fn the_error_is_the_one_that_subtyping_does_not_mend() {
    let error = error(&format!("{TYPES} let p: P = {{#a = 1, #b = 2}}; p.#a && true"));
    assert_eq!(error.message(), "expected `bool`, found `int`");
}

#[test]
fn deep_subtyping_needs_no_stack() {
    let depth = 20_000;
    let written = "struct {a: ".repeat(depth) + "int" + &"}".repeat(depth);
    let value = "{b = 0, a = ".repeat(depth) + "1" + &"}".repeat(depth);
    assert_eq!(on_a_small_stack(|| type_of(&format!("let r: {written} = {value}; 0"))), "int");
}

#[test]
fn a_value_that_passes_through_written_types_does_not_go_wrong() {
    try_each_way(&["P", "Q"], &["{a = 1}", "{a = 1, b = 2}"], &["y.b + x.a", "y.a"]);
    try_each_way(
        &["U", "W"],
        &["#x(1)", "#y({a = 1, c = 2})"],
        &["match y { #x(n) -> n }", "match y { #x(n) -> n | #y(r) -> r.a }"],
    );
    try_each_way(
        &["ref<P>", "ref<Q>"],
        &["box {a = 1}", "box {a = 1, b = 2}"],
        &["y := {a = 0}; (!x).b", "(!y).b"],
    );
    try_each_way(
        &["list<P>", "list<Q>"],
        &["[{a = 1}]", "[{a = 1, b = 2}]"],
        &["match y { nil -> 0 | h :: t -> h.b }"],
    );
    try_each_way(
        &["(P -> P)", "(Q -> P)", "(P -> Q)"],
        &["fn(r) { r }", "fn(r) { {a = r.b} }", "fn(r: P) { {a = 1, b = r.a} }"],
        &["y({a = 1}).a", "y({a = 1, b = 2}).b"],
    );
}

/// Takes each value through each pair of types to each use. Whatever is accepted must run.
#[track_caller]
fn try_each_way(types: &[&str], values: &[&str], uses: &[&str]) {
    let ways = [
        "let x: S = V; let y: T = x; USE",
        "let x = V; let y: T = if true { x } else { let z: S = x; z }; USE",
        "let x = (fn(v) { let s: S = v; v })(V); let y = (fn(t: T) { t })(x); USE",
        "let x: S = V; let y = if true { x } else { let t: T = x; t }; USE",
    ];
    let mut programs = ways.map(str::to_owned).to_vec();
    for (hole, choices) in [("USE", uses), ("S", types), ("T", types), ("V", values)] {
        let each = |text: &String| Vec::from_iter(choices.iter().map(|it| text.replace(hole, it)));
        programs = programs.iter().flat_map(each).collect();
    }
    let mut accepted = 0;
    for program in &programs {
        let term: Term = format!("{TYPES} {program}").parse().unwrap();
        if term.infer_type().is_ok() {
            let result = Engine::Machine.run(&term, &Options::default(), &mut ()).result;
            assert!(result.is_ok(), "{program} gives {result:?}");
            accepted += 1;
        }
    }
    assert!((4..programs.len()).contains(&accepted), "{accepted} of {}", programs.len());
}

#[test]
fn a_plus_on_an_outer_name_is_settled_last() {
    assert_types(&[
        (r#"fn(x) { let d = fn() { x + x }; x == "a" }"#, "string -> bool"),
        (r#"fn(x) { let d = fn(y) { x + y + 1 }; x == "a"; d(true) }"#, "string -> string"),
        (r#"fn(x) { let d = fn() { x + x }; d() - 1; x == "a" }"#, REJECTED),
        (r#"fn(x) { let d = fn() { x + x }; "a"; d() }"#, "int -> int"),
    ]);
}

#[test]
fn a_call_of_a_later_function_is_told_how_to_write_mutual_recursion() {
    let braces = "let even = fn(n) { odd(n) }; let odd = fn(n) { even(n) }; even(1)";
    let words = "decl even = fun n -> odd(n) end, odd = fun n -> even(n) end in even(1) end";
    for command in ["type", "run"] {
        let help = |program| tristack(&[command, "-e", program]).stderr;
        assert!(
            help(braces).contains("`let both = {even = fn …, odd = fn …};`"),
            "{}",
            help(braces)
        );
        assert!(help(words).contains("`declrec even = …  odd = … in`"), "{}", help(words));
    }
    let advised = "let both = {even = fn(n) { n == 0 || both.odd(n - 1) },
                               odd = fn(n) { n != 0 && both.even(n - 1) }}; both.even(10)";
    assert_eq!((&*type_of(advised), &*tristack(&["-e", advised]).stdout), ("bool", "true\n"));
}
