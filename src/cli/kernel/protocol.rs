//! What passes between the kernel's Python and this process: one JSON object a line.
//!
//! The field `ask` names a request. The process answers with events, which the field `event` names.
//! A cursor counts characters.
//!
//! | `ask` | fields | fields of its `done` |
//! |---|---|---|
//! | `run` | `name`, `code` | |
//! | `complete` | `code`, `cursor` | `start`, and `matches`, each with `name`, `kind` and `type` |
//! | `inspect` | `code`, `cursor` | `text`, or null |
//! | `is_unfinished` | `code` | `is_unfinished` |
//! | `input` | `text`: a line with its end, or nothing for the end of the input | It has none. |
//! | `interrupt` | | It has none. |
//!
//! | `event` | fields | is |
//! |---|---|---|
//! | `stdout`, `stderr` | `text` | Output. |
//! | `reply` | `text` | The answer to a phrase. |
//! | `error` | `kind`, `message`, `text` | An error. `text` has its place, in a terminal's colours. |
//! | `page` | `text` | A whole page of HTML. |
//! | `input` | | A wait for the request `input`. |
//! | `done` | See above. | The last event of a request. |
//!
//! The process ends when its standard input does.

use serde_json::Value;

/// It changes whenever the other side would have to.
pub const VERSION: u32 = 1;

/// What may come at any moment.
pub enum Incoming {
    Request(Request),
    Input(String),
    Interrupt,
}

/// Each is answered with `done`, before the next is looked at.
pub enum Request {
    Run {
        name: String,
        code: String,
    },
    Complete(Spot),
    Inspect(Spot),
    IsUnfinished {
        code: String,
    },
    /// A line that is none of the others, and why.
    Unreadable(String),
}

/// A place in a cell.
pub struct Spot {
    pub code: String,
    /// In bytes.
    pub cursor: usize,
}

impl Incoming {
    pub fn read(line: &[u8]) -> Incoming {
        Incoming::parse(line).unwrap_or_else(|why| Incoming::Request(Request::Unreadable(why)))
    }

    fn parse(line: &[u8]) -> Result<Incoming, String> {
        let fields: Value = serde_json::from_slice(line).map_err(|cause| cause.to_string())?;
        let lacking = |name: &str| format!("it lacks `{name}`");
        let text = |name| fields[name].as_str().map(str::to_owned).ok_or_else(|| lacking(name));
        let spot = || {
            let (code, characters) = (text("code")?, fields["cursor"].as_u64());
            let characters = characters.ok_or_else(|| lacking("cursor"))? as usize;
            let cursor = code.char_indices().nth(characters).map_or(code.len(), |(at, _)| at);
            Ok::<_, String>(Spot { code, cursor })
        };
        Ok(Incoming::Request(match &*text("ask")? {
            "run" => Request::Run { name: text("name")?, code: text("code")? },
            "complete" => Request::Complete(spot()?),
            "inspect" => Request::Inspect(spot()?),
            "is_unfinished" => Request::IsUnfinished { code: text("code")? },
            "input" => return Ok(Incoming::Input(text("text")?)),
            "interrupt" => return Ok(Incoming::Interrupt),
            unknown => return Err(format!("`{unknown}` is not a request")),
        }))
    }
}
