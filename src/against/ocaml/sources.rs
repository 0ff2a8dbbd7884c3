//! A file and the files that it needs, cut into the passages that are loaded one by one.
//!
//! One by one, because a test that raises, or does not parse, must not keep the definitions after it from loading.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::outline::{modules_used, split};
use crate::against::toplevel::Obstacle;
use crate::syntax::text::ocaml::{Token, tokens};
use crate::syntax::text::{decode, notebook};

/// More files than this are not one student's interpreter.
const MAX_FILES: usize = 64;
const MAX_CODE_BYTES: usize = 2 << 20;

#[derive(Default)]
pub struct Sources {
    pub files: Vec<SourceFile>,
    /// In the order in which they are loaded.
    pub passages: Vec<Passage>,
    /// The files that a `#use` names, and that cannot be read.
    pub missing: Vec<String>,
}

#[derive(Clone)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: String,
    /// It was saved with a byte for each letter, which is how OCaml must get `'è'`.
    is_windows_1252: bool,
}

#[derive(Clone, Debug)]
pub struct Passage {
    pub file: usize,
    pub span: Range<usize>,
    /// It is a whole file, which others use as the module of this name.
    pub module: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileLine {
    pub file: String,
    /// In a notebook, lines are counted from the start of their code cell.
    pub cell: Option<usize>,
    pub line: usize,
}

/// Gives a file that another one names, if there is one and it may be read.
pub type Read<'r> = &'r dyn Fn(&Path) -> Option<SourceFile>;

impl SourceFile {
    /// The text of a file, or the code cells of a notebook.
    pub fn new(path: &Path, bytes: &[u8]) -> Result<SourceFile, Obstacle> {
        let refusal = |reason: &str| Obstacle::new(format!("cannot read it: {reason}"));
        let whole = decode::decode(bytes).map_err(refusal)?;
        let cells = notebook::code_cells(&whole).map_err(|reason| refusal(&reason))?;
        let text = decode::clean(cells.as_deref().unwrap_or(&whole));
        if text.len() > MAX_CODE_BYTES {
            return Err(refusal("it is too long to be an interpreter"));
        }
        let is_windows_1252 = !decode::is_utf16(bytes) && str::from_utf8(bytes).is_err();
        Ok(SourceFile { path: path.to_owned(), text, is_windows_1252 })
    }
}

impl Sources {
    pub fn gather(main: SourceFile, read: Read) -> Sources {
        Sources::gather_after(&[], main, read)
    }

    /// The same, as if `main` began with a `#use` of each of the `earlier` files.
    pub fn gather_after(earlier: &[&Path], main: SourceFile, read: Read) -> Sources {
        let mut sources = Sources { files: vec![main], ..Sources::default() };
        for path in earlier {
            sources.follow(path.to_path_buf(), None, read);
        }
        sources.cut(0, None, read);
        sources
    }

    /// It recurses once for each file at most.
    fn cut(&mut self, file: usize, module: Option<String>, read: Read) {
        let SourceFile { path, text, .. } = self.files[file].clone();
        let tokens: Vec<Token> = tokens(&text).collect();
        for name in modules_used(&tokens) {
            let lower = name[..1].to_lowercase() + &name[1..];
            for stem in [&lower, name] {
                self.follow(path.with_file_name(format!("{stem}.ml")), Some(name), read);
            }
        }
        if module.is_some() {
            return self.passages.push(Passage { file, span: 0..text.len(), module });
        }
        for phrase in split(&tokens) {
            let span = phrase[0].start..phrase[phrase.len() - 1].end();
            match phrase {
                [hash, directive, rest @ ..] if hash.text == "#" => {
                    let name = rest.first().and_then(inside_quotes);
                    match (directive.text, name) {
                        ("use" | "mod_use", Some(name)) => {
                            self.follow_use(&path, name, directive.text == "mod_use", read);
                        }
                        ("load", _) => self.passages.push(Passage { file, span, module: None }),
                        // The others trace, quit or change what the toplevel prints.
                        _ => {}
                    }
                }
                _ => self.passages.push(Passage { file, span, module: None }),
            }
        }
    }

