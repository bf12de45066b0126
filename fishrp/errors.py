"""The kinds of failure. An undefined quantity is not one: it is a row of the summary."""

import errno
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

# The disk or the quota is full, or the file would be too large.
NO_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class FishrpError(Exception):
    """A failure that fishrp can explain. Each argument is one problem, in words for the user."""

    exit_code = 1

    def __str__(self) -> str:
        return "\n".join(self.args)


class InputError(FishrpError):
    """Bad input or usage. Each problem names the file, the place and the remedy."""

    exit_code = 2


class MissingInput(InputError):
    """The stock is valid, but lacks something that this analysis needs. `need` says what, in a few words."""

    def __init__(self, *problems: str, need: str = "") -> None:
        super().__init__(*problems)
        self.need = need


class OutputError(FishrpError):
    """Results could not be written. The previous ones are untouched."""


class WorkerLost(FishrpError):
    """A worker process ended within a task."""


class Problems:
    """Collects input errors, so that the user sees them all in one run."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, problem: str) -> None:
        self.found.append(problem)

    @contextmanager
    def collect(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.found.extend(problem for problem in error.args if problem not in self.found)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


def unexpected(error: BaseException) -> str:
    """A failure that fishrp has no words of its own for."""
    if isinstance(error, MemoryError):
        return "there is not enough memory. Use fewer draws, a coarser grid, or a lower -j."
    return f"unexpected failure ({type(error).__name__}: {error}). Set FISHRP_DEBUG=1 to see where, and report it."


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A question that offers the nearest known name; empty if none is near."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"Did you mean '{by_lower_case[nearest[0]]}'?" if nearest else ""


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest known one, or else all of them."""
    names = {name.lower(): name for name in known}.values()
    return did_you_mean(word, names) or f"Choose from: {', '.join(names)}."


def some(items: Iterable[object], most: int = 6, separator: str = ", ") -> str:
    """The first few items, for a message."""
    words = [str(item) for item in items]
    rest = f" and {len(words) - most} more" if len(words) > most else ""
    return separator.join(words[:most]) + rest


def in_words(items: Iterable[str]) -> str:
    """A list within a sentence: 'SSB, mean F and catch'."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def spans(numbers: Iterable[int]) -> str:
    """Years or ages for a message: '1990, 2015-2017'."""
    runs: list[list[int]] = []
    for number in sorted({int(number) for number in numbers}):
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return some(str(first) if first == last else f"{first}-{last}" for first, last in runs)
