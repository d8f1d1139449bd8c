"""One flash in full: its checks, the searches that Python finishes, and the reason when there is no answer."""

from __future__ import annotations

import functools
import struct
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from thermo_pkg.arrays import Array
from thermo_pkg.constants import P_MAX, P_MIN
from thermo_pkg.errors import ConvergenceError, InputError, NoSolutionError, ThermoError
from thermo_pkg.model import input_checks
from thermo_pkg.model.resolved import ResolvedModel
from thermo_pkg.results.by_compound import ByCompound
from thermo_pkg.results.flash import FlashResult
from thermo_pkg.solvers import flash_routines
from thermo_pkg.solvers.python_calls import Specification, load_feed
from thermo_pkg.solvers.scans.grid_search import search_grid
from thermo_pkg.solvers.scans.property_scan import scan
from thermo_pkg.solvers.scans.vapor_fraction_scan import search_fraction
from thermo_pkg.solvers.specified import specifications
from thermo_pkg.solvers.workspace.compiled_model import Solver
from thermo_pkg.solvers.workspace.memory import ABOVE_RANGE, BELOW_RANGE, CAPPED, FAILED
from thermo_pkg.solvers.workspace.record import AT_P, AT_STATUS, AT_T

# In the order in which the solvers take them.
KINDS = {
    "T": specifications.TEMPERATURE,
    "P": specifications.PRESSURE,
    "V": specifications.VOLUME,
    "H": specifications.ENTHALPY,
    "S": specifications.ENTROPY,
    "U": specifications.ENERGY,
    "vapor_fraction": specifications.FRACTION,
}
_AS_FLOATS = {name: float(kind) for name, kind in KINDS.items()}  # which pack faster
_COLD = 50.0  # K; a search in T that fails has mostly been down to here
_SEQUENCES = (list, np.ndarray, tuple, ByCompound)
_NEEDS = {"H": "H", "U": "H", "S": "S"}
TRANSLATED = frozenset("VHSU")  # the specifications that a volume translation changes
# With these, the stable state is the only answer, so a guess cannot change it.
_UNIQUE = {("T", "P"), ("T", "V"), ("P", "H"), ("P", "S"), ("V", "U"), ("V", "S"), ("H", "S")}


class Problem(NamedTuple):
    """What is asked, apart from the numbers."""

    names: tuple[str, str]
    retrograde: bool = False
    max_phases: int | None = None


PLAIN_TP, PLAIN_PH = Problem(("T", "P")), Problem(("P", "H"))


def pose(given: dict[str, Any], retrograde: bool, max_phases: int | None) -> Problem:
    return with_options(pose_plainly(*(given[name] for name in KINDS))[0], retrograde, max_phases)


def pose_plainly(T: Any, P: Any, V: Any, H: Any, S: Any, U: Any, fraction: Any) -> tuple[Problem, Any, Any]:
    """The problem with no options, and its two values."""
    problem, i, j = _plain_problem(T is None, P is None, V is None, H is None, S is None, U is None, fraction is None)
    values = T, P, V, H, S, U, fraction
    return problem, values[i], values[j]


@functools.cache
def _plain_problem(*is_absent: bool) -> tuple[Problem, int, int]:
    """With the places of its names among the KINDS."""
    names = tuple(name for name, absent in zip(KINDS, is_absent, strict=True) if not absent)
    if len(names) != 2:
        raise InputError(f"A flash takes two of {', '.join(KINDS)}, but got {' and '.join(names) or 'none'}.")
    if (names[0] not in ("T", "P", "V") and names != ("H", "S")) or names == ("V", "vapor_fraction"):
        raise InputError(
            f"There is no flash at given {names[0]} and {names[1]}. "
            "Give T or P with any other, V with U, H or S, or H with S."
        )
    return Problem((names[0], names[1])), list(KINDS).index(names[0]), list(KINDS).index(names[1])


def with_options(problem: Problem, retrograde: bool, max_phases: int | None) -> Problem:
    names = problem.names
    if retrograde and names[1] != "vapor_fraction":
        raise InputError("retrograde=True goes only with vapor_fraction.")
    least = 2 if names[1] == "vapor_fraction" else 1
    if max_phases is not None and not (isinstance(max_phases, Integral) and max_phases >= least):
        raise InputError(f"max_phases must be a whole number of at least {least}, not {max_phases!r}.")
    return Problem(names, bool(retrograde), max_phases)


