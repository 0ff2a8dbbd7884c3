//! Program text, and places in it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::saved::Saved;
use super::{decode, notebook};

/// One text, cleaned of the differences that its author cannot see.
///
/// An interactive session reads many texts into one tree. Each then points to the one before it
/// and takes up its offsets where that one ends, so a [`Span`] also tells which text it is in.
#[derive(Default)]
pub struct Source {
    name: String,
    text: String,
    base: u32,
    earlier: Option<Arc<Source>>,
    /// A text further back, so that a search among n texts takes about log n steps.
    shortcut: Option<Arc<Source>>,
    /// How many texts are before it.
    number: u32,
    index: OnceLock<Box<Index>>,
    /// Only OCaml notation needs it, and only where it differs from the text.
    saved: Option<Box<Saved>>,
}

/// A range of byte offsets. What was built rather than read has the empty span.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// A place in a text, which prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
}

/// Finds a position without scanning the text, however long its lines are.
struct Index {
    line_starts: Vec<u32>,
    chars_before_block: Vec<u32>,
    /// In a notebook, the line before each code cell.
    cell_headings: Vec<usize>,
}

const BLOCK: usize = 128;

impl Source {
    pub fn new(name: &str, text: &str, earlier: Option<Arc<Source>>) -> Self {
        let base = earlier.as_ref().map_or(0, |earlier| earlier.end().saturating_add(1));
        let text = decode::clean(text);
        let number = earlier.as_ref().map_or(0, |earlier| earlier.number + 1);
        let shortcut = earlier.as_ref().map(|earlier| Arc::clone(earlier.shortcut_from_next()));
        let (name, index) = (name.to_owned(), OnceLock::new());
        Source { name, text, base, earlier, shortcut, number, index, saved: None }
    }

    /// Two shortcuts of one length in a row make one of twice that length.
    fn shortcut_from_next(self: &Arc<Self>) -> &Arc<Source> {
        let Some(once) = &self.shortcut else { return self };
        let is_as_long =
            |twice: &&Arc<Source>| self.number - once.number == once.number - twice.number;
        once.shortcut.as_ref().filter(is_as_long).unwrap_or(self)
    }

    /// Remembers the `bytes` that the text was made from, for [`Self::saved_between`].
    pub fn saved_as(mut self, bytes: &[u8]) -> Self {
        self.saved = Saved::new(&self.text, bytes).map(Box::new);
        self
    }

    /// The bytes that the file has between the quotes or bars at these two offsets.
    pub fn saved_between(&self, opening: u32, closing: u32) -> &[u8] {
        let (opening, closing) = (opening - self.base, closing - self.base);
        let saved = self.saved.as_ref().and_then(|saved| saved.between(opening, closing));
        saved.unwrap_or_else(|| {
            let mut inside = self.text[opening as usize..closing as usize].chars();
            inside.next();
            inside.as_str().as_bytes()
        })
    }

    pub fn is_notebook(&self) -> bool {
        self.text.lines().next().is_some_and(notebook::is_heading)
    }

    /// The text of each code cell of a notebook, or else the whole text.
    pub fn cells(&self) -> Vec<Span> {
        if !self.is_notebook() {
            return vec![Span { start: self.base, end: self.end() }];
        }
        let headings = || self.index().cell_headings.iter().map(|&line| self.line(line));
        let ends = headings().skip(1).map(|heading| heading.start).chain([self.end()]);
        headings().zip(ends).map(|(heading, end)| Span { start: heading.end, end }).collect()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The offset of this text's first byte.
    pub fn base(&self) -> u32 {
        self.base
    }

    fn end(&self) -> u32 {
        self.base.saturating_add(self.text.len() as u32)
    }

    /// This text or the earlier one that `span` lies in.
    pub fn containing(self: &Arc<Self>, span: Span) -> &Arc<Source> {
        let mut source = self;
        while let Some(earlier) = source.earlier.as_ref().filter(|_| span.start < source.base) {
            source = source.shortcut.as_ref().filter(|it| span.start < it.base).unwrap_or(earlier);
        }
        source
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[(span.start - self.base) as usize..(span.end - self.base) as usize]
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = offset - self.base;
        let line_starts = &self.index().line_starts;
        let line = line_starts.partition_point(|&start| start <= offset);
        let column = self.chars_before(offset) - self.chars_before(line_starts[line - 1]) + 1;
        Position { line, column }
    }

    /// The code cell that `offset` lies in, counted from 1, and its position within that cell.
    pub fn position_in_cell(&self, offset: u32) -> Option<(usize, Position)> {
        let (position, headings) = (self.position(offset), &self.index().cell_headings);
        // A cell's heading counts as the end of the cell before it.
        let cell = headings.partition_point(|&line| line < position.line);
        Some((
            cell,
            Position { line: position.line - headings.get(cell.checked_sub(1)?)?, ..position },
        ))
    }

    /// Where `span` begins, in words for a message.
    pub fn locate(&self, span: Span) -> String {
        match self.position_in_cell(span.start) {
            Some((cell, position)) => format!("{position} of code cell {cell}"),
            None => self.position(span.start).to_string(),
        }
    }

    /// The span of a line, counted from 1, without its line end.
    pub fn line(&self, line: usize) -> Span {
        let line_starts = &self.index().line_starts;
        let end = line_starts.get(line).map_or(self.text.len() as u32, |next| next - 1);
        Span { start: self.base + line_starts[line - 1], end: self.base + end }
    }

    fn chars_before(&self, offset: u32) -> usize {
        let block = offset as usize / BLOCK;
        let in_block = count_chars(&self.text.as_bytes()[block * BLOCK..offset as usize]);
        (self.index().chars_before_block[block] + in_block) as usize
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            let running_counts = self.text.as_bytes().chunks(BLOCK).scan(0, |count, block| {
                *count += count_chars(block);
                Some(*count)
            });
            let is_notebook = self.is_notebook();
            let lines = (1..).zip(self.text.lines()).take_while(|_| is_notebook);
            Box::new(Index {
                cell_headings: lines
                    .filter(|it| notebook::is_heading(it.1))
                    .map(|it| it.0)
                    .collect(),
                line_starts: [0].into_iter().chain(after_newlines).collect(),
                chars_before_block: [0].into_iter().chain(running_counts).collect(),
            })
        })
    }
}

fn count_chars(utf8: &[u8]) -> u32 {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

impl Drop for Source {
    fn drop(&mut self) {
        // The chain of earlier texts still holds what a shortcut leads to.
        self.shortcut = None;
        let mut earlier = self.earlier.take();
        while let Some(mut source) = earlier.and_then(Arc::into_inner) {
            earlier = source.earlier.take();
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
