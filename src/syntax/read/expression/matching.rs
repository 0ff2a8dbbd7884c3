//! `match`, and its patterns.

use super::{Blocks, Open, Parser, Step};
use crate::syntax::{Binder, Error, FlatPattern, Node, NodeId, Span};

const PATTERNS: &str =
    "a pattern is `nil`, `h :: t`, `#label(x)` or `_`, and its parts can only be names";

/// An arm up to its arrow.
pub struct ArmHead {
    pattern: FlatPattern,
    /// `None` stands for a `_`, and for a part that the pattern does not have.
    binders: [Option<Binder>; 2],
    start: Span,
}

impl<B: Blocks> Parser<'_, B> {
    /// The subject is kept as the first of the `match`'s parts.
    pub(super) fn after_subject(&mut self, start: Span, subject: NodeId) -> Step {
        self.expect("{", start)?;
        self.lexer.eat("|")?;
        self.parts.push(subject);
        self.open_arm(self.parts.len() as u32 - 1, start)
    }

    fn open_arm(&mut self, first_part: u32, start: Span) -> Step {
        let head = self.arm_head().map_err(|error| match error.help() {
            None => error.with_help(PATTERNS.to_owned()),
            Some(_) => error,
        })?;
        self.check_distinct(head.binders.iter().flatten())?;
        self.arms.push(head);
        self.wait(Open::Arm { first_part }, start)
    }

    pub(super) fn after_arm(&mut self, first_part: u32, start: Span, body: NodeId) -> Step {
        let head = self.arms.pop().expect("an open arm has a head");
        let is_named = head.binders.map(|binder| binder.is_some());
        let binders = self.tree.add_binders(head.binders.into_iter().flatten());
        let span = head.start.to(self.lexer.previous);
        self.parts.push(self.tree.add_flat_arm(head.pattern, is_named, binders, body, span));
        if self.lexer.eat("|")? {
            return self.open_arm(first_part, start);
        }
        if !self.lexer.eat("}")? {
            return Err(self.still_open("`|` or `}`", start));
        }
        let parts = self.parts.split_off(first_part as usize);
        let arms = self.tree.add_list(&parts[1..]);
        self.finish(Node::Match { subject: parts[0], arms }, start)
    }

    fn arm_head(&mut self) -> Result<ArmHead, Error> {
        let start = self.lexer.span;
        let is_alone = self.lexer.next_is("->");
        let (pattern, binders) = match self.lexer.text() {
            "nil" if is_alone => self.lexer.advance().map(|_| (FlatPattern::Nil, [None, None]))?,
            "_" if is_alone => self.lexer.advance().map(|_| (FlatPattern::Any, [None, None]))?,
            "[" => {
                self.lexer.advance()?;
                self.lexer.expect("]")?;
                (FlatPattern::Nil, [None, None])
            }
            "#" => {
                let label = self.variant_label()?;
                let content = if self.lexer.is(")") { None } else { self.part()? };
                self.lexer.expect(")")?;
                (FlatPattern::Variant(label), [content, None])
            }
            _ if self.at_name() && !is_alone => {
                let head = self.part()?;
                if !self.lexer.eat(":?")? {
                    self.lexer.expect("::")?;
                }
                (FlatPattern::Cons, [head, self.part()?])
            }
            _ => return Err(self.lexer.expected("a pattern")),
        };
        self.lexer.expect("->")?;
        Ok(ArmHead { pattern, binders, start })
    }

    fn part(&mut self) -> Result<Option<Binder>, Error> {
        if self.lexer.eat("_")? {
            return Ok(None);
        }
        self.name().map(Some).map_err(|error| error.with_help(PATTERNS.to_owned()))
    }
}
