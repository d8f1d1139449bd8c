"""Flashes with a specified H, S, U or V.

Flashes with a known T or P close in on the answer from both sides, which cannot fail, and Newton's method tries to
finish from each of them. Where the property jumps, as for a pure fluid, it starts from the phases of both sides.

Far from its data a model's c_p can be negative, and so can water's ∂V/∂T. A second state then has the same values. So
a search in T at first shuns the states in which its property falls with T, as if they were beyond its range.
"""

import math

from thermo_pkg.constants import P_MAX, P_MIN, R
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.linear_algebra import dot, largest_magnitude
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.measures import over_critical
from thermo_pkg.phases.phase import SOLID
from thermo_pkg.phases.solids import NONE
from thermo_pkg.solvers.phase_split.tp_flash import split_untested
from thermo_pkg.solvers.phase_split.trace_phases import TRACE_FRACTION
from thermo_pkg.solvers.solids.saturation import add_solid, is_present, most_supersaturated, share_fugacities
from thermo_pkg.solvers.solids.tp_flash import flash_stable
from thermo_pkg.solvers.specified.newton import follow_branches
from thermo_pkg.solvers.specified.solid_newton import solve_with_solids
from thermo_pkg.solvers.specified.specifications import (
    ENTHALPY,
    ENTROPY,
    PRESSURE,
    TEMPERATURE,
    VOLUME,
    VOLUME_ROUNDING,
    excess,
    is_rising,
    set_specs,
)
from thermo_pkg.solvers.wilson_estimates import wilson_temperature
from thermo_pkg.solvers.workspace.memory import (
    ABOVE_RANGE,
    BELOW_RANGE,
    CAPPED,
    FAILED,
    FROZEN_T,
    Bracket,
    Workspace,
    distance,
)
from thermo_pkg.solvers.workspace.record import (
    AT_COUNT,
    AT_P,
    AT_ROOT,
    AT_STATUS,
    AT_T,
    phase_part,
    restore,
    restore_phase,
    store,
)

_STEPS = 120
_FIRST_T, _FIRST_P = 300.0, 1e6
_HIGHEST_FIRST_P = 2e7  # the ideal gas's pressure at a liquid's volume is far too high
_LOWEST_REDUCED_T = 0.1  # of the highest Tc. Below it a mixture may hold so many liquids that one flash takes seconds.
_T_STRIDE, _P_STRIDE = 0.15, 1.5  # the first reach for a bracket's missing end, in ln T and in ln P
_CENTRAL = 0.48  # a suggestion further from the bracket's middle, as a share of its width, would barely narrow it
_LEAST_GAP = 1e-10  # a squared distance in composition and volume
_CLOSED = 1e-12  # the relative width of a bracket that is down to rounding
_CRITICAL_Q, _CRITICAL_Y = 1e-6, 1e-2  # how near a/(bRT) and v/b − 1 are, relatively, to their critical values
_CRITICAL_ROUNDING = 1e-4  # of a scaled property there


@routine
def first_temperature(work: Workspace) -> float:
    """Where to begin at given P: inside the two-phase region, if there is one."""
    constants, n = work.fluid.constants, work.fluid.n
    P = min(work.first.value, 0.7 * math.exp(dot(work.z, constants.ln_Pc, n)))
    T = max(wilson_temperature(work, P, 0.5), 0.5 * dot(work.z, constants.Tc, n))
    return min(T, work.fluid.T_max)


@routine
def start_from_split(work: Workspace) -> bool:
    """Phases from which Newton's method finds most answers at given P, with no bracket. They need no stability test."""
    is_finite = split_untested(work, first_temperature(work), work.first.value)
    follow_branches(work)
    return is_finite


@routine
def flash_at_T_or_P(work: Workspace, low: float, high: float, start: float, slope: float) -> int:
    """The first specification is T or P, and the other of the two is sought between `low` and `high`.

    The second specification rises with it, or falls, as the sign of `slope` says.
    """
    variable, bracket = (AT_P, work.inner) if work.first.kind == TEMPERATURE else (AT_T, work.outer)
    _open_bracket(bracket, low, high, start, slope)
    status = FAILED
    while status == FAILED and bracket.steps_left > 0:
        T, P = (bracket.next, work.first.value) if variable == AT_T else (work.first.value, bracket.next)
        status = _narrow(work, bracket, flash_stable(work, T, P), variable)
    return _conclude(work, bracket, variable) if status == FAILED else status


