//! Times a whole process, takes its peak memory, and tabulates the results.

// Each benchmark has this module, and none uses all of it.
#![allow(dead_code)]

pub mod race;
pub mod settings;

use std::fmt;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub const TRISTACK: &str = env!("CARGO_BIN_EXE_tristack");

pub const COURSE_WORKLOADS: [&str; 11] =
    ["fib", "tak", "ack", "loop", "cps", "deep", "collatz", "primes", "queens", "lists", "trees"];

pub fn workload(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads").join(file)
}

pub fn course_workload(name: &str) -> PathBuf {
    let decl = workload(&format!("{name}.decl"));
    if decl.exists() { decl } else { decl.with_extension("brace") }
}

pub struct Measurement {
    pub seconds: f64,
    pub peak_bytes: f64,
    /// The start of its standard output, or `None` if it failed.
    pub output: Option<String>,
}

/// `None` if the program is not installed.
pub fn measure(command: &mut Command) -> Option<Measurement> {
    let file = tempfile::NamedTempFile::new().expect("a scratch file can be made");
    let stdout = File::create(file.path()).expect("a scratch file can be written");
    let started = Instant::now();
    let child = command.stdout(stdout).stderr(Stdio::null()).spawn().ok()?;
    let usage = child.wait4().expect("a child can be waited for");
    let seconds = started.elapsed().as_secs_f64();
    let is_short = fs::metadata(file.path()).is_ok_and(|metadata| metadata.len() < 1 << 16);
    let output =
        is_short.then(|| fs::read_to_string(file.path()).ok()).flatten().unwrap_or_default();
    let output = usage.status.success().then(|| output.trim().to_owned());
    Some(Measurement { seconds, peak_bytes: usage.rusage.maxrss as f64, output })
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// A table in Markdown.
pub struct Table(String);

impl Table {
    pub fn new(titles: impl IntoIterator<Item = impl ToString>) -> Table {
        let titles: Vec<String> = titles.into_iter().map(|title| title.to_string()).collect();
        Table(format!("| {} |\n|{}\n", titles.join(" | "), "---|".repeat(titles.len())))
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.0 += &format!("| {} |\n", cells.into_iter().collect::<Vec<_>>().join(" | "));
    }

    /// Prints it. With `--update-docs` it also replaces the manual's table that has this name.
    pub fn publish(&self, name: &str) {
        print!("\n{self}");
        if std::env::args().any(|arg| arg == "--update-docs") {
            let page = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/performance.md");
            let text = fs::read_to_string(page).expect("the page can be read");
            let mark = format!("<!-- table: {name} -->\n");
            let (before, rest) = text.split_once(&mark).expect("the page has the table");
            let after = rest.find("\n\n").map_or("", |end| &rest[end + 1..]);
            fs::write(page, format!("{before}{mark}{self}{after}"))
                .expect("the page can be written");
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
