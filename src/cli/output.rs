//! Where a command writes: standard output, or a file that is replaced whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use tempfile::TempPath;

use super::console::WRITE_FAILED;
use super::streams::Stream;

/// Dropping it without [`finish`](Self::finish) leaves a file as it was.
pub struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// The file that is being written, and the one that it will replace.
    draft: Option<(TempPath, PathBuf)>,
    failure: String,
}

impl Output {
    /// Standard output for no path, or for `-`.
    pub fn open(path: Option<&Path>) -> anyhow::Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else {
            let writer = BufWriter::new(Box::new(Stream::Out) as _);
            return Ok(Output { writer, draft: None, failure: WRITE_FAILED.to_owned() });
        };
        let failure = format!("cannot write {}", path.display());
        let (file, draft) = create(path).with_context(|| failure.clone())?;
        Ok(Output { writer: BufWriter::new(Box::new(file)), draft, failure })
    }

    /// Runs `write`, and names the destination if it fails.
    pub fn write<T>(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> anyhow::Result<T> {
        write(&mut self.writer).with_context(|| self.failure.clone())
    }

    /// Call it before writing to standard error, so that the two streams stay in order.
    pub fn flush(&mut self) -> anyhow::Result<()> {
        self.write(|out| out.flush())
    }

    pub fn finish(mut self) -> anyhow::Result<()> {
        self.flush()?;
        drop(self.writer);
        let Some((draft, target)) = self.draft else { return Ok(()) };
        draft.persist(target).map_err(|refusal| refusal.error).context(self.failure)
    }
}

fn create(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        metadata => Some(metadata?),
    };
    if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
        return Err(io::Error::other("it is a folder"));
    }
    let is_ordinary = existing.as_ref().is_none_or(fs::Metadata::is_file);
    let Some(target) = behind_links(path)?.filter(|_| is_ordinary) else {
        // A device, a pipe or an open stream has a reader, who would not see a replacement.
        return Ok((OpenOptions::new().append(true).open(path)?, None));
    };
    if existing.is_some() {
        // Renaming would get past the permissions of the file itself.
        OpenOptions::new().write(true).open(&target)?;
    }
    // The file is opened here so that it gets the usual permissions, not a temporary file's.
    let new_file = |name: &Path| File::create_new(name);
    let draft = tempfile::Builder::new().prefix(".tristack-").make_in(folder_of(&target), new_file);
    let (file, draft) = draft?.into_parts();
    if let Some(existing) = existing {
        file.set_permissions(existing.permissions())?;
    }
    Ok((file, Some((draft, target))))
}

/// Where a chain of symbolic links ends, which may not exist yet. `None` if it leads to a stream
/// that the process has open, as `/dev/stdout` does.
fn behind_links(path: &Path) -> io::Result<Option<PathBuf>> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = folder_of(&path).canonicalize()?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|&folder| folder != "").unwrap_or(Path::new("."))
}
