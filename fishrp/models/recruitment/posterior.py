"""Bayesian stock-recruit fits without a Markov chain. The model is that of Cerviño et al. (2013).

ln R is normal about the curve with precision τ; ln a has a normal prior, b and c uniform ones, and τ a gamma.
Given b and c, ln a integrates out exactly and τ on a short grid. That leaves one or two dimensions,
which an adaptive grid covers. Units are those of the pairs.
"""

from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from fishrp.models import Array
from fishrp.models.recruitment.fit import Fit, Pairs
from fishrp.models.recruitment.stock_recruit import BevertonHolt, Curve, HockeyStick, Ricker, Shepherd

_BLOCK = 4000


@dataclass(frozen=True)
class Prior:
    log_a_mean: float
    log_a_precision: float
    b: tuple[float, float]
    c: tuple[float, float]
    tau_shape: float
    tau_rate: float


class Posterior(NamedTuple):
    """The draws, DIC, its effective number of parameters, and the prior bounds that the posterior presses."""

    draws: Fit
    dic: float
    effective_parameters: float
    pressed: list[str]


def usual_b_range(kind: type[Curve], spawners: Array) -> tuple[float, float]:
    """A range for b that scales with the data. A breakpoint outside them cannot be told from one at their edge."""
    lowest, highest = float(spawners.min()), float(spawners.max())
    if kind is HockeyStick:
        return lowest, highest
    return 0.0, 10 / highest if kind is Ricker else 10 * highest


def usual_log_a(kind: type[Curve], pairs: Pairs) -> float:
    """A centre for the vague prior on ln a that moves with the units."""
    return float(np.log(pairs.recruits / (1.0 if kind is BevertonHolt else pairs.spawners)).mean())


def sample_posterior(kind: type[Curve], pairs: Pairs, prior: Prior, count: int, rng: np.random.Generator) -> Posterior:
    """`count` draws, each from the exact posterior, spread evenly over it by Latin hypercube sampling."""
    b_edges, c_edges, mass = _adapted_grid(kind, pairs, prior)
    by_cell, by_tau, by_a = ((rng.permutation(count) + rng.random(count)) / count for _ in range(3))
    cells = np.minimum(np.searchsorted(np.cumsum(mass), by_cell), mass.size - 1)
    b, c = (
        edges[at] + np.diff(edges)[at] * rng.random(count)
        for edges, at in zip((b_edges, c_edges), np.unravel_index(cells, mass.shape), strict=True)
    )
    c = c if kind is Shepherd else np.ones(count)
    blocks = [slice(start, start + _BLOCK) for start in range(0, count, _BLOCK)]
    parts = [_draw_rest(kind, pairs, prior, b[at], c[at], by_tau[at], by_a[at]) for at in blocks]
    log_a, tau, deviance = (np.concatenate([part[at] for part in parts]) for at in range(3))
    # The plug-in is the mean fitted value. Mean parameters can lie off a curved posterior, making pD negative.
    mean_residuals = np.sum([part[3] for part in parts], axis=0) / count
    effective = deviance.mean() - _deviance(mean_residuals @ mean_residuals, tau.mean(), len(pairs))
    draws = Fit(kind(np.exp(log_a), b, c), tau**-0.5, np.zeros(count), -deviance / 2)
    pressed = _pressed("b", b_edges, mass.sum(axis=1)) + _pressed("c", c_edges, mass.sum(axis=0))
    return Posterior(draws, float(deviance.mean() + effective), float(effective), pressed)


