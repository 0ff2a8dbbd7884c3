//! `-o FILE`, and writes that fail.

use std::fs;
use std::path::Path;

use super::trace;
use crate::support::{Ran, command};

fn trace_to(path: &Path, program: &str) -> Ran {
    Ran::of(command().args(["trace", "-e", program, "-o"]).arg(path))
}

#[test]
fn a_file_gets_what_standard_output_would_even_if_the_run_fails() {
    let folder = tempfile::tempdir().unwrap();
    let (file, expected) = (folder.path().join("steps"), trace("", "1 / 0").stdout);
    let ran = trace_to(&file, "1 / 0");
    assert_eq!((ran.stdout.as_str(), ran.code), ("", 1));
    assert_eq!(fs::read_to_string(&file).unwrap(), expected);
    assert_eq!(trace("-o -", "1 / 0").stdout, expected);

    assert_eq!(trace_to(&file, "1 +").error_kinds(), ["syntax"]);
    assert_eq!(fs::read_to_string(&file).unwrap(), expected);
}

#[test]
fn a_folder_or_a_missing_one_is_an_io_error() {
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path(), &folder.path().join("missing/steps")] {
        let ran = trace_to(path, "1");
        assert_eq!((ran.error_kinds(), ran.code), (vec!["io"], 2));
    }
}

#[test]
fn the_program_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("one"), "1").unwrap();
    let ran = Ran::of(command().current_dir(&folder).args(["trace", "one", "-o", "./one"]));
    assert_eq!((ran.error_kinds(), ran.code), (vec!["io"], 2));
    assert_eq!(fs::read_to_string(folder.path().join("one")).unwrap(), "1");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;
    use crate::support::shell;

    #[test]
    fn a_failed_write_leaves_the_old_file_whole_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("page"), "old").unwrap();
        let script = "ulimit -f 4; tristack trace --format html -o page -e 1";
        let ran = shell(script, folder.path());
        assert_eq!((ran.error_kinds(), ran.code), (vec!["io"], 2));
        assert_eq!(fs::read_to_string(folder.path().join("page")).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_link_and_the_permissions_behind_it_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let (link, file) = (folder.path().join("link"), folder.path().join("file"));
        symlink("file", &link).unwrap();
        assert_eq!(trace_to(&link, "1").code, 0);
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        assert_eq!(trace_to(&link, "2").code, 0);
        assert!(link.is_symlink());
        assert!(fs::read_to_string(&file).unwrap().ends_with("result: 2\n"));
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn an_open_stream_is_written_and_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        symlink("/dev/stdout", folder.path().join("out")).unwrap();
        let script = "echo old > log; tristack trace -o out -e 1 >> log; cat log";
        assert_eq!(shell(script, folder.path()).stdout, format!("old\n{}", trace("", "1").stdout));
    }

    #[test]
    fn a_closed_pipe_ends_an_endless_trace_silently() {
        for engine in ["machine", "recursive"] {
            let endless = "--to 1000000000000 -e 'while true do 1 end'";
            let script = format!("tristack trace --engine {engine} {endless} | head -n 1");
            let ran = shell(&script, Path::new("."));
            assert_eq!((ran.stdout.lines().count(), ran.stderr.as_str()), (1, ""));
        }
    }
}
