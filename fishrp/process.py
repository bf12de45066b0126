"""Settings for every process that fishrp starts. The Python API leaves its caller's process alone."""

import gc
import os


def tune_process() -> None:
    """Call before numpy is imported."""
    # Arrays here are small: BLAS threads would only compete with the workers, and could change last digits.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    # pydantic would otherwise search every installed package for plugins.
    os.environ["PYDANTIC_DISABLE_PLUGINS"] = "1"
    # Importing pandas and matplotlib makes many objects that live for good, and searching them is time lost.
    gc.set_threshold(1_000_000)
    # Once it has freed a block this large, glibc keeps smaller ones for reuse. Fetching them anew is slow.
    bytes(30_000_000)


def release_memory() -> None:
    """Call between tasks, since Python itself now seldom looks for garbage. Only recent objects are searched."""
    gc.collect(1)
