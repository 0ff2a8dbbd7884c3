//! A trace of each rule, derived from the rules and not from the machine's output.
//!
//! A step is written as its rule, its construct, the frames after it and the top frame's temporaries.

use super::{objects, trace};

#[track_caller]
fn assert_steps(flags: &str, program: &str, expected: &str) {
    let ran = trace(&format!("--format json {flags}"), program);
    let steps = objects(&ran).into_iter().zip(1..).map(|(step, number)| {
        assert_eq!(step["step"], number);
        let temps = step["temps"].as_array().unwrap().iter().map(|temp| temp.as_str().unwrap());
        let (rule, construct) = (step["rule"].as_str().unwrap(), step["construct"].as_str());
        let rule = construct.map_or(rule.to_owned(), |construct| format!("{rule} {construct}"));
        format!("{rule} {} [{}]", step["frames"], temps.collect::<Vec<_>>().join(" "))
    });
    let expected = expected.split([';', '\n']).map(str::trim).filter(|step| !step.is_empty());
    assert_eq!(steps.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
}

#[test]
fn operands_follow_the_order() {
    let left = "Expr1 Diff 1 []; Expr1 Eint 1 []; Expr2 Eint 1 [5]; Expr1 Eint 1 [5]
        Expr2 Eint 1 [5 3]; Expr2 Diff 1 [2]; Return 0 [2]";
    let right = "Expr1 Diff 1 []; Expr1 Eint 1 []; Expr2 Eint 1 [3]; Expr1 Eint 1 [3]
        Expr2 Eint 1 [3 5]; Expr2 Diff 1 [2]; Return 0 [2]";
    assert_steps("", "5 - 3", left);
    assert_steps("--order left", "Diff(Eint 5, Eint 3)", left);
    assert_steps("", "Diff(Eint 5, Eint 3)", right);
    assert_steps("--order right", "5 - 3", right);
}

#[test]
fn a_conditional_pushes_one_branch() {
    let steps = "Expr1 Ifthenelse 1 []; Expr1 Iszero 1 []; Expr1 Eint 1 []; Expr2 Eint 1 [1]
        Expr2 Iszero 1 [false]; Expr2 Ifthenelse 1 []; Expr1 Eint 1 []; Expr2 Eint 1 [3]
        Return 0 [3]";
    assert_steps("", "Ifthenelse(Iszero(Eint 1), Eint 2, Eint 3)", steps);
}

#[test]
fn a_let_pushes_a_frame_or_reuses_a_finished_one() {
    let (program, start) =
        (r#"Let("x", Eint 1, Den "x")"#, "Expr1 Let 1 []; Expr1 Eint 1 []; Expr2 Eint 1 [1]");
    let kept = "Expr2 Let 2 []; Expr1 Den 2 []; Expr2 Den 2 [1]; Return 1 [1]; Return 0 [1]";
    let reused = "Expr2 Let 1 []; Expr1 Den 1 []; Expr2 Den 1 [1]; Return 0 [1]";
    assert_steps("", program, &format!("{start}; {kept}"));
    assert_steps("--tail-calls reuse", program, &format!("{start}; {reused}"));
}

#[test]
fn a_call_returns_onto_the_temporaries_below() {
    let steps = "Expr1 Sum 1 []; Expr1 Eint 1 []; Expr2 Eint 1 [9]; Expr1 Appl 1 [9]
        Expr1 Eint 1 [9]; Expr2 Eint 1 [9 4]; Expr1 Rec 1 [9 4]; Expr2 Rec 1 [9 4 <fun>]
        Expr2 Appl 2 []; Expr1 Den 2 []; Expr2 Den 2 [4]; Return 1 [9 4]; Expr2 Sum 1 [13]
        Return 0 [13]";
    assert_steps("", r#"Sum(Appl(Rec("f", Fun(["x"], Den "x")), [Eint 4]), Eint 9)"#, steps);
}

#[test]
fn scope_decides_what_a_free_name_gives() {
    let program = r#"Let("f", Fun([], Den "f"), Appl(Den "f", []))"#;
    let steps = |value: &str| {
        format!(
            "Expr1 Let 1 []; Expr1 Fun 1 []; Expr2 Fun 1 [<fun>]; Expr2 Let 2 []; Expr1 Appl 2 []
            Expr1 Den 2 []; Expr2 Den 2 [<fun>]; Expr2 Appl 3 []; Expr1 Den 3 []
            Expr2 Den 3 [{value}]; Return 2 [{value}]; Return 1 [{value}]; Return 0 [{value}]"
        )
    };
    assert_steps("", program, &steps("Unbound"));
    assert_steps("--scope dynamic", program, &steps("<fun>"));
}

#[test]
fn a_suspension_is_forced_at_each_use_or_at_the_first() {
    let program = "(fun x -> x; x end)(7)";
    let start = "Expr1 Appl 1 []; Expr1 Fun 1 []; Expr2 Fun 1 [<fun>]; Expr2 Appl 2 []
        Expr1 Seq 2 []";
    let force = "Expr1 Den 2 []; Expr2 Den 2 [<suspension>]; Expr2 Force 3 []; Expr1 Eint 3 []
        Expr2 Eint 3 [7]";
    let end = "Return 1 [7]; Return 0 [7]";
    let by_name = format!("{start}; {force}; Return 2 [7]; Expr2 Seq 2 []; {force}; Return 2 [7]");
    let by_need = format!(
        "{start}; {force}; Return 2 [<suspension> 7]; Expr2 Force 2 [7]; Expr2 Seq 2 []
        Expr1 Den 2 []; Expr2 Den 2 [7]"
    );
    assert_steps("--passing name", program, &format!("{by_name}; {end}"));
    assert_steps("--passing need", program, &format!("{by_need}; {end}"));
}

#[test]
fn a_declrec_defines_its_names_unless_all_are_functions() {
    let end = "Expr1 Ebool 2 []; Expr2 Ebool 2 [true]; Return 1 [true]; Return 0 [true]";
    let start = "Expr1 Declrec 1 []; Expr2 Declrec 2 []";
    let define = "Expr1 Eint 2 []; Expr2 Eint 2 [1]; Expr2 Declrec 2 []";
    assert_steps("", "declrec f = fun -> 1 end in true", &format!("{start}; {end}"));
    assert_steps("", "declrec x = 1 in true", &format!("{start}; {define}; {end}"));
}

#[test]
fn a_short_circuit_skips_or_checks_its_right_operand() {
    let skipped = "Expr1 OrElse 1 []; Expr1 Ebool 1 []; Expr2 Ebool 1 [true]
        Expr2 OrElse 1 [true]; Return 0 [true]";
    let checked = "Expr1 AndAlso 1 []; Expr1 Ebool 1 []; Expr2 Ebool 1 [true]; Expr2 AndAlso 1 []
        Expr1 Ebool 1 []; Expr2 Ebool 1 [false]; Expr2 AndAlso 1 [false]; Return 0 [false]";
    assert_steps("", "true || false", skipped);
    assert_steps("", "true && false", checked);
}

#[test]
fn a_loop_turns_until_its_cell_is_cleared() {
    let guard = |value: u8| {
        format!(
            "Expr1 While 2 []; Expr1 Deref 2 []; Expr1 Den 2 []; Expr2 Den 2 [<ref>]
            Expr2 Deref 2 [{value}]"
        )
    };
    let steps = format!(
        "Expr1 Let 1 []; Expr1 New 1 []; Expr1 Eint 1 []; Expr2 Eint 1 [1]; Expr2 New 1 [<ref>]
        Expr2 Let 2 []; {}; Expr2 While 2 []
        Expr1 Assign 2 []; Expr1 Den 2 []; Expr2 Den 2 [<ref>]; Expr1 Eint 2 [<ref>]
        Expr2 Eint 2 [<ref> 0]; Expr2 Assign 2 [0]; Expr2 While 2 []
        {}; Expr2 While 2 [false]; Return 1 [false]; Return 0 [false]",
        guard(1),
        guard(0)
    );
    assert_steps("", "decl c = var(1) in while !c do c := 0 end end", &steps);
}

#[test]
fn a_failing_run_is_traced_up_to_its_error() {
    let steps = "Expr1 Div 1 []; Expr1 Eint 1 []; Expr2 Eint 1 [1]; Expr1 Eint 1 [1]
        Expr2 Eint 1 [1 0]";
    assert_steps("", "1 / 0", steps);
}

#[test]
fn output_and_phrases_are_fields() {
    let ran = trace("--format json", "x;; println 2");
    assert_eq!((ran.error_kinds(), ran.code), (vec!["unbound"], 1));
    let steps = objects(&ran);
    let field = |name: &str| steps.iter().map(|step| step[name].to_string()).collect::<Vec<_>>();
    assert_eq!(field("phrase"), ["1", "2", "2", "2", "2", "2"]);
    assert_eq!(field("step"), ["1", "1", "2", "3", "4", "5"]);
    assert_eq!(field("output"), ["null", "null", "null", "null", "\"2\"", "null"]);
}

#[test]
fn large_temporaries_are_printed_whole() {
    let (ones, twos) = ("1".repeat(500), "2".repeat(500));
    let steps = objects(&trace("--format json", &format!("{ones} + {twos}")));
    assert_eq!(steps[4]["temps"], serde_json::json!([ones, twos]));
    assert_eq!(steps[5]["temps"][0], "3".repeat(500));
}
