//! The one way in which a run reaches the world.

use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Answer, Stats};

/// Takes a program's output, and may stop it.
///
/// A `Vec<String>` collects the lines, and `()` discards them.
pub trait Host {
    /// Takes one line, without its line end.
    fn print(&mut self, line: &str);

    /// Offers data whose line is long, and perhaps too long for memory. A host that writes it out
    /// piece by piece, with its line end, gives `true`. Otherwise the line comes to `print`, or the
    /// run ends with a `limit` error.
    fn stream(&mut self, data: &Answer) -> bool {
        let _ = data;
        false
    }

    /// Called every few thousand steps. `Break` ends the run with an `interrupted` error.
    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        let _ = stats;
        ControlFlow::Continue(())
    }

    /// Takes what an OCaml program writes. Channel 1 is standard output, 2 is standard error, and
    /// the rest come from [`open`](Self::open). Here and below, an error raises `Sys_error`.
    ///
    /// After an error of the kind `Unsupported`, which is the default, standard output comes to
    /// `print` line by line, and standard error is dropped.
    fn write(&mut self, channel: u32, bytes: &[u8]) -> io::Result<()> {
        let _ = (channel, bytes);
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Sends on what has been written to a channel.
    fn flush(&mut self, channel: u32) -> io::Result<()> {
        let _ = channel;
        Ok(())
    }

    /// Some more bytes of a channel, or none at its end. Channel 0 is standard input, which by
    /// default is empty.
    fn read(&mut self, channel: u32) -> io::Result<Vec<u8>> {
        let _ = channel;
        Ok(Vec::new())
    }

    /// Opens a file, and gives it a channel from 3 up. By default there are no files.
    fn open(&mut self, path: &[u8], mode: FileMode) -> io::Result<u32> {
        let _ = (path, mode);
        Err(io::Error::new(io::ErrorKind::NotFound, "No such file or directory"))
    }

    /// Closes a channel.
    fn close(&mut self, channel: u32) -> io::Result<()> {
        let _ = channel;
        Ok(())
    }

    /// `Sys.argv`: the program's name, and then its arguments.
    fn arguments(&mut self) -> Vec<Vec<u8>> {
        vec![b"tristack".to_vec()]
    }

    /// `Sys.time`, in seconds. By default the clock stands still.
    fn clock(&mut self) -> f64 {
        0.0
    }

    /// What `Random.self_init` starts from. By default it is always the same.
    fn seed(&mut self) -> u64 {
        0
    }
}

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileMode {
    /// Reading from its start.
    Read,
    /// Writing, once it has been made or emptied.
    Write,
    /// Writing at its end, once it has been made if need be.
    Append,
}

impl Host for Vec<String> {
    fn print(&mut self, line: &str) {
        self.push(line.to_owned());
    }
}

impl Host for () {
    fn print(&mut self, _line: &str) {}
}

/// Drops the output, and interrupts the run once the flag is set.
pub struct Until<'f>(pub &'f AtomicBool);

impl Host for Until<'_> {
    fn print(&mut self, _line: &str) {}

    fn poll(&mut self, _stats: &Stats) -> ControlFlow<()> {
        if self.0.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
