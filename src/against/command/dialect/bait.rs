//! Finds out whether the command checks types before it runs a program.
//!
//! An interpreter with no checker refuses `1 - true` too, when it gets there. So the error is put
//! where a run shows a value first, and only a checker keeps that value from being shown.

use super::Speaker;
use crate::against::Obstacle;
use crate::against::command::talk::Link;
use crate::against::command::trial::Trial;

/// Errors that any checker knows.
pub const PLAIN_ERRORS: [&str; 3] = ["1 - true", "true * 2", "if 1 > true then 1 else 2 end"];

/// Each shows `SHOWN` before it could run into the `ERROR`.
const SETTINGS: [&str; 2] = ["println 7; ERROR", "if true then 7 else ERROR end"];
const SHOWN: &str = "7";

/// A setting that tells a checker from a run, and a plain error that the checker refuses there.
pub struct Bait {
    pub setting: &'static str,
    pub refused: Option<&'static str>,
}

/// `None` if the dialect has no way to tell.
pub fn has_type_checker(link: &mut Link, speaker: Speaker) -> Result<Option<bool>, Obstacle> {
    Ok(bait(link, speaker)?.map(|bait| bait.refused.is_some()))
}

pub fn bait(link: &mut Link, speaker: Speaker) -> Result<Option<Bait>, Obstacle> {
    let mut usable = None;
    for setting in SETTINGS {
        // An error that no checker finds must come too late to stop the value.
        let Some(control) = planted(speaker, setting, "1 / 0") else { continue };
        if link.probe(&control.text)?.values.first().is_none_or(|first| first != SHOWN) {
            continue;
        }
        for error in PLAIN_ERRORS {
            let Some(trial) = planted(speaker, setting, error) else { continue };
            usable = usable.or(Some(Bait { setting, refused: None }));
            if trial.judge(&link.probe(&trial.text)?, &link.talk).is_none() {
                return Ok(Some(Bait { setting, refused: Some(error) }));
            }
        }
    }
    Ok(usable)
}

pub fn planted(speaker: Speaker, setting: &str, program: &str) -> Option<Trial> {
    speaker.ill_typed(&setting.replace("ERROR", &format!("({program})")))
}
