//! Runs Cranelift on a thread of its own. The run then need not wait for it, and it has a large stack
//! however small the run's is.

use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use super::code::Code;
use super::region::Region;
use super::translate::{Source, translate};
use crate::engine::vm::ir::Program;

const STACK_BYTES: usize = 4 << 20;

/// A generous bound on what Cranelift holds while it works.
const WORKING_BYTES_PER_OPERATION: usize = 24 << 10;

/// What to compile.
pub struct Job {
    pub program: Arc<Program>,
    pub region: Region,
    pub can_compute: bool,
}

/// Dropping it waits for the thread, which Cranelift gives no way to stop.
pub struct Compilation(Option<JoinHandle<Option<Code>>>);

impl Job {
    /// `None` if there is nothing to compile, or no memory or thread for it.
    pub fn start(self, spare_memory: usize) -> Option<Compilation> {
        if self.region.is_empty() || self.region.len() * WORKING_BYTES_PER_OPERATION > spare_memory
        {
            return None;
        }
        Some(Compilation(Some(on_a_thread(move || Code::new(self.source(), host_isa()?))?)))
    }

    pub fn assembly(self) -> Option<String> {
        let work = on_a_thread(move || {
            let isa = host_isa()?;
            let function = translate(self.source(), isa.default_call_conv()).function;
            let mut cranelift = cranelift_codegen::Context::for_function(function);
            cranelift.set_disasm(true);
            cranelift.compile(isa, &mut ControlPlane::default()).ok()?.vcode.clone()
        });
        work?.join().ok()?
    }

    fn source(&self) -> Source<'_> {
        let Job { program, region, can_compute } = self;
        Source { program, region, can_compute: *can_compute }
    }
}

impl Compilation {
    pub fn is_finished(&self) -> bool {
        self.0.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Waits for the code.
    pub fn finish(mut self) -> Option<Code> {
        let code = self.0.take()?.join();
        debug_assert!(code.is_ok(), "the compiler has panicked");
        code.ok()?.inspect(Code::flush_pipeline)
    }
}

impl Drop for Compilation {
    fn drop(&mut self) {
        drop(self.0.take().map(JoinHandle::join));
    }
}

fn on_a_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<JoinHandle<T>> {
    thread::Builder::new().name("compiler".to_owned()).stack_size(STACK_BYTES).spawn(work).ok()
}

fn host_isa() -> Option<&'static dyn TargetIsa> {
    static ISA: OnceLock<Option<OwnedTargetIsa>> = OnceLock::new();
    let make = || {
        let mut flags = settings::builder();
        // `translate` already picks good instructions, so Cranelift's optimiser would only take time.
        flags.set("opt_level", "none").ok()?;
        flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
        flags.set("unwind_info", "false").ok()?;
        flags.set("enable_probestack", "true").ok()?;
        flags.set("probestack_strategy", "inline").ok()?;
        isa::lookup(target_lexicon::HOST).ok()?.finish(settings::Flags::new(flags)).ok()
    };
    ISA.get_or_init(make).as_deref()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::vm::Kept;
    use crate::runtime::{Context, Options};

    #[test]
    fn the_thread_does_not_outlive_its_run() {
        let (term, options) =
            ("declrec f = fun n -> n + f(n - 1) in f(9)".parse().unwrap(), Options::default());
        let mut kept = Kept::new(&options);
        assert!(kept.load(Context::new(&term, &options)).is_ok());
        kept.native.wanted = Region::all_that_fits(&kept.program);
        kept.native.start(&kept.program, usize::MAX);
        assert!(kept.native.compilation.is_some());
        // The thread holds the program for as long as it works.
        let program = Arc::downgrade(&kept.program);
        drop(kept);
        assert_eq!(program.strong_count(), 0);
    }
}
