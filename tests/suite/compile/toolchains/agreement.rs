//! A compiled program prints what the machine prints.

use std::fs;

use tristack::check::{Feature, Generator, Typing};
use tristack::{Notation, Order, Reader, Term};

use super::{run, run_with};
use crate::compile::compile;
use crate::compile::oracle::{exit_code, transcript};
use crate::corpus::expectations;
use crate::support::{files_in, tristack};
use crate::types::arbitrary::{self, COMPILED_FORMS};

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

/// Compares terms in a file for each of the notations. None may be left nearly empty.
fn compare_terms(target: &str, notations: &[Notation], orders: &[Order], terms: &[Term]) {
    for &notation in notations {
        let in_notation = terms.iter().filter(|term| term.notation() == notation);
        let phrases: Vec<String> = in_notation.map(|term| format!("{term};;\n")).collect();
        assert!(phrases.len() >= 10, "only {} phrases in {notation} notation", phrases.len());
        compare(target, notation, orders, &phrases.concat());
    }
}

/// A free `print` is a name only in a file that binds it elsewhere.
fn stands_alone(term: &Term) -> bool {
    let again = Reader::new().notation(term.notation()).read(&term.to_string());
    again.is_ok_and(|again| again[0].is_alpha_equivalent(term))
}

fn ends_soon(term: &Term) -> bool {
    ORDERS.into_iter().all(|order| transcript(term, order).is_some())
}

/// Whether the target takes the term. It may refuse a list or a variant, and otherwise only for the
/// reason that inference gives.
fn is_accepted(target: &str, term: &Term) -> bool {
    let (_, ran) =
        compile(target, &term.to_string(), &["--notation", &term.notation().to_string()]);
    let reason = term.infer_type().map_or_else(|e| e.kind().to_string(), |_| "unsupported".into());
    let has_a_reason = ran.stderr.contains("the compilers do not take")
        || (target == "jvm" && ran.error_kinds() == [reason]);
    assert!(ran.code == 0 || has_a_reason, "{term}: {ran:?}");
    ran.code == 0
}

fn corpus(target: &str) {
    let files = ["tests/corpus/decl", "tests/corpus/term", "examples"].map(files_in).concat();
    let programs = files.iter().filter(|file| file.extension().is_some_and(|it| it != "rs"));
    let read = programs.filter_map(|file| tristack::read(&fs::read_to_string(file).unwrap()).ok());
    // What runs for long is left to `deep_corpus`.
    let usable = |term: &Term| stands_alone(term) && ends_soon(term) && is_accepted(target, term);
    let terms: Vec<Term> = read.flatten().filter(usable).collect();
    compare_terms(target, &[Notation::Term, Notation::Decl], &ORDERS, &terms);
    compare(target, Notation::Decl, &ORDERS, include_str!("../hazards.decl"));
    compare(target, Notation::Brace, &ORDERS, include_str!("../hazards.brace"));
}

/// The machine's outcomes are those that the files state, which the corpus test confirms.
fn deep_corpus(target: &str) {
    for file in files_in("tests/corpus/deep") {
        // The compilers do not take OCaml.
        if file.file_name().unwrap().to_string_lossy().starts_with("ocaml_") {
            continue;
        }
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
        let generator = Generator::new(seed).with(Feature::ALL).typing(typing);
        let samples = generator.without(&[Feature::Lists, Feature::Variants]).samples();
        let usable = samples
            .map(|sample| sample.term)
            .filter(|term| literals_fit(&term.to_string()) && transcript(term, order).is_some());
        let notations = [Notation::Term, Notation::Decl, Notation::Brace];
        compare_terms(target, &notations, &[order], &usable.take(150).collect::<Vec<_>>());
    }
    let programs = (0..).map(|seed| arbitrary::program(seed, COMPILED_FORMS));
    let usable = programs.filter(|term| {
        (typing.is_none() || term.infer_type().is_ok())
            && ends_soon(term)
            && is_accepted(target, term)
    });
    compare_terms(
        target,
        &[Notation::Brace],
        &[Order::Left],
        &usable.take(200).collect::<Vec<_>>(),
    );
}

fn literals_fit(text: &str) -> bool {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '-');
    let mut numbers = words.filter(|word| word.len() > 18);
    numbers.all(|number| number.parse::<i64>().is_ok())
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
#[ignore = "needs Mono"]
fn cil_blames_what_the_machine_blames() {
    let terms = r#"
        Sum(Ebool true, Den "b");; Sum(Den "a", Den "b");; And(Eint 1, Den "b");;
        Div(Ebool true, Eint 0);; Div(Den "a", Eint 0);; Minus(Den "a");; Not(Den "a");;
        Ifthenelse(Den "a", Eint 1, Eint 2);; Appl(Den "f", [Div(Eint 1, Eint 0)]);;
        Appl(Fun(["x"], Den "x"), [Den "a \"b\" \\ é"]);; Appl(Fun(["x"], Eint 1), [Den "a"]);;
        Appl(Eint 1, [Den "a"]);; Appl(Fun([], Eint 1), [Den "a"]);; Rec("f", Fun([], Den ""));;
        Let("x", Rec("f", Div(Eint 1, Eint 0)), Eint 1);;
        Sum(Estring "a", Eint 1);; Concat(Estring "a", Eint 1);; Concat(Eint 1, Den "b");;
        Eq(Estring "a", Eint 1);; Eq(Estring "a", Den "b");; Eq(Ebool true, Ebool true)"#;
    compare("cil", Notation::Term, &ORDERS, terms);
    let decls = "1 = true;; true = 1;; var(1) = var(1);; !1;; 1 := 2;; 1 && a;; false || 1;;
                 while var(0) do 1 end;; (println 1)(println 2, a);; (fun a, b -> a end)(1)";
    let data = r#"{a = 1}.b;; (1).a;; {a = 1} = {a = 1};; "a" = 1;; 1 = "a";; () = 1;; "a" < "b";;
                  "a" - 1;; () + 1;; if () then 1 end;; if "a" then 1 end;; {}(1);; "a" + x"#;
    compare("cil", Notation::Decl, &ORDERS, data);
    compare("cil", Notation::Decl, &ORDERS, decls);
}

/// The place is that of the innermost right side, though only one check is pending.
#[test]
#[ignore = "needs Mono"]
fn cil_blames_the_right_side_that_is_no_boolean() {
    let text = "
        declrec f = fun n -> if n = 0 then 5 else n < 0 || f(n - 1) end end in f(3) end;;
        declrec f = fun n -> n < 0 || g(n) end
                g = fun n -> if n then n > 0 && f(n - 1) else h() end end
                h = fun -> () end in 1; f(3) end;;
        decl t = fun -> true end, one = fun -> 1 end in
          false || (fun -> (false || t()); one() end)() end;;
        decl wide = fun a, b, c, d, e -> a end in
          false || (fun -> true && wide(1, 2, 3, 4, 5) end)() end;;
        false || (fun -> 1 / 0 end)();; (fun -> (fun -> 1 end)() end)() + 1";
    let places = |output: &str| -> Vec<String> {
        let places = output.lines().filter(|line| line.trim_start().starts_with("--> "));
        places.map(|line| line.split_once(':').unwrap().1.to_owned()).collect()
    };
    let (machine, (output, _)) = (tristack(&["-e", text]), run_with("cil", text, &[], ""));
    assert_eq!(machine.error_kinds(), ["type", "type", "type", "type", "division"]);
    assert_eq!(places(&output), places(&machine.stderr));
    assert!(output.matches("error[type]").count() == 4 && output.ends_with("\n2\n"), "{output}");
}
