"""A cascade's equations at a profile, and their Jacobian, which is block-tridiagonal.

Each stage has a balance and an equilibrium for each compound, both in logarithms so that traces keep their digits, and
an energy balance. In a condenser or a reboiler, its ratio takes the place of that, and the duty follows.
"""

import warnings
from functools import cached_property
from typing import NamedTuple

import numpy as np

from thermo_pkg import ConsistencyWarning
from thermo_pkg.kit import Array
from thermo_pkg.unit_operations.stages.cascade import BOILUP, REFLUX, Cascade, Profile
from thermo_pkg.unit_operations.stages.phases import Fluid

_TRACE = 1e-200  # of each compound is fed to each stage, so that no flow underflows
_ENERGY = 2e4  # J/mol, to scale the energy balances
_UNSPLIT_REFLUX = 0.9  # the share that a decanter returns while it holds one liquid, so that an entrainer builds up


class Flow(NamedTuple):
    """Of each compound and of enthalpy, with slopes in some unknowns. Either may have a first axis for the stages."""

    amounts: Array
    slopes: Array

    def plus(self, other: "Flow", factor: float = 1.0) -> "Flow":
        return Flow(self.amounts + factor * other.amounts, self.slopes + factor * other.slopes)


class Holdup(NamedTuple):
    """A step in time: `rate` of each stage's old liquid is fed to it, and as much of the new one is drawn."""

    rate: float
    liquids: Array


