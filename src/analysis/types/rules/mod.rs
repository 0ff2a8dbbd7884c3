//! The typing rule of each construct, applied along one walk of the term.

mod data;
mod declarations;
mod goals;
mod operators;
mod written;

use rustc_hash::FxHashMap;

use super::dropped::dropped_nodes;
use super::generalisation::Generalisation;
use super::graph::{BOOL, Choice, Graph, Head, INT, Level, STRING, Snag, Ty, UNIT};
use super::problem::{Pass, Problem};
use super::stop::{Check, Reason, Stop};
use crate::syntax::{Annotation, BinaryOp, BinderId, Node, NodeId, Notation, Symbol, Tree, Visit};
use declarations::RightSide;
use operators::Undecided;
pub use written::BUILT_IN_TYPES;

/// One pass over a term. The same problem always makes the same checks in the same order.
pub struct Inference<'t> {
    pub problem: Problem<'t>,
    pub graph: Graph,
    pub generalisation: Generalisation,
    /// How many checks have passed.
    pub checks: u64,
    /// Whether a `+` or an `Eq` has waited until the end of the phrase.
    pub has_decided_at_the_end: bool,
    /// The pass stops before the check that would go over this.
    max_checks: u64,
    pass: Pass,
    tree: &'t Tree,
    /// The level of the variables that are being made.
    level: Level,
    nodes: Vec<Option<Ty>>,
    binders: Vec<Ty>,
    dropped: Vec<bool>,
    /// The meanings that `type` statements give to each name, the innermost last.
    type_names: FxHashMap<Symbol, Vec<Ty>>,
    undecided: Undecided,
    /// The unfinished right sides of `Declrec`s, the next one last.
    right_sides: Vec<RightSide>,
    goals: FxHashMap<NodeId, Ty>,
    /// Each unfinished left operand, guard, callee or matched value, with its construct.
    first_parts: Vec<(NodeId, NodeId)>,
}

/// Whether a thorough pass could differ from a plain one.
pub fn may_gain_by_thoroughness(problem: Problem) -> bool {
    let tree = &*problem.term.tree;
    let has_labels = |written: &_| matches!(written, Annotation::Record(_) | Annotation::Union(_));
    tree.annotations().iter().any(has_labels) || operators::may_have_strings(problem)
}

impl<'t> Inference<'t> {
    pub fn new(problem: Problem<'t>, pass: Pass, max_checks: u64) -> Self {
        let tree = &*problem.term.tree;
        Inference {
            problem,
            graph: Graph::new(problem.max_steps()),
            generalisation: Generalisation::new(problem, pass),
            checks: 0,
            max_checks,
            pass,
            tree,
            level: 0,
            nodes: vec![None; tree.node_count()],
            binders: vec![INT; tree.binder_count()],
            dropped: dropped_nodes(problem.term, problem.is_for_a_compiler),
            type_names: FxHashMap::default(),
            undecided: Undecided::new(problem),
            has_decided_at_the_end: false,
            right_sides: Vec::new(),
            goals: FxHashMap::default(),
            first_parts: Vec::new(),
        }
    }

    pub fn run(&mut self) -> Result<(), Stop> {
        for visit in self.tree.walk(self.problem.term.root) {
            let (Visit::Enter(id) | Visit::Bind(id) | Visit::Leave(id)) = visit;
            self.level = self.generalisation.level(id);
            match visit {
                Visit::Enter(id) => self.enter(id)?,
                Visit::Bind(id) => self.bind(id)?,
                Visit::Leave(id) => self.leave(id)?,
            }
        }
        self.has_decided_at_the_end = !self.undecided.is_empty();
        self.decide_operators(None)
    }

    /// The type of a node that the walk has left.
    pub fn of(&self, id: NodeId) -> Ty {
        self.nodes[id.0 as usize].unwrap_or(INT)
    }

    pub fn of_binder(&self, binder: BinderId) -> Ty {
        self.binders[binder.0 as usize]
    }

    fn enter(&mut self, id: NodeId) -> Result<(), Stop> {
        self.pass_goal_down(id);
        match self.tree[id] {
            Node::Binary(_, first, _)
            | Node::ShortCircuit(_, first, _)
            | Node::Ifthenelse { guard: first, .. }
            | Node::While { guard: first, .. }
            | Node::Appl { callee: first, .. }
            | Node::Match { subject: first, .. } => self.first_parts.push((first, id)),
            Node::Let { .. } | Node::Declrec { .. } => self.start_declaration(id),
            Node::Typedef { .. } => self.define_types(id)?,
            _ => {}
        }
        Ok(())
    }

    fn leave(&mut self, id: NodeId) -> Result<(), Stop> {
        self.nodes[id.0 as usize] = Some(self.rule(id)?);
        if let Some((_, whole)) = self.first_parts.pop_if(|(first, _)| *first == id) {
            self.first_part(id, whole)?;
        } else if let Some(side) = self.right_sides.pop_if(|side| side.value == id) {
            self.finish_right_side(side)?;
        }
        Ok(())
    }

    /// Checks a construct's first part before the rest is read, so that of two uses that disagree
    /// the later is blamed.
    fn first_part(&mut self, first: NodeId, whole: NodeId) -> Result<(), Stop> {
        let (expected, reason) = match self.tree[whole] {
            Node::Binary(op, _, second) => return self.left_operand(op, first, second),
            Node::Appl { args, .. } => {
                self.set_goals_of_arguments(first, &self.tree[args]);
                return Ok(());
            }
            Node::Match { arms, .. } => return self.patterns(first, &self.tree[arms]),
            Node::ShortCircuit(..) => (BOOL, Reason::Operand),
            Node::Ifthenelse { notation: Notation::Term, .. } => (BOOL, Reason::Guard),
            _ => (self.graph.variable(Choice::Guard, self.level), Reason::Guard),
        };
        self.expect(first, expected, reason).map(drop)
    }

