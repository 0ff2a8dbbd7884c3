//! Long loops run in constant space, and freeing their garbage frees nothing else.

use tristack::{Engine, ErrorKind, Options, Passing, Scope, TailCalls, Term};

use crate::support::{Ran, command, on_a_small_stack, outcome};

/// Declarations enough to fold the machine's environment into a map.
fn padding() -> String {
    (0..40).map(|n| format!("p{n} = {n} ")).collect()
}

fn turns(count: u32, body: &str) -> String {
    format!("decl i = var({count}) in while !i do {body}; i := !i - 1 end end")
}

fn within(megabytes: u64) -> Options {
    let mut options = Options::default();
    options.max_memory = megabytes << 20;
    options
}

#[test]
fn a_chain_of_short_circuits_keeps_one_check() {
    for text in [
        "declrec f = fun n -> n = 0 || f(n - 1) in f(1000000)",
        "declrec f = fun n -> n = 0 || decl m = n - 1 in g(m) end end
                 g = fun n -> n >= 0 && (false || f(n)) end in f(300000)",
    ] {
        let term: Term = text.parse().unwrap();
        for engine in [Engine::Machine, Engine::Vm] {
            assert_eq!(outcome(engine, &term, &within(1)), "true", "{engine} {text}");
        }
        let mut keeping = within(1);
        keeping.tail_calls = TailCalls::Keep;
        assert_eq!(outcome(Engine::Machine, &term, &keeping), "error[limit]");
    }
}

#[test]
fn the_check_that_is_kept_is_the_innermost() {
    let text = "declrec f = fun n -> false || g(n) end
                        g = fun n -> true && if n = 0 then 7 else f(n - 1) end end in f(500)";
    let term: Term = text.parse().unwrap();
    let errors = Engine::ALL.iter().map(|engine| {
        let error = engine.run(&term, &Options::default(), &mut ()).result.unwrap_err();
        (error.kind(), error.position().unwrap().to_string(), error.message().contains("&&"))
    });
    errors.for_each(|error| assert_eq!(error, (ErrorKind::Type, "2:46".to_owned(), true)));
}

#[test]
fn cycles_are_freed_during_a_run() {
    let folded = format!("decl r = var(0) {} in r := fun -> 1 end end", padding());
    for body in [
        "decl r = var(0) in r := fun -> 1 end end",
        "declrec k = 1  b = fun -> k end in 0 end",
        "declrec b = fun -> 1 end in 0 end",
        "decl r = var(0) in r := r end",
        "decl r = {next = var(0)} in r.next := #link([r]) end",
        "declrec ones = 1 :? ones in match ones { h :: t -> h } end",
        "declrec ones = 1 :? ones in 0 end",
        "decl r = var(0) in r := fun -> r end; last := r end",
        &folded,
    ] {
        let count = if body == folded { 5_000 } else { 60_000 };
        let text = format!("decl last = var(0) in {} end", turns(count, body));
        for &engine in Engine::ALL {
            let outcome = engine.run(&text.parse().unwrap(), &Options::default(), &mut ());
            assert!(outcome.result.is_ok(), "{engine} {body}");
            assert!(outcome.stats.peak_memory < 3 << 20, "{engine} {body} {:?}", outcome.stats);
        }
    }
}

#[test]
fn large_rings_are_freed_on_a_small_stack_and_within_a_tight_limit() {
    let ring = format!(
        "decl first = var(0) last = var(first) in {}; first := !last end",
        turns(20_000, "last := var(!last)")
    );
    let rings = turns(25, &ring);
    // With half of the memory in use, a search has no room to look at all of it.
    let beside_a_list =
        format!("decl l = var(nil) in {}; {rings} end", turns(170_000, "l := 1 :: !l"));
    on_a_small_stack(|| {
        for text in [rings, beside_a_list] {
            for engine in [Engine::Machine, Engine::Recursive, Engine::Vm] {
                let term = text.parse().unwrap();
                assert_eq!(outcome(engine, &term, &within(16)), "false", "{engine} {text}");
            }
        }
    });
}

/// Each program holds a cycle in one way only, while a loop makes garbage.
#[test]
fn cycles_in_use_are_kept() {
    let garbage = turns(15_000, "decl r = var(0) in r := fun -> r end end");
    let knot = "decl r = var(0) in r := fun n -> if n then (!r)(n - 1) + 1 else 0 end end";
    let padding = padding();
    for text in [
        format!("{knot}; {garbage}; (!r)(5) end"),
        format!("({knot}; !r end)({garbage}; 5)"),
        format!(
            "decl box = {{f = [{knot}; !r end]}} in {garbage}; match box.f {{ f :: _ -> f(5) }} end"
        ),
        // Only a map that was made from the map on the cycle still has the binding.
        format!(
            "decl get = decl r = var(0) {padding} in
               r := fun -> 5 end; decl {padding} in fun -> (!r)() end end
             end in {garbage}; get() end"
        ),
        // What the loop itself has made is in use after it.
        format!(
            "decl all = var(nil) in {};
               declrec sum = fun l -> match l {{ nil -> 0 | h :: t -> h.get() + sum(t) }} end
               in sum(!all) / 9000 end end",
            turns(
                15_000,
                "decl n = !i r = var(0) in r := fun -> match n :? r { h :: _ -> h } end;
                if n % 3000 = 0 then all := {get = fun -> (!r)() end} :: !all end end"
            )
        ),
    ] {
        let term: Term = text.parse().unwrap();
        for &engine in Engine::ALL {
            assert_eq!(outcome(engine, &term, &Options::default()), "5", "{engine} {text}");
        }
    }
}

