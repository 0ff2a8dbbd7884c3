//! Finds the calls of a value whose function is known after all, as it is once `List.iter` has taken
//! the place of its call, and its parameter holds a function that was just written.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::engine::vm::ir::{Op, Operand, Program, Reg};

/// So many registers are followed at a time.
const MOST_FOLLOWED: usize = 4;

/// The registers that are known to hold a function or a closure of it.
type Holders = SmallVec<[(Reg, u32); MOST_FOLLOWED]>;

/// Each such call in this function, with the function that it enters.
pub fn known_callees(program: &Program, caller: usize) -> FxHashMap<usize, u32> {
    let operations = program.operations_of(caller);
    let call_at = |pc: usize| match program.ops[pc] {
        Op::CallValue { callee, args, .. } | Op::TailCallValue { callee, args } => {
            Some((callee, args))
        }
        _ => None,
    };
    if !operations.clone().any(|pc| call_at(pc).is_some()) {
        return FxHashMap::default();
    }
    let mut before: Vec<Option<Holders>> = vec![None; operations.len()];
    let mut pending = vec![(operations.start, Holders::new())];
    while let Some((pc, mut holders)) = pending.pop() {
        let known = &mut before[pc - operations.start];
        holders.retain(|holder| known.as_ref().is_none_or(|known| known.contains(holder)));
        if known.as_ref().is_none_or(|known| known.len() > holders.len()) {
            *known = Some(holders.clone());
            follow(program, program.ops[pc], &mut holders);
            pending.extend(
                program.successors(pc).into_iter().flatten().map(|next| (next, holders.clone())),
            );
        }
    }
    let callee_at = |(pc, holders): (usize, Option<Holders>)| {
        let (callee, args) = call_at(pc)?;
        let function = held_by(callee, &holders?)?;
        (program.functions[function as usize].arity == args).then_some((pc, function))
    };
    operations.zip(before).filter_map(callee_at).collect()
}

fn follow(program: &Program, op: Op, holders: &mut Holders) {
    let new = match op {
        Op::Move { dst, src: Operand::Reg(src) } => {
            held_by(src, holders).map(|function| (dst, function))
        }
        Op::Move { dst, src: Operand::Function(function) } | Op::Closure { dst, function, .. } => {
            Some((dst, function))
        }
        _ => None,
    };
    // The body of a `try` may change a register before its handler runs.
    let forgets_all = matches!(op, Op::MoveRow { .. } | Op::PushHandler { .. });
    let (written, frame) = (program.effects(op).written, op.callee_frame());
    holders.retain(|&mut (it, _)| {
        !forgets_all && !written.contains(&Some(it)) && frame.is_none_or(|frame| it < frame)
    });
    if new.is_some() && holders.len() == MOST_FOLLOWED {
        holders.remove(0);
    }
    holders.extend(new);
}

fn held_by(register: Reg, holders: &Holders) -> Option<u32> {
    holders.iter().find(|holder| holder.0 == register).map(|holder| holder.1)
}
