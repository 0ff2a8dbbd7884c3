//! `tristack check --against FILE…`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::folders;
use super::ocaml::RealOcaml;
use super::process::{self, in_parallel};
use super::{FallbackChoice, Format, Job, progress_bar, stop_if_interrupted};
use crate::against::report::{Row, csv, json, table};
use crate::against::{self, Corrections, Obstacle, OcamlProcess, Role, SYNONYMS, Settings};
use crate::cli::console;
use crate::cli::report::Status;
use crate::syntax::spelling::{harmless, quoted};
use crate::syntax::{Error, ErrorKind};

/// For the real `ocaml`.
const DEFAULT_MEMORY: u64 = 1 << 30;

/// What `--map` says of a constructor.
#[derive(Clone)]
pub enum Correction {
    Role(Role),
    Job(against::Job),
    /// It has no role in the core.
    Extension,
    /// It has no job either.
    Unknown,
}

pub fn check(job: &Job) -> anyhow::Result<Status> {
    let mut settings = settings(job, || process::heed_interruption().is_err());
    if let Some(path) = &job.flags.reference {
        let loaded = folders::submission(path, &settings).map(|own| own.main);
        let obstacle = loaded.as_ref().map_or_else(
            |own| Some(own.clone()),
            |own| against::obstacle_in(own, &Settings::default()),
        );
        if let Some(obstacle) = obstacle {
            super::show(&format!("against the reference {}", path.display()), &obstacle);
            return Ok(Status::BAD_INPUT);
        }
        settings.reference = loaded.ok();
    }
    let paths: Vec<PathBuf> =
        job.flags.against.iter().flat_map(|own| folders::expanded(own)).collect();
    let bar = progress_bar(paths.len() as u64);
    let rows = in_parallel(&paths, |path: &PathBuf| {
        let outcome = check_path(path, job, &settings);
        bar.inc(1);
        (path.display().to_string(), outcome)
    });
    bar.finish_and_clear();
    stop_if_interrupted()?;
    let status = show(job, &rows, paths.iter().any(|path| path.is_dir()))?;
    if let Some(folder) = &job.flags.reports {
        write_reports(folder, &rows)?;
    }
    Ok(status)
}

fn settings(job: &Job, is_stopped: fn() -> bool) -> Settings {
    let mut corrections = Corrections { without: job.without.to_vec(), ..Corrections::default() };
    for (name, correction) in job.flags.map.iter().cloned() {
        match correction {
            Correction::Role(role) => corrections.roles.push((name, Some(role))),
            Correction::Extension => corrections.roles.push((name, None)),
            Correction::Job(job) => corrections.jobs.push((name, Some(job))),
            Correction::Unknown => corrections.jobs.push((name, None)),
        }
    }
    let usual = Settings::default();
    Settings {
        scope: job.semantics.scope.unwrap_or_default(),
        seed: job.seed,
        programs: job.programs.unwrap_or(usual.programs),
        max_time: job.max_time,
        max_steps: job.semantics.max_steps,
        max_memory: job.reading.max_memory.map(|size| size.0),
        eval: job.eval.map(str::to_owned),
        corrections,
        reference: None,
        is_stopped,
    }
}

fn check_path(
    path: &Path,
    job: &Job,
    settings: &Settings,
) -> Result<against::report::Report, Obstacle> {
    process::heed_interruption()?;
    let usual = if path.is_dir() { FallbackChoice::Never } else { FallbackChoice::Ocaml };
    let may_fall_back = job.flags.fallback.unwrap_or(usual) == FallbackChoice::Ocaml;
    let start = || {
        let process = RealOcaml::new(job.memory(DEFAULT_MEMORY), settings.max_time)?;
        Ok(Box::new(process) as Box<dyn OcamlProcess>)
    };
    against::check(&folders::submission(path, settings)?, settings, may_fall_back.then_some(&start))
}

