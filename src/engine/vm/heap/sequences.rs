//! OCaml's arrays and strings, and other blocks whose size is known only when they are made.

use std::cmp::Ordering;
use std::ops::Range;

use super::Heap;
use crate::engine::vm::ir::Sequence;
use crate::engine::vm::word::{MAX_FIELDS, Tag, Word};
use crate::runtime::Fault;

const WORD: usize = size_of::<Word>();

impl Heap {
    /// The layout of a block of values, and the heap indices of its fields.
    #[inline(always)]
    pub fn block(&self, block: Word) -> Option<(u32, Range<usize>)> {
        let index = block.as_object(Tag::Block)?;
        let (layout, fields) = self.words.get(index).filter(|first| first.is_int())?.as_header();
        Some((layout as u32, index + 1..index + 1 + fields))
    }

    /// The layout and the parts of an OCaml value that has parts. Those of a list and a cell are 0.
    #[inline(always)]
    pub fn parts(&self, value: Word) -> Option<(u32, &[Word])> {
        let (layout, places) = match value {
            _ if value.is(Tag::Cons) => (0, value.index()..value.index() + 2),
            _ if value.is(Tag::Cell) => (0, value.index()..value.index() + 1),
            _ => self.block(value)?,
        };
        Some((layout, self.words.get(places)?))
    }

    /// `None` unless both are strings.
    #[inline(always)]
    pub fn order_of_strings(&self, a: Word, b: Word) -> Option<Ordering> {
        let string = |value: Word| {
            let (header, rest) = self.words.get(value.as_object(Tag::Block)?..)?.split_first()?;
            let length = header.as_bytes_header()?;
            Some((length, rest.get(..length.div_ceil(WORD))?))
        };
        let ((length, words), (other_length, others)) = (string(a)?, string(b)?);
        let as_written = |word: &Word| u64::from_be_bytes(word.0.to_ne_bytes());
        Some(match words.iter().zip(others).find(|(a, b)| a != b) {
            Some((a, b)) => as_written(a).cmp(&as_written(b)),
            None => length.cmp(&other_length),
        })
    }

    /// Where a string's bytes are among those of the heap.
    #[inline(always)]
    pub fn byte_range(&self, string: Word) -> Option<Range<usize>> {
        let index = string.as_object(Tag::Block)?;
        let length = self.words.get(index)?.as_bytes_header()?;
        Some((index + 1) * WORD..((index + 1) * WORD).checked_add(length)?)
    }

    #[inline(always)]
    pub fn string(&self, string: Word) -> Option<&[u8]> {
        self.words.bytes().get(self.byte_range(string)?)
    }

    #[inline(always)]
    pub fn length(&self, kind: Sequence, sequence: Word) -> Option<Word> {
        Some(Word::wrapped(self.places(kind, sequence)?.len() as i64))
    }

    /// `None` if the index is out of bounds.
    #[inline(always)]
    pub fn item(&self, kind: Sequence, sequence: Word, index: Word) -> Option<Word> {
        let place = self.place(kind, sequence, index)?;
        match kind {
            Sequence::Array => self.words.get(place).copied(),
            Sequence::Bytes => Some(Word::wrapped((*self.words.bytes().get(place)?).into())),
        }
    }

    /// `None` if the index is out of bounds, or as in [`Heap::store`].
    #[inline(always)]
    pub fn set_item(
        &mut self,
        kind: Sequence,
        sequence: Word,
        index: Word,
        item: Word,
    ) -> Option<()> {
        let place = self.place(kind, sequence, index)?;
        match kind {
            Sequence::Array => return self.store(place, item),
            Sequence::Bytes => *self.words.bytes_mut().get_mut(place)? = (item.0 >> 1) as u8,
        }
        Some(())
    }

    #[inline(always)]
    fn place(&self, kind: Sequence, sequence: Word, index: Word) -> Option<usize> {
        let (places, index) = (self.places(kind, sequence)?, usize::try_from(index.0 >> 1).ok()?);
        (index < places.len()).then(|| places.start + index)
    }

