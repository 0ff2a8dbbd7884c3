//! `tristack playground`.
//!
//! The page is a file that is installed with the binary. So building the binary needs only Rust.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use clap::Args;
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::output::Output;
use super::report::{self, Status};
use super::system;
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, ErrorKind, Reader};

/// Names the page, in place of the search.
const VARIABLE: &str = "TRISTACK_PLAYGROUND";

/// Where the page may be, from the binary's folder.
const PLACES: [&str; 4] = [
    // A release's archive.
    "playground.html",
    // The wheel, and on Windows the wheel after `pip install --user`.
    "../share/tristack/playground.html",
    "../../share/tristack/playground.html",
    // A checkout, after `playground/build`.
    "../playground/index.html",
];

/// The playground refuses a longer program.
const MAX_PROGRAM_BYTES: usize = 1_000_000;
/// A notebook holds its pictures too.
const MAX_FILE_BYTES: u64 = 32 << 20;

/// Open the playground in a browser, or save it as one file
#[derive(Args)]
#[command(after_help = "Examples:
  tristack playground
  tristack playground examples/scope.decl
  tristack playground -o lecture.html examples/factorial.ml")]
pub struct Playground {
    /// The program that it opens with, or - for standard input
    #[arg(value_name = "PROGRAM")]
    file: Option<PathBuf>,

    /// The file to write, in place of opening a browser
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Playground {
    pub fn execute(self) -> anyhow::Result<Status> {
        let installed = find_page()?;
        let mut page = fs::read_to_string(&installed)
            .with_context(|| format!("cannot read {}", installed.display()))?;
        let Some(head_end) = page.find("</head>").filter(|_| page.contains("library-data")) else {
            anyhow::bail!("{} is not tristack's playground", installed.display());
        };
        if let Some(file) = &self.file {
            let link = link_to(file)?;
            let element =
                format!("<script type=\"text/plain\" id=\"opening-data\">{link}</script>\n");
            page.insert_str(head_end, &element);
        }
        let path = self.output.clone().unwrap_or_else(place_for_browser);
        if self.file.as_ref().is_some_and(|file| is_same_file(file, &path)) {
            anyhow::bail!("cannot write {}: it is the program itself", path.display());
        }
        if is_same_file(&installed, &path) {
            anyhow::bail!("cannot write {}: it is the installed playground", path.display());
        }
        let mut output = Output::open(Some(&path))?;
        output.write(|out| out.write_all(page.as_bytes()))?;
        output.finish()?;
        if self.output.is_none() {
            open_in_browser(&path)?;
        }
        Ok(Status::SUCCESS)
    }
}

fn find_page() -> Result<PathBuf, Error> {
    if let Some(chosen) = std::env::var_os(VARIABLE).filter(|chosen| !chosen.is_empty()) {
        return Ok(chosen.into());
    }
    let binary = std::env::current_exe().unwrap_or_default();
    // On Windows a canonical path takes neither `..` nor `/`.
    let binary = if binary.is_symlink() { binary.canonicalize().unwrap_or(binary) } else { binary };
    let folder = binary.parent().unwrap_or(&binary);
    let beside = |place: &str| {
        let step = |path: PathBuf, part| match part {
            ".." => path.parent().unwrap_or(&path).to_owned(),
            _ => path.join(part),
        };
        place.split('/').fold(folder.to_owned(), step)
    };
    PLACES.into_iter().map(beside).find(|place| place.is_file()).ok_or_else(|| {
        Error::new(ErrorKind::Unsupported, "this build of tristack has no playground").with_help(
            format!(
                "a release's wheel and archive have one, and `playground/build` makes one from the \
                 source\ncopy it to {}, or set {VARIABLE} to its path",
                folder.join(PLACES[0]).display()
            ),
        )
    })
}

/// The fragment of a playground link. None of its characters can end an element.
fn link_to(file: &Path) -> anyhow::Result<String> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::default());
    packer.write_all(text_of(file)?.as_bytes())?;
    let packed = BASE64_URL_SAFE_NO_PAD.encode(packer.finish()?);
    // A notebook is opened as the text of its code cells, and must not be saved over itself.
    let is_notebook = file.extension().is_some_and(|it| it.eq_ignore_ascii_case("ipynb"));
    let file = if is_notebook { &file.with_extension("ml") } else { file };
    let name = file.file_name().filter(|&name| name != "-").unwrap_or("program".as_ref());
    let name: String = name.to_string_lossy().bytes().map(|byte| format!("%{byte:02X}")).collect();
    Ok(format!("v=1&name={name}&program={packed}"))
}

fn text_of(file: &Path) -> anyhow::Result<String> {
    let (name, mut bytes) = (file.display().to_string(), Vec::new());
    let read = if file == "-" {
        io::stdin().take(MAX_FILE_BYTES).read_to_end(&mut bytes)
    } else if file.is_dir() {
        Err(io::Error::other("it is a folder"))
    } else {
        File::open(file).and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes))
    };
    let is_whole = (read.with_context(|| format!("cannot read {name}"))? as u64) < MAX_FILE_BYTES;
    let text = is_whole.then(|| Reader::new().name(&name).decode(&bytes)).transpose()?;
    text.filter(|text| text.len() <= MAX_PROGRAM_BYTES).ok_or_else(|| {
        let message = format!("{name} is too long for the playground, which takes 1 MB");
        Error::new(ErrorKind::Limit, message).into()
    })
}

/// It is the same each time, since a browser may keep the last edit under the file's path.
fn place_for_browser() -> PathBuf {
    system::state_folder().unwrap_or_default().join("tristack-playground.html")
}

fn open_in_browser(page: &Path) -> Result<(), Error> {
    report::note(&format!("Opening {}", harmless(&page.display().to_string())));
    let opened = match std::env::var("BROWSER") {
        Ok(browser) if !browser.is_empty() => open::with(page, browser),
        _ => open::that(page),
    };
    opened.map_err(|_| {
        Error::new(ErrorKind::Io, "cannot start a browser")
            .with_help("open that file yourself, or save it elsewhere with -o FILE".to_owned())
    })
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let one = one.canonicalize().ok().filter(|one| one.is_file());
    one.is_some() && one == other.canonicalize().ok()
}
