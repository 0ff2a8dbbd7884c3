//! From a region of operations to one Cranelift function.
//!
//! A call of the program is a jump within that function, and its frame is on the vm's stack. The
//! function takes the [`Context`](super::context::Context) and the operation to start at, and gives
//! the operation that the interpreters go on with.
//!
//! Each operation first makes its checks. One that fails leads to an *exit*, which writes the
//! registers back to the stack and stops before the operation.
//!
//! **What is written here is trusted as `unsafe` is.** The Rust compiler checks none of it, and a
//! wrong offset reads or writes outside the vm. Each change must keep the promise at the head of
//! `native/code.rs`, whatever words the stack and the heap hold.

mod arithmetic;
mod calls;
mod data;
mod emit;
mod floats;
mod handlers;
mod joins;
mod objects;
mod primitives;
mod registers;

use std::collections::BTreeMap;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    AbiParam, Block, Function, InstBuilder, Signature, UserFuncName, Value,
};
use cranelift_codegen::isa::CallConv;
use rustc_hash::FxHashMap;

use super::region::Region;
use crate::engine::vm::heap::MARGIN;
use crate::engine::vm::ir::{Comparison, Condition, Op, Operand, Program, links_between};
use crate::engine::vm::word::{Tag, Word};
use crate::syntax::{BinaryOp, UnaryOp};
use emit::field;
use joins::Joins;
use registers::Path;

/// An object with more words than this is left to the interpreter.
const LARGEST_OBJECT: u32 = 64;

#[derive(Clone, Copy)]
pub struct Source<'s> {
    pub program: &'s Program,
    pub region: &'s Region,
    /// Under a very low limit on integers, only the general interpreter does arithmetic.
    pub can_compute: bool,
}

pub struct Translation {
    pub function: Function,
    /// The operations at which it can start, in order.
    pub entries: Vec<usize>,
    /// It reads and writes this many words from the start of a frame, and no more.
    pub frame_words: usize,
    /// It reads the first so many of the heap's constants.
    pub constants: usize,
}

struct Translator<'s> {
    source: Source<'s>,
    program: &'s Program,
    cursor: FuncCursor<'s>,
    context: Value,
    heap: Value,
    /// The operation that is being translated, and what is known at the place being written.
    pc: usize,
    path: Path,
    frame_words: usize,
    constants: usize,
    joins: Joins,
    /// The operations with one way in, each with the unfinished block that leads there.
    waiting: FxHashMap<usize, (Block, Path)>,
    /// This operation's exit, once a check needs it.
    exit: Option<Block>,
    /// The exits are written last.
    exits: Vec<(Block, usize, Path)>,
    /// These blocks are shared: for stopping, for finding where a return or a raise leads, and for finding the
    /// function that a value of each arity stands for.
    stop: Block,
    return_dispatch: Block,
    raise_dispatch: Option<Block>,
    call_dispatch: BTreeMap<u32, Block>,
}

pub fn translate(source: Source, convention: CallConv) -> Translation {
    let mut signature = Signature::new(convention);
    signature.params.extend([AbiParam::new(I64), AbiParam::new(I32)]);
    signature.returns.push(AbiParam::new(I32));
    let mut function = Function::with_name_signature(UserFuncName::default(), signature);
    let (mut translator, start) = Translator::new(source, &mut function);
    let entries = translator.dispatch_entries(start);
    source.region.operations().for_each(|pc| translator.operation(pc));
    translator.dispatch_calls();
    translator.dispatch_returns();
    translator.dispatch_raises();
    translator.write_exits();
    let Translator { frame_words, constants, .. } = translator;
    Translation { function, entries, frame_words, constants }
}

