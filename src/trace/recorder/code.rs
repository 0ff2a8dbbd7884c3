//! The constructs that a record mentions, each with its text and its place in the source.

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::Offsets;
use super::table::Table;
use crate::engine::machine::Labelled;
use crate::syntax::view::Subterm;
use crate::syntax::{ConstructorKind, Node, NodeId, Pattern};
use crate::trace::names::Names;
use crate::trace::show;

const TEXT_WIDTH: usize = 64;
const BRIEF_WIDTH: usize = 30;
const BODY_WIDTH: usize = 20;
const ARM_WIDTH: usize = 200;
const PARAMS_SHOWN: usize = 6;
const ARMS_SHOWN: usize = 200;

/// Numbers constructs as they are first mentioned, so a huge program costs only what has run.
pub struct Code<'a, 't> {
    phrase: Subterm<'t>,
    offsets: &'a Offsets,
    pub names: Names<'t>,
    /// All that is hidden has one number, under `None`.
    numbers: FxHashMap<Option<NodeId>, usize>,
    pub table: Table,
}

impl<'a, 't> Code<'a, 't> {
    pub fn new(phrase: Subterm<'t>, offsets: &'a Offsets, names: Names<'t>) -> Self {
        Code { phrase, offsets, names, numbers: FxHashMap::default(), table: Table::default() }
    }

    pub fn number(&mut self, id: NodeId) -> usize {
        // An operator that is passed as a function is the library's, but the program writes it.
        let is_hidden = self.names.hides(id) && self.span(id).is_none();
        let key = (!is_hidden).then_some(id);
        if let Some(&number) = self.numbers.get(&key) {
            return number;
        }
        let hidden = || json!({ "kind": "Library", "text": "in the library", "span": null });
        let number = self.table.push(&key.map_or_else(hidden, |id| self.describe(id)));
        self.numbers.insert(key, number);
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

    fn describe(&self, id: NodeId) -> Json {
        let tree = self.phrase.tree;
        let (text, brief) = (self.text(id, TEXT_WIDTH), self.text(id, BRIEF_WIDTH));
        let mut construct =
            json!({ "kind": tree[id].constructor(), "text": text, "span": self.span(id) });
        if brief != text {
            construct["brief"] = brief.into();
        }
        if let Some(name) = tree[id].symbol() {
            construct["name"] = show::whole_name(tree, name).into();
        }
        match tree[id] {
            Node::Den(name, _) if !self.names.is_shown(name) => construct["isHidden"] = true.into(),
            Node::Fun { params, body } => {
                let names =
                    params.iter().take(PARAMS_SHOWN).map(|p| show::name(tree, tree[p].name));
                let more = (params.len() > PARAMS_SHOWN).then(|| "…".to_owned());
                construct["params"] = names.chain(more).collect();
                construct["body"] = self.text(body, BODY_WIDTH).into();
            }
            Node::GetField(_, field) | Node::SetField(_, field, _) => {
                construct["name"] = (*tree[field].name).into();
            }
            Node::Construct(constructor, _)
                if tree[constructor].kind == ConstructorKind::Record =>
            {
                construct["isRecord"] = true.into();
            }
            Node::Match { arms, .. } | Node::Try { arms, .. } => {
                let written = tree[arms].iter().filter(|&&arm| self.is_written(arm, id));
                construct["arms"] = written.take(ARMS_SHOWN).map(|&arm| self.arm(arm)).collect();
            }
            _ => {}
        }
        construct
    }

    /// A `match` that lacks a case gets a last arm, which raises `Match_failure`.
    fn is_written(&self, arm: NodeId, within: NodeId) -> bool {
        self.phrase.tree.is_library(arm) == self.phrase.tree.is_library(within)
    }

    fn arm(&self, id: NodeId) -> Json {
        let tree = self.phrase.tree;
        let (arm, text) = (tree.arm(id), self.text(id, ARM_WIDTH));
        let is_handler = matches!(tree[arm.pattern], Pattern::Exception(_));
        let text = text.strip_prefix("exception ").filter(|_| is_handler).unwrap_or(&text);
        let pattern = text.split(" -> ").next().and_then(|it| it.split(" when ").next());
        let pattern = show::fitted(pattern.unwrap_or_default(), BRIEF_WIDTH);
        let guard = arm.guard.map(|guard| self.text(guard, BRIEF_WIDTH));
        json!({ "pattern": pattern, "guard": guard, "isHandler": is_handler })
    }

    fn span(&self, id: NodeId) -> Option<[u32; 2]> {
        self.offsets.of(self.phrase.tree.span(id))
    }

    fn text(&self, id: NodeId, width: usize) -> String {
        show::term(self.phrase.tree, id, self.phrase.notation, width)
    }
}
