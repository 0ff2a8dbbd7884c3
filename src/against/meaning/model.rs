//! The plain model: a set is its items, and a dictionary its keys with their values.

use std::fmt;

use crate::against::exp::Exp;
use crate::against::reply::{Gist, Reply};
use crate::against::role::Role;
use crate::against::words::{BOOLEAN, INTEGER, STRING};

/// The strings in sets, and the keys of dictionaries. No type's tag looks like one.
pub const TEXTS: [&str; 4] = ["a", "b", "c", "d"];
/// Where keys must be integers, they start here, above every value.
pub const FIRST_NUMERIC_KEY: i64 = 101;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Int(i64),
    Bool(bool),
    /// Its place in [`TEXTS`].
    Text(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AtomType {
    Int,
    Bool,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Sets,
    Dictionaries,
}

/// An item of a set, or a value of a dictionary with the number of its key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Member {
    pub key: Option<usize>,
    pub atom: Atom,
}

/// What an operation gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    Atom(Atom),
    /// Sorted. What an interpreter gives may have an item or a key twice.
    Collection(Vec<Member>),
}

/// The functions that are given to the likes of `Map`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lambda {
    Constant(Atom),
    Identity,
    Plus(i64),
    Equals(i64),
    Differs(i64),
    /// Of two integers.
    Sum,
    Difference,
}

impl Atom {
    pub fn of_type(self) -> AtomType {
        match self {
            Atom::Int(_) => AtomType::Int,
            Atom::Bool(_) => AtomType::Bool,
            Atom::Text(_) => AtomType::Text,
        }
    }

    pub fn literal(self) -> Exp {
        match self {
            Atom::Int(n) => Exp::int(n),
            Atom::Bool(truth) => Exp::bool(truth),
            Atom::Text(at) => Exp::text(TEXTS[at]),
        }
    }

    /// Those in a value, from left to right.
    pub fn all_in(reply: &Reply) -> Vec<Atom> {
        let (mut atoms, mut sign) = (Vec::new(), 1);
        for token in reply.tokens() {
            atoms.extend(match token.text {
                "true" | "false" => Some(Atom::Bool(token.text == "true")),
                text if let Ok(n) = text.parse::<i64>() => Some(Atom::Int(sign * n)),
                text => Atom::of_quoted(text),
            });
            sign = if token.text == "-" { -1 } else { 1 };
        }
        atoms
    }

    fn of_quoted(text: &str) -> Option<Atom> {
        let inside = text.strip_prefix('"')?.strip_suffix('"')?;
        TEXTS.iter().position(|own| *own == inside).map(Atom::Text)
    }
}

impl AtomType {
    pub const ALL: [AtomType; 3] = [AtomType::Int, AtomType::Bool, AtomType::Text];

    /// What people call it.
    pub fn words(self) -> &'static str {
        match self {
            AtomType::Int => INTEGER,
            AtomType::Bool => BOOLEAN,
            AtomType::Text => STRING,
        }
    }

    pub fn sample(self) -> Atom {
        match self {
            AtomType::Int => Atom::Int(7),
            AtomType::Bool => Atom::Bool(true),
            AtomType::Text => Atom::Text(0),
        }
    }
}

impl Member {
    pub fn item(atom: Atom) -> Member {
        Member { key: None, atom }
    }

    /// What must not come twice in one collection.
    pub fn identity(self) -> Atom {
        self.key.map_or(self.atom, Atom::Text)
    }
}

impl Meaning {
    /// A collection with each member once.
    pub fn of(members: impl IntoIterator<Item = Member>) -> Meaning {
        let mut members = Vec::from_iter(members);
        members.sort();
        members.dedup();
        Meaning::Collection(members)
    }

