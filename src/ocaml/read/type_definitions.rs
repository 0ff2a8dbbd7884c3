//! Definitions of types and exceptions.

use super::faults::Lacking;
use super::parser::{Parsed, Parser};
use crate::ocaml::ast::{
    ConstructorArguments, ConstructorDefinition, ExceptionDefinition, FieldDefinition, TypeBody,
    TypeDefinition, TypeGroup, TypeParameter,
};
use crate::syntax::text::ocaml::Kind;

impl Parser<'_> {
    /// From its `type` on.
    pub fn type_group(&mut self) -> Parsed<TypeGroup> {
        self.bump();
        let is_recursive = !self.eat("nonrec");
        Ok(TypeGroup { is_recursive, definitions: self.separated("and", Self::type_definition)? })
    }

    fn type_definition(&mut self) -> Parsed<TypeDefinition> {
        let parameters = self.type_parameters()?;
        if !self.qualifiers().is_empty() || self.is_ahead(1, "+=") {
            let is_effect = self.behind(2).text == "Effect";
            return Err(self.unsupported(if is_effect {
                Lacking::Effects
            } else {
                Lacking::ExtensibleTypes
            }));
        }
        let name = self.lower("the name of a type")?;
        let (mut equals, mut body, mut is_private) = (None, TypeBody::Absent, false);
        if self.eat("=") {
            is_private = self.eat("private");
            body = self.type_body()?;
            if let TypeBody::Absent = body {
                equals = Some(self.type_expression()?);
            }
        }
        if equals.is_some() && self.eat("=") {
            is_private = self.eat("private");
            body = self.type_body()?;
            if let TypeBody::Absent = body {
                return Err(self.expected("a constructor or `{`"));
            }
        }
        match self.text() {
            "constraint" => Err(self.unsupported(Lacking::TypeConstraints)),
            ":=" => Err(self.unsupported(Lacking::Substitutions)),
            _ => Ok(TypeDefinition { name, parameters, equals, body, is_private }),
        }
    }

    pub fn type_parameters(&mut self) -> Parsed<Vec<TypeParameter>> {
        let opening = self.span();
        if self.eat("(") {
            let parameters = self.separated(",", Self::type_parameter)?;
            return self.close(")", opening).map(|()| parameters);
        }
        let has_one = self.at_variance() || matches!(self.text(), "'" | "_");
        Ok(if has_one { vec![self.type_parameter()?] } else { Vec::new() })
    }

    fn at_variance(&self) -> bool {
        matches!(self.text(), "+" | "-" | "!" | "+!" | "!+" | "-!" | "!-")
    }

    fn type_parameter(&mut self) -> Parsed<TypeParameter> {
        let is_covariant = self.at_variance() && self.take_name().text.contains('+');
        let name = if self.is("_") { self.take_name() } else { self.type_variable()? };
        Ok(TypeParameter { name, is_covariant })
    }

    /// It is absent if a type is next.
    fn type_body(&mut self) -> Parsed<TypeBody> {
        let is_module = self.is_ahead(1, ".") || self.is_ahead(1, "(");
        let at_constructor = self.kind() == Kind::Upper && !is_module;
        Ok(match self.text() {
            "{" => TypeBody::Record(self.field_definitions()?),
            ".." => return Err(self.unsupported(Lacking::ExtensibleTypes)),
            "|" if self.ahead(1).kind == Kind::Keyword
                || matches!(&*self.ahead(1).text, ";;" | "") =>
            {
                self.bump();
                match self.at_built_in_constructor() {
                    true => return Err(self.unsupported(Lacking::OwnBuiltInConstructors)),
                    false => TypeBody::Variant(Vec::new()),
                }
            }
            _ if self.eat("|") || at_constructor || self.at_built_in_constructor() => {
                TypeBody::Variant(self.separated("|", Self::constructor_definition)?)
            }
            _ => TypeBody::Absent,
        })
    }

    fn at_built_in_constructor(&self) -> bool {
        let two = (self.text(), &*self.ahead(1).text);
        matches!(two, ("true" | "false", _) | ("[", "]") | ("(", ")" | "::"))
    }

    pub fn constructor_definition(&mut self) -> Parsed<ConstructorDefinition> {
        if self.at_built_in_constructor() {
            return Err(self.unsupported(Lacking::OwnBuiltInConstructors));
        }
        let name = self.upper("a constructor")?;
        let arguments = match self.text() {
            ":" => return Err(self.unsupported(Lacking::Gadts)),
            _ if !self.eat("of") => ConstructorArguments::Positional(Vec::new()),
            _ if self.is("{") => ConstructorArguments::Record(self.field_definitions()?),
            _ => ConstructorArguments::Positional(self.separated("*", Self::applied_type)?),
        };
        Ok(ConstructorDefinition { name, arguments })
    }

    fn field_definitions(&mut self) -> Parsed<Vec<FieldDefinition>> {
        let opening = self.bump();
        if self.is("}") {
            return Err(self.expected("a field"));
        }
        self.elements(opening, "}", |parser| {
            let (is_mutable, name) = (parser.eat("mutable"), parser.lower("a field")?);
            parser.expect(":")?;
            Ok(FieldDefinition { name, is_mutable, written: parser.type_expression()? })
        })
    }

    /// From its `exception` on.
    pub fn exception_definition(&mut self) -> Parsed<ExceptionDefinition> {
        self.bump();
        if !self.is_ahead(1, "=") {
            return self.constructor_definition().map(ExceptionDefinition::New);
        }
        let name = self.upper("a constructor")?;
        self.bump();
        Ok(ExceptionDefinition::Alias(name, self.upper_path("an exception")?))
    }
}
