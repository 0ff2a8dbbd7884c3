//! What a run printed, in bounded memory.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::syntax::spelling::{clip, counted};

const KEPT_LINES: usize = 1000;
const KEPT_WIDTH: usize = 80;
/// The characters of output that a table shows.
const SHOWN_WIDTH: usize = 40;

/// The first lines themselves, and a hash of them all.
#[derive(Clone, Debug, Default)]
pub struct Output {
    kept: Vec<String>,
    lines: u64,
    hasher: DefaultHasher,
}

impl Output {
    pub fn push(&mut self, line: &str) {
        if self.kept.len() < KEPT_LINES {
            self.kept.push(clip(line, KEPT_WIDTH));
        }
        self.lines += 1;
        line.hash(&mut self.hasher);
    }

    pub fn kept(&self) -> &[String] {
        &self.kept
    }

    /// Whether this might be what `whole` was, part of the way through.
    pub fn may_begin(&self, whole: &Output) -> bool {
        self.lines <= whole.lines && whole.kept.starts_with(&self.kept)
    }

    /// The first line that differs, counted from 1, with what each has there. `None` if it is not
    /// among the kept ones.
    pub fn first_difference<'o>(&'o self, other: &'o Output) -> Option<(usize, [&'o str; 2])> {
        let at = (0..KEPT_LINES).find(|&at| self.kept.get(at) != other.kept.get(at))?;
        let line = |output: &'o Output| output.kept.get(at).map_or("nothing", String::as_str);
        Some((at + 1, [line(self), line(other)]))
    }

    /// The lines side by side, or as many as fit and their count.
    pub fn brief(&self) -> String {
        let first = self.kept[..self.kept.len().min(SHOWN_WIDTH)].join(", ");
        if first.chars().count() <= SHOWN_WIDTH {
            return first;
        }
        format!("{} ({})", clip(&first, SHOWN_WIDTH / 2), counted(self.lines, "line"))
    }
}

/// A byte that is no part of a character becomes an escape, so that different bytes stay different.
pub fn text_of(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}

impl PartialEq for Output {
    fn eq(&self, other: &Output) -> bool {
        self.lines == other.lines && self.hasher.finish() == other.hasher.finish()
    }
}
