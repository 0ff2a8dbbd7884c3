"""The Python side of tristack: a Jupyter kernel. Nothing is evaluated here."""

from importlib.metadata import distribution
from pathlib import Path


def binary() -> Path:
    """The `tristack` command of this installation, which need not be on the path."""
    files = distribution("tristack").files or []
    for file in files:
        if file.name in ("tristack", "tristack.exe"):
            return Path(file.locate()).resolve()
    raise FileNotFoundError("this installation has no tristack command: install the wheel again")
