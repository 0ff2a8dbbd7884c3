//! The programs of `tests/ocaml`. Beside each stand the replies that the real `ocaml` gives to it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::oracle::{first_difference, replies_of_ocaml, replies_of_tristack};
use crate::support::{BINARY, Ran, command, files_in, root};

const SHALLOW: [&str; 2] = ["language", "library"];

fn programs_in(folders: &[&str]) -> Vec<PathBuf> {
    let files = folders.iter().flat_map(|folder| files_in(&format!("tests/ocaml/{folder}")));
    files.filter(|file| file.extension().is_some_and(|extension| extension == "ml")).collect()
}

fn assert_replies(folders: &[&str], replies_to: impl Fn(&Path) -> Vec<String>) {
    let complaints = programs_in(folders).into_iter().filter_map(|file| {
        let expected = fs::read_to_string(file.with_extension("replies")).unwrap();
        let expected: Vec<String> = expected.lines().map(str::to_owned).collect();
        assert!(!expected.is_empty(), "{} has no replies", file.display());
        let found = replies_to(&file);
        let at = first_difference(&expected, &found)?;
        let [expected, found] =
            [&expected, &found].map(|all| all.get(at).map_or("", String::as_str));
        Some(format!("\n{}\n  expected {expected}\n     found {found}", file.display()))
    });
    let complaints: String = complaints.collect();
    assert!(complaints.is_empty(), "{complaints}");
}

fn assert_tristack_replies(folders: &[&str], flags: &[&str]) {
    assert_replies(folders, |file| replies_of_tristack(Path::new(BINARY), flags, file));
}

#[test]
fn the_machine_replies_as_ocaml_does() {
    assert_tristack_replies(&SHALLOW, &[]);
}

#[test]
fn the_machine_replies_the_same_when_it_keeps_every_frame() {
    assert_tristack_replies(&["language"], &["--tail-calls", "keep"]);
}

#[test]
fn the_library_has_additions_of_later_versions() {
    assert_tristack_replies(&["later"], &[]);
}

#[test]
fn the_machine_goes_a_million_deep() {
    assert_tristack_replies(&["deep"], &[]);
}

#[test]
fn the_recursive_engine_replies_as_ocaml_does() {
    assert_tristack_replies(&SHALLOW, &["--engine", "recursive"]);
}

#[test]
fn the_subst_engine_replies_as_ocaml_does() {
    assert_tristack_replies(&SHALLOW, &["--engine", "subst"]);
}

#[test]
fn the_vm_replies_as_ocaml_does() {
    assert_tristack_replies(
        &["language", "library", "deep"],
        &["--engine", "vm", "--jit", "never"],
    );
}

#[test]
fn machine_code_replies_as_ocaml_does() {
    assert_tristack_replies(&["language"], &["--engine", "vm", "--jit", "always"]);
}

#[test]
#[ignore = "slow without optimisation"]
fn machine_code_runs_the_library_as_ocaml_does() {
    assert_tristack_replies(&["library", "deep"], &["--engine", "vm", "--jit", "always"]);
}

/// With `TRISTACK_WRITE_REPLIES` set, it writes the replies of a new or changed program.
#[test]
#[ignore = "needs OCaml 4.13"]
fn the_expected_replies_are_those_of_the_real_ocaml() {
    let folders = ["language", "library", "deep"];
    if env::var_os("TRISTACK_WRITE_REPLIES").is_some() {
        for file in programs_in(&folders) {
            let replies = replies_of_ocaml(&file).join("\n") + "\n";
            fs::write(file.with_extension("replies"), replies).unwrap();
        }
    }
    assert_replies(&folders, replies_of_ocaml);
}

#[test]
fn every_module_of_the_library_is_used_by_a_program() {
    let texts = programs_in(&SHALLOW).into_iter().map(|file| fs::read_to_string(file).unwrap());
    let texts: String = texts.collect();
    for file in files_in("src/ocaml/library") {
        let name = file.file_name().unwrap().to_str().unwrap();
        if let Some(name) = name.strip_suffix(".ml") {
            let module = name[..1].to_uppercase() + &name[1..];
            assert!(texts.contains(&format!("{module}.")), "no program uses {module}");
        }
    }
}

#[test]
fn the_library_reads_and_writes_files_and_standard_input() {
    let folder = tempfile::tempdir().unwrap();
    let program = root().join("tests/ocaml/channels/files_are_written_and_read_back.ml");
    let input = format!("12\n{}\n 3.5 x\nno line end", "long ".repeat(40_000));
    let ran = Ran::of(command().current_dir(&folder).arg("run").arg(&program).write_stdin(input));
    assert_eq!(ran.stdout, fs::read_to_string(program.with_extension("out")).unwrap(), "{ran:?}");
    assert_eq!(fs::read_to_string(folder.path().join("notes.txt")).unwrap(), "one\n\n2 3\nend");
}
