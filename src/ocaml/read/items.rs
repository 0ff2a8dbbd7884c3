//! The items of a file or a `struct`. One that is an expression stands first, or after `;;`.

use super::faults::Lacking;
use super::parser::{Parsed, Parser};
use crate::ocaml::ast::{Item, ItemKind, Literal, Statement, StatementKind};
use crate::syntax::text::ocaml::Kind;
use crate::syntax::{Error, ErrorKind, Span};

pub const NEXT_ITEM: &str = "`;;` or a definition";

impl Parser<'_> {
    pub fn file(&mut self) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            let may_be_expression = self.separators() || items.is_empty();
            if self.at_end() {
                return Ok(items);
            }
            let previous_start = std::mem::replace(&mut self.item_start, self.at);
            let start = self.span();
            let read = if self.is("#") { self.directive() } else { self.item(may_be_expression) };
            let kind = match read {
                Ok(Some(kind)) => kind,
                Ok(None) if may_be_expression => return Err(self.expected("an expression")),
                Ok(None) => {
                    // The fault is most likely in the item that has stopped here.
                    self.item_start = previous_start;
                    return Err(self.expected(NEXT_ITEM));
                }
                Err(error) => self.refused(error)?,
            };
            items.push(Item { kind, span: self.since(start) });
        }
    }

    /// What follows `struct`, with its `end`.
    pub fn structure(&mut self, opening: Span) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            let (may_be_expression, start) = (self.separators() || items.is_empty(), self.span());
            match self.item(may_be_expression)? {
                Some(kind) => items.push(Item { kind, span: self.since(start) }),
                None => return self.close("end", opening).map(|()| items),
            }
        }
    }

    /// Takes any `;;`, and tells whether there was one.
    fn separators(&mut self) -> bool {
        let start = self.at;
        while self.eat(";;") {}
        self.at > start
    }

    fn item(&mut self, may_be_expression: bool) -> Parsed<Option<ItemKind>> {
        let is_local = matches!(&*self.ahead(1).text, "open" | "module" | "exception");
        let kind = match self.text() {
            "let" if !is_local => self.top_level_let(may_be_expression)?,
            "type" => ItemKind::Types(self.type_group()?),
            "exception" => ItemKind::Exception(self.exception_definition()?),
            "module" if self.is_ahead(1, "type") => {
                let (name, definition) = self.module_type_definition()?;
                ItemKind::ModuleType(name, definition)
            }
            "module" => {
                let (name, definition) = self.module_definition()?;
                ItemKind::Module(name, definition)
            }
            "open" => ItemKind::Open(self.open()?),
            "class" if self.ahead(1).kind != Kind::Upper => {
                return Err(self.unsupported(Lacking::Objects));
            }
            "external" => return Err(self.unsupported(Lacking::Externals)),
            "[" if self.is_ahead(1, "%%") => return Err(self.unsupported(Lacking::Extensions)),
            _ if self.eat("include") => ItemKind::Include(self.module_expression()?),
            _ if may_be_expression && self.at_expression() => {
                ItemKind::Expression(self.sequence()?)
            }
            _ => return Ok(None),
        };
        // The item stops short of such a token, but is not whole without it.
        self.lacking_here().map_or(Ok(Some(kind)), |lacking| Err(self.unsupported(lacking)))
    }

    fn top_level_let(&mut self, may_be_expression: bool) -> Parsed<ItemKind> {
        let (start, bindings) = (self.bump(), self.bindings()?);
        let span = self.since(start);
        if !(may_be_expression && self.eat("in")) {
            return Ok(ItemKind::Let(bindings));
        }
        let first = Statement { kind: StatementKind::Let(bindings), span };
        self.sequence_after(vec![first]).map(ItemKind::Expression)
    }

    fn directive(&mut self) -> Parsed<Option<ItemKind>> {
        // In `# f 1;;` the `#` is a pasted prompt.
        let is_prompt = !self.touches_next() && !self.ahead(2).text.starts_with('"');
        if self.ahead(1).kind != Kind::Lower || is_prompt {
            return Ok(None);
        }
        self.bump();
        let (name, mut argument) = (self.take_name(), None);
        match self.kind() {
            Kind::Literal => {
                if let Literal::String(bytes) = self.literal()? {
                    argument = Some(String::from_utf8_lossy(&bytes).into_owned());
                }
            }
            Kind::Lower | Kind::Upper => {
                self.qualifiers();
                self.bump();
            }
            _ => drop(self.eat("true") || self.eat("false")),
        }
        Ok(Some(ItemKind::Directive(name, argument)))
    }

    /// Goes past an item that has failed with `error`, if that leaves the other items their meaning.
    fn refused(&mut self, error: Error) -> Parsed<ItemKind> {
        if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Limit) {
            return Err(error);
        }
        let (fault, mut depth) = (self.at.max(self.item_start + 1), 0usize);
        self.at = self.item_start;
        while !(self.at_end() || self.at >= fault && depth == 0 && self.at_next_item()) {
            match self.text() {
                "(" | "[" | "[|" | "{" | "begin" | "struct" | "sig" | "object" | "do" => depth += 1,
                ")" | "]" | "|]" | "}" | "end" | "done" => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.bump();
        }
        Ok(ItemKind::Unsupported(error))
    }

    /// Within an item, these words follow only an operator or a keyword.
    fn at_next_item(&self) -> bool {
        let previous = self.behind(1);
        let may_end = previous.may_end_phrase() || matches!(&*previous.text, ".." | "." | "_");
        match self.text() {
            ";;" => true,
            "let" => may_end,
            "type" | "exception" | "module" | "open" | "include" | "class" | "external" => {
                may_end || previous.text == ">"
            }
            _ => false,
        }
    }
}
