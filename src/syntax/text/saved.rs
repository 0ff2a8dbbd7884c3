//! The bytes of a file as it was saved, which OCaml's literals keep.

/// Decoding and cleaning move a text's quotes and bars, but never add or remove one. So the n-th of
/// them in the text is the n-th in the file, and a literal can be found by its two ends.
pub struct Saved {
    bytes: Box<[u8]>,
    /// Where each quote or bar is in the text, and where in the file.
    delimiters: Vec<(u32, u32)>,
}

impl Saved {
    /// `None` if the text is those bytes.
    pub fn new(text: &str, bytes: &[u8]) -> Option<Saved> {
        (text.as_bytes() != bytes).then(|| Saved {
            bytes: bytes.into(),
            delimiters: delimiters(text.as_bytes()).zip(delimiters(bytes)).collect(),
        })
    }

    /// `None` unless both offsets of the text hold a plain quote or a bar.
    pub fn between(&self, opening: u32, closing: u32) -> Option<&[u8]> {
        let in_file = |offset: u32| {
            let found = self.delimiters.binary_search_by_key(&offset, |&(in_text, _)| in_text);
            found.ok().map(|at| self.delimiters[at].1 as usize)
        };
        self.bytes.get(in_file(opening)? + 1..in_file(closing)?)
    }
}

fn delimiters(bytes: &[u8]) -> impl Iterator<Item = u32> {
    (0..).zip(bytes).filter(|(_, byte)| matches!(byte, b'"' | b'\'' | b'|')).map(|(at, _)| at)
}
