//! The language that a student's interpreter reads: how it spells each construct, and what it means.
//!
//! Every program is first a [`Term`](crate::syntax::Term) in decl notation, which the machine can
//! run. It is then written in the dialect.
//!
//! | file | job |
//! |---|---|
//! | `construct`, `entries`, `template` | the constructs, and their known spellings |
//! | `lessons`, `candidates`, `learn` | finding out which of them the command takes |
//! | `bait` | finding out whether it checks types |
//! | `types`, `demands` | a program's types, and what it takes for granted |
//! | `write` | a program's text in the dialect |
//! | `file` | the dialect as a file that the user may correct |

mod bait;
mod candidates;
mod construct;
mod demands;
mod entries;
mod file;
mod learn;
mod lessons;
mod template;
mod types;
mod write;

use std::collections::BTreeMap;

use super::trial::{Expected, Language, Tag, Trial};
use crate::check::Feature;
use crate::runtime::{Options, Passing};
use crate::syntax::{Notation, Reader, Term};
#[cfg(test)]
pub use bait::PLAIN_ERRORS;
pub use bait::{Bait, bait, planted};
pub use construct::{Construct, Sort};
pub use demands::situation;
pub use entries::ENTRIES;
pub use file::Mistake;
pub use learn::learn;
pub use lessons::LESSONS;
use types::Types;
pub use write::Parentheses;

/// What is known so far. Whatever is not set has yet to be learnt.
#[derive(Clone, Default)]
pub struct Dialect {
    /// The command reads all of one of tristack's own notations, so there is nothing to spell.
    pub notation: Option<Notation>,
    pub ending: Option<String>,
    pub show: Option<String>,
    /// `None` for a construct that it lacks. One that is no form has an empty spelling.
    known: BTreeMap<Construct, Option<String>>,
}

/// A dialect, and the rules by which its programs are run.
#[derive(Clone, Copy)]
pub struct Speaker<'d> {
    pub dialect: &'d Dialect,
    pub options: &'d Options,
}

impl Dialect {
    pub fn has(&self, construct: Construct) -> bool {
        self.spelling(construct).is_some()
    }

    pub fn is_known(&self, construct: Construct) -> bool {
        self.known.contains_key(&construct)
    }

    pub fn spelling(&self, construct: Construct) -> Option<&str> {
        self.known.get(&construct)?.as_deref()
    }

    pub fn set(&mut self, construct: Construct, spelling: Option<&str>) {
        self.known.insert(construct, spelling.map(str::to_owned));
    }

    /// Since 2022 the course writes blocks with braces, and before that with `end`.
    pub fn has_braces(&self) -> Option<bool> {
        let spelling = self.spelling(Construct::Let).or(self.spelling(Construct::TypedLet))?;
        Some(!spelling.contains(" in "))
    }

    pub fn is_curried(&self) -> bool {
        self.spelling(Construct::Call).is_some_and(|call| call.contains(")(..."))
    }

    /// Every interpreter adds. One that seems not to has not been understood, and must not pass.
    pub fn insist_on_sums(&mut self) {
        let usual = Construct::Add.spellings()[0];
        self.known.entry(Construct::Add).or_insert_with(|| Some(usual.to_owned()));
    }

    /// Takes it to lack what a word of `--without` names.
    pub fn leave_out(&mut self, feature: Feature) {
        use Construct::*;
        let constructs: &[Construct] = match feature {
            Feature::Functions => &[Function, NamedFunction, Call, Recursion],
            Feature::Recursion => &[Recursion],
            Feature::Cells => &[New, LetCell, Read, Assign, While],
            Feature::Loops => &[While],
            Feature::Println => &[Print],
            Feature::Annotations => &[TypedLet, IntType, BoolType],
            Feature::Remainder => &[Remainder],
            Feature::BigIntegers => &[WideIntegers],
            Feature::IntegerGuards => &[IntegerGuards],
            Feature::Strings => &[Text],
            Feature::Records => &[Record, Field],
            Feature::Variants => &[Variant, MatchVariant],
            Feature::Lists => &[Nil, Cons, Lazy, MatchList],
            Feature::LazyLists => &[Lazy],
            Feature::Unit | Feature::TypeStatements | Feature::BraceNotation => &[],
        };
        constructs.iter().for_each(|&construct| self.set(construct, None));
    }
}

impl Speaker<'_> {
    /// One of the check's own programs, if the dialect has all that it needs.
    pub fn example(self, source: &str, parentheses: Parentheses) -> Option<Trial> {
        let term = read(source)?;
        self.runnable(&Types::of(&term), term, parentheses)
    }

    /// A program with a type error, if the dialect can spell it.
    pub fn ill_typed(self, source: &str) -> Option<Trial> {
        let term = read(source)?;
        let (text, forms) = write::write(&term, &Types::of(&term), self.dialect, Parentheses::All)?;
        let tags = forms.into_iter().map(Construct::name).collect();
        Some(Trial { term, text, expected: Expected::Refusal, tags })
    }

    fn runnable(self, types: &Types, term: Term, parentheses: Parentheses) -> Option<Trial> {
        let demands = demands::of(&term, types)?;
        let (text, forms) = write::write(&term, types, self.dialect, parentheses)?;
        // With `--passing`, the machine delays the arguments too.
        let is_delayed = self.options.passing != Passing::Value;
        let is_met = |&habit: &Construct| {
            self.dialect.has(habit) || (is_delayed && habit == Construct::ArgumentsRunFirst)
        };
        demands.habits.iter().all(is_met).then_some(())?;
        let constructs = demands.habits.into_iter().chain(forms).map(Construct::name);
        let tags: Vec<Tag> = demands.situations.into_iter().chain(constructs).collect();
        Some(Trial { expected: Expected::of(&term, self.options)?, term, text, tags })
    }
}

impl Language for Speaker<'_> {
    /// Only a well-typed program with a result is sure to mean the same in each year.
    fn trial(&self, term: Term) -> Option<Trial> {
        let types = Some(Types::of(&term)).filter(|types| types.are_sound)?;
        let trial = self.runnable(&types, term, Parentheses::All)?;
        matches!(trial.expected, Expected::Lines(_)).then_some(trial)
    }
}

pub fn read(source: &str) -> Option<Term> {
    Reader::new().notation(Notation::Decl).read_one(source).ok()
}
