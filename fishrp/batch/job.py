"""One analysis of one stock: where it goes, what identifies it, and the work itself."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import fishrp
from fishrp.analyses import declaration, parse_options, run_analysis
from fishrp.errors import FishrpError, InputError, unexpected
from fishrp.figures import pictures
from fishrp.output.files import finished, table_files
from fishrp.output.saved import Saved, digest
from fishrp.paths import relative_path
from fishrp.result import Notes
from fishrp.workers import Assistants

if TYPE_CHECKING:
    from fishrp.stock.stock import Stock

Value = TypeVar("Value")

ALL = "_all"


@dataclass(frozen=True)
class Setup:
    """How to run, as opposed to what. Nothing here changes a number."""

    output: Path = Path("results")
    workers: int = 1
    figures: bool = True
    report: bool = False
    force: bool = False
    scheduler: str | None = None
    # Seconds to wait while the scheduler has no worker.
    wait: float = 0


@dataclass(frozen=True)
class Job:
    """`variant` tells jobs of one stock and command apart, and is safe in a folder name."""

    path: Path
    command: str
    options: dict[str, Any] = field(default_factory=dict)
    overrides: dict[str, Any] = field(default_factory=dict)
    variant: str = ""
    figures: bool = True

    @property
    def leaf(self) -> str:
        return f"{self.command}--{self.variant}" if self.variant else self.command

    @property
    def name(self) -> str:
        return f"{self.path.stem} {self.leaf}"

    def folder(self, setup: Setup) -> Path:
        return setup.output / self.path.stem / self.leaf

    def fingerprint(self, setup: Setup) -> str:
        what = (self.path.absolute(), self.command, sorted(self.options.items()), self.overrides)
        return fingerprint(what, setup.figures and self.figures, self.reports(setup))

    def reports(self, setup: Setup) -> bool:
        return setup.report or declaration(self.command).always_reports

    def load(self) -> "Stock":
        return fishrp.load_stock(self.path, self.overrides)


class Product(NamedTuple):
    """A job's files, and the hashes of the files it read."""

    files: dict[str, bytes]
    inputs: dict[str, str]


# Each job's position in its batch, and what came of it.
Attempts = Iterator[tuple[int, Product | FishrpError]]


def fingerprint(*parts: Any) -> str:
    return digest(json.dumps([program_hash(), *parts], default=str).encode())


@cache
def program_hash() -> str:
    """The version alone would miss an upgrade from git between releases. The hash is the same on every system."""
    package = Path(fishrp.__file__).parent
    sources = []
    for folder, inner, files in os.walk(package):
        inner[:] = sorted(set(inner) - {"bundled", "__pycache__"})
        sources += [Path(folder, name) for name in sorted(files) if name.endswith((".py", ".html", ".csv"))]
    return digest(b"".join(path.read_bytes() for path in sources).replace(b"\r\n", b"\n"))


def refuse_clashes(paths: list[Path]) -> None:
    """Each stock needs a folder of its own, even where file names ignore case."""
    seen: dict[str, Path] = {}
    for path in paths:
        if path.stem.lower() == ALL or not path.stem.strip("."):
            raise InputError(f"{path}: '{path.stem}' cannot be a stock's id. Rename the file.")
        other = seen.setdefault(path.stem.lower(), path)
        if other.absolute() != path.absolute():
            raise InputError(
                f"{other} and {path} would share a results folder. "
                "Rename one, or run each on its own with a different -o."
            )


def attempt(work: Callable[..., Value], job: Job, *arguments: Any, **keywords: Any) -> Value | FishrpError:
    """The value of `work(job, ...)`, or the reason why there is none."""
    try:
        return work(job, *arguments, **keywords)
    except FishrpError as error:
        return type(error)(*error.args)  # without the traceback, which would keep the whole stock in memory
    except Exception as error:
        if os.environ.get("FISHRP_DEBUG"):
            raise
        return FishrpError(f"{job.path}: {unexpected(error)}")


def produce(
    job: Job,
    setup: Setup,
    *,
    stock: "Stock | None" = None,
    preview: Callable[[Saved], None] | None = None,
    assistants: Assistants | None = None,
) -> Product:
    """Run a job, and write nothing. `preview` is shown the tables before any figure is drawn."""
    from fishrp.analyses.shared.option_checks import manifest_options

    options = parse_options(job.command, job.options | {"jobs": setup.workers})
    stock = stock or job.load()
    with assistants.lent() if assistants else nullcontext():
        result = run_analysis(job.command, stock, options)
    names = {path: relative_path(path, stock.path.parent) for path in stock.files.contents}
    result = replace(result, notes=_with_short_paths(result.notes, stock.path.parent, names))
    provenance = {
        "options": manifest_options(options),
        "overrides": job.overrides,
        "seed": options.seed,
        "inputs": {names[path]: digest(data) for path, data in stock.files.contents.items()},
        "sources": dict(_sources(stock.document.data, "")),
    }
    tables = table_files(result)
    if preview:
        preview(Saved.of(job.folder(setup), finished(tables, result, provenance)))
    drawn = pictures(result, assistants) if setup.figures and job.figures else []
    return Product(finished(tables, result, provenance, report=job.reports(setup), pictures=drawn), stock.files.hashes)


def _with_short_paths(notes: Notes, home: Path, names: dict[Path, str]) -> Notes:
    """Reports leave this machine, so an absolute path gives way to the file's name as seen from the stock file."""
    # This covers the files beside the stock file that a remark names, though they were not read.
    short_names = {f"{home}{os.sep}": ""} if home.is_absolute() and home.name else {}
    for path, name in names.items():
        if path.is_absolute():
            is_far_away = name.startswith("../../") or Path(name).is_absolute()
            short_names[str(path)] = path.name if is_far_away else name

    def shortened(remark: str) -> str:
        for long_name in sorted(short_names, key=len, reverse=True):
            remark = remark.replace(long_name, short_names[long_name])
        return remark

    return Notes(**{kind: [shortened(remark) for remark in remarks] for kind, remarks in vars(notes).items()})


def _sources(block: Any, key: str) -> Iterator[tuple[str, str]]:
    """What each block of the stock file says of where its numbers came from."""
    if isinstance(block, dict):
        said = [block[name] for name in ("basis", "source") if isinstance(block.get(name), str)]
        if said:
            yield key, ": ".join(said)
        for name, inner in block.items():
            yield from _sources(inner, f"{key}.{name}".lstrip("."))
