//! OCaml's items on the vm, one after another, over one growing program and one heap.

use super::lower::Definition;
use super::stack::Stack;
use super::word::Word;
use super::{Halted, Kept};
use crate::engine::session::{Ending, Item, Ran, Session};
use crate::runtime::{Context, Fault, Host, Options, Seen, Stats};
use crate::syntax::{Notation, Symbol, Tree};

pub struct VmSession {
    kept: Kept,
    /// The constant that holds the latest item's value or exception.
    result: Option<u32>,
}

impl VmSession {
    pub fn new(options: &Options) -> Self {
        VmSession { kept: Kept::new(options), result: None }
    }

    fn seen(&self, slot: u32) -> Seen<'_> {
        Seen::new(&self.kept.heap, self.kept.heap.constants[slot as usize])
    }
}

impl Session for VmSession {
    fn run(&mut self, tree: &Tree, item: &Item, options: &Options, host: &mut dyn Host) -> Ran {
        let context = Context { tree, root: item.root, notation: Notation::Ocaml, options };
        self.result
            .take()
            .into_iter()
            .for_each(|slot| self.kept.heap.give_up_constant(slot, false));
        self.kept.budget.begin_again(options);
        let (mut value, mut stats) = (None, Stats::default());
        let ending = match self.kept.load(context) {
            Err(fault) => Ending::Failed(context.explain(fault, item.root, std::iter::empty())),
            Ok(mut vm) => {
                let halted = vm.run(host);
                stats = vm.stats();
                match halted {
                    Ok(Halted::With(result)) => {
                        value = vm.word(result).ok();
                        Ending::Value
                    }
                    Ok(Halted::Raising(exception)) => {
                        value = Some(exception);
                        let (site, calls) = vm.place_of_raise();
                        Ending::Exception(context.uncaught(&&*vm.heap, &exception, site, calls))
                    }
                    Err(Fault::Exit(code)) => Ending::Exit(code),
                    Err(fault) => Ending::Failed(vm.explain(fault, context)),
                }
            }
        };
        self.result = value.map(|value| self.kept.heap.add_constant(value));
        match (&ending, value) {
            (Ending::Value, Some(value)) => self.kept.define(&item.defines, value),
            (Ending::Failed(_), _) => self.kept.tidy(tree),
            _ => {}
        }
        self.kept.stack = Stack::default();
        self.kept.budget.pause();
        Ran { ending, stats }
    }

    fn result<'s>(&'s self, _: &'s Tree) -> Option<Seen<'s>> {
        Some(self.seen(self.result?))
    }

    fn value_of<'s>(&'s self, _: &'s Tree, name: Symbol) -> Option<Seen<'s>> {
        Some(self.seen(self.kept.defined.get(&name)?.slot))
    }

    fn finish_line(&mut self, host: &mut dyn Host) {
        self.kept.channels.finish_line(host);
    }
}

impl Kept {
    /// `value` is that of the one name, or a tuple for several.
    pub(super) fn define(&mut self, names: &[Symbol], value: Word) {
        let Kept { heap, defined, .. } = self;
        for (&name, at) in names.iter().zip(1..) {
            let value = if names.len() == 1 { value } else { heap.words[value.index() + at] };
            let definition = Definition { slot: heap.add_constant(value), is_captured: false };
            if let Some(hidden) = defined.insert(name, definition) {
                heap.give_up_constant(hidden.slot, hidden.is_captured);
            }
        }
    }
}