#[test]
fn cycles_are_freed_under_every_scope_and_passing_rule() {
    let body = "(fun r -> r := (1 :? r) end)(var(0))";
    for scope in [Scope::Static, Scope::Dynamic] {
        for passing in [Passing::Value, Passing::Name, Passing::Need] {
            let mut options = within(3);
            (options.scope, options.passing) = (scope, passing);
            for engine in [Engine::Machine, Engine::Recursive] {
                let term = turns(30_000, body).parse().unwrap();
                assert_eq!(outcome(engine, &term, &options), "false", "{engine} {scope} {passing}");
            }
        }
    }
}

const MAKE_LIST: &str = "let make = fn(n, l) { if n == 0 { l } else { make(n - 1, n :: l) } };";

#[test]
fn a_cycle_that_holds_a_long_list_is_freed_before_the_run_gives_up() {
    let text = format!(
        "{MAKE_LIST} let go = fn(n) {{
           if n == 0 {{ 0 }} else {{ (let c = new nil; c := make(100000, c); 0); go(n - 1) }}
         }}; go(8)"
    );
    assert_eq!(outcome(Engine::Machine, &text.parse().unwrap(), &within(8)), "0");
}

#[test]
fn a_result_takes_no_more_than_its_list_again_and_is_counted() {
    let peak = |text: String| {
        let outcome = Engine::Machine.run(&text.parse().unwrap(), &Options::default(), &mut ());
        (outcome.result.unwrap().to_string().len(), outcome.stats.peak_memory)
    };
    let (_, list) = peak(format!("{MAKE_LIST} let l = make(100000, nil); make(2000, nil); 0"));
    let (length, both) = peak(format!("{MAKE_LIST} make(100000, nil)"));
    assert_eq!(length, 688_895);
    assert!(both > list + list / 4 && both <= 2 * list, "{list} {both}");
}

/// Copying both halves each time, these joins would move 200 gigabytes.
#[test]
fn a_string_grows_at_either_end_without_being_copied() {
    for joined in [r#"s + "0123456789""#, r#""0123456789" + s"#] {
        let text = format!(
            r#"let go = fn(n, s) {{ if n == 0 || s == "" {{ s }} else {{ go(n - 1, {joined}) }} }};
               go(200000, "0123456789")"#
        );
        let result =
            on_a_small_stack(|| outcome(Engine::Machine, &text.parse().unwrap(), &within(16)));
        assert!(result == "0123456789".repeat(200_001));
    }
}

#[test]
fn calls_among_a_thousand_functions_do_not_copy_their_names() {
    let others: String = (0..1000).map(|n| format!(" g{n} = fun -> {n} end")).collect();
    let text = format!(
        "declrec f = fun n -> if n = 0 then g7() else decl {} in 1 + f(n - 1) end end end {others} in f(100)",
        padding()
    );
    assert_eq!(outcome(Engine::Machine, &text.parse().unwrap(), &within(4)), "107");
}

#[test]
fn every_field_of_a_wide_record_is_found() {
    let fields: Vec<_> = (0..50_000).map(|n| format!("f{n} = {n}")).collect();
    let reads: Vec<_> = (0..50_000).map(|n| format!("r.f{n}")).collect();
    let text = format!("let r = {{{}}}; {}", fields.join(", "), reads.join(" + "));
    assert_eq!(outcome(Engine::Machine, &text.parse().unwrap(), &Options::default()), "1249975000");
}

#[test]
fn a_session_frees_the_values_that_it_has_hidden() {
    let course = format!(
        "{MAKE_LIST}\n{}1 + 1\n",
        "let big = make(30000, nil);\nlet f = fn(x) { x };\n".repeat(12)
    );
    let ocaml =
        format!("{}1 + 1;;\n", "let big = Array.make 100000 0;;\nlet f x = x;;\n".repeat(12));
    for (notation, input, last) in [("brace", course, "2"), ("ocaml", ocaml, "- : int = 2")] {
        let ran = Ran::of(
            command()
                .args(["repl", "--max-memory", "8M", "--notation", notation])
                .write_stdin(input),
        );
        assert_eq!(
            (ran.stdout.lines().last(), ran.error_kinds()),
            (Some(last), vec![]),
            "{notation}"
        );
    }
}

#[test]
fn a_session_takes_under_a_kilobyte_for_each_definition() {
    let input: String = (0..8000).map(|n| format!("let f{n} = fn(x) {{ x }};\n")).collect();
    let ran =
        Ran::of(command().args(["repl", "--max-memory", "8M"]).write_stdin(input + "f0(7)\n"));
    assert_eq!((ran.stdout.lines().last(), ran.error_kinds()), (Some("7"), vec![]));
}