def require_constants(resolved: ResolvedModel, problem: Problem, z: Array) -> None:
    for name in problem.names:
        if name in _NEEDS:
            resolved.require(_NEEDS[name], z)


def solve_quickly(
    resolved: ResolvedModel, problem: Problem, z: Any, first: Any, second: Any, guess: Any
) -> bytes | int | None:
    """The bytes of the answer's record, with the checks left to compiled code. Or its status, or None if not run."""
    solver, (given, wanted) = resolved.compiled.solver(), problem.names
    if type(z) not in _SEQUENCES:
        return None
    try:
        has_guess = 1.0 if guess is not None and _load_guess(resolved, solver, problem, guess) else 0.0
        amounts = z if type(z) is list or type(z) is tuple else z.tolist()
        solver.write_request(_AS_FLOATS[given], first, _AS_FLOATS[wanted], second, has_guess, *amounts)
        if wanted in _NEEDS and ("H" in resolved.at_risk or "S" in resolved.at_risk):
            require_constants(resolved, problem, np.array(amounts, float))
    except (TypeError, ValueError, OverflowError, struct.error):
        return None
    count = flash_routines.flash_request.native(solver.address)
    if solver.bridge:
        solver.check()
    if count <= 0:
        return -count  # type: ignore[no-any-return]
    record = solver.results[count]
    answer: bytes = record.tobytes()
    T, (low, high) = record[AT_T], resolved.range_warnings.quiet
    if not low <= T <= high:
        resolved.range_warnings.check(solver.feed, T, T)
    if wanted in TRANSLATED and record[AT_P] > resolved.pressure_warnings.quiet:
        resolved.pressure_warnings.check(solver.feed, record[AT_P])
    return answer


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
    given, wanted = (Specification(KINDS[name], value) for name, value in zip(problem.names, values, strict=True))
    require_constants(resolved, problem, z)
    solver = resolved.compiled.solver()
    work = solver.work
    try:
        work.cap = min(problem.max_phases or work.capacity, work.capacity)
        has_guess = guess is not None and _load_guess(resolved, solver, problem, guess)
        status = _run(solver, problem, z, given, wanted, has_guess, tried)
    finally:
        work.cap = work.capacity
    solver.check()
    if status > CAPPED:
        raise _failure(resolved, problem, z, values, status)
    flash_routines.finish(work, status, work.result)
    record = np.array(solver.results[work.count])
    resolved.range_warnings.check(z, record[AT_T], record[AT_T])
    if problem.names[1] in TRANSLATED:
        resolved.pressure_warnings.check(z, record.item(AT_P))
    return record


def _load_guess(resolved: ResolvedModel, solver: Solver, problem: Problem, guess: Any) -> bool:
    if type(guess) is not FlashResult or guess._resolved is not resolved:
        if not isinstance(guess, FlashResult) and isinstance(getattr(guess, "si", None), FlashResult):
            raise InputError("guess is a result with units, but pkg.si takes its plain form: pass guess=result.si.")
        if not isinstance(guess, FlashResult) or guess.compounds != resolved.components.names:
            raise InputError("guess must be the result of an earlier flash with the same compounds.")
        low, high = resolved.compiled.T_limits
        if not low <= guess.T <= high:
            return False
    if problem.names not in _UNIQUE or problem.max_phases is not None:
        return False
    solver.result_bytes[: len(guess._bytes)] = guess._bytes
    return True


def _run(
    solver: Solver,
    problem: Problem,
    z: Array,
    given: Specification,
    wanted: Specification,
    has_guess: bool,
    tried: int | None,
) -> int:
    load_feed(solver, z)
    if problem.retrograde:
        return search_fraction(solver, given, wanted, True) if solver.work.fluid.n > 1 else ABOVE_RANGE
    if tried == FAILED and wanted.kind == specifications.FRACTION and solver.work.fluid.n > 1:
        return search_fraction(solver, given, wanted, False)
    count = flash_routines.flash(solver.work, given.kind, given.value, wanted.kind, wanted.value, has_guess)
    solver.check()
    if count > 0:
        return int(solver.work.result[AT_STATUS])
    if wanted.kind == specifications.FRACTION:
        return search_fraction(solver, given, wanted, False) if solver.work.fluid.n > 1 else -count
    if problem.names[0] == "T":
        return -count
    status = (search_grid if problem.names[0] == "H" else scan)(solver, given, wanted)
    # A scan's failure far from the answer does not undo the finding that there is none.
    return -count if status == FAILED else status


