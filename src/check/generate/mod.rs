//! Random programs that mostly end, and mostly in a value.
//!
//! A program is written for a type, from the root down, so it is well typed unless a fault is
//! planted in it. Each recursion and loop counts down a small number that nothing else can change.

mod cells;
mod declarations;
mod dice;
mod expressions;
mod faults;
mod functions;
mod names;
mod types;
mod writer;

use quickcheck::{Arbitrary, Gen};

use crate::runtime::{Options, Order, Passing, Scope, TailCalls};
use crate::syntax::{Notation, Reader, Term};
use dice::Dice;
use writer::Writer;

/// The size that quickcheck is given: about the most constructs in a program.
const SIZE: usize = 100;
const MAX_STEPS: u64 = 100_000;
const MAX_INT_BITS: u64 = 1 << 12;

/// An endless, numbered series of random programs.
///
/// A seed gives the same series each time, though not across releases or word sizes.
///
/// ```
/// use tristack::check::{Generator, Typing};
/// use tristack::{Engine, ErrorKind};
///
/// let sample = Generator::new(7).typing(Typing::Monomorphic).sample(0);
/// let outcome = Engine::Machine.run(&sample.term, &Default::default(), &mut ());
/// assert!(!outcome.result.is_err_and(|error| error.kind() == ErrorKind::Type));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    seed: u64,
    notation: Option<Notation>,
    typing: Option<Typing>,
}

/// One generated program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// The program, read from the text that it prints as, so that its errors have positions.
    pub term: Term,
    /// Random semantics to run it under, and limits that end it within milliseconds.
    pub options: Options,
    /// What is promised about its types.
    pub typing: Typing,
}

/// What a generated program promises about its types. Any of them may divide by zero, use a
/// `declrec` name too early or, rarely, never end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Typing {
    /// It is closed and well typed, and uses each name at one type.
    Monomorphic,
    /// It is closed and well typed, and may use a declared function at several types.
    Polymorphic,
    /// Nothing: it may hold free names, ill-typed operands and calls of the wrong arity.
    Untyped,
}

/// The choices that are made before a program is written.
#[derive(Clone, Debug)]
pub(super) struct Recipe {
    notation: Notation,
    typing: Typing,
    options: Options,
}

impl Generator {
    /// The series of this seed, in both notations and with every [`Typing`].
    pub fn new(seed: u64) -> Self {
        Generator { seed, notation: None, typing: None }
    }

    /// Writes every program in this notation. `None` mixes them.
    pub fn notation(self, notation: impl Into<Option<Notation>>) -> Self {
        Generator { notation: notation.into(), ..self }
    }

    /// Writes every program with this typing. `None` mixes them.
    pub fn typing(self, typing: impl Into<Option<Typing>>) -> Self {
        Generator { typing: typing.into(), ..self }
    }

    /// The program with this number. It does not depend on which others have been asked for.
    pub fn sample(&self, index: u64) -> Sample {
        // An odd multiplier with mixed bits keeps the series of nearby seeds apart.
        let seed = self.seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(index);
        let mut random = Gen::from_size_and_seed(SIZE, seed);
        let mut recipe = Recipe::arbitrary(&mut random);
        recipe.notation = self.notation.unwrap_or(recipe.notation);
        recipe.typing = self.typing.unwrap_or(recipe.typing);
        recipe.follow(&mut random)
    }

    /// The programs from number 0 on.
    pub fn samples(&self) -> impl Iterator<Item = Sample> + use<> {
        let generator = self.clone();
        (0..).map(move |index| generator.sample(index))
    }
}

impl Recipe {
    pub(super) fn follow(self, random: &mut Gen) -> Sample {
        let Recipe { notation, typing, options } = self;
        let text = Writer::new(random, notation, typing).program();
        let term = reader(notation).read_one(&text).expect("a printed term reads back");
        Sample { term, options, typing }
    }
}

/// The reader of generated and shrunk programs.
pub(super) fn reader(notation: Notation) -> Reader {
    Reader::new().name("<generated>").notation(notation)
}

impl Arbitrary for Recipe {
    fn arbitrary(random: &mut Gen) -> Self {
        // The weights favour the semantics that the most engines support.
        let options = Options {
            scope: random.weighted(&[(4, Scope::Static), (1, Scope::Dynamic)]),
            passing: random.weighted(&[
                (3, Passing::Value),
                (1, Passing::Name),
                (1, Passing::Need),
            ]),
            order: random.pick(&[None, None, Some(Order::Left), Some(Order::Right)]),
            tail_calls: random.pick(&[TailCalls::Reuse, TailCalls::Reuse, TailCalls::Keep]),
            max_steps: Some(MAX_STEPS),
            max_int_bits: MAX_INT_BITS,
            ..Options::default()
        };
        // Decl notation has more constructs to try.
        let notation = random.weighted(&[(2, Notation::Term), (3, Notation::Decl)]);
        let typing = random.pick(&[Typing::Monomorphic, Typing::Polymorphic, Typing::Untyped]);
        Recipe { notation, typing, options }
    }
}
