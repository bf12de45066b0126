"""The sharing of one stock's work among this process and its assistants."""

import os
import threading
from concurrent.futures import CancelledError

import pytest

from fishrp.cores import Cores
from fishrp.errors import InputError
from fishrp.workers import Assistants
from tests.workers_tasks import process_of, refuse


@pytest.mark.parametrize(("fatal_position", "processes"), [(99, 2), (0, 1)])
def test_this_process_works_too_and_takes_over_from_a_killed_assistant(fatal_position, processes):
    with Assistants(1) as assistants, Cores(assistants) as cores:
        done = cores.starmap(process_of, [(os.getpid(), fatal_position, position) for position in range(4)])
        assert os.getpid() in done and len(set(done)) == processes
        assert cores.starmap(pow, [(2, power) for power in range(6)]) == [1, 2, 4, 8, 16, 32]


def test_tasks_side_by_side_do_not_wait_for_each_others_rounds():
    all_have_begun = threading.Barrier(3, timeout=30)
    with Assistants(1) as assistants, Cores(assistants) as cores:

        def two_rounds(base):
            square, cube = cores.starmap(pow, [(base, 2), (base, 3)])
            all_have_begun.wait()
            return cores.starmap(pow, [(square, 2), (cube, 2)])

        assert list(cores.side_by_side(two_rounds, [(1,), (2,), (3,)])) == [[1, 1], [16, 64], [81, 729]]


@pytest.mark.parametrize("assistant_count", [0, 1])
def test_an_error_comes_back_as_it_was_raised_and_no_task_starts_after_the_end(assistant_count):
    with Assistants(assistant_count) as assistants:
        with pytest.raises(InputError, match="as given"), Cores(assistants) as cores:
            cores.starmap(refuse, [("as given",)] * 3)
        with pytest.raises(CancelledError):
            cores.starmap(pow, [(2, 2)])
