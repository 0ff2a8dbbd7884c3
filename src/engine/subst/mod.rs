//! Evaluation by substitution. There is no environment: a name is replaced before it is reached, so
//! any name that is reached is free.
//!
//! A cell has no syntax, and neither has a `declrec` name, whose value comes later. Each is put into
//! the term as a constant that holds it. So is data, which keeps a long list from being rewritten at
//! each call.

mod ocaml;
mod store;

use smallvec::{SmallVec, smallvec};

use super::bookkeeping::{At, Bookkeeping, Evaluated, Failure, Operands, Watcher, lists_of};
use crate::analysis::subst::MAX_TERM_SIZE;
use crate::memory::call_stack::with_room;
use crate::runtime::{
    Bytes, Cell, Context, Fault, Options, Outcome, Passing, Value, World, data, matching, operators,
};
use crate::syntax::{BinaryOp, Binders, Node, NodeId, Span, Term, Tree, UnaryOp, Visit};
pub use ocaml::SubstSession;
use store::{Moment, Store};

/// The most evaluations inside one another. A call of `n + sum(n - 1)` takes three.
pub const MAX_DEPTH: u32 = 100_000;

/// The deepest text. Each declaration rewrites all of its body, so the time is quadratic in this.
pub const MAX_NESTING: u32 = 10_000;

/// Rewriting this many nodes counts as a step, so that a step limit bounds the time.
const NODES_PER_STEP: u64 = 32;

/// A loop is tidied when what the run holds has doubled, and grown by at least this much.
const MIN_GROWTH: usize = 1 << 18;

pub fn run(term: &Term, options: &Options, watcher: &mut dyn Watcher<()>) -> Outcome {
    let bookkeeping =
        Bookkeeping::new(World::new(options), term.notation, options, MAX_DEPTH, watcher);
    let store = Store::new((*term.tree).clone(), term.notation, bookkeeping.is_watched());
    let mut evaluator = Subst { store, assignments: 0, bookkeeping };
    let evaluated = check_nesting(&term.tree, term.root).and_then(|()| evaluator.eval(term.root));
    let evaluated = evaluated.map_err(|Failure(fault, at)| {
        // A literal that stands for a value has no original.
        let original = evaluator.store.terms.original(at);
        Failure(
            fault,
            if original.0 as usize >= term.tree.node_count() { term.root } else { original },
        )
    });
    evaluator.bookkeeping.finish(evaluated, Context::new(term, options))
}

struct Subst<'w> {
    store: Store,
    /// How often something that may refer to a term has been put in an older cell.
    assignments: u64,
    bookkeeping: Bookkeeping<'w, ()>,
}

type Terms = SmallVec<[NodeId; 4]>;

