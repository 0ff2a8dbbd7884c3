//! The vm's code as text, beside the source lines that it comes from.

use std::ops::ControlFlow;

use super::Kept;
use super::ir::{Capture, Condition, Label, Op, Operand, Program, Reg, Role};
use super::word::{FIRST_EXCEPTION, Word};
use crate::runtime::Fault;
use crate::syntax::spelling::{clip, counted, harmless};
use crate::syntax::{
    BinaryOp, ConstructorId, NodeId, Notation, Primitive, Symbol, Tree, Written, print,
};

const SOURCE_WIDTH: usize = 90;
const NAME_WIDTH: usize = 30;
const PARTS_SHOWN: usize = 16;

/// Lists the operations from `first` on.
pub fn list(
    kept: &Kept,
    tree: &Tree,
    names: &[(NodeId, &str)],
    first: usize,
    mut line: impl FnMut(String) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (program, code) = (&*kept.program, &kept.code);
    let (listing, mut last_line) = (Listing { program, tree, names }, None);
    (first..program.ops.len()).try_for_each(|pc| {
        let function = program.function_around(pc) as u32;
        if program.entry(function) == pc {
            last_line = None;
            listing.heading(function).into_iter().try_for_each(&mut line)?;
        }
        if let Some((number, text)) = listing.source_line(program.sites[pc], last_line) {
            last_line = Some(number);
            line(format!("{number:>5} | {text}"))?;
        }
        let instruction = format!("{:?}", code.instructions()[pc]);
        let mnemonic = instruction.split(' ').next().unwrap_or_default();
        line(format!("{pc:>12}  {mnemonic:<15} {}", listing.op(program.ops[pc])))
    })
}

struct Listing<'p> {
    program: &'p Program,
    tree: &'p Tree,
    /// Each `Fun` that is declared with a name, sorted.
    names: &'p [(NodeId, &'p str)],
}

