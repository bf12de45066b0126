"""What a stock says about its recruits."""

from dataclasses import dataclass

from fishrp.stock.schema.base import YearSpan
from fishrp.stock.schema.recruitment import Given, Priors


@dataclass(frozen=True)
class Recruitment:
    """Recruits are counted at `age`, `lag` years after they were spawned. `age` is None if nothing says."""

    age: int | None
    lag: int
    years: list[int] | YearSpan | None
    exclude: list[int] | YearSpan | None
    parameters: dict[str, Given]
    priors: dict[str, Priors]
