"""The files of a release, as a user with no Rust, Node or OCaml meets them."""

import hashlib
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tristack

DIST = Path("dist").resolve()


def run(*command, **options):
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def only(pattern):
    [file] = DIST.glob(pattern)
    return file


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    shutil.unpack_archive(only("*.zip" if sys.platform == "win32" else "*.tar.gz"), folder)
    [unpacked] = folder.iterdir()
    return unpacked


def test_no_compiler_is_on_the_path():
    assert not any(map(shutil.which, ["cargo", "rustc", "node", "ocaml"]))
    assert Path(shutil.which("tristack")).samefile(tristack.binary())


def test_the_wheel_runs_a_program():
    assert run("tristack", "-e", "List.fold_left ( * ) 1 [2; 3; 7]").stdout == "42\n"
    failed = run(sys.executable, "-m", "tristack", "-e", "1 / 0")
    assert (failed.returncode, failed.stderr[:15]) == (1, "error[division]")


def test_the_wheel_and_the_archive_write_the_playground(archive, tmp_path):
    for binary in (tristack.binary(), archive / tristack.binary().name):
        page = tmp_path / "page.html"
        run(binary, "playground", "-o", page, check=True)
        assert page.read_bytes() == only("*-playground.html").read_bytes()
        run(binary, "playground", "-o", page, archive / "examples/factorial.ml", check=True)
        assert 'id="opening-data">v=1&' in page.read_text("utf-8")
        page.unlink()


def test_the_archive_has_the_same_binary_and_its_completions(archive):
    assert (archive / tristack.binary().name).read_bytes() == tristack.binary().read_bytes()
    completions = list((archive / "completions").iterdir())
    assert len(completions) == 5
    assert all("playground" in file.read_text("utf-8") for file in completions)


def test_each_file_has_the_notices_of_what_it_holds(archive):
    def crates_in(file):
        text = file.read_text("utf-8")
        assert "Mozilla Public License Version 2.0" in text
        return set(re.findall(r"^  (\S+) \d+\.\d+\.\d+", text, re.MULTILINE))

    for folder in (archive, Path(sys.prefix, "share/tristack")):
        crates = crates_in(folder / "NOTICES.txt")
        assert {"im", "clap", "dashu-int", "serde_json"} <= crates
        assert not {"insta", "tristack"} & crates
    crates = crates_in(only("*-playground.html"))
    assert {"im", "dashu-int", "@codemirror/view"} <= crates
    assert not {"clap", "esbuild"} & crates


def test_the_checksums_are_right_and_leave_nothing_out():
    lines = (DIST / "SHA256SUMS").read_text().splitlines()
    files = [file for file in sorted(DIST.iterdir()) if file.name != "SHA256SUMS"]
    assert lines == [f"{hashlib.sha256(it.read_bytes()).hexdigest()}  {it.name}" for it in files]
    assert len(lines) == 3
