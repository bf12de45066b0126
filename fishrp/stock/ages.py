"""The ages of a stock."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AgeRange:
    """`fbar` is the first and last age of the mean F, if the stock file gives them."""

    first: int
    last: int
    plus_group: bool
    fbar: tuple[int, int] | None

    @property
    def count(self) -> int:
        return self.last - self.first + 1

    @property
    def fbar_columns(self) -> slice:
        """The columns of an at-age table over which F is averaged."""
        if self.fbar is None:
            raise ValueError("the stock has no fbar ages")
        return slice(self.fbar[0] - self.first, self.fbar[1] - self.first + 1)
