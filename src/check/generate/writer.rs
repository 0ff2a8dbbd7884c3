//! The state of a program that is being written, and shorthand for adding nodes to it.

use quickcheck::Gen;

use super::binding::Binding;
use super::dice::Dice;
use super::feature::{Feature, Features};
use super::ty::Type;
use super::typing::Typing;
use crate::syntax::{BinaryOp, Binder, Node, NodeId, Notation, Span, Symbol, Tree, UnaryOp, print};

/// Its methods recurse, but each level takes a share of a small size.
pub struct Writer<'g> {
    pub random: &'g mut Gen,
    pub notation: Notation,
    pub typing: Typing,
    /// Those that are asked for, and that the notation has.
    pub features: Features,
    pub tree: Tree,
    /// The names in scope, the innermost last.
    pub scope: Vec<Binding>,
    /// The type variables of the polymorphic functions that are open.
    pub variables: Vec<usize>,
    /// What each `type` statement in scope names.
    pub type_names: Vec<(Symbol, Type)>,
    pub faults_left: usize,
}

impl<'g> Writer<'g> {
    pub fn new(
        random: &'g mut Gen,
        notation: Notation,
        typing: Typing,
        features: Features,
    ) -> Self {
        let faults_left = match typing {
            Typing::Untyped => 1 + random.below(2),
            _ => random.one_in(8).into(),
        };
        let (tree, scope, variables) = (Tree::default(), Vec::new(), Vec::new());
        let features = lacking_in(notation).iter().copied().fold(features, Features::without);
        let type_names = Vec::new();
        Writer {
            random,
            notation,
            typing,
            features,
            tree,
            scope,
            variables,
            type_names,
            faults_left,
        }
    }

    /// The text of a whole program.
    pub fn program(mut self) -> String {
        let size = 4 + self.random.below(self.random.size().max(1));
        // An integer shows more of what happened than `<fun>` does.
        let ty = if self.random.one_in(8) { self.any_type(1) } else { Type::Int };
        let wants_data = self.features.has_data() && self.random.one_in(4);
        let ty = wants_data.then(|| self.data_type(2)).flatten().unwrap_or(ty);
        let root = match self.random.one_in(3) {
            true => self.expression(&ty, size),
            false => self.declaration(&ty, size),
        };
        print::whole(&self.tree, root, self.notation)
    }

    pub fn is_term(&self) -> bool {
        self.notation == Notation::Term
    }

    pub fn is_brace(&self) -> bool {
        self.notation == Notation::Brace
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// A weighted choice among the features that may be used, if there is one.
    pub fn feature_among(&mut self, choices: &[(usize, Feature)]) -> Option<Feature> {
        let usable: Vec<_> =
            choices.iter().copied().filter(|&(weight, f)| weight > 0 && self.has(f)).collect();
        (!usable.is_empty()).then(|| self.random.weighted(&usable))
    }

    /// Whose rules a name or a guard follows. Brace notation has those of decl notation.
    fn rules(&self) -> Notation {
        if self.is_term() { Notation::Term } else { Notation::Decl }
    }

    pub fn addition(&self) -> BinaryOp {
        if self.is_term() { BinaryOp::Sum } else { BinaryOp::Plus }
    }

    pub fn equality(&mut self) -> BinaryOp {
        if self.is_term() {
            BinaryOp::Eq
        } else {
            self.random.pick(&[BinaryOp::Equal, BinaryOp::Ne])
        }
    }

    /// Two shares of what is left of `size` after one construct.
    pub fn split(&mut self, size: usize) -> (usize, usize) {
        let rest = size.saturating_sub(1);
        let first = rest / 4 + self.random.below(rest / 2 + 1);
        (first, rest - first)
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.tree.add(node, Span::default())
    }

    pub fn int(&mut self, n: i64) -> NodeId {
        self.add(Node::Eint(n))
    }

    pub fn den(&mut self, name: Symbol) -> NodeId {
        self.add(Node::Den(name, self.rules()))
    }

    pub fn unary(&mut self, op: UnaryOp, a: NodeId) -> NodeId {
        self.add(Node::Unary(op, a))
    }

    pub fn binary(&mut self, op: BinaryOp, a: NodeId, b: NodeId) -> NodeId {
        self.add(Node::Binary(op, a, b))
    }

    /// `a op n`.
    pub fn with_literal(&mut self, op: BinaryOp, a: NodeId, n: i64) -> NodeId {
        let b = self.int(n);
        self.binary(op, a, b)
    }

    pub fn if_then_else(&mut self, guard: NodeId, then: NodeId, otherwise: NodeId) -> NodeId {
        self.add(Node::Ifthenelse { guard, then, otherwise, notation: self.rules() })
    }

    pub fn let_in(&mut self, binder: Binder, value: NodeId, body: NodeId) -> NodeId {
        let binder = self.tree.add_binder(binder);
        self.add(Node::Let { binder, value, body })
    }

    /// In brace notation every function has a parameter: `fn() {…}` takes a unit, and `f()` gives one.
    pub fn fun(&mut self, mut params: Vec<Binder>, body: NodeId) -> NodeId {
        if params.is_empty() && self.is_brace() {
            params.push(plain(self.tree.intern("_")));
        }
        let params = self.tree.add_binders(params);
        self.add(Node::Fun { params, body })
    }

    pub fn appl(&mut self, callee: NodeId, args: &[NodeId]) -> NodeId {
        if args.is_empty() && self.is_brace() {
            let unit = self.add(Node::Unit { is_implied: true });
            return self.appl(callee, &[unit]);
        }
        let args = self.tree.add_list(args);
        self.add(Node::Appl { callee, args })
    }

    pub fn field(&mut self, record: NodeId, label: &str) -> NodeId {
        let label = self.tree.intern(label);
        self.add(Node::Field(record, label))
    }

    pub fn labelled(&mut self, label: &str, content: NodeId) -> NodeId {
        let label = self.tree.intern(label);
        self.add(Node::Variant(label, content))
    }

    pub fn rec(&mut self, name: Symbol, fun: NodeId) -> NodeId {
        let binder = self.tree.add_binder(plain(name));
        self.add(Node::Rec { binder, fun })
    }

    pub fn declrec(&mut self, binders: Vec<Binder>, values: &[NodeId], body: NodeId) -> NodeId {
        let first_binder = self.tree.add_binders(binders).first();
        let parts = self.tree.add_list(&[values, &[body]].concat());
        self.add(Node::Declrec { first_binder, parts })
    }
}

fn lacking_in(notation: Notation) -> &'static [Feature] {
    use Feature::*;
    match notation {
        Notation::Term => {
            &[Cells, Println, Annotations, IntegerGuards, Unit, Records, Variants, Lists]
        }
        Notation::Decl => &[TypeStatements],
        Notation::Brace | Notation::Ocaml => &[],
    }
}

pub fn plain(name: Symbol) -> Binder {
    Binder::plain(name, Span::default())
}
