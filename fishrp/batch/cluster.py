"""Runs jobs on the workers of a Dask scheduler. Every wait is announced, and ends after a stated time.

Stocks are loaded here and results come back as bytes, so workers need no shared files.
"""

import io
import logging
import pickle
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from fishrp.batch.job import Attempts, Job, Product, Setup, attempt, produce, program_hash
from fishrp.errors import FishrpError, InputError, some
from fishrp.output.terminal import say

Value = TypeVar("Value")

_SECONDS_TO_CONNECT = 10
_SECONDS_TO_ANSWER = 30
_SECONDS_TO_CLOSE = 3
_SECONDS_IN_SILENCE = 2
_SECONDS_BETWEEN_LOOKS = 1
_KEPT = "Finished jobs are kept, and the next run carries on from them."


def on_cluster(jobs: dict[int, Job], setup: Setup, address: str) -> Attempts:
    """If the cluster fails, each job that is not finished fails with that reason."""
    cluster = _Cluster(address, setup.wait)
    unfinished = dict(jobs)
    try:
        for position, product in _run(cluster, jobs, replace(setup, workers=1)):
            del unfinished[position]
            yield position, product
    except FishrpError as error:
        for position in unfinished:
            yield position, FishrpError(f"{error} {_KEPT}")
    finally:
        cluster.close()


def _run(cluster: "_Cluster", jobs: dict[int, Job], setup: Setup) -> Attempts:
    waiting = deque(jobs)
    running: dict[Any, int] = {}
    ended: SimpleQueue[Any] = SimpleQueue()
    while waiting or running:
        # Enough jobs are sent ahead to keep every thread busy, and no more: each holds its stock in memory.
        room = 2 * cluster.threads() + 2
        while waiting and len(running) < room:
            position = waiting.popleft()
            stock = attempt(Job.load, jobs[position])
            if isinstance(stock, FishrpError):
                yield position, stock
            else:
                future = cluster.submit(_on_worker, program_hash(), _portable((jobs[position], setup, stock)))
                running[future] = position
                future.add_done_callback(ended.put)
        if running:
            with suppress(Empty):
                future = ended.get(timeout=_SECONDS_BETWEEN_LOOKS)
                yield running.pop(future), cluster.product(future)


class _Cluster:
    """A connection to a scheduler, and the workers that are known to have this same fishrp."""

    def __init__(self, address: str, patience: float) -> None:
        self._address, self._patience = address, patience
        self._client = _connect(address)
        self._checked: set[str] = set()
        self._threads, self._last_look = 0, 0.0

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self._ask(lambda: self._client.submit(function, *arguments, pure=False))

    def product(self, future: Any) -> Product | FishrpError:
        if future.status == "error":
            error = self._ask(future.exception)
            if type(error).__name__ == "KilledWorker":
                return FishrpError("each worker that took this job died. It may need more memory than they have.")
            return FishrpError(
                f"the cluster could not run this job ({type(error).__name__}: {error}). "
                "Install the same Python, Dask and fishrp on the scheduler and every worker."
            )
        # A result that is lost with its worker is computed again, so there is no limit to this wait but the looks.
        result = _in_thread(future.result)
        while True:
            try:
                return result.result(_SECONDS_BETWEEN_LOOKS)
            except TimeoutError:
                if result.done():
                    raise self._lost() from None
                self.threads()
            except Exception:
                raise self._lost() from None

    def threads(self) -> int:
        """How many jobs the workers can run at once. While that is none, this waits."""
        if time.monotonic() - self._last_look < _SECONDS_BETWEEN_LOOKS:
            return self._threads
        self._threads = self._look()
        if not self._threads:
            say(f"Waiting up to {self._patience:g} s for a worker to join {self._address}.", error=True)
        deadline = time.monotonic() + self._patience
        while not self._threads:
            if time.monotonic() >= deadline:
                raise FishrpError(
                    f"the scheduler at {self._address} had no worker that answers for {self._patience:g} s. "
                    f"Start one with `dask worker {self._address}`, or allow longer with --wait."
                )
            time.sleep(min(_SECONDS_BETWEEN_LOOKS, self._patience))
            self._threads = self._look()
        self._last_look = time.monotonic()
        return self._threads

    def _look(self) -> int:
        threads = self._ask(self._client.nthreads)
        newcomers = [worker for worker in threads if worker not in self._checked]
        if newcomers:
            self._check(newcomers)
        return sum(count for worker, count in threads.items() if worker in self._checked)

    def _check(self, workers: list[str]) -> None:
        """A worker with another fishrp may be unable even to read a job, and would then never report back."""
        try:
            hashes = _in_thread(lambda: self._client.run(program_hash, workers=workers, on_error="return"))
            answers = hashes.result(_SECONDS_TO_CONNECT)
        except Exception:  # a worker that has just died, or is too busy to answer, is asked again
            return
        self._checked |= {worker for worker, answer in answers.items() if answer == program_hash()}
        others = [name for name, answer in answers.items() if name not in self._checked and not _is_silence(answer)]
        if others:
            raise FishrpError(
                f"the workers at {some(others, 3)} have another version of fishrp, or none. "
                "Install the same one on every machine, and restart them."
            )

    def _ask(self, question: Callable[[], Value]) -> Value:
        try:
            return _awaited(question, f"the scheduler at {self._address}", _SECONDS_TO_ANSWER)
        except Exception:
            raise self._lost() from None

    def _lost(self) -> FishrpError:
        return FishrpError(f"the scheduler at {self._address} stopped answering. Start it again.")

    def close(self) -> None:
        with suppress(Exception):
            _in_thread(self._client.close).result(_SECONDS_TO_CLOSE)


