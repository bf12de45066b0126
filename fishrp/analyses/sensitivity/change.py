"""One changed assumption, or the reason why it could not be tried."""

import json
from dataclasses import dataclass

from fishrp.analyses.variants import Variant
from fishrp.errors import InputError, MissingInput
from fishrp.options import flag
from fishrp.stock.stock import Stock

BASE = "base"


@dataclass(frozen=True, kw_only=True)
class Change(Variant):
    # What is varied, such as "Natural mortality", and how, such as "M 20% higher".
    subject: str
    name: str
    # The change that this one is measured from, and the scenario of the command's summary that holds its points.
    compared_with: str = BASE
    scenario: str = ""
    # Whether it takes that one's fitted curve as given, and so is as weak as that fit.
    shares_its_fit: bool = False
    # Why the curve that it makes of that fit is weak in itself.
    weak: str = ""

    def arguments(self) -> str:
        """What to type after the stock's name, to repeat this run."""
        words = []
        for name, value in self.options.items():
            words.append(flag(name) if value is True else f"{flag(name)} {value}")
        for key, value in self.overrides.items():
            text = json.dumps(value).replace('"', "")
            words.append(f'--set "{key}={text}"' if " " in text else f"--set {key}={text}")
        return " ".join(words)


@dataclass(frozen=True)
class NotTried:
    subject: str
    reason: str
    # Set where the data were examined and gave nothing to try, such as "no shift in recruitment".
    finding: str = ""

    @classmethod
    def because_of(cls, subject: str, stock: Stock, error: InputError) -> "NotTried":
        if isinstance(error, MissingInput) and error.need:
            return cls(subject, f"it needs {error.need}")
        # What follows the first sentence is a remedy for someone who asked for that run.
        first_sentence = error.args[0].splitlines()[0].partition(". ")[0]
        return cls(subject, first_sentence.removeprefix(f"{stock.document.source}: ").rstrip("."))
