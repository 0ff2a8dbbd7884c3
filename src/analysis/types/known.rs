//! Typing a term whose free names have known types, so that a session types each declaration once.
//!
//! These give `None` where that would not be the same as typing the term within the declarations.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Type;
use super::generalisation::right_sides_of;
use super::graph::Scheme;
use super::print::Printer;
use super::problem::Problem;
use super::rules::Inference;
use super::solve::solve;
use crate::analysis::resolve::Resolution;
use crate::syntax::{Symbol, Term, Tree};

/// The type of a declared name, which no later use can make more special.
#[derive(Clone)]
pub struct SettledType(Rc<Scheme>);

/// By free name.
pub type Known = FxHashMap<Symbol, SettledType>;

impl SettledType {
    pub(super) fn scheme(&self) -> &Scheme {
        &self.0
    }
}

impl Term {
    pub(crate) fn type_knowing(
        &self,
        type_of: impl Fn(&str) -> Option<SettledType>,
        max_memory: u64,
    ) -> Option<Type> {
        self.solved_knowing(type_of, max_memory, |mut solved| {
            let Problem { term, .. } = solved.problem;
            let (whole, width) = (solved.of(term.root), solved.problem.max_width());
            Printer::new(&mut solved.graph, &term.tree).within(whole, width).map(Type).ok()
        })
    }

    /// The types of the names that this `Let` or `Declrec` binds, in their order.
    pub(crate) fn declared_types(
        &self,
        type_of: impl Fn(&str) -> Option<SettledType>,
        max_memory: u64,
    ) -> Option<Vec<SettledType>> {
        self.solved_knowing(type_of, max_memory, |mut solved| {
            let Term { tree, root, .. } = solved.problem.term;
            let sides = right_sides_of(tree, *root);
            let is_value = sides.iter().all(|&side| solved.generalisation.is_value(side));
            let settled = |binder| {
                let ty = solved.of_binder(binder);
                let scheme = solved.graph.export(ty, tree);
                let may_change = scheme.is_polymorphic() || solved.has_decided_at_the_end;
                (is_value || !may_change).then(|| SettledType(Rc::new(scheme)))
            };
            tree.binders(*root).iter().map(settled).collect()
        })
    }

    fn solved_knowing<R>(
        &self,
        type_of: impl Fn(&str) -> Option<SettledType>,
        max_memory: u64,
        read: impl FnOnce(Inference) -> Option<R>,
    ) -> Option<R> {
        let (mut tree, mut known) = (Tree::clone(&self.tree), Known::default());
        for name in self.free_names() {
            let settled = type_of(name)?;
            settled.0.labels().for_each(|label| _ = tree.intern(label));
            known.insert(tree.intern(name), settled);
        }
        let term = &Term::new(tree, self.root, self.notation);
        let names = &Resolution::new(&term.tree, term.root);
        let (known, is_for_a_compiler) = (Some(&known), false);
        let problem =
            Problem { term, names, known, is_polymorphic: true, is_for_a_compiler, max_memory };
        read(solve(problem).ok()?)
    }
}
