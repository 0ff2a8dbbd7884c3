//! What counts as agreement, and the commands `check` and `compare`.

mod data;
mod memory;
mod ocaml;

use tristack::check::{Checker, Comparison, Generator, Verdict};
use tristack::{Engine, Error, ErrorKind, Evaluator, Host, Options, Outcome, Term};

use crate::support::{Ran, command, tristack};

const LOOP: &str = "declrec f = fun -> f() end in f() end";

/// Runs its own program on the machine, whatever it is given, and then may claim to have failed.
struct Impostor<'p>(&'p str, Option<ErrorKind>);

impl Evaluator for Impostor<'_> {
    fn name(&self) -> &str {
        "impostor"
    }

    fn evaluate(&self, _: &Term, options: &Options, host: &mut dyn Host) -> Outcome {
        let outcome = Engine::Machine.run(&self.0.parse().expect("no program"), options, host);
        self.1.map_or(outcome, |kind| Err(Error::new(kind, "claimed")).into())
    }
}

fn against(text: &str, impostor: Impostor) -> Comparison {
    let checker = Checker::empty().with(&Engine::Machine).with(&impostor);
    checker.compare(&text.parse().unwrap(), &Options::default())
}

fn verdict(text: &str, other: &str, claim: impl Into<Option<ErrorKind>>) -> Verdict {
    against(text, Impostor(other, claim.into())).verdict()
}

#[test]
fn values_output_and_kinds_of_error_are_compared() {
    assert_eq!(verdict("println 1; 2", "println 1 + 1", None), Verdict::Agree);
    assert_eq!(verdict("println 1; 2", "println 1; 3", None), Verdict::Disagree);
    assert_eq!(verdict("println 1; 2", "2", None), Verdict::Disagree);
    assert_eq!(
        verdict("println 1; println 23; 0", "println 12; println 3; 0", None),
        Verdict::Disagree
    );
    assert_eq!(verdict("1 / 0", "1", None), Verdict::Disagree);
    assert_eq!(verdict("1 / 0", "1", ErrorKind::Type), Verdict::Disagree);
}

#[test]
fn positions_are_compared_where_both_errors_have_one() {
    assert_eq!(verdict("1 / 0", "2 % 0", None), Verdict::Agree);
    assert_eq!(verdict("1 / 0", " 1 / 0", None), Verdict::Disagree);
    assert_eq!(verdict("1 / 0", "1", ErrorKind::Division), Verdict::Agree);
}

#[test]
fn a_limit_never_agrees_but_what_was_printed_before_it_can_disagree() {
    let text = "println 1; println 2";
    assert_eq!(verdict(text, "println 1", ErrorKind::Limit), Verdict::Inconclusive);
    assert_eq!(verdict(text, "1", ErrorKind::Unsupported), Verdict::Inconclusive);
    assert_eq!(verdict(text, "println 2", ErrorKind::Limit), Verdict::Disagree);
}

#[test]
fn output_is_compared_past_the_part_that_is_kept() {
    let printing = |last: u32| {
        format!("decl i = var(3000) in while i := !i - 1 do println !i end; println {last}; 0 end")
    };
    assert_eq!(verdict(&printing(1), &printing(1), None), Verdict::Agree);
    let comparison = against(&printing(1), Impostor(&printing(2), None));
    assert_eq!(comparison.verdict(), Verdict::Disagree);
    assert_eq!(comparison.runs()[0].output().len(), 1000);
}

#[test]
fn a_panic_is_a_disagreement() {
    let comparison = against("1", Impostor("(", None));
    assert_eq!(comparison.verdict(), Verdict::Disagree);
    assert!(comparison.to_string().contains("panic: no program"), "{comparison}");
}

