//! Runs any one operation in full. Values and errors come from the operators that every engine uses.

mod data;
mod limits;
mod ocaml;
mod values;

use super::ir::{Condition, Demand, Label, Op, Operand, Reg, links_between};
use super::link::Link;
use super::word::{Tag, Word};
use super::{Halted, Vm};
use crate::runtime::{self, Cells, Fault, Host, Kind, Value, operators};
use crate::syntax::{BinaryOp, Node, UnaryOp};

/// Why an operation does not go on as usual.
enum Abrupt {
    Fault(Fault),
    Raise(Word),
    /// A handler has no arm for this exception.
    PassOn(Word),
    Halt(Operand),
}

impl From<Fault> for Abrupt {
    fn from(fault: Fault) -> Self {
        Abrupt::Fault(fault)
    }
}

impl Vm<'_> {
    /// Tells how the run ends, if this was its last operation.
    pub(super) fn run_one_operation(
        &mut self,
        host: &mut dyn Host,
    ) -> Result<Option<Halted>, Fault> {
        let op = self.program.ops[self.at.pc];
        self.prepare(op, host)?;
        self.at.pc = match self.perform(op, host) {
            Ok(next) => next,
            Err(Abrupt::Fault(fault)) => return Err(fault),
            Err(Abrupt::Halt(result)) => return Ok(Some(Halted::With(result))),
            Err(abrupt @ (Abrupt::Raise(exception) | Abrupt::PassOn(exception))) => {
                if let Abrupt::Raise(_) = abrupt {
                    self.at.raised_at = self.at.pc;
                }
                let Some(handler) = self.unwind(exception) else {
                    return Ok(Some(Halted::Raising(exception)));
                };
                handler
            }
        };
        Ok(None)
    }

    /// Gives the operation that comes next.
    fn perform(&mut self, op: Op, host: &mut dyn Host) -> Result<usize, Abrupt> {
        let (program, following) = (self.program, self.at.pc + 1);
        let jump_if = |is_taken: bool, label: Label| {
            Ok(if is_taken { program.address(label) } else { following })
        };
        match op {
            Op::Move { dst, src } => *self.register(dst) = self.word(src)?,
            Op::Global { dst, global } => *self.register(dst) = self.stack[global.0 as usize],
            Op::Constant { dst, slot } => *self.register(dst) = self.heap.constants[slot as usize],
            Op::MoveRow { dst, src, count } => {
                let [to, from] = [dst, src].map(|first| self.at.frame + first.0 as usize);
                self.stack.copy_within(from..from + count as usize, to);
            }
            Op::Field { dst, object, word } => {
                *self.register(dst) = self.word_of(self.read(object), word)
            }
            Op::SetField { object, word, src } => {
                self.heap.store_anyhow(self.read(object).index() + word as usize, self.read(src))
            }
            Op::Ancestor { dst, closure, from, to } => {
                *self.register(dst) = self.ancestor(self.read(closure), from, to);
            }
            Op::Closure { dst, function, first_capture, running } => {
                let captures = self.program.captures_of(function, first_capture);
                let (registers, running) = (&self.stack[self.at.frame..], self.read(running));
                let closure = self.heap.new_closure(function, captures, registers, running);
                *self.register(dst) = closure.ok_or(Fault::Memory)?;
            }
            Op::Curry { dst, callee, first } => {
                let partial = self.heap.new_partial(self.read(callee), self.read(first), program);
                *self.register(dst) = partial.ok_or(Fault::Memory)?;
            }
            Op::Unbox { dst, cell } => match self.heap.words[self.read(cell).index()] {
                Word::UNSET => return Err(Fault::TooEarly.into()),
                word => *self.register(dst) = word,
            },
            Op::Assign { cell, src } => match self.read(cell).as_object(Tag::Cell) {
                Some(index) => self.heap.store_anyhow(index, self.read(src)),
                None => return Err(operators::not_a_cell(&self.value(Operand::Reg(cell))).into()),
            },
            Op::Unary { op, dst, a } => *self.register(dst) = self.unary(op, a, host)?,
            Op::Binary { op, dst, a, b } => *self.register(dst) = self.binary(op, a, b)?,
            Op::Primitive { primitive, dst, first_operand } => {
                *self.register(dst) =
                    self.primitive(primitive, program.operands_of(primitive, first_operand), host)?;
            }

            Op::Cons { dst, head, tail } => {
                self.allocate(dst, Tag::Cons, [self.read(head), self.read(tail)])?;
            }
            Op::Variant { dst, label, content } => {
                let variant = self.heap.new_variant(Word::label(label), self.read(content));
                *self.register(dst) = variant.ok_or(Fault::Memory)?;
            }
            Op::Lazy { dst, function } => self.allocate(dst, Tag::Lazy, [self.read(function)])?,
            Op::Record { dst, layout, first, fields } => {
                *self.register(dst) =
                    self.new_record(layout, first, fields).ok_or(Fault::Memory)?;
            }
            Op::Select { dst, record, label } => {
                *self.register(dst) = self.select(record, label)?
            }
            Op::Layout { dst, block } => {
                *self.register(dst) =
                    Word::wrapped(self.word_of(self.read(block), 0).as_header().0 as i64);
            }
            Op::Uncons { list, head, tail, otherwise } => {
                return jump_if(!self.uncons(list, head, tail), otherwise);
            }
            Op::Unwrap { dst, variant, label, otherwise } => {
                return jump_if(!self.unwrap(dst, variant, label), otherwise);
            }
            Op::Force { dst, list, done } => return jump_if(!self.force(dst, list), done),
            Op::Remember { list, pair } => {
                *self.register(pair) =
                    self.heap.remember(self.read(list), self.read(pair)).ok_or(Fault::Memory)?;
            }
            Op::CheckBound(a) => self.value(Operand::Reg(a)).check_bound()?,
            Op::NoArm(subject) => return Err(self.no_arm(subject).into()),

            Op::Jump(label) | Op::Repeat(label) => return jump_if(true, label),
            Op::Branch { condition, when, target } => {
                return jump_if(self.holds(condition, host)? == when, target);
            }
            Op::Call { frame, function } => {
                self.push_frame(frame);
                return Ok(program.entry(function));
            }
            Op::TailCall { function } => return Ok(program.entry(function)),
            Op::CallValue { frame, callee, args } => {
                let entry = self.pass_closure(frame, callee, args)?;
                self.push_frame(frame);
                return Ok(entry);
            }
            Op::TailCallValue { callee, args } => {
                return Ok(self.pass_closure(Reg(0), callee, args)?);
            }
            Op::ExpectBoolean => {
                *self.register(Reg(0)) = self.link().expecting_boolean(self.at.pc).0
            }
            Op::Return(result) => {
                let result = self.word(result)?;
                return Ok(self.return_word(result)?);
            }
            Op::PushHandler { record, handler } => self.push_handler(record, handler),
            Op::PopHandler { record, .. } => self.at.handler = self.read(record).0 as usize,
            Op::Raise { exception, is_first: true } => {
                return Err(Abrupt::Raise(self.read(exception)));
            }
            Op::Raise { exception, is_first: false } => {
                return Err(Abrupt::PassOn(self.read(exception)));
            }
            Op::Halt(result) => return Err(Abrupt::Halt(result)),
            Op::Fail(fault) => return Err(fault.into()),
        }
        Ok(following)
    }

    fn unary(&mut self, op: UnaryOp, a: Reg, host: &mut dyn Host) -> Result<Word, Fault> {
        let word = self.read(a);
        match (op, word.as_object(Tag::Cell)) {
            (UnaryOp::New, _) => self.heap.new_object(Tag::Cell, [word]).ok_or(Fault::Memory),
            (UnaryOp::Deref, Some(index)) => Ok(self.heap.words[index]),
            (UnaryOp::Print, _) => {
                let answer = self.answer(Operand::Reg(a))?;
                runtime::data::print(&answer, self.budget, host).map(|()| word)
            }
            _ => {
                let value = self.value(Operand::Reg(a));
                let result = operators::unary(op, value, self.tree, self.budget, host)?;
                self.scalar(result)
            }
        }
    }

    fn binary(&mut self, op: BinaryOp, a: Operand, b: Operand) -> Result<Word, Fault> {
        let result = match (op, self.value(a), self.value(b)) {
            (BinaryOp::Plus, Value::Str(_), Value::Compound(_))
            | (BinaryOp::Plus, Value::Compound(_), Value::Str(_)) => {
                let (a, b) = (self.answer(a)?, self.answer(b)?);
                runtime::data::join(&a, &b, self.budget)?
            }
            // `Iszero a` is lowered as `Eq(a, 0)`, but takes no string.
            (BinaryOp::Eq, a @ Value::Str(_), _)
                if let Node::Unary(..) = self.tree[self.program.sites[self.at.pc]] =>
            {
                return Err(a.mismatch(0, runtime::Wanted::Just(Kind::Int)));
            }
            (_, a, b) => {
                operators::binary(op, a, b, self.tree, self.budget, &mut Cells::default())?
            }
        };
        self.scalar(result)
    }

    fn holds(&mut self, condition: Condition, host: &mut dyn Host) -> Result<bool, Abrupt> {
        Ok(match condition {
            Condition::Compare(op, a, b) => self.binary(op, a, b)? == Word::TRUE,
            Condition::Truth(a, Demand::Guard(notation)) => {
                operators::guard(&self.value(Operand::Reg(a)), notation)?
            }
            Condition::Truth(a, Demand::Boolean(operand)) => {
                operators::boolean(&self.value(Operand::Reg(a)), operand)?
            }
            Condition::Words(comparison, a, b) => {
                comparison.accepts(Some(self.read(a).0.cmp(&self.word(b)?.0)))
            }
            Condition::Primitive(primitive, a, b) => {
                self.primitive(primitive, &[a, b].map(Operand::Reg), host)? != Word(0)
            }
            Condition::IsBlock(a) => self.read(a).is(Tag::Block),
        })
    }

    /// Puts the callee after its arguments, and gives its entry.
    fn pass_closure(&mut self, frame: Reg, callee: Reg, args: u32) -> Result<usize, Fault> {
        let Some(entry) = self.heap.entry(self.read(callee), args, self.program) else {
            let refusal =
                operators::callee(self.tree, self.value(Operand::Reg(callee)), args as usize);
            return Err(refusal.expect_err("it is no function of this many arguments"));
        };
        *self.register(frame.plus(args + 1)) = self.read(callee);
        Ok(entry as usize)
    }

    fn push_frame(&mut self, frame: Reg) {
        *self.register(frame) = Link::new(self.at.pc + 1, frame.0).0;
        self.at.frame += frame.0 as usize;
        self.at.depth += 1;
        self.budget.max_depth = self.budget.max_depth.max(self.at.depth);
    }

    /// Gives the operation that the caller goes on with.
    pub(super) fn return_word(&mut self, result: Word) -> Result<usize, Fault> {
        let link = self.link();
        if let Some(demander) = link.demander() {
            // An error belongs to the `&&` or `||` that made the demand.
            operators::boolean(&self.value_of(result), 1).inspect_err(|_| self.at.pc = demander)?;
        }
        *self.register(Reg(0)) = result;
        self.descend_to(self.at.frame - self.program.distance(link));
        self.at.depth -= 1;
        Ok(link.address())
    }

    fn link(&self) -> Link {
        Link(self.read(Reg(0)))
    }

    fn ancestor(&self, closure: Word, from: u32, to: u32) -> Word {
        links_between(from, to).fold(closure, |closure, field| self.word_of(closure, 1 + field))
    }

    fn word_of(&self, object: Word, word: u32) -> Word {
        self.heap.words[object.index() + word as usize]
    }

    fn read(&self, register: Reg) -> Word {
        self.stack[self.at.frame + register.0 as usize]
    }

    fn register(&mut self, register: Reg) -> &mut Word {
        &mut self.stack[self.at.frame + register.0 as usize]
    }
}
