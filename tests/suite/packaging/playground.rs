//! `tristack playground`, with a stand-in for the page.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use tempfile::TempDir;

use crate::support::{BINARY, Ran};

const PAGE: &str = r#"<head></head><body><script id="library-data">"</head>"</script></body>"#;

/// A folder with the page and these files.
fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    for (name, bytes) in [("page.html", PAGE.as_bytes())].iter().chain(files) {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

fn playground(folder: &TempDir) -> Command {
    let mut command = Command::new(BINARY);
    command.current_dir(folder.path()).env("TRISTACK_PLAYGROUND", "page.html").arg("playground");
    command
}

/// The name, as a link has it, and the text.
fn opening_of(page: &str) -> (String, String) {
    let (before, link) =
        page.split_once(r#"<script type="text/plain" id="opening-data">"#).unwrap();
    let (link, after) = link.split_once("</script>\n").unwrap();
    assert_eq!([before, after].concat(), PAGE);
    let (name, packed) = link.strip_prefix("v=1&name=").unwrap().split_once("&program=").unwrap();
    let (packed, mut text) = (BASE64_URL_SAFE_NO_PAD.decode(packed).unwrap(), String::new());
    flate2::read::ZlibDecoder::new(&packed[..]).read_to_string(&mut text).unwrap();
    (name.to_owned(), text)
}

#[test]
fn the_page_opens_with_the_program_whatever_it_holds() {
    let text = "println \"</script><!-- è\"";
    let folder = folder_with(&[("a&b.c", text.as_bytes())]);
    let ran = Ran::of(playground(&folder).args(["a&b.c", "-o", "-"]));
    assert_eq!(opening_of(&ran.stdout), ("%61%26%62%2E%63".to_owned(), text.to_owned()));
    assert_eq!(Ran::of(playground(&folder).args(["-o", "-"])).stdout, PAGE);
}

#[test]
fn a_notebook_opens_as_its_code_under_another_name() {
    let notebook = br#"{"cells": [{"cell_type": "code", "source": ["let x = 1"]}], "nbformat": 4}"#;
    let folder = folder_with(&[("n.ipynb", notebook)]);
    let (name, text) =
        opening_of(&Ran::of(playground(&folder).args(["n.ipynb", "-o", "-"])).stdout);
    assert_eq!(name, "%6E%2E%6D%6C");
    assert!(text.contains("let x = 1") && !text.contains("cell_type"), "{text}");
}

#[test]
fn bad_input_is_named_and_no_file_changes() {
    let (longest, too_long) = (vec![b'1'; 1_000_000], vec![b'1'; 1_000_001]);
    let folder = folder_with(&[("p.ml", b"1"), ("longest.ml", &longest), ("long.ml", &too_long)]);
    for (args, words) in [
        (&["p.ml", "-o", "./p.ml"][..], "it is the program itself"),
        (&["p.ml", "-o", "page.html"], "it is the installed playground"),
        (&["absent.ml", "-o", "p.ml"], "cannot read absent.ml"),
        (&["long.ml", "-o", "p.ml"], "too long for the playground"),
    ] {
        let ran = Ran::of(playground(&folder).args(args));
        assert!(ran.code >= 2 && ran.stderr.contains(words), "{ran:?}");
    }
    let ran = Ran::of(playground(&folder).env("TRISTACK_PLAYGROUND", "p.ml").args(["-o", "-"]));
    assert!(ran.stderr.contains("p.ml is not tristack's playground"), "{ran:?}");
    assert_eq!(fs::read_to_string(folder.path().join("p.ml")).unwrap(), "1");
    assert_eq!(fs::read_to_string(folder.path().join("page.html")).unwrap(), PAGE);
    assert_eq!(Ran::of(playground(&folder).args(["longest.ml", "-o", "out.html"])).code, 0);
}

#[test]
fn the_page_is_found_where_a_release_puts_it() {
    let folder = folder_with(&[]);
    let inside = |path: &str| -> PathBuf {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    };
    let binary = inside("python/bin/x").with_file_name(Path::new(BINARY).file_name().unwrap());
    fs::hard_link(BINARY, &binary).unwrap();
    let save = || {
        let mut command = Command::new(&binary);
        Ran::of(command.env_remove("TRISTACK_PLAYGROUND").args(["playground", "-o", "-"]))
    };
    let ran = save();
    assert_eq!((ran.code, ran.error_kinds()), (2, vec!["unsupported"]));
    assert!(ran.stderr.contains("has no playground") && ran.stderr.contains("playground/build"));
    for place in [
        "python/bin/playground.html",
        "python/share/tristack/playground.html",
        "share/tristack/playground.html",
        "python/playground/index.html",
    ] {
        fs::write(inside(place), PAGE).unwrap();
        assert_eq!(save().stdout, PAGE, "{place}");
        fs::remove_file(inside(place)).unwrap();
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
#[test]
fn the_browser_is_given_the_page_or_else_the_user_is() {
    let folder = folder_with(&[("p.ml", b"6 * 7")]);
    let open = |browser: &str| {
        let mut command = playground(&folder);
        Ran::of(command.env("XDG_STATE_HOME", folder.path()).env("BROWSER", browser).arg("p.ml"))
    };
    let page = folder.path().join("tristack/tristack-playground.html");
    let ran = open("no-such-browser");
    assert!(ran.stderr.contains(page.to_str().unwrap()) && ran.stderr.contains("-o FILE"));
    assert_eq!((ran.code, &*opening_of(&fs::read_to_string(&page).unwrap()).1), (2, "6 * 7"));
    // A browser that shows which file it was given.
    assert_eq!((open("unlink").code, page.exists()), (0, false));
}
