"""Runs the jobs that are not up to date, here or on workers. Only this process writes files."""

import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fishrp.analyses import parse_options
from fishrp.batch.job import Attempts, Job, Product, Setup, attempt, produce
from fishrp.batch.ownership import claim
from fishrp.errors import FishrpError, WorkerLost
from fishrp.figures import drawing_assistants
from fishrp.output.files import save
from fishrp.output.saved import Saved, current
from fishrp.process import release_memory
from fishrp.progress import tracked
from fishrp.readers import cache as parsed_files
from fishrp.workers import in_parallel

Preview = Callable[[Saved], None] | None

# Workers pay once this many seconds of work are left. The first job takes this many more, to import its libraries.
_WORTH_WORKERS = 3.0
_IMPORTS = 1.5
# This many jobs with figures always take longer than that.
_DRAWN_JOBS_WORTH_WORKERS = 4


@dataclass(frozen=True)
class Outcome:
    """`warnings` are about the job's folder. Those about its numbers are in its manifest."""

    job: Job
    saved: Saved | None = None
    error: FishrpError | None = None
    warnings: Sequence[str] = ()


def run_jobs(jobs: list[Job], setup: Setup, *, long: bool = False) -> list[Outcome]:
    """An outcome for each job, in order. A batch that is known to be `long` starts its workers at once."""
    outcomes = dict(as_finished(jobs, setup, long=long))
    return [outcomes[position] for position in range(len(jobs))]


def as_finished(
    jobs: list[Job], setup: Setup, *, long: bool = False, preview: Preview = None
) -> Iterator[tuple[int, Outcome]]:
    """Each job's position and outcome, those that need no work first. One job's failure does not stop the others."""
    to_run = {}
    for position, job in enumerate(jobs):
        saved = None if setup.force else current(job.folder(setup), job.fingerprint(setup))
        claimed = [] if saved else attempt(_claim, job, setup)
        if saved:
            yield position, Outcome(job, saved)
        elif isinstance(claimed, FishrpError):
            yield position, Outcome(job, error=claimed)
        else:
            to_run[position] = job
    if not to_run:
        return
    if setup.scheduler:
        from fishrp.batch.cluster import on_cluster

        _check_options(list(to_run.values()))
        attempts = on_cluster(to_run, setup, setup.scheduler)
    else:
        attempts = _on_this_machine(to_run, setup, long, preview)
    for position, product in tracked(attempts, len(to_run), "Jobs"):
        outcome = product if isinstance(product, FishrpError) else attempt(_save, jobs[position], setup, product)
        yield position, Outcome(jobs[position], error=outcome) if isinstance(outcome, FishrpError) else outcome


def _check_options(jobs: list[Job]) -> None:
    """A bad option shared by every job is one mistake, and is reported once."""
    if all((job.command, job.options) == (jobs[0].command, jobs[0].options) for job in jobs):
        parse_options(jobs[0].command, jobs[0].options)


def _claim(job: Job, setup: Setup) -> list[str]:
    return claim(job.folder(setup), job.path, force=setup.force)


def _save(job: Job, setup: Setup, product: Product) -> Outcome:
    warnings: list[str] = []

    def claim_again() -> None:
        """Another run may have taken the folder while this one computed."""
        warnings.extend(_claim(job, setup))

    saved = save(job.folder(setup), product.files, job.fingerprint(setup), product.inputs, when_locked=claim_again)
    return Outcome(job, saved, warnings=warnings)


def _on_this_machine(jobs: dict[int, Job], setup: Setup, long: bool, preview: Preview) -> Attempts:
    """Jobs run in this process until it is clear that starting workers will pay."""
    drawn = sum(bool(setup.figures and job.figures) for job in jobs.values())
    waiting, spent = deque(jobs), -_IMPORTS
    has_spare_core = setup.workers > 1
    needs_workers = has_spare_core and len(jobs) > 1 and (long or drawn >= _DRAWN_JOBS_WORTH_WORKERS)
    # Most of an assistant's worth is in importing matplotlib while this process computes.
    wants_assistants = drawn and not needs_workers and "matplotlib" not in sys.modules
    with drawing_assistants(setup.workers if wants_assistants else 1) as assistants:
        start = time.perf_counter()
        _check_options(list(jobs.values()))
        while waiting and not needs_workers:
            position = waiting.popleft()
            product = attempt(produce, jobs[position], setup, preview=preview, assistants=assistants)
            if isinstance(product, WorkerLost):  # one of the workers among which the job shared its own work
                product = attempt(produce, jobs[position], replace(setup, workers=1), preview=preview)
            yield position, product
            if waiting:
                release_memory()
            spent, start = max(spent + time.perf_counter() - start, 0.0), time.perf_counter()
            seconds_left = spent / (len(jobs) - len(waiting)) * len(waiting)
            needs_workers = has_spare_core and len(waiting) > 1 and seconds_left > _WORTH_WORKERS
    if waiting:
        with parsed_files.folder_for_workers() as folder:
            tasks = [(jobs[position], replace(setup, workers=1), folder) for position in waiting]
            for number, product in in_parallel(_in_worker, tasks, setup.workers, if_lost=_lost_twice):
                yield waiting[number], product


def _in_worker(job: Job, setup: Setup, shared_folder: Path) -> Product | FishrpError:
    with parsed_files.sharing(shared_folder):
        return attempt(produce, job, setup)


def _lost_twice(_: FishrpError) -> Product | FishrpError:
    return FishrpError(
        "its worker process was killed twice, the second time with no other job running. "
        "It may need more memory than there is: use fewer draws, or a coarser grid."
    )