def _adapted_grid(kind: type[Curve], pairs: Pairs, prior: Prior) -> tuple[Array, Array, Array]:
    """Cell edges for b and c, and each cell's share of the posterior. Each pass moves edges to where the mass is."""
    b_cells, c_cells = (48, 16) if kind is Shepherd else (200, 1)
    low, high = prior.b
    even = np.linspace(low, high, b_cells // 2)
    b_start = np.unique(np.concatenate([even, np.geomspace(max(low, high * 1e-8), high, b_cells // 2)]))
    c_start = np.linspace(*prior.c, c_cells + 1)
    b_edges, c_edges = b_start, c_start
    for _ in range(3):
        mass = _mass(kind, pairs, prior, b_edges, c_edges)
        b_edges = _refined(b_start, b_edges, mass.sum(axis=1), 2 * b_cells)
        c_edges = _refined(c_start, c_edges, mass.sum(axis=0), c_cells + 8) if c_cells > 1 else c_edges
    return b_edges, c_edges, _mass(kind, pairs, prior, b_edges, c_edges)


def _refined(start: Array, edges: Array, mass: Array, count: int) -> Array:
    # Following the square root of the density keeps cells in the tails too.
    spread = np.concatenate([[0.0], np.cumsum(np.sqrt(mass * np.diff(edges)))])
    share = np.concatenate([[0.0], np.cumsum(mass)])
    levels = (np.arange(count // 2) + 0.5) / (count // 2)
    return np.unique([*start, *np.interp(levels, share, edges), *np.interp(levels, spread / spread[-1], edges)])


def _mass(kind: type[Curve], pairs: Pairs, prior: Prior, b_edges: Array, c_edges: Array) -> Array:
    b, c = np.meshgrid(*((edges[1:] + edges[:-1]) / 2 for edges in (b_edges, c_edges)), indexing="ij")
    log_tau, log_density = _tau_grid(_unscaled_residuals(kind, pairs, b.ravel(), c.ravel()), prior, 32)
    density = np.exp(log_density - log_density.max()).sum(axis=1) * (log_tau[:, 1] - log_tau[:, 0])
    mass = density.reshape(b.shape) * np.outer(np.diff(b_edges), np.diff(c_edges))
    return mass / mass.sum()


def _unscaled_residuals(kind: type[Curve], pairs: Pairs, b: Array, c: Array) -> Array:
    """ln R less ln of the curve with a = 1, as (b, years)."""
    if kind is Ricker:
        # Written out, because exp(−bS) underflows under a wide prior.
        return np.log(pairs.recruits / pairs.spawners) + b[:, None] * pairs.spawners
    return pairs.residuals(kind(np.ones(1), b, c))


def _tau_grid(residuals: Array, prior: Prior, nodes: int) -> tuple[Array, Array]:
    """For each row of residuals, a grid of ln τ and the log joint density on it, with ln a integrated out."""
    count = residuals.shape[1]
    mean = residuals.mean(axis=1, keepdims=True)
    rate = prior.tau_rate + np.sum((residuals - mean) ** 2, axis=1, keepdims=True) / 2
    shape = prior.tau_shape + (count - 1) / 2
    conflict = (mean - prior.log_a_mean) ** 2
    # A tight prior on ln a that disagrees with the data adds to the residuals, and so lowers τ.
    pull = count * conflict * (prior.log_a_precision * conflict > 1)
    low = np.log(shape / (rate + pull / 2)) - 5 / np.sqrt(shape) - 6 / shape
    high = np.log(shape / rate) + 5 / np.sqrt(shape)
    log_tau = low + (high - low) * np.linspace(0, 1, nodes)
    tau = np.exp(log_tau)
    variance = 1 / prior.log_a_precision + 1 / (count * tau)
    return log_tau, shape * log_tau - rate * tau - (np.log(variance) + conflict / variance) / 2


def _draw_rest(
    kind: type[Curve], pairs: Pairs, prior: Prior, b: Array, c: Array, by_tau: Array, by_a: Array
) -> tuple[Array, Array, Array, Array]:
    """ln a, τ and the deviance for each draw of b and c, and the residuals summed over the draws."""
    residuals = _unscaled_residuals(kind, pairs, b, c)
    log_tau, log_density = _tau_grid(residuals, prior, 160)
    mass = np.exp(log_density - log_density.max(axis=1, keepdims=True))
    cumulative = np.cumsum(mass, axis=1)
    target, rows = by_tau * cumulative[:, -1], np.arange(len(b))
    cell = np.argmax(cumulative >= target[:, None], axis=1)
    within = 0.5 - (cumulative[rows, cell] - target) / mass[rows, cell]
    tau = np.exp(log_tau[rows, cell] + within * (log_tau[:, 1] - log_tau[:, 0]))
    precision = prior.log_a_precision + len(pairs) * tau
    centre = (prior.log_a_precision * prior.log_a_mean + tau * residuals.sum(axis=1)) / precision
    log_a = centre + np.array([NormalDist().inv_cdf(share) for share in by_a]) / np.sqrt(precision)
    residuals = residuals - log_a[:, None]
    return log_a, tau, _deviance(np.sum(residuals**2, axis=1), tau, len(pairs)), residuals.sum(axis=0)


def _deviance(squares: Array, tau: Array, count: int) -> Array:
    return tau * squares + count * np.log(2 * np.pi / tau)


def _pressed(name: str, edges: Array, mass: Array) -> list[str]:
    """The bounds that cut the posterior off where it is still high. Zero counts only if the peak is there."""
    if len(mass) == 1:
        return []
    density = mass / np.diff(edges)
    height = density / density.max()
    ends = (("lower", height[0], 0.95 if edges[0] == 0 else 0.2), ("upper", height[-1], 0.2))
    return [f"the {end} bound of {name}" for end, reached, threshold in ends if reached > threshold]
