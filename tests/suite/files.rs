//! Files as editors, slides and toplevel logs leave them.

use std::fs;

use crate::support::{Ran, command, tristack};

/// It prints 42, and then fails at line 4, column 18.
const DECL: &str = "(* città *)\ndecl ação = 50 - 8 in ação end;;\n\ndecl fim = 1 in (x) end\n";
const TERM: &str =
    "(* città *)\nLet(\"fim\", Eint(-42), Minus(Den \"fim\"));;\n\nSum(Eint 1,      Den \"x\")\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |c: char| match c {
        '“' => 0x93,
        '”' => 0x94,
        '–' => 0x96,
        _ => u8::try_from(c).unwrap(),
    };
    text.chars().map(byte).collect()
}

fn curled(text: &str) -> String {
    let mut quotes = ['“', '”'].into_iter().cycle();
    text.chars().map(|c| if c == '"' { quotes.next().unwrap() } else { c }).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let edited = |from: &str, to: &str| text.replace(from, to).into_bytes();
    vec![
        ("clean", text.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", windows_1252(&curled(text).replace('-', "–"))),
        ("CRLF", edited("\n", "\r\n")),
        ("CR", edited("\n", "\r")),
        ("no final newline", text.trim_end().into()),
        ("tabs", edited(" ", "\t")),
        ("no-break spaces", edited(" ", "\u{A0}")),
        ("zero-width spaces", edited("i", "i\u{200B}")),
        ("a #! line", edited("(* città *)", "#!/usr/bin/env tristack")),
        ("curly quotes", curled(text).into()),
        ("minus signs", edited("-", "−")),
        ("a ligature", text.replacen("fim\"))", "ﬁm\"))", 1).into()),
        ("a decomposed accent", text.replacen("ação", "ac\u{327}a\u{303}o", 1).into()),
        ("a prompt", edited("*)\n", "*)\n# ")),
    ]
}

#[test]
fn each_way_of_saving_gives_the_same_result_and_position() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    for (how, bytes) in [DECL, TERM].into_iter().flat_map(variants) {
        fs::write(&file, &bytes).unwrap();
        let load = format!(":load {}\n", file.display());
        let runs = [
            Ran::of(command().arg("run").arg(&file)),
            Ran::of(command().args(["run", "-"]).write_stdin(bytes)),
            Ran::of(command().arg("repl").write_stdin(load)),
        ];
        for ran in runs {
            assert_eq!(
                (&*ran.stdout, ran.error_kinds()),
                ("42\n", vec!["unbound"]),
                "{how}: {ran:?}"
            );
            assert!(ran.stderr.contains(":4:18\n"), "{how}: {ran:?}");
        }
    }
}

#[test]
fn the_signs_of_slides_are_read() {
    let ran = tristack(&["-e", "2 × 3 ≤ 6 && 7 – 1 ≥ 6 && 1 ≠ −1 && decl ﬁn = true in fin end"]);
    assert_eq!(ran.stdout, "true\n", "{ran:?}");
}

#[test]
fn an_accent_joins_the_last_letter_of_a_ligature() {
    assert_eq!(tristack(&["-e", "decl fí = 1 in ﬁ\u{301} end"]).stdout, "1\n");
}

#[test]
fn a_toplevel_log_runs_as_it_is() {
    let log = "# let t = Sum(Eint 1,\n    Eint 2);;\nval t : exp = Sum (Eint 1, Eint 2)\n\
               # eval t (emptyenv Unbound);;\n- : evT = Int 3\n# ";
    assert_eq!(tristack(&["-e", log]).stdout, "3\n");
}

#[test]
fn what_is_no_text_gets_one_line_that_says_why() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("picture"), include_bytes!("../../docs/stepper.png")).unwrap();
    fs::create_dir(folder.path().join("inner")).unwrap();
    for (name, cause) in [("picture", "binary"), ("inner", "folder"), ("missing", "No such file")] {
        let ran = Ran::of(command().arg("run").arg(folder.path().join(name)));
        assert_eq!((ran.error_kinds(), ran.code, ran.stderr.lines().count()), (vec!["io"], 2, 1));
        assert!(ran.stderr.contains(name) && ran.stderr.contains(cause), "{ran:?}");
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let texts = [
        "(* \x1b[2J\x07\u{9b}\u{202e} *) 1 / 0",
        "1 + \x1b[31m",
        "Appl(Fun([\"\x1b[2J\"], Sum(Den \"\x1b[2J\", Den \"\x1b[1J\")), [Eint 1])",
    ];
    for text in texts {
        for line in [
            "run",
            "check",
            "compare",
            "trace",
            "trace --engine subst",
            "trace --engine recursive",
            "type",
            "names",
            "names --free",
            "disasm",
        ] {
            let ran = Ran::of(command().args(line.split(' ')).args(["-e", text]));
            let is_raw = |c: char| (c.is_control() && c != '\n') || c == '\u{202e}';
            assert!(
                !ran.stdout.contains(is_raw) && !ran.stderr.contains(is_raw),
                "{line}: {ran:?}"
            );
        }
    }
}
