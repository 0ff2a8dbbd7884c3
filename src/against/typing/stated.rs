//! What a type checker's answer says of a value.

use crate::against::core_type::CoreType;
use crate::against::meaning::{Atom, AtomType};
use crate::against::reply::{Gist, Reply};
use crate::against::words::{FUNCTION, mentions};
use crate::syntax::text::ocaml::Kind;

const COLLECTIONS: &str = "set insieme dict dic dictionary dizionario list lista tuple tupla";

#[derive(Clone, Copy, PartialEq)]
pub enum StatedType {
    Atom(AtomType),
    Function,
    /// With the type of its items, if it is a set of atoms.
    Collection(Option<AtomType>),
    /// Its name says nothing, so any value fits.
    Unknown,
}

impl StatedType {
    /// `None` if the program is rejected.
    pub fn of(reply: &Reply) -> Option<StatedType> {
        let atom = |name: &str| AtomType::ALL.into_iter().find(|of| mentions(name, of.words()));
        let name = reply.outermost().filter(|_| !reply.is_failure())?;
        let mut inside = reply.tokens().filter(|token| token.kind == Kind::Upper);
        let inner = inside.by_ref().skip_while(|token| token.text != name).nth(1);
        let is_set = mentions(name, "set insieme") && inside.next().is_none();
        Some(match atom(name) {
            _ if mentions(name, FUNCTION) => StatedType::Function,
            _ if mentions(name, COLLECTIONS) => {
                StatedType::Collection(inner.filter(|_| is_set).and_then(|inner| atom(inner.text)))
            }
            Some(atom) => StatedType::Atom(atom),
            None => StatedType::Unknown,
        })
    }

    pub fn of_core(of: CoreType) -> StatedType {
        match of {
            CoreType::Int => StatedType::Atom(AtomType::Int),
            CoreType::Bool => StatedType::Atom(AtomType::Bool),
            CoreType::String => StatedType::Atom(AtomType::Text),
            _ => StatedType::Function,
        }
    }

    /// Whether `value` plainly has another type. The atoms in a set are its items if `sets_are_plain`.
    pub fn is_belied_by(self, value: &Reply, sets_are_plain: bool) -> bool {
        let actual = match value.gist() {
            Gist::Failure => return false,
            _ if value.outermost().is_some_and(|name| mentions(name, COLLECTIONS)) => {
                StatedType::Collection(None)
            }
            Gist::Int(_) => StatedType::Atom(AtomType::Int),
            Gist::Bool(_) => StatedType::Atom(AtomType::Bool),
            Gist::String(_) => StatedType::Atom(AtomType::Text),
            Gist::Function => StatedType::Function,
            Gist::Other => return false,
        };
        match (self, actual) {
            (StatedType::Unknown, _) => false,
            (StatedType::Collection(items), StatedType::Collection(_)) => {
                let has_others = |of| Atom::all_in(value).iter().any(|atom| atom.of_type() != of);
                sets_are_plain && items.is_some_and(has_others)
            }
            (stated, actual) => stated != actual,
        }
    }
}
