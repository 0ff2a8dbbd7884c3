//! Lowering OCaml's `match`, and the arms of its `try`.
//!
//! The arms are taken in groups, each with one decision tree. A group ends at a guard, and what it
//! does not take goes on to the next.

use super::decision::{Decision, DecisionTree, Place, PlaceId, Step, Test};
use super::primitives::Literal;
use super::{Goal, Lowering, Task};
use crate::engine::vm::ir::{Condition, Demand, Label, Op, Operand, Reg};
use crate::runtime::{Fault, Order};
use crate::syntax::{BinderId, ConstructorId, List, Node, NodeId, Pattern, Primitive};

/// A group of several arms is halved if its tree takes more work than this, for each arm.
const WORK_PER_ARM: usize = 1 << 9;

/// A single arm may take this much, which only a pattern with very many `|` passes.
const WORK_OF_ONE_ARM: usize = 1 << 22;

/// The value that is matched.
pub(super) enum Matched {
    Whole(Reg),
    /// The parts of a tuple that is written after `match`, and is never made.
    Parts(Vec<Reg>),
}

/// The code of one group, while it is written.
struct Group<'g> {
    id: NodeId,
    matched: &'g Matched,
    decisions: &'g DecisionTree<'g>,
    /// By place: its register once it has one, and the latest decision that has read it.
    registers: Vec<Option<(Reg, usize)>>,
    /// The next register for a place. All are above the arms' names.
    spare: Reg,
}

impl<'t> Lowering<'t> {
    pub(super) fn match_subject(&mut self, id: NodeId, subject: NodeId, arms: List, goal: Goal) {
        self.then([Task::Finish(id, goal)]);
        let Some(parts) = self.unmade_tuple(subject, arms) else {
            return self.then([Task::Operand(subject)]);
        };
        let operands = parts.iter().copied().map(Task::Operand);
        match self.order_of(subject) {
            Order::Left => self.tasks.extend(operands.rev()),
            Order::Right => self.tasks.extend(operands),
        }
    }

    pub(super) fn finish_match(&mut self, id: NodeId, subject: NodeId, arms: List, goal: Goal) {
        let matched = match self.unmade_tuple(subject, arms) {
            Some(parts) => {
                let parts = self.pop_operands(subject, parts.len());
                Matched::Parts(parts.into_iter().map(|part| self.in_register(part, id)).collect())
            }
            None => Matched::Whole(self.pop_register(id)),
        };
        let (tree, end) = (self.tree, self.label());
        let mut tasks = self.arms(id, &tree[arms], &matched, None, goal, end);
        tasks.push(Task::Place(end));
        self.tasks.extend(tasks.into_iter().rev());
    }

