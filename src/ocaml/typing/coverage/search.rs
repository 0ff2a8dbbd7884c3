//! The search for values that fit some patterns and not others. It takes one column at a time.

use super::MAX_WORK;
use crate::memory::call_stack::with_room;
use crate::ocaml::ast::Literal;
use crate::ocaml::typed::{Maker, Pattern, PatternKind};
use crate::ocaml::types::Types;
use crate::ocaml::types::declaration::Constructor;
use crate::syntax::print::ocaml_literal;
use crate::syntax::spelling::clip;

/// A pattern for each column, the first column last.
pub type Row<'p> = Vec<Cursor<'p>>;

#[derive(Clone, Copy)]
pub enum Cursor<'p> {
    Any,
    Whole(&'p Pattern),
    /// The rest of a list pattern.
    Items(&'p [Pattern], Option<&'p Pattern>),
}

/// What a pattern tests first.
#[derive(Clone, PartialEq)]
enum Head {
    Literal(Literal),
    Chars(u8, u8),
    Made(Maker, usize),
    Nil,
    Cons,
    Lazy,
}

/// A pattern for values that no row fits.
pub struct Example {
    pub text: String,
    needs_parentheses: bool,
}

pub struct Search<'t> {
    pub types: &'t Types,
    pub work_left: usize,
}

pub struct GaveUp;

/// A row with its first pattern taken apart. It has no head if that fits any value.
type Opened<'p> = (Option<Head>, Row<'p>);

