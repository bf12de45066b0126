"""Growth rates across stocks: one table of them, and their regressions on covariates."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishrp.models.statistics import straight_line
from fishrp.result import Notes, select

COMPARED = ("summary", "covariates")
_AGE = "age_at_maturity"
_OWN_COLUMNS = ("number", "stock", "name", "group", "model", "alpha_tilde", "rm", _AGE)


def compare(tables: dict[str, pd.DataFrame], notes: Notes) -> dict[str, pd.DataFrame]:
    stocks = _stocks_table(tables["summary"], tables["covariates"])
    covariates = [name for name in stocks.columns if name not in _OWN_COLUMNS]
    rows = list(_regressions(stocks, covariates))
    if not rows:
        return {"stocks": stocks}
    notes.method("Regressions are ordinary least squares across stocks, with a two-sided t test.")
    return {"regressions": pd.DataFrame(rows), "stocks": stocks}


def _stocks_table(summary: pd.DataFrame, covariates: pd.DataFrame) -> pd.DataFrame:
    """A row for each stock and slope. `number` labels a stock in the figures."""
    about: dict[str, dict[str, Any]] = {}
    for row in covariates.itertuples():
        own = about.setdefault(
            row.stock, {"number": len(about) + 1, "stock": row.stock, "name": row.name, "group": row.group}
        )
        if row.covariate:
            own[row.covariate + " (covariate)" * (row.covariate in _OWN_COLUMNS)] = row.value
    values = summary.set_index(["stock", "model", "quantity"])["value"].to_dict()
    return pd.DataFrame(
        about[stock]
        | {
            _AGE: values[stock, "", _AGE],
            "model": model,
            "alpha_tilde": values[stock, model, "alpha_tilde"],
            "rm": rate,
        }
        for (stock, model, quantity), rate in values.items()
        if quantity == "rm"
    )


def _regressions(stocks: pd.DataFrame, covariates: list[str]) -> Iterator[dict[str, Any]]:
    positive = stocks["rm"].where(stocks["rm"] > 0)
    stocks = stocks.assign(ln_rm=np.log(positive), ln_age_at_maturity=np.log(stocks[_AGE]))
    cases = [("", _AGE, covariate) for covariate in covariates]
    for model in dict.fromkeys(stocks["model"]):
        cases += [(model, response, on) for on in (*covariates, _AGE) for response in ("rm", "alpha_tilde")]
        cases.append((model, "ln_rm", "ln_age_at_maturity"))
    groups = [group for group in dict.fromkeys(stocks["group"]) if group]
    for model, response, on in cases:
        own = (select(stocks, model=model) if model else stocks.drop_duplicates("stock")).dropna(subset=[response, on])
        for group, part in (*((group, select(own, group=group)) for group in groups), ("all", own)):
            if len(part) >= 3:
                line = straight_line(part[on].to_numpy(), part[response].to_numpy())
                yield (
                    {"response": response, "model": model, "on": on, "group": group, "n": len(part)}
                    | {"slope": line.slope, "intercept": line.intercept, "p": line.p(len(part)), "r2": line.r**2}
                    | {"note": "undefined: one of the two does not vary" * bool(np.isnan(line.r))}
                )
