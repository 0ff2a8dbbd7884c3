//! Every text of a program: its own files, those that they use, and the library's.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::ast::{Item, ItemKind};
use super::read::{self, Author};
use crate::syntax::{Error, ErrorKind, Place, Source, Span};

/// Where `#use`, and a module that is not defined, find their files.
pub trait Files {
    /// The error completes "cannot read the file: …".
    fn read(&self, path: &Path) -> Result<Vec<u8>, String>;
}

/// For a program that stands alone.
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path) -> Result<Vec<u8>, String> {
        Err("a program has no other files here".to_owned())
    }
}

/// Each text takes up its offsets where the one before it ends, so a span also tells its text.
pub struct Texts {
    sources: Vec<Arc<Source>>,
    files: Box<dyn Files>,
}

/// Files that use each other would go on for ever.
const MAX_USES: usize = 256;

impl Texts {
    pub fn new(files: Box<dyn Files>) -> Self {
        Texts { sources: Vec::new(), files }
    }

    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<Arc<Source>, Error> {
        let source = read::source(name, bytes, self.sources.last().cloned())?;
        self.sources.push(Arc::clone(&source));
        Ok(source)
    }

    /// The user's items, with those of another file in place of each `#use`. A file or a cell that
    /// cannot be read is one error.
    pub fn items(&mut self, name: &str, bytes: &[u8]) -> Vec<Result<Item, Error>> {
        let (mut items, mut uses) = (Vec::new(), 0);
        let mut open = vec![self.own_items(name, bytes).into_iter()];
        while let Some(innermost) = open.last_mut() {
            match innermost.next() {
                None => drop(open.pop()),
                Some(Ok(Item { kind: ItemKind::Directive(word, Some(file)), span }))
                    if &*word.text == "use" =>
                {
                    uses += 1;
                    let path = self.beside(span, &file);
                    let bytes = match uses {
                        ..=MAX_USES => self.files.read(&path),
                        _ => Err(format!(
                            "`#use` has been met {MAX_USES} times, so some file uses itself"
                        )),
                    };
                    match bytes {
                        Ok(bytes) => {
                            open.push(self.own_items(&path.to_string_lossy(), &bytes).into_iter())
                        }
                        Err(reason) => {
                            let message = format!("cannot read {}: {reason}", path.display());
                            items
                                .push(Err(Error::new(ErrorKind::Io, message).at(self.place(span))));
                        }
                    }
                }
                Some(item) => items.push(item),
            }
        }
        items
    }

    fn own_items(&mut self, name: &str, bytes: &[u8]) -> Vec<Result<Item, Error>> {
        let cells = self
            .add(name, bytes)
            .map_or_else(|error| vec![Err(error)], |source| read::items(&source, Author::User));
        let flat = |cell: Result<Vec<Item>, Error>| match cell {
            Ok(items) => items.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        };
        cells.into_iter().flat_map(flat).collect()
    }

    /// The items of `env.ml` or `Env.ml`, beside the text in which `span` names the module `Env`.
    pub fn module_beside(&mut self, module: &str, span: Span) -> Option<Result<Vec<Item>, Error>> {
        let mut letters = module.chars();
        let lower: String = letters.next()?.to_lowercase().chain(letters).collect();
        let paths = [&lower, module].map(|stem| self.beside(span, &format!("{stem}.ml")));
        let own = Path::new(self.source_of(span)?.name()).to_owned();
        let (path, bytes) = paths
            .iter()
            .filter(|&path| *path != own)
            .find_map(|path| Some((path, self.files.read(path).ok()?)))?;
        Some(self.items(&path.to_string_lossy(), &bytes).into_iter().collect())
    }

    fn beside(&self, span: Span, file: &str) -> PathBuf {
        let folder = self.source_of(span).and_then(|source| Path::new(source.name()).parent());
        folder.unwrap_or(Path::new("")).join(file)
    }

    pub fn latest(&self) -> Arc<Source> {
        self.sources.last().cloned().unwrap_or_default()
    }

    fn source_of(&self, span: Span) -> Option<&Arc<Source>> {
        self.sources[..self.sources.partition_point(|source| source.base() <= span.start)].last()
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        Place::new(self.source_of(span)?, span)
    }

    pub fn slice(&self, span: Span) -> &str {
        self.source_of(span).map_or("", |source| source.slice(span))
    }
}
