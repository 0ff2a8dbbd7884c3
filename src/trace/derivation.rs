//! The derivation of an engine that recurses: each evaluation, with those it needs indented below.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::text::{MAX_WIDTH, MIN_WIDTH};
use super::{Ending, Window, show};
use crate::engine::bookkeeping::Watcher;
use crate::engine::{recursive, subst};
use crate::runtime::{Answer, Host, Options, Outcome, Stats, Value};
use crate::syntax::{Node, NodeId, Notation, Symbol, Term, Tree};

const BINDINGS_SHOWN: usize = 12;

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
    /// The columns of the last line, if it is a judgement whose value may yet follow there.
    open_line: Option<usize>,
    /// The first write that failed. The run stops at its next poll.
    written: io::Result<()>,
    out: &'a mut dyn Write,
    host: &'a mut dyn Host,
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
            open_line,
            written,
            out,
            host,
        }
    }

    /// Ends the window early, before an evaluation that lies within this many others.
    pub fn no_deeper_than(self, max_depth: usize) -> Self {
        Derivation { max_depth, ..self }
    }

    /// Writes each `eval(E, env) = v`.
    pub fn recursive(mut self, term: &Term, options: &Options) -> io::Result<Ending> {
        self.notation = term.notation;
        let outcome = recursive::run(term, options, &mut self);
        self.finish(outcome)
    }

    /// Writes each `eval(E) = v`, where `E` is a term after substitution.
    pub fn subst(mut self, term: &Term, options: &Options) -> io::Result<Ending> {
        self.notation = term.notation;
        let outcome = subst::run(term, options, &mut self);
        self.finish(outcome)
    }

    fn finish(mut self, outcome: Outcome) -> io::Result<Ending> {
        self.close_line();
        self.written?;
        Ok(match self.step > self.window.to {
            true => Ending { steps: self.window.to, result: None },
            false => Ending { steps: outcome.stats.steps, result: Some(outcome.result) },
        })
    }

    /// `rest` is what follows the term, given the room that the two have.
    fn begin(&mut self, step: u64, tree: &Tree, term: NodeId, rest: impl FnOnce(usize) -> String) {
        self.step = step;
        if self.depth == self.max_depth {
            self.window.to = self.window.to.min(step - 1);
        }
        if self.is_shown() {
            self.close_line();
            let indent = self.indent();
            let frame = show::columns(&indent) + "eval()".len() + VALUE_WIDTH;
            let room = self.width.saturating_sub(frame).max(8);
            let rest = rest(room);
            let room = room.saturating_sub(show::columns(&rest)).max(1);
            let term = show::term(tree, term, self.notation, room);
            let line = format!("{indent}eval({term}{rest})");
            self.write(&line);
            self.open_line = Some(show::columns(&line));
        }
        self.depth += 1;
    }

    /// `value` is given the room that it may take.
    fn end(&mut self, value: impl FnOnce(usize) -> String) {
        self.depth -= 1;
        if self.is_shown() {
            let indent = self.indent();
            let room = self.width.saturating_sub(show::columns(&indent) + "= ".len());
            let value = format!("= {}\n", show::fitted(&value(room), room));
            if self.open_line.is_some_and(|used| used + 1 + show::columns(&value) <= self.width) {
                self.open_line = None;
                self.write(&format!(" {value}"));
            } else {
                self.close_line();
                self.write(&(indent + &value));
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
            self.write("\n");
        }
    }

    fn write(&mut self, text: &str) {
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
        let notation = self.notation;
        self.end(|room| with_code(tree, notation, value, room));
    }
}

impl Watcher<()> for Derivation<'_> {
    fn enter(&mut self, step: u64, tree: &Tree, term: NodeId, (): &()) {
        self.begin(step, tree, term, |_| String::new());
    }

    fn leave(&mut self, tree: &Tree, value: &Value<()>) {
        let notation = self.notation;
        self.end(|room| with_code(tree, notation, value, room));
    }
}

