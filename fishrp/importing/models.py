"""The assessment models whose output gives a whole stock file, and so needs no search for its parts."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fishrp.importing.proposal import Proposal


@dataclass(frozen=True)
class Model:
    """`recognises` judges one file, cheaply. `propose` takes that file and the stock file to be written."""

    recognises: Callable[[Path], bool]
    propose: Callable[[Path, Path], Proposal]


MODELS: tuple[Model, ...] = ()


def model_of(path: Path) -> Model | None:
    return next((model for model in MODELS if model.recognises(path)), None)