    /// The type of a node, given those of its parts.
    fn rule(&mut self, id: NodeId) -> Result<Ty, Stop> {
        match self.tree[id] {
            Node::Eint(_) | Node::BigEint(_) => Ok(INT),
            Node::Ebool(_) | Node::While { .. } => Ok(BOOL),
            Node::Unit { .. } => Ok(UNIT),
            Node::Estring(_) => Ok(STRING),
            Node::Den(name, _) => {
                let known = self.problem.known.and_then(|known| known.get(&name));
                let instance = match (self.problem.names.binder(id), known) {
                    (Some(binder), _) => self.graph.instantiate(self.of_binder(binder), self.level),
                    (None, Some(known)) => self.graph.import(known.scheme(), self.tree, self.level),
                    (None, None) => return Err(Stop::Unbound(id, name)),
                };
                instance.map_err(|_| Stop::OutOfSteps(id))
            }
            Node::Nil => Ok(self.of_anything(Head::List)),
            Node::Binary(BinaryOp::Cons, head, tail) | Node::Lazy(head, tail) => {
                self.list(id, head, tail)
            }
            Node::Unary(op, a) => self.unary(op, a),
            Node::Binary(op, a, b) => self.binary(id, op, a, b),
            Node::ShortCircuit(_, _, b) => self.expect(b, BOOL, Reason::Operand),
            Node::Ifthenelse { then, otherwise, .. } => self.conditional(id, then, otherwise),
            Node::Seq(_, last) | Node::Let { body: last, .. } | Node::Arm { body: last, .. } => {
                Ok(self.of(last))
            }
            Node::Declrec { parts, .. } => Ok(self.of(self.tree.declrec_parts(parts).1)),
            Node::Rec { fun, .. } => Ok(self.of(fun)),
            Node::Fun { body, .. } => {
                let result = self.graph.last_part(self.of(id));
                self.expect(body, result, Reason::Result).map(|_| self.of(id))
            }
            Node::Appl { callee, args } => self.call(callee, &self.tree[args]),
            Node::Record { values, .. } => Ok(self.record(id, &self.tree[values])),
            Node::Field(record, label) => self.field(record, label),
            Node::Variant(label, content) => {
                Ok(self.graph.open(Head::Variant, [(label, self.of(content))], self.level))
            }
            crate::syntax::ocaml_only!() => {
                unreachable!("OCaml notation has a type checker of its own")
            }
            Node::Match { arms, .. } => self.arms(id, &self.tree[arms]),
            Node::Typedef { name, body, .. } => {
                self.forget_type(name);
                Ok(self.of(body))
            }
        }
    }

    fn conditional(&mut self, id: NodeId, then: NodeId, otherwise: NodeId) -> Result<Ty, Stop> {
        match self.tree[otherwise] {
            Node::Unit { is_implied: true } if self.dropped[id.0 as usize] => Ok(self.variable()),
            Node::Unit { is_implied: true } => self.expect(then, UNIT, Reason::OnlyBranch),
            _ => self.join(id, &[then, otherwise], Reason::Branch),
        }
    }

    /// Where the callee's parameters are known, a misfit is blamed on the argument.
    fn call(&mut self, callee: NodeId, args: &[NodeId]) -> Result<Ty, Stop> {
        let function = self.of(callee);
        if self.graph.head(function) == Head::Function
            && self.graph.part_count(function) == args.len() + 1
        {
            for (index, &arg) in args.iter().enumerate() {
                let param = self.graph.part(function, index);
                self.expect(arg, param, Reason::Argument { callee })?;
            }
        } else {
            let mut parts: Vec<Ty> = args.iter().map(|&arg| self.of(arg)).collect();
            parts.push(self.variable());
            let expected = self.graph.compound(Head::Function, parts);
            self.expect(callee, expected, Reason::Callee)?;
        }
        Ok(self.graph.last_part(function))
    }

    /// Checks that a node has the type `expected`, which it returns.
    fn expect(&mut self, id: NodeId, expected: Ty, reason: Reason) -> Result<Ty, Stop> {
        self.check(Check { id, expected, found: self.of(id), reason }).map(|()| expected)
    }

    fn check(&mut self, check: Check) -> Result<(), Stop> {
        if self.checks == self.max_checks {
            return Err(Stop::Check(check));
        }
        match self.relate(check) {
            Ok(()) => self.checks += 1,
            Err(Snag::Clash | Snag::Lacks(..)) => return Err(Stop::Check(check)),
            Err(Snag::OutOfSteps) => return Err(Stop::OutOfSteps(check.id)),
        }
        Ok(())
    }

    /// Makes the two types of a check fit.
    pub fn relate(&mut self, Check { expected, found, reason, .. }: Check) -> Result<(), Snag> {
        if self.pass == Pass::Thorough && reason.takes_a_subtype() {
            self.graph.subsume(expected, found)
        } else {
            self.graph.unify(expected, found)
        }
    }

    fn variable(&mut self) -> Ty {
        self.graph.variable(Choice::Any, self.level)
    }

    /// A cell or list type whose part is not known yet.
    fn of_anything(&mut self, head: Head) -> Ty {
        let part = self.variable();
        self.graph.compound(head, [part])
    }
}
