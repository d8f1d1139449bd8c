"""Flashes along the isotherm or the isobar find the places where the vapor fraction passes the value.

The scan comes from the side of the vapor: upward in P, or downward in T. It halves each interval that may hide an
answer: one whose ends lie on either side of the value or differ in their phases, and one beside a place where the
fraction comes closest to the value, or a phase comes closest to its spinodal.
"""

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.solvers.fraction.interval import look_for_answer
from thermo_pkg.solvers.fraction.places import (
    add_place,
    flash_at,
    may_boil,
    measure,
    noise,
    note_failure,
    remove_place,
    row,
    width,
)
from thermo_pkg.solvers.specified.specifications import TEMPERATURE
from thermo_pkg.solvers.workspace.memory import FAILED, FROZEN_T, Workspace
from thermo_pkg.solvers.workspace.scan import (
    DEPTH,
    DETERMINANT,
    HAS_MORE,
    HAS_VAPOR,
    IS_SETTLED,
    LIGHT_ROOTS,
    MOST_PLACES,
    PHASES,
    PLACE,
    VAPOR,
)

_MOST_FAILURES = 3
_MOST_FROZEN_PHASES = 8  # below FROZEN_T, an isobar's scan ends once there are more, or none is near to a vapor
_FINEST, _FINE, _COARSE = 1e-13, 1e-4, 1e-3  # relative widths
_FAR = 30.0  # an interval is far from the wanted vapor fraction at this many times the change across it
_NEARLY_CRITICAL = 0.02  # a determinant


@routine
def scan_line(work: Workspace) -> int:
    """Go through the places of the grid. FAILED means that no answer of the wanted kind was found."""
    scan, k = work.scan, 0
    while k < scan.count:
        here = row(work, k)
        if not here[PHASES]:
            if flash_at(work, here[PLACE]) == FAILED:
                scan.failures += 1
                if scan.failures == _MOST_FAILURES:
                    return _give_up(work, k)
                remove_place(work, k)
                continue
            measure(work, here)
        if _is_frozen(work, here[PLACE]) and (here[PHASES] > _MOST_FROZEN_PHASES or not may_boil(here)):
            scan.count = k + 1
        if scan.count == MOST_PLACES:
            return _give_up(work, k)
        if k > 0 and not row(work, k - 1)[IS_SETTLED]:
            status = look_for_answer(work, row(work, k - 1), here, not _is_too_wide(work, row(work, k - 1), here))
            if status != FAILED:
                return status
        k = _refine(work, k)
    return FAILED


@kernel
def _is_frozen(work: Workspace, place: float) -> bool:
    return work.first.kind != TEMPERATURE and place < FROZEN_T


@kernel
def _give_up(work: Workspace, k: int) -> int:
    if not _is_frozen(work, row(work, k)[PLACE]):
        note_failure(work, row(work, k)[PLACE])
    return FAILED


@routine
def _refine(work: Workspace, k: int) -> int:
    """Halve one of the two intervals before place k if it needs that. Return the place to go on with."""
    split = k if k > 0 and _is_too_wide(work, row(work, k - 1), row(work, k)) else 0
    if not split and k > 1 and _is_dip(work, row(work, k - 2), row(work, k - 1), row(work, k)):
        split = k if width(row(work, k - 1), row(work, k)) > width(row(work, k - 2), row(work, k - 1)) else k - 1
    if not split or row(work, split - 1)[IS_SETTLED]:
        return k + 1
    before, share = row(work, split - 1), 0.5 - 0.1 * work.scan.failures  # a place that has failed is not tried again
    add_place(work, before[PLACE] * (row(work, split)[PLACE] / before[PLACE]) ** share)
    row(work, split)[DEPTH] = before[DEPTH] = before[DEPTH] + 1
    return split


@routine
def _is_too_wide(work: Workspace, before: Vector, after: Vector) -> bool:
    """A new phase may take the vapor fraction past the value and back."""
    span, is_changed = width(before, after), before[PHASES] != after[PHASES]
    if before[IS_SETTLED] or before[HAS_MORE] != after[HAS_MORE]:
        return not before[IS_SETTLED] and span > _FINEST
    if before[PHASES] > 1 and not (before[HAS_VAPOR] or after[HAS_VAPOR]):
        return bool(is_changed and (may_boil(before) or may_boil(after)) and span > _FINE)
    change, is_renamed = abs(before[VAPOR] - after[VAPOR]), before[HAS_VAPOR] != after[HAS_VAPOR]
    if is_changed or is_renamed or change > 0.1:
        is_far = abs(before[VAPOR] - work.second.value) > _FAR * change and min(before[PHASES], after[PHASES]) > 1
        return span > (_COARSE if is_far and not is_renamed else 1e-9)
    return bool(before[LIGHT_ROOTS] != after[LIGHT_ROOTS] and span > _FINE)


@routine
def _is_dip(work: Workspace, before: Vector, middle: Vector, after: Vector) -> bool:
    """Whether a minimum around the middle place is yet to be looked into."""
    span, least = width(before, after), middle[DETERMINANT]
    is_least = least < min(before[DETERMINANT], after[DETERMINANT], _NEARLY_CRITICAL)
    if is_least and max(before[DETERMINANT], after[DETERMINANT]) > 1.1 * least and span > _FINE:
        return True
    sign = 1 if middle[HAS_MORE] else -1
    gap = sign * (middle[VAPOR] - work.second.value)
    rise_before, rise_after = sign * (before[VAPOR] - middle[VAPOR]), sign * (after[VAPOR] - middle[VAPOR])
    if not (gap > 0 and min(rise_before, rise_after) > max(1e-9 * gap, noise(middle)) and span > 1e-11):
        return False
    return bool(span > 0.01 or gap < 10 * max(rise_before, rise_after))  # even a corner falls little more than that
