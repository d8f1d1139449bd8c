"""The state at which a solid first appears, on cooling or on compression."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import InputError, MissingParameterWarning, NoSolutionError, warn
from thermo_pkg.interfaces.solids import Solid
from thermo_pkg.package.flashing.failures import failure
from thermo_pkg.package.flashing.golden_section import Sample, zero_near_minimum
from thermo_pkg.package.flashing.problems import PLAIN_TP
from thermo_pkg.package.model import input_checks
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.package.results.flash import FlashResult
from thermo_pkg.package.results.text import conditions
from thermo_pkg.solvers.flash_routines import finish
from thermo_pkg.solvers.freezing import measure_saturations
from thermo_pkg.solvers.python_calls import load_feed
from thermo_pkg.solvers.solids.saturation import add_solid
from thermo_pkg.solvers.solids.tp_flash import flash_stable
from thermo_pkg.solvers.workspace.memory import FAILED, SOLVED

_COLDEST = 0.15  # of the lowest melting point
_LOWEST_P, _HIGHEST_P = 1e-3, 5e8
_FAR = 50.0  # a distance that stands for infinity
# A step in ln T or ln P is the distance over the first, and between the other two. No solid comes nearer than that.
_T_STEPS, _P_STEPS = (80.0, 0.012, 0.1), (1.5, 0.3, 3.0)


class Onset:
    """How far a feed is from forming the `wanted` solids. The package's other solids form where they are stable."""

    def __init__(self, resolved: ResolvedModel, z: Array, wanted: Callable[[Solid], Any]) -> None:
        self._resolved, self.z, tables = resolved, z, resolved.solids.tables
        is_formed = np.arange(len(tables.solids)) < tables.formed
        is_wanted = is_formed & [bool(wanted(each) and _can_form(resolved, z, each)) for each in tables.solids]
        self.solids = [each for each, is_it in zip(tables.solids, is_wanted, strict=True) if is_it]
        self._T_below, self._saturations = np.where(is_wanted, np.inf, 0.0), np.zeros(len(is_wanted))
        self._is_formed, self._is_allowed = is_formed, is_formed & ~is_wanted

    def distance(self, T: float, P: float) -> float:
        """By how much the ln f of the nearest solid's host falls short. It leaves the state in the workspace."""
        solver = self._resolved.compiled.solver()
        load_feed(solver, self.z)
        frozen = solver.work.frozen
        try:
            frozen.is_on, frozen.is_allowed[:] = True, self._is_allowed
            status = flash_stable.native(solver.address, T, P)
        finally:
            frozen.is_allowed[:] = self._is_formed
        solver.check()
        if status == FAILED:
            raise failure(
                self._resolved, PLAIN_TP._replace(solids=bool(self._is_allowed.any())), self.z, [T, P], status
            )
        measure_saturations(solver.work, self._T_below, self._saturations)
        return min(-float(self._saturations.max()), _FAR)

    def on_cooling(self, P: float, T_low: float = 0.0, T_near: float | None = None) -> FlashResult | None:
        """The search comes from the warm side, since a solid may dissolve again where a liquid forms."""
        low, high = self._resolved.compiled.T_limits
        melting = [min(each.T_melting * 1.001, each.T_max) for each in self.solids]
        start = max(min(T_near or math.inf, max(melting), high), low)
        while (distance := self.distance(start, P)) <= 0 and start < high:
            start = min(start * 1.05, high)
        end = max(T_low, low, _COLDEST * min(melting))
        T = _first_zero(lambda T: self.distance(T, P), (start, distance), end, _T_STEPS) if start > end else None
        return None if T is None else self._state(T, P)

    def on_compression(self, T: float) -> FlashResult | None:
        start = _LOWEST_P
        while (distance := self.distance(T, start)) <= 0 and start > 1e-90:
            start *= 1e-6
        P = _first_zero(lambda P: self.distance(T, P), (start, distance), _HIGHEST_P, _P_STEPS)
        return None if P is None else self._state(T, P)

    def on_expansion(self, T: float, P_start: float) -> FlashResult | None:
        P = _first_zero(lambda P: self.distance(T, P), (P_start, self.distance(T, P_start)), _LOWEST_P, _P_STEPS)
        return None if P is None else self._state(T, P)

    def _state(self, T: float, P: float) -> FlashResult | None:
        """With the solid at a fraction of zero. There is none where the search has only met a solid's `T_max`."""
        if abs(self.distance(T, P)) > 1e-7:
            return None
        solver = self._resolved.compiled.solver()
        add_solid(solver.work, int(self._saturations.argmax()))
        finish(solver.work, SOLVED, solver.work.result)
        return FlashResult(self._resolved, solver.record().tobytes(), ("T", "P"))


