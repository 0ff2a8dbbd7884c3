//! The flags of a session, which `:set` shows and changes.

use std::fmt::Display;

use clap::error::ErrorKind::InvalidValue;
use clap::{CommandFactory, Parser};

use crate::cli::flags::{Reading, Semantics};
use crate::cli::patience::Patience;
use crate::memory::{Size, meter};
use crate::runtime::Options;
use crate::syntax::spelling::{grouped, nearest, quoted};
use crate::syntax::{Error, ErrorKind, Notation};

/// The value that undoes a setting.
const DEFAULT: &str = "default";

/// What a run gets when the kept values leave nothing, so that an input can still let go of them.
const LEAST_MEMORY: u64 = 64 << 10;

#[derive(Parser, Clone)]
pub struct Settings {
    /// Show each phrase's steps, greatest depth, peak memory and time on standard error
    #[arg(long)]
    pub stats: bool,

    #[command(flatten)]
    pub reading: Reading,

    #[command(flatten)]
    pub semantics: Semantics,

    #[command(flatten)]
    pub patience: Patience,
}

impl Settings {
    /// The options of the next run, which may have the memory that the kept values leave.
    pub fn options(&self) -> Options {
        let options = self.semantics.options(&self.reading);
        let kept = (meter::live() as u64) >> 20 << 20;
        let least = options.max_memory.min(LEAST_MEMORY);
        Options { max_memory: options.max_memory.saturating_sub(kept).max(least), ..options }
    }

    /// An OCaml session counts what it keeps by itself.
    pub fn ocaml_options(&self) -> Options {
        self.semantics.options(&self.reading)
    }

    pub fn is_ocaml(&self) -> bool {
        self.reading.notation == Some(Notation::Ocaml)
    }

    /// Each setting's name and value.
    pub fn all(&self) -> [(&'static str, String); 12] {
        fn or(value: Option<impl Display>, otherwise: &str) -> String {
            value.map_or(otherwise.to_owned(), |value| value.to_string())
        }
        let options = self.semantics.options(&self.reading);
        [
            ("scope", options.scope.to_string()),
            ("passing", options.passing.to_string()),
            ("order", or(options.order, DEFAULT)),
            ("tail-calls", or(self.semantics.tail_calls, DEFAULT)),
            ("notation", or(self.reading.notation, DEFAULT)),
            ("println", self.reading.println.clone()),
            ("max-steps", or(options.max_steps.map(grouped), DEFAULT)),
            ("max-time", or(self.patience.max_time.map(|time| time.as_secs_f64()), DEFAULT)),
            ("max-memory", Size(options.max_memory).to_string()),
            ("max-int-bits", grouped(options.max_int_bits)),
            ("jit", options.jit.to_string()),
            ("stats", if self.stats { "on" } else { "off" }.to_owned()),
        ]
    }

    /// What `:set` alone shows. Two settings matter to few, and are left out until they are changed.
    pub fn listed(&self) -> impl Iterator<Item = (&'static str, String)> {
        const UNLISTED: [(&str, &str); 2] = [("println", "operand"), ("jit", "auto")];
        self.all().into_iter().filter(|(name, value)| !UNLISTED.contains(&(name, value)))
    }

    /// The words that a setting takes. It may take numbers too.
    pub fn choices(name: &str) -> Vec<String> {
        let command = Settings::command();
        let flag = command.get_arguments().find(|flag| flag.get_long() == Some(name));
        let words = match name {
            "stats" => vec!["on".to_owned(), "off".to_owned()],
            _ => (flag.into_iter().flat_map(|flag| flag.get_possible_values()))
                .map(|value| value.get_name().to_owned())
                .collect(),
        };
        words.into_iter().chain([DEFAULT.to_owned()]).collect()
    }

    pub fn get(&self, name: &str) -> Result<String, Error> {
        let all = self.all();
        all.iter().find(|pair| pair.0 == name).map(|pair| pair.1.clone()).ok_or_else(|| {
            let help = match nearest(name, all.iter().map(|pair| pair.0)) {
                _ if name == "engine" => {
                    "the machine holds the bindings; :check runs the others".to_owned()
                }
                Some(near) => format!("did you mean {}?", quoted(near)),
                None => ":set alone lists them".to_owned(),
            };
            Error::new(ErrorKind::Syntax, format!("{} is not a setting", quoted(name)))
                .with_help(help)
        })
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        self.get(name)?;
        let Settings { stats, reading, semantics, patience } = Settings::with_only(name, value)?;
        match name {
            "scope" => self.semantics.scope = semantics.scope,
            "passing" => self.semantics.passing = semantics.passing,
            "order" => self.semantics.order = semantics.order,
            "tail-calls" => self.semantics.tail_calls = semantics.tail_calls,
            "notation" => self.reading.notation = reading.notation,
            "println" => self.reading.println = reading.println,
            "max-steps" => self.semantics.max_steps = semantics.max_steps,
            "max-time" => self.patience = patience,
            "max-memory" => self.reading.max_memory = reading.max_memory,
            "max-int-bits" => self.reading.max_int_bits = reading.max_int_bits,
            "jit" => self.semantics.jit = semantics.jit,
            _ => self.stats = stats,
        }
        Ok(())
    }

    /// The defaults but for one setting, which is read as its flag would be.
    fn with_only(name: &str, value: &str) -> Result<Settings, Error> {
        let flag = match (name, value) {
            (_, DEFAULT) | ("stats", "off") => None,
            ("stats", "on") => Some("--stats".to_owned()),
            _ => Some(format!("--{name}={value}")),
        };
        Settings::try_parse_from([String::new()].into_iter().chain(flag)).map_err(|refusal| {
            let reason = match std::error::Error::source(&refusal) {
                Some(reason) if refusal.kind() != InvalidValue => reason.to_string(),
                _ => format!("expected one of {}", Settings::choices(name).join(", ")),
            };
            Error::new(ErrorKind::Syntax, format!("{name} cannot be {}: {reason}", quoted(value)))
        })
    }
}
