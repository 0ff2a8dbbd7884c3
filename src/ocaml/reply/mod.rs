//! What the toplevel answers: the types and the values that a phrase has defined.

mod declarations;
mod literals;
mod values;

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::read::Author;
use super::types::Ty;
use super::types::predefined::{EXN, UNIT};
use super::types::print::TypePrinter;
use super::typing::scope::{Entry, Meaning};
use super::{Compiler, Phrase};
use crate::engine::session::Session;
use crate::runtime::Seen;
use values::{Extent, ValuePrinter};

/// Takes a text piece by piece. `Break` asks for no more.
pub type Sink<'s> = &'s mut dyn FnMut(&[u8]) -> ControlFlow<()>;

impl Compiler {
    /// A line for each thing that the latest phrase defines, without values: `val x : int`.
    pub fn signature(&mut self, phrase: &Phrase) -> Vec<String> {
        let shown = phrase
            .shown
            .map(|ty| format!("- : {}", self.with_printer(|printer| printer.whole(ty))));
        let entries = last_of_each_name(&phrase.entries).into_iter();
        shown
            .into_iter()
            .chain(entries.map(|entry| self.with_printer(|printer| printer.entry(entry))))
            .collect()
    }

    /// The toplevel's answer to the latest phrase, which has just given its value. Each reply ends
    /// a line. It is bytes, since OCaml shows those of a string as they are.
    pub fn replies(&mut self, phrase: &Phrase, session: &dyn Session) -> Vec<u8> {
        let (mut text, mut lines) = (Vec::new(), self.signature(phrase).into_iter());
        let entries = last_of_each_name(&phrase.entries).into_iter().map(|entry| match entry {
            Entry::Value(_, value) => Some((value.scheme, Some(value.meaning))),
            Entry::Types(_) | Entry::Exception(..) | Entry::Module(..) | Entry::Signature(..) => {
                None
            }
        });
        for value in phrase.shown.map(|ty| Some((ty, None))).into_iter().chain(entries) {
            text.extend(lines.next().unwrap_or_default().bytes());
            if let Some((ty, meaning)) = value {
                text.extend(b" = ");
                self.write_value(
                    phrase,
                    session,
                    meaning,
                    ty,
                    Extent::Cut,
                    &mut collecting(&mut text),
                );
            }
            text.push(b'\n');
        }
        text
    }

    /// `Exception: Not_found.` and a line end, after a phrase that has just raised it.
    pub fn exception_reply(&mut self, phrase: &Phrase, session: &dyn Session) -> Vec<u8> {
        let (mut text, exn) = (b"Exception: ".to_vec(), self.typer.types.named(EXN, &[]));
        self.write_value(phrase, session, None, exn, Extent::Cut, &mut collecting(&mut text));
        text.extend(b".\n");
        text
    }

    /// Whether `run` shows the phrase's value: it is a bare expression, and its value is not `()`.
    pub fn shows_value(&mut self, phrase: &Phrase, session: &dyn Session) -> bool {
        let Some(ty) = phrase.shown.filter(|_| phrase.is_expression) else { return false };
        match self.own_text(session.result(&self.lowered.tree), 3) {
            Some(text) => text != "()",
            None => !self.typer.types.is(ty, UNIT),
        }
    }

    /// The whole value that the phrase has just given, with no line end.
    pub fn write_result(&mut self, phrase: &Phrase, session: &dyn Session, sink: Sink) {
        if let Some(ty) = phrase.shown {
            self.write_value(phrase, session, None, ty, Extent::Whole, sink);
        }
    }

    /// The value of a name or, with no `meaning`, the session's result.
    fn write_value(
        &mut self,
        phrase: &Phrase,
        session: &dyn Session,
        meaning: Option<Meaning>,
        ty: Ty,
        extent: Extent,
        sink: Sink,
    ) {
        let tree = &self.lowered.tree;
        let value = match meaning {
            None => session.result(tree),
            Some(Meaning::Variable(variable)) => {
                self.lowered.symbol_of(variable).and_then(|name| session.value_of(tree, name))
            }
            Some(Meaning::Intrinsic(_) | Meaning::Promised) => None,
        };
        let width = if extent == Extent::Cut { 2000 } else { 1 << 24 };
        let _ = match (self.own_text(value.clone(), width), value) {
            (Some(text), _) => sink(text.as_bytes()),
            (None, None) => sink(b"<fun>"),
            (None, Some(value)) => {
                self.typer.types.allow_steps(u64::MAX);
                ValuePrinter::new(&mut self.typer.types, &self.lowered, &phrase.visible, extent)
                    .write(value, ty, sink)
            }
        };
    }

    /// Under dynamic scope a value need not have its type, so it describes itself.
    fn own_text(&self, value: Option<Seen>, width: usize) -> Option<String> {
        value.filter(|_| !self.typer.trusts_types_of(Author::User))?.own_text(width)
    }

    pub(super) fn with_printer<T>(&mut self, work: impl FnOnce(&mut TypePrinter) -> T) -> T {
        let types = self.typer.scope().types.clone();
        let visible = |name: &str| types.get(name).copied();
        self.typer.types.allow_steps(u64::MAX);
        work(&mut TypePrinter::new(&mut self.typer.types, &visible, Some(&mut self.weak_variables)))
    }
}

fn collecting(text: &mut Vec<u8>) -> impl FnMut(&[u8]) -> ControlFlow<()> {
    |piece| {
        text.extend(piece);
        ControlFlow::Continue(())
    }
}

/// The entries, without the values that a later one hides.
fn last_of_each_name(entries: &[Entry]) -> Vec<&Entry> {
    let mut seen = FxHashSet::default();
    let is_last = |entry: &&Entry| {
        if let Entry::Value(name, _) = entry { seen.insert(name.clone()) } else { true }
    };
    let mut kept: Vec<_> = entries.iter().rev().filter(is_last).collect();
    kept.reverse();
    kept
}
