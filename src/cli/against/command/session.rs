//! A process of the command that takes one program after another.

use std::io::Write;
use std::time::{Duration, Instant};

use super::running::{Input, Running, pause};
use crate::against::Obstacle;
use crate::against::command::{End, Marker, Ran};
use crate::cli::against::process::Limits;

const MAX_OUTPUT: u64 = 1 << 20;
/// The wait before the first marker.
const FIRST_WAIT: Duration = Duration::from_millis(1);
/// With its markers, a longer program might fill the pipe of a process that has stopped reading.
const MAX_PROGRAM: usize = 1 << 14;

pub struct Session {
    running: Running,
    markers_sent: u32,
    /// How long a marker may go unanswered before it is taken to be lost.
    patience: Duration,
    /// The number of the first marker, until it has been answered.
    greeting: Option<String>,
}

impl Session {
    /// It does not wait, so that a spare session can start while another works.
    pub fn start(line: &str, limits: &Limits, marker: &Marker) -> Result<Session, Obstacle> {
        let running = Running::start(line, limits, Input::Pipe)?;
        let mut session =
            Session { running, markers_sent: 0, patience: FIRST_WAIT * 4, greeting: None };
        session.greeting = Some(session.send_marker(marker));
        Ok(session)
    }

    /// Waits until it has printed its banner and answered once. If it does not, says what it did.
    pub fn await_greeting(&mut self, limit: Duration) -> Result<Option<Ran>, Obstacle> {
        let Some(number) = self.greeting.take() else { return Ok(None) };
        let started = Instant::now();
        loop {
            let end = self.running.look(MAX_OUTPUT)?;
            if let Some(at) = self.running.stdout.find(&number) {
                self.running.stdout.bytes.drain(..at + number.len());
                self.running.stderr.bytes.clear();
                return Ok(None);
            }
            match end.or((started.elapsed() > limit).then_some(End::Timeout)) {
                Some(end) => return Ok(Some(self.running.take(end))),
                None => pause(started.elapsed()),
            }
        }
    }

    /// After an error, the course's `Main` throws away all that it has read, and so perhaps a
    /// marker too. So markers are sent until the latest one is answered.
    pub fn ask(&mut self, input: &str, marker: &Marker, limit: Duration) -> Result<Ran, Obstacle> {
        if input.len() > MAX_PROGRAM {
            return Err(Obstacle::new("the programs are too long in this dialect"));
        }
        self.send(input);
        let (started, mut next_marker, mut numbers) =
            (Instant::now(), FIRST_WAIT, Vec::<String>::new());
        loop {
            let end = self.running.look(MAX_OUTPUT)?;
            let stdout = &mut self.running.stdout;
            let first = numbers.iter().find_map(|number| stdout.find(number));
            let last = numbers.last().and_then(|number| Some(stdout.find(number)? + number.len()));
            let end = last.map(|_| End::Ready).or(end);
            if let Some(end) = end.or((started.elapsed() > limit).then_some(End::Timeout)) {
                // Each needless marker is work for it, so a slow command must be given longer.
                let answered =
                    numbers.iter().filter(|number| stdout.find(number).is_some()).count();
                self.patience = if answered > 1 {
                    (self.patience * 2).min(limit)
                } else {
                    FIRST_WAIT.max(self.patience * 15 / 16)
                };
                let rest = last.map_or(Vec::new(), |last| stdout.bytes.split_off(last));
                stdout.bytes.truncate(first.unwrap_or(usize::MAX));
                let ran = self.running.take(end);
                self.running.stdout.bytes = rest;
                return Ok(ran);
            }
            if started.elapsed() >= next_marker {
                numbers.push(self.send_marker(marker));
                next_marker = started.elapsed() + started.elapsed().max(self.patience);
            }
            pause(started.elapsed());
        }
    }

    fn send_marker(&mut self, marker: &Marker) -> String {
        let (number, text) = marker.nth(self.markers_sent);
        self.markers_sent = self.markers_sent.wrapping_add(1);
        self.send(&text);
        number
    }

    fn send(&mut self, text: &str) {
        // If it has closed its input, the wait will show what has become of it.
        let _ = self.running.process.0.stdin.as_mut().map(|stdin| stdin.write_all(text.as_bytes()));
    }
}
