"""What stands in for an input that is not given. A run lists a default only when it uses it."""

from collections.abc import Collection
from dataclasses import dataclass

from fishrp.result import Notes

# For each quantity, another quantity or a number.
_STAND_INS: dict[str, str | float] = {
    "catch_weight": "stock_weight",
    "landings_weight": "catch_weight",
    "landed_fraction": 1.0,
    "f_before_spawning": 0.0,
    "m_before_spawning": 0.0,
    "female_maturity": "maturity",
    "female_fraction": 0.5,
}


@dataclass(frozen=True)
class StandIn:
    """A quantity's name or a number, and the defaults that lead to it."""

    value: str | float
    remarks: tuple[str, ...]


@dataclass(frozen=True)
class Assumption:
    """What to say of a key that was left out. A `doubtful` one is a warning."""

    text: str
    doubtful: bool = False

    def tell(self, notes: Notes) -> None:
        if self.doubtful:
            notes.warn(self.text)
        else:
            notes.default(self.text)


def stand_ins(given: Collection[str]) -> dict[str, StandIn]:
    """For each quantity that has a default and is not given, where its chain of defaults ends."""
    settled = {}
    for name in _STAND_INS.keys() - set(given):
        value: str | float = name
        remarks = []
        while isinstance(value, str) and value in _STAND_INS and value not in given:
            following = _STAND_INS[value]
            words = f"the same as {following}" if isinstance(following, str) else f"{following:g}"
            remarks.append(f"{value}: {words}")
            value = following
        settled[name] = StandIn(value, tuple(remarks))
    return settled
