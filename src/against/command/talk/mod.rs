//! How the command talks: how it takes a program, and what its output means.
//!
//! | file | job |
//! |---|---|
//! | `contact` | the first probes, which find all that is in a [`Talk`] |
//! | `frame` | telling values from banners, prompts and messages |
//! | `words` | output as lines and tokens |

mod contact;
mod frame;
mod words;

use rustc_hash::FxHashMap;

use super::runner::{Cut, End, Marker, Ran, Runner};
use crate::against::Obstacle;
pub use contact::{ANSWER, Contact, Miss, contact};
use frame::Frame;
pub use words::{STRING_START, lines};

const WHOLE_OUTPUT: Cut = Cut { max_output: 1 << 20, after: None };
/// For a command that may complain for ever about the end of its input.
const START_OF_OUTPUT: Cut = Cut { max_output: 1 << 14, after: None };

/// A way to ask the command for a program's result.
pub struct Link<'r> {
    pub runner: &'r mut dyn Runner,
    pub talk: Talk,
    /// How many programs have used up the whole time limit.
    pub timeouts: usize,
    answers: FxHashMap<String, Heard>,
}

#[derive(Clone)]
pub struct Talk {
    /// What follows each program.
    pub ending: String,
    /// What makes it show the value `$a`. That is just `$a` if it shows each result.
    pub show: String,
    pub is_session: bool,
    /// At the end of its input it prints for ever, so a flood is no fault of a program.
    pub is_endless: bool,
    /// `None` for a plain command, which prints only what `tristack run` prints, and tells of an
    /// error by its exit code.
    pub frame: Option<Frame>,
}

/// What the command made of one program.
#[derive(Clone)]
pub struct Heard {
    pub end: End,
    /// What the program printed, and then its result.
    pub values: Vec<String>,
    /// The other lines, apart from those that it prints for any program.
    pub message: Vec<String>,
    pub has_failed: bool,
    /// The failure is its parser's, or cannot be told from one.
    pub is_unread: bool,
}

impl<'r> Link<'r> {
    pub fn new(runner: &'r mut dyn Runner, talk: Talk) -> Self {
        Link { runner, talk, timeouts: 0, answers: FxHashMap::default() }
    }

    /// Asks about one program, and gives it all the time that is allowed.
    pub fn probe(&mut self, program: &str) -> Result<Heard, Obstacle> {
        Ok(self.ask_within(&[program], false)?.remove(0))
    }

    /// Asks as quickly as it can. A failure may be due to an earlier program of the session.
    pub fn ask(&mut self, programs: &[&str]) -> Result<Vec<Heard>, Obstacle> {
        self.ask_within(programs, self.talk.is_session)
    }

    /// Asks a process that has seen no other program.
    pub fn ask_afresh(&mut self, program: &str) -> Result<Heard, Obstacle> {
        if self.talk.is_session {
            self.runner.end_session();
            self.answers.remove(program);
        }
        self.probe(program)
    }

    /// Whether these lines could be found among the rest of its output.
    pub fn can_hear(&self, lines: &[String]) -> bool {
        self.talk.frame.is_none() || lines.iter().all(|line| words::is_value(line))
    }

    fn ask_within(&mut self, programs: &[&str], is_hasty: bool) -> Result<Vec<Heard>, Obstacle> {
        let mut new = programs.to_vec();
        new.retain(|&program| !self.answers.contains_key(program));

        for (&program, ran) in new.iter().zip(self.talk.send(self.runner, &new, is_hasty)?) {
            self.timeouts += usize::from(ran.end == End::Timeout && !is_hasty);
            self.answers.insert(program.to_owned(), self.talk.hear(&ran));
        }
        Ok(programs.iter().map(|&program| self.answers[program].clone()).collect())
    }
}

impl Heard {
    pub fn speaks_of_types(&self) -> bool {
        self.message.iter().take(2).any(|line| line.to_lowercase().contains("typ"))
    }
}

impl Talk {
    fn plain(ending: &str, show: &str) -> Talk {
        let (ending, show) = (ending.to_owned(), show.to_owned());
        Talk { ending, show, is_session: false, is_endless: false, frame: None }
    }

    /// The program that shows a literal.
    fn showing(&self, literal: &str) -> String {
        self.show.replace("$a", literal)
    }

    fn input(&self, program: &str) -> String {
        format!("{program}{}\n", self.ending)
    }

    fn send(
        &self,
        runner: &mut dyn Runner,
        programs: &[&str],
        is_hasty: bool,
    ) -> Result<Vec<Ran>, Obstacle> {
        let inputs: Vec<String> = programs.iter().map(|program| self.input(program)).collect();
        if !self.is_session {
            return runner
                .run(&inputs, if self.is_endless { START_OF_OUTPUT } else { WHOLE_OUTPUT });
        }
        let (before, after) = self.show.split_once("$a").unwrap_or_default();
        let marker = Marker { before: before.to_owned(), after: self.input(after) };
        inputs.iter().map(|input| runner.converse(input, &marker, is_hasty)).collect()
    }

    fn hear(&self, ran: &Ran) -> Heard {
        match &self.frame {
            Some(frame) if self.is_endless && ran.end == End::Flood => {
                Heard { end: End::Ready, ..frame.read(ran) }
            }
            Some(frame) => frame.read(ran),
            None => hear_plainly(ran),
        }
    }
}

fn hear_plainly(ran: &Ran) -> Heard {
    let has_failed = ran.end != End::Exit(0);
    let mut message = words::said(&ran.stderr);
    if has_failed && message.is_empty() {
        message = words::said(&ran.stdout);
    }
    Heard { end: ran.end, values: lines(&ran.stdout), message, has_failed, is_unread: false }
}
