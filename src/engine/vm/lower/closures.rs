//! Closure conversion: where each name's value lives, and what each function must capture.
//!
//! Closures are flat: a function captures each outer name that it or a function inside it uses.
//! Literals, names of the top level and functions that capture nothing need no capturing.
//!
//! Flat closures can be quadratic in the nesting of functions. For such a program closures are
//! linked instead: a name is captured once, by the outermost function inside its own, and deeper
//! functions follow links to that closure.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::by_binder::ByBinder;
use super::literals::literal;
use crate::analysis::resolve::{RecordId, Resolution, TOP_LEVEL};
use crate::engine::vm::ir::{Operand, Reg};
use crate::syntax::{BinaryOp, BinderId, Node, NodeId, Primitive, Tree, UnaryOp, Visit};

/// Flat closures may hold this many captures, plus one for each node of the program.
const FLAT_ALLOWANCE: usize = 1 << 14;

const MAX_FAVOURITES: usize = 4;

/// A linked closure's captures come after its two links.
const LINKS: u32 = 2;

pub struct Closures {
    pub is_linked: bool,
    /// The top level's registers from 1 to this hold the names that functions read from there.
    pub globals: u32,
    /// The index in the program of the top level's function.
    first_function: u32,
    /// A session's functions outlive the frame of their item.
    allows_globals: bool,
    names: ByBinder<Name>,
    functions: Vec<Function>,
    fields: FxHashMap<(RecordId, BinderId), u32>,
    /// Among linked closures, the one that holds each `Den`'s value.
    holders: FxHashMap<NodeId, RecordId>,
}

#[derive(Clone, Copy, Default)]
pub struct Name {
    pub storage: Storage,
    /// The function that it is known to be bound to.
    pub function: Option<RecordId>,
    /// It is a `declrec` name that may be used too early, so its storage holds a cell.
    pub is_boxed: bool,
    /// It names a new cell that its own function only reads and assigns. Nothing else can reach such
    /// a cell, so a register holds the content and the cell is never made.
    pub is_variable: bool,
    /// It is a parameter or a pattern's name, so no other name stands for its register.
    pub owns_register: bool,
    /// How often it is written, where once in a loop counts as twice.
    pub uses: u8,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Storage {
    Constant(Operand),
    /// A register of the top level that is written once.
    Global(Reg),
    #[default]
    Local,
}

#[derive(Clone, Default)]
struct Function {
    captures: Vec<BinderId>,
    /// Its name inside itself, which is the running closure and needs no capturing.
    own_name: Option<BinderId>,
    let_name: Option<BinderId>,
    /// The captures that its own code reads more than once.
    favourites: Vec<BinderId>,
}

/// An occurrence of a name in a function other than the one that binds it.
struct OuterUse {
    binder: BinderId,
    den: NodeId,
    user: RecordId,
    /// The outermost function around `den` that is inside the binder's.
    outermost: RecordId,
}

impl Closures {
    pub fn new(tree: &Tree, root: NodeId, resolution: &Resolution, first_function: u32) -> Self {
        let mut closures = Closures {
            is_linked: false,
            globals: 0,
            first_function,
            allows_globals: !tree.is_ocaml(),
            names: ByBinder::new(resolution, Name::default()),
            functions: vec![Function::default(); resolution.records().len()],
            fields: FxHashMap::default(),
            holders: FxHashMap::default(),
        };
        let uses = closures.survey(tree, root, resolution);
        let names = closures.names.clone();
        if closures.flatten(&uses, resolution, FLAT_ALLOWANCE + resolution.node_count()).is_none() {
            closures.names = names;
            closures.link(&uses);
        }
        for same in uses.chunk_by(|a, b| (a.binder, a.user) == (b.binder, b.user)) {
            let OuterUse { binder, user, .. } = same[0];
            if same.len() > 1 && closures.field(user, binder).is_some() {
                closures.functions[user.0 as usize].favourites.push(binder);
            }
        }
        closures
    }

    /// A function's index in the program.
    pub fn index(&self, function: RecordId) -> u32 {
        self.first_function + function.0
    }

