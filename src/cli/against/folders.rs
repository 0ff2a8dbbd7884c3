//! Reads what a student has handed in, and nothing outside it.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use super::process::obstacle;
use crate::against::{Obstacle, Settings, SourceFile, Sources, Submission};

/// A notebook holds its pictures too.
const MAX_FILE_BYTES: u64 = 32 << 20;
/// A folder with more than this is not one student's project.
const MAX_FILES: usize = 300;
const MAX_DEPTH: usize = 8;

/// The folder that `#use` and modules may be read from.
pub struct Fence(Option<PathBuf>);

impl Fence {
    pub fn around(folder: &Path) -> Fence {
        let is_here = folder.as_os_str().is_empty();
        Fence(fs::canonicalize(if is_here { Path::new(".") } else { folder }).ok())
    }

    /// Neither `..` nor a link leads out.
    pub fn read(&self, path: &Path) -> Option<SourceFile> {
        let is_inside = fs::canonicalize(path).ok()?.starts_with(self.0.as_ref()?);
        is_inside.then(|| file(path).ok()).flatten()
    }
}

pub fn submission(path: &Path, settings: &Settings) -> Result<Submission, Obstacle> {
    if !path.is_dir() {
        let fence = Fence::around(path.parent().unwrap_or(path));
        return Ok(Submission::of(Sources::gather(file(path)?, &|used| fence.read(used))));
    }
    let fence = Fence::around(path);
    let files = code_files(path)?.iter().filter_map(|own| fence.read(own)).collect();
    Submission::among(files, &|used| fence.read(used), settings)
}

fn file(path: &Path) -> Result<SourceFile, Obstacle> {
    // Reading a pipe or a device might never end.
    if !fs::metadata(path).map_err(obstacle("cannot read it"))?.is_file() {
        let help = "name the interpreter's .ml or .ipynb file, or a student's folder";
        return Err(Obstacle::new("cannot read it: it is not a file").with_help(help));
    }
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(obstacle("cannot read it"))? as u64 > MAX_FILE_BYTES {
        return Err(Obstacle::new("cannot read it: it is too long to be an interpreter"));
    }
    SourceFile::new(path, &bytes)
}

/// The shallowest come first. What tools leave behind, such as `_build` and `.git`, is passed over.
fn code_files(folder: &Path) -> Result<Vec<PathBuf>, Obstacle> {
    fs::read_dir(folder).map_err(obstacle("cannot read the folder"))?;
    let (mut files, mut level) = (Vec::new(), vec![folder.to_owned()]);
    for _ in 0..MAX_DEPTH {
        let all = level.iter().flat_map(|folder| {
            names_in(folder).into_iter().map(move |own| (folder.join(&own), own))
        });
        let wanted = all.filter(|(_, name)| {
            !name.starts_with('.') && !matches!(&**name, "_build" | "_opam" | "__MACOSX")
        });
        let (folders, others): (Vec<_>, Vec<_>) =
            wanted.map(|own| own.0).partition(|own| own.is_dir() && !own.is_symlink());
        let is_code = |own: &PathBuf| {
            own.extension()
                .is_some_and(|end| ["ml", "ipynb"].iter().any(|own| end.eq_ignore_ascii_case(own)))
        };
        files.extend(others.into_iter().filter(is_code));
        level = folders;
    }
    files.truncate(MAX_FILES);
    Ok(files)
}

/// Sorted, so that every system gives the same report.
fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
    let mut names = Vec::from_iter(
        entries
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|own| own.file_name().into_string().ok()),
    );
    names.sort();
    names
}

/// The paths that a pattern with `*` or `?` stands for, since no shell expands it on Windows. A path
/// that exists, or a pattern that fits nothing, stands for itself.
pub fn expanded(pattern: &Path) -> Vec<PathBuf> {
    let mut found = vec![PathBuf::new()];
    for step in pattern.components() {
        found = match step {
            Component::Normal(name)
                if let Some(name) = name.to_str().filter(|own| own.contains(['*', '?'])) =>
            {
                let fitting = |folder: &PathBuf| {
                    let names = names_in(folder)
                        .into_iter()
                        .filter(|own| !own.starts_with('.') && fits(name, own));
                    Vec::from_iter(names.map(|own| folder.join(own)))
                };
                found.iter().flat_map(fitting).collect()
            }
            _ => found.iter().map(|own| own.join(step)).collect(),
        };
    }
    let wants_folders = pattern.to_string_lossy().ends_with(std::path::is_separator);
    found.retain(|own| if wants_folders { own.is_dir() } else { own.exists() });
    // As a shell would give them, with the separator at the end.
    found.iter_mut().filter(|_| wants_folders).for_each(|own| own.push(""));
    if pattern.exists() || found.is_empty() { vec![pattern.to_owned()] } else { found }
}

fn fits(pattern: &str, name: &str) -> bool {
    let letters: Vec<char> = name.chars().collect();
    // For each length: whether the pattern so far fits that many letters.
    let mut reached = Vec::from_iter((0..=letters.len()).map(|length| length == 0));
    for sign in pattern.chars() {
        let next = |length: usize| match sign {
            '*' => reached[..=length].contains(&true),
            _ => length > 0 && reached[length - 1] && (sign == '?' || sign == letters[length - 1]),
        };
        reached = (0..=letters.len()).map(next).collect();
    }
    reached[letters.len()]
}
