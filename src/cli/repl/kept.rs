//! The kept declarations: their live values, and their text for closing a term.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Unbounded};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analysis::types::{SettledType, Type};
use crate::engine::machine::Toplevel;
use crate::runtime::{Host, Options, Scope, Stats};
use crate::syntax::spelling::{nearest, quoted};
use crate::syntax::{Error, ErrorKind, Integer, Node, NodeId, Notation, Place, Symbol, Term, Tree};

#[derive(Default)]
pub struct Kept {
    pub toplevel: Toplevel,
    /// For each name, the numbers of the declarations that bind it, in order.
    binders: BTreeMap<String, Vec<usize>>,
    /// The same for the names of types.
    types: BTreeMap<String, Vec<usize>>,
    /// For each declaration that `:type` has come to, the types of its names, if they are settled.
    settled: Vec<Option<FxHashMap<Symbol, SettledType>>>,
}

/// How many names on each side of a slip in the alphabet, and how many of the latest declarations,
/// are searched for what it may mean.
const NEARBY: usize = 100;

/// The characters of a value that a list of names shows.
const SHOWN_WIDTH: usize = 160;

impl Kept {
    /// Gives the names that are now bound.
    pub fn declare(
        &mut self,
        term: &Term,
        options: &Options,
        host: &mut dyn Host,
        stats: &mut Stats,
    ) -> Result<Vec<String>, Error> {
        let first = self.toplevel.declarations().len();
        self.toplevel.declare(term, options, host, stats)?;
        let (tree, mut names) = (self.toplevel.tree(), Vec::new());
        for (&id, number) in self.toplevel.declarations()[first..].iter().zip(first..) {
            if let Node::Typedef { name, .. } = tree[id] {
                self.types.entry(tree[name].to_owned()).or_default().push(number);
            }
            for name in tree.binders(id).iter().map(|binder| tree.binder_name(binder)) {
                self.binders.entry(name.to_owned()).or_default().push(number);
                names.push(name.to_owned());
            }
        }
        Ok(names)
    }

