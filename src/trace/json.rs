//! One JSON object a line for each step.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::rc::Rc;

use serde_json::Value as Json;

use super::Window;
use super::names::Names;
use super::watch::{Shown, Watch};
use crate::engine::machine::{Machine, Value};
use crate::runtime::Host;
use crate::syntax::Tree;

/// About this many characters of data or of a string are written, so that a step stays cheap.
const DATA_WIDTH: usize = 200;

/// Runs `machine` to the end of the window, and writes its steps as those of the `phrase`th.
pub fn json(
    machine: &mut Machine,
    window: Window,
    phrase: usize,
    out: &mut dyn Write,
    host: &mut dyn Host,
) -> io::Result<()> {
    let (names, mut callers) = (Names::new(machine, window.enters_library), Vec::new());
    let (mut watch, mut digits) = (Watch::new(machine, window, host), Digits::default());
    while let Some(Shown { step, library, output }) = watch.show_step(&names, &mut callers) {
        write!(out, r#"{{"step": {}, "rule": "{}", "construct": "#, step.number, step.rule)?;
        match step.construct {
            Some(construct) => write!(out, r#""{construct}""#)?,
            None => write!(out, "null")?,
        }
        let (frames, temps) = (watch.machine.envstack.len(), &watch.machine.tempvalstack);
        write!(out, r#", "frames": {frames}, "temps": ["#)?;
        let top = frames.checked_sub(1).map_or(temps.items(), |top| temps.frame(top));
        for (at, value) in top.iter().enumerate() {
            out.write_all(if at == 0 { b"" } else { b", " })?;
            digits.write(watch.machine.tree, value, out)?;
        }
        write!(out, r#"], "phrase": {phrase}"#)?;
        if let Some((name, steps)) = library {
            write!(out, r#", "library": {}, "steps": {steps}"#, Json::from(name))?;
        }
        if !output.is_empty() {
            // In the courses' notations a step prints one line. In OCaml it may print part of one.
            let is_a_line = !watch.machine.tree.is_ocaml();
            let line = output.strip_suffix('\n').filter(|_| is_a_line).unwrap_or(&output);
            write!(out, r#", "output": {}"#, Json::from(line))?;
        }
        writeln!(out, "}}")?;
    }
    Ok(())
}

/// The last few large integers with their digits, which can take seconds to work out and are
/// needed again at the next step.
#[derive(Default)]
struct Digits(VecDeque<(Value, String)>);

impl Digits {
    const KEPT: usize = 4;

    fn write(&mut self, tree: &Tree, value: &Value, out: &mut dyn Write) -> io::Result<()> {
        let Value::Big(big) = value else {
            return write!(out, "{}", Json::from(value.glimpse(tree, DATA_WIDTH)));
        };
        let is_same = |kept: &Value| matches!(kept, Value::Big(kept) if Rc::ptr_eq(kept, big));
        let known = self.0.iter().position(|(kept, _)| is_same(kept));
        let entry = known.and_then(|at| self.0.remove(at));
        self.0.push_front(entry.unwrap_or_else(|| (value.clone(), big.integer.to_string())));
        self.0.truncate(Self::KEPT);
        write!(out, r#""{}""#, self.0[0].1)
    }
}
