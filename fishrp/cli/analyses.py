"""The commands that analyse stocks. Their options are checked by the analyses themselves."""

from functools import partial
from typing import Any

import click

from fishrp.cli.shared import REPORT, RUNNING, SEED, SET, STOCKS, example, given, show_errors, switch, take_setup, value
from fishrp.errors import FishrpError

_MOST_SHOWN_IN_FULL = 3


def _analyse(command: str, stocks: tuple[str, ...], settings: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.batch.combined import combine, succeeded
    from fishrp.batch.job import Job, refuse_clashes
    from fishrp.batch.runner import run_jobs
    from fishrp.output import terminal
    from fishrp.stock.bundled import find_all
    from fishrp.stock.overrides import parse_overrides

    setup, overrides = take_setup(values), parse_overrides(settings)
    paths, unknown = find_all(stocks)
    refuse_clashes(paths)
    with terminal.progress_bars(quiet=quiet):
        outcomes = run_jobs([Job(path, command, given(values), overrides) for path in paths], setup)
    errors: list[FishrpError] = [*unknown, *(outcome.error for outcome in outcomes if outcome.error)]
    members = succeeded(outcomes)
    try:
        combined = combine(outcomes, setup)
    except FishrpError as error:
        combined, errors = None, [*errors, error]
    for at, saved in enumerate(members):
        terminal.show_warnings(saved, quiet=quiet)
        if not quiet and len(members) <= _MOST_SHOWN_IN_FULL:
            terminal.show_result(saved, first=at == 0)
    if combined:
        terminal.show_warnings(combined, quiet=quiet)
        if not quiet:
            terminal.show_combined(combined, members if len(members) > _MOST_SHOWN_IN_FULL else [])
    return show_errors(errors)


def _command(name: str, help: str, examples: list[str], *options: click.Option) -> click.Command:
    return click.Command(
        name,
        params=[STOCKS, *options, SET, SEED, *RUNNING, REPORT],
        callback=partial(_analyse, name),
        short_help=help,
        help=f"{help}\n\nSTOCK is a stock file, a folder of them, or a name from `fishrp stocks`.",
        epilog=example(*(f"fishrp {name} {arguments}" for arguments in examples)),
    )


def _draws(what: str, default: int) -> click.Option:
    return value("--draws", "N", f"{what}  [default: {default}]")


_INDEX = value("--index", "NAME", "SSB, fSSB, TEP, TLE or one of the stock's own; by default all.", repeats=True)
_MODEL = value(
    "--model", "NAME", "ricker, beverton-holt, hockey-stick or shepherd; by default the first three.", repeats=True
)
_PERCENT = value("--percent", "X", "Also find the F that leaves X% of unfished output per recruit.", repeats=True)
_PER_RECRUIT = (
    _PERCENT,
    value("--f-grid", "START:STOP:STEP", "The F values of the curves. The points do not depend on it."),
    value("--at-f", "F", "For a length model, the F at which to give each length's contribution.", repeats=True),
)
_FIT = (
    _MODEL,
    value("--uncertainty", "[none|bootstrap|bayes]", "How to get intervals.  [default: bootstrap]"),
    _draws("Bootstrap resamples or posterior draws.", 1000),
    value("--years", "FROM-TO", "Fit these spawning years on their own.", repeats=True),
    switch("--ar1", "Let the errors be autocorrelated."),
    switch("--bias-correction", "Use mean in place of median recruitment."),
    value("--breakpoint", "S", "Fix the hockey stick's breakpoint."),
    value("--exponent", "C", "Fix the Shepherd curve's exponent."),
)

COMMANDS = [
    _command(
        "brp",
        "All equilibrium reference points, with intervals.",
        ["cod", "hake --refit --uncertainty bayes --model ricker"],
        *(_INDEX, *_FIT, switch("--refit", "Fit curves even where the stock file gives them."), *_PER_RECRUIT),
    ),
    _command(
        "spr",
        "Yield and spawning output per recruit, and their reference points.",
        ["sole --percent 25 --set at_age.m=0.15"],
        *(_INDEX, *_PER_RECRUIT),
    ),
    _command(
        "fit-sr", "Stock-recruit curves.", ["cod --model ricker --years 1963-1986 --years 1987-2000"], _INDEX, *_FIT
    ),
    _command(
        "advice",
        "Stochastic MSY and the ICES precautionary points.",
        ["cod", "cod --blim 70000 --bpa 150000"],
        value("--blim", "B", "Blim, in the unit of the index."),
        value("--blim-type", "[1-6]", "The ICES stock type, from which Blim follows."),
        value("--bpa", "B", "Bpa.  [default: Blim*exp(1.645*sigma)]"),
        value("--btrigger", "B", "MSY Btrigger.  [default: Bpa]"),
        value("--sigma", "SD", "Uncertainty of the latest ln SSB.  [default: 0.2]"),
        value("--large-percentile", "P", "For type 1, where large year classes start.  [default: 90]"),
        switch("--flim-hockey-stick", "Find Flim on a hockey stick broken at Blim."),
        _INDEX,
        _MODEL,
        _draws("Bootstrap replicates.", 1000),
        value("--fcv", "SD", "Innovation SD of the advice error in ln F.  [default: 0.212]"),
        value("--fphi", "R", "Autocorrelation of the advice error.  [default: 0.423]"),
        value("--ssb-cv", "SD", "Error in the ln SSB that the trigger rule sees.  [default: 0]"),
        switch("--average-biology", "Use mean biology in place of resampled years."),
        switch("--average-selectivity", "Use mean selectivity in place of resampled years."),
        switch("--no-autocorrelation", "Make recruitment independent between years."),
        value("--projection-years", "N", "Years to project.  [default: 200]"),
        value("--keep-years", "N", "The last years, from which results are read.  [default: 50]"),
        value("--f-grid", "START:STOP:STEP", "Fix the target F values, which are otherwise chosen and refined."),
    ),
    _command(
        "indices",
        "Reproductive potential through time, and how well each index explains recruitment.",
        ["icelandic-cod", "hake"],
        _INDEX,
        _MODEL,
        value("--years", "FROM-TO", "The year classes on which to judge the indices."),
    ),
    _command(
        "simulate",
        "A self-regenerating population with density-dependent reproduction.",
        ["cod", "sole --scenario all --draws 20"],
        value(
            "--scenario", "NAME", "A parameter set of the stock file, or all; by default its own choice.", repeats=True
        ),
        _draws("Replicate runs.", 100),
        _PERCENT,
        value("--f-grid", "START:STOP:STEP", "Multipliers of the present F, with 0 and 1.  [default: 0:2:0.1]"),
        switch("--round-to-grid", "Round F to the grid, as Rochet (2000) did, in place of interpolating."),
        switch("--sensitivity", "Find the change in each early-life parameter that ends regulation."),
        switch("--calibrate", "Solve early mortality q so that mean recruitment matches the observed."),
        value("--target-level", "G", "Solve q for this mean abundance level instead."),
    ),
    _command(
        "rm",
        "Maximum population growth rate, and recovery time.",
        ["cod", "atlantic-cod --paper"],
        value("--slope", "ALPHA", "Spawners per spawner at low density, if it is known."),
        value("--slope-meaning", "[lifetime|annual]", "Whether that slope is over a life or per year."),
        switch("--discount-to-maturity", "Multiply by survival from recruitment to maturity."),
        switch("--paper", "As Myers et al.'s Table 1: slopes taken as annual, and discounted."),
        value("--depletion", "SHARE", "Where recovery starts, as a share of unfished.  [default: 0.1]"),
        value("--target", "SHARE", "Where recovery ends.  [default: 0.5]"),
        _draws("Bootstrap resamples.", 1000),
    ),
    _command(
        "ltre",
        "Population growth rate by period, and what changed it.",
        ["plaice", "dover-sole --inputs reconstructed --structure table-2"],
        value("--inputs", "NAME", "One of the stock file's alternative sets of inputs."),
        value("--structure", "[equation-3|table-2]", "The formula for PS and PRS.  [default: equation-3]"),
        value("--midpoint", "[plain|re-split]", "How age at maturity is averaged.  [default: plain]"),
        value("--from", "PERIOD", "The period to start from.  [default: each but the last]"),
        value("--to", "PERIOD", "The period to compare it with.  [default: the next]"),
        _draws("Draws, where a period gives uncertainty.", 1000),
    ),
]
