"""How a command declares itself and its options, once, for the command line, the checks and the manual.

Nothing heavy is imported here or in any command's `options.py`, so that `--help` is quick.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import Enum
from typing import Any, dataclass_transform


def flag(name: str) -> str:
    """An option's name as it is typed."""
    return "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Number:
    """A real or a whole number within bounds. `limit` is a size far beyond real use."""

    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    whole: bool = False
    limit: int | None = None


@dataclass(frozen=True)
class Choice:
    """One of a few words."""

    words: Sequence[str]


class Kind(Enum):
    """The other kinds of value. `analyses/shared/option_checks.py` checks each."""

    SWITCH = "switch"
    TEXT = "text"
    CURVE = "a stock-recruit curve"
    YEARS = "years"
    F = "a fishing mortality"
    F_GRID = "a grid of fishing mortalities"


# A function gives a pydantic type, and imports what it needs when it is called.
ValueKind = Number | Choice | Kind | Callable[[], Any]


@dataclass(frozen=True)
class Option:
    kind: ValueKind
    metavar: str
    help: str
    default: Any = None
    default_text: str = ""
    repeats: bool = False
    key: str = ""
    omit_if_unset: bool = False

    @property
    def flag(self) -> str:
        return flag(self.key)

    @property
    def shown_default(self) -> str:
        if self.default_text or self.default is None or self.kind is Kind.SWITCH:
            return self.default_text
        return f"{self.default:g}" if isinstance(self.default, float) else str(self.default)


def option(
    kind: ValueKind,
    metavar: str,
    help: str,
    *,
    default: Any = None,
    default_text: str = "",
    repeats: bool = False,
    key: str = "",
    omit_if_unset: bool = False,
) -> Any:
    """Declare an option, as a field of `CommandOptions`. Left out, it is `default`, or an empty list if it `repeats`.

    `default_text` describes a default that depends on the stock. `key` is its name for users, where that cannot be
    the field's. With `omit_if_unset`, the manifest lists the option only when it differs from its default.
    """
    declared = Option(kind, metavar, help, default, default_text, repeats, key, omit_if_unset)
    if repeats:
        return field(default_factory=list, metadata={"option": declared})
    return field(default=default, metadata={"option": declared})


def switch(help: str, *, omit_if_unset: bool = False) -> Any:
    return option(Kind.SWITCH, "", help, default=False, omit_if_unset=omit_if_unset)


def choice(words: Sequence[str], help: str, *, default: str | None = None) -> Any:
    return option(Choice(words), f"[{'|'.join(words)}]", help, default=default)


@dataclass_transform(frozen_default=True, kw_only_default=True)
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _Fields:
    """Every subclass is a frozen dataclass."""

    def __init_subclass__(cls) -> None:
        # Each method that is generated adds to the time of --help.
        dataclass(frozen=True, kw_only=True, eq=False, repr=False)(cls)


class CommandOptions(_Fields):
    """The options that every analysis takes. A command's own `Options` adds to them."""

    seed: int = option(Number(at_least=0, below=2**63, whole=True), "N", "Seed of the random numbers.", default=1)
    jobs: int = option(Number(at_least=1, whole=True), "JOBS", "Most cores to use.", default=1)
    # The names of the fields that the user gave, even at their default values.
    typed: frozenset[str] = frozenset()

    def check(self) -> None:
        """Raise a ValueError, with the remedy, if the options do not go together."""

    def stock_overrides(self) -> dict[str, Any]:
        """The keys of the stock file that these options stand for."""
        return {}

    def unused(self, result: Any) -> list[str]:
        """A warning for each option that was given and had no effect on this `Result`."""
        return []

    @classmethod
    def declared(cls) -> dict[str, Option]:
        """Each field's declaration."""
        declarations = {}
        for each in fields(cls):
            if "option" in each.metadata:
                declaration = each.metadata["option"]
                declarations[each.name] = replace(declaration, key=declaration.key or each.name)
        return declarations


class Question(Enum):
    """The headings under which `fishrp --help` lists the commands."""

    FILES = "How do I get my stock in?"
    POINTS = "What are the reference points?"
    ADVICE = "What should be advised, and what follows from it?"
    BIOLOGY = "How much do the points depend on the biology?"
    GROWTH = "How fast can the stock grow, and what changed that?"
    MANY = "How do I run many analyses?"


@dataclass(frozen=True)
class Command:
    """What the help says of a command. Each example is what follows the command's name."""

    summary: str
    question: Question
    examples: Sequence[str]
    options: type[CommandOptions]
    # Whether it writes report.html without --report.
    always_reports: bool = False
