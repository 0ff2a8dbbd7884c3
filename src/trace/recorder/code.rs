//! The constructs that a record mentions, each with its text and its place in the source.

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::Offsets;
use super::table::Table;
use crate::engine::machine::Labelled;
use crate::syntax::view::Subterm;
use crate::syntax::{Node, NodeId, Symbol};
use crate::trace::show;

const TEXT_WIDTH: usize = 64;
const BRIEF_WIDTH: usize = 30;
const BODY_WIDTH: usize = 20;
const PARAMS_SHOWN: usize = 6;

/// Numbers constructs as they are first mentioned, so a huge program costs only what has run.
pub struct Code<'a, 't> {
    phrase: Subterm<'t>,
    offsets: &'a Offsets,
    numbers: FxHashMap<NodeId, usize>,
    /// The name under which each function is declared. It is filled at the first call.
    declared: Option<FxHashMap<NodeId, Symbol>>,
    pub table: Table,
}

impl<'a, 't> Code<'a, 't> {
    pub fn new(phrase: Subterm<'t>, offsets: &'a Offsets) -> Self {
        Code {
            phrase,
            offsets,
            numbers: FxHashMap::default(),
            declared: None,
            table: Table::default(),
        }
    }

    pub fn number(&mut self, id: NodeId) -> usize {
        if let Some(&number) = self.numbers.get(&id) {
            return number;
        }
        let tree = self.phrase.tree;
        let (text, brief) = (self.text(id, TEXT_WIDTH), self.text(id, BRIEF_WIDTH));
        let mut construct = json!({
            "kind": tree[id].constructor(),
            "text": text,
            "span": self.offsets.of(tree.span(id)),
        });
        if brief != text {
            construct["brief"] = brief.into();
        }
        if let Some(name) = tree[id].symbol() {
            construct["name"] = show::whole_name(tree, name).into();
        }
        if let Node::Fun { params, body } = tree[id] {
            let names = params.iter().take(PARAMS_SHOWN).map(|p| show::name(tree, tree[p].name));
            let more = (params.len() > PARAMS_SHOWN).then(|| "…".to_owned());
            construct["params"] = names.chain(more).collect();
            construct["body"] = self.text(body, BODY_WIDTH).into();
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
                let name = show::whole_name(tree, tree[binder].name);
                let span = self.offsets.of(tree[binder].span);
                let construct = json!({ "kind": "Declrec", "text": name, "span": span });
                return json!(["define", self.table.push(&construct)]);
            }
        };
        json!([label, self.number(id)])
    }

    /// What to call the function `fun`: the name that declares it, or else the one that `call` uses.
    pub fn name_of_callee(&mut self, fun: Option<NodeId>, call: NodeId) -> String {
        let tree = self.phrase.tree;
        let declared = self.declared.get_or_insert_with(|| {
            let declarations = tree
                .node_ids()
                .flat_map(|id| tree.right_sides(id).iter().copied().zip(tree.binders(id).iter()));
            let functions = declarations.filter(|&(right_side, _)| tree.is_fun(right_side));
            functions.map(|(fun, binder)| (fun, tree[binder].name)).collect()
        });
        let used = match tree[call] {
            Node::Appl { callee, .. } => match tree[callee] {
                Node::Den(name, _) | Node::Field(_, name) => Some(name),
                _ => None,
            },
            _ => None,
        };
        let name = fun.and_then(|fun| declared.get(&fun).copied()).or(used);
        name.map_or("call".into(), |name| show::whole_name(tree, name))
    }

    fn text(&self, id: NodeId, width: usize) -> String {
        show::term(self.phrase.tree, id, self.phrase.notation, width)
    }
}
