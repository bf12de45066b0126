"""The tables of `rm`, apart from its summary."""

import numpy as np
import pandas as pd

from fishrp.analyses.rm.slopes import Slope
from fishrp.analyses.shared.reporting import stack
from fishrp.models.demography.growth_rate import euler_lotka
from fishrp.models.recruitment.fit import Pairs
from fishrp.stock.stock import Stock


def covariates_table(stock: Stock) -> pd.DataFrame:
    """What the comparison across stocks needs. A stock without covariates still has a row, for its name."""
    covariates = stock.growth_rate.covariates or {"": np.nan}
    about = {"stock": stock.id, "name": stock.name, "group": stock.growth_rate.group}
    return pd.DataFrame(about | {"covariate": list(covariates), "value": list(covariates.values())})


def euler_lotka_table() -> pd.DataFrame:
    """r against the annual slope, for the paper's Figure 1."""
    annual = np.geomspace(1, 120, 40)
    return stack(
        {
            "age_at_maturity": age,
            "adult_survival": survival,
            "annual_slope": annual,
            "rm": euler_lotka(annual, age, survival),
        }
        for age in (2.0, 4.0, 7.0)
        for survival in (0.0, 0.4, 0.8)
    )


def lines_table(slopes: list[Slope], pairs: Pairs, spr0: float) -> pd.DataFrame:
    """The curve or line behind each slope from the series, and the unfished replacement line."""
    spawners = np.linspace(0, 1.05 * pairs.spawners.max(), 106)
    lines = {
        slope.model: slope.spawners[0] / spr0 * spawners * np.exp(-slope.decay * spawners)
        for slope in slopes
        if slope.model in ("ricker", "median", "origin")
    }
    lines["replacement"] = spawners / spr0
    return stack({"model": model, "spawners": spawners, "recruits": recruits} for model, recruits in lines.items())
