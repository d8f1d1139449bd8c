"""The vapor fraction, continued past the bubble and dew points so that a host's solver finds a slope there.

It goes on as (H − H at the boundary)/(latent heat there), at the state's pressure. For a pure fluid that is the
thermodynamic quality. Where the isobar has no boundary, it goes on as P/(P at the boundary) − 1, on the isotherm.
Where that has none either, only a lower pressure can lead to one, and it is 1 + (P/pseudo-critical P)².
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.constants import R
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.package.results import evaluation
from thermo_pkg.package.results.differentiation import differentiate
from thermo_pkg.package.results.phase import Phase
from thermo_pkg.solvers import flash_routines
from thermo_pkg.solvers.phase_properties import TOTAL_H
from thermo_pkg.solvers.python_calls import SpecValue, load_feed
from thermo_pkg.solvers.specified.specifications import FRACTION, PRESSURE, TEMPERATURE
from thermo_pkg.solvers.workspace.state import StateRecord

_ON_THE_BOUNDARY = 1e-7  # in ln T or ln P: a flash does not see a phase that appears so near


class Continuation(NamedTuple):
    """A value, and its slopes in the state's own T, P, H or vapor_fraction, and in z."""

    value: float
    slopes: dict[str, float]
    by_z: Array


def continue_vapor_fraction(resolved: ResolvedModel, record: Array) -> Continuation:
    state = StateRecord(record, resolved.compiled.n)
    if state.is_vapor[0] and len(state.fractions) > 1:
        return Continuation(state.vapor_fraction, {"vapor_fraction": 1.0}, np.zeros(state.n))
    resolved.require("H", state.z)
    for along in ("P", "T"):
        for boundary in _boundaries(resolved, state, along):
            if boundary.faces(state):
                return _by_enthalpy(resolved, state, boundary) if along == "P" else _by_pressure(state, boundary)
    return _supercritical(resolved, state)


class _Boundary:
    """A bubble or dew point, with its derivatives by whichever of T and P it shares with the state, and by z."""

    def __init__(self, resolved: ResolvedModel, state: StateRecord, along: str) -> None:
        self.state, self.along, self.fraction = state, along, round(state.vapor_fraction)
        self._matrix, self._rows, _ = differentiate(resolved, state.record, (along, "vapor_fraction"))
        # Vapor forms as the other of T and P rises (+1) or falls (−1). A pure fluid's T and P stay, and its H rises.
        moves = self._matrix[self._rows["T" if along == "P" else "P"], 1] / (state.T if along == "P" else state.P)
        normal = 1 if along == "P" else -1
        self.direction = -normal if moves * normal < -_ON_THE_BOUNDARY else normal

    def row(self, name: str) -> Array:
        return self._matrix[self._rows[name]]

    def faces(self, state: StateRecord) -> bool:
        """Whether the state is on its outer side."""
        distance = state.T / self.state.T - 1 if self.along == "P" else state.P / self.state.P - 1
        return distance * self.direction * (1 if self.fraction else -1) >= -_ON_THE_BOUNDARY


def _boundaries(resolved: ResolvedModel, state: StateRecord, along: str) -> Iterator[_Boundary]:
    """The likeliest first. A dense fluid, which counts as a liquid, may lie beyond a retrograde dew point."""
    given = SpecValue(PRESSURE, state.P) if along == "P" else SpecValue(TEMPERATURE, state.T)
    own = round(state.vapor_fraction)
    for fraction in (own, 1 - own):
        for retrograde in (False, True):
            found = _flash(resolved, state, given, SpecValue(FRACTION, fraction), retrograde)
            if found is None:
                break  # a search for a normal point settles for a retrograde one
            yield _Boundary(resolved, found, along)


def _flash(
    resolved: ResolvedModel, state: StateRecord, given: SpecValue, wanted: SpecValue, retrograde: bool
) -> StateRecord | None:
    """It gives no warnings, since the user asked for no state there."""
    solver = resolved.compiled.solver()
    load_feed(solver, state.z)
    with solver.options(None, retrograde):
        count = flash_routines.flash(solver.work, *given, *wanted, False, False)
    return StateRecord(np.array(solver.results[count]), state.n) if count > 0 else None


def _by_enthalpy(resolved: ResolvedModel, state: StateRecord, boundary: _Boundary) -> Continuation:
    H, H_boundary = (evaluation.of_state(resolved, each.record.tobytes())[TOTAL_H] for each in (state, boundary.state))
    latent, latent_row = _latent_heat(resolved, boundary)
    scale = boundary.direction / abs(latent)
    beyond = scale * (H - H_boundary)
    row = -scale * boundary.row("H") - beyond / latent * latent_row
    return Continuation(boundary.fraction + beyond, {"H": scale, "P": row[0]}, row[2:])


def _by_pressure(state: StateRecord, boundary: _Boundary) -> Continuation:
    scale = boundary.direction / boundary.state.P
    row = -scale * state.P / boundary.state.P * boundary.row("P")
    value = boundary.fraction + scale * (state.P - boundary.state.P)
    return Continuation(value, {"P": scale, "T": row[0]}, row[2:])


def _supercritical(resolved: ResolvedModel, state: StateRecord) -> Continuation:
    """With a square, each step of Newton's method about halves the pressure. A straight line would lead below zero."""
    each_Pc = np.array([compound.Pc for compound in resolved.components.compounds])
    Pc = float(state.z @ each_Pc)
    beyond = (state.P / Pc) ** 2
    return Continuation(1 + beyond, {"P": 2 * beyond / state.P}, 2 * beyond * (1 - each_Pc / Pc))


def _latent_heat(resolved: ResolvedModel, boundary: _Boundary) -> tuple[float, Array]:
    """The vapor's residual enthalpy less the liquids', and its derivatives. It does not depend on the zero of H."""
    state, T_row, P_row = boundary.state, boundary.row("T"), boundary.row("P")
    count = len(state.fractions)
    x_rows = boundary.row("x").reshape(count, state.n, -1)
    latent, row = 0.0, np.zeros_like(T_row)
    for m in range(count):
        phase = Phase(resolved, state.T, state.P, state.x[m], state.roots[m])
        weight = 1.0 if m == 0 else -1.0 if count == 2 else -state.fractions[m]
        by_x = -R * state.T**2 * phase.dln_phi_dT
        latent += weight * phase.H_residual
        row += weight * (phase.Cp_residual * T_row + phase.dH_dP * P_row + by_x @ x_rows[m])
        if m > 0 and count > 2:
            row -= phase.H_residual * boundary.row("fractions")[m]
    return latent, row
