"""`spr`: yield and spawning output per recruit, and the reference points on those curves."""

from fishrp.analyses.shared.per_recruit import (
    PerRecruitInputs,
    add_per_recruit_points,
    f_values,
    per_recruit_inputs,
    per_recruit_table,
)
from fishrp.analyses.shared.reporting import axis_labels
from fishrp.analyses.spr.options import Options
from fishrp.result import Notes, Presentation, Result, Summary
from fishrp.stock.stock import Stock


def gather(stock: Stock, options: Options, notes: Notes) -> PerRecruitInputs:
    return per_recruit_inputs(stock, options.index, notes)


def run(stock: Stock, options: Options) -> Result:
    notes, summary = stock.notes.copy(), Summary(stock.id)
    inputs = gather(stock, options, notes)
    tables = add_per_recruit_points(stock, inputs, summary, percents=options.percent, at_f=options.at_f)
    tables["per_recruit"] = per_recruit_table(stock, inputs.schedules, f_values(options.f_grid, summary))
    presentation = Presentation(
        brief=["F0.1", "Fmax", "F30%", "F40%", "Fmed", "SPR0"], axes=axis_labels(stock, inputs.schedules.indices)
    )
    return stock.result("spr", {"summary": summary.table()} | tables, notes, presentation)
