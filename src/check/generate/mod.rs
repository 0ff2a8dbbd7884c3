//! Random programs that mostly end, and mostly in a value.
//!
//! A program is written for a type, from the root down, so it is well typed unless a fault is
//! planted in it. Each recursion and loop counts down a small number that nothing else can change.

mod binding;
mod cells;
mod data;
mod declarations;
mod dice;
mod expressions;
mod faults;
mod feature;
mod functions;
mod lazy;
mod matches;
mod names;
mod observe;
mod ty;
mod types;
mod typing;
mod writer;

use quickcheck::{Arbitrary, Gen};

use super::ocaml;
use crate::runtime::{Options, Order, Passing, Scope, TailCalls};
use crate::syntax::{Notation, Reader, Term};
pub use dice::Dice;
pub use feature::Feature;
use feature::Features;
pub use typing::Typing;
use writer::Writer;

/// The size that quickcheck is given: about the most constructs in a program.
const SIZE: usize = 100;
const MAX_STEPS: u64 = 100_000;
const MAX_INT_BITS: u64 = 1 << 12;
/// A string can double at each step, so steps alone do not bound the time of a program with data.
const MAX_MEMORY_WITH_DATA: u64 = 64 << 20;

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
    features: Features,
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

/// The choices that are made before a program is written.
#[derive(Clone, Debug)]
pub(super) struct Recipe {
    notation: Notation,
    typing: Typing,
    features: Features,
    options: Options,
}

impl Generator {
    /// The series of this seed, in term and decl notation and with every [`Typing`]. Data and
    /// brace notation are left out until [`with`](Self::with) asks for them.
    pub fn new(seed: u64) -> Self {
        Generator { seed, notation: None, typing: None, features: Features::DEFAULT }
    }

    /// Uses these features too, and those that they need. [`Feature::ALL`] is the whole language.
    pub fn with(self, features: &[Feature]) -> Self {
        Generator { features: features.iter().copied().fold(self.features, Features::with), ..self }
    }

    /// Leaves out these features, and those that need them.
    pub fn without(self, features: &[Feature]) -> Self {
        let features = features.iter().copied().fold(self.features, Features::without);
        Generator { features, ..self }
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
        let mut random = self.random(index);
        let mut recipe = Recipe::new(&mut random, self.features);
        recipe.notation = self.notation.unwrap_or(recipe.notation);
        recipe.typing = self.typing.unwrap_or(recipe.typing);
        recipe.follow(&mut random)
    }

    /// The text of a well-typed OCaml program that ends, from a series of its own. Only the seed
    /// decides it, and not the features, the notation or the typing.
    pub fn ocaml_text(&self, index: u64) -> String {
        self.ocaml_sample(index).text.to_string()
    }

    pub(crate) fn ocaml_sample(&self, index: u64) -> ocaml::Sample {
        let mut random = self.random(index);
        let options = Recipe::new(&mut random, Features::DEFAULT.with(Feature::Lists)).options;
        ocaml::Sample { text: ocaml::generate::program(&mut random), options }
    }

    fn random(&self, index: u64) -> Gen {
        // An odd multiplier with mixed bits keeps the series of nearby seeds apart.
        let seed = self.seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(index);
        Gen::from_size_and_seed(SIZE, seed)
    }

    /// The programs from number 0 on.
    pub fn samples(&self) -> impl Iterator<Item = Sample> + use<> {
        let generator = self.clone();
        (0..).map(move |index| generator.sample(index))
    }
}

impl Recipe {
    fn new(random: &mut Gen, features: Features) -> Self {
        // The weights favour the semantics that the most engines support.
        let mut options = Options {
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
        if features.has_data() {
            options.max_memory = MAX_MEMORY_WITH_DATA;
        }
        // Term notation has the fewest constructs to try.
        let brace = if features.has(Feature::BraceNotation) { 3 } else { 0 };
        let notation =
            random.weighted(&[(2, Notation::Term), (3, Notation::Decl), (brace, Notation::Brace)]);
        let typing = random.pick(&[Typing::Monomorphic, Typing::Polymorphic, Typing::Untyped]);
        Recipe { notation, typing, features, options }
    }

    pub(super) fn follow(self, random: &mut Gen) -> Sample {
        let Recipe { notation, typing, features, options } = self;
        let text = Writer::new(random, notation, typing, features).program();
        let term = reader(notation)
            .read_one(&text)
            .unwrap_or_else(|error| panic!("a printed term does not read back: {error}\n{text}"));
        Sample { term, options, typing }
    }
}

/// The reader of generated and shrunk programs.
pub(super) fn reader(notation: Notation) -> Reader {
    Reader::new().name("<generated>").notation(notation)
}

impl Arbitrary for Recipe {
    fn arbitrary(random: &mut Gen) -> Self {
        Recipe::new(random, Features::DEFAULT)
    }
}
