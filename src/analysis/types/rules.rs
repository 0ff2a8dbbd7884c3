//! The typing rule of each construct, applied along one walk of the term.

use super::Problem;
use super::blame::{Check, Reason, Stop};
use super::graph::{BOOL, Graph, Head, INT, Level, Snag, Ty};
use crate::syntax::{Annotation, BinaryOp, BinderId, Node, NodeId, Notation, Tree, UnaryOp, Visit};

/// One pass over a term. The same problem always makes the same checks in the same order.
pub struct Inference<'t> {
    pub problem: Problem<'t>,
    pub graph: Graph,
    /// How many checks have passed.
    pub checks: u64,
    /// The pass stops before the check that would go over this.
    max_checks: u64,
    tree: &'t Tree,
    level: Level,
    nodes: Vec<Option<Ty>>,
    binders: Vec<Ty>,
    annotations: Vec<Ty>,
    /// By node: whether a declaration of it is polymorphic.
    generalisable: Vec<bool>,
    /// The unfinished right sides of `Declrec`s, the next one last.
    right_sides: Vec<RightSide>,
}

#[derive(Clone, Copy)]
struct RightSide {
    declrec: NodeId,
    binder: BinderId,
    value: NodeId,
}

impl<'t> Inference<'t> {
    pub fn new(problem: Problem<'t>, max_checks: u64) -> Self {
        let tree = &*problem.term.tree;
        let mut graph = Graph::new(problem.max_steps());
        Inference {
            annotations: annotations(tree, &mut graph),
            problem,
            graph,
            checks: 0,
            max_checks,
            tree,
            level: 0,
            nodes: vec![None; tree.node_count()],
            binders: vec![INT; tree.binder_count()],
            generalisable: if problem.is_polymorphic { values(tree) } else { Vec::new() },
            right_sides: Vec::new(),
        }
    }

