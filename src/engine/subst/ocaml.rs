//! Evaluation by substitution of what only OCaml notation has, and its session.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{MAX_DEPTH, Store, Subst, check_nesting};
use crate::engine::bookkeeping::{
    At, Bookkeeping, Evaluated, Failure, Operands, Unwatched, Watcher, lists_of,
};
use crate::engine::session::{Item, Kept, Ran, Session};
use crate::runtime::curry::{self, Curried};
use crate::runtime::{Cell, Context, Fault, Host, Options, Seen, Value, data, matching, operators};
use crate::syntax::{
    BinderId, Binders, ConstructorId, FieldId, NodeId, Notation, Primitive, Symbol, Tree,
};

impl Subst<'_> {
    pub(super) fn apply_curried(
        &mut self,
        e: NodeId,
        mut function: Value<()>,
        mut args: Operands<()>,
    ) -> Evaluated<()> {
        while !args.is_empty() {
            let terms = &self.store.terms;
            let mut call = Curried::new(&terms.tree, function, args).at(e)?;
            let is_library = terms.tree.is_library(terms.original(call.fun));
            call.args.iter_mut().for_each(|arg| *arg = arg.content());
            while let Some(at) = call.next_suspension().filter(|_| is_library) {
                let argument = self.store.term_of(call.args[at].clone());
                call.args[at] = self.eval(argument)?;
            }
            if call.is_partial() {
                let args = call.args.into_iter().map(|arg| self.store.part(arg)).collect();
                return Ok(curry::partial(self.store.part(Value::Fun(call.fun, ())), args));
            }
            args = call.split_off_rest();
            function = self.eval_body(e, call.body, call.params, call.args)?;
        }
        Ok(function)
    }

    pub(super) fn primitive(&mut self, e: NodeId, primitive: Primitive) -> Evaluated<()> {
        use Primitive as P;
        let operands = self.eval_all(e, &self.store.terms.tree.children(e))?;
        let stores = matches!(primitive, P::Assign | P::ArraySet | P::ArrayBlit);
        self.assignments += u64::from(stores && operands[1..].iter().any(Value::is_link));
        let value =
            self.bookkeeping.primitive(&self.store.terms.tree, primitive, &operands).at(e)?;
        let is_new = matches!(
            primitive,
            P::Ref | P::ArrayMake | P::ArraySub | P::ArrayAppend | P::Arguments
        );
        Ok(if is_new { self.store.add_cell(value) } else { value })
    }

    pub(super) fn construct(&mut self, e: NodeId, constructor: ConstructorId) -> Evaluated<()> {
        let parts = self.store.terms.tree.children(e);
        let _lists = lists_of(parts.len());
        let mut parts = self.eval_all(e, &parts)?;
        for (at, part) in parts.iter_mut().enumerate() {
            *part = match self.store.terms.tree.fields(constructor).get(at) {
                _ if constructor == ConstructorId::ARRAY => break,
                Some(field) if field.is_mutable => {
                    self.store.add_cell(Value::Slot(Cell::new(part.clone())))
                }
                _ => self.store.part(part.clone()),
            };
        }
        let value = data::construct(&self.store.terms.tree, constructor, parts.into_iter());
        Ok(self.store.add_cell(value))
    }

    pub(super) fn set_field(
        &mut self,
        e: NodeId,
        field: FieldId,
        operands: [NodeId; 2],
    ) -> Evaluated<()> {
        let both = self.eval_all(e, &operands)?;
        self.assignments += u64::from(both[1].is_link());
        let (tree, cells) = (&self.store.terms.tree, &mut self.bookkeeping.world.cells);
        data::set_part(tree, &both[0], field, both[1].clone(), cells).at(e)
    }

    pub(super) fn count(
        &mut self,
        e: NodeId,
        binder: BinderId,
        [first, last, body]: [NodeId; 3],
        is_downward: bool,
    ) -> Evaluated<()> {
        let (first, last) = operators::bounds(&self.eval_all(e, &[first, last])?).at(e)?;
        let direction = if is_downward { -1 } else { 1 };
        let (start, mut tidy_size) = (self.store.now(), self.store.footprint());
        for turn in 0..=(last - first) * direction {
            let number = self.store.term_of(Value::Int(first + turn * direction));
            self.eval_with(body, Binders::one(binder), &[number])?;
            self.tidy_between_turns(start, &mut tidy_size);
        }
        Ok(Value::Unit)
    }

    pub(super) fn handle(&mut self, e: NodeId, body: NodeId) -> Evaluated<()> {
        let (tree, pending_calls) = (&self.store.terms.tree, self.bookkeeping.calls.len());
        let takes_values = !tree.arms(e).iter().all(|&arm| tree.is_handler(arm));
        let (subject, raised_at) = match (self.eval(body), self.bookkeeping.raised.take()) {
            (Err(Failure(Fault::Uncaught, at)), Some(exception)) => (exception, Some(at)),
            (Ok(value), _) if takes_values => (value, None),
            (evaluated, _) => return evaluated,
        };
        match (self.choose_arm(e, &subject, raised_at.is_some())?, raised_at) {
            (Some(body), _) => {
                self.bookkeeping.calls.truncate(pending_calls);
                self.eval(body)
            }
            (None, Some(at)) => {
                self.bookkeeping.raised = Some(subject);
                Err(Failure(Fault::Uncaught, at))
            }
            (None, None) => Err(Failure(matching::no_arm(&self.store.terms.tree, &subject), e)),
        }
    }
}

