"""Fits each pair to all its points at once, with the prediction as the prior.

A fit is judged by what a flash returns. Both ends of a gap count, in ln x. A liquid that was measured as one may not
split. The relative volatility keeps its measured sign at both ends, which decides whether there is an azeotrope.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from thermo_pkg.kit import Array
from thermo_pkg_plugins.pairs.fit_priors import kij_spreads, nrtl_spreads
from thermo_pkg_plugins.solids.sublimation import CARBON_DIOXIDE
from training.constants import WATER
from training.pairs.binary_model import PARAMETERS
from training.pairs.dataset import Dataset
from training.pairs.least_squares import descend
from training.pairs.predicted_heats import loosened, predicted_heats
from training.pairs.residuals import residuals
from training.pairs.sources import SOURCES, Source

_MOST_POINTS = 120  # of a series
_INDEPENDENT = 25.0  # a long series counts as at most so many independent points, since its errors go together
_TEACHER_SHARE = 0.15  # what a correlation counts for where the same quantity was measured
_ENOUGH, _NEAR = 20, 15.0  # so many measured points supersede a correlation, up to so many kelvin away
_FALSE_SPLIT_PRICE = 3.0
_TRUE_SPLIT = 0.03  # a liquid may split if forbidding it doubles the error in pressure, and adds this much
_SOLUBILITIES = (Source.SOLUBILITY, Source.HANDBOOK_SOLUBILITY, Source.LABELLED_SOLUBILITY)
_CONDITION_MISSED = 0.03  # three quarters of its margin
_SIDE_MISSED = 3.0  # sigmas
_CONTRADICTED, _BEYOND_BELIEF = 0.7, 4.0  # in ln x
_RAISES = 4
_SETTLED = 1.2  # a growth of the predicted heats' sigmas that needs no further fit
_CLOSE = 0.1  # of the prior's spreads
# Factors of the prior's spreads. A binary's data are met about as well by parameters that differ widely in a ternary,
# and there the predictor's choice among them is the better one.
_ALONE, _IN_TERNARIES = 1.2, np.repeat([0.4, 1.0, 1.0, 0.5, 0.5, 1.0], 2)
# So much CO2 dissolves in water that its data fix how γ falls with x. Near the predictor's α, it falls far too fast.
_OWN_SHAPE, _OWN_SHAPE_FACTOR = {CARBON_DIOXIDE, WATER}, 4.0


class Problem(NamedTuple):
    """The binary points of one pair with their weights, and its prior."""

    points: Array
    weights: Array
    prior: Array
    spread: Array

    def only(self, chosen: Array) -> Problem:
        return self._replace(points=self.points[chosen], weights=self.weights[chosen])

    def including(self, points: Array, weight: float) -> Problem:
        weights = np.append(self.weights, np.full(len(points), weight))
        return self._replace(points=np.append(self.points, points), weights=weights)

    def weighted(self, factors: Array) -> Problem:
        return self._replace(weights=self.weights * factors)

    def solve(self, *starts: Array) -> tuple[Array, float]:
        """The best parameters from these starts, and their cost."""
        return min((descend(*self[:2], start, *self[2:]) for start in starts), key=lambda fit: fit[1])

    def errors(self, p: Array) -> Array:
        points = self.points.copy()
        points["pair"] = 0
        return residuals(points, p[None])

    def is_from(self, *sources: Source) -> Array:
        return np.isin(self.points["source"], [SOURCES.index(source) for source in sources])


def _spread(dataset: Dataset, pair: int, prior: Array, is_in_ternary: bool) -> Array:
    if dataset.is_classical[pair]:
        return np.array([*kij_spreads(prior, dataset.by_groups[pair, -1]), *[1e-9] * (PARAMETERS - 3)])
    has_own_shape = {dataset.compounds.cas[each[pair]] for each in (dataset.first, dataset.second)} == _OWN_SHAPE
    factors = (_IN_TERNARIES if is_in_ternary else _ALONE) * (_OWN_SHAPE_FACTOR if has_own_shape else 1.0)
    return np.array(nrtl_spreads(prior)) * factors


def _chosen_points(dataset: Dataset, series: Array) -> tuple[Array, Array]:
    """An even sample of each series, and the points' weights."""
    rows, weights = [np.zeros(0, int)], [np.zeros(0)]
    for each in series:
        start, size = dataset.series_start[each], dataset.series_size[each]
        count = min(size, _MOST_POINTS)
        rows.append(start + np.linspace(0, size - 1, count).round().astype(int))
        weight = SOURCES[dataset.series_source[each]].fit_weight * size / count / (1 + size / _INDEPENDENT)
        weights.append(np.full(count, weight))
    points = dataset.points[np.concatenate(rows)]
    return points, np.concatenate(weights) * np.where(_is_superseded(points), _TEACHER_SHARE, 1.0)


