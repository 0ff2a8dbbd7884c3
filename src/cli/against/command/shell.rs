//! Runs the command's line with the system's shell, once for each program or as a session.

use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::line;
use super::running::{Input, Running, pause};
use super::session::Session;
use crate::against::Obstacle;
use crate::against::command::{Cut, End, Marker, Ran, Runner};
use crate::cli::against::process::{self, Limits, in_parallel};

/// How long to wait for what should come at once, however busy the computer is.
const MOMENT: Duration = Duration::from_secs(2);

pub struct Shell<'s> {
    line: &'s str,
    limits: Limits,
    max_time: Duration,
    bar: &'s ProgressBar,
    takes_a_file: bool,
    /// The time of the latest runs, to know how long a start may take.
    usual_time: Duration,
    session: Option<Session>,
    /// The next session, started early for a command that errors make exit.
    spare: Option<Session>,
    has_answered: bool,
    has_exited: bool,
}

impl<'s> Shell<'s> {
    pub fn new(line: &'s str, limits: Limits, max_time: Duration, bar: &'s ProgressBar) -> Self {
        Shell {
            line,
            limits,
            max_time,
            bar,
            takes_a_file: line::has_a_file(line),
            usual_time: Duration::ZERO,
            session: None,
            spare: None,
            has_answered: false,
            has_exited: false,
        }
    }
}

impl Runner for Shell<'_> {
    fn run(&mut self, inputs: &[String], cut: Cut) -> Result<Vec<Ran>, Obstacle> {
        (self.session, self.spare) = (None, None);
        let Shell { line, ref limits, max_time, takes_a_file, .. } = *self;
        let started = Instant::now();
        let runs = in_parallel(inputs, |text| {
            let input = if takes_a_file { Input::File(text) } else { Input::Standard(text) };
            finish(Running::start(line, limits, input)?, cut, max_time)
        });
        self.usual_time = started.elapsed();
        process::end_orphans();
        runs.into_iter().collect()
    }

    fn converse(&mut self, input: &str, marker: &Marker, is_hasty: bool) -> Result<Ran, Obstacle> {
        let mut session = match self.session.take().or_else(|| self.spare.take()) {
            Some(session) => session,
            None => Session::start(self.line, &self.limits, marker)?,
        };
        if self.has_exited && self.spare.is_none() {
            self.spare = Some(Session::start(self.line, &self.limits, marker)?);
        }
        // A command that reads all its input first never answers, and is not worth the whole wait.
        let start = if self.has_answered {
            self.max_time
        } else {
            MOMENT.max(self.usual_time * 4).max(self.max_time / 4)
        };
        if let Some(failure) = session.await_greeting(start.min(self.max_time))? {
            return Ok(failure);
        }
        // A session has started already, so it is slow only if it loops.
        let ran = session.ask(input, marker, self.max_time / if is_hasty { 5 } else { 1 })?;
        self.has_exited |= self.has_answered && matches!(ran.end, End::Exit(_));
        self.has_answered |= ran.end == End::Ready;
        self.session = (ran.end == End::Ready).then_some(session);
        Ok(ran)
    }

    fn end_session(&mut self) {
        self.session = None;
    }

    fn takes_a_file(&self) -> bool {
        self.takes_a_file
    }

    fn use_standard_input(&mut self) {
        self.takes_a_file = false;
    }

    fn show_progress(&self, programs_done: usize, of: usize) {
        self.bar.set_length(of as u64);
        self.bar.set_position(programs_done as u64);
    }
}

fn finish(mut running: Running, cut: Cut, mut limit: Duration) -> Result<Ran, Obstacle> {
    let started = Instant::now();
    loop {
        let end = running.look(cut.max_output)?;
        if cut.after.is_some_and(|answer| running.stdout.find(answer).is_some()) {
            limit = limit.min(started.elapsed() + MOMENT);
        }
        match end.or((started.elapsed() > limit).then_some(End::Timeout)) {
            Some(end) => return Ok(running.take(end)),
            None => pause(started.elapsed()),
        }
    }
}