/// The newest bindings, in two fifths of the line's room. If the term is a name whose binding is not
/// among those, that one is added, and they take all the room that the name leaves.
fn bindings(
    tree: &Tree,
    notation: Notation,
    env: &recursive::Env,
    sought: Option<Symbol>,
    room: usize,
) -> String {
    let all = || env.0.newest_first().filter(|&(name, _)| !tree.is_hidden(name));
    let (visible, has_more) = show::visible(all(), BINDINGS_SHOWN);
    let (text, count) = newest(tree, notation, &visible, has_more, room * 2 / 5);
    let is_missing = |name: &Symbol| visible[..count].iter().all(|(shown, _)| shown != name);
    let Some(binding) =
        sought.filter(is_missing).and_then(|it| all().find(|(name, _)| *name == it))
    else {
        return text;
    };
    let width = room.saturating_sub(show::name(tree, binding.0).len() + ", []".len());
    let is_oldest = !has_more && visible.last().is_some_and(|(name, _)| *name == binding.0);
    let room = (width / 2).max(16).min(width.saturating_sub(show::columns("…, ")));
    let (last, _) = newest(tree, notation, &[binding], !is_oldest, room);
    let room = width.saturating_sub(show::columns(&last) + ", ".len());
    let newer = visible.iter().take_while(|(name, _)| *name != binding.0).count();
    let mut first = (1..=newer).rev().map(|n| newest(tree, notation, &visible[..n], true, room));
    let first = first.find(|(text, _)| text.ends_with(", …"));
    match first.unwrap_or_else(|| ("…".to_owned(), 0)) {
        (text, count) if visible.get(count).is_some_and(|(name, _)| *name == binding.0) => {
            format!("{}{last}", text.trim_end_matches('…'))
        }
        (text, _) => format!("{text}, {last}"),
    }
}

/// As many of these bindings as fit in `width` columns, and how many those are.
fn newest(
    tree: &Tree,
    notation: Notation,
    visible: &[(Symbol, &Value<recursive::Env>)],
    has_more: bool,
    width: usize,
) -> (String, usize) {
    let mut text = String::new();
    for (at, &(name, value)) in visible.iter().enumerate() {
        let start =
            format!("{text}{}{} = ", if at > 0 { ", " } else { "" }, show::name(tree, name));
        let is_last = at + 1 == visible.len() && !has_more;
        let rest = if is_last { 0 } else { show::columns(", …") };
        let room = width.saturating_sub(show::columns(&start) + rest);
        // A long value leaves room for the next bindings.
        let room = if is_last { room } else { room.min((width / 2).max(12)) };
        let value = show::fitted(&with_code(tree, notation, value, room.max(1)), room.max(1));
        if at > 0 && (room == 0 || value == "…") {
            return (show::fitted(&(text + ", …"), width), at);
        }
        text = start + &value;
    }
    (show::fitted(&(text + if has_more { ", …" } else { "" }), width), visible.len())
}

/// A value in about `width` columns. The course writes a function as its code.
fn with_code<E: Clone>(tree: &Tree, notation: Notation, value: &Value<E>, width: usize) -> String {
    match value {
        Value::Fun(code, _) => show::term(tree, *code, notation, width),
        // A slot never holds a slot.
        Value::Slot(slot) => with_code(tree, notation, &slot.get(), width),
        other => show::value(tree, notation, other, width),
    }
}

impl Host for Derivation<'_> {
    fn print(&mut self, line: &str) {
        if self.is_shown() {
            let indent = self.indent();
            let line = show::printed(line, &format!("{indent}        "));
            self.write(&format!("{indent}output: {line}\n"));
        }
    }

    fn stream(&mut self, data: &Answer) -> bool {
        self.print(&show::answer(data));
        true
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        if self.written.is_err() || self.step > self.window.to {
            return ControlFlow::Break(());
        }
        self.host.poll(stats)
    }
}
