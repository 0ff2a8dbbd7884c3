//! Programs in one of tristack's own notations, for a command that reads all of it.

use super::runner::End;
use super::talk::{ANSWER, Link};
use super::trial::{Expected, Language, Tag, Trial};
use crate::against::Obstacle;
use crate::check::{Feature, Generator};
use crate::runtime::Options;
use crate::syntax::{
    BinaryOp, Node, NodeId, Notation, Reader, ShortCircuit, Span, Term, Tree, UnaryOp,
};

/// The tag of a program that must stop with an error.
const ERRORS: Tag = "errors";

/// A program for each part that a parser may well lack. Decl and brace notation write them alike.
const PROBES: [(Feature, &str); 7] = [
    (Feature::Remainder, "7 % 4"),
    (Feature::Unit, "(); 1"),
    (Feature::Strings, "\"a\"; 1"),
    (Feature::Records, "{a = 1}; 1"),
    (Feature::Variants, "#a(1); 1"),
    (Feature::Lists, "1 :: nil; 1"),
    (Feature::LazyLists, "1 :? nil; 1"),
];

pub struct WholeNotation {
    pub notation: Notation,
    pub without: Vec<Feature>,
    pub options: Options,
}

/// Whether it takes the forms that only decl notation has, and no student's grammar.
pub fn reads_decl_notation(link: &mut Link) -> Result<bool, Obstacle> {
    let heard = link.probe(&format!("declrec f = fun x' -> var(x') end in f(1); {ANSWER} end"))?;
    Ok(!heard.has_failed && heard.values == [ANSWER])
}

impl WholeNotation {
    /// Leaves out the parts whose simplest program the command refuses, and names them.
    pub fn leave_out_what_is_lacked(&mut self, link: &mut Link) -> Result<Vec<Feature>, Obstacle> {
        let mut probes = PROBES.to_vec();
        let is_left_out = |feature| {
            self.without.contains(&feature)
                || (feature == Feature::LazyLists && self.without.contains(&Feature::Lists))
        };
        probes.retain(|&(feature, _)| self.notation != Notation::Term && !is_left_out(feature));
        let answers = link.ask(&Vec::from_iter(probes.iter().map(|&(_, program)| program)))?;
        let refused = probes.iter().zip(answers).filter(|(_, it)| matches!(it.end, End::Exit(1..)));
        let lacked: Vec<Feature> = refused.map(|(&(feature, _), _)| feature).collect();
        self.without.extend(&lacked);
        Ok(lacked)
    }

    /// At most `most` programs are looked at.
    pub fn trials(&self, seed: u64, most: usize) -> impl Iterator<Item = Trial> {
        let generator = Generator::new(seed).with(Feature::ALL).without(&self.without);
        let samples = generator.notation(self.notation).samples().take(most);
        samples.filter_map(|sample| self.trial(sample.term))
    }

    fn uses_what_is_left_out(&self, term: &Term, expected: &Expected) -> bool {
        let tree = &*term.tree;
        let is_left_out = |feature: Feature| self.without.contains(&feature);
        let is_typed = |id| tree.binders(id).iter().any(|binder| tree[binder].annotation.is_some());
        tree.subterms(term.root).filter_map(|id| feature_of(tree, id)).any(is_left_out)
            || (is_left_out(Feature::Annotations) && tree.subterms(term.root).any(is_typed))
            || (is_left_out(Feature::IntegerGuards) && !self.has_boolean_guards(term, expected))
    }

    /// Whether it does the same when each guard `g` is `g && true`, which must be a boolean.
    fn has_boolean_guards(&self, term: &Term, expected: &Expected) -> bool {
        let mut strict = Tree::clone(&term.tree);
        let root = with_strict_guards(&term.tree, term.root, &mut strict);
        let text = crate::syntax::print::whole(&strict, root, term.notation);
        let strict = Reader::new().notation(term.notation).read_one(&text);
        self.notation == Notation::Term
            || strict.is_ok_and(|it| Expected::of(&it, &self.options).as_ref() == Some(expected))
    }
}

impl Language for WholeNotation {
    fn trial(&self, term: Term) -> Option<Trial> {
        let expected = Expected::of(&term, &self.options)?;
        if self.uses_what_is_left_out(&term, &expected) {
            return None;
        }
        let nodes = term.tree.subterms(term.root).map(|id| term.tree[id]);
        let forms = nodes.filter(|node| !matches!(node, Node::Eint(_) | Node::Arm { .. }));
        let errors = matches!(expected, Expected::Error(_)).then_some(ERRORS);
        let tags = errors.into_iter().chain(forms.map(Node::constructor)).collect();
        Some(Trial { text: term.to_string(), term, expected, tags })
    }
}

fn with_strict_guards(old: &Tree, id: NodeId, new: &mut Tree) -> NodeId {
    let copy = |child| with_strict_guards(old, child, new);
    let mut parts: Vec<NodeId> = old.children(id).into_iter().map(copy).collect();
    if let Node::Ifthenelse { .. } | Node::While { .. } = old[id] {
        let truth = new.add(Node::Ebool(true), Span::default());
        parts[0] =
            new.add(Node::ShortCircuit(ShortCircuit::AndAlso, parts[0], truth), Span::default());
    }
    new.add_like(old[id], old.binders(id), &parts, Span::default())
}

/// The word of `--without` that leaves this node out.
fn feature_of(tree: &Tree, id: NodeId) -> Option<Feature> {
    Some(match tree[id] {
        Node::Fun { .. } | Node::Appl { .. } => Feature::Functions,
        Node::Rec { .. } | Node::Declrec { .. } => Feature::Recursion,
        Node::Unary(UnaryOp::New | UnaryOp::Deref, _) => Feature::Cells,
        Node::Ifthenelse { guard, .. } | Node::While { guard, .. }
            if matches!(tree[guard], Node::Eint(_)) =>
        {
            Feature::IntegerGuards
        }
        Node::While { .. } => Feature::Loops,
        Node::Unary(UnaryOp::Print, _) => Feature::Println,
        Node::Binary(BinaryOp::Mod, ..) => Feature::Remainder,
        Node::BigEint(_) => Feature::BigIntegers,
        Node::Unit { .. } => Feature::Unit,
        Node::Estring(_) => Feature::Strings,
        Node::Record { .. } | Node::Field(..) => Feature::Records,
        Node::Variant(..) => Feature::Variants,
        Node::Nil | Node::Binary(BinaryOp::Cons, ..) => Feature::Lists,
        Node::Lazy(..) => Feature::LazyLists,
        Node::Typedef { .. } => Feature::TypeStatements,
        _ => return None,
    })
}
