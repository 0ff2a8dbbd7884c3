//! A beginner's slip gets its remedy on a `help:` line.

use tristack::{Engine, Evaluator};

use crate::support::tristack;

#[track_caller]
fn assert_helps(engines: &[Engine], cases: &[(&str, &str)]) {
    assert_helps_with(&[], engines, cases);
}

#[track_caller]
fn assert_helps_with(flags: &[&str], engines: &[Engine], cases: &[(&str, &str)]) {
    for (text, words) in cases {
        for engine in engines {
            let ran = tristack(&[&["run", "--engine", engine.name(), "-e", text], flags].concat());
            let help = ran.stderr.lines().find(|line| line.contains("help:"));
            assert!(help.is_some_and(|help| help.contains(words)), "{text} on {engine}: {ran:?}");
        }
    }
}

#[test]
fn a_cell_is_taken_for_its_content_or_the_reverse() {
    let cases = [
        ("decl x = var(1) in x + 1", "`!x`"),
        ("let mut go = true; while go { 1 }", "`!go`"),
        ("let mut f = fn(x) { x }; f(1)", "`!f`"),
        ("let mut r = {a = 1}; r.a", "`!r`"),
        ("let mut l = nil; match l { nil -> 1 }", "`!l`"),
        ("decl x = var(1) in x = 2", "`:=` changes it"),
        ("decl x = 1 in x := 2", "`x = var(…)`"),
        ("let x = 1; x := 2", "`let mut x = …`"),
        ("decl x = var(1) in !x := 2", "leave out the `!`"),
        ("{a = 1}.a := 2", "`{a = var(…)}`"),
        ("decl x = 1 in !x", "only for cells"),
        ("!true", "`not b`"),
    ];
    assert_helps(Engine::ALL, &cases);
}

#[test]
fn arguments_are_given_at_once_or_in_turn() {
    let cases = [
        ("decl f = fun x -> fun y -> x in f(1, 2)", "`f(1)(2)`"),
        ("let f = fn x, y, z => { x }; f(1, 2, 3)", "`f(1)(2)(3)`"),
        (r#"Appl(Fun("x", Fun("y", Den "x")), [Eint 1; Eint 2])"#, "[Eint 1]), [Eint 2])`"),
        ("let f = fn(x, y) { x }; f(1)(2)", "`f(a, b)`"),
    ];
    assert_helps(Engine::ALL, &cases);
}

#[test]
fn a_term_is_written_as_in_another_notation() {
    let cases = [
        ("Eint 1 + Eint 2", "`Sum(a, b)`"),
        (r#"Let("x", Eint 1 * Eint 2, Den "x")"#, "`Prod(a, b)`"),
        ("Ebool true && Ebool false", "`And(a, b)`"),
        ("Eint(1 + 2)", "`Sum(Eint 1, Eint 2)`"),
        (r#"Estring "a" ^ Estring "b""#, "`Concat(a, b)`"),
        ("Den 'x'", r#"`Den "x"`"#),
        ("Fun(['ab'], Eint 1)", "double quotes"),
        ("Sum(Eint 1 Eint 2)", "`,` separates"),
        ("Sum(Eint 1 (Eint 2))", "`,` separates"),
        (r#"let fact = Fun("n", Den "n");; fact(4)"#, "`Appl(fact, "),
        (r#"Sum(Den "f"(Eint 1), Eint 2)"#, r#"`Appl(Den "f", "#),
    ];
    assert_helps(&[Engine::Machine], &cases);
}

#[test]
fn a_habit_comes_from_another_language() {
    let cases = [
        ("decl i = var(0) in ++i", "`i := !i + 1`"),
        ("let mut i = 0; i += 1", "`i := !i + 1`"),
        ("let s = 'a'; s", "double quotes"),
        ("let mut x = 1; x -> 2", "`:=`"),
        ("let mut x = 1; while true { x = 2; println x }", "`:=`"),
        ("fn(x) { return x }", "last expression"),
        ("{ let f: func(int) -> int = g; f }", "`(int, int) -> bool`"),
        ("println; 1", "needs an operand"),
        ("let x = ref 1; x", "`var(a)`"),
        ("let x = 1; x\nlet y = 2; y", "line 1 may lack a `;`"),
        ("\x1b[32m1", "colour code"),
        ("whle true do 1 end", "`while`"),
    ];
    assert_helps(&[Engine::Machine], &cases);
}

/// Without the flag, these are read as OCaml.
#[test]
fn a_habit_comes_from_ocaml() {
    let cases = [
        (r#""a" @ "b""#, "joins strings"),
        ("match [] with nil -> 1", "in braces"),
        ("let x = 1;; x + 1", "ends with its phrase"),
    ];
    assert_helps_with(&["--notation", "brace"], &[Engine::Machine], &cases);
    let cases = [("let f = function x: int =>\n let y = x in y end end in f end", "`fun x, y ->")];
    assert_helps_with(&["--notation", "decl"], &[Engine::Machine], &cases);
}

#[test]
fn what_a_notation_lacks_is_named_with_ocaml_s_way() {
    let cases = [
        ("let x = 1; try { x } catch (e) { 0 }", "no exceptions"),
        ("decl x = 1 in try x with _ -> 0 end", "`try … with"),
        ("let p = (1, 2); p", "no tuples"),
        ("let a = [1, 2]; a[0]", "`a.(0)`"),
        ("decl p = (1, 2) in p end", "no tuples"),
        ("let f = fn() { 1 }; let (a, b) = f(); a", "no tuples"),
        ("decl a = [1, 2] in a[0] end", "`a.(0)`"),
        ("import math; let x = 1; x", "no modules"),
        (r#"let s = "a"; len(s)"#, "`String.length s`"),
        ("2 ** 10", "`2. ** 10.`"),
        ("while true { break; }", "`raise Exit`"),
        ("let r = {a = 1}; {r with a = 2}", "`{ r with a = 2 }`"),
        ("decl r = {a = 1} in {r with a = 2} end", "`{ r with a = 2 }`"),
        ("decl x = 1.5 in x end", "`1.5 +. 2.`"),
    ];
    assert_helps(Engine::ALL, &cases);
}

#[test]
fn half_of_a_pair_is_no_character() {
    for text in [r#""\u{d83d}""#, r#"Estring "\u{d83d}""#, r#"{ "\u{110000}" }"#] {
        let error = tristack::read(text).unwrap_err();
        assert!(error.message().ends_with("}` is no character"), "{error}");
    }
}

#[test]
fn only_a_near_constructor_or_a_synonym_is_suggested() {
    let error = |word: &str| tristack::read(&format!("{word}(Eint 1)")).unwrap_err();
    for (word, meant) in
        [("Plus", "Sum"), ("Add", "Sum"), ("Var", "Den"), ("Ifthenesle", "Ifthenelse")]
    {
        assert_eq!(error(word).help(), Some(&*format!("did you mean `{meant}`?")));
    }
    for word in ["Dict", "Set", "ETree", "Get", "Map", "Seq", "Min", "Etup"] {
        assert!(error(word).message().contains("not in the course's core language"), "{word}");
        assert_eq!(error(word).help(), None, "{word}");
    }
}