    /// A path on the author's own computer is looked for beside the file that names it.
    fn follow_use(&mut self, from: &Path, name: &str, as_module: bool, read: Read) {
        let last = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let mut stem = last.trim_end_matches(".ml").chars();
        let module: String =
            stem.next().map(|c| c.to_ascii_uppercase()).into_iter().chain(stem).collect();
        let module = as_module.then_some(&*module);
        let folder = from.parent().unwrap_or(Path::new(""));
        if ![name, last].iter().any(|name| self.follow(folder.join(name), module, read)) {
            self.missing.push(name.to_owned());
        }
    }

    /// Whether the file is there. It is loaded only the first time.
    fn follow(&mut self, path: PathBuf, module: Option<&str>, read: Read) -> bool {
        if self.files.iter().any(|file| file.path == path) {
            return true;
        }
        let Some(new) = (self.files.len() < MAX_FILES).then(|| read(&path)).flatten() else {
            return false;
        };
        if self.files.iter().all(|file| file.text != new.text) {
            self.files.push(new);
            self.cut(self.files.len() - 1, module.map(str::to_owned), read);
        }
        true
    }

    pub fn name(&self) -> String {
        self.files[0].path.display().to_string()
    }

    pub fn text(&self, passage: &Passage) -> &str {
        &self.files[passage.file].text[passage.span.clone()]
    }

    /// The OCaml that loads a passage.
    pub fn code(&self, passage: &Passage) -> String {
        let closing = if passage.module.is_some() { "\nend" } else { "" };
        format!("{}{}{closing}", self.opening(passage), self.text(passage))
    }

    /// What stands before the passage's own text in its [`code`](Self::code).
    pub fn opening(&self, passage: &Passage) -> String {
        passage.module.as_ref().map_or(String::new(), |name| format!("module {name} = struct "))
    }

    /// As much blank space as puts the passage at its own line and column.
    pub fn blank_before(&self, passage: &Passage) -> String {
        let before = &self.files[passage.file].text[..passage.span.start];
        let column = before.len() - before.rfind('\n').map_or(0, |at| at + 1);
        "\n".repeat(self.place(passage.file, passage.span.start).line - 1) + &" ".repeat(column)
    }

    /// Some code, in the encoding that `file` was saved in.
    pub fn encoded(&self, file: usize, code: &str) -> Vec<u8> {
        match self.files[file].is_windows_1252 {
            true => encoding_rs::WINDOWS_1252.encode(code).0.into_owned(),
            false => code.as_bytes().to_vec(),
        }
    }

    pub fn defines_nothing(&self, passage: &Passage) -> bool {
        let start: Vec<&str> = tokens(self.text(passage)).take(3).map(|own| own.text).collect();
        passage.module.is_none()
            && match start[..] {
                ["let", "_", ..] | ["let", "(", ")"] => true,
                ["let" | "type" | "exception" | "module" | "open" | "include", ..] => false,
                ["class" | "external" | "#", ..] => false,
                _ => true,
            }
    }

    /// Whether it defines nothing, and calls `eval` or `sem`.
    pub fn is_surely_a_test(&self, passage: &Passage) -> bool {
        let words: Vec<&str> = tokens(self.text(passage)).map(|token| token.text).collect();
        self.defines_nothing(passage)
            && words.windows(2).any(|pair| matches!(pair, ["eval" | "sem", next] if *next != ";;"))
    }

    /// The main file up to the last of the `needed` passages, with its lines where they were. Of
    /// the other passages, those that define or compute a value are left out.
    pub fn definitions(&self, needed: &[usize]) -> String {
        let passages =
            self.passages.iter().enumerate().take(needed.iter().max().map_or(0, |last| last + 1));
        let (mut text, mut done) = (String::new(), 0);
        for (at, passage) in passages.filter(|(_, own)| own.file == 0) {
            let (whole, own) = (&self.files[0].text, self.text(passage));
            let is_a_value = self.defines_nothing(passage) || own.starts_with("let");
            if needed.contains(&at) || !is_a_value {
                let gap = &whole[done..passage.span.start];
                let is_only_comments = tokens(gap).next().is_none();
                text += &if is_only_comments {
                    gap.to_owned()
                } else {
                    "\n".repeat(gap.matches('\n').count())
                };
                text.extend([own, if own.ends_with(";;") { "" } else { ";;" }]);
                done = passage.span.end;
            }
        }
        text
    }

