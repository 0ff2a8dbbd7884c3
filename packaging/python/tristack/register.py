"""Offers the tristack kernel to Jupyter under a name of your choice."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager

MODULE = "tristack.kernel"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tristack.register", description=__doc__)
    parser.add_argument("name", help="the name that notebooks ask for, such as ocaml-jupyter")
    parser.add_argument(
        "--sys-prefix",
        action="store_true",
        help="for this Python environment alone, and not for every Jupyter that you run",
    )
    arguments = parser.parse_args()
    try:
        folder = register(arguments.name, arguments.sys_prefix)
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")
    print(f"Notebooks that ask for {arguments.name} now run on tristack. It is in {folder}.")


def register(name: str, is_for_environment: bool) -> str:
    """Gives the folder of the kernel's description."""
    kernels = KernelSpecManager()
    taken = kernels.get_all_specs().get(name.lower())
    if taken and MODULE not in taken["spec"]["argv"]:
        raise ValueError(
            f"another kernel is called {name}, in {taken['resource_dir']}. "
            f"To remove it, run: jupyter kernelspec remove {name}"
        )
    description = {
        "argv": [sys.executable, "-m", MODULE, "-f", "{connection_file}"],
        "display_name": "OCaml (tristack)" if name == "tristack" else f"OCaml (tristack as {name})",
        "language": "OCaml",
    }
    with tempfile.TemporaryDirectory() as scratch:
        # The folder is copied with its permissions, and a temporary one's are narrow.
        draft = Path(scratch, "kernel")
        draft.mkdir()
        (draft / "kernel.json").write_text(json.dumps(description, indent=2))
        prefix = sys.prefix if is_for_environment else None
        return kernels.install_kernel_spec(str(draft), name, user=prefix is None, prefix=prefix)


if __name__ == "__main__":
    main()
