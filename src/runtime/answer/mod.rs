//! Values as they are seen from outside a run.

mod gather;
mod print;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::syntax::Integer;
pub use gather::{Datum, Shape, gather, gather_and_measure, glimpse};

/// A value as it is seen from outside a run. It prints as `tristack run` prints it.
///
/// Nothing done to it recurses, however deep its data is. Parts that the run shared are still
/// shared, so its printed form may be far larger than memory: write it out as a stream.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Answer {
    /// An integer.
    Int(Integer),
    /// A boolean.
    Bool(bool),
    /// A function.
    Function,
    /// A mutable cell.
    Cell,
    /// Term notation's value for a name with no binding, or a `declrec` name that has no value yet.
    /// It is seen on the machine's stacks, never as a result.
    Unbound,
    /// An argument that has not been evaluated. It is seen on the machine's stacks, never as a
    /// result.
    Suspension,
    /// `()`.
    Unit,
    /// A string.
    String(Arc<str>),
    /// The empty list.
    Nil,
    /// A lazy list, whether or not it has been forced.
    Lazy,
    /// A list that is not empty, a record or a variant.
    Data(Data),
    /// Any other value of OCaml notation, as OCaml writes it. A long one is cut with `…`.
    Ocaml(Arc<str>),
}

/// An [`Answer`] that holds other answers. It is made from a [`Form`], and is cheap to clone.
///
/// ```
/// use tristack::{Answer, Form};
///
/// let list = Answer::from(Form::Cons(Answer::Bool(true), Answer::Nil));
/// assert_eq!(list.to_string(), "[true]");
/// let Answer::Data(data) = &list else { panic!() };
/// assert!(matches!(data.form(), Form::Cons(_, Answer::Nil)));
/// ```
#[derive(Clone)]
pub struct Data(Arc<Measured>);

/// One level of [`Data`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// A head and a tail.
    Cons(Answer, Answer),
    /// Each field's label and value, in the order in which they were written.
    Record(Vec<(Arc<str>, Answer)>),
    /// A label and its content.
    Variant(Arc<str>, Answer),
}

/// A form, with what the printer must know of it without looking inside.
struct Measured {
    /// For a part of a [`Stretch`], it is made when somebody asks.
    form: OnceLock<Form>,
    /// The stretch of which this list is the rest, from this item on.
    stretch: Option<(Arc<Stretch>, usize)>,
    least_printed_bytes: u64,
    ends_in_nil: bool,
}

/// Consecutive items of a list. One form for each would take four times the memory.
struct Stretch {
    heads: Vec<Answer>,
    tail: Answer,
}

impl Data {
    /// Takes it apart by one level.
    pub fn form(&self) -> &Form {
        self.0.form.get_or_init(|| {
            let (stretch, first) = self.0.stretch.as_ref().expect("it has a form or a stretch");
            let head = stretch.heads[*first].clone();
            let rest = match self.0.least_printed_bytes {
                _ if first + 1 == stretch.heads.len() => stretch.tail.clone(),
                u64::MAX => stretch.rest_from(first + 1, None),
                all => stretch.rest_from(first + 1, Some(all - 2 - head.least_printed_bytes())),
            };
            Form::Cons(head, rest)
        })
    }

    /// If it is a list: as many of its first items as are at hand, and what follows them.
    fn heads(&self) -> Option<(&[Answer], &Answer)> {
        match (&self.0.stretch, self.0.form.get()) {
            (Some((stretch, first)), _) => Some((&stretch.heads[*first..], &stretch.tail)),
            (None, Some(Form::Cons(head, tail))) => Some((std::slice::from_ref(head), tail)),
            (None, _) => None,
        }
    }
}

impl Stretch {
    fn rest_from(self: &Arc<Self>, first: usize, least_printed_bytes: Option<u64>) -> Answer {
        let least_printed_bytes = least_printed_bytes.unwrap_or_else(|| {
            let heads =
                self.heads[first..].iter().map(|head| head.least_printed_bytes().saturating_add(2));
            heads.fold(self.tail.least_printed_bytes(), u64::saturating_add)
        });
        let (stretch, ends_in_nil) = (Some((Arc::clone(self), first)), self.tail.ends_in_nil());
        Answer::Data(Data(Arc::new(Measured {
            form: OnceLock::new(),
            stretch,
            least_printed_bytes,
            ends_in_nil,
        })))
    }
}

