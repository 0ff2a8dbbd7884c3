//! Runs a file in the real `ocaml`, for code that is outside tristack's subset.

mod answers;
mod glue;

use std::time::Duration;

use super::coverage::{Branch, Trail};
use super::inventory::{Inventory, TypeForm};
use super::sources::{Passage, Sources};
use super::{Loading, Needs, Runner};
use crate::against::call::Candidate;
use crate::against::exp::Exp;
use crate::against::reply::{Mishap, Reply};
use crate::against::toplevel::{Obstacle, OcamlProcess, PHRASE};
use crate::syntax::text::ocaml::tokens;

/// In processor time. A generated program needs less than a millisecond.
const SHORT_TIME: Duration = Duration::from_millis(30);
const LONG_TIME: Duration = Duration::from_millis(300);
/// After this many programs have outlasted the long time too, the short one is trusted.
const SECOND_CHANCES: usize = 2;

pub struct Outside<'s> {
    sources: &'s Sources,
    process: Box<dyn OcamlProcess>,
    limit: Duration,
    second_chances: usize,
    /// How many of the inventory's types have a lasting name.
    aliased: usize,
    installed: usize,
    /// Whether a program may change what the next one finds.
    has_state: bool,
}

impl<'s> Outside<'s> {
    pub fn new(
        sources: &'s Sources,
        process: Box<dyn OcamlProcess>,
        limit: Option<Duration>,
    ) -> Self {
        let mut words = sources.files.iter().flat_map(|file| tokens(&file.text));
        let has_state = words.any(|word| {
            matches!(word.text, ":=" | "<-" | "incr" | "decr" | "Hashtbl" | "Stack" | "Queue")
        });
        let second_chances = if limit.is_some() { 0 } else { SECOND_CHANCES };
        let limit = limit.unwrap_or(SHORT_TIME);
        Outside { sources, process, limit, second_chances, aliased: 0, installed: 0, has_state }
    }

    /// Gives a lasting name to each type that has none yet.
    fn name_types(&mut self, inventory: &mut Inventory) -> Result<(), Obstacle> {
        if inventory.types.is_empty() {
            answers::read(answers::PREDEFINED, 0, inventory);
        }
        for (at, declared) in inventory.types.iter().enumerate().skip(self.aliased) {
            if matches!(declared.body, TypeForm::Cases(_)) {
                self.answer(&glue::alias(at, declared))?.ok();
            }
        }
        self.aliased = inventory.types.len();
        Ok(())
    }

    /// What the toplevel says of code of our own.
    fn answer(&mut self, code: &str) -> Result<Result<String, String>, Obstacle> {
        Ok(match self.process.load(&self.sources.encoded(0, code), time_to_load(code) * 4)? {
            Reply::Value(answer) if !is_error(&answer) && !answer.starts_with("Exception") => {
                Ok(answer)
            }
            Reply::Value(answer) => Err(answer),
            other => Err(format!("It {other}.")),
        })
    }

    /// OCaml's message, naming the user's file and not the copy of the passage.
    fn with_own_name(&self, message: &str, passage: &Passage) -> String {
        let place = self.sources.place(passage.file, passage.span.start);
        let renamed = |line: &str| match line.split_once(&format!("{PHRASE}\"")) {
            Some((_, rest)) => format!("{}{rest}", place.file_as_in_ocaml()),
            None => line.to_owned(),
        };
        message.lines().map(renamed).collect::<Vec<_>>().join("\n")
    }
}

impl Runner for Outside<'_> {
    fn load(&mut self, at: usize, inventory: &mut Inventory) -> Result<Loading, Obstacle> {
        self.name_types(inventory)?;
        let passage = &self.sources.passages[at];
        if self.has_state && self.sources.is_surely_a_test(passage) {
            return Ok(Loading::Done);
        }
        let code = self.sources.blank_before(passage) + &self.sources.code(passage);
        let code = self.sources.encoded(passage.file, &code);
        Ok(match self.process.load(&code, time_to_load(self.sources.text(passage)))? {
            Reply::Value(answer) if is_error(&answer) => {
                Loading::Rejected(self.with_own_name(&answer, passage))
            }
            Reply::Value(answer) => {
                answers::read(&answer, at, inventory);
                self.name_types(inventory)?;
                Loading::Done
            }
            Reply::Exception(_) => Loading::Done,
            Reply::Mishap(mishap) => Loading::Stopped(mishap),
        })
    }

    fn attempt(
        &mut self,
        code: &str,
        passage: usize,
        inventory: &mut Inventory,
    ) -> Result<Option<String>, Obstacle> {
        let answer = self.answer(code)?.map(|answer| answers::read(&answer, passage, inventory));
        let is_news = |line: &&str| !line.contains(PHRASE);
        Ok(answer.err().map(|text| Vec::from_iter(text.lines().filter(is_news)).join("\n")))
    }

    fn install(&mut self, candidate: &Candidate) -> Result<Option<usize>, Obstacle> {
        let Candidate { call, schema, exp, result } = candidate;
        let code = glue::converters(schema, *exp)
            + &glue::install(self.installed, &call.function(), *exp, result);
        let is_accepted = self.answer(&code)?.is_ok();
        self.installed += 1;
        Ok(is_accepted.then_some(self.installed - 1))
    }

    fn run(&mut self, installed: usize, program: &Exp) -> Result<(Reply, Trail), Obstacle> {
        let request = format!("{installed} {}", glue::encoded(program));
        let mut reply = self.process.run(&request, self.limit, self.has_state)?;
        if reply.mishap() == Some(Mishap::Loop) && self.second_chances > 0 {
            reply = self.process.run(&request, LONG_TIME, self.has_state)?;
            match reply.mishap() {
                Some(_) => self.second_chances -= 1,
                None => self.limit = LONG_TIME,
            }
        }
        Ok((reply, Trail::default()))
    }

    fn steps_taken(&self) -> u64 {
        0
    }

    fn is_steady(&self) -> bool {
        false
    }

    fn has_printed(&self) -> bool {
        self.process.has_printed()
    }

    fn branches(&self) -> &[Branch] {
        &[]
    }

    fn needs(&self, _installed: usize) -> Option<Needs> {
        None
    }
}

/// A test is short and should end at once. A long definition takes a while to compile.
fn time_to_load(code: &str) -> Duration {
    Duration::from_millis(400 + code.len().min(60_000) as u64 / 2)
}

fn is_error(answer: &str) -> bool {
    answer.lines().any(|line| line.starts_with("Error"))
}
