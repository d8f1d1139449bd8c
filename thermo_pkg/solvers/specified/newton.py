"""Newton's method on `equations`, with phases that come and go."""

import math

from thermo_pkg.constants import P_MAX, P_MIN
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_max, tail
from thermo_pkg.native.compiler.linear_algebra import solve
from thermo_pkg.phases.measures import branch
from thermo_pkg.solvers.specified.equations import assemble, columns, unknown_count, update_phases
from thermo_pkg.solvers.specified.specifications import FRACTION, PRESSURE, TEMPERATURE, VOLUME, VOLUME_ROUNDING
from thermo_pkg.solvers.stability.analysis import find_unstable
from thermo_pkg.solvers.workspace.memory import (
    CAPPED,
    FAILED,
    SOLVED,
    Workspace,
    is_resolved,
    merge_twins,
    remove_phase,
    rounding,
)
from thermo_pkg.solvers.workspace.record import restore, store

_MOST_SETBACKS = 3  # whole steps that fail to lessen the error, after which a start is taken to be too far away
_LAST_STEP, _LAST_ERROR = 1e-8, 1e-7  # a whole step this small leaves an error of its square, which is rounding
_NEXT_TO_LAST, _ROUNDING = 1e-6, 1e-14
_CRITICAL_ERROR = 1e-10
# The longest step in ln T. With several phases, K-values change too fast for a long one.
_T_REACH_ALONE, _T_REACH = 0.5, 0.15


@routine
def solve_stable(work: Workspace) -> int:
    """Meet the specifications from the phases in the workspace, and add phases until the state is stable."""
    is_at_cap, last_T, last_P = False, 0.0, 0.0
    for _ in range(work.capacity + 2):
        is_converged = converge(work) > 0
        if is_at_cap and (work.count > work.cap or not is_converged):
            restore(work, work.kept)
            return CAPPED
        if not is_converged or work.count > work.cap:
            break
        if abs(work.fluid.T - last_T) < 1e-14 * last_T and abs(work.fluid.P - last_P) < 1e-12 * last_P:
            break  # the phase that was added has been dropped again
        last_T, last_P = work.fluid.T, work.fluid.P
        if not find_unstable(work, True):
            return SOLVED if is_resolved(work) else FAILED
        if work.count + 1 >= work.capacity:
            break
        is_at_cap = work.count >= work.cap
        if is_at_cap:
            store(work, work.kept)
        trial = work.phases[work.count]
        trial.fraction, trial.root = 0.0, branch(work.fluid, trial)
        work.count += 1
        if work.second.kind == FRACTION and work.second.value == 1:
            remove_phase(work, 1)  # the new liquid condenses first, so the dew point is its own
    return FAILED


@routine
def converge(work: Workspace) -> int:
    """Meet the specifications, and return the number of steps, or 0 for a failure.

    Each phase keeps its `root`. One whose fraction would go negative is dropped.
    """
    T, P = fixed_conditions(work, work.fluid.T, work.fluid.P)
    _take_K_values(work)
    update_phases(work, T, P, False)
    last_error, last_gap, setbacks = math.inf, 0.0, 0
    has_volume = VOLUME in (work.first.kind, work.second.kind)  # a trace of thin vapor changes V a great deal
    for iteration in range(1, 40):
        error = assemble(work)
        is_settled = work.count == 1 and _meets_volume(work)
        if not solve(work.matrix, unknown_count(work), work.solution):
            return 0
        size, length = _limit_step(work)
        if error < 20 * rounding(work) and (size < 1e-4 or is_settled):
            return 0 if merge_twins(work) else iteration  # the start may have been the trivial solution
        leaving = _leaving_phase(work)
        is_whole_step = False
        if leaving >= 0:
            remove_phase(work, leaving)
            _take_K_values(work)
            last_error = math.inf
        else:
            T, P, is_whole_step = _take_step(work, length)
            setbacks += error > 0.9 * last_error and length == 1
            last_error = error
        update_phases(work, T, P, True)
        if (
            setbacks > _MOST_SETBACKS
            or merge_twins(work)
            or (work.count == 1 and max(work.first.kind, work.second.kind) == FRACTION)
        ):
            return 0
        if is_whole_step and size < _LAST_STEP and error < _LAST_ERROR:
            return iteration
        # With quadratic convergence, the last two steps foretell that the next would be rounding.
        gap = max(size, error)
        if is_whole_step and gap < _NEXT_TO_LAST and gap**3 < _ROUNDING * min(last_gap, 0.1) ** 2 and not has_volume:
            return iteration
        last_gap = gap if is_whole_step and length == 1 else 0.0
    return 0


@routine
def is_solved_already(work: Workspace) -> bool:
    """Whether the phases are an answer with no step at all. Beside a critical point, rounding makes any step worse."""
    _take_K_values(work)
    T, P = fixed_conditions(work, work.fluid.T, work.fluid.P)
    update_phases(work, T, P, False)
    is_met = not merge_twins(work) and assemble(work) < _CRITICAL_ERROR
    return is_met and not find_unstable(work, True) and is_resolved(work)