/// Substitution adds to its tree, so each item is first copied to a tree of the session's own.
#[derive(Default)]
pub struct SubstSession {
    kept: Kept<()>,
    store: Option<Store>,
    /// What each symbol of the program's tree is in the session's.
    symbols: FxHashMap<Symbol, Symbol>,
}

impl SubstSession {
    pub fn run_watched(
        &mut self,
        tree: &Tree,
        item: &Item,
        options: &Options,
        watcher: &mut dyn Watcher<()>,
    ) -> Ran {
        let (world, notation) = (self.kept.begin(options), Notation::Ocaml);
        let bookkeeping = Bookkeeping::new(world, notation, options, MAX_DEPTH, watcher);
        let new_store = || Store::new(Tree::for_ocaml(Arc::clone(tree.source())), notation, false);
        let mut store = self.store.take().unwrap_or_else(new_store);
        store.is_watched = bookkeeping.is_watched();
        let root = store.terms.tree.follow(tree, item.root, &mut self.symbols);
        let constants: Vec<_> = (self.kept.used_by(tree, item.root).into_iter())
            .map(|(name, value)| (self.symbols[&name], store.hold(self.symbols[&name], value)))
            .collect();
        let mut evaluator = Subst { store, assignments: 0, bookkeeping };
        let evaluated = check_nesting(&evaluator.store.terms.tree, root).and_then(|()| {
            let closed = evaluator.store.terms.substitute(root, &constants);
            evaluator.eval(closed)
        });
        let Subst { store, bookkeeping, .. } = evaluator;
        let evaluated =
            evaluated.map_err(|Failure(fault, at)| Failure(fault, store.terms.original(at)));
        let context = Context { tree: &store.terms.tree, root, notation, options };
        let (ran, last, world) = bookkeeping.finish_item(evaluated, context);
        self.kept.end(world, item, Some(&ran.ending), last);
        self.store = Some(store);
        ran
    }
}

impl Session for SubstSession {
    fn run(&mut self, tree: &Tree, item: &Item, options: &Options, host: &mut dyn Host) -> Ran {
        self.run_watched(tree, item, options, &mut Unwatched(host))
    }

    fn result<'s>(&'s self, tree: &'s Tree) -> Option<Seen<'s>> {
        self.kept.result(tree)
    }

    fn value_of<'s>(&'s self, tree: &'s Tree, name: Symbol) -> Option<Seen<'s>> {
        self.kept.value_of(tree, name)
    }

    fn finish_line(&mut self, host: &mut dyn Host) {
        self.kept.finish_line(host);
    }
}
