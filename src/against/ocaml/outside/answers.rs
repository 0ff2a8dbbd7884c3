//! Reads what the real toplevel says that a passage has defined.

use crate::against::ocaml::inventory::{
    DeclaredCase, DeclaredType, DeclaredValue, Inventory, TypeForm, WrittenType,
};
use crate::syntax::text::ocaml::{Kind, Token, tokens};

/// Types that are nested deeper than this are not looked into.
const MAX_DEPTH: usize = 24;

pub const PREDEFINED: &str = "type 'a option = None | Some of 'a
    type ('a, 'b) result = Ok of 'a | Error of 'b
    type 'a ref = { mutable contents : 'a; }";

pub fn read(answer: &str, passage: usize, inventory: &mut Inventory) {
    let tokens: Vec<Token> = tokens(answer).collect();
    let mut parser = AnswerParser { rest: &tokens, depth: 0 };
    // The name of each open `sig`. That of a module type or a functor has none.
    let (mut path, mut heading) = (Vec::<Option<&str>>::new(), None);
    while let Some(token) = parser.next() {
        let prefix = || -> Option<String> {
            path.iter().map(|name| Some(format!("{}.", (*name)?))).collect()
        };
        match token.text {
            "module" if parser.eat("type") => heading = None,
            "module" => {
                heading = parser.next().map(|name| name.text);
                // Since 5.3, OCaml writes a functor's type with no `functor` before its parameter.
                if parser.eat(":") && (parser.eat("functor") || parser.eat("(")) {
                    heading = None;
                }
                inventory.modules.extend(prefix().zip(heading).map(|(path, name)| path + name));
            }
            "sig" => path.push(heading.take()),
            "end" => drop(path.pop()),
            "type" if let Some(prefix) = prefix() => read_types(&mut parser, &prefix, inventory),
            "val"
                if let (Some(prefix), Some(name)) = (prefix(), parser.next())
                    && parser.eat(":") =>
            {
                let (name, horizon) = (prefix + name.text, inventory.types.len());
                let written = parser.written();
                inventory.add_value(DeclaredValue { name, written, horizon, passage });
            }
            _ => {}
        }
    }
}

fn read_types(parser: &mut AnswerParser, prefix: &str, inventory: &mut Inventory) {
    let (first, types) = (inventory.types.len(), &mut inventory.types);
    let is_recursive = !parser.eat("nonrec");
    while types.len() == first || parser.eat("and") {
        let mut parameters = Vec::new();
        while parser.rest.first().is_some_and(|token| token.kind != Kind::Lower) {
            match parser.variable() {
                Some(variable) => parameters.push(variable),
                None => drop(parser.next()),
            }
        }
        let name = format!("{prefix}{}", parser.next().map_or("", |name| name.text));
        types.push(DeclaredType { name, parameters, body: parser.body(), horizon: first });
    }
    let horizon = if is_recursive { types.len() } else { first };
    types[first..].iter_mut().for_each(|declared| declared.horizon = horizon);
}

struct AnswerParser<'a, 't> {
    rest: &'a [Token<'t>],
    depth: usize,
}

impl<'t> AnswerParser<'_, 't> {
    fn next_if(&mut self, fits: impl Fn(Token) -> bool) -> Option<Token<'t>> {
        let (&first, rest) = self.rest.split_first().filter(|(first, _)| fits(**first))?;
        self.rest = rest;
        Some(first)
    }

    fn next(&mut self) -> Option<Token<'t>> {
        self.next_if(|_| true)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.next_if(|token| token.text == text).is_some()
    }

    fn variable(&mut self) -> Option<String> {
        self.eat("'").then(|| self.next()).flatten().map(|name| format!("'{}", name.text))
    }

    fn separated<T>(&mut self, separator: &str, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.eat(separator) {
            items.push(item(self));
        }
        items
    }

    fn body(&mut self) -> TypeForm {
        let mut body = TypeForm::Abstract;
        while self.eat("=") {
            self.eat("private");
            body = match self.rest {
                [first, ..] if first.text == "{" => TypeForm::Cases(vec![self.case_named("")]),
                [first, rest @ ..]
                    if first.kind == Kind::Upper && rest.first().is_none_or(|t| t.text != ".") =>
                {
                    TypeForm::Cases(self.separated("|", Self::case))
                }
                _ => TypeForm::Alias(self.written()),
            };
        }
        body
    }

    fn case(&mut self) -> DeclaredCase {
        let name = self.next().map_or("", |name| name.text);
        match self.eat("of") {
            true => self.case_named(name),
            false => DeclaredCase { name: name.to_owned(), labels: Vec::new(), parts: Vec::new() },
        }
    }

    fn case_named(&mut self, name: &str) -> DeclaredCase {
        let mut case =
            DeclaredCase { name: name.to_owned(), labels: Vec::new(), parts: Vec::new() };
        if !self.eat("{") {
            case.parts = self.separated("*", Self::applied);
            return case;
        }
        while let Some(label) = self.next().filter(|token| token.text != "}") {
            if self.eat(":") {
                case.labels.push(label.text.to_owned());
                case.parts.push(self.written());
            }
        }
        case
    }

    fn written(&mut self) -> WrittenType {
        let one_or = |mut parts: Vec<WrittenType>, many: fn(Vec<WrittenType>) -> WrittenType| {
            if parts.len() == 1 { parts.remove(0) } else { many(parts) }
        };
        let tuple =
            |parser: &mut Self| one_or(parser.separated("*", Self::applied), WrittenType::Tuple);
        one_or(self.separated("->", tuple), WrittenType::Function)
    }

    /// Such as `'a`, `int list` or `(ide, value) Hashtbl.t`.
    fn applied(&mut self) -> WrittenType {
        let mut arguments = Vec::new();
        if let Some(variable) = self.variable() {
            arguments.push(WrittenType::Variable(variable));
        } else if self.depth < MAX_DEPTH && self.eat("(") {
            self.depth += 1;
            arguments = self.separated(",", Self::written);
            self.depth -= 1;
            self.eat(")");
        }
        for _ in 0..MAX_DEPTH {
            let Some(name) = self.type_name() else { break };
            arguments = vec![WrittenType::Named(name, arguments)];
        }
        arguments.pop().unwrap_or(WrittenType::Unknown)
    }

    fn type_name(&mut self) -> Option<String> {
        let mut name = String::new();
        while let [module, dot, rest @ ..] = self.rest
            && (module.kind, dot.text) == (Kind::Upper, ".")
        {
            name = format!("{name}{}.", module.text);
            self.rest = rest;
        }
        name += self.next_if(|token| token.kind == Kind::Lower)?.text;
        // `exp/2` is an `exp` that a later one hides.
        if self.eat("/") {
            self.next();
        }
        Some(name)
    }
}

#[cfg(test)]
mod tests {
    use super::{Inventory, read};

    #[test]
    fn a_functor_defines_nothing_however_it_is_printed() {
        for word in ["functor", ""] {
            let answer = format!(
                "module F : {word} (X : sig type t val zero : t end) -> sig val one : X.t end
                module M : sig val empty : int list end"
            );
            let mut inventory = Inventory::default();
            read(&answer, 0, &mut inventory);
            assert_eq!(Vec::from_iter(inventory.values.iter().map(|own| &*own.name)), ["M.empty"]);
            assert_eq!((inventory.modules, inventory.types.len()), (vec!["M".to_owned()], 0));
        }
    }
}
