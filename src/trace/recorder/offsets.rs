//! Turns a span's bytes into the UTF-16 units that JavaScript counts.

use serde_json::{Value as Json, json};

use crate::syntax::{Error, Source, Span};
use crate::trace::{Ending, show};

/// For a text that is made of one source or of several.
#[derive(Default)]
pub struct Offsets {
    parts: Vec<Part>,
}

struct Part {
    bytes: Span,
    /// The units before it in the text.
    start: u32,
    /// The end of each character beyond ASCII, and how many more bytes than units there are by then.
    excess: Vec<(u32, u32)>,
}

impl Offsets {
    pub fn new(source: &Source) -> Self {
        let mut offsets = Offsets::default();
        offsets.add(source, 0);
        offsets
    }

    /// The text has `source` after this many units.
    pub fn add(&mut self, source: &Source, start: u32) {
        let wide = source.text().char_indices().filter(|(_, c)| !c.is_ascii());
        let excess = wide.scan(0, |excess, (at, c)| {
            *excess += (c.len_utf8() - c.len_utf16()) as u32;
            Some(((at + c.len_utf8()) as u32, *excess))
        });
        let bytes = Span { start: source.base(), end: source.base() + source.text().len() as u32 };
        self.parts.push(Part { bytes, start, excess: excess.collect() });
    }

    /// There is none for a place in another source, such as the library's.
    pub fn of(&self, span: Span) -> Option<[u32; 2]> {
        let is_around = |part: &&Part| part.bytes.start <= span.start && span.end <= part.bytes.end;
        let Part { bytes, start, excess } = self.parts.iter().find(is_around)?;
        Some([span.start, span.end].map(|offset| {
            let offset = offset.saturating_sub(bytes.start);
            let before = excess.partition_point(|&(end, _)| end <= offset);
            start + offset - excess[..before].last().map_or(0, |&(_, excess)| excess)
        }))
    }

    /// An error as the page takes it.
    pub fn failure(&self, error: &Error) -> Json {
        json!({
            "kind": error.kind().to_string(),
            "message": error.message(),
            "help": error.help(),
            "span": error.place().and_then(|place| self.of(place.span)),
            "line": error.place().map(|place| place.position().line),
        })
    }

    pub fn outcome(&self, ending: &Ending) -> Json {
        match &ending.result {
            None => json!({}),
            _ if let Some(code) = ending.exit => {
                json!({ "result": format!("exit {code}"), "exits": true })
            }
            Some(Ok(answer)) => json!({ "result": show::answer(answer) }),
            Some(Err(error)) => json!({ "error": self.failure(error) }),
        }
    }
}
