//! The html format: what is written here, and what a browser makes of it in `tests/browser`.

use std::process::Command;

use serde_json::{Value, json};

use super::{sum, trace};
use crate::support::{BINARY, Ran, command, root};

/// The data of each element of this class.
fn data(page: &str, class: &str) -> Vec<Value> {
    let tag = format!(r#"<script type="application/json" class="{class}">"#);
    let contents = page.split(&tag).skip(1).map(|rest| rest.split('<').next().unwrap());
    contents.map(|json| serde_json::from_str(json).unwrap()).collect()
}

#[test]
fn a_hundred_thousand_steps_fit_the_default_limit_and_ten_megabytes() {
    let ran = trace("--format html", &sum(4000));
    assert_eq!(ran.code, 0);
    assert!(ran.stdout.len() < 10_000_000);
    assert_eq!(data(&ran.stdout, "phrase")[0]["outcome"], json!({ "result": "8002000" }));
}

#[test]
fn each_phrase_has_a_record_and_no_text_becomes_markup() {
    let program = r#"(* </script><!-- *) Eint 1;; Den "</script><b>x""#;
    let ran = trace("--format html", program);
    assert_eq!(ran.error_kinds(), ["unbound"]);
    assert_eq!(data(&ran.stdout, "program")[0]["text"], program);
    let phrases = data(&ran.stdout, "phrase");
    assert_eq!(phrases[0]["outcome"]["result"], "1");
    assert_eq!(phrases[1]["outcome"]["error"]["kind"], "unbound");
    assert_eq!(ran.stdout.matches("</script").count(), 4);
    assert!(!ran.stdout.contains("<!--") && !ran.stdout.contains("<b>x"));
}

#[test]
fn a_window_into_a_deep_run_leaves_out_the_frames_below() {
    let ran = trace("--format html --from 500,000 --to 500,010", &sum(1_000_000));
    let record = &data(&ran.stdout, "phrase")[0];
    assert!(record["depth"].as_u64().unwrap() > 20_000);
    assert!(record["frames"].as_array().unwrap().len() < 100);
    assert_eq!((&record["from"], &record["outcome"]), (&json!(500_000), &json!({})));
}

#[test]
fn a_step_that_is_too_wide_for_a_page_is_refused_before_anything_is_written() {
    let page = |text: String| {
        Ran::of(command().args(["trace", "--format", "html", "--to", "0", "-"]).write_stdin(text))
    };
    let call = |args: usize| format!("f({}1)", "1,".repeat(args - 1));
    let declrec = |names: usize| {
        format!("declrec {} in 1", (0..names).map(|n| format!("x{n}=1 ")).collect::<String>())
    };
    for text in [call, declrec] {
        assert_eq!(page(text(100_000)).code, 0);
        let ran = page(text(100_001));
        assert_eq!((ran.error_kinds(), ran.stdout.as_str()), (vec!["limit"], ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_frame_that_is_older_than_the_record_takes_little_memory() {
    let (folder, depth) = (tempfile::tempdir().unwrap(), 200_000);
    let text = format!("decl f = fun -> 1 end in {}1{}", "f + (".repeat(depth), ")".repeat(depth));
    std::fs::write(folder.path().join("wide"), text).unwrap();
    let line = "ulimit -v 160000; tristack trace --format html --from 600000 --to 600001 wide";
    let ran = crate::support::shell(line, folder.path());
    let temps = &data(&ran.stdout, "phrase")[0]["frames"][0]["temps"];
    assert!(ran.code == 0 && temps.as_array().unwrap().len() > 190_000, "{}", ran.stderr);
}

#[test]
#[ignore = "needs Chromium, Node, and `npm ci` in tests/browser"]
fn the_page_works_in_a_browser() {
    let mut node = Command::new("node");
    node.args(["--test", "controls.test.js", "diagram.test.js"]);
    let ran = node.current_dir(root().join("tests/browser")).env("TRISTACK", BINARY).output();
    let ran = ran.expect("node is installed");
    let report = [ran.stdout, ran.stderr].concat();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&report));
}
