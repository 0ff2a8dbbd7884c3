"""The Jupyter kernel, through Jupyter's own clients."""

import json
import re
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import jupyter_kernel_test
import nbclient
import nbconvert
import nbformat
import psutil
from jupyter_client.kernelspec import KernelSpecManager

LOOP = 'print_endline "looping"; while true do () done'


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = "tristack"
    language_name = "OCaml"
    file_extension = ".ml"
    code_hello_world = 'print_endline "hello, world"'
    code_stderr = 'prerr_endline "oh"'
    completion_samples = (
        {"text": "List.fold_ri", "matches": {"List.fold_right", "List.fold_right2"}},
    )
    complete_code_samples = ("1 + 2", "let x = 1;;", "%help")
    incomplete_code_samples = ("let f x =", "[1; 2")
    code_generate_error = "1 + true"
    code_execute_result = ({"code": "6 * 7", "result": "- : int = 42"},)
    code_display_data = ({"code": "%%step\n1 + 2", "mime": "text/html"},)
    code_inspect_sample = "List.map"


def kinds(outputs):
    return [kind for kind, _ in outputs]


def plain(text):
    return re.sub(r"\x1b\[[\d;]*m", "", text)


def test_output_and_replies_come_in_order(notebook):
    assert notebook.outputs('let x = print_string "è"; prerr_string "b"; 1;; x + 1') == [
        ("stdout", "è"),
        ("stderr", "b"),
        ("reply", "val x : int = 1"),
        ("reply", "- : int = 2"),
    ]


def test_an_error_names_its_cell_and_costs_only_its_item(notebook):
    notebook.outputs('let half n =\n  if n > 0 then n / 2 else failwith "none"')
    status, outputs = notebook.run("let a = half 0\nlet b = half true\nlet c = half 4")
    assert (status, kinds(outputs)) == (
        "error",
        ["reply", "error[exception]", "error[type]", "reply"],
    )
    assert outputs[0][1] == 'Exception: Failure "none".'
    assert "In [1]:2:" in plain(outputs[1][1])
    assert "In [2]:2:14" in plain(outputs[2][1])
    assert outputs[3][1] == "val c : int = 2"


def test_read_line_asks_the_user(notebook):
    answers = iter(["Zoë", "21"])
    code = 'let name = print_string "Name? "; read_line () in (String.length name, 2 * read_int ())'
    outputs = notebook.outputs(code, on_input=lambda: notebook.client.input(next(answers)))
    assert outputs == [("stdout", "Name? "), ("reply", "- : int * int = (4, 42)")]
    assert notebook.run("read_line ()")[1][0] == ("reply", "Exception: End_of_file.")


def test_an_interrupt_stops_the_cell_and_keeps_the_definitions(notebook):
    def interrupt(output=("stdout",)):
        if output[0] == "stdout":
            notebook.manager.interrupt_kernel()

    status, outputs = notebook.run(f"let x = 1;; {LOOP};; let x = 2", on_output=interrupt)
    assert (status, kinds(outputs)) == ("error", ["reply", "stdout", "error[interrupted]"])
    status, outputs = notebook.run("read_line ();; let x = 3", on_input=interrupt)
    assert (status, kinds(outputs)) == ("error", ["error[interrupted]"])
    notebook.manager.interrupt_kernel()
    assert notebook.outputs("for i = 1 to 99_999 do () done; x") == [("reply", "- : int = 1")]


def test_a_process_that_dies_is_started_again(notebook):
    def kill(output=("stdout",)):
        if output[0] == "stdout":
            family = psutil.Process(notebook.manager.provisioner.pid).children(recursive=True)
            [process] = (child for child in family if child.name().startswith("tristack"))
            process.kill()

    notebook.outputs("let x = 1")
    status, outputs = notebook.run(LOOP, on_output=kill)
    assert (status, kinds(outputs)) == ("error", ["stdout", "error[ended]"])
    assert "started again" in outputs[1][1]
    assert kinds(notebook.run("x;; 2")[1]) == ["error[unbound]", "reply"]


def test_completion_and_inspection_give_types(notebook):
    notebook.outputs("let twice f x = f (f x)")
    code = '("🐫", twi'
    content = notebook.client.complete(code, reply=True, timeout=60)["content"]
    assert (content["matches"], content["cursor_start"]) == (["twice"], len(code) - 3)
    [details] = content["metadata"]["_jupyter_types_experimental"]
    assert details["signature"] == "('a -> 'a) -> 'a -> 'a"
    content = notebook.client.inspect("twice succ", 2, reply=True, timeout=60)["content"]
    assert content["data"] == {"text/plain": "val twice : ('a -> 'a) -> 'a -> 'a"}


def frames_in(text):
    class Finder(HTMLParser):
        def handle_starttag(self, tag, attributes):
            if tag == "iframe":
                frames.append(dict(attributes))

    frames = []
    Finder().feed(text)
    return frames


def test_a_notebook_of_the_course_runs_unchanged_and_its_stepper_survives_export(tmp_path):
    register = [sys.executable, "-m", "tristack.register", "ocaml-jupyter"]
    subprocess.run(register, check=True)
    cells = ['let greet name = "</iframe>&amp;\\"" ^ name', '%%step\ngreet "you"']
    written = nbformat.v4.new_notebook(
        cells=list(map(nbformat.v4.new_code_cell, cells)),
        metadata={"kernelspec": {"name": "ocaml-jupyter", "display_name": "OCaml default"}},
    )
    nbformat.write(nbclient.execute(written, cwd=tmp_path), tmp_path / "saved.ipynb")
    exported, _ = nbconvert.HTMLExporter().from_filename(str(tmp_path / "saved.ipynb"))
    [shown] = (it for it in written.cells[1].outputs if it.output_type == "display_data")
    [frame] = frames_in(exported)
    assert [frame] == frames_in(shown.data["text/html"])
    assert "allow-same-origin" not in frame["sandbox"]
    assert "default-src 'none'" in frame["srcdoc"]
    assert "let greet name" in frame["srcdoc"]

    # Another kernel of that name is left alone.
    description = Path(
        KernelSpecManager().get_kernel_spec("ocaml-jupyter").resource_dir, "kernel.json"
    )
    theirs = json.dumps(
        {"argv": ["ocaml-jupyter-kernel"], "display_name": "x", "language": "OCaml"}
    )
    description.write_text(theirs)
    refused = subprocess.run(register, capture_output=True, text=True)
    assert (refused.returncode, description.read_text()) == (1, theirs)
    assert "jupyter kernelspec remove ocaml-jupyter" in refused.stderr
