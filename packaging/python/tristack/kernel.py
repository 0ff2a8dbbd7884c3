"""The Jupyter kernel. It passes each request to one tristack process, and shows what comes back."""

import html
import signal
import threading
import time
from collections.abc import Callable
from importlib.metadata import version
from types import FrameType
from typing import Any

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from .process import Ended, Message, Process

POLL_SECONDS = 0.05
# A process that has not heeded an interrupt for this long is ended by the next one.
PATIENCE_SECONDS = 5
RESTARTED = "It has started again with no definitions, so run the cells that you need again."

# The frame keeps the stepper's styles, keys and scripts apart from the notebook's.
FRAME = (
    '<iframe title="The stepper" sandbox="allow-scripts allow-downloads" srcdoc="{}" '
    'style="width: 100%; height: 680px; border: 1px solid #8886; box-sizing: border-box; '
    'resize: vertical"></iframe>'
)
FRAME_AS_TEXT = "The stepper. To see it, trust this notebook or run the cell again."


class TristackKernel(Kernel):
    implementation = "tristack"
    implementation_version = version("tristack")
    banner = f"tristack {implementation_version}. Type %help for what a cell may begin with."
    language_info = {  # noqa: RUF012
        "name": "OCaml",
        "mimetype": "text/x-ocaml",
        "codemirror_mode": "text/x-ocaml",
        "pygments_lexer": "ocaml",
        "file_extension": ".ml",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._process = Process()
        self._interrupts: list[float] = []
        self._is_waiting_for_input = False
        self._turn = threading.Lock()

    @property
    def kernel_info(self) -> Message:
        return {**super().kernel_info, "supported_features": []}

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Message | None = None,
        allow_stdin: bool = False,
        **_cell: Any,
    ) -> Message:
        self._allow_stdin = allow_stdin
        errors: list[Message] = []

        def heed(event: Message) -> None:
            kind, content = self._output_for(event)
            if kind == "error":
                errors.append(content)
            if not silent:
                self.send_response(self.iopub_socket, kind, content)

        if self._process.has_ended():
            notice = f"{self._process.end()}. {RESTARTED}\n"
            self._process = Process()
            heed({"event": "stderr", "text": notice})
        try:
            self._ask({"ask": "run", "name": f"In [{self.execution_count}]", "code": code}, heed)
        except Ended as ending:
            self._process = Process()
            text = f"{ending}. {RESTARTED}"
            heed({"event": "error", "kind": "ended", "message": str(ending), "text": text})
        count = {"execution_count": self.execution_count}
        if errors:
            return {"status": "error", **count, **errors[0]}
        return {"status": "ok", **count, "payload": [], "user_expressions": {}}

    async def do_complete(self, code: str, cursor_pos: int) -> Message:
        answer = self._enquire({"ask": "complete", "code": code, "cursor": cursor_pos})
        start, matches = answer.get("start", cursor_pos), answer.get("matches", [])
        span = {"start": start, "end": cursor_pos}
        details = [
            {**span, "text": match["name"], "type": match["kind"], "signature": match["type"] or ""}
            for match in matches
        ]
        return {
            "status": "ok",
            "matches": [match["name"] for match in matches],
            "cursor_start": start,
            "cursor_end": cursor_pos,
            "metadata": {"_jupyter_types_experimental": details},
        }

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: object = ()
    ) -> Message:
        text = self._enquire({"ask": "inspect", "code": code, "cursor": cursor_pos}).get("text")
        data = {"text/plain": text} if text else {}
        return {"status": "ok", "found": bool(text), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Message:
        if self._enquire({"ask": "is_unfinished", "code": code}).get("is_unfinished"):
            return {"status": "incomplete", "indent": "  "}
        return {"status": "complete"}

    async def do_shutdown(self, restart: bool) -> Message:
        self._process.end()
        return {"status": "ok", "restart": restart}

    def pre_handler_hook(self) -> None:
        """An interrupt is only noted: an exception at any moment could lose an event."""
        self._interrupts = []
        self.saved_sigint_handler = signal.signal(signal.SIGINT, self._note_interrupt)

    def _note_interrupt(self, _number: int, _frame: FrameType | None) -> None:
        self._interrupts.append(time.monotonic())
        if self._is_waiting_for_input:
            self._is_waiting_for_input = False
            raise KeyboardInterrupt

    def _ask(self, request: Message, heed: Callable[[Message], None]) -> Message:
        """Gives the event that ends the request, after `heed` has had those that are output."""
        with self._turn:
            self._process.send(request)
            passed_on = 0
            while True:
                event = self._process.next_event(POLL_SECONDS)
                if event is None:
                    pass
                elif event["event"] == "done":
                    return event
                elif event["event"] == "input":
                    self._answer_with_input()
                else:
                    heed(event)
                if len(self._interrupts) > passed_on:
                    passed_on = len(self._interrupts)
                    if self._interrupts[-1] - self._interrupts[0] > PATIENCE_SECONDS:
                        self._process.end()
                        raise Ended("tristack did not stop when it was interrupted, and was ended")
                    self._process.send({"ask": "interrupt"})

    def _enquire(self, request: Message) -> Message:
        """For a question with no output. If the process is gone, the next cell tells the user."""
        try:
            return {} if self._process.has_ended() else self._ask(request, lambda _event: None)
        except Ended:
            return {}

    def _answer_with_input(self) -> None:
        try:
            self._is_waiting_for_input = True
            can_ask = self._allow_stdin and not self._interrupts
            text = self.raw_input() + "\n" if can_ask else ""
            self._is_waiting_for_input = False
        except (EOFError, KeyboardInterrupt):
            self._is_waiting_for_input, text = False, ""
        if not self._interrupts:
            self._process.send({"ask": "input", "text": text})

    def _output_for(self, event: Message) -> tuple[str, Message]:
        """The type and the content of the Jupyter message that shows an event."""
        match event["event"]:
            case "stdout" | "stderr" as name:
                return "stream", {"name": name, "text": event["text"]}
            case "reply":
                result = {"data": {"text/plain": event["text"]}, "metadata": {}}
                return "execute_result", {**result, "execution_count": self.execution_count}
            case "error":
                names = {"ename": event["kind"], "evalue": event["message"]}
                return "error", {**names, "traceback": event["text"].split("\n")}
            case "page":
                frame = FRAME.format(html.escape(event["text"]))
                data = {"text/html": frame, "text/plain": FRAME_AS_TEXT}
                return "display_data", {"data": data, "metadata": {}}
            case unknown:
                raise ValueError(f"tristack sent an event of the unknown kind {unknown!r}")


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=TristackKernel)
