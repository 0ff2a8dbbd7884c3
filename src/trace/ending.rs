//! How the trace of a phrase ends.

use std::fmt;

use super::show;
use crate::engine::machine::Machine;
use crate::engine::session::{self, Ran};
use crate::runtime::{Answer, Outcome};
use crate::syntax::spelling::counted;
use crate::syntax::{Error, ErrorKind};

/// How far one phrase got. It prints as the last line of a text trace.
pub struct Ending {
    pub steps: u64,
    /// `None` if the window ended first.
    pub result: Option<Result<Answer, Error>>,
    /// The code with which an OCaml program has called `exit`.
    pub exit: Option<i32>,
}

impl Ending {
    pub fn of(machine: &Machine) -> Self {
        Ending {
            steps: machine.stats().steps,
            result: machine.result().cloned(),
            exit: machine.exit_code(),
        }
    }

    pub fn of_outcome(Outcome { result, stats }: Outcome) -> Self {
        Ending { steps: stats.steps, result: Some(result), exit: None }
    }

    /// `value` is what the item has given, if anybody has looked.
    pub fn of_item(Ran { ending, stats }: Ran, value: Option<Answer>) -> Self {
        let (result, exit) = match ending {
            session::Ending::Value => (Ok(value.unwrap_or(Answer::Unit)), None),
            session::Ending::Exit(code) => (Ok(Answer::Unit), Some(code)),
            session::Ending::Exception(error) | session::Ending::Failed(error) => {
                (Err(error), None)
            }
        };
        Ending { steps: stats.steps, result: Some(result), exit }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = counted(self.steps, "step");
        match self.result.as_ref().map(|result| result.as_ref().map_err(Error::kind)) {
            _ if let Some(code) = self.exit => write!(f, "no result: exit {code} after {steps}"),
            Some(Err(ErrorKind::Exception)) => write!(f, "no result: an exception after {steps}"),
            Some(Ok(answer)) => {
                write!(f, "result: {}", show::printed(&show::answer(answer), "        "))
            }
            Some(Err(ErrorKind::Limit)) => write!(f, "no result: cut at a limit after {steps}"),
            Some(Err(kind)) => write!(f, "no result: {kind} error after {steps}"),
            None => write!(f, "no result yet: --to stops the run after {steps}"),
        }
    }
}
