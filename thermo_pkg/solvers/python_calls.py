"""The compiled steps that searches in Python are made of."""

from typing import NamedTuple

from thermo_pkg.basics.arrays import Array
from thermo_pkg.solvers.flash_routines import set_feed
from thermo_pkg.solvers.solids.tp_flash import flash_stable
from thermo_pkg.solvers.specified.newton import follow_branches, pin_fraction
from thermo_pkg.solvers.specified.solid_newton import solve_with_solids
from thermo_pkg.solvers.workspace import record as layout
from thermo_pkg.solvers.workspace.compiled_model import Solver
from thermo_pkg.solvers.workspace.memory import FAILED
from thermo_pkg.solvers.workspace.record import restore, store
from thermo_pkg.solvers.workspace.state import StateRecord


class SpecValue(NamedTuple):
    """The Python twin of `memory.Spec`."""

    kind: int
    value: float


def load_feed(solver: Solver, z: Array) -> None:
    solver.feed[:] = z
    set_feed(solver.work, solver.feed)


def specify(solver: Solver, first: SpecValue, second: SpecValue) -> None:
    solver.work.first.kind, solver.work.first.value = first
    solver.work.second.kind, solver.work.second.value = second


def load(solver: Solver, state: StateRecord) -> None:
    restore(solver.work, state.record)


def current(solver: Solver, status: int = 0) -> StateRecord:
    """The state that is in the workspace, with its phases in the order in which they stand there."""
    solver.check()
    store(solver.work, solver.work.result)
    record = solver.record()
    record[layout.AT_STATUS] = status
    return StateRecord(record, len(solver.feed))


def stable_state(solver: Solver, T: float, P: float) -> StateRecord | None:
    """The flash of the loaded feed, or None if it fails."""
    status = flash_stable(solver.work, T, P)
    solver.check()
    return None if status == FAILED else current(solver, status)


def meet(solver: Solver, start: StateRecord, first: SpecValue, second: SpecValue) -> StateRecord | None:
    """Newton's method from `start`. Phases are added until the state is stable."""
    load(solver, start)
    follow_branches(solver.work)
    specify(solver, first, second)
    pin_fraction(solver.work)
    status = solve_with_solids(solver.work)
    solver.check()
    return None if status == FAILED else current(solver, status)
