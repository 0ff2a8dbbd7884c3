//! This build against an earlier one, on the workloads in the courses' notations.
//!
//!     cargo bench --bench earlier -- --earlier=BINARY [--rounds=N WORKLOAD…]

mod measure;

use std::path::{Path, PathBuf};
use std::process::Command;

use measure::race::{self, Race, worst};
use measure::settings::{is_chosen, rounds, setting};
use measure::{COURSE_WORKLOADS, TRISTACK, course_workload};

const NOW: &str = "this build";
const EARLIER: &str = "the earlier one";

const DATA_WORKLOADS: [&str; 3] = ["lists", "trees", "merge_sort"];

fn main() {
    let Some(earlier) = setting("earlier") else {
        return eprintln!("there is no earlier build to compare with: give --earlier=BINARY");
    };
    let races = |engine: &str, workloads: &[&'static str]| -> Vec<Race> {
        let chosen = workloads.iter().filter(|name| is_chosen(&format!("{engine}/{name}")));
        let command = |contestant: &str, name: &str| {
            let mut command = Command::new(if contestant == NOW { TRISTACK } else { &earlier });
            command.args(["run", "--engine", engine]).arg(source_of(name));
            Some(command)
        };
        chosen
            .map(|name| Race::run(name, &[NOW, EARLIER], rounds(3), |it| command(it, name)))
            .collect()
    };
    let (vm, machine) = (races("vm", &COURSE_WORKLOADS), races("machine", &DATA_WORKLOADS));
    for (engine, all) in [("vm", &vm), ("machine", &machine)] {
        println!(
            "\n{engine}\n\n{}\n{}",
            race::times(all, &[NOW, EARLIER]),
            race::speeds(all, &[(NOW, EARLIER)])
        );
    }
    let targets = race::targets(&[
        ("vm's time over the earlier one's, worst", worst(&vm, NOW, EARLIER), 1.0),
        (
            "machine's time on data over the earlier one's, worst",
            worst(&machine, NOW, EARLIER),
            0.4,
        ),
    ]);
    println!("{targets}");
}

fn source_of(name: &str) -> PathBuf {
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("examples/{name}.brace"));
    if COURSE_WORKLOADS.contains(&name) { course_workload(name) } else { example }
}
