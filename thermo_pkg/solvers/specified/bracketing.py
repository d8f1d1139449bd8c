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
from thermo_pkg.phases.solids import NONE
from thermo_pkg.solvers.phase_split.tp_flash import split_untested
from thermo_pkg.solvers.solids.saturation import most_supersaturated
from thermo_pkg.solvers.solids.tp_flash import flash_stable
from thermo_pkg.solvers.specified.bracket_ends import add_missing_phase, conclude
from thermo_pkg.solvers.specified.bracket_steps import (
    STEPS,
    choose_next,
    open_bracket,
    pass_over,
    record_side,
    step_aside,
)
from thermo_pkg.solvers.specified.newton import converge, follow_branches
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
)
from thermo_pkg.solvers.workspace.record import (
    AT_P,
    AT_STATUS,
    AT_T,
    restore,
    store,
)

_FIRST_T, _FIRST_P = 300.0, 1e6
_HIGHEST_FIRST_P = 2e7  # the ideal gas's pressure at a liquid's volume is far too high
_LOWEST_REDUCED_T = 0.1  # of the highest Tc. Below it a mixture may hold so many liquids that one flash takes seconds.


@routine
def first_temperature(work: Workspace) -> float:
    """Where to begin at given P: inside the two-phase region, if there is one."""
    constants, n = work.fluid.constants, work.fluid.n
    P = min(work.first.value, 0.7 * math.exp(dot(work.z, constants.ln_Pc, n)))
    T = max(wilson_temperature(work, P, 0.5), 0.5 * dot(work.z, constants.Tc, n))
    if work.second.kind == VOLUME:  # a gas with heavy traces would start among their liquids, far too cold
        T = max(T, min(work.first.value * work.second.value / R, _FIRST_T))
    return min(T, work.fluid.T_max)


@routine
def solve_untested(work: Workspace) -> bool:
    """Most answers at given P need no bracket. Newton's method finds them from Wilson's split, which needs no test."""
    T = first_temperature(work)
    for _ in range(2):
        is_finite = split_untested(work, T, work.first.value)
        follow_branches(work)
        if not (is_finite and converge(work)):
            return False
        if work.count > 1:
            break
        T = work.fluid.T  # one phase meets the value here, and may split
    return True


@routine
def flash_at_T_or_P(work: Workspace, low: float, high: float, start: float, slope: float) -> int:
    """The first specification is T or P, and the other of the two is sought between `low` and `high`.

    The second specification rises with it, or falls, as the sign of `slope` says.
    """
    variable, bracket = (AT_P, work.inner) if work.first.kind == TEMPERATURE else (AT_T, work.outer)
    open_bracket(bracket, low, high, start, slope)
    status = FAILED
    while status == FAILED and bracket.steps_left > 0:
        T, P = (bracket.next, work.first.value) if variable == AT_T else (work.first.value, bracket.next)
        status = _narrow(work, bracket, flash_stable(work, T, P), variable)
    return conclude(work, bracket, variable) if status == FAILED else status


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
    open_bracket(bracket, work.fluid.T_min, work.fluid.T_max, T, 1.0)
    status = FAILED
    while status == FAILED and bracket.steps_left > 0:
        set_specs(work, TEMPERATURE, bracket.next, volume_kind, volume)
        inner = _flash_TV_below(work, min(P_high, P_MAX))
        set_specs(work, volume_kind, volume, kind, value)
        if inner == ABOVE_RANGE and _is_to_stop(work):
            return BELOW_RANGE
        if inner in (BELOW_RANGE, ABOVE_RANGE):  # P is beyond its limits, so T is too far that way
            status = pass_over(bracket, 1.0 if inner == ABOVE_RANGE else -1.0, AT_T)
        else:
            status = _narrow(work, bracket, inner, AT_T)
    return conclude(work, bracket, AT_T) if status == FAILED else status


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
    open_bracket(bracket, P_low, P_high, _FIRST_P, -1.0)
    status, T = FAILED, 0.0
    while status == FAILED and bracket.steps_left > 0:
        set_specs(work, PRESSURE, bracket.next, ENTHALPY, H)
        inner = flash_at_T_or_P(work, fluid.T_min, fluid.T_max, T if T > 0 else first_temperature(work), 1.0)
        set_specs(work, ENTHALPY, H, ENTROPY, S)
        if inner in (BELOW_RANGE, ABOVE_RANGE):  # at both limits of T, the enthalpy rises with P
            status = pass_over(bracket, 1.0 if inner == BELOW_RANGE else -1.0, AT_P)
        else:
            T = max(fluid.T, FROZEN_T) if inner <= CAPPED else T
            status = _narrow(work, bracket, inner, AT_P)
    return conclude(work, bracket, AT_P) if status == FAILED else status


@kernel
def _may_have_swollen(work: Workspace) -> bool:
    """Whether V is sought, and the state holds a pure solid, which may be ice."""
    has_pure = False
    for s in range(work.frozen.count if work.second.kind == VOLUME else 0):
        k = work.frozen.kinds[s]
        has_pure |= work.solids.first_cage[k] == work.solids.first_cage[k + 1]
    return has_pure


@kernel
def _is_to_stop(work: Workspace) -> bool:
    return work.stops_at_solids and most_supersaturated(work) != NONE


@routine
def _narrow(work: Workspace, bracket: Bracket, flashed: int, variable: int) -> int:
    """Take in the flash at `bracket.next`, and try to finish from it. FAILED means that the search goes on."""
    if flashed == FAILED:
        step_aside(bracket, variable)
        return FAILED
    error, shuns = excess(work, work.second), work.shuns_falling and variable == AT_T
    if shuns and (work.rise <= 0 or _may_have_swollen(work)):
        work.has_shunned = True
        return pass_over(bracket, 1.0 if bracket.has_low and not bracket.has_high else -1.0, variable)
    is_above = error * bracket.slope > 0
    if is_above and variable == AT_T and _is_to_stop(work):
        return BELOW_RANGE
    here, there = (bracket.above, bracket.below) if is_above else (bracket.below, bracket.above)
    store(work, here)
    here[AT_STATUS] = flashed
    at_limit = record_side(bracket, error * bracket.slope, True)
    follow_branches(work)
    status = _solve_within(work, bracket, variable)
    suggestion = work.fluid.T if variable == AT_T else work.fluid.P
    if status == CAPPED and abs(suggestion / bracket.next - 1) > 1e-7 and bracket.steps_left > STEPS - 5:
        bracket.next = suggestion  # another set of phases may be the best one there
        return FAILED
    if status == FAILED and bracket.has_low and bracket.has_high:
        restore(work, here)
        if add_missing_phase(work, there):
            status = _solve_within(work, bracket, variable)
    if status != FAILED and shuns and not is_rising(work):
        status, suggestion, work.has_shunned = FAILED, math.nan, True
    if status != FAILED:
        return status
    close_enough = VOLUME_ROUNDING if work.second.kind == VOLUME and at_limit == FAILED else 1e-11
    if abs(error) < close_enough or (bracket.high - bracket.low < 1e-14 * bracket.high and abs(error) < 1e-8):
        restore(work, here)
        return flashed
    choose_next(bracket, suggestion, variable)
    return at_limit


@kernel
def _solve_within(work: Workspace, bracket: Bracket, variable: int) -> int:
    status = solve_with_solids(work)
    reached = work.fluid.T if variable == AT_T else work.fluid.P
    return status if bracket.low * (1 - 1e-7) <= reached <= bracket.high * (1 + 1e-7) else FAILED
