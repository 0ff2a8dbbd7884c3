//! Whether the arms of a `match` cover every value, and whether each can be reached.
//!
//! Both ask one question: is there a row of values that fits these patterns, and none of those rows
//! of patterns?

mod search;

use super::Typer;
use super::remedies::SWALLOWED;
use crate::ocaml::typed::{Arm, Pattern, PatternKind};
use crate::syntax::Span;
use crate::syntax::spelling::clip;
use search::{Cursor, GaveUp, Row, Search};

/// The question can take exponential time. After this much work a `match` counts as not total, and
/// gets no warning.
const MAX_WORK: usize = 2_000_000;

impl Typer {
    /// Gives whether the arms are total, and warns of what is missing or cannot be reached.
    pub(super) fn check_coverage(&mut self, arms: &[Arm], span: Span) -> bool {
        let (mut rows, is_guarded) = (Vec::new(), arms.iter().any(|arm| arm.guard.is_some()));
        for arm in arms.iter().filter(|arm| arm.guard.is_none()) {
            rows.extend(sides(&arm.pattern, false).map(|side| vec![Cursor::Whole(side)]));
        }
        let is_total = self.check_totality(rows, span, "`match`", is_guarded);
        self.warn_of_unreachable(arms, false);
        self.warn_of_unreachable(arms, true);
        is_total
    }

    pub(super) fn is_total(&mut self, pattern: &Pattern) -> bool {
        matches!(pattern.kind, PatternKind::Variable(_) | PatternKind::Any)
            || self.check_totality(
                vec![vec![Cursor::Whole(pattern)]],
                pattern.span,
                "pattern",
                false,
            )
    }

    fn check_totality(&mut self, rows: Vec<Row>, span: Span, what: &str, is_guarded: bool) -> bool {
        match (Search { types: &self.types, work_left: MAX_WORK })
            .uncovered(rows, vec![Cursor::Any])
        {
            Ok(None) => return true,
            Ok(Some(missing)) => {
                let message =
                    format!("this {what} does not cover `{}`", clip(&missing[0].text, 100));
                let guards = if is_guarded { ", unless a `when` takes it" } else { "" };
                self.warn(&message, &format!("such a value raises `Match_failure`{guards}"), span);
            }
            Err(GaveUp) => {}
        }
        false
    }

    pub(super) fn warn_of_unreachable(&mut self, arms: &[Arm], of_handlers: bool) {
        let (mut rows, mut work_left) =
            (Vec::new(), if self.is_first_reading() { MAX_WORK } else { 0 });
        for arm in arms {
            let mut search = Search { types: &self.types, work_left };
            let own: Vec<Row> =
                sides(&arm.pattern, of_handlers).map(|side| vec![Cursor::Whole(side)]).collect();
            let mut is_covered =
                |side: &Row| matches!(search.uncovered(rows.clone(), side.clone()), Ok(None));
            let is_unreachable = !own.is_empty() && own.iter().all(&mut is_covered);
            work_left = search.work_left;
            if work_left == 0 {
                return;
            }
            if is_unreachable {
                let is_inner = self.match_that_ends_with(arms[arms.len() - 1].body.span).is_some();
                let help = if is_inner {
                    SWALLOWED
                } else {
                    "the arms before it take every value that it fits"
                };
                self.warn("this arm cannot be reached", help, arm.pattern.span);
            }
            rows.extend(own.into_iter().filter(|_| arm.guard.is_none()));
        }
    }
}

/// The alternatives of an arm that take exceptions, or those that take values.
fn sides(pattern: &Pattern, of_handlers: bool) -> impl Iterator<Item = &Pattern> {
    pattern.alternatives().filter_map(move |side| match &side.kind {
        PatternKind::Exception(inner) => of_handlers.then_some(&**inner),
        _ => (!of_handlers).then_some(side),
    })
}
