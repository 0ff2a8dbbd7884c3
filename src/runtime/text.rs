//! The strings of the courses' notations.
//!
//! Those have no buffer, so a program builds a long string by joining again and again. Joining
//! therefore copies nothing long: it keeps both halves, until somebody reads the whole.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use crate::memory::meter::{self, Charge};
use crate::memory::reclaim;
use crate::syntax::text::ocaml_string::mend_seam;

/// Up to this many bytes it is cheaper to copy than to keep two halves.
const SHORT: usize = 512;

pub struct Text {
    len: usize,
    first: Option<char>,
    content: RefCell<Content>,
}

enum Content {
    Whole {
        text: Arc<str>,
        _charge: Charge,
    },
    /// `None` only while it is dropped.
    Halves(Option<[Rc<Text>; 2]>),
}

impl Text {
    /// A string that the run has made.
    pub fn new(text: Arc<str>) -> Rc<Text> {
        Text::of(text.len(), Content::made(text))
    }

    /// A string whose characters are the tree's, and so are paid for.
    pub fn literal(text: &Arc<str>) -> Rc<Text> {
        Text::of(text.len(), Content::Whole { text: Arc::clone(text), _charge: Charge::new(0) })
    }

    pub fn join(a: &Rc<Text>, b: &Rc<Text>) -> Rc<Text> {
        let copy = |a: &Text, b: &Text| Text::new([a.text(), b.text()].concat().into());
        let halves = match (a.halves(), b.halves()) {
            _ if a.len + b.len <= SHORT => return copy(a, b),
            (Some([first, end]), _) if end.len + b.len <= SHORT => [first, copy(&end, b)],
            (_, Some([start, last])) if a.len + start.len <= SHORT => [copy(a, &start), last],
            _ if a.len == 0 => return Rc::clone(b),
            _ if b.len == 0 => return Rc::clone(a),
            _ => [Rc::clone(a), Rc::clone(b)],
        };
        Text::of(a.len + b.len, Content::Halves(Some(halves)))
    }

    /// The same for term notation, whose strings are bytes. One that is no character is kept as a
    /// private-use character, and some of those may make a character when they meet.
    pub fn join_bytes(a: &Rc<Text>, b: &Rc<Text>) -> Rc<Text> {
        if !matches!(b.first, Some('\u{E000}'..='\u{F8FF}')) {
            return Text::join(a, b);
        }
        let mut text = [a.text(), b.text()].concat();
        mend_seam(&mut text, a.len);
        Text::new(text.into())
    }

    /// In bytes.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The characters. The first reading of a joined string copies them, and keeps the copy.
    pub fn text(&self) -> Arc<str> {
        if let Content::Whole { text, .. } = &*self.content.borrow() {
            return Arc::clone(text);
        }
        let mut whole = String::with_capacity(self.len);
        let mut pending: Vec<_> = self.halves().into_iter().flatten().rev().collect();
        while let Some(part) = pending.pop() {
            match part.halves() {
                Some([first, second]) => pending.extend([second, first]),
                None => whole += &part.text(),
            }
        }
        let whole: Arc<str> = whole.into();
        self.content.replace(Content::made(Arc::clone(&whole)));
        whole
    }

    /// What [`text`](Self::text) would add to the memory.
    pub fn unread_bytes(&self) -> usize {
        if self.halves().is_some() { self.len } else { 0 }
    }

    fn halves(&self) -> Option<[Rc<Text>; 2]> {
        if let Content::Halves(halves) = &*self.content.borrow() { halves.clone() } else { None }
    }

    fn of(len: usize, content: Content) -> Rc<Text> {
        meter::charge(meter::allocation::<Text>(16));
        let first = match &content {
            Content::Whole { text, .. } => text.chars().next(),
            Content::Halves(halves) => halves.iter().flatten().find_map(|half| half.first),
        };
        Rc::new(Text { len, first, content: RefCell::new(content) })
    }
}

impl Content {
    fn made(text: Arc<str>) -> Content {
        Content::Whole { _charge: Charge::new(meter::allocation::<()>(16 + text.len())), text }
    }
}

impl Drop for Text {
    fn drop(&mut self) {
        meter::refund(meter::allocation::<Text>(16));
        if let Content::Halves(halves) = self.content.get_mut() {
            reclaim::release(halves.take());
        }
    }
}
