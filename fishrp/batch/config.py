"""The config of a batch: its schema, and the jobs that it stands for."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, Tag, model_validator

from fishrp import limits
from fishrp.analyses import COMMANDS, declaration
from fishrp.batch.job import Job, refuse_clashes
from fishrp.errors import InputError, Problems, suggest
from fishrp.readers.files import Files
from fishrp.readers.yaml_file import Document, KeyPath
from fishrp.slugs import slug
from fishrp.stock.bundled import find_all
from fishrp.stock.load import read_document
from fishrp.stock.schema import StockFile
from fishrp.stock.schema.base import Number, Positive, Repeated, Section, by_form, form_of
from fishrp.stock.validation import validate

BASE = "base"
Changes = dict[str, Any]


def _command(name: Any) -> Any:
    if str(name).lower() not in COMMANDS:
        raise ValueError(f"is not an analysis. {suggest(str(name), COMMANDS)}")
    return name.lower()


def _with_options(commands: Any) -> Any:
    """A bare list of commands is short for each with no options."""
    if isinstance(commands, dict):
        return {name: options or {} for name, options in commands.items()}
    return {str(name): {} for name in (commands if isinstance(commands, list) else [commands])}


Command = Annotated[str, BeforeValidator(_command)]


class Steps(Section):
    first: Number = Field(alias="from")
    to: Number
    step: Positive

    @model_validator(mode="after")
    def _sensible(self) -> Self:
        if not 0 <= (self.to - self.first) / self.step < limits.GRID_POINTS:
            raise ValueError(f"must rise, in steps that stay within the limit of {limits.GRID_POINTS}")
        return self

    def values(self) -> list[float]:
        count = int((self.to - self.first) / self.step + 1e-9) + 1
        # In binary, -0.3 + 3 * 0.1 misses zero, which no rounding to significant digits mends.
        first, step = Decimal(str(self.first)), Decimal(str(self.step))
        values = [float(f"{first + steps * step:.12g}") for steps in range(count)]
        return [int(value) if value.is_integer() else value for value in values]


Levels = Annotated[
    Annotated[list[Any], Field(min_length=1), Tag("<list>")] | Annotated[Steps, Tag("<block>")],
    by_form(form_of, "a list of values, or {from: 0.8, to: 1.2, step: 0.1}"),
]


class NamedJob(Section):
    stocks: Repeated[str] = Field(min_length=1)
    command: Command
    changes: Changes = Field({}, alias="set")
    figures: bool = True


class Config(Section):
    """Every command runs on every stock: as it is, in each scenario, and over the grid. `jobs` run as they are."""

    format: Literal[1]
    name: str = ""
    stocks: Repeated[str] = []
    commands: Annotated[dict[Command, Changes], BeforeValidator(_with_options)] = {}
    changes: Changes = Field({}, alias="set")
    scenarios: dict[str, Changes] = {}
    vary: dict[str, Levels] = {}
    grid: bool = True
    jobs: dict[str, NamedJob] = {}

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if bool(self.stocks) != bool(self.commands) or not (self.stocks or self.jobs):
            raise ValueError("needs stocks and commands, such as 'stocks: [cod]' and 'commands: [brp]'")
        return self


@dataclass(frozen=True)
class Variant:
    """Changes to the base, under a name."""

    name: str
    changes: Changes
    factor: str = ""
    level: str = ""


@dataclass(frozen=True)
class Case:
    """One job of a batch. A case that differs from the base in one thing names that `factor` and its `level`."""

    job: Job
    name: str
    factor: str = ""
    level: str = ""


@dataclass(frozen=True)
class Batch:
    path: Path
    config: Config
    document: Document
    files: Files

    @classmethod
    def read(cls, path: Path, schema: type[Config] = Config) -> "Batch":
        files = Files()
        document = read_document(files, path, "config")
        return cls(path, validate(schema, document.data, document.problem), document, files)

    def cases(self, options: Changes, overrides: Changes) -> list[Case]:
        """`options` and `overrides` come from the command line, and outrank the config's base but not its variants."""
        config, cases = self.config, []
        typed = {f"--{name}": value for name, value in options.items()} | overrides
        self._refuse_unknown_keys(overrides)
        paths = self._paths("stocks", config.stocks)
        for path, (command, its_options) in product(paths, config.commands.items()):
            base = _merged(config.changes, {f"--{name}": value for name, value in its_options.items()}, typed)
            for variant in self._variants(command, len(paths)):
                applying = self._applying(_merged(base, variant.changes), command, kept=its_options)
                job = _job(path, command, applying, variant="" if variant.name == BASE else variant.name)
                cases.append(Case(job, variant.name, variant.factor, variant.level))
        for name, named in config.jobs.items():
            for path in self._paths(f"jobs.{name}.stocks", named.stocks):
                changes = self._applying(_merged(config.changes, named.changes, typed), named.command, named.changes)
                cases.append(Case(_job(path, named.command, changes, variant=name, figures=named.figures), name))
        refuse_clashes([case.job.path for case in cases])
        folders: dict[tuple[str, str], Case] = {}
        for case in cases:
            if folders.setdefault((case.job.path.stem, case.job.leaf.lower()), case) is not case:
                raise InputError(f"{self.path}: two jobs are both named '{case.name}'. Rename one, or list it once.")
        return cases

    def unused(self) -> list[str]:
        """Warnings about scenarios and varied keys that reach no job."""
        config = self.config
        if not config.commands:
            text = "is not used, as it applies to stocks and commands, and not to jobs."
            return [self.document.problem(key, text) for key in ("scenarios", "vary") if getattr(config, key)]
        known = {name for command in config.commands for name in _options_of(command)}
        return [
            self.document.problem((*place, key), "is not used, as nothing under commands has that option.")
            for place, changes in self._variant_blocks().items()
            for key in changes
            if _option(key) and _option(key) not in known
        ]

    def _variant_blocks(self) -> dict[KeyPath, Changes]:
        blocks: dict[KeyPath, Changes] = {("vary",): self.config.vary}
        return blocks | {("scenarios", name): changes for name, changes in self.config.scenarios.items()}

    def _paths(self, key: str, names: list[str]) -> list[Path]:
        """A stock that does not exist becomes a job that fails, so that the others still run."""
        paths = []
        for name in names:
            files, unknown = find_all([name], self.path.parent)
            if unknown and Path(name).suffix.lower() not in (".yaml", ".yml"):
                raise InputError(self.document.problem(key, f"lists '{name}': {unknown[0]}"))
            paths += files or [self.path.parent / name]
        return list(dict.fromkeys(paths))

    def _variants(self, command: str, stocks: int) -> list[Variant]:
        config = self.config
        levels = {
            key: given.values() if isinstance(given, Steps) else given
            for key, given in self._applying(config.vary, command).items()
        }
        crossed = math.prod(map(len, levels.values())) if config.grid and len(levels) > 1 else 0
        count = (1 + len(config.scenarios) + sum(map(len, levels.values())) + crossed) * stocks * len(config.commands)
        if count > limits.BATCH_JOBS:
            raise InputError(
                f"{self.path} stands for {count} jobs, past the limit of {limits.BATCH_JOBS}. "
                "Vary less, or set 'grid: false'."
            )
        variants = [Variant(BASE, {})]
        variants += [Variant(name, changes, factor=name) for name, changes in config.scenarios.items()]
        for key, values in levels.items():
            for value in values:
                variants.append(Variant(_named({key: value}), {key: value}, factor=key.lstrip("-"), level=_text(value)))
        if crossed:
            for combination in product(*levels.values()):
                changes = dict(zip(levels, combination, strict=True))
                variants.append(Variant(_named(changes), changes))
        return variants

    def _applying(self, changes: Changes, command: str, kept: Changes | None = None) -> Changes:
        """An option that a command does not have is meant for the batch's other commands."""
        options = {*_options_of(command), *(_option(f"--{name}") for name in kept or ())}
        return {key: value for key, value in changes.items() if _option(key) is None or _option(key) in options}

    def _refuse_unknown_keys(self, overrides: Changes) -> None:
        config, problems = self.config, Problems()
        commands = [*config.commands, *(job.command for job in config.jobs.values())]
        known = [name for command in commands for name in _options_of(command)]

        def faults(changes: Changes) -> Iterator[tuple[str, str]]:
            for key in changes:
                if _option(key) is not None and _option(key) not in known:
                    hint = suggest(key.lstrip("-"), [*known, *StockFile.model_fields])
                    yield key, f"is neither a key of a stock file nor an option of these commands. {hint}"

        for place, changes in {("set",): config.changes, **self._variant_blocks()}.items():
            for key, fault in faults(changes):
                problems.add(self.document.problem((*place, key), fault))
        for key, fault in faults(overrides):
            problems.add(f"--set {key} {fault}")
        problems.raise_any()


