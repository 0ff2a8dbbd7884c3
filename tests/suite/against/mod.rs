//! `tristack check --against` and `--against-command`, on the interpreters in `tests/interpreters`.

#[cfg(unix)]
mod command;
mod dialects;
mod faults;
mod folders;
mod meaning;
mod misbehaviour;
mod mutation;
mod obstacles;
mod report;
mod steadiness;

use std::fs;
use std::path::PathBuf;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{self, Ran, root};

const DICTIONARIES: &str = "tests/interpreters/dictionaries.ml";
const SETS: &str = "tests/interpreters/sets.ml";
const PIPES: &str = "tests/interpreters/pipes.ml";
const TYPED_SETS: &str = "tests/interpreters/typed_sets.ml";
const ITERATIVE: &str = "tests/interpreters/iterative.ml";
const EXAMPLE: &str = "examples/sets_interpreter.ml";

fn text_of(file: &str) -> String {
    fs::read_to_string(root().join(file)).unwrap()
}

/// The file's text with each change made, wherever it fits.
fn edited(file: &str, changes: &[(&str, &str)]) -> String {
    changes.iter().fold(text_of(file), |text, (old, new)| {
        assert!(text.contains(old), "{file} has no {old}");
        text.replace(old, new)
    })
}

/// A folder in which the check runs, with another for its scratch files.
struct Desk {
    folder: TempDir,
    scratch: TempDir,
}

impl Desk {
    fn new() -> Desk {
        Desk { folder: TempDir::new().unwrap(), scratch: TempDir::new().unwrap() }
    }

    /// A desk with `text` in `a.ml`.
    fn of(text: &str) -> Desk {
        Desk::new().with("a.ml", text)
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Desk {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs `tristack check`, which must leave no scratch file behind.
    fn check(&self, args: &[&str]) -> Ran {
        let mut command = support::command();
        command.current_dir(self.folder.path()).env("TMPDIR", self.scratch.path());
        let ran = Ran::of(command.arg("check").args(args));
        self.assert_no_scratch();
        ran
    }

    fn assert_no_scratch(&self) {
        assert_eq!(fs::read_dir(self.scratch.path()).unwrap().count(), 0);
    }

    /// The report on `a.ml`, whose exit code must fit it.
    fn report(&self, flags: &[&str]) -> Value {
        let ran = self.check(&[&["--against", "a.ml", "--format", "json"], flags].concat());
        let report: Value = serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"));
        let status = ["no-fault", "faults", "not-checked"][ran.code as usize];
        assert_eq!(report["status"], status, "{report:#}");
        report
    }
}

/// Each of the `faults` or `notes`, as its constructor and its rule.
fn named(report: &Value, list: &str) -> Vec<String> {
    let items = report[list].as_array().unwrap_or_else(|| panic!("{report:#}"));
    let word = |item: &Value, key: &str| item[key].as_str().unwrap().to_owned();
    items.iter().map(|item| word(item, "constructor") + " " + &word(item, "rule")).collect()
}

/// Few random programs, for a test that does not depend on them.
const QUICK: &[&str] = &["--random", "50"];
const NOTHING: [&str; 0] = [];
