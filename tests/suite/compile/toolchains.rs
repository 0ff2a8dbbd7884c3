//! Assembles and runs compiled programs with Jasmin and Java, and with Mono.

use std::fs;
use std::process::Command;

use tristack::check::{Generator, Typing};
use tristack::{Notation, Order, Reader, Term};

use super::limits::LIMITS;
use super::oracle::{comparable, exit_code, transcript};
use super::{compile, compile_into};
use crate::corpus::expectations;
use crate::support::files_in;

/// Jasmin ends before Java's optimising compiler pays, and without it takes half the time or less.
const QUICK_JASMIN: &str = r#"jasmin() {
    JAVA_TOOL_OPTIONS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC' command jasmin "$@" 2>&1 |
        sed '/^Picked up JAVA_TOOL_OPTIONS/d'
}"#;

/// Runs the commands that `compile` prints, with `suffix` after them. Gives standard output and
/// standard error as they were interleaved, and the exit code.
fn run_with(target: &str, text: &str, flags: &[&str], suffix: &str) -> (String, i32) {
    let scratch = tempfile::TempDir::new().unwrap();
    let ran = compile_into(&scratch.path().join("a student's folder"), target, text, flags);
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
    let commands = ran.stdout.trim_end().replace("ilasm ", "ilasm /quiet ");
    let script = format!("{QUICK_JASMIN}; exec 2>&1; {commands} {suffix}");
    let output = Command::new("sh").args(["-c", &script]).output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), output.status.code().unwrap())
}

fn run(target: &str, text: &str, flags: &[&str]) -> (Vec<String>, i32) {
    let (output, code) = run_with(target, text, flags, "");
    (comparable(&output), code)
}

const ORDERS: [Order; 2] = [Order::Left, Order::Right];

/// Compiles all the phrases as one file, in each of the orders, and compares each with the machine.
fn compare(target: &str, notation: Notation, orders: &[Order], text: &str) {
    let terms = Reader::new().notation(notation).read(text).unwrap();
    for &order in orders {
        let flags = ["--notation", &notation.to_string(), "--order", &order.to_string()];
        let (lines, code) = run(target, text, &flags);
        let mut rest = &lines[..];
        for term in &terms {
            let expected = transcript(term, order).expect("the phrase ends soon");
            let (found, later) = rest.split_at(expected.len().min(rest.len()));
            assert_eq!(found, expected, "{target}, {order}: {term}");
            rest = later;
        }
        assert_eq!((rest, code), (&[][..], exit_code(&lines)));
    }
}

/// Compares terms in a file for each notation. Neither may be left nearly empty.
fn compare_terms(target: &str, orders: &[Order], terms: &[Term]) {
    for notation in [Notation::Term, Notation::Decl] {
        let in_notation = terms.iter().filter(|term| term.notation() == notation);
        let phrases: Vec<String> = in_notation.map(|term| format!("{term};;\n")).collect();
        assert!(phrases.len() >= 10, "only {} phrases in {notation} notation", phrases.len());
        compare(target, notation, orders, &phrases.concat());
    }
}

fn ends_soon(term: &Term) -> bool {
    ORDERS.into_iter().all(|order| transcript(term, order).is_some())
}

/// Whether the target takes the term. It may refuse only for the reason that inference gives.
fn is_accepted(target: &str, term: &Term) -> bool {
    let (_, ran) = compile(target, &term.to_string(), &[]);
    let reason = term.infer_type().map_or_else(|e| e.kind().to_string(), |_| "unsupported".into());
    assert!(ran.code == 0 || (target == "jvm" && ran.error_kinds() == [reason]), "{term}: {ran:?}");
    ran.code == 0
}

fn corpus(target: &str) {
    let files = ["tests/corpus/decl", "tests/corpus/term", "examples"].map(files_in).concat();
    let programs = files.iter().filter(|file| file.extension().unwrap() != "rs");
    let read = programs.filter_map(|file| tristack::read(&fs::read_to_string(file).unwrap()).ok());
    // What runs for long is left to `deep_corpus`.
    let terms: Vec<Term> =
        read.flatten().filter(|term| ends_soon(term) && is_accepted(target, term)).collect();
    compare_terms(target, &ORDERS, &terms);
    compare(target, Notation::Decl, &ORDERS, include_str!("hazards.decl"));
}

/// The machine's outcomes are those that the files state, which the corpus test confirms.
fn deep_corpus(target: &str) {
    for file in files_in("tests/corpus/deep") {
        let text = fs::read_to_string(&file).unwrap();
        if tristack::read(&text).unwrap().iter().all(|term| is_accepted(target, term)) {
            let expected = expectations(&file).remove(0);
            let errors = expected.error_kinds.iter().map(|kind| format!("error[{kind}]"));
            let lines: Vec<String> = expected.lines.into_iter().chain(errors).collect();
            let code = exit_code(&lines);
            assert_eq!(run(target, &text, &[]), (lines, code), "{}", file.display());
        }
    }
}

fn generated(target: &str, typing: Option<Typing>) {
    for (seed, order) in (1..).zip(ORDERS) {
        let terms = Generator::new(seed).typing(typing).samples().map(|sample| sample.term);
        let usable = terms
            .filter(|term| literals_fit(&term.to_string()) && transcript(term, order).is_some());
        compare_terms(target, &[order], &usable.take(150).collect::<Vec<_>>());
    }
}

