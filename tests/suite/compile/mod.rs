//! `tristack compile`. The tests in `toolchains` assemble and run what it writes.

mod assembly;
mod folder;
mod limits;
mod oracle;
mod toolchains;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::{Ran, command};

const TARGETS: [&str; 2] = ["jvm", "cil"];

/// Compiles a text, given on standard input, into `folder`.
fn compile_into(folder: &Path, target: &str, text: &str, flags: &[&str]) -> Ran {
    let mut command = command();
    command.args(["compile", "-", "--target", target, "-o"]).arg(folder).args(flags);
    Ran::of(command.write_stdin(text))
}

fn compile(target: &str, text: &str, flags: &[&str]) -> (TempDir, Ran) {
    let folder = TempDir::new().unwrap();
    let ran = compile_into(folder.path(), target, text, flags);
    (folder, ran)
}

/// The files for a text that must compile.
fn compiled(target: &str, text: &str, flags: &[&str]) -> BTreeMap<String, String> {
    let (folder, ran) = compile(target, text, flags);
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
    contents(folder.path())
}

/// The error for a text that must be refused, with nothing written.
fn refusal(target: &str, text: &str, kind: &str) -> String {
    let (folder, ran) = compile(target, text, &[]);
    assert_eq!((ran.error_kinds(), &*ran.stdout), (vec![kind], ""), "{target}: {}", ran.stderr);
    assert!(ran.code != 0 && contents(folder.path()).is_empty());
    ran.stderr
}

/// The text of each file in a folder, by name.
fn contents(folder: &Path) -> BTreeMap<String, String> {
    let read = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
    };
    fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap())).collect()
}

/// `item(0)` to `item(count - 1)`, joined.
fn series(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}
