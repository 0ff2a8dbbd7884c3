//! Data of any depth and any amount of sharing, as results and as output.

use std::collections::HashSet;

use tristack::build::*;
use tristack::view::{BinaryOp, Construct, Pattern};
use tristack::{Answer, Engine, ErrorKind, Form, Host, Options, Term};

use crate::support::{on_a_small_stack, outcome};

const ITERATIVE: [Engine; 2] = [Engine::Machine, Engine::Vm];

/// `seed`, with `step` applied to it as `v` this many times.
fn grown(seed: &str, step: &str, times: u32) -> String {
    format!(
        "decl c = var({seed}) i = var({times}) in
           while !i do decl v = !c in c := {step} end; i := !i - 1 end; !c
         end"
    )
}

fn answer(engine: Engine, text: &str) -> Answer {
    engine.run(&text.parse().unwrap(), &Options::default(), &mut ()).result.unwrap()
}

fn small_memory() -> Options {
    let mut options = Options::default();
    options.max_memory = 32 << 20;
    options
}

#[test]
fn a_value_a_million_deep_is_built_printed_compared_and_dropped() {
    let million = |piece: &str| piece.repeat(1_000_000);
    let cases = [
        ("nil", "0 :: v", format!("[0{}]", &million(", 0")[3..])),
        ("1", "0 :: v", million("0 :: ") + "1"),
        ("nil", "[v]", million("[") + "[]" + &million("]")),
        ("()", "#a({b = v})", million("#a({b = ") + "()" + &million("})")),
    ];
    on_a_small_stack(|| {
        for (seed, step, printed) in cases {
            let [machine, vm] =
                ITERATIVE.map(|engine| answer(engine, &grown(seed, step, 1_000_000)));
            assert!(machine.to_string() == printed, "{step}");
            assert!(format!("{machine:?}").len() < 1000);
            assert_eq!(HashSet::from([machine.clone(), machine, vm]).len(), 1, "{step}");
        }
    });
}

#[test]
fn values_that_differ_only_at_the_bottom_are_not_equal() {
    on_a_small_stack(|| {
        let seeds =
            ["1", "2", "\"1\"", "#a(1)", "#b(1)", "{a = 1}", "{a = 1, b = 1}", "{b = 1, a = 1}"];
        let answers = seeds.map(|seed| answer(Engine::Machine, &grown(seed, "[v]", 20_000)));
        for (at, one) in answers.iter().enumerate() {
            assert_eq!(answers.iter().position(|other| other == one), Some(at));
        }
    });
}

#[test]
fn the_engines_that_recurse_drop_deep_data_too() {
    on_a_small_stack(|| {
        for step in ["#a({b = [v]})", "0 :? v", "[fun -> v end]"] {
            for &engine in Engine::ALL {
                let text = grown("()", step, 100_000) + "; 1";
                assert_eq!(answer(engine, &text).to_string(), "1", "{engine} {step}");
            }
        }
    });
}

#[test]
fn a_forced_stream_a_million_long_is_dropped() {
    let text = "let from = fn(n) { n :? from(n + 1) };
        let nth = fn(l, n) { match l { h :: t -> if n == 0 { h } else { nth(t, n - 1) } } };
        let all = from(0); nth(all, 1000000) + nth(all, 1)";
    on_a_small_stack(|| {
        for engine in ITERATIVE {
            assert_eq!(answer(engine, text).to_string(), "1000001");
        }
    });
}

#[test]
fn sharing_survives_in_an_answer() {
    let text = grown("0", "{l = v, r = v}", 200);
    let answers: Vec<_> = Engine::ALL.iter().map(|&engine| answer(engine, &text)).collect();
    assert!(answers.iter().all(|other| *other == answers[0]));
    assert!(answers[0] != answer(Engine::Machine, &grown("1", "{l = v, r = v}", 200)));
}

#[test]
fn what_must_be_held_in_memory_meets_the_limit() {
    let huge = grown("0", "[v, v]", 200);
    let doubling = "decl s = var(\"ab\") in while true do s := !s + !s end end".to_owned();
    for text in [format!("println ({huge})"), format!("\"\" + ({huge})"), doubling] {
        for &engine in Engine::ALL {
            let outcome = engine.run(&text.parse().unwrap(), &small_memory(), &mut Vec::new());
            assert_eq!(outcome.result.unwrap_err().kind(), ErrorKind::Limit, "{engine} {text}");
            assert!(outcome.stats.peak_memory <= 32 << 20);
        }
    }
}

#[test]
fn a_host_may_take_a_long_line_as_a_stream() {
    struct Streaming(Vec<Answer>);
    impl Host for Streaming {
        fn print(&mut self, line: &str) {
            assert_eq!(line, "[1]");
        }

        fn stream(&mut self, data: &Answer) -> bool {
            self.0.push(data.clone());
            true
        }
    }
    let text = format!("println [1]; println ({})", grown("0", "[v, v]", 200));
    for &engine in Engine::ALL {
        let mut host = Streaming(Vec::new());
        let result = engine.run(&text.parse().unwrap(), &small_memory(), &mut host).result;
        assert!(host.0 == [result.unwrap()], "{engine}");
    }
}

