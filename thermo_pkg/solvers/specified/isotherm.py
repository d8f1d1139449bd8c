"""Flashes at given T with H, S or U, which can have several answers. The one at the lowest pressure is found.

TP flashes go up the isotherm, and each gives the property's slope as well as its value. The interval between two of
them is halved until it is plain that the property does not meet the value there, or meets it just once.
"""

import math

from thermo_pkg.constants import P_MAX, P_MIN
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.linear_algebra import copy
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.measures import branch
from thermo_pkg.phases.phase import DENSE
from thermo_pkg.phases.solids import V
from thermo_pkg.solvers.solids.tp_flash import flash_stable
from thermo_pkg.solvers.specified.bracketing import flash_at_T_or_P
from thermo_pkg.solvers.specified.equations import columns
from thermo_pkg.solvers.specified.newton import find_tangent_at_flash
from thermo_pkg.solvers.specified.solid_newton import slope_with_solids
from thermo_pkg.solvers.specified.specifications import excess
from thermo_pkg.solvers.wilson_estimates import wilson_pressure
from thermo_pkg.solvers.workspace.memory import ABOVE_RANGE, BELOW_RANGE, FAILED, MOST_SAMPLES, Workspace

# A sample of the isotherm. GAP is the distance from the scaled value, with the sign that makes it start positive, and
# SLOPE is its derivative in ln P. Z is the feed's, and PHASES tells one set of phases from another.
_P, _GAP, _SLOPE, _Z, _PHASES, _COLUMNS = range(6)

_FIRST_P = 1e5
_STRIDE, _LOW_STRIDE = math.log(3.2), math.log(10.0)  # in ln P; the longer one is for a gas that is nearly ideal
_LOW_P = 2e5
_NEGLIGIBLE = 1e-10  # a gap this small meets the specification
_MOST_STEPS = 4000  # reached only where a model has broken down, and its states jump about
_NARROWEST = 1e-13  # in ln P
_SAME_PRESSURE = 1e-5  # in ln P: two answers this close are one
# Where the slopes at both ends are within these multiples of the chord's, a cubic through them is monotonic (Fritsch
# and Carlson, SIAM J. Numer. Anal. 17 (1980) 238) and has no plateau.
_FLATTEST, _STEEPEST = 0.3, 3.0
# Among several phases, one may replace another between two samples. The property then turns back, which flattens the
# chord.
_STEEPEST_AMONG_SEVERAL = 1.25
_MOST_BEND = 1.5  # how much further than its tangent a property may run before it meets a boundary
_PER_PHASE = 100  # what a phase adds to PHASES. A dense one adds 1 more, and each solid a fraction of its own.
_MOST_SHRINKAGE = 10.0  # −∂ln V/∂ln T
_LATENT_HEAT = 15.0  # over RT, at 1 bar: more than Trouton's, for a gas that freezes or dissolves


@routine
def flash_on_isotherm(work: Workspace) -> int:
    """`samples[0]` is the highest pressure that is cleared, and the rest are those ahead of it, the nearest last."""
    samples, ahead, has_failed = work.samples, 0, False
    cleared, P = samples[0], max(0.1 * min(wilson_pressure(work, work.first.value, 1.0), 10 * _FIRST_P), 10 * P_MIN)
    if not P > 0:
        P = _FIRST_P
    cleared[_P] = P_MIN
    while not _sample(work, cleared[_P], 1.0, cleared):
        cleared[_P], has_failed = _next_pressure(cleared[_P]), True
        if cleared[_P] >= P_MAX:
            return FAILED
    if abs(cleared[_GAP]) < 1e-3 * _NEGLIGIBLE:
        return flash_stable(work, work.first.value, cleared[_P])
    sign = math.copysign(1.0, cleared[_GAP])
    cleared[_GAP], cleared[_SLOPE] = sign * cleared[_GAP], sign * cleared[_SLOPE]
    P = max(P, _next_pressure(cleared[_P])) if has_failed else P
    for _ in range(_MOST_STEPS):
        if ahead == 0 and P > P_MAX:
            return FAILED if has_failed else BELOW_RANGE if sign > 0 else ABOVE_RANGE
        if ahead == 0:
            ahead = int(_sample(work, P, sign, samples[1]))
            P, has_failed = _next_pressure(P) if P < P_MAX else math.inf, has_failed or ahead == 0
            continue
        nearest = samples[ahead]
        if not _is_plain(cleared, nearest) and ahead + 1 < MOST_SAMPLES:
            if _sample(work, _between(cleared[_P], nearest[_P]), sign, samples[ahead + 1]):
                ahead += 1
                continue
            has_failed = True
        if nearest[_GAP] <= 0:
            return _solve_between(work, cleared, nearest, sign)
        if _touches(cleared, nearest):
            return flash_stable(work, work.first.value, cleared[_P] if cleared[_GAP] < nearest[_GAP] else nearest[_P])
        copy(nearest, cleared, _COLUMNS)
        ahead -= 1
    return FAILED