def _merged(*layers: Changes) -> Changes:
    """Later layers outrank earlier ones, however an option is spelt. Keys are set in order, so theirs come last."""
    merged: Changes = {}
    for layer in layers:
        for key, value in layer.items():
            name = key if _option(key) is None else f"--{_option(key)}"
            merged.pop(name, None)
            merged[name] = value
    return merged


def _option(key: str) -> str | None:
    """The option that a key stands for; None if it is a key of the stock file."""
    if not key.startswith("--") and ("." in key or key in StockFile.model_fields):
        return None
    return key.lstrip("-").replace("-", "_")


def _options_of(command: str) -> list[str]:
    return [option.key for name, option in declaration(command).options.declared().items() if name != "jobs"]


def _job(path: Path, command: str, changes: Changes, variant: str, figures: bool = True) -> Job:
    options, overrides = {}, {}
    for key, value in changes.items():
        name = _option(key)
        if name:
            options[name] = value
        else:
            overrides[key] = value
    folder_name = slug(variant.replace(" ", "_")) if variant else ""
    return Job(path, command, options, overrides, variant=folder_name, figures=figures)


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, separators=(",", " ")).replace('"', "").strip("{}")


def _named(changes: Changes) -> str:
    return ",".join(f"{key.lstrip('-')}={_text(value)}" for key, value in changes.items())
