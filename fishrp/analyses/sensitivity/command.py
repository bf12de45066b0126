"""`sensitivity`: the reference points under each assumption that a stock allows to be changed, one at a time."""

from collections import defaultdict

from fishrp.analyses.sensitivity.base import Base, base_change, run_base, warn_if_not_the_managers_curve
from fishrp.analyses.sensitivity.change import BASE, Change, NotTried
from fishrp.analyses.sensitivity.declared_sizes import declared_sizes
from fishrp.analyses.sensitivity.effects import Points, effects_of, points_of, with_doubts_of_fit
from fishrp.analyses.sensitivity.opening import opening_sentences
from fishrp.analyses.sensitivity.options import Options
from fishrp.analyses.sensitivity.plan import planned_changes
from fishrp.analyses.sensitivity.tables import effects_table, not_tried_table, ranking_table, tried_table
from fishrp.analyses.variants import run_variants
from fishrp.errors import InputError, some
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock

# The first few that are defined are the ones shown and drawn.
_EQUILIBRIUM_POINTS = ("Fmsy", "MSY", "Bmsy", "F40%", "F0.1", "Fmed", "B0", "Fcrash")
_ICES_POINTS = (
    "Fmsy",
    "Fpa",
    "Flim",
    "Blim",
    "Fp05",
    "Fmsy_uncapped",
    "Fmsy_lower",
    "Fmsy_upper",
    "Bpa",
    "MSY_Btrigger",
)
_MOST_SHOWN = 4


def gather(stock: Stock, options: Options, notes: Notes) -> Change:
    return base_change(stock, options, notes)


def run(stock: Stock, options: Options) -> Result:
    base = run_base(stock, gather(stock, options, Notes()), options.jobs)
    notes = base.result.notes.copy()
    warn_if_not_the_managers_curve(stock, base, options, notes)
    quantities = _ICES_POINTS if options.advice else _EQUILIBRIUM_POINTS
    interval_name = "Monte Carlo interval" if options.advice else "90% sampling interval"

    plan = planned_changes(stock, base, options)
    results, not_tried = _run_plan(stock, plan, options.jobs)
    points = {BASE: points_of(base.result, base.change, quantities, base.model)}
    for change, result in results:
        points[change.name] = _points_under(change, result, base, points)
    _pass_on_warnings(results, notes)
    changes = [change for change, _ in results]
    effects = effects_of(changes, points)
    if options.advice and declared_sizes(stock):
        notes.method("Under another M or index, each declared stock size keeps its rank among the years' stock sizes.")

    defined = [quantity for quantity, point in points[BASE].items() if point.status != "undefined"]
    shown = (defined or list(points[BASE]))[:_MOST_SHOWN]
    tables = {
        "summary": Summary(stock.id, rows=[row for rows in points.values() for row in rows.values()]).table(),
        "ranking": ranking_table(points[BASE], effects, shown, interval_name),
        "effects": effects_table(effects, list(points[BASE])),
        "tried": tried_table(changes),
        "not_tried": not_tried_table(not_tried),
    }
    presentation = Presentation(
        headline=shown,
        brief=shown,
        brief_scenario=BASE,
        opening=opening_sentences(base, points[BASE], effects, not_tried, shown, interval_name),
        opening_table="ranking",
        tables=["not_tried"],
        report_tables=["tried"],
        points=shown,
        names={"interval": interval_name},
    )
    return stock.result("sensitivity", tables, notes, presentation)


def _run_plan(
    stock: Stock, plan: list[Change | NotTried], cores: int
) -> tuple[list[tuple[Change, Result]], list[NotTried]]:
    """A change that the stock cannot take does not stop the others."""
    changes = [each for each in plan if isinstance(each, Change)]
    not_tried = [each for each in plan if isinstance(each, NotTried)]
    results, done = [], {BASE}
    for change, outcome in zip(changes, run_variants(stock, changes, cores), strict=True):
        if isinstance(outcome, InputError):
            not_tried.append(NotTried.because_of(change.name, stock, outcome))
        elif change.compared_with not in done:
            not_tried.append(NotTried(change.name, "the curve could not be refitted"))
        else:
            results.append((change, outcome))
            done.add(change.name)
    return results, not_tried


def _points_under(change: Change, result: Result, base: Base, earlier: dict[str, Points]) -> Points:
    model = "" if base.command == "advice" else change.options.get("model", "")
    points = points_of(result, change, tuple(earlier[BASE]), model)
    if change.shares_its_fit:
        fitted = earlier[change.compared_with]
        return {
            quantity: with_doubts_of_fit(point, fitted[quantity], change.weak) for quantity, point in points.items()
        }
    return points


def _pass_on_warnings(results: list[tuple[Change, Result]], notes: Notes) -> None:
    """Those that the base did not give, each once, with the changes that drew it."""
    drawn_by = defaultdict(list)
    for change, result in results:
        for warning in result.notes.warnings:
            if warning not in notes.warnings:
                drawn_by[warning, warning in result.notes.harmless].append(f"“{change.name}”")
    for (warning, harmless), names in drawn_by.items():
        notes.warn(f"Under {some(names)}: {warning}", harmless=harmless)
