//! Numbers the objects of one kind as the record first mentions them.
//!
//! An object is known by its address. Addresses are used again, but whatever the run makes is
//! noted at once, and so takes the place of what was there.

use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Numbering {
    by_address: FxHashMap<usize, usize>,
    /// For each number, the greatest reach with which that object has been read.
    reaches: Vec<Reach>,
}

/// How much further to read into what was made before the record began. It bounds the time that a
/// step takes over any data, and the depth of the reading's recursion.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reach(u8);

impl Numbering {
    /// The number of an object that has just been made, and whose parts the caller records.
    pub fn add_new(&mut self, address: usize) -> usize {
        self.add_alias(address, self.reaches.len());
        self.reaches.push(Reach::FULL);
        self.reaches.len() - 1
    }

    pub fn add_alias(&mut self, address: usize, number: usize) {
        self.by_address.insert(address, number);
    }

    pub fn of(&mut self, address: usize) -> usize {
        *self.by_address.entry(address).or_insert_with(|| {
            self.reaches.push(Reach::NONE);
            self.reaches.len() - 1
        })
    }

    /// The number of an object that has been mentioned.
    pub fn get(&self, address: usize) -> Option<usize> {
        self.by_address.get(&address).copied()
    }

    /// Whether the object is within reach, and has yet to be recorded. The caller then does that.
    pub fn begin_reading(&mut self, number: usize, reach: Reach) -> bool {
        self.reaches[number] == Reach::NONE && self.reaches_further(number, reach)
    }

    /// Whether more can be read from the object than before. The caller then does that.
    pub fn reaches_further(&mut self, number: usize, reach: Reach) -> bool {
        let before = self.reaches[number];
        self.reaches[number] = before.max(reach);
        reach > before
    }
}

impl Reach {
    const NONE: Reach = Reach(0);
    pub const FULL: Reach = Reach(12);

    /// Beyond something that may lead many ways.
    pub fn past_link(self) -> Reach {
        Reach(self.0.saturating_sub(4))
    }

    /// Beyond something that leads a few ways.
    pub fn past_branch(self) -> Reach {
        Reach(self.0.saturating_sub(2))
    }

    pub fn is_left(self) -> bool {
        self != Reach::NONE
    }

    /// Beyond something that leads one way.
    pub fn past_tail(self) -> Reach {
        Reach(self.0.saturating_sub(1))
    }
}