    pub fn name(&self, binder: BinderId) -> Name {
        self.names[binder]
    }

    pub fn captures(&self, function: RecordId) -> &[BinderId] {
        &self.functions[function.0 as usize].captures
    }

    /// The captures that are worth keeping in registers, with their fields.
    pub fn favourites(&self, function: RecordId) -> impl Iterator<Item = (BinderId, u32)> {
        let favourites = self.functions[function.0 as usize].favourites.iter().take(MAX_FAVOURITES);
        favourites.filter_map(move |&binder| Some((binder, self.field(function, binder)?)))
    }

    /// The fields of the function's closure. With none, it needs no closure.
    pub fn field_count(&self, function: RecordId) -> u32 {
        let links = if self.is_linked && function != TOP_LEVEL { LINKS } else { 0 };
        links + self.captures(function).len() as u32
    }

    /// Where the function's closure holds an outer name. `None` if it is the closure itself.
    pub fn field(&self, function: RecordId, binder: BinderId) -> Option<u32> {
        self.fields.get(&(function, binder)).copied()
    }

    /// The function whose closure holds the value of `den`, an outer name in `user`.
    pub fn holder(&self, den: NodeId, user: RecordId) -> RecordId {
        self.holders.get(&den).copied().unwrap_or(user)
    }

    /// Notes what is known of each binder, and gives the outer uses, sorted by binder.
    fn survey(&mut self, tree: &Tree, root: NodeId, resolution: &Resolution) -> Vec<OuterUse> {
        let (mut uses, mut open) = (Vec::new(), vec![TOP_LEVEL]);
        let (mut latest_cell_operand, mut loops) = (None, 0u32);
        for visit in tree.walk(root) {
            match visit {
                Visit::Enter(id) if let Some(cell) = cell_operand(tree, id) => {
                    latest_cell_operand = Some(cell);
                }
                Visit::Enter(id) if is_function(tree[id]) => {
                    open.push(resolution.record_of(id));
                    self.note_binders(tree, id, resolution);
                }
                Visit::Leave(id) if is_function(tree[id]) => drop(open.pop()),
                Visit::Enter(id) if let Node::While { .. } | Node::For { .. } = tree[id] => {
                    loops += 1
                }
                Visit::Leave(id) if let Node::While { .. } | Node::For { .. } = tree[id] => {
                    loops -= 1
                }
                Visit::Enter(den) if let Node::Den(..) = tree[den] => {
                    let Some(binder) = resolution.binder(den) else { continue };
                    let level = resolution.record(resolution.home(binder).record).level as usize;
                    if let (Some(&outermost), Some(&user)) = (open.get(level + 1), open.last()) {
                        uses.push(OuterUse { binder, den, user, outermost });
                    }
                    let stays_inside = latest_cell_operand == Some(den) && open.len() == level + 1;
                    let name = &mut self.names[binder];
                    name.is_variable &= stays_inside;
                    name.uses = name.uses.saturating_add(if loops > 0 { 2 } else { 1 });
                }
                Visit::Enter(id) => self.note_binders(tree, id, resolution),
                _ => {}
            }
        }
        uses.sort_by_key(|outer| (outer.binder, outer.user));
        uses
    }

    fn note_binders(&mut self, tree: &Tree, id: NodeId, resolution: &Resolution) {
        let record = |fun: NodeId| tree.is_fun(fun).then(|| resolution.record_of(fun));
        match tree[id] {
            Node::Let { binder, value, .. } => {
                let fun = if let Node::Rec { fun, .. } = tree[value] { fun } else { value };
                let name = &mut self.names[binder];
                name.storage = literal(tree, value).map_or(Storage::Local, Storage::Constant);
                name.function = record(fun);
                name.is_variable = matches!(
                    tree[value],
                    Node::Unary(UnaryOp::New, _) | Node::Primitive(Primitive::Ref, _)
                );
                if let Some(function) = name.function {
                    self.functions[function.0 as usize].let_name = Some(binder);
                }
            }
            Node::Rec { binder, fun } if let Some(function) = record(fun) => {
                self.note_recursive(binder, function);
            }
            Node::Fun { .. } | Node::Arm { .. } => {
                tree.binders(id).iter().for_each(|b| self.names[b].owns_register = true);
            }
            Node::Declrec { parts, .. } => {
                let (right_sides, _) = tree.declrec_parts(parts);
                let are_functions = right_sides.iter().all(|&right_side| tree.is_fun(right_side));
                for (binder, &right_side) in tree.binders(id).iter().zip(right_sides) {
                    match record(right_side).filter(|_| are_functions) {
                        Some(function) => self.note_recursive(binder, function),
                        None => self.names[binder].is_boxed = true,
                    }
                }
            }
            _ => {}
        }
    }

