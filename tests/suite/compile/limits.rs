//! Each limit of a target, from both sides. `toolchains` runs the programs that just fit.

use super::{TARGETS, compile, compiled, refusal, series};

pub struct Limit {
    pub target: &'static str,
    /// Words of the refusal.
    reason: &'static str,
    /// A program of a given size, whose last phrase gives 7.
    pub program: fn(usize) -> String,
    pub fits: usize,
    too_large: usize,
}

pub const LIMITS: [Limit; 11] = [
    Limit { target: "jvm", reason: "bytes of code", program: sum, fits: 9361, too_large: 9362 },
    Limit { target: "jvm", reason: "to jump over", program: branch, fits: 4679, too_large: 4680 },
    Limit { target: "jvm", reason: "slots", program: parameters, fits: 127, too_large: 128 },
    Limit { target: "jvm", reason: "constants", program: literals, fits: 315, too_large: 325 },
    Limit { target: "jvm", reason: "classes", program: cells, fits: 1000, too_large: 9996 },
    Limit { target: "jvm", reason: "phrases", program: phrases, fits: 8000, too_large: 8001 },
    Limit { target: "cil", reason: "phrases", program: phrases, fits: 8000, too_large: 8001 },
    Limit { target: "cil", reason: "instructions", program: sum, fits: 12_498, too_large: 12_499 },
    Limit { target: "cil", reason: "arguments", program: parameters, fits: 1000, too_large: 1001 },
    Limit { target: "cil", reason: "nested loops", program: loops, fits: 1000, too_large: 1001 },
    Limit { target: "cil", reason: "waiting", program: waiting, fits: 499, too_large: 500 },
];

fn sum(terms: usize) -> String {
    format!("7{}", " + 0".repeat(terms))
}

fn branch(terms: usize) -> String {
    format!("if false then {} else 7 end", sum(terms))
}

fn loops(depth: usize) -> String {
    format!("{}0{}; 7", "while false do ".repeat(depth), " end".repeat(depth))
}

fn waiting(depth: usize) -> String {
    format!("{}7{}", "if true then 0 else 1 end + (".repeat(depth), ")".repeat(depth))
}

fn parameters(count: usize) -> String {
    let (params, args) = (series(count, ", ", |n| format!("x{n}")), ", 0".repeat(count - 1));
    format!("(fun {params} -> x0 end)(7{args})")
}

fn literals(hundreds: usize) -> String {
    series(hundreds, "", |n| series(100, " + ", |k| (100 * n + k).to_string()) + ";;\n") + "7"
}

fn cells(depth: usize) -> String {
    format!("{}0; 7", "new ".repeat(depth))
}

fn phrases(count: usize) -> String {
    "7;;".repeat(count)
}

#[test]
fn each_limit_holds_from_both_sides() {
    for Limit { target, reason, program, fits, too_large } in LIMITS {
        assert_eq!(compile(target, &program(fits), &[]).1.stderr, "", "{target}: {reason}");
        let error = refusal(target, &program(too_large), "limit");
        assert!(error.lines().next().unwrap().contains(reason), "{target}: {error}");
    }
}

#[test]
fn deep_nesting_is_refused_without_overflowing() {
    for target in TARGETS {
        refusal(target, &format!("{}1", "-".repeat(50_000)), "limit");
    }
}

/// A program just within this limit is refused for another.
#[test]
fn the_nodes_are_bounded() {
    let blames_nodes = |nodes: usize| {
        refusal("cil", &format!("{}1", "-".repeat(nodes - 1)), "limit").contains("too many nodes")
    };
    assert_eq!((blames_nodes(1_000_000), blames_nodes(1_000_001)), (false, true));
}

#[test]
fn the_whole_text_is_bounded() {
    let long_name = "n".repeat(88);
    let phrase =
        format!("decl {long_name} = 1 in {} end;;", format!("\n{long_name};").repeat(5000));
    assert!(compiled("cil", &phrase.repeat(10), &[])["Main.il"].len() > 12 << 20);
    assert!(refusal("cil", &phrase.repeat(14), "limit").contains("bytes of assembly"));
}