    #[inline(always)]
    fn places(&self, kind: Sequence, sequence: Word) -> Option<Range<usize>> {
        match kind {
            Sequence::Array => Some(self.block(sequence)?.1),
            Sequence::Bytes => self.byte_range(sequence),
        }
    }

    /// A block whose fields the caller must fill at once.
    #[inline]
    pub fn new_block(&mut self, layout: u32, fields: usize) -> Result<Word, Fault> {
        let fields = Some(fields).filter(|&fields| fields <= MAX_FIELDS).ok_or(Fault::Memory)?;
        let index = self.take_words(1 + fields)?;
        self.words[index] = Word::header(layout, fields as u32);
        Ok(Word::object(Tag::Block, index))
    }

    /// The same for a string. It ends in one to eight zeros, so strings compare word by word.
    #[inline]
    pub fn new_string(&mut self, length: usize) -> Result<Word, Fault> {
        let words = length / WORD + 1;
        let index = self.take_words(1 + words)?;
        self.words[index + words] = Word(0);
        self.words[index] = Word::bytes_header(length);
        Ok(Word::object(Tag::Block, index))
    }

    pub fn new_string_of(&mut self, bytes: &[u8]) -> Result<Word, Fault> {
        let string = self.new_string(bytes.len())?;
        self.words.bytes_mut()[(string.index() + 1) * WORD..][..bytes.len()].copy_from_slice(bytes);
        Ok(string)
    }

    /// A string of the heap's bytes in these ranges. `None` if the nursery has no room.
    #[inline]
    pub fn new_joined<const N: usize>(&mut self, pieces: [Range<usize>; N]) -> Option<Word> {
        let length = pieces
            .iter()
            .map(|piece| Some(self.words.bytes().get(piece.clone())?.len()))
            .sum::<Option<usize>>()?;
        let string = self.has_room(length / WORD + 2).then(|| self.new_string(length))?.ok()?;
        let mut end = (string.index() + 1) * WORD;
        for piece in pieces {
            self.words.bytes_mut().copy_within(piece.clone(), end);
            end += piece.len();
        }
        Some(string)
    }

    /// Where so many of a string's bytes are, from this index. `None` if it does not have them.
    #[inline]
    pub fn piece(&self, string: Word, start: Word, count: Word) -> Option<Range<usize>> {
        let (whole, [start, count]) =
            (self.byte_range(string)?, [start, count].map(|it| it.0 as usize >> 1));
        let start = whole.start.checked_add(start)?;
        Some(
            start
                ..start
                    .checked_add(count)
                    .filter(|&end| end <= whole.end.min(self.words.len() * WORD))?,
        )
    }

    pub fn new_float_anywhere(&mut self, x: f64) -> Result<Word, Fault> {
        self.new_float(x).map_or_else(
            || {
                let index = self.take_words(2)?;
                self.words[index..][..2]
                    .copy_from_slice(&[Word::FLOAT_HEADER, Word(x.to_bits() as i64)]);
                Ok(Word::object(Tag::Block, index))
            },
            Ok,
        )
    }

    /// Never collects, so the caller's values stay where they are. What the nursery has no room for
    /// is old from the start.
    #[inline]
    fn take_words(&mut self, words: usize) -> Result<usize, Fault> {
        if self.has_room(words) {
            self.top += words;
            return Ok(self.top - words);
        }
        self.reserve_old(words)?;
        self.old_words += words;
        self.overflow += words;
        Ok(self.nursery + self.old_words - words)
    }

    /// Like [`Heap::store`], but where there is no room for a note it keeps one elsewhere.
    #[inline]
    pub fn store_anyhow(&mut self, index: usize, value: Word) {
        if self.store(index, value).is_none() && index < self.words.len() {
            self.words[index] = value;
            self.overflow += 1;
            match self.changed_rows.last_mut() {
                Some(row) if row.end == index => row.end += 1,
                Some(row) if row.start == index + 1 => row.start -= 1,
                _ => self.changed_rows.push(index..index + 1),
            }
        }
    }
}