@routine
def _sample(work: Workspace, P: float, sign: float, sample: Vector) -> bool:
    if flash_stable(work, work.first.value, P) == FAILED:
        return False
    sample[_P], sample[_GAP], sample[_Z], sample[_PHASES] = P, sign * excess(work, work.second), 0.0, 0.0
    for m in range(work.count):
        phase = work.phases[m]
        sample[_Z] += phase.fraction * phase.Z
        sample[_PHASES] += _PER_PHASE + (branch(work.fluid, phase) == DENSE)
    for s in range(work.frozen.count):
        k = work.frozen.kinds[s]
        sample[_Z] += work.frozen.amounts[s] * work.solids.lattice[k][V] * P / work.fluid.RT
        sample[_PHASES] += _PER_PHASE + 1 / (2 + k)
    _, _, at_P, _ = columns(work)
    if work.frozen.count:
        slope = sign * slope_with_solids(work)
    else:
        slope = sign / work.solution[at_P] if find_tangent_at_flash(work) else 0.0
    sample[_SLOPE] = slope if math.isfinite(slope) else 0.0
    return math.isfinite(sample[_GAP])


@kernel
def _next_pressure(P: float) -> float:
    if P < _LOW_P:
        return P * math.exp(max(_LOW_STRIDE, 0.3 * math.log(_FIRST_P / P)))
    return min(P * math.exp(_STRIDE), P_MAX)


@kernel
def _between(low: float, high: float) -> float:
    """The middle in ln P, but near the top of an interval of many decades, where all that happens is."""
    return high * math.exp(-min(0.5 * math.log(high / low), max(2 * _LOW_STRIDE, math.log(_FIRST_P / high))))


@routine
def _is_plain(low: Vector, high: Vector) -> bool:
    """Whether the gap, which is positive at `low`, comes to zero between them only if it has at `high`, and once."""
    width, change = math.log(high[_P] / low[_P]), high[_GAP] - low[_GAP]
    if width < _NARROWEST:
        return True
    if low[_PHASES] == high[_PHASES]:  # a gas's S is straight in ln P, and its H and a liquid's properties are in P
        stretch = high[_P] / low[_P] - 1
        most = _STEEPEST if low[_PHASES] < 2 * _PER_PHASE else _STEEPEST_AMONG_SEVERAL
        if _is_monotonic(change, low[_SLOPE] * width, high[_SLOPE] * width, most) or _is_monotonic(
            change, low[_SLOPE] * stretch, high[_SLOPE] * stretch / (1 + stretch), most
        ):
            return True
    if width < _SAME_PRESSURE and high[_GAP] <= 0:
        return True
    if -_MOST_BEND * low[_SLOPE] * width > max(low[_GAP], _NEGLIGIBLE):
        return False  # it may reach the value and then jump back
    depth = _deepest_dip(low, high, width)
    return bool(depth < min(low[_GAP], high[_GAP]) or depth < 0.1 * _NEGLIGIBLE)


@kernel
def _is_monotonic(change: float, first: float, second: float, steepest: float) -> bool:
    return _FLATTEST < first / change < steepest and _FLATTEST < second / change < steepest


@kernel
def _deepest_dip(low: Vector, high: Vector, width: float) -> float:
    """How far the gap may go below both ends.

    It must rise from a dip, at a slope that shows at an end, or else by no more than ∫V·dP, which H's rise falls short
    of in any fluid that expands with heat. One that changes its phases may shrink instead. Nor does the gap dip much
    further than it changes in all, but for the heat of what condenses, which a solid that dissolves can take back.
    """
    rising = max(low[_SLOPE], high[_SLOPE]) * width
    seen = 0.5 * abs(high[_GAP] - low[_GAP]) - min(low[_SLOPE], high[_SLOPE], 0.0) * width
    hidden = max(low[_Z], high[_Z]) * width
    if low[_PHASES] != high[_PHASES]:
        latent = _LATENT_HEAT + max(math.log(_FIRST_P / low[_P]), 0.0)
        seen, hidden = seen + latent * abs(high[_Z] - low[_Z]), hidden * _MOST_SHRINKAGE
    return float(max(rising, min(seen, hidden)))


@kernel
def _touches(low: Vector, high: Vector) -> bool:
    """Whether a minimum between them only just reaches the value, as H can at a bubble point."""
    return bool(low[_SLOPE] <= 0 <= high[_SLOPE] and min(low[_GAP], high[_GAP]) < _NEGLIGIBLE)


@routine
def _solve_between(work: Workspace, low: Vector, high: Vector, sign: float) -> int:
    share, width = low[_GAP] / (low[_GAP] - high[_GAP]), math.log(high[_P] / low[_P])
    is_straight_in_P = high[_SLOPE] / low[_SLOPE] > math.exp(0.5 * width)
    start = low[_P] + share * (high[_P] - low[_P]) if is_straight_in_P else low[_P] * math.exp(share * width)
    status = flash_at_T_or_P(work, low[_P], high[_P], start, -sign)
    if status in (BELOW_RANGE, ABOVE_RANGE):  # by rounding: the answer is that end
        return flash_stable(work, work.first.value, low[_P] if status == BELOW_RANGE else high[_P])
    return status
