//! Tries the command's type checker on well-typed programs that need subtyping, and on wrong ones.

use super::type_errors::{PLACES, SUBTYPING, TYPE_RULES, TypeRule, WITHOUT_INTEGER_GUARDS};
use crate::against::Obstacle;
use crate::against::command::dialect::{Bait, Construct, Parentheses, Speaker, bait, planted};
use crate::against::command::search::Search;
use crate::against::command::trial::Trial;

pub fn try_type_errors(search: &mut Search, speaker: Speaker) -> Result<(), Obstacle> {
    let dialect = speaker.dialect;
    for rule in SUBTYPING.iter().filter(|_| dialect.has(Construct::Subtyping)) {
        let trials = rule.programs.iter().filter_map(|it| speaker.example(it, Parentheses::All));
        search.try_rule(Some(rule.says), None, trials.collect())?;
    }
    let Some(Bait { setting, refused }) = bait(search.link, speaker)? else { return Ok(()) };
    // What runs wrongly may well be checked rightly, and these programs should not run at all.
    let banned = std::mem::take(&mut search.banned);
    for (form, says, places) in PLACES {
        let Some(error) = refused else { break };
        let trials = places.iter().map(|place| place.replace("ERROR", error));
        let trials = trials.filter_map(|program| planted(speaker, setting, &program));
        let is_in_setting = *form == Construct::Print && setting.contains("println");
        search.try_rule(Some(says), (!is_in_setting).then(|| form.name()), trials.collect())?;
    }
    let on_guards =
        WITHOUT_INTEGER_GUARDS.iter().filter(|_| !dialect.has(Construct::IntegerGuards));
    for TypeRule { says, needs, programs } in TYPE_RULES.iter().chain(on_guards) {
        let is_an_error = |trial: &Trial| {
            needs
                .iter()
                .all(|&it| if it.is_form() { trial.uses(it.name()) } else { dialect.has(it) })
        };
        let trials = programs.iter().filter_map(|program| planted(speaker, setting, program));
        search.try_rule(Some(says), None, trials.filter(is_an_error).collect())?;
    }
    search.banned.extend(banned);
    Ok(())
}
