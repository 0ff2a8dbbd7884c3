//! Several steps at once, for a run that nobody watches.

use super::Machine;

impl Machine<'_> {
    pub(super) fn take_shortcuts(&mut self, _last_step: u64) {}
}