def _is_superseded(points: Array) -> Array:
    """CoolProp's points at the temperatures where bubble points were measured."""
    T = points["T"][points["source"] == SOURCES.index(Source.BUBBLE)]
    is_taught = np.isin(points["source"], [SOURCES.index(Source.COOLPROP), SOURCES.index(Source.COOLPROP_VAPOR)])
    is_covered = (points["T"] > T.min(initial=np.inf) - _NEAR) & (points["T"] < T.max(initial=0.0) + _NEAR)
    return is_taught & is_covered & (len(T) >= _ENOUGH)


def _best(problem: Problem) -> Array:
    p, cost = problem.solve(prior := problem.prior)
    if len(problem.points) and not problem.points["is_classical"][0] and cost > 1.2 * problem.weights.sum():
        # A poor fit may lie in the wrong valley.
        starts = [prior + problem.spread * np.pad([s, -s], (0, PARAMETERS - 2)) for s in (-1.5, 1.5)]
        other, other_cost = problem.solve(*starts, _with_more_wilson(prior))
        p = other if other_cost < cost else p
    return p


def _with_more_wilson(p: Array) -> Array:
    """About as nonideal at the ends, and farther from splitting."""
    return p * np.repeat([0.5, 1.0], 6) + np.pad(np.clip(p[1::-1] / 500, 0, 2), (8, 2))


def _with_one_gap(problem: Problem, free: Array) -> Array:
    """The price of a second gap rises slowly, or else the fit would close the true gap in its place."""
    is_guard, fits = problem.is_from(Source.ONE_GAP), []
    if not (problem.only(is_guard).errors(free) > 0).any():
        return free
    smaller_alphas = [
        np.pad(factors, (6, 4), constant_values=1) for factors in ((1, 1), (0.6, 1), (1, 0.6), (0.6, 0.6))
    ]
    for p in (problem.prior, *(free * each for each in smaller_alphas)):
        for share in (0.01, 0.1, 1.0):
            p, cost = problem.weighted(np.where(is_guard, share, 1.0)).solve(p)
        fits.append((p, cost))
    return min(fits, key=lambda fit: fit[1])[0]


def _pressure_error(problem: Problem, p: Array) -> float:
    errors = problem.only(problem.is_from(Source.BUBBLE)).errors(p)
    return float(np.median(np.abs(errors))) if len(errors) else 0.0


def missed(problem: Problem, p: Array) -> Array:
    """Which points belong to a finding that the parameters miss: a condition, or a whole side of a gap."""
    points, errors = problem.points, np.abs(problem.errors(p))
    is_missed = (points["kind"] > Source.ONE_GAP.kind) & (errors > _CONDITION_MISSED)
    for side in (1, -1):
        on_side = problem.is_from(*_SOLUBILITIES) & (points["side"] == side)
        if on_side.any() and np.median(errors[on_side] / points["sigma"][on_side]) > _SIDE_MISSED:
            is_missed |= on_side
    return is_missed


def insist(problem: Problem, p: Array) -> tuple[Problem, Array]:
    """Raises the weights of missed conditions, and then of missed sides too, unless that spoils other measurements."""
    is_condition = problem.points["kind"] > Source.ONE_GAP.kind
    for chosen in is_condition, np.ones_like(is_condition):
        raised, found = problem, p
        for _ in range(_RAISES):
            if not (is_missed := missed(raised, found) & chosen).any():
                break
            raised = raised.weighted(np.where(is_missed, 3.0, 1.0))
            found = raised.solve(found, *[_with_more_wilson(problem.prior)] * (found is p))[0]
        if not (_spoils(problem, p, found) or (chosen is not is_condition and _spoils_an_end(problem, p, found))):
            problem, p = raised, found
    return problem, p


