//! Steps a machine through a window, and catches what each step prints.

use super::Window;
use super::follow::{Effect, Follower};
use super::listener::Listener;
use super::names::Names;
use super::transcript::Transcript;
use crate::engine::machine::{Machine, Step};
use crate::runtime::Host;

pub struct Watch<'a, 't> {
    pub machine: &'a mut Machine<'t>,
    pub follower: Follower,
    /// What was printed before the window.
    pub earlier: Transcript,
    last_step: u64,
    listener: Listener<'a, String>,
}

/// One step as a trace shows it. A call of the library is one, however many the machine takes.
pub struct Shown {
    /// It has the rule of the machine's first step, and the number of its last.
    pub step: Step,
    /// The library function that it has run, and how many steps of the machine it stands for.
    pub library: Option<(String, u64)>,
    pub output: String,
}

impl<'a, 't> Watch<'a, 't> {
    /// Runs at full speed to just before the window.
    pub fn new(machine: &'a mut Machine<'t>, window: Window, host: &'a mut dyn Host) -> Self {
        let mut listener = Listener::<Transcript>::new(host);
        let unwatched = window.from.saturating_sub(1).saturating_sub(machine.stats().steps);
        machine.run_for(unwatched, &mut listener);
        let (earlier, follower) = (listener.printed, Follower::new(machine, window.enters_library));
        Watch { machine, follower, earlier, last_step: window.to, listener: Listener::new(host) }
    }

    /// The machine's next step, until the window or the run ends.
    pub fn step(&mut self) -> Option<Effect> {
        if self.machine.stats().steps >= self.last_step {
            return None;
        }
        self.follower.step(self.machine, &mut self.listener)
    }

    /// What has been printed since this was last asked, with its line ends.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.listener.printed)
    }

    /// `callers` has the library functions that wait for the program's own, each with its depth.
    pub fn show_step(
        &mut self,
        names: &Names,
        callers: &mut Vec<(usize, String)>,
    ) -> Option<Shown> {
        let first = self.step()?;
        let (mut step, mut library) = (first.step, None);
        if self.follower.is_hidden() || first.was_hidden {
            let depth = self.machine.envstack.len();
            let called = first.opening.and_then(|it| Some((it.callee?.0, it.named_by)));
            callers.retain(|&(own, _)| own + usize::from(called.is_some()) <= depth);
            callers.extend(called.map(|(fun, by)| (depth, names.of_call(Some(fun), by))));
            while self.follower.is_hidden() {
                step.number = self.step()?.step.number;
            }
            let name = callers.last().map_or("the library", |(_, name)| name);
            library = Some((name.to_owned(), step.number - first.step.number + 1));
        }
        Some(Shown { step, library, output: self.take_output() })
    }
}
