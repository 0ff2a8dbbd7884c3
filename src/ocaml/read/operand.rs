//! Calls, and the simple expressions that can be their arguments.

use std::mem;

use super::binding::annotated;
use super::faults::Lacking;
use super::operators::{call, is_prefix};
use super::parser::{Nesting, Parsed, Parser, unqualified};
use crate::ocaml::ast::{
    Argument, Expr, ExprKind, Literal, ModuleExpr, ModuleExprKind, Name, Path, Statement,
    StatementKind,
};
use crate::syntax::spelling::clip;
use crate::syntax::text::ocaml::Kind;
use crate::syntax::{Error, ErrorKind, Span};

/// What follows a dot.
enum Selector {
    Field(Path),
    /// The module that gets and sets such an item, and the index.
    Item(&'static str, Expr),
}

impl Parser<'_> {
    /// A call, a constructor with its argument, an assignment with `<-`, or a simple expression.
    pub fn application(&mut self) -> Parsed<Expr> {
        if self.is("(") && self.is_ahead(1, "::") && self.is_ahead(2, ")") {
            return self.prefix_cons();
        }
        let (start, is_bare) = (self.span(), self.kind() == Kind::Upper);
        let mut head = self.selections(true)?;
        if self.is("<-") && matches!(head.kind, ExprKind::Name(_)) {
            return Err(self.assignment_to_name(&head));
        }
        if is_bare
            && self.at_simple_expression()
            && let ExprKind::Constructor(_, argument) = &mut head.kind
        {
            *argument = Some(Box::new(self.simple_expression()?));
            head.span = self.since(start);
            return Ok(head);
        }
        let mut arguments = Vec::new();
        while let Some(argument) = self.argument()? {
            arguments.push(argument);
        }
        if arguments.is_empty() {
            return Ok(head);
        }
        Ok(Expr { kind: ExprKind::Apply(Box::new(head), arguments), span: self.since(start) })
    }

    /// `(::) (head, tail)`.
    fn prefix_cons(&mut self) -> Parsed<Expr> {
        let start = self.span();
        self.at += 3;
        let mut pair = if self.is("(") { Some(self.simple_expression()?) } else { None };
        if let Some(Expr { kind: ExprKind::Tuple(parts), .. }) = &mut pair
            && parts.len() == 2
        {
            let tail = parts.pop().map(Box::new);
            let kind = ExprKind::List(mem::take(parts), tail);
            return Ok(Expr { kind, span: self.since(start) });
        }
        let message = "`::` is a constructor that takes a pair, and is no function";
        let help = "the function is `List.cons`".to_owned();
        Err(self.error(ErrorKind::Type, self.since(start), message).with_help(help))
    }

    fn assignment_to_name(&self, name: &Expr) -> Error {
        let name = clip(self.source.slice(name.span), 30);
        let message = "`<-` sets a field or an item of an array, and cannot set a name";
        let help =
            format!("make it a cell with `let {name} = ref …`, and set it with `{name} := …`");
        self.error(ErrorKind::Type, self.span(), message).with_help(help)
    }

    fn argument(&mut self) -> Parsed<Option<Argument>> {
        let label = match self.text() {
            "?" if self.ahead(1).kind == Kind::Lower && self.touches_next() => {
                return Err(self.unsupported(Lacking::OptionalArguments));
            }
            "~" if self.ahead(1).kind == Kind::Lower => {
                self.bump();
                let has_value = self.is_ahead(1, ":") && self.touches_next();
                let label = self.take_name();
                if !(has_value && self.eat(":")) {
                    return Ok(Some(Argument { value: named(label.clone()), label: Some(label) }));
                }
                Some(label)
            }
            _ if self.at_simple_expression() => None,
            _ => return Ok(None),
        };
        Ok(Some(Argument { label, value: self.simple_expression()? }))
    }

    pub fn at_simple_expression(&self) -> bool {
        matches!(self.kind(), Kind::Lower | Kind::Upper | Kind::Literal)
            || matches!(
                self.text(),
                "(" | "[" | "[|" | "{" | "begin" | "true" | "false" | "new" | "`"
            )
            || is_prefix(self.ahead(0))
    }

    pub fn simple_expression(&mut self) -> Parsed<Expr> {
        self.selections(false)
    }

    /// An atom, and the fields and items that are taken from it. The last of them may be set.
    fn selections(&mut self, may_assign: bool) -> Parsed<Expr> {
        let (mut whole, mut length) = (self.atom()?, 0);
        while self.is(".") {
            length += 1;
            self.check_depth(length)?;
            let (start, dot, selector) = (whole.span, self.bump(), self.selector()?);
            let value = match may_assign && self.eat("<-") {
                true => Some(self.nested(Nesting::Operator, Self::expression)?),
                false => None,
            };
            whole = selection(whole, dot, selector, value, self.since(start));
        }
        if self.is("#") && self.ahead(1).kind == Kind::Lower && !self.starts_line() {
            return Err(self.unsupported(Lacking::Objects));
        }
        Ok(whole)
    }