    pub fn start_of(&self, passage: usize) -> FileLine {
        self.place(self.passages[passage].file, self.passages[passage].span.start)
    }

    pub fn place(&self, file: usize, offset: usize) -> FileLine {
        let SourceFile { path, text, .. } = &self.files[file];
        let mut place = FileLine { file: path.display().to_string(), cell: None, line: 1 };
        for line in text[..text.floor_char_boundary(offset)]
            .split_inclusive('\n')
            .filter_map(|line| line.strip_suffix('\n'))
        {
            place.line += 1;
            if notebook::is_heading(line) {
                (place.cell, place.line) = (Some(place.cell.unwrap_or(0) + 1), 1);
            }
        }
        place
    }

    /// The first few integers above 2 in the passages up to `last`, tests apart.
    pub fn integers(&self, last: usize) -> Vec<i64> {
        let passages = self.passages.iter().take(last + 1).filter(|own| !self.defines_nothing(own));
        let numbers =
            passages.flat_map(|own| tokens(self.text(own))).filter_map(|own| own.text.parse().ok());
        BTreeSet::from_iter(numbers.filter(|n| (3..1 << 30).contains(n)))
            .into_iter()
            .take(8)
            .collect()
    }

    /// The strings without escapes in the passages up to `last`, each once.
    pub fn strings(&self, last: usize) -> Vec<String> {
        let tokens =
            self.passages.iter().take(last + 1).flat_map(|phrase| tokens(self.text(phrase)));
        let mut seen = BTreeSet::new();
        let strings = tokens.filter_map(|token| inside_quotes(&token));
        strings
            .filter(|text| !text.contains('\\') && seen.insert(*text))
            .map(str::to_owned)
            .collect()
    }
}

impl FileLine {
    /// How OCaml begins to say where an error is.
    pub fn file_as_in_ocaml(&self) -> String {
        let cell = self.cell.map_or(String::new(), |cell| format!(", code cell {cell}"));
        format!("File \"{}\"{cell}", self.file)
    }
}

impl fmt::Display for FileLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cell {
            Some(cell) => write!(f, "{}, code cell {cell}, line {}", self.file, self.line),
            None => write!(f, "{}:{}", self.file, self.line),
        }
    }
}

fn inside_quotes<'t>(token: &Token<'t>) -> Option<&'t str> {
    token.text.strip_prefix('"')?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::{Path, SourceFile, Sources};

    fn phrases(text: &str) -> Vec<String> {
        let file = |path: &Path, text: &str| SourceFile::new(path, text.as_bytes()).unwrap();
        let read = |path: &Path| match path.file_name()?.to_str()? {
            "a.ml" if path.starts_with("d") => Some(file(path, "#use \"main.ml\" let a = 1")),
            "env.ml" => Some(file(path, "let empty = []")),
            _ => None,
        };
        let sources = Sources::gather(file(Path::new("d/main.ml"), text), &read);
        sources.passages.iter().map(|passage| sources.code(passage)).collect()
    }

    #[test]
    fn definitions_are_cut_apart_with_or_without_semicolons() {
        let whole = [
            "type t = A",
            "let f x = let y = x in g y; let open M in y",
            "module M = struct let a = 1;; let b = 2 end;;",
            "f (1;;",
            "let g = function exception E -> 1 | _ -> 2",
        ];
        assert_eq!(phrases(&whole.join("\n")), whole);
    }

    #[test]
    fn used_files_and_modules_are_loaded_once_and_first() {
        assert_eq!(
            phrases("#use \"/home/me/a.ml\";; #use \"a.ml\";; #quit;; Env.empty"),
            ["module Env = struct let empty = []\nend", "let a = 1", "Env.empty"]
        );
    }
}
