//! Writes one HTML file, which holds a record of each phrase's run and the stepper that plays it.

use std::io::{self, Write};
use std::path::Path;

use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderWriter;
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;

use super::recorder::{self, MAX_RECORD_BYTES, Offsets};
use super::{Ending, Window};
use crate::engine::machine::Machine;
use crate::runtime::Host;
use crate::syntax::{Error, Notation, Source};

/// The markup that the playground shares. Its comments mark the places to fill.
const TEMPLATE: &str = include_str!("stepper/index.html");

const PROGRAM_PANEL: &str = include_str!("stepper/page/program.html");

const KEYS: &str = include_str!("stepper/page/keys.html");

const STYLES: &[&str] = &[
    include_str!("stepper/styles/theme.css"),
    include_str!("stepper/styles/frame.css"),
    include_str!("stepper/styles/controls.css"),
    include_str!("stepper/styles/stacks.css"),
    include_str!("stepper/styles/diagram.css"),
    include_str!("stepper/styles/phone.css"),
    include_str!("stepper/styles/print.css"),
    include_str!("stepper/page/source.css"),
];

/// They are joined into one, so no two may declare the same name, and `main.js` comes last.
const MODULES: &[&str] = &[
    include_str!("stepper/dom.js"),
    include_str!("stepper/address.js"),
    include_str!("stepper/preferences.js"),
    include_str!("stepper/dividers.js"),
    include_str!("stepper/tokens.js"),
    include_str!("stepper/run/record.js"),
    include_str!("stepper/run/heap.js"),
    include_str!("stepper/run/twins.js"),
    include_str!("stepper/run/run.js"),
    include_str!("stepper/run/output.js"),
    include_str!("stepper/run/moves.js"),
    include_str!("stepper/run/tape.js"),
    include_str!("stepper/words.js"),
    include_str!("stepper/values.js"),
    include_str!("stepper/figure.js"),
    include_str!("stepper/diagram/choose.js"),
    include_str!("stepper/diagram/shapes.js"),
    include_str!("stepper/diagram/place.js"),
    include_str!("stepper/diagram/grid.js"),
    include_str!("stepper/diagram/arrows.js"),
    include_str!("stepper/diagram/arrange.js"),
    include_str!("stepper/diagram/draw.js"),
    include_str!("stepper/panels/diagram.js"),
    include_str!("stepper/panels/calls.js"),
    include_str!("stepper/panels/say.js"),
    include_str!("stepper/panels/explain-arms.js"),
    include_str!("stepper/panels/explain-ocaml.js"),
    include_str!("stepper/panels/explain.js"),
    include_str!("stepper/panels/explain-calls.js"),
    include_str!("stepper/panels/frames.js"),
    include_str!("stepper/panels/stacks-figure.js"),
    include_str!("stepper/panels/stacks.js"),
    include_str!("stepper/panels/outcome.js"),
    include_str!("stepper/panels/timeline.js"),
    include_str!("stepper/panels/quiz.js"),
    include_str!("stepper/panels/run-view.js"),
    include_str!("stepper/panels/tabs.js"),
    include_str!("stepper/player.js"),
    include_str!("stepper/stepper.js"),
    include_str!("stepper/controls.js"),
    include_str!("stepper/page/source.js"),
    include_str!("stepper/page/main.js"),
];

/// A page that is being written: [`begin`](Self::begin), each phrase, then [`end`](Self::end).
pub struct Page {
    offsets: Offsets,
    room: usize,
}

impl Page {
    /// The page shows the `sources` as one text. `titles` is empty, or has one for each phrase, and
    /// `first` is the phrase that the page opens at.
    pub fn begin(
        sources: &[&Source],
        notation: Notation,
        titles: &[&str],
        first: usize,
        out: &mut dyn Write,
    ) -> io::Result<Page> {
        let head = halves().0.replace("<!-- program -->", PROGRAM_PANEL);
        let parts = head.replace("/* styles */", &STYLES.concat());
        out.write_all(
            parts.replace("<!-- tools -->", "").replace("<!-- keys -->", KEYS).as_bytes(),
        )?;
        let (mut text, mut offsets, mut name) = (String::new(), Offsets::default(), String::new());
        for source in sources {
            // A page is handed to others, who have no use for the folders of its author.
            name =
                Path::new(source.name()).file_name().unwrap_or_default().to_string_lossy().into();
            if sources.len() > 1 {
                text += &format!("(* {name} *)\n");
            }
            offsets.add(source, text.encode_utf16().count() as u32);
            text.extend([source.text(), if sources.len() > 1 { "\n\n" } else { "" }]);
        }
        let notation = notation.to_string();
        let program = json!({ "name": name, "text": text, "notation": notation, "titles": titles, "first": first });
        write_program(&program.to_string(), out)?;
        Ok(Page { offsets, room: MAX_RECORD_BYTES })
    }

