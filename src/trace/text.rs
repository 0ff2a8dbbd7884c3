//! Each step as a table: a row for each frame and a column for each stack, the tops first.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::names::Names;
use super::watch::{Shown, Watch};
use super::{Window, show};
use crate::engine::machine::{Labelled, Machine, Value};
use crate::runtime::{Env, Host};
use crate::syntax::spelling::{counted, grouped};
use crate::syntax::{NodeId, Notation, Symbol, Tree};

pub const MIN_WIDTH: usize = 50;
pub const MAX_WIDTH: usize = 400;

const FRAMES_SHOWN: usize = 4;
const LINES_IN_TOP_FRAME: usize = 8;
const LINES_IN_LOWER_FRAME: usize = 3;
const BINDINGS_SHOWN: usize = 12;

/// Runs `machine` to the end of the window, and writes each state in lines of at most `width`
/// columns. The result, if the run got that far, is left in the machine.
pub fn text(
    machine: &mut Machine,
    window: Window,
    width: usize,
    out: &mut dyn Write,
    host: &mut dyn Host,
) -> io::Result<()> {
    let (names, mut callers) = (Names::new(machine, window.enters_library), Vec::new());
    let mut watch = Watch::new(machine, window, host);
    if watch.machine.result().is_some() {
        return Ok(());
    }
    let mut table = Table::new(watch.machine, &names, width);
    table.row(out, "frame", ["cstack", "tempvalstack", "envstack"])?;
    if window.from == 0 {
        write_heading("start", table.width, out)?;
        table.state(out, &watch)?;
    }
    while let Some(Shown { step, library, output }) = watch.show_step(&names, &mut callers) {
        let rule = match library {
            Some((name, steps)) => format!("Library {name}, {}", counted(steps, "step")),
            None => format!("{} {}", step.rule, step.construct.unwrap_or_default()),
        };
        write_heading(&format!("step {}: {}", step.number, rule.trim_end()), table.width, out)?;
        table.state(out, &watch)?;
        write_output(&output, out)?;
    }
    // A library call may print, and then fail.
    write_output(&watch.take_output(), out)
}

pub fn write_heading(title: &str, width: usize, out: &mut dyn Write) -> io::Result<()> {
    let title = show::fitted(title, width - 4);
    writeln!(out, "── {title} {}", "─".repeat(width - 4 - show::columns(&title)))
}

pub fn write_output(output: &str, out: &mut dyn Write) -> io::Result<()> {
    if output.is_empty() {
        return Ok(());
    }
    let lines = output.strip_suffix('\n').unwrap_or(output);
    writeln!(out, "output: {}", show::printed(lines, "        "))
}

struct Table<'t> {
    names: &'t Names<'t>,
    /// In OCaml, the earlier definitions that the phrase names.
    definitions: Vec<(Symbol, Value)>,
    tree: &'t Tree,
    notation: Notation,
    width: usize,
    number_width: usize,
    /// Of `cstack`, `tempvalstack` and `envstack`.
    widths: [usize; 3],
    /// The nodes in each subterm.
    sizes: Vec<u32>,
    /// A term is on `cstack` for many steps, and is printed once.
    printed: FxHashMap<(NodeId, usize), String>,
}

impl<'t> Table<'t> {
    fn new(machine: &Machine<'t>, names: &'t Names<'t>, width: usize) -> Self {
        let (tree, width) = (machine.tree, width.clamp(MIN_WIDTH, MAX_WIDTH));
        // The column holds "frame", and any depth that the window is likely to reach.
        let number_width = (machine.envstack.len().max(1).ilog10() as usize + 2).max("frame".len());
        let room = width - number_width - 3 * 3;
        let (temps, env) = ((room / 7).max("tempvalstack".len()), room * 3 / 10);
        let widths = [room - temps - env, temps, env];
        let (notation, sizes) = (machine.phrase().notation, sizes(tree));
        let definitions =
            if tree.is_ocaml() { names.definitions_in(machine.phrase().id) } else { vec![] };
        let printed = FxHashMap::default();
        Table { names, definitions, tree, notation, width, number_width, widths, sizes, printed }
    }