    /// `None` for a failure, a function, and data that is no collection of this family.
    pub fn read(reply: &Reply, family: Family) -> Option<Meaning> {
        match reply.gist() {
            Gist::Int(n) => return Some(Meaning::Atom(Atom::Int(n))),
            Gist::Bool(truth) => return Some(Meaning::Atom(Atom::Bool(truth))),
            Gist::String(text) if let Some(atom) = Atom::of_quoted(text) => {
                return Some(Meaning::Atom(atom));
            }
            Gist::Function | Gist::Failure => return None,
            // An empty set may hold nothing but the name of its type.
            Gist::String(_) | Gist::Other => {}
        }
        let atoms = Atom::all_in(reply);
        let key_of = |atom: &Atom| match *atom {
            Atom::Text(at) => Some(at),
            Atom::Int(n) => usize::try_from(n - FIRST_NUMERIC_KEY).ok(),
            Atom::Bool(_) => None,
        };
        let keys: Vec<usize> = atoms.iter().filter_map(key_of).collect();
        let values = atoms.iter().copied().filter(|atom| key_of(atom).is_none());
        let mut members: Vec<Member> = match family {
            Family::Sets => atoms.iter().copied().map(Member::item).collect(),
            Family::Dictionaries if 2 * keys.len() != atoms.len() => return None,
            Family::Dictionaries => keys
                .iter()
                .zip(values)
                .map(|(&key, atom)| Member { key: Some(key), atom })
                .collect(),
        };
        members.sort();
        let is_opaque = matches!(reply, Reply::Value(text) if text.contains(['<', '.']));
        (!is_opaque).then_some(Meaning::Collection(members))
    }

    pub fn members(&self) -> &[Member] {
        if let Meaning::Collection(members) = self { members } else { &[] }
    }

    /// A member whose item or key comes twice.
    pub fn repeated(&self) -> Option<Member> {
        let pair = self.members().windows(2).find(|pair| pair[0].identity() == pair[1].identity());
        pair.map(|pair| pair[0])
    }

    /// Whether both are collections, or atoms of one type.
    pub fn is_like(&self, other: &Meaning) -> bool {
        match (self, other) {
            (Meaning::Atom(a), Meaning::Atom(b)) => a.of_type() == b.of_type(),
            (Meaning::Collection(_), Meaning::Collection(_)) => true,
            (Meaning::Atom(_), Meaning::Collection(_)) | (Meaning::Collection(_), _) => false,
        }
    }
}

impl Lambda {
    /// For a function of one parameter.
    pub fn applied(self, atom: Atom) -> Atom {
        match (self, atom) {
            (Lambda::Constant(constant), _) => constant,
            (Lambda::Plus(more), Atom::Int(n)) => Atom::Int(n + more),
            (Lambda::Equals(other), _) => Atom::Bool(atom == Atom::Int(other)),
            (Lambda::Differs(other), _) => Atom::Bool(atom != Atom::Int(other)),
            (Lambda::Identity | Lambda::Plus(_) | Lambda::Sum | Lambda::Difference, _) => atom,
        }
    }

    /// The ways to write its body, in which a second parameter is `y`.
    pub fn bodies(self, parameter: &str) -> Vec<Exp> {
        let with = |role, other| Exp::of(role, [Exp::den(parameter), other]);
        match self {
            Lambda::Constant(atom) => vec![atom.literal()],
            Lambda::Identity => vec![Exp::den(parameter)],
            Lambda::Plus(n) => vec![with(Role::Sum, Exp::int(n)), with(Role::Diff, Exp::int(-n))],
            Lambda::Equals(n) => vec![
                with(Role::Eq, Exp::int(n)),
                Exp::of(Role::Iszero, [with(Role::Diff, Exp::int(n))]),
            ],
            Lambda::Differs(n) => {
                let negated = |test: Exp| {
                    let chosen = [test.clone(), Exp::bool(false), Exp::bool(true)];
                    [Exp::of(Role::Not, [test]), Exp::of(Role::Ifthenelse, chosen)]
                };
                Lambda::Equals(n).bodies(parameter).into_iter().flat_map(negated).collect()
            }
            Lambda::Sum => vec![with(Role::Sum, Exp::den("y"))],
            Lambda::Difference => vec![with(Role::Diff, Exp::den("y"))],
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Atom::Int(n) => n.fmt(f),
            Atom::Bool(truth) => truth.fmt(f),
            Atom::Text(at) => write!(f, "{:?}", TEXTS[*at]),
        }
    }
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |member: &Member| match member.key {
            Some(key) => format!("{}: {}", Atom::Text(key), member.atom),
            None => member.atom.to_string(),
        };
        match self {
            Meaning::Atom(atom) => atom.fmt(f),
            Meaning::Collection(all) => {
                write!(f, "{{{}}}", Vec::from_iter(all.iter().map(shown)).join(", "))
            }
        }
    }
}
