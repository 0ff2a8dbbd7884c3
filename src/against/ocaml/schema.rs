//! The types that an interpreter takes and gives, with aliases and parameters filled in.

use super::inventory::{Inventory, TypeForm, WrittenType};
use crate::against::words::{FUNCTION, mentions};

/// These bound the work on a type that unfolds without end.
const MAX_SORTS: usize = 100;
const MAX_DEPTH: usize = 24;
const MAX_TYPES: usize = 100_000;

#[derive(Clone, Default)]
pub struct Schema {
    pub sorts: Vec<Sort>,
    pub constructors: Vec<SortCase>,
    types_seen: usize,
}

/// A variant or record type, with its arguments.
#[derive(Clone)]
pub struct Sort {
    pub name: String,
    /// Its place in the [`Inventory`].
    pub declaration: usize,
    pub arguments: Vec<PartType>,
    pub constructors: Vec<usize>,
}

#[derive(Clone)]
pub struct SortCase {
    /// Empty for a record.
    pub name: String,
    pub sort: usize,
    /// One for each part, if the parts are written as a record.
    pub labels: Vec<String>,
    pub parts: Vec<PartType>,
    /// Its parts are in one tuple, as in `C of (a * b)`.
    pub is_boxed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PartType {
    Int,
    Bool,
    String,
    Float,
    Char,
    List(Box<PartType>),
    Array(Box<PartType>),
    /// `unit` is the tuple of nothing.
    Tuple(Vec<PartType>),
    Sort(usize),
    Function,
    Abstract,
}

/// Where a type is written: the declarations that it can see, and what its variables stand for.
#[derive(Clone, Copy)]
struct Surroundings<'c> {
    inventory: &'c Inventory,
    horizon: usize,
    variables: &'c [(&'c String, &'c PartType)],
    depth: usize,
}

impl Schema {
    pub fn resolve(
        &mut self,
        written: &WrittenType,
        inventory: &Inventory,
        horizon: usize,
    ) -> PartType {
        self.resolve_in(written, Surroundings { inventory, horizon, variables: &[], depth: 0 })
    }

    fn resolve_in(&mut self, written: &WrittenType, context: Surroundings) -> PartType {
        self.types_seen += 1;
        let context = Surroundings { depth: context.depth + 1, ..context };
        match written {
            _ if context.depth > MAX_DEPTH || self.types_seen > MAX_TYPES => PartType::Abstract,
            WrittenType::Unknown => PartType::Abstract,
            WrittenType::Function(_) => PartType::Function,
            WrittenType::Tuple(parts) => PartType::Tuple(self.resolve_all(parts, context)),
            WrittenType::Variable(name) => {
                let known = context.variables.iter().find(|(variable, _)| *variable == name);
                let known = known.map_or(PartType::Abstract, |&(_, known)| known.clone());
                self.types_seen += known.parts().len();
                known
            }
            WrittenType::Declared(declaration, arguments) => {
                let arguments = self.resolve_all(arguments, context);
                self.declared(*declaration, arguments, context)
            }
            WrittenType::Named(name, arguments) => {
                let arguments = self.resolve_all(arguments, context);
                match context.inventory.find(name, context.horizon) {
                    Some(declaration) => self.declared(declaration, arguments, context),
                    None => predefined(name, arguments),
                }
            }
        }
    }

    fn resolve_all(&mut self, written: &[WrittenType], context: Surroundings) -> Vec<PartType> {
        written.iter().map(|part| self.resolve_in(part, context)).collect()
    }

    fn declared(&mut self, at: usize, arguments: Vec<PartType>, context: Surroundings) -> PartType {
        let declaration = &context.inventory.types[at];
        let variables: Vec<_> = declaration.parameters.iter().zip(&arguments).collect();
        let inside =
            Surroundings { horizon: declaration.horizon, variables: &variables, ..context };
        let known = |sort: &Sort| sort.declaration == at && sort.arguments == arguments;
        let cases = match &declaration.body {
            TypeForm::Alias(written) => return self.resolve_in(written, inside),
            _ if let Some(sort) = self.sorts.iter().position(known) => return PartType::Sort(sort),
            TypeForm::Cases(cases) if self.sorts.len() < MAX_SORTS => cases,
            _ => return PartType::Abstract,
        };
        let (sort, name) = (self.sorts.len(), declaration.name.clone());
        let arguments = arguments.clone();
        self.sorts.push(Sort { name, declaration: at, arguments, constructors: Vec::new() });
        for case in cases {
            let (mut parts, mut is_boxed) = (self.resolve_all(&case.parts, inside), false);
            // `C of (a * b)` is written and matched just as `C of a * b` is.
            if let ([PartType::Tuple(inner)], []) = (&parts[..], &case.labels[..])
                && !inner.is_empty()
            {
                (parts, is_boxed) = (inner.clone(), true);
            }
            self.sorts[sort].constructors.push(self.constructors.len());
            let (name, labels) = (case.name.clone(), case.labels.clone());
            self.constructors.push(SortCase { name, sort, labels, parts, is_boxed });
        }
        PartType::Sort(sort)
    }

