//! The simpler programs that a failing one might be replaced by.
//!
//! An edit need not keep the program's meaning, or even leave it well typed: it is kept only if the
//! evaluators still disagree. The programs are generated ones, so they are small and shallow.

use quickcheck::{Arbitrary, Gen};

use super::Sample;
use super::generate::{Recipe, reader};
use crate::analysis::resolve::Resolution;
use crate::runtime::Options;
use crate::syntax::{BinaryOp, Binder, BinderId, Node, NodeId, Span, Symbol, Term, Tree, print};

/// A program, and the options to run it under.
#[derive(Clone, Debug)]
pub struct Case {
    pub term: Term,
    pub options: Options,
}

#[derive(Clone, Copy)]
enum Edit {
    /// Puts the second node, which is inside the first, in its place.
    Hoist(NodeId, NodeId),
    Replace(NodeId, Node),
    /// Puts a `Let`'s right side in place of each use of its name.
    Inline(NodeId),
    /// Turns a call of a `Fun` into a `Let` for each parameter.
    Reduce(NodeId),
    /// Drops one binding of a `Declrec`, field of a `Record` or arm of a `Match`.
    DropPart(NodeId, usize),
    /// Drops this parameter of every function with this arity, and this argument of every call.
    DropParameter {
        arity: usize,
        at: usize,
    },
    DropAnnotations,
    /// Gives this name, wherever it occurs, a letter that is not in use.
    Rename(Symbol, char),
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Self {
        Recipe::arbitrary(random).follow(random).into()
    }

    /// Each is smaller or has more default options, so shrinking ends.
    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (Case { term, options }, size) = (self.clone(), size(&self.term));
        let plainer =
            plainer_options(&self.options).map(|options| Case { options, ..self.clone() });
        let names = Resolution::new(&term.tree, term.root);
        let smaller = (edits(&term).into_iter())
            .filter_map(move |edit| edited(&term, &names, edit))
            .filter(move |term| self::size(term) < size)
            .map(move |term| Case { term, options: options.clone() });
        Box::new(smaller.chain(plainer.collect::<Vec<_>>()))
    }
}

impl From<Sample> for Case {
    fn from(Sample { term, options, .. }: Sample) -> Self {
        Case { term, options }
    }
}

pub(super) fn plainer_options(options: &Options) -> impl Iterator<Item = Options> {
    let Options { scope, passing, order, tail_calls, .. } = Options::default();
    let each_reset = [
        Options { scope, ..options.clone() },
        Options { passing, ..options.clone() },
        Options { order, ..options.clone() },
        Options { tail_calls, ..options.clone() },
    ];
    each_reset.into_iter().filter(move |reset| reset != options)
}

/// The constructs and binders, then the lazy lists, then the characters, then the sum of the literals.
fn size(term: &Term) -> (usize, usize, usize, u64) {
    let tree = &*term.tree;
    let magnitude = |id| if let Node::Eint(n) = tree[id] { n.unsigned_abs() } else { 0 };
    let literals = tree.subterms(term.root).map(magnitude).fold(0, u64::saturating_add);
    let lazy = tree.subterms(term.root).filter(|&id| matches!(tree[id], Node::Lazy(..))).count();
    (tree.node_count() + tree.binder_count(), lazy, term.to_string().len(), literals)
}

/// Those that remove the most come first.
fn edits(term: &Term) -> Vec<Edit> {
    let (tree, root) = (&*term.tree, term.root);
    let is_expression = |&id: &NodeId| !matches!(tree[id], Node::Arm { .. });
    let expressions = || tree.subterms(root).filter(is_expression);
    let mut edits: Vec<Edit> = expressions().skip(1).map(|id| Edit::Hoist(root, id)).collect();
    let literals = literals_for(term);
    for id in expressions() {
        let children = tree.children(id);
        let grandchildren = children.iter().flat_map(|&child| tree.children(child));
        edits.extend(
            children
                .iter()
                .copied()
                .chain(grandchildren)
                .filter(is_expression)
                .map(|part| Edit::Hoist(id, part)),
        );
        edits.extend(literals.iter().map(|&literal| Edit::Replace(id, literal)));
        let arity = tree.binders(id).len();
        match tree[id] {
            Node::Eint(n) => {
                edits.extend(n.shrink().map(|less| Edit::Replace(id, Node::Eint(less))))
            }
            Node::Let { .. } => edits.push(Edit::Inline(id)),
            Node::Appl { callee, .. } if tree.is_fun(callee) => edits.push(Edit::Reduce(id)),
            Node::Fun { .. } => {
                edits.extend((0..arity).map(|at| Edit::DropParameter { arity, at }))
            }
            Node::Declrec { .. } if arity > 1 => {
                edits.extend((0..arity).map(|at| Edit::DropPart(id, at)));
            }
            Node::Record { values, .. } => {
                edits.extend((0..values.len()).map(|at| Edit::DropPart(id, at)));
            }
            Node::Match { arms, .. } if arms.len() > 1 => {
                edits.extend((1..=arms.len()).map(|at| Edit::DropPart(id, at)));
            }
            Node::Lazy(head, tail) => {
                edits.push(Edit::Replace(id, Node::Binary(BinaryOp::Cons, head, tail)));
            }
            _ => {}
        }
    }
    edits.push(Edit::DropAnnotations);
    if let Some(letter) = ('a'..='z').find(|letter| tree.symbol(&letter.to_string()).is_none()) {
        edits
            .extend((0..tree.symbol_count() as u32).map(|name| Edit::Rename(Symbol(name), letter)));
    }
    edits
}

