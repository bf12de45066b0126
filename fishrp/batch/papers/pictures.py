"""The papers' figures: those that a job drew, and those that only a paper needs, drawn from the jobs' tables."""

from collections.abc import Iterator, Mapping
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from fishrp.batch.papers.paper import Paper, PaperFigure
from fishrp.batch.papers.results import Results
from fishrp.figures import Picture, draw_all
from fishrp.output.saved import Saved
from fishrp.workers import Assistants

if TYPE_CHECKING:
    from fishrp.figures.style import Plot


class _Wanted(NamedTuple):
    name: str
    caption: str
    module: str
    number: str
    figure: PaperFigure


def paper_pictures(papers: list[Paper], folders: Mapping[str, Saved], assistants: Assistants) -> Iterator[Picture]:
    all_wanted = [
        _Wanted(
            name=f"{paper.name}/figure_{number}",
            caption=f"{paper.name}, Figure {number}. {figure.caption}",
            module=paper.module,
            number=number,
            figure=figure,
        )
        for paper in papers
        for number, figure in paper.config.figures.items()
    ]
    to_draw = [wanted for wanted in all_wanted if not wanted.figure.of]
    drawn = iter(draw_all(partial(_plots, to_draw, Results(folders)), assistants) if to_draw else ())
    for wanted in all_wanted:
        if wanted.figure.of:
            address, _, file = wanted.figure.of.rpartition("/")
            yield Picture(f"{wanted.name}.png", wanted.caption, folders[address].read(file))
        else:
            yield next(drawn)


def _plots(to_draw: list[_Wanted], results: Results) -> "Iterator[Plot]":
    from fishrp.figures.style import Plot

    for wanted in to_draw:
        draw = import_module(f"fishrp.figures.papers.{wanted.module}").FIGURES[wanted.number]
        yield Plot(wanted.name, wanted.caption, partial(draw, results))
