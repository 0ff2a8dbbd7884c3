//! `--dialect` and `--save-dialect`.

use std::fs;

use super::Desk;
use crate::support::BINARY;

/// It must open in every later release. No probe would guess its spellings.
const VERSION_1: &str = "tristack dialect 1
# A comment
ending = none
show = $a

let = seja $name = $value, ... em $body fim
if = se $guard entao $then senao $else fim
function = none
named-function = none
new = none
println = none
and-skips = yes
";

const TRANSLATE: &str = "sed 's/seja/decl/g; s/ em / in /g; s/fim/end/g; s/entao/then/g; \
                         s/senao/else/g; s/ se / if /g; s/(se /(if /g; s/^se /if /'";

#[test]
fn a_corrected_file_is_used_and_what_it_leaves_open_is_learnt() {
    let desk = Desk::new().with("given", VERSION_1);
    let line = format!("{TRANSLATE} | tee -a seen | '{BINARY}' run --notation decl -");
    let flags = ["--dialect", "given", "--save-dialect", "saved", "--random", "10"];
    let ran = desk.check(&[&["--against-command", &line], &flags[..]].concat());
    assert!(ran.code == 0 && ran.stdout.contains("seja name = value, ... em body fim"), "{ran:?}");
    let [saved, seen] = ["saved", "seen"].map(|file| fs::read_to_string(desk.path(file)).unwrap());
    for line in
        VERSION_1.lines().filter(|line| !line.starts_with('#')).chain(["remainder = $a % $b"])
    {
        assert!(saved.lines().any(|own| own == line), "no `{line}` in {saved}");
    }
    assert!(seen.contains("decl ") && !seen.contains("println") && !seen.contains("fun "));
}

#[test]
fn a_wrong_file_is_refused_with_its_line() {
    for (text, cause) in [
        ("", "line 1: it does not start with `tristack dialect 1`"),
        ("tristack dialect 2", "it has version 2"),
        (
            "tristack dialect 1\n\nwhlie = x",
            "line 3: `whlie` is no part of a dialect; did you mean `while`?",
        ),
        ("tristack dialect 1\nadd = $a plus", "needs the same holes as `$a + $b`"),
        ("tristack dialect 1\nsubtyping = perhaps", "yes or no"),
        ("tristack dialect 1\nshow = print", "one hole"),
        ("tristack dialect 1\nnil = nil\nnil = []", "has a line already"),
        ("tristack dialect 1\nnil", "name = value"),
    ] {
        let ran =
            Desk::new().with("d", text).check(&["--against-command", "true", "--dialect", "d"]);
        assert!(ran.code == 2 && ran.stderr.contains(cause), "{ran:?}");
    }
}

#[test]
fn a_file_is_kept_if_nothing_was_learnt() {
    let desk = Desk::new().with("d", VERSION_1);
    desk.check(&["--against-command", "false", "--dialect", "d", "--save-dialect", "d"]);
    assert_eq!(fs::read_to_string(desk.path("d")).unwrap(), VERSION_1);
}