/// Those of data are taken from the program, since an evaluator may not know any others.
fn literals_for(term: &Term) -> Vec<Node> {
    let tree = &*term.tree;
    let nodes = || tree.subterms(term.root).map(|id| tree[id]);
    let strings =
        nodes().filter_map(|node| if let Node::Estring(s) = node { Some(s) } else { None });
    let shortest = strings.min_by_key(|&text| tree[text].len()).map(Node::Estring);
    let data = [Node::Nil, Node::Unit { is_implied: false }];
    let plain = [Node::Eint(0), Node::Eint(1), Node::Ebool(true), Node::Ebool(false)];
    let used = data.into_iter().filter(|&literal| nodes().any(|node| node == literal));
    plain.into_iter().chain(used).chain(shortest).collect()
}

/// The edited program, read from its text so that errors have positions in that.
fn edited(term: &Term, names: &Resolution, edit: Edit) -> Option<Term> {
    let mut editor = Editor { old: &term.tree, new: Tree::clone(&term.tree), names, edit };
    let root = editor.copy(term.root);
    reader(term.notation).read_one(&print::whole(&editor.new, root, term.notation)).ok()
}

struct Editor<'t> {
    old: &'t Tree,
    /// It starts as a clone, so the old names and literals hold in it.
    new: Tree,
    names: &'t Resolution,
    edit: Edit,
}

impl Editor<'_> {
    fn copy(&mut self, id: NodeId) -> NodeId {
        let old = self.old;
        match (self.edit, old[id]) {
            (Edit::Hoist(at, part), _) if at == id => part,
            (Edit::Replace(at, node), _) if at == id => self.new.add(node, Span::default()),
            (Edit::Inline(at), Node::Let { body, .. }) if at == id => self.copy(body),
            (Edit::Inline(at), Node::Den(..))
                if let Node::Let { binder, value, .. } = old[at]
                    && self.names.binder(id) == Some(binder) =>
            {
                value
            }
            (Edit::Reduce(at), Node::Appl { callee, args })
                if at == id
                    && let Node::Fun { params, body } = old[callee] =>
            {
                params.iter().zip(&old[args]).rev().fold(body, |body, (binder, &value)| {
                    self.new.add(Node::Let { binder, value, body }, Span::default())
                })
            }
            (Edit::Rename(old_name, letter), Node::Den(name, notation)) if name == old_name => {
                let name = self.new.intern(&letter.to_string());
                self.new.add(Node::Den(name, notation), Span::default())
            }
            _ => self.copy_parts(id),
        }
    }

    fn copy_parts(&mut self, id: NodeId) -> NodeId {
        let old = self.old;
        let mut binders: Vec<Binder> = old.binders(id).iter().map(|b| self.binder(b)).collect();
        let mut parts: Vec<NodeId> = old.children(id).into_iter().map(|c| self.copy(c)).collect();
        match (self.edit, old[id]) {
            (Edit::DropPart(whole, at), Node::Record { .. }) if whole == id => {
                let mut labels = old.labels(id).to_vec();
                labels.remove(at);
                parts.remove(at);
                return self.new.add_record(&labels, &parts, Span::default());
            }
            (Edit::DropPart(whole, at), node) if whole == id => {
                if let Node::Declrec { .. } = node {
                    binders.remove(at);
                }
                parts.remove(at);
            }
            (Edit::DropParameter { arity, at }, Node::Fun { .. }) if binders.len() == arity => {
                binders.remove(at);
            }
            (Edit::DropParameter { arity, at }, Node::Appl { args, .. }) if args.len() == arity => {
                parts.remove(1 + at);
            }
            _ => {}
        }
        let binders = self.new.add_binders(binders);
        self.new.add_like(old[id], binders, &parts, Span::default())
    }

    fn binder(&mut self, id: BinderId) -> Binder {
        match self.edit {
            Edit::DropAnnotations => Binder { annotation: None, result: None, ..self.old[id] },
            Edit::Rename(name, letter) if name == self.old[id].name => {
                Binder { name: self.new.intern(&letter.to_string()), ..self.old[id] }
            }
            _ => self.old[id],
        }
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::{Arbitrary, Gen};

    use super::Case;

    #[test]
    fn a_case_shrinks_to_the_one_construct_that_matters() {
        let mut random = Gen::from_size_and_seed(60, 1);
        let divides = |case: &Case| case.term.to_string().contains(" / ");
        let cases = std::iter::repeat_with(|| Case::arbitrary(&mut random));
        for mut case in cases.filter(divides).take(5) {
            while let Some(smaller) = case.shrink().find(divides) {
                case = smaller;
            }
            assert_eq!(case.term.tree.node_count(), 3, "{}", case.term);
            assert_eq!((case.options.order, case.options.passing), (None, Default::default()));
        }
    }
}
