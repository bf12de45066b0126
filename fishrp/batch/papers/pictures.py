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


class _ListedFigure(NamedTuple):
    name: str
    caption: str
    module: str
    number: str
    figure: PaperFigure


def paper_pictures(papers: list[Paper], folders: Mapping[str, Saved], assistants: Assistants) -> Iterator[Picture]:
    figures = [
        _ListedFigure(
            name=f"{paper.name}/figure_{number}",
            caption=f"{paper.name}, Figure {number}. {figure.caption}",
            module=paper.module,
            number=number,
            figure=figure,
        )
        for paper in papers
        for number, figure in paper.config.figures.items()
    ]
    to_draw = [listed for listed in figures if not listed.figure.of]
    drawn = iter(draw_all(partial(_plots, to_draw, Results(folders)), assistants) if to_draw else ())
    for listed in figures:
        if listed.figure.of:
            address, _, file = listed.figure.of.rpartition("/")
            yield Picture(f"{listed.name}.png", listed.caption, folders[address].read(file))
        else:
            yield next(drawn)


def _plots(to_draw: list[_ListedFigure], results: Results) -> "Iterator[Plot]":
    from fishrp.figures.style import Plot

    for listed in to_draw:
        draw = import_module(f"fishrp.figures.papers.{listed.module}").FIGURES[listed.number]
        yield Plot(listed.name, listed.caption, partial(draw, results))
