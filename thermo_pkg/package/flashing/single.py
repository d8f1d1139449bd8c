"""One flash in full, with its checks, its options and the reason if it fails."""

from typing import Any

from thermo_pkg.basics.arrays import Array
from thermo_pkg.package.flashing.failures import failure
from thermo_pkg.package.flashing.problems import TRANSLATED, Problem, require_constants
from thermo_pkg.package.flashing.quick import load_guess
from thermo_pkg.package.model import input_checks
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.solvers import flash_routines
from thermo_pkg.solvers.specified.specifications import KINDS
from thermo_pkg.solvers.workspace.memory import BAD_INPUT, SOLVED
from thermo_pkg.solvers.workspace.record import AT_P, AT_T


def solve(
    resolved: ResolvedModel,
    problem: Problem,
    z: Any,
    first: Any,
    second: Any,
    guess: Any = None,
    tried: int | None = None,
) -> Array:
    """The record of the answer. `tried` is the status with which the compiled flash has ended already, if it has."""
    z = input_checks.mole_fractions(resolved, z)
    values = [
        input_checks.scalar(resolved, name, value) for name, value in zip(problem.names, (first, second), strict=True)
    ]
    require_constants(resolved, problem, z)
    solver, (given, wanted) = resolved.compiled.solver(), (KINDS[name] for name in problem.names)
    if tried is None or tried == BAD_INPUT:
        with solver.options(problem.max_phases, problem.retrograde):
            has_guess = guess is not None and load_guess(resolved, solver, problem, guess)
            solver.feed[:] = z
            count = flash_routines.flash(solver.work, given, values[0], wanted, values[1], has_guess, problem.solids)
        tried = SOLVED if count > 0 else -count
    if tried != SOLVED:
        raise failure(resolved, problem, z, values, tried)
    record = solver.record()
    resolved.range_warnings.check(z, record[AT_T], record[AT_T])
    if problem.names[1] in TRANSLATED:
        resolved.pressure_warnings.check(z, record.item(AT_P))
    return record
