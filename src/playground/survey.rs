//! Runs a phrase at full speed, for its length, its ending and the plot under the slider.

use serde_json::{Value as Json, json};

use crate::engine::machine::Machine;
use crate::runtime::Host;
use crate::trace::{Ending, Listener, Transcript};

/// When there are this many depths, each two become one.
const MOST_DEPTHS: usize = 1024;
const DEPTHS_IN_A_REPORT: usize = 64;

/// The first window of steps tells the page all about a shorter run.
const STEPS_BEFORE_REPORTS: u64 = 10_000;

pub fn survey(machine: &mut Machine, host: &mut dyn Host, progress: &mut dyn FnMut(&str)) -> Json {
    let mut listener = Listener::<Transcript>::new(host);
    let (mut depths, mut stride) = (Vec::new(), 1);
    loop {
        machine.run_for(stride, &mut listener);
        let stats = machine.stats();
        depths.push(stats.depth);
        if depths.len() == MOST_DEPTHS {
            depths = depths.chunks_exact(2).map(|pair| pair[0].max(pair[1])).collect();
            stride *= 2;
        }
        let report =
            || json!({ "steps": stats.steps, "depths": depths, "greatestDepth": stats.max_depth });
        if machine.result().is_some() {
            let mut report = report();
            report["outcome"] = super::offsets_of(machine).outcome(&Ending::of(machine));
            report["printed"] = listener.printed.json();
            return report;
        } else if stats.steps > STEPS_BEFORE_REPORTS && depths.len() % DEPTHS_IN_A_REPORT == 0 {
            progress(&report().to_string());
        }
    }
}
