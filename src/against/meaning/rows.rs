//! Writes keys, and rows of items or pairs, in whatever list type a file has made for them.

use super::form::{flat, nested};
use super::model::{FIRST_NUMERIC_KEY, TEXTS};
use crate::against::dialect::Dialect;
use crate::against::exp::{Exp, Head};
use crate::against::ocaml::schema::PartType;
use crate::against::role::Role;

/// One place of a row: a key, an item, or a key and then its value.
#[derive(Clone)]
pub struct RowEntry {
    pub key: Option<usize>,
    pub value: Option<Exp>,
}

/// A string if the type allows, and otherwise an integer.
pub fn key(dialect: &Dialect, of: &PartType, number: usize) -> Option<Exp> {
    let integer = FIRST_NUMERIC_KEY + number as i64;
    match *of {
        PartType::String => Some(Exp::string(TEXTS[number])),
        PartType::Int => Some(Exp::leaf(Head::Int(integer))),
        PartType::Sort(sort) if sort == dialect.exp => Some(if dialect.has(Role::Estring) {
            Exp::text(TEXTS[number])
        } else {
            Exp::int(integer)
        }),
        PartType::Sort(sort) => [PartType::String, PartType::Int].into_iter().find_map(|inner| {
            let mut cases = dialect.schema.constructors_of(sort);
            let (id, _) = cases.find(|(_, case)| case.parts == [inner.clone()])?;
            Some(Exp::new(Head::Constructor(id), vec![key(dialect, &inner, number)?]))
        }),
        _ => None,
    }
}

/// `sample` has the form of the entries, of which there may be none.
pub fn row(
    dialect: &Dialect,
    of: &PartType,
    entries: &[RowEntry],
    sample: &RowEntry,
) -> Option<Exp> {
    match of {
        PartType::List(item) => {
            let item = std::slice::from_ref(&**item);
            filled(dialect, item, sample, None)?;
            let items = entries.iter().map(|entry| filled(dialect, item, entry, None)?.pop());
            Some(Exp::new(Head::List, items.collect::<Option<_>>()?))
        }
        PartType::Sort(sort) if *sort == dialect.exp => {
            wrapped(dialect, entries, sample).or_else(|| spine(dialect, *sort, entries, sample))
        }
        PartType::Sort(sort) => spine(dialect, *sort, entries, sample),
        _ => None,
    }
}

/// A row of keys as an expression, as in `KeyList ["a"; "b"]`.
fn wrapped(dialect: &Dialect, entries: &[RowEntry], sample: &RowEntry) -> Option<Exp> {
    dialect.extension.iter().filter(|_| sample.value.is_none()).find_map(|&id| {
        let [inner] = &dialect.schema.constructors[id].parts[..] else { return None };
        let inner = Some(inner).filter(|inner| **inner != PartType::Sort(dialect.exp))?;
        Some(Exp::new(Head::Constructor(id), vec![row(dialect, inner, entries, sample)?]))
    })
}

/// As in `Item(1, Item(2, End))`.
fn spine(dialect: &Dialect, sort: usize, entries: &[RowEntry], sample: &RowEntry) -> Option<Exp> {
    let (link, end) = match sort == dialect.exp {
        true => dialect.spine()?,
        false => {
            let cases = || dialect.schema.constructors_of(sort);
            let goes_on = |parts| flat(parts).contains(&&PartType::Sort(sort));
            let link = cases().find(|(_, case)| goes_on(&case.parts))?.0;
            (link, cases().find(|(_, case)| case.parts.is_empty())?.0)
        }
    };
    let linked = |rest: Exp, entry: &RowEntry| {
        let parts =
            filled(dialect, &dialect.schema.constructors[link].parts, entry, Some((sort, rest)))?;
        Some(Exp::new(Head::Constructor(link), parts))
    };
    let end = Exp::leaf(Head::Constructor(end));
    linked(end.clone(), sample)?;
    entries.iter().rev().try_fold(end, linked)
}

/// The parts, if they are just the entry's key and value, and the `rest` of a spine of that sort.
fn filled(
    dialect: &Dialect,
    parts: &[PartType],
    entry: &RowEntry,
    mut rest: Option<(usize, Exp)>,
) -> Option<Vec<Exp>> {
    let (types, RowEntry { key: mut number, mut value }) = (flat(parts), entry.clone());
    let own = rest.as_ref().map(|(sort, _)| PartType::Sort(*sort));
    let rest_at = types.iter().rposition(|&part| Some(part) == own.as_ref());
    let is_expression = |at: &usize| *types[*at] == PartType::Sort(dialect.exp);
    let value_at = (0..types.len()).filter(|&at| Some(at) != rest_at).rfind(is_expression);
    let term = |(at, part): (usize, &&PartType)| match () {
        () if Some(at) == rest_at => rest.take().map(|(_, rest)| rest),
        () if Some(at) == value_at && value.is_some() => value.take(),
        () => key(dialect, part, number.take()?),
    };
    let terms: Vec<Exp> = types.iter().enumerate().map(term).collect::<Option<_>>()?;
    nested(parts, &mut terms.into_iter()).filter(|_| number.is_none() && value.is_none())
}
