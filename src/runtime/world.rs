//! What a run has beside its control: its limits, its cells and its output.

use super::primitives::Channels;
use super::{Budget, Cells, Environment, Fault, Host, Options};

pub struct World<E: 'static> {
    pub budget: Budget,
    pub cells: Cells<E>,
    pub channels: Channels,
}

impl<E: Environment> World<E> {
    pub fn new(options: &Options) -> Self {
        World {
            budget: Budget::new(options),
            cells: Cells::default(),
            channels: Channels::default(),
        }
    }

    /// Fails unless this many more bytes would fit, once the cycles that are garbage are freed.
    pub fn afford(&mut self, bytes: usize) -> Result<(), Fault> {
        self.budget.afford(bytes).or_else(|_| self.cells.make_room(bytes, &self.budget))
    }

    /// Decides whether the run may take another step. `unmetered` is what the engine holds off the
    /// meter.
    #[cold]
    pub fn checkpoint(
        &mut self,
        depth: usize,
        unmetered: usize,
        host: &mut dyn Host,
    ) -> Result<(), Fault> {
        self.cells.collect_if_due(&self.budget);
        let unmetered = unmetered + self.cells.bytes() + self.channels.bytes();
        self.budget.stats(depth, unmetered);
        // If that fails, so does the checkpoint, which puts the limit on steps first.
        let room = self.afford(0);
        self.budget.checkpoint(depth, unmetered, host).and(room)
    }
}
