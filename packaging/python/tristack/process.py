"""One `tristack kernel` process. src/cli/kernel/protocol.rs describes what passes between us."""

import contextlib
import json
import queue
import subprocess
import sys
import threading
from typing import Any

from . import binary

PROTOCOL = 1

Message = dict[str, Any]


class Ended(Exception):
    """The process is gone, and so are its definitions. The text says how it ended."""


class Process:
    def __init__(self) -> None:
        # Jupyter interrupts the kernel's whole process group. This process is told by a request.
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        else:
            flags = 0
        self._child = subprocess.Popen(
            [binary(), "kernel", f"--protocol={PROTOCOL}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
            creationflags=flags,
        )
        self._events: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        threading.Thread(target=self._read_events, daemon=True).start()

    def send(self, request: Message) -> None:
        assert self._child.stdin
        # If the process is gone, the next event says so.
        with contextlib.suppress(OSError):
            # A lone surrogate is no character, and could not be read.
            line = json.dumps(request, ensure_ascii=False).encode(errors="replace")
            self._child.stdin.write(line + b"\n")
            self._child.stdin.flush()

    def next_event(self, seconds: float) -> Message | None:
        """Gives `None` if none has come in that time."""
        try:
            event = self._events.get(timeout=seconds)
        except queue.Empty:
            return None
        if event is None:
            raise self.end()
        return event

    def has_ended(self) -> bool:
        return self._child.poll() is not None

    def end(self) -> Ended:
        """Ends the process, if it has not ended by itself."""
        assert self._child.stdin
        with contextlib.suppress(OSError):
            self._child.stdin.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._child.wait(timeout=1)
        self._child.kill()
        code = self._child.wait()
        how = f"by signal {-code}" if code < 0 else f"with exit code {code}"
        return Ended(f"tristack ended {how}")

    def _read_events(self) -> None:
        assert self._child.stdout
        # A process that is killed may leave half a line.
        with self._child.stdout as lines, contextlib.suppress(ValueError):
            for line in lines:
                self._events.put(json.loads(line))
        self._events.put(None)
