//! Aligned columns of text.

use std::fmt;

use crate::syntax::spelling::harmless;

pub const STEPS: &str = "steps";
pub const FINISHED: &str = "finished";
pub const INCONCLUSIVE: &str = "inconclusive";
pub const PROGRAMS: &str = "programs";

/// The columns that hold numbers, which are aligned to the right.
const NUMERIC: [&str; 4] = [STEPS, FINISHED, INCONCLUSIVE, PROGRAMS];

/// It prints without the columns that are empty, and without a last line end.
pub struct Table<const COLUMNS: usize> {
    /// The headings come first.
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(headings: [&str; COLUMNS]) -> Self {
        Table { rows: vec![headings.map(str::to_owned)] }
    }

    pub fn push(&mut self, row: [String; COLUMNS]) {
        self.rows.push(row.map(|cell| harmless(&cell)));
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = vec![String::new(); self.rows.len()];
        for column in 0..COLUMNS {
            let cells = || self.rows.iter().map(|row| row[column].as_str());
            if cells().skip(1).all(str::is_empty) {
                continue;
            }
            let width = cells().map(|cell| cell.chars().count()).max().unwrap_or(0);
            let is_numeric = NUMERIC.contains(&self.rows[0][column].as_str());
            for (line, cell) in lines.iter_mut().zip(cells()) {
                let gap = " ".repeat(width - cell.chars().count());
                line.extend(if is_numeric { [&gap, cell, "  "] } else { [cell, &gap, "  "] });
            }
        }
        f.write_str(&lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n"))
    }
}
