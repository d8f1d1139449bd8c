"""The routines through which Python starts a flash."""

import math

from thermo_pkg.constants import P_MAX, P_MIN
from thermo_pkg.interfaces.compiled_rule import VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, log, tail
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.fluid import select_compounds
from thermo_pkg.phases.solids import NONE, can_form, load_solids
from thermo_pkg.solvers.fraction.search import flash_fraction
from thermo_pkg.solvers.phase_split.tp_flash import flash_TP_from_guess
from thermo_pkg.solvers.solids.saturation import most_supersaturated
from thermo_pkg.solvers.solids.tp_flash import add_solids, flash_stable
from thermo_pkg.solvers.specified.bracketing import (
    first_temperature,
    flash_at_T_or_P,
    flash_HS,
    flash_TV,
    flash_V,
    solve_untested,
)
from thermo_pkg.solvers.specified.isotherm import flash_on_isotherm
from thermo_pkg.solvers.specified.newton import solve_stable
from thermo_pkg.solvers.specified.solid_newton import solve_with_solids
from thermo_pkg.solvers.specified.specifications import FRACTION, PRESSURE, TEMPERATURE, VOLUME, is_rising
from thermo_pkg.solvers.workspace.memory import (
    BAD_INPUT,
    CAPPED,
    FIRST_KIND,
    FIRST_VALUE,
    HAS_GUESS,
    REQUEST_HEAD,
    SECOND_KIND,
    SECOND_VALUE,
    SOLVED,
    WITH_SOLIDS,
    Spec,
    Workspace,
)
from thermo_pkg.solvers.workspace.record import (
    AT_STATUS,
    arrange,
    has_solids,
    parts_in_use,
    restore,
    restore_as_start,
    store,
)

_LEAST_FRACTION = 1e-250  # anything less counts as absent


@routine
def flash(
    work: Workspace, first_kind: int, first: float, second_kind: int, second: float, has_guess: bool, with_solids: bool
) -> int:
    """Flash `work.feed` into `work.result`. Return the number of its parts, or else minus the status."""
    work.first.kind, work.second.kind = first_kind, second_kind
    status = flash_into(work, work.feed, first, second, has_guess, with_solids, work.result)
    return parts_in_use(work) if status <= CAPPED else -status


@routine
def flash_request(work: Workspace) -> int:
    """`flash`, with its further arguments and then the feed in `work.request`."""
    request = work.request
    for i in range(work.fluid.pure.n):
        work.feed[i] = request[REQUEST_HEAD + i]
    first_kind, second_kind = int(request[FIRST_KIND]), int(request[SECOND_KIND])
    has_guess, with_solids = request[HAS_GUESS] != 0, request[WITH_SOLIDS] != 0
    return flash(work, first_kind, request[FIRST_VALUE], second_kind, request[SECOND_VALUE], has_guess, with_solids)


@routine
def flash_batch(
    work: Workspace,
    with_solids: bool,
    count: int,
    feeds: Vector,
    feed_step: int,
    first: Vector,
    second: Vector,
    records: Vector,
    record_step: int,
) -> None:
    """Flash with the kinds of specification that are in the workspace."""
    for i in range(count):
        feed, record = tail(feeds, i * feed_step), tail(records, i * record_step)
        flash_into(work, feed, first[i], second[i], False, with_solids, record)


@routine
def set_feed(work: Workspace, amounts: Vector) -> bool:
    """Normalize the amounts, and say whether they are valid."""
    fluid, total, work.frozen.is_on, work.frozen.count = work.fluid, 0.0, False, 0
    for i in range(fluid.pure.n):
        total += amounts[i] if amounts[i] >= 0 else math.nan
    if not 0 < total < math.inf:
        return False
    select_compounds(fluid, amounts, _LEAST_FRACTION * total)
    for i in range(fluid.n):
        work.z[i] = amounts[fluid.index[i]] / total
    for k in blocks(fluid.n):
        work.ln_z[k] = log(work.z[k])
    return True


@routine
def finish(work: Workspace, status: int, record: Vector) -> None:
    record[AT_STATUS] = status
    if status <= CAPPED:
        if work.count > 1:
            arrange(work)
        store(work, record)


