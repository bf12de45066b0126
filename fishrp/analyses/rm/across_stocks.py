"""Growth rates across stocks: one table of them, and their regressions on covariates."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishrp.models.statistics import straight_line
from fishrp.result import Notes, select

COMPARED = ("summary", "covariates")
_AGE = "age_at_maturity"
_FIXED_COLUMNS = ("number", "stock", "name", "group", "model", "alpha_tilde", "rm", _AGE)


def compare(tables: dict[str, pd.DataFrame], notes: Notes) -> dict[str, pd.DataFrame]:
    stocks = _stocks_table(tables["summary"], tables["covariates"])
    covariates = [name for name in stocks.columns if name not in _FIXED_COLUMNS]
    regressions = list(_regressions(stocks, covariates))
    if not regressions:
        return {"stocks": stocks}
    notes.method("Regressions are ordinary least squares across stocks, with a two-sided t test.")
    return {"regressions": pd.DataFrame(regressions), "stocks": stocks}


def _stocks_table(summary: pd.DataFrame, covariates: pd.DataFrame) -> pd.DataFrame:
    """A row for each stock and slope. `number` labels a stock in the figures."""
    about: dict[str, dict[str, Any]] = {}
    for row in covariates.itertuples():
        if row.stock not in about:
            about[row.stock] = {"number": len(about) + 1, "stock": row.stock, "name": row.name, "group": row.group}
        if row.covariate:
            column = f"{row.covariate} (covariate)" if row.covariate in _FIXED_COLUMNS else row.covariate
            about[row.stock][column] = row.value
    values = summary.set_index(["stock", "model", "quantity"])["value"].to_dict()
    rows = []
    for (stock, model, quantity), rate in values.items():
        if quantity == "rm":
            age, slope = values[stock, "", _AGE], values[stock, model, "alpha_tilde"]
            rows.append(about[stock] | {_AGE: age, "model": model, "alpha_tilde": slope, "rm": rate})
    return pd.DataFrame(rows)


def _regressions(stocks: pd.DataFrame, covariates: list[str]) -> Iterator[dict[str, Any]]:
    positive_rates = stocks["rm"].where(stocks["rm"] > 0)
    stocks = stocks.assign(ln_rm=np.log(positive_rates), ln_age_at_maturity=np.log(stocks[_AGE]))
    # The age at maturity is the same under every model of the slope.
    for covariate in covariates:
        yield from _by_group(stocks.drop_duplicates("stock"), _AGE, covariate, model="")
    for model in stocks["model"].unique():
        of_model = select(stocks, model=model)
        for predictor in (*covariates, _AGE):
            for response in ("rm", "alpha_tilde"):
                yield from _by_group(of_model, response, predictor, model=model)
        yield from _by_group(of_model, "ln_rm", "ln_age_at_maturity", model=model)


def _by_group(stocks: pd.DataFrame, response: str, predictor: str, *, model: str) -> Iterator[dict[str, Any]]:
    """One regression within each group of three stocks or more, and over all of them."""
    x, y, groups = (stocks[column].to_numpy() for column in (predictor, response, "group"))
    known = ~np.isnan(x + y)
    members = [(group, known & (groups == group)) for group in dict.fromkeys(groups) if group]
    for group, chosen in (*members, ("all", known)):
        count = int(chosen.sum())
        if count >= 3:
            line = straight_line(x[chosen], y[chosen])
            yield {
                "response": response,
                "model": model,
                "on": predictor,
                "group": group,
                "n": count,
                "slope": line.slope,
                "intercept": line.intercept,
                "p": line.p(count),
                "r2": line.r**2,
                "note": "undefined: one of the two does not vary" if np.isnan(line.r) else "",
            }
