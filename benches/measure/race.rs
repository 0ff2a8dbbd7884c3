//! Several contestants on one workload.
//!
//! In each round every contestant runs once, as a whole process. A ratio is the median of the rounds'
//! ratios, so a slow spell of the computer falls on both sides.

use std::process::Command;

use super::{Measurement, TRISTACK, Table, measure, median, settings};

pub struct Race {
    pub workload: &'static str,
    /// Only the contestants that finished.
    rounds: Vec<(&'static str, Vec<Measurement>)>,
}

impl Race {
    /// A peer may be missing, lack the workload, or overflow its stack, and is then left out. Ours must
    /// finish, and all must print the same.
    pub fn run(
        workload: &'static str,
        contestants: &[&'static str],
        rounds: usize,
        command: impl Fn(&str) -> Option<Command>,
    ) -> Race {
        eprintln!("running {workload}");
        let taking_part = contestants.iter().filter(|name| !settings::is_left_out(name));
        let (mut results, mut expected): (Vec<_>, _) =
            (taking_part.map(|&name| (name, Vec::new())).collect(), None);
        for _ in 0..rounds {
            results.retain_mut(|(name, measurements)| {
                let Some(mut command) = command(name) else { return false };
                let run = measure(&mut command).filter(|run| run.output.is_some());
                assert!(
                    run.is_some() || command.get_program() != TRISTACK,
                    "{name} failed on {workload}"
                );
                let Some(run) = run else { return false };
                assert_eq!(
                    run.output,
                    *expected.get_or_insert(run.output.clone()),
                    "{name} on {workload}"
                );
                measurements.push(run);
                true
            });
        }
        Race { workload, rounds: results }
    }

    /// What all the contestants printed.
    pub fn output(&self) -> Option<&str> {
        self.rounds.first()?.1[0].output.as_deref()
    }

    /// Our time over the peer's.
    pub fn ratio(&self, ours: &str, peer: &str) -> Option<f64> {
        Some(median(self.of(ours)?.iter().zip(self.of(peer)?).map(|(a, b)| a.seconds / b.seconds)))
    }

    pub fn seconds(&self, contestant: &str) -> Option<f64> {
        Some(median(self.of(contestant)?.iter().map(|run| run.seconds)))
    }

    pub fn peak_bytes(&self, contestant: &str) -> Option<f64> {
        Some(median(self.of(contestant)?.iter().map(|run| run.peak_bytes)))
    }

    fn of(&self, contestant: &str) -> Option<&[Measurement]> {
        self.rounds.iter().find(|(name, _)| *name == contestant).map(|(_, runs)| &runs[..])
    }
}

pub fn geometric_mean(all: &[Race], ours: &str, peer: &str) -> Option<f64> {
    let logs: Vec<f64> =
        all.iter().filter_map(|race| race.ratio(ours, peer)).map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

pub fn worst<'r>(all: impl IntoIterator<Item = &'r Race>, ours: &str, peer: &str) -> Option<f64> {
    all.into_iter().filter_map(|race| race.ratio(ours, peer)).reduce(f64::max)
}

pub fn times(all: &[Race], contestants: &[&str]) -> Table {
    let mut table = Table::new(["seconds, peak MB"].iter().chain(contestants));
    for race in all {
        let cell = |name: &str| {
            Some(format!("{:.2}, {:.0}", race.seconds(name)?, race.peak_bytes(name)? / 1e6))
        };
        let cells = contestants.iter().map(|name| cell(name).unwrap_or("-".to_owned()));
        table.push([race.workload.to_owned()].into_iter().chain(cells));
    }
    table
}

/// How many times as fast as the second of each pair the first is.
pub fn speeds(all: &[Race], pairs: &[(&str, &str)]) -> Table {
    let show = |ratio: Option<f64>| ratio.map_or("-".to_owned(), |it| format!("{:.2}", 1.0 / it));
    let titles = pairs.iter().map(|(ours, peer)| format!("{ours} against {peer}"));
    let mut table = Table::new(["times as fast".to_owned()].into_iter().chain(titles));
    for race in all {
        let cells = pairs.iter().map(|(ours, peer)| show(race.ratio(ours, peer)));
        table.push([race.workload.to_owned()].into_iter().chain(cells));
    }
    let means = pairs.iter().map(|(ours, peer)| show(geometric_mean(all, ours, peer)));
    table.push(["geometric mean".to_owned()].into_iter().chain(means));
    table
}

/// Each is a name, what was measured, and the most that it should be.
pub fn targets(targets: &[(&str, Option<f64>, f64)]) -> Table {
    let mut table = Table::new(["target", "at most", "measured"]);
    for &(target, measured, most) in targets {
        let verdict = measured.map_or("not measured".to_owned(), |figure| {
            format!("{figure:.2}{}", if figure <= most { "" } else { ", missed" })
        });
        table.push([target.to_owned(), most.to_string(), verdict]);
    }
    table
}

/// ocamlopt's code recurses on the system's stack, whose limit it inherits from this process.
pub fn raise_stack_limit() {
    #[cfg(unix)]
    if let Ok((_, most)) = rlimit::Resource::STACK.get() {
        // If this is refused, ocamlopt overflows and is left out of those rows.
        let _ = rlimit::Resource::STACK.set(most.min(1 << 30), most);
    }
}
