//! `--engine recursive` and `--engine subst`.

use super::{sum, trace};

const PROGRAM: &str = "decl x = 2 in println x + 1 end";

#[test]
fn the_recursive_engine_shows_each_judgement() {
    let expected = "\
eval(decl x = 2 in println x + 1 end, [])
│ eval(2, []) = 2
│ eval(println x + 1, [x = 2])
│ │ eval(println x, [x = 2])
│ │ │ eval(x, [x = 2]) = 2
│ │ │ output: 2
│ │ = 2
│ │ eval(1, [x = 2]) = 1
│ = 3
= 3
result: 3
";
    assert_eq!(trace("--engine recursive", PROGRAM).stdout, expected);
}

#[test]
fn the_subst_engine_shows_each_term_after_substitution() {
    let expected = "\
eval(fun x -> x * x end(1 + 2))
│ eval(fun x -> x * x end) = fun x -> x * x end
│ eval((1 + 2) * (1 + 2))
│ │ eval(1 + 2)
no result yet: --to stops the run after 4 steps
";
    let ran = trace("--engine subst --passing name --to 4", "(fun x -> x * x end)(1 + 2)");
    assert_eq!((ran.stdout.as_str(), ran.code), (expected, 0));
}

#[test]
fn bindings_come_newest_first_and_a_function_is_its_code() {
    // The names are first written in one order, and bound in another.
    let program = "decl f = fun a, b, c -> a end in decl c = 1 a = 2 b = 3 in decl a = 4 in 0";
    let ran = trace("--engine recursive --width 200", program);
    let last = "eval(0, [a = 4, b = 3, c = 1, f = fun a, b, c -> a end]) = 0";
    assert!(ran.stdout.contains(last), "{}", ran.stdout);
}

#[test]
fn a_deep_derivation_fits_the_width() {
    let ran = trace("--engine recursive --width 60 --from 5000 --to 5010", &sum(5000));
    assert_eq!((ran.stdout.matches("eval(").count(), ran.code), (11, 0));
    assert!(ran.stdout.starts_with("[1"));
    assert!(ran.stdout.lines().all(|line| line.chars().count() <= 60), "{}", ran.stdout);
}

#[test]
fn a_long_value_takes_a_line_of_its_own() {
    let digits = "7".repeat(40);
    let ran = trace("--engine subst --width 60", &digits);
    assert_eq!(ran.stdout, format!("eval({digits})\n= {digits}\nresult: {digits}\n"));
}

#[test]
fn a_failure_leaves_its_judgements_open() {
    let ran = trace("--engine recursive", "1 + x");
    assert!(ran.stdout.ends_with("│ eval(x, [])\nno result: unbound error after 3 steps\n"));
    assert_eq!((ran.error_kinds(), ran.code), (vec!["unbound"], 1));
}

#[test]
fn what_cannot_be_traced_names_an_engine_that_can() {
    for flags in ["vm", "recursive --format json", "subst --format html", "subst --passing need"] {
        let ran = trace(&format!("--engine {flags}"), "1");
        assert_eq!((ran.error_kinds(), ran.code, &*ran.stdout), (vec!["unsupported"], 2, ""));
        assert!(ran.stderr.contains("--engine machine"));
    }
}

#[test]
fn the_binding_that_is_looked_up_is_shown_however_old_it_is() {
    let names: String = (0..20).map(|n| format!("v{n} = {n} ")).collect();
    let ran = trace("--engine recursive --width 80", &format!("decl {names}in v3 + v18 end"));
    let line = |start: &str| ran.stdout.lines().find(|line| line.contains(start)).unwrap();
    assert!(line("eval(v3, [v19 = 19, ").ends_with("…, v3 = 3, …]) = 3"), "{}", ran.stdout);
    assert!(line("eval(v18, [v19 = 19, v18 = 18, ").ends_with(") = 18"));
}
