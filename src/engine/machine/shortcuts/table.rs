//! What the shortcuts work out about each node once, so as not to walk the tree at every step.

use std::cell::Cell;

use super::arms::Arms;
use super::base_case::BaseCase;
use super::operation::Operation;
use crate::engine::machine::Value;
use crate::engine::machine::driver::is_own_call;
use crate::runtime::{
    Bytes, Label, MAX_UNSORTED, Options, Order, Passing, Position, Rulebook, Scope,
};
use crate::syntax::{BinaryOp, ConstructorId, FieldId, Node, NodeId, Primitive, Symbol, Tree};

/// Bounds a simple expression's size, and so how deeply working it out recurses.
const MAX_STEPS: u32 = 96;

pub struct Table {
    codes: Vec<Code>,
    /// By constructor: a number that it shares with just those that make the same values.
    keys: Vec<u64>,
    pub has_fixed_positions: bool,
}

pub struct Code {
    pub kind: Kind,
    /// What its `Expr1` schedules, in the order in which they are written.
    pub operands: Box<[Operand]>,
    pub is_right_to_left: bool,
    /// Its own two steps and those of its operands, if those are all simple. Otherwise 0.
    pub steps: u8,
    /// A *simple* expression has no effect, opens no frame, and always takes the same steps.
    pub is_simple: bool,
}

/// What its `Expr2` does.
#[repr(u8)]
pub enum Kind {
    /// It is its own one operand.
    Leaf,
    Constant(Value),
    Closure {
        params: Box<[Symbol]>,
        base_case: Option<Box<BaseCase>>,
        body: NodeId,
    },
    Operation(Operation),
    Build(Label),
    Choice {
        then: NodeId,
        otherwise: NodeId,
    },
    Let {
        name: Symbol,
        body: NodeId,
    },
    Match(Arms),
    Call {
        is_own: bool,
    },
    Seq(NodeId),
    ShortCircuit {
        deciding_value: bool,
        right: NodeId,
    },
    While(NodeId),
    /// Only its later turns are shortcuts.
    For {
        name: Symbol,
        body: NodeId,
    },
    /// `:=`, which in the courses' notations gives the value that it stores.
    Assign {
        gives_value: bool,
    },
    SetField(FieldId),
    SetItem,
    Raise,
    /// A `Try` that has only handlers.
    Try(Arms),
    /// The rules take it.
    Other,
}

pub struct Operand {
    pub form: Form,
    pub node: NodeId,
    /// 0 unless it is simple.
    pub steps: u8,
}

pub enum Form {
    Word(i32),
    /// With the position at which it was last found.
    Name(Symbol, Cell<Position>),
    Other,
}

impl Table {
    pub fn new(has_fixed_positions: bool) -> Self {
        Table { codes: Vec::new(), keys: Vec::new(), has_fixed_positions }
    }

    /// Under an integer limit below a word any arithmetic may fail. And under dynamic scope or with
    /// suspended arguments, OCaml's calls are not the lecture's.
    pub fn suits(tree: &Tree, options: &Options) -> bool {
        let has_plain_calls = options.scope == Scope::Static && options.passing == Passing::Value;
        options.max_int_bits >= 64 && (has_plain_calls || !tree.is_ocaml())
    }

    /// Adds the nodes that it lacks.
    pub fn extend(&mut self, tree: &Tree, rules: Rulebook) {
        let new = (self.keys.len()..tree.constructor_count()).map(|id| ConstructorId(id as u32));
        self.keys.extend(new.map(|constructor| tree.key_of(constructor)));
        self.codes.reserve(tree.node_count() - self.len());
        for x in tree.node_ids().skip(self.len()) {
            self.codes.push(self.code_of(tree, rules, x));
        }
    }

    pub fn len(&self) -> usize {
        self.codes.len()
    }

    pub fn covers(&self, tree: &Tree) -> bool {
        self.len() == tree.node_count()
    }

    /// About what this many nodes take.
    pub fn bytes_for(nodes: usize) -> usize {
        nodes * (size_of::<Code>() + 3 * size_of::<Operand>())
    }

    pub fn bytes(&self) -> usize {
        Table::bytes_for(self.len())
    }

    #[inline(always)]
    pub fn code(&self, x: NodeId) -> &Code {
        &self.codes[x.0 as usize]
    }

    #[inline(always)]
    pub fn key(&self, constructor: ConstructorId) -> u64 {
        self.keys[constructor.0 as usize]
    }

    pub fn operand(&self, tree: &Tree, node: NodeId) -> Operand {
        let code = self.code(node);
        Operand {
            form: form_of(tree[node]),
            node,
            steps: if code.is_simple { code.steps } else { 0 },
        }
    }

