"""Tasks for worker processes, which must be able to import them."""

import os
import signal
import time
from pathlib import Path

from fishrp.errors import InputError


def doubled_unless_killed(number, kills):
    """The worker is killed on the first `kills` tries."""
    tries = Path(f"tries-{number}")
    with tries.open("a") as file:
        file.write("x")
    if len(tries.read_text()) <= kills:
        os.kill(os.getpid(), signal.SIGKILL)
    print("A stray line must not reach the parent.")
    return 2 * number


def refuse(text):
    raise InputError(text)


def stay_busy(name):
    Path(name).touch()
    time.sleep(60)