impl From<Form> for Answer {
    fn from(form: Form) -> Answer {
        let punctuation = 2 * form.parts().count() + form.labels().map(str::len).sum::<usize>();
        let parts = form.parts().map(Answer::least_printed_bytes);
        let least_printed_bytes = parts.fold(punctuation as u64 / 2, u64::saturating_add);
        let ends_in_nil = matches!(&form, Form::Cons(_, tail) if tail.ends_in_nil());
        Answer::Data(Data(Arc::new(Measured {
            form: form.into(),
            stretch: None,
            least_printed_bytes,
            ends_in_nil,
        })))
    }
}

impl Answer {
    /// Its printed form is at least this long, and at most a few times longer.
    pub(crate) fn least_printed_bytes(&self) -> u64 {
        match self {
            Answer::Int(n) => 1 + n.bits() * 3 / 10,
            Answer::String(text) | Answer::Ocaml(text) => text.len() as u64,
            Answer::Data(data) => data.0.least_printed_bytes,
            _ => 2,
        }
    }

    fn ends_in_nil(&self) -> bool {
        matches!(self, Answer::Nil) || matches!(self, Answer::Data(data) if data.0.ends_in_nil)
    }
}

impl Form {
    fn parts(&self) -> impl Iterator<Item = &Answer> {
        let (own, fields): (_, &[_]) = match self {
            Form::Cons(head, tail) => ([Some(head), Some(tail)], &[]),
            Form::Record(fields) => ([None, None], fields),
            Form::Variant(_, content) => ([Some(content), None], &[]),
        };
        own.into_iter().flatten().chain(fields.iter().map(|(_, value)| value))
    }

    fn labels(&self) -> impl Iterator<Item = &str> {
        let (own, fields): (_, &[_]) = match self {
            Form::Cons(..) => (None, &[]),
            Form::Record(fields) => (None, fields),
            Form::Variant(label, _) => (Some(&**label), &[]),
        };
        own.into_iter().chain(fields.iter().map(|(label, _)| &**label))
    }
}

impl Measured {
    /// Moves the data that it holds to `orphans`.
    fn give_up_parts(&mut self, orphans: &mut Vec<Data>) {
        let mut give_up = |part: Answer| {
            if let Answer::Data(data) = part {
                orphans.push(data);
            }
        };
        match self.form.take() {
            // The head is then dropped first, so a long list needs no long stack.
            Some(Form::Cons(head, tail)) => [tail, head].into_iter().for_each(&mut give_up),
            Some(Form::Record(fields)) => fields.into_iter().for_each(|(_, value)| give_up(value)),
            Some(Form::Variant(_, content)) => give_up(content),
            None => {}
        }
        if let Some(Stretch { heads, tail }) =
            self.stretch.take().and_then(|(all, _)| Arc::into_inner(all))
        {
            [tail].into_iter().chain(heads).for_each(give_up);
        }
    }
}

impl Drop for Measured {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.give_up_parts(&mut orphans);
        while let Some(Data(orphan)) = orphans.pop() {
            if let Some(mut last) = Arc::into_inner(orphan) {
                last.give_up_parts(&mut orphans);
            }
        }
    }
}

/// Each pair of shared parts is compared once.
impl PartialEq for Data {
    fn eq(&self, other: &Data) -> bool {
        let (mut pending, mut seen) = (vec![(self, other)], FxHashSet::default());
        while let Some((left, right)) = pending.pop() {
            let (Data(a), Data(b)) = (left, right);
            let is_shared = Arc::strong_count(a) > 1 || Arc::strong_count(b) > 1;
            if Arc::ptr_eq(a, b) || (is_shared && !seen.insert((Arc::as_ptr(a), Arc::as_ptr(b)))) {
                continue;
            }
            let (a, b) = (left.form(), right.form());
            if mem::discriminant(a) != mem::discriminant(b) || !a.labels().eq(b.labels()) {
                return false;
            }
            for parts in a.parts().zip(b.parts()) {
                match parts {
                    (Answer::Data(a), Answer::Data(b)) => pending.push((a, b)),
                    (a, b) if a != b => return false,
                    _ => {}
                }
            }
        }
        true
    }
}

impl Eq for Data {}

impl Hash for Data {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.least_printed_bytes.hash(state);
        self.form().labels().for_each(|label| label.hash(state));
        let plain_parts = self.form().parts().filter(|part| !matches!(part, Answer::Data(_)));
        plain_parts.for_each(|part| part.hash(state));
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Answer::Data(self.clone()).abbreviated())
    }
}