    fn note_recursive(&mut self, binder: BinderId, function: RecordId) {
        self.names[binder].function = Some(function);
        self.functions[function.0 as usize].own_name = Some(binder);
    }

    /// Supposes that no function captures anything, and corrects that until it holds: a function
    /// that captures a name is no constant, so its own name must be captured in turn.
    fn flatten(&mut self, uses: &[OuterUse], resolution: &Resolution, most: usize) -> Option<()> {
        for name in &mut self.names.entries {
            if let Some(function) = name.function {
                name.storage =
                    Storage::Constant(Operand::Function(self.first_function + function.0));
            }
        }
        let mut to_capture = Vec::new();
        for binder in uses.chunk_by(|a, b| a.binder == b.binder).map(|same| same[0].binder) {
            let (home, name) = (resolution.home(binder), &mut self.names[binder]);
            match name.storage {
                Storage::Local
                    if self.allows_globals && home.record == TOP_LEVEL && !home.is_in_loop =>
                {
                    self.globals += 1;
                    name.storage = Storage::Global(Reg(self.globals));
                }
                Storage::Local => to_capture.push(binder),
                _ => {}
            }
        }
        while let Some(binder) = to_capture.pop() {
            let from = uses.partition_point(|outer| outer.binder < binder);
            for outer in uses[from..].iter().take_while(|outer| outer.binder == binder) {
                let mut user = outer.user;
                while user != resolution.home(binder).record && self.capture(user, binder) {
                    let function = &self.functions[user.0 as usize];
                    if function.captures.len() == 1 {
                        for name in function.own_name.into_iter().chain(function.let_name) {
                            self.names[name].storage = Storage::Local;
                            to_capture.push(name);
                        }
                    }
                    user = resolution.record(user).parent.filter(|_| self.fields.len() <= most)?;
                }
            }
        }
        Some(())
    }

    fn link(&mut self, uses: &[OuterUse]) {
        (self.is_linked, self.globals, self.fields) = (true, 0, FxHashMap::default());
        self.functions.iter_mut().for_each(|function| function.captures = Vec::new());
        for outer in uses {
            if self.name(outer.binder).storage == Storage::Local {
                self.capture(outer.outermost, outer.binder);
                self.holders.insert(outer.den, outer.outermost);
            }
        }
    }

    /// Whether the function did not have this name yet.
    fn capture(&mut self, function: RecordId, binder: BinderId) -> bool {
        let field = self.field_count(function);
        let Function { captures, own_name, .. } = &mut self.functions[function.0 as usize];
        match self.fields.entry((function, binder)) {
            Entry::Vacant(entry) if *own_name != Some(binder) => {
                entry.insert(field);
                captures.push(binder);
                true
            }
            _ => false,
        }
    }
}

/// Whether the construct's parts are the code of a function of their own.
pub fn is_function(node: Node) -> bool {
    matches!(node, Node::Fun { .. } | Node::Lazy(..))
}

/// The operand that a construct reads or assigns as a cell.
pub fn cell_operand(tree: &Tree, id: NodeId) -> Option<NodeId> {
    match tree[id] {
        Node::Unary(UnaryOp::Deref, cell) | Node::Binary(BinaryOp::Assign, cell, _) => Some(cell),
        Node::Primitive(Primitive::Deref | Primitive::Assign, operands) => Some(tree[operands][0]),
        _ => None,
    }
}
