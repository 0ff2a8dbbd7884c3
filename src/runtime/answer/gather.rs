//! Copying an engine's value out of its run, as an [`Answer`].

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Answer, Form, Measured, Stretch};
use crate::memory::meter;
use crate::runtime::Fault;

/// A handle on a value, in whatever form an engine keeps it.
pub trait Datum: Sized {
    /// Whether `identity` is `None` whenever it may be.
    const KNOWS_SHARING: bool = false;

    fn shape(&self) -> Shape<Self>;

    /// Tells it from all other data. `None` will do if only one thing can refer to it.
    fn identity(&self) -> Option<usize>;
}

/// One level of a [`Datum`].
pub enum Shape<D> {
    /// It holds no other value that prints.
    Plain(Answer),
    Cons(D, D),
    Record(Vec<(Arc<str>, D)>),
    Variant(Arc<str>, D),
}

/// The whole value, with its sharing, unless the copy would take more than `max_bytes`.
pub fn gather(root: impl Datum, max_bytes: usize) -> Result<Answer, Fault> {
    gather_and_measure(root, max_bytes).map(|(answer, _)| answer)
}

/// The same, with the most memory that copying took.
pub fn gather_and_measure(root: impl Datum, max_bytes: usize) -> Result<(Answer, usize), Fault> {
    Gathering::new(usize::MAX).whole(root, max_bytes)
}

/// [`Answer::clipped`], at a cost that depends on the width alone.
pub fn glimpse(root: impl Datum, width: usize) -> String {
    // Each part prints at least one character, so the parts left out are past the clipping.
    let beginning = Gathering::new(2 * width + 2).whole(root, usize::MAX);
    beginning.map(|(answer, _)| answer.clipped(width)).unwrap_or_default()
}

struct Gathering<D> {
    tasks: Vec<Task<D>>,
    answers: Vec<Answer>,
    shared: FxHashMap<usize, Answer>,
    /// What the finished answers take.
    bytes: usize,
    /// After these, each part is taken to be `nil`.
    parts_left: usize,
}

enum Task<D> {
    Visit(D),
    /// The tail of the list whose assembly is the task below.
    Tail(D),
    /// Its parts are the answers from this index on.
    Assemble(Assembly, usize, Option<usize>),
}

enum Assembly {
    List,
    Record(Box<[Arc<str>]>),
    Variant(Arc<str>),
}

impl<D: Datum> Gathering<D> {
    fn new(parts_left: usize) -> Self {
        Gathering {
            tasks: Vec::new(),
            answers: Vec::new(),
            shared: FxHashMap::default(),
            bytes: 0,
            parts_left,
        }
    }

    fn whole(mut self, root: D, max_bytes: usize) -> Result<(Answer, usize), Fault> {
        let (metered, mut peak) = (meter::live(), 0);
        self.visit(root, false);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(datum) => self.visit(datum, false),
                Task::Tail(datum) => self.visit(datum, true),
                Task::Assemble(assembly, first, identity) => {
                    self.assemble(assembly, first, identity)
                }
            }
            let tables = self.tasks.len() * size_of::<Task<D>>()
                + (self.answers.len() + 2 * self.shared.len()) * size_of::<Answer>();
            // Each table may be about to double. Reading a joined string adds to the meter.
            if self.bytes + 2 * tables + meter::live().saturating_sub(metered) > max_bytes {
                return Err(Fault::Memory);
            }
            peak = peak.max(self.bytes + tables);
        }
        Ok((self.answers.remove(0), peak))
    }

    fn visit(&mut self, datum: D, is_tail: bool) {
        let Some(parts_left) = self.parts_left.checked_sub(1) else {
            return self.answers.push(Answer::Nil);
        };
        self.parts_left = parts_left;
        let identity = datum.identity();
        if let Some(known) = identity.and_then(|identity| self.shared.get(&identity)) {
            return self.answers.push(known.clone());
        }
        let assemble = |assembly| Task::Assemble(assembly, self.answers.len(), identity);
        match datum.shape() {
            Shape::Plain(answer) => {
                self.bytes +=
                    if let Answer::Int(n) = &answer { n.bits() as usize / 128 * 16 } else { 0 };
                self.answers.push(answer);
            }
            Shape::Cons(head, tail) => {
                let begins_stretch =
                    !is_tail || identity.is_some_and(|it| D::KNOWS_SHARING || is_sampled(it));
                self.tasks.extend(begins_stretch.then(|| assemble(Assembly::List)));
                self.tasks.extend([Task::Tail(tail), Task::Visit(head)]);
            }
            Shape::Record(fields) => {
                let (labels, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
                self.tasks.push(assemble(Assembly::Record(labels.into())));
                self.tasks.extend(values.into_iter().rev().map(Task::Visit));
            }
            Shape::Variant(label, content) => {
                self.tasks.extend([assemble(Assembly::Variant(label)), Task::Visit(content)]);
            }
        }
    }

    fn assemble(&mut self, assembly: Assembly, first: usize, identity: Option<usize>) {
        let mut parts = if first == 0 {
            std::mem::take(&mut self.answers)
        } else {
            self.answers.split_off(first)
        };
        let mut last = || parts.pop().expect("each part has left its answer");
        self.bytes += meter::allocation::<Measured>(16);
        let answer = match assembly {
            Assembly::Variant(label) => Form::Variant(label, last()).into(),
            Assembly::Record(labels) => {
                self.bytes += labels.len() * size_of::<(Arc<str>, Answer)>();
                Form::Record(labels.into_iter().zip(parts).collect()).into()
            }
            Assembly::List => match (last(), parts) {
                (tail, mut only) if only.len() == 1 => Form::Cons(only.remove(0), tail).into(),
                (tail, mut heads) => {
                    heads.shrink_to_fit();
                    self.bytes += meter::allocation::<Stretch>(32) + size_of_val(&heads[..]);
                    Arc::new(Stretch { heads, tail }).rest_from(0, None)
                }
            },
        };
        self.shared.extend(identity.map(|identity| (identity, Answer::clone(&answer))));
        self.answers.push(answer);
    }
}

/// Where it is not known which tails are shared, about one in 32 is remembered. A list that joins
/// another then copies a few items of it, until it meets such a tail.
fn is_sampled(identity: usize) -> bool {
    (identity as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 59 == 0
}
