//! Module types, and what a signature specifies.

use std::rc::Rc;

use super::faults::Lacking;
use super::modules::FunctorParameter;
use super::parser::{Nesting, Parsed, Parser};
use crate::ocaml::ast::{
    Constraint, Functor, ModuleType, ModuleTypeKind, Name, Path, Specification,
};
use crate::syntax::text::ocaml::Kind;

impl Parser<'_> {
    /// A whole `.mli` file.
    pub fn interface(&mut self) -> Parsed<Vec<Specification>> {
        let specifications = self.specifications()?;
        if self.at_end() { Ok(specifications) } else { Err(self.expected("a specification")) }
    }

    /// From its `module type` on.
    pub fn module_type_definition(&mut self) -> Parsed<(Name, ModuleType)> {
        self.at += 2;
        let name = self.module_type_name()?;
        match self.text() {
            ":=" => return Err(self.unsupported(Lacking::Substitutions)),
            "end" | "val" | "module" | "type" => {
                return Err(self.unsupported(Lacking::AbstractSignatures));
            }
            _ => self.expect("=")?,
        }
        Ok((name, self.module_type()?))
    }

    fn module_type_name(&mut self) -> Parsed<Name> {
        if self.kind() == Kind::Lower { Ok(self.take_name()) } else { self.upper("a module type") }
    }

    pub fn module_type(&mut self) -> Parsed<ModuleType> {
        self.nested(Nesting::Construct, |parser| {
            let start = parser.span();
            if parser.is("functor") {
                let parameters = parser.functor_heading()?;
                return Ok(functor_type(parameters, parser.module_type()?));
            }
            let (mut whole, mut constraints) = (parser.simple_module_type()?, Vec::new());
            while parser.eat("with") {
                constraints.extend(parser.separated("and", Self::constraint)?);
            }
            if !constraints.is_empty() {
                let kind = Rc::new(ModuleTypeKind::With(whole, constraints));
                whole = ModuleType { kind, span: parser.since(start) };
            }
            if !parser.eat("->") {
                return Ok(whole);
            }
            let parameter = Some((Name { text: "_".into(), span: start }, whole));
            Ok(functor_type(vec![(start, parameter)], parser.module_type()?))
        })
    }

    fn simple_module_type(&mut self) -> Parsed<ModuleType> {
        let start = self.span();
        let kind = if self.eat("sig") {
            let specifications = self.specifications()?;
            self.close("end", start)?;
            ModuleTypeKind::Sig(specifications)
        } else if self.eat("(") {
            let inside = self.module_type()?;
            return self.close(")", start).map(|()| inside);
        } else if self.eat("module") {
            self.expect("type")?;
            self.expect("of")?;
            ModuleTypeKind::Of(self.module_expression()?)
        } else {
            ModuleTypeKind::Path(Path {
                modules: self.qualifiers(),
                last: self.module_type_name()?,
            })
        };
        Ok(ModuleType { kind: Rc::new(kind), span: self.since(start) })
    }

    fn constraint(&mut self) -> Parsed<Constraint> {
        if self.eat("module") {
            if self.is("type") {
                return Err(self.unsupported(Lacking::Substitutions));
            }
            let (path, removes) = (self.upper_path("a module")?, self.removes()?);
            let equals = self.upper_path("a module")?;
            if self.is("(") {
                return Err(self.unsupported(Lacking::Substitutions));
            }
            return Ok(Constraint::Module { path, equals, removes });
        }
        self.expect("type")?;
        let (parameters, path) = (self.type_parameters()?, self.lower_path("the name of a type")?);
        let removes = self.removes()?;
        if self.is("private") {
            return Err(self.unsupported(Lacking::Substitutions));
        }
        Ok(Constraint::Type { path, parameters, equals: self.type_expression()?, removes })
    }

    /// Takes `=` or `:=`.
    fn removes(&mut self) -> Parsed<bool> {
        if self.eat(":=") { Ok(true) } else { self.expect("=").map(|()| false) }
    }

    fn specifications(&mut self) -> Parsed<Vec<Specification>> {
        let mut specifications = Vec::new();
        loop {
            while self.eat(";;") {}
            specifications.push(match self.text() {
                "type" => Specification::Types(self.type_group()?),
                "module" if self.is_ahead(1, "type") => {
                    let (name, definition) = self.module_type_definition()?;
                    Specification::ModuleType(name, definition)
                }
                "module" => self.module_specification()?,
                "external" => return Err(self.unsupported(Lacking::Externals)),
                "class" => return Err(self.unsupported(Lacking::Objects)),
                _ if self.eat("val") => {
                    let name = self.value_name()?;
                    self.expect(":")?;
                    Specification::Value(name, self.type_expression()?)
                }
                _ if self.eat("exception") => {
                    Specification::Exception(self.constructor_definition()?)
                }
                _ if self.eat("include") => Specification::Include(self.module_type()?),
                _ if self.eat("open") => {
                    self.eat("!");
                    Specification::Open(self.upper_path("a module")?)
                }
                _ => return Ok(specifications),
            });
        }
    }

    fn module_specification(&mut self) -> Parsed<Specification> {
        let (name, parameters) = self.module_heading()?;
        if self.is(":=") {
            return Err(self.unsupported(Lacking::Substitutions));
        }
        if parameters.is_empty() && self.eat("=") {
            return Ok(Specification::ModuleAlias(name, self.upper_path("a module")?));
        }
        self.expect(":")?;
        Ok(Specification::Module(name, functor_type(parameters, self.module_type()?)))
    }
}

fn functor_type(parameters: Vec<FunctorParameter>, body: ModuleType) -> ModuleType {
    parameters.into_iter().rfold(body, |body, (start, parameter)| ModuleType {
        span: start.to(body.span),
        kind: Rc::new(ModuleTypeKind::Functor(Rc::new(Functor { parameter, body }))),
    })
}