def _failure(resolved: ResolvedModel, problem: Problem, z: Array, values: list[float], status: int) -> ThermoError:
    given, wanted = (
        f"{name} = {value:.7g}{input_checks.SI_UNITS[name]}" for name, value in zip(problem.names, values, strict=True)
    )
    if status == FAILED and problem.max_phases is None:
        breakdown = _breakdown(resolved, z)
        if breakdown and problem.names == ("P", "vapor_fraction"):
            return NoSolutionError(f"A search downward in T found no state with {given} and {wanted}. {breakdown}")
        is_search_in_T = "T" not in problem.names and "vapor_fraction" not in problem.names
        if not breakdown and is_search_in_T and (cause := resolved.rule_fault(z, _COLD)):
            breakdown = f"The state may lie beyond the range where {cause}. If it does not, please report it."
        keywords = [f"{name}={value!r}" for name, value in zip(problem.names, values, strict=True)]
        call = ", ".join([str(z.tolist()), *keywords] + ["retrograde=True"] * problem.retrograde)
        return ConvergenceError(
            f"The flash did not converge. {breakdown or 'Please report it.'} The call was pkg.si.flash({call}), "
            f"with {list(resolved.components.names)} and the model {resolved.title}."
        )
    if status == FAILED:
        return NoSolutionError(
            f"No state of at most {problem.max_phases} phases has {given} and {wanted}. Raise max_phases."
        )
    if problem.names[1] == "vapor_fraction":
        return NoSolutionError(_no_fraction(resolved, problem, z, given, values[1], status))
    return NoSolutionError(f"No state has {given} and {wanted}: {_out_of_range(resolved, problem, z, values, status)}.")


def _breakdown(resolved: ResolvedModel, z: Array) -> str | None:
    """Why the model is not valid where the solver stopped, if it is not."""
    T = resolved.compiled.solver().work.fluid.T
    cause = resolved.rule_fault(z, T)
    return cause and f"It stopped at {T:.6g} K, which is beyond the range where {cause}."


def _out_of_range(resolved: ResolvedModel, problem: Problem, z: Array, values: list[float], status: int) -> str:
    if "V" in problem.names:
        components = resolved.components
        _, b = resolved.rule.mix(300.0, z, components.at(300.0))
        temperatures = np.array(values[:1]) if problem.names[0] == "T" else np.geomspace(*resolved.compiled.T_limits)
        if values[problem.names.index("V")] <= (least := float(b - np.max(z @ components.c_at(temperatures)))):
            return f"no pressure compresses this fluid below {least:.6g} m³/mol"
    pressures = f"the limits of {P_MIN:g} to {P_MAX:g} Pa"
    if problem.names[0] == "T":
        return f"no pressure within {pressures} gives it"
    if problem.names[0] == "H":
        low, high = resolved.compiled.T_limits
        return f"it would lie beyond {pressures}, or of {low:g} to {high:g} K"
    side, T = (
        ("below", resolved.compiled.T_limits[0]) if status == BELOW_RANGE else ("above", resolved.compiled.T_limits[1])
    )
    return f"it would lie {side} the package's limit of {T:g} K" + (
        f", or beyond {pressures}" if problem.names[0] == "V" else ""
    )


def _no_fraction(resolved: ResolvedModel, problem: Problem, z: Array, given: str, fraction: float, status: int) -> str:
    point = {0.0: "bubble point", 1.0: "dew point"}.get(fraction, f"state with a vapor fraction of {fraction:g}")
    start = f"There is no {'retrograde ' * problem.retrograde}{point} at {given}"
    if np.count_nonzero(z) == 1:
        compound = resolved.components.compounds[int(z.argmax())]
        if problem.retrograde:
            return f"{start}: a pure fluid has none."
        if status == BELOW_RANGE:
            return f"{start}: the saturation of {compound.name} there is below the package's limits of T and P."
        return (
            f"{start}: that is above the critical point of {compound.name}, {compound.Tc:g} K and {compound.Pc:g} Pa."
        )
    if problem.retrograde:
        return f"{start}. Retrograde points lie only between the critical point and the cricondentherm or cricondenbar."
    highest = "cricondentherm" if problem.names[0] == "T" else "cricondenbar"
    state = {0.0: "a liquid about to boil", 1.0: "a vapor about to condense"}.get(fraction, "split in that proportion")
    undissolved = "" if fraction == 1 else ", and where a light gas never dissolves"
    return (
        f"{start}: the mixture is never {state} there. That is so above its {highest}, on the far side of its "
        f"critical point{undissolved}. See pkg.envelope(z)."
    )
