//! Checks an interpreter that is started by a command, such as a student's `java Main`.
//!
//! | step | where |
//! |---|---|
//! | learn how it takes a program and shows an answer | `talk`, through a [`Runner`] |
//! | learn what it reads | `dialect`, or `notation` if it reads all of one of tristack's own |
//! | write programs, with the machine's answers | `programs`, `trial` |
//! | run them, and find the cause of each disagreement | `search` |
//! | say what was understood and found | `report` |

mod dialect;
mod notation;
mod programs;
mod report;
mod runner;
mod search;
mod talk;
mod trial;

use super::Obstacle;
use crate::check::Feature;
use crate::runtime::Options;
use crate::syntax::Notation;
use dialect::{Construct, Speaker, situation};
pub use dialect::{Dialect, Mistake};
use notation::WholeNotation;
pub use report::Report;
use report::{Progress, Understood};
pub use runner::{Cut, End, Marker, Ran, Runner};
use search::{Finding, Search};
use talk::{ANSWER, Contact, Link, Miss, Talk};
use trial::{Expected, Kind, reference_options};

pub const DEFAULT_PROGRAMS: u64 = 200;
/// For a dialect where each program costs a process, on top of those of the probes and the rules.
const PROGRAMS_WITHOUT_A_SESSION: u64 = 40;
/// After so many programs that do not end, the check stops.
const MAX_TIMEOUTS: usize = 4;

pub struct Plan {
    pub seed: u64,
    /// How many random programs to run.
    pub programs: Option<u64>,
    pub notation: Option<Notation>,
    /// What the user has said of the dialect.
    pub given: Option<Dialect>,
    pub without: Vec<Feature>,
    pub options: Options,
}

pub fn check(plan: &Plan, runner: &mut dyn Runner) -> Result<Report, Obstacle> {
    let given = plan.given.clone().unwrap_or_default();
    let notation = plan.notation.or(given.notation);
    let is_term = notation == Some(Notation::Term);
    let show = if is_term { Some("Eint $a") } else { given.show.as_deref() };
    let contact = match talk::contact(runner, given.ending.as_deref(), show)? {
        Ok(contact) => contact,
        Err(miss) => return Ok(plan.no_contact(miss)),
    };
    let is_spelled_out = plan.given.is_some() && given.notation.is_none();
    if !is_spelled_out && let Some(talk) = plain_talk(&contact, notation, runner)? {
        return plan.check_notation(Link::new(runner, talk), notation.unwrap_or(Notation::Decl));
    }
    match contact.learn_frame(runner)? {
        Ok(talk) if is_term => plan.check_notation(Link::new(runner, talk), Notation::Term),
        Ok(talk) => plan.check_dialect(Link::new(runner, talk), given, notation),
        Err(miss) => Ok(plan.no_contact(miss)),
    }
}

/// How the command talks, if it behaves as `tristack run` does and so can be held to all of that.
fn plain_talk(
    contact: &Contact,
    notation: Option<Notation>,
    runner: &mut dyn Runner,
) -> Result<Option<Talk>, Obstacle> {
    let Some(talk) = &contact.plain else { return Ok(None) };
    let mut link = Link::new(runner, talk.clone());
    if notation.is_none() && !notation::reads_decl_notation(&mut link)? {
        return Ok(None);
    }
    // Only a REPL, or a command that is given a file, has a reason to exit with 0 after an error.
    let is_plain = link.probe("1 + ) 2")?.has_failed
        || !(runner.takes_a_file() || contact.has_session(runner)?);
    Ok(is_plain.then(|| talk.clone()))
}

impl Plan {
    fn check_notation(&self, mut link: Link, notation: Notation) -> Result<Report, Obstacle> {
        let has_big_integers = !self.without.contains(&Feature::BigIntegers);
        let options = reference_options(&self.options, has_big_integers);
        let mut language = WholeNotation { notation, without: self.without.clone(), options };
        let lacks = language.leave_out_what_is_lacked(&mut link)?;
        let count = self.count(DEFAULT_PROGRAMS);
        let mut search = Search::new(&mut link, Vec::new());
        search.try_random(
            &language,
            language.trials(self.seed, count.saturating_mul(40)),
            count,
        )?;
        Ok(self.report(search, Understood::Notation { notation, lacks }))
    }

    fn check_dialect(
        &self,
        mut link: Link,
        mut given: Dialect,
        notation: Option<Notation>,
    ) -> Result<Report, Obstacle> {
        given.notation = None;
        (given.ending, given.show) = (Some(link.talk.ending.clone()), Some(link.talk.show.clone()));
        self.without.iter().for_each(|&feature| given.leave_out(feature));
        let options = &reference_options(&self.options, false);
        let mut dialect = dialect::learn(&mut link, &given, notation == Some(Notation::Brace))?;

        dialect.insist_on_sums();
        let usual =
            if link.talk.is_session { DEFAULT_PROGRAMS } else { PROGRAMS_WITHOUT_A_SESSION };
        // The order of operands is a rule only if `--order` makes it one.
        let banned = Vec::from_iter(self.options.order.is_none().then_some(situation::ORDER));
        let (mut search, speaker) =
            (Search::new(&mut link, banned), Speaker { dialect: &dialect, options });
        programs::try_rules(&mut search, speaker)?;
        programs::try_random(&mut search, speaker, self.seed, self.count(usual))?;
        if dialect.has(Construct::TypeChecker) {
            programs::try_type_errors(&mut search, speaker)?;
            search.findings.iter_mut().for_each(Finding::blame_the_checker_for_a_refusal);
        }
        Ok(self.report(search, Understood::Dialect { dialect, without: self.without.clone() }))
    }

    fn count(&self, usual: u64) -> usize {
        usize::try_from(self.programs.unwrap_or(usual)).unwrap_or(usize::MAX)
    }

    fn report(&self, search: Search, understood: Understood) -> Report {
        Report {
            seed: self.seed,
            progress: if search.must_stop() { Progress::CutShort } else { Progress::Finished },
            talk: search.link.talk.clone(),
            takes_a_file: search.link.runner.takes_a_file(),
            understood,
            programs: search.programs,
            findings: search.findings,
        }
    }

    fn no_contact(&self, Miss { program, talk, heard }: Miss) -> Report {
        let kind = match heard.end {
            End::Exit(0) | End::Ready => Kind::WrongOutput,
            End::Exit(_) => Kind::Fails,
            End::Signal => Kind::Signal,
            End::Timeout => Kind::Timeout,
            End::Flood => Kind::Flood,
        };
        let expected = Expected::Lines(vec![ANSWER.to_owned()]);
        let notation = self.notation.unwrap_or(Notation::Decl);
        Report {
            seed: self.seed,
            progress: Progress::NoContact,
            talk,
            takes_a_file: false,
            understood: Understood::Notation { notation, lacks: Vec::new() },
            programs: 1,
            findings: vec![Finding {
                kind,
                count: 1,
                program,
                expected,
                heard,
                rule: None,
                blamed: None,
            }],
        }
    }
}
