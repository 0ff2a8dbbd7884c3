//! A run as the stack of its activation records, written at each call and each result.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::follow::{Effect, Opening};
use super::names::Names;
use super::text::{MAX_WIDTH, MIN_WIDTH, write_heading, write_output};
use super::watch::Watch;
use super::{Window, show};
use crate::engine::machine::{Labelled, Machine, Value};
use crate::runtime::{Env, Host, Scope};
use crate::syntax::spelling::{counted, grouped};
use crate::syntax::{Node, NodeId, Symbol};

const RECORDS_SHOWN: usize = 6;
const NAMES_SHOWN: usize = 8;
const VALUE_WIDTH: usize = 30;

/// Runs `machine` to the end of the window, and writes the records in lines of at most `width`
/// columns. The result, if the run got that far, is left in the machine.
pub fn calls(
    machine: &mut Machine,
    window: Window,
    width: usize,
    out: &mut dyn Write,
    host: &mut dyn Host,
) -> io::Result<()> {
    let names = Names::new(machine, window.enters_library);
    let mut stack = Stack { names, records: vec![], locals: vec![], makers: Default::default() };
    // The records that the window begins with are known only to one who has seen them pushed.
    let mut watch = Watch::new(machine, Window { from: 0, ..window }, host);
    let width = width.clamp(MIN_WIDTH, MAX_WIDTH);
    while let Some(effect) = watch.step() {
        stack.follow(&watch, &effect);
        if effect.step.number < window.from {
            watch.take_output();
        } else if let Some(event) = stack.event(&watch, &effect) {
            write_output(&watch.take_output(), out)?;
            write_heading(&format!("step {}: {event}", effect.step.number), width, out)?;
            stack.write(&watch, width, out)?;
        }
    }
    write_output(&watch.take_output(), out)
}

struct Stack<'t> {
    names: Names<'t>,
    records: Vec<Record>,
    /// What the frames have bound besides the parameters, each with its frame's depth.
    locals: Vec<(usize, Symbol, Value)>,
    /// For the environment of each closure, the call that made it: its position, and its first step.
    makers: FxHashMap<usize, Option<(usize, u64)>>,
}

struct Record {
    name: String,
    /// Of its lowest frame.
    depth: usize,
    born: u64,
    /// A hidden function of the library has none to show.
    callee: Option<(NodeId, Env)>,
    arguments: Vec<(Symbol, Value)>,
    first_local: usize,
    is_reused: bool,
}

