//! Puts compiled files in a folder without harming anything else in it.
//!
//! The first line of each file is a seal: a checksum of the file's name and the rest of its text.
//! Only a file whose seal holds is ever replaced or removed. One that was edited, renamed or copied
//! to another name is the user's.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::compile::{File, Target};
use crate::syntax::{Error, ErrorKind};

pub struct Folder<'a> {
    path: &'a Path,
    target: Target,
    /// A checksum of what was compiled. The other target's files stay if theirs is the same.
    origin: String,
}

const SEAL: &str = "Written by tristack compile:";

/// No file that was compiled is this long.
const LONGEST_FILE: u64 = 64 << 20;

impl<'a> Folder<'a> {
    pub fn new(path: &'a Path, target: Target, origin: [&str; 2]) -> Self {
        Folder { path, target, origin: checksum(&origin) }
    }

    /// Writes `files` and removes the stale ones. Gives the names of the user's own files of this
    /// target's kind. Nothing changes until every file has been written in full.
    pub fn replace_with(&self, files: &[File]) -> anyhow::Result<Vec<String>> {
        files.iter().try_for_each(|file| self.check_room_for(&file.name))?;
        let written = self.write(files);
        written.with_context(|| format!("cannot write to {}", self.path.display()))
    }

    fn check_room_for(&self, name: &str) -> Result<(), Error> {
        let path = self.path.join(name);
        if path.symlink_metadata().is_err() || sealed_origin(&path).is_some() {
            return Ok(());
        }
        let message = format!("{} is in the way: it is not as tristack wrote it", path.display());
        let help = "move or remove it, or name another folder with -o";
        Err(Error::new(ErrorKind::Io, message).with_help(help.to_owned()))
    }

    fn write(&self, files: &[File]) -> io::Result<Vec<String>> {
        if self.path.exists() && !self.path.is_dir() {
            return Err(io::Error::other("it is not a folder"));
        }
        fs::create_dir_all(self.path)?;
        let (stale, others) = self.survey(files)?;
        let staging = tempfile::Builder::new().prefix(".tristack").tempdir_in(self.path);
        // That error names the temporary folder, which would only puzzle.
        let staging = staging.map_err(|error| io::Error::from(error.kind()))?;
        for File { name, text } in files {
            let seal = seal(self.target, &self.origin, name, text);
            fs::write(staging.path().join(name), format!("{seal}\n{text}"))?;
        }
        stale.iter().try_for_each(fs::remove_file)?;
        for File { name, .. } in files {
            fs::rename(staging.path().join(name), self.path.join(name))?;
        }
        Ok(others)
    }

    /// The stale files, and the sorted names of the user's.
    fn survey(&self, files: &[File]) -> io::Result<(Vec<PathBuf>, Vec<String>)> {
        let fresh: HashSet<&str> = files.iter().map(|file| &*file.name).collect();
        let (mut stale, mut others) = (Vec::new(), Vec::new());
        for entry in fs::read_dir(self.path)? {
            let entry = entry?;
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if fresh.contains(&*name) {
                continue;
            }
            let is_same_target = target_of(&path) == Some(self.target);
            match sealed_origin(&path) {
                Some(origin) if is_same_target || origin != self.origin => stale.push(path),
                None if is_same_target => others.push(name),
                _ => {}
            }
        }
        others.sort();
        Ok((stale, others))
    }
}

fn seal(target: Target, origin: &str, name: &str, text: &str) -> String {
    format!("{} {SEAL} {origin} {}", target.comment(), checksum(&[origin, name, text]))
}

/// The origin in a file's seal, if it is a plain file and the seal holds.
fn sealed_origin(path: &Path) -> Option<String> {
    let (target, name) = (target_of(path)?, path.file_name()?.to_str()?);
    path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
    let mut whole = String::new();
    fs::File::open(path).ok()?.take(LONGEST_FILE).read_to_string(&mut whole).ok()?;
    let (first_line, text) = whole.split_once('\n')?;
    let origin = first_line.rsplit(' ').nth(1)?;
    (first_line == seal(target, origin, name, text)).then(|| origin.to_owned())
}

fn target_of(path: &Path) -> Option<Target> {
    let extension = path.extension()?;
    Target::ALL.iter().copied().find(|target| extension == target.extension())
}

/// FNV-1a. The standard library's hash may change between releases, and seals must outlive them.
fn checksum(parts: &[&str]) -> String {
    let bytes = parts.iter().flat_map(|part| part.bytes().chain([0xFF]));
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
    format!("{:016x}", bytes.fold(0xCBF2_9CE4_8422_2325, mix))
}
