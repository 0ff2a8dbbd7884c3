//! Modules and functors.

use std::mem;
use std::rc::Rc;

use super::faults::Lacking;
use super::parser::{Nesting, Parsed, Parser};
use crate::ocaml::ast::{Functor, ModuleExpr, ModuleExprKind, ModuleType, Name};
use crate::syntax::Span;

/// `(X : S)` or `()`, and where it begins.
pub type FunctorParameter = (Span, Option<(Name, ModuleType)>);

impl Parser<'_> {
    /// From its `module` on.
    pub fn module_definition(&mut self) -> Parsed<(Name, ModuleExpr)> {
        let (name, parameters) = self.module_heading()?;
        let signature = if self.eat(":") { Some(self.module_type()?) } else { None };
        self.expect("=")?;
        let body = constrained(self.module_expression()?, signature);
        Ok((name, functor(parameters, body)))
    }

    /// `module F (X : S)`.
    pub fn module_heading(&mut self) -> Parsed<(Name, Vec<FunctorParameter>)> {
        self.bump();
        match self.text() {
            "rec" => Err(self.unsupported(Lacking::RecursiveModules)),
            _ => Ok((self.module_name()?, self.functor_parameters()?)),
        }
    }

    fn module_name(&mut self) -> Parsed<Name> {
        if self.is("_") { Ok(self.take_name()) } else { self.upper("the name of a module") }
    }

    pub fn functor_parameters(&mut self) -> Parsed<Vec<FunctorParameter>> {
        let mut parameters = Vec::new();
        while self.is("(") {
            let (opening, mut parameter) = (self.bump(), None);
            if !self.is(")") {
                let name = self.module_name()?;
                self.expect(":")?;
                parameter = Some((name, self.module_type()?));
            }
            self.close(")", opening)?;
            parameters.push((opening, parameter));
            self.check_depth(parameters.len())?;
        }
        Ok(parameters)
    }

    /// `functor (X : S) ->`.
    pub fn functor_heading(&mut self) -> Parsed<Vec<FunctorParameter>> {
        let start = self.bump();
        if !self.is("(") {
            return Err(self.expected("`(`"));
        }
        let parameters = self.functor_parameters()?;
        self.close("->", start).map(|()| parameters)
    }

    /// From its `open` on.
    pub fn open(&mut self) -> Parsed<ModuleExpr> {
        self.bump();
        self.eat("!");
        self.module_expression()
    }

    pub fn module_expression(&mut self) -> Parsed<ModuleExpr> {
        self.nested(Nesting::Construct, |parser| {
            if parser.is("functor") {
                let parameters = parser.functor_heading()?;
                return Ok(functor(parameters, parser.module_expression()?));
            }
            let (mut whole, mut length) = (parser.simple_module()?, 0);
            while parser.is("(") {
                length += 1;
                parser.check_depth(length)?;
                let (start, argument) = (whole.span, parser.functor_argument()?);
                let kind = ModuleExprKind::Apply(Box::new(whole), Box::new(argument));
                whole = ModuleExpr { kind, span: parser.since(start) };
            }
            Ok(whole)
        })
    }

    fn functor_argument(&mut self) -> Parsed<ModuleExpr> {
        if !self.is_ahead(1, ")") {
            return self.simple_module();
        }
        let span = self.bump().to(self.bump());
        Ok(ModuleExpr { kind: ModuleExprKind::Struct(Vec::new()), span })
    }

    fn simple_module(&mut self) -> Parsed<ModuleExpr> {
        let start = self.span();
        let kind = if self.eat("struct") {
            ModuleExprKind::Struct(self.structure(start)?)
        } else if self.eat("(") {
            if self.is("val") {
                return Err(self.unsupported(Lacking::FirstClassModules));
            }
            let inside = self.module_expression()?;
            let signature = if self.eat(":") { Some(self.module_type()?) } else { None };
            self.close(")", start)?;
            let nothing = ModuleExprKind::Struct(Vec::new());
            mem::replace(&mut constrained(inside, signature).kind, nothing)
        } else {
            ModuleExprKind::Path(self.upper_path("a module")?)
        };
        Ok(ModuleExpr { kind, span: self.since(start) })
    }
}

fn constrained(module: ModuleExpr, signature: Option<ModuleType>) -> ModuleExpr {
    let Some(signature) = signature else { return module };
    ModuleExpr { span: module.span, kind: ModuleExprKind::Constrained(Box::new(module), signature) }
}

fn functor(parameters: Vec<FunctorParameter>, body: ModuleExpr) -> ModuleExpr {
    parameters.into_iter().rfold(body, |body, (start, parameter)| ModuleExpr {
        span: start.to(body.span),
        kind: ModuleExprKind::Functor(Rc::new(Functor { parameter, body })),
    })
}
