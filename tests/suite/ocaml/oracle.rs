//! The real `ocaml`, and a way to compare its replies with tristack's.

use std::fs;
use std::path::Path;

use assert_cmd::Command;

/// Answers each phrase of a file as `#use` does, but a phrase that fails costs only itself. One on
/// which OCaml's own compiler breaks down gets the reply `crashed`.
const DRIVER: &str = r#"#directory "+compiler-libs";;
let () =
  let text = Lexing.from_channel (open_in_bin Sys.argv.(1)) in
  Lexing.set_filename text Sys.argv.(1);
  !Toploop.parse_use_file text |> List.iter (fun phrase ->
    (try ignore (Toploop.execute_phrase true Format.std_formatter phrase)
     with error -> if Printexc.exn_slot_name error = "Misc.Fatal_error" then print_endline "crashed");
    Format.print_flush ());;
"#;

/// What OCaml's toplevel replies to `file`, which is run from its own folder.
pub fn replies_of_ocaml(file: &Path) -> Vec<String> {
    let scratch = tempfile::tempdir().unwrap();
    let driver = scratch.path().join("driver.ml");
    fs::write(&driver, DRIVER).unwrap();
    let mut ocaml = Command::new("ocaml");
    ocaml.args(["-w", "-a"]).arg(driver).env("OCAMLRUNPARAM", "l=100M,s=2M,o=400");
    replies_of(ocaml, file)
}

pub fn replies_of_tristack(binary: &Path, flags: &[&str], file: &Path) -> Vec<String> {
    let mut tristack = Command::new(binary);
    tristack.args(["run", "--replies"]).args(flags);
    replies_of(tristack, file)
}

/// One line for each reply, without those that only repeat a declaration.
fn replies_of(mut command: Command, file: &Path) -> Vec<String> {
    command.current_dir(file.parent().unwrap()).arg(file.file_name().unwrap());
    let output = command.output().expect("the program should be installed");
    let code = output.status.code();
    assert!(matches!(code, Some(0 | 1)), "{code:?}: {}", String::from_utf8_lossy(&output.stderr));
    let mut replies: Vec<String> = Vec::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let is_open = |reply: &str| {
            [" =", " :", "Exception:", "_failure"].iter().any(|end| reply.ends_with(end))
        };
        match replies.last_mut() {
            Some(reply) if is_open(reply) || line.starts_with([' ', '=']) || line == "}" => {
                *reply = format!("{} {}", reply.trim_end(), line.trim_start());
            }
            _ => replies.push(line.to_owned()),
        }
    }
    let echoes = ["type ", "and ", "module ", "exception "];
    replies.retain(|reply| !echoes.iter().any(|word| reply.starts_with(word)));
    replies
}

/// The number of the first replies that differ in more than their layout.
pub fn first_difference(expected: &[String], found: &[String]) -> Option<usize> {
    let at = |replies: &[String], at: usize| replies.get(at).map(|reply| without_layout(reply));
    (0..expected.len().max(found.len())).find(|&n| at(expected, n) != at(found, n))
}

/// Blanks count only inside strings, and the numbers of weak type variables do not count.
fn without_layout(reply: &str) -> String {
    let (mut kept, mut is_in_string) = (String::new(), false);
    let reply = reply.replace("'\"'", "'quote'");
    let mut characters = reply.chars();
    while let Some(character) = characters.next() {
        match character {
            ' ' if !is_in_string => {}
            '0'..='9' if kept.ends_with("'_weak") => {}
            '\\' => kept.extend([Some(character), characters.next()].into_iter().flatten()),
            _ => kept.push(character),
        }
        is_in_string ^= character == '"';
    }
    kept
}

#[test]
fn replies_may_differ_in_their_layout_alone() {
    let differ = |a: &str, b: &str| first_difference(&[a.to_owned()], &[b.to_owned()]).is_some();
    assert!(!differ("- : '_weak1 list = [1;  2]", "- : '_weak12 list = [1; 2]"));
    assert!(!differ(r#"('"', "\"", 1)"#, r#"('"',"\"",1)"#));
    assert!(differ(r#"- : string = "\" a""#, r#"- : string = "\"a""#));
    assert!(differ("- : int = 1", "- : float = 1"));
    assert_eq!(first_difference(&[], &[String::new()]), Some(0));
}
