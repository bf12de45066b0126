"""Worker processes: a killed one costs a single task, and none outlives its parent."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

from fishrp.errors import InputError, WorkerLost
from fishrp.workers import Assistants, in_parallel, spare_assistants
from tests.workers_tasks import doubled_unless_killed, process_of, refuse


def test_a_task_whose_worker_is_killed_is_tried_once_more():
    results = in_parallel(doubled_unless_killed, [(0, 0), (1, 1), (2, 2), (3, 0)], 2, if_lost=lambda _: "lost")
    assert dict(results) == {0: 0, 1: 2, 2: "lost", 3: 6}
    assert [Path(f"tries-{number}").read_text() for number in range(4)] == ["x", "xx", "xx", "x"]


def test_errors_come_back_as_they_were_raised():
    with pytest.raises(InputError, match="as given"):
        list(in_parallel(refuse, [("as given",)], 2))
    with pytest.raises(WorkerLost, match="lower -j"):
        list(in_parallel(doubled_unless_killed, [(0, 2)], 1))


PARENT = """
import sys
sys.path.insert(0, sys.argv[1])
from fishrp.workers import in_parallel, joblib_pool
from tests.workers_tasks import stay_busy
if sys.argv[2] == "joblib":
    with joblib_pool(2) as run:
        list(run(stay_busy, [("one",), ("two",)]))
else:
    list(in_parallel(stay_busy, [("one",), ("two",)], 2))
"""


@pytest.mark.parametrize(
    ("pool", "ending"), [("pipes", signal.SIGKILL), ("pipes", signal.SIGHUP), ("joblib", signal.SIGKILL)]
)
def test_busy_workers_end_with_their_parent(pool, ending):
    parent = subprocess.Popen(
        [sys.executable, "-c", PARENT, str(Path(__file__).parent.parent), pool],
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    )
    while not (Path("one").exists() and Path("two").exists()):
        assert parent.poll() is None
        time.sleep(0.02)
    workers = psutil.Process(parent.pid).children()
    os.kill(parent.pid, ending)
    parent.wait()
    deadline = time.monotonic() + 20
    while any(map(is_alive, workers)) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert len(workers) >= 2 and not any(map(is_alive, workers))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize(("fatal_position", "processes"), [(99, 2), (0, 1)])
def test_an_assistant_shares_the_tasks_and_those_of_a_killed_one_are_done_here(fatal_position, processes):
    with Assistants(1) as assistants:
        done = list(assistants.share(partial(process_of, os.getpid(), fatal_position), lambda: 4))
    assert sorted(position for position, _ in done) == [0, 1, 2, 3]
    assert len({process for _, process in done}) == processes


def test_lent_assistants_are_found_within_and_give_their_values_in_order():
    with Assistants(1) as assistants, assistants.lent():
        processes = spare_assistants().starmap(process_of, [(os.getpid(), 99, position) for position in range(4)])
        assert len(set(processes)) == 2
        assert list(spare_assistants().starmap(pow, [(2, power) for power in range(6)])) == [1, 2, 4, 8, 16, 32]
    assert not spare_assistants()
