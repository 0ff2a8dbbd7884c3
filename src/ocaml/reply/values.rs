//! Values as text. Only its type tells whether a word is an integer, a character or a constructor.
//!
//! The printer keeps its own stack, since data may be of any depth.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Sink, literals};
use crate::ocaml::lower::Lowered;
use crate::ocaml::types::declaration::{Body, Constructor};
use crate::ocaml::types::predefined::{
    ARRAY, BOOL, BYTES, CHAR, EXN, FLOAT, FORMAT, INT, LAZY, LIST, STRING, UNIT,
};
use crate::ocaml::types::{DeclarationId, Parts, Shape, Ty, Types};
use crate::ocaml::typing::scope::Visible;
use crate::runtime::{Layout, Seen};
use crate::syntax::print::ocaml_literal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// As the toplevel does: 300 parts, to a depth of 100.
    Cut,
}

pub struct ValuePrinter<'p, 'h> {
    types: &'p mut Types,
    lowered: &'p Lowered,
    visible: &'p Visible,
    parts_left: i64,
    max_depth: usize,
    pending: Vec<Task<'h>>,
    /// The blocks that are being written, to tell a cycle.
    open: FxHashSet<usize>,
    /// A declaration's types for given arguments. Making them for each value would fill the graph.
    specialised: FxHashMap<(Ty, Parts), Ty>,
}

#[derive(Clone)]
struct TypedValue<'h> {
    value: Seen<'h>,
    ty: Ty,
    depth: usize,
}

