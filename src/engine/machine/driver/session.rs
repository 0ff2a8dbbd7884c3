//! The machine's session of OCaml items.

use super::Run;
use crate::engine::machine::shortcuts::Table;
use crate::engine::machine::{Machine, Value};
use crate::engine::session::{Ending, Item, Kept, Ran, Session};
use crate::runtime::{Env, Host, Options, Scope, Seen};
use crate::syntax::{ErrorKind, Notation, Symbol, Tree};

#[derive(Default)]
pub struct MachineSession {
    kept: Kept<Env>,
    shortcuts: Option<Box<Table>>,
}

impl MachineSession {
    /// Gives `drive` a machine that is about to run `item`, with every earlier name in its
    /// environment. If `drive` takes it to its end, the session keeps what the item defines.
    pub fn with_machine<R>(
        &mut self,
        tree: &Tree,
        item: &Item,
        options: &Options,
        drive: impl FnOnce(&mut Machine) -> R,
    ) -> (R, Option<Ran>) {
        self.drive(tree, item, options, true, drive)
    }

    fn drive<R>(
        &mut self,
        tree: &Tree,
        item: &Item,
        options: &Options,
        sees_all_names: bool,
        drive: impl FnOnce(&mut Machine) -> R,
    ) -> (R, Option<Ran>) {
        let world = self.kept.begin(options);
        let env = match sees_all_names {
            true => Env::from_map(self.kept.names.clone()),
            false => Env::default().bindlist(self.kept.used_by(tree, item.root)),
        };
        let mut run = Run::new(item.root, Notation::Ocaml, options);
        run.shortcuts = self.shortcuts.take();
        let mut machine = Machine::within(tree, run, env, world);
        let driven = drive(&mut machine);
        let ran = machine.ending().map(|ending| Ran { ending, stats: machine.stats() });
        let Machine { mut world, run, mut tempvalstack, envstack, .. } = machine;
        world.budget.resume();
        let top: Option<Value> = tempvalstack.pop();
        drop((tempvalstack, envstack));
        self.shortcuts = run.shortcuts;
        self.kept.end(world, item, ran.as_ref().map(|ran| &ran.ending), top);
        (driven, ran)
    }
}

impl Machine<'_> {
    fn ending(&self) -> Option<Ending> {
        Some(match (self.result()?, self.exit_code()) {
            (_, Some(code)) => Ending::Exit(code),
            (Ok(_), None) => Ending::Value,
            (Err(error), None) if error.kind() == ErrorKind::Exception => {
                Ending::Exception(error.clone())
            }
            (Err(error), None) => Ending::Failed(error.clone()),
        })
    }
}

impl Session for MachineSession {
    fn run(&mut self, tree: &Tree, item: &Item, options: &Options, host: &mut dyn Host) -> Ran {
        let is_dynamic = options.scope == Scope::Dynamic;
        let (_, ran) = self.drive(tree, item, options, is_dynamic, |machine| machine.run(host));
        ran.expect("it has run to its end")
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
