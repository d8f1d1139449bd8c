"""The tangent-plane test (Michelsen, Fluid Phase Equilib. 9 (1982) 1).

Each trial phase, from the places that `trial_starts` gives, moves downhill until it lies below the plane, or
reaches a known phase (the trivial solution) or another stationary point. It follows one root of the cubic, since any
root that lies below the plane proves instability.
"""

import math

from thermo_pkg.interfaces.compiled_rule import COMPOSITION
from thermo_pkg.native.compiler.decorators import routine
from thermo_pkg.native.compiler.lanes import blocks, first_lane, lane_bits, one_block, where
from thermo_pkg.native.compiler.structs import LANES
from thermo_pkg.phases.fluid import mix_parameters
from thermo_pkg.phases.phase_lanes import mix_by_rule, mix_quadratically
from thermo_pkg.solvers.stability.minimization import least_instability, minimize_tpd, trial_noise
from thermo_pkg.solvers.stability.start_queue import note_minimum, probe_beside, take_start
from thermo_pkg.solvers.stability.substitution import (
    mark_trivial_solutions,
    measure_trials,
    normalize_trials,
    retire_trials,
    step_trials,
)
from thermo_pkg.solvers.stability.trial_starts import list_starts
from thermo_pkg.solvers.stability.wide_search import is_extreme, search_widely
from thermo_pkg.solvers.workspace.memory import Workspace

_CLEARLY_BELOW = -0.003  # a trial this far down is start enough for a split
_CLEARLY_ABOVE = 0.003  # slow trials below this are many beside a critical point, and would crowd out the true minima
_MOST_STEPS = 24  # then Newton's method takes over


@routine
def find_unstable(work: Workspace, converge: bool) -> bool:
    """Look for a phase that would lower the Gibbs energy, and leave it as the trial phase.

    With `converge`, it is taken all the way to its minimum.
    """
    return run_trials(work, converge) or (is_extreme(work) and search_widely(work))


@routine
def run_trials(work: Workspace, converge: bool) -> bool:
    """`find_unstable` without its wide search."""
    fluid, trials, starts, n, k = work.fluid, work.trials, work.starts, work.fluid.n, one_block()
    set_tangent_plane(work)
    list_starts(work, starts)
    enough, noise = -math.inf if converge else _CLEARLY_BELOW, trial_noise(work)
    trials.steps[k] = -1.0
    for i in range(n):
        trials.b_n[i][k] = fluid.mix.b_n[i]  # for a quadratic rule, it stays
    while True:
        idle = lane_bits(trials.steps[k] < 0)
        while idle and starts.taken < starts.count:
            take_start(starts, trials, first_lane(idle), n)
            idle &= idle - 1
        if idle == 2**LANES - 1:
            return False
        normalize_trials(trials, n, k)
        if fluid.rule.is_quadratic:
            mix_quadratically(trials, fluid.mix.a_nn, n, k)
        else:
            mix_by_rule(fluid, trials)
        measure_trials(trials, fluid, fluid.RT, fluid.P, work.ln_f, n, k)
        for m in range(work.count):
            phase = work.phases[m]
            soft = mark_trivial_solutions(trials, phase.x, phase.ln_x, phase.y, n, k)
            if soft:
                probe_beside(starts, trials, first_lane(soft), m, n)
        step_trials(trials, fluid, noise, n, k)
        minima, due = retire_trials(trials, least_instability(noise), _MOST_STEPS, k)
        while minima:
            note_minimum(starts, trials, first_lane(minima), n)
            minima &= minima - 1
        if due and _follow_up(work, enough, least_instability(noise)):
            return True


@routine
def set_tangent_plane(work: Workspace) -> None:
    """Each compound's fugacity, from the phase that is richest in it. It also loads a quadratic rule's `a_nn`.

    If all is solid, the plane stays as it is.
    """
    fluid = work.fluid
    for k in blocks(fluid.n if work.count else 0):
        richest = work.phases[0].ln_x[k]
        ln_f = richest + work.phases[0].ln_phi[k]
        for m in range(1, work.count):
            ln_x = work.phases[m].ln_x[k]
            ln_f = where(ln_x > richest, ln_x + work.phases[m].ln_phi[k], ln_f)
            richest = max(richest, ln_x)
        work.ln_f[k] = ln_f
    if fluid.rule.is_quadratic and not fluid.has_pairs:
        mix_parameters(fluid, work.z, COMPOSITION)


@routine
def _follow_up(work: Workspace, enough: float, depth: float) -> bool:
    """Finish, lowest first, the trials that are below the plane or too slow."""
    trials, trial = work.trials, work.phases[work.count]
    while True:
        best = -1
        for lane in range(LANES):
            steps, tpd = trials.steps[lane], trials.lowest[lane]
            is_due = steps > _MOST_STEPS or (steps > 0 and tpd < -depth)
            if is_due and (best < 0 or tpd < trials.lowest[best]):
                best = lane
        if best < 0:
            return False
        if trials.lowest[best] > _CLEARLY_ABOVE:  # so slow a trial is near a minimum, or on a shoulder beside one
            note_minimum(work.starts, trials, best, work.fluid.n)
        for i in range(work.fluid.n):
            trial.ln_x[i] = trials.origin[i][best]
        trial.root, trials.steps[best] = int(trials.root[best]), -1.0
        if minimize_tpd(work, enough):
            return True
