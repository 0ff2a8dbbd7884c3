//! Steps a machine through a window, and catches what each step prints.

use super::Window;
use super::listener::Listener;
use super::transcript::Transcript;
use crate::engine::machine::{Machine, Step};
use crate::runtime::Host;

pub struct Watch<'a, 't> {
    pub machine: &'a mut Machine<'t>,
    /// What was printed before the window.
    pub earlier: Transcript,
    last_step: u64,
    listener: Listener<'a, String>,
}

impl<'a, 't> Watch<'a, 't> {
    /// Runs at full speed to just before the window.
    pub fn new(machine: &'a mut Machine<'t>, window: Window, host: &'a mut dyn Host) -> Self {
        let mut listener = Listener::<Transcript>::new(host);
        let unwatched = window.from.saturating_sub(1).saturating_sub(machine.stats().steps);
        machine.run_for(unwatched, &mut listener);
        let earlier = listener.printed;
        Watch { machine, earlier, last_step: window.to, listener: Listener::new(host) }
    }

    /// The next step and what it printed, with any line ends, until the window or the run ends.
    pub fn step(&mut self) -> Option<(Step, String)> {
        if self.machine.stats().steps >= self.last_step {
            return None;
        }
        let step = self.machine.step(&mut self.listener)?;
        Some((step, std::mem::take(&mut self.listener.printed)))
    }
}
