//! The protocol of `tristack kernel`, with no Python.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::support::{BINARY, tristack};

struct Kernel {
    process: Child,
    events: Lines<BufReader<ChildStdout>>,
    cells: u32,
}

impl Kernel {
    fn start() -> Kernel {
        let mut command = Command::new(BINARY);
        command.args(["kernel", "--protocol=1"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        Kernel { events: BufReader::new(process.stdout.take().unwrap()).lines(), process, cells: 0 }
    }

    fn send(&mut self, request: Value) {
        writeln!(self.process.stdin.as_ref().unwrap(), "{request}").unwrap();
    }

    fn next_event(&mut self) -> Value {
        serde_json::from_str(&self.events.next().expect("it has ended").unwrap()).unwrap()
    }

    fn ask(&mut self, request: Value) -> Value {
        self.send(request);
        self.next_event()
    }

    fn begin(&mut self, code: &str) {
        self.cells += 1;
        self.send(json!({ "ask": "run", "name": format!("In [{}]", self.cells), "code": code }));
    }

    /// The events up to `done`, each as `event: text` or `error[kind]: message`.
    fn outputs(&mut self) -> Vec<String> {
        let mut outputs = Vec::<String>::new();
        loop {
            let event = self.next_event();
            let field = |name: &str| event[name].as_str().unwrap();
            match (field("event"), outputs.last_mut()) {
                ("done", _) => return outputs,
                ("error", _) => {
                    outputs.push(format!("error[{}]: {}", field("kind"), field("message")))
                }
                // Where a stream is cut into events is a matter of timing.
                (name @ ("stdout" | "stderr"), Some(last)) if last.starts_with(name) => {
                    *last += field("text");
                }
                (name, _) => outputs.push(format!("{name}: {}", field("text"))),
            }
        }
    }

    fn run(&mut self, code: &str) -> Vec<String> {
        self.begin(code);
        self.outputs()
    }

    /// The outputs of a cell, with only the kind of each error, and no text for a page.
    fn gist(&mut self, code: &str) -> Vec<String> {
        self.run(code).into_iter().map(gist).collect()
    }
}

fn gist(output: String) -> String {
    let is_long = output.starts_with("error") || output.starts_with("page");
    if is_long { output.split(':').next().unwrap().to_owned() } else { output }
}

impl Drop for Kernel {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn another_version_is_refused() {
    let ran = tristack(&["kernel", "--protocol=2"]);
    assert_eq!((ran.error_kinds(), &*ran.stdout), (vec!["unsupported"], ""));
}

#[test]
fn cells_keep_their_definitions_through_errors_and_exit() {
    let mut kernel = Kernel::start();
    assert_eq!(
        kernel.gist("let x = print_string \"a\"; 1 let y = x / 0 let z = x + true;; x"),
        [
            "stdout: a",
            "reply: val x : int = 1",
            "reply: Exception: Division_by_zero.",
            "error[exception]",
            "error[type]",
            "reply: - : int = 1"
        ]
    );
    assert!(
        kernel.run("exit 3;; let x = 2")[0].starts_with("stderr: `exit 3` has ended this cell")
    );
    assert_eq!(kernel.gist("let x = (;;"), ["error[syntax]"]);
    assert_eq!(kernel.gist("x;; y"), ["reply: - : int = 1", "error[unbound]"]);
}

#[test]
fn a_request_that_cannot_be_read_costs_only_itself() {
    let mut kernel = Kernel::start();
    for request in [json!(7), json!({ "ask": "dance" }), json!({ "ask": "inspect", "code": "x" })] {
        kernel.send(request);
        assert!(kernel.outputs()[0].starts_with("error[io]: cannot read a request"));
    }
    let far = json!({ "ask": "inspect", "code": "succ", "cursor": u64::MAX });
    assert_eq!(kernel.ask(far)["text"], "val succ : int -> int");
}

#[test]
fn an_interrupt_stops_a_loop_and_a_wait_for_input_and_nothing_later() {
    let mut kernel = Kernel::start();
    for (code, first) in [
        ("print_string \"on\"; while true do () done", "stdout"),
        ("read_line ()", "input"),
        ("while true do try ignore (read_line ()) with _ -> () done", "input"),
    ] {
        kernel.begin(&format!("{code};; let late = 1"));
        assert_eq!(kernel.next_event()["event"], first);
        kernel.send(json!({ "ask": "interrupt" }));
        let outputs: Vec<_> = kernel.outputs().into_iter().map(gist).collect();
        assert_eq!(outputs, ["error[interrupted]"], "{code}");
    }
    kernel.send(json!({ "ask": "interrupt" }));
    let outputs = kernel.gist("for i = 1 to 50_000 do () done;; late");
    assert_eq!(outputs, ["reply: - : unit = ()", "error[unbound]"]);
}

#[test]
fn input_comes_a_line_at_a_time() {
    let mut kernel = Kernel::start();
    kernel.begin("let a = read_int () in try read_line () with End_of_file -> string_of_int a");
    for text in ["42\n", ""] {
        assert_eq!(kernel.next_event()["event"], "input");
        kernel.send(json!({ "ask": "input", "text": text }));
    }
    assert_eq!(kernel.outputs(), ["reply: - : string = \"42\""]);
}

#[test]
fn a_flood_is_cut_for_its_cell_alone() {
    let mut kernel = Kernel::start();
    let outputs = kernel.run("for i = 1 to 3 do print_string (String.make 1_000_000 'a') done");
    assert_eq!(outputs[0].len(), "stdout: ".len() + (2 << 20));
    assert!(outputs[1].contains("What more it prints is not shown") && outputs.len() == 3);
    assert_eq!(kernel.run("print_string \"b\"")[0], "stdout: b");
}

#[test]
fn the_process_ends_with_its_input_even_in_a_loop() {
    let mut kernel = Kernel::start();
    kernel.begin("print_string \"on\"; while true do () done");
    kernel.next_event();
    drop(kernel.process.stdin.take());
    assert!(kernel.process.wait().unwrap().success());
}

#[test]
fn each_notation_keeps_its_own_names() {
    let mut kernel = Kernel::start();
    kernel.run("let x = \"OCaml's\"");
    let outputs = kernel.run("%notation decl\ndecl x = 20;;\nx + 22");
    assert_eq!(outputs, ["stdout: Cells are in decl notation.\nx = 20\n42\n"]);
    assert_eq!(kernel.run("%notation brace\nx * 2").concat().lines().last(), Some("40"));
    assert_eq!(kernel.run("%notation ocaml\nx")[1], "reply: - : string = \"OCaml's\"");
    for wrong in ["%notation java", "%notation decl brace", "%%stpe", "%%step 'a", "%"] {
        assert_eq!(kernel.gist(wrong), ["error[syntax]"], "{wrong}");
    }
}

#[test]
fn completions_are_of_the_name_before_the_cursor() {
    let mut kernel = Kernel::start();
    for (code, cursor, start, name) in [
        ("\"è\" ^ String.uppercase_a more", 24, 6, "String.uppercase_ascii"),
        ("point.string_of_b", 17, 6, "string_of_bool"),
        ("%%s", 3, 0, "%%step"),
    ] {
        let answer = kernel.ask(json!({ "ask": "complete", "code": code, "cursor": cursor }));
        assert_eq!(
            (&answer["start"], &answer["matches"][0]["name"]),
            (&json!(start), &json!(name))
        );
    }
}

#[test]
fn a_stepped_cell_runs_among_the_earlier_ones() {
    let mut kernel = Kernel::start();
    kernel.run("let count = ref 0 let next () = incr count; !count");
    kernel.run("next () + 1000");
    let outputs = kernel.run("%%step\nlet second = next ()");
    assert_eq!(outputs[0], "reply: val second : int = 2");
    assert!(outputs[1].starts_with("page: <!doctype html>") && outputs.len() == 2);
    for (text, is_shown) in [("let next ()", true), ("let second", true), ("+ 1000", false)] {
        assert_eq!(outputs[1].contains(text), is_shown, "{text}");
    }
    assert_eq!(kernel.gist("%%step --to 3\nsecond + next ()"), ["reply: - : int = 5", "page"]);
    assert_eq!(
        kernel.gist("%%step --max-steps 50\nwhile true do () done"),
        ["error[limit]", "page"]
    );
    for wrong in ["%%step --scope lexical\n1", "%%step --from 2 --to 1\n1"] {
        assert_eq!(kernel.gist(wrong), ["error[syntax]"], "{wrong}");
    }
}

#[test]
fn a_cell_that_is_stepped_under_other_rules_changes_nothing() {
    let mut kernel = Kernel::start();
    kernel.run("let rate = 2 let total = ref 0 let add n = total := !total + rate * n");
    kernel.run("add 1");
    let outputs = kernel.gist("%%step --scope dynamic\nlet rate = 10;; add 3; !total");
    assert_eq!(outputs[1..], ["reply: - : int = 32", "page"]);
    assert_eq!(kernel.run("(rate, !total)"), ["reply: - : int * int = (2, 2)"]);
}

#[test]
fn the_courses_notations_are_stepped_too() {
    let mut kernel = Kernel::start();
    kernel.run("%notation decl\ndecl rate = 2;;\ndecl times = fun n -> rate * n end;;");
    let outputs = kernel.run("%%step --scope dynamic\ndecl rate = 10 in times(3) end");
    assert_eq!(outputs[0], "stdout: 30\n");
    assert!(outputs[1].starts_with("page") && outputs[1].contains("rate * n"));
    assert_eq!(kernel.gist("%%step\ndecl x = 1;;"), ["error[syntax]"]);
}

#[test]
#[ignore = "needs ocaml"]
fn the_interpreter_of_the_cells_is_checked() {
    let mut kernel = Kernel::start();
    kernel.run(include_str!("../../../examples/sets_interpreter.ml"));
    let outputs = kernel.run("%%check --random 20");
    assert!(outputs[0].starts_with("stdout") && outputs[0].contains("fault: Map"), "{outputs:?}");
}
