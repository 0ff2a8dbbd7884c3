//! Finds which of the rows' constructors or constants one place has.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{Decision, DecisionId, DecisionTree, PlaceId, Row, Step, Test};
use crate::engine::vm::ir::{Comparison, Operand};
use crate::engine::vm::lower::data::layout_of;
use crate::engine::vm::word::Word;
use crate::syntax::{ConstructorKind, Pattern, PatternId, Tree};

const INTEGERS: RangeInclusive<i64> = i64::MIN / 2..=i64::MAX / 2;

/// A row, with the pattern that it has for the place.
type Taken = (Row, Option<PatternId>);

/// How to test for a literal, and a key that is the same for equal ones.
type Literal = (Test, Vec<u8>);

/// What a pattern asks of a value's top level.
enum Head {
    Integers(RangeInclusive<i64>),
    /// A block with this layout, or an array of this length.
    Block(i64),
    Literal(Test, Vec<u8>),
}

impl DecisionTree<'_> {
    /// The first row has a pattern for the place, and no pattern there is a `|`.
    pub(super) fn switch(
        &mut self,
        place: PlaceId,
        taken: &[Taken],
        most_work: usize,
    ) -> Option<DecisionId> {
        let tree = self.rows.tree;
        let (mut integers, mut blocks, mut literals) = (Vec::new(), Vec::new(), Vec::new());
        for &(row, pattern) in taken {
            let row = pattern.map_or(row, |pattern| self.rows.with_parts(row, place, pattern));
            match pattern.map(|pattern| head(tree, pattern)) {
                Some(Head::Integers(range)) => integers.push((row, Some(range))),
                Some(Head::Block(key)) => blocks.push((row, Some(key..=key))),
                Some(Head::Literal(test, key)) => literals.push((row, Some((test, key)))),
                None => {
                    integers.push((row, None));
                    blocks.push((row, None));
                    literals.push((row, None));
                }
            }
        }
        let mut on_integers = |this: &mut Self, all| {
            this.by_ranges(place, all, std::mem::take(&mut integers), most_work)
        };
        let mut on_blocks = |this: &mut Self, step, all| {
            let key = this.rows.inside(place, step);
            let first = this.by_ranges(key, all, std::mem::take(&mut blocks), most_work)?;
            let is_read =
                matches!(this.decisions[first], Decision::Test { place, .. } if place == key);
            Some(if is_read { this.add(Decision::Read(key, first)) } else { first })
        };
        let is_empty = Test::Word(Comparison::Equal, Operand::Int(0));
        let (test, yes, no) = match tree[taken[0].1?] {
            Pattern::Nil | Pattern::Cons(..) => {
                (is_empty, on_integers(self, 0..=0)?, on_blocks(self, Step::Layout, 0..=0)?)
            }
            Pattern::Construct(constructor, _) => match &tree[constructor] {
                it if it.kind == ConstructorKind::Array => {
                    return on_blocks(self, Step::Length, 0..=*INTEGERS.end());
                }
                it if it.kind == ConstructorKind::Exception => (
                    Test::IsBlock,
                    on_blocks(self, Step::Layout, INTEGERS)?,
                    self.by_literals(place, literals, most_work)?,
                ),
                it => {
                    let [constants, tags] = [it.constant_siblings, it.block_siblings]
                        .map(|count| 0..=i64::from(count) - 1);
                    match (constants.is_empty(), tags.is_empty()) {
                        (true, _) => return on_blocks(self, Step::Layout, tags),
                        (_, true) => return on_integers(self, constants),
                        _ if it.constant_siblings == 1 => (
                            is_empty,
                            on_integers(self, constants)?,
                            on_blocks(self, Step::Layout, tags)?,
                        ),
                        _ => (
                            Test::IsBlock,
                            on_blocks(self, Step::Layout, tags)?,
                            on_integers(self, constants)?,
                        ),
                    }
                }
            },
            Pattern::Bool(_) => return on_integers(self, 0..=1),
            Pattern::Chars(..) => return on_integers(self, 0..=u8::MAX.into()),
            Pattern::Int(_) => return on_integers(self, INTEGERS),
            _ => return self.by_literals(place, literals, most_work),
        };
        Some(self.test(place, test, yes, no))
    }

    /// The place is an integer in `all`. A row without a range takes any.
    fn by_ranges(
        &mut self,
        place: PlaceId,
        all: RangeInclusive<i64>,
        rows: Vec<(Row, Option<RangeInclusive<i64>>)>,
        most_work: usize,
    ) -> Option<DecisionId> {
        let edges =
            rows.iter().filter_map(|row| row.1.clone()).flat_map(|it| [*it.start(), it.end() + 1]);
        let mut pieces: BTreeMap<i64, Vec<Row>> = edges
            .chain([*all.start()])
            .filter(|edge| all.contains(edge))
            .map(|edge| (edge, Vec::new()))
            .collect();
        for (row, range) in rows {
            for (_, piece) in pieces.range_mut(range.unwrap_or(all.clone())) {
                piece.push(row);
                self.rows.work += 1;
            }
            (self.rows.work <= most_work).then_some(())?;
        }
        let mut cases: Vec<_> =
            pieces.into_iter().map(|(start, rows)| (start, self.subtree(rows))).collect();
        cases.dedup_by_key(|case| case.1);
        Some(self.bisect(place, &cases))
    }

    /// Each case holds from its integer up to the next one's. It recurses as deep as their logarithm.
    fn bisect(&mut self, place: PlaceId, cases: &[(i64, DecisionId)]) -> DecisionId {
        let compare =
            |comparison, n: i64| Test::Word(comparison, Operand::of_word(Word::wrapped(n)));
        match *cases {
            [(_, only)] => only,
            [(_, no), (n, yes), (next, same)] if next == n + 1 && no == same => {
                self.test(place, compare(Comparison::Equal, n), yes, no)
            }
            _ => {
                let (low, high) = cases.split_at(cases.len() / 2);
                let (yes, no) = (self.bisect(place, low), self.bisect(place, high));
                self.test(place, compare(Comparison::Less, high[0].0), yes, no)
            }
        }
    }

    /// Tries the literals one by one. A row without one takes any value.
    fn by_literals(
        &mut self,
        place: PlaceId,
        rows: Vec<(Row, Option<Literal>)>,
        most_work: usize,
    ) -> Option<DecisionId> {
        let (mut cases, mut positions, mut others) = (Vec::new(), BTreeMap::new(), Vec::new());
        for (row, literal) in rows {
            if let Some((test, key)) = literal {
                let at = *positions.entry(key).or_insert(cases.len());
                if at == cases.len() {
                    self.rows.work += others.len();
                    cases.push((test, others.clone()));
                }
                cases[at].1.push(row);
            } else {
                self.rows.work += cases.len();
                cases.iter_mut().for_each(|case| case.1.push(row));
                others.push(row);
            }
            (self.rows.work <= most_work).then_some(())?;
        }
        let otherwise = self.subtree(others);
        Some(cases.into_iter().rev().fold(otherwise, |no, (test, rows)| {
            let yes = self.subtree(rows);
            self.test(place, test, yes, no)
        }))
    }

    fn test(&mut self, place: PlaceId, test: Test, yes: DecisionId, no: DecisionId) -> DecisionId {
        if yes == no { yes } else { self.add(Decision::Test { place, test, yes, no }) }
    }
}

