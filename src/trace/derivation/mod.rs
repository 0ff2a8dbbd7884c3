//! The derivation of an engine that recurses: each evaluation, with those it needs indented below.

mod environment;

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::listener::Listener;
use super::text::{MAX_WIDTH, MIN_WIDTH};
use super::{Ending, Window, show};
use crate::engine::bookkeeping::Watcher;
use crate::engine::session::Ran;
use crate::engine::{recursive, subst};
use crate::runtime::{Answer, FileMode, Host, Options, Stats, Value};
use crate::syntax::{Node, NodeId, Notation, Term, Tree};
use environment::{bindings, with_code};

/// Room that a line leaves for ` = ` and a short value.
const VALUE_WIDTH: usize = 10;

pub struct Derivation<'a> {
    notation: Notation,
    window: Window,
    width: usize,
    step: u64,
    /// The evaluations that have begun and not ended.
    depth: usize,
    max_depth: usize,
    /// For each evaluation that has begun, whether it is the library's and is left out.
    hidden: Vec<bool>,
    /// How many evaluations have been written, and how many may be.
    count: u64,
    max_count: u64,
    runs_to_the_end: bool,
    /// What the outermost evaluation has given.
    value: Option<Answer>,
    /// The columns of the last line, if it is a judgement whose value may yet follow there.
    open_line: Option<usize>,
    /// The first write that failed. The run stops at its next poll.
    written: io::Result<()>,
    out: &'a mut dyn Write,
    /// It keeps what an OCaml program writes, until the next line of the derivation.
    listener: Listener<'a, String>,
}

impl<'a> Derivation<'a> {
    pub fn new(
        window: Window,
        width: usize,
        out: &'a mut dyn Write,
        host: &'a mut dyn Host,
    ) -> Self {
        let (notation, width) = (Notation::Decl, width.clamp(MIN_WIDTH, MAX_WIDTH));
        let (step, depth, open_line, written) = (0, 0, None, Ok(()));
        let max_depth = usize::MAX;
        Derivation {
            notation,
            window,
            width,
            step,
            depth,
            max_depth,
            hidden: Vec::new(),
            count: 0,
            max_count: u64::MAX,
            runs_to_the_end: false,
            value: None,
            open_line,
            written,
            out,
            listener: Listener::new(host),
        }
    }

    /// Ends the window early: after this many lines that begin an evaluation, or before one that
    /// lies within this many others.
    pub fn within(self, max_count: u64, max_depth: usize) -> Self {
        Derivation { max_count, max_depth, ..self }
    }

    /// Whether the run goes on after the window, with nothing written.
    pub fn running_to_the_end(self, runs_to_the_end: bool) -> Self {
        Derivation { runs_to_the_end, ..self }
    }

    /// Writes the evaluations of an OCaml item, which `run` has a session make.
    pub fn of_item(mut self, run: impl FnOnce(&mut Self) -> Ran) -> io::Result<Ending> {
        self.notation = Notation::Ocaml;
        let ending = Ending::of_item(run(&mut self), self.value.take());
        self.finish(ending)
    }

    /// Writes each `eval(E, env) = v`.
    pub fn recursive(mut self, term: &Term, options: &Options) -> io::Result<Ending> {
        self.notation = term.notation;
        let outcome = recursive::run(term, options, &mut self);
        self.finish(Ending::of_outcome(outcome))
    }

    /// Writes each `eval(E) = v`, where `E` is a term after substitution.
    pub fn subst(mut self, term: &Term, options: &Options) -> io::Result<Ending> {
        self.notation = term.notation;
        let outcome = subst::run(term, options, &mut self);
        self.finish(Ending::of_outcome(outcome))
    }

    fn finish(mut self, ending: Ending) -> io::Result<Ending> {
        self.write_output();
        self.close_line();
        self.written?;
        let has_failed = matches!(ending.result, Some(Err(_))) || ending.exit.is_some();
        Ok(match self.step > self.window.to && !(self.runs_to_the_end && has_failed) {
            true => Ending { steps: self.window.to, result: None, exit: None },
            false => ending,
        })
    }

    fn write_output(&mut self) {
        let output = std::mem::take(&mut self.listener.printed);
        if !output.is_empty() {
            self.close_line();
            self.print(output.strip_suffix('\n').unwrap_or(&output));
        }
    }