fn show(job: &Job, rows: &[Row], are_students: bool) -> anyhow::Result<Status> {
    match (job.flags.format, rows) {
        (Some(Format::Json), _) => console::print_all(rows.iter().map(json::of))?,
        (Some(Format::Csv), _) => console::print_all(csv::lines(rows))?,
        (_, [(_, Ok(report))]) => console::print_all([report])?,
        (_, [(name, Err(obstacle))]) => super::show(name, obstacle),
        _ if are_students => console::print_all([table::of_students(rows)])?,
        _ => console::print_all([table::of_files(rows)])?,
    }
    let status = |(_, outcome): &Row| match outcome {
        Ok(report) if report.faults.is_empty() => Status::SUCCESS,
        Ok(_) => Status::FAILURE,
        Err(_) => Status::BAD_INPUT,
    };
    Ok(rows.iter().map(status).max().unwrap_or(Status::SUCCESS))
}

/// Each is named after what tells its path from the others', as `anna.txt` for `class/anna/`.
fn write_reports(folder: &Path, rows: &[Row]) -> Result<(), Error> {
    let failure = |path: &Path, cause: std::io::Error| {
        let message = format!("cannot write {}", path.display());
        Error::new(ErrorKind::Io, process::obstacle(&message)(cause).cause)
    };
    fs::create_dir_all(folder).map_err(|cause| failure(folder, cause))?;
    let steps = |name: &str| {
        Vec::from_iter(Path::new(name).iter().map(|own| own.to_string_lossy().into_owned()))
    };
    let all: Vec<Vec<String>> = rows.iter().map(|(name, _)| steps(name)).collect();
    let is_shared =
        |at: &usize| all.iter().all(|own| at + 1 < own.len() && own[*at] == all[0][*at]);
    let (shared, mut taken) = ((0..).take_while(is_shared).count(), BTreeSet::new());
    for ((name, outcome), steps) in rows.iter().zip(&all) {
        let stem = steps[shared..].join("-").replace(['/', '\\', ':'], "");
        let stem = Some(stem.trim_start_matches(['.', '-']))
            .filter(|own| !own.is_empty())
            .unwrap_or("report");
        let numbered = (1..).map(|n| if n == 1 { stem.to_owned() } else { format!("{stem}-{n}") });
        let free =
            numbered.into_iter().find(|own| taken.insert(own.to_lowercase())).unwrap_or_default();
        let text = match outcome {
            Ok(report) => report.to_string(),
            Err(Obstacle { cause, detail, help }) => {
                let said = [&format!("cannot check {name}: {cause}")]
                    .into_iter()
                    .chain(detail)
                    .chain(help)
                    .cloned()
                    .collect::<Vec<_>>();
                Vec::from_iter(said.join("\n").lines().map(harmless)).join("\n")
            }
        };
        let path = folder.join(format!("{free}.txt"));
        fs::write(&path, text + "\n").map_err(|cause| failure(&path, cause))?;
    }
    Ok(())
}

/// Reads the `Name=Role` of `--map`.
pub fn correction(text: &str) -> Result<(String, Correction), String> {
    let (name, word) = text.rsplit_once('=').ok_or("expected Name=Role, such as Piu=Sum")?;
    let correction = match (Role::named(word), against::Job::named(word)) {
        _ if word.eq_ignore_ascii_case("extension") => Correction::Extension,
        _ if word.eq_ignore_ascii_case("unknown") => Correction::Unknown,
        (Some(role), _) => Correction::Role(role),
        (None, Some(job)) => Correction::Job(job),
        (None, None) => {
            let roles = SYNONYMS.map(|(role, _)| role.to_string()).join(", ");
            let mut jobs = Vec::from_iter(against::Job::all().map(|job| job.to_string()));
            jobs.dedup();
            let (word, jobs) = (quoted(word), jobs.join(", "));
            return Err(format!(
                "{word} is not a role or a job; the roles are {roles}, and extension; the jobs are {jobs}, and unknown"
            ));
        }
    };
    Ok((name.to_owned(), correction))
}
