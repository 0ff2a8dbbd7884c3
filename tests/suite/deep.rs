//! Nothing uses the call stack in proportion to its input. Each test has 256 KiB of it, on which it
//! reads, runs, prints, reports and drops.

use tristack::build::{Eint, Sum};
use tristack::{Engine, ErrorKind, Machine, Options, Passing, Scope, Term};

use crate::support::{Ran, command, on_a_small_stack, outcome, sum};

const MILLION: usize = 1_000_000;

fn nested(opening: &str, core: &str, closing: &str) -> String {
    opening.repeat(MILLION) + core + &closing.repeat(MILLION)
}

/// The two engines that recurse may give the answer or reach their limit, but must not crash.
fn deep_text(text: String, expected: &str) {
    on_a_small_stack(|| {
        let term: Term = text.parse().unwrap();
        let options = Options::default();
        assert_eq!(outcome(Engine::Machine, &term, &options), expected);
        assert_eq!(outcome(Engine::Vm, &term, &options), expected);
        for engine in [Engine::Recursive, Engine::Subst] {
            let outcome = outcome(engine, &term, &options);
            assert!(outcome == expected || outcome == "error[limit]", "{engine}: {outcome}");
        }
        assert!(!format!("{:?}", term.clone()).is_empty());
    });
}

fn deep_run(text: &str, passing: Passing, expected: &str) {
    on_a_small_stack(|| {
        let mut options = Options::default();
        options.passing = passing;
        let term = text.parse().unwrap();
        assert_eq!(outcome(Engine::Machine, &term, &options), expected, "{text}");
        if passing == Passing::Value {
            assert_eq!(outcome(Engine::Vm, &term, &options), expected, "{text}");
        }
    });
}

#[test]
fn parentheses() {
    deep_text(nested("(", "7", ")"), "7");
    deep_text(nested("(", "Eint 7", ")"), "7");
}

#[test]
fn sums_to_the_left() {
    deep_text(nested("", "0", "+1"), "1000000");
}

#[test]
fn negations() {
    deep_text(nested("- ", "1", ""), "1");
}

#[test]
fn sequences() {
    deep_text(nested("1;", "2", ""), "2");
}

#[test]
fn else_if_chains() {
    deep_text(nested("if false then 0 else ", "5", ""), "5");
}

#[test]
fn curried_functions() {
    deep_text(format!("(fun y -> {})(3){}", nested("fun -> ", "y", ""), "()".repeat(MILLION)), "3");
}

#[test]
fn nested_constructors() {
    deep_text(nested("Sum(Eint 1, ", "Eint 0", ")"), "1000000");
}

#[test]
fn nested_comments() {
    deep_text(nested("(*", " ", "*)") + "4", "4");
}

#[test]
fn nested_annotations() {
    deep_text(format!("fun x: {} -> 1", nested("ref ", "int", "")), "<fun>");
}

#[test]
fn an_error_at_the_bottom_of_a_text() {
    deep_text(nested("1+(", "missing", ")"), "error[unbound]");
}

#[test]
fn declarations_that_each_read_the_outermost() {
    let inner: String = (1..=100_000).map(|n| format!("decl x{n} = x0 + {n} in ")).collect();
    deep_text(format!("decl x0 = 0 + 1 in {inner} x100000"), "100001");
}

#[test]
fn functions_whose_innermost_reads_every_parameter() {
    let count = 50_000;
    let funs: String = (0..count).map(|n| format!("fun x{n} -> ")).collect();
    let sum: String = (0..count).map(|n| format!(" + x{n}")).collect();
    deep_text(format!("({funs} 0{sum}){}", "(2)".repeat(count)), "100000");
}

#[test]
fn a_term_built_in_rust() {
    on_a_small_stack(|| {
        let term: Term = (0..MILLION).fold(Eint(0), |inner, _| Sum(Eint(1), inner)).clone().into();
        assert_eq!(outcome(Engine::Machine, &term, &Options::default()), "1000000");
    });
}

#[test]
fn unclosed_parentheses() {
    for core in ["1", "Eint 1"] {
        let text = nested("(", core, "");
        let error = on_a_small_stack(|| tristack::read(&text).unwrap_err());
        assert_eq!(error.kind(), ErrorKind::Syntax);
        let ran = Ran::of(command().args(["run", "-"]).write_stdin(text));
        assert!(ran.stderr.contains(&format!("<stdin>:1:{}", MILLION + core.len() + 1)), "{ran:?}");
        assert!(ran.stderr.contains("…(((") && ran.stderr.len() < 600, "{ran:?}");
    }
}

#[test]
fn chains_of_closures() {
    let chain = |bottom: &str, usage: &str| {
        format!(
            "declrec wrap = fun n, f -> if n = 0 then f else wrap(n - 1, fun -> f() + 1 end) end end
             in wrap({MILLION}, fun -> {bottom} end){usage} end"
        )
    };
    deep_run(&chain("0", "()"), Passing::Value, "1000000");
    deep_run(&chain("0", "; 1"), Passing::Value, "1");
    deep_run(&chain("1 / 0", "()"), Passing::Value, "error[division]");
}

#[test]
fn chains_of_cells() {
    let chain = |usage: &str| {
        format!(
            "decl c = var(7), i = var(0) in
               while !i < {MILLION} do c := var(!c); i := !i + 1 end; {usage}
             end"
        )
    };
    deep_run(&chain("while !i do c := !!c; i := !i - 1 end; !c"), Passing::Value, "7");
    deep_run(&chain("c"), Passing::Value, "<ref>");
    deep_run(
        &chain("declrec f = fun x -> 1 + f(!x) end in f(c) end"),
        Passing::Value,
        "error[type]",
    );
}

#[test]
fn chains_of_suspensions() {
    let chain = |bottom: &str, result: &str| {
        format!(
            "decl i = var({MILLION}) in
             declrec f = fun x -> if i := !i - 1 then f(x + 1) else {result} end end in f({bottom})"
        )
    };
    for passing in [Passing::Name, Passing::Need] {
        deep_run(&chain("1", "x"), passing, "1000000");
        deep_run(&chain("1", "2"), passing, "2");
        deep_run(&chain("1 / 0", "x"), passing, "error[division]");
    }
}

#[test]
fn chains_through_folded_environments() {
    let padding: String = (0..40).map(|n| format!("p{n} = n ")).collect();
    let text = format!(
        "declrec wrap = fun n, f -> if n = 0 then 1 else decl {padding} in wrap(n - 1, fun -> f)
         in wrap(30000, 0)"
    );
    deep_run(&text, Passing::Value, "1");
}

#[test]
fn a_machine_dropped_in_the_middle_of_a_run() {
    on_a_small_stack(|| {
        let term = "declrec f = fun k -> 1 + f(fun -> k() end) end in f(0) end".parse().unwrap();
        for scope in [Scope::Static, Scope::Dynamic] {
            let mut options = Options::default();
            options.scope = scope;
            let mut machine = Machine::new(&term, &options);
            machine.run_for(10 * MILLION as u64, &mut ());
            assert!(machine.stats().depth >= MILLION as u64);
        }
    });
}

#[test]
fn the_recursive_engines_have_a_stack_of_their_own() {
    on_a_small_stack(|| {
        let run = |engine, n| outcome(engine, &sum(n).parse().unwrap(), &Options::default());
        assert_eq!(run(Engine::Recursive, 100_000), "5000050000");
        assert_eq!(run(Engine::Subst, 10_000), "50005000");
    });
}
