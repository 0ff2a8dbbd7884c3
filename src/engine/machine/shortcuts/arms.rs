//! The arms of a `Match`, laid out so that choosing one copies nothing but what it binds.

use super::simple::Simple;
use super::table::{Operand, Table};
use crate::engine::machine::Value;
use crate::runtime::{Env, Label, MAX_UNSORTED};
use crate::syntax::{ConstructorId, NodeId, Pattern, PatternId, Symbol, Tree};

/// A pattern that nests more deeply is left to the rules.
const MAX_DEPTH: u32 = 12;

/// An arm that binds more names is left to the rules.
const MAX_NAMES: usize = MAX_UNSORTED / 2;

pub struct Arms(Box<[Arm]>);

struct Arm {
    test: Test,
    names: Box<[Symbol]>,
    guard: Option<Operand>,
    body: NodeId,
}

#[repr(u8)]
enum Test {
    Any,
    Name(u8),
    Nil,
    Cons(Box<[Test; 2]>),
    /// The key of a constructor, and a test for each part.
    Constructed(u64, Box<[Test]>),
    Variant(Symbol, Box<Test>),
    Word(i64),
    Chars(u8, u8),
    Bool(bool),
    Either(Box<[Test; 2]>),
    Both(Box<[Test; 2]>),
    /// Only the rules can tell.
    Unknown,
}

/// An arm that has been entered.
pub struct Entered {
    pub body: NodeId,
    pub env: Env,
    /// The steps of the guards on the way, with their frames.
    pub steps: u64,
}

type Parts<'v> = [&'v Value; MAX_NAMES];

impl Arms {
    pub fn new(table: &Table, tree: &Tree, arms: &[NodeId]) -> Self {
        let lay_out = |&id: &NodeId| {
            let arm = tree.arm(id);
            let guard = arm.guard.map(|guard| table.operand(tree, guard));
            let is_known =
                arm.binders.len() <= MAX_NAMES && guard.as_ref().is_none_or(|it| it.steps > 0);
            let test = if is_known { Test::new(tree, arm.pattern, 0) } else { Test::Unknown };
            Arm {
                test,
                names: arm.binders.iter().map(|name| tree[name].name).collect(),
                guard,
                body: arm.body,
            }
        };
        Arms(arms.iter().map(lay_out).collect())
    }

    #[inline(always)]
    pub fn enter(&self, simple: &Simple, subject: &Value, outer: &Env) -> Option<Entered> {
        if let Value::Lazy(_) | Value::Unbound(_) = subject {
            return None;
        }
        let (mut parts, mut steps) = ([subject; MAX_NAMES], 0);
        for Arm { test, names, guard, body } in &self.0 {
            if !test.fits(simple.table, subject, &mut parts)? {
                continue;
            }
            let env = outer.try_bindlist(
                names,
                #[inline(always)]
                |at, out| {
                    out.fill_from_content(parts[at % MAX_NAMES]);
                    Some(())
                },
            )?;
            if let Some(guard) = guard {
                steps += u64::from(guard.steps) + 2;
                if !simple.truth(guard, &env)? {
                    env.discard();
                    continue;
                }
            }
            return Some(Entered { body: *body, env, steps });
        }
        None
    }
}

impl Test {
    fn new(tree: &Tree, pattern: PatternId, depth: u32) -> Test {
        let inner = |part: PatternId| Test::new(tree, part, depth + 1);
        match tree[pattern] {
            _ if depth > MAX_DEPTH => Test::Unknown,
            Pattern::Any | Pattern::Unit => Test::Any,
            Pattern::Name(at) => Test::Name(at as u8),
            Pattern::As(part, at) => Test::Both(Box::new([inner(part), Test::Name(at as u8)])),
            Pattern::Or(a, b) => Test::Either(Box::new([inner(a), inner(b)])),
            Pattern::Int(n) => Test::Word(n),
            Pattern::Chars(first, last) => Test::Chars(first, last),
            Pattern::Bool(b) => Test::Bool(b),
            Pattern::Nil => Test::Nil,
            Pattern::Cons(head, tail) => Test::Cons(Box::new([inner(head), inner(tail)])),
            Pattern::Variant(label, content) => Test::Variant(label, Box::new(inner(content))),
            Pattern::Construct(ConstructorId::ARRAY, _) => Test::Unknown,
            Pattern::Construct(constructor, parts) => Test::Constructed(
                tree.key_of(constructor),
                tree[parts].iter().copied().map(inner).collect(),
            ),
            Pattern::Exception(part) => inner(part),
            Pattern::Float(_) | Pattern::Bytes(_) | Pattern::Cell(_) => Test::Unknown,
        }
    }

    /// `None` if only the rules can tell.
    #[inline(always)]
    fn fits<'v>(&self, table: &Table, value: &'v Value, parts: &mut Parts<'v>) -> Option<bool> {
        match (self, value) {
            (Test::Name(at), _) => parts[usize::from(*at) % MAX_NAMES] = value,
            (Test::Any, _) | (Test::Nil, Value::Nil) => {}
            (Test::Nil, Value::Compound(_)) | (Test::Cons(_), Value::Nil) => return Some(false),
            (Test::Constructed(key, _), Value::Constant(own)) => {
                return Some(table.key(*own) == *key);
            }
            (Test::Constructed(key, _), Value::Compound(data)) if matches!(data.label(), Label::Constructed(own) if table.key(own) != *key) =>
            {
                return Some(false);
            }
            _ => return self.fits_deeper(table, value, parts),
        }
        Some(true)
    }

    #[inline(never)]
    fn fits_deeper<'v>(
        &self,
        table: &Table,
        value: &'v Value,
        parts: &mut Parts<'v>,
    ) -> Option<bool> {
        let (tests, data): (&[Test], _) = match (self, value) {
            (Test::Cons(tests), Value::Compound(data)) if data.label() == Label::Cons => {
                (&**tests, data)
            }
            (Test::Constructed(key, tests), Value::Compound(data)) => match data.label() {
                Label::Constructed(own) if table.key(own) == *key => (tests, data),
                _ => return Some(false),
            },
            (Test::Variant(label, test), Value::Compound(data)) => match data.label() {
                Label::Variant(own) if own == *label => (std::slice::from_ref(test), data),
                _ => return Some(false),
            },
            (Test::Word(wanted), Value::Int(n)) => return Some(wanted == n),
            (Test::Chars(first, last), Value::Char(c)) => return Some((first..=last).contains(&c)),
            (Test::Bool(wanted), Value::Bool(b)) => return Some(wanted == b),
            (Test::Either(two), _) => {
                return Some(
                    two[0].fits(table, value, parts)? || two[1].fits(table, value, parts)?,
                );
            }
            (Test::Both(two), _) => {
                return Some(
                    two[0].fits(table, value, parts)? && two[1].fits(table, value, parts)?,
                );
            }
            _ => return None,
        };
        for (test, part) in tests.iter().zip(data.values()) {
            if !test.fits(table, part, parts)? {
                return Some(false);
            }
        }
        Some(true)
    }
}
