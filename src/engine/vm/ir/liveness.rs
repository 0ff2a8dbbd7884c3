//! Which registers are live before each operation: those that may be read before they are written.
//!
//! The collector keeps nothing for a dead register, and machine code does not save one. A
//! function's read of a global is not counted here, so a dead global may still be needed.

use std::ops::Range;

use super::{Label, Op, Program, Reg};

/// The rows that are added at once may have this many words, or else one for each operation.
const TABLE_ALLOWANCE: usize = 1 << 18;

/// Each loop inside another takes one more pass. All passes together may fill this many words.
const WORK_ALLOWANCE: usize = 1 << 24;
const FEWEST_PASSES: usize = 8;

/// A row of bits for each operation. In a huge function the rows are too short for the highest
/// registers, which then count as live.
#[derive(Clone, Default)]
pub struct Liveness {
    bits: Vec<u64>,
    /// Where each row starts, and where the last one ends.
    starts: Vec<u32>,
    /// Some rows are too short, so a register may count as live before it is written.
    pub is_rough: bool,
}

/// The registers that are live before one operation.
#[derive(Clone, Copy)]
pub struct Live<'l>(&'l [u64]);

/// The rows of one function, while they are worked out.
struct Rows<'p> {
    program: &'p Program,
    operations: Range<usize>,
    width: usize,
    bits: &'p mut [u64],
}

impl Liveness {
    /// Adds the rows of the functions from this one on.
    pub fn extend(&mut self, program: &Program, first_function: usize) {
        let count = program.ops.len() - program.functions[first_function].entry as usize;
        let widest = (TABLE_ALLOWANCE / count).max(1);
        self.starts.pop();
        for function in first_function..program.functions.len() {
            let (operations, start) = (program.operations_of(function), self.bits.len());
            let needed = (program.functions[function].registers as usize).div_ceil(64);
            let width = needed.min(widest);
            self.bits.resize(start + operations.len() * width, 0);
            let mut rows = Rows {
                program,
                operations: operations.clone(),
                width,
                bits: &mut self.bits[start..],
            };
            let passes = FEWEST_PASSES.max(WORK_ALLOWANCE / (count * width));
            let width = if (0..passes).any(|_| !rows.pass()) { width } else { 0 };
            self.bits.truncate(start + operations.len() * width);
            self.starts.extend((0..operations.len()).map(|row| (start + row * width) as u32));
            self.is_rough |= width < needed;
        }
        self.starts.push(self.bits.len() as u32);
    }

    #[inline]
    pub fn before(&self, pc: usize) -> Live<'_> {
        Live(&self.bits[self.starts[pc] as usize..self.starts[pc + 1] as usize])
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.bits[..]) + size_of_val(&self.starts[..])
    }
}

impl Rows<'_> {
    /// Goes through the function backwards, and tells whether another pass is needed.
    fn pass(&mut self) -> bool {
        let (mut row, mut jumped) = (vec![0; self.width], vec![0; self.width]);
        let (mut has_changed, mut has_loop) = (false, false);
        // Any operation in the body of a `try` may lead to its handler.
        let mut handlers: Vec<(Label, Option<Reg>)> = Vec::new();
        for pc in self.operations.clone().rev() {
            let op = self.program.ops[pc];
            let effects = self.program.effects(op);
            row.fill(0);
            if effects.goes_on && pc + 1 < self.operations.end {
                row.copy_from_slice(self.row(pc + 1));
            }
            effects.written.into_iter().flatten().for_each(|dst| set(&mut row, dst, false));
            if let Op::PopHandler { record, handler } = op {
                handlers.push((handler, Some(record)));
            } else if let Op::PushHandler { .. } = op {
                handlers.pop();
            }
            for (label, written) in effects.jump.into_iter().chain(handlers.last().copied()) {
                let target = self.program.address(label);
                has_loop |= target <= pc;
                jumped.copy_from_slice(self.row(target));
                written.into_iter().for_each(|dst| set(&mut jumped, dst, false));
                row.iter_mut().zip(&jumped).for_each(|(bits, more)| *bits |= more);
            }
            self.program.for_each_read(op, |register| set(&mut row, register, true));
            has_changed |= *self.row(pc) != row;
            self.row(pc).copy_from_slice(&row);
        }
        has_changed && has_loop
    }

    fn row(&mut self, pc: usize) -> &mut [u64] {
        &mut self.bits[(pc - self.operations.start) * self.width..][..self.width]
    }
}

impl Live<'_> {
    #[inline]
    pub fn contains(self, Reg(register): Reg) -> bool {
        self.0.get(register as usize / 64).is_none_or(|bits| bits >> (register % 64) & 1 != 0)
    }
}

fn set(row: &mut [u64], Reg(register): Reg, is_live: bool) {
    if let Some(bits) = row.get_mut(register as usize / 64) {
        *bits = *bits & !(1 << (register % 64)) | u64::from(is_live) << (register % 64);
    }
}
