//! Getting a program's text: from a file, standard input or the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;

use super::flags::Reading;
use crate::syntax::{Term, max_text_bytes};

/// What errors call a text given with `-e`.
pub const INLINE_NAME: &str = "<command line>";

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Program {
    /// The program's file, or - for standard input
    #[arg(value_name = "PROGRAM")]
    file: Option<PathBuf>,

    /// The program's text, in place of a file
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

impl Program {
    /// Whether `path` leads to the program's own file.
    pub fn is_at(&self, path: &Path) -> bool {
        let own = self.file.as_ref().and_then(|file| file.canonicalize().ok());
        own.is_some_and(|own| own.is_file() && path.canonicalize().is_ok_and(|path| path == own))
    }

    pub fn read(&self, reading: &Reading) -> anyhow::Result<Vec<Term>> {
        match &self.file {
            Some(path) => read_file(path, reading),
            None => {
                Ok(reading.reader(INLINE_NAME).read(self.text.as_deref().unwrap_or_default())?)
            }
        }
    }
}

pub fn read_file(path: &Path, reading: &Reading) -> anyhow::Result<Vec<Term>> {
    Ok(reading.reader(&name_of(path)).read(&load(path, reading)?)?)
}

/// The decoded text of a file, or of standard input for `-`.
pub fn load(path: &Path, reading: &Reading) -> anyhow::Result<String> {
    // One byte more than is allowed shows that an input is too long, even an endless one.
    let most = max_text_bytes(reading.max_memory()) + 1;
    let mut bytes = Vec::new();
    let read = if path == "-" {
        io::stdin().take(most).read_to_end(&mut bytes)
    } else if path.is_dir() {
        Err(io::Error::other("it is a folder"))
    } else {
        File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    let name = name_of(path);
    read.with_context(|| format!("cannot read {name}"))?;
    Ok(reading.reader(&name).decode(&bytes)?)
}

pub fn name_of(path: &Path) -> String {
    if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}