fn head(tree: &Tree, pattern: PatternId) -> Head {
    let just = |n: i64| Head::Integers(n..=n);
    match tree[pattern] {
        Pattern::Int(n) => just(n << 1 >> 1),
        Pattern::Bool(b) => just(b.into()),
        Pattern::Nil => just(0),
        Pattern::Chars(first, last) => Head::Integers(first.into()..=last.into()),
        Pattern::Cons(..) => Head::Block(0),
        // Adding zero turns `-0.` into `0.`, which it equals.
        Pattern::Float(x) => Head::Literal(Test::Float(x), (x.get() + 0.0).to_le_bytes().into()),
        Pattern::Bytes(text) => Head::Literal(Test::Bytes(text), tree[text].to_vec()),
        Pattern::Construct(constructor, parts) => match (tree[constructor].kind, tree[parts].len())
        {
            (ConstructorKind::Array, length) => Head::Block(length as i64),
            (ConstructorKind::Exception, 0) => {
                let word = Operand::of_word(Word::exception(constructor.0));
                Head::Literal(
                    Test::Word(Comparison::Equal, word),
                    constructor.0.to_le_bytes().into(),
                )
            }
            (_, 0) => just(tree[constructor].tag.into()),
            _ => Head::Block(layout_of(tree, constructor).into()),
        },
        Pattern::Any
        | Pattern::Name(_)
        | Pattern::As(..)
        | Pattern::Or(..)
        | Pattern::Unit
        | Pattern::Variant(..)
        | Pattern::Cell(_)
        | Pattern::Exception(_) => unreachable!("a row has no such test"),
    }
}
