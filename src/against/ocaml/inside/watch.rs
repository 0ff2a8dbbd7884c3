//! Runs an item on the machine with no files, and sees which branches it takes.

use std::io;
use std::ops::ControlFlow;

use crate::against::reply::Mishap;
use crate::engine::machine::{Labelled, MachineSession};
use crate::engine::session::{Ending, Item, Ran};
use crate::runtime::{Host, Options, Stats};
use crate::syntax::{ConstructorId, ErrorKind, Node, NodeId, Primitive, Tree};

/// After so many steps the run goes on at full speed, unwatched.
const WATCHED_STEPS: u64 = 50_000;
/// A run that meets a limit with so many calls pending would overflow OCaml's stack.
const DEEP: u64 = 10_000;

pub struct Watched {
    pub ran: Ran,
    /// In the order of their first run.
    pub branches: Vec<u32>,
    /// Whether it may have made something that can be changed.
    pub makes_cells: bool,
    pub has_printed: bool,
    has_read: bool,
}

/// It has no files and no input, and drops the output.
struct SealedHost<'h> {
    is_stopped: &'h dyn Fn() -> bool,
    has_printed: bool,
    has_read: bool,
}

pub struct Watcher<'w> {
    pub tree: &'w Tree,
    /// By node: the branch whose body it is.
    pub branch_of: &'w [Option<u32>],
    pub is_stopped: &'w dyn Fn() -> bool,
}

impl Watcher<'_> {
    pub fn run(&self, session: &mut MachineSession, item: &Item, options: &Options) -> Watched {
        let mut host =
            SealedHost { is_stopped: self.is_stopped, has_printed: false, has_read: false };
        let (mut branches, mut makes_cells) = (Vec::new(), false);
        let ((), ran) = session.with_machine(self.tree, item, options, |machine| {
            for _ in 0..WATCHED_STEPS {
                if machine.result().is_some() {
                    return;
                }
                if let Some(&Labelled::Expr1(node)) = machine.cstack.top() {
                    makes_cells |= makes_a_cell(self.tree, node);
                    if let Some(Some(branch)) = self.branch_of.get(node.0 as usize)
                        && !branches.contains(branch)
                    {
                        branches.push(*branch);
                    }
                }
                machine.run_for(1, &mut host);
            }
            makes_cells = true;
            machine.run_for(u64::MAX, &mut host);
        });
        let SealedHost { has_printed, has_read, .. } = host;
        Watched {
            ran: ran.expect("it has run to its end"),
            branches,
            makes_cells,
            has_printed,
            has_read,
        }
    }
}

impl Watched {
    /// How it ended, if with neither a value nor an ordinary exception.
    pub fn mishap(&self, options: &Options) -> Option<Mishap> {
        let Stats { steps, max_depth, .. } = self.ran.stats;
        match &self.ran.ending {
            Ending::Value => None,
            Ending::Exception(_) => self.has_read.then_some(Mishap::Input),
            Ending::Exit(_) => Some(Mishap::Exit),
            Ending::Failed(error) if error.kind() != ErrorKind::Limit => Some(Mishap::Crash),
            Ending::Failed(_) if max_depth > DEEP => Some(Mishap::StackOverflow),
            Ending::Failed(_) if options.max_steps.is_some_and(|most| steps >= most) => {
                Some(Mishap::Loop)
            }
            Ending::Failed(_) => Some(Mishap::OutOfMemory),
        }
    }
}

fn makes_a_cell(tree: &Tree, node: NodeId) -> bool {
    use Primitive::{ArrayAppend, ArrayMake, ArraySub, Ref, StringMake};
    match tree[node] {
        Node::Primitive(own, _) => {
            matches!(own, Ref | ArrayMake | ArraySub | ArrayAppend | StringMake)
        }
        Node::Construct(own, _) => {
            own == ConstructorId::ARRAY || tree.fields(own).iter().any(|field| field.is_mutable)
        }
        _ => false,
    }
}

pub fn changes_a_cell(node: Node) -> bool {
    use Primitive::{ArrayBlit, ArraySet, Assign, StringBlit, StringSet};
    matches!(
        node,
        Node::SetField(..)
            | Node::Primitive(Assign | ArraySet | ArrayBlit | StringSet | StringBlit, _)
    )
}

impl Host for SealedHost<'_> {
    fn print(&mut self, _line: &str) {}

    fn poll(&mut self, _stats: &Stats) -> ControlFlow<()> {
        if (self.is_stopped)() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn write(&mut self, _channel: u32, _bytes: &[u8]) -> io::Result<()> {
        self.has_printed = true;
        Ok(())
    }

    fn read(&mut self, _channel: u32) -> io::Result<Vec<u8>> {
        self.has_read = true;
        Ok(Vec::new())
    }
}
