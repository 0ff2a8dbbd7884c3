//! Each limit of reading and running, from both sides.

use tristack::{Engine, ErrorKind, Options, Reader, Term};

use crate::support::{self, on_a_small_stack, outcome};

const LIMIT: &str = "error[limit]";

fn sum(n: u32) -> Term {
    support::sum(n).parse().unwrap()
}

#[test]
fn steps() {
    for &engine in Engine::ALL {
        let (term, mut options) = (sum(3000), Options::default());
        let steps = engine.run(&term, &options, &mut ()).stats.steps;
        assert!(steps > 3000);
        options.max_steps = Some(steps);
        assert_eq!(outcome(engine, &term, &options), "4501500", "{engine}");
        options.max_steps = Some(steps - 1);
        let error = engine.run(&term, &options, &mut ()).result.unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.message().contains("--max-steps"),
            "{engine}"
        );
    }
}

#[test]
fn memory() {
    for (engine, calls) in Engine::ALL.iter().zip([200_000, 30_000, 30_000, 1_000_000]) {
        let (term, mut options) = (sum(calls), Options::default());
        let peak = engine.run(&term, &options, &mut ()).stats.peak_memory;
        options.max_memory = peak + peak / 4;
        assert!(engine.run(&term, &options, &mut ()).result.is_ok(), "{engine}");
        options.max_memory = peak - peak / 4;
        let error = engine.run(&term, &options, &mut ()).result.unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.message().contains("--max-memory"),
            "{engine}"
        );
    }
}

#[test]
fn integer_width() {
    let cases = [
        (8, "15 * 17", "16 * 16"),
        (8, "254 + 1", "255 + 1"),
        (8, "-255", "256"),
        (64, "4294967295 * 4294967297", "4294967296 * 4294967296"),
        (65, "-18446744073709551616 - 18446744073709551615", "36893488147419103231 + 1"),
    ];
    for (bits, fits, too_wide) in cases {
        for &engine in Engine::ALL {
            let mut options = Options::default();
            options.max_int_bits = bits;
            assert_ne!(
                outcome(engine, &fits.parse().unwrap(), &options),
                LIMIT,
                "{engine}: {fits}"
            );
            assert_eq!(
                outcome(engine, &too_wide.parse().unwrap(), &options),
                LIMIT,
                "{engine}: {too_wide}"
            );
        }
    }
}

