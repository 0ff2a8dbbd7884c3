//! `:trace` in OCaml notation.

use crate::cli::console::{self, Console};
use crate::cli::output::Output;
use crate::cli::toplevel::Toplevel;
use crate::engine::machine::MachineSession;
use crate::engine::session::{Ending, Item, Ran, Session};
use crate::ocaml::Phrase;
use crate::runtime::{Host, Options, Seen, Stats};
use crate::syntax::{Error, ErrorKind, NodeId, Symbol, Tree};
use crate::trace::{self, Window};

/// The run is a real one, in the kept environment, so its assignments last.
pub fn trace(
    toplevel: &mut Toplevel<MachineSession>,
    phrase: &Phrase,
    options: &Options,
    console: &mut Console,
) -> anyhow::Result<()> {
    console.settle()?;
    let Toplevel { compiler, session, .. } = toplevel;
    let own = phrase.own_items().map(|(_, item)| item.root).collect();
    let mut traced = Traced { session, own, output: Output::open(None)?, written: Ok(()) };
    let ran = compiler.run_latest(phrase, &mut traced, options, &mut console::quiet());
    traced.written.and(traced.output.finish())?;
    match ran.ending {
        Ending::Value => {
            console.write_bytes(b"result: ");
            Ok(console.print_pieces(|sink| compiler.write_result(phrase, session, sink))?)
        }
        Ending::Exit(code) => {
            console.print(&format!("exit {code}"));
            Ok(())
        }
        Ending::Exception(error) | Ending::Failed(error) => Err(error.into()),
    }
}

/// A session that writes out each step of the user's own items.
struct Traced<'s> {
    session: &'s mut MachineSession,
    own: Vec<NodeId>,
    output: Output,
    written: anyhow::Result<()>,
}

impl Session for Traced<'_> {
    fn run(&mut self, tree: &Tree, item: &Item, options: &Options, host: &mut dyn Host) -> Ran {
        if !self.own.contains(&item.root) {
            return self.session.run(tree, item, options, host);
        }
        let ran;
        (self.written, ran) = self.session.with_machine(tree, item, options, |machine| {
            self.output.write(|out| trace::text(machine, Window::ALL, console::width(), out, host))
        });
        ran.unwrap_or_else(|| {
            let stopped =
                Error::new(ErrorKind::Interrupted, "the trace has stopped before its end");
            Ran { ending: Ending::Failed(stopped), stats: Stats::default() }
        })
    }

    fn result<'s>(&'s self, tree: &'s Tree) -> Option<Seen<'s>> {
        self.session.result(tree)
    }

    fn value_of<'s>(&'s self, tree: &'s Tree, name: Symbol) -> Option<Seen<'s>> {
        self.session.value_of(tree, name)
    }

    fn finish_line(&mut self, host: &mut dyn Host) {
        self.session.finish_line(host);
    }
}
