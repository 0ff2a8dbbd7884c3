//! OCaml's library, which is written in OCaml on top of the module `Primitive`.
//!
//! A file is typed when a program first names its module, and only the definitions that the program
//! reaches are run. So no definition may depend on another having run, unless it names that one.

/// One module. Its signature, if it has one, hides its helpers and makes its types abstract.
pub struct File {
    pub module: &'static str,
    pub code: &'static str,
    pub signature: Option<&'static str>,
}

#[rustfmt::skip]
pub const FILES: &[File] = &[
    File { module: "Array", code: include_str!("array.ml"), signature: Some(include_str!("array.mli")) },
    File { module: "Bool", code: include_str!("bool.ml"), signature: None },
    File { module: "Buffer", code: include_str!("buffer.ml"), signature: Some(include_str!("buffer.mli")) },
    File { module: "Bytes", code: include_str!("bytes.ml"), signature: Some(include_str!("bytes.mli")) },
    File { module: "Char", code: include_str!("char.ml"), signature: None },
    File { module: "Either", code: include_str!("either.ml"), signature: None },
    File { module: "Float", code: include_str!("float.ml"), signature: None },
    File { module: "Fun", code: include_str!("fun.ml"), signature: None },
    File { module: "Hashtbl", code: include_str!("hashtbl.ml"), signature: Some(include_str!("hashtbl.mli")) },
    File { module: "Int", code: include_str!("int.ml"), signature: None },
    File { module: "Lazy", code: include_str!("lazy.ml"), signature: Some(include_str!("lazy.mli")) },
    File { module: "List", code: include_str!("list.ml"), signature: Some(include_str!("list.mli")) },
    File { module: "Map", code: include_str!("map.ml"), signature: None },
    File { module: "Option", code: include_str!("option.ml"), signature: Some(include_str!("option.mli")) },
    File { module: "Printexc", code: include_str!("printexc.ml"), signature: None },
    File { module: "Printf", code: include_str!("printf.ml"), signature: Some(include_str!("printf.mli")) },
    File { module: "Queue", code: include_str!("queue.ml"), signature: Some(include_str!("queue.mli")) },
    File { module: "Random", code: include_str!("random.ml"), signature: Some(include_str!("random.mli")) },
    File { module: "Result", code: include_str!("result.ml"), signature: Some(include_str!("result.mli")) },
    File { module: "Scanf", code: include_str!("scanf.ml"), signature: Some(include_str!("scanf.mli")) },
    File { module: "Seq", code: include_str!("seq.ml"), signature: Some(include_str!("seq.mli")) },
    File { module: "Set", code: include_str!("set.ml"), signature: None },
    File { module: "Stack", code: include_str!("stack.ml"), signature: Some(include_str!("stack.mli")) },
    File { module: "Stdlib", code: include_str!("stdlib.ml"), signature: Some(include_str!("stdlib.mli")) },
    File { module: "String", code: include_str!("string.ml"), signature: Some(include_str!("string.mli")) },
    File { module: "Sys", code: include_str!("sys.ml"), signature: None },
];

/// The names that OCaml's library has and this one lacks. A line is `Module: name name`, or
/// `Module: *` for a whole module.
const LEFT_OUT: &str = include_str!("missing.txt");

pub fn file(module: &str) -> Option<&'static File> {
    FILES.iter().find(|file| file.module == module)
}

/// Whether the module's signature has this value. The module need not be loaded.
pub fn defines(module: &str, name: &str) -> bool {
    let mut lines = file(module).and_then(|file| file.signature).unwrap_or_default().lines();
    lines.any(|line| line.split_whitespace().take(2).eq(["val", name]))
}

/// Whether OCaml has `name` in `module`, and this library does not.
pub fn lacks(module: &str, name: &str) -> bool {
    let mut lines = LEFT_OUT.lines().filter_map(|line| line.split_once(':'));
    lines.any(|(own, names)| {
        own == module && names.split_whitespace().any(|left_out| left_out == name)
            || module == "Stdlib" && own == name && names.trim() == "*"
    })
}

#[cfg(test)]
mod tests {
    use super::FILES;
    use crate::ocaml::{Compiler, NoFiles, Program};
    use crate::runtime::Options;

    /// `include` lowers every value of a module, and only an application types a functor's body.
    #[test]
    fn every_module_is_typed_and_lowered() {
        let functors = [
            "Map.Make (Int)",
            "Set.Make (Int)",
            "Hashtbl.Make (struct include Int let hash n = n end)",
        ];
        for module in FILES.iter().map(|file| file.module).chain(functors) {
            let compiler = Compiler::new(&Options::default(), Box::new(NoFiles));
            let text = ("test.ml".to_owned(), format!("include {module}").into_bytes());
            match compiler.and_then(|compiler| Program::new(compiler, &[text])) {
                Ok(program) => assert!(!program.phrases[0].entries.is_empty(), "{module}"),
                Err(error) => {
                    panic!("{module}: {error} at {:?}", error.place().map(ToString::to_string))
                }
            }
        }
    }
}