@routine
def flash_TV(work: Workspace) -> int:
    return _flash_TV_below(work, P_MAX)


@kernel
def _flash_TV_below(work: Workspace, P_high: float) -> int:
    ideal = R * work.first.value / work.second.value
    return flash_at_T_or_P(work, P_MIN, P_high, min(ideal, _HIGHEST_FIRST_P), -1.0)


@routine
def flash_V(work: Workspace) -> int:
    """V with H, S or U.

    Beyond the pressure to which a c(T) holds, c_v can be negative, and a second, false state has the same two values.
    So that part of the isochore is searched only if the rest holds no answer, and then from its cold end.
    """
    fluid = work.fluid
    status = _search_isochore(work, _FIRST_T, fluid.shift_P_max)
    if status > CAPPED and fluid.has_shift_table and not work.stops_at_solids:
        start = max(work.outer.low, _LOWEST_REDUCED_T * largest_magnitude(fluid.constants.Tc, fluid.n))
        return _search_isochore(work, start, math.inf)
    return status


@routine
def _search_isochore(work: Workspace, T: float, P_high: float) -> int:
    """Each step is a flash at T and V. One above `P_high` counts as too hot."""
    V, kind, value = work.first, work.second.kind, work.second.value
    volume_kind, volume, bracket = V.kind, V.value, work.outer
    _open_bracket(bracket, work.fluid.T_min, work.fluid.T_max, T, 1.0)
    status = FAILED
    while status == FAILED and bracket.steps_left > 0:
        set_specs(work, TEMPERATURE, bracket.next, volume_kind, volume)
        inner = _flash_TV_below(work, min(P_high, P_MAX))
        set_specs(work, volume_kind, volume, kind, value)
        if inner == ABOVE_RANGE and _is_to_stop(work):
            return BELOW_RANGE
        if inner in (BELOW_RANGE, ABOVE_RANGE):  # P is beyond its limits, so T is too far that way
            status = _pass_over(bracket, 1.0 if inner == ABOVE_RANGE else -1.0, AT_T)
        else:
            status = _narrow(work, bracket, inner, AT_T)
    return _conclude(work, bracket, AT_T) if status == FAILED else status


@routine
def flash_HS(work: Workspace) -> int:
    """At given H, S falls as P rises, with a slope of −V/T. Pressures beyond those of a c(T) come last, as with V."""
    P_sound = min(work.fluid.shift_P_max, P_MAX)
    status = _search_isenthalp(work, P_MIN, P_sound)
    return _search_isenthalp(work, P_sound, P_MAX) if status > CAPPED and P_sound < P_MAX else status


@routine
def _search_isenthalp(work: Workspace, P_low: float, P_high: float) -> int:
    """Each step is a flash at P and H."""
    fluid, H, S, bracket = work.fluid, work.first.value, work.second.value, work.inner
    _open_bracket(bracket, P_low, P_high, _FIRST_P, -1.0)
    status, T = FAILED, 0.0
    while status == FAILED and bracket.steps_left > 0:
        set_specs(work, PRESSURE, bracket.next, ENTHALPY, H)
        inner = flash_at_T_or_P(work, fluid.T_min, fluid.T_max, T if T > 0 else first_temperature(work), 1.0)
        set_specs(work, ENTHALPY, H, ENTROPY, S)
        if inner in (BELOW_RANGE, ABOVE_RANGE):  # at both limits of T, the enthalpy rises with P
            status = _pass_over(bracket, 1.0 if inner == BELOW_RANGE else -1.0, AT_P)
        else:
            T = max(fluid.T, FROZEN_T) if inner <= CAPPED else T
            status = _narrow(work, bracket, inner, AT_P)
    return _conclude(work, bracket, AT_P) if status == FAILED else status


@kernel
def _is_to_stop(work: Workspace) -> bool:
    return work.stops_at_solids and most_supersaturated(work) != NONE


@routine
def _open_bracket(bracket: Bracket, low: float, high: float, start: float, slope: float) -> None:
    bracket.low, bracket.high, bracket.next, bracket.slope = low, high, min(max(start, low), high), slope
    bracket.has_low = bracket.has_high = bracket.is_low_tried = bracket.is_high_tried = False
    bracket.steps_left, bracket.stride = _STEPS, 1.0