    /// Runs `machine` to the end of the window, or until the page is full. That is an error for
    /// this phrase, and `None` for any later one.
    pub fn add_phrase(
        &mut self,
        machine: &mut Machine,
        window: Window,
        out: &mut dyn Write,
        host: &mut dyn Host,
    ) -> io::Result<Option<Ending>> {
        if self.room == 0 {
            return Ok(None);
        }
        let (record, ending) = recorder::record(machine, window, self.room, &self.offsets, host);
        // Only a phrase that was cut leaves no room, so that no later one is dropped in silence.
        let was_cut = ending.result.is_some() && machine.result().is_none();
        self.room = if was_cut { 0 } else { self.room.saturating_sub(record.len()).max(1) };
        write_record(&record, out)?;
        Ok(Some(ending))
    }

    /// Gives a phrase that cannot be run its place among the others.
    pub fn add_refusal(&self, error: &Error, out: &mut dyn Write) -> io::Result<()> {
        write_record(&self.offsets.failure(error).to_string(), out)
    }

    /// Counts a phrase that has no steps, or that was not asked for.
    pub fn skip_phrase(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"<script type="application/gzip" class="phrase"></script>"#)
    }

    pub fn end(self, out: &mut dyn Write) -> io::Result<()> {
        let script: String = MODULES.iter().map(|module| without_imports(module)).collect();
        out.write_all(halves().1.replace("/* script */", &script).as_bytes())
    }
}

fn write_record(json: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"<script type="application/gzip" class="phrase">"#)?;
    let base64 = EncoderWriter::new(&mut *out, &BASE64_STANDARD);
    let mut gzip = GzEncoder::new(base64, Compression::default());
    gzip.write_all(json.as_bytes())?;
    gzip.finish()?.finish()?;
    writeln!(out, "</script>")
}

fn halves() -> (&'static str, &'static str) {
    TEMPLATE.split_once("<!-- data -->").expect("the template has a place for the records")
}

/// A module's imports come together, before its code.
fn without_imports(module: &str) -> &str {
    module.rsplit_once(".js';\n").map_or(module, |(_, code)| code)
}

/// With no `<` in it, no text of the program can end the element or open a comment; with no control
/// character, none can command a terminal.
fn write_program(json: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"<script type="application/json" class="program">"#)?;
    let is_escaped = |c: char| c == '<' || c.is_control();
    for part in json.split_inclusive(is_escaped) {
        match part.char_indices().next_back().filter(|&(_, last)| is_escaped(last)) {
            Some((at, last)) => write!(out, r"{}\u{:04x}", &part[..at], u32::from(last))?,
            None => out.write_all(part.as_bytes())?,
        }
    }
    writeln!(out, "</script>")
}

#[cfg(test)]
mod tests {
    use super::{Machine, Page, Window};
    use crate::runtime::Options;
    use crate::syntax::{ErrorKind, Term};

    /// How each of two runs of one phrase ends, on a page with this much room.
    fn endings(room: usize) -> [Option<Result<(), ErrorKind>>; 2] {
        let term: Term = "decl i = var(0) in while !i < 500 do i := !i + 1 end".parse().unwrap();
        let (options, mut out) = (Options::default(), Vec::new());
        let page = Page::begin(&[term.tree.source()], term.notation, &[], 0, &mut out);
        let mut page = Page { room, ..page.unwrap() };
        [(); 2].map(|()| {
            let ending =
                page.add_phrase(&mut Machine::new(&term, &options), Window::ALL, &mut out, &mut ());
            Some(ending.unwrap()?.result?.map(drop).map_err(|error| error.kind()))
        })
    }

    #[test]
    fn the_phrases_share_the_room_and_none_follows_the_one_that_is_cut() {
        let cut = Some(Err(ErrorKind::Limit));
        assert_eq!(endings(1 << 20), [Some(Ok(())); 2]);
        assert_eq!(endings(400 << 10), [Some(Ok(())), cut]);
        assert_eq!(endings(100 << 10), [cut, None]);
    }
}
