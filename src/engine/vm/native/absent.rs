//! Stands in for `native` where there is no compiler, so that the interpreters do all the work.

use std::sync::Arc;

use super::ir::Program;
use super::{Turn, Vm};
use crate::runtime::{Fault, Options};

pub const CAN_COMPILE: bool = false;

#[derive(Default)]
pub struct Native {}

impl Native {
    pub fn begin(&mut self, _: &Program, _: &Options) {}

    pub fn next_chance(&self) -> u64 {
        u64::MAX
    }

    pub fn operations(&self) -> usize {
        0
    }

    pub fn bytes(&self) -> usize {
        0
    }

    pub fn frame_words(&self) -> usize {
        0
    }
}

impl Vm<'_> {
    pub(super) fn run_machine_code(&mut self) -> Result<Turn, Fault> {
        Ok(Turn::Fast)
    }
}

pub fn assembly(_: &Arc<Program>, _: &Options) -> Option<String> {
    None
}
