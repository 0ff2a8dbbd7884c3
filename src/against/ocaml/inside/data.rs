//! Makes a program into data of the file's own type, and shows the values that come back.

use rustc_hash::FxHashMap;

use crate::against::exp::{Exp, Head, quoted_bytes};
use crate::against::ocaml::schema::{PartType, Schema};
use crate::ocaml::Compiler;
use crate::ocaml::types::DeclarationId;
use crate::runtime::{Layout, Seen};
use crate::syntax::print::ocaml_literal;
use crate::syntax::{BinaryOp, BytesId, ConstructorId, Float, Node, NodeId, Span, Tree};

/// A value may be huge, or hold a cycle.
const MAX_PARTS: usize = 1000;
const MAX_DEPTH: usize = 100;
const MAX_STRING: usize = 200;

pub struct DataBuilder<'b> {
    pub compiler: &'b mut Compiler,
    pub schema: &'b Schema,
    /// By a sort's place in the inventory.
    pub declarations: &'b [DeclarationId],
    pub strings: &'b mut FxHashMap<String, BytesId>,
}

impl DataBuilder<'_> {
    /// The program has been spelled.
    pub fn node(&mut self, term: &Exp) -> NodeId {
        let mut parts: Vec<NodeId> = term.parts.iter().map(|part| self.node(part)).collect();
        let tree = self.compiler.tree_mut();
        let node = match &term.head {
            Head::Constructor(id) => {
                let case = &self.schema.constructors[*id];
                let sort = &self.schema.sorts[case.sort];
                if case.is_boxed {
                    parts = vec![tuple(tree, &parts)];
                }
                let number = sort.constructors.iter().position(|own| own == id).unwrap_or(0);
                return self.compiler.add_data(
                    self.declarations[sort.declaration],
                    number as u32,
                    parts,
                );
            }
            Head::List => {
                let end = tree.add(Node::Nil, Span::default());
                let cons = |rest, item| {
                    tree.add(Node::Binary(BinaryOp::Cons, item, rest), Span::default())
                };
                return parts.into_iter().rev().fold(end, cons);
            }
            Head::Tuple if !parts.is_empty() => return tuple(tree, &parts),
            Head::Int(n) => Node::Eint(*n),
            Head::Bool(truth) => Node::Ebool(*truth),
            Head::Float(n) => Node::Efloat(Float::new(*n as f64 + 0.5)),
            Head::Char(byte) => Node::Echar(*byte),
            Head::String(text) => Node::Ebytes(match self.strings.get(text) {
                Some(&bytes) => bytes,
                None => {
                    *self.strings.entry(text.clone()).or_insert(tree.add_bytes(text.as_bytes()))
                }
            }),
            Head::Tuple | Head::Role(_) | Head::Hole(_) => Node::Unit { is_implied: false },
        };
        tree.add(node, Span::default())
    }
}

fn tuple(tree: &mut Tree, parts: &[NodeId]) -> NodeId {
    let parts = tree.add_list(parts);
    tree.add(Node::Construct(ConstructorId::TUPLE, parts), Span::default())
}

pub struct DataPrinter<'p> {
    schema: &'p Schema,
    exp: usize,
    parts_left: usize,
}

impl<'p> DataPrinter<'p> {
    /// The rest of a tuple is an environment or a store, and is left out.
    pub fn result(schema: &'p Schema, exp: usize, value: &Seen, of: &PartType) -> String {
        let mut printer = DataPrinter { schema, exp, parts_left: MAX_PARTS };
        match (of, value.field(0)) {
            (PartType::Tuple(types), Some(first)) => printer.shown(&first, &types[0], 0),
            _ => printer.shown(value, of, 0),
        }
    }

