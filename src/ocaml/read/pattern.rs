//! Patterns. From the loosest to the tightest: `as`, `|`, `,`, `::`, and a constructor's argument.

use std::mem;

use super::faults::Lacking;
use super::literal::signed;
use super::parser::{Nesting, Parsed, Parser};
use crate::ocaml::ast::{Literal, Path, Pattern, PatternKind, TypeExpr};
use crate::syntax::text::ocaml::Kind;
use crate::syntax::{ErrorKind, Span};

/// The signs that join patterns, from the loosest to the tightest.
const JOINTS: [&str; 3] = ["|", ",", "::"];

impl Parser<'_> {
    pub fn pattern(&mut self) -> Parsed<Pattern> {
        let (mut left, mut aliases) = (self.applied_pattern()?, 0);
        loop {
            left = self.joined(left, &JOINTS)?;
            if !self.eat("as") {
                return Ok(left);
            }
            aliases += 1;
            self.check_depth(aliases)?;
            let (start, name) = (left.span, self.value_name()?);
            left =
                Pattern { kind: PatternKind::Alias(Box::new(left), name), span: self.since(start) };
        }
    }

    /// The pattern that begins with `first`, and goes on with any of the `joints`.
    fn joined(&mut self, first: Pattern, joints: &[&str]) -> Parsed<Pattern> {
        let Some((&joint, tighter)) = joints.split_first() else { return Ok(first) };
        let first = self.joined(first, tighter)?;
        if !self.is(joint) {
            return Ok(first);
        }
        let (start, mut parts) = (first.span, vec![first]);
        while self.eat(joint) {
            let next = self.applied_pattern()?;
            parts.push(self.joined(next, tighter)?);
        }
        let kind = match joint {
            "|" => PatternKind::Or(parts),
            "," => PatternKind::Tuple(parts),
            _ => cons(parts),
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    fn applied_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let argument = |parser: &mut Self| {
            parser.nested(Nesting::Construct, Self::applied_pattern).map(Box::new)
        };
        let kind = if self.eat("exception") {
            PatternKind::Exception(argument(self)?)
        } else if self.eat("lazy") {
            PatternKind::Lazy(Box::new(self.simple_pattern()?))
        } else if self.is("(") && self.is_ahead(1, "::") && self.is_ahead(2, ")") {
            self.at += 3;
            match &mut argument(self)?.kind {
                PatternKind::Tuple(parts) if parts.len() == 2 => cons(mem::take(parts)),
                _ => {
                    return Err(self.error(
                        ErrorKind::Type,
                        self.since(start),
                        "`::` takes a pair",
                    ));
                }
            }
        } else {
            let (is_bare, mut head) = (self.kind() == Kind::Upper, self.simple_pattern()?);
            if is_bare
                && (self.at_simple_pattern() || matches!(self.text(), "lazy" | "exception"))
                && let PatternKind::Constructor(_, inside) = &mut head.kind
            {
                *inside = Some(argument(self)?);
                head.span = self.since(start);
            }
            return Ok(head);
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    pub fn at_simple_pattern(&self) -> bool {
        matches!(self.kind(), Kind::Lower | Kind::Upper | Kind::Literal)
            || matches!(self.text(), "_" | "(" | "[" | "[|" | "{" | "true" | "false" | "`")
            || self.at_signed_number()
    }

    fn at_signed_number(&self) -> bool {
        matches!(self.text(), "-" | "+")
            && self.ahead(1).text.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn simple_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let kind = match (self.kind(), self.text()) {
            (Kind::Literal, _) => self.constant_or_range()?,
            (Kind::Upper, _) => self.qualified_pattern()?,
            _ if self.at_value_name() => PatternKind::Name(self.value_name()?),
            _ if self.at_signed_number() => self.constant_or_range()?,
            _ if self.eat("_") => PatternKind::Any,
            (_, "true" | "false") => PatternKind::Literal(Literal::Bool(self.boolean())),
            (_, "(" | "[" | "[|" | "{") => self.nested(Nesting::Bracket, Self::bracket_pattern)?,
            (_, "#") if self.ahead(1).kind == Kind::Lower && self.touches_next() => {
                return Err(self.unsupported(Lacking::PolymorphicVariants));
            }
            _ => return Err(self.expected("a pattern")),
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    fn constant_or_range(&mut self) -> Parsed<PatternKind> {
        let (start, first) = (self.span(), self.signed_constant()?);
        if !self.eat("..") {
            return Ok(PatternKind::Literal(first));
        }
        if let (Literal::Char(first), Literal::Char(last)) = (first, self.signed_constant()?) {
            return Ok(PatternKind::Range(first.min(last), first.max(last)));
        }
        let help = "for numbers write a guard, as in `n when 1 <= n && n <= 9`".to_owned();
        let message = "a range in a pattern must be of characters";
        Err(self.error(ErrorKind::Type, self.since(start), message).with_help(help))
    }

    fn signed_constant(&mut self) -> Parsed<Literal> {
        let sign = if self.at_signed_number() { self.take_name().text } else { "".into() };
        if self.kind() != Kind::Literal {
            return Err(self.expected("a character"));
        }
        let literal = self.literal()?;
        Ok(signed(&sign, &literal).unwrap_or(literal))
    }

    /// `A`, `M.A` or `M.(…)`.
    fn qualified_pattern(&mut self) -> Parsed<PatternKind> {
        let mut modules = self.qualifiers();
        let Some(last) = modules.pop_if(|_| matches!(self.text(), "(" | "[" | "[|" | "{")) else {
            let last = self.upper("a constructor")?;
            return Ok(PatternKind::Constructor(Path { modules, last }, None));
        };
        Ok(PatternKind::Open(Path { modules, last }, Box::new(self.simple_pattern()?)))
    }

    fn bracket_pattern(&mut self) -> Parsed<PatternKind> {
        let (bracket, opening) = (self.text(), self.bump());
        Ok(match bracket {
            "[" => PatternKind::List(self.elements(opening, "]", Self::pattern)?, None),
            "[|" => PatternKind::Array(self.elements(opening, "|]", Self::pattern)?),
            "{" => self.record_pattern(opening)?,
            _ if self.eat(")") => PatternKind::Literal(Literal::Unit),
            _ if self.is("module") => return Err(self.unsupported(Lacking::FirstClassModules)),
            _ => {
                let inside = self.pattern()?;
                let written = if self.eat(":") { Some(self.type_expression()?) } else { None };
                self.close(")", opening)?;
                mem::replace(&mut annotated(inside, written).kind, PatternKind::Any)
            }
        })
    }

    fn record_pattern(&mut self, opening: Span) -> Parsed<PatternKind> {
        let mut fields = vec![self.field_pattern()?];
        while self.eat(";") && !self.is("}") {
            if self.eat("_") {
                self.eat(";");
                break;
            }
            fields.push(self.field_pattern()?);
        }
        self.close("}", opening)?;
        Ok(PatternKind::Record(fields))
    }

    fn field_pattern(&mut self) -> Parsed<(Path, Pattern)> {
        let field = self.lower_path("a field")?;
        let written = if self.eat(":") { Some(self.type_expression()?) } else { None };
        let pattern = match self.eat("=") {
            true => self.pattern()?,
            false => Pattern { kind: PatternKind::Name(field.last.clone()), span: field.last.span },
        };
        Ok((field, annotated(pattern, written)))
    }
}

fn cons(mut parts: Vec<Pattern>) -> PatternKind {
    let tail = parts.pop().map(Box::new);
    PatternKind::List(parts, tail)
}

fn annotated(pattern: Pattern, written: Option<TypeExpr>) -> Pattern {
    let Some(written) = written else { return pattern };
    Pattern { span: pattern.span, kind: PatternKind::Annotated(Box::new(pattern), written) }
}
