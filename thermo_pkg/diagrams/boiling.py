"""Bubble points at one T or one P, from which azeotropes and residue curves follow."""

from collections.abc import Sequence

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import ConvergenceError, InputError
from thermo_pkg.package.model import input_checks
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.solvers import flash_routines
from thermo_pkg.solvers.fraction.answers import boiling_direction
from thermo_pkg.solvers.lines.line import mole_fractions
from thermo_pkg.solvers.python_calls import SpecValue, load_feed, meet
from thermo_pkg.solvers.specified.specifications import FRACTION, KINDS
from thermo_pkg.solvers.workspace.memory import FAILED, SOLVED
from thermo_pkg.solvers.workspace.state import StateRecord

TRACE = 1e-30  # a mole fraction that stands for infinite dilution
_NUDGE = 1e-5  # in ln z
_BUBBLE = SpecValue(FRACTION, 0.0)


class NoBubblePointError(ConvergenceError):
    """A search has come to a mixture that does not boil."""


class Boiling:
    """A mixture is given by `members`, its compounds' places in the package, and their overall mole fractions z.

    The liquid may be one phase or several. So K = y/z, and an azeotrope of either kind is where every K is 1.
    These flashes give no warnings, since most of their states are no part of any result.
    """

    def __init__(self, resolved: ResolvedModel, T: float | None, P: float | None) -> None:
        if (T is None) == (P is None):
            raise InputError("azeotropes takes either T or P.")
        self.resolved, self.solver, self.name = resolved, resolved.compiled.solver(), "T" if P is None else "P"
        self.value = input_checks.scalar(resolved, self.name, T if P is None else P)
        self.where = f"{self.value:.6g} K" if P is None else f"{self.value / 1e5:.6g} bar"
        self._given = SpecValue(KINDS[self.name], self.value)
        self.lost: set[tuple[int, ...]] = set()  # mixtures in which a flash failed, though they may well boil
        self._last: dict[tuple[int, ...], StateRecord] = {}
        self._invariant: dict[tuple[int, ...], StateRecord] = {}  # with as many liquids as compounds

    def state(self, members: Sequence[int], z: Array) -> StateRecord:
        """The bubble point, with the vapor as its first phase."""
        solver, feed, key = self.solver, np.zeros(len(self.solver.feed)), tuple(members)
        feed[list(members)] = z
        if key in self._invariant and (state := _by_lever_rule(self._invariant[key], feed)):
            return state
        last = self._last.get(key)
        # The compiled flash often loses several liquids, and Python's scan then takes a hundred times as long.
        is_found = last is not None and len(last.x) > 2 and self._from_neighbour(feed, last)
        status = SOLVED if is_found else self._from_nothing(feed)
        is_found = status == SOLVED or (last is not None and len(last.x) == 2 and self._from_neighbour(feed, last))
        solver.check()
        if not is_found:
            if status == FAILED:
                self.lost.add(key)
            raise NoBubblePointError(
                f"No bubble point was found at {self.where} for z = {z.tolist()} of {self.names(members)} "
                f"({self.resolved.title})."
            )
        state = self._last[key] = StateRecord(solver.record(), len(feed))
        if len(state.x) > len(members) > 1:
            self._invariant[key] = self._last.pop(key)
        return state

    def _from_nothing(self, feed: Array) -> int:
        self.solver.feed[:] = feed
        return max(SOLVED, -flash_routines.flash(self.solver.work, *self._given, *_BUBBLE, False, False))

    def _from_neighbour(self, feed: Array, neighbour: StateRecord) -> bool:
        """The answer passes the stability test, and is a bubble point by the flash's own standards."""
        work = self.solver.work
        load_feed(self.solver, feed)
        if meet(self.solver, neighbour, self._given, _BUBBLE) is None or boiling_direction(work) <= 0:
            return False
        flash_routines.finish(work, SOLVED, work.result)
        found = StateRecord(self.solver.record(), len(feed))
        return bool(found.is_vapor[0]) and found.fractions[0] == 0

    def boils(self, i: int) -> bool:
        try:
            return bool(self.state([i], np.ones(1)))
        except NoBubblePointError:
            return False

    def ln_K(self, members: Sequence[int], z: Array) -> Array:
        """Those of compounds that z lacks are at infinite dilution."""
        z = np.maximum(z, TRACE)
        return np.log(np.maximum(self.state(members, z).x[0, list(members)], 1e-300) / z)

    def ln_volatilities(self, members: Sequence[int], ratios: Array) -> Array:
        """ln(K_i/K_last), at the given ln(z_i/z_last)."""
        ln_K = self.ln_K(members, from_ratios(ratios))
        return ln_K[:-1] - ln_K[-1]  # type: ignore[no-any-return]

    def slopes(self, members: Sequence[int], ratios: Array, at_ratios: Array) -> Array:
        """The Jacobian of `ln_volatilities`, whose value here is `at_ratios`."""
        moved = [self.ln_volatilities(members, each) for each in ratios + _NUDGE * np.eye(len(ratios))]
        return (np.array(moved) - at_ratios).T / _NUDGE

    def names(self, members: Sequence[int]) -> str:
        return " + ".join(self.resolved.components.names[i] for i in members)


def _by_lever_rule(invariant: StateRecord, feed: Array) -> StateRecord | None:
    """Every feed that these liquids can make up boils as they do."""
    if not np.array_equal(is_present := feed > 0, invariant.z > 0):
        return None
    shares = np.linalg.solve(invariant.x[1:, is_present].T, feed[is_present])
    if shares.min() <= 0 or not np.allclose(shares @ invariant.x[1:], feed, rtol=1e-10, atol=0):
        return None
    state = invariant._replace(record=invariant.record.copy())
    state.z[:], state.fractions[1:] = feed, shares
    return state


def from_ratios(ratios: Array) -> Array:
    return mole_fractions(np.append(ratios, 0.0))


def to_ratios(z: Array) -> Array:
    ln_z = np.log(np.maximum(z, TRACE))
    return ln_z[:-1] - ln_z[-1]  # type: ignore[no-any-return]
