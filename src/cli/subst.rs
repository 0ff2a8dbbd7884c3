//! `tristack subst`.

use clap::Args;

use super::console;
use super::flags::Reading;
use super::program::Text;
use super::report::Status;
use crate::memory::Size;
use crate::syntax::spelling::quoted;
use crate::syntax::view::Construct;
use crate::syntax::{Error, ErrorKind, Notation, Term};

/// Replace a free name by an expression, renaming the binders that would capture
#[derive(Args)]
#[command(after_help = "\
The two texts must be in the same notation, and the result is printed in it.

Examples:
  tristack subst x 'fun y -> x + y' 'y * 2'
  tristack subst x 'Sum(Den \"x\", Eint 1)' 'Eint 41'")]
pub struct Subst {
    /// The name to replace
    name: String,

    /// The text of the expression to replace it in
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,

    /// The text of the expression to put in its place
    #[arg(allow_hyphen_values = true)]
    replacement: String,

    #[command(flatten)]
    reading: Reading,
}

impl Subst {
    pub fn execute(self) -> anyhow::Result<Status> {
        let term =
            Text::named("<expression>", &self.expression).only_term(&self.reading, |_| ())?;
        let replacement =
            Text::named("<replacement>", &self.replacement).only_term(&self.reading, |_| ())?;
        let name = self.read_name(term.notation())?;
        self.check_memory(&term, &name, &replacement)?;
        console::print_all([term.substitute(&name, &replacement)?])?;
        Ok(Status::SUCCESS)
    }

    /// The result holds a copy of the replacement for each use of the name, as a tree and as text.
    fn check_memory(&self, term: &Term, name: &str, replacement: &Term) -> Result<(), Error> {
        const COPIES_WHILE_GROWING: u64 = 4;
        let uses = term.occurrences().filter(|each| each.name == name && each.binding.is_none());
        let each =
            (replacement.tree.bytes() + self.replacement.len()) as u64 * COPIES_WHILE_GROWING;
        let limit = self.reading.max_memory();
        if each.saturating_mul(uses.count() as u64) <= limit {
            return Ok(());
        }
        let message = format!(
            "the result needs more than {} of memory; --max-memory raises the limit",
            Size(limit)
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Goes through the reader, so that accents and escapes mean what they do in the expression.
    fn read_name(&self, notation: Notation) -> Result<String, Error> {
        let text = match notation {
            Notation::Term if self.name.starts_with('"') => format!("Den {}", self.name),
            Notation::Term => {
                format!("Den \"{}\"", self.name.replace('\\', "\\\\").replace('"', "\\\""))
            }
            Notation::Decl | Notation::Brace | Notation::Ocaml => self.name.clone(),
        };
        let read = self.reading.reader("<name>").notation(notation).read_one(&text);
        if let Ok(Construct::Den(name)) = read.as_ref().map(|term| term.root().construct()) {
            return Ok(name.to_owned());
        }
        let help = "the arguments are NAME, EXPR and REPLACEMENT, in that order".to_owned();
        let message = format!("{} is not a name", quoted(&self.name));
        Err(Error::new(ErrorKind::Syntax, message).with_help(help))
    }
}