#[test]
fn data_can_be_built_viewed_and_answered_in_rust() {
    let record = Record([("n", Eint(1)), ("s", Concat(Estring("a"), Estring("\n")))]);
    let subject = Lazy(Variant("some", record), Nil());
    let inner = Match(Den("h"), (Pattern::Variant("some", Some("r")), Field(Den("r"), "s")), []);
    let arms = [(Pattern::Cons(Some("h"), None), Cons(inner, Unit()))];
    let term: Term = Match(subject, (Pattern::Nil, Eint(0)), arms).into();

    let expected = Answer::from(Form::Cons(Answer::String("a\n".into()), Answer::Unit));
    for &engine in Engine::ALL {
        assert_eq!(engine.run(&term, &Options::default(), &mut ()).result.unwrap(), expected);
        assert_eq!(outcome(engine, &term, &Options::default()), r#""a\n" :: ()"#);
    }
    let Construct::Match(subject, arms) = term.root().construct() else { panic!() };
    assert!(matches!(subject.construct(), Construct::Lazy(..)));
    let patterns: Vec<_> = arms.iter().map(|arm| arm.0).collect();
    assert_eq!(patterns, [Pattern::Nil, Pattern::Cons(Some("h"), None)]);
}

#[test]
fn a_view_shows_both_notations_sums_alike() {
    for text in ["1 + 2", "Sum(Eint 1, Eint 2)"] {
        let term: Term = text.parse().unwrap();
        assert!(matches!(term.root().construct(), Construct::Binary(BinaryOp::Sum, ..)));
    }
}

#[test]
fn errors_name_their_remedy() {
    for (text, kind, remedy) in [
        ("decl x = var(1) in x + 1", ErrorKind::Type, "`!x`"),
        ("decl x = 1 in x := 2", ErrorKind::Type, "`x = var(…)`"),
        ("let x = 1; { x := 2 }", ErrorKind::Type, "`let mut x = …`"),
        ("decl f = fun a -> fun b -> a end end in f(1, 2)", ErrorKind::Arity, "`f(1)(2)`"),
        ("[1] = [1]", ErrorKind::Type, "`match`"),
        ("{width = 1}.widht", ErrorKind::Type, "`width`"),
        ("{a = 1, b = 2}.size", ErrorKind::Type, "`a`, `b`"),
        ("match #b(1) { #a(x) -> x }", ErrorKind::Match, "`_ -> …`"),
    ] {
        for &engine in Engine::ALL {
            let result = engine.run(&text.parse().unwrap(), &Options::default(), &mut ()).result;
            let error = result.unwrap_err();
            assert_eq!(error.kind(), kind, "{engine} {text}");
            assert!(error.help().is_some_and(|help| help.contains(remedy)), "{engine} {error:?}");
        }
    }
}

#[test]
fn alpha_equivalence_and_substitution_know_patterns_and_labels() {
    let term = |text: &str| text.parse::<Term>().unwrap();
    let same = |a: &str, b: &str| term(a).is_alpha_equivalent(&term(b));
    assert!(same("match l { h :: t -> h }", "match l { a :? b -> a }"));
    assert!(same("fn(x) { {a = x} }", "fun y -> {a = y}"));
    for (a, b) in [
        ("match l { h :: t -> h }", "match l { t :: h -> h }"),
        ("match l { h :: _ -> h }", "match l { _ :: h -> h }"),
        ("match l { #a(x) -> x }", "match l { #b(x) -> x }"),
        ("{a = 1}", "{b = 1}"),
        ("r.a", "r.b"),
        ("#a(1)", "#b(1)"),
        ("\"a\"", "\"b\""),
        ("1 :: l", "1 :? l"),
        ("fn(x) -> int { x }", "fn(x) -> bool { x }"),
        ("fun x: {a: int} -> x", "fun x: {b: int} -> x"),
        ("type T = int; 1", "type T = bool; 1"),
    ] {
        assert!(same(a, a) && !same(a, b), "{a} and {b}");
    }
    let result = term("match l { h :: t -> h + x | _ -> x }").substitute("x", &term("h")).unwrap();
    assert!(result.is_alpha_equivalent(&term("match l { a :: t -> a + h | _ -> h }")), "{result}");
}

#[test]
fn a_list_from_a_run_is_like_one_built_a_cell_at_a_time() {
    use std::hash::{BuildHasher, RandomState};
    use tristack::{Answer, Form};
    let text = "let up = fn(n) { if n == 200 { nil } else { n :: up(n + 1) } }; up(0)";
    let int = |n: i64| Answer::Int(n.into());
    let hasher = RandomState::new();
    for engine in Engine::ALL {
        let mut rest =
            engine.run(&text.parse().unwrap(), &Options::default(), &mut ()).result.unwrap();
        for first in 0..200 {
            let built =
                (first..200).rev().fold(Answer::Nil, |tail, n| Form::Cons(int(n), tail).into());
            assert_eq!(
                (&rest, rest.to_string(), hasher.hash_one(&rest)),
                (&built, built.to_string(), hasher.hash_one(&built))
            );
            let Answer::Data(data) = &rest else { panic!("{rest}") };
            let Form::Cons(_, tail) = data.form().clone() else { panic!("{rest}") };
            rest = tail;
        }
        assert_eq!(rest, Answer::Nil);
    }
}
