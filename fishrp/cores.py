"""Shares the work on one stock among the cores, through joblib.

joblib's threads hand each task to a free core. One of the cores is this process, so work begins at once, and the
others join as they start. With joblib's own processes, every core would first wait about a second.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import partial
from itertools import starmap
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from fishrp.errors import WorkerLost
from fishrp.workers import Assistants

Value = TypeVar("Value")
Tasks = Sequence[tuple[Any, ...]]


class Cores:
    """This process and its assistants, each of which does one task at a time. Use in a `with`."""

    def __init__(self, assistants: Assistants) -> None:
        self.count = 1 + len(assistants)
        self._is_stopped = False
        self._free: SimpleQueue[Callable[..., Any]] = SimpleQueue()
        # With one thread for all of this process's tasks, each can use the memory that the last one freed.
        self._thread = ThreadPoolExecutor(1)
        self._free.put(self._call_here if assistants else operator.call)
        assistants.when_idle(lambda worker: self._free.put(worker.call))

    def starmap(self, function: Callable[..., Value], tasks: Tasks) -> list[Value]:
        """Each `function(*task)`, in order. It must be a module-level function."""
        return list(_in_threads(self.count, partial(self._on_a_free_core, function), tasks))

    def side_by_side(self, function: Callable[..., Value], tasks: Tasks) -> Iterator[Value]:
        """For tasks that call `starmap` in rounds. While one waits for the end of its round, the others go on."""
        return _in_threads(len(tasks) if self.count > 1 else 1, function, tasks)

    def _on_a_free_core(self, function: Callable[..., Value], *arguments: Any) -> Value:
        while True:
            call, is_lost = self._free.get(), False
            try:
                if self._is_stopped:
                    raise CancelledError
                return call(function, *arguments)
            except WorkerLost:  # the cores that are left do its task, and all the rest
                is_lost = True
            finally:
                if not is_lost:
                    self._free.put(call)

    def _call_here(self, function: Callable[..., Value], *arguments: Any) -> Value:
        return self._thread.submit(function, *arguments).result()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # After an error or Ctrl-C, the threads would otherwise go on to their next tasks.
        self._is_stopped = True
        self._thread.shutdown(wait=False)


def _in_threads(count: int, function: Callable[..., Value], tasks: Tasks) -> Iterator[Value]:
    if min(count, len(tasks)) < 2:
        return starmap(function, tasks)
    from joblib import Parallel, delayed

    parallel = Parallel(min(count, len(tasks)), backend="threading", return_as="generator")
    return parallel(delayed(function)(*task) for task in tasks)
