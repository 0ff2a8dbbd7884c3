//! The vm holds its limits, and takes time and memory in proportion to the work.

use std::ops::ControlFlow;

use tristack::{Engine, ErrorKind, Host, Jit, Options, Stats};

use crate::support::outcome;

fn within(megabytes: u64, text: &str) -> String {
    let [interpreted, compiled] = [Jit::Never, Jit::Always].map(|jit| {
        let mut options = Options::default();
        (options.max_memory, options.jit) = (megabytes << 20, jit);
        outcome(Engine::Vm, &text.parse().unwrap(), &options)
    });
    assert_eq!(interpreted, compiled, "{text}");
    compiled
}

/// A run is polled after each long collection, so polls at almost the same step count those.
#[derive(Default)]
struct Collections {
    in_a_row: u32,
    steps: u64,
}

impl Host for Collections {
    fn print(&mut self, _: &str) {}

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        self.in_a_row = if stats.steps - self.steps < 2000 && stats.steps > 10_000 {
            self.in_a_row + 1
        } else {
            0
        };
        self.steps = stats.steps;
        if self.in_a_row > 10 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[test]
fn near_the_limit_it_gives_up_and_does_not_collect_for_ever() {
    for item in ["n + 1", "n * 99999999999999999999", "\"a\" + n", "{a = n}"] {
        for megabytes in [6, 11, 16] {
            let text = format!("let f = fn(n, l) {{ f(n + 1, ({item}) :: l) }}; f(0, nil)");
            let (mut options, mut host) = (Options::default(), Collections::default());
            options.max_memory = megabytes << 20;
            let outcome = Engine::Vm.run(&text.parse().unwrap(), &options, &mut host);
            assert_eq!(outcome.result.unwrap_err().kind(), ErrorKind::Limit, "{item}");
            assert!(outcome.stats.peak_memory > options.max_memory / 2, "{item}");
        }
    }
}

#[test]
fn a_filter_does_not_keep_the_items_that_it_skips() {
    let text = "
        let from = fn(n) { n :? from(n + 1) };
        let keep = fn(s) { match s { h :: t -> if h % 400000 == 0 { h :? keep(t) } else { keep(t) } } };
        match keep(from(0)) { h :: t -> h + match t { h :: _ -> h } }";
    assert_eq!(within(4, text), "400000");
}

#[test]
fn a_list_that_forces_itself_keeps_its_first_value() {
    let text = "
        let first = new true; let inner = new 0;
        let p = (if *first { first := false; match p { h :: t -> inner := h }; 2 } else { 1 }) :? nil;
        [match p { h :: t -> h }, *inner, match p { h :: t -> h }]";
    assert_eq!(within(4, text), "[1, 1, 1]");
}

/// Copying the string at each turn would move 200 GB.
#[test]
fn appending_to_a_string_is_linear() {
    let text = r#"let go = fn(n, s) { if n == 0 { s == "" } else { go(n - 1, s + "0123456789") } }; go(200000, "")"#;
    assert_eq!(within(128, text), "false");
}

/// Searching the labels for each field would take five billion comparisons.
#[test]
fn each_field_of_a_huge_record_is_found_at_once() {
    let fields: String = (0..100_000).map(|n| format!("f{n} = {n}, ")).collect();
    let uses: String = (0..100_000).map(|n| format!(" + r.f{n}")).collect();
    let term = format!("decl r = {{{fields}}} in 0{uses}").parse().unwrap();
    assert_eq!(outcome(Engine::Vm, &term, &Options::default()), "4999950000");
}

#[test]
fn calls_inside_a_huge_declrec_take_no_memory() {
    let functions: String = (0..1000)
        .map(|n| {
            format!("f{n} = fun n -> if n = 0 then k else f{}(n - 1) end end ", (n + 1) % 1000)
        })
        .collect();
    let text = format!("(fun k -> declrec {functions} in f0(300000) end end)(7)");
    assert_eq!(within(4, &text), "7");
}

#[cfg(target_os = "linux")]
#[test]
fn with_little_address_space_a_run_ends_in_its_result_or_a_limit() {
    use crate::support::{root, shell};
    for program in [
        "let f = fn(n) { if n == 0 { 0 } else { f(n - 1) } }; f(300000)",
        "let f = fn(n) { 1 + f(n + 1) }; f(0)",
        "let f = fn(n, l) { f(n + 1, n :: l) }; f(0, nil)",
        "let f = fn(n, l) { f(n + 1, n :: l) }; f(99999999999999999999, nil)",
        "let rec g l = g (String.make 999 (Char.chr 0) :: l);; g []",
    ] {
        for jit in ["auto", "always"] {
            let ran = shell(
                &format!("ulimit -v 81920; tristack run --engine vm --jit {jit} -e '{program}'"),
                root(),
            );
            assert!(ran.stdout == "0\n" || ran.error_kinds() == ["limit"], "{program}: {ran:?}");
        }
    }
}