#[test]
fn a_disagreement_says_where_it_is() {
    let comparison = against("println 1; println 2", Impostor("println 1; println 3; x", None));
    insta::assert_snapshot!(comparison, @r"
    engine    steps  output  outcome
    machine      11  1, 2    2
    impostor     13  1, 3    error[unbound]: the name `x` is not bound, at 1:23
    disagree: machine and impostor differ at line 2 of the output: 2 against 3
    ");
}

#[test]
fn the_engines_agree_on_random_programs() {
    let summary = Checker::new().search(&Generator::new(2024), 1500);
    assert!(summary.disagreement().is_none(), "{summary}");
    assert!(summary.values() > 900 && summary.inconclusive() < 75, "{summary}");
    for kind in [ErrorKind::Unbound, ErrorKind::Type, ErrorKind::Arity, ErrorKind::Division] {
        assert!(summary.errors(kind) > 15, "{summary}");
    }
    for engine in Engine::ALL {
        assert!(summary.finished_by(engine.name()) > 600, "{summary}");
    }
}

/// One for each engine, and one for the vm's machine code where there is any.
const ROWS: usize = Engine::ALL.len()
    + cfg!(all(feature = "jit", any(target_arch = "x86_64", all(unix, target_arch = "aarch64"))))
        as usize;

fn last_line(ran: &Ran) -> &str {
    ran.stdout.lines().last().unwrap()
}

#[test]
fn check_succeeds_on_an_error_that_all_engines_give() {
    let ran = tristack(&["check", "-e", "1 / 0"]);
    assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
    assert_eq!(ran.stdout.matches("error[division]").count(), ROWS);
}

#[test]
fn check_runs_the_engines_that_support_the_options() {
    let ran = tristack(&["check", "--scope", "dynamic", "examples/scope.decl"]);
    assert_eq!((ran.code, last_line(&ran)), (0, "agree: machine, recursive"));
    assert_eq!(ran.stdout.matches(" 70\n").count(), 2);
}

#[test]
fn check_is_inconclusive_on_a_program_that_never_ends() {
    for (flag, limit) in [("--max-steps", "5000"), ("--max-time", "0.01")] {
        let ran = tristack(&["check", flag, limit, "-e", "while true do println 1 end"]);
        assert_eq!(ran.code, 3);
        assert_eq!(ran.stdout.matches(flag).count(), ROWS, "{ran:?}");
        assert!(!ran.stdout.contains("agree"), "{ran:?}");
    }
}

#[test]
fn the_vm_and_its_machine_code_alone_are_not_an_agreement() {
    let ran = tristack(&["check", "--max-steps", "0", "-e", "1 + 1"]);
    assert_eq!(ran.stdout.matches("  2\n").count(), ROWS - 3, "{ran:?}");
    assert_eq!(ran.code, 3, "{ran:?}");
}

#[test]
fn check_goes_on_after_a_file_that_it_cannot_read() {
    let ran = tristack(&["check", "no/such.ml", "examples/factorial.ml", "examples/gcd.decl"]);
    assert_eq!((ran.code, ran.error_kinds()), (2, vec!["io"]));
    assert_eq!(last_line(&ran), "of 3 phrases, the engines agree on 3");
}

#[test]
fn check_takes_one_source_of_programs() {
    let wrong: [&[&str]; 6] = [
        &[],
        &["--seed", "1"],
        &["--seed", "1", "examples/gcd.decl"],
        &["--random", "0"],
        &["--random", "1", "examples/gcd.decl"],
        &["--max-time", "0", "examples/gcd.decl"],
    ];
    for args in wrong {
        let ran = Ran::of(command().arg("check").args(args));
        assert_eq!((ran.code, ran.stdout.as_str()), (2, ""), "{args:?}");
    }
}

#[test]
fn the_seed_that_is_printed_repeats_a_random_check() {
    let first = tristack(&["check", "--random", "40"]);
    let seed = first.stdout.lines().next().unwrap().rsplit(' ').next().unwrap();
    assert_eq!(first, tristack(&["check", "--random", "40", "--seed", seed]));
}

#[test]
fn flags_fix_the_options_of_a_random_check() {
    let random = |flags: [&str; 2]| {
        Ran::of(command().args(["check", "--random", "30", "--seed", "1"]).args(flags))
    };
    let ran = random(["--passing", "need"]);
    let subst = ran.stdout.lines().find(|line| line.starts_with("subst")).unwrap();
    assert_eq!((ran.code, subst.split_whitespace().collect()), (0, vec!["subst", "0", "0"]));
    assert_eq!(random(["--max-steps", "0"]).code, 3);
}

#[test]
fn compare_shows_a_rule_that_never_ends_beside_the_others() {
    let text = format!("decl x = 1 in decl f = fun y -> x end in decl x = 2 in f({LOOP})");
    let ran = tristack(&["compare", "--max-steps", "1000", "-e", &text]);
    assert_eq!(ran.code, 0);
    insta::assert_snapshot!(ran.stdout, @r"
    scope    passing  steps  outcome
    static   value    1,000  no end: the run needs more than 1,000 steps; --max-steps raises the limit
    static   name        19  1
    static   need        19  1
    dynamic  value    1,000  no end: the run needs more than 1,000 steps; --max-steps raises the limit
    dynamic  name        19  2
    dynamic  need        19  2
    ");
}

#[test]
fn compare_shows_only_the_rules_that_are_asked_for() {
    let ran = tristack(&["compare", "--passing", "name", "-e", "1;; 2"]);
    assert_eq!((ran.stdout.matches(" name ").count(), ran.stdout.contains("need")), (4, false));
}