fn literals_fit(text: &str) -> bool {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '-');
    let mut numbers = words.filter(|word| word.len() > 18);
    numbers.all(|number| number.parse::<i64>().is_ok())
}

fn long_runs(target: &str) {
    let text = "\
        declrec f = fun n, a, b, c, d, e -> if n then f(n - 1, b, c, d, e, a) else a end end
        in f(2500001, 1, 2, 3, 4, 5) end;;
        decl all = var(fun -> 0 end) in while true do
          decl rest = !all, WIDE in all := fun -> rest() end end
        end end;;
        1 / 0;; 3";
    let wide = super::series(200, ", ", |n| format!("x{n} = {n}"));
    let (lines, code) = run(target, &text.replace("WIDE", &wide), &[]);
    assert_eq!(lines[..3], ["2", "error[limit]", "error[division]: division by zero"]);
    assert_eq!((lines.last().unwrap().as_str(), code), ("3", 3));
}

fn pending_calls(target: &str) {
    let depth = |calls: u32| {
        format!(
            "declrec f = fun n -> if n = 1 then 1 else 1 + f(n - 1) end end in 0 + f({calls}) end;;"
        )
    };
    let (output, code) = run_with(target, &(depth(2_000_001) + &depth(2_000_000)), &[], "");
    assert_eq!(
        (&*output, code),
        ("error[limit]: more than 2,000,000 calls are pending\n2000000\n", 3)
    );
}

/// Frames this large fill the stack long before the count of calls reaches its limit.
fn full_stack(target: &str) {
    let (waiting, closing) = ("n + (".repeat(600), ")".repeat(600));
    let text = format!("declrec f = fun n -> {waiting}f(n){closing} end in f(0) end;; 5");
    let (output, code) = run_with(target, &text, &[], "");
    assert_eq!((&*output, code), ("error[limit]: the pending calls have filled the stack\n5\n", 3));
}

fn largest_programs(target: &str) {
    for limit in LIMITS.iter().filter(|limit| limit.target == target) {
        let (lines, code) = run(target, &(limit.program)(limit.fits), &[]);
        assert_eq!((lines.last().unwrap().as_str(), code), ("7", 0), "size {}", limit.fits);
    }
}

fn failing_output(target: &str) {
    let endless = "while true do println 1 end";
    assert_eq!(run_with(target, endless, &[], "| head -n 2"), ("1\n1\n".to_owned(), 0));
    if cfg!(target_os = "linux") {
        let (output, code) = run_with(target, endless, &[], "> /dev/full");
        assert!(output.starts_with("error[io]") && code == 2, "{code}: {output}");
    }
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn jvm_runs_the_corpus() {
    corpus("jvm");
    deep_corpus("jvm");
}

#[test]
#[ignore = "needs Mono"]
fn cil_runs_the_corpus() {
    corpus("cil");
    deep_corpus("cil");
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn jvm_runs_generated_programs() {
    generated("jvm", Some(Typing::Monomorphic));
}

#[test]
#[ignore = "needs Mono"]
fn cil_runs_generated_programs() {
    generated("cil", None);
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn jvm_at_its_limits() {
    long_runs("jvm");
    pending_calls("jvm");
    full_stack("jvm");
    largest_programs("jvm");
    failing_output("jvm");
}

#[test]
#[ignore = "needs Mono"]
fn cil_at_its_limits() {
    long_runs("cil");
    pending_calls("cil");
    full_stack("cil");
    largest_programs("cil");
    failing_output("cil");
}

#[test]
#[ignore = "needs Mono"]
fn cil_blames_what_the_machine_blames() {
    let terms = r#"
        Sum(Ebool true, Den "b");; Sum(Den "a", Den "b");; And(Eint 1, Den "b");;
        Div(Ebool true, Eint 0);; Div(Den "a", Eint 0);; Minus(Den "a");; Not(Den "a");;
        Ifthenelse(Den "a", Eint 1, Eint 2);; Appl(Den "f", [Div(Eint 1, Eint 0)]);;
        Appl(Fun(["x"], Den "x"), [Den "a \"b\" \\ é"]);; Appl(Fun(["x"], Eint 1), [Den "a"]);;
        Appl(Eint 1, [Den "a"]);; Appl(Fun([], Eint 1), [Den "a"]);; Rec("f", Fun([], Den ""));;
        Let("x", Rec("f", Div(Eint 1, Eint 0)), Eint 1)"#;
    compare("cil", Notation::Term, &ORDERS, terms);
    let decls = "1 = true;; true = 1;; var(1) = var(1);; !1;; 1 := 2;; 1 && a;; false || 1;;
                 while var(0) do 1 end;; (println 1)(println 2, a);; (fun a, b -> a end)(1)";
    compare("cil", Notation::Decl, &ORDERS, decls);
}

#[test]
#[ignore = "needs Mono"]
fn cil_does_not_count_tail_calls_between_functions() {
    let text = "declrec f = fun n -> if n then g(n - 1, 1, 2, 3) else 7 end end
                        g = fun n, a, b, c -> f(n) end in f(1100000) end";
    assert_eq!(run("cil", text, &[]), (vec!["7".to_owned()], 0));
}

#[test]
#[ignore = "needs Mono"]
fn cil_runs_without_the_collector_s_setting_too() {
    let text = "declrec sum = fun n -> if n then n + sum(n - 1) else 0 end end in sum(100000) end";
    assert_eq!(run_with("cil", text, &[], "&& mono Main.exe"), ("5000050000\n".repeat(2), 0));
}
