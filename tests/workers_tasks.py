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


def produce_unless_killed(job, setup, _):
    from fishrp.batch.job import produce

    doubled_unless_killed(job.variant, {"once": 1, "always": 2}.get(job.variant, 0))
    return produce(job, setup)


def process_of(parent, fatal_position, position):
    """The parent holds on to its first task until an assistant has taken one."""
    if os.getpid() != parent:
        Path("assisted").touch()
        if position >= fatal_position:
            os.kill(os.getpid(), signal.SIGKILL)
    while not Path("assisted").exists():
        time.sleep(0.01)
    return os.getpid()
