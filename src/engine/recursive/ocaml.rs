//! The recursive definition of what only OCaml notation has, and its session.

use super::{Env, MAX_DEPTH, Recursive};
use crate::engine::bookkeeping::{
    At, Bookkeeping, Evaluated, Failure, Operands, Unwatched, Watcher, lists_of,
};
use crate::engine::session::{Item, Kept, Ran, Session};
use crate::runtime::curry::Curried;
use crate::runtime::{
    Context, Fault, Host, Map, Options, Scope, Seen, Value, data, matching, operators,
};
use crate::syntax::{BinderId, ConstructorId, FieldId, NodeId, Notation, Primitive, Symbol, Tree};

impl Recursive<'_, '_> {
    pub(super) fn apply_curried(
        &mut self,
        e: NodeId,
        mut function: Value<Env>,
        mut args: Operands<Env>,
        env: &Env,
    ) -> Evaluated<Env> {
        while !args.is_empty() {
            let mut call = Curried::new(self.tree, function, args).at(e)?;
            while let Some(at) = call.next_suspension().filter(|_| self.tree.is_library(call.fun)) {
                call.args[at] = self.force(e, call.args[at].clone())?;
            }
            if call.is_partial() {
                return Ok(call.into_partial());
            }
            args = call.split_off_rest();
            let outer = self.scope_of_call(e, call.fun, call.env, env);
            function = self.eval_body(
                e,
                call.body,
                &self.bind(&outer, call.params.iter().zip(call.args)),
            )?;
        }
        Ok(function)
    }

    /// Under dynamic scope the library still runs in its closure's environment. It carries the
    /// program's along under a hidden name, for the functions that it is given.
    fn scope_of_call(&self, e: NodeId, fun: NodeId, closure_env: Env, env: &Env) -> Env {
        if self.options.scope == Scope::Static {
            return closure_env;
        }
        let dynamic = other_scope(env).filter(|_| self.tree.is_library(e)).unwrap_or(env).clone();
        let (own, other) =
            if self.tree.is_library(fun) { (closure_env, dynamic) } else { (dynamic, closure_env) };
        Env(own.0.with([(Symbol::OTHER_SCOPE, Value::Delayed(e, other))]))
    }

    /// Even under dynamic scope, a module's member is found where the function was made.
    pub(super) fn lookup_statically(&self, name: Symbol, env: &Env) -> Option<Value<Env>> {
        self.tree.visibility(name)?;
        std::iter::successors(other_scope(env), |env| other_scope(env))
            .find_map(|env| env.0.get(name).cloned())
    }

    pub(super) fn primitive(
        &mut self,
        e: NodeId,
        primitive: Primitive,
        operands: &[NodeId],
        env: &Env,
    ) -> Evaluated<Env> {
        let operands = self.eval_all(e, operands, env)?;
        self.bookkeeping.primitive(self.tree, primitive, &operands).at(e)
    }

    pub(super) fn construct(
        &mut self,
        e: NodeId,
        constructor: ConstructorId,
        parts: &[NodeId],
        env: &Env,
    ) -> Evaluated<Env> {
        let _lists = lists_of(parts.len());
        Ok(data::construct(self.tree, constructor, self.eval_all(e, parts, env)?.into_iter()))
    }

    pub(super) fn set_field(
        &mut self,
        e: NodeId,
        field: FieldId,
        operands: [NodeId; 2],
        env: &Env,
    ) -> Evaluated<Env> {
        let both = self.eval_all(e, &operands, env)?;
        data::set_part(
            self.tree,
            &both[0],
            field,
            both[1].clone(),
            &mut self.bookkeeping.world.cells,
        )
        .at(e)
    }

    pub(super) fn count(
        &mut self,
        e: NodeId,
        binder: BinderId,
        [first, last, body]: [NodeId; 3],
        is_downward: bool,
        env: &Env,
    ) -> Evaluated<Env> {
        let (first, last) = operators::bounds(&self.eval_all(e, &[first, last], env)?).at(e)?;
        let direction = if is_downward { -1 } else { 1 };
        for turn in 0..=(last - first) * direction {
            self.eval(body, &self.bind(env, [(binder, Value::Int(first + turn * direction))]))?;
        }
        Ok(Value::Unit)
    }

    pub(super) fn handle(&mut self, e: NodeId, body: NodeId, env: &Env) -> Evaluated<Env> {
        let pending_calls = self.bookkeeping.calls.len();
        let (subject, raised_at) = match (self.eval(body, env), self.bookkeeping.raised.take()) {
            (Err(Failure(Fault::Uncaught, at)), Some(exception)) => (exception, Some(at)),
            (Ok(value), _) if !self.tree.arms(e).iter().all(|&arm| self.tree.is_handler(arm)) => {
                (value, None)
            }
            (evaluated, _) => return evaluated,
        };
        match (self.choose_arm(e, &subject, raised_at.is_some(), env)?, raised_at) {
            (Some((body, env)), _) => {
                self.bookkeeping.calls.truncate(pending_calls);
                self.eval(body, &env)
            }
            (None, Some(at)) => {
                self.bookkeeping.raised = Some(subject);
                Err(Failure(Fault::Uncaught, at))
            }
            (None, None) => Err(Failure(matching::no_arm(self.tree, &subject), e)),
        }
    }
}

fn other_scope(env: &Env) -> Option<&Env> {
    if let Value::Delayed(_, other) = env.0.get(Symbol::OTHER_SCOPE)? { Some(other) } else { None }
}

#[derive(Default)]
pub struct RecursiveSession {
    kept: Kept<Env>,
}

impl RecursiveSession {
    pub fn run_watched(
        &mut self,
        tree: &Tree,
        item: &Item,
        options: &Options,
        watcher: &mut dyn Watcher<Env>,
    ) -> Ran {
        let (world, notation) = (self.kept.begin(options), Notation::Ocaml);
        let env = Env(match options.scope {
            Scope::Static => Map::default().with(self.kept.used_by(tree, item.root)),
            Scope::Dynamic => self.kept.names.clone(),
        });
        let bookkeeping = Bookkeeping::new(world, notation, options, MAX_DEPTH, watcher);
        let mut evaluator = Recursive { tree, options, bookkeeping };
        let evaluated = evaluator.eval(item.root, &env);
        drop(env);
        let context = Context { tree, root: item.root, notation, options };
        let (ran, last, world) = evaluator.bookkeeping.finish_item(evaluated, context);
        self.kept.end(world, item, Some(&ran.ending), last);
        ran
    }
}

impl Session for RecursiveSession {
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
