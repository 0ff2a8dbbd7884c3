"""`python -m tristack` is the `tristack` command, for when pip's folder is not on the path."""

import os
import signal
import subprocess
import sys

from . import binary

command = [str(binary()), *sys.argv[1:]]
if sys.platform == "win32":
    # Windows cannot replace a process. Ctrl-C reaches both, and is for tristack to answer.
    signal.signal(signal.SIGINT, lambda _number, _frame: None)
    sys.exit(subprocess.call(command))
else:
    os.execv(command[0], command)
