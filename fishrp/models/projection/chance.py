"""The random numbers of a projection. One set serves every F and every scenario, so that they compare fairly."""

from dataclasses import dataclass, fields, replace

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.projection.biology import Biology

# EqSim's limit on recruitment errors, in standard deviations.
_WIDEST_DEVIATE = 3


@dataclass(frozen=True)
class Errors:
    """The sizes of the errors, all on the log scale. Those of recruitment have a value for each replicate.

    `advice_sd` is the SD of the advice error's yearly innovation (EqSim's Fcv), `advice_rho` its
    autocorrelation (Fphi), and `assessment_sd` the error in the stock size that a rule sees (SSBcv).
    """

    recruitment_sd: Reals
    recruitment_rho: Reals | float
    advice_sd: float = 0.0
    advice_rho: float = 0.0
    assessment_sd: float = 0.0


@dataclass(frozen=True)
class Chance:
    """As (years, replicates): the biology year and selectivity year that are drawn, and three factors of error.

    An advice or assessment error of no size has one column for all replicates, which spares sending it to workers.
    """

    biology: Integers
    selectivity: Integers
    recruitment: Reals
    advice: Reals
    assessment: Reals

    @property
    def year_count(self) -> int:
        return self.recruitment.shape[0]

    @property
    def replicate_count(self) -> int:
        return self.recruitment.shape[1]

    def part(self, replicates: slice) -> "Chance":
        shape = self.recruitment.shape
        in_full = {field.name: np.broadcast_to(getattr(self, field.name), shape) for field in fields(self)}
        return Chance(**{name: values[:, replicates] for name, values in in_full.items()})

    def without_advice_error(self) -> "Chance":
        return replace(self, advice=_no_error(self.year_count))

    def repeated(self) -> "Chance":
        return Chance(**{field.name: np.tile(getattr(self, field.name), (2, 1)) for field in fields(self)})


def draw_chance(biology: Biology, errors: Errors, years: int, seed: int) -> Chance:
    """Each kind of chance has its own stream, so that changing one does not reshuffle the others."""
    shape = (years, len(errors.recruitment_sd))
    biology_rng, selectivity_rng, recruitment_rng, advice_rng, assessment_rng = np.random.default_rng(seed).spawn(5)
    rho = np.asarray(errors.recruitment_rho, dtype=np.float32)
    deviates = np.clip(autocorrelated(shape, 1.0, rho, recruitment_rng), -_WIDEST_DEVIATE, _WIDEST_DEVIATE)
    stationary_advice_sd = errors.advice_sd / np.sqrt(1 - errors.advice_rho**2)
    return Chance(
        biology=biology_rng.integers(biology.biology_year_count, size=shape, dtype=np.int16),
        selectivity=selectivity_rng.integers(biology.selectivity_year_count, size=shape, dtype=np.int16),
        recruitment=np.exp(deviates * errors.recruitment_sd.astype(np.float32)),
        advice=_lognormal(shape, stationary_advice_sd, errors.advice_rho, advice_rng),
        assessment=_lognormal(shape, errors.assessment_sd, 0.0, assessment_rng),
    )


def _lognormal(shape: tuple[int, int], sd: float, rho: float, rng: np.random.Generator) -> Reals:
    return np.exp(autocorrelated(shape, sd, rho, rng)) if sd else _no_error(shape[0])


def _no_error(years: int) -> Reals:
    return np.ones((years, 1), dtype=np.float32)


def continued_errors(
    errors: Errors, last_residual: Reals | None, years_since: int, years: int, rng: np.random.Generator
) -> Reals:
    """Factors on recruitment, as (years, replicates), that carry on from each replicate's last log residual.

    The first of them comes `years_since` years after that residual. Without one, the errors start at random.
    """
    sd, rho = errors.recruitment_sd, errors.recruitment_rho
    deviates = autocorrelated((years_since + years, len(sd)), 1.0, rho, rng).astype(float)
    if last_residual is not None:
        last_deviate = np.divide(last_residual, sd, out=np.zeros(len(sd)), where=sd > 0)
        # An AR(1) series forgets its start at the rate rho, so one start can be exchanged for another.
        deviates += rho ** np.arange(len(deviates))[:, None] * (last_deviate - deviates[0])
    return np.exp(sd * np.clip(deviates[years_since:], -_WIDEST_DEVIATE, _WIDEST_DEVIATE))


def autocorrelated(shape: tuple[int, int], sd: float, rho: Reals | float, rng: np.random.Generator) -> Reals:
    """Stationary AR(1) normal errors down the first axis, with this stationary SD."""
    errors = rng.standard_normal(shape, dtype=np.float32)
    for year in range(1, len(errors)):
        errors[year] = rho * errors[year - 1] + np.sqrt(1 - rho**2) * errors[year]
    return errors * np.float32(sd)
