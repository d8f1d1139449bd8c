"""Takes phases that are near an answer to that answer."""

from thermo_pkg.native.compiler.decorators import routine
from thermo_pkg.solvers.fraction.critical import are_alike, solve_beside_critical
from thermo_pkg.solvers.specified.newton import follow_branches, is_solved_already, pin_fraction, solve_stable
from thermo_pkg.solvers.workspace.memory import CAPPED, FAILED, SOLVED, Workspace
from thermo_pkg.solvers.workspace.record import find_vapor, restore, store

CRITICAL_NOISE = 1e-3  # in the fraction of a phase


@routine
def solve_from_phases(work: Workspace) -> int:
    """The first phase is to be the vapor. FAILED means that no answer was found."""
    start, is_about_met = work.inner.above, abs(work.phases[0].fraction - work.second.value) < CRITICAL_NOISE
    follow_branches(work)
    pin_fraction(work)
    store(work, start)
    status = solve_beside_critical(work) if are_alike(work, 1.0) else FAILED
    if status == FAILED:
        restore(work, start)
        status = _solve_by_newton(work)
    # Between the phase boundaries, the fraction that a flash has found stands, though it be rounding.
    if is_about_met and (status == FAILED or (status > CAPPED and 0 < work.second.value < 1)):
        restore(work, start)
        status = SOLVED if is_solved_already(work) else FAILED
    return status if status <= CAPPED and find_vapor(work) == 0 else FAILED


@routine
def _solve_by_newton(work: Workspace) -> int:
    status = solve_stable(work)
    if status == FAILED or not are_alike(work, 0.5):
        return status
    store(work, work.inner.below)
    verdict = solve_beside_critical(work)
    if verdict != FAILED:
        return verdict
    restore(work, work.inner.below)  # as for a fluid that is pure but for traces, whose phases differ in volume alone
    return status if is_solved_already(work) else FAILED
