"""`ltre` on the life tables that a stock file gives for each period."""

from fishrp.analyses.ltre.compared import compared_names
from fishrp.analyses.ltre.contributions import Comparison, ContributionTables, add_comparison
from fishrp.analyses.ltre.options import Options
from fishrp.analyses.ltre.periods import Periods, life_table_periods
from fishrp.analyses.ltre.shown import GROWTH_UNIT, headline
from fishrp.analyses.ltre.stages import sensitivity_blocks, stages_block
from fishrp.analyses.shared.reporting import Spread, stack
from fishrp.models import Reals
from fishrp.models.demography.life_table import OUTCOMES, LifeTable
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock


def gather(stock: Stock, options: Options, notes: Notes) -> tuple[Periods, list[tuple[str, str]]]:
    periods = life_table_periods(stock, options.inputs, options.draws, options.seed, notes)
    return periods, compared_names(stock, list(periods.given), options.first, options.to)


def run(stock: Stock, options: Options) -> Result:
    notes, summary, spread = stock.notes.copy(), Summary(stock.id), Spread()
    periods, compared = gather(stock, options, notes)
    as_table_2 = options.structure == "table-2"
    for name in periods.given:
        _add_period(periods, name, options, summary.within(scenario=name), spread)
    contributions = ContributionTables()
    for before, after in compared:
        comparison = Comparison(
            name=f"{before} to {after}",
            before=periods.parameters[before],
            after=periods.parameters[after],
            as_table_2=as_table_2,
            resplit=options.midpoint == "re-split",
        )
        add_comparison(comparison, summary.within(scenario=comparison.name), spread, contributions)
    stages, sensitivities = [], []
    for name in periods.given:
        stages.append(stages_block(name, periods.estimate(name)))
        sensitivities += sensitivity_blocks(name, periods.estimate(name), as_table_2)
    tables = {"summary": summary.table(), "stages": stack(stages), "sensitivities": stack(sensitivities)}
    tables |= contributions.tables() | spread.tables()

    formula = "the formula behind the paper's Table 2" if as_table_2 else "equation 3"
    notes.method(f"Inputs: {periods.inputs}. PS and PRS follow {formula}.")
    if compared:
        notes.method(
            f"Contributions in the summary are exact. contributions.csv also has the paper's first-order ones, "
            f"at the {options.midpoint} midpoint and with lambda held fixed for PS and PRS, and their remainder."
        )
    if spread.rows:
        notes.method(f"90% intervals are from {options.draws} draws of independent errors with the given CVs.")
    inputs = f"Inputs: {periods.inputs}. {periods.departure}".strip()
    presentation = Presentation(headline=headline(summary), brief=OUTCOMES, names={"inputs": inputs})
    return stock.result("ltre", tables, notes, presentation)


def _add_period(periods: Periods, name: str, options: Options, rows: Summary, spread: Spread) -> None:
    period, parameters = periods.given[name], periods.parameters[name]
    table = LifeTable(parameters, options.structure == "table-2")

    def add(quantity: str, values: Reals, unit: str, note: str) -> None:
        estimate, draws = values[0, 0], values[1:, 0] if period.cv else None
        weak = "this formula overcounts first-time spawners, so it has turned negative" if estimate < 0 else ""
        spread.add(rows, quantity, estimate, draws, unit, note=note, weak=weak)

    p0_is_solved = period.lambda_ is not None
    add("lambda", table.growth, GROWTH_UNIT, "observed" if p0_is_solved else f"{periods.inputs} inputs")
    add("PS", table.outcome("PS"), "share", f"spawners in the stock, by {options.structure}")
    add("PRS", table.outcome("PRS"), "share", f"repeat spawners among spawners, by {options.structure}")
    add("P0", parameters["p0"], "share", "solved from the observed lambda" if p0_is_solved else "given")
    for quantity, observed in period.observed.model_dump(include={"PS", "PRS"}, exclude_none=True).items():
        rows.add(f"{quantity}_observed", observed, "share", note="given in the stock file, and not model output")
