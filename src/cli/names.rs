//! `tristack names`.

use std::collections::BTreeSet;

use clap::Args;
use unicode_width::UnicodeWidthStr;

use super::console;
use super::flags::Reading;
use super::program::Program;
use super::report::Status;
use crate::analysis::names::Occurrence;
use crate::syntax::{Position, Term, print};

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

/// One longer name does not push every other line's columns out.
const WIDEST_COLUMN: usize = 24;

/// The first rows set the widths, so that a long table starts at once.
const ROWS_MEASURED: usize = 1000;

impl Names {
    pub fn execute(self) -> anyhow::Result<Status> {
        let terms = self.program.read(&self.reading)?;
        if self.free {
            let free: BTreeSet<&str> = terms.iter().flat_map(Term::free_names).collect();
            console::print_all(free.into_iter().map(print::name))?;
        } else {
            console::print_all(table(&terms, |_| None))?;
        }
        Ok(Status::SUCCESS)
    }
}

/// A line for each use of a name, in columns. `outside` says where a free name is bound, if it is.
pub fn table(
    terms: &[Term],
    outside: impl Fn(&str) -> Option<String> + Copy,
) -> impl Iterator<Item = String> {
    let rows =
        move || terms.iter().flat_map(Term::occurrences).map(move |each| cells(each, outside));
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
        None => ("free".to_owned(), String::new()),
    };
    [place(occurrence.position), print::name(occurrence.name), binder, address]
}
