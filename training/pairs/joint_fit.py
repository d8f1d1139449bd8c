"""Fits the pairs that ternaries share to those and to their own binary points, all at once.

A ternary tells only how its three pairs act together. One sparse Gauss-Newton step shares its error among them by how
well each is known, where fitting them in turn would put all of it on the first.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from thermo_pkg.kit import Array
from training.pairs.binary_model import PARAMETERS, compiled
from training.pairs.dataset import Dataset
from training.pairs.least_squares import cost_of, loss, normal_equations, within_limits
from training.pairs.pair_fits import Problem, missed, restored
from training.pairs.ternary_model import TWO_LIQUIDS
from training.pairs.ternary_residuals import (
    FURTHER_WEIGHT,
    MARGIN,
    RESIDUALS,
    all_residuals,
    pairs_of,
    ternary_residuals,
)

_SIGMA = 0.01  # of the length of a point's residuals
_WEIGHTS = np.array([3.0, 1.0, 1.0])  # by the kind of point
_MOST_POINTS, _INDEPENDENT = 20, 15.0  # of one kind in a system
_TETHERS = (0.05,) * 4 + (0.015,) * 4 + (0.004,) * 20  # one for each step
_HOPELESS = 0.3  # a further liquid that is so much more stable shows a wrong tie line
_HEAVIEST = 30.0
_GROWTH, _SLACK = 1.2, 0.4  # a binary's errors may grow by this factor, and so many sigmas more
_SIZE = 3 * PARAMETERS


def fit_jointly(dataset: Dataset, systems: Array, problems: Mapping[int, Problem], start: Array) -> Array:
    """New parameters for every pair. `systems` marks the ternaries to fit."""
    points, weights = _chosen_points(dataset, systems)
    if not len(points):
        return start
    pairs, points["pairs"] = np.unique(points["pairs"], return_inverse=True)
    _, first, points["system"] = np.unique(points["system"], return_index=True, return_inverse=True)
    fit = _JointFit([problems[pair] for pair in pairs.tolist()], points, weights, points["pairs"][first], start[pairs])
    for number, tether in enumerate(_TETHERS):
        fit.step(tether)
        if number % 2:
            fit.insist(tether)
    fitted = start.copy()
    fitted[pairs] = fit.with_conditions_met()
    return fitted


def _chosen_points(dataset: Dataset, systems: Array) -> tuple[Array, Array]:
    """An even sample of each system's points of each kind, and their weights."""
    every = dataset.ternaries[systems[dataset.ternaries["system"]]]
    _, starts, sizes = np.unique(len(_WEIGHTS) * every["system"] + every["kind"], return_index=True, return_counts=True)
    counts = np.where(every["kind"][starts] == TWO_LIQUIDS, sizes, np.minimum(sizes, _MOST_POINTS))
    rows = [np.linspace(a, a + size - 1, n).round() for a, size, n in zip(starts, sizes, counts, strict=True)]
    points = every[np.concatenate([[], *rows]).astype(int)]
    weights = np.repeat(sizes / counts / (1 + sizes / _INDEPENDENT), counts)
    return points, weights * _WEIGHTS[points["kind"]]