    fn code_of(&self, tree: &Tree, rules: Rulebook, x: NodeId) -> Code {
        let (rules, children) = (rules.at(tree, x), tree.children(x));
        let kind = match tree[x] {
            _ if children.len() > MAX_UNSORTED && tree.arms(x).is_empty() => Kind::Other,
            Node::Appl { .. } if rules.passing != Passing::Value => Kind::Other,
            _ => self.kind_of(tree, x).unwrap_or(Kind::Other),
        };
        let scheduled = match kind {
            Kind::Leaf
            | Kind::Constant(_)
            | Kind::Closure { .. }
            | Kind::Try(_)
            | Kind::For { .. }
            | Kind::Other => 0,
            Kind::Choice { .. } | Kind::Let { .. } | Kind::Match(_) | Kind::Seq(_) => 1,
            Kind::ShortCircuit { .. } | Kind::While(_) => 1,
            Kind::Operation(_) | Kind::Build(_) | Kind::Call { .. } | Kind::Raise => children.len(),
            Kind::Assign { .. } | Kind::SetField(_) | Kind::SetItem => children.len(),
        };
        let mut operands: Vec<_> =
            children[..scheduled].iter().map(|&child| self.operand(tree, child)).collect();
        let steps = 2 + operands.iter().map(|operand| u32::from(operand.steps)).sum::<u32>();
        let is_direct = steps <= MAX_STEPS && operands.iter().all(|operand| operand.steps > 0);
        let is_pure = matches!(
            kind,
            Kind::Leaf
                | Kind::Constant(_)
                | Kind::Closure { .. }
                | Kind::Operation(_)
                | Kind::Build(_)
        );
        if let Kind::Leaf = kind {
            operands.push(Operand { form: form_of(tree[x]), node: x, steps: 2 });
        }
        Code {
            kind,
            operands: operands.into(),
            is_right_to_left: rules.order == Order::Right,
            steps: if is_direct { steps as u8 } else { 0 },
            is_simple: is_direct && is_pure,
        }
    }

    /// `None` leaves the construct to the rules, which is always right.
    fn kind_of(&self, tree: &Tree, x: NodeId) -> Option<Kind> {
        Some(match tree[x] {
            node if !matches!(form_of(node), Form::Other) => Kind::Leaf,
            Node::Eint(n) => Kind::Constant(Value::Int(n)),
            Node::Ebool(b) => Kind::Constant(Value::Bool(b)),
            Node::Efloat(number) => Kind::Constant(Value::Float(number.get())),
            Node::Echar(c) => Kind::Constant(Value::Char(c)),
            Node::Estring(text) => Kind::Constant(Value::from_literal(tree.shared_text(text))),
            Node::Ebytes(bytes) => {
                Kind::Constant(Value::Bytes(Bytes::literal(tree.shared_bytes(bytes))))
            }
            Node::Unit { .. } => Kind::Constant(Value::Unit),
            Node::Nil => Kind::Constant(Value::Nil),
            Node::Fun { params, body } if params.len() <= MAX_UNSORTED => {
                let params: Box<[_]> = params.iter().map(|param| tree[param].name).collect();
                Kind::Closure {
                    base_case: BaseCase::of(self, &params, body).map(Box::new),
                    params,
                    body,
                }
            }
            Node::Binary(BinaryOp::Cons, ..) => Kind::Build(Label::Cons),
            Node::Record { .. } => Kind::Build(Label::Record(x)),
            Node::Variant(label, _) => Kind::Build(Label::Variant(label)),
            Node::Construct(ConstructorId::ARRAY, _) => return None,
            Node::Construct(ConstructorId::MATCHED_TUPLE, _) => {
                Kind::Build(Label::Constructed(ConstructorId::TUPLE))
            }
            Node::Construct(own, _) if tree.fields(own).iter().any(|field| field.is_mutable) => {
                return None;
            }
            Node::Construct(own, parts) if parts.len() == 0 => Kind::Constant(Value::Constant(own)),
            Node::Construct(own, _) => Kind::Build(Label::Constructed(own)),
            Node::Ifthenelse { then, otherwise, .. } => Kind::Choice { then, otherwise },
            Node::Let { binder, body, .. } => Kind::Let { name: tree[binder].name, body },
            Node::Match { arms, .. } => Kind::Match(Arms::new(self, tree, &tree[arms])),
            Node::Try { arms, .. } if tree[arms].iter().all(|&arm| tree.is_handler(arm)) => {
                Kind::Try(Arms::new(self, tree, &tree[arms]))
            }
            Node::Appl { .. } => Kind::Call { is_own: is_own_call(tree, x) },
            Node::Seq(_, next) => Kind::Seq(next),
            Node::ShortCircuit(op, _, right) => {
                Kind::ShortCircuit { deciding_value: op.deciding_value(), right }
            }
            Node::For { binder, parts, .. } => {
                Kind::For { name: tree[binder].name, body: tree[parts][2] }
            }
            Node::While { body, .. } => Kind::While(body),
            Node::Binary(BinaryOp::Assign, ..) => Kind::Assign { gives_value: true },
            Node::Primitive(Primitive::Assign, _) => Kind::Assign { gives_value: false },
            Node::SetField(_, field, _) => Kind::SetField(field),
            Node::Primitive(Primitive::ArraySet, _) => Kind::SetItem,
            Node::Primitive(Primitive::Raise, _) => Kind::Raise,
            node => Kind::Operation(Operation::of(node)?),
        })
    }
}

fn form_of(node: Node) -> Form {
    match node {
        Node::Eint(n) if let Ok(word) = n.try_into() => Form::Word(word),
        Node::Den(name, _) => Form::Name(name, Cell::new(Position::UNKNOWN)),
        _ => Form::Other,
    }
}