impl Search<'_> {
    /// Values that fit `wanted` and none of `rows`, the first column last.
    pub fn uncovered<'p>(
        &mut self,
        rows: Vec<Row<'p>>,
        wanted: Row<'p>,
    ) -> Result<Option<Vec<Example>>, GaveUp> {
        self.work_left = self.work_left.saturating_sub((1 + rows.len()) * (1 + wanted.len()));
        if self.work_left == 0 {
            return Err(GaveUp);
        }
        if wanted.is_empty() {
            return Ok(rows.is_empty().then(Vec::new));
        }
        let rows: Vec<Opened> = rows.into_iter().flat_map(|row| self.open(row)).collect();
        for (head, wanted) in self.open(wanted) {
            let found = with_room(|| self.uncovered_with(&rows, head, wanted)).ok_or(GaveUp)??;
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn uncovered_with<'p>(
        &mut self,
        rows: &[Opened<'p>],
        head: Option<Head>,
        wanted: Row<'p>,
    ) -> Result<Option<Vec<Example>>, GaveUp> {
        let used: Vec<&Head> = rows.iter().filter_map(|(head, _)| head.as_ref()).collect();
        let heads = match &head {
            Some(Head::Chars(first, last)) => character_classes(&used, *first, *last),
            Some(head) => vec![head.clone()],
            None => match self.all_heads(&used) {
                Ok(heads) => heads,
                // Only the rows that take any value here take one that no row names.
                Err(unnamed) => {
                    let rows =
                        rows.iter().filter(|(head, _)| head.is_none()).map(|(_, row)| row.clone());
                    let mut found = self.uncovered(rows.collect(), wanted)?;
                    found
                        .iter_mut()
                        .for_each(|rest| rest.push(self.example(unnamed.as_ref(), Vec::new())));
                    return Ok(found);
                }
            },
        };
        for own in heads {
            let widened = |head: &Option<Head>, row: &Row<'p>| {
                let blanks = if head.is_none() { own.arity() } else { 0 };
                row.iter().copied().chain(std::iter::repeat_n(Cursor::Any, blanks)).collect()
            };
            self.work_left = self.work_left.saturating_sub(rows.len());
            let fitting =
                rows.iter().filter(|(head, _)| head.as_ref().is_none_or(|head| head.takes(&own)));
            let fitting = fitting.map(|(head, row)| widened(head, row)).collect();
            if let Some(mut found) = self.uncovered(fitting, widened(&head, &wanted))? {
                let parts = found.drain(found.len() - own.arity()..).rev().collect();
                found.push(self.example(Some(&own), parts));
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// One row for each alternative of the first pattern.
    fn open<'p>(&self, mut row: Row<'p>) -> Vec<Opened<'p>> {
        let (mut pending, mut opened) = (Vec::from_iter(row.pop()), Vec::new());
        while let Some(part) = pending.pop() {
            let (head, parts) = match part {
                Cursor::Any => (None, Vec::new()),
                Cursor::Items([], None) => (Some(Head::Nil), Vec::new()),
                Cursor::Items([first, rest @ ..], tail) => {
                    (Some(Head::Cons), vec![Cursor::Whole(first), Cursor::Items(rest, tail)])
                }
                Cursor::Items([], Some(pattern)) | Cursor::Whole(pattern) => {
                    let parts = pattern.parts().map(Cursor::Whole);
                    let head = match &pattern.kind {
                        PatternKind::Any | PatternKind::Variable(_) => None,
                        &PatternKind::Literal(Literal::Char(only)) => Some(Head::Chars(only, only)),
                        PatternKind::Literal(literal) => Some(Head::Literal(literal.clone())),
                        PatternKind::Range(first, last) => Some(Head::Chars(*first, *last)),
                        PatternKind::Made(maker, parts) => {
                            Some(Head::Made(self.types.first_maker(*maker), parts.len()))
                        }
                        PatternKind::Lazy(..) => Some(Head::Lazy),
                        PatternKind::List(items, tail) => {
                            pending.push(Cursor::Items(items, tail.as_deref()));
                            continue;
                        }
                        PatternKind::Alias(..) | PatternKind::Or(_) | PatternKind::Exception(_) => {
                            pending.extend(parts.rev());
                            continue;
                        }
                    };
                    (head, parts.collect())
                }
            };
            opened.push((head, row.iter().copied().chain(parts.into_iter().rev()).collect()));
        }
        opened
    }

    /// Every head of the type, if each is used. Otherwise one that is not, if it can be named.
    fn all_heads(&self, used: &[&Head]) -> Result<Vec<Head>, Option<Head>> {
        let is_free = |head: &Head| !used.iter().any(|own| own.takes(head));
        let first_free = |head: fn(i64) -> Head| Err((0..100).map(head).find(is_free));
        let heads = match used.first().ok_or(None)? {
            Head::Literal(Literal::Int(_)) => {
                return first_free(|n| Head::Literal(Literal::Int(n)));
            }
            Head::Literal(Literal::Float(_)) => {
                return first_free(|n| Head::Literal(Literal::Float(n as f64)));
            }
            Head::Literal(Literal::String(_)) => {
                return first_free(|n| {
                    Head::Literal(Literal::String(b"*".repeat(n as usize).into()))
                });
            }
            Head::Made(Maker::Array, _) => {
                return first_free(|n| Head::Made(Maker::Array, n as usize));
            }
            Head::Made(Maker::Constructor(Constructor::Exception(_)), _) => return Err(None),
            Head::Literal(Literal::Bool(_)) => {
                [true, false].map(|b| Head::Literal(Literal::Bool(b))).into()
            }
            Head::Chars(..) | Head::Literal(Literal::Char(_)) => [(b'a', 255), (0, b'a' - 1)]
                .into_iter()
                .flat_map(|(first, last)| character_classes(used, first, last))
                .collect(),
            Head::Nil | Head::Cons => vec![Head::Nil, Head::Cons],
            &&Head::Made(Maker::Constructor(Constructor::Case(id, _)), _) => {
                let head = |at| Maker::Constructor(Constructor::Case(id, at));
                (0..self.types[id].cases().len() as u32)
                    .map(head)
                    .map(|maker| Head::Made(maker, self.types.field_names(maker).len()))
                    .collect()
            }
            only @ (Head::Literal(Literal::Unit)
            | Head::Lazy
            | Head::Made(Maker::Tuple | Maker::Record(_), _)) => vec![(*only).clone()],
        };
        if heads.len().saturating_mul(used.len()) > 16 * MAX_WORK {
            return Err(None);
        }
        heads.iter().find(|head| is_free(head)).cloned().map_or(Ok(heads), |free| Err(Some(free)))
    }

    /// With no `parts`, each is `_`.
    fn example(&self, head: Option<&Head>, mut parts: Vec<Example>) -> Example {
        let plain = |text: String| Example { text: clip(&text, 200), needs_parentheses: false };
        let compound = |text: String| Example { needs_parentheses: true, ..plain(text) };
        let Some(head) = head else { return plain("_".to_owned()) };
        parts.resize_with(head.arity(), || plain("_".to_owned()));
        let simple = |part: &Example| {
            if part.needs_parentheses { format!("({})", part.text) } else { part.text.clone() }
        };
        let joined =
            |separator| parts.iter().map(|part| &*part.text).collect::<Vec<_>>().join(separator);
        let record = |maker| {
            let fields = self.types.field_names(maker).into_iter().flatten().zip(&parts);
            format!(
                "{{{}}}",
                fields
                    .map(|(name, part)| format!("{} = {}", name.0, part.text))
                    .collect::<Vec<_>>()
                    .join("; ")
            )
        };
        match *head {
            Head::Literal(Literal::Int(n)) => plain(n.to_string()),
            Head::Literal(Literal::Float(x)) => plain(ocaml_literal::float(x)),
            Head::Literal(Literal::String(ref text)) => plain(ocaml_literal::string(text, 40)),
            Head::Literal(Literal::Bool(b)) => plain(b.to_string()),
            Head::Literal(Literal::Unit) => plain("()".to_owned()),
            Head::Literal(Literal::Char(c)) | Head::Chars(c, _) => {
                plain(ocaml_literal::character(c))
            }
            Head::Nil => plain("[]".to_owned()),
            Head::Cons => compound(format!("{} :: {}", simple(&parts[0]), parts[1].text)),
            Head::Lazy => compound(format!("lazy {}", simple(&parts[0]))),
            Head::Made(Maker::Tuple, _) => plain(format!("({})", joined(", "))),
            Head::Made(Maker::Array, _) => plain(format!("[|{}|]", joined("; "))),
            Head::Made(maker @ Maker::Record(_), _) => plain(record(maker)),
            Head::Made(maker @ Maker::Constructor(constructor), _) => {
                let case = self.types.case(constructor);
                match &parts[..] {
                    [] => plain(case.name.to_string()),
                    _ if self.types.inline_record(case).is_some() => {
                        compound(format!("{} {}", case.name, record(maker)))
                    }
                    [only] => compound(format!("{} {}", case.name, simple(only))),
                    _ => compound(format!("{} ({})", case.name, joined(", "))),
                }
            }
        }
    }
}

impl Head {
    fn arity(&self) -> usize {
        match self {
            Head::Literal(_) | Head::Chars(..) | Head::Nil => 0,
            Head::Made(_, parts) => *parts,
            Head::Lazy => 1,
            Head::Cons => 2,
        }
    }

    fn takes(&self, other: &Head) -> bool {
        match (self, other) {
            (Head::Chars(first, last), Head::Chars(own, _)) => (first..=last).contains(&own),
            _ => self == other,
        }
    }
}

/// One character for each stretch from `first` to `last` that the `used` ranges treat alike.
fn character_classes(used: &[&Head], first: u8, last: u8) -> Vec<Head> {
    let mut starts = vec![first];
    for head in used {
        if let Head::Chars(from, to) = head {
            starts.extend(
                [*from, to.wrapping_add(1)]
                    .into_iter()
                    .filter(|start| (first..=last).contains(start)),
            );
        }
    }
    starts.sort_unstable();
    starts.dedup();
    starts.into_iter().map(|start| Head::Chars(start, start)).collect()
}
