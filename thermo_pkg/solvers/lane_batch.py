"""Many flashes at given P, with T, H or S, for a quadratic mixing rule with no corrections to the cubic.

Sixteen states take their last stability test together, and at given T also their split into two phases. A state that
does not pass is flashed again, alone. The answers differ from those of single flashes by rounding, but no answer
depends on the other states.
"""

import numpy as np

from thermo_pkg.interfaces.compiled_rule import VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import WIDE, first_lane, tail
from thermo_pkg.native.compiler.structs import IntVector, Struct, Vector
from thermo_pkg.phases.fluid import set_conditions
from thermo_pkg.phases.phase import STABLE
from thermo_pkg.solvers.flash_routines import finish, flash_into, set_problem
from thermo_pkg.solvers.phase_split.gibbs_minimization import make_single_phase
from thermo_pkg.solvers.phase_split.many_splits import (
    ManySplits,
    advance_splits,
    begin_split,
    new_many_splits,
    take_up_split,
)
from thermo_pkg.solvers.phase_split.tp_flash import has_finite_energy, split_by_trials
from thermo_pkg.solvers.specified.bracketing import solve_untested
from thermo_pkg.solvers.specified.specifications import TEMPERATURE, is_rising
from thermo_pkg.solvers.stability.many_states import ManyStates, advance, enter, new_many_states
from thermo_pkg.solvers.workspace.compiled_model import Solver
from thermo_pkg.solvers.workspace.memory import SOLVED, Workspace
from thermo_pkg.solvers.workspace.record import AT_COUNT

PAIRS = ("T", "P"), ("P", "H"), ("P", "S")
_MOST_COMPOUNDS = 32  # with more, the lanes' matrices outgrow the processor's cache
_ALL = 2**WIDE - 1


class LaneBatch(Struct):
    splits: ManySplits
    tests: ManyStates
    state: IntVector  # which one each lane of the tests holds


def suits(solver: Solver) -> bool:
    fluid = solver.work.fluid
    return fluid.rule.is_quadratic and not fluid.corrections.has_any and 1 < len(solver.feed) <= _MOST_COMPOUNDS


def memory(solver: Solver) -> LaneBatch:
    """It is made at the first batch, and kept with the solver."""
    if not isinstance(solver.batch_memory, LaneBatch):
        n = len(solver.feed)
        solver.batch_memory = LaneBatch(splits=new_many_splits(n), tests=new_many_states(n), state=np.zeros(WIDE, int))
    return solver.batch_memory


@routine
def flash_in_lanes(
    work: Workspace,
    batch: LaneBatch,
    count: int,
    feeds: Vector,
    feed_step: int,
    first: Vector,
    second: Vector,
    records: Vector,
    record_step: int,
) -> None:
    """As `flash_routines.flash_batch`."""
    splits, tests, following = batch.splits, batch.tests, 0
    splits.busy = splits.ended = tests.busy = tests.unconfirmed = 0
    while True:
        lane, split, is_retry = first_lane(~tests.busy), first_lane(splits.ended | 1 << WIDE), tests.unconfirmed != 0
        if is_retry:
            lane = first_lane(tests.unconfirmed)
            i, tests.unconfirmed = batch.state[lane], tests.unconfirmed & (tests.unconfirmed - 1)
        elif tests.busy == _ALL or (tests.busy and not (splits.ended or splits.busy or following < count)):
            advance(tests, work.fluid)
            continue
        elif splits.ended:
            i = splits.state[split]
        elif splits.busy == _ALL or (splits.busy and following == count):
            advance_splits(splits, work.fluid)
            continue
        elif following < count:
            i, following = following, following + 1
        else:
            return
        feed, record = tail(feeds, i * feed_step), tail(records, i * record_step)
        is_ready = set_problem(work, feed, first[i], second[i])
        if is_retry:
            is_ready = _retry(work, record)
        elif splits.ended:
            splits.ended &= splits.ended - 1
            take_up_split(splits, split, work)
        elif is_ready and work.first.kind != TEMPERATURE:
            is_ready = solve_untested(work) and is_rising(work)
        elif is_ready:
            splits.state[first_lane(~splits.busy)] = i
            if begin_split(splits, first_lane(~splits.busy), work):
                continue
            set_conditions(work.fluid, first[i], second[i], VALUES)
            make_single_phase(work, STABLE)
        if is_ready and has_finite_energy(work) and enter(tests, lane, work):
            batch.state[lane] = i
            finish(work, SOLVED, record)
        else:
            flash_into(work, feed, first[i], second[i], False, False, record)


@kernel
def _retry(work: Workspace, record: Vector) -> bool:
    """A feed that was left whole gets a second turn in the lanes, once it is split."""
    is_whole = work.first.kind == TEMPERATURE and record[AT_COUNT] == 1
    return bool(is_whole and split_by_trials(work, work.first.value, work.second.value))