impl Subst<'_> {
    fn reduce(&mut self, e: NodeId) -> Evaluated<()> {
        let (tree, budget) = (&self.store.terms.tree, &self.bookkeeping.world.budget);
        match tree[e] {
            Node::Eint(n) => operators::checked_word(n, budget).at(e),
            Node::BigEint(n) => operators::checked_integer(tree[n].clone(), budget).at(e),
            Node::Ebool(b) => Ok(Value::Bool(b)),
            Node::Den(_, notation) => match self.store.constant(e) {
                Some(Value::Slot(slot)) => match slot.get() {
                    Value::Unset => Err(Failure(Fault::TooEarly, e)),
                    value => Ok(value),
                },
                Some(value) => Ok(value.clone()),
                None => operators::unbound(e, notation).at(e),
            },
            Node::Unary(op, a) => self.unary(e, op, a),
            Node::Binary(op, a, b) => self.binary(e, op, [a, b]),
            Node::ShortCircuit(op, a, b) => match operators::boolean(&self.eval(a)?, 0).at(e)? {
                left if left == op.deciding_value() => Ok(Value::Bool(left)),
                _ => operators::boolean(&self.eval(b)?, 1).map(Value::Bool).at(e),
            },
            Node::Ifthenelse { guard, then, otherwise, notation } => {
                let holds = operators::guard(&self.eval(guard)?, notation).at(e)?;
                self.eval(if holds { then } else { otherwise })
            }
            Node::Let { binder, value, body } => {
                let value = self.eval(value).map(|value| self.store.term_of(value))?;
                self.eval_with(body, Binders::one(binder), &[value])
            }
            Node::Fun { .. } => Ok(Value::Fun(e, ())),
            // What counts is how it was written, not what has been substituted there since.
            Node::Rec { .. } if !tree.is_fun(tree.children(self.store.terms.original(e))[0]) => {
                Err(Failure(Fault::RecWithoutFun, e))
            }
            Node::Rec { binder, fun } => {
                Ok(Value::Fun(self.substitute(fun, Binders::one(binder), &[e])?, ()))
            }
            Node::Appl { .. } => self.call(e),
            Node::Declrec { .. } => self.declrec(e),
            Node::Seq(a, b) => self.eval(a).and_then(|_| self.eval(b)),
            Node::While { guard, body } => self.repeat(e, guard, body),
            Node::Typedef { body, .. } => self.eval(body),
            Node::Unit { .. } => Ok(Value::Unit),
            Node::Estring(text) => Ok(Value::from_literal(tree.shared_text(text))),
            Node::Nil => Ok(Value::Nil),
            Node::Lazy(..) => Ok(self.store.add_cell(Value::lazy(e, ()))),
            Node::Record { .. } => self.record(e),
            Node::Field(a, label) => {
                let record = self.eval(a)?;
                data::field(&self.store.terms.tree, &record, label).map(Value::content).at(e)
            }
            Node::Variant(label, a) => {
                self.eval(a).map(|a| data::variant(label, self.store.part(a)))
            }
            Node::Match { subject, .. } => self.match_arms(e, subject),
            Node::Efloat(number) => Ok(Value::Float(number.get())),
            Node::Echar(c) => Ok(Value::Char(c)),
            Node::Ebytes(bytes) => Ok(Value::Bytes(Bytes::literal(tree.shared_bytes(bytes)))),
            Node::Primitive(primitive, _) => self.primitive(e, primitive),
            Node::Construct(constructor, _) => self.construct(e, constructor),
            Node::GetField(a, field) => {
                let record = self.eval(a)?;
                data::part(&self.store.terms.tree, &record, field).map(Value::content).at(e)
            }
            Node::SetField(a, field, b) => self.set_field(e, field, [a, b]),
            Node::For { binder, parts, is_downward } => {
                self.count(e, binder, tree.for_parts(parts), is_downward)
            }
            Node::Try { body, .. } => self.handle(e, body),
            Node::Arm { .. } | Node::When { .. } => unreachable!("these are parts of a `Match`"),
        }
    }

    fn unary(&mut self, e: NodeId, op: UnaryOp, a: NodeId) -> Evaluated<()> {
        let a = self.eval(a)?;
        let value = self.bookkeeping.unary(&self.store.terms.tree, op, a).at(e)?;
        Ok(if op == UnaryOp::New { self.store.add_cell(value) } else { value })
    }

    fn binary(&mut self, e: NodeId, op: BinaryOp, operands: [NodeId; 2]) -> Evaluated<()> {
        let both = if op == BinaryOp::Cons {
            self.eval_parts(e, &operands)?
        } else {
            self.eval_all(e, &operands)?
        };
        self.assignments += u64::from(op == BinaryOp::Assign && both[1].is_link());
        self.bookkeeping.binary(&self.store.terms.tree, op, both).at(e)
    }

    fn repeat(&mut self, e: NodeId, guard: NodeId, body: NodeId) -> Evaluated<()> {
        let (start, mut tidy_size) = (self.store.now(), self.store.footprint());
        loop {
            let holds = self.eval(guard)?;
            if !operators::loop_guard(&self.store.terms.tree, &holds).at(e)? {
                return Ok(operators::after_loop(&self.store.terms.tree));
            }
            self.eval(body)?;
            self.tidy_between_turns(start, &mut tidy_size);
        }
    }

    /// `tidy_size` is what the run held when the loop was last tidied.
    fn tidy_between_turns(&mut self, start: Moment, tidy_size: &mut usize) {
        // Compacting takes memory too, so it must begin while there is room for it.
        let (size, spare) = (self.store.footprint(), self.bookkeeping.world.budget.spare_memory());
        let allowed = (*tidy_size).max(MIN_GROWTH).min(spare.max(*tidy_size) / 2);
        if size > *tidy_size + allowed && spare > size / 2 {
            self.store.compact_since(start, &mut self.bookkeeping.world.cells);
            *tidy_size = self.store.footprint();
        }
    }

    fn call(&mut self, e: NodeId) -> Evaluated<()> {
        let (tree, original) = (&self.store.terms.tree, self.store.terms.original(e));
        let (parts, passing) =
            (tree.children(e), self.bookkeeping.rules.at(tree, original).passing);
        let _lists = lists_of(parts.len());
        let (function, args) = if passing == Passing::Value {
            let mut values = self.eval_all(e, &parts)?;
            (values.remove(0), values)
        } else {
            (self.eval(parts[0])?, parts[1..].iter().map(|&arg| Value::Delayed(arg, ())).collect())
        };
        if self.store.terms.tree.is_ocaml() {
            return self.apply_curried(e, function, args);
        }
        let (params, body, ()) =
            operators::callee(&self.store.terms.tree, function, args.len()).at(e)?;
        self.eval_body(e, body, params, args)
    }

    fn eval_body(
        &mut self,
        call: NodeId,
        body: NodeId,
        params: Binders,
        args: Operands<()>,
    ) -> Evaluated<()> {
        let args: Terms = args.into_iter().map(|arg| self.store.term_of(arg)).collect();
        self.bookkeeping.calls.push(self.store.terms.original(call));
        let value = self.eval_with(body, params, &args)?;
        self.bookkeeping.calls.pop();
        Ok(value)
    }

    fn declrec(&mut self, e: NodeId) -> Evaluated<()> {
        let binders = self.store.terms.tree.binders(e);
        let _lists = lists_of(binders.len());
        let slots: Vec<_> = binders.iter().map(|_| Cell::new(Value::Unset)).collect();
        let constants: Terms = (binders.iter().zip(&slots))
            .map(|(binder, slot)| {
                let slot = self.store.add_cell(Value::Slot(slot.clone()));
                self.store.hold(self.store.terms.tree[binder].name, slot)
            })
            .collect();
        // One substitution serves all the parts, if they are put under a node that binds nothing.
        let tree = &mut self.store.terms.tree;
        let parts = tree.children(e);
        let together = Node::Appl { callee: parts[0], args: tree.add_list(&parts[1..]) };
        let together = tree.add(together, Span::default());
        let together = self.substitute(together, binders, &constants)?;
        let parts = self.store.terms.tree.children(together);
        for (slot, &right_side) in slots.iter().zip(&parts) {
            let value = self.eval(right_side)?;
            self.bookkeeping.world.cells.set(slot, value);
        }
        self.eval(parts[slots.len()])
    }

    fn record(&mut self, e: NodeId) -> Evaluated<()> {
        let fields = self.store.terms.tree.children(e);
        let _lists = lists_of(fields.len());
        Ok(data::record(self.store.terms.original(e), self.eval_parts(e, &fields)?.into_iter()))
    }

    fn match_arms(&mut self, e: NodeId, subject: NodeId) -> Evaluated<()> {
        let subject = match self.eval(subject)? {
            Value::Lazy(list) => self.force_list(&list)?,
            value => value,
        };
        match self.choose_arm(e, &subject, false)? {
            Some(body) => self.eval(body),
            None => Err(Failure(matching::no_arm(&self.store.terms.tree, &subject), e)),
        }
    }

    /// The body of the first arm whose pattern fits and whose guard holds, with its names replaced.
    fn choose_arm(
        &mut self,
        e: NodeId,
        subject: &Value<()>,
        was_raised: bool,
    ) -> Result<Option<NodeId>, Failure> {
        let mut tried = 0;
        loop {
            let (tree, arms) = (&self.store.terms.tree, self.store.terms.tree.arms(e));
            let Some(chosen) =
                matching::first_fit(tree, &arms[tried..], subject, was_raised).at(e)?
            else {
                return Ok(None);
            };
            tried = arms.len() - matching::arms_after(&arms[tried..], chosen.id).len();
            let parts: Terms =
                chosen.values.into_iter().map(|part| self.store.term_of(part)).collect();
            if let Some(guard) = chosen.arm.guard
                && !operators::boolean(&self.eval_with(guard, chosen.arm.binders, &parts)?, 0)
                    .at(e)?
            {
                continue;
            }
            return self.substitute(chosen.arm.body, chosen.arm.binders, &parts).map(Some);
        }
    }

    fn force_list(&mut self, list: &Cell<()>) -> Evaluated<()> {
        if let Value::Delayed(lazy, ()) = list.get() {
            let mut parts = self.eval_parts(lazy, &self.store.terms.tree.children(lazy))?;
            self.assignments += 1;
            self.bookkeeping
                .world
                .cells
                .keep_first(list, data::cons(parts.remove(0), parts.remove(0)));
        }
        Ok(list.get())
    }

    fn eval_with(&mut self, body: NodeId, binders: Binders, terms: &[NodeId]) -> Evaluated<()> {
        let body = self.substitute(body, binders, terms)?;
        self.eval(body)
    }

    fn substitute(
        &mut self,
        body: NodeId,
        binders: Binders,
        terms: &[NodeId],
    ) -> Result<NodeId, Failure> {
        if terms.is_empty() {
            return Ok(body);
        }
        if terms.iter().any(|&term| self.store.terms.close(term).size > MAX_TERM_SIZE) {
            return Err(Failure(Fault::TermSize(MAX_TERM_SIZE as u32), body));
        }
        let names = binders.iter().map(|binder| self.store.terms.tree[binder].name);
        let replacements: SmallVec<[_; 4]> = names.zip(terms.iter().copied()).collect();
        Ok(self.store.terms.substitute(body, &replacements))
    }

    /// The same as `eval_all`, for the parts of data.
    fn eval_parts(&mut self, e: NodeId, operands: &[NodeId]) -> Result<Operands<()>, Failure> {
        Ok(self.eval_all(e, operands)?.into_iter().map(|value| self.store.part(value)).collect())
    }

    fn eval_all(&mut self, e: NodeId, operands: &[NodeId]) -> Result<Operands<()>, Failure> {
        let mut values = smallvec![Value::Unset; operands.len()];
        for at in self.bookkeeping.in_order(
            &self.store.terms.tree,
            self.store.terms.original(e),
            operands.len(),
        ) {
            values[at] = self.eval(operands[at])?;
        }
        Ok(values)
    }

    /// `reduce`, within the limits and on a stack that is large enough. The terms made on the way
    /// are forgotten afterwards, unless the value or a cell may still refer to one.
    fn eval(&mut self, e: NodeId) -> Evaluated<()> {
        self.bookkeeping.world.budget.steps +=
            std::mem::take(&mut self.store.terms.work) / NODES_PER_STEP;
        self.bookkeeping.enter(&self.store.terms.tree, e, &(), self.store.bytes())?;
        let (start, assignments) = (self.store.now(), self.assignments);
        let evaluated = with_room(|| self.reduce(e)).ok_or(Failure(Fault::Memory, e))?;
        let value = self.bookkeeping.leave(&self.store.terms.tree, evaluated)?;
        if !value.is_link() && self.assignments == assignments {
            self.store.forget_since(start, &mut self.bookkeeping.world.cells);
        }
        Ok(value)
    }
}

fn check_nesting(tree: &Tree, root: NodeId) -> Result<(), Failure> {
    let mut nesting = 0;
    for visit in tree.walk(root) {
        match visit {
            Visit::Enter(id) if nesting > MAX_NESTING => {
                return Err(Failure(Fault::Depth(MAX_NESTING), id));
            }
            Visit::Enter(_) => nesting += 1,
            Visit::Bind(_) => {}
            Visit::Leave(_) => nesting -= 1,
        }
    }
    Ok(())
}