@routine
def _narrow(work: Workspace, bracket: Bracket, flashed: int, variable: int) -> int:
    """Take in the flash at `bracket.next`, and try to finish from it. FAILED means that the search goes on."""
    if flashed == FAILED:
        _step_aside(bracket, variable)
        return FAILED
    error, shuns = excess(work, work.second), work.shuns_falling and variable == AT_T
    if shuns and work.rise <= 0:
        work.has_shunned = True
        return _pass_over(bracket, 1.0 if bracket.has_low and not bracket.has_high else -1.0, variable)
    is_above = error * bracket.slope > 0
    if is_above and variable == AT_T and _is_to_stop(work):
        return BELOW_RANGE
    here, there = (bracket.above, bracket.below) if is_above else (bracket.below, bracket.above)
    store(work, here)
    here[AT_STATUS] = flashed
    at_limit = _record_side(bracket, error * bracket.slope, True)
    follow_branches(work)
    status = _solve_within(work, bracket, variable)
    suggestion = work.fluid.T if variable == AT_T else work.fluid.P
    if status == CAPPED and abs(suggestion / bracket.next - 1) > 1e-7 and bracket.steps_left > _STEPS - 5:
        bracket.next = suggestion  # another set of phases may be the best one there
        return FAILED
    if status == FAILED and bracket.has_low and bracket.has_high:
        restore(work, here)
        if _add_missing_phase(work, there):
            status = _solve_within(work, bracket, variable)
    if status != FAILED and shuns and not is_rising(work):
        status, suggestion, work.has_shunned = FAILED, math.nan, True
    if status != FAILED:
        return status
    close_enough = VOLUME_ROUNDING if work.second.kind == VOLUME and at_limit == FAILED else 1e-11
    if abs(error) < close_enough or (bracket.high - bracket.low < 1e-14 * bracket.high and abs(error) < 1e-8):
        restore(work, here)
        return flashed
    _choose_next(bracket, suggestion, variable)
    return at_limit


@routine
def _conclude(work: Workspace, bracket: Bracket, variable: int) -> int:
    """A bracket that ends with a state on one side only has closed on the edge of the range."""
    if variable == AT_T and bracket.high <= FROZEN_T and not bracket.has_low:
        return BELOW_RANGE  # of the temperatures at which flashes converge
    if bracket.is_low_tried and bracket.is_high_tried and not (bracket.has_low and bracket.has_high):
        is_closed = variable == AT_P or bracket.high - bracket.low < _CLOSED * bracket.high
        return FAILED if not is_closed else ABOVE_RANGE if bracket.has_low else BELOW_RANGE
    return _settle_near_critical(work, bracket)


@routine
def _settle_near_critical(work: Workspace, bracket: Bracket) -> int:
    """Take the answer from a bracket that has closed beside the critical point of a pure fluid.

    The cubic has a triple root there, so the last digit of T or P moves V by 1e-5, and Newton's method cannot finish.
    """
    if not (bracket.has_low and bracket.has_high and bracket.high - bracket.low < _CLOSED * bracket.high):
        return FAILED
    below, above = _error_from(work, bracket.below, bracket.above), _error_from(work, bracket.above, bracket.below)
    nearer, other = (bracket.below, bracket.above) if below < above else (bracket.above, bracket.below)
    is_met = _error_from(work, nearer, other) < _CRITICAL_ROUNDING
    return int(nearer[AT_STATUS]) if is_met else FAILED


@routine
def _error_from(work: Workspace, end: Vector, other_end: Vector) -> float:
    """Take up one end, with the other's phase if that helps. The error is infinite unless it is nearly critical."""
    restore(work, end)
    q, y = over_critical(work.fluid, work.phases[0])
    if work.frozen.count or abs(q - 1) > _CRITICAL_Q or abs(y - 1) > _CRITICAL_Y:
        return math.inf
    if work.count == 1 and work.first.kind in (TEMPERATURE, PRESSURE) and _add_missing_phase(work, other_end):
        _apply_lever_rule(work)
    return abs(excess(work, work.second))


@kernel
def _apply_lever_rule(work: Workspace) -> None:
    """Share the feed between two phases of its own composition, or drop the second if the value is not between them."""
    first, second = work.phases[0], work.phases[1]
    of_first = excess(work, work.second)
    first.fraction, second.fraction = 0.0, 1.0
    share = of_first / (of_first - excess(work, work.second))
    work.count, second.fraction = (2, share) if 0 < share < 1 else (1, 0.0)
    first.fraction = 1 - second.fraction


