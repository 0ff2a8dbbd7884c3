//! OCaml notation for the users of the Rust library.

use super::{Compiler, NoFiles};
use crate::engine::Engine;
use crate::engine::session::{Ending, Session};
use crate::runtime::{Host, Options};
use crate::syntax::Error;

/// Runs OCaml one text after another, and answers as OCaml's toplevel does.
///
/// ```
/// use tristack::{Engine, OcamlToplevel, Options};
///
/// let mut toplevel = OcamlToplevel::new(Engine::Machine, &Options::default())?;
/// toplevel.run("let rec sum n = if n = 0 then 0 else n + sum (n - 1)", &mut ());
/// let mut output = Vec::new();
/// let replies = toplevel.run(r#"print_endline "adding"; sum 100_000"#, &mut output);
/// assert_eq!(replies[0].clone()?, "- : int = 5000050000");
/// assert_eq!(output, ["adding"]);
/// # Ok::<(), tristack::Error>(())
/// ```
pub struct OcamlToplevel {
    compiler: Compiler,
    session: Box<dyn Session>,
    options: Options,
}

impl OcamlToplevel {
    /// A toplevel in which only the library is defined.
    ///
    /// # Errors
    ///
    /// An `unsupported` error, if the engine does not support the options.
    pub fn new(engine: Engine, options: &Options) -> Result<Self, Error> {
        let (session, compiler) =
            (engine.session(options)?, Compiler::new(options, Box::new(NoFiles))?);
        Ok(OcamlToplevel { compiler, session, options: options.clone() })
    }

    /// Gives the reply to each top-level item of `text`, or the item's error. An item that fails
    /// defines nothing, and costs only itself. A syntax error costs the whole text, and `exit` or an
    /// interruption costs the rest of it.
    pub fn run(&mut self, text: &str, host: &mut dyn Host) -> Vec<Result<String, Error>> {
        let OcamlToplevel { compiler, session, options } = self;
        let mut replies = Vec::new();
        for item in compiler.read("<text>", text.as_bytes()) {
            let phrase = match item.and_then(|item| compiler.compile(&item)) {
                Ok(phrase) => phrase,
                Err(error) => {
                    replies.push(Err(error));
                    continue;
                }
            };
            match compiler.run_latest(&phrase, &mut **session, options, host).ending {
                Ending::Value => {
                    let reply = compiler.replies(&phrase, &**session);
                    replies.push(Ok(String::from_utf8_lossy(reply.trim_ascii_end()).into_owned()));
                }
                Ending::Exit(_) => break,
                Ending::Exception(error) | Ending::Failed(error) => {
                    let is_interrupted = error.kind() == crate::syntax::ErrorKind::Interrupted;
                    replies.push(Err(error));
                    if is_interrupted {
                        break;
                    }
                }
            }
        }
        session.finish_line(host);
        replies
    }
}