    pub fn run(&mut self) -> Result<(), Stop> {
        for visit in self.tree.walk(self.problem.term.root) {
            match visit {
                Visit::Enter(id) => self.level += Level::from(self.generalises(id)),
                Visit::Bind(id) => self.bind(id)?,
                Visit::Leave(id) => {
                    self.nodes[id.0 as usize] = Some(self.rule(id)?);
                    if let Some(side) = self.right_sides.pop_if(|side| side.value == id) {
                        self.finish_right_side(side)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The type of a node that the walk has left.
    pub fn of(&self, id: NodeId) -> Ty {
        self.nodes[id.0 as usize].unwrap_or(INT)
    }

    pub fn of_binder(&self, binder: BinderId) -> Ty {
        self.binders[binder.0 as usize]
    }

    pub fn is_generalisable(&self, value: NodeId) -> bool {
        self.generalisable.get(value.0 as usize) == Some(&true)
    }

    /// The type of a node, given those of its parts.
    fn rule(&mut self, id: NodeId) -> Result<Ty, Stop> {
        match self.tree[id] {
            Node::Eint(_) | Node::BigEint(_) => Ok(INT),
            Node::Ebool(_) => Ok(BOOL),
            Node::Den(name, _) => {
                let binder = self.problem.names.binder(id).ok_or(Stop::Unbound(id, name))?;
                let instance = self.graph.instantiate(self.of_binder(binder), self.level);
                instance.map_err(|snag| Stop::Snag(id, snag))
            }
            Node::Unary(op, a) => self.unary(op, a),
            Node::Binary(op, a, b) => self.binary(op, a, b),
            Node::ShortCircuit(_, a, b) => self.operands(&[a, b], BOOL, BOOL),
            Node::Ifthenelse { guard, then, otherwise, notation } => {
                self.guard(guard, notation)?;
                self.expect(otherwise, self.of(then), Reason::Branch)
            }
            Node::While { guard, .. } => self.guard(guard, Notation::Decl).map(|_| BOOL),
            Node::Seq(_, last) | Node::Let { body: last, .. } => Ok(self.of(last)),
            Node::Declrec { parts, .. } => Ok(self.of(self.tree.declrec_parts(parts).1)),
            Node::Rec { fun, .. } => Ok(self.of(fun)),
            Node::Fun { body, .. } => {
                let result = self.last_part(self.of(id));
                self.expect(body, result, Reason::Result).map(|_| self.of(id))
            }
            Node::Appl { callee, args } => self.call(callee, &self.tree[args]),
        }
    }

    fn unary(&mut self, op: UnaryOp, a: NodeId) -> Result<Ty, Stop> {
        match op {
            UnaryOp::Minus => self.operands(&[a], INT, INT),
            UnaryOp::Iszero => self.operands(&[a], INT, BOOL),
            UnaryOp::Not => self.operands(&[a], BOOL, BOOL),
            UnaryOp::New => Ok(self.graph.compound(Head::Ref, [self.of(a)])),
            UnaryOp::Deref => self.content(a),
            UnaryOp::Print => Ok(self.of(a)),
        }
    }

    fn binary(&mut self, op: BinaryOp, a: NodeId, b: NodeId) -> Result<Ty, Stop> {
        use BinaryOp as Op;
        match op {
            Op::Sum | Op::Diff | Op::Prod | Op::Div | Op::Mod => self.operands(&[a, b], INT, INT),
            Op::Eq | Op::LessThan | Op::GreaterThan | Op::Leq | Op::Geq => {
                self.operands(&[a, b], INT, BOOL)
            }
            Op::And | Op::Or => self.operands(&[a, b], BOOL, BOOL),
            Op::Equal | Op::Ne => {
                let left = self.scalar(a, Reason::Operand)?;
                self.expect(b, left, Reason::Compared).map(|_| BOOL)
            }
            Op::Assign => {
                let content = self.content(a)?;
                self.expect(b, content, Reason::Stored)
            }
        }
    }

    fn operands(&mut self, operands: &[NodeId], each: Ty, result: Ty) -> Result<Ty, Stop> {
        for &operand in operands {
            self.expect(operand, each, Reason::Operand)?;
        }
        Ok(result)
    }

    fn guard(&mut self, guard: NodeId, notation: Notation) -> Result<Ty, Stop> {
        match notation {
            Notation::Term => self.expect(guard, BOOL, Reason::Guard),
            Notation::Decl => self.scalar(guard, Reason::Guard),
        }
    }

    fn scalar(&mut self, id: NodeId, reason: Reason) -> Result<Ty, Stop> {
        let scalar = self.graph.leaf(Head::Scalar, self.level);
        self.expect(id, scalar, reason)
    }

    fn content(&mut self, cell: NodeId) -> Result<Ty, Stop> {
        if self.graph.head(self.of(cell)) != Head::Ref {
            let content = self.variable();
            let expected = self.graph.compound(Head::Ref, [content]);
            self.expect(cell, expected, Reason::Operand)?;
        }
        Ok(self.last_part(self.of(cell)))
    }

    /// Where the callee's parameters are known, a misfit is blamed on the argument.
    fn call(&mut self, callee: NodeId, args: &[NodeId]) -> Result<Ty, Stop> {
        let function = self.of(callee);
        let parts = self.graph.parts(function);
        if self.graph.head(function) == Head::Function && parts.len() == args.len() + 1 {
            for (&arg, index) in args.iter().zip(parts) {
                let param = self.graph.part(index);
                self.expect(arg, param, Reason::Argument { callee })?;
            }
        } else {
            let params = args.iter().map(|&arg| self.of(arg)).collect();
            let expected = self.function_of(params);
            self.expect(callee, expected, Reason::Callee)?;
        }
        Ok(self.last_part(function))
    }

    /// Gives types to the names that come into scope.
    fn bind(&mut self, id: NodeId) -> Result<(), Stop> {
        match self.tree[id] {
            Node::Let { binder, value, .. } => {
                if let Some(written) = self.annotation(binder) {
                    self.expect(value, written, Reason::Annotation)?;
                }
                self.binders[binder.0 as usize] = self.of(value);
                self.generalise(id, &[value])?;
            }
            Node::Rec { fun, .. } if !self.tree.is_fun(fun) => return Err(Stop::NotFun(fun)),
            Node::Rec { binder, fun } => self.binders[binder.0 as usize] = self.signature(fun),
            Node::Declrec { parts, .. } => {
                let (binders, values) = (self.tree.binders(id), self.tree.declrec_parts(parts).0);
                let first = self.right_sides.len();
                for (binder, &value) in binders.iter().zip(values) {
                    self.start_right_side(RightSide { declrec: id, binder, value })?;
                }
                self.right_sides[first..].reverse();
            }
            _ => _ = self.signature(id),
        }
        Ok(())
    }

    /// A `Fun` gets its type before its body is read, so that a wrong recursive call is blamed
    /// where it is made.
    fn signature(&mut self, fun: NodeId) -> Ty {
        if self.nodes[fun.0 as usize].is_none() {
            let params = self.tree.binders(fun).iter().map(|param| self.declare(param)).collect();
            self.nodes[fun.0 as usize] = Some(self.function_of(params));
        }
        self.of(fun)
    }

    fn start_right_side(&mut self, side: RightSide) -> Result<(), Stop> {
        let declared = self.declare(side.binder);
        if self.tree.is_fun(side.value) {
            self.signature(side.value);
            self.expect(side.value, declared, Reason::Annotation)?;
        }
        self.right_sides.push(side);
        Ok(())
    }

    fn finish_right_side(&mut self, side: RightSide) -> Result<(), Stop> {
        let is_written = self.annotation(side.binder).is_some();
        let reason = if is_written { Reason::Annotation } else { Reason::RightSide };
        self.expect(side.value, self.of_binder(side.binder), reason)?;
        if self.right_sides.last().is_none_or(|next| next.declrec != side.declrec) {
            self.generalise(side.declrec, self.right_sides_of(side.declrec))?;
        }
        Ok(())
    }

    /// Whether a node declares anything polymorphic, and so opens a level for its right sides.
    fn generalises(&self, id: NodeId) -> bool {
        self.right_sides_of(id).iter().any(|&value| self.is_generalisable(value))
    }

    fn right_sides_of(&self, id: NodeId) -> &'t [NodeId] {
        match &self.tree[id] {
            Node::Let { value, .. } => std::slice::from_ref(value),
            Node::Declrec { parts, .. } => self.tree.declrec_parts(*parts).0,
            _ => &[],
        }
    }

    /// Closes a declaration's level. What its other right sides mention stays monomorphic.
    fn generalise(&mut self, id: NodeId, values: &[NodeId]) -> Result<(), Stop> {
        if !self.generalises(id) {
            return Ok(());
        }
        self.level -= 1;
        let mut schemes = Vec::new();
        for &value in values {
            if self.is_generalisable(value) {
                schemes.push(self.of(value));
            } else {
                self.graph.lower(self.of(value), self.level).map_err(|s| Stop::Snag(value, s))?;
            }
        }
        self.graph.generalise(schemes, self.level).map_err(|snag| Stop::Snag(values[0], snag))
    }

    /// Checks that a node has the type `expected`, which it returns.
    fn expect(&mut self, id: NodeId, expected: Ty, reason: Reason) -> Result<Ty, Stop> {
        let check = Check { id, expected, found: self.of(id), reason };
        if self.checks == self.max_checks {
            return Err(Stop::Check(check));
        }
        match self.graph.unify(expected, check.found) {
            Ok(()) => self.checks += 1,
            Err(Snag::Clash) => return Err(Stop::Check(check)),
            Err(snag) => return Err(Stop::Snag(id, snag)),
        }
        Ok(expected)
    }

    fn declare(&mut self, binder: BinderId) -> Ty {
        let ty = self.annotation(binder).unwrap_or_else(|| self.variable());
        self.binders[binder.0 as usize] = ty;
        ty
    }

    fn annotation(&self, binder: BinderId) -> Option<Ty> {
        self.tree[binder].annotation.map(|written| self.annotations[written.0 as usize])
    }

    fn variable(&mut self) -> Ty {
        self.graph.leaf(Head::Variable, self.level)
    }

    /// A function type whose result is not known yet.
    fn function_of(&mut self, params: Vec<Ty>) -> Ty {
        let result = self.variable();
        self.graph.compound(Head::Function, params.into_iter().chain([result]))
    }

    /// A function's result, or a cell's content.
    fn last_part(&mut self, ty: Ty) -> Ty {
        let index = self.graph.parts(ty).end - 1;
        self.graph.part(index)
    }
}

fn annotations(tree: &Tree, graph: &mut Graph) -> Vec<Ty> {
    let mut types = Vec::with_capacity(tree.annotations().len());
    for annotation in tree.annotations() {
        types.push(match annotation {
            Annotation::Int => INT,
            Annotation::Bool => BOOL,
            Annotation::Ref(content) => graph.compound(Head::Ref, [types[content.0 as usize]]),
            Annotation::Function(params, result) => {
                let parts = params.iter().chain([result]).map(|part| types[part.0 as usize]);
                graph.compound(Head::Function, parts)
            }
        });
    }
    types
}

/// The value restriction. By node: whether its form shows that its result holds no new cell.
fn values(tree: &Tree) -> Vec<bool> {
    let mut values: Vec<bool> = Vec::with_capacity(tree.node_count());
    for id in (0..tree.node_count() as u32).map(NodeId) {
        let all = |parts: &[NodeId]| parts.iter().all(|part| values[part.0 as usize]);
        values.push(match tree[id] {
            Node::Eint(_) | Node::BigEint(_) | Node::Ebool(_) | Node::Den(..) => true,
            Node::Fun { .. } | Node::Rec { .. } => true,
            Node::Let { .. } | Node::Declrec { .. } => all(&tree.children(id)),
            Node::Ifthenelse { then, otherwise, .. } => all(&[then, otherwise]),
            Node::Seq(_, last) => all(&[last]),
            Node::Unary(..) | Node::Binary(..) | Node::ShortCircuit(..) => false,
            Node::Appl { .. } | Node::While { .. } => false,
        });
    }
    values
}
