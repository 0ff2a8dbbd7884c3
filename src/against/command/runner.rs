//! What the check needs from whoever can start the command.

use std::ops::Range;

use crate::against::Obstacle;

/// The command under test.
pub trait Runner {
    /// Gives each input to a process of its own, which then finds the end of its input.
    fn run(&mut self, inputs: &[String], cut: Cut) -> Result<Vec<Ran>, Obstacle>;

    /// Gives one input to the session, which is started if there is none. The output is what comes
    /// before the answer to a marker. If it `is_hasty`, the time limit is much shorter.
    fn converse(&mut self, input: &str, marker: &Marker, is_hasty: bool) -> Result<Ran, Obstacle>;

    fn end_session(&mut self);

    /// Whether the command's line has a `{}`, so that an input goes into a file.
    fn takes_a_file(&self) -> bool;

    /// From now on a `{}` means what it means to the shell.
    fn use_standard_input(&mut self);

    fn show_progress(&self, programs_done: usize, of: usize);
}

/// When a process is stopped before its time is up.
#[derive(Clone, Copy)]
pub struct Cut {
    /// With more bytes than this, it prints without end.
    pub max_output: u64,
    /// Once it has printed this, it gets only a moment more.
    pub after: Option<&'static str>,
}

#[derive(Clone)]
pub struct Ran {
    pub end: End,
    pub stdout: String,
    pub stderr: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Exit(i32),
    /// It is waiting for the next program.
    Ready,
    Signal,
    Timeout,
    /// It printed without end.
    Flood,
}

/// A program that only shows a number. A REPL does not say when its answer is over, so a marker
/// is sent after each program, and the answer is all that comes before that number.
pub struct Marker {
    pub before: String,
    pub after: String,
}

impl Marker {
    /// No other program shows one of these.
    const NUMBERS: Range<u32> = 987_000_000..988_000_000;

    /// The number and the text of the marker that is sent after `count` others.
    pub fn nth(&self, count: u32) -> (String, String) {
        let number = Marker::NUMBERS.start + count % Marker::NUMBERS.len() as u32;
        (number.to_string(), format!("{}{number}{}", self.before, self.after))
    }

    pub fn is_number(word: &str) -> bool {
        word.trim_start_matches('-').parse().is_ok_and(|number| Marker::NUMBERS.contains(&number))
    }
}
