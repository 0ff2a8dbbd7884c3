//! No text makes OCaml's reader, type checker or lowering panic, and what is well typed runs without
//! a `type` error.
//!
//! `cargo fuzz run -s none ocaml fuzz/corpus/ocaml tests/ocaml -- -dict=fuzz/fuzz_targets/ocaml.dict -max_len=600`

#![no_main]

use tristack::{Engine, ErrorKind, OcamlToplevel, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    (options.max_steps, options.max_memory) = (Some(2000), 16 << 20);
    let mut toplevel = OcamlToplevel::new(Engine::Machine, &options).unwrap();
    for reply in toplevel.run(&String::from_utf8_lossy(bytes), &mut ()) {
        let Err(error) = reply else { continue };
        let shown = format!("{error} at {:?}", error.position());
        // Only an error of a run has a backtrace, and only once it is within a call.
        assert!(error.kind() != ErrorKind::Type || error.backtrace().is_empty(), "{shown}");
    }
});