    /// `rest` is what follows the term, given the room that the two have.
    fn begin(&mut self, step: u64, tree: &Tree, term: NodeId, rest: impl FnOnce(usize) -> String) {
        self.step = step;
        let is_hidden = tree.is_library(term) && !self.window.enters_library;
        self.hidden.push(is_hidden);
        if self.hidden.len() > self.max_depth || (!is_hidden && self.count == self.max_count) {
            self.window.to = self.window.to.min(step - 1);
        }
        if is_hidden {
            return;
        }
        self.write_output();
        self.count += 1;
        if self.is_shown() {
            self.close_line();
            let indent = self.indent();
            let frame = show::columns(&indent) + "eval()".len() + VALUE_WIDTH;
            let room = self.width.saturating_sub(frame).max(8);
            let rest = rest(room);
            let room = room.saturating_sub(show::columns(&rest)).max(1);
            let term = show::term(tree, term, self.notation, room);
            let line = format!("{indent}eval({term}{rest})");
            self.put(&line);
            self.open_line = Some(show::columns(&line));
        }
        self.depth += 1;
    }

    fn end<E: Clone>(&mut self, tree: &Tree, sign: &str, value: &Value<E>) {
        if self.hidden.len() == 1 && tree.is_ocaml() {
            self.value = Some(value.answer(tree));
        }
        if self.hidden.pop() == Some(true) {
            return;
        }
        self.write_output();
        self.depth -= 1;
        if self.is_shown() {
            let indent = self.indent();
            let room = self.width.saturating_sub(show::columns(&indent) + sign.len() + 1);
            let value = with_code(tree, self.notation, value, room);
            let value = format!("{sign} {}\n", show::fitted(&value, room));
            if self.open_line.is_some_and(|used| used + 1 + show::columns(&value) <= self.width) {
                self.open_line = None;
                self.put(&format!(" {value}"));
            } else {
                self.close_line();
                self.put(&(indent + &value));
            }
        }
    }

    /// A bar for each pending evaluation. When they would crowd the line, a count takes their place.
    fn indent(&self) -> String {
        let bars = self.depth % (self.width / 5);
        let count =
            if bars < self.depth { format!("[{}] ", self.depth - bars) } else { String::new() };
        count + &"│ ".repeat(bars)
    }

    fn is_shown(&self) -> bool {
        (self.window.from..=self.window.to).contains(&self.step)
    }

    fn close_line(&mut self) {
        if self.open_line.take().is_some() {
            self.put("\n");
        }
    }

    fn put(&mut self, text: &str) {
        if self.written.is_ok() {
            self.written = self.out.write_all(text.as_bytes());
        }
    }
}

impl Watcher<recursive::Env> for Derivation<'_> {
    fn enter(&mut self, step: u64, tree: &Tree, term: NodeId, env: &recursive::Env) {
        let notation = self.notation;
        let sought = if let Node::Den(name, _) = tree[term] { Some(name) } else { None };
        self.begin(step, tree, term, |room| {
            format!(", [{}]", bindings(tree, notation, env, sought, room))
        });
    }

    fn leave(&mut self, tree: &Tree, value: &Value<recursive::Env>) {
        self.end(tree, "=", value);
    }

    fn raise(&mut self, tree: &Tree, exception: &Value<recursive::Env>) {
        self.end(tree, "raises", exception);
    }
}

impl Watcher<()> for Derivation<'_> {
    fn enter(&mut self, step: u64, tree: &Tree, term: NodeId, (): &()) {
        self.begin(step, tree, term, |_| String::new());
    }

    fn leave(&mut self, tree: &Tree, value: &Value<()>) {
        self.end(tree, "=", value);
    }

    fn raise(&mut self, tree: &Tree, exception: &Value<()>) {
        self.end(tree, "raises", exception);
    }
}

impl Host for Derivation<'_> {
    fn print(&mut self, line: &str) {
        if self.is_shown() {
            let indent = self.indent();
            let line = show::printed(line, &format!("{indent}        "));
            self.put(&format!("{indent}output: {line}\n"));
        }
    }

    fn stream(&mut self, data: &Answer) -> bool {
        self.print(&show::answer(data));
        true
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        if self.written.is_err() || (self.step > self.window.to && !self.runs_to_the_end) {
            return ControlFlow::Break(());
        }
        self.listener.poll(stats)
    }

    fn write(&mut self, channel: u32, bytes: &[u8]) -> io::Result<()> {
        self.listener.write(channel, bytes)
    }

    fn flush(&mut self, channel: u32) -> io::Result<()> {
        self.listener.flush(channel)
    }

    fn read(&mut self, channel: u32) -> io::Result<Vec<u8>> {
        self.listener.read(channel)
    }

    fn open(&mut self, path: &[u8], mode: FileMode) -> io::Result<u32> {
        self.listener.open(path, mode)
    }

    fn close(&mut self, channel: u32) -> io::Result<()> {
        self.listener.close(channel)
    }

    fn arguments(&mut self) -> Vec<Vec<u8>> {
        self.listener.arguments()
    }

    fn clock(&mut self) -> f64 {
        self.listener.clock()
    }

    fn seed(&mut self) -> u64 {
        self.listener.seed()
    }
}
