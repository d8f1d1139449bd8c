"""The stability test of many states at once, one in each lane, for a quadratic mixing rule.

The trial phases of one state leave lanes idle while they wait for the slowest. Here each lane works through the starts
of its own state. It can only show that a state is stable. If a trial goes below the plane or converges too slowly, the
state is `unconfirmed`, and takes the test of a single flash.
"""

import numpy as np

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import WIDE, first_lane, lane_bits, wide_block
from thermo_pkg.native.compiler.structs import Matrix, Struct, Vector
from thermo_pkg.phases.fluid import Fluid
from thermo_pkg.phases.phase_lanes import mix_quadratically
from thermo_pkg.solvers.stability.analysis import run_trials, set_tangent_plane
from thermo_pkg.solvers.stability.minimization import least_instability, trial_noise
from thermo_pkg.solvers.stability.start_queue import note_minimum, probe_beside, take_start
from thermo_pkg.solvers.stability.substitution import (
    mark_trivial_solutions,
    measure_trials,
    normalize_trials,
    retire_trials,
    step_trials,
)
from thermo_pkg.solvers.stability.trial_starts import list_starts
from thermo_pkg.solvers.stability.wide_search import is_extreme
from thermo_pkg.solvers.workspace.memory import Workspace, is_resolved
from thermo_pkg.solvers.workspace.trial_phases import Starts, TrialPhases, new_starts, new_trial_phases

PHASES_IN_A_LANE = 2
_MOST_STEPS = 80  # they are cheap here, and Newton's method is not at hand


class ManyStates(Struct):
    n: int = 0
    busy: int = 0  # the lanes that hold a state, as bits
    unconfirmed: int = 0
    trials: TrialPhases
    starts: list[Starts]  # of each lane
    # The last index is the lane.
    RT: Vector
    P: Vector
    noise: Vector
    ln_f: Matrix
    a_nn: list[Matrix]
    x: list[Matrix]  # of the known phases. A state of one phase has it twice.
    ln_x: list[Matrix]
    y: Matrix


def new_many_states(n: int) -> ManyStates:
    vector, matrix = np.zeros(WIDE), np.zeros((n, WIDE))
    return ManyStates(
        trials=new_trial_phases(n, WIDE),
        starts=[new_starts(n, PHASES_IN_A_LANE) for _ in range(WIDE)],
        RT=vector,
        P=vector,
        noise=vector,
        ln_f=matrix,
        a_nn=[matrix] * n,
        x=[matrix] * PHASES_IN_A_LANE,
        ln_x=[matrix] * PHASES_IN_A_LANE,
        y=np.zeros((PHASES_IN_A_LANE, WIDE)),
    )


@routine
def enter(many: ManyStates, lane: int, work: Workspace) -> bool:
    """Give an idle lane the state that is in the workspace, or test it at once. False says that it needs more."""
    fluid, n = work.fluid, work.fluid.n
    set_tangent_plane(work)
    if work.count > PHASES_IN_A_LANE or n == 1 or is_extreme(work) or not is_resolved(work):
        return False
    if many.busy and n != many.n:
        return not run_trials(work, False)
    many.RT[lane], many.P[lane], many.noise[lane] = fluid.RT, fluid.P, trial_noise(work)
    for i in range(n):
        many.ln_f[i][lane], many.trials.b_n[i][lane] = work.ln_f[i], fluid.mix.b_n[i]
        source, target = fluid.mix.a_nn[i], many.a_nn[i]
        for j in range(n):
            target[j][lane] = source[j]
    for m in range(PHASES_IN_A_LANE):
        phase = work.phases[min(m, work.count - 1)]
        many.y[m][lane] = phase.y
        for i in range(n):
            many.x[m][i][lane], many.ln_x[m][i][lane] = phase.x[i], phase.ln_x[i]
    list_starts(work, many.starts[lane])
    take_start(many.starts[lane], many.trials, lane, n)
    many.n, many.busy = n, many.busy | 1 << lane
    return True


@routine
def advance(many: ManyStates, fluid: Fluid) -> None:
    """Go on until a lane has finished its state. It is then no longer `busy`, and may be `unconfirmed`."""
    trials, n, k, busy = many.trials, many.n, wide_block(), many.busy
    while many.busy == busy:
        _step(many, fluid)
        minima, due = retire_trials(trials, least_instability(many.noise[k]), _MOST_STEPS, k)
        minima, many.unconfirmed = minima & busy, due & busy
        many.busy &= ~many.unconfirmed
        while minima:
            note_minimum(many.starts[first_lane(minima)], trials, first_lane(minima), n)
            minima &= minima - 1
        idle = lane_bits(trials.steps[k] < 0) & many.busy
        while idle:
            lane = first_lane(idle)
            if many.starts[lane].taken < many.starts[lane].count:
                take_start(many.starts[lane], trials, lane, n)
            else:
                many.busy &= ~(1 << lane)
            idle &= idle - 1


@kernel
def _step(many: ManyStates, fluid: Fluid) -> None:
    trials, n, k = many.trials, many.n, wide_block()
    normalize_trials(trials, n, k)
    mix_quadratically(trials, many.a_nn, n, k)
    measure_trials(trials, fluid, many.RT, many.P, many.ln_f, n, k)
    for m in range(PHASES_IN_A_LANE):
        soft = mark_trivial_solutions(trials, many.x[m], many.ln_x[m], many.y[m], n, k) & many.busy
        while soft:
            probe_beside(many.starts[first_lane(soft)], trials, first_lane(soft), m, n)
            soft &= soft - 1
    step_trials(trials, fluid, many.noise[k], n, k)
