//! `tristack run` and the command line around it, as a user meets them.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use crate::support::{BINARY, Ran, command, root, tristack};

const ENGINES: [&str; 4] = ["machine", "recursive", "subst", "vm"];

fn error_of(text: &str) -> String {
    tristack(&["run", "-e", text]).stderr
}

#[test]
fn errors_show_the_place_and_a_remedy() {
    let texts = [
        "decl total = 1 in totl + 1 end",
        "decl f = fun n -> f(n) end in f(1) end",
        "1 + true",
        "(fun a, b -> a end)(1)",
        "Let(\"a\", Den \"b\", Sum(Den \"a\", Eint 1))",
        "Summ(Eint 1, Eint 2)",
        "Let(\"x\", Eint 1)",
        "decl f = fun x -> x end in f 1 end",
        "decl x = 1 in if true then 1 else 2; 3",
        "(1 + 2",
    ];
    insta::assert_snapshot!(texts.map(error_of).join("\n"));
}

#[test]
fn a_backtrace_folds_repeated_calls() {
    let text = "declrec
  even = fun n -> if n = 0 then down(5000) + 1 else odd(n - 1) + 1 end end
  odd = fun n -> even(n - 1) + 1 end
  down = fun n -> 1 / n + down(n - 1) end
in even(2000) + 1 end";
    insta::assert_snapshot!(error_of(text));
    for engine in ENGINES {
        assert_eq!(
            tristack(&["run", "--engine", engine, "-e", text]).stderr,
            error_of(text),
            "{engine}"
        );
    }
}

#[test]
fn the_exit_code_is_the_highest_of_the_failures() {
    let ran = tristack(&["run", "--max-steps", "99", "-e", "1 / 0;; while 1 do 1 end;; !1;; 5"]);
    assert_eq!(
        (ran.error_kinds(), &*ran.stdout, ran.code),
        (vec!["division", "limit", "type"], "5\n", 3)
    );
}

#[test]
fn an_engine_refuses_what_it_cannot_do() {
    for flags in
        [["vm", "--passing", "name"], ["subst", "--passing", "need"], ["vm", "--scope", "dynamic"]]
    {
        let ran = Ran::of(command().args(["run", "-e", "1", "--engine"]).args(flags));
        assert_eq!((ran.error_kinds(), ran.code), (vec!["unsupported"], 2));
        assert!(ran.stderr.contains("--engine machine"));
    }
}

#[test]
fn a_wrong_command_line_exits_with_2() {
    let lines: [&[&str]; 6] = [
        &["run"],
        &["rnu"],
        &["run", "a", "-e", "1"],
        &["run", "-e", "1", "--max-memory", "x"],
        &["run", "-e", "1", "--scope", "x"],
        &[],
    ];
    for args in lines {
        let ran = tristack(args);
        assert!(
            ran.code == 2 && ran.stdout.is_empty() && !ran.stderr.is_empty(),
            "{args:?}: {ran:?}"
        );
    }
}

#[test]
fn run_is_the_default_command() {
    assert_eq!(tristack(&["examples/scope.decl"]).stdout, "14\n");
    assert_eq!(tristack(&["--scope", "dynamic", "examples/scope.decl"]).stdout, "70\n");
    assert_eq!(tristack(&["-e", "-1"]).stdout, "-1\n");
    assert_eq!(Ran::of(command().arg("-").write_stdin("Eint 3")).stdout, "3\n");
}

#[test]
fn the_notation_can_be_forced() {
    let text = "decl Den = 2 in Den end";
    assert_eq!(tristack(&["run", "-e", text]).error_kinds(), ["syntax"]);
    assert_eq!(tristack(&["run", "--notation", "decl", "-e", text]).stdout, "2\n");
}

#[test]
fn stats_go_to_standard_error() {
    let ran = tristack(&["run", "--stats", "-e", "1 + 2"]);
    assert_eq!(ran.stdout, "3\n");
    assert!(ran.stderr.starts_with("steps: 7  greatest depth: 1  peak memory: "), "{ran:?}");
}

#[test]
fn colour_follows_the_environment() {
    let is_coloured = |variables: &[(&str, &str)]| {
        let mut command = command();
        command.env_remove("NO_COLOR").envs(variables.iter().copied());
        Ran::of(command.args(["-e", "1 / 0"])).stderr.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn every_command_has_an_example_and_completes() {
    let help = tristack(&["--help"]).stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = listed.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<&str> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert_eq!(names.len(), 13, "{names:?}");
    let scripts = ["bash", "zsh", "fish"].map(|shell| tristack(&["completions", shell]).stdout);
    for name in names {
        let own = tristack(&[name, "--help"]).stdout;
        for text in [&help, &own] {
            assert!(
                text.split("Example").nth(1).unwrap().contains(&format!("tristack {name}")),
                "{name}"
            );
        }
        assert!(scripts.iter().all(|script| script.contains(name)), "{name}");
    }
}

/// Starts a program that prints for ever, and waits for its first line.
fn endless(args: &[&str]) -> (std::process::Child, impl Read + use<>) {
    let mut command = Command::new(BINARY);
    command.args(args).args(["-e", "while true do println 1 end"]).current_dir(root());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    stdout.read_line(&mut String::new()).unwrap();
    (child, stdout)
}

#[test]
fn a_closed_pipe_ends_the_run_silently() {
    for engine in ENGINES {
        let (child, stdout) = endless(&["run", "--engine", engine]);
        drop(stdout);
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0), "{engine}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_the_run_with_130() {
    for engine in ENGINES {
        let (child, mut stdout) = endless(&["run", "--engine", engine]);
        let kill = format!("kill -INT {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        std::io::copy(&mut stdout, &mut std::io::sink()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(130), "{engine}");
        assert!(output.stderr.starts_with(b"error[interrupted]"), "{engine}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_is_an_io_error() {
    let lines = [
        "run -e 1",
        "check -e 1",
        "compare -e 1",
        "trace -e 1",
        "type -e 1",
        "names -e x",
        "alpha 1 1",
        "subst x x 1",
        "disasm -e 1",
        "completions bash",
        "--help",
    ];
    for line in lines {
        let ran = crate::support::shell(&format!("tristack {line} > /dev/full"), root());
        assert_eq!((ran.error_kinds(), ran.code), (vec!["io"], 2), "{line}");
    }
}
