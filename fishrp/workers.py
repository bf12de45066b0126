"""Worker processes that never outlive the process that started them, and whose loss costs only the task in hand.

A pool from joblib or the standard library breaks as a whole when one worker is killed, and cannot say which task was
lost. Here each worker is a Python process of its own that takes one pickled call at a time from a pipe.
"""

import gc
import itertools
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from importlib import import_module
from queue import SimpleQueue
from typing import IO, Any, Self, TypeVar

from fishrp.errors import WorkerLost
from fishrp.process import release_memory, tune_process

Value = TypeVar("Value")
# A pickle, and then the contents of its arrays, which would take longer to copy into it than to send.
Message = list[Any]

_START = "import sys; sys.path[:] = sys.argv[1:]; from fishrp.workers import serve; serve()"
_LENGTH_BYTES = 8
_KILLED = "A worker process was killed, perhaps for lack of memory. Use a lower -j, or fewer draws."


class Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Ctrl-C is for the parent, which then stops its workers.
            start_new_session=True,
        )
        # A thread may still be waiting for a reply after its run has failed, and the next run must not take it.
        self._turn = threading.Lock()

    def call(self, function: Callable[..., Value], *arguments: Any) -> Value:
        """Run a module-level function in the worker, and give its value or raise its error."""
        request = _packed((function, arguments))
        try:
            with self._turn:
                _send(self._process.stdin, request)
                reply = _receive(self._process.stdout)
        except (EOFError, OSError, ValueError):
            raise WorkerLost(_KILLED) from None
        value, error = _unpacked(reply)
        if error:
            raise error
        return value

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                if pipe:
                    pipe.close()


def in_parallel(
    function: Callable[..., Value],
    tasks: Sequence[tuple[Any, ...]],
    count: int,
    if_lost: Callable[[WorkerLost], Value] | None = None,
) -> Iterator[tuple[int, Value]]:
    """Each task's position and `function(*task)`, as they finish on `count` workers.

    A task whose worker is killed is tried once more, alone, since the others may have taken its memory. If it is
    lost again, `if_lost` gives its value; without that, the error is raised.
    """
    lost = []
    for position, future in _attempts(function, dict(enumerate(tasks)), count):
        if isinstance(future.exception(), WorkerLost):
            lost.append(position)
        else:
            yield position, future.result()
    for position, future in _attempts(function, {position: tasks[position] for position in lost}, 1):
        error = future.exception()
        yield position, if_lost(error) if if_lost and isinstance(error, WorkerLost) else future.result()


def _attempts(
    function: Callable[..., Value], tasks: dict[int, tuple[Any, ...]], count: int
) -> Iterator[tuple[int, Future[Value]]]:
    waiting = deque(tasks)
    started: list[Worker] = []
    running: dict[Future[Value], tuple[int, Worker]] = {}
    # A thread waits for each worker's reply, since Windows cannot wait on several pipes at once.
    threads = ThreadPoolExecutor(count)

    def give_next_task(worker: Worker | None) -> None:
        if waiting:
            if worker is None:
                worker = Worker()
                started.append(worker)
            position = waiting.popleft()
            running[threads.submit(worker.call, function, *tasks[position])] = position, worker

    try:
        for _ in range(count):
            give_next_task(None)
        while running:
            for future in _first_done(running):
                position, worker = running.pop(future)
                give_next_task(None if isinstance(future.exception(), WorkerLost) else worker)
                yield position, future
    finally:
        for worker in started:
            worker.stop()
        threads.shutdown()


def _first_done(futures: Collection[Future[Value]]) -> set[Future[Value]]:
    """On Windows, Ctrl-C cannot interrupt a wait that has no time limit."""
    while True:
        done = wait(futures, timeout=0.5, return_when=FIRST_COMPLETED).done
        if done:
            return done


