//! Capture-avoiding substitution, for the `subst` command and the `subst` engine alike.
//!
//! It works inside one tree. What does not change is shared rather than copied, and so is each
//! replacement among its occurrences.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::syntax::spelling::grouped;
use crate::syntax::{
    Binder, Error, ErrorKind, Mark, Node, NodeId, Symbol, Term, Tree, Visit, Walk,
};

/// The most nodes that a substitution's result may have when it is written out.
pub const MAX_TERM_SIZE: u64 = 1 << 22;

const NAME_BYTES_PER_NODE: usize = 16;

impl Term {
    /// This term with `replacement` for each free occurrence of `name`. A binder that would capture
    /// a free name of `replacement` is renamed, and no other is.
    ///
    /// ```
    /// let term: tristack::Term = "fun y -> x * y".parse()?;
    /// let result = term.substitute("x", &"y + 1".parse()?)?;
    /// assert_eq!(result.to_string(), "fun y' -> (y + 1) * y' end");
    /// # Ok::<(), tristack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `unsupported` if the two are in different notations, and `limit` if the result is too large.
    pub fn substitute(&self, name: &str, replacement: &Term) -> Result<Term, Error> {
        if self.notation != replacement.notation {
            let (own, other) = (self.notation, replacement.notation);
            let message = format!(
                "the term is in {own} notation, but its replacement is in {other} notation"
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        // The result is no part of either text, so it keeps neither.
        let mut tree = Tree::default();
        let root = tree.graft(&self.tree, self.root);
        let replacement = (tree.intern(name), tree.graft(&replacement.tree, replacement.root));
        let mut substituter = Substituter::new(tree);
        let result = substituter.substitute(root, &[replacement]);
        if is_too_large_to_write(&substituter.tree, result) {
            let message = format!("the result's size is over {} nodes", grouped(MAX_TERM_SIZE));
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(Term::extract(&substituter.tree, result, self.notation))
    }
}

/// Annotations and long names count too, since each use of a replacement repeats them.
fn is_too_large_to_write(tree: &Tree, root: NodeId) -> bool {
    let mut annotation_sizes: Vec<usize> = Vec::new();
    for annotation in tree.annotations() {
        let parts = annotation.parts().map(|part| annotation_sizes[part.0 as usize]);
        annotation_sizes.push(1 + parts.sum::<usize>());
    }
    let of_name = |name: Symbol| tree[name].len() / NAME_BYTES_PER_NODE;
    let of_binder = |Binder { name, annotation, .. }| {
        of_name(name) + annotation.map_or(0, |whole| annotation_sizes[whole.0 as usize])
    };
    let mut size = 0;
    tree.walk(root).any(|visit| {
        let Visit::Enter(id) = visit else { return false };
        size += tree.node_weight(id);
        size += match tree[id] {
            Node::Den(name, _) => of_name(name),
            _ => tree.binders(id).iter().map(|binder| of_binder(tree[binder])).sum(),
        };
        size as u64 > MAX_TERM_SIZE
    })
}

pub struct Substituter {
    pub tree: Tree,
    /// How many nodes have been looked at.
    pub work: u64,
    facts: Vec<Facts>,
    /// Each renamed name, with the one that it becomes. No input holds the new one.
    fresh_names: FxHashMap<Symbol, Symbol>,
}

#[derive(Clone, Default)]
struct Facts {
    copy_of: Option<NodeId>,
    seal: Option<Rc<Seal>>,
}

/// What is known of a term that has served as a replacement. No binder around it binds its free
/// names, so later substitutions pass it by.
#[derive(Default)]
pub struct Seal {
    pub size: u64,
    free: Rc<FxHashSet<Symbol>>,
    constant: Option<NodeId>,
}

/// What a name stands for at one point of a walk.
#[derive(Clone, Copy)]
enum Meaning {
    Itself,
    /// The replacement at this index.
    Replaced(usize),
    Renamed(Symbol),
}

/// The meaning of each name that has ever had another than itself, the innermost last.
struct Meanings(FxHashMap<Symbol, SmallVec<[Meaning; 2]>>);

impl Substituter {
    pub fn new(tree: Tree) -> Self {
        Substituter { tree, work: 0, facts: Vec::new(), fresh_names: FxHashMap::default() }
    }

    /// `root` with every name replaced at once. Of two replacements for one name, the later wins.
    pub fn substitute(&mut self, root: NodeId, replacements: &[(Symbol, NodeId)]) -> NodeId {
        let capturing = self.capturing_binders(root, replacements);
        let mut meanings = Meanings::new(replacements);
        let (mut walk, mut results, mut scopes_seen) = (Walk::new(root), Vec::new(), 0);
        while let Some(visit) = walk.next(&self.tree) {
            match visit {
                Visit::Enter(id) if self.seal_of(id).is_some() => {
                    walk.skip();
                    results.push(id);
                }
                Visit::Enter(_) => self.work += 1,
                Visit::Bind(id) => {
                    for binder in self.tree.binders(id).iter() {
                        let name = self.tree[binder].name;
                        match capturing.contains(&(scopes_seen, name)) {
                            true => meanings.rename(name, self.fresh_name(name)),
                            false => meanings.hide(name),
                        }
                    }
                    scopes_seen += 1;
                }
                Visit::Leave(id) => {
                    let result = self.rebuild(id, &meanings, replacements, &mut results);
                    results.push(result);
                    meanings.leave(&self.tree, id);
                }
            }
        }
        results[0]
    }

    /// Each binder that would capture, as its scope's number in the walk and its name: one whose
    /// name is free in a replacement that is used inside its scope.
    fn capturing_binders(
        &mut self,
        root: NodeId,
        replacements: &[(Symbol, NodeId)],
    ) -> FxHashSet<(usize, Symbol)> {
        let seals = replacements.iter().map(|&(_, term)| self.seal(term)).enumerate();
        let open: Vec<_> = seals.filter(|(_, seal)| !seal.free.is_empty()).collect();
        let mut capturing = FxHashSet::default();
        if open.is_empty() {
            return capturing;
        }
        let uses_that_hold = |name: Symbol, uses: &[u64]| -> u64 {
            open.iter().filter(|(_, seal)| seal.free.contains(&name)).map(|(at, _)| uses[*at]).sum()
        };
        let (mut meanings, mut uses) = (Meanings::new(replacements), vec![0; replacements.len()]);
        let (mut walk, mut at_entry, mut scopes_seen) = (Walk::new(root), Vec::new(), 0);
        while let Some(visit) = walk.next(&self.tree) {
            match visit {
                Visit::Enter(id) if self.seal_of(id).is_some() => walk.skip(),
                Visit::Enter(id) => {
                    if let Meaning::Replaced(at) = meanings.of_node(self.tree[id]) {
                        uses[at] += 1;
                    }
                }
                Visit::Bind(id) => {
                    for name in self.tree.binders(id).iter().map(|binder| self.tree[binder].name) {
                        meanings.hide(name);
                        at_entry.push((scopes_seen, name, uses_that_hold(name, &uses)));
                    }
                    scopes_seen += 1;
                }
                Visit::Leave(id) => {
                    meanings.leave(&self.tree, id);
                    let own = at_entry.drain(at_entry.len() - self.tree.binders(id).len()..);
                    let used =
                        own.filter(|&(_, name, before)| uses_that_hold(name, &uses) > before);
                    capturing.extend(used.map(|(scope, name, _)| (scope, name)));
                }
            }
        }
        capturing
    }

    /// The node with its new children, which it takes from `results`, and its new names.
    fn rebuild(
        &mut self,
        id: NodeId,
        meanings: &Meanings,
        replacements: &[(Symbol, NodeId)],
        results: &mut Vec<NodeId>,
    ) -> NodeId {
        let (node, span) = (self.tree[id], self.tree.span(id));
        let copy = match (node, meanings.of_node(node)) {
            // Each use of a constant gets a node of its own, so that an error can point to it.
            (_, Meaning::Replaced(at)) if self.constant_at(replacements[at].1).is_some() => {
                let copy = self.tree.add(self.tree[replacements[at].1], span);
                self.facts_of(copy).seal = self.seal_of(replacements[at].1).cloned();
                copy
            }
            (_, Meaning::Replaced(at)) => return replacements[at].1,
            (Node::Den(_, notation), Meaning::Renamed(new)) => {
                self.tree.add(Node::Den(new, notation), span)
            }
            _ => {
                let tree = &mut self.tree;
                let (old, mut binders) = (tree.children(id), tree.binders(id));
                let new: SmallVec<[_; 4]> = results.drain(results.len() - old.len()..).collect();
                // A binder is renamed only around a replacement, so then a child has changed too.
                if new == old {
                    return id;
                }
                let renamed = |binder: Binder| match meanings.of(binder.name) {
                    Meaning::Renamed(name) => Binder { name, ..binder },
                    _ => binder,
                };
                if binders.iter().any(|binder| renamed(tree[binder]).name != tree[binder].name) {
                    let all: Vec<_> = binders.iter().map(|binder| renamed(tree[binder])).collect();
                    binders = tree.add_binders(all);
                }
                tree.add_like(node, binders, &new, span)
            }
        };
        self.facts_of(copy).copy_of = Some(self.original(id));
        copy
    }

    /// `y'`, or else `y1`, `y2` and so on.
    fn fresh_name(&mut self, name: Symbol) -> Symbol {
        *self.fresh_names.entry(name).or_insert_with(|| {
            let (mut fresh, mut number) = (format!("{}'", &self.tree[name]), 0);
            while self.tree.symbol(&fresh).is_some() {
                number += 1;
                fresh = format!("{}{number}", &self.tree[name]);
            }
            self.tree.intern(&fresh)
        })
    }

    /// Works out a term's size and free names, and keeps later substitutions out of it.
    pub fn seal(&mut self, root: NodeId) -> Rc<Seal> {
        if let Some(seal) = self.seal_of(root) {
            return Rc::clone(seal);
        }
        let (mut seal, mut walk, mut work) = (Seal::default(), Walk::new(root), 0);
        let mut bound = FxHashMap::<Symbol, u32>::default();
        while let Some(visit) = walk.next(&self.tree) {
            let names = |id| self.tree.binders(id).iter().map(|binder| self.tree[binder].name);
            match visit {
                Visit::Enter(id) if let Some(inner) = self.seal_of(id) => {
                    walk.skip();
                    seal.absorb(inner);
                }
                Visit::Enter(id) => {
                    work += 1;
                    seal.size = seal.size.saturating_add(self.tree.node_weight(id) as u64);
                    if let Node::Den(name, _) = self.tree[id]
                        && bound.get(&name).is_none_or(|&binders| binders == 0)
                    {
                        Rc::make_mut(&mut seal.free).insert(name);
                    }
                }
                Visit::Bind(id) => names(id).for_each(|name| *bound.entry(name).or_default() += 1),
                Visit::Leave(id) => names(id).for_each(|name| *bound.entry(name).or_default() -= 1),
            }
        }
        self.work += work;
        Rc::clone(self.facts_of(root).seal.insert(Rc::new(seal)))
    }

    /// Marks a `Den` as standing for a value, so that it counts as no name at all.
    pub fn seal_as_constant(&mut self, den: NodeId) {
        self.facts_of(den).seal =
            Some(Rc::new(Seal { size: 1, constant: Some(den), ..Seal::default() }));
    }

    /// The constant that this node is a use of.
    pub fn constant_at(&self, id: NodeId) -> Option<NodeId> {
        self.seal_of(id)?.constant
    }

    /// The node of the first tree that this one was made from.
    pub fn original(&self, id: NodeId) -> NodeId {
        self.facts.get(id.0 as usize).and_then(|facts| facts.copy_of).unwrap_or(id)
    }

    /// Forgets the nodes made since `mark`.
    pub fn truncate(&mut self, mark: Mark) {
        self.tree.truncate(mark);
        self.facts.truncate(self.tree.node_count());
    }

    /// Roughly the memory held, with the slack of growing tables.
    pub fn bytes(&self) -> usize {
        2 * self.tree.bytes() + self.facts.len() * (2 * size_of::<Facts>() + size_of::<Seal>())
    }

    fn seal_of(&self, id: NodeId) -> Option<&Rc<Seal>> {
        self.facts.get(id.0 as usize)?.seal.as_ref()
    }

    fn facts_of(&mut self, id: NodeId) -> &mut Facts {
        self.facts.resize(self.tree.node_count(), Facts::default());
        &mut self.facts[id.0 as usize]
    }
}

impl Seal {
    fn absorb(&mut self, part: &Seal) {
        self.size = self.size.saturating_add(part.size);
        if self.free.is_empty() {
            self.free = Rc::clone(&part.free);
        } else if !Rc::ptr_eq(&self.free, &part.free) && !part.free.is_subset(&self.free) {
            Rc::make_mut(&mut self.free).extend(part.free.iter());
        }
    }
}

impl Meanings {
    fn new(replacements: &[(Symbol, NodeId)]) -> Self {
        let entry = |(at, &(name, _))| (name, SmallVec::from_elem(Meaning::Replaced(at), 1));
        Meanings(replacements.iter().enumerate().map(entry).collect())
    }

    fn of(&self, name: Symbol) -> Meaning {
        self.0.get(&name).and_then(|stack| stack.last().copied()).unwrap_or(Meaning::Itself)
    }

    fn of_node(&self, node: Node) -> Meaning {
        if let Node::Den(name, _) = node { self.of(name) } else { Meaning::Itself }
    }

    fn hide(&mut self, name: Symbol) {
        if let Some(stack) = self.0.get_mut(&name) {
            stack.push(Meaning::Itself);
        }
    }

    fn rename(&mut self, name: Symbol, new: Symbol) {
        self.0.entry(name).or_default().push(Meaning::Renamed(new));
    }

    /// A binder that `hide` passed over is outside all that were pushed, so its pop finds nothing.
    fn leave(&mut self, tree: &Tree, id: NodeId) {
        for binder in tree.binders(id).iter() {
            self.0.get_mut(&tree[binder].name).and_then(SmallVec::pop);
        }
    }
}
