"""The queue of the places from which trial phases start. `trial_starts` chooses them."""

import math

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, exp, log
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.phase import DENSE
from thermo_pkg.solvers.stability.substitution import CLOSE
from thermo_pkg.solvers.workspace.trial_phases import MOST_MINIMA, PROBES, Starts, TrialPhases

_HIGHEST_MINIMUM = 1.0  # one further above the plane hides no other that is below it
_SAME_MINIMUM = 1e-3  # the relative difference of distance within which two trials have found the same one
A_LITTLE = 0.03  # the share of a blend. A second liquid may differ from the first in just a few percent.
SLOWLY = 0.2
_LONGEST_PROBE = 2.5  # in any ln x


@kernel
def take_start(starts: Starts, trials: TrialPhases, lane: int, n: int) -> None:
    """Begin the next trial in an idle lane."""
    start = starts.taken
    starts.taken, ln_x = start + 1, starts.ln_x[start]
    for i in range(n):
        trials.ln_x[i][lane] = ln_x[i]
    trials.steps[lane], trials.root[lane], trials.reach[lane] = 0.0, starts.root[start], starts.reach[start]
    trials.lowest[lane], trials.length[lane], trials.pace[lane] = math.inf, 1.0, starts.pace[start]
    trials.probed_gap[lane] = starts.probed_gap[start]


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
            add_geometric_mean(starts, starts.phases[m], starts.minima[found], n)
            add_mixture(starts, starts.phases[m], starts.minima[found], n)
            if starts.are_minima_narrow:
                ln_x = add_start(starts, DENSE, CLOSE, SLOWLY)
                for k in blocks(n):
                    ln_x[k] = log(exp(starts.minima[found][k]) + A_LITTLE * exp(starts.phases[m][k]))


@routine
def probe_beside(starts: Starts, trials: TrialPhases, lane: int, m: int, n: int) -> None:
    """Once for each known phase, add starts on both sides of it, along the line on which a trial has come.

    On a flat surface, trials step over a shallow minimum. If that is below the plane, it is at least twice as far
    away as its barrier. So one of these starts falls between the two, and the others may end when they turn back.
    """
    if m >= starts.phase_count or starts.probed >> m & 1:
        return
    known, gap, starts.probed = starts.phases[m], 0.0, starts.probed | 1 << m
    for i in range(n):
        gap += (trials.x[i][lane] - math.exp(known[i])) * (trials.ln_x[i][lane] - known[i])
    for distance in PROBES:
        ln_x = add_start(starts, int(trials.root[lane]), CLOSE, 1.0)
        starts.probed_gap[starts.count - 1] = 2 * distance * distance
        for i in range(n):
            move = distance / math.sqrt(gap) * (trials.ln_x[i][lane] - known[i])
            ln_x[i] = known[i] + min(max(move, -_LONGEST_PROBE), _LONGEST_PROBE)


@kernel
def add_start(starts: Starts, root: int, reach: float, pace: float) -> Vector:
    """Queue a start, and return the place for its ln x."""
    start = starts.count
    starts.count, starts.root[start], starts.reach[start], starts.pace[start] = start + 1, root, reach, pace
    starts.probed_gap[start] = 0.0
    return starts.ln_x[start]  # type: ignore[no-any-return]


@kernel
def add_geometric_mean(starts: Starts, first: Vector, second: Vector, n: int) -> None:
    ln_x = add_start(starts, DENSE, CLOSE, 1.0)
    for k in blocks(n):
        ln_x[k] = (first[k] + second[k]) * 0.5


@routine
def add_mixture(starts: Starts, first: Vector, second: Vector, n: int) -> None:
    ln_x = add_start(starts, DENSE, CLOSE, 1.0)
    for k in blocks(n):
        ln_x[k] = log(exp(first[k]) + exp(second[k]))
