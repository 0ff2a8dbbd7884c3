//! Writes the trace of one phrase after another, in any format, and reports their errors.

use std::io::{self, Write};
use std::sync::Arc;

use super::{Format, Trace};
use crate::cli::console::{self, Console};
use crate::cli::output::Output;
use crate::cli::report::{self, Status};
use crate::cli::world::{Running, World};
use crate::engine::Engine;
use crate::engine::machine::Machine;
use crate::engine::session::{self, Item};
use crate::ocaml;
use crate::runtime::{Host, Options};
use crate::syntax::spelling::{counted, grouped, harmless};
use crate::syntax::{Error, Notation, Source, Term, Tree};
use crate::trace::{self, Derivation, Ending, Heading, Listener, Page, Subject, TracedSession};

pub struct Writer<'w> {
    flags: &'w Trace,
    output: &'w mut Output,
    page: Option<Page>,
    phrases: usize,
    has_written: bool,
    status: Status,
}

/// One phrase that is to be traced.
struct Turn<'t> {
    number: usize,
    title: &'t str,
    /// Later phrases need what it defines or changes, even if the window ends before it does.
    must_finish: bool,
}

impl<'w> Writer<'w> {
    pub fn new(flags: &'w Trace, output: &'w mut Output) -> Self {
        Writer {
            flags,
            output,
            page: None,
            phrases: 0,
            has_written: false,
            status: Status::SUCCESS,
        }
    }

    /// A phrase that is refused keeps its number. Some phrase is not.
    pub fn course(mut self, phrases: &[Result<Term, Error>]) -> anyhow::Result<Status> {
        let terms: Vec<&Term> = phrases.iter().flatten().collect();
        if self.flags.format() == Format::Html {
            terms.iter().try_for_each(|term| trace::recorder::admit(&term.tree))?;
        }
        self.count(phrases.len())?;
        let first = self.flags.phrase.map_or(0, |number| number - 1);
        self.begin(&[terms[0].tree.source()], terms[0].notation, &[], first)?;
        for (phrase, number) in phrases.iter().zip(1..) {
            let turn = Turn { number, title: "", must_finish: false };
            match phrase {
                _ if !self.is_wanted(number) => self.skip()?,
                Err(error) => self.refuse(error, &turn)?,
                Ok(term) => {
                    let ending = self.trace(Subject::Term(term), &turn, &mut console::quiet())?;
                    if ending.is_none() || self.status == Status::INTERRUPTED {
                        break;
                    }
                }
            }
        }
        self.end()
    }

    pub fn ocaml(mut self, program: &ocaml::Program, name: &str) -> anyhow::Result<Status> {
        let tree = program.compiler.tree();
        let headings: Vec<Vec<Heading>> =
            program.phrases.iter().map(|phrase| trace::headings(tree, phrase)).collect();
        let all: Vec<&Heading> = headings.iter().flatten().collect();
        self.count(all.len())?;
        let has_steps = |&at: &usize| all[at].item.is_some() && self.is_wanted(at + 1);
        let Some(last) = (0..all.len()).rfind(has_steps) else {
            anyhow::bail!("there is nothing to trace: a phrase that only declares has no steps");
        };
        if self.flags.format() == Format::Html {
            trace::recorder::admit(tree)?;
        }
        let mut sources = Vec::new();
        for place in all.iter().filter_map(|heading| tree.place(heading.span)) {
            if !sources.iter().any(|known| Arc::ptr_eq(known, &place.source)) {
                sources.push(place.source);
            }
        }
        sources.sort_by_key(|source| std::cmp::Reverse(source.base()));
        let titles: Vec<&str> = all.iter().map(|heading| &*heading.title).collect();
        self.begin(
            &Vec::from_iter(sources.iter().map(|it| &**it)),
            Notation::Ocaml,
            &titles,
            last,
        )?;

        let (mut world, mut console) = (World::of_program(vec![name.into()]), Console::new());
        let mut running = Running { world: &mut world, console: &mut console };
        let mut host = Listener::<()>::new(&mut running).stopped_by(console::interruption());
        let (mut session, mut number) = (TracedSession::new(self.flags.engine), 0);
        'phrases: for (phrase, headings) in program.phrases.iter().zip(&headings) {
            let mut has_failed = false;
            for (at, item) in phrase.items.iter().enumerate() {
                let heading = headings.iter().find(|heading| heading.item == Some(at));
                number += usize::from(heading.is_some());
                let ending = match heading {
                    Some(Heading { title, .. }) if self.is_wanted(number) => {
                        let turn = Turn { number, title, must_finish: number <= last };
                        self.trace(Subject::Item(tree, item, &mut session), &turn, &mut host)?
                    }
                    _ => {
                        heading.map(|_| self.skip()).transpose()?;
                        Some(self.run_unwatched(tree, item, &mut session, &mut host)?)
                    }
                };
                let Some(Ending { result, exit, .. }) = ending else { break 'phrases };
                self.status = self.status.max(exit.map_or(Status::SUCCESS, Status::of_exit));
                has_failed |= matches!(result, Some(Err(_)));
                let is_over = exit.is_some() || self.status == Status::INTERRUPTED || number > last;
                if is_over || (has_failed && !phrase.is_expression) {
                    break 'phrases;
                }
            }
            if headings[0].item.is_none() {
                number += 1;
                self.skip()?;
            }
        }
        world.flush_files()?;
        self.end()
    }

