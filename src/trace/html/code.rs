//! The constructs that a record mentions, each with its text and its place in the source.

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use crate::engine::machine::Labelled;
use crate::syntax::view::Subterm;
use crate::syntax::{Node, NodeId, Source, Span, print};
use crate::trace::show;

const TEXT_WIDTH: usize = 64;
const PARAMS_SHOWN: usize = 6;

/// Numbers constructs as they are first mentioned, so a huge program costs only what has run.
pub struct Code<'a, 't> {
    phrase: Subterm<'t>,
    offsets: &'a Offsets,
    numbers: FxHashMap<NodeId, usize>,
    pub table: Table,
}

/// A JSON array that is kept as text, which takes a tenth of the memory.
#[derive(Default)]
pub struct Table {
    text: String,
    len: usize,
}

/// Turns a span's bytes into the UTF-16 units that JavaScript counts.
pub struct Offsets {
    /// The end of each character beyond ASCII, and how many more bytes than units there are by then.
    excess: Vec<(u32, u32)>,
}

impl<'a, 't> Code<'a, 't> {
    pub fn new(phrase: Subterm<'t>, offsets: &'a Offsets) -> Self {
        Code { phrase, offsets, numbers: FxHashMap::default(), table: Table::default() }
    }

    pub fn number(&mut self, id: NodeId) -> usize {
        if let Some(&number) = self.numbers.get(&id) {
            return number;
        }
        let tree = self.phrase.tree;
        let mut construct = json!({
            "kind": tree[id].constructor(),
            "text": self.text(id),
            "span": self.offsets.of(tree.span(id)),
        });
        match tree[id] {
            Node::Den(name, _) => construct["name"] = show::name(tree, name).into(),
            Node::Fun { params, body } => {
                let names =
                    params.iter().take(PARAMS_SHOWN).map(|p| show::name(tree, tree[p].name));
                let more = (params.len() > PARAMS_SHOWN).then(|| "…".to_owned());
                construct["params"] = names.chain(more).collect();
                construct["body"] = self.text(body).into();
            }
            _ => {}
        }
        let number = self.table.push(&construct);
        self.numbers.insert(id, number);
        number
    }

    /// An entry of `cstack`, as its label and its construct.
    pub fn entry(&mut self, entry: Labelled) -> Json {
        let (label, id) = match entry {
            Labelled::Expr1(x) => ("Expr1", x),
            Labelled::Expr2(x) => ("Expr2", x),
            Labelled::Expr2Again(stage, x) => (stage.word(), x),
            Labelled::Define(binder) => {
                let tree = self.phrase.tree;
                let name = show::name(tree, tree[binder].name);
                let span = self.offsets.of(tree[binder].span);
                let construct = json!({ "kind": "Declrec", "text": name, "span": span });
                return json!(["define", self.table.push(&construct)]);
            }
        };
        json!([label, self.number(id)])
    }

    fn text(&self, id: NodeId) -> String {
        print::clipped(self.phrase.tree, id, self.phrase.notation, TEXT_WIDTH)
    }
}

impl Table {
    /// Adds an item, and gives its index.
    pub fn push(&mut self, item: &impl std::fmt::Display) -> usize {
        self.text.extend([if self.len == 0 { "" } else { "," }, &item.to_string()]);
        self.len += 1;
        self.len - 1
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }
}

impl FromIterator<Json> for Table {
    fn from_iter<I: IntoIterator<Item = Json>>(items: I) -> Self {
        let mut table = Table::default();
        for item in items {
            table.push(&item);
        }
        table
    }
}

impl std::fmt::Display for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "[{}]", self.text)
    }
}

impl Offsets {
    pub fn new(source: &Source) -> Self {
        let wide = source.text().char_indices().filter(|(_, c)| !c.is_ascii());
        let excess = wide.scan(0, |excess, (at, c)| {
            *excess += (c.len_utf8() - c.len_utf16()) as u32;
            Some(((at + c.len_utf8()) as u32, *excess))
        });
        Offsets { excess: excess.collect() }
    }

    pub fn of(&self, span: Span) -> [u32; 2] {
        [span.start, span.end].map(|offset| {
            let before = self.excess.partition_point(|&(end, _)| end <= offset);
            offset - self.excess[..before].last().map_or(0, |&(_, excess)| excess)
        })
    }
}