@routine
def find_tangent(work: Workspace) -> bool:
    """After `converge`, put in `solution` how the unknowns move with the second specification (with ln T or ln P)."""
    size = unknown_count(work)
    assemble(work)
    for i in range(size):
        work.matrix[i][size] = i == size - 1
    return solve(work.matrix, size, work.solution)


@routine
def find_tangent_at_flash(work: Workspace) -> bool:
    """The same after a flash at T and P."""
    follow_branches(work)
    _take_K_values(work)
    update_phases(work, work.fluid.T, work.fluid.P, True)
    return find_tangent(work)


@routine
def move_along_tangent(work: Workspace, length: float) -> None:
    T, P, _ = _take_step(work, length)
    update_phases(work, T, P, True)


@routine
def follow_branches(work: Workspace) -> None:
    for m in range(work.count):
        work.phases[m].root = branch(work.fluid, work.phases[m])


@kernel
def _meets_volume(work: Workspace) -> bool:
    """After `assemble`: whether any V that is specified is met to its own rounding."""
    _, at_T, at_P, size = columns(work)
    row = at_T if work.first.kind == VOLUME else at_P if work.second.kind == VOLUME else -1
    return bool(row < 0 or abs(work.matrix[row][size]) < VOLUME_ROUNDING)


@kernel
def _take_K_values(work: Workspace) -> None:
    for m in range(work.count):
        for k in blocks(work.fluid.n):
            work.phases[m].origin[k] = work.phases[m].ln_x[k] - work.phases[0].ln_x[k]
    if work.count == 1:
        work.phases[0].fraction = 1.0


@kernel
def fixed_conditions(work: Workspace, T: float, P: float) -> tuple[float, float]:
    """T and P within their limits, and exactly as specified where they are."""
    for spec in (work.first, work.second):
        T = spec.value if spec.kind == TEMPERATURE else T
        P = spec.value if spec.kind == PRESSURE else P
    return min(max(T, work.fluid.T_min), work.fluid.T_max), min(max(P, P_MIN), P_MAX)


@kernel
def _limit_step(work: Workspace) -> tuple[float, float]:
    """The step's largest relative change, and how much of it is safe to take."""
    n, step = work.fluid.n, work.solution
    at_fractions, at_T, at_P, _ = columns(work)
    change = 0.0
    for m in range(1, work.count):
        for k in blocks(n):
            change = max(change, lane_max(abs(tail(step, (m - 1) * n)[k]) / (1 + abs(work.phases[m].origin[k])), k))
    size = max(change, abs(step[at_T]), abs(step[at_P]))
    for m in range(work.count):
        size = max(size, abs(step[at_fractions + m]))
    T_reach = _T_REACH_ALONE if work.count == 1 else _T_REACH
    P_reach = 1.0 + 0.3 * abs(math.log(min(work.fluid.P, 1e5) / 1e5))
    return size, 1 / max(1.0, change / 2, abs(step[at_T]) / T_reach, abs(step[at_P]) / P_reach)


@kernel
def _is_pinned(work: Workspace, m: int) -> bool:
    spec = work.first if work.first.kind == FRACTION else work.second
    return spec.kind == FRACTION and (m == 0 or work.count == 2)


@kernel
def _leaving_phase(work: Workspace) -> int:
    at_fractions, _, _, _ = columns(work)
    for m in range(work.count):
        phase, change = work.phases[m], work.solution[at_fractions + m]
        # A phase of a trace compound changes by less than rounding, so its mole fractions tell that it has no place.
        is_shrinking = change < -1e-14 or (change < 0 and phase.total < 1 - 1e-9)
        if phase.fraction == 0 and is_shrinking and not _is_pinned(work, m):
            return m
    return -1


@kernel
def _take_step(work: Workspace, length: float) -> tuple[float, float, bool]:
    """The new T and P, and whether no phase ran out on the way."""
    n, step = work.fluid.n, work.solution
    at_fractions, at_T, at_P, _ = columns(work)
    emptied = -1
    for m in range(work.count):
        fraction = work.phases[m].fraction
        if fraction > 0 and fraction + length * step[at_fractions + m] < 0 and not _is_pinned(work, m):
            length, emptied = -fraction / step[at_fractions + m], m
    total = 0.0
    for m in range(work.count):
        phase = work.phases[m]
        phase.fraction = 0.0 if m == emptied else max(phase.fraction + length * step[at_fractions + m], 0.0)
        total += phase.fraction
        if m > 0:
            for k in blocks(n):
                phase.origin[k] += length * tail(step, (m - 1) * n)[k]
    for m in range(work.count):
        work.phases[m].fraction /= total
    pin_fraction(work)
    T, P = work.fluid.T * math.exp(length * step[at_T]), work.fluid.P * math.exp(length * step[at_P])
    T, P = fixed_conditions(work, T, P)
    return T, P, emptied < 0


@routine
def pin_fraction(work: Workspace) -> None:
    """Give the first phase exactly the fraction that is specified for it."""
    for spec in (work.first, work.second):
        if spec.kind == FRACTION:
            others = 0.0
            for m in range(1, work.count):
                others += work.phases[m].fraction
            work.phases[0].fraction = spec.value
            for m in range(1, work.count):
                share = work.phases[m].fraction / others if others > 0 else 1 / (work.count - 1)
                work.phases[m].fraction = (1 - spec.value) * share
