//! The stepper: one page that holds a record of each phrase's run, and the script that plays it.
//!
//! The page's own files are in `../page`, where `record.js` describes what is written here.

mod before;
mod code;
mod heap;
mod recorder;

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::{Ending, Window};
use crate::engine::machine::Machine;
use crate::memory::Size;
use crate::runtime::{Host, Options};
use crate::syntax::spelling::grouped;
use crate::syntax::{Error, ErrorKind, Node, NodeId, Source, Term};
use code::Offsets;
use recorder::Recorder;

/// The records of one page together. Browsers labour to load more.
const MAX_RECORD_BYTES: usize = 64 << 20;

/// One step pushes all of a call's arguments or a `declrec`'s bindings, and is recorded whole.
const MAX_PARTS: usize = 100_000;

const TEMPLATE: &str = include_str!("../page/index.html");

const STYLES: [&str; 7] = [
    include_str!("../page/theme.css"),
    include_str!("../page/frame.css"),
    include_str!("../page/controls.css"),
    include_str!("../page/phone.css"),
    include_str!("../page/source.css"),
    include_str!("../page/stacks.css"),
    include_str!("../page/diagram.css"),
];

/// Each comes after those that it imports.
const MODULES: [&str; 17] = [
    include_str!("../page/record.js"),
    include_str!("../page/dom.js"),
    include_str!("../page/heap.js"),
    include_str!("../page/run.js"),
    include_str!("../page/moves.js"),
    include_str!("../page/words.js"),
    include_str!("../page/explain.js"),
    include_str!("../page/source.js"),
    include_str!("../page/stacks.js"),
    include_str!("../page/layout.js"),
    include_str!("../page/shapes.js"),
    include_str!("../page/diagram.js"),
    include_str!("../page/timeline.js"),
    include_str!("../page/outcome.js"),
    include_str!("../page/address.js"),
    include_str!("../page/stepper.js"),
    include_str!("../page/main.js"),
];

/// A page that is being written: [`begin`](Self::begin), each phrase, then [`end`](Self::end).
pub struct Page {
    offsets: Offsets,
    room: usize,
    is_full: bool,
}

impl Page {
    /// Refuses a phrase of which a single step might overfill a page.
    pub fn admit(term: &Term) -> Result<(), Error> {
        let tree = &term.tree;
        let parts = |id: NodeId| match tree[id] {
            Node::Appl { args, .. } => args.len(),
            Node::Declrec { .. } => tree.binders(id).len(),
            _ => 0,
        };
        if tree.node_ids().all(|id| parts(id) <= MAX_PARTS) {
            return Ok(());
        }
        let most = grouped(MAX_PARTS as u64);
        let message =
            format!("a page takes {most} arguments in a call or names in a `declrec` at most");
        Err(Error::new(ErrorKind::Limit, message)
            .with_help("--format text has no such limit".to_owned()))
    }

    pub fn begin(source: &Source, options: &Options, out: &mut dyn Write) -> io::Result<Page> {
        out.write_all(halves().0.replace("/* styles */", &STYLES.concat()).as_bytes())?;
        let program = json!({
            "name": source.name(),
            "text": source.text(),
            "scope": options.scope.to_string(),
            "passing": options.passing.to_string(),
            "tailCalls": options.tail_calls.to_string(),
        });
        write_data("program", &program.to_string(), out)?;
        Ok(Page { offsets: Offsets::new(source), room: MAX_RECORD_BYTES, is_full: false })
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
        if self.is_full {
            return Ok(None);
        }
        let mut recorder = Recorder::new(machine, window, &self.offsets, host);
        while !self.is_full && recorder.record_step() {
            self.is_full = recorder.bytes() > self.room;
        }
        let mut ending = recorder.ending();
        if self.is_full {
            ending.result = Some(Err(too_large()));
        }
        let record = recorder.finish(self.outcome(&ending));
        self.room = self.room.saturating_sub(record.len());
        write_data("phrase", &record, out)?;
        Ok(Some(ending))
    }

    pub fn end(self, out: &mut dyn Write) -> io::Result<()> {
        // Together the modules are one, which has nothing left to import.
        let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
        let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
        out.write_all(halves().1.replace("/* script */", &script).as_bytes())
    }

    fn outcome(&self, ending: &Ending) -> Json {
        match &ending.result {
            None => json!({}),
            Some(Ok(answer)) => json!({ "result": answer.to_string() }),
            Some(Err(error)) => json!({ "error": {
                "kind": error.kind().to_string(),
                "message": error.message(),
                "help": error.help(),
                "span": error.place().map(|place| self.offsets.of(place.span)),
            }}),
        }
    }
}

fn too_large() -> Error {
    let size = Size(MAX_RECORD_BYTES as u64);
    let message =
        format!("the page would be larger than {size}; --from and --to choose fewer steps");
    Error::new(ErrorKind::Limit, message)
}

fn halves() -> (&'static str, &'static str) {
    TEMPLATE.split_once("<!-- records -->").expect("the template has a place for the records")
}

/// With no `<` in it, no text of the program can end the element or open a comment; with no control
/// character, none can command a terminal.
fn write_data(class: &str, json: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"<script type="application/json" class="{class}">"#)?;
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
    use super::{ErrorKind, Machine, Options, Page, Term, Window};

    /// How each of two runs of one phrase ends, on a page with this much room.
    fn endings(room: usize) -> [Option<Result<(), ErrorKind>>; 2] {
        let term: Term = "decl i = var(0) in while !i < 500 do i := !i + 1 end".parse().unwrap();
        let (options, mut out) = (Options::default(), Vec::new());
        let mut page =
            Page { room, ..Page::begin(term.tree.source(), &options, &mut out).unwrap() };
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