    fn count(&mut self, phrases: usize) -> anyhow::Result<()> {
        self.phrases = phrases;
        match self.flags.phrase.filter(|&number| number > phrases) {
            Some(number) => {
                anyhow::bail!(
                    "there is no phrase {number}: the program has {}",
                    counted(phrases as u64, "phrase")
                )
            }
            None => Ok(()),
        }
    }

    fn is_wanted(&self, number: usize) -> bool {
        self.flags.phrase.is_none_or(|wanted| wanted == number)
    }

    fn begin(
        &mut self,
        sources: &[&Source],
        notation: Notation,
        titles: &[&str],
        first: usize,
    ) -> anyhow::Result<()> {
        if self.flags.format() == Format::Html {
            let page =
                self.output.write(|out| Page::begin(sources, notation, titles, first, out))?;
            self.page = Some(page);
        }
        Ok(())
    }

    fn end(self) -> anyhow::Result<Status> {
        if let Some(page) = self.page {
            self.output.write(|out| page.end(out))?;
        }
        Ok(self.status)
    }

    fn skip(&mut self) -> anyhow::Result<()> {
        let Some(page) = &self.page else { return Ok(()) };
        self.output.write(|out| page.skip_phrase(out))
    }

    fn refuse(&mut self, error: &Error, turn: &Turn) -> anyhow::Result<()> {
        let has_text = self.announce(turn)?;
        self.output.write(|out| match &self.page {
            Some(page) => page.add_refusal(error, out),
            None if has_text => writeln!(out, "no result: {} error", error.kind()),
            None => Ok(()),
        })?;
        self.report(error)
    }

    /// There is no ending if the page is full.
    fn trace(
        &mut self,
        subject: Subject,
        turn: &Turn,
        host: &mut dyn Host,
    ) -> anyhow::Result<Option<Ending>> {
        let (has_text, flags) = (self.announce(turn)?, self.flags);
        let (window, options, width) = (flags.window(), flags.options(), flags.width());
        let (page, mut finished) = (&mut self.page, None);
        let ending = self.output.write(|out| match flags.engine {
            Engine::Recursive | Engine::Subst => {
                let derivation = Derivation::new(window, width, out, host);
                let derivation = derivation.running_to_the_end(turn.must_finish);
                subject.derive(flags.engine, &options, derivation).map(Some)
            }
            Engine::Machine | Engine::Vm => subject.with_machine(&options, |machine| {
                let ending = write_steps(flags, page.as_mut(), machine, turn.number, out, host)?;
                if turn.must_finish && ending.as_ref().is_some_and(|it| it.result.is_none()) {
                    machine.run_for(u64::MAX, host);
                    finished = Some(Ending::of(machine));
                }
                Ok(ending)
            }),
        })?;
        let Some(ending) = ending else { return Ok(None) };
        if has_text {
            self.output.write(|out| writeln!(out, "{ending}"))?;
        }
        if ending.steps < window.from {
            self.output.flush()?;
            let (number, last, from) = (turn.number, grouped(ending.steps), grouped(window.from));
            report::note(&format!("note: phrase {number} ends at step {last}, before step {from}"));
        }
        let ending = finished.unwrap_or(ending);
        if let Some(Err(error)) = &ending.result {
            self.report(error)?;
        }
        Ok(Some(ending))
    }

    fn run_unwatched(
        &mut self,
        tree: &Tree,
        item: &Item,
        session: &mut TracedSession,
        host: &mut dyn Host,
    ) -> anyhow::Result<Ending> {
        let max_steps = self.flags.semantics.max_steps.filter(|_| !tree.is_library(item.root));
        let options = Options { max_steps, ..self.flags.options() };
        let ran = session.unwatched().run(tree, item, &options, host);
        if let session::Ending::Exception(error) | session::Ending::Failed(error) = &ran.ending {
            self.report(error)?;
        }
        Ok(Ending::of_item(ran, None))
    }

    /// Writes which phrase comes next, and gives whether the format is one that has such lines.
    fn announce(&mut self, Turn { number, title, .. }: &Turn) -> anyhow::Result<bool> {
        let has_text = matches!(self.flags.format(), Format::Text | Format::Calls);
        if has_text && self.phrases > 1 {
            let gap = if std::mem::replace(&mut self.has_written, true) { "\n" } else { "" };
            let (colon, title) = (if title.is_empty() { "" } else { ": " }, harmless(title));
            let line = format!("{gap}phrase {number} of {}{colon}{title}", self.phrases);
            self.output.write(|out| writeln!(out, "{line}"))?;
        }
        Ok(has_text)
    }

    fn report(&mut self, error: &Error) -> anyhow::Result<()> {
        self.output.flush()?;
        self.status = self.status.max(report::error(error));
        Ok(())
    }
}

fn write_steps(
    flags: &Trace,
    page: Option<&mut Page>,
    machine: &mut Machine,
    phrase: usize,
    out: &mut dyn Write,
    host: &mut dyn Host,
) -> io::Result<Option<Ending>> {
    let (window, width) = (flags.window(), flags.width());
    match (page, flags.format()) {
        (Some(page), _) => return page.add_phrase(machine, window, out, host),
        (None, Format::Json) => trace::json(machine, window, phrase, out, host)?,
        (None, Format::Calls) => trace::calls(machine, window, width, out, host)?,
        (None, Format::Text | Format::Html) => trace::text(machine, window, width, out, host)?,
    }
    Ok(Some(Ending::of(machine)))
}
