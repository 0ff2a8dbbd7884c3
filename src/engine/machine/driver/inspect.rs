//! What the machine shows of its steps and its stacks.

use std::fmt;

use crate::engine::machine::{Labelled, Machine, Stage};
use crate::runtime::{Answer, Options};
use crate::syntax::view::Subterm;
use crate::syntax::{NodeId, Tree};

/// One step that the machine has taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Counted from 1.
    pub number: u64,
    /// The rule that applied.
    pub rule: Rule,
    /// The constructor that it applied to, such as `Sum`. A `Return` has none.
    pub construct: Option<&'static str>,
}

/// The machine's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A construct's operands were scheduled.
    Expr1,
    /// A construct was applied to its operands' values.
    Expr2,
    /// A frame gave its value to the one below.
    Return,
}

/// An entry of `cstack`. It prints as `Expr1(…)` or `Expr2(…)`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum LabelledTerm<'t> {
    /// Its operands are yet to be evaluated.
    Expr1(Subterm<'t>),
    /// It waits for values.
    Expr2(Subterm<'t>),
    /// The `Expr2` that will give this name of a `declrec` its value.
    Define(&'t str),
}

impl<'t> Machine<'t> {
    /// Each frame's labelled constructs. Frames and constructs both come bottom first.
    pub fn cstack(
        &self,
    ) -> impl DoubleEndedIterator<Item = Vec<LabelledTerm<'t>>> + ExactSizeIterator {
        let subterm = |id: NodeId| Subterm { tree: self.tree, id, notation: self.run.notation };
        let show = move |labelled: &Labelled| match *labelled {
            Labelled::Expr1(x) => LabelledTerm::Expr1(subterm(x)),
            Labelled::Expr2(x) | Labelled::Expr2Again(_, x) => LabelledTerm::Expr2(subterm(x)),
            Labelled::Define(binder) => LabelledTerm::Define(self.tree.binder_name(binder)),
        };
        (0..self.envstack.len())
            .map(move |frame| self.cstack.frame(frame).iter().map(show).collect())
    }

    /// Each frame's temporary values. Frames and values both come bottom first.
    pub fn tempvalstack(&self) -> impl DoubleEndedIterator<Item = Vec<Answer>> + ExactSizeIterator {
        (0..self.envstack.len()).map(|frame| {
            self.tempvalstack.frame(frame).iter().map(|value| value.answer(self.tree)).collect()
        })
    }

    /// Each frame's visible bindings, sorted by name. Frames come bottom first.
    pub fn envstack(
        &self,
    ) -> impl DoubleEndedIterator<Item = Vec<(&'t str, Answer)>> + ExactSizeIterator {
        let tree = self.tree;
        self.envstack.iter().map(move |env| {
            let bindings = env.bindings().into_iter().filter(|&(name, _)| !tree.is_hidden(name));
            let mut shown: Vec<_> =
                bindings.map(|(name, value)| (&tree[name], value.answer(tree))).collect();
            shown.sort_unstable_by_key(|&(name, _)| name);
            shown
        })
    }

    /// The term that is being run.
    pub(crate) fn phrase(&self) -> Subterm<'t> {
        Subterm { tree: self.tree, id: self.run.root, notation: self.run.notation }
    }

    /// The code with which an OCaml program has called `exit`.
    pub(crate) fn exit_code(&self) -> Option<i32> {
        self.run.exit_code
    }

    pub(crate) fn options(&self) -> &Options {
        &self.run.options
    }

    /// The construct that made each frame.
    pub(crate) fn origins(&self) -> &[NodeId] {
        &self.run.origins
    }
}

impl Step {
    /// The step that was taken with `top` on top of `cstack`.
    pub(super) fn new(number: u64, top: Option<Labelled>, tree: &Tree) -> Step {
        let rule = top.map_or(Rule::Return, Labelled::rule);
        Step { number, rule, construct: top.map(|labelled| labelled.construct(tree)) }
    }
}

impl Labelled {
    pub fn rule(self) -> Rule {
        if let Labelled::Expr1(_) = self { Rule::Expr1 } else { Rule::Expr2 }
    }

    pub fn construct(self, tree: &Tree) -> &'static str {
        match self {
            Labelled::Expr2Again(Stage::Force | Stage::Store, _) => "Force",
            Labelled::Expr2Again(Stage::Unwind, _) => "Raise",
            Labelled::Define(_) => "Declrec",
            Labelled::Expr1(x) | Labelled::Expr2(x) | Labelled::Expr2Again(_, x) => {
                tree[x].constructor()
            }
        }
    }

    pub fn node(self) -> Option<NodeId> {
        match self {
            Labelled::Expr1(x) | Labelled::Expr2(x) | Labelled::Expr2Again(_, x) => Some(x),
            Labelled::Define(_) => None,
        }
    }
}

impl Stage {
    /// What traces call it.
    pub fn word(self) -> &'static str {
        match self {
            Stage::Check => "check",
            Stage::Loop => "repeat",
            Stage::Force => "force",
            Stage::Store => "store",
            Stage::Pair => "pair",
            Stage::Count => "count",
            Stage::Guard => "guard",
            Stage::Unwind => "unwind",
            Stage::Argument => "argument",
            Stage::Rest => "rest",
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Rule::Expr1 => "Expr1",
            Rule::Expr2 => "Expr2",
            Rule::Return => "Return",
        })
    }
}

impl fmt::Display for LabelledTerm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LabelledTerm::Expr1(term) => write!(f, "Expr1({term})"),
            LabelledTerm::Expr2(term) => write!(f, "Expr2({term})"),
            LabelledTerm::Define(name) => write!(f, "Expr2({name} = …)"),
        }
    }
}

impl fmt::Debug for Machine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine").field("stats", &self.stats()).finish_non_exhaustive()
    }
}
