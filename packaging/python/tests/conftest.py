"""packaging/test runs these, in a folder that holds a copy of dist/."""

import os

import pytest
from jupyter_client.manager import start_new_kernel

TIMEOUT = 120


@pytest.fixture(scope="session", autouse=True)
def no_user_folders(tmp_path_factory):
    """The user's own kernels and settings are neither read nor changed."""
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "IPYTHONDIR", "XDG_STATE_HOME"):
        os.environ[name] = str(tmp_path_factory.mktemp("user"))


class Notebook:
    """A running kernel, as a front end sees it."""

    def __init__(self, folder):
        self.manager, self.client = start_new_kernel(kernel_name="tristack", cwd=str(folder))

    def run(self, code, on_output=lambda output: None, on_input=None):
        """Gives the status and the outputs, each as its kind and its text."""
        outputs = []

        def hear(message):
            kind, content = message["msg_type"], message["content"]
            if kind == "stream":
                output = (content["name"], content["text"])
            elif kind == "execute_result":
                output = ("reply", content["data"]["text/plain"])
            elif kind == "display_data":
                output = ("html", content["data"]["text/html"])
            elif kind == "error":
                output = (f"error[{content['ename']}]", "\n".join(content["traceback"]))
            else:
                return
            # Where a stream is cut into messages is a matter of timing.
            if kind == "stream" and outputs and outputs[-1][0] == output[0]:
                outputs[-1] = (output[0], outputs[-1][1] + output[1])
            else:
                outputs.append(output)
            on_output(output)

        reply = self.client.execute_interactive(
            code,
            timeout=TIMEOUT,
            output_hook=hear,
            allow_stdin=on_input is not None,
            stdin_hook=lambda message: on_input(),
            stop_on_error=False,
        )
        return reply["content"]["status"], outputs

    def outputs(self, code, **hooks):
        status, outputs = self.run(code, **hooks)
        assert status == "ok", outputs
        return outputs


@pytest.fixture
def notebook(tmp_path):
    running = Notebook(tmp_path)
    yield running
    running.client.stop_channels()
    running.manager.shutdown_kernel()
