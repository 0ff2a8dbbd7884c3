//! Operators, whose first characters tell how tightly they bind.

use super::literal::signed;
use super::parser::{Nesting, Parsed, Parser, unqualified};
use super::token::Token;
use crate::ocaml::ast::{Argument, Expr, ExprKind, Name, Path};
use crate::syntax::Span;
use crate::syntax::text::ocaml::Kind;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// Where a whole expression is wanted.
    Outermost,
    Assignment,
    Tuple,
    Or,
    And,
    Comparison,
    Concatenation,
    Cons,
    Sum,
    Product,
    Power,
}

fn level(token: &Token) -> Option<Level> {
    if !matches!(token.kind, Kind::Symbol | Kind::Keyword) {
        return None;
    }
    Some(match &*token.text {
        "|" | "|]" | "->" | "<-" => return None,
        ":=" => Level::Assignment,
        "," => Level::Tuple,
        "||" | "or" => Level::Or,
        "&&" | "&" => Level::And,
        "!=" => Level::Comparison,
        "::" => Level::Cons,
        "mod" | "land" | "lor" | "lxor" => Level::Product,
        "lsl" | "lsr" | "asr" => Level::Power,
        other => match other.as_bytes() {
            [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', ..] => Level::Comparison,
            [b'@' | b'^', ..] => Level::Concatenation,
            [b'+' | b'-', ..] => Level::Sum,
            [b'*', b'*', ..] => Level::Power,
            [b'*' | b'/' | b'%', ..] => Level::Product,
            _ => return None,
        },
    })
}

pub fn is_infix(token: &Token) -> bool {
    level(token).is_some()
}

/// Whether it binds as `!` does, more tightly than a call.
pub fn is_prefix(token: &Token) -> bool {
    token.text.starts_with(['!', '~', '?']) && !matches!(&*token.text, "!=" | "~" | "?")
}

/// Whether it is the name of a function.
pub fn is_operator(token: &Token) -> bool {
    is_prefix(token) || level(token).is_some_and(|it| !matches!(it, Level::Tuple | Level::Cons))
}

impl Parser<'_> {
    /// An expression that is no sequence, unless within a `let` or the like at its right end.
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.tighter_than(Level::Outermost)
    }

    fn tighter_than(&mut self, floor: Level) -> Parsed<Expr> {
        let (mut left, mut length) = (self.signed_operand()?, 0);
        while let Some(level) = level(self.ahead(0)).filter(|&level| level > floor) {
            length += 1;
            self.check_depth(length)?;
            left = match level {
                Level::Tuple | Level::Cons => self.tuple_or_cons(left, level)?,
                Level::Comparison | Level::Sum | Level::Product => {
                    let operator = self.take_name();
                    infix(left, operator, self.tighter_than(level)?)
                }
                _ => self.right_chain(left, level)?,
            };
        }
        Ok(left)
    }

    fn tuple_or_cons(&mut self, first: Expr, of: Level) -> Parsed<Expr> {
        let (start, mut parts) = (first.span, vec![first]);
        while level(self.ahead(0)) == Some(of) {
            self.bump();
            parts.push(self.tighter_than(of)?);
        }
        let kind = match parts.pop_if(|_| of == Level::Cons) {
            Some(tail) => ExprKind::List(parts, Some(Box::new(tail))),
            None => ExprKind::Tuple(parts),
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    /// A chain of operators that group to the right.
    fn right_chain(&mut self, mut last: Expr, of: Level) -> Parsed<Expr> {
        let mut before = Vec::new();
        while level(self.ahead(0)) == Some(of) {
            before.push((last, self.take_name()));
            self.check_depth(before.len())?;
            last = self.tighter_than(of)?;
        }
        Ok(before.into_iter().rfold(last, |right, (left, operator)| infix(left, operator, right)))
    }

    fn signed_operand(&mut self) -> Parsed<Expr> {
        if !matches!(self.text(), "-" | "-." | "+" | "+.") {
            return self.operand();
        }
        let (sign, start) = (self.text(), self.bump());
        let operand = self.nested(Nesting::Operator, Self::signed_operand)?;
        let span = self.since(start);
        if let ExprKind::Literal(literal) = &operand.kind
            && let Some(literal) = signed(sign, literal)
        {
            return Ok(Expr { kind: ExprKind::Literal(literal), span });
        }
        let name = Name { text: format!("~{sign}").into(), span: start };
        Ok(call(unqualified(name), [operand], span))
    }
}

fn infix(left: Expr, operator: Name, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    call(unqualified(operator), [left, right], span)
}

pub fn call(callee: Path, operands: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
    let callee = Expr { span: callee.span(), kind: ExprKind::Name(callee) };
    let arguments = operands.into_iter().map(|value| Argument { label: None, value });
    Expr { kind: ExprKind::Apply(Box::new(callee), arguments.collect()), span }
}
