"""Lets long loops report their progress, without knowing whether anyone is watching."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Item = TypeVar("Item")
Watcher = Callable[[Iterable[Any], int, str], Iterator[Any]]

watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def tracked(items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
    watch = watcher.get()
    return watch(items, total, label) if watch and total > 1 else iter(items)


@contextmanager
def unwatched() -> Iterator[None]:
    """For a step of a tracked loop, whose own loops would only flicker."""
    token = watcher.set(None)
    try:
        yield
    finally:
        watcher.reset(token)
