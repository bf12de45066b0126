"""A stage-structured life table, its growth rate λ, and their derivatives. Rochet (2000), flatfish.

Parameters are a dict of arrays, each with a last axis (of length 1 unless it runs over adult stages):

- `whole`, `fraction`: age at maturity α′ + α″, and `recruit_age` r, in years;
- `p0`, `p1`: survival from egg to recruit, and per year from then to maturity;
- `z`: total mortality per year, from each stage to the next;
- `fecundity` (eggs), or else `a`, `b` and `length` (cm), which give a·L^b;
- `present`: 1 for each stage that exists. It lets tables with different numbers of stages be compared.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishrp.models import Integers, Reals

Parameters = dict[str, Reals]
OUTCOMES = ("lambda", "PS", "PRS")


def fecundity(parameters: Parameters) -> Reals:
    """Eggs per female at each adult stage."""
    if "fecundity" in parameters:
        return parameters["fecundity"]
    return parameters["a"] * parameters["length"] ** parameters["b"]


def split_age(age: Reals, stages: int) -> tuple[Reals, Reals]:
    """α′ and α″ for an estimate of age at maturity, which is the first row, and for any draws below it.

    The model jumps where α′ does. So a draw beyond the estimate's year of age does not start the fraction anew:
    it moves α′ by the excess, as a real number. With one stage there is no later spawning to wait for,
    so all fish spawn at α′ = α.
    """
    if stages == 1:
        return age, np.zeros_like(age)
    year_of_age = np.floor(age[0])
    fraction = np.clip(age - year_of_age, 0.0, 1.0)
    return age - fraction, fraction


def _total(values: Reals) -> Reals:
    return values.sum(axis=-1, keepdims=True)


def _later(values: Reals) -> Reals:
    """For each mortality, the sum over the stages that come after it."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., -2::-1]


class _Share(NamedTuple):
    """PS or PRS, and its derivatives by the parts of the stable structure that it is made of."""

    value: Reals
    by_maturing: Reals | float  # g
    by_all_adults: Reals  # U = Σu
    by_second_stage: Reals | float  # the second stage's u
    by_fraction: Reals  # α″


