//! The beginning of one of OCaml's values, in OCaml's syntax and without its type.

use super::{Parts, Value};
use crate::syntax::print::ocaml_literal;
use crate::syntax::{ConstructorId, ConstructorKind, Tree};

/// Bounds the recursion, however wide the text may be.
const MAX_DEPTH: usize = 24;

/// About `width` characters, at a cost that depends on the width alone.
pub fn of_ocaml<E: Clone>(tree: &Tree, value: &Value<E>, width: usize) -> String {
    let mut glimpse = Glimpse { tree, text: String::new(), width, depth: 0 };
    glimpse.value(value, false);
    glimpse.text
}

struct Glimpse<'t> {
    tree: &'t Tree,
    text: String,
    width: usize,
    depth: usize,
}

impl Glimpse<'_> {
    /// What `is_argument` follows a constructor, and so may need parentheses.
    fn value<E: Clone>(&mut self, value: &Value<E>, is_argument: bool) {
        if self.depth == MAX_DEPTH || (self.depth > 0 && self.is_full()) {
            return self.text.push('…');
        }
        self.depth += 1;
        let number = |text: String| {
            if is_argument && text.starts_with('-') { format!("({text})") } else { text }
        };
        match value {
            Value::Int(n) => self.text += &number(n.to_string()),
            Value::Float(x) => self.text += &number(ocaml_literal::float(*x)),
            Value::Bool(b) => self.text += &b.to_string(),
            Value::Char(c) => self.text += &ocaml_literal::character(*c),
            Value::Bytes(bytes) => {
                let room = self.width.saturating_sub(self.text.len()).max(1);
                self.text += &ocaml_literal::string(&bytes.get(), room);
            }
            Value::Unit => self.text += "()",
            Value::Nil => self.text += "[]",
            Value::Constant(constructor) => self.text += &self.tree[*constructor].name,
            Value::Fun(..) => self.text += "<fun>",
            Value::Delayed(..) => self.text += "<suspension>",
            Value::Slot(slot) => self.value(&slot.get(), is_argument),
            Value::Cell(cell) => self.items(["{contents = ", "", "}"], [cell.get()], None),
            Value::Array(array) => {
                self.items(["[|", "; ", "|]"], array.items().iter().cloned(), None)
            }
            Value::Compound(data) => match data.parts() {
                Parts::Cons(_) => self.items(["[", "; ", "]"], value.list_items().cloned(), None),
                Parts::Constructed(constructor, parts) => {
                    self.constructed(constructor, parts, is_argument)
                }
                Parts::Partial([Value::Unset, args @ ..]) => {
                    self.items(["<arguments ", ", ", ">"], args.iter().cloned(), None);
                }
                Parts::Partial(_) => self.text += "<fun>",
                Parts::Record(..) | Parts::Variant(..) => self.text.push('_'),
            },
            Value::Unset | Value::Unbound(_) | Value::Big(_) | Value::Str(_) | Value::Lazy(_) => {
                self.text.push('_')
            }
        }
        self.depth -= 1;
    }

    fn constructed<E: Clone>(
        &mut self,
        constructor: ConstructorId,
        parts: &[Value<E>],
        is_argument: bool,
    ) {
        let parts = &parts[..parts.len() - usize::from(self.tree[constructor].is_stamped)];
        if parts.is_empty() {
            return self.text += &self.tree[constructor].name;
        }
        let is_named = matches!(
            self.tree[constructor].kind,
            ConstructorKind::Variant | ConstructorKind::Exception
        );
        let [opening, closing] = if is_named && is_argument { ["(", ")"] } else { ["", ""] };
        if is_named {
            self.text += &format!("{opening}{} ", self.tree[constructor].name);
        }
        match (self.tree.fields(constructor), parts) {
            ([], [only]) => self.value(only, true),
            ([], _) => self.items(["(", ", ", ")"], parts.iter().cloned(), None),
            _ => self.items(["{", "; ", "}"], parts.iter().cloned(), Some(constructor)),
        }
        self.text += closing;
    }

    fn items<E: Clone + 'static>(
        &mut self,
        [opening, separator, closing]: [&str; 3],
        items: impl IntoIterator<Item = Value<E>>,
        record: Option<ConstructorId>,
    ) {
        self.text += opening;
        for (at, item) in items.into_iter().enumerate() {
            self.text += if at > 0 { separator } else { "" };
            if self.is_full() {
                self.text.push('…');
                break;
            }
            if let Some(field) = record.and_then(|record| self.tree.fields(record).get(at)) {
                self.text += &format!("{} = ", field.name);
            }
            self.value(&item, false);
        }
        self.text += closing;
    }

    fn is_full(&self) -> bool {
        self.text.len() >= self.width
    }
}