class Assistants:
    """Workers that share this process's tasks. Nothing waits for them to start, so a short run loses no time."""

    def __init__(self, count: int, *modules: str) -> None:
        """Each imports the `modules` before it takes a task."""
        self._assistants = []
        with suppress(OSError):  # where no more processes may be started, this one does the work
            for _ in range(count):
                self._assistants.append((Worker(), ThreadPoolExecutor(1)))
        for worker, thread in self._assistants:
            thread.submit(worker.call, _import_all, modules)

    def __len__(self) -> int:
        return len(self._assistants)

    def share(self, task_at: Callable[[int], Callable[[], Value]], how_many: Callable[[], int]) -> Iterator[Value]:
        """The value of each task, in order. This process and the assistants each take the next that is not begun.

        The assistants begin while `how_many` is found, so a task past the end must raise an error. A task that fails
        on an assistant, or is killed with it, is done again here.
        """
        turns = itertools.count()
        finished: dict[int, Value] = {}

        def take_turns(worker: Worker) -> None:
            with suppress(Exception):
                for turn in turns:
                    finished[turn] = worker.call(task_at(turn))

        assisting = [thread.submit(take_turns, worker) for worker, thread in self._assistants]
        total = how_many()
        given = 0
        for turn in itertools.takewhile(lambda turn: turn < total, turns):
            finished[turn] = task_at(turn)()
            while given < total and given in finished:
                yield finished.pop(given)
                given += 1
        # An assistant that is still starting up has no task to wait for.
        for future in assisting:
            if not future.cancel():
                _first_done([future])
        for position in range(given, total):
            yield finished.pop(position) if position in finished else task_at(position)()

    def starmap(self, function: Callable[..., Value], tasks: Sequence[tuple[Any, ...]]) -> Iterator[Value]:
        """Each `function(*task)`, in order."""
        return self.share(lambda position: partial(function, *tasks[position]), lambda: len(tasks))

    def when_idle(self, take: Callable[[Worker], None]) -> None:
        """Hand over each worker as soon as it has started, and has finished what it was given."""
        for worker, thread in self._assistants:
            thread.submit(take, worker)

    @contextmanager
    def lent(self) -> Iterator[None]:
        """Let the code within find these as `spare_assistants()`."""
        token = _lent.set(self)
        try:
            yield
        finally:
            _lent.reset(token)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker, thread in self._assistants:
            worker.stop()
            thread.shutdown()


_lent: ContextVar[Assistants | None] = ContextVar("lent", default=None)


def spare_assistants() -> Assistants:
    """Those that were started for later work, and are idle until then. There may be none."""
    return _lent.get() or Assistants(0)


def _import_all(modules: Sequence[str]) -> None:
    for module in modules:
        import_module(module)
    # What they made lives for good, so the search for garbage after each task can pass it by.
    gc.freeze()


def serve() -> None:
    """The life of a worker."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_process()
    # The pipes move off the standard streams, so that no library can print into them or wait on them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    inbox: SimpleQueue[Message] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    try:
        while True:
            _send(replies, _reply(inbox.get()))
            release_memory()
    except OSError:
        os._exit(0)


def _listen(requests: IO[bytes], inbox: SimpleQueue[Message]) -> None:
    """However the parent ends, the pipe closes with it. The worker then ends at once, even within a task."""
    try:
        while True:
            inbox.put(_receive(requests))
    finally:
        os._exit(0)


def _reply(request: Message) -> Message:
    try:
        function, arguments = _unpacked(request)
        return _packed((function(*arguments), None))
    except Exception as error:
        error.add_note(f"In a worker:\n{traceback.format_exc()}")
        return _packed((None, error))


def _packed(value: Any) -> Message:
    arrays: list[pickle.PickleBuffer] = []
    pickled = pickle.dumps(value, protocol=5, buffer_callback=arrays.append)
    return [pickled, *(array.raw() for array in arrays)]


def _unpacked(message: Message) -> Any:
    return pickle.loads(message[0], buffers=message[1:])


def _send(pipe: Any, message: Message) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    for part in message:
        pipe.write(len(part).to_bytes(_LENGTH_BYTES))
        pipe.write(part)
    pipe.flush()


def _receive(pipe: Any) -> Message:
    return [_read(pipe, _read_length(pipe)) for _ in range(_read_length(pipe))]


def _read_length(pipe: Any) -> int:
    return int.from_bytes(_read(pipe, _LENGTH_BYTES))


def _read(pipe: Any, size: int) -> bytearray:
    data = bytearray(size)
    if pipe.readinto(data) < size:
        raise EOFError
    return data