@kernel
def _solve_within(work: Workspace, bracket: Bracket, variable: int) -> int:
    status = solve_with_solids(work)
    reached = work.fluid.T if variable == AT_T else work.fluid.P
    return status if bracket.low * (1 - 1e-7) <= reached <= bracket.high * (1 + 1e-7) else FAILED


@kernel
def _step_aside(bracket: Bracket, variable: int) -> None:
    """From a flash that has failed. In T, those that do are mostly far too cold for the model."""
    bracket.steps_left -= 10
    if variable == AT_T and not bracket.is_low_tried:
        bracket.next = min(math.sqrt(bracket.next * bracket.high), 1.5 * bracket.next)
    else:
        bracket.next = bracket.next**0.99 * math.sqrt(bracket.low * bracket.high) ** 0.01 * (1 - 1e-13)


@routine
def _pass_over(bracket: Bracket, error: float, variable: int) -> int:
    """Go on from a place that has no state to keep, and of which only the side is known."""
    status = _record_side(bracket, error, False)
    _choose_next(bracket, math.nan, variable)
    return status


@routine
def _record_side(bracket: Bracket, error: float, is_stored: bool) -> int:
    """Move one end of the bracket to `next`, and say if the answer lies beyond the limits."""
    bracket.steps_left -= 1
    if error > 0:
        is_beyond = bracket.next <= bracket.low and not bracket.is_low_tried
        bracket.high, bracket.has_high, bracket.is_high_tried = bracket.next, is_stored, True
        return BELOW_RANGE if is_beyond else FAILED
    is_beyond = bracket.next >= bracket.high and not bracket.is_high_tried
    bracket.low, bracket.has_low, bracket.is_low_tried = bracket.next, is_stored, True
    return ABOVE_RANGE if is_beyond else FAILED


@routine
def _choose_next(bracket: Bracket, suggestion: float, variable: int) -> None:
    low, high = bracket.low, bracket.high
    if bracket.is_low_tried and bracket.is_high_tried:
        is_central = abs(math.log(suggestion / low) / math.log(high / low) - 0.5) < _CENTRAL
        bracket.next = suggestion if is_central and bracket.steps_left % 2 else math.sqrt(low * high)
        if high - low < 4e-16 * high:
            bracket.steps_left = 0
        return
    factor = math.exp(bracket.stride * (_T_STRIDE if variable == AT_T else _P_STRIDE))
    wanted = suggestion / low if bracket.is_low_tried else high / suggestion
    if bracket.stride == 1 and 1.001 < wanted < factor**5:
        factor = wanted
    bracket.stride *= 1.5
    if variable == AT_T and high > FROZEN_T and not bracket.is_low_tried:
        low = max(low, FROZEN_T)  # flashes may fail below it, and must hide nothing warmer
    bracket.next = min(low * factor, high) if bracket.is_low_tried else max(high / factor, low)


@routine
def _add_missing_phase(work: Workspace, record: Vector) -> bool:
    """Add, with a fraction of zero, a solid of the record that the workspace lacks, or else its least like fluid.

    A trace phase counts for less, since it is too small to make a property jump.
    """
    fluids = int(record[AT_COUNT])
    for m in range(int(record[AT_COUNT])):
        k = int(phase_part(work, record, m)[AT_ROOT]) - SOLID
        fluids -= k >= 0
        if k >= 0 and not is_present(work, k):
            share_fugacities(work)
            add_solid(work, k)
            return True
    if work.count + 2 > work.capacity or work.count >= work.cap:
        return False
    trial, best, widest = work.phases[work.count], -1, -1.0
    for k in range(fluids):
        restore_phase(work, record, k, trial)
        gap = math.inf
        for m in range(work.count):
            gap = min(gap, distance(trial, work.phases[m], work.fluid.n) + math.log(trial.y / work.phases[m].y) ** 2)
        weighted = min(gap, 1e300) * min(trial.fraction / TRACE_FRACTION, 1.0)
        if gap > _LEAST_GAP and weighted > widest:
            best, widest = k, weighted
    if best >= 0:
        restore_phase(work, record, best, trial)
        trial.fraction = 0.0
        work.count += 1
    return best >= 0
