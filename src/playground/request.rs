//! The fields of a request.

use std::fmt::Display;
use std::io;

use serde_json::Value as Json;

use crate::engine::Engine;
use crate::engine::machine::Machine;
use crate::runtime::{Host, Options, Order, Passing, Scope, TailCalls};
use crate::syntax::{Error, ErrorKind, Notation, Reader, Term};
use crate::trace::Subject;

pub struct Request(Json);

impl Request {
    pub fn parse(text: &str) -> Result<Request, Error> {
        serde_json::from_str(text).map(Request).map_err(|_| malformed("JSON"))
    }

    /// A field by its path, such as `goal/span/0`.
    pub fn field(&self, path: &str) -> &Json {
        self.0.pointer(&format!("/{path}")).unwrap_or(&Json::Null)
    }

    pub fn text(&self, path: &str) -> Result<&str, Error> {
        self.field(path).as_str().ok_or_else(|| malformed(path))
    }

    pub fn number<N: TryFrom<u64>>(&self, path: &str) -> Result<N, Error> {
        self.field(path).as_u64().and_then(|n| n.try_into().ok()).ok_or_else(|| malformed(path))
    }

    /// The one of `choices` that prints as the field.
    pub fn choice<T: Copy + Display>(&self, path: &str, choices: &[T]) -> Result<T, Error> {
        let word = self.text(path)?;
        choices.iter().copied().find(|it| it.to_string() == word).ok_or_else(|| malformed(path))
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Error> {
        serde_json::from_value(self.field("bytes").clone()).map_err(|_| malformed("bytes"))
    }

    pub fn reader(&self) -> Result<Reader, Error> {
        let reader = Reader::new().name(self.text("name")?).max_memory(self.number("maxMemory")?);
        let notations = [Notation::Decl, Notation::Brace, Notation::Term, Notation::Ocaml];
        let reader = reader.notation(self.choice("notation", &notations).ok());
        Ok(reader.println_takes_whole(self.field("println") == "whole"))
    }

    pub fn phrases(&self) -> Result<Vec<Result<Term, Error>>, Error> {
        Ok(self.reader()?.read_document(self.text("text")?)?.phrases)
    }

    /// Whether the page has said that the text is OCaml. Only `read` guesses.
    pub fn is_ocaml(&self) -> bool {
        self.field("notation") == "ocaml"
    }

    pub fn enters_library(&self) -> bool {
        self.field("entersLibrary") == true
    }

    /// Lends the chosen phrase, for this engine, and the host that has its input.
    pub fn with_subject<T>(
        &self,
        engine: Engine,
        options: &Options,
        work: impl FnOnce(Subject, &mut dyn Host) -> T,
    ) -> Result<T, Error> {
        if self.is_ocaml() {
            return super::ocaml::with_subject(self, engine, options, work);
        }
        let phrase = self.phrases()?.into_iter().nth(self.number("phrase")?);
        Ok(work(Subject::Term(&phrase.ok_or_else(|| malformed("phrase"))??), &mut self.host()))
    }

    /// Lends a machine that is about to run the phrase under the `rules` of that name.
    pub fn with_machine<T>(
        &self,
        rules: &str,
        work: impl FnOnce(&mut Machine, &mut dyn Host) -> T,
    ) -> Result<T, Error> {
        let options = self.options(rules)?;
        self.with_subject(Engine::Machine, &options, |subject, host| {
            subject.with_machine(&options, |machine| work(machine, host))
        })
    }

    pub fn host(&self) -> Input {
        Input(self.field("input").as_str().unwrap_or_default().into())
    }

    pub fn options(&self, rules: &str) -> Result<Options, Error> {
        let path = |name: &str| format!("{rules}/{name}");
        Ok(Options {
            scope: self.choice(&path("scope"), &[Scope::Static, Scope::Dynamic])?,
            passing: self
                .choice(&path("passing"), &[Passing::Value, Passing::Name, Passing::Need])?,
            order: match self.text(&path("order"))? {
                "notation" => None,
                _ => Some(self.choice(&path("order"), &[Order::Left, Order::Right])?),
            },
            tail_calls: self.choice(&path("tailCalls"), &[TailCalls::Keep, TailCalls::Reuse])?,
            max_memory: self.number("maxMemory")?,
            ..Options::default()
        })
    }
}

/// A host that has a standard input, and nothing else.
pub struct Input(Vec<u8>);

impl Host for Input {
    fn print(&mut self, _line: &str) {}

    fn read(&mut self, _channel: u32) -> io::Result<Vec<u8>> {
        Ok(std::mem::take(&mut self.0))
    }
}

pub fn malformed(path: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("the request has no valid {path}"))
}
