//! OCaml in the playground. As in the toplevel, a phrase that fails costs only itself.

use serde_json::{Value as Json, json};

use super::request::{Request, malformed};
use super::{Quiet, failure, note};
use crate::engine::Engine;
use crate::engine::session::{Ending, Item};
use crate::ocaml::{Compiler, NoFiles, Phrase, ast, guess};
use crate::runtime::{Host, Options};
use crate::syntax::spelling::clip;
use crate::syntax::{Error, ErrorKind};
use crate::trace::recorder::Offsets;
use crate::trace::{self, Listener, Subject, TracedSession, Transcript};

const TYPE_WIDTH: usize = 300;
const REPLY_WIDTH: usize = 4000;

/// The text's phrases with their types and errors. It fails if the text seems no OCaml after all.
pub fn read(request: &Request) -> Result<Json, Error> {
    let (mut compiler, items) = begin(request, &request.options("rules")?)?;
    let source = crate::ocaml::read::source("", request.text("text")?.as_bytes(), None)?;
    let (mut phrases, mut notes, mut first_error) = (Vec::new(), Vec::new(), None::<Error>);
    for item in items {
        match item.and_then(|item| compiler.compile(&item)) {
            Ok(phrase) => {
                notes.extend(phrase.warnings.iter().map(note));
                phrases.extend(describe(&mut compiler, &phrase));
            }
            Err(error)
                if first_error.is_none()
                    && guess::stops_at_course_word(&error)
                    && !request.is_ocaml() =>
            {
                return Err(error);
            }
            Err(error) => {
                // A name whose definition has failed is unbound in all that follows.
                let cause = first_error.as_ref().filter(|_| error.kind() == ErrorKind::Unbound);
                let span = &failure(&error)["span"];
                phrases.push(json!({ "span": span, "failure": failure(cause.unwrap_or(&error)) }));
                first_error.get_or_insert(error);
            }
        }
    }
    if phrases.iter().all(|phrase| phrase.get("title") == Some(&Json::Null)) {
        let message = "there is nothing to step yet: write a definition or an expression";
        phrases.push(
            json!({ "span": null, "failure": failure(&Error::new(ErrorKind::Syntax, message)) }),
        );
    }
    Ok(json!({ "text": source.text(), "notation": "ocaml", "phrases": phrases, "notes": notes }))
}

fn describe(compiler: &mut Compiler, phrase: &Phrase) -> Vec<Json> {
    let signature = compiler.signature(phrase);
    let lines = |lead: &str| {
        let own = signature.iter().filter_map(|line| line.strip_prefix(lead));
        let words = own.collect::<Vec<_>>().join(", ");
        let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
        (!words.is_empty()).then(|| clip(&words, TYPE_WIDTH))
    };
    let (tree, mut types) = (compiler.tree(), Some((lines("- : "), lines("val "))));
    let describe = |trace::Heading { item, span, title }| {
        let span = tree.place(span).and_then(|place| Offsets::new(&place.source).of(span));
        let (shown, defines) = types.take().unwrap_or_default();
        json!({ "span": span, "title": item.map(|_| title), "type": shown, "defines": defines })
    };
    trace::headings(tree, phrase).into_iter().map(describe).collect()
}

/// Runs every phrase, and reports what it prints and what the toplevel answers.
pub fn replies(request: &Request, report: &mut dyn FnMut(&str)) -> Result<(), Error> {
    let (options, mut host) = (request.options("rules")?, request.host());
    let (mut compiler, items) = begin(request, &options)?;
    let (mut session, mut phrases) = (Engine::Machine.session(&options)?, 0);
    for item in items {
        let mut listener = Listener::<Transcript>::new(&mut host);
        let (mut count, mut has_exited) = (1, false);
        let reply = item.and_then(|item| compiler.compile(&item)).and_then(|phrase| {
            count = trace::headings(compiler.tree(), &phrase).len();
            match compiler.run_latest(&phrase, &mut *session, &options, &mut listener).ending {
                Ending::Value => Ok(compiler.replies(&phrase, &*session)),
                Ending::Exception(_) => Ok(compiler.exception_reply(&phrase, &*session)),
                Ending::Failed(error) => Err(error),
                Ending::Exit(code) => {
                    has_exited = true;
                    Ok(format!("The program exits with code {code}.").into())
                }
            }
        });
        phrases += count;
        let text = String::from_utf8_lossy(reply.as_deref().unwrap_or_default());
        let all = json!({
            "phrase": phrases - 1,
            "printed": listener.printed.json(),
            "reply": clip(text.trim_end(), REPLY_WIDTH),
            "failure": reply.as_ref().err().map(failure),
        });
        report(&all.to_string());
        if has_exited {
            break;
        }
    }
    Ok(())
}

/// Runs the phrases before the chosen one, and lends that one with their session.
pub fn with_subject<T>(
    request: &Request,
    engine: Engine,
    options: &Options,
    work: impl FnOnce(Subject, &mut dyn Host) -> T,
) -> Result<T, Error> {
    let (mut compiler, items) = begin(request, options)?;
    let (mut session, mut host) = (TracedSession::new(engine), request.host());
    let (mut left, mut failed): (usize, Option<Error>) = (request.number("phrase")?, None);
    for item in items {
        let phrase = match item.and_then(|item| compiler.compile(&item)) {
            Ok(phrase) => phrase,
            // What it lacks is the name of a definition that has failed as it ran.
            Err(error) if left == 0 => return Err(failed.unwrap_or(error)),
            Err(_) => {
                left -= 1;
                continue;
            }
        };
        let headings = trace::headings(compiler.tree(), &phrase);
        let quiet = &mut Quiet::new(&mut host);
        if let Some(heading) = headings.get(left) {
            let (tree, at) = (compiler.tree(), heading.item.ok_or_else(|| malformed("phrase"))?);
            let run = |item: &Item| session.unwatched().run(tree, item, options, quiet).ending;
            phrase.items[..at]
                .iter()
                .map(run)
                .try_for_each(|it| obstacle(it).map_or(Ok(()), Err))?;
            return Ok(work(Subject::Item(tree, &phrase.items[at], &mut session), &mut host));
        }
        left -= headings.len();
        match compiler.run_latest(&phrase, session.unwatched(), options, quiet).ending {
            Ending::Exit(code) => return Err(exited(code)),
            _ if phrase.is_expression => {}
            ending => failed = failed.or(obstacle(ending)),
        }
    }
    Err(malformed("phrase"))
}

fn obstacle(ending: Ending) -> Option<Error> {
    let help = "this is in an earlier phrase, which the chosen one needs";
    match ending {
        Ending::Value => None,
        Ending::Exception(error) | Ending::Failed(error) => Some(error.with_help(help.to_owned())),
        Ending::Exit(code) => Some(exited(code)),
    }
}

fn exited(code: i32) -> Error {
    Error::new(
        ErrorKind::Interrupted,
        format!("the program calls `exit {code}` before this phrase"),
    )
}

fn begin(
    request: &Request,
    options: &Options,
) -> Result<(Compiler, Vec<Result<ast::Item, Error>>), Error> {
    let mut compiler = Compiler::new(options, Box::new(NoFiles))?;
    let items = compiler.read(request.text("name")?, request.text("text")?.as_bytes());
    Ok((compiler, items))
}