impl Listing<'_> {
    fn heading(&self, index: u32) -> Vec<String> {
        let function = self.program.functions[index as usize];
        if function.role == Role::TopLevel {
            return vec!["top level:".to_owned()];
        }
        let (params, fields) = (
            counted(function.arity.into(), "parameter"),
            counted(function.captures.into(), "capture"),
        );
        vec![String::new(), format!("function {}: {params}, {fields}", self.function(index))]
    }

    /// The line on which `site` starts, unless that was the last one shown.
    fn source_line(&self, site: NodeId, last: Option<usize>) -> Option<(usize, String)> {
        let place = self.tree.place_of(site).filter(|_| !self.tree.is_library(site))?;
        let number = Some(place.position().line).filter(|&number| Some(number) != last)?;
        let text = place.source.slice(place.source.line(number));
        Some((number, harmless(&clip(text, SOURCE_WIDTH)).trim_end().to_owned()))
    }

    fn op(&self, op: Op) -> String {
        let value = |operand: Operand| self.operand(operand);
        let to = |label: Label| self.program.address(label);
        match op {
            Op::Move { dst, src } => format!("{dst} = {}", value(src)),
            Op::Global { dst, global } => format!("{dst} = top level's {global}"),
            Op::Constant { dst, slot } => format!("{dst} = constant {slot}"),
            Op::MoveRow { dst, src, count } => {
                format!("{dst}, … = {src}, …, {}", src.plus(count - 1))
            }
            Op::Field { dst, object, word } => format!("{dst} = {object}[{word}]"),
            Op::SetField { object, word, src } => format!("{object}[{word}] = {src}"),
            Op::Curry { dst, callee, first } => {
                format!("{dst} = {callee} applied to {first} alone")
            }
            Op::Ancestor { dst, closure, from, to } => {
                format!(
                    "{dst} = the closure {} around {closure}",
                    counted((from - to).into(), "level")
                )
            }
            Op::Closure { dst, function, first_capture, running } => {
                let captures = self.program.captures_of(function, first_capture);
                let captures = list_captures(captures, running);
                format!("{dst} = closure of {} with [{captures}]", self.function(function))
            }
            Op::Unbox { dst, cell } => format!("{dst} = !{cell}, which must be set"),
            Op::Assign { cell, src } => format!("{cell} := {src}"),
            Op::Unary { op, dst, a } => format!("{dst} = {}({a})", op.symbol()),
            Op::Binary { op, dst, a, b } => format!("{dst} = {}", self.binary(op, a, b)),
            Op::Primitive { primitive, dst, first_operand } => {
                format!(
                    "{dst} = {}",
                    self.primitive(primitive, self.program.operands_of(primitive, first_operand))
                )
            }
            Op::Layout { dst, block } => format!("{dst} = the tag of {block}"),
            Op::Record { dst, layout, first, fields } if self.program.is_ocaml => {
                let name = layout
                    .checked_sub(FIRST_EXCEPTION)
                    .map(|it| &self.tree[ConstructorId(it)].name);
                let name = name.map_or(format!("tag {layout}"), |name| harmless(name));
                format!("{dst} = block of {name} with ({})", arguments(Reg(first.0 - 1), fields))
            }
            Op::Cons { dst, head, tail } => format!("{dst} = {head} :: {tail}"),
            Op::Record { dst, layout, first, .. } => {
                format!("{dst} = {}", self.record(layout, first))
            }
            Op::Variant { dst, label, content } => {
                format!("{dst} = #{}({content})", self.name(label))
            }
            Op::Lazy { dst, function } => format!("{dst} = lazy list of {function}"),
            Op::Select { dst, record, label } => format!("{dst} = {record}.{}", self.name(label)),
            Op::Uncons { list, head, tail, otherwise } => {
                format!("{head} :: {tail} = {list}, or go to {}", to(otherwise))
            }
            Op::Unwrap { dst, variant, label, otherwise } => {
                format!("#{}({dst}) = {variant}, or go to {}", self.name(label), to(otherwise))
            }
            Op::Force { dst, list, done } => {
                format!("{dst} = {list}, and go to {} unless it must be forced", to(done))
            }
            Op::Remember { list, pair } => format!("the lazy list {list} keeps {pair}"),
            Op::CheckBound(a) => format!("{a} must not be Unbound"),
            Op::NoArm(subject) => format!("fail: no arm fits {subject}"),
            Op::ExpectBoolean => "the result must be a boolean".to_owned(),
            Op::Jump(label) | Op::Repeat(label) => format!("go to {}", to(label)),
            Op::Branch { condition, when, target } => {
                let condition = match condition {
                    Condition::Compare(op, a, b) => self.binary(op, a, b),
                    Condition::Truth(a, _) => a.to_string(),
                    Condition::Words(comparison, a, b) => {
                        format!("{a} {} {}", comparison.symbol(), value(b))
                    }
                    Condition::Primitive(primitive, a, b) => {
                        self.primitive(primitive, &[a, b].map(Operand::Reg))
                    }
                    Condition::IsBlock(a) => format!("{a} is a block"),
                };
                format!("{} {condition} go to {}", if when { "if" } else { "unless" }, to(target))
            }
            Op::Call { frame, function } => {
                let args = self.program.functions[function as usize].arity;
                format!("{frame} = {}({})", self.function(function), arguments(frame, args))
            }
            Op::CallValue { frame, callee, args } => {
                format!("{frame} = {callee}({})", arguments(frame, args))
            }
            Op::TailCallValue { callee, args } => {
                format!("return {callee}({})", arguments(Reg(0), args))
            }
            Op::TailCall { function } => format!("go to {}", self.function(function)),
            Op::PushHandler { record, handler } => {
                format!("try, and on a raise go to {} with it in {record}", to(handler))
            }
            Op::PopHandler { .. } => "end the try".to_owned(),
            Op::Raise { exception, is_first } => {
                format!("raise {exception}{}", if is_first { "" } else { " again" })
            }
            Op::Return(result) => format!("return {}", value(result)),
            Op::Halt(result) => format!("halt with {}", value(result)),
            Op::Fail(Fault::Unbound(den)) => format!("fail: {} is not bound", self.text(den)),
            Op::Fail(Fault::IntBits) => "fail: the literal is too wide".to_owned(),
            Op::Fail(_) => "fail: Rec needs a Fun".to_owned(),
        }
    }

    fn binary(&self, op: BinaryOp, a: Operand, b: Operand) -> String {
        let symbol = if op == BinaryOp::Eq { "=" } else { op.symbol() };
        format!("{} {symbol} {}", self.operand(a), self.operand(b))
    }

    fn primitive(&self, primitive: Primitive, operands: &[Operand]) -> String {
        let operands: Vec<String> = operands.iter().map(|&it| self.operand(it)).collect();
        match primitive.row().written {
            Written::Left(sign, _) | Written::Right(sign, _) => operands.join(&format!(" {sign} ")),
            _ => format!("{} {}", primitive.symbol(), operands.join(" ")),
        }
    }

    fn word(&self, word: Word) -> String {
        match (word.as_float(), word.as_exception()) {
            (Some(x), _) => format!("{x:?}"),
            (_, Some(identity)) => harmless(&self.tree[ConstructorId(identity)].name),
            (None, None) => (word.0 >> 1).to_string(),
        }
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Reg(register) => register.to_string(),
            Operand::Int(n) => n.to_string(),
            Operand::Word(_) => self.word(operand.constant().unwrap_or_default()),
            Operand::Literal(id) => self.text(id),
            Operand::Bool(b) => b.to_string(),
            Operand::Unit => "()".to_owned(),
            Operand::Nil => "nil".to_owned(),
            Operand::Text(text) => format!("{:?}", clip(&self.tree[text], NAME_WIDTH)),
            Operand::Function(function) => self.function(function),
            Operand::Unbound(den) => format!("Unbound ({})", self.text(den)),
            Operand::Unset => "unset".to_owned(),
        }
    }

    /// Its name and its entry, as in `fib@4`.
    fn function(&self, index: u32) -> String {
        let function = self.program.functions[index as usize];
        let at = self.names.binary_search_by_key(&function.fun, |&(fun, _)| fun);
        let unnamed = if self.tree.is_fun(function.fun) { "fun" } else { "lazy" };
        let name = match function.role {
            Role::Adapter => "adapter",
            Role::Partial => "partial",
            Role::TopLevel | Role::Written => at.map_or(unnamed, |at| self.names[at].1),
        };
        format!("{}@{}", harmless(&clip(name, NAME_WIDTH)), function.entry)
    }

    fn record(&self, layout: u32, first: Reg) -> String {
        let labels = self.tree.labels(self.program.layouts.records[layout as usize]);
        let field =
            |(&label, n): (&Symbol, u32)| format!("{} = {}", self.name(label), first.plus(n));
        let shown = labels.iter().zip(0..).take(PARTS_SHOWN).map(field);
        let more = (labels.len() > PARTS_SHOWN).then(|| "…".to_owned());
        format!("{{{}}}", shown.chain(more).collect::<Vec<_>>().join(", "))
    }

    fn name(&self, label: Symbol) -> String {
        harmless(&clip(&self.tree[label], NAME_WIDTH))
    }

    fn text(&self, id: NodeId) -> String {
        harmless(&print::clipped(self.tree, id, Notation::Decl, 40))
    }
}

pub fn function_names(tree: &Tree) -> Vec<(NodeId, &str)> {
    let mut names: Vec<_> = tree
        .node_ids()
        .flat_map(|id| tree.right_sides(id).iter().copied().zip(tree.binders(id).iter()))
        .filter(|&(right_side, _)| tree.is_fun(right_side))
        .map(|(fun, binder)| (fun, tree.binder_name(binder)))
        .collect();
    names.sort_unstable();
    names
}

fn list_captures(captures: &[Capture], running: Reg) -> String {
    let shown = captures.iter().take(PARTS_SHOWN).map(|capture| match capture {
        Capture::Reg(register) => register.to_string(),
        Capture::Field(field) => format!("{running}[{}]", 1 + field),
    });
    let more = (captures.len() > PARTS_SHOWN).then(|| "…".to_owned());
    shown.chain(more).collect::<Vec<_>>().join(", ")
}

fn arguments(frame: Reg, count: u32) -> String {
    match count {
        ..=4 => (1..=count).map(|n| frame.plus(n).to_string()).collect::<Vec<_>>().join(", "),
        _ => format!("{}, …, {}", frame.plus(1), frame.plus(count)),
    }
}

impl std::fmt::Display for Reg {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "r{}", self.0)
    }
}
