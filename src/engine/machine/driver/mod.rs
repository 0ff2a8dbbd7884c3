//! Starts the machine, and drives it within its limits. Nothing in this folder is a rule.

mod inspect;
mod run;
mod session;
mod stacks;
mod toplevel;

use super::shortcuts::Table;
use super::{Labelled, Machine};
use crate::runtime::primitives::Values;
use crate::runtime::{
    Answer, Context, Env, Fault, Host, Options, Outcome, Rulebook, Stats, World, operators,
};
use crate::syntax::{Error, NodeId, Term, Tree};
pub use inspect::{LabelledTerm, Rule, Step};
pub use run::{Run, is_own_call};
pub use session::MachineSession;
pub use stacks::Stacks;
pub use toplevel::Toplevel;

impl<'t> Machine<'t> {
    /// The state before the first step: one frame, which holds `Expr1(term)`.
    pub fn new(term: &'t Term, options: &Options) -> Self {
        let run = Run::new(term.root, term.notation, options);
        Machine::within(&term.tree, run, Env::default(), World::new(options))
    }

    fn within(tree: &'t Tree, run: Run, env: Env, world: World<Env>) -> Self {
        let (mut cstack, tempvalstack) = (Stacks::new(), Stacks::new());
        cstack.push(Labelled::Expr1(run.root));
        let rules = Rulebook::new(&run.options, run.notation);
        let mut machine =
            Machine { cstack, tempvalstack, envstack: vec![env], tree, rules, world, run };
        machine.world.budget.stats(1, machine.unmetered_bytes());
        machine.world.budget.pause();
        machine
    }

    /// Takes one step. `None` means that the run has ended, or that this step failed; either way
    /// [`result`](Self::result) then has the answer or the error.
    pub fn step(&mut self, host: &mut dyn Host) -> Option<Step> {
        let (next, steps) = (self.cstack.top().copied(), self.world.budget.steps);
        self.run_for(1, host);
        (self.world.budget.steps > steps)
            .then(|| Step::new(self.world.budget.steps, next, self.tree))
    }

    /// Takes this many steps, or fewer if the run ends. It is much faster than as many calls of
    /// [`step`](Self::step), and reaches the same state.
    pub fn run_for(&mut self, steps: u64, host: &mut dyn Host) {
        self.world.budget.resume();
        let last_step = self.world.budget.steps.saturating_add(steps);
        while self.run.result.is_none() && self.world.budget.steps < last_step {
            if let Some(table) =
                self.run.shortcuts.take_if(|table| steps > 1 && table.covers(self.tree))
            {
                self.take_shortcuts(&table, last_step);
                self.run.shortcuts = Some(table);
            }
            if self.world.budget.steps < last_step {
                self.take_step(host);
            }
        }
        self.world.budget.pause();
    }

    /// Runs to the end.
    pub fn run(&mut self, host: &mut dyn Host) -> Outcome {
        loop {
            if let Some(result) = &self.run.result {
                return Outcome { result: result.clone(), stats: self.stats() };
            }
            self.run_for(u64::MAX, host);
        }
    }

    /// The answer or the error, once the run has ended.
    pub fn result(&self) -> Option<&Result<Answer, Error>> {
        self.run.result.as_ref()
    }

    /// What the run has taken so far. Its depth is the number of frames.
    pub fn stats(&self) -> Stats {
        let stats = self.world.budget.latest_stats(self.envstack.len());
        Stats { max_depth: self.run.max_depth as u64, ..stats }
    }

    #[inline]
    fn take_step(&mut self, host: &mut dyn Host) {
        let next = self.cstack.top().copied();
        if let Err(fault) = self.check_limits(host).and_then(|()| self.transition(host)) {
            let innermost = self.run.origins.last().copied().unwrap_or(self.run.root);
            return self.end(Err(fault), next.and_then(Labelled::node).unwrap_or(innermost));
        }
        self.world.budget.steps += 1;
        if self.envstack.is_empty() {
            let value = &self.tempvalstack.items()[0];
            let result = operators::result(value, self.tree, &mut self.world.budget);
            self.end(result, self.run.root);
        }
    }

    #[inline]
    fn check_limits(&mut self, host: &mut dyn Host) -> Result<(), Fault> {
        if self.world.budget.is_due() { self.checkpoint(host) } else { Ok(()) }
    }

    #[cold]
    fn checkpoint(&mut self, host: &mut dyn Host) -> Result<(), Fault> {
        self.prepare_shortcuts();
        self.cstack.make_room()?;
        self.tempvalstack.make_room()?;
        stacks::make_room(&mut self.envstack)?;
        self.run.make_room()?;
        self.world.budget.max_depth = self.run.max_depth;
        self.world.checkpoint(self.envstack.len(), self.unmetered_bytes(), host)
    }

    /// For a step that pushes more constructs than checkpoints allow for.
    #[inline]
    pub(super) fn expect_constructs(&mut self, count: usize) {
        if count > 4 && self.cstack.make_room_for(count) {
            self.world.budget.check_soon();
        }
    }

    /// Their table takes time and memory in proportion to the nodes that it lacks, so a run must earn
    /// them first.
    fn prepare_shortcuts(&mut self) {
        let (budget, run) = (&self.world.budget, &mut self.run);
        let lacking = self.tree.node_count() - run.shortcuts.as_deref().map_or(0, Table::len);
        if lacking > 0
            && budget.steps > 2 * lacking as u64
            && Table::suits(self.tree, &run.options)
            && budget.afford(2 * Table::bytes_for(lacking)).is_ok()
        {
            let table =
                run.shortcuts.get_or_insert_with(|| Box::new(Table::new(run.has_fixed_positions)));
            table.extend(self.tree, self.rules);
        }
    }

    #[cold]
    fn end(&mut self, result: Result<Answer, Fault>, at: NodeId) {
        self.world.budget.stats(self.envstack.len(), self.unmetered_bytes());
        let (tree, run) = (self.tree, &self.run);
        let context =
            Context { tree, root: run.root, notation: run.notation, options: &run.options };
        self.run.result = Some(match (result, self.tempvalstack.items()) {
            (Ok(answer), _) => Ok(answer),
            (Err(Fault::Exit(code)), _) => {
                self.run.exit_code = Some(code);
                Ok(Answer::Unit)
            }
            (Err(fault @ Fault::Uncaught), [.., exception]) => Err(context.uncaught(
                &Values::new(tree),
                exception,
                run.raised_at,
                run.calls(tree, fault),
            )),
            (Err(fault), _) => Err(context.explain(fault, at, run.calls(tree, fault))),
        });
    }

    fn unmetered_bytes(&self) -> usize {
        let stacks =
            self.cstack.bytes() + self.tempvalstack.bytes() + stacks::bytes(&self.envstack);
        stacks + self.tree.bytes() + self.run.bytes()
    }
}
