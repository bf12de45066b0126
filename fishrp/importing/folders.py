"""Walks an assessment's folder, and tells its results from its inputs and leftovers by where they lie."""

import re
from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import Path

from fishrp.errors import InputError

_DEEPEST = 5
_MOST_FILES = 5_000


class Stage(IntEnum):
    """How late in an assessment a file comes. The highest stage that has what is needed is used."""

    LEFTOVER = 0
    RAW_INPUT = 1
    INPUT = 2
    RESULT = 3


# What the words in a folder's name say, in ICES's TAF, on stockassessment.org, and by common habit.
_FOLDER_WORDS = {
    Stage.RAW_INPUT: "boot bootstrap initial raw",
    Stage.INPUT: "data input inputs conf config lowestoft vpa",
    Stage.RESULT: "run runs model models output outputs out res result results fit fits assessment final rdata sam",
    Stage.LEFTOVER: "baserun report old previous archive archived attic backup retro leaveout forecast stf",
}
_STAGE_OF_WORD = {word: stage for stage, words in _FOLDER_WORDS.items() for word in words.split()}
_LEFTOVER_FILE = re.compile(
    r"(?i)retro|leave.?out|residual|forecast|backup|previous|(^|[^a-z])(old|stf|copy)([^a-z]|$)"
)
# R saves its session under this name on closing, with whatever was last tried.
_R_SESSION = ".RData"
# Installed programs hold example data, which are never the assessment.
_NEVER_SEARCHED = ("library", "software", "renv", "packrat")


@dataclass
class Listing:
    """The files under `root` with the stage of each, and the folders that were not searched."""

    root: Path
    stages: dict[Path, Stage] = field(default_factory=dict)
    unsearched: list[Path] = field(default_factory=list)

    def name(self, path: Path) -> str:
        """A file as the user would name it from the folder that they gave."""
        return path.name if path == self.root else path.relative_to(self.root).as_posix()

    def at_stage(self, stage: Stage) -> list[Path]:
        return [path for path, its_stage in self.stages.items() if its_stage == stage]

    def after(self, stage: Stage) -> "Listing":
        """Only the files of later stages."""
        return replace(self, stages={path: its_stage for path, its_stage in self.stages.items() if its_stage > stage})


def as_argument(path: Path) -> str:
    """A path as it must be typed in a command. Double quotes work on Windows too."""
    return str(path) if re.fullmatch(r"[\w./\\:+-]+", str(path)) else f'"{path}"'


def list_files(root: Path) -> Listing:
    if not root.is_dir():
        return Listing(root, {root: Stage.RESULT})
    listing = Listing(root)
    try:
        _walk(listing, root, stage=None)
    except OSError as error:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}. Check its permissions.") from None
    return listing


def _walk(listing: Listing, folder: Path, stage: Stage | None) -> None:
    """`stage` is None in the top folder, whose files count as results and whose other folders may be anything."""
    entries = sorted(path for path in folder.iterdir() if path.name[0] not in ".~" or path.name == _R_SESSION)
    for file in filter(Path.is_file, entries):
        if _LEFTOVER_FILE.search(file.stem) or file.name == _R_SESSION:
            listing.stages[file] = Stage.LEFTOVER
        else:
            listing.stages[file] = Stage.RESULT if stage is None else stage
    if len(listing.stages) > _MOST_FILES:
        raise InputError(f"{listing.root} holds more than {_MOST_FILES} files. Name the folder of one assessment.")
    for inner in filter(Path.is_dir, entries):
        if inner.name.lower() in _NEVER_SEARCHED or _holds_own_results(inner):
            continue
        inner_stage = _stage_of(inner.name, stage)
        if inner_stage is None or len(inner.relative_to(listing.root).parts) > _DEEPEST:
            listing.unsearched.append(inner)
        else:
            _walk(listing, inner, inner_stage)


def _stage_of(name: str, outer: Stage | None) -> Stage | None:
    """A folder is no later than the one it is in: boot/data holds raw inputs, and model/old leftovers."""
    stages = [_STAGE_OF_WORD[word] for word in re.findall(r"[a-z]+", name.lower()) if word in _STAGE_OF_WORD]
    if outer is not None:
        stages.append(outer)
    return min(stages, default=None)


def _holds_own_results(folder: Path) -> bool:
    """fishrp's own tables would otherwise be taken for an assessment's on a second `init`."""
    return any(folder.glob("*/manifest.json")) and any(folder.glob("*/summary.csv"))
