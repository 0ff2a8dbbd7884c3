//! OCaml's primitives on the vm's heap, by the definitions that all engines share.

use std::cmp::Ordering;
use std::ops::Range;

use super::heap::Heap;
use super::word::{FIRST_EXCEPTION, Tag, Word};
use crate::runtime::primitives::{self, Call, Channels, Given, Stop};
use crate::runtime::{self, Budget, Fault, Host, Layout};
use crate::syntax::{ConstructorId, Primitive, Tree};

pub const MAX_OPERANDS: usize = 5;

/// [`quick_order`] gives up after so many blocks.
const QUICK_BLOCKS: u32 = 64;

/// Copying more than this counts toward the limit on steps, which only `general` can do.
const QUICK_BYTES: usize = 1 << 10;

const WORD: usize = size_of::<Word>();

/// One call of a primitive. It never collects, so the operands stay where they are.
pub struct PrimitiveCall<'c> {
    pub heap: &'c mut Heap,
    pub operands: &'c [Word; MAX_OPERANDS],
    /// Without these it does only short work, and allocates only in the nursery.
    pub world: Option<(&'c mut Budget, &'c mut dyn Host, &'c mut Channels)>,
}

/// Whether a primitive needs nothing but the heap, so that `fast` and machine code may call [`quick`].
pub fn is_quick(primitive: Primitive) -> bool {
    use Primitive as P;
    let gives_float =
        primitive.row().ty.ends_with("> float") && primitive.row().ty.starts_with("float");
    gives_float
        || matches!(primitive, P::Compare | P::CompareInt | P::CompareFloat | P::Hash)
        || matches!(primitive, P::FloatOfInt | P::IntOfFloat | P::FloatExponent | P::StringOfInt)
        || matches!(primitive, P::StringMake | P::StringSub | P::StringAppend | P::StringBlit)
        || matches!(primitive, P::ArrayMake | P::ArraySub | P::ArrayAppend | P::ArrayBlit)
}

/// The common case of such a primitive. With `None`, nothing has changed.
pub fn quick(
    primitive: Primitive,
    operands: &[Word; MAX_OPERANDS],
    heap: &mut Heap,
    tree: &Tree,
) -> Option<Word> {
    let [a, b, c, d, e] = *operands;
    let short = |piece: Option<Range<usize>>| piece.filter(|piece| piece.len() <= QUICK_BYTES);
    match primitive {
        Primitive::StringAppend => {
            heap.new_joined([short(heap.byte_range(a))?, short(heap.byte_range(b))?])
        }
        Primitive::StringSub => heap.new_joined([short(heap.piece(a, b, c))?]),
        Primitive::StringBlit => {
            let (from, to) = (short(heap.piece(a, b, e))?, heap.piece(c, d, e)?);
            heap.words.bytes_mut().copy_within(from, to.start);
            Some(Word::wrapped(0))
        }
        Primitive::Hash => Some(Word::wrapped(primitives::hash(&&*heap, &a))),
        Primitive::Compare | Primitive::CompareInt => {
            quick_order(heap, a, b).map(|it| Word::wrapped(it as i64))
        }
        _ => PrimitiveCall { heap, operands, world: None }.apply(primitive, tree).ok(),
    }
}

/// How two small values compare, where `compare` and `<` agree on that.
#[inline(always)]
pub fn quick_order(heap: &Heap, a: Word, b: Word) -> Option<Ordering> {
    order(heap, a, b, &mut { QUICK_BLOCKS })
}

#[inline(always)]
fn order(heap: &Heap, a: Word, b: Word, blocks_left: &mut u32) -> Option<Ordering> {
    match (a.is_int(), b.is_int()) {
        (true, true) => Some(a.0.cmp(&b.0)),
        (false, false) => order_of_others(heap, a, b, blocks_left),
        (is_first, _) => Some(if is_first { Ordering::Less } else { Ordering::Greater }),
    }
}

fn order_of_others(heap: &Heap, a: Word, b: Word, blocks_left: &mut u32) -> Option<Ordering> {
    let Some(((tag, left), (other_tag, right))) = heap.parts(a).zip(heap.parts(b)) else {
        return heap.order_of_strings(a, b).or_else(|| heap.float(a)?.partial_cmp(&heap.float(b)?));
    };
    *blocks_left =
        blocks_left.checked_sub(1 + left.len() as u32 / 8).filter(|_| tag < FIRST_EXCEPTION)?;
    if (tag, left.len()) != (other_tag, right.len()) {
        return Some((tag, left.len()).cmp(&(other_tag, right.len())));
    }
    for (&a, &b) in left.iter().zip(right) {
        match order(heap, a, b, blocks_left)? {
            Ordering::Equal => {}
            decided => return Some(decided),
        }
    }
    Some(Ordering::Equal)
}

impl PrimitiveCall<'_> {
    pub fn apply(&mut self, primitive: Primitive, tree: &Tree) -> Result<Word, Stop> {
        Ok(match primitives::apply(primitive, self, tree)? {
            Given::Int(n) => Word::wrapped(n),
            Given::Bool(b) => Word::wrapped(b.into()),
            Given::Char(c) => Word::wrapped(c.into()),
            Given::Unit => Word::wrapped(0),
            Given::Value(word) => word,
            Given::Float(x) => self.heap_with_room(2)?.new_float_anywhere(x)?,
            Given::Bytes(bytes) => {
                self.heap_with_room(2 + bytes.len() / WORD)?.new_string_of(&bytes)?
            }
            Given::Strings(all) => {
                let strings = all.iter().map(|bytes| self.heap.new_string_of(bytes));
                let strings = strings.collect::<Result<Vec<_>, _>>()?;
                self.new_array(strings.len(), |_, index| strings[index])?
            }
        })
    }

    #[inline]
    fn heap_with_room(&mut self, words: usize) -> Result<&mut Heap, Fault> {
        if self.world.is_some() || self.heap.has_room(words) {
            Ok(self.heap)
        } else {
            Err(Fault::Memory)
        }
    }
}