class Equations:
    """`above`, `own` and `below` are the slopes of each stage's `residuals` in the unknowns of those stages."""

    def __init__(self, cascade: Cascade, profile: Profile, holdup: Holdup | None = None) -> None:
        self.cascade, self.profile, self.n = cascade, profile, cascade.mixture.n
        count, width = profile.stages.shape
        self.residuals, self.by_ratios = np.zeros((count, width)), np.zeros((count, width, 2))
        self.above, self.own, self.below = np.zeros((3, count, width, width))
        self._columns = {"liquid": np.r_[: self.n, width - 1], "vapor": np.r_[self.n : width]}
        with warnings.catch_warnings():  # a trial profile may be far colder than the answer
            warnings.filterwarnings("ignore", ".*negative heat capacity", ConsistencyWarning)
            self._evaluate_phases()
        self._balance(holdup)
        self._equilibrate()
        self._close_ends()

    def _evaluate_phases(self) -> None:
        cascade, mixture, liquid, vapor = self.cascade, self.cascade.mixture, self.profile.liquid, self.profile.vapor
        self.L, self.V = liquid.sum(1), vapor.sum(1)
        self.x, self.y = liquid / self.L[:, None], vapor / self.V[:, None]
        states = list(zip(self.profile.T.tolist(), cascade.P.tolist(), strict=True))
        self.vapors = [mixture.one_phase(y, *state, cascade.rising) for y, state in zip(self.y, states, strict=True)]
        self.liquids = [
            mixture.liquids(x, *state)
            if cascade.may_split or (j == 0 and cascade.decanter)
            else mixture.one_phase(x, *state, "liquid")
            for j, (x, state) in enumerate(zip(self.x, states, strict=True))
        ]
        self.molar_liquids = np.array([sum(layer.amounts for layer in each.layers) for each in self.liquids])

    def _streams(self, fluids: list[Fluid], totals: Array, kind: str, draws: Array) -> tuple[Flow, Flow]:
        """What passes on from each stage, and what is drawn at a fixed rate."""
        amounts = np.array([sum(layer.amounts for layer in each.layers) for each in fluids])
        slopes, growth = np.zeros((*amounts.shape, 2 * self.n + 1)), np.zeros((len(fluids), 1, 2 * self.n + 1))
        slopes[..., self._columns[kind]] = [sum(layer.slopes for layer in each.layers) for each in fluids]
        growth[:, 0, self._columns[kind][:-1]] = amounts[:, :-1]
        passing = Flow(totals[:, None] * amounts, totals[:, None, None] * slopes)
        return passing, Flow(draws[:, None] * amounts, draws[:, None, None] * (slopes - amounts[..., None] * growth))

    def _balance(self, holdup: Holdup | None) -> None:
        cascade, n, rate = self.cascade, self.n, holdup.rate if holdup else 0.0
        down, drawn_liquid = self._streams(self.liquids, self.L, "liquid", cascade.liquid_draws + rate)
        up, drawn_vapor = self._streams(self.vapors, self.V, "vapor", cascade.vapor_draws)
        if cascade.condenser == "total":
            up.amounts[0], up.slopes[0] = 0.0, 0.0
        self._top = Flow(down.amounts[0].copy(), down.slopes[0].copy()), Flow(up.amounts[0], up.slopes[0])
        leaving = down.plus(up).plus(drawn_liquid).plus(drawn_vapor)
        self._by_reflux = self._return_reflux(down) if cascade.condenser == "total" else np.zeros(n + 1)
        entering = cascade.feeds + _TRACE + (rate * holdup.liquids if holdup else 0.0)
        entering[1:] += down.amounts[:-1]
        entering[:-1] += up.amounts[1:]
        self._down, self._up, self._entering, self._leaving = down, up, entering, leaving

        # The energy is counted from each compound's own mean, or its zero would mix the compounds' errors into it.
        weights = np.zeros((2, len(entering), n + 1, n + 1))
        for side, amounts in enumerate((entering, leaving.amounts)):
            weights[side][:, np.arange(n), np.arange(n)] = 1 / amounts[:, :n]
        partial_H = down.slopes[:, n, :n] / (down.amounts[:, :n] + 1e-300)
        partial_H[0] = partial_H[min(1, len(partial_H) - 1)]
        of_energy = np.column_stack([-partial_H, np.ones(len(entering))])
        weights[:, :, n] = of_energy / (_ENERGY * leaving.amounts[:, :n].sum(1, keepdims=True))
        rows = np.r_[:n, 2 * n]
        self.residuals[:, :n] = np.log(entering[:, :n] / leaving.amounts[:, :n])
        self.residuals[:, -1] = (weights[0, :, n] * (entering - leaving.amounts)).sum(1)
        self.own[:, rows] = -weights[1] @ leaving.slopes
        self.above[1:, rows], self.below[:-1, rows] = weights[0, 1:] @ down.slopes[:-1], weights[0, :-1] @ up.slopes[1:]
        if cascade.condenser == "total":
            self.by_ratios[1, rows, REFLUX] = weights[0, 1] @ self._by_reflux

    def _return_reflux(self, down: Flow) -> Array:
        """Put the reflux in the place of the condensate, and return its slope in the logarithm of the reflux ratio."""
        cascade, layers, whole = self.cascade, self.liquids[0].layers, self._top[0]
        share = float(1 / (1 + np.exp(-self.profile.ratios[REFLUX])))
        if not cascade.decanter or len(layers) == 1:
            share = _UNSPLIT_REFLUX if cascade.returns_one_layer else share
            down.amounts[0], down.slopes[0] = share * whole.amounts, share * whole.slopes
            return share * (1 - share) * whole.amounts
        layer = layers[cascade.returned_layer([each.phase for each in layers])]
        first = Flow(self.L[0] * layer.amounts, np.zeros_like(whole.slopes))
        first.slopes[:, self._columns["liquid"]] = self.L[0] * layer.slopes
        if cascade.returns_one_layer:
            down.amounts[0], down.slopes[0] = first
            return np.zeros(self.n + 1)
        # The chosen layer is returned first, and the other makes up what is lacking.
        has_enough = first.amounts[:-1].sum() >= share * self.L[0]
        base, part = (first.plus(first, -1.0), first) if has_enough else (first, whole.plus(first, -1.0))
        moles, moles_slopes = part.amounts[:-1].sum(), part.slopes[:-1].sum(0)
        factor = (share * self.L[0] - base.amounts[:-1].sum()) / moles
        factor_slopes = (share * whole.slopes[:-1].sum(0) - base.slopes[:-1].sum(0) - factor * moles_slopes) / moles
        down.amounts[0], down.slopes[0] = base.plus(part, factor)
        down.slopes[0] += np.outer(part.amounts, factor_slopes)
        return share * (1 - share) * self.L[0] / moles * part.amounts  # type: ignore[no-any-return]

    def _equilibrate(self) -> None:
        """Murphree's y = E·K·x + (1 − E)·y_below, as ln(y) = ln(the right side)."""
        n, E, unit = self.n, self.cascade.efficiencies[:, None], np.eye(self.n)
        gap = np.array([liquid.ln_f - vapor.ln_f for liquid, vapor in zip(self.liquids, self.vapors, strict=True)])
        gap_slopes, ln_y_slopes = np.zeros((2, len(gap), n, 2 * n + 1))
        gap_slopes[..., self._columns["liquid"]] = [each.ln_f_slopes for each in self.liquids]
        gap_slopes[..., self._columns["vapor"]] -= [each.ln_f_slopes for each in self.vapors]
        rows = slice(n, 2 * n)
        if (E == 1).all():
            self.residuals[:, rows], self.own[:, rows] = gap, gap_slopes
            return
        ln_y_slopes[..., n:-1], fed = unit - self.y[:, None], self.cascade.fed_vapor[-1] + _TRACE
        with np.errstate(divide="ignore"):
            bypass = np.log((1 - E) * np.vstack([self.y[1:], fed / fed.sum()])) - np.log(self.y)
        self.residuals[:, rows] = np.logaddexp(np.log(E) + gap, bypass)
        bypassing = np.exp(bypass - self.residuals[:, rows])[..., None]
        self.own[:, rows] = (1 - bypassing) * gap_slopes - bypassing * ln_y_slopes
        self.below[:-1, rows] = bypassing[:-1] * ln_y_slopes[1:]

    def _close_ends(self) -> None:
        cascade, n, ratios = self.cascade, self.n, self.profile.ratios
        x, y, ln_L, ln_V = self.x, self.y, np.log(self.L), np.log(self.V)
        if cascade.condenser == "total":
            self._replace_last(0, ln_V[0], np.r_[0 * x[0], y[0], 0])
        elif cascade.condenser:
            self._replace_last(0, ln_L[0] - ln_V[0] - ratios[REFLUX], np.r_[x[0], -y[0], 0])
            self.by_ratios[0, -1, REFLUX] = -1.0
        if cascade.has_reboiler:
            self._replace_last(-1, ln_V[-1] - ln_L[-1] - ratios[BOILUP], np.r_[-x[-1], y[-1], 0])
            self.by_ratios[-1, -1, BOILUP] = -1.0
        for j in np.flatnonzero(np.isfinite(cascade.temperatures)).tolist():
            self._replace_last(j, (self.profile.T[j] - cascade.temperatures[j]) / 10, np.eye(2 * n + 1)[-1] / 10)
        if cascade.condenser == "total" and np.isfinite(cascade.temperatures[0]):  # subcooled, it has no bubble
            self.residuals[0, n:-1], self.own[0, n:-1] = 0.0, np.eye(2 * n + 1)[n:-1]

    def _replace_last(self, stage: int, residual: float, slopes: Array) -> None:
        self.residuals[stage, -1], self.own[stage, -1] = residual, slopes
        self.above[stage, -1] = self.below[stage, -1] = self.by_ratios[stage, -1] = 0.0

    @cached_property
    def flows(self) -> dict[str, Flow]:
        """Those that specifications name, with their slopes in all the stages' unknowns and then in the ratios.

        Of "condenser" and "reboiler", the first entry is T and the last is the heat that is taken or given.
        """
        count, width = self.profile.stages.shape

        def widened(flow: Flow, stage: int, by_reflux: Array | float = 0.0) -> Flow:
            slopes = np.zeros((self.n + 1, count * width + 2))
            slopes[:, stage * width : (stage + 1) * width], slopes[:, count * width + REFLUX] = flow.slopes, by_reflux
            return Flow(flow.amounts, slopes)

        def of_stage(every: Flow, stage: int) -> Flow:
            by_reflux = self._by_reflux if every is self._down and stage == 0 else 0.0
            return widened(Flow(every.amounts[stage], every.slopes[stage]), stage, by_reflux)

        def heat_into(stage: int, sign: float) -> Flow:
            heat = of_stage(self._leaving, stage)
            for every, neighbor in (self._down, stage - 1), (self._up, stage + 1):
                heat = heat.plus(of_stage(every, neighbor), -1.0) if 0 <= neighbor < count else heat
            amounts, slopes = sign * (self._leaving.amounts[stage] - self._entering[stage]), sign * heat.slopes
            amounts[0], slopes[0], slopes[0, (stage + 1) * width - 1] = self.profile.T[stage], 0.0, 1.0
            return Flow(amounts, slopes)

        reflux, is_total = of_stage(self._down, 0), self.cascade.condenser == "total"
        return {
            "distillate": widened(self._top[0], 0).plus(reflux, -1.0) if is_total else widened(self._top[1], 0),
            "bottoms": of_stage(self._down, count - 1),
            "reflux": reflux,
            "boilup": of_stage(self._up, count - 1),
            "condenser": heat_into(0, -1.0),
            "reboiler": heat_into(count - 1, 1.0),
        }

    @property
    def heats(self) -> Array:
        """What each stage must be given."""
        return self._leaving.amounts[:, -1] - self._entering[:, -1]
