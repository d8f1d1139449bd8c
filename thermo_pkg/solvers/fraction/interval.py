"""Looks for an answer between two places of a scan. There is none where a phase merely changes its name."""

import math

from thermo_pkg.native.compiler.decorators import routine
from thermo_pkg.native.compiler.lanes import blocks, lane_max
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.solvers.fraction.answers import boiling_direction, is_wanted
from thermo_pkg.solvers.fraction.finishing import CRITICAL_NOISE, solve_from_phases
from thermo_pkg.solvers.fraction.places import (
    flash_at,
    noise,
    note_failure,
    width,
)
from thermo_pkg.solvers.specified.specifications import TEMPERATURE
from thermo_pkg.solvers.workspace.memory import FAILED, Workspace
from thermo_pkg.solvers.workspace.record import AT_COUNT, AT_IS_VAPOR, phase_part, restore, restore_phase, store
from thermo_pkg.solvers.workspace.scan import (
    DEPTH,
    HAS_MORE,
    HAS_VAPOR,
    IS_SETTLED,
    PHASES,
    PLACE,
    VAPOR,
)

_INCIPIENT = 1e-12  # a phase fraction that counts as zero
_SAME_LIQUID = 1e-2  # in mole fractions


@routine
def look_for_answer(work: Workspace, before: Vector, after: Vector, is_narrow: bool) -> int:
    """An interval that `is_narrow` will not be halved again."""
    wanted, is_crossed = work.second.value, before[HAS_MORE] != after[HAS_MORE]
    gap = abs(before[VAPOR] - wanted) if 0 < wanted < 1 and before[PHASES] > 1 else math.inf
    is_normal, status = before[HAS_MORE] != 0, FAILED
    if gap <= 1e-10 * wanted and not before[DEPTH]:  # a plateau, as where the vapor is all of an insoluble gas
        status, is_normal = flash_at(work, before[PLACE]), True
    elif is_crossed and before[DEPTH] % 3 == 2:
        status = _solve_across(work, before, after)
    if status == FAILED and 1e-9 < gap < min(10 * noise(before), CRITICAL_NOISE):
        status = solve_from_phases(work) if flash_at(work, before[PLACE]) != FAILED else FAILED
        is_normal = status != FAILED and boiling_direction(work) > 0
    elif status == FAILED and is_narrow and before[PHASES] != after[PHASES] and width(before, after) < 1e-8:
        status = _solve_at_boundary(work, before, after)
        is_normal = status != FAILED and boiling_direction(work) > 0
    elif status == FAILED and is_narrow and is_crossed and before[PHASES] > 1:
        status = _settle_by_bisection(work, before, after)
    if status == FAILED:
        return FAILED
    before[IS_SETTLED] = 1.0
    return status if is_wanted(work, status, is_normal) else FAILED


@routine
def _solve_at_boundary(work: Workspace, before: Vector, after: Vector) -> int:
    """Beside a critical point, a new phase grows past a small value before a flash can tell that it is there."""
    richer, wanted = before if before[PHASES] > after[PHASES] else after, work.second.value
    before[IS_SETTLED], status = 1.0, FAILED
    if richer[HAS_VAPOR] and flash_at(work, richer[PLACE]) != FAILED:
        status = _solve_within(work, before, after)
    is_met = max(abs(before[VAPOR] - wanted), abs(after[VAPOR] - wanted)) < CRITICAL_NOISE
    if status == FAILED and before[HAS_MORE] > after[HAS_MORE] and is_met:
        note_failure(work, before[PLACE])  # it exists, so this is a failure to converge
    return status


@routine
def _settle_by_bisection(work: Workspace, before: Vector, after: Vector) -> int:
    """Where the fraction passes the value smoothly, the flash on one side is the answer."""
    if abs(before[VAPOR] - after[VAPOR]) >= 1e-7:
        return FAILED
    if 0 < work.second.value < 1 or abs(before[VAPOR] - work.second.value) <= _INCIPIENT:
        return flash_at(work, before[PLACE])
    note_failure(work, before[PLACE])  # a phase of traces has changed at a jump, and none is incipient
    return FAILED


@routine
def _solve_across(work: Workspace, before: Vector, after: Vector) -> int:
    """From each side that has a vapor and a liquid; then from the vapor of the side that has more of it, with the
    liquids of the other, and with those of both."""
    more, less, status = work.outer.above, work.outer.below, FAILED
    for side in range(2):
        is_before = (side == 0) == (before[HAS_MORE] != 0)
        if flash_at(work, before[PLACE] if is_before else after[PLACE]) == FAILED:
            return FAILED
        store(work, less if side else more)
        if work.count > 1 and (before if is_before else after)[HAS_VAPOR]:
            status = _solve_within(work, before, after)
        if status != FAILED:
            return status
    for has_own in range(1 + (more[AT_COUNT] > 1)):
        restore(work, more)
        work.count = count = work.count if has_own else 1
        _add_liquids(work, less)
        status = _solve_within(work, before, after) if work.count > count else FAILED
        if status != FAILED:
            break
    return status


@routine
def _add_liquids(work: Workspace, record: Vector) -> None:
    """Those that are unlike each liquid in the workspace."""
    known = work.count
    for k in range(int(phase_part(work, record, 0)[AT_IS_VAPOR]), int(record[AT_COUNT])):
        liquid, is_new = work.phases[work.count], work.count + 2 < work.capacity
        restore_phase(work, record, k, liquid)
        for m in range(1, known):
            gap = 0.0
            for block in blocks(work.fluid.n):
                gap = max(gap, lane_max(abs(liquid.x[block] - work.phases[m].x[block]), block))
            is_new &= gap > _SAME_LIQUID
        work.count += is_new


@routine
def _solve_within(work: Workspace, before: Vector, after: Vector) -> int:
    status = solve_from_phases(work) if work.count + 1 < work.capacity else FAILED
    reached = work.fluid.P if work.first.kind == TEMPERATURE else work.fluid.T
    low, high = min(before[PLACE], after[PLACE]), max(before[PLACE], after[PLACE])
    if status == FAILED or low <= reached <= high:
        return status
    # A flash overlooks a phase that has barely formed. But an answer just outside may belong to the next interval.
    is_beside = low * (1 - 1e-6) <= reached <= high * (1 + 1e-6)
    is_turned = before[HAS_MORE] != after[HAS_MORE] and (boiling_direction(work) > 0) != (before[HAS_MORE] != 0)
    return status if is_beside and not is_turned else FAILED