impl Source<'_> {
    /// All that machine code supports. Any other operation is left to the general interpreter.
    fn supports(self, op: Op) -> bool {
        match op {
            Op::Move { src: value, .. } | Op::Return(value) => {
                !matches!(value, Operand::Literal(_))
            }
            Op::Unary { op, .. } => matches!(op, UnaryOp::Minus | UnaryOp::New | UnaryOp::Deref),
            Op::Binary { op, .. } => self.can_compute && arithmetic::supports(op),
            Op::Primitive { primitive, .. } => primitives::way(primitive).is_some(),
            Op::Branch { condition, .. } => match condition {
                Condition::Compare(op, ..) => Comparison::of_operator(op).is_some(),
                Condition::Primitive(primitive, ..) => {
                    Comparison::of_primitive(primitive).is_some()
                }
                Condition::Truth(..) | Condition::Words(..) | Condition::IsBlock(_) => true,
            },
            Op::Select { label, .. } => self.program.layouts.column(label).is_some(),
            Op::Closure { .. } | Op::Record { .. } => {
                self.program.effects(op).words <= LARGEST_OBJECT
            }
            Op::SetField { word, .. } => (word as usize) < MARGIN,
            Op::Global { .. }
            | Op::Constant { .. }
            | Op::Field { .. }
            | Op::Ancestor { .. }
            | Op::Curry { .. }
            | Op::Unbox { .. }
            | Op::Assign { .. }
            | Op::Cons { .. }
            | Op::Variant { .. }
            | Op::Lazy { .. }
            | Op::Layout { .. }
            | Op::Uncons { .. }
            | Op::Unwrap { .. }
            | Op::Force { .. }
            | Op::Remember { .. }
            | Op::Jump(_)
            | Op::Repeat(_)
            | Op::Call { .. }
            | Op::CallValue { .. }
            | Op::TailCall { .. }
            | Op::TailCallValue { .. }
            | Op::ExpectBoolean
            | Op::PushHandler { .. }
            | Op::PopHandler { .. }
            | Op::Raise { .. } => true,
            Op::MoveRow { .. } | Op::CheckBound(_) | Op::NoArm(_) | Op::Halt(_) | Op::Fail(_) => {
                false
            }
        }
    }
}

impl<'s> Translator<'s> {
    /// Also gives the function's second parameter.
    fn new(source: Source<'s>, function: &'s mut Function) -> (Self, Value) {
        let mut cursor = FuncCursor::new(function);
        let first = cursor.func.dfg.make_block();
        let [context, start] = [I64, I32].map(|ty| cursor.func.dfg.append_block_param(first, ty));
        cursor.insert_block(first);
        let [frame, fuel, depth, heap] = [field::FRAME, field::FUEL, field::DEPTH, field::HEAP]
            .map(|offset| cursor.ins().load(I64, emit::trusted(), context, offset));
        let mut translator = Translator {
            source,
            program: source.program,
            cursor,
            context,
            heap,
            pc: 0,
            path: Path::new(frame, fuel, depth),
            frame_words: 1,
            joins: Joins::default(),
            waiting: FxHashMap::default(),
            exit: None,
            exits: Vec::new(),
            stop: first,
            return_dispatch: first,
            raise_dispatch: None,
            constants: 0,
            call_dispatch: BTreeMap::new(),
        };
        translator.stop = translator.block_taking(1);
        translator.return_dispatch = translator.block_taking(1);
        translator.find_joins();
        (translator, start)
    }

    fn operation(&mut self, pc: usize) {
        (self.pc, self.exit) = (pc, None);
        self.receive_result();
        if !self.arrive() {
            return;
        }
        self.forget_dead_registers();
        let op = self.program.ops[pc];
        if !self.source.supports(op) {
            return self.stop_before(pc);
        }
        if op.callee_frame().is_some() || matches!(op, Op::Raise { .. }) {
            self.wrap_floats(pc, |_| true);
        } else if !floats::reads_bare_floats(op) {
            let mut read = Vec::new();
            self.program.for_each_read(op, |register| read.push(register));
            self.wrap_floats(pc, |register| read.contains(&register));
        }
        self.perform(op);
        if self.program.effects(op).goes_on && op.callee_frame().is_none() {
            self.go_to(pc + 1);
        }
    }

