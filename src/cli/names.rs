//! `tristack names`.

use std::collections::BTreeSet;

use clap::Args;
use unicode_width::UnicodeWidthStr;

use super::console;
use super::flags::Reading;
use super::program::{self, Program, Text};
use super::report::Status;
use crate::analysis::names::Occurrence;
use crate::ocaml::guess::{self, FreeNames, Guessed};
use crate::ocaml::{self, Compiler};
use crate::runtime::Scope;
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, ErrorKind, Place, Position, Term, print};

/// List each use of a name, with its binder and its lexical address
#[derive(Args)]
#[command(after_help = "\
An address is (jumps, offset): the static links to follow, and the slot in the activation record
that they lead to.

Examples:
  tristack names examples/scope.decl
  tristack names --free -e 'fun x -> x + y end'")]
pub struct Names {
    #[command(flatten)]
    program: Program,

    /// List just the free names, sorted
    #[arg(long)]
    free: bool,

    #[command(flatten)]
    reading: Reading,
}

const FREE: &str = "free";

/// One longer name does not push every other line's columns out.
const WIDEST_COLUMN: usize = 24;

/// The first rows set the widths, so that a long table starts at once.
const ROWS_MEASURED: usize = 1000;

impl Names {
    pub fn execute(self) -> anyhow::Result<Status> {
        let text = self.program.text(&self.reading)?;
        match text.guess(&self.reading, FreeNames::Expected, || self.as_ocaml(&text))? {
            Guessed::Course(document) => self.list(&program::accepted_phrases(document)?)?,
            Guessed::Ocaml(program) if self.free => {
                let rows = ocaml_rows(&program.compiler, 0).into_iter();
                let free = rows.filter(|row| row[2] == FREE).map(|[_, name, ..]| name);
                console::print_all(free.collect::<BTreeSet<_>>())?;
            }
            Guessed::Ocaml(program) => console::print_all(ocaml_table(&program.compiler, 0))?,
        }
        Ok(Status::SUCCESS)
    }

    /// Only under dynamic scope may an OCaml program have free names.
    fn as_ocaml(&self, text: &Text) -> Result<ocaml::Program, Error> {
        match text.as_ocaml(&self.reading, Scope::Static) {
            Err(error)
                if error.kind() == ErrorKind::Unbound && !guess::stops_at_course_word(&error) =>
            {
                text.as_ocaml(&self.reading, Scope::Dynamic)
            }
            settled => settled,
        }
    }

    fn list(&self, terms: &[Term]) -> anyhow::Result<()> {
        if self.free {
            let free: BTreeSet<&str> = terms.iter().flat_map(Term::free_names).collect();
            console::print_all(free.into_iter().map(print::name))
        } else {
            console::print_all(table(terms, |_| None))
        }
    }
}

/// A line for each use of a name, in columns. `outside` says where a free name is bound, if it is.
pub fn table(
    terms: &[Term],
    outside: impl Fn(&str) -> Option<String> + Copy,
) -> impl Iterator<Item = String> {
    in_columns(move || terms.iter().flat_map(Term::occurrences).map(move |it| cells(it, outside)))
}

/// The same for OCaml, from an offset of its texts on. Its names have no addresses.
pub fn ocaml_table(compiler: &Compiler, from: u32) -> impl Iterator<Item = String> {
    let rows = ocaml_rows(compiler, from);
    in_columns(move || rows.clone().into_iter())
}

fn ocaml_rows(compiler: &Compiler, from: u32) -> Vec<[String; 4]> {
    let (tree, mut rows) = (compiler.tree(), Vec::new());
    let uses = compiler
        .mentions()
        .into_iter()
        .filter(|it| it.span.start >= from && it.binder != Some(it.span));
    let mut first_text = None;
    for (place, mention) in uses.filter_map(|it| Some((tree.place(it.span)?, it))) {
        let own = first_text.get_or_insert_with(|| place.source.base());
        let shown = |place: &Place| match place.source.base() == *own {
            true => place.position().to_string(),
            false => harmless(&place.to_string()),
        };
        let is_member = mention.name.starts_with(char::is_uppercase);
        let binder = match mention.binder.and_then(|span| tree.place(span)) {
            Some(binder) => format!("bound at {}", shown(&binder)),
            None if is_member || ocaml::is_supplied(&mention.name) => "of the library".to_owned(),
            None => FREE.to_owned(),
        };
        rows.push([shown(&place), mention.name, binder, String::new()]);
    }
    rows
}

fn in_columns<Rows: Iterator<Item = [String; 4]>>(
    rows: impl Fn() -> Rows,
) -> impl Iterator<Item = String> {
    let mut widths = [0; 4];
    for row in rows().take(ROWS_MEASURED) {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().min(WIDEST_COLUMN).max(*width);
        }
    }
    rows().map(move |row| {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(widths) {
            line += cell;
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
        }
        line.truncate(line.trim_end().len());
        line
    })
}

fn cells(occurrence: Occurrence, outside: impl Fn(&str) -> Option<String>) -> [String; 4] {
    let place = |position: Option<Position>| position.map_or("?".to_owned(), |at| at.to_string());
    let (binder, address) = match occurrence.binding {
        Some(binding) => {
            (format!("bound at {}", place(binding.position)), binding.address.to_string())
        }
        None if let Some(place) = outside(occurrence.name) => {
            (format!("bound at {place}"), String::new())
        }
        None => (FREE.to_owned(), String::new()),
    };
    [place(occurrence.position), print::name(occurrence.name), binder, address]
}
