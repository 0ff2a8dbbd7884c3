//! `tristack trace`.

mod browser;
mod data;
mod derivation;
mod ocaml;
mod output;
mod page;
#[cfg(feature = "playground")]
mod playground;
mod rules;
mod text;
mod window;

use serde_json::Value;

use crate::support::{Ran, sum, tristack};

/// Runs `tristack trace`, with `flags` split at blanks, on a program's text.
fn trace(flags: &str, program: &str) -> Ran {
    let flags = flags.split_whitespace();
    tristack(&["trace"].into_iter().chain(flags).chain(["-e", program]).collect::<Vec<_>>())
}

fn objects(ran: &Ran) -> Vec<Value> {
    ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
