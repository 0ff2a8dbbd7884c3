//! Runs each program under `tests/corpus` and `examples` on every engine that can take it.
//!
//! A program states its outcomes in comments: `(* expect FLAGS: ITEM | ITEM *)`. Each item is a line
//! of standard output or an `error[kind]`.

use std::fs;
use std::path::{Path, PathBuf};

use tristack::{Engine, Evaluator, Options, Passing, Scope};

use crate::support::{Ran, command, files_in, outcome, root};

/// It takes too long to run on every engine at its full size.
const MERGE_SORT: &str = "examples/merge_sort.brace";

pub struct Expectation {
    pub flags: Vec<String>,
    pub lines: Vec<String>,
    pub error_kinds: Vec<String>,
}

pub fn expectations(file: &Path) -> Vec<Expectation> {
    let text = fs::read_to_string(file).unwrap();
    let parse = |comment: &str| {
        let (flags, items) = comment.split_once(" *)").unwrap().0.split_once(": ").unwrap();
        let kind = |item: &str| Some(item.strip_prefix("error[")?.strip_suffix(']')?.to_owned());
        let lines = items.split(" | ").filter(|item| kind(item).is_none());
        Expectation {
            flags: flags.split_whitespace().map(str::to_owned).collect(),
            lines: lines.map(str::to_owned).collect(),
            error_kinds: items.split(" | ").filter_map(kind).collect(),
        }
    };
    let all: Vec<Expectation> = text.split("(* expect").skip(1).map(parse).collect();
    assert!(!all.is_empty(), "{} expects nothing", file.display());
    all
}

impl Expectation {
    fn suits(&self, engine: Engine) -> bool {
        let mut options = Options::default();
        for flag in &self.flags {
            match flag.as_str() {
                "dynamic" => options.scope = Scope::Dynamic,
                "name" => options.passing = Passing::Name,
                "need" => options.passing = Passing::Need,
                _ => {}
            }
        }
        engine.supports(&options)
    }

    fn exit_code(&self) -> i32 {
        let code = |kind: &String| match kind.as_str() {
            "syntax" | "io" | "unsupported" => 2,
            "limit" => 3,
            _ => 1,
        };
        self.error_kinds.iter().map(code).max().unwrap_or(0)
    }
}

fn run_folder(folder: &str) {
    let is_program = |file: &&PathBuf| {
        file.extension().unwrap() != "rs" && !file.ends_with("sets_interpreter.ml")
    };
    for file in files_in(folder).iter().filter(is_program).filter(|it| !it.ends_with(MERGE_SORT)) {
        let is_deep = folder.ends_with("deep")
            || file.file_name().unwrap().to_string_lossy().starts_with("deep_");
        let can_go_deep = |engine: Engine| matches!(engine, Engine::Machine | Engine::Vm);
        for expected in expectations(file) {
            let runners = Engine::ALL.iter().map(|&engine| (engine, "auto"));
            for (engine, jit) in runners.chain([(Engine::Vm, "always")]) {
                if !expected.suits(engine) || (is_deep && !can_go_deep(engine)) {
                    continue;
                }
                let flags = ["--engine", engine.name(), "--jit", jit];
                let ran = Ran::of(command().arg("run").arg(file).args(flags).args(&expected.flags));
                let case = format!("{} on {flags:?} {:?}: {ran:?}", file.display(), expected.flags);
                assert_eq!(ran.stdout.lines().collect::<Vec<_>>(), expected.lines, "{case}");
                assert_eq!(ran.error_kinds(), expected.error_kinds, "{case}");
                assert_eq!(ran.code, expected.exit_code(), "{case}");
            }
        }
    }
}

#[test]
fn decl_notation() {
    run_folder("tests/corpus/decl");
}

#[test]
fn brace_notation() {
    run_folder("tests/corpus/brace");
}

#[test]
fn term_notation() {
    run_folder("tests/corpus/term");
}

#[test]
fn ocaml_notation() {
    run_folder("tests/corpus/ocaml");
}

#[test]
fn deep_programs() {
    run_folder("tests/corpus/deep");
}

#[test]
fn examples() {
    run_folder("examples");
}

#[test]
fn merge_sort_of_a_hundred() {
    let text = fs::read_to_string(root().join(MERGE_SORT)).unwrap().replace("1_000_000", "100");
    for &engine in Engine::ALL {
        let result = outcome(engine, &text.parse().unwrap(), &Options::default());
        assert_eq!(result, "items in their place: 100");
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn merge_sort_of_a_million() {
    let ran = Ran::of(command().args(["run", "--engine", "vm", MERGE_SORT]));
    let expected = expectations(&root().join(MERGE_SORT)).remove(0);
    assert_eq!(ran.stdout.lines().collect::<Vec<_>>(), expected.lines, "{ran:?}");
}
