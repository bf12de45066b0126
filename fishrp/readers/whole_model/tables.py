"""A model's output in the form that every reader gives: tables by year and age, with the benchmark beside them."""

import numpy as np

from fishrp.models import TINY, Reals
from fishrp.models.per_recruit.by_group import pooled_mortality
from fishrp.readers.grid import Assessment, Grid, Kind, Reported
from fishrp.readers.whole_model.output import Group, ModelOutput
from fishrp.readers.whole_model.self_check import agreement

RECENT_YEARS = 3


def as_assessment(output: ModelOutput, source: str) -> Assessment:
    effort = _recent_effort(output)
    groups = {group.name: _grids(output, group, effort, source) for group in output.groups}
    has_groups = len(groups) > 1
    total = sum((group.yearly["n"] for group in output.groups), np.zeros(()))
    return Assessment(
        grids={"n": _grid(output, "n", total, None, source)} if has_groups else groups[output.groups[0].name],
        groups=groups if has_groups else {},
        title=output.title,
        plus_group=True,
        fbar=output.fbar,
        kind=Kind.FIT,
        reported=Reported(source, output.years, output.series),
        ssb_log_sd=output.ssb_log_sd,
        remarks=[agreement(output), *output.remarks],
        doubts=output.doubts,
        f_measure=output.f_measure,
    )


def _recent_effort(output: ModelOutput) -> float:
    """The multiple of the benchmark's directed F that gives the mean F of the last years with directed fishing.

    A model's benchmark fixes only the pattern of F, and fishrp takes its level as the status quo.
    """
    model = output.per_recruit()
    if not output.groups[0].benchmark:
        return 1.0

    def stacked(name: str) -> Reals:
        shape = (len(output.years), len(output.ages))
        return np.array([np.broadcast_to(group.yearly[name], shape)[:, model.fbar] for group in output.groups])

    log_survivors = np.log(stacked("n") + TINY) - stacked("m")
    mean_f = pooled_mortality(log_survivors, stacked("f"), axis=0).mean(axis=1)
    recent = mean_f[mean_f > model.lowest_f + 1e-9][-RECENT_YEARS:]
    return float(model.effort_for(recent.mean(keepdims=True)).directed[0]) if len(recent) else 1.0


def _grids(output: ModelOutput, group: Group, effort: float, source: str) -> dict[str, Grid]:
    benchmark = dict(group.benchmark)
    if benchmark:
        bycatch = benchmark.get("bycatch_f", 0.0)
        benchmark["f"] = bycatch + effort * (benchmark["f"] - bycatch)
    place = f"{source}, {group.name}" if group.name else source
    return {name: _grid(output, name, values, benchmark.get(name), place) for name, values in group.yearly.items()}


def _grid(output: ModelOutput, name: str, values: Reals, benchmark: Reals | None, source: str) -> Grid:
    """It states no unit, since the curve and the spawning output could not be converted along with it."""
    return Grid(
        source=source,
        years=np.repeat(output.years, len(output.ages)) if values.ndim == 2 else None,
        classes=np.resize(output.ages, values.size).astype(float),
        values=values.ravel(),
        lines=np.zeros(values.size, dtype=int),
        benchmark=benchmark,
    )
