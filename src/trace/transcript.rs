//! The end of what a run has printed, in a size that a page can show.

use std::collections::VecDeque;

use serde_json::{Value as Json, json};

const MOST_LINES: usize = 100;
const MOST_BYTES: usize = 8000;
const LINE_BYTES: usize = 2000;

#[derive(Default)]
pub struct Transcript {
    /// The lines that have been dropped.
    earlier: u64,
    /// Each with its line end, which only the last may lack.
    lines: VecDeque<String>,
    bytes: usize,
    is_line_cut: bool,
}

impl Transcript {
    pub fn add(&mut self, text: &str) {
        for piece in text.split_inclusive('\n') {
            let mut line = self.lines.pop_back_if(|line| !line.ends_with('\n')).unwrap_or_default();
            let (known, body) = (line.len(), piece.strip_suffix('\n'));
            if !self.is_line_cut {
                let (body, room) = (body.unwrap_or(piece), LINE_BYTES - known);
                self.is_line_cut = body.len() > room;
                line.push_str(&body[..body.floor_char_boundary(room)]);
                line.push_str(if self.is_line_cut { "… (the line goes on)" } else { "" });
            }
            if body.is_some() {
                line.push('\n');
                self.is_line_cut = false;
            }
            self.bytes += line.len() - known;
            self.lines.push_back(line);
            while self.lines.len() > MOST_LINES || self.bytes > MOST_BYTES {
                self.bytes -= self.lines.pop_front().map_or(0, |line| line.len());
                self.earlier += 1;
            }
        }
    }

    pub fn json(&self) -> Json {
        let text: String = self.lines.iter().map(String::as_str).collect();
        json!({ "earlier": self.earlier, "text": text })
    }
}