impl Stack<'_> {
    fn follow(&mut self, watch: &Watch, effect: &Effect) {
        let (machine, depth) = (&*watch.machine, watch.machine.envstack.len());
        while self.records.pop_if(|record| record.depth > depth).is_some() {}
        while self.locals.pop_if(|(own, ..)| *own > depth).is_some() {}
        let is_hidden = watch.follower.is_hidden();
        match (&effect.opening, effect.top) {
            (Some(opening), _) if !(is_hidden && effect.was_hidden) => {
                self.open(machine, opening, effect.step.number, is_hidden);
            }
            (None, Some(Labelled::Expr2(x)))
                if matches!(machine.tree[x], Node::Fun { .. } | Node::Rec { .. }) =>
            {
                self.note_closure(machine.tempvalstack.top());
            }
            _ => {}
        }
    }

    fn open(&mut self, machine: &Machine, opening: &Opening, born: u64, is_hidden: bool) {
        let (tree, depth) = (machine.tree, machine.envstack.len());
        let binders = match (opening.arm, tree[opening.by]) {
            (Some(at), Node::Match { arms, .. } | Node::Try { arms, .. }) => {
                Some(tree.binders(tree[arms][at]))
            }
            _ => opening.names,
        };
        let names = binders.into_iter().flat_map(|it| it.iter()).map(|binder| tree[binder].name);
        let shown = names.filter(|&name| self.names.is_shown(name));
        let bound: Vec<_> =
            shown.filter_map(|it| Some((it, machine.envstack[depth - 1].lookup(it)?))).collect();
        let Some((fun, env)) = &opening.callee else {
            if let Node::Declrec { .. } = tree[opening.by] {
                self.note_closure(bound.first().map(|(_, value)| value));
            }
            return self.locals.extend(bound.into_iter().map(|(name, it)| (depth, name, it)));
        };
        while self.locals.pop_if(|(own, ..)| *own == depth).is_some() {}
        let is_reused = self.records.pop_if(|record| record.depth == depth).is_some();
        self.records.push(Record {
            name: self.names.of_call(Some(*fun), opening.named_by),
            callee: (!is_hidden).then(|| (*fun, env.clone())),
            arguments: bound,
            first_local: self.locals.len(),
            depth,
            born,
            is_reused,
        });
    }

    fn note_closure(&mut self, closure: Option<&Value>) {
        if let Some(Value::Fun(_, env)) = closure {
            let maker = self.records.last().map(|record| (self.records.len() - 1, record.born));
            // A call without parameters runs in an environment that is older than itself.
            let has_names = |record: &Record| {
                !record.arguments.is_empty() || self.locals.len() > record.first_local
            };
            if self.records.last().is_none_or(has_names)
                || !self.makers.contains_key(&env.identity())
            {
                self.makers.insert(env.identity(), maker);
            }
        }
    }

    /// What the step means to someone who looks only at the calls.
    fn event(&self, watch: &Watch, effect: &Effect) -> Option<String> {
        let (machine, top) = (&*watch.machine, self.records.last());
        let value = || machine.tempvalstack.top().map(|value| self.value(machine, value));
        Some(match top {
            _ if watch.follower.is_hidden() => return None,
            _ if effect.has_raised(machine) => format!("{} is raised", value()?),
            _ if effect.has_caught(machine) => "the exception is caught".to_owned(),
            Some(Record { name, is_reused: true, .. }) if effect.is_call() => {
                format!("{name} is called, in its caller's record")
            }
            Some(Record { name, .. }) if effect.is_call() => format!("{name} is called"),
            Some(Record { name, .. }) if watch.follower.is_returning(machine) => {
                format!("{name} returns {}", value()?)
            }
            _ => return None,
        })
    }

    fn write(&self, watch: &Watch, width: usize, out: &mut dyn Write) -> io::Result<()> {
        let machine = &*watch.machine;
        let digits = grouped(self.records.len() as u64).len().max(3);
        let mut line = |number: &str, text: &str| {
            writeln!(out, "{number:>digits$} │ {}", show::fitted(text, width - digits - 3))
        };
        let mut locals_end = self.locals.len();
        for (at, record) in self.records.iter().enumerate().rev().take(RECORDS_SHOWN) {
            let number = grouped(at as u64 + 1);
            let locals = &self.locals[record.first_local..locals_end];
            locals_end = record.first_local;
            let Some((fun, env)) = &record.callee else {
                line(&number, &format!("{}, in the library", record.name))?;
                continue;
            };
            let arguments = self.listed(machine, record.arguments.iter().map(|(n, v)| (*n, v)));
            line(&number, &format!("{} ({arguments})", record.name))?;
            if !locals.is_empty() {
                let locals = self.listed(machine, locals.iter().map(|(_, n, v)| (*n, v)));
                line("", &format!("  locals: {locals}"))?;
            }
            let (dynamic, lexical) =
                (place(at.checked_sub(1)), self.static_link(machine, *fun, env));
            line("", &format!("  dynamic link: {dynamic}; static link: {lexical}"))?;
        }
        match self.records.len().saturating_sub(RECORDS_SHOWN) {
            0 if self.records.is_empty() => line("", "no call is under way"),
            0 => Ok(()),
            rest => line("…", &counted(rest as u64, "more record")),
        }
    }

    fn static_link(&self, machine: &Machine, fun: NodeId, env: &Env) -> String {
        if machine.options().scope == Scope::Dynamic {
            return "none".to_owned();
        }
        match self.makers.get(&env.identity()) {
            Some(None) => return place(None),
            Some(&Some((at, born))) if self.records.get(at).is_some_and(|it| it.born == born) => {
                return place(Some(at));
            }
            _ => {}
        }
        match &self.names.kept_by(fun, env)[..] {
            [] => place(None),
            kept => format!("kept ({})", self.listed(machine, kept.iter().map(|(n, v)| (*n, v)))),
        }
    }

    fn listed<'v>(
        &self,
        machine: &Machine,
        bindings: impl ExactSizeIterator<Item = (Symbol, &'v Value)>,
    ) -> String {
        let skipped = bindings.len().saturating_sub(NAMES_SHOWN);
        let words = bindings.skip(skipped).map(|(name, value)| {
            format!("{} = {}", show::name(machine.tree, name), self.value(machine, value))
        });
        (skipped > 0)
            .then(|| "…".to_owned())
            .into_iter()
            .chain(words)
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn value(&self, machine: &Machine, value: &Value) -> String {
        let notation = machine.phrase().notation;
        show::fitted(&show::value(machine.tree, notation, value, VALUE_WIDTH), VALUE_WIDTH)
    }
}

fn place(record: Option<usize>) -> String {
    record.map_or("the program".to_owned(), |at| grouped(at as u64 + 1))
}
