//! A session on a terminal, with prompts and a history.

use std::io;
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::Context;
use rustyline::error::ReadlineError;

use super::editor::{self, LineEditor};
use super::inputs::Inputs;
use super::plain::PlainTerminal;
use crate::cli::report::{self, Status};
use crate::cli::system;

const PROMPT: &str = "> ";
const CONTINUATION_PROMPT: &str = ". ";
const TERMINAL_FAILED: &str = "cannot read from the terminal";

struct Terminal {
    /// It holds the session, for completion and hints.
    editor: LineEditor,
    plain: Option<PlainTerminal>,
    /// A session works without its history, so a failure to read or write that is passed over.
    history: Option<PathBuf>,
}

/// Errors are part of a conversation, so it ends in success, unless by OCaml's `exit`.
pub fn converse(inputs: Inputs) -> anyhow::Result<Status> {
    let mut terminal = Terminal::open(inputs).context(TERMINAL_FAILED)?;
    let version = env!("CARGO_PKG_VERSION");
    report::note(&format!("tristack {version}. Type :help for help, and Ctrl-D to leave."));
    while terminal.take_a_turn()?.is_continue() {}
    Ok(terminal.inputs().session.exit.unwrap_or(Status::SUCCESS))
}

impl Terminal {
    fn open(inputs: Inputs) -> rustyline::Result<Self> {
        let (mut editor, history) = (editor::new(inputs)?, history_file());
        let _ = history.as_ref().map(|file| editor.load_history(file));
        Ok(Terminal { editor, plain: PlainTerminal::open()?, history })
    }

    fn take_a_turn(&mut self) -> anyhow::Result<ControlFlow<()>> {
        let typed = self.readline();
        let inputs = self.inputs();
        let flow = match typed {
            Ok(text) => add_lines(inputs, &text)?,
            Err(ReadlineError::Interrupted) => {
                let dropped = inputs.drop_pending();
                inputs.taken.push(dropped);
                ControlFlow::Continue(())
            }
            Err(ReadlineError::Eof) => inputs.finish().map(|_| ControlFlow::Break(()))?,
            Err(ReadlineError::Io(cause)) if cause.kind() == io::ErrorKind::InvalidData => {
                report::note("note: that line was not UTF-8, and is dropped");
                ControlFlow::Continue(())
            }
            Err(failure) => return Err(failure).context(TERMINAL_FAILED),
        };
        for input in std::mem::take(&mut self.inputs().taken) {
            let _ = self.editor.add_history_entry(input);
        }
        let _ = self.history.as_ref().map(|file| self.editor.append_history(file));
        Ok(flow)
    }

    fn readline(&mut self) -> rustyline::Result<String> {
        let inputs = self.inputs();
        let lines = inputs.pending().lines().count();
        let prompt = if lines == 0 { PROMPT } else { CONTINUATION_PROMPT };
        let reminder = inputs.reminder().filter(|_| lines == 1);
        let Some(plain) = &mut self.plain else { return self.editor.readline(prompt) };
        // The line editor shows this as a hint.
        if let Some(reminder) = reminder {
            report::note(&format!("({reminder})"));
        }
        plain.readline(prompt)
    }

    fn inputs(&mut self) -> &mut Inputs {
        self.editor.helper_mut().expect("the editor is made with its helper")
    }
}

/// A paste, or an input from the history, may hold several lines. Ctrl-C drops those that are left.
fn add_lines(inputs: &mut Inputs, text: &str) -> anyhow::Result<ControlFlow<()>> {
    inputs.session.was_interrupted = false;
    for line in inputs.cleaned(format!("{text}\n")).split_inclusive('\n') {
        let flow = inputs.add(line)?;
        if flow.is_break() || inputs.session.was_interrupted {
            return Ok(flow);
        }
    }
    Ok(ControlFlow::Continue(()))
}

fn history_file() -> Option<PathBuf> {
    Some(system::state_folder()?.join("history"))
}
