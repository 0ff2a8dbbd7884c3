//! Comparing the engines on OCaml programs, each of which is one run from its first phrase to its last.

pub mod generate;
mod input;
mod search;

use std::ops::ControlFlow;
use std::time::Duration;

use super::run::Recorder;
use super::{Checker, Comparison, CompiledVm, Ending, Run};
use crate::engine::session::{self, Session};
use crate::engine::{Engine, Evaluator};
use crate::ocaml::{Compiler, Phrase, Program};
use crate::runtime::{Host, Jit, Options, Stats};
use crate::syntax::Error;
pub use input::SameInput;
pub use search::Sample;

/// The bytes of a printed value that are compared. One with shared parts may be endless to print.
const LONGEST_VALUE: usize = 16 << 20;

impl Checker<'_> {
    /// Runs `program` on each of the built-in engines that is in this checker.
    pub(crate) fn compare_ocaml(
        &self,
        program: &mut Program,
        options: &Options,
        watcher: &mut dyn Host,
    ) -> Comparison {
        let (mut runs, mut input) = (Vec::new(), SameInput::new(watcher));
        for evaluator in self.evaluators.iter().filter(|evaluator| evaluator.supports(options)) {
            let name = evaluator.name();
            let (engine, jit) = match Engine::ALL.iter().find(|engine| engine.name() == name) {
                Some(&engine) => (engine, options.jit),
                None if name == CompiledVm::NAME => (Engine::Vm, Jit::Always),
                None => continue,
            };
            let max_time = self.time_limit.map(|limit| limit.after(&runs));
            let options = Options { jit, ..options.clone() };
            runs.push(Run::of_ocaml(name, engine, program, &options, max_time, &mut input));
            if runs.iter().any(|run| run.interruption().is_some()) {
                break;
            }
        }
        Comparison { runs }
    }
}

impl Run {
    /// A program that could not be typed.
    pub(crate) fn refused(name: &str, error: Error) -> Run {
        Run::record(name, None, &mut (), |_| (Ending::of(Err(error)), Stats::default()))
    }

    pub(crate) fn of_ocaml(
        name: &str,
        engine: Engine,
        program: &mut Program,
        options: &Options,
        max_time: Option<Duration>,
        input: &mut SameInput,
    ) -> Run {
        input.rewind();
        Run::record(name, max_time, input, |recorder| match engine.session(options) {
            Ok(mut session) => run(program, &mut *session, options, recorder),
            Err(error) => (Ending::of(Err(error)), Stats::default()),
        })
    }
}

/// The last phrase gives the ending. What `tristack run` would show of the others counts as output.
fn run(
    Program { compiler, phrases }: &mut Program,
    session: &mut dyn Session,
    options: &Options,
    recorder: &mut Recorder,
) -> (Ending, Stats) {
    let (mut ending, mut total) = (None, Stats::default());
    for phrase in phrases.iter() {
        if let Some(earlier) = ending.take() {
            recorder.print(&as_output(earlier));
        }
        let ran = phrase.run(compiler.tree(), session, options, recorder);
        total.steps += ran.stats.steps;
        total.max_depth = total.max_depth.max(ran.stats.max_depth);
        total.peak_memory = total.peak_memory.max(ran.stats.peak_memory);
        let is_exit = matches!(ran.ending, session::Ending::Exit(_));
        ending = match ran.ending {
            session::Ending::Value if compiler.shows_value(phrase, session) => {
                Some(Ending::Shown(whole_value(compiler, phrase, session)))
            }
            session::Ending::Value => {
                recorder.note_replies(&compiler.replies(phrase, session));
                continue;
            }
            session::Ending::Exit(code) => Some(Ending::Shown(format!("exit {code}"))),
            session::Ending::Exception(error) => {
                recorder.note_replies(&compiler.exception_reply(phrase, session));
                Some(Ending::Error(error))
            }
            session::Ending::Failed(error) => Some(Ending::of(Err(error))),
        };
        session.finish_line(recorder);
        if is_exit || !phrase.is_expression || matches!(ending, Some(Ending::Inconclusive(_))) {
            break;
        }
    }
    session.finish_line(recorder);
    (ending.unwrap_or_else(|| Ending::Shown("()".to_owned())), total)
}

fn whole_value(compiler: &mut Compiler, phrase: &Phrase, session: &dyn Session) -> String {
    let mut text = Vec::new();
    compiler.write_result(phrase, session, &mut |bytes| {
        text.extend_from_slice(bytes);
        if text.len() < LONGEST_VALUE { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    super::output::text_of(&text)
}

/// Of an error it keeps what engines must agree on: its kind and its position.
fn as_output(ending: Ending) -> String {
    let place = |error: &Error| error.position().map(|at| format!(" at {at}")).unwrap_or_default();
    match ending {
        Ending::Shown(text) => text,
        Ending::Error(error) => format!("error[{}]{}", error.kind(), place(&error)),
        other => other.to_string(),
    }
}
