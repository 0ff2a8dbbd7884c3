//! The scopes of OCaml that are older than the record. What earlier phrases have defined is one
//! scope, with only the names in use. Any other has what a closure or a frame keeps besides those.

use serde_json::json;

use super::{Heap, PARTS_SHOWN, Reach};
use crate::engine::machine::Value;
use crate::runtime::Env;
use crate::syntax::{NodeId, Symbol};
use crate::trace::show;

pub const DEFINITIONS: usize = 0;

/// The scope shows this many names: those that were used last.
const NAMES_IN_USE: usize = 10;

impl Heap<'_, '_> {
    /// Begins with the definitions that the phrase itself names.
    pub fn add_definitions(&mut self, phrase: NodeId, env: &Env) {
        self.add_alias(env, DEFINITIONS);
        let named = self.code.names.definitions_in(phrase).into_iter().take(NAMES_IN_USE);
        self.in_use = named.map(|(name, value)| (name, value, 0)).collect();
        self.record_names_in_use(0);
    }

    /// Notes that a name has just been looked up.
    pub fn note_use(&mut self, den: NodeId, name: Symbol, value: &Value) {
        let names = &self.code.names;
        if names.hides(den) || !names.is_defined_as(name, value) || !names.is_shown(name) {
            return;
        }
        if let Some((.., last_use)) = self.in_use.iter_mut().find(|(own, ..)| *own == name) {
            *last_use = self.step;
            return;
        }
        // The page finds a binding by the text of its name, which members of modules may share.
        let tree = self.tree;
        self.in_use.retain(|(own, ..)| tree[*own] != tree[name]);
        if self.in_use.len() == NAMES_IN_USE {
            let idlest = (0..NAMES_IN_USE).min_by_key(|&at| self.in_use[at].2);
            self.in_use.remove(idlest.unwrap_or(0));
        }
        self.in_use.push((name, value.clone(), self.step));
        self.record_names_in_use(self.step);
    }

    pub(super) fn scope_of_old_closure(&mut self, fun: NodeId, env: &Env, reach: Reach) -> usize {
        let kept = self.code.names.kept_by(fun, env);
        if kept.is_empty() { DEFINITIONS } else { self.old_scope(env, kept, reach) }
    }

    pub(super) fn scope_of_old_frame(&mut self, env: &Env, reach: Reach) -> usize {
        let (mut locals, _) = show::visible(self.code.names.locals(env), PARTS_SHOWN);
        locals.reverse();
        if locals.is_empty() { DEFINITIONS } else { self.old_scope(env, locals, reach) }
    }

    /// Closures that share an environment may use different names of it, so it is recorded in pieces.
    fn old_scope(&mut self, env: &Env, mut bindings: Vec<(Symbol, Value)>, reach: Reach) -> usize {
        let id = self.scope_numbers.of(env.identity());
        let recorded = self.old_names.entry(id).or_default();
        if reach.is_left() {
            bindings.retain(|&(name, _)| recorded.insert(name));
            if !bindings.is_empty() {
                let bindings = self.parts(bindings.iter().map(|(n, v)| (*n, v)), reach.past_link());
                let scope =
                    json!({ "id": id, "born": 0, "parent": DEFINITIONS, "bindings": bindings });
                self.scopes.push(&scope);
            }
        }
        id
    }

    fn record_names_in_use(&mut self, step: u64) {
        let in_use = self.in_use.clone();
        let parts = self.parts(in_use.iter().map(|(name, value, _)| (*name, value)), Reach::FULL);
        self.definitions.push(&json!([step, parts]));
    }
}
