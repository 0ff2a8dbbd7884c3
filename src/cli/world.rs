//! What an OCaml program reaches besides the console: input, files, arguments, a clock and chance.

use std::ffi::OsString;
use std::fs::{File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufWriter, Read, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Context;
use rustc_hash::FxHashMap;

use super::console::{self, Console};
use super::streams::{self, Stream};
use crate::runtime::{FileMode, Host, Stats};

const STDIN: u32 = 0;
const STDOUT: u32 = 1;
const STDERR: u32 = 2;

/// The bytes that one read of a file gives at most.
const CHUNK: usize = 64 << 10;

pub struct World {
    arguments: Vec<OsString>,
    /// A session reads its own phrases from standard input, and outlives Ctrl-C.
    is_session: bool,
    readers: FxHashMap<u32, File>,
    writers: FxHashMap<u32, (BufWriter<File>, PathBuf)>,
    latest_channel: u32,
    has_written: bool,
    started: Instant,
    /// The clock leaves this out.
    waited_for_input: Duration,
}

/// A world with its console, as the host of a run.
pub struct Running<'r> {
    pub world: &'r mut World,
    pub console: &'r mut Console,
}

impl World {
    /// The first argument is the program's name.
    pub fn of_program(arguments: Vec<OsString>) -> Self {
        World {
            arguments,
            is_session: false,
            readers: FxHashMap::default(),
            writers: FxHashMap::default(),
            latest_channel: STDERR,
            has_written: false,
            started: Instant::now(),
            waited_for_input: Duration::ZERO,
        }
    }

    pub fn of_session() -> Self {
        World { is_session: true, ..World::of_program(vec!["tristack".into()]) }
    }

    pub fn has_written(&self) -> bool {
        self.has_written
    }

    /// Writes out the files that are still open, as OCaml does when a program ends.
    pub fn flush_files(&mut self) -> anyhow::Result<()> {
        let flush = |(writer, path): &mut (BufWriter<File>, PathBuf)| {
            writer.flush().with_context(|| format!("cannot write {}", path.display()))
        };
        self.writers.values_mut().map(flush).collect::<Vec<_>>().into_iter().collect()
    }

    fn read_stdin(&mut self) -> io::Result<Vec<u8>> {
        let mut stdin = io::stdin().lock();
        let available = match self.is_session {
            true => stdin.fill_buf()?.split_inclusive(|&byte| byte == b'\n').next().unwrap_or(&[]),
            false => console::while_ctrl_c_ends_the_process(|| stdin.fill_buf())?,
        };
        let bytes = available.to_vec();
        stdin.consume(bytes.len());
        Ok(bytes)
    }

    fn writer(&mut self, channel: u32) -> io::Result<&mut BufWriter<File>> {
        self.writers.get_mut(&channel).map(|(writer, _)| writer).ok_or_else(closed)
    }
}

impl Host for Running<'_> {
    fn print(&mut self, line: &str) {
        self.console.print(line);
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        self.console.poll(stats)
    }

    fn write(&mut self, channel: u32, bytes: &[u8]) -> io::Result<()> {
        self.world.has_written = true;
        match channel {
            STDOUT => self.console.write_bytes(bytes),
            STDERR => {
                self.console.make_way();
                Stream::Err.write_all(bytes)?;
            }
            _ => self.world.writer(channel)?.write_all(bytes)?,
        }
        Ok(())
    }

    fn flush(&mut self, channel: u32) -> io::Result<()> {
        if channel == STDOUT {
            self.console.show_soon();
        }
        self.world.writers.get_mut(&channel).map_or(Ok(()), |(writer, _)| writer.flush())
    }

    fn read(&mut self, channel: u32) -> io::Result<Vec<u8>> {
        // The other end may be waiting for the output, before it gives more.
        self.console.make_way();
        if channel == STDIN {
            let started = Instant::now();
            let read = match streams::diversion() {
                Some(diversion) => diversion.read_line(),
                None => self.world.read_stdin(),
            };
            self.world.waited_for_input += started.elapsed();
            self.console.restart_clock();
            return read;
        }
        let mut bytes = vec![0; CHUNK];
        let length = self.world.readers.get_mut(&channel).ok_or_else(closed)?.read(&mut bytes)?;
        bytes.truncate(length);
        Ok(bytes)
    }

    fn open(&mut self, path: &[u8], mode: FileMode) -> io::Result<u32> {
        let (path, world) = (path_of(path), &mut *self.world);
        let channel = world.latest_channel.checked_add(1);
        let channel = channel.ok_or_else(|| io::Error::other("Too many open files"))?;
        let file = match mode {
            FileMode::Read => File::open(&path)?,
            FileMode::Write => File::create(&path)?,
            FileMode::Append => OpenOptions::new().append(true).create(true).open(&path)?,
        };
        match mode {
            FileMode::Read => drop(world.readers.insert(channel, file)),
            _ => drop(world.writers.insert(channel, (BufWriter::new(file), path))),
        }
        world.latest_channel = channel;
        Ok(channel)
    }

    fn close(&mut self, channel: u32) -> io::Result<()> {
        let flushed = self.flush(channel);
        self.world.readers.remove(&channel);
        self.world.writers.remove(&channel);
        flushed
    }

    fn arguments(&mut self) -> Vec<Vec<u8>> {
        self.world.arguments.iter().map(|word| word.as_encoded_bytes().to_vec()).collect()
    }

    fn clock(&mut self) -> f64 {
        self.world.started.elapsed().saturating_sub(self.world.waited_for_input).as_secs_f64()
    }

    fn seed(&mut self) -> u64 {
        RandomState::new().hash_one(std::process::id())
    }
}

/// In the words of OCaml's `Sys_error`.
fn closed() -> io::Error {
    io::Error::other("Bad file descriptor")
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
