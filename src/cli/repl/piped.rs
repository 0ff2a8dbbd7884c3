//! A session on input that is not a terminal, which gets no prompts.

use std::io::{self, BufRead, Read};

use anyhow::Context;

use super::inputs::Inputs;
use crate::cli::report::Status;
use crate::syntax::{decode, max_text_bytes};

pub fn converse(mut inputs: Inputs) -> anyhow::Result<Status> {
    while let Some(text) = next_lines(&inputs)? {
        for line in text.split_inclusive('\n') {
            if inputs.add(line)?.is_break() {
                return Ok(inputs.session.status);
            }
            inputs.taken.clear();
        }
    }
    let _ = inputs.finish()?;
    Ok(inputs.session.status)
}

/// Usually one line, so that a program at the other end gets each answer at once.
fn next_lines(inputs: &Inputs) -> anyhow::Result<Option<String>> {
    let reading = &inputs.session.settings.reading;
    let (reader, most) = (reading.reader("<stdin>"), max_text_bytes(reading.max_memory()));
    let mut bytes = Vec::new();
    // One byte more than is allowed shows that an input is too long, even an endless one.
    let mut input = io::stdin().lock().take(most + 1);
    let read = if input.fill_buf().is_ok_and(decode::may_be_utf16) {
        input.read_to_end(&mut bytes)
    } else {
        input.read_until(b'\n', &mut bytes)
    };
    if read.context("cannot read <stdin>")? == 0 {
        return Ok(None);
    }
    reader.check_length(inputs.pending().len() + bytes.len())?;
    Ok(Some(inputs.cleaned(reader.decode(&bytes)?)))
}