@dataclass(frozen=True)
class LifeTable:
    """`as_table_2` takes PS and PRS from the formula behind the paper's Table 2, and not its equation 3."""

    given: Parameters
    as_table_2: bool = False

    @cached_property
    def _stage(self) -> Integers:
        return np.arange(self.given["present"].shape[-1])

    @cached_property
    def _juvenile_years(self) -> Reals:
        return self.given["whole"] - self.given["recruit_age"]

    @cached_property
    def _log_reaching(self) -> Reals:
        """ln of survival from maturity to each stage."""
        z = self.given["z"]
        return -np.concatenate([np.zeros((*z.shape[:-1], 1)), np.cumsum(z, axis=-1)], axis=-1)

    @cached_property
    def _spawning(self) -> Reals:
        """c: the share of each stage that spawns."""
        return self.given["present"] * (1 - self.given["fraction"] * (self._stage == 0))

    def _renewal(self, log_lambda: Reals) -> tuple[Reals, Reals]:
        """ln(Σt/λ^α′), which is zero at the true λ, and the generation time, which is minus its slope."""
        given, ages = self.given, self.given["whole"] + self._stage
        with np.errstate(divide="ignore"):
            terms = np.log(self._spawning * fecundity(given)) + self._log_reaching - ages * log_lambda
        largest = terms.max(axis=-1, keepdims=True)
        shares = np.exp(terms - largest)
        young = np.log(given["p0"]) + self._juvenile_years * np.log(given["p1"])
        return young + largest + np.log(_total(shares)), _total(shares * ages) / _total(shares)

    def p0_for(self, growth: Reals) -> Reals:
        """The survival from egg to recruit that gives this λ."""
        return self.given["p0"] * np.exp(-self._renewal(np.log(growth))[0])

    @cached_property
    def growth(self) -> Reals:
        """λ per year. The equation is convex in ln λ, so Newton's method cannot fail."""
        log_lambda = np.zeros(1)
        for _ in range(200):
            excess, generation = self._renewal(log_lambda)
            log_lambda = log_lambda + excess / generation
            if np.all(np.abs(excess) < 1e-11):
                break
        return np.exp(log_lambda)

    @cached_property
    def _adults(self) -> Reals:
        """u: each stage against the first, in the stable structure, whether or not it is present."""
        return np.exp(self._log_reaching - self._stage * np.log(self.growth))

    @cached_property
    def _maturing(self) -> Reals:
        """g: fish in the first adult stage per recruit, in the stable structure."""
        return (self.given["p1"] / self.growth) ** self._juvenile_years

    def stable_structure(self) -> Reals:
        """The shares of recruits and of each adult stage."""
        adults = self._maturing * self._adults * self.given["present"]
        return np.concatenate([np.ones_like(adults[..., :1]), adults], axis=-1) / (1 + _total(adults))

    def outcome(self, name: str) -> Reals:
        """λ; PS, the share of spawners in the stock; or PRS, the share of repeat spawners among them."""
        if name == "lambda":
            return self.growth
        return self._share(name).value

    def _share(self, name: str) -> _Share:
        return self._spawners_share() if name == "PS" else self._repeat_spawners_share()

    def _spawners_share(self) -> _Share:
        maturing, fraction = self._maturing, self.given["fraction"]
        spawners = _total(self._adults * self.given["present"]) - fraction
        immature = np.ones_like(maturing) if self.as_table_2 else 1 + fraction * maturing
        stock = immature + maturing * spawners
        return _Share(
            value=maturing * spawners / stock,
            by_maturing=spawners / stock**2,
            by_all_adults=maturing * immature / stock**2,
            by_second_stage=0.0,
            by_fraction=-maturing / stock**2 if self.as_table_2 else -maturing / stock,
        )

    def _repeat_spawners_share(self) -> _Share:
        fraction = self.given["fraction"]
        adults = self._adults * self.given["present"]
        spawners = _total(adults) - fraction
        if self.as_table_2:
            return _Share(
                value=1 - 1 / spawners,
                by_maturing=0.0,
                by_all_adults=1 / spawners**2,
                by_second_stage=0.0,
                by_fraction=-1 / spawners**2,
            )
        second_stage = _total(adults[..., 1:2])
        first_time = 1 - fraction + fraction * second_stage
        return _Share(
            value=1 - first_time / spawners,
            by_maturing=0.0,
            by_all_adults=first_time / spawners**2,
            by_second_stage=-fraction / spawners,
            by_fraction=(1 - second_stage) / spawners - first_time / spawners**2,
        )

    def derivatives(self, name: str, *, fixed_lambda: bool = False) -> Parameters:
        """An outcome's derivative by each parameter. The paper holds λ fixed in those of PS and PRS."""
        if name == "lambda":
            return self._growth_derivatives
        given, share = self.given, self._share(name)
        by_log_maturing = share.by_maturing * self._maturing
        by_present = (share.by_all_adults + share.by_second_stage * (self._stage == 1)) * self._adults
        by_log_adults = by_present * given["present"]
        direct = {
            "whole": by_log_maturing * np.log(given["p1"] / self.growth),
            "fraction": share.by_fraction,
            "p1": by_log_maturing * self._juvenile_years / given["p1"],
            "z": -_later(by_log_adults),
            "present": by_present,
        }
        by_growth: Reals | float = 0.0
        if not fixed_lambda:
            by_growth = -(by_log_maturing * self._juvenile_years + _total(by_log_adults * self._stage)) / self.growth
        return {key: direct.get(key, 0.0) + by_growth * slope for key, slope in self._growth_derivatives.items()}

    @cached_property
    def _growth_derivatives(self) -> Parameters:
        """By implicit differentiation. Six of the paper's nine are misprinted."""
        given, growth, eggs = self.given, self.growth, fecundity(self.given)
        log_young = np.log(given["p0"]) + self._juvenile_years * np.log(given["p1"]) - given["whole"] * np.log(growth)
        scale = growth / self._renewal(np.log(growth))[1]
        # Each stage's part in λ, if all its fish spawn; and its actual part.
        potential = scale * eggs * np.exp(log_young + self._log_reaching - self._stage * np.log(growth))
        parts = potential * self._spawning
        slopes: dict[str, Reals] = {
            "whole": scale * np.log(given["p1"] / growth),
            "fraction": -potential[..., :1],
            "p0": scale / given["p0"],
            "p1": scale * self._juvenile_years / given["p1"],
        }
        if "fecundity" in given:
            slopes["fecundity"] = parts / eggs
        else:
            slopes["a"] = scale / given["a"]
            slopes["b"] = _total(parts * np.log(given["length"]))
            slopes["length"] = given["b"] * parts / given["length"]
        slopes["z"] = -_later(parts)
        slopes["present"] = potential * (1 - given["fraction"] * (self._stage == 0))
        return slopes
