"""Follows the line of two phases with the given vapor fraction, stable or not, from low pressure to its critical point.

It finds the answers in a region that is too narrow for a scan to step into.
"""

import math

from thermo_pkg.constants import P_MIN
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_max
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.solvers.fraction.answers import boiling_direction, is_wanted
from thermo_pkg.solvers.fraction.condensation import HIGHEST_P
from thermo_pkg.solvers.fraction.critical import are_alike, difference, solve_beside_critical
from thermo_pkg.solvers.fraction.finishing import solve_from_phases
from thermo_pkg.solvers.fraction.from_wilson import start_from_wilson, substitute
from thermo_pkg.solvers.specified.equations import columns
from thermo_pkg.solvers.specified.newton import converge, find_tangent_at_flash, move_along_tangent
from thermo_pkg.solvers.specified.specifications import FRACTION, PRESSURE, TEMPERATURE, set_specs
from thermo_pkg.solvers.workspace.memory import FAILED, SOLVED, Workspace
from thermo_pkg.solvers.workspace.record import restore, store

_T_WEIGHT = 6.0  # about how much faster ln P rises than ln T along a vapor pressure curve
_LONGEST, _SHORTEST = 0.5, 1e-7  # steps in ln P, or in ln T with its weight
_REACH = 0.3  # the most that a step may take from the difference between the phases, as a share of it
_MOST_STEPS = 300


@routine
def follow_line(work: Workspace) -> int:
    """FAILED means that no answer of the wanted kind was found."""
    kind, value, fraction = work.first.kind, work.first.value, work.second.value
    status = _follow(work, kind, value, fraction) if _find_first_point(work, fraction) else FAILED
    set_specs(work, kind, value, FRACTION, fraction)
    return status


@routine
def _find_first_point(work: Workspace, fraction: float) -> bool:
    for attempt in range(5):
        P = 1e5 * 7.0 ** ((attempt + 1) // 2 * (-1.0 if attempt % 2 else 1.0))
        set_specs(work, PRESSURE, P, FRACTION, fraction)
        start_from_wilson(work, PRESSURE, P, fraction)
        substitute(work)
        set_specs(work, FRACTION, fraction, PRESSURE, P)
        if converge(work) and work.count == 2:
            return find_tangent_at_flash(work)
    return False


@routine
def _follow(work: Workspace, kind: int, value: float, fraction: float) -> int:
    """The second specification is whichever of T and P changes faster along the line, so no turning point stops it."""
    fluid, point, step, sign = work.fluid, work.outer.below, _LONGEST, 1.0
    for _ in range(_MOST_STEPS):
        by_T, by_P, by_K = _slopes(work, sign)
        held = TEMPERATURE if _T_WEIGHT * abs(by_T) > abs(by_P) else PRESSURE
        gap, by_given = _gap(work, kind, value), by_T if kind == TEMPERATURE else by_P
        if are_alike(work, 1.0):
            set_specs(work, kind, value, FRACTION, fraction)
            return SOLVED if solve_beside_critical(work) == SOLVED else FAILED
        if not (P_MIN < fluid.P < HIGHEST_P and fluid.T_min < fluid.T < fluid.T_max):
            break
        step = min(2 * step, _LONGEST, _REACH / by_K)
        store(work, point)
        by_held = by_T if held == TEMPERATURE else by_P
        sign = math.copysign(1.0, by_held)
        while not _take_step(work, point, held, step * by_held) or _may_have_crossed_twice(
            work, kind, sign, gap, by_given * step
        ):
            step /= 4
            if step < _SHORTEST:
                return FAILED
        if gap * _gap(work, kind, value) <= 0:
            status = _solve_at_crossing(work, kind, value, fraction)
            if status != FAILED:
                return status
    return FAILED


@kernel
def _may_have_crossed_twice(work: Workspace, kind: int, sign: float, gap: float, foreseen: float) -> bool:
    """Whether the step has passed a turning point, and would have closed the gap if it had gone straight on."""
    by_T, by_P, _ = _slopes(work, sign)
    return foreseen * (by_T if kind == TEMPERATURE else by_P) < 0 < gap / foreseen < 1 and abs(foreseen) > 1e-13


@kernel
def _gap(work: Workspace, kind: int, value: float) -> float:
    return math.log(value / (work.fluid.T if kind == TEMPERATURE else work.fluid.P))


@kernel
def _slopes(work: Workspace, sign: float) -> tuple[float, float, float]:
    """Those of ln T and ln P along the line, and the relative one of ln K."""
    _, at_T, at_P, _ = columns(work)
    scale, by_K = 1 / max(_T_WEIGHT * abs(work.solution[at_T]), abs(work.solution[at_P])), 1e-300
    largest = abs(math.log(work.phases[0].y / work.phases[1].y))  # an azeotrope's phases differ in this alone
    for k in blocks(work.fluid.n):
        by_K = max(by_K, lane_max(abs(work.solution[k]), k))
        largest = max(largest, lane_max(abs(work.phases[1].origin[k]), k))
    return sign * scale * work.solution[at_T], sign * scale * work.solution[at_P], scale * by_K / largest


@routine
def _take_step(work: Workspace, point: Vector, held: int, length: float) -> bool:
    """It fails if it loses the line, or passes the critical point. It leaves the tangent at the new point."""
    restore(work, point)
    is_lighter, before = work.phases[0].y > work.phases[1].y, difference(work)
    work.second.kind, work.second.value = held, work.fluid.T if held == TEMPERATURE else work.fluid.P
    if not find_tangent_at_flash(work):
        return False
    work.second.value *= math.exp(length)
    move_along_tangent(work, length)
    if not (converge(work) and work.count == 2 and (work.phases[0].y > work.phases[1].y) == is_lighter):
        return False
    return difference(work) > (1 - 2 * _REACH) * before and find_tangent_at_flash(work)


@routine
def _solve_at_crossing(work: Workspace, kind: int, value: float, fraction: float) -> int:
    """From the points on both sides of it. Without an answer, the line goes on from where it was."""
    held, at = work.second.kind, work.second.value
    store(work, work.outer.above)
    set_specs(work, kind, value, FRACTION, fraction)
    for side in range(2):
        restore(work, work.outer.above if side else work.outer.below)
        status = solve_from_phases(work)
        if status != FAILED and is_wanted(work, status, boiling_direction(work) > 0):
            return status
    restore(work, work.outer.above)
    set_specs(work, FRACTION, fraction, held, at)
    find_tangent_at_flash(work)
    return FAILED
