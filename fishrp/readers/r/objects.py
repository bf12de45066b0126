"""R's data objects, as far as the readers need them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fishrp.models import Reals


def _no_numbers() -> Reals:
    return np.zeros(0)


@dataclass
class RObject:
    """A vector, list or S4 object. Anything else, such as a function, is an object with nothing in it.

    Values and attributes are decoded only when asked for, since most of a workspace is never needed.
    `numbers()` gives reals, integers and logicals alike, with NaN for NA.
    """

    numbers: Callable[[], Reals] = _no_numbers
    strings: Callable[[], list[str]] = list
    read_attributes: Callable[[], dict[str, "RObject"]] = dict
    members: list["RObject"] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    is_s4: bool = False

    @cached_property
    def attributes(self) -> dict[str, "RObject"]:
        """R keeps the slots of an S4 object here too."""
        return self.read_attributes()

    def attribute(self, name: str) -> "RObject":
        return self.attributes.get(name, NOTHING)

    @property
    def classes(self) -> list[str]:
        return self.attribute("class").strings()

    @property
    def names(self) -> list[str]:
        return self.tags or self.attribute("names").strings()

    def member(self, name: str) -> "RObject":
        """R's `list$name`: the first member of that name, or nothing."""
        for label, member in zip(self.names, self.members, strict=False):
            if label == name:
                return member
        return NOTHING

    def array(self) -> Reals:
        """The numbers in the shape of the `dim` attribute. R fills arrays column by column."""
        shape = [int(size) for size in self.attribute("dim").numbers()]
        return self.numbers().reshape(shape or -1, order="F")


NOTHING = RObject()
