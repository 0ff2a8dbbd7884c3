//! Holds a run to its limits.
//!
//! An engine counts `steps` and asks [`Budget::is_due`] before each. The real checks happen only at
//! checkpoints, a few thousand steps apart.

use super::{Fault, Host, Options, Stats};
use crate::memory::meter;

const MIN_INTERVAL: u64 = 64;
const MAX_INTERVAL: u64 = 4096;

pub struct Budget {
    pub steps: u64,
    pub max_depth: usize,
    pub max_int_bits: u64,
    pub widest_integer_bits: u64,
    next_checkpoint: u64,
    max_steps: u64,
    max_memory: usize,
    /// What the meter would read without this run. It wraps if older objects are freed.
    baseline: usize,
    /// The reading at which this run is over its limit.
    ceiling: usize,
    /// The engine's stacks and code, which are not on the meter.
    unmetered: usize,
    /// As it was at the latest checkpoint.
    depth: usize,
    paused_at: Option<usize>,
    peak_memory: usize,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        Budget {
            steps: 0,
            max_depth: 0,
            max_int_bits: options.max_int_bits,
            widest_integer_bits: 0,
            next_checkpoint: 0,
            max_steps: options.max_steps.unwrap_or(u64::MAX),
            max_memory: usize::try_from(options.max_memory).unwrap_or(usize::MAX),
            baseline: meter::live(),
            ceiling: 0,
            unmetered: 0,
            depth: 0,
            paused_at: None,
            peak_memory: 0,
        }
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.steps >= self.next_checkpoint || self.is_over_memory()
    }

    #[inline]
    pub fn is_over_memory(&self) -> bool {
        meter::live() > self.ceiling
    }

    /// The step count up to which no checkpoint is needed.
    #[inline]
    pub fn next_checkpoint(&self) -> u64 {
        self.next_checkpoint
    }

    /// Brings the next checkpoint forward, after a step that may have been slow.
    pub fn check_soon(&mut self) {
        self.next_checkpoint = 0;
    }

    /// Decides whether the run may take another step.
    #[cold]
    pub fn checkpoint(
        &mut self,
        depth: usize,
        unmetered: usize,
        host: &mut dyn Host,
    ) -> Result<(), Fault> {
        if self.steps >= self.max_steps {
            return Err(Fault::Steps);
        }
        self.poll(depth, unmetered, host)
    }

    /// Decides whether the run may go on with work that is not a step.
    pub fn poll(
        &mut self,
        depth: usize,
        unmetered: usize,
        host: &mut dyn Host,
    ) -> Result<(), Fault> {
        let stats = self.stats(depth, unmetered);
        self.afford(0)?;
        if host.poll(&stats).is_break() {
            return Err(Fault::Interrupted);
        }
        let interval = self.steps.clamp(MIN_INTERVAL, MAX_INTERVAL);
        self.next_checkpoint = self.max_steps.min(self.steps + interval);
        self.ceiling = meter::live().saturating_add(self.spare_memory());
        Ok(())
    }

    /// Counts long work within one step as this many more, and decides whether it may go on.
    pub fn spend(&mut self, steps: u64, host: &mut dyn Host) -> Result<(), Fault> {
        self.steps = self.steps.saturating_add(steps).min(self.max_steps);
        self.checkpoint(self.depth, self.unmetered, host)
    }

    /// Begins another run of a session, which is still charged for what the earlier ones keep.
    pub fn begin_again(&mut self, options: &Options) {
        self.resume();
        *self = Budget { baseline: self.baseline, ..Budget::new(options) };
    }

    pub fn max_memory(&self) -> usize {
        self.max_memory
    }

    /// Fails unless this many more bytes would fit.
    pub fn afford(&self, bytes: usize) -> Result<(), Fault> {
        let fits = self.memory().saturating_add(bytes) <= self.max_memory;
        if fits { Ok(()) } else { Err(Fault::Memory) }
    }

    /// Takes note of memory that was held for a moment, beside all the rest.
    pub fn note_passing(&mut self, bytes: usize) {
        self.peak_memory = self.peak_memory.max(self.memory() + bytes);
    }

    pub fn spare_memory(&self) -> usize {
        self.max_memory.saturating_sub(self.memory())
    }

    /// Takes note of what the engine holds beside the metered objects.
    pub fn stats(&mut self, depth: usize, unmetered: usize) -> Stats {
        (self.depth, self.unmetered) = (depth, unmetered);
        self.peak_memory = self.peak_memory.max(self.memory());
        self.max_depth = self.max_depth.max(depth);
        self.latest_stats(depth)
    }

    pub fn latest_stats(&self, depth: usize) -> Stats {
        Stats {
            steps: self.steps,
            depth: depth as u64,
            max_depth: self.max_depth as u64,
            memory: self.memory() as u64,
            peak_memory: self.peak_memory.max(self.memory()) as u64,
            widest_integer_bits: self.widest_integer_bits,
            ..Stats::default()
        }
    }

    /// Until `resume`, what this thread allocates belongs to someone else.
    #[inline]
    pub fn pause(&mut self) {
        self.paused_at = Some(meter::live());
    }

    #[inline]
    pub fn resume(&mut self) {
        if let Some(paused_at) = self.paused_at.take().filter(|&at| at != meter::live()) {
            self.baseline = self.baseline.wrapping_add(meter::live().wrapping_sub(paused_at));
            self.check_soon();
        }
    }

    fn memory(&self) -> usize {
        let metered = self.paused_at.unwrap_or_else(meter::live).wrapping_sub(self.baseline);
        metered.cast_signed().max(0).cast_unsigned() + self.unmetered
    }
}
