//! The programs that check a dialect, from the simplest on.
//!
//! | file | holds |
//! |---|---|
//! | `rules` | a few programs for each rule of the language |
//! | `random` | random well-typed programs, for what the rules did not think of |
//! | `type_errors`, `type_checker` | programs with one planted type error, and how they are tried |

mod random;
mod rules;
mod type_checker;
mod type_errors;

use super::dialect::{Construct, LESSONS, Speaker};
use super::search::Search;
use super::trial::{Language, reference_options};
use crate::against::Obstacle;
use rules::RULES;
pub use type_checker::try_type_errors;

/// Of so many random programs, at least one must suit the dialect.
const TRIES_PER_PROGRAM: usize = 30;

/// Each construct's own example comes before the rules, so that a rule is not blamed for its parts.
pub fn try_rules(search: &mut Search, speaker: Speaker) -> Result<(), Obstacle> {
    let options = reference_options(speaker.options, speaker.dialect.has(Construct::WideIntegers));
    let examples_of = |search: &mut Search, forms: &dyn Fn(Construct) -> bool| {
        let lessons = LESSONS.iter().filter(|lesson| forms(lesson.teaches[0]));
        lessons.filter(|lesson| speaker.dialect.has(lesson.teaches[0])).try_for_each(|lesson| {
            let trial = lesson.trial(Speaker { options: &options, ..speaker });
            search.try_rule(None, Some(lesson.teaches[0].name()), Vec::from_iter(trial))
        })
    };
    // The examples of loops and recursion need comparisons and `if` to be right in every way.
    let is_late = |construct: Construct| {
        !construct.is_form() || matches!(construct, Construct::While | Construct::Recursion)
    };
    examples_of(search, &|construct| !is_late(construct))?;
    for (at, rules) in RULES.iter().enumerate() {
        for rule in *rules {
            let trials =
                rule.programs.iter().filter_map(|it| speaker.example(it, rule.parentheses));
            search.try_rule(Some(rule.says), rule.blames.tag(), trials.collect())?;
        }
        if at == 0 {
            examples_of(search, &is_late)?;
        }
    }
    Ok(())
}

pub fn try_random(
    search: &mut Search,
    speaker: Speaker,
    seed: u64,
    count: usize,
) -> Result<(), Obstacle> {
    let terms =
        random::programs(speaker.dialect, seed).take(count.saturating_mul(TRIES_PER_PROGRAM));
    search.try_random(&speaker, terms.filter_map(|term| speaker.trial(term?)), count)
}