def restored(problem: Problem, p: Array, were_met: Array) -> Array:
    """Parameters close to `p` that meet again the conditions which were met before, unless that spoils measurements."""
    is_wanted = were_met & (problem.points["kind"] > Source.ONE_GAP.kind)
    near, found = problem._replace(prior=p, spread=_CLOSE * problem.spread), p
    for _ in range(2 * _RAISES):
        if not (is_missed := missed(near, found) & is_wanted).any():
            break
        near = near.weighted(np.where(is_missed, 3.0, 1.0))
        found, _ = near.solve(found)
    return p if _spoils(problem, p, found) or _spoils_an_end(problem, p, found) else found


def _spoils(problem: Problem, before: Array, after: Array) -> bool:
    return _pressure_error(problem, after) > 2 * _pressure_error(problem, before) + _TRUE_SPLIT


def _spoils_an_end(problem: Problem, before: Array, after: Array) -> bool:
    """Whether a series of solubilities or of activity coefficients is now missed by much more."""
    dilute = problem.only(np.isin(problem.points["kind"], [Source.GAMMA.kind, Source.SOLUBILITY.kind]))
    growth = pd.Series(np.abs(dilute.errors(after)) - np.abs(dilute.errors(before)))
    return bool((growth.groupby([dilute.points["source"], dilute.points["x"] < 0.5]).median() > _CONTRADICTED).any())


def _credible(problem: Problem) -> Problem:
    """Without solubilities that the prediction misses beyond belief, nor the lack of a gap where it has one."""
    errors = np.abs(problem.errors(problem.prior))
    is_absurd = problem.is_from(Source.SOLUBILITY) & (errors > _BEYOND_BELIEF)
    may_split = (errors > 0) | problem.is_from(Source.LISTED_AS_SPLITTING, *_SOLUBILITIES).any()
    return problem.only(~(is_absurd | (problem.is_from(Source.NO_GAP) & may_split)))


def _with_heats(problem: Problem, heats: Array) -> Problem:
    """Rough fits show how far the data move the pair from its prediction."""
    unguarded = problem.only(~problem.is_from(Source.ONE_GAP, Source.ONE_LIQUID))
    p, held, weight = problem.prior, heats, Source.PREDICTED_HEAT.fit_weight
    for _ in range(_RAISES if len(heats) else 0):
        p, _ = unguarded.including(held, weight).solve(p)
        before, held = held, loosened(heats, problem.prior, p)
        if (held["sigma"] < _SETTLED * before["sigma"]).all():
            break
    return problem.including(held, weight)


def fit_pair(problem: Problem) -> tuple[Problem, Array]:
    """The parameters, and the problem that they solve. A boiling liquid is held to be one, unless the data show two."""
    is_guard = problem.is_from(Source.ONE_LIQUID)
    unguarded = problem.only(~is_guard)
    free = _with_one_gap(unguarded, _best(unguarded.only(~unguarded.is_from(Source.ONE_GAP))))
    guarded = problem.weighted(np.where(is_guard, _FALSE_SPLIT_PRICE, 1.0))
    if not (problem.only(is_guard).errors(free) > 0).any():
        return insist(guarded, free)
    held, _ = guarded.solve(free, problem.prior)
    return insist(unguarded, free) if _spoils(problem, free, held) else insist(guarded, held)


def fit_pairs(
    dataset: Dataset, pairs: Array, priors: Array, in_ternaries: Collection[int] = ()
) -> tuple[dict[int, Problem], Array]:
    """`priors` and the parameters have a row for every pair of the dataset."""
    bounds, fitted, problems = np.searchsorted(dataset.series_pair, np.arange(len(dataset) + 1)), priors.copy(), {}
    heats = predicted_heats(dataset, pairs, priors)
    heats_pair = heats["pair"].copy()  # a field of records is slow to search
    for pair in pairs.tolist():
        series = np.arange(bounds[pair], bounds[pair + 1])
        series = series[dataset.series_source[series] != SOURCES.index(Source.UNIFAC)]
        spread = _spread(dataset, pair, priors[pair], pair in in_ternaries)
        problem = Problem(*_chosen_points(dataset, series), priors[pair], spread)
        problems[pair], fitted[pair] = fit_pair(_with_heats(_credible(problem), heats[heats_pair == pair]))
    return problems, fitted
