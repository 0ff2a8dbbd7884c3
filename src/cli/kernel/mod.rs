//! `tristack kernel`: the process behind the Jupyter kernel, whose Python is in packaging/python.
//!
//! `frontend` takes the requests of `protocol`, and stands in for the terminal. A cell may begin with
//! a `magic`. The rest of it goes to the `ocaml` toplevel, or to the REPL's session for the courses'
//! notations.

mod frontend;
mod magic;
mod notebook;
mod ocaml;
mod protocol;
mod step;
mod words;

use anyhow::Context;
use clap::Args;
use serde_json::json;

use super::report::{self, Status};
use crate::syntax::{Error, ErrorKind};
use frontend::Frontend;
use notebook::Notebook;
use protocol::{Request, VERSION};

/// Answer the Jupyter kernel on standard input and output
#[derive(Args)]
pub struct Kernel {
    /// The version of the protocol that the other side speaks
    #[arg(long, value_name = "N")]
    protocol: u32,
}

impl Kernel {
    pub fn execute(self) -> anyhow::Result<Status> {
        if self.protocol != VERSION {
            let message = format!("this tristack speaks protocol {VERSION}, not {}", self.protocol);
            let help = "install the wheel again, so that its two halves match".to_owned();
            return Err(Error::new(ErrorKind::Unsupported, message).with_help(help).into());
        }
        let (frontend, requests) = Frontend::connect().context("cannot start a thread")?;
        let mut notebook = Notebook::new(frontend)?;
        for request in requests {
            let answer = match request {
                Request::Run { name, code } => notebook.run(&name, &code).map(|()| json!({})),
                Request::Complete(spot) => Ok(words::complete(&mut notebook, &spot)),
                Request::Inspect(spot) => Ok(words::inspect(&mut notebook, &spot)),
                Request::IsUnfinished { code } => {
                    Ok(json!({ "is_unfinished": notebook.is_unfinished(&code) }))
                }
                Request::Unreadable(why) => Err(anyhow::anyhow!("cannot read a request: {why}")),
            };
            frontend.finish(answer.unwrap_or_else(|failure| {
                let _ = report::failure(&failure);
                json!({})
            }));
        }
        Ok(Status::SUCCESS)
    }
}
