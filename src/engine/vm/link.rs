//! The words on the stack that say where a call returns to, and where a raise goes.

use super::word::Word;

/// A link has room for addresses, and for distances, below this.
pub const LINK_LIMIT: u32 = 1 << 30;

/// Where a call goes on. It looks like an integer, so the collector passes over it.
///
/// The low half is the address after the call, and the high half is the distance down to the
/// caller's frame.
///
/// In `a || f(x)` the call is a tail call, and yet its result must be a boolean. That demand is
/// written in the link, where a later one replaces it, so a chain of such calls takes no space. The
/// address then has [`Link::EXPECTS_BOOLEAN`] set, which puts it outside the code, and the high half
/// is the address of the operation that made the demand.
#[derive(Clone, Copy, Debug)]
pub struct Link(pub Word);

impl Link {
    pub const EXPECTS_BOOLEAN: u32 = LINK_LIMIT;

    pub fn new(address: usize, distance: u32) -> Link {
        Link(Word(i64::from(distance) << 32 | (address as i64) << 1))
    }

    /// The same link, with the demand that the operation at `demander` makes.
    pub fn expecting_boolean(self, demander: usize) -> Link {
        Link::new((self.marked_address() | Link::EXPECTS_BOOLEAN) as usize, demander as u32)
    }

    pub fn address(self) -> usize {
        (self.marked_address() & !Link::EXPECTS_BOOLEAN) as usize
    }

    /// The address, with [`Link::EXPECTS_BOOLEAN`] if that is set.
    pub fn marked_address(self) -> u32 {
        self.0.0 as u32 >> 1
    }

    /// The distance in a link that expects nothing.
    pub fn distance(self) -> u32 {
        (self.0.0 >> 32) as u32
    }

    /// The operation that wants the result to be a boolean.
    pub fn demander(self) -> Option<usize> {
        (self.marked_address() & Link::EXPECTS_BOOLEAN != 0).then_some(self.distance() as usize)
    }
}

/// The registers in which a `try` keeps its handler. All three look like integers.
#[derive(Clone, Copy)]
pub struct HandlerRecord {
    /// Where the next handler's record is on the stack, in bytes, or 0 if there is none.
    pub outer: usize,
    /// The handler's address, and the record's first register.
    pub link: Link,
    pub depth: usize,
}

impl HandlerRecord {
    pub const WORDS: usize = 3;

    #[inline(always)]
    pub fn from_words([outer, link, depth]: [Word; Self::WORDS]) -> Self {
        HandlerRecord { outer: outer.0 as usize, link: Link(link), depth: (depth.0 >> 1) as usize }
    }

    #[inline(always)]
    pub fn words(self) -> [Word; Self::WORDS] {
        [Word(self.outer as i64), self.link.0, Word::wrapped(self.depth as i64)]
    }
}
