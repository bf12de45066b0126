"""Finds stock files and configs: the user's own, or those that come with fishrp."""

from collections.abc import Iterable
from pathlib import Path

from fishrp.errors import InputError, suggest
from fishrp.readers.files import Files

_PACKAGE = Path(__file__).parent.parent
# A wheel carries these folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
STOCKS, CONFIGS = _ROOT / "stocks", _ROOT / "configs"

_SUFFIXES = (".yaml", ".yml")


def bundled_stocks() -> dict[str, Path]:
    """Bundled stock files and folders of them, by name."""
    return {path.stem: path for path in sorted(STOCKS.iterdir()) if yaml_files(path)}


def yaml_files(path: Path) -> list[Path]:
    """The YAML files that a path stands for: itself, or those directly in it."""
    inside = sorted(path.iterdir()) if path.is_dir() else [path]
    return [file for file in inside if file.suffix.lower() in _SUFFIXES and not file.name.startswith((".", "~"))]


def find_stocks(name: str | Path, base: Path = Path()) -> list[Path]:
    """The stock files that a name stands for. A user's file or folder of stocks outranks a bundled name."""
    path = base / name
    try:
        if path.exists() and not path.is_dir():
            return [path]
        if path.is_dir() and yaml_files(path):
            return yaml_files(path)
    except (OSError, ValueError) as error:
        raise InputError(f"{name} cannot be read: {getattr(error, 'strerror', error)}. Check the name.") from None
    bundled = bundled_stocks()
    members = {file.stem: file for group in bundled.values() for file in yaml_files(group)}
    by_name = members | bundled
    if str(name) in by_name:
        return yaml_files(by_name[str(name)])
    if path.is_dir():
        raise InputError(f"The folder {name} holds no .yaml stock file. Make one with: fishrp init {name}")
    if path.suffix:
        Files().read(path)  # says that there is no such file, and names the nearest
    raise InputError(f"{name} is not a file, a folder or a bundled stock. {suggest(str(name), bundled)}")


def find_all(names: Iterable[str], base: Path = Path()) -> tuple[list[Path], list[InputError]]:
    """Each stock once, and an error for each name that stands for none."""
    paths: dict[Path, Path] = {}
    unknown = []
    for name in names:
        try:
            paths |= {path.absolute(): path for path in find_stocks(name, base)}
        except InputError as error:
            unknown.append(error)
    return list(paths.values()), unknown


def find_config(name: Path) -> Path:
    """The user's file, or else a bundled example."""
    bundled = {path.stem: path for path in yaml_files(CONFIGS)}
    if name.suffix or name.is_file():
        return name
    if str(name) not in bundled:
        raise InputError(f"{name} is not a config file or a bundled example. {suggest(str(name), bundled)}")
    return bundled[str(name)]
