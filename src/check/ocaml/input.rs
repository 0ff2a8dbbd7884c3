//! Standard input that several runs can each read from its start.

use std::io;
use std::ops::ControlFlow;

use crate::runtime::{Host, Stats};

/// The input that is kept for later runs.
const MOST_BYTES: usize = 256 << 20;

/// It asks the real host only when a run has read further than all before it, so a program that
/// reads nothing never waits for input.
pub struct SameInput<'h> {
    host: &'h mut dyn Host,
    /// An empty one is the end.
    chunks: Vec<Vec<u8>>,
    bytes: usize,
    next: usize,
}

impl<'h> SameInput<'h> {
    pub fn new(host: &'h mut dyn Host) -> Self {
        SameInput { host, chunks: Vec::new(), bytes: 0, next: 0 }
    }

    pub(super) fn rewind(&mut self) {
        self.next = 0;
    }
}

impl Host for SameInput<'_> {
    fn print(&mut self, _line: &str) {}

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        self.host.poll(stats)
    }

    fn read(&mut self, _channel: u32) -> io::Result<Vec<u8>> {
        if self.next == self.chunks.len() {
            if self.bytes > MOST_BYTES {
                return Err(io::Error::other(
                    "no more than 256M of input can be given to each run",
                ));
            }
            let chunk = self.host.read(0)?;
            self.bytes += chunk.len();
            self.chunks.push(chunk);
        }
        let chunk = self.chunks[self.next].clone();
        self.next += usize::from(!chunk.is_empty());
        Ok(chunk)
    }
}
