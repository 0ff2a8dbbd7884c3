//! Checks an interpreter that someone else wrote: `tristack check --against`.
//!
//! | step | where |
//! |---|---|
//! | find the interpreter among a student's files | `submission` |
//! | load the file, and find the call of its evaluator | `load`, `call`, `entry`, `ocaml` |
//! | give each constructor its role | `role`, `guess`, `dialect` |
//! | compare the core with the machine | `core` |
//! | compare sets and dictionaries with a model | `meaning` |
//! | try the laws on all of the extension | `extension` |
//! | check a type checker, and compare with a lecturer's solution | `typing`, `reference` |
//! | say what was found | `report` |
//!
//! `examination` takes one evaluator through `core`, `meaning` and `extension`. `command` compares an
//! interpreter in any other language. Nothing here reads a file or starts a process.

mod annotation;
mod call;
#[cfg(feature = "cli")]
pub mod command;
mod core;
mod core_type;
mod dialect;
mod entry;
mod examination;
mod exp;
mod extension;
mod finding;
mod guess;
mod interpreter;
mod load;
mod meaning;
mod ocaml;
mod reference;
mod reply;
pub mod report;
mod role;
mod shrink;
mod submission;
mod tally;
mod toplevel;
mod translate;
mod typing;
mod words;

use std::time::Duration;

pub use guess::Corrections;
pub use meaning::Job;
pub use ocaml::sources::{SourceFile, Sources};
pub use reply::{Mishap, Reply};
pub use role::{Role, SYNONYMS};
pub use submission::Submission;
pub use toplevel::{Obstacle, OcamlProcess, PHRASE};

use crate::runtime::Scope;
use crate::syntax::spelling::quoted;
use entry::Finder;
use examination::Examination;
use interpreter::Interpreter;
use load::Loaded;
use ocaml::inside::Inside;
use ocaml::outside::Outside;
use report::{Gap, GapReason, Report};

pub const DEFAULT_SEED: u64 = 1;

pub struct Settings {
    pub scope: Scope,
    pub seed: u64,
    /// How many random programs try the core.
    pub programs: u64,
    /// These three are for each program.
    pub max_time: Option<Duration>,
    pub max_steps: Option<u64>,
    pub max_memory: Option<u64>,
    /// An OCaml function that evaluates a program, in place of the guess.
    pub eval: Option<String>,
    pub corrections: Corrections,
    /// A lecturer's solution.
    pub reference: Option<Sources>,
    /// Whether the user has asked to stop.
    pub is_stopped: fn() -> bool,
}

/// Starts the real `ocaml`, for a file that is outside tristack's subset.
pub type Fallback<'f> = Option<&'f dyn Fn() -> Result<Box<dyn OcamlProcess>, Obstacle>>;

/// A loaded file, and its main evaluator.
struct Opened<'s> {
    loaded: Loaded<'s>,
    evaluator: Interpreter<'s>,
    is_fallback: bool,
}

pub fn check(
    submission: &Submission,
    settings: &Settings,
    fallback: Fallback,
) -> Result<Report, Obstacle> {
    let Opened { mut loaded, evaluator, is_fallback } = open(&submission.main, settings, fallback)?;
    let mut main = Examination::new(evaluator, Some(settings.scope), settings)?;
    let compared =
        settings.reference.as_ref().map(|own| compare(&mut main, own, settings)).transpose()?;
    let mut report = Report::new(&main, settings.seed);
    let is_compared =
        |name: &str| compared.as_ref().is_some_and(|own| own.shared.iter().any(|own| own == name));
    report.gaps = report::gaps(&main, is_compared);
    let missing = compared.iter().flat_map(|own| &own.missing);
    report
        .gaps
        .extend(missing.map(|name| Gap { name: name.clone(), reason: GapReason::NotInReference }));
    report.reference = settings.reference.as_ref().map(Sources::name);
    report.is_fallback = is_fallback;
    report.untested = report::untested(
        &main.interpreter,
        [&submission.main].into_iter().chain(&submission.beside),
    );
    report.add(&mut main.interpreter, &main.findings, true);
    if settings.eval.is_none() {
        check_other_evaluators(&mut loaded, &mut main, settings, &mut report);
    }
    check_types(&mut loaded, &mut main, submission, settings, &mut report);
    main.interpreter.health()?;
    report.remarks =
        [loaded.remarks, remarks(&main.interpreter, settings), report.remarks].concat();
    Ok(report)
}

/// Why a file could not be checked in this process, if there is a reason.
pub fn obstacle_in(sources: &Sources, settings: &Settings) -> Option<Obstacle> {
    open(sources, settings, None).err()
}

