"""One analysis of one stock: where it goes, what identifies it, and the work itself."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import fishrp
from fishrp.errors import InputError
from fishrp.output.saved import digest
from fishrp.paths import relative_path

if TYPE_CHECKING:
    from fishrp.stock.stock import Stock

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
        return fingerprint(what, setup.figures and self.figures, setup.report)

    def load(self) -> "Stock":
        return fishrp.load_stock(self.path, self.overrides)


class Product(NamedTuple):
    """A job's files, and the hashes of the files it read."""

    files: dict[str, bytes]
    inputs: dict[str, str]


def fingerprint(*parts: Any) -> str:
    return digest(json.dumps([program_hash(), *parts], default=str).encode())


@cache
def program_hash() -> str:
    """The version alone would miss an upgrade from git between releases."""
    package = Path(fishrp.__file__).parent
    sources = sorted([*package.rglob("*.py"), *package.rglob("*.html")])
    return digest(b"".join(path.read_bytes() for path in sources))


def refuse_clashes(paths: list[Path]) -> None:
    """Each stock needs a folder of its own, even where file names ignore case."""
    seen: dict[str, Path] = {}
    for path in paths:
        if path.stem.lower() == ALL or not path.stem.strip("."):
            raise InputError(f"{path}: '{path.stem}' cannot be a stock's id. Rename the file.")
        other = seen.setdefault(path.stem.lower(), path)
        if other.absolute() != path.absolute():
            raise InputError(f"{other} and {path} would share a results folder. Rename one, or run them apart.")


def produce(job: Job, setup: Setup, stock: "Stock | None" = None) -> Product:
    from fishrp.analyses import analysis, parse_options
    from fishrp.analyses.shared.option_checks import manifest_options
    from fishrp.output.files import finished, result_files

    options = parse_options(job.command, job.options | {"jobs": setup.workers})
    stock = stock or job.load()
    result = analysis(job.command).run(stock, options)
    sources = dict(_sources(stock.document.data, ""))
    provenance = {
        "options": manifest_options(options),
        "overrides": job.overrides,
        "seed": options.seed,
        "inputs": {relative_path(path, stock.path.parent): digest(data) for path, data in stock.files.contents.items()},
        "sources": sources,
    }
    files = result_files(result, setup.figures and job.figures)
    return Product(finished(files, result, provenance, setup.report, []), stock.files.hashes)


def _sources(block: Any, key: str) -> Iterator[tuple[str, str]]:
    """What each block of the stock file says of where its numbers came from."""
    if isinstance(block, dict):
        said = [block[name] for name in ("basis", "source") if isinstance(block.get(name), str)]
        if said:
            yield key, ": ".join(said)
        for name, inner in block.items():
            yield from _sources(inner, f"{key}.{name}".lstrip("."))