    fn state(&mut self, out: &mut dyn Write, watch: &Watch) -> io::Result<()> {
        let (machine, kinds) = (&*watch.machine, &watch.follower.frames);
        let frames = machine.envstack.len();
        if frames == 0 {
            let result = self.temps(machine.tempvalstack.items(), 1).concat();
            return self.row(out, "", ["", &result, ""]);
        }
        let mut left = frames;
        for _ in 0..FRAMES_SHOWN {
            let Some(frame) = left.checked_sub(1) else { break };
            left = frame;
            if kinds[frame].is_hidden {
                left = kinds[..frame].iter().rposition(|it| !it.is_hidden).map_or(0, |own| own + 1);
                let row = format!("{} of the library", counted((frame + 1 - left) as u64, "frame"));
                self.row(out, &(frame + 1).to_string(), [&row, "", ""])?;
                continue;
            }
            let most = if frame + 1 == frames { LINES_IN_TOP_FRAME } else { LINES_IN_LOWER_FRAME };
            let columns = [
                top_first(machine.cstack.frame(frame), most, |&entry| self.construct(entry)),
                self.temps(machine.tempvalstack.frame(frame), most),
                self.bindings(&machine.envstack[frame], most),
            ];
            for line in 0..columns.iter().map(Vec::len).fold(1, usize::max) {
                let number = if line == 0 { (frame + 1).to_string() } else { String::new() };
                let cells = columns.each_ref().map(|lines| lines.get(line).map_or("", |s| s));
                self.row(out, &number, cells)?;
            }
        }
        match left {
            0 => Ok(()),
            rest => self.row(out, "…", [&counted(rest as u64, "more frame"), "", ""]),
        }
    }

    fn row(&self, out: &mut dyn Write, number: &str, cells: [&str; 3]) -> io::Result<()> {
        let mut line = format!("{number:>0$}", self.number_width);
        for (cell, width) in cells.into_iter().zip(self.widths) {
            let cell = show::fitted(cell, width);
            line.extend([" │ ", &cell, &" ".repeat(width - show::columns(&cell))]);
        }
        writeln!(out, "{}", line.trim_end())
    }

    fn construct(&mut self, entry: Labelled) -> String {
        let (x, open) = match entry {
            Labelled::Expr1(x) => (x, "Expr1("),
            Labelled::Expr2(x) => (x, "Expr2("),
            Labelled::Expr2Again(stage, x) => (x, &*format!("Expr2({} ", stage.word())),
            Labelled::Define(binder) => {
                return format!("Expr2(define {})", show::name(self.tree, self.tree[binder].name));
            }
        };
        let (tree, notation, size) = (self.tree, self.notation, self.sizes[x.0 as usize]);
        let room = self.widths[0].saturating_sub(open.len() + ")".len()).max(1);
        let rest = self.printed.entry((x, room)).or_insert_with(|| {
            let within = |room: usize| show::term(tree, x, notation, room);
            let count = format!(" [{}]", counted(size.into(), "node"));
            let is_long = || size as usize > room || (size > 1 && within(room).contains('…'));
            match room.checked_sub(count.len()) {
                Some(less @ 8..) if is_long() => within(less) + ")" + &count,
                _ => within(room) + ")",
            }
        });
        format!("{open}{rest}")
    }

    fn temps(&self, values: &[Value], most: usize) -> Vec<String> {
        top_first(values, most, |value| {
            show::value(self.tree, self.notation, value, self.widths[1])
        })
    }

    /// The newest bindings, as many to a line as fit.
    fn bindings(&self, env: &Env, most: usize) -> Vec<String> {
        let (bindings, has_more) = show::visible(
            self.names.locals(env).chain(self.definitions.iter().cloned()),
            BINDINGS_SHOWN,
        );
        let words = bindings.iter().map(|(name, value)| {
            let value = show::value(self.tree, self.notation, value, self.widths[2]);
            format!("{} = {value}", show::name(self.tree, *name))
        });
        let mut lines: Vec<String> = Vec::new();
        for word in words.chain(has_more.then(|| "…".to_owned())) {
            match lines.last_mut() {
                Some(line) if show::columns(line) + 2 + show::columns(&word) <= self.widths[2] => {
                    line.extend([", ", &word]);
                }
                _ => lines.push(word),
            }
        }
        if lines.len() > most {
            lines.truncate(most - 1);
            lines.push("…".to_owned());
        }
        lines
    }
}

/// A line for each item, or for the top ones and then a count of the rest.
fn top_first<T>(stack: &[T], most: usize, show: impl FnMut(&T) -> String) -> Vec<String> {
    let shown = if stack.len() > most { most - 1 } else { stack.len() };
    let rest = (stack.len() - shown) as u64;
    let count = (rest > 0).then(|| format!("… {} more", grouped(rest)));
    stack.iter().rev().take(shown).map(show).chain(count).collect()
}

fn sizes(tree: &Tree) -> Vec<u32> {
    let mut sizes: Vec<u32> = Vec::with_capacity(tree.node_count());
    for id in tree.node_ids() {
        let children = tree.children(id).into_iter().map(|child| sizes[child.0 as usize]);
        sizes.push(children.fold(1, u32::saturating_add));
    }
    sizes
}
