//! The operations on data, in full.

use crate::engine::vm::Vm;
use crate::engine::vm::ir::{Operand, Reg};
use crate::engine::vm::word::{Tag, Word};
use crate::runtime::{Fault, Kind, Wanted};
use crate::syntax::Symbol;

impl Vm<'_> {
    pub(super) fn allocate<const N: usize>(
        &mut self,
        dst: Reg,
        tag: Tag,
        words: [Word; N],
    ) -> Result<(), Fault> {
        *self.register(dst) = self.heap.new_object(tag, words).ok_or(Fault::Memory)?;
        Ok(())
    }

    pub(super) fn new_record(&mut self, layout: u32, first: Reg, fields: u32) -> Option<Word> {
        let values = &self.stack[self.at.frame + first.0 as usize..][..fields as usize];
        self.heap.new_record(Word::header(layout, fields), values)
    }

    pub(super) fn select(&self, record: Reg, label: Symbol) -> Result<Word, Fault> {
        let Some((layout, fields)) = self.heap.block(self.read(record)) else {
            return Err(self.value(Operand::Reg(record)).mismatch(0, Wanted::Just(Kind::Record)));
        };
        let (layouts, layout) = (&self.program.layouts, layout as usize);
        let at = layouts
            .position(layout, label, self.tree)
            .ok_or(Fault::NoField(layouts.records[layout]))?;
        Ok(self.heap.words[fields.start + at])
    }

    /// Whether the value is a list that is not empty.
    pub(super) fn uncons(&mut self, list: Reg, head: Reg, tail: Reg) -> bool {
        let Some(parts) = self.heap.uncons(self.read(list)) else { return false };
        *self.register(head) = parts[0];
        *self.register(tail) = parts[1];
        true
    }

    /// Whether the value is a variant with this label.
    pub(super) fn unwrap(&mut self, dst: Reg, variant: Reg, label: Symbol) -> bool {
        let content = self.heap.unwrap(self.read(variant), Word::label(label));
        content.map(|content| *self.register(dst) = content).is_some()
    }

    /// Whether the value is a lazy list whose function must be called.
    pub(super) fn force(&mut self, dst: Reg, list: Reg) -> bool {
        let (word, is_pending) = self.heap.force(self.read(list));
        *self.register(dst) = word;
        is_pending
    }

    pub(super) fn no_arm(&self, subject: Reg) -> Fault {
        match self.read(subject).as_label() {
            Some(label) => Fault::NoArmForLabel(label),
            None => Fault::NoArm(self.value(Operand::Reg(subject)).kind()),
        }
    }
}
