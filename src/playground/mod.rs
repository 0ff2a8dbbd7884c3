//! What the playground's worker asks of the library. It is no part of the library's interface.
//!
//! A request is one JSON object that holds the whole program, so nothing is kept between two of
//! them, and the page can stop one at any moment by ending its worker.
//!
//! | `ask` | gives |
//! |---|---|
//! | `decode` | the text in a file's `bytes` |
//! | `read` | the errors in a `text`, and the type of its `phrase` |
//! | `replies` | what each phrase prints and comes to, as `progress` |
//! | `record` | the steps `from` one `to` another, under some `rules` |
//! | `survey` | how long the run is, and how deep along the way |
//! | `seek` | the nearest step that reaches a `goal` |
//! | `part` | the first step that differs under the `otherRules` |
//! | `check` | the report on the interpreter in a `text` |
//! | `derive` | the beginning of an `engine`'s derivation |

mod check;
mod derive;
#[cfg(target_family = "wasm")]
mod exports;
mod ocaml;
mod parting;
mod replies;
mod request;
mod seek;
mod survey;

use serde_json::{Value as Json, json};

use crate::engine::machine::Machine;
use crate::ocaml::guess::{self, FreeNames, Guessed};
use crate::syntax::{Error, Note, Source, Term};
use crate::trace::Window;
use crate::trace::recorder::{self, MAX_RECORD_BYTES, Offsets};
use request::{Request, malformed};

/// Drops the output.
type Quiet<'a> = crate::trace::Listener<'a, ()>;

/// The JSON that answers `request`, or `{"failure": …}`. A survey also reports its `progress`.
pub fn answer(request: &str, progress: &mut dyn FnMut(&str)) -> String {
    Request::parse(request)
        .and_then(|request| reply(&request, progress))
        .unwrap_or_else(|error| json!({ "failure": failure(&error) }).to_string())
}

fn reply(request: &Request, progress: &mut dyn FnMut(&str)) -> Result<String, Error> {
    let reply = match request.text("ask")? {
        "decode" => json!({ "text": request.reader()?.decode(&request.bytes()?)? }),
        "read" => read(request)?,
        "record" => return record(request),
        "replies" => replies::replies(request, progress).map(|()| json!({}))?,
        "survey" => request
            .with_machine("rules", |machine, host| survey::survey(machine, host, progress))?,
        "seek" => json!({ "step": seek::seek(request)? }),
        "part" => {
            let step = request.with_machine("rules", |a, host_a| {
                request.with_machine("otherRules", |b, host_b| {
                    parting::first_difference(
                        a,
                        b,
                        [&mut Quiet::new(host_a), &mut Quiet::new(host_b)],
                    )
                })
            })??;
            json!({ "step": step })
        }
        "check" => check::check(request)?,
        "derive" => derive::derive(request)?,
        _ => return Err(malformed("ask")),
    };
    Ok(reply.to_string())
}

/// Spans count in the `text` of the reply, which has lost what a reader cannot see.
fn read(request: &Request) -> Result<Json, Error> {
    let text = request.text("text")?;
    let (reader, as_ocaml) = (request.reader()?, || ocaml::read(request));
    let (phrases, notes) = match guess::read(&reader, text.as_bytes(), FreeNames::Suspect, as_ocaml)
    {
        Ok(Guessed::Ocaml(reading)) => return Ok(reading),
        Ok(Guessed::Course(document)) => (document.phrases, document.notes),
        Err(error) => (vec![Err(error)], Vec::new()),
    };
    let source = phrases.iter().find_map(|phrase| match phrase {
        Ok(term) => Some(&**term.tree.source()),
        Err(error) => error.place().map(|place| &*place.source),
    });
    let unread = Source::new("", text, None);
    let source = source.unwrap_or(&unread);
    let (offsets, max_memory) = (Offsets::new(source), request.number("maxMemory")?);
    let describe = |term: &Term| {
        let span = offsets.of(term.tree.span(term.root));
        match term.infer_type_within(max_memory) {
            Ok(inferred) => json!({ "span": span, "type": inferred.to_string() }),
            Err(error) => json!({ "span": span, "typeFailure": offsets.failure(&error) }),
        }
    };
    let refuse = |error: &Error| {
        let failure = offsets.failure(error);
        json!({ "span": failure["span"], "failure": failure })
    };
    Ok(json!({
        "text": source.text(),
        "notation": phrases.iter().flatten().next().map(|term| term.notation.to_string()),
        "phrases": phrases.iter().map(|it| it.as_ref().map_or_else(refuse, describe)).collect::<Json>(),
        "notes": notes.iter().map(note).collect::<Json>(),
    }))
}

fn record(request: &Request) -> Result<String, Error> {
    let (from, to) = (request.number("from")?, request.number("to")?);
    let window = Window { from, to, enters_library: request.enters_library() };
    request.with_machine("rules", |machine, host| {
        recorder::admit(machine.tree)?;
        let offsets = offsets_of(machine);
        Ok(recorder::record(machine, window, MAX_RECORD_BYTES, &offsets, host).0)
    })?
}

fn failure(error: &Error) -> Json {
    Offsets::new(error.place().map_or(&Source::default(), |place| &place.source)).failure(error)
}

fn note(note: &Note) -> Json {
    let kind = if note.is_warning() { "warning" } else { "note" };
    let span = note.place().and_then(|place| Offsets::new(&place.source).of(place.span));
    let line = note.place().map(|place| place.position().line);
    json!({ "kind": kind, "message": note.message(), "help": note.help(), "span": span, "line": line })
}

/// For the text that the machine's phrase is in.
fn offsets_of(machine: &Machine) -> Offsets {
    let tree = machine.tree;
    Offsets::new(tree.source().containing(tree.span(machine.phrase().id)))
}
