"""Bayesian stock-recruit fits without a Markov chain. The model is that of Cerviño et al. (2013).

ln R is normal about the curve with precision τ; ln a has a normal prior, b and c uniform ones, and τ a gamma.
Given b and c, ln a integrates out exactly and τ on a short grid. That leaves one or two dimensions,
which an adaptive grid covers. Units are those of the pairs.
"""

from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from fishrp.models import Reals
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.fit import Fit, Pairs

# The residuals of this many curves stay in the processor's cache.
_BLOCK = 500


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


class _Rest(NamedTuple):
    """ln a, τ and the deviance for each draw of b and c, and each year's residual summed over the draws."""

    log_a: Reals
    tau: Reals
    deviance: Reals
    residual_sums: Reals


def sample_posterior(kind: type[Curve], pairs: Pairs, prior: Prior, count: int, rng: np.random.Generator) -> Posterior:
    """`count` draws, each from the exact posterior, spread evenly over it by Latin hypercube sampling."""
    b_edges, c_edges, mass = _adapted_grid(kind, pairs, prior)
    by_cell, by_tau, by_a = ((rng.permutation(count) + rng.random(count)) / count for _ in range(3))
    cells = np.minimum(np.searchsorted(np.cumsum(mass), by_cell), mass.size - 1)
    b_cell, c_cell = np.unravel_index(cells, mass.shape)
    b = b_edges[b_cell] + np.diff(b_edges)[b_cell] * rng.random(count)
    c = c_edges[c_cell] + np.diff(c_edges)[c_cell] * rng.random(count)
    if "c" not in kind.parameters:
        c = np.ones(count)
    parts = []
    for start in range(0, count, _BLOCK):
        block = slice(start, start + _BLOCK)
        residuals = kind.unscaled_residuals(pairs.spawners, pairs.recruits, b[block], c[block])
        parts.append(_draw_rest(residuals, prior, by_tau[block], by_a[block]))
    log_a = np.concatenate([part.log_a for part in parts])
    tau = np.concatenate([part.tau for part in parts])
    deviance = np.concatenate([part.deviance for part in parts])
    # The plug-in is the mean fitted value. Mean parameters can lie off a curved posterior, making pD negative.
    mean_residuals = np.sum([part.residual_sums for part in parts], axis=0) / count
    effective = deviance.mean() - _deviance(mean_residuals @ mean_residuals, tau.mean(), len(pairs))
    return Posterior(
        draws=Fit(curve=kind(np.exp(log_a), b, c), sigma=tau**-0.5, rho=np.zeros(count), loglik=-deviance / 2),
        dic=float(deviance.mean() + effective),
        effective_parameters=float(effective),
        pressed=_pressed("b", b_edges, mass.sum(axis=1)) + _pressed("c", c_edges, mass.sum(axis=0)),
    )