    fn shown(&mut self, value: &Seen, of: &PartType, depth: usize) -> String {
        self.parts_left = self.parts_left.saturating_sub(1);
        match (of, value.layout()) {
            _ if self.parts_left == 0 || depth > MAX_DEPTH => "...".to_owned(),
            (PartType::Function, _) => "<fun>".to_owned(),
            (PartType::Int, Layout::Immediate(n)) => n.to_string(),
            (PartType::Bool, Layout::Immediate(n)) => (n != 0).to_string(),
            (PartType::Char, Layout::Immediate(n)) => ocaml_literal::character(n as u8),
            (PartType::Float, Layout::Float(x)) => ocaml_literal::float(x),
            (PartType::String, _) => string(value),
            (PartType::Tuple(types), _) => {
                format!("({})", self.parts(value, types.iter(), depth).join(", "))
            }
            (PartType::Array(item), _) => {
                format!("[{}]", self.parts(value, std::iter::repeat(&**item), depth).join("; "))
            }
            (PartType::List(item), _) => {
                let cells = std::iter::successors(Some(value.clone()), |cell| cell.field(1));
                let heads = cells.map_while(|cell| cell.field(0)).take(self.parts_left + 1);
                let items = Vec::from_iter(heads.map(|head| self.shown(&head, item, depth + 1)));
                format!("[{}]", items.join("; "))
            }
            (PartType::Sort(sort), layout) => self.constructed(value, *sort, layout, depth),
            _ => "<abstr>".to_owned(),
        }
    }

    fn parts<'t>(
        &mut self,
        value: &Seen,
        types: impl Iterator<Item = &'t PartType>,
        depth: usize,
    ) -> Vec<String> {
        let parts = (0..=self.parts_left).map_while(|at| value.field(at)).zip(types);
        parts.map(|(part, of)| self.shown(&part, of, depth + 1)).collect()
    }

    fn constructed(&mut self, value: &Seen, sort: usize, layout: Layout, depth: usize) -> String {
        let (has_parts, tag) = match layout {
            Layout::Immediate(tag) => (false, tag as usize),
            Layout::Block { tag, .. } => (true, tag as usize),
            Layout::Float(_) | Layout::Bytes | Layout::Exception { .. } | Layout::Function => {
                (true, usize::MAX)
            }
        };
        let cases = self.schema.constructors_of(sort).map(|(_, case)| case);
        let Some(case) = cases.filter(|case| case.parts.is_empty() != has_parts).nth(tag) else {
            return "<abstr>".to_owned();
        };
        if case.is_closure(self.exp) {
            return "<fun>".to_owned();
        }
        let holder = value.field(0).filter(|_| case.is_boxed);
        let parts = self.parts(holder.as_ref().unwrap_or(value), case.parts.iter(), depth);
        let name = &case.name;
        match &parts[..] {
            [] => name.clone(),
            [only] if name.is_empty() => only.clone(),
            [only] if only.starts_with(['"', '[', '<']) || !only.contains([' ', '-']) => {
                format!("{name} {only}")
            }
            _ => format!("{name}({})", parts.join(", ")),
        }
    }
}

/// As `Printexc.to_string` shows it.
pub fn exception(value: &Seen, tree: &Tree) -> String {
    let Layout::Exception { constructor, size } = value.layout() else { return String::new() };
    let shown = |part: Seen| match part.layout() {
        Layout::Immediate(n) => n.to_string(),
        Layout::Float(x) => ocaml_literal::float(x),
        Layout::Bytes => string(&part),
        Layout::Block { .. } | Layout::Exception { .. } | Layout::Function => "_".to_owned(),
    };
    let (name, parts) = (&tree[constructor].name, (0..size).filter_map(|at| value.field(at)));
    match Vec::from_iter(parts.map(shown)).join(", ") {
        parts if parts.is_empty() => name.to_string(),
        parts => format!("{name}({parts})"),
    }
}

fn string(value: &Seen) -> String {
    let mut bytes = value.bytes().unwrap_or_default();
    if bytes.len() > MAX_STRING {
        bytes.splice(MAX_STRING.., *b"...");
    }
    quoted_bytes(&bytes)
}