    fn perform(&mut self, op: Op) {
        let program = self.program;
        match op {
            Op::Move { dst, src } => self.copy(dst, src),
            Op::Global { dst, global } => self.global(dst, global),
            Op::Constant { dst, slot } => self.read_constant(dst, slot),
            Op::Unary { op: UnaryOp::Minus, dst, a } => {
                self.binary(BinaryOp::Diff, dst, Operand::Int(0), Operand::Reg(a))
            }
            Op::Binary { op, dst, a, b } => self.binary(op, dst, a, b),
            Op::Primitive { primitive, dst, first_operand } => {
                self.primitive(primitive, dst, program.operands_of(primitive, first_operand))
            }

            Op::Closure { dst, function, first_capture, running } => {
                self.closure(dst, function, first_capture, running)
            }
            Op::Curry { dst, callee, first } => self.curry(dst, callee, first),
            Op::Unary { op: UnaryOp::New, dst, a } => self.make(dst, Tag::Cell, None, [a]),
            Op::Lazy { dst, function } => self.make(dst, Tag::Lazy, None, [function]),
            Op::Cons { dst, head, tail } => self.make(dst, Tag::Cons, None, [head, tail]),
            Op::Variant { dst, label, content } => self.variant(dst, label, content),
            Op::Record { dst, layout, first, fields } => {
                self.make(
                    dst,
                    Tag::Block,
                    Some(Word::header(layout, fields)),
                    (0..fields).map(|n| first.plus(n)),
                );
            }

            Op::Field { dst, object, word } => self.follow(dst, object, [word]),
            Op::Ancestor { dst, closure, from, to } => {
                self.follow(dst, closure, links_between(from, to).map(|field| 1 + field))
            }
            Op::Unbox { dst, cell } => self.content(dst, cell, true),
            Op::Unary { op: UnaryOp::Deref, dst, a } => self.content(dst, a, false),
            Op::Select { dst, record, label } => self.select(dst, record, label),
            Op::Layout { dst, block } => self.layout(dst, block),
            Op::Uncons { list, head, tail, otherwise } => {
                self.uncons(list, [head, tail], program.address(otherwise))
            }
            Op::Unwrap { dst, variant, label, otherwise } => {
                self.unwrap(dst, variant, label, program.address(otherwise))
            }
            Op::Force { dst, list, done } => self.force(dst, list, program.address(done)),
            Op::SetField { object, word, src } => {
                let object = self.address_in(object);
                self.overwrite(object, word, src);
            }
            Op::Assign { cell, src } => {
                let cell = self.object(cell, Tag::Cell);
                self.overwrite(cell, 0, src);
            }
            Op::Remember { list, pair } => self.remember(list, pair),

            Op::Jump(label) => self.go_to(program.address(label)),
            Op::Branch { condition, when, target } => {
                self.branch(condition, when, program.address(target))
            }
            Op::Repeat(label) => self.repeat(program.address(label)),
            Op::Call { frame, function } => self.call(frame, function),
            Op::TailCall { function } => self.repeat(program.entry(function)),
            Op::CallValue { frame, callee, args } => self.call_value(Some(frame), callee, args),
            Op::TailCallValue { callee, args } => self.call_value(None, callee, args),
            Op::ExpectBoolean => self.expect_boolean(),
            Op::Return(result) => self.return_operand(result),
            Op::PushHandler { record, handler } => {
                self.push_handler(record, program.address(handler))
            }
            Op::PopHandler { record, .. } => self.pop_handler(record),
            Op::Raise { exception, is_first } => self.raise(exception, is_first),
            Op::Unary { .. }
            | Op::MoveRow { .. }
            | Op::CheckBound(_)
            | Op::NoArm(_)
            | Op::Halt(_)
            | Op::Fail(_) => unreachable!("`supports` does not list it"),
        }
    }
}
