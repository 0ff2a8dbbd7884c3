//! `tristack check --random`.

use std::hash::{BuildHasher, RandomState};

use indicatif::{ProgressBar, ProgressStyle};

use super::Check;
use crate::check::{Checker, CompiledVm, Feature, Generator, TimeLimit, Trial};
use crate::cli::console;
use crate::cli::report::Status;
use crate::runtime::{Jit, Options};
use crate::syntax::spelling::{counted, quoted};
use crate::syntax::{DEFAULT_MAX_INT_BITS, Error, ErrorKind, Notation};

impl Check {
    pub(super) fn check_random(&self, count: u64) -> anyhow::Result<Status> {
        let parts = self.without.iter().filter(|word| !word.eq_ignore_ascii_case("ocaml"));
        let left_out = features_named(&parts.cloned().collect::<Vec<_>>())?;
        if self.reading.notation == Some(Notation::Ocaml) && !self.without.is_empty() {
            let message = "--without cannot be used with --notation ocaml";
            let help = "generated OCaml always has the whole language";
            return Err(Error::new(ErrorKind::Syntax, message).with_help(help.to_owned()).into());
        }
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000_000);
        console::print_all([format!("{} from seed {seed}\n", counted(count, "program"))])?;
        let generator = Generator::new(seed).with(Feature::ALL).without(&left_out);
        let generator = generator.notation(self.reading.notation);
        let samples = |index| {
            let mut trial = if self.is_in_ocaml(index) {
                Trial::Ocaml(generator.ocaml_sample(index))
            } else {
                Trial::Course(generator.sample(index))
            };
            self.apply_flags(
                index,
                match &mut trial {
                    Trial::Course(sample) => &mut sample.options,
                    Trial::Ocaml(sample) => &mut sample.options,
                },
            );
            trial
        };
        let (bar, stop) = (progress_bar(count), console::interruption());
        let checker = Checker::new()
            .with_machine_code()
            .time_limit(self.patience.max_time.map(TimeLimit::fixed));
        let summary = checker.search_watched(&samples, count, stop, |done| bar.set_position(done));
        bar.finish_and_clear();
        console::print_all([&summary])?;
        if summary.has_disagreement() {
            return Ok(Status::FAILURE);
        }
        if summary.programs() < count {
            let message = format!("stopped after {}", counted(summary.programs(), "program"));
            return Err(Error::new(ErrorKind::Interrupted, message).into());
        }
        Ok(if summary.inconclusive() == count { Status::LIMIT } else { Status::SUCCESS })
    }

    /// One program in twenty is, unless a flag chooses the notation or leaves something out.
    fn is_in_ocaml(&self, index: u64) -> bool {
        match self.reading.notation {
            Some(notation) => notation == Notation::Ocaml,
            None => self.without.is_empty() && index % 20 == 9,
        }
    }

    /// Puts each flag that was given in place of the choice of the program with this number.
    fn apply_flags(&self, index: u64, options: &mut Options) {
        let flags = &self.semantics;
        options.scope = flags.scope.unwrap_or(options.scope);
        options.passing = flags.passing.unwrap_or(options.passing);
        options.order = flags.order.or(options.order);
        options.tail_calls = flags.tail_calls.unwrap_or(options.tail_calls);
        options.jit = flags.jit;
        if !CompiledVm::takes_its_turn(index, options) {
            options.jit = Jit::Never;
        }
        options.max_steps = flags.max_steps.or(options.max_steps);
        options.max_memory = match self.reading.max_memory {
            Some(_) => self.reading.max_memory(),
            None => self.reading.max_memory().min(options.max_memory),
        };
        if self.reading.max_int_bits != DEFAULT_MAX_INT_BITS {
            options.max_int_bits = self.reading.max_int_bits;
        }
    }
}

/// The features that the words of `--without` stand for.
pub fn features_named(words: &[String]) -> Result<Vec<Feature>, Error> {
    let known: Vec<String> = Feature::ALL.iter().map(Feature::to_string).collect();
    let named = |word: &String| match known.iter().position(|name| name.eq_ignore_ascii_case(word))
    {
        Some(at) => Ok(Feature::ALL[at]),
        None => {
            let message = format!("{} is not a part of the language", quoted(word));
            let help = format!("--without takes {}", known.join(", "));
            Err(Error::new(ErrorKind::Syntax, message).with_help(help))
        }
    };
    words.iter().map(named).collect()
}

/// It is drawn on standard error, if that is a terminal.
fn progress_bar(count: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len}, {eta} left");
    ProgressBar::new(count).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
