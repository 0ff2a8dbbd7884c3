//! Reading records and lists, and making and reading variants.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::emit::{field, offset, trusted};
use crate::engine::vm::ir::Reg;
use crate::engine::vm::word::{CONTENT, LABEL_BITS, TAG_BITS, Tag, VARIANT, Word};
use crate::syntax::Symbol;

impl Translator<'_> {
    pub(super) fn select(&mut self, dst: Reg, record: Reg, label: Symbol) {
        let layouts = &self.program.layouts;
        let column = layouts.column(label).expect("without a column it always leaves");
        let entries = &layouts.table[column as usize..][..layouts.records.len()];
        let mut owners = entries.iter().zip(0..).filter(|&(&word, _)| word > 0);
        let value = match (owners.next(), owners.next()) {
            (Some((&word, layout)), None) => {
                let object = self.object(record, Tag::Block);
                let own = self.layout_of(object);
                let differs = self.compare(IntCC::NotEqual, own, layout);
                self.exit_if(differs);
                self.load_word(object, word.into())
            }
            _ => self.select_by_table(record, column),
        };
        self.set(dst, value);
    }

    fn select_by_table(&mut self, record: Reg, column: u32) -> Value {
        let object = self.object(record, Tag::Block);
        let (layout, height) = (self.layout_of(object), self.program.layouts.records.len());
        let is_unknown = self.compare(IntCC::UnsignedGreaterThanOrEqual, layout, height as i64);
        self.exit_if(is_unknown);
        let table = self.load(self.context, field::LAYOUTS);
        let row = self.cursor.ins().iadd(table, layout);
        let word = self.cursor.ins().uload8(I64, trusted(), row, column as i32);
        let is_missing = self.compare(IntCC::Equal, word, 0);
        self.exit_if(is_missing);
        self.load_far(object, word)
    }

    pub(super) fn layout(&mut self, dst: Reg, block: Reg) {
        let block = self.address_in(block);
        let layout = self.layout_of(block);
        let word = self.cursor.ins().iadd(layout, layout);
        self.set_int(dst, word);
    }

    /// The high half of a block's header.
    fn layout_of(&mut self, record: Value) -> Value {
        let high_half = if cfg!(target_endian = "little") { 4 } else { 0 };
        self.cursor.ins().uload32(trusted(), record, high_half)
    }

    pub(super) fn variant(&mut self, dst: Reg, label: Symbol, content: Reg) {
        let (content, (fits, held)) = (self.get(content), self.block_with_value());
        let (too_large, is_narrow) = (self.cold_block(), self.block());
        self.exit();
        let raised = self.cursor.ins().ishl_imm_u(content, i64::from(LABEL_BITS));
        let narrowed = self.cursor.ins().sshr_imm_u(raised, i64::from(LABEL_BITS));
        let is_wide = self.cursor.ins().icmp(IntCC::NotEqual, narrowed, content);
        self.cursor.ins().brif(is_wide, too_large, &[], is_narrow, &[]);
        self.begin(is_narrow);
        let tag = self.masked(content, (1 << TAG_BITS) - 1);
        let [is_variant, is_lazy] =
            [VARIANT, CONTENT as i64].map(|it| self.compare(IntCC::Equal, tag, it));
        let is_ambiguous = self.cursor.ins().bor(is_variant, is_lazy);
        self.when(is_ambiguous, too_large, |this| {
            let word = this.allocate(CONTENT, &[content]);
            let raised = this.cursor.ins().ishl_imm_u(word, i64::from(LABEL_BITS));
            this.jump(fits, &[raised]);
        });
        self.jump(fits, &[raised]);
        self.begin(fits);
        let word = self.plus(held, Word::label(label).0);
        self.set(dst, word);
    }

    pub(super) fn unwrap(&mut self, dst: Reg, variant: Reg, label: Symbol, otherwise: usize) {
        let value = self.get(variant);
        let own = self.masked(value, (1 << LABEL_BITS) - 1);
        let differs = self.compare(IntCC::NotEqual, own, Word::label(label).0);
        self.go_to_if(differs, otherwise);
        let is_read = self.program.liveness.before(self.pc + 1).contains(dst);
        if !is_read && !self.is_global(self.pc, dst) {
            return;
        }
        let held = self.cursor.ins().sshr_imm_u(value, i64::from(LABEL_BITS));
        let ((found, content), outside) = (self.block_with_value(), self.cold_block());
        let other_tag = self.lacks_tag(held, CONTENT);
        self.cursor.ins().brif(other_tag, found, &[held.into()], outside, &[]);
        self.begin(outside);
        let object = self.address_of(held);
        let large = self.load(object, 0);
        self.jump(found, &[large]);
        self.begin(found);
        self.set(dst, content);
    }

    pub(super) fn uncons(&mut self, list: Reg, parts: [Reg; 2], otherwise: usize) {
        let value = self.get(list);
        let is_other = self.lacks_tag(value, Tag::Cons);
        self.go_to_if(is_other, otherwise);
        let pair = self.address_of(value);
        let words = [0, 1].map(|word| self.load(pair, offset(word)));
        parts.into_iter().zip(words).for_each(|(part, word)| self.set(part, word));
    }

    /// It leaves if the list is gone, or has been forced meanwhile.
    pub(super) fn remember(&mut self, list: Reg, pair: Reg) {
        let object = self.object(list, Tag::Lazy);
        let held = self.load(object, 0);
        let is_pending = self.lacks_tag(held, Tag::Cons);
        let is_forced = self.compare(IntCC::Equal, is_pending, 0);
        self.exit_if(is_forced);
        self.overwrite(object, 0, pair);
    }

    pub(super) fn force(&mut self, dst: Reg, list: Reg, done: usize) {
        let (value, (ready, subject), path) =
            (self.get(list), self.block_with_value(), self.path.clone());
        let (is_other, other) = (self.lacks_tag(value, Tag::Lazy), self.block());
        self.when(is_other, other, |this| this.jump(ready, &[value]));
        let object = self.address_of(value);
        let held = self.load(object, 0);
        let (is_pending, pending) = (self.lacks_tag(held, Tag::Cons), self.block());
        self.cursor.ins().brif(is_pending, pending, &[], ready, &[held.into()]);
        self.begin(ready);
        self.set(dst, subject);
        self.go_to(done);
        self.begin(pending);
        self.path = path;
        self.set(dst, held);
    }
}
