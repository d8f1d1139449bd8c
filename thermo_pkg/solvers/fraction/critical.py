"""A vapor fraction beside a critical point, where rounding leaves Newton's method on either side of it.

There a bubble point would pass for a dew point. But the line of a fraction runs smoothly through the critical point,
with the phases changing places. So it is solved a little way off on both sides, at a given ln K, and interpolated.
"""

import math

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks
from thermo_pkg.native.compiler.structs import Matrix
from thermo_pkg.phases.phase import DENSE, LIGHT
from thermo_pkg.solvers.fraction.answers import boiling_direction, is_wanted
from thermo_pkg.solvers.specified.equations import columns, update_phases
from thermo_pkg.solvers.specified.newton import (
    converge,
    find_tangent_at_flash,
    fixed_conditions,
    follow_branches,
    is_solved_already,
    move_along_tangent,
)
from thermo_pkg.solvers.specified.specifications import FRACTION, LN_K, TEMPERATURE, set_specs
from thermo_pkg.solvers.workspace.memory import ABOVE_RANGE, FAILED, SOLVED, Workspace, distance
from thermo_pkg.solvers.workspace.record import find_vapor

_NEARLY_CRITICAL = 0.012  # a `difference`. The error of a solution is about 1e-15 over its cube.


@routine
def difference(work: Workspace) -> float:
    """Between the first two phases, in composition and in volume."""
    first, second = work.phases[0], work.phases[1]
    return math.sqrt(distance(first, second, work.fluid.n) + math.log(first.y / second.y) ** 2)


@kernel
def are_alike(work: Workspace, share: float) -> bool:
    """Whether there are two phases, which differ by less than this share of what is nearly critical."""
    return work.count == 2 and difference(work) < share * _NEARLY_CRITICAL


@routine
def solve_beside_critical(work: Workspace) -> int:
    """From two phases that are nearly alike. ABOVE_RANGE says that there is no such answer, and FAILED nothing."""
    kind, value, fraction = work.first.kind, work.first.value, work.second.value
    has_ends = _find_ends(work, fraction)
    set_specs(work, kind, value, FRACTION, fraction)
    if not has_ends:
        return FAILED
    ends, given = work.scan.ends, work.fluid.n + (kind != TEMPERATURE)
    start, turn, status = -1.0, _turning_point(ends, given), ABOVE_RANGE
    for end in (turn, 0.0):
        crossing = _crossing(ends, given, math.log(value), start, end)
        if crossing < 0:
            if not _take_up(work, crossing):
                status = FAILED
            elif is_wanted(work, SOLVED, boiling_direction(work) > 0):
                return SOLVED
        start = end
    return status


@routine
def _find_ends(work: Workspace, fraction: float) -> bool:
    """Fill `scan.ends`: ln K, ln T and ln P and then their slopes, at −1 with the first phase the lighter, and at 1."""
    fluid, n, vapor, liquid = work.fluid, work.fluid.n, work.phases[0], work.phases[1]
    scale, most = math.copysign(_NEARLY_CRITICAL / difference(work), vapor.y - liquid.y), 0
    for i in range(n):
        liquid.ln_x[i] = vapor.ln_x[i] + scale * (liquid.ln_x[i] - vapor.ln_x[i])
        most = i if abs(liquid.ln_x[i] - vapor.ln_x[i]) > abs(liquid.ln_x[most] - vapor.ln_x[most]) else most
    ln_K, work.second.compound = liquid.ln_x[most] - vapor.ln_x[most], most
    for side in range(2):
        set_specs(work, FRACTION, fraction, LN_K, -ln_K if side else ln_K)
        vapor.root, liquid.root = (DENSE, LIGHT) if side else (LIGHT, DENSE)
        if side:
            move_along_tangent(work, -2 * ln_K)
        if not (converge(work) and work.count == 2 and (vapor.y < liquid.y) == side and find_tangent_at_flash(work)):
            return False
        point, slopes, (_, at_T, at_P, _) = work.scan.ends[2 * side], work.scan.ends[2 * side + 1], columns(work)
        for i in range(n):
            point[i], slopes[i] = liquid.origin[i], -ln_K * work.solution[i]
        point[n], slopes[n] = math.log(fluid.T), -ln_K * work.solution[at_T]
        point[n + 1], slopes[n + 1] = math.log(fluid.P), -ln_K * work.solution[at_P]
    return True


@routine
def _between(ends: Matrix, column: int, t: float) -> float:
    """Hermite's cubic, for t from −1 to 1."""
    line = (ends[0][column] * (1 - t) + ends[2][column] * (1 + t)) / 2
    chord = (ends[2][column] - ends[0][column]) / 2
    return float(line + (1 - t * t) * ((ends[1][column] - chord) * (1 - t) - (ends[3][column] - chord) * (1 + t)) / 4)


@kernel
def _turning_point(ends: Matrix, column: int) -> float:
    """Or 0 if there is none before that."""
    before, after = ends[1][column], ends[3][column]
    return min((before + after) / (before - after), 0.0) if before * after < 0 else 0.0


@routine
def _crossing(ends: Matrix, column: int, level: float, start: float, end: float) -> float:
    """By bisection, or 0 if there is none."""
    is_above = _between(ends, column, start) > level
    if (_between(ends, column, end) > level) == is_above:
        return 0.0
    for _ in range(50):
        middle = (start + end) / 2
        start, end = (middle, end) if (_between(ends, column, middle) > level) == is_above else (start, middle)
    return start


@routine
def _take_up(work: Workspace, t: float) -> bool:
    """Substitution removes the interpolation's error, but for its part along the line, which does no harm."""
    n, ends, vapor, liquid = work.fluid.n, work.scan.ends, work.phases[0], work.phases[1]
    work.count, vapor.root, liquid.root = 2, LIGHT, DENSE
    vapor.fraction, liquid.fraction = work.second.value, 1 - work.second.value
    T, P = fixed_conditions(work, math.exp(_between(ends, n, t)), math.exp(_between(ends, n + 1, t)))
    for i in range(n):
        vapor.origin[i], liquid.origin[i] = 0.0, _between(ends, i, t)
    for _ in range(4):
        update_phases(work, T, P, False)
        for k in blocks(n):
            liquid.origin[k] = vapor.ln_phi[k] - liquid.ln_phi[k]
    follow_branches(work)
    return is_solved_already(work) and find_vapor(work) == 0
