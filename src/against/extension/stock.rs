//! Terms that are known to evaluate, sorted by the kind of their value.

use std::collections::BTreeSet;

use quickcheck::Gen;

use crate::against::exp::Exp;
use crate::against::reply::{Gist, Reply};
use crate::check::Dice;
use crate::syntax::text::ocaml::{Kind, tokens};

const MAX_TERM_SIZE: usize = 45;
const MAX_TERMS_OF_A_KIND: usize = 40;
const MAX_KINDS: usize = 100;

/// The family of each function that the stock starts with.
pub const FUNCTIONS: &str = "functions";

#[derive(Default)]
pub struct Stock {
    shelves: Vec<Shelf>,
}

/// Terms that can stand for each other, such as sets of integers that are not empty.
struct Shelf {
    /// Such as all sets.
    family: String,
    kind: String,
    /// How often it is drawn, within its family.
    weight: usize,
    terms: Vec<(Exp, Reply)>,
}

impl Stock {
    /// Adds a term whose kind is known.
    pub fn put(&mut self, family: &str, kind: &str, weight: usize, term: Exp, value: Reply) {
        let at = self.shelves.iter().position(|shelf| shelf.family == family && shelf.kind == kind);
        match at {
            Some(at) => self.shelves[at].terms.push((term, value)),
            None if self.shelves.len() < MAX_KINDS => {
                let (family, kind) = (family.to_owned(), kind.to_owned());
                self.shelves.push(Shelf { family, kind, weight, terms: vec![(term, value)] });
            }
            None => {}
        }
    }

    /// Adds a term that was grown, if it brings something new.
    pub fn offer(&mut self, term: &Exp, value: &Reply) {
        let Reply::Value(text) = value else { return };
        let (kind, weight) = match value.gist() {
            Gist::Function => (format!("{:?}", term.head), 2),
            Gist::Int(_) | Gist::Bool(_) => ("computed".to_owned(), 1),
            Gist::String(_) | Gist::Failure => return,
            Gist::Other => kind_and_weight(text),
        };
        let family = family(value);
        let shelf = self.shelves.iter().find(|shelf| shelf.family == family && shelf.kind == kind);
        let terms = shelf.map_or(&[][..], |shelf| &shelf.terms);
        let alike =
            terms.iter().filter(|(other, own)| other.head == term.head && own == value).count();
        let by_the_same = terms.iter().filter(|(other, _)| other.head == term.head).count();
        let most_alike = if value.holds_function() { 8 } else { 1 };
        let is_new = alike < most_alike && by_the_same < MAX_TERMS_OF_A_KIND / 4;
        if is_new && terms.len() < MAX_TERMS_OF_A_KIND && term.size() <= MAX_TERM_SIZE {
            self.put(&family, &kind, weight, term.clone(), value.clone());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.shelves.is_empty()
    }

    /// Some shelf. The families that the extension adds come up most.
    pub fn any_shelf(&self, random: &mut Gen) -> usize {
        let families: BTreeSet<&str> = self.shelves.iter().map(|shelf| &*shelf.family).collect();
        let weight = |family: &str| match family {
            "booleans" => 1,
            "strings" => 2,
            "integers" => 4,
            FUNCTIONS => 6,
            _ => 8,
        };
        let families: Vec<_> =
            families.into_iter().map(|family| (weight(family), family)).collect();
        let family = random.weighted(&families);
        self.shelf_in(family, random).unwrap_or(0)
    }

    pub fn shelf_in(&self, family: &str, random: &mut Gen) -> Option<usize> {
        let shelves = self.shelves.iter().enumerate().filter(|(_, shelf)| shelf.family == family);
        let mut choices: Vec<_> = shelves.map(|(at, shelf)| (shelf.weight, at)).collect();
        // The dice have 256 sides, which must reach the last shelf.
        let total: usize = choices.iter().map(|(weight, _)| weight).sum();
        choices.iter_mut().for_each(|(weight, _)| *weight = (*weight * 150 / total).max(1));
        (!choices.is_empty()).then(|| random.weighted(&choices))
    }

    pub fn shelf_of(&self, term: &Exp) -> Option<usize> {
        self.shelves.iter().position(|shelf| shelf.terms.iter().any(|(own, _)| own == term))
    }

    pub fn family_of(&self, shelf: usize) -> &str {
        &self.shelves[shelf].family
    }

    pub fn draw(&self, shelf: usize, random: &mut Gen) -> Exp {
        let terms = &self.shelves[shelf].terms;
        terms[random.below(terms.len())].0.clone()
    }

    /// A term of each of the weightiest kinds, with every family among them.
    pub fn representatives(&self, count: usize) -> Vec<Exp> {
        let rank = |at: usize| {
            let own = &self.shelves[at];
            let is_ahead = |(other_at, other): &(usize, &Shelf)| {
                other.family == own.family && (other.weight, at) > (own.weight, *other_at)
            };
            self.shelves.iter().enumerate().filter(is_ahead).count()
        };
        let mut order: Vec<usize> = (0..self.shelves.len()).collect();
        order.sort_by_cached_key(|&at| rank(at));
        order.into_iter().take(count).map(|at| self.shelves[at].terms[0].0.clone()).collect()
    }

    /// The smallest term of each kind.
    pub fn smallest(&self) -> Vec<Exp> {
        let each = self.shelves.iter().map(|shelf| shelf.terms.iter().map(|(term, _)| term));
        each.filter_map(|terms| terms.min_by_key(|term| term.size()).cloned()).collect()
    }
}

/// Values of one family are taken by the same operations: all integers, or all sets.
pub fn family(value: &Reply) -> String {
    match (value, value.gist()) {
        (Reply::Value(text), Gist::Other) => {
            constructors_in(text).next().unwrap_or("other").to_owned()
        }
        (_, Gist::Function) => FUNCTIONS.to_owned(),
        (_, Gist::Int(_)) => "integers".to_owned(),
        (_, Gist::Bool(_)) => "booleans".to_owned(),
        (_, Gist::String(_)) => "strings".to_owned(),
        _ => String::new(),
    }
}

fn constructors_in(value: &str) -> impl Iterator<Item = &str> {
    tokens(value).filter(|token| token.kind == Kind::Upper).map(|token| token.text)
}

/// The kind of some data is all the constructors that it has. An empty collection obeys every law
/// and a mixed one fits few functions, so these weigh little.
fn kind_and_weight(value: &str) -> (String, usize) {
    let mut kind: BTreeSet<&str> = constructors_in(value).collect();
    kind.extend(value.contains("<fun>").then_some("<fun>"));
    let has = |marks: &[&str]| marks.iter().any(|mark| value.contains(mark));
    let has_integers = value.contains(|c: char| c.is_ascii_digit());
    let others = [has(&["true", "false"]), has(&["<fun>"]), has(&["String \""])];
    let outermost = constructors_in(value).next();
    let is_nested = constructors_in(value).skip(1).any(|word| Some(word) == outermost);
    let weight = match (has_integers, others.iter().filter(|&&has| has).count()) {
        (true, 0) if !is_nested => 24,
        (true, 0) | (false, 1) => 6,
        _ => 1,
    };
    (Vec::from_iter(kind).join(" "), weight)
}