    pub fn constructors_of(&self, sort: usize) -> impl Iterator<Item = (usize, &SortCase)> {
        self.sorts[sort].constructors.iter().map(|&id| (id, &self.constructors[id]))
    }

    /// The constructor of this type that has no parts, and mentions one of the `words`.
    pub fn constant_named(&self, of: &PartType, words: &str) -> Option<usize> {
        self.constants_of(of).into_iter().find(|&id| mentions(&self.constructors[id].name, words))
    }

    /// The constructors of this type that have no parts.
    pub fn constants_of(&self, of: &PartType) -> Vec<usize> {
        let &PartType::Sort(sort) = of else { return Vec::new() };
        self.constructors_of(sort).filter(|(_, c)| c.parts.is_empty()).map(|(id, _)| id).collect()
    }
}

fn predefined(name: &str, mut arguments: Vec<PartType>) -> PartType {
    match (name, arguments.pop()) {
        ("int", _) => PartType::Int,
        ("bool", _) => PartType::Bool,
        ("string" | "String.t", _) => PartType::String,
        ("float", _) => PartType::Float,
        ("char", _) => PartType::Char,
        ("unit", _) => PartType::Tuple(Vec::new()),
        ("list", Some(item)) => PartType::List(Box::new(item)),
        ("array", Some(item)) => PartType::Array(Box::new(item)),
        _ => PartType::Abstract,
    }
}

impl SortCase {
    /// A closure holds code and an environment, which differ between programs that mean the same.
    pub fn is_closure(&self, exp: usize) -> bool {
        let inside = || self.parts.iter().flat_map(PartType::parts);
        let is_named_so = mentions(&self.name, FUNCTION) || mentions(&self.name, "rec thunk lazy");
        let is_environment = |part: &PartType| match part {
            PartType::Function | PartType::Abstract => true,
            PartType::List(item) => item.parts().contains(&&PartType::Sort(self.sort)),
            _ => false,
        };
        let holds_code = inside().any(|part| *part == PartType::Sort(exp));
        let holds_a_body = holds_code || inside().any(|part| *part == PartType::Function);
        let has_parameter = inside().any(|part| *part == PartType::String);
        // Some interpreters use expressions as values.
        if self.sort == exp {
            return is_named_so && holds_code && has_parameter;
        }
        let is_bare_function = self.parts == [PartType::String, PartType::Sort(exp)];
        is_named_so && holds_a_body
            || is_bare_function
            || holds_code && inside().any(is_environment)
    }

    /// The constructor around these parts, as OCaml writes it.
    pub fn written(&self, parts: &[String]) -> String {
        let name = &self.name;
        let is_atom = |part: &str| {
            part.starts_with(['"', '[']) || part.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        match parts {
            [] => name.clone(),
            _ if !self.labels.is_empty() => {
                let fields = self.labels.iter().zip(parts).map(|(a, b)| format!("{a} = {b}"));
                format!("{name} {{{}}}", fields.collect::<Vec<_>>().join("; ")).trim().to_owned()
            }
            [only] if is_atom(only) => format!("{name} {only}"),
            _ => format!("{name}({})", parts.join(", ")),
        }
    }
}

impl PartType {
    /// This type and those inside it, without looking into sorts.
    pub fn parts(&self) -> Vec<&PartType> {
        let (mut parts, mut at) = (vec![self], 0);
        while let Some(&part) = parts.get(at) {
            match part {
                PartType::List(item) | PartType::Array(item) => parts.push(item),
                PartType::Tuple(items) => parts.extend(items),
                _ => {}
            }
            at += 1;
        }
        parts
    }
}
