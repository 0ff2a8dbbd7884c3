//! Turns a span's bytes into the UTF-16 units that JavaScript counts.

use serde_json::{Value as Json, json};

use crate::syntax::{Error, Source, Span};
use crate::trace::{Ending, show};

pub struct Offsets {
    /// The end of each character beyond ASCII, and how many more bytes than units there are by then.
    excess: Vec<(u32, u32)>,
}

impl Offsets {
    pub fn new(source: &Source) -> Self {
        let wide = source.text().char_indices().filter(|(_, c)| !c.is_ascii());
        let excess = wide.scan(0, |excess, (at, c)| {
            *excess += (c.len_utf8() - c.len_utf16()) as u32;
            Some(((at + c.len_utf8()) as u32, *excess))
        });
        Offsets { excess: excess.collect() }
    }

    pub fn of(&self, span: Span) -> [u32; 2] {
        [span.start, span.end].map(|offset| {
            let before = self.excess.partition_point(|&(end, _)| end <= offset);
            offset - self.excess[..before].last().map_or(0, |&(_, excess)| excess)
        })
    }

    /// An error as the page takes it.
    pub fn failure(&self, error: &Error) -> Json {
        json!({
            "kind": error.kind().to_string(),
            "message": error.message(),
            "help": error.help(),
            "span": error.place().map(|place| self.of(place.span)),
            "line": error.place().map(|place| place.position().line),
        })
    }

    pub fn outcome(&self, ending: &Ending) -> Json {
        match &ending.result {
            None => json!({}),
            Some(Ok(answer)) => json!({ "result": show::answer(answer) }),
            Some(Err(error)) => json!({ "error": self.failure(error) }),
        }
    }
}
