"""Where the trial phases of the stability test start. They are queued in this order, which puts the slowest first:

1. beside each known phase: on its other root, and moved by Wilson's K-values and by their cube roots;
2. between each two known phases;
3. at each compound, nearly pure: from the lightest for one liquid, and else from the heaviest;
4. with an activity model, close to each liquid: with some of each other phase, and with a little of every compound;
5. in cold states whose Gibbs energy may have many narrow minima, between each compound and each known phase;
6. between each known phase and each minimum above the plane that an earlier trial has found.
"""

import math

from thermo_pkg.compiler.decorators import kernel, routine
from thermo_pkg.compiler.lanes import blocks, exp, log
from thermo_pkg.compiler.linear_algebra import copy, fill
from thermo_pkg.compiler.structs import Vector
from thermo_pkg.kernels.cubic import DENSE, LIGHT
from thermo_pkg.kernels.phase import Phase, branch, has_other_root, is_liquid_alone
from thermo_pkg.solvers.stability.substitution import CLOSE, NEAR
from thermo_pkg.solvers.wilson_estimates import wilson_ln_K
from thermo_pkg.solvers.workspace.memory import Workspace
from thermo_pkg.solvers.workspace.trial_phases import BLEND_SHARES, MOST_MINIMA, WILSON_POWERS, Starts, TrialPhases

_LN_IMPURITY = -20.0
# A liquid can have a second minimum close by, with a few percent of a compound that it otherwise rejects.
_SHARE_OF_OTHER, _SHARE_OF_ALL = 0.2, 0.05
_COLD = 210.0  # K; in random mixtures, the other starts missed phases up to 170 K
_LEAST_KIJ = -0.7
_HIGHEST_MINIMUM = 1.0  # one further above the plane hides no other that is below it
_SAME_MINIMUM = 1e-3  # the relative difference of distance within which two trials have found the same one


@kernel
def is_rugged(work: Workspace) -> bool:
    """Whether the state is cold, with an activity model or with two compounds that could form a phase by themselves."""
    fluid, a = work.fluid, work.fluid.mix.a_nn
    if fluid.T > _COLD or not fluid.rule.is_quadratic:
        return fluid.T <= _COLD
    for i in range(fluid.n):
        for j in range(i):
            if a[i][j] > 0 and a[i][j] ** 2 > (1 - _LEAST_KIJ) ** 2 * a[i][i] * a[j][j]:
                return True
    return False


@routine
def list_starts(work: Workspace, starts: Starts) -> None:
    """All but those of the last kind. A quadratic rule's `a_nn` must be in `fluid.mix`."""
    fluid, n, phases = work.fluid, work.fluid.n, work.phases
    starts.count = starts.taken = starts.minimum_count = starts.phase_count = 0
    if n == work.count == 1:
        _add_other_root(work, starts, phases[0])
        return
    wilson_ln_K(fluid, fluid.T, math.log(fluid.P), work.ln_K)
    starts.phase_count, liquids = work.count, 0
    for m in range(work.count):
        copy(phases[m].ln_x, starts.phases[m], n)
        liquids += branch(fluid, phases[m]) == DENSE
    for m in range(work.count):
        _add_beside(work, starts, phases[m], 0 < liquids < work.count)
    for m in range(work.count):
        for j in range(m):
            _add_geometric_mean(starts, phases[j].ln_x, phases[m].ln_x, n)
            if branch(fluid, phases[j]) == branch(fluid, phases[m]) == DENSE:
                _add_mixture(starts, phases[j].ln_x, phases[m].ln_x, 0.5, n)
    is_light_first = work.count == 1 and is_liquid_alone(fluid, phases[0])
    for rank in range(n):
        ln_x = _add(starts, DENSE, NEAR)
        fill(ln_x, _LN_IMPURITY, n)
        ln_x[fluid.by_Tc[rank if is_light_first else n - 1 - rank]] = 0.0
    if not fluid.rule.is_quadratic:
        _add_near_liquids(work, starts)
    if is_rugged(work):
        _add_blends(work, starts)