def _can_form(resolved: ResolvedModel, z: Array, solid: Solid) -> bool:
    present = {name for name, amount in zip(resolved.components.names, z, strict=True) if amount > 0}
    return solid.compound in present and (not solid.cages or any(present & set(cage.guests) for cage in solid.cages))


def _first_zero(
    distance: Callable[[float], float], start: Sample, end: float, steps: tuple[float, ...]
) -> float | None:
    from scipy.optimize import brentq

    (slope, shortest, longest), samples = steps, [start]
    while samples[-1][1] > 0 and samples[-1][0] != end:
        place, value = samples[-1]
        factor = math.exp(min(max(value / slope, shortest), longest))
        place = min(place * factor, end) if end > place else max(place / factor, end)
        samples.append((place, distance(place)))
        is_dip = len(samples) > 2 and samples[-3][1] > samples[-2][1] < samples[-1][1]
        if is_dip and (inside := zero_near_minimum(distance, *samples[-3:])) is not None:
            samples[-2:] = [(inside, 0.0)]
    if samples[-1][1] > 0 or len(samples) == 1:
        return None
    return float(brentq(distance, samples[-2][0], samples[-1][0], xtol=1e-300, rtol=1e-14))


def hydrate_point(resolved: ResolvedModel, z: Any, T: float | None, P: float | None) -> FlashResult:
    z = input_checks.mole_fractions(resolved, z)
    onset, present = Onset(resolved, z, lambda solid: solid.cages), _present(resolved, z)
    unknown = ", ".join(name for name in resolved.solids.missing_guests if name in present)
    if not onset.solids:
        if not any(compound.is_water for compound in present.values()):
            raise NoSolutionError("There is no hydrate point: z holds no water. `saturate` adds what a gas can carry.")
        why = f"the package has no data on the hydrate of {unknown}" if unknown else "z holds no guest that it knows"
        raise NoSolutionError(f"There is no hydrate point: {why}. pkg.report() lists the hydrates and their guests.")
    state = _search(resolved, onset, "hydrate_point", T, P)
    if unknown:
        warn(
            f"The package has no data on {unknown} in hydrates, so one may form sooner than this says.",
            MissingParameterWarning,
        )
    if state is None and T is None:
        raise NoSolutionError(
            f"There is no hydrate point at {P:.7g} Pa, however cold: the guests are too dilute, the pressure is too "
            "low, or the water is held as ice or by an inhibitor."
        )
    if state is None:
        raise NoSolutionError(
            f"There is no hydrate point at {T:.7g} K, up to {_HIGHEST_P / 1e5:g} bar: it is too warm for these guests, "
            "or the stream is too dry or too well inhibited."
        )
    return state


def freezing_point(resolved: ResolvedModel, z: Any, T: float | None, P: float | None) -> FlashResult:
    z = input_checks.mole_fractions(resolved, z)
    onset, present = Onset(resolved, z, lambda solid: True), _present(resolved, z)
    lacking = [resolved.components.compounds[i] for i in resolved.solids.lacking if z[i] > 0]
    if not onset.solids:
        raise NoSolutionError(
            f"There is no freezing point: the package has no data on solid {' or '.join(present)}. A Compound needs "
            "a measured T_triple and H_fusion."
        )
    state = _search(resolved, onset, "freezing_point", T, P)
    if state is None:
        where = f"{P:.7g} Pa" if T is None else f"{T:.7g} K, up to {_HIGHEST_P / 1e5:g} bar"
        known = " or ".join(solid.label for solid in onset.solids)
        raise NoSolutionError(f"There is no freezing point at {where}: no {known} forms.")
    doubts = [f"solid {c.name}" for c in lacking if state.T < (c.T_triple or c.Tc)]
    doubts += [f"{name} in hydrates" for name in resolved.solids.missing_guests if name in present and _is_wet(present)]
    if doubts:
        warn(
            f"The package has no data on {' or '.join(doubts)}, so a solid may form before "
            f"{conditions(state.T, state.P)}.",
            MissingParameterWarning,
        )
    return state


def _present(resolved: ResolvedModel, z: Array) -> dict[str, Any]:
    return {each.name: each for each, amount in zip(resolved.components.compounds, z, strict=True) if amount > 0}


def _is_wet(present: dict[str, Any]) -> bool:
    return any(compound.is_water for compound in present.values())


def _search(resolved: ResolvedModel, onset: Onset, method: str, T: float | None, P: float | None) -> FlashResult | None:
    if (T is None) == (P is None):
        raise InputError(f"{method} takes either T or P.")
    if T is None:
        state = onset.on_cooling(input_checks.scalar(resolved, "P", P))
    else:
        state = onset.on_compression(input_checks.scalar(resolved, "T", T))
    if state:
        resolved.range_warnings.check(onset.z, state.T, state.T)
    return state
