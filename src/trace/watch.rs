//! Steps a machine through a window, and catches what each step prints.

use std::ops::ControlFlow;

use super::Window;
use crate::engine::machine::{Machine, Step};
use crate::runtime::{Host, Stats};

pub struct Watch<'a, 't> {
    pub machine: &'a mut Machine<'t>,
    last_step: u64,
    listener: Listener<'a>,
}

/// Keeps the last line that was printed, and leaves it to another host to stop the run.
struct Listener<'a> {
    line: Option<String>,
    host: &'a mut dyn Host,
}

impl<'a, 't> Watch<'a, 't> {
    /// Runs at full speed to just before the window. What is printed on the way is dropped.
    pub fn new(machine: &'a mut Machine<'t>, window: Window, host: &'a mut dyn Host) -> Self {
        let mut listener = Listener { line: None, host };
        let unwatched = window.from.saturating_sub(1).saturating_sub(machine.stats().steps);
        machine.run_for(unwatched, &mut listener);
        listener.line = None;
        Watch { machine, last_step: window.to, listener }
    }

    /// The next step and the line that it printed, until the window or the run ends.
    pub fn step(&mut self) -> Option<(Step, Option<String>)> {
        if self.machine.stats().steps >= self.last_step {
            return None;
        }
        let step = self.machine.step(&mut self.listener)?;
        Some((step, self.listener.line.take()))
    }
}

impl Host for Listener<'_> {
    fn print(&mut self, line: &str) {
        self.line = Some(line.to_owned());
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        self.host.poll(stats)
    }
}
