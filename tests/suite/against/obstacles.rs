//! A file that cannot be driven gives exit code 2, its cause, and the flag that helps.

use std::path::Path;

use super::{Desk, EXAMPLE, SETS, edited, text_of};
use crate::support::{Ran, command, tristack};

fn assert_refused(ran: &Ran, parts: &[&str]) {
    assert_eq!((ran.code, &*ran.stdout), (2, ""), "{ran:?}");
    assert!(parts.iter().all(|part| ran.stderr.contains(part)), "{}", ran.stderr);
}

#[test]
#[cfg(unix)]
fn only_a_file_outside_the_subset_needs_ocaml() {
    let desk = Desk::of("type exp = Eint of int let eval (Eint n) = (object method n = n end)#n");
    let without_ocaml = |file: &Path| {
        let flags = ["check", "--random", "20", "--against"];
        Ran::of(command().args(flags).arg(file).env("PATH", desk.path("")))
    };
    assert_refused(
        &without_ocaml(&desk.path("a.ml")),
        &["no `ocaml` on the path", "install OCaml"],
    );
    assert_eq!(without_ocaml(Path::new(EXAMPLE)).code, 1);
}

#[test]
fn the_file_cannot_be_read() {
    let desk = Desk::new().with("binary.ml", [0, 1, 2]).with("cut.ipynb", "{\"cells\": [");
    for (file, cause) in [
        ("none.ml", "cannot read"),
        (".", "folder"),
        ("binary.ml", "binary"),
        ("cut.ipynb", "damaged"),
    ] {
        assert_refused(&desk.check(&["--against", file]), &[file, cause]);
    }
}

#[test]
fn the_flags_do_not_fit() {
    for (flags, cause) in [
        (&["--against", SETS, "--map", "Per"][..], "Name=Role"),
        (&["--against", SETS, "--map", "Per=Power"], "the roles are Eint"),
        (&["--against", SETS, "--passing", "name"], "by value"),
        (&["--against", SETS, "--against-command", "true"], "cannot be used with"),
        (&["--against-command", "true", "--without", "sets"], "not a part of the language"),
        (&["-e", "1", "--format", "json"], "--against"),
        (&["-e", "1", "--seed", "1"], "cannot be used with"),
    ] {
        assert_refused(&tristack(&[&["check"], flags].concat()), &[cause]);
    }
}

#[test]
fn the_file_cannot_be_driven() {
    let refusal = |text: &str, flags: &[&str]| {
        Desk::of(text).check(&[&["--against", "a.ml"], flags].concat())
    };
    let ill_typed = edited(SETS, &[("| CstTrue -> Bool true", "| CstTrue -> Bool 1")]);
    assert_refused(
        &refusal(&ill_typed, &[]),
        &["cannot compile", "File \"a.ml\", line 34", "Error: Expected `bool`"],
    );
    assert_refused(
        &refusal("type exp = Eint of int (* never closed", &[]),
        &["comment is never closed"],
    );
    assert_refused(&refusal("", &[]), &["no `type exp`", "--eval"]);
    assert_refused(&refusal("let square x = x * x", &[]), &["no `type exp`"]);
    let checker = "type exp = Eint of int type t = TInt let eval (Eint _) = TInt";
    assert_refused(&refusal(checker, &[]), &["no call fits", "--eval"]);
    assert_refused(&refusal("type exp = Intero of int let eval (Intero n) = n", &[]), &["--map"]);
    let sound = text_of(SETS);
    assert_refused(
        &refusal(&sound, &["--eval", "fun e -> run e"]),
        &["--eval", "`run` is not bound"],
    );
    assert_refused(&refusal(&sound, &["--eval", "eval"]), &["--eval needs a function"]);
    assert_refused(&refusal(&sound, &["--map", "If=Sum"]), &["`If`", "--map"]);
}