def _adapted_grid(kind: type[Curve], pairs: Pairs, prior: Prior) -> tuple[Reals, Reals, Reals]:
    """Cell edges for b and c, and each cell's share of the posterior. Each pass moves edges to where the mass is."""
    b_cells, c_cells = (48, 16) if "c" in kind.parameters else (200, 1)
    low, high = prior.b
    even = np.linspace(low, high, b_cells // 2)
    b_start = np.unique(np.concatenate([even, np.geomspace(max(low, high * 1e-8), high, b_cells // 2)]))
    c_start = np.linspace(*prior.c, c_cells + 1)
    b_edges: Reals = b_start
    c_edges: Reals = c_start
    for _ in range(3):
        mass = _mass(kind, pairs, prior, b_edges, c_edges)
        b_edges = _refined(b_start, b_edges, mass.sum(axis=1), 2 * b_cells)
        c_edges = _refined(c_start, c_edges, mass.sum(axis=0), c_cells + 8) if c_cells > 1 else c_edges
    return b_edges, c_edges, _mass(kind, pairs, prior, b_edges, c_edges)


def _refined(start: Reals, edges: Reals, mass: Reals, count: int) -> Reals:
    # Following the square root of the density keeps cells in the tails too.
    spread = np.concatenate([[0.0], np.cumsum(np.sqrt(mass * np.diff(edges)))])
    share = np.concatenate([[0.0], np.cumsum(mass)])
    levels = (np.arange(count // 2) + 0.5) / (count // 2)
    return np.unique([*start, *np.interp(levels, share, edges), *np.interp(levels, spread / spread[-1], edges)])


def _mass(kind: type[Curve], pairs: Pairs, prior: Prior, b_edges: Reals, c_edges: Reals) -> Reals:
    b, c = np.meshgrid(*((edges[1:] + edges[:-1]) / 2 for edges in (b_edges, c_edges)), indexing="ij")
    grids = []
    for start in range(0, b.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        residuals = kind.unscaled_residuals(pairs.spawners, pairs.recruits, b.flat[block], c.flat[block])
        grids.append(_tau_grid(residuals, prior, 32))
    log_tau, log_density = (np.concatenate(parts) for parts in zip(*grids, strict=True))
    density = np.exp(log_density - log_density.max()).sum(axis=1) * (log_tau[:, 1] - log_tau[:, 0])
    mass = density.reshape(b.shape) * np.outer(np.diff(b_edges), np.diff(c_edges))
    return mass / mass.sum()


def _tau_grid(residuals: Reals, prior: Prior, nodes: int) -> tuple[Reals, Reals]:
    """For each row of residuals, a grid of ln τ and the log joint density on it, with ln a integrated out."""
    count = residuals.shape[1]
    mean = residuals.mean(axis=1, keepdims=True)
    rate = prior.tau_rate + np.sum((residuals - mean) ** 2, axis=1, keepdims=True) / 2
    shape = prior.tau_shape + (count - 1) / 2
    conflict = (mean - prior.log_a_mean) ** 2
    # A tight prior on ln a that disagrees with the data adds to the residuals, and so lowers τ.
    pull = np.where(prior.log_a_precision * conflict > 1, count * conflict, 0.0)
    low = np.log(shape / (rate + pull / 2)) - 5 / np.sqrt(shape) - 6 / shape
    high = np.log(shape / rate) + 5 / np.sqrt(shape)
    log_tau = low + (high - low) * np.linspace(0, 1, nodes)
    tau = np.exp(log_tau)
    variance = 1 / prior.log_a_precision + 1 / (count * tau)
    return log_tau, shape * log_tau - rate * tau - (np.log(variance) + conflict / variance) / 2


def _draw_rest(residuals: Reals, prior: Prior, by_tau: Reals, by_a: Reals) -> _Rest:
    """`residuals` are those of the curves with a = 1; `by_tau` and `by_a` are the quantiles to draw."""
    draws, years = residuals.shape
    log_tau, log_density = _tau_grid(residuals, prior, 160)
    mass = np.exp(log_density - log_density.max(axis=1, keepdims=True))
    cumulative = np.cumsum(mass, axis=1)
    target, rows = by_tau * cumulative[:, -1], np.arange(draws)
    cell = np.argmax(cumulative >= target[:, None], axis=1)
    within = 0.5 - (cumulative[rows, cell] - target) / mass[rows, cell]
    tau = np.exp(log_tau[rows, cell] + within * (log_tau[:, 1] - log_tau[:, 0]))
    precision = prior.log_a_precision + years * tau
    centre = (prior.log_a_precision * prior.log_a_mean + tau * residuals.sum(axis=1)) / precision
    log_a = centre + np.array([NormalDist().inv_cdf(share) for share in by_a]) / np.sqrt(precision)
    residuals = residuals - log_a[:, None]
    deviance = _deviance(np.sum(residuals**2, axis=1), tau, years)
    return _Rest(log_a=log_a, tau=tau, deviance=deviance, residual_sums=residuals.sum(axis=0))


def _deviance(squares: Reals, tau: Reals, count: int) -> Reals:
    return tau * squares + count * np.log(2 * np.pi / tau)


def _pressed(name: str, edges: Reals, mass: Reals) -> list[str]:
    """The bounds that cut the posterior off where it is still high. Zero counts only if the peak is there."""
    if len(mass) == 1:
        return []
    density = mass / np.diff(edges)
    height = density / density.max()
    ends = (("lower", height[0], 0.95 if edges[0] == 0 else 0.2), ("upper", height[-1], 0.2))
    return [f"the {end} bound of {name}" for end, reached, threshold in ends if reached > threshold]
