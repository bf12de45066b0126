"""Runs the jobs that are not up to date, here or on workers. Only this process writes files."""

import os
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeVar

from fishrp.batch.job import Job, Product, Setup, produce, program_hash
from fishrp.errors import FishrpError, unexpected
from fishrp.output.files import save
from fishrp.output.saved import Saved, current
from fishrp.progress import tracked

if TYPE_CHECKING:
    from fishrp.stock.stock import Stock

Value = TypeVar("Value")
Attempts = Iterator[tuple[int, Product | FishrpError]]

# Workers take about this many seconds to start, and the first job this many more to import its libraries.
_WORTH_WORKERS = 3.0
_IMPORTS = 1.5


@dataclass(frozen=True)
class Outcome:
    job: Job
    saved: Saved | None = None
    error: FishrpError | None = None


def run_jobs(jobs: list[Job], setup: Setup) -> list[Outcome]:
    """An outcome for each job, in order. One job's failure does not stop the others."""
    outcomes = [
        Outcome(job, None if setup.force else current(job.folder(setup), job.fingerprint(setup))) for job in jobs
    ]
    stale = {position: outcome.job for position, outcome in enumerate(outcomes) if outcome.saved is None}
    _check_options(list(stale.values()))
    attempts = (
        _on_cluster(stale, setup, setup.scheduler) if setup.scheduler and stale else _on_this_machine(stale, setup)
    )
    for position, product in tracked(attempts, len(stale), "Jobs"):
        saved = product if isinstance(product, FishrpError) else _attempt(_save, jobs[position], setup, product)
        outcomes[position] = (
            Outcome(jobs[position], error=saved) if isinstance(saved, FishrpError) else Outcome(jobs[position], saved)
        )
    return outcomes


def _check_options(jobs: list[Job]) -> None:
    """A bad option shared by every job is one mistake, and is reported once."""
    if jobs and all((job.command, job.options) == (jobs[0].command, jobs[0].options) for job in jobs):
        from fishrp.analyses import parse_options

        parse_options(jobs[0].command, jobs[0].options)


def _save(job: Job, setup: Setup, product: Product) -> Saved:
    return save(job.folder(setup), product.files, job.fingerprint(setup), product.inputs)


def _attempt(work: Callable[..., Value], job: Job, *arguments: Any) -> Value | FishrpError:
    try:
        return work(job, *arguments)
    except FishrpError as error:
        return type(error)(*error.args)  # without the traceback, which would keep the whole stock in memory
    except Exception as error:
        if os.environ.get("FISHRP_DEBUG"):
            raise
        return FishrpError(f"{job.path}: {unexpected(error)}")


def _numbered(position: int, job: Job, setup: Setup) -> tuple[int, Product | FishrpError]:
    return position, _attempt(produce, job, setup)


def _on_this_machine(jobs: dict[int, Job], setup: Setup) -> Attempts:
    """Jobs run here until the time they take shows that starting workers will pay."""
    waiting, spent = list(jobs.items())[::-1], -_IMPORTS
    while waiting:
        start = time.perf_counter()
        yield _numbered(*waiting.pop(), setup)
        done = len(jobs) - len(waiting)
        spent = max(spent + time.perf_counter() - start, 0.0)
        if setup.workers > 1 and len(waiting) > 1 and spent / done * len(waiting) > _WORTH_WORKERS:
            from joblib import Parallel, delayed

            parallel = Parallel(min(setup.workers, len(waiting)), return_as="generator_unordered", batch_size=1)
            yield from parallel(
                delayed(_numbered)(position, job, replace(setup, workers=1)) for position, job in waiting[::-1]
            )
            return


def _on_cluster(jobs: dict[int, Job], setup: Setup, address: str) -> Attempts:
    """Stocks are loaded here and results come back as bytes, so workers need no shared files."""
    from joblib import Parallel, delayed

    from fishrp.batch.cluster import dask_backend

    with dask_backend(address):
        tasks = (
            delayed(_remote)(position, job, replace(setup, workers=1), _attempt(Job.load, job), program_hash())
            for position, job in jobs.items()
        )
        yield from Parallel(-1, return_as="generator_unordered", batch_size=1)(tasks)


def _remote(
    position: int, job: Job, setup: Setup, stock: "Stock | FishrpError", program: str
) -> tuple[int, Product | FishrpError]:
    if program != program_hash():
        return position, FishrpError("A worker has another version of fishrp. Install the same one everywhere.")
    return position, stock if isinstance(stock, FishrpError) else _attempt(produce, job, setup, stock)