@kernel
def take_start(starts: Starts, trials: TrialPhases, lane: int, n: int) -> None:
    """Begin the next trial in an idle lane."""
    start = starts.taken
    starts.taken, ln_x = start + 1, starts.ln_x[start]
    for i in range(n):
        trials.ln_x[i][lane] = ln_x[i]
    trials.steps[lane], trials.root[lane], trials.reach[lane] = 0.0, starts.root[start], starts.reach[start]
    trials.lowest[lane], trials.length[lane] = math.inf, 1.0


@routine
def note_minimum(starts: Starts, trials: TrialPhases, lane: int, n: int) -> None:
    """Keep it if it is new. A lower one may lie between it and a known phase."""
    tpd, found = trials.tpd[lane], starts.minimum_count
    is_new = tpd < _HIGHEST_MINIMUM and found < MOST_MINIMA
    for known in range(found):
        is_new = is_new and abs(tpd - starts.minimum_tpds[known]) > _SAME_MINIMUM * tpd
    if is_new:
        starts.minimum_tpds[found], starts.minimum_count = tpd, found + 1
        for i in range(n):
            starts.minima[found][i] = trials.origin[i][lane]
        for m in range(starts.phase_count):
            _add_geometric_mean(starts, starts.phases[m], starts.minima[found], n)
            _add_mixture(starts, starts.phases[m], starts.minima[found], 0.5, n)


@kernel
def _add(starts: Starts, root: int, reach: float) -> Vector:
    """Queue a start, and return the place for its ln x."""
    start = starts.count
    starts.count, starts.root[start], starts.reach[start] = start + 1, root, reach
    return starts.ln_x[start]  # type: ignore[no-any-return]


@kernel
def _add_other_root(work: Workspace, starts: Starts, phase: Phase) -> None:
    if has_other_root(work.fluid, phase):
        copy(phase.ln_x, _add(starts, LIGHT if branch(work.fluid, phase) == DENSE else DENSE, CLOSE), work.fluid.n)


@kernel
def _add_beside(work: Workspace, starts: Starts, phase: Phase, has_both_roots: bool) -> None:
    _add_other_root(work, starts, phase)
    for power in WILSON_POWERS:
        # Between a vapor and a liquid, a whole power would only start one beside the other.
        if abs(power) < 1 or not has_both_roots:
            ln_x = _add(starts, LIGHT if power > 0 else DENSE, CLOSE)
            for k in blocks(work.fluid.n):
                ln_x[k] = phase.ln_x[k] + power * work.ln_K[k]


@kernel
def _add_geometric_mean(starts: Starts, first: Vector, second: Vector, n: int) -> None:
    ln_x = _add(starts, DENSE, CLOSE)
    for k in blocks(n):
        ln_x[k] = (first[k] + second[k]) * 0.5


@routine
def _add_mixture(starts: Starts, first: Vector, second: Vector, share: float, n: int) -> None:
    """Of two sets of ln x, with that share of the second."""
    ln_x = _add(starts, DENSE, CLOSE)
    for k in blocks(n):
        ln_x[k] = log((1 - share) * exp(first[k]) + share * exp(second[k]))


@routine
def _add_near_liquids(work: Workspace, starts: Starts) -> None:
    n, equimolar = work.fluid.n, work.scratch
    fill(equimolar, -math.log(n), n)
    for m in range(work.count):
        if branch(work.fluid, work.phases[m]) == DENSE:
            for j in range(work.count):
                other, share = (equimolar, _SHARE_OF_ALL) if j == m else (work.phases[j].ln_x, _SHARE_OF_OTHER)
                _add_mixture(starts, work.phases[m].ln_x, other, share, n)


@routine
def _add_blends(work: Workspace, starts: Starts) -> None:
    for share in BLEND_SHARES:
        for m in range(work.count):
            phase = work.phases[m]
            for i in range(work.fluid.n):
                ln_x = _add(starts, DENSE, CLOSE)
                copy(phase.ln_x, ln_x, work.fluid.n)
                ln_x[i] = math.log(phase.x[i] + share / (1 - share))
