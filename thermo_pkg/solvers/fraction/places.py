"""The places of a scan along an isotherm or an isobar, and what is kept of the flash at each."""

import math

from thermo_pkg.constants import P_MIN
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import tail
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.measures import branch, over_critical
from thermo_pkg.phases.phase import LIGHT
from thermo_pkg.solvers.fraction.condensation import HIGHEST_P, hottest
from thermo_pkg.solvers.phase_split.tp_flash import flash_TP
from thermo_pkg.solvers.specified.specifications import TEMPERATURE
from thermo_pkg.solvers.stability.spinodal import hessian_determinant
from thermo_pkg.solvers.workspace.memory import FAILED, FROZEN_T, Workspace
from thermo_pkg.solvers.workspace.record import arrange, find_vapor
from thermo_pkg.solvers.workspace.scan import (
    ATTRACTION,
    DETERMINANT,
    HAS_MORE,
    HAS_VAPOR,
    LIGHT_ROOTS,
    PHASES,
    PLACE,
    VAPOR,
    WIDTH,
)

_NEARLY_VAPOR = 1.2  # a liquid with less a/(bRT) than this, over its critical value, may be a vapor a step away
_COLDEST = 0.05  # of the lowest Tc


@kernel
def row(work: Workspace, k: int) -> Vector:
    return tail(work.scan.places, k * WIDTH)


@kernel
def may_boil(kept: Vector) -> bool:
    return bool(kept[HAS_VAPOR] or kept[ATTRACTION] < _NEARLY_VAPOR)


@routine
def lay_grid(work: Workspace, split_at: float) -> None:
    """`split_at` is a place that must not be missed, or 0."""
    fluid, work.scan.count = work.fluid, 0
    if work.first.kind == TEMPERATURE:
        _add_places(work, P_MIN, 1e-10, 9)
        _add_places(work, 1e-10, 1e4, 14)
        _add_places(work, 1e4, HIGHEST_P, 60)
    else:
        least_Tc = fluid.constants.Tc[fluid.by_Tc[0]]
        coldest = max(fluid.T_min, _COLDEST * least_Tc)
        _add_places(work, hottest(work), coldest, 159)
        if coldest < FROZEN_T < hottest(work):  # failures below it end the scan, and must hide nothing warmer
            add_place(work, FROZEN_T)
    if split_at > 0:
        add_place(work, split_at)


@routine
def _add_places(work: Workspace, first: float, last: float, steps: int) -> None:
    for step in range(steps + 1):
        add_place(work, last if step == steps else first * (last / first) ** (step / steps))


@routine
def add_place(work: Workspace, place: float) -> None:
    """In order, unless it is there already."""
    scan, sign, k = work.scan, 1 if work.first.kind == TEMPERATURE else -1, work.scan.count
    while k > 0 and sign * row(work, k - 1)[PLACE] > sign * place:
        k -= 1
    if k == 0 or row(work, k - 1)[PLACE] != place:
        for at in range(scan.count * WIDTH - 1, k * WIDTH - 1, -1):
            scan.places[at + WIDTH] = scan.places[at]
        for column in range(WIDTH):
            row(work, k)[column] = place if column == PLACE else 0.0
        scan.count += 1


@routine
def remove_place(work: Workspace, k: int) -> None:
    work.scan.count -= 1
    for at in range(k * WIDTH, work.scan.count * WIDTH):
        work.scan.places[at] = work.scan.places[at + WIDTH]


@routine
def flash_at(work: Workspace, place: float) -> int:
    """It leaves the vapor first."""
    given = work.first.value
    status = flash_TP(work, given, place) if work.first.kind == TEMPERATURE else flash_TP(work, place, given)
    if status != FAILED:
        arrange(work)
    return status


@routine
def measure(work: Workspace, kept: Vector) -> None:
    """Fill a row from the state in the workspace."""
    fluid, wanted, has_vapor = work.fluid, work.second.value, find_vapor(work) == 0
    kept[PHASES], kept[HAS_VAPOR], kept[VAPOR] = work.count, has_vapor, work.phases[0].fraction * has_vapor
    kept[LIGHT_ROOTS], kept[ATTRACTION], kept[DETERMINANT] = 0.0, math.inf, 1.0
    for m in range(work.count):
        kept[LIGHT_ROOTS] += branch(fluid, work.phases[m]) == LIGHT
        kept[ATTRACTION] = min(kept[ATTRACTION], over_critical(fluid, work.phases[m])[0])
    for m in range(work.count if may_boil(kept) else 0):
        kept[DETERMINANT] = min(kept[DETERMINANT], hessian_determinant(work, work.phases[m]))
    if wanted == 1:
        kept[HAS_MORE] = has_vapor and work.count == 1
    elif wanted == 0 and work.count == 1:
        kept[HAS_MORE] = kept[LIGHT_ROOTS]  # a dense fluid may boil though it is a vapor by name
    else:
        kept[HAS_MORE] = kept[VAPOR] > wanted


@kernel
def width(before: Vector, after: Vector) -> float:
    return float(max(before[PLACE], after[PLACE]) / min(before[PLACE], after[PLACE]) - 1)


@kernel
def noise(kept: Vector) -> float:
    """Of a flash's vapor fraction, beside a critical point."""
    return float(2e-16 / kept[DETERMINANT] ** 2)


@kernel
def note_failure(work: Workspace, place: float) -> None:
    work.scan.failed_at = work.scan.failed_at or place
