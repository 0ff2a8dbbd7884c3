//! The html format: what is written here, and what a browser makes of it in `tests/browser`.

use std::process::Command;

use serde_json::{Value, json};

use super::{sum, trace};
use crate::support::{BINARY, root};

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
#[ignore = "needs Chromium, Node, and `npm ci` in tests/browser"]
fn the_page_works_in_a_browser() {
    let mut node = Command::new("node");
    node.args(["--test", "controls.test.js", "diagram.test.js"]);
    let ran = node.current_dir(root().join("tests/browser")).env("TRISTACK", BINARY).output();
    let ran = ran.expect("node is installed");
    let report = [ran.stdout, ran.stderr].concat();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&report));
}