@routine
def flash_into(
    work: Workspace, feed: Vector, first: float, second: float, has_guess: bool, with_solids: bool, record: Vector
) -> int:
    """With the kinds of specification that are in the workspace."""
    status = _solve(work, has_guess, with_solids) if set_problem(work, feed, first, second) else BAD_INPUT
    finish(work, status, record)
    return status


@routine
def set_problem(work: Workspace, feed: Vector, first: float, second: float) -> bool:
    """Take the feed and the values of the specifications, and say whether they are valid."""
    work.first.value, work.second.value = first, second
    return set_feed(work, feed) and _is_in_range(work, work.first) and _is_in_range(work, work.second)


@kernel
def _is_in_range(work: Workspace, spec: Spec) -> bool:
    if spec.kind == TEMPERATURE:
        return work.fluid.T_min <= spec.value <= work.fluid.T_max
    if spec.kind == PRESSURE:
        return P_MIN <= spec.value <= P_MAX
    if spec.kind == FRACTION:
        return 0 <= spec.value <= 1
    return math.isfinite(spec.value) and (spec.kind != VOLUME or spec.value > 0)


@kernel
def _solve(work: Workspace, has_guess: bool, with_solids: bool) -> int:
    """The fluids are searched first. Where their answer is the only one and forms no solid, that costs nothing more."""
    first, second = work.first, work.second
    with_solids &= second.kind != FRACTION
    if has_guess and has_solids(work, work.result):
        if with_solids and _starts_from_solids(work):
            return SOLVED
        has_guess = work.frozen.is_on = False
    if first.kind == TEMPERATURE and second.kind != VOLUME:
        work.frozen.is_on = with_solids
        return _search(work, has_guess, 0.0)
    work.stops_at_solids = with_solids
    status = _search(work, has_guess, 0.0)
    work.stops_at_solids = False
    if not with_solids or (status <= CAPPED and most_supersaturated(work) == NONE):
        return status
    work.frozen.is_on = True
    return _search(work, False, work.fluid.T if status <= CAPPED else 0.0)


@routine
def _starts_from_solids(work: Workspace) -> bool:
    """A guess with solids serves if all of them can form from this feed."""
    restore_as_start(work, work.result)
    load_solids(work.solids, work.fluid, VALUES)
    for s in range(work.frozen.count):
        if not can_form(work.solids, work.fluid, work.frozen.kinds[s]):
            return False
    work.frozen.is_on = True
    return solve_with_solids(work) == SOLVED and is_rising(work)


@routine
def _search(work: Workspace, has_guess: bool, T: float) -> int:
    """At given P, it starts from T unless that is zero."""
    fluid, first, second = work.fluid, work.first, work.second
    if has_guess:
        if second.kind == PRESSURE:
            restore(work, work.result)
            return add_solids(work, flash_TP_from_guess(work, first.value, second.value))
        restore_as_start(work, work.result)
        if solve_stable(work) == SOLVED and is_rising(work) and fluid.P <= fluid.shift_P_max:
            return SOLVED
    if second.kind == PRESSURE:
        return flash_stable(work, first.value, second.value)
    if second.kind == FRACTION:
        return flash_fraction(work)
    if first.kind == TEMPERATURE:
        return flash_TV(work) if second.kind == VOLUME else flash_on_isotherm(work)
    is_quick = first.kind == PRESSURE and second.kind != VOLUME and work.cap == work.capacity and not work.frozen.is_on
    if is_quick and solve_untested(work) and solve_stable(work) == SOLVED and is_rising(work):
        return SOLVED
    if is_quick:
        T = max(fluid.T, first_temperature(work))
    work.shuns_falling, work.has_shunned = True, False
    status = _search_for_T(work, T)
    work.shuns_falling = False
    return _search_for_T(work, T) if status > CAPPED and work.has_shunned else status


@routine
def _search_for_T(work: Workspace, start: float) -> int:
    if work.first.kind != PRESSURE:
        return flash_V(work) if work.first.kind == VOLUME else flash_HS(work)
    return flash_at_T_or_P(
        work, work.fluid.T_min, work.fluid.T_max, start if start > 0 else first_temperature(work), 1.0
    )
