"""What the states at the two ends of a bracket yield where Newton's method cannot finish from one of them."""

import math

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.measures import over_critical
from thermo_pkg.phases.phase import SOLID
from thermo_pkg.solvers.phase_split.trace_phases import TRACE_FRACTION
from thermo_pkg.solvers.solids.saturation import add_solid, is_present, share_fugacities
from thermo_pkg.solvers.specified.specifications import (
    PRESSURE,
    TEMPERATURE,
    excess,
)
from thermo_pkg.solvers.workspace.memory import (
    ABOVE_RANGE,
    BELOW_RANGE,
    FAILED,
    FROZEN_T,
    Bracket,
    Workspace,
    distance,
)
from thermo_pkg.solvers.workspace.record import (
    AT_COUNT,
    AT_ROOT,
    AT_STATUS,
    AT_T,
    phase_part,
    restore,
    restore_phase,
)

_LEAST_GAP = 1e-10  # a squared distance in composition and volume
_CLOSED = 1e-12  # the relative width of a bracket that is down to rounding
_CRITICAL_Q, _CRITICAL_Y = 1e-6, 1e-2  # how near a/(bRT) and v/b − 1 are, relatively, to their critical values
_CRITICAL_ROUNDING = 1e-4  # of a scaled property there


@routine
def conclude(work: Workspace, bracket: Bracket, variable: int) -> int:
    """A bracket that ends with a state on one side only has closed on the edge of the range."""
    if variable == AT_T and bracket.high <= FROZEN_T and not bracket.has_low:
        return BELOW_RANGE  # of the temperatures at which flashes converge
    if bracket.is_low_tried and bracket.is_high_tried and not (bracket.has_low and bracket.has_high):
        is_closed = bracket.high - bracket.low < _CLOSED * bracket.high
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
    if work.count == 1 and work.first.kind in (TEMPERATURE, PRESSURE) and add_missing_phase(work, other_end):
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


@routine
def add_missing_phase(work: Workspace, record: Vector) -> bool:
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