impl runtime::Heap for &Heap {
    type Value = Word;

    #[inline(always)]
    fn layout(&self, &value: &Word) -> Layout {
        if let Some(n) = value.as_int() {
            return Layout::Immediate(n);
        }
        match self.parts(value) {
            Some((tag @ ..FIRST_EXCEPTION, parts)) => Layout::Block { tag, size: parts.len() },
            Some((layout, parts)) => Layout::Exception {
                constructor: ConstructorId(layout - FIRST_EXCEPTION),
                size: parts.len(),
            },
            None if self.byte_range(value).is_some() => Layout::Bytes,
            None if let Some(x) = self.float(value) => Layout::Float(x),
            None if let Some(identity) = value.as_exception() => {
                Layout::Exception { constructor: ConstructorId(identity), size: 0 }
            }
            None => Layout::Function,
        }
    }

    #[inline(always)]
    fn field(&self, &value: &Word, index: usize) -> Word {
        self.word_of(value, index as u32 + u32::from(value.is(Tag::Block))).unwrap_or_default()
    }

    #[inline]
    fn with_bytes<R>(&self, &value: &Word, read: impl FnOnce(&[u8]) -> R) -> R {
        read(self.string(value).unwrap_or_default())
    }

    fn identity(&self, value: &Word) -> usize {
        value.0 as usize
    }
}

impl runtime::Heap for PrimitiveCall<'_> {
    type Value = Word;

    #[inline(always)]
    fn layout(&self, value: &Word) -> Layout {
        runtime::Heap::layout(&&*self.heap, value)
    }

    #[inline(always)]
    fn field(&self, value: &Word, index: usize) -> Word {
        runtime::Heap::field(&&*self.heap, value, index)
    }

    #[inline]
    fn with_bytes<R>(&self, value: &Word, read: impl FnOnce(&[u8]) -> R) -> R {
        runtime::Heap::with_bytes(&&*self.heap, value, read)
    }

    fn identity(&self, value: &Word) -> usize {
        value.0 as usize
    }
}

/// The program has been typed, so no operand is of another type.
impl Call for PrimitiveCall<'_> {
    fn operand(&self, at: usize) -> Word {
        self.operands[at]
    }

    fn int(&self, at: usize) -> Result<i64, Fault> {
        Ok(self.operands[at].0 >> 1)
    }

    fn boolean(&self, at: usize) -> Result<bool, Fault> {
        Ok(self.operands[at].0 != 0)
    }

    fn character(&self, at: usize) -> Result<u8, Fault> {
        self.int(at).map(|code| code as u8)
    }

    fn float(&self, at: usize) -> Result<f64, Fault> {
        Ok(self.heap.float(self.operands[at]).unwrap_or_default())
    }

    fn string_length(&self, at: usize) -> Result<usize, Fault> {
        Ok(self.heap.string(self.operands[at]).map_or(0, <[u8]>::len))
    }

    fn array_length(&self, at: usize) -> Result<usize, Fault> {
        Ok(self.heap.parts(self.operands[at]).map_or(0, |(_, items)| items.len()))
    }

    fn content(&self, at: usize) -> Result<Word, Fault> {
        Ok(self.heap.word_of(self.operands[at], 0).unwrap_or_default())
    }

    fn assign(&mut self) -> Result<(), Fault> {
        self.heap.store_anyhow(self.operands[0].index(), self.operands[1]);
        Ok(())
    }

    fn set_item(&mut self, at: usize, index: usize, item: Word) {
        self.heap.store_anyhow(self.operands[at].index() + 1 + index, item);
    }

    fn change_bytes(&mut self, at: usize, change: impl FnOnce(&mut [u8])) {
        let range = self.heap.byte_range(self.operands[at]).unwrap_or_default();
        change(self.heap.words.bytes_mut().get_mut(range).unwrap_or_default());
    }

    fn new_cell(&mut self) -> Result<Word, Fault> {
        self.heap.new_object(Tag::Cell, [self.operands[0]]).ok_or(Fault::Memory)
    }

    fn new_array(
        &mut self,
        length: usize,
        item: impl Fn(&Self, usize) -> Word,
    ) -> Result<Word, Fault> {
        let array = self.heap_with_room(1 + length)?.new_block(0, length)?;
        for index in 0..length {
            self.heap.words[array.index() + 1 + index] = item(self, index);
        }
        Ok(array)
    }

    /// A collection needs as much again.
    fn afford(&mut self, bytes: usize) -> Result<(), Fault> {
        match &self.world {
            _ if self.heap.has_room(bytes / WORD + 2) => Ok(()),
            Some((budget, ..)) => {
                budget.afford(bytes.saturating_mul(2).saturating_sub(self.heap.allowed_bytes()))
            }
            None => Err(Fault::Memory),
        }
    }

    fn spend(&mut self, steps: u64) -> Result<(), Fault> {
        let (budget, host, _) = self.world.as_mut().ok_or(Fault::Steps)?;
        budget.spend(steps, *host)
    }

    fn world(&mut self) -> (&mut dyn Host, &mut Channels) {
        let (_, host, channels) = self.world.as_mut().expect("no quick primitive asks for it");
        (*host, channels)
    }
}
