//! OCaml's primitives and exceptions, in full.

use crate::engine::vm::Vm;
use crate::engine::vm::ir::{Label, Operand, Reg};
use crate::engine::vm::link::{HandlerRecord, Link};
use crate::engine::vm::primitives::{MAX_OPERANDS, PrimitiveCall};
use crate::engine::vm::word::{FIRST_EXCEPTION, Word};
use crate::runtime::primitives::Stop;
use crate::runtime::{Fault, Host};
use crate::syntax::Primitive;

use super::Abrupt;

impl Vm<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        operands: &[Operand],
        host: &mut dyn Host,
    ) -> Result<Word, Abrupt> {
        let mut result = self.try_primitive(primitive, operands, host);
        if let Err(Stop::Fault(Fault::Memory)) = result {
            self.collect(0, true)?;
            self.heap.forgo_growth();
            self.note_memory();
            result = self.try_primitive(primitive, operands, host);
        }
        Err(match result {
            Ok(word) => return Ok(word),
            Err(Stop::Fault(fault)) => Abrupt::Fault(fault),
            Err(Stop::Raise) => Abrupt::Raise(self.word(operands[0])?),
            Err(Stop::Exception(constructor, None)) => {
                Abrupt::Raise(Word::exception(constructor.0))
            }
            Err(Stop::Exception(constructor, Some(text))) => {
                let text = self.heap.new_string_of(&text)?;
                let exception = self.heap.new_block(FIRST_EXCEPTION + constructor.0, 1)?;
                self.heap.words[exception.index() + 1] = text;
                Abrupt::Raise(exception)
            }
        })
    }

    fn try_primitive(
        &mut self,
        primitive: Primitive,
        operands: &[Operand],
        host: &mut dyn Host,
    ) -> Result<Word, Stop> {
        let mut words = [Word::default(); MAX_OPERANDS];
        for (word, &operand) in words.iter_mut().zip(operands) {
            *word = self.word(operand)?;
        }
        let world = Some((&mut *self.budget, host as &mut dyn Host, &mut *self.channels));
        PrimitiveCall { heap: self.heap, operands: &words, world }.apply(primitive, self.tree)
    }

    pub(super) fn push_handler(&mut self, record: Reg, handler: Label) {
        let (at, link) =
            (self.at.frame + record.0 as usize, Link::new(self.program.address(handler), record.0));
        let words = HandlerRecord { outer: self.at.handler, link, depth: self.at.depth }.words();
        self.stack[at..][..words.len()].copy_from_slice(&words);
        self.at.handler = at * size_of::<Word>();
    }

    /// Gives the handler's first operation, if there is a handler.
    pub(super) fn unwind(&mut self, exception: Word) -> Option<usize> {
        let at = Some(self.at.handler / size_of::<Word>()).filter(|&at| at > 0)?;
        let HandlerRecord { outer, link, depth } =
            HandlerRecord::from_words(*self.stack[at..].first_chunk()?);
        self.descend_to(at - link.distance() as usize);
        (self.stack[at], self.at.handler, self.at.depth) = (exception, outer, depth);
        Some(link.address())
    }
}
