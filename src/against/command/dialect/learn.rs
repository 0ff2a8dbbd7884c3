//! Asks the command each lesson, in each spelling, until it gives the right answer.

use super::bait::has_type_checker;
use super::candidates::candidates;
use super::construct::Construct::{self, *};
use super::lessons::{LESSONS, Lesson};
use super::{Dialect, Parentheses, Speaker};
use crate::against::Obstacle;
use crate::against::command::MAX_TIMEOUTS;
use crate::against::command::talk::{Heard, Link};
use crate::against::command::trial::{Kind, Trial, reference_options};
use crate::runtime::Options;

/// Spellings that mean something else in some dialects, so that a wrong answer proves nothing.
const AMBIGUOUS: &[(Construct, &str)] = &[
    (Equal, "$a = $b"),
    (And, "$a & $b"),
    (Or, "$a | $b"),
    (Not, "!$a"),
    (Print, "print($a)"),
    (Read, "~$a"),
    (Read, "$a"),
    (Assign, "$a = $b"),
    (Assign, "$a <- $b"),
    (Assign, "$a -> $b"),
    (Group, "{ $body }"),
    (Text, "\"$text\""),
    (Text, "'$text'"),
];

/// Fills in all that is not `given`. `braces` says which family of spellings to try first.
pub fn learn(link: &mut Link, given: &Dialect, braces: bool) -> Result<Dialect, Obstacle> {
    let options = reference_options(&Options::default(), true);
    let mut known = given.clone();
    for lesson in LESSONS {
        let subject = lesson.teaches[0];
        let is_needless = match subject {
            NamedFunction => known.has(Function),
            LetCell => known.has(New),
            Subtyping => !known.has(TypeChecker),
            _ => false,
        };
        if subject == TypeChecker && !known.is_known(subject) {
            let speaker = Speaker { dialect: &known, options: &options };
            if let Some(has_one) = has_type_checker(link, speaker)? {
                known.set(subject, has_one.then_some(""));
            }
        }
        if known.is_known(subject) || is_needless || link.timeouts >= MAX_TIMEOUTS {
            continue;
        }
        let mut choices = Vec::new();
        for dialect in candidates(lesson, &known, given, known.has_braces().unwrap_or(braces)) {
            let trial = lesson.trial(Speaker { dialect: &dialect, options: &options });
            choices.extend(trial.map(|trial| (dialect, trial)));
        }
        match choose(link, lesson, &choices)? {
            Some((dialect, trial)) => {
                let is_used = |it: &Construct| known.is_known(*it) || trial.uses(it.name());
                let mut learnt = dialect.clone();
                learnt.known.retain(|construct, _| *construct == subject || is_used(construct));
                known = learnt;
            }
            // It could not be asked, or may yet be learnt along with a later lesson's subject.
            // Sums are insisted on afterwards.
            None if choices.is_empty() || matches!(subject, If | CellType | Add) => {}
            None => known.set(subject, None),
        }
    }
    Ok(known)
}

/// The first choice that gives the right answer. If there is none, the command may yet have the
/// construct and get it wrong. It is then kept, so that the check reports it.
fn choose<'c>(
    link: &mut Link,
    lesson: &Lesson,
    choices: &'c [(Dialect, Trial)],
) -> Result<Option<&'c (Dialect, Trial)>, Obstacle> {
    let mut faulty = None;
    for (at, choice @ (dialect, trial)) in choices.iter().enumerate() {
        // The first is often right. After it, two processes at a time halve the wait.
        if at % 2 == 1 && !link.talk.is_session {
            link.ask(&Vec::from_iter(choices[at..].iter().take(2).map(|(_, it)| &*it.text)))?;
        }
        let mut heard = link.probe(&trial.text)?;
        if !lesson.teaches[0].is_form() && heard.has_failed && !heard.is_unread {
            // Some interpreters keep names from one program to the next.
            heard = link.ask_afresh(&trial.text)?;
        }
        match trial.judge(&heard, &link.talk) {
            None if !heard.is_unread => return Ok(Some(choice)),
            Some(kind) if is_faulty(lesson, dialect, kind, &heard) => {
                faulty = faulty.or(Some(choice));
            }
            _ => {}
        }
        if link.timeouts >= MAX_TIMEOUTS {
            break;
        }
    }
    Ok(faulty)
}

/// Whether a wrong answer shows that it did read the construct as it was meant.
fn is_faulty(lesson: &Lesson, dialect: &Dialect, kind: Kind, heard: &Heard) -> bool {
    let subject = lesson.teaches[0];
    let is_ambiguous = |&(construct, spelling): &(Construct, &str)| {
        lesson.teaches.contains(&construct) && dialect.spelling(construct) == Some(spelling)
    };
    if !subject.is_form() || heard.is_unread || AMBIGUOUS.iter().any(is_ambiguous) {
        return false;
    }
    // A sign or a `while` that gets past the parser can be nothing else. A word may be a name.
    // But a checker may have its own rule for the body of a loop.
    let is_unmistakable = (subject == While && !heard.speaks_of_types())
        || (subject <= Or && dialect.spelling(subject).is_some_and(is_a_sign_between_holes));
    let overflows = heard.message.iter().any(|line| line.to_lowercase().contains("overflow"));
    match kind {
        Kind::WrongOutput => !heard.values.is_empty(),
        Kind::Fails => is_unmistakable || overflows,
        Kind::Signal => true,
        Kind::Timeout | Kind::Flood => matches!(subject, While | Recursion),
        Kind::DoesNotFail | Kind::RefusesWellTyped | Kind::AcceptsIllTyped => false,
        Kind::Unread | Kind::DependsOnSession => false,
    }
}

fn is_a_sign_between_holes(spelling: &str) -> bool {
    let sign = spelling.strip_prefix("$a ").and_then(|rest| rest.strip_suffix(" $b"));
    sign.is_some_and(|sign| !sign.contains(char::is_alphabetic))
}

impl Lesson {
    /// The first example that the dialect can write with the lesson's subject.
    pub fn trial(&self, speaker: Speaker) -> Option<Trial> {
        let subject = self.teaches[0];
        // Without written types, a wider record passes for want of any check.
        let needed = if subject == Subtyping { RecordType } else { subject };
        let mut trials =
            self.examples.iter().filter_map(|it| speaker.example(it, Parentheses::All));
        trials.find(|trial| {
            trial.uses(needed.name()) || matches!(subject, LeftToRight | LazyListsRemember)
        })
    }
}
