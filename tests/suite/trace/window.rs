//! `--from`, `--to` and the step limit.

use super::{objects, sum, trace};

#[test]
fn a_window_is_that_part_of_the_whole_trace() {
    for flags in ["", "--passing need", "--scope dynamic --tail-calls reuse"] {
        let whole = objects(&trace(&format!("--format json {flags}"), &sum(9)));
        for (from, to) in [(1, 1), (37, 90), (150, 150)] {
            let ran = trace(&format!("--format json {flags} --from {from} --to {to}"), &sum(9));
            assert_eq!(objects(&ran), whole[from - 1..to]);
            assert_eq!((ran.stderr.as_str(), ran.code), ("", 0));
        }
    }
}

#[test]
fn a_window_lifts_the_default_limit_but_not_a_given_one() {
    let window = "--format json --from 300,000 --to 300,001";
    let ran = trace(window, "while true do 1 end");
    assert_eq!((objects(&ran).len(), ran.code), (2, 0));
    let ran = trace(&format!("{window} --max-steps 300,000"), "while true do 1 end");
    assert_eq!((objects(&ran).len(), ran.error_kinds(), ran.code), (1, vec!["limit"], 3));
}

#[test]
fn the_default_limit_counts_from_the_window_and_is_reported() {
    let ran = trace("--format json --from 11", "while true do 1 end");
    assert_eq!((ran.stdout.lines().count(), ran.error_kinds()), (200_000, vec!["limit"]));
    assert!(ran.stderr.contains("--max-steps"));
}

#[test]
fn a_window_beyond_the_run_or_backwards_is_pointed_out() {
    let ran = trace("--from 8", "1 + 2");
    assert_eq!((ran.stdout.as_str(), ran.code), ("result: 3\n", 0));
    assert_eq!(ran.stderr, "note: phrase 1 ends at step 7, before step 8\n");
    let ran = trace("--from 3 --to 2", "1 + 2");
    assert_eq!((ran.stdout.as_str(), ran.code), ("", 2));
}
