//! What each arm still has to test, and the places in the value that its tests and names refer to.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::syntax::{ConstructorId, ConstructorKind, Pattern, PatternId, Tree};

pub type PlaceId = usize;

/// A part of the value that is matched. Place 0 is the whole.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub parent: PlaceId,
    pub step: Step,
    /// The parent has been read by the time that this is, because it has been tested.
    pub is_parent_tested: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// A word of an object. The same word of another constructor has another type, and is another place.
    Word(u32, Option<ConstructorId>),
    Layout,
    Length,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Row {
    /// Its position among the patterns.
    pub arm: usize,
    tests: Chain,
    names: Chain,
}

/// The first link of a list of places, each with a pattern or a name. Equal lists share their links,
/// so rows are quick to copy and to compare.
type Chain = Option<usize>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Link<T> {
    place: PlaceId,
    item: T,
    next: Chain,
}

pub struct Rows<'t> {
    pub tree: &'t Tree,
    pub work: usize,
    places: Numbering<Place>,
    tests: Numbering<Link<PatternId>>,
    names: Numbering<Link<u32>>,
}

impl Row {
    pub fn fits(self) -> bool {
        self.tests.is_none()
    }
}

impl<'t> Rows<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        let mut rows = Rows {
            tree,
            work: 0,
            places: Numbering::new(),
            tests: Numbering::new(),
            names: Numbering::new(),
        };
        rows.places.number(Place {
            parent: usize::MAX,
            step: Step::Layout,
            is_parent_tested: true,
        });
        rows
    }

    pub fn of_arms(&mut self, patterns: &[PatternId]) -> Vec<Row> {
        let mut rows = Vec::new();
        for (arm, &pattern) in patterns.iter().enumerate() {
            self.add_alternatives(Row { arm, tests: None, names: None }, 0, pattern, &mut rows);
        }
        rows
    }

    pub fn place(&self, place: PlaceId) -> Place {
        self.places.items[place]
    }

    pub fn place_count(&self) -> usize {
        self.places.items.len()
    }

    /// A place inside one that is tested.
    pub fn inside(&mut self, parent: PlaceId, step: Step) -> PlaceId {
        self.places.number(Place { parent, step, is_parent_tested: true })
    }

    pub fn first_place(&self, row: Row) -> Option<PlaceId> {
        Some(self.tests.items[row.tests?].place)
    }

    /// Each name's position among the arm's binders, and its place.
    pub fn names(&self, row: Row) -> impl Iterator<Item = (u32, PlaceId)> {
        self.names.links(row.names).map(|link| (link.item, link.place))
    }

    /// The row without its test of this place, and that test if it has one.
    pub fn take(&mut self, row: Row, place: PlaceId) -> (Row, Option<PatternId>) {
        let before: Vec<_> =
            self.tests.links(row.tests).take_while(|link| link.place != place).collect();
        self.work += 1 + before.len();
        let Some(found) = before.last().map_or(row.tests, |link| link.next) else {
            return (row, None);
        };
        let Link { item, next, .. } = self.tests.items[found];
        let tests = before
            .into_iter()
            .rev()
            .fold(next, |next, link| self.tests.linked(link.place, link.item, next));
        (Row { tests, ..row }, Some(item))
    }

    /// If one of the tests that were taken has a `|`, all the rows again, with one for each of its sides.
    pub fn without_alternatives(
        &mut self,
        taken: &[(Row, Option<PatternId>)],
        place: PlaceId,
    ) -> Option<Vec<Row>> {
        taken
            .iter()
            .filter_map(|pair| pair.1)
            .find(|&it| matches!(self.tree[it], Pattern::Or(..)))?;
        let mut rows = Vec::new();
        for &(row, test) in taken {
            match test {
                Some(pattern) => self.add_alternatives(row, place, pattern, &mut rows),
                None => rows.push(row),
            }
        }
        Some(rows)
    }

    fn add_alternatives(
        &mut self,
        row: Row,
        place: PlaceId,
        pattern: PatternId,
        rows: &mut Vec<Row>,
    ) {
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            match self.tree[pattern] {
                Pattern::Or(a, b) => pending.extend([b, a]),
                _ => rows.push(self.with_patterns(row, vec![(place, pattern)])),
            }
        }
    }

    /// The row once the place is known to have the pattern's constructor.
    pub fn with_parts(&mut self, row: Row, place: PlaceId, pattern: PatternId) -> Row {
        let parts = self.parts(place, pattern, true);
        self.with_patterns(row, parts)
    }

    /// Takes the patterns apart as far as that needs no test. The first one's tests come first.
    fn with_patterns(&mut self, mut row: Row, mut pending: Vec<(PlaceId, PatternId)>) -> Row {
        while let Some((place, pattern)) = pending.pop() {
            self.work += 1;
            match self.tree[pattern] {
                Pattern::Any | Pattern::Unit => {}
                Pattern::Name(name) => row.names = self.names.linked(place, name, row.names),
                Pattern::As(inner, name) => {
                    row.names = self.names.linked(place, name, row.names);
                    pending.push((place, inner));
                }
                Pattern::Exception(inner) => pending.push((place, inner)),
                Pattern::Cell(_) => pending.extend(self.parts(place, pattern, false)),
                Pattern::Construct(constructor, _) if self.is_alone(constructor) => {
                    pending.extend(self.parts(place, pattern, false));
                }
                Pattern::Or(..)
                | Pattern::Int(_)
                | Pattern::Chars(..)
                | Pattern::Float(_)
                | Pattern::Bytes(_)
                | Pattern::Bool(_)
                | Pattern::Nil
                | Pattern::Cons(..)
                | Pattern::Construct(..) => {
                    row.tests = self.tests.linked(place, pattern, row.tests)
                }
                Pattern::Variant(..) => unreachable!("OCaml has no such pattern"),
            }
        }
        row
    }

    fn parts(
        &mut self,
        parent: PlaceId,
        pattern: PatternId,
        is_parent_tested: bool,
    ) -> Vec<(PlaceId, PatternId)> {
        let (parts, first_word, constructor) = match self.tree[pattern] {
            Pattern::Cell(content) => (vec![content], 0, None),
            Pattern::Cons(head, tail) => (vec![head, tail], 0, None),
            Pattern::Construct(constructor, parts) => {
                (self.tree[parts].to_vec(), 1, Some(constructor))
            }
            _ => return Vec::new(),
        };
        let place =
            |word: u32| Place { parent, step: Step::Word(word, constructor), is_parent_tested };
        (first_word..)
            .zip(parts)
            .map(|(word, part)| (self.places.number(place(word)), part))
            .collect()
    }

    /// Whether all values of its type have this constructor.
    fn is_alone(&self, constructor: ConstructorId) -> bool {
        let constructor = &self.tree[constructor];
        match constructor.kind {
            ConstructorKind::Tuple | ConstructorKind::Record => true,
            ConstructorKind::Variant => {
                constructor.constant_siblings + constructor.block_siblings == 1
            }
            ConstructorKind::Array | ConstructorKind::Exception => false,
        }
    }
}

impl<T: Copy + Eq + Hash> Numbering<Link<T>> {
    fn linked(&mut self, place: PlaceId, item: T, next: Chain) -> Chain {
        Some(self.number(Link { place, item, next }))
    }

    fn links(&self, chain: Chain) -> impl Iterator<Item = Link<T>> {
        let link = |chain: Chain| Some(self.items[chain?]);
        std::iter::successors(link(chain), move |previous| link(previous.next))
    }
}

/// Gives equal items the same number.
struct Numbering<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn new() -> Self {
        Numbering { items: Vec::new(), numbers: FxHashMap::default() }
    }

    fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.items.len() - 1
        })
    }
}