class _JointFit:
    """Each pair has a damping of its own, so that one whose step goes wrong does not hold up the rest."""

    def __init__(self, problems: list[Problem], points: Array, weights: Array, members: Array, start: Array) -> None:
        self._problems, self._points, self._weights, self._members, self.p = problems, points, weights, members, start
        self._spreads, self._damping = np.array([each.spread for each in problems]), np.full(len(start), 3.0)
        self._were_met = [~missed(problem, p) for problem, p in zip(problems, start, strict=True)]
        self._allowed = [_GROWTH * _misfits(problem, p) + _SLACK for problem, p in zip(problems, start, strict=True)]
        self._own = np.arange(start.size).reshape(start.shape)  # the places of each pair's unknowns
        self._shared = self._own[members].reshape(len(members), _SIZE)

    def step(self, tether: float) -> None:
        binary = [normal_equations(*each[:2], p, *each[2:]) for each, p in zip(self._problems, self.p, strict=True)]
        own = tuple(map(np.array, zip(*binary, strict=True)))
        *shared, system_costs = _of_systems(self._points, self._weights, self.p, self._spreads, tether, True)
        pair_costs = self._pair_costs(self.p)
        curvature = _assembled(own[0], self._own, self.p.size) + _assembled(shared[0], self._shared, self.p.size)
        slope = own[1].ravel() + np.bincount(self._shared.ravel(), shared[1].ravel(), self.p.size)
        for _ in range(5):
            damped = (curvature + sparse.diags(np.repeat(self._damping, PARAMETERS))).tocsc()
            step = -splu(damped, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).solve(slope)
            trial = within_limits(self.p + self._spreads * step[self._own])
            of_pairs = self._pair_costs(trial) - pair_costs
            of_systems = _of_systems(self._points, self._weights, trial, self._spreads, tether, False)[2] - system_costs
            is_blamed = _is_worse_than_foreseen(of_pairs, *own, step[self._own])
            members = self._members[_is_worse_than_foreseen(of_systems, *shared, step[self._shared])]
            lengths = np.linalg.norm(step[self._own], axis=1)[members]
            is_blamed[members[lengths > 0.5 * lengths.max(1, keepdims=True)]] = True
            self._damping = np.where(is_blamed, 5 * self._damping + 5, self._damping / 2)
            if of_pairs.sum() + of_systems.sum() < 0:
                self.p = trial
                return

    def insist(self, tether: float) -> None:
        """What a pair met alone, the ternaries may not take from it. And a further liquid costs more and more."""
        nearness = all_residuals(self._points, self.p, tether)[:, -1] / FURTHER_WEIGHT
        self._weights[(nearness > 0.8 * MARGIN) & (nearness < _HOPELESS) & (self._weights < _HEAVIEST)] *= 3.0
        for k, (problem, p) in enumerate(zip(self._problems, self.p, strict=True)):
            is_lost = (missed(problem, p) & self._were_met[k]) | (_misfits(problem, p) > self._allowed[k])
            self._problems[k] = problem.weighted(np.where(is_lost, 3.0, 1.0))

    def with_conditions_met(self) -> Array:
        """The last steps may leave a pair just beyond a condition, which has no slope while it holds."""
        return np.array([restored(*each) for each in zip(self._problems, self.p, self._were_met, strict=True)])

    def _pair_costs(self, parameters: Array) -> Array:
        return np.array([cost_of(*each[:2], p, *each[2:]) for each, p in zip(self._problems, parameters, strict=True)])


def _misfits(problem: Problem, p: Array) -> Array:
    """For each point, the mean loss of those from its source."""
    source, sizes = problem.points["source"], np.abs(problem.errors(p)) / problem.points["sigma"]
    return np.bincount(source, np.minimum(sizes, 8.0))[source] / np.bincount(source)[source]


def _assembled(blocks: Array, places: Array, size: int) -> sparse.coo_array:
    rows, columns = np.broadcast_arrays(places[:, :, None], places[:, None, :])
    return sparse.coo_array((blocks.ravel(), (rows.ravel(), columns.ravel())), (size, size))


def _is_worse_than_foreseen(changes: Array, curvatures: Array, slopes: Array, steps: Array) -> Array:
    foreseen = (slopes * steps).sum(1) + 0.5 * np.einsum("ki,kij,kj->k", steps, curvatures, steps)
    return changes - foreseen > 0.5 + 0.5 * np.abs(foreseen)


@compiled
def _of_systems(points, weights, parameters, spreads, tether, with_slopes):
    """Each system's curvature, slope and cost."""
    count = points[-1].system + 1
    curvatures, slopes, costs = np.zeros((count, _SIZE, _SIZE)), np.zeros((count, _SIZE)), np.zeros(count)
    values, gradient = np.empty(RESIDUALS), np.empty((RESIDUALS * with_slopes, 3, PARAMETERS))
    for k in range(len(points)):
        point = points[k]
        ternary_residuals(point, pairs_of(point, parameters), tether, values, gradient)
        cost, weight = loss(np.sqrt((values * values).sum()) / _SIGMA)
        costs[point.system] += weights[k] * cost
        if with_slopes:
            jacobian = (gradient * pairs_of(point, spreads)).reshape(RESIDUALS, _SIZE)
            weight *= weights[k] / _SIGMA**2
            curvatures[point.system] += weight * (jacobian.T @ jacobian)
            slopes[point.system] += weight * (values @ jacobian)
    return curvatures, slopes, costs
