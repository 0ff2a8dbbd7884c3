//! What a phrase or a module defines, as a signature would say it.

use super::last_of_each_name;
use crate::ocaml::types::DeclarationId;
use crate::ocaml::types::declaration::{Body, Case};
use crate::ocaml::types::print::{Room, TypePrinter};
use crate::ocaml::typing::scope::{Content, Entry, Module};
use crate::syntax::text::ocaml::is_keyword;

/// A module may hold itself twice over at each level, so deeper ones are shown as `sig ... end`.
const MAX_DEPTH: usize = 4;

impl TypePrinter<'_> {
    /// Any further lines are indented.
    pub fn entry(&mut self, entry: &Entry) -> String {
        self.entry_at(entry, 0)
    }

    fn entry_at(&mut self, entry: &Entry, depth: usize) -> String {
        self.forget_names();
        match entry {
            Entry::Value(name, value) => {
                let is_word =
                    name.starts_with(|c: char| c.is_alphabetic() || c == '_') && !is_keyword(name);
                let name = if is_word { name.to_string() } else { format!("( {name} )") };
                format!("val {name} : {}", self.whole(value.scheme))
            }
            Entry::Types(group) => {
                let declarations: Vec<_> = group.iter().map(|&id| self.declaration(id)).collect();
                format!("type {}", declarations.join(&format!("\n{}and ", "    ".repeat(depth))))
            }
            Entry::Exception(name, id) => {
                let case = Case { name: name.clone(), ..self.types[*id].case.clone() };
                format!("exception {}", self.case(&case))
            }
            Entry::Module(name, module) => {
                format!("module {name} :{}", self.module(name, module, depth))
            }
            Entry::Signature(name, own) => {
                format!("module type {name} ={}", self.module(name, &own.outline, depth))
            }
        }
    }

    fn declaration(&mut self, id: DeclarationId) -> String {
        self.forget_names();
        let own = self.types[id].clone();
        let parameters: Vec<_> =
            own.variables().into_iter().map(|variable| self.whole(variable)).collect();
        let mut text = match &parameters[..] {
            [] => own.name.to_string(),
            [only] => format!("{only} {}", own.name),
            _ => format!("({}) {}", parameters.join(", "), own.name),
        };
        if let Some(equals) = own.equals {
            text += &format!(" = {}", self.whole(equals));
        }
        let body = match own.body {
            Body::Abstract => return text,
            Body::Variant(cases) => {
                cases.all.iter().map(|case| self.case(case)).collect::<Vec<_>>().join(" | ")
            }
            Body::Record(_) => self.fields(id),
        };
        format!("{text} = {}{body}", if own.is_private { "private " } else { "" })
    }

    fn case(&mut self, case: &Case) -> String {
        let arguments = match self.types.inline_record(case) {
            _ if case.arguments.is_empty() => return case.name.to_string(),
            Some(record) => self.fields(record),
            None => case
                .arguments
                .iter()
                .map(|&ty| self.within(ty, Room::Simple))
                .collect::<Vec<_>>()
                .join(" * "),
        };
        format!("{} of {arguments}", case.name)
    }

    fn fields(&mut self, record: DeclarationId) -> String {
        let fields = self.types[record].fields().to_vec().into_iter().map(|field| {
            format!(
                "{}{} : {}; ",
                if field.is_mutable { "mutable " } else { "" },
                field.name,
                self.whole(field.ty)
            )
        });
        format!("{{ {}}}", fields.collect::<String>())
    }

    /// It begins with a blank or a new line.
    fn module(&mut self, name: &str, module: &Module, depth: usize) -> String {
        let inside = format!("{}{name}.", self.home).into();
        let outside = std::mem::replace(&mut self.home, inside);
        let text = self.content(module, depth);
        self.home = outside;
        text
    }

    fn content(&mut self, module: &Module, depth: usize) -> String {
        let margin = "    ".repeat(depth);
        match &module.content {
            _ if depth == MAX_DEPTH => " sig ... end".to_owned(),
            Content::Structure(structure) => {
                let lines: Vec<_> = last_of_each_name(&structure.entries)
                    .into_iter()
                    .map(|entry| self.entry_at(entry, depth + 1))
                    .collect();
                match lines.join(" ") {
                    all if all.is_empty() => " sig end".to_owned(),
                    all if all.len() < 50 && !all.contains('\n') => format!(" sig {all} end"),
                    _ => format!(
                        "\n{margin}  sig\n{margin}    {}\n{margin}  end",
                        lines.join(&format!("\n{margin}    "))
                    ),
                }
            }
            Content::Functor(functor) => match (functor.text.parameter(), &functor.outline) {
                (Some((name, _)), Some((Some(parameter), result))) => {
                    let outside =
                        std::mem::replace(&mut self.home, format!("{}.", name.text).into());
                    let parameter = self.content(parameter, depth + 1);
                    self.home = outside;
                    format!(
                        " functor ({} :{parameter}) ->{}",
                        name.text,
                        self.content(result, depth + 1)
                    )
                }
                (None, Some((_, result))) => {
                    format!(" functor () ->{}", self.content(result, depth + 1))
                }
                _ => " functor ... -> ...".to_owned(),
            },
        }
    }
}
