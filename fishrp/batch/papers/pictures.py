"""The papers' figures: those that a job drew, and those that only a paper needs, drawn from the jobs' tables."""

from collections.abc import Iterator, Mapping
from functools import partial
from importlib import import_module

from fishrp.batch.papers.paper import Paper
from fishrp.figures import Picture, picture
from fishrp.figures.style import Plot
from fishrp.output.saved import Saved
from fishrp.result import Result


def paper_pictures(paper: Paper, folders: Mapping[str, Saved], results: Mapping[str, Result]) -> Iterator[Picture]:
    for number, figure in paper.config.figures.items():
        name, caption = f"{paper.name}/figure_{number}", f"{paper.name}, Figure {number}. {figure.caption}"
        if figure.of:
            address, _, file = figure.of.rpartition("/")
            yield Picture(f"{name}.png", caption, folders[address].read(file))
        else:
            draw = import_module(f"fishrp.figures.papers.{paper.module}").FIGURES[number]
            yield picture(Plot(name, caption, partial(draw, results)))
