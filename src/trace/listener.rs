//! A host that keeps what a run prints, and leaves all else to another host.

use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use super::show;
use super::transcript::Transcript;
use crate::runtime::{Answer, FileMode, Host, Stats, Until};

/// The channels below this are standard input, output and error.
const FIRST_FILE: u32 = 3;

pub struct Listener<'a, P> {
    pub printed: P,
    /// The first bytes of a character whose others have yet to be written.
    unfinished: Vec<u8>,
    host: &'a mut dyn Host,
    stop: Option<&'a AtomicBool>,
}

/// Where printed text goes.
pub trait Paper: Default {
    fn add(&mut self, text: &str);
}

impl Paper for String {
    fn add(&mut self, text: &str) {
        self.push_str(text);
    }
}

impl Paper for Transcript {
    fn add(&mut self, text: &str) {
        Transcript::add(self, text);
    }
}

/// It is dropped. A run still takes the same steps as when it is kept.
impl Paper for () {
    fn add(&mut self, _text: &str) {}
}

impl<'a, P: Paper> Listener<'a, P> {
    pub fn new(host: &'a mut dyn Host) -> Self {
        Listener { printed: P::default(), unfinished: Vec::new(), host, stop: None }
    }

    /// This flag stops the run, and the other host is not asked.
    pub fn stopped_by(self, flag: &'a AtomicBool) -> Self {
        Listener { stop: Some(flag), ..self }
    }
}

impl<P: Paper> Host for Listener<'_, P> {
    fn print(&mut self, line: &str) {
        self.printed.add(line);
        self.printed.add("\n");
    }

    fn stream(&mut self, data: &Answer) -> bool {
        self.print(&show::answer(data));
        true
    }

    fn write(&mut self, channel: u32, bytes: &[u8]) -> io::Result<()> {
        if channel >= FIRST_FILE {
            return self.host.write(channel, bytes);
        }
        self.unfinished.extend(bytes);
        let last = self.unfinished.utf8_chunks().last().map_or(&[][..], |it| it.invalid());
        let may_go_on = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
        let whole = self.unfinished.len() - if may_go_on { last.len() } else { 0 };
        self.printed.add(&String::from_utf8_lossy(&self.unfinished[..whole]));
        self.unfinished.drain(..whole);
        Ok(())
    }

    fn flush(&mut self, channel: u32) -> io::Result<()> {
        if channel >= FIRST_FILE { self.host.flush(channel) } else { Ok(()) }
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        match self.stop {
            Some(flag) => Until(flag).poll(stats),
            None => self.host.poll(stats),
        }
    }

    fn read(&mut self, channel: u32) -> io::Result<Vec<u8>> {
        self.host.read(channel)
    }

    fn open(&mut self, path: &[u8], mode: FileMode) -> io::Result<u32> {
        self.host.open(path, mode)
    }

    fn close(&mut self, channel: u32) -> io::Result<()> {
        if channel >= FIRST_FILE { self.host.close(channel) } else { Ok(()) }
    }

    fn arguments(&mut self) -> Vec<Vec<u8>> {
        self.host.arguments()
    }

    fn clock(&mut self) -> f64 {
        self.host.clock()
    }

    fn seed(&mut self) -> u64 {
        self.host.seed()
    }
}