fn open<'s>(
    sources: &'s Sources,
    settings: &'s Settings,
    fallback: Fallback,
) -> Result<Opened<'s>, Obstacle> {
    let find = |loaded: &mut Loaded<'s>| {
        let mut finder = Finder { loaded, corrections: &settings.corrections };
        let is_reference =
            settings.reference.as_ref().is_some_and(|own| std::ptr::eq(own, sources));
        match &settings.eval {
            Some(function) if !is_reference => finder.given(function),
            Some(_) | None => finder.evaluator(settings.scope),
        }
    };
    let mut loaded = Loaded::new(sources, Inside::new(sources, settings)?)?;
    let found = find(&mut loaded);
    let last_needed = found.as_ref().map_or(usize::MAX, |own| own.call.passage);
    let Some(refusal) = loaded.unsupported_definition(last_needed) else {
        return Ok(Opened { loaded, evaluator: found?, is_fallback: false });
    };
    let outside =
        Obstacle::new("it is outside the OCaml that tristack runs").with_detail(&refusal.message);
    let Some(start) = fallback else {
        let help = "--fallback ocaml gives it to the real `ocaml`, which runs it with your rights";
        let evaluator = found.map_err(|_| outside.with_help(help))?;
        return Ok(Opened { loaded, evaluator, is_fallback: false });
    };
    let remark = format!(
        "The code at {} is outside the OCaml that tristack runs, so the real ocaml ran this file, with your rights.",
        sources.start_of(refusal.passage)
    );
    let process = match (start(), found) {
        (Ok(process), _) => process,
        (Err(_), Ok(evaluator)) => return Ok(Opened { loaded, evaluator, is_fallback: false }),
        (Err(failure), Err(_)) => {
            let cause = format!("{}, and {}", outside.cause, failure.cause);
            return Err(Obstacle {
                cause,
                detail: failure.detail.or(outside.detail),
                help: failure.help,
            });
        }
    };
    let mut loaded = Loaded::new(sources, Outside::new(sources, process, settings.max_time))?;
    loaded.remarks.insert(0, remark);
    Ok(Opened { evaluator: find(&mut loaded)?, loaded, is_fallback: true })
}

/// The reference's constructors.
struct Compared {
    shared: Vec<String>,
    missing: Vec<String>,
}

fn compare(
    main: &mut Examination,
    sources: &Sources,
    settings: &Settings,
) -> Result<Compared, Obstacle> {
    let mut lecturer = Examination::new(open(sources, settings, None)?.evaluator, None, settings)?;
    reference::compare(main, &mut lecturer);
    let (dialect, missing) = (
        &lecturer.interpreter.dialect,
        reference::missing(&main.interpreter, &lecturer.interpreter),
    );
    let names = dialect.schema.constructors_of(dialect.exp).map(|(_, case)| case.name.clone());
    Ok(Compared { shared: names.filter(|name| !missing.contains(name)).collect(), missing })
}

/// A file may have an evaluator for each scope, so either will do unless the name says which.
fn check_other_evaluators<'s>(
    loaded: &mut Loaded<'s>,
    main: &mut Examination<'s>,
    settings: &Settings,
    report: &mut Report,
) {
    let mut finder = Finder { loaded, corrections: &settings.corrections };
    for other in finder.other_evaluators(&mut main.interpreter) {
        if let Ok(mut own) = Examination::new(other, None, settings) {
            report.other_evaluators.push((own.interpreter.call.written("e"), own.core.scope));
            report.add(&mut own.interpreter, &own.findings, false);
        }
    }
}

/// The type checker is in the same file, or else in another of the student's.
fn check_types(
    loaded: &mut Loaded,
    main: &mut Examination,
    submission: &Submission,
    settings: &Settings,
    report: &mut Report,
) {
    let mut try_in = |loaded: &mut Loaded| {
        let mut checker = Finder { loaded, corrections: &settings.corrections }.type_checker()?;
        let findings = typing::check(&mut checker, main);
        report.type_checker = Some((checker.call.written("e"), checker.sources.name()));
        report.add(&mut checker, &findings, false);
        Some(())
    };
    let mut beside = submission.beside.iter().filter(|own| submission::may_check_types(own));
    try_in(loaded).or_else(|| {
        beside.find_map(|own| try_in(&mut Loaded::new(own, Inside::new(own, settings).ok()?).ok()?))
    });
}

fn remarks(interpreter: &Interpreter, settings: &Settings) -> Vec<String> {
    let (constructors, runner) =
        (&interpreter.dialect.schema.constructors, interpreter.runner.borrow());
    let is_unknown = |name: &&String| {
        !name.starts_with('"') && constructors.iter().all(|own| own.name != **name)
    };
    let unknown = settings.corrections.names().filter(is_unknown);
    let mut remarks =
        Vec::from_iter(unknown.map(|name| {
            format!("The file has no constructor {}, which a flag names.", quoted(name))
        }));
    if runner.has_printed() {
        remarks.push(
            "The interpreter prints while it evaluates. What it prints was ignored.".to_owned(),
        );
    }
    if runner.needs(interpreter.installed).is_some_and(|needs| needs.has_state) {
        let remark = "The interpreter keeps state, so each program started from the state that the definitions \
            leave. To see the same, paste one example after the definitions, without the tests.";
        remarks.push(remark.to_owned());
    }
    remarks
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            scope: Scope::Static,
            seed: DEFAULT_SEED,
            programs: 1000,
            max_time: None,
            max_steps: None,
            max_memory: None,
            eval: None,
            corrections: Corrections::default(),
            reference: None,
            is_stopped: || false,
        }
    }
}