enum Task<'h> {
    Text(&'static str),
    Label(String),
    Value(TypedValue<'h>),
    /// A constructor's one argument, which may need parentheses.
    Argument(TypedValue<'h>),
    /// What is left of a list, or of an array from this index. The type is that of the items.
    Items(TypedValue<'h>, usize, DeclarationId),
    /// Where writing goes on after a `...`.
    Resume,
    Close(usize),
}

/// How a value begins, and what is left to write of it.
struct Opening<'h> {
    text: Vec<u8>,
    rest: Vec<Task<'h>>,
    is_simple: bool,
}

impl<'p, 'h> ValuePrinter<'p, 'h> {
    pub fn new(
        types: &'p mut Types,
        lowered: &'p Lowered,
        visible: &'p Visible,
        extent: Extent,
    ) -> Self {
        let (parts_left, max_depth) =
            if extent == Extent::Cut { (300, 100) } else { (i64::MAX, usize::MAX) };
        let (pending, open, specialised) = Default::default();
        ValuePrinter { types, lowered, visible, parts_left, max_depth, pending, open, specialised }
    }

    pub fn write(&mut self, value: Seen<'h>, ty: Ty, sink: Sink) -> ControlFlow<()> {
        self.pending.push(Task::Value(TypedValue { value, ty, depth: 0 }));
        while let Some(task) = self.pending.pop() {
            match task {
                Task::Text(text) => sink(text.as_bytes())?,
                Task::Label(text) => sink(text.as_bytes())?,
                Task::Value(part) => self.value(part, false, sink)?,
                Task::Argument(part) => self.value(part, true, sink)?,
                Task::Items(part, index, holder) => self.next_item(part, index, holder, sink)?,
                Task::Resume => {}
                Task::Close(identity) => drop(self.open.remove(&identity)),
            }
        }
        ControlFlow::Continue(())
    }

    fn value(
        &mut self,
        mut part: TypedValue<'h>,
        is_argument: bool,
        sink: Sink,
    ) -> ControlFlow<()> {
        if let Layout::Block { size: 1.., .. } = part.value.layout() {
            if !self.open.insert(part.value.identity()) {
                return sink(b"<cycle>");
            }
            self.pending.push(Task::Close(part.value.identity()));
        }
        // The toplevel counts each abbreviation as a part too.
        self.parts_left -= 1;
        while let Some(expansion) = self.expansion(part.ty) {
            (part.ty, self.parts_left) = (expansion, self.parts_left - 1);
        }
        if self.parts_left < 0 || part.depth > self.max_depth {
            return self.cut(sink);
        }
        let Opening { text, rest, is_simple } =
            self.opening(&part).unwrap_or_else(|| simple("<abstr>"));
        if is_argument && !is_simple {
            sink(b"(")?;
            self.pending.extend([Task::Text(")"), Task::Resume]);
        }
        self.pending.extend(rest.into_iter().rev());
        sink(&text)
    }

    fn expansion(&mut self, ty: Ty) -> Option<Ty> {
        let Shape::Named(id, arguments) = self.types.shape(ty).clone() else { return None };
        let equals =
            self.types[id].equals.filter(|_| matches!(self.types[id].body, Body::Abstract))?;
        self.specialise(equals, id, &arguments)
    }

    /// Writes `...` for the rest of the innermost brackets.
    fn cut(&mut self, sink: Sink) -> ControlFlow<()> {
        loop {
            match self.pending.pop() {
                None | Some(Task::Resume) => return sink(b"..."),
                Some(Task::Close(identity)) => drop(self.open.remove(&identity)),
                Some(Task::Value(_) | Task::Argument(_)) => self.parts_left -= 1,
                Some(Task::Text(_) | Task::Label(_) | Task::Items(..)) => {}
            }
        }
    }

    fn next_item(
        &mut self,
        rest: TypedValue<'h>,
        index: usize,
        holder: DeclarationId,
        sink: Sink,
    ) -> ControlFlow<()> {
        let item = rest.value.field(if holder == LIST { 0 } else { index });
        if index > 0 && (item.is_some() || self.parts_left < 0) {
            sink(b"; ")?;
        }
        if self.parts_left < 0 {
            return self.cut(sink);
        }
        if let Some(value) = item {
            let tail = if holder == LIST { rest.value.field(1) } else { Some(rest.value.clone()) };
            self.pending.extend(
                tail.map(|value| {
                    Task::Items(TypedValue { value, ..rest.clone() }, index + 1, holder)
                }),
            );
            self.pending.push(Task::Value(TypedValue { value, ..rest }));
        }
        ControlFlow::Continue(())
    }

    /// `None` if its type does not say what is inside.
    fn opening(&mut self, part: &TypedValue<'h>) -> Option<Opening<'h>> {
        let (id, arguments) = match self.types.shape(part.ty).clone() {
            Shape::Variable { .. } => return Some(simple("<poly>")),
            Shape::Arrow(..) => return Some(simple("<fun>")),
            Shape::Tuple(types) => {
                return Some(Opening { rest: tuple(parts_of(part, &types)?), ..simple("") });
            }
            Shape::Named(id, arguments) => (id, arguments),
        };
        let most = usize::try_from(self.parts_left).unwrap_or(usize::MAX);
        let number = |text: String| Opening {
            is_simple: !text.starts_with('-') && text != "neg_infinity",
            ..simple(&text)
        };
        let items = |opening, closing| {
            let first =
                TypedValue { value: part.value.clone(), ty: arguments[0], depth: part.depth + 1 };
            Opening {
                rest: vec![Task::Items(first, 0, id), Task::Resume, Task::Text(closing)],
                ..simple(opening)
            }
        };
        Some(match (id, part.value.layout()) {
            (INT, Layout::Immediate(n)) => number(n.to_string()),
            (FLOAT, Layout::Float(x)) => number(literals::float(x)),
            (CHAR, Layout::Immediate(code)) => simple(&ocaml_literal::character(code as u8)),
            (BOOL, Layout::Immediate(b)) => simple(if b == 0 { "false" } else { "true" }),
            (UNIT, _) => simple("()"),
            (STRING | FORMAT, _) => {
                Opening { text: literals::string(&part.value.bytes()?, most, true), ..simple("") }
            }
            (BYTES, _) => {
                let text =
                    [b"Bytes.of_string ", &literals::string(&part.value.bytes()?, most, false)[..]]
                        .concat();
                Opening { text, rest: Vec::new(), is_simple: false }
            }
            (LIST, _) => items("[", "]"),
            (ARRAY, _) => items("[|", "|]"),
            (LAZY, _) => match part
                .value
                .field(0)
                .filter(|state| matches!(state.layout(), Layout::Block { tag: 0, .. }))
            {
                Some(forced) => applied(
                    "lazy".to_owned(),
                    parts_of(&TypedValue { value: forced, ..part.clone() }, &arguments)?,
                ),
                None => simple("<lazy>"),
            },
            (EXN, Layout::Exception { constructor, .. }) => {
                let exception = self.lowered.exception_of(constructor)?;
                self.constructed(
                    part,
                    self.types[exception].full_name(),
                    Constructor::Exception(exception),
                    (EXN, &arguments),
                )?
            }
            _ if !self.types[id].fields().is_empty() => self.record(part, id, &arguments)?,
            (_, layout) => {
                let (is_constant, tag) = match layout {
                    Layout::Immediate(tag) => (true, usize::try_from(tag).ok()?),
                    Layout::Block { tag, .. } => (false, tag as usize),
                    Layout::Float(_)
                    | Layout::Bytes
                    | Layout::Exception { .. }
                    | Layout::Function => return None,
                };
                let cases = self.types[id].cases().iter().zip(0..);
                let (case, at) =
                    cases.filter(|(case, _)| case.arguments.is_empty() == is_constant).nth(tag)?;
                let owner = match self.visible.constructors.get(&case.name) {
                    Some(&Constructor::Case(owner, _)) => Some(owner),
                    Some(Constructor::Exception(_)) | None => None,
                };
                let name = self.qualified(&case.name, id, owner);
                self.constructed(part, name, Constructor::Case(id, at), (id, &arguments))?
            }
        })
    }

    fn constructed(
        &mut self,
        part: &TypedValue<'h>,
        name: String,
        constructor: Constructor,
        (id, arguments): (DeclarationId, &[Ty]),
    ) -> Option<Opening<'h>> {
        let case = self.types.case(constructor).clone();
        if let Some(record) = self.types.inline_record(&case) {
            let rest = self.record(part, record, arguments)?.rest;
            return Some(Opening { text: format!("{name} {{").into(), rest, is_simple: false });
        }
        let types: Option<Vec<Ty>> =
            case.arguments.iter().map(|&ty| self.specialise(ty, id, arguments)).collect();
        Some(applied(name, parts_of(part, &types?)?))
    }

    fn record(
        &mut self,
        part: &TypedValue<'h>,
        id: DeclarationId,
        arguments: &[Ty],
    ) -> Option<Opening<'h>> {
        let mut rest = Vec::new();
        for (at, field) in self.types[id].fields().to_vec().into_iter().enumerate() {
            let label = match at {
                0 if self.types[id].inline_in.is_some() => field.name.to_string(),
                0 => self.qualified(
                    &field.name,
                    id,
                    self.visible.fields.get(&field.name).and_then(|all| all.last().copied()),
                ),
                _ => format!("; {}", field.name),
            };
            let own = TypedValue {
                value: part.value.field(at)?,
                ty: self.specialise(field.ty, id, arguments)?,
                depth: part.depth + 1,
            };
            rest.extend([Task::Label(label + " = "), Task::Value(own), Task::Resume]);
        }
        rest.push(Task::Text("}"));
        Some(Opening { rest, ..simple("{") })
    }

    /// A member of `id` needs its modules, unless its bare name means it anyway.
    fn qualified(
        &self,
        name: &str,
        id: DeclarationId,
        owner_of_bare_name: Option<DeclarationId>,
    ) -> String {
        if owner_of_bare_name == Some(id) {
            name.to_owned()
        } else {
            format!("{}{name}", self.types[id].home)
        }
    }

    fn specialise(&mut self, ty: Ty, id: DeclarationId, arguments: &[Ty]) -> Option<Ty> {
        if arguments.is_empty() {
            return Some(ty);
        }
        let key = (ty, Parts::from_slice(arguments));
        if !self.specialised.contains_key(&key) {
            self.specialised.insert(key.clone(), self.types.specialise(ty, id, arguments).ok()?);
        }
        Some(self.specialised[&key])
    }
}

fn simple<'h>(text: &str) -> Opening<'h> {
    Opening { text: text.into(), rest: Vec::new(), is_simple: true }
}

fn parts_of<'h>(whole: &TypedValue<'h>, types: &[Ty]) -> Option<Vec<TypedValue<'h>>> {
    let part =
        |(at, &ty)| Some(TypedValue { value: whole.value.field(at)?, ty, depth: whole.depth + 1 });
    types.iter().enumerate().map(part).collect()
}

fn tuple(parts: Vec<TypedValue<'_>>) -> Vec<Task<'_>> {
    let separators = ["("].into_iter().chain(std::iter::repeat(", "));
    let tasks = separators
        .zip(parts)
        .flat_map(|(separator, part)| [Task::Text(separator), Task::Value(part)]);
    tasks.chain([Task::Resume, Task::Text(")")]).collect()
}

fn applied(name: String, mut arguments: Vec<TypedValue<'_>>) -> Opening<'_> {
    let rest = match arguments.len() {
        0 => return simple(&name),
        1 => vec![Task::Argument(arguments.remove(0))],
        _ => tuple(arguments),
    };
    Opening { text: (name + " ").into(), rest, is_simple: false }
}