    /// In alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.binders.keys().map(String::as_str)
    }

    pub fn type_names(&self) -> impl Iterator<Item = &str> {
        self.types.keys().map(String::as_str)
    }

    pub fn binds(&self, name: &str) -> bool {
        self.binders.contains_key(name)
    }

    /// The value of `name`, if it is an integer of one word. A wider one would be a costly copy.
    pub fn number(&self, name: &str) -> Option<Integer> {
        self.toplevel.word_of(name).map(Integer::from)
    }

    /// `name = value`.
    pub fn describe(&self, name: &str) -> String {
        let value = self.toplevel.glimpse_of(name, SHOWN_WIDTH);
        format!("{name} = {}", value.unwrap_or_default())
    }

    /// Where the binder that is in force for `name` was written.
    pub fn place_of(&self, name: &str) -> Option<Place> {
        let (tree, latest) = (self.toplevel.tree(), *self.binders.get(name)?.last()?);
        let mut binders = tree.binders(self.toplevel.declarations()[latest]).iter();
        tree.place(tree[binders.find(|&binder| tree.binder_name(binder) == name)?].span)
    }

    /// The type of `term` within the declarations.
    pub fn type_of(&mut self, term: &Term, max_memory: u64) -> Result<Type, Error> {
        let (tree, declarations) = (self.toplevel.tree(), self.toplevel.declarations());
        for (number, &id) in declarations.iter().enumerate().skip(self.settled.len()) {
            let declaration = without_body(tree, id, term.notation);
            let types = (!self.names_a_kept_type(&declaration)).then(|| {
                declaration.declared_types(|it| self.settled_type(it, number), max_memory)
            });
            let names = tree.binders(id).iter().map(|binder| tree[binder].name);
            self.settled.push(types.flatten().map(|types| names.zip(types).collect()));
        }
        let quickly = (!self.names_a_kept_type(term))
            .then(|| term.type_knowing(|it| self.settled_type(it, usize::MAX), max_memory));
        let slowly = || self.around(term, Scope::Static).infer_type_within(max_memory);
        quickly.flatten().map_or_else(slowly, Ok)
    }

    /// The type that `name` has before the declaration of this number.
    fn settled_type(&self, name: &str, before: usize) -> Option<SettledType> {
        let binders = self.binders.get(name)?;
        let latest = *binders[..binders.partition_point(|&number| number < before)].last()?;
        self.settled[latest].as_ref()?.get(&self.toplevel.tree().symbol(name)?).cloned()
    }

    fn names_a_kept_type(&self, term: &Term) -> bool {
        let mut names = term.tree.annotations().iter().flat_map(|written| written.symbols());
        names.any(|name| self.types.contains_key(&term.tree[name]))
    }

    /// `term` as the body of the declarations that it can reach under `scope`.
    pub fn around(&self, term: &Term, scope: Scope) -> Term {
        let needed = self.needed_by(term, scope);
        if needed.is_empty() {
            return term.clone();
        }
        let mut tree = Tree::new(Arc::clone(term.tree.source()));
        let mut whole = tree.graft(&term.tree, term.root);
        for number in needed.into_iter().rev() {
            let id = tree.graft(self.toplevel.tree(), self.toplevel.declarations()[number]);
            let mut parts = tree.children(id);
            parts.pop();
            parts.push(whole);
            whole = tree.add_like(tree[id], tree.binders(id), &parts, tree.span(id));
        }
        Term::extract(&tree, whole, term.notation)
    }

    fn needed_by(&self, term: &Term, scope: Scope) -> BTreeSet<usize> {
        let (tree, declarations) = (self.toplevel.tree(), self.toplevel.declarations());
        let (mut needed, mut users) = (BTreeSet::new(), vec![(term.clone(), declarations.len())]);
        let mut followed = BTreeSet::new();
        while let Some((user, own_number)) = users.pop() {
            let mut used = Vec::new();
            for name in user.tree.annotations().iter().flat_map(|written| written.symbols()) {
                let definitions = self.types.get(&user.tree[name]).map_or(&[][..], Vec::as_slice);
                let earlier = definitions.iter().rfind(|&&number| number < own_number);
                used.extend(earlier.or(definitions.first()));
            }
            for name in user.free_names() {
                let binders = self.binders.get(name).map_or(&[][..], Vec::as_slice);
                let earlier = &binders[..binders.partition_point(|&number| number < own_number)];
                // Under dynamic scope it depends on the caller which binder is in force.
                let is_dynamic = scope == Scope::Dynamic && followed.insert(name.to_owned());
                let latest = &earlier[earlier.len().saturating_sub(1)..];
                used.extend(if is_dynamic { binders } else { latest });
            }
            for number in used.into_iter().filter(|&number| needed.insert(number)) {
                users.push((Term::extract(tree, declarations[number], Notation::Decl), number));
            }
        }
        needed
    }

    /// A run knows only its own phrase's names, so a slip for a kept one is noticed here.
    pub fn with_suggestion(&self, error: &Error) -> Error {
        let unexplained = error.kind() == ErrorKind::Unbound && error.help().is_none();
        let written = error.place().filter(|_| unexplained).map(|at| at.source.slice(at.span));
        // Term notation has the name in quotes.
        let name = written.map(|den| den.split('"').nth(1).unwrap_or(den));
        match name.and_then(|name| nearest(name, self.names_near(name))) {
            Some(near) => error.clone().with_help(format!("did you mean {}?", quoted(near))),
            None => error.clone(),
        }
    }

    /// All the names, unless there are very many.
    fn names_near(&self, slip: &str) -> impl Iterator<Item = &str> {
        let (tree, declarations) = (self.toplevel.tree(), self.toplevel.declarations());
        let before = self.binders.range::<str, _>((Unbounded, Excluded(slip))).rev().take(NEARBY);
        let after = self.binders.range::<str, _>((Excluded(slip), Unbounded)).take(NEARBY);
        let latest = declarations.iter().rev().take(NEARBY).flat_map(|&id| tree.binders(id).iter());
        let mut names: BTreeSet<&str> = before.chain(after).map(|(name, _)| &**name).collect();
        names.extend(latest.map(|binder| tree.binder_name(binder)));
        names.into_iter()
    }
}

/// A kept declaration, with `()` for its body.
fn without_body(from: &Tree, declaration: NodeId, notation: Notation) -> Term {
    let mut tree = Tree::new(Arc::clone(from.source()));
    let id = tree.graft(from, declaration);
    let (span, mut parts) = (tree.span(id), tree.children(id));
    parts.pop();
    parts.push(tree.add(Node::Unit { is_implied: true }, span));
    let whole = tree.add_like(tree[id], tree.binders(id), &parts, span);
    Term::extract(&tree, whole, notation)
}
