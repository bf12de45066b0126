"""Worker processes: a killed one costs a single task, and none outlives its parent."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import pytest

from fishrp.errors import InputError, WorkerLost
from fishrp.workers import Assistants, Worker, in_parallel, spare_assistants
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
from fishrp.cores import Cores
from fishrp.workers import Assistants, in_parallel
from tests.workers_tasks import stay_busy
if sys.argv[2] == "cores":
    with Assistants(2) as assistants, Cores(assistants) as cores:
        cores.starmap(stay_busy, [("one",), ("two",), ("three",)])
else:
    list(in_parallel(stay_busy, [("one",), ("two",)], 2))
"""


@pytest.mark.parametrize(
    ("pool", "ending"), [("pipes", signal.SIGKILL), ("pipes", signal.SIGHUP), ("cores", signal.SIGKILL)]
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
        done = list(assistants.starmap(process_of, [(os.getpid(), fatal_position, position) for position in range(4)]))
    assert len(done) == 4 and len(set(done)) == processes


def test_lent_assistants_are_found_within_and_give_their_values_in_order():
    with Assistants(1) as assistants, assistants.lent():
        processes = spare_assistants().starmap(process_of, [(os.getpid(), 99, position) for position in range(4)])
        assert len(set(processes)) == 2
        assert list(spare_assistants().starmap(pow, [(2, power) for power in range(6)])) == [1, 2, 4, 8, 16, 32]
    assert not spare_assistants()


def test_arrays_of_any_layout_reach_a_worker_and_come_back_whole_and_writable():
    table = np.arange(600_000, dtype=np.float32).reshape(600, 1000)
    arrays = [table, table.T, table[:, 3:7], np.broadcast_to(table[0], (2, 1000)), table[:0]]
    for position, negated in in_parallel(np.negative, [(array,) for array in arrays], 1):
        assert np.array_equal(negated, -arrays[position]) and negated.flags.writeable


def test_threads_that_share_a_worker_each_get_their_own_reply():
    worker = Worker()
    try:
        with ThreadPoolExecutor(4) as threads:
            sums = threads.map(lambda number: worker.call(np.sum, np.full(100_000, number)), range(40))
            assert list(sums) == [100_000 * number for number in range(40)]
    finally:
        worker.stop()
