//! Typing OCaml. In each `.txt` file a case is a line of OCaml and, below it, what it must give.

mod limits;

use std::io::Write;
use std::process::{Command, Stdio};

use tristack::{Engine, Error, ErrorKind, OcamlToplevel, Options};

use crate::support::tristack;

const ACCEPTED: &str = include_str!("accepted.txt");
const REJECTED: &str = include_str!("rejected.txt");

fn cases(text: &str) -> Vec<(&str, &str)> {
    let lines: Vec<&str> =
        text.lines().filter(|line| !line.is_empty() && !line.starts_with("# ")).collect();
    assert!(lines.len() > 40 && lines.len().is_multiple_of(2));
    lines.chunks(2).map(|pair| (pair[0], pair[1].strip_prefix("  ").expect(pair[0]))).collect()
}

/// The last line of the last reply, unless an item fails.
fn answer(program: &str) -> Result<String, Error> {
    let mut toplevel = OcamlToplevel::new(Engine::Machine, &Options::default()).unwrap();
    let replies: Result<Vec<_>, _> = toplevel.run(program, &mut ()).into_iter().collect();
    Ok(replies?.pop().unwrap().lines().last().unwrap().to_owned())
}

fn assert_none_fails(failures: impl Iterator<Item = Option<String>>) {
    let failures: Vec<String> = failures.flatten().collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn programs_get_ocamls_types_and_values() {
    assert_none_fails(cases(ACCEPTED).into_iter().map(|(program, expected)| {
        let found = answer(program).unwrap_or_else(|error| error.to_string());
        (found != expected).then(|| format!("{program}\n  {found}"))
    }));
}

/// What a rejected case must give is a part of its message or of its remedy.
#[test]
fn ill_typed_programs_are_refused_with_their_cause() {
    assert_none_fails(cases(REJECTED).into_iter().map(|(program, expected)| {
        match answer(program) {
            Ok(reply) => Some(format!("{program}\n  accepted: {reply}")),
            Err(error) => {
                let found = format!("{error} {}", error.help().unwrap_or_default());
                let is_static = matches!(error.kind(), ErrorKind::Type | ErrorKind::Unbound);
                (!is_static || error.position().is_none() || !found.contains(expected))
                    .then(|| format!("{program}\n  {found}"))
            }
        }
    }));
}

#[test]
#[ignore = "needs OCaml 4.13"]
fn the_real_ocaml_agrees_with_the_cases() {
    let ocaml = |program: &str| {
        let mut command = Command::new("ocaml");
        command
            .args(["-noinit", "-no-version", "-noprompt", "-w", "-a"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = command.spawn().expect("ocaml is installed");
        writeln!(child.stdin.take().unwrap(), "{};;", program.replace(";;", ";;\n")).unwrap();
        String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
    };
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    assert_none_fails(cases(ACCEPTED).into_iter().map(|(program, expected)| {
        let found = ocaml(program);
        (found.contains("Error:") || !squeezed(&found).ends_with(&squeezed(expected)))
            .then(|| format!("{program}\n  {found}"))
    }));
    assert_none_fails(cases(REJECTED).into_iter().map(|(program, _)| {
        let found = ocaml(program);
        (!found.contains("Error:") || found.contains("Syntax error"))
            .then(|| format!("{program}\n  {found}"))
    }));
}

#[test]
fn what_is_outside_the_subset_is_refused_by_name() {
    for (program, name) in [
        ("let rec ones = 1 :: ones", "`let rec`"),
        ("Int64.add", "Int64"),
        ("Format.printf", "Format"),
        ("Sys.getenv", "Sys.getenv"),
        ("open Sys;; getenv", "getenv"),
        ("Hashtbl.create ~random:true 1", "label"),
        ("String.starts_with \"a\"", "label"),
        ("Printf.printf \"%Ld\"", "Int64"),
        ("type t = private int", "private"),
    ] {
        let error = answer(program).expect_err(program);
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(name),
            "{program}: {error}"
        );
    }
}

#[test]
fn an_item_that_fails_leaves_names_and_weak_types_as_they_were() {
    let mut toplevel = OcamlToplevel::new(Engine::Machine, &Options::default()).unwrap();
    let text =
        r#"let x = 1 let r = ref [] let x = failwith "no" ^ "" let () = r := [1]; 1 + true;; x, r"#;
    let replies = toplevel.run(text, &mut ());
    let kinds: Vec<_> =
        replies.iter().filter_map(|reply| Some(reply.as_ref().err()?.kind())).collect();
    assert_eq!(kinds, [ErrorKind::Exception, ErrorKind::Type]);
    assert_eq!(replies[4].as_ref().unwrap(), "- : int * '_weak1 list ref = (1, {contents = []})");
}

#[test]
fn a_match_is_warned_of_with_a_missing_case_or_an_unreachable_arm() {
    for (program, warning) in [
        ("function [] -> 0", Some("does not cover `_ :: _`")),
        ("function [] | [_] -> 0", Some("does not cover `_ :: _ :: _`")),
        ("function Some true, _ | None, 0 -> 0", Some("does not cover `(None, 1)`")),
        ("function 0 | 1 -> 0", Some("does not cover `2`")),
        ("function 'a' .. 'y' -> 0", Some("does not cover `'z'`")),
        ("function {contents = Ok _} -> 0", Some("does not cover `{contents = Error _}`")),
        ("function x when x > 0 -> 0", Some("does not cover `_`")),
        ("fun (Some x) -> x", Some("does not cover `None`")),
        ("function _ -> 0 | 1 -> 1", Some("cannot be reached")),
        ("function true, _ -> 0 | false, _ -> 1 | _, 3 -> 2", Some("cannot be reached")),
        ("try 0 with _ -> 1 | Exit -> 2", Some("cannot be reached")),
        ("function Some x -> match x with 0 -> 0 | _ -> 1 | _ -> 2", Some("an inner `match`")),
        ("function '\\000' .. 'a' -> 0 | 'b' .. '\\255' -> 1", None),
        ("function [], _ | _, [] -> 0 | _ :: _, _ :: _ -> 1", None),
        ("#print_length 5", Some("`#print_length` is ignored")),
        ("function x when x -> 0 | _ -> 1", None),
        ("match 1 with _ -> 0 | exception Exit -> 1", None),
    ] {
        let ran = tristack(&["type", "--notation", "ocaml", "-e", program]);
        assert_eq!(ran.code, 0, "{program}: {}", ran.stderr);
        assert!(
            warning.map_or(ran.stderr.is_empty(), |text| ran.stderr.contains(text)),
            "{program}: {}",
            ran.stderr
        );
    }
}
