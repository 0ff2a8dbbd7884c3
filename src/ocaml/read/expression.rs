//! Sequences, and the expressions that begin with a keyword.

use super::faults::Lacking;
use super::parser::{Nesting, Parsed, Parser};
use crate::ocaml::ast::{Arm, Expr, ExprKind, ForLoop, Statement, StatementKind};
use crate::syntax::Span;
use crate::syntax::text::ocaml::Kind;

impl Parser<'_> {
    /// The widest expression: a chain of `let … in` and `…;`.
    pub fn sequence(&mut self) -> Parsed<Expr> {
        self.sequence_after(Vec::new())
    }

    pub fn sequence_after(&mut self, mut statements: Vec<Statement>) -> Parsed<Expr> {
        let last = loop {
            let start = self.span();
            if self.eat("let") {
                let kind = self.nested(Nesting::Construct, Self::local_definition)?;
                statements.push(Statement { kind, span: self.since(start) });
                self.close("in", start)?;
                continue;
            }
            let expression = self.expression()?;
            if !self.eat(";") || !self.at_expression() {
                break expression;
            }
            let span = expression.span;
            statements.push(Statement { kind: StatementKind::Expression(expression), span });
        };
        let Some(first) = statements.first() else { return Ok(last) };
        let span = first.span.to(last.span);
        Ok(Expr { kind: ExprKind::Block(statements, Box::new(last)), span })
    }

    /// What stands between `let` and `in`.
    fn local_definition(&mut self) -> Parsed<StatementKind> {
        Ok(match self.text() {
            "open" => StatementKind::Open(self.open()?),
            "exception" => StatementKind::Exception(self.exception_definition()?),
            "module" => {
                let (name, module) = self.module_definition()?;
                StatementKind::Module(name, module)
            }
            _ => StatementKind::Let(self.bindings()?),
        })
    }

    pub fn at_expression(&self) -> bool {
        self.at_simple_expression()
            || matches!(self.text(), "let" | "fun" | "function" | "match" | "try" | "if")
            || matches!(self.text(), "while" | "for" | "assert" | "lazy" | "object")
            || matches!(self.text(), "-" | "-." | "+" | "+.")
    }

    /// What an operator applies to. One that begins with a keyword reaches as far right as it can.
    pub fn operand(&mut self) -> Parsed<Expr> {
        let read: fn(&mut Self, Span) -> Parsed<ExprKind> = match self.text() {
            "let" => return self.nested(Nesting::Operator, Self::sequence),
            "fun" => Self::fun,
            "function" => |parser, _| Ok(ExprKind::Function(parser.arms()?)),
            "match" => |parser, start| parser.with_arms(start, ExprKind::Match),
            "try" => |parser, start| parser.with_arms(start, ExprKind::Try),
            "if" => Self::conditional,
            "while" => Self::while_loop,
            "for" => Self::for_loop,
            "assert" => |parser, _| Ok(ExprKind::Assert(Box::new(parser.simple_expression()?))),
            "lazy" => |parser, _| Ok(ExprKind::Lazy(Box::new(parser.simple_expression()?))),
            _ => return self.application(),
        };
        let start = self.bump();
        let kind = self.nested(Nesting::Construct, |parser| read(parser, start))?;
        Ok(Expr { kind, span: self.since(start) })
    }

    fn fun(&mut self, start: Span) -> Parsed<ExprKind> {
        let parameters = self.parameters()?;
        if parameters.is_empty() {
            return Err(self.expected("a parameter"));
        }
        let result = if self.eat(":") { Some(self.applied_type()?) } else { None };
        self.close("->", start)?;
        let body = super::binding::annotated(self.sequence()?, result);
        Ok(ExprKind::Fun(parameters, Box::new(body)))
    }

    fn with_arms(
        &mut self,
        start: Span,
        make: fn(Box<Expr>, Vec<Arm>) -> ExprKind,
    ) -> Parsed<ExprKind> {
        let subject = self.sequence()?;
        self.close("with", start)?;
        Ok(make(Box::new(subject), self.arms()?))
    }

    fn arms(&mut self) -> Parsed<Vec<Arm>> {
        self.eat("|");
        self.separated("|", Self::arm)
    }

    fn arm(&mut self) -> Parsed<Arm> {
        if self.is("effect") && (self.ahead(1).kind == Kind::Upper || self.is_ahead(1, "(")) {
            return Err(self.unsupported(Lacking::Effects));
        }
        let pattern = self.pattern()?;
        let guard = if self.eat("when") { Some(self.sequence()?) } else { None };
        self.expect("->")?;
        if self.is(".") && self.ahead(1).kind != Kind::Literal {
            return Err(self.unsupported(Lacking::RefutationCases));
        }
        Ok(Arm { pattern, guard, body: self.sequence()? })
    }

    fn conditional(&mut self, start: Span) -> Parsed<ExprKind> {
        let condition = Box::new(self.sequence()?);
        self.close("then", start)?;
        let then = Box::new(self.expression()?);
        let otherwise = if self.eat("else") { Some(Box::new(self.expression()?)) } else { None };
        Ok(ExprKind::If(condition, then, otherwise))
    }

    fn while_loop(&mut self, start: Span) -> Parsed<ExprKind> {
        let condition = self.sequence()?;
        Ok(ExprKind::While(Box::new(condition), Box::new(self.loop_body(start)?)))
    }

    fn for_loop(&mut self, start: Span) -> Parsed<ExprKind> {
        let counter = if self.is("_") { self.take_name() } else { self.lower("a name")? };
        self.close("=", start)?;
        let from = self.sequence()?;
        let counts_down = self.eat("downto");
        if !counts_down {
            self.close("to", start)?;
        }
        let (to, body) = (self.sequence()?, self.loop_body(start)?);
        Ok(ExprKind::For(Box::new(ForLoop { counter, from, to, counts_down, body })))
    }

    fn loop_body(&mut self, start: Span) -> Parsed<Expr> {
        self.close("do", start)?;
        let body = self.sequence()?;
        self.close("done", start)?;
        Ok(body)
    }
}
