//! Copies the front end's types into an [`Inventory`].

use rustc_hash::FxHashMap;

use crate::against::ocaml::inventory::{
    DeclaredCase, DeclaredType, DeclaredValue, Inventory, TypeForm, WrittenType,
};
use crate::ocaml::types::declaration::{Body, Field};
use crate::ocaml::types::{DeclarationId, Shape, Ty, Types, predefined};
use crate::ocaml::typing::scope::Entry;

/// These bound the work on a type that is huge, or that leads to many others.
const MAX_DEPTH: usize = 24;
const MAX_NODES: usize = 20_000;

/// The front end's declaration for each type of the inventory, and the other way round.
#[derive(Default)]
pub struct Correspondence {
    pub declarations: Vec<DeclarationId>,
    positions: FxHashMap<DeclarationId, usize>,
}

pub struct Copier<'c> {
    types: &'c Types,
    inventory: &'c mut Inventory,
    known: &'c mut Correspondence,
    nodes_left: usize,
}

impl<'c> Copier<'c> {
    pub fn new(
        types: &'c Types,
        inventory: &'c mut Inventory,
        known: &'c mut Correspondence,
    ) -> Self {
        Copier { types, inventory, known, nodes_left: MAX_NODES }
    }

    /// Adds what a passage has defined.
    pub fn add(mut self, entries: &[Entry], passage: usize) {
        let mut done = self.known.declarations.len();
        let mut pending: Vec<(String, &Entry)> =
            entries.iter().rev().map(|own| (String::new(), own)).collect();
        while let Some((home, entry)) = pending.pop() {
            self.nodes_left = MAX_NODES;
            match entry {
                Entry::Value(name, value) => {
                    let (name, written) = (format!("{home}{name}"), self.written(value.scheme, 0));
                    self.inventory.add_value(DeclaredValue { name, written, horizon: 0, passage });
                }
                Entry::Types(group) => group.iter().for_each(|&id| _ = self.position(id)),
                Entry::Module(name, module) if let Some(structure) = module.structure() => {
                    self.inventory.modules.push(format!("{home}{name}"));
                    let inner =
                        structure.entries.iter().rev().filter(|_| home.matches('.').count() < 3);
                    pending.extend(inner.map(|own| (format!("{home}{name}."), own)));
                }
                Entry::Module(..) | Entry::Exception(..) | Entry::Signature(..) => {}
            }
        }
        while let Some(&id) = self.known.declarations.get(done) {
            self.nodes_left = MAX_NODES;
            self.inventory.types[done].body = self.form(id);
            done += 1;
        }
    }

    /// Its form is filled in later, since types may be recursive.
    fn position(&mut self, id: DeclarationId) -> usize {
        *self.known.positions.entry(id).or_insert_with(|| {
            let declaration = &self.types[id];
            let parameters =
                declaration.variables().into_iter().map(|own| variable(self.types, own));
            self.inventory.types.push(DeclaredType {
                name: format!("{}{}", declaration.home, declaration.name),
                parameters: parameters.collect(),
                body: TypeForm::Abstract,
                horizon: 0,
            });
            self.known.declarations.push(id);
            self.known.declarations.len() - 1
        })
    }

    fn form(&mut self, id: DeclarationId) -> TypeForm {
        let declaration = &self.types[id];
        match (&declaration.body, declaration.equals) {
            (_, Some(other)) => TypeForm::Alias(self.written(other, 0)),
            (Body::Abstract, None) => TypeForm::Abstract,
            (Body::Record(fields), None) => TypeForm::Cases(vec![self.record("", &fields.all)]),
            (Body::Variant(cases), None) => {
                let cases = cases.all.iter().map(|case| match self.types.inline_record(case) {
                    Some(record) => self.record(&case.name, self.types[record].fields()),
                    None => DeclaredCase {
                        name: case.name.to_string(),
                        labels: Vec::new(),
                        parts: self.all(&case.arguments, 0),
                    },
                });
                TypeForm::Cases(cases.collect())
            }
        }
    }

    fn record(&mut self, name: &str, fields: &[Field]) -> DeclaredCase {
        let labels = fields.iter().map(|field| field.name.to_string()).collect();
        let parts = fields.iter().map(|field| self.written(field.ty, 0)).collect();
        DeclaredCase { name: name.to_owned(), labels, parts }
    }

    fn all(&mut self, types: &[Ty], depth: usize) -> Vec<WrittenType> {
        types.iter().map(|&ty| self.written(ty, depth + 1)).collect()
    }

    fn written(&mut self, ty: Ty, depth: usize) -> WrittenType {
        self.nodes_left = self.nodes_left.saturating_sub(1);
        match self.types.shape(ty) {
            _ if depth > MAX_DEPTH || self.nodes_left == 0 => WrittenType::Unknown,
            Shape::Variable { .. } => WrittenType::Variable(variable(self.types, ty)),
            Shape::Tuple(parts) => WrittenType::Tuple(self.all(parts, depth)),
            Shape::Arrow(_, [parameter, result]) => {
                let parameter = self.written(*parameter, depth + 1);
                WrittenType::Function(match self.written(*result, depth + 1) {
                    WrittenType::Function(rest) => [vec![parameter], rest].concat(),
                    result => vec![parameter, result],
                })
            }
            Shape::Named(id, arguments) if *id <= predefined::LIST => {
                WrittenType::Named(self.types[*id].name.to_string(), self.all(arguments, depth))
            }
            Shape::Named(id, arguments) => {
                WrittenType::Declared(self.position(*id), self.all(arguments, depth))
            }
        }
    }
}

fn variable(types: &Types, ty: Ty) -> String {
    format!("{:?}", types.find(ty))
}