#[test]
fn literal_width_when_reading() {
    let literal = |hex_digits: usize| tristack::read(&format!("0x{}", "f".repeat(hex_digits)));
    assert!(literal(1 << 22).is_ok());
    assert_eq!(literal((1 << 22) + 2).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn depth_of_the_recursive_engines() {
    // A call takes three evaluations, and the last call's test and the declaration take five.
    for (engine, most) in [(Engine::Recursive, 500_000), (Engine::Subst, 100_000)] {
        let calls = (most - 5) / 3;
        on_a_small_stack(|| {
            assert!(
                engine.run(&sum(calls), &Options::default(), &mut ()).result.is_ok(),
                "{engine}"
            );
            let error =
                engine.run(&sum(calls + 1), &Options::default(), &mut ()).result.unwrap_err();
            assert!(
                error.kind() == ErrorKind::Limit && error.message().contains("--engine machine")
            );
        });
    }
}

#[test]
fn nesting_of_a_text_for_the_subst_engine() {
    let nested = |depth: usize| format!("{}1", "- ".repeat(depth)).parse().unwrap();
    assert_eq!(outcome(Engine::Subst, &nested(10_000), &Options::default()), "1");
    assert_eq!(outcome(Engine::Subst, &nested(10_001), &Options::default()), LIMIT);
}

#[test]
fn size_of_a_substituted_term() {
    let doubled = |times: usize| {
        format!(
            "decl twice = fun x -> fun -> x; x end end in {}1{}",
            "twice(".repeat(times),
            ")".repeat(times)
        )
    };
    let run = |times| outcome(Engine::Subst, &doubled(times).parse().unwrap(), &Options::default());
    assert_eq!((run(21), run(22)), ("<fun>".to_owned(), LIMIT.to_owned()));
}

#[test]
fn size_of_a_text_and_of_its_tree() {
    let reader = Reader::new().max_memory(1 << 20);
    let kind = |text: String| reader.read(&text).err().map(|error| error.kind());
    let padded = |bytes: usize| format!("1{}", " ".repeat(bytes - 1));
    assert_eq!((kind(padded(65_536)), kind(padded(65_537))), (None, Some(ErrorKind::Limit)));
    let nodes = |count: usize| format!("{}1", "-".repeat(count - 1));
    assert_eq!((kind(nodes(8192)), kind(nodes(8193))), (None, Some(ErrorKind::Limit)));
    let doubled = |times: usize| format!("let t = Eint 1 {}", "let t = Sum(t, t) ".repeat(times));
    assert_eq!((kind(doubled(11)), kind(doubled(13))), (None, Some(ErrorKind::Limit)));
    let error = Reader::new().max_memory(u64::MAX).read(&doubled(25)).unwrap_err();
    assert!(error.message().contains("33,554,432 nodes"), "{error}");
}

/// The process's own limit is found and kept to.
#[cfg(target_os = "linux")]
mod under_ulimit {
    use crate::support::{root, shell, sum};

    fn ends_in_a_limit(line: &str) {
        let ran = shell(&format!("ulimit -v 300000; tristack {line}"), root());
        let says_why = ran.error_kinds() == ["limit"] || ran.stdout.contains("inconclusive");
        assert!(ran.code == 3 && says_why, "{line}: {ran:?}");
    }

    #[test]
    fn runaway_programs() {
        let programs = [
            "declrec f = fun n -> 1 + f(n) in f(0)",
            "declrec f = fun n -> f(n * n) in f(3)",
            "declrec f = fun k -> f(fun -> k(); k() end) in f(0)",
            "decl c = var(0) in while true do c := var(!c) end",
        ];
        for program in programs {
            for engine in ["machine", "recursive", "subst", "vm"] {
                ends_in_a_limit(&format!(
                    "run --max-int-bits 1000000 --engine {engine} -e '{program}'"
                ));
            }
        }
        ends_in_a_limit(&format!("check -e '{}'", programs[0]));
        ends_in_a_limit(
            "run --engine subst --passing name -e 'declrec f = fun x -> f(x + x) in f(1)'",
        );
    }

    #[test]
    fn with_little_room_beside_the_code() {
        // The size of the code depends on how it was built.
        let code = std::fs::metadata(crate::support::BINARY).unwrap().len() / 1024;
        for program in
            ["declrec f = fun n -> 1 + f(n) in f(0)", "declrec f = fun l -> f(1 :: l) in f(nil)"]
        {
            let ran =
                shell(&format!("ulimit -v {}; tristack -e '{program}'", code + 16_384), root());
            assert_eq!((ran.error_kinds(), ran.code), (vec!["limit"], 3), "{ran:?}");
        }
    }

    #[test]
    fn runaway_programs_with_wide_constructs() {
        let names: String = (0..5000).map(|n| format!(" x{n} = 1")).collect();
        let call = format!("declrec f = fun -> f(f(){}) in f()", ",1".repeat(20_000));
        for program in [call, format!("declrec f = fun -> declrec x = f(){names} in 1 in f()")] {
            for engine in ["machine", "recursive", "subst", "vm"] {
                ends_in_a_limit(&format!("run --engine {engine} -e '{program}'"));
            }
        }
    }

    #[test]
    fn a_deep_phrase_after_one_that_filled_the_heap() {
        let text = "decl c = var(0) in while true do c := var(!c) end;; declrec f = fun n -> 1 + f(n) in f(0)";
        let ran =
            shell(&format!("ulimit -v 300000; tristack --engine recursive -e '{text}'"), root());
        assert_eq!((ran.error_kinds(), ran.code), (vec!["limit", "limit"], 3), "{ran:?}");
    }

    #[test]
    fn a_stack_that_is_promised_but_cannot_be_had() {
        // Without leave to raise the limit of the stack, the run must still end well.
        let (limits, text) = ("ulimit -s unlimited 2>&-; ulimit -v 100000", sum(150_000));
        let ran = shell(&format!("{limits}; tristack --engine recursive -e '{text}'"), root());
        assert_eq!((ran.error_kinds(), ran.code), (vec!["limit"], 3), "{ran:?}");
    }

    #[test]
    fn runaway_texts() {
        let doubled = format!("let t = Eint 1;; {} eval t []", "let t = Sum(t, t);; ".repeat(80));
        for command in [
            "run",
            "check",
            "compare",
            "trace",
            "type",
            "names",
            "disasm",
            "compile --target cil -o /dev/null/x",
        ] {
            ends_in_a_limit(&format!("{command} -e '{doubled}'"));
            ends_in_a_limit(&format!("{command} /dev/zero"));
            ends_in_a_limit(&format!("{command} - < /dev/zero"));
        }
        ends_in_a_limit(&format!("alpha '{doubled}' 1"));
        ends_in_a_limit(&format!("subst x '{doubled}' 'Eint 1'"));
        ends_in_a_limit("repl < /dev/zero");
    }
}
