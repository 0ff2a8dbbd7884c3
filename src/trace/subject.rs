//! What a trace is of: a phrase of the courses' notations, or one item of an OCaml program.

use std::io;

use super::{Derivation, Ending};
use crate::engine::Engine;
use crate::engine::machine::{Machine, MachineSession};
use crate::engine::recursive::RecursiveSession;
use crate::engine::session::{Item, Session};
use crate::engine::subst::SubstSession;
use crate::ocaml::Phrase;
use crate::runtime::Options;
use crate::syntax::spelling::clip;
use crate::syntax::{Span, Term, Tree};

const TITLE_WIDTH: usize = 48;

pub enum Subject<'s> {
    Term(&'s Term),
    /// The session has run the items before it.
    Item(&'s Tree, &'s Item, &'s mut TracedSession),
}

/// A session of an engine that can be watched.
pub enum TracedSession {
    Machine(MachineSession),
    Recursive(RecursiveSession),
    Subst(Box<SubstSession>),
}

/// What a trace counts as one phrase of OCaml: a top-level item, or one definition of a module.
pub struct Heading {
    /// Its position among the items that run. One that only declares has none.
    pub item: Option<usize>,
    pub span: Span,
    /// The beginning of its text.
    pub title: String,
}

impl Subject<'_> {
    /// Lends a machine that is about to run it. If that is taken to its end, a session keeps what
    /// the item defines.
    pub fn with_machine<R>(self, options: &Options, work: impl FnOnce(&mut Machine) -> R) -> R {
        match self {
            Subject::Term(term) => work(&mut Machine::new(term, options)),
            Subject::Item(tree, item, TracedSession::Machine(session)) => {
                session.with_machine(tree, item, options, work).0
            }
            Subject::Item(..) => unreachable!("the caller has made the session for the machine"),
        }
    }

    /// `engine` is the recursive one or `subst`, and a session is of that engine.
    pub fn derive(
        self,
        engine: Engine,
        options: &Options,
        derivation: Derivation,
    ) -> io::Result<Ending> {
        match self {
            Subject::Term(term) if engine == Engine::Subst => derivation.subst(term, options),
            Subject::Term(term) => derivation.recursive(term, options),
            Subject::Item(tree, item, session) => derivation.of_item(|watcher| match session {
                TracedSession::Recursive(it) => it.run_watched(tree, item, options, watcher),
                TracedSession::Subst(it) => it.run_watched(tree, item, options, watcher),
                TracedSession::Machine(_) => unreachable!("the machine has no derivation"),
            }),
        }
    }
}

impl TracedSession {
    pub fn new(engine: Engine) -> Self {
        match engine {
            Engine::Recursive => TracedSession::Recursive(RecursiveSession::default()),
            Engine::Subst => TracedSession::Subst(Box::default()),
            Engine::Machine | Engine::Vm => TracedSession::Machine(MachineSession::default()),
        }
    }

    /// For the items that are not traced.
    pub fn unwatched(&mut self) -> &mut dyn Session {
        match self {
            TracedSession::Machine(session) => session,
            TracedSession::Recursive(session) => session,
            TracedSession::Subst(session) => &mut **session,
        }
    }
}

/// One for each item that the program has written in `phrase`, and at least one.
pub fn headings(tree: &Tree, phrase: &Phrase) -> Vec<Heading> {
    let heading = |item, span, lead: String| {
        let text = tree.place(span).map(|place| {
            let words = place.source.slice(span).split_whitespace().take(TITLE_WIDTH);
            words.collect::<Vec<_>>().join(" ")
        });
        Heading { item, span, title: clip(&(lead + &text.unwrap_or_default()), TITLE_WIDTH) }
    };
    match &phrase.own_items().collect::<Vec<_>>()[..] {
        [] => vec![heading(None, phrase.span, String::new())],
        [(at, _)] => vec![heading(Some(*at), phrase.span, String::new())],
        several => Vec::from_iter(several.iter().map(|(at, item)| {
            let lead = item.defines.first().map(|&name| format!("{}: ", &tree[name]));
            heading(Some(*at), tree.span(item.root), lead.unwrap_or_default())
        })),
    }
}
