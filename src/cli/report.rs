//! Shows errors on standard error, and turns them into exit codes.

use std::io::{self, Write};
use std::ops::Range;
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Group, Level, Message, Renderer, Snippet, Title};

use super::streams::{self, Stream};
use super::system;
use crate::memory::Size;
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, ErrorKind, Note, Place, Position, Span};

/// Characters of a long line that are shown before the place, and from its start on.
const BEFORE: usize = 40;
const AFTER: usize = 60;

/// An exit code. Of several, the highest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[must_use]
pub struct Status(u8);

impl Status {
    pub const SUCCESS: Status = Status(0);
    pub const FAILURE: Status = Status(1);
    pub const BAD_INPUT: Status = Status(2);
    pub const LIMIT: Status = Status(3);
    pub const INTERRUPTED: Status = Status(130);

    /// The system keeps only the lowest byte of what OCaml's `exit` is given.
    pub fn of_exit(code: i32) -> Status {
        Status(code as u8)
    }

    pub fn of(kind: ErrorKind) -> Status {
        use ErrorKind as Kind;
        match kind {
            Kind::Unbound
            | Kind::Type
            | Kind::Arity
            | Kind::Division
            | Kind::Match
            | Kind::Exception => Status::FAILURE,
            Kind::Syntax | Kind::Io | Kind::Unsupported => Status::BAD_INPUT,
            Kind::Limit => Status::LIMIT,
            Kind::Interrupted => Status::INTERRUPTED,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(Status(code): Status) -> ExitCode {
        code.into()
    }
}

/// Shows whatever ended a command.
pub fn failure(failure: &anyhow::Error) -> Status {
    let cause = failure.root_cause().downcast_ref::<io::Error>();
    if cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return Status::SUCCESS;
    }
    error(&as_error(failure))
}

/// Anything but the library's own error is a failed read or write.
pub fn as_error(failure: &anyhow::Error) -> Error {
    failure.downcast_ref::<Error>().cloned().unwrap_or_else(|| {
        let message = format!("{failure:#}");
        let without_code = message.rsplit_once(" (os error").map_or(&*message, |(words, _)| words);
        Error::new(ErrorKind::Io, without_code)
    })
}

/// Shows a wrong command line, or the help or version that was asked for.
pub fn usage(usage: &clap::Error) -> Status {
    match usage.print() {
        _ if usage.use_stderr() => Status::BAD_INPUT,
        Ok(()) => Status::SUCCESS,
        Err(cause) => failure(&anyhow::Error::new(cause).context("cannot write the help")),
    }
}

pub fn error(error: &Error) -> Status {
    match streams::diversion() {
        Some(diversion) => diversion.error(error, &render(error)),
        None => note(&render(error)),
    }
    Status::of(error.kind())
}

/// Shows a warning or a note from reading a text.
pub fn remark(remark: &Note) {
    let level = if remark.is_warning() { Level::WARNING } else { Level::NOTE };
    let help = [Level::HELP.message(harmless(remark.help()))];
    note(&render_at(level.primary_title(harmless(remark.message())), remark.place(), help));
}

/// Writes a line to standard error, in colour if that is wanted there.
pub fn note(line: &str) {
    // If standard error is gone, nothing is left to tell.
    let _ = match streams::diversion() {
        Some(_) => writeln!(Stream::Err, "{line}"),
        None => writeln!(anstream::stderr(), "{line}"),
    };
}

fn render(error: &Error) -> String {
    let title = Level::ERROR.primary_title(harmless(error.message())).id(error.kind().to_string());
    let helps = error.help().map(harmless).into_iter().chain(system_limit(error));
    let lines: Vec<String> = error.backtrace().iter().map(|line| harmless(line)).collect();
    let backtrace =
        (!lines.is_empty()).then(|| Level::NOTE.with_name("backtrace").message(lines.join("\n")));
    render_at(title, error.place(), helps.map(|help| Level::HELP.message(help)).chain(backtrace))
}

fn render_at<'t>(
    title: Title<'t>,
    place: Option<&Place>,
    footer: impl IntoIterator<Item = Message<'t>>,
) -> String {
    let mut group = Group::with_title(title);
    let mut correction = None;
    if let Some(place) = place {
        let (name, position) = place.shown();
        let name = harmless(&name);
        let (text, underlined) = excerpt(place);
        // The renderer counts columns in the excerpt, which may have lost the start of its line.
        let column = text[..underlined.start].chars().count() + 1;
        let shown = format!("{name}:{}", Position { column, ..position });
        correction = Some((shown, format!("{name}:{position}")));
        let snippet = Snippet::source(text).path(name).line_start(position.line);
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(underlined)));
    }
    let group = group.elements(footer);
    let rendered = Renderer::styled().term_width(4 * (BEFORE + AFTER)).render(&[group]);
    match correction {
        Some((shown, right)) => rendered.replacen(&shown, &right, 1),
        None => rendered,
    }
}

/// Raising the memory limit is no use once it is all that the system allows.
fn system_limit(error: &Error) -> Option<String> {
    let allowed = error.message().contains("--max-memory").then(system::memory_allowed)?;
    Some(format!("this system's limits leave room for {} at most", Size(allowed)))
}

/// The place's first line, clipped around it, and the bytes of that text to underline.
fn excerpt(place: &Place) -> (String, Range<usize>) {
    let line = place.source.line(place.position().line);
    let (start, end) = (place.span.start, place.span.end.min(line.end));
    let part = |start: u32, end: u32| place.source.slice(Span { start, end });
    let mut text = match part(line.start, start).char_indices().nth_back(BEFORE + AFTER) {
        None => harmless(part(line.start, start)),
        Some(_) => {
            let last: Vec<char> = part(line.start, start).chars().rev().take(BEFORE).collect();
            harmless(&['…'].iter().chain(last.iter().rev()).collect::<String>())
        }
    };
    let from = text.len();
    let room = AFTER + BEFORE.saturating_sub(text.chars().count());
    let mut rest = part(start, line.end).chars();
    let inside = part(start, end).chars().take(room).count();
    text += &harmless(&rest.by_ref().take(inside).collect::<String>());
    let underlined = from..text.len();
    text += &harmless(&rest.by_ref().take(room - inside).collect::<String>());
    text.extend(rest.next().map(|_| '…'));
    (text, underlined)
}