def _is_silence(answer: object) -> bool:
    return isinstance(answer, OSError)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs fishrp's 'cluster' extra. Install it with: pip install 'dask[distributed]'"
        ) from None
    _silence_dask()
    try:
        return _awaited(
            lambda: Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False),
            f"a Dask scheduler at {address}",
            _SECONDS_TO_CONNECT,
        )
    except ValueError as error:
        raise InputError(f"--scheduler {address} is not an address ({error}). Write it as tcp://HOST:PORT.") from None
    except Exception:
        raise FishrpError(
            f"No Dask scheduler answers at {address} within {_SECONDS_TO_CONNECT:g} s. Start one, or check the address."
        ) from None


def _silence_dask() -> None:
    """Its logs are tracebacks, which would bury the one line that says what is wrong."""
    logging.disable()
    warnings.filterwarnings("ignore", "Sending large graph")


def _awaited(call: Callable[[], Value], whom: str, seconds: float) -> Value:
    """The call's value, or a TimeoutError. A wait that lasts is announced."""
    answer = _in_thread(call)
    with suppress(TimeoutError):
        return answer.result(_SECONDS_IN_SILENCE)
    say(f"Waiting up to {seconds:g} s for {whom} to answer.", error=True)
    return answer.result(max(seconds - _SECONDS_IN_SILENCE, 0))


def _in_thread(call: Callable[[], Value]) -> Future[Value]:
    """Some of Dask's calls never return. An executor's thread would then keep the program from ending."""
    future: Future[Value] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error if isinstance(error, Exception) else ConnectionError(error))

    threading.Thread(target=run, daemon=True).start()
    return future


class _PortablePickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A Windows path cannot be unpickled on Linux, nor the reverse."""
        return (Path, (value.as_posix(),)) if isinstance(value, Path) else NotImplemented


def _portable(value: Any) -> bytes:
    file = io.BytesIO()
    _PortablePickler(file).dump(value)
    return file.getvalue()


def _on_worker(program: str, task: bytes) -> Product | FishrpError:
    """The task stays bytes until the versions are known to match, since a worker may join between two looks."""
    if program != program_hash():
        return FishrpError("a worker has another version of fishrp. Install the same one on every machine.")
    job, setup, stock = pickle.loads(task)
    return attempt(produce, job, setup, stock=stock)