    /// The parts of a tuple that is the subject, unless some arm names the whole.
    fn unmade_tuple(&self, subject: NodeId, arms: List) -> Option<&'t [NodeId]> {
        let tree = self.tree;
        let Node::Construct(ConstructorId::TUPLE | ConstructorId::MATCHED_TUPLE, parts) =
            tree[subject]
        else {
            return None;
        };
        let mut patterns: Vec<_> = tree[arms].iter().map(|&arm| tree.arm(arm).pattern).collect();
        while let Some(pattern) = patterns.pop() {
            match tree[pattern] {
                Pattern::Or(a, b) => patterns.extend([a, b]),
                Pattern::Any | Pattern::Construct(..) => {}
                _ => return None,
            }
        }
        Some(&tree[parts])
    }

    /// The tasks that try these arms and then go to `end`. Without an `otherwise`, one of them fits.
    pub(super) fn arms(
        &mut self,
        id: NodeId,
        arms: &[NodeId],
        matched: &Matched,
        otherwise: Option<Op>,
        goal: Goal,
        end: Label,
    ) -> Vec<Task> {
        let (tree, mut tasks) = (self.tree, Vec::new());
        let mut groups: Vec<&[NodeId]> =
            arms.split_inclusive(|&arm| tree.arm(arm).guard.is_some()).rev().collect();
        while let Some(arms) = groups.pop() {
            let patterns: Vec<_> = arms.iter().map(|&arm| tree.arm(arm).pattern).collect();
            let most_work =
                if arms.len() > 1 { WORK_PER_ARM * arms.len() } else { WORK_OF_ONE_ARM };
            match DecisionTree::new(tree, &patterns, most_work) {
                Some(decisions) => {
                    let names = arms.iter().map(|&arm| tree.arm(arm).binders.len() as u32).max();
                    let (registers, spare) = (
                        vec![None; decisions.rows.place_count()],
                        self.free.plus(names.unwrap_or(0)),
                    );
                    let group = Group { id, matched, decisions: &decisions, registers, spare };
                    if !self.group(group, arms, goal, end, &mut tasks) {
                        return tasks;
                    }
                }
                None if arms.len() > 1 => groups.extend(arms.chunks(arms.len().div_ceil(2)).rev()),
                None => self.failure = Some(Fault::Memory),
            }
        }
        tasks.push(Task::Emit(otherwise.unwrap_or(Op::NoArm(Reg(0))), id));
        tasks
    }

    /// Adds the tests, and then each arm that they reach. Tells whether a value may get past them all.
    fn group(
        &mut self,
        mut group: Group,
        arms: &[NodeId],
        goal: Goal,
        end: Label,
        tasks: &mut Vec<Task>,
    ) -> bool {
        let (decisions, order, base) =
            (&group.decisions.decisions, group.decisions.in_order(), self.free);
        let labels: Vec<Label> = decisions.iter().map(|_| self.label()).collect();
        let (mut fits, mut tests, failure) =
            (vec![Vec::new(); arms.len()], Vec::new(), self.label());
        let mut may_fail = false;
        for at in order {
            match decisions[at] {
                Decision::Fit(row) => fits[row.arm].push(at),
                Decision::Fail => may_fail = true,
                Decision::Read(..) | Decision::Test { .. } => tests.push(at),
            }
        }
        let label =
            |at: usize| if let Decision::Fail = decisions[at] { failure } else { labels[at] };
        let following =
            tests.iter().skip(1).chain(fits.iter().flatten()).copied().map(Some).chain([None]);
        for (&at, following) in tests.iter().zip(following) {
            tasks.push(Task::Place(labels[at]));
            let next = match decisions[at] {
                Decision::Read(place, next) => {
                    self.read(&mut group, place, at, None, tasks);
                    next
                }
                Decision::Test { place, test, yes, no } => {
                    let condition = self.condition(&group, place, test, tasks);
                    let (when, target, next) =
                        if following == Some(yes) { (false, no, yes) } else { (true, yes, no) };
                    tasks.push(Task::Emit(
                        Op::Branch { condition, when, target: label(target) },
                        group.id,
                    ));
                    next
                }
                Decision::Fail | Decision::Fit(_) => unreachable!("these are no tests"),
            };
            tasks.extend(
                (following != Some(next)).then_some(Task::Emit(Op::Jump(label(next)), group.id)),
            );
        }
        for (&id, fits) in arms.iter().zip(&fits).filter(|(_, fits)| !fits.is_empty()) {
            let (arm, free) =
                (self.tree.arm(id), self.bind_names(&mut group, id, fits, &labels, tasks));
            tasks.push(Task::Free(free));
            let unless =
                Goal::Branch { when: false, target: failure, demand: Demand::Boolean(0), user: id };
            tasks.extend(arm.guard.map(|guard| Task::Lower(guard, unless)));
            may_fail |= arm.guard.is_some();
            tasks.extend([Task::Free(free), Task::Lower(arm.body, goal)]);
            tasks.extend((goal != Goal::Return).then_some(Task::Emit(Op::Jump(end), id)));
        }
        self.set_free(group.spare);
        self.set_free(base);
        tasks.push(Task::Place(failure));
        may_fail
    }

    /// For each way in which an arm fits, reads its names. Gives the first register that they leave free.
    fn bind_names(
        &mut self,
        group: &mut Group,
        arm: NodeId,
        fits: &[usize],
        labels: &[Label],
        tasks: &mut Vec<Task>,
    ) -> Reg {
        let (binders, body, mut free) = (self.tree.arm(arm).binders, self.label(), self.free);
        let decisions = group.decisions;
        for (turn, &at) in fits.iter().enumerate() {
            let Decision::Fit(row) = decisions.decisions[at] else {
                unreachable!("the arm fits here")
            };
            tasks.extend((turn > 0).then_some(Task::Emit(Op::Jump(body), arm)));
            tasks.push(Task::Place(labels[at]));
            let mut names: Vec<_> = decisions.rows.names(row).collect();
            names.sort_unstable();
            free = self.free;
            for (name, place) in names {
                let binder = BinderId(binders.first().0 + name);
                if self.closures.name(binder).uses == 0 {
                    continue;
                }
                let own = group.own_register(place).filter(|_| fits.len() == 1);
                self.locals[binder] = Operand::Reg(own.unwrap_or(free));
                if own.is_none() {
                    self.read(group, place, at, Some(free), tasks);
                    free = free.plus(1);
                }
            }
        }
        tasks.push(Task::Place(body));
        free
    }

    /// Reads a place for the decision `at`, after those around it that no test has read.
    fn read(
        &mut self,
        group: &mut Group,
        place: PlaceId,
        at: usize,
        into: Option<Reg>,
        tasks: &mut Vec<Task>,
    ) {
        if let Some(src) = group.own_register(place) {
            return tasks.extend(
                into.map(|dst| Task::Emit(Op::Move { dst, src: Operand::Reg(src) }, group.id)),
            );
        }
        let is_unread = |Place { parent, is_parent_tested, .. }: Place| {
            let is_read =
                is_parent_tested || group.registers[parent].is_some_and(|(_, when)| when == at);
            (!is_read && group.own_register(parent).is_none()).then_some(parent)
        };
        let path: Vec<_> = std::iter::successors(Some(place), |&inner| {
            is_unread(group.decisions.rows.place(inner))
        })
        .collect();
        for &part in path.iter().rev() {
            let Place { parent, step, .. } = group.decisions.rows.place(part);
            let object = group.register(parent);
            let dst =
                into.filter(|_| part == place).unwrap_or_else(|| group.register_to_fill(part, at));
            let op = match step {
                Step::Word(word, _) => Op::Field { dst, object, word },
                Step::Layout => Op::Layout { dst, block: object },
                Step::Length => {
                    self.primitive_op(Primitive::ArrayLength, dst, &[Operand::Reg(object)])
                }
            };
            tasks.push(Task::Emit(op, group.id));
        }
    }

    fn condition(
        &mut self,
        group: &Group,
        place: PlaceId,
        test: Test,
        tasks: &mut Vec<Task>,
    ) -> Condition {
        let (tree, value) = (self.tree, group.register(place));
        let (primitive, literal) = match test {
            Test::Word(comparison, word) => return Condition::Words(comparison, value, word),
            Test::IsBlock => return Condition::IsBlock(value),
            Test::Float(x) => (Primitive::EqualFloat, Literal::Float(x.get())),
            Test::Bytes(text) => (Primitive::Equal, Literal::Bytes(&tree[text])),
        };
        // A later place may get this register, but none that has been read on the way here.
        let dst = group.spare;
        tasks.push(Task::Emit(Op::Constant { dst, slot: self.slot_for(literal) }, group.id));
        Condition::Primitive(primitive, value, dst)
    }
}

impl Group<'_> {
    /// The register of a place that needs no reading.
    fn own_register(&self, place: PlaceId) -> Option<Reg> {
        match (self.matched, self.decisions.rows.place(place)) {
            (Matched::Whole(register), _) => (place == 0).then_some(*register),
            (Matched::Parts(parts), Place { parent: 0, step: Step::Word(word, _), .. }) => {
                Some(parts[word as usize - 1])
            }
            (Matched::Parts(_), _) => None,
        }
    }

    fn register(&self, place: PlaceId) -> Reg {
        self.own_register(place)
            .or(self.registers[place].map(|it| it.0))
            .expect("the place has been read")
    }

    fn register_to_fill(&mut self, place: PlaceId, at: usize) -> Reg {
        let register = self.registers[place].map_or(self.spare, |it| it.0);
        self.spare = self.spare.max(register.plus(1));
        self.registers[place] = Some((register, at));
        register
    }
}