    fn selector(&mut self) -> Parsed<Selector> {
        let (module, closing) = match self.text() {
            "(" => ("Array", ")"),
            "[" => ("String", "]"),
            "{" => return Err(self.unsupported(Lacking::Bigarrays)),
            _ => return self.lower_path("a field").map(Selector::Field),
        };
        let opening = self.bump();
        let index = self.nested(Nesting::Bracket, Self::sequence)?;
        self.close(closing, opening)?;
        Ok(Selector::Item(module, index))
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match (self.kind(), self.text()) {
            (Kind::Literal, _) => ExprKind::Literal(self.literal()?),
            (Kind::Upper, _) => self.qualified()?,
            _ if self.at_value_name() => ExprKind::Name(unqualified(self.value_name()?)),
            (_, "true" | "false") => ExprKind::Literal(Literal::Bool(self.boolean())),
            (_, "(" | "begin" | "[" | "[|" | "{") => {
                self.nested(Nesting::Bracket, Self::bracket)?
            }
            (_, "new") if matches!(self.ahead(1).kind, Kind::Lower | Kind::Upper) => {
                return Err(self.unsupported(Lacking::Objects));
            }
            (_, "object") if self.ahead(1).kind == Kind::Keyword || self.is_ahead(1, "(") => {
                return Err(self.unsupported(Lacking::Objects));
            }
            _ if is_prefix(self.ahead(0)) => {
                let operator = unqualified(self.take_name());
                let operand = self.nested(Nesting::Operator, Self::atom)?;
                return Ok(call(operator, [operand], self.since(start)));
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    pub fn at_value_name(&self) -> bool {
        self.kind() == Kind::Lower || self.at_operator_name()
    }

    /// Takes `true` or `false`.
    pub fn boolean(&mut self) -> bool {
        self.bump();
        self.behind(1).text == "true"
    }

    /// What begins with a capital: `A`, `M.A`, `M.x` or `M.(…)`.
    fn qualified(&mut self) -> Parsed<ExprKind> {
        let mut modules = self.qualifiers();
        if self.kind() == Kind::Upper {
            return Ok(ExprKind::Constructor(Path { modules, last: self.take_name() }, None));
        }
        let opens = matches!(self.text(), "(" | "[" | "[|" | "{") && !self.at_operator_name();
        let Some(last) = modules.pop_if(|_| opens) else {
            return Ok(ExprKind::Name(Path { modules, last: self.value_name()? }));
        };
        let path = Path { modules, last };
        let span = path.span();
        let kind = StatementKind::Open(ModuleExpr { kind: ModuleExprKind::Path(path), span });
        Ok(ExprKind::Block(vec![Statement { kind, span }], Box::new(self.atom()?)))
    }

    fn bracket(&mut self) -> Parsed<ExprKind> {
        let (bracket, opening) = (self.text(), self.bump());
        let closing = match bracket {
            "[" => return Ok(ExprKind::List(self.elements(opening, "]", Self::expression)?, None)),
            "[|" => return Ok(ExprKind::Array(self.elements(opening, "|]", Self::expression)?)),
            "{" => return self.record(opening),
            "(" if self.is("module") => return Err(self.unsupported(Lacking::FirstClassModules)),
            "(" => ")",
            _ => "end",
        };
        if self.eat(closing) {
            return Ok(ExprKind::Literal(Literal::Unit));
        }
        if let Some(lacking) = self.lacking_here() {
            return Err(self.unsupported(lacking));
        }
        let inside = self.sequence()?;
        let written = if bracket == "(" { self.annotation()? } else { None };
        self.close(closing, opening)?;
        Ok(mem::replace(&mut annotated(inside, written).kind, ExprKind::Literal(Literal::Unit)))
    }

    fn record(&mut self, opening: Span) -> Parsed<ExprKind> {
        let start = self.at;
        self.qualifiers();
        let at_field = self.kind() == Kind::Lower
            && matches!(&*self.ahead(1).text, "=" | ";" | ":" | "}" | "," | "");
        self.at = start;
        let mut original = None;
        if !at_field && self.at_simple_expression() {
            original = Some(Box::new(self.simple_expression()?));
            self.close("with", opening)?;
        }
        if self.is("}") {
            return Err(self.expected("a field"));
        }
        Ok(ExprKind::Record(self.elements(opening, "}", Self::field)?, original))
    }

    fn field(&mut self) -> Parsed<(Path, Expr)> {
        let (field, written) = (self.lower_path("a field")?, self.annotation()?);
        let value = if self.eat("=") { self.expression()? } else { named(field.last.clone()) };
        Ok((field, annotated(value, written)))
    }
}

fn named(name: Name) -> Expr {
    Expr { span: name.span, kind: ExprKind::Name(unqualified(name)) }
}

/// Reads a part of `whole`, or sets it to a `value`.
fn selection(whole: Expr, dot: Span, selector: Selector, value: Option<Expr>, span: Span) -> Expr {
    let kind = match (selector, value) {
        (Selector::Field(field), None) => ExprKind::Field(Box::new(whole), field),
        (Selector::Field(field), Some(value)) => {
            ExprKind::SetField(Box::new(whole), field, Box::new(value))
        }
        (Selector::Item(module, index), value) => {
            let (module, function) = match (module, &value) {
                (_, None) => (module, "get"),
                ("String", Some(_)) => ("Bytes", "set"),
                (_, Some(_)) => (module, "set"),
            };
            let name = |text: &str| Name { text: text.into(), span: dot };
            let path = Path { modules: vec![name(module)], last: name(function) };
            return call(path, [whole, index].into_iter().chain(value), span);
        }
    };
    Expr { kind, span }
}
