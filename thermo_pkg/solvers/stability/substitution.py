"""Successive substitution on a block of trial phases side by side, one in each lane.

One phase's evaluation is a long chain of dependent steps, so a block costs little more than one. Every second step is
accelerated by the rate of convergence, and a step that raises the tangent-plane distance is shortened.

The lanes may belong to one state or each to its own. What is typed `Any` is then a number, or a vector over the lanes.
"""

import math
from typing import Any

from thermo_pkg.native.compiler.decorators import kernel
from thermo_pkg.native.compiler.lanes import exp, lane_bits, lanes_of, log, sqrt, where
from thermo_pkg.phases.fluid import Fluid
from thermo_pkg.phases.phase_lanes import branch_lanes, evaluate_lanes
from thermo_pkg.solvers.workspace.trial_phases import TrialPhases

# How near a known phase, in Σ Δx·Δln x, a trial must come to count as the trivial solution. A trial that starts beside
# a known phase is there to probe its surroundings, and must come CLOSE.
CLOSE, NEAR = 1e-3, 3e-2
# A trial is at a known phase, whatever the surface's shape, within this distance and this share of its volume.
SAME_COMPOSITION, SAME_VOLUME = 1e-10, 1e-4
# On a parabola the distance is half its slope. This much deviation still leaves no room for a minimum.
_QUADRATIC = 0.15
_FLAT = 0.1  # an ideal mixture's distance is 0.5 of Σ Δx·Δln x. Below this share, another minimum may lie close by.
_ONE_STEP_AWAY = 10.0  # within this many reaches, the next step's end can be foreseen
_SAME_ROOT = 0.2  # a larger relative difference of volume may be the cubic's other root
# The longest accelerated step, as a share of the distance to a known phase, inside its parabola and outside.
_STRIDE_INSIDE, _STRIDE_OUTSIDE = 2.0, 0.1
_FAR = 1.0  # a distance beyond this comes from traces, and leaves no more room between minima
_MOST_ACCELERATION = 8.0  # beyond it, the estimate of the rate of convergence is mostly noise
_BACKTRACK = 0.3  # what is kept of a step that went uphill
# A trial is stationary when its next step, squared, is this share of its distance, and no ln x would rise by more.
_STATIONARY_STEP, _STATIONARY_RISE = 1e-5, 0.03
_STRONG_AFFINITY = 3.0  # the logarithm of the amount that substitution asks for
_LN_MOST, _LN_MOST_SLOWLY = 0.5, -2.0  # that of the amount which it then gets, at full pace and before


@kernel
def normalize_trials(trials: TrialPhases, n: int, k: slice) -> None:
    largest, total = trials.ln_x[0][k], lanes_of(0.0, k)
    for i in range(1, n):
        largest = max(largest, trials.ln_x[i][k])
    for i in range(n):
        amount = exp(trials.ln_x[i][k] - largest)
        trials.x[i][k] = amount
        total += amount
    inverse, ln_total = 1 / total, log(total)
    for i in range(n):
        trials.x[i][k] *= inverse
        trials.ln_x[i][k] = trials.ln_x[i][k] - largest - ln_total


@kernel
def measure_trials(trials: TrialPhases, fluid: Fluid, RT: Any, P: Any, ln_f: Any, n: int, k: slice) -> None:
    """After mixing, set `y`, `gradient` and `tpd`."""
    evaluate_lanes(fluid, trials, RT, P, n, k)
    tpd = square = lanes_of(0.0, k)
    for i in range(n):
        gradient = trials.gradient[i][k] = trials.ln_x[i][k] - lanes_of(ln_f[i], k) + trials.ln_phi[i][k]
        tpd, square = tpd + trials.x[i][k] * gradient, square + trials.x[i][k] * gradient * gradient
    trials.step_size[k] = square - tpd * tpd
    trials.tpd[k], trials.is_trivial[k], trials.stride[k] = tpd, 0.0, math.inf


@kernel
def mark_trivial_solutions(trials: TrialPhases, x: Any, ln_x: Any, y: Any, n: int, k: slice) -> int:
    """Mark the trials that are bound for a known phase: they are near it, where the surface is a parabola.

    Return, as bits, those which show that the surface is flat beside it.
    """
    gap = slope = lanes_of(0.0, k)
    for i in range(n):
        offset = trials.x[i][k] - lanes_of(x[i], k)
        gap, slope = gap + offset * (trials.ln_x[i][k] - lanes_of(ln_x[i], k)), slope + offset * trials.gradient[i][k]
    volume_gap = abs(trials.y[k] - lanes_of(y, k)) * (1 / lanes_of(y, k))
    tpd = trials.tpd[k]
    is_quadratic = abs(2 * tpd - slope) < _QUADRATIC * slope
    reach = where(tpd > _FLAT * gap, trials.reach[k], CLOSE)
    next_gap = abs(gap - 2 * slope + trials.step_size[k])  # where the next step would end
    is_near = (gap < reach) | ((gap < _ONE_STEP_AWAY * reach) & (next_gap < reach))
    has_turned_back = (gap < trials.probed_gap[k]) & (slope > 0) & (trials.steps[k] > 0)
    is_trivial = (is_quadratic & is_near & (volume_gap < _SAME_ROOT)) | (
        (gap < SAME_COMPOSITION) & (volume_gap < SAME_VOLUME)
    )
    trials.is_trivial[k] = where(is_trivial | has_turned_back, 1.0, trials.is_trivial[k])
    stride = where(is_quadratic, _STRIDE_INSIDE * gap, _STRIDE_OUTSIDE * min(gap, _FAR))
    trials.stride[k] = min(trials.stride[k], stride)
    return lane_bits((trials.steps[k] > -1) & (gap > SAME_COMPOSITION) & (gap < NEAR) & (tpd < _FLAT * gap))


@kernel
def step_trials(trials: TrialPhases, fluid: Fluid, noise: Any, n: int, k: slice) -> None:
    """Set the next `ln_x`, and `is_stationary`."""
    tpd, steps = trials.tpd[k], trials.steps[k]
    is_lower = tpd < trials.lowest[k] + noise
    before = along = now = steepest = lanes_of(0.0, k)
    share: Any = min(trials.pace[k] * (steps + 1), 1.0)
    ln_most = where(share < 1, _LN_MOST_SLOWLY, _LN_MOST)
    for i in range(n):
        x, last, direction = trials.x[i][k], trials.direction[i][k], tpd - trials.gradient[i][k]
        before, along, now = before + x * last * last, along + x * last * direction, now + x * direction * direction
        steepest, ln_x = max(steepest, direction), trials.ln_x[i][k]
        # A compound that is drawn in very strongly stops halfway, or the step would pass over a minimum between.
        is_drawn_in = (ln_x - trials.gradient[i][k] > _STRONG_AFFINITY) & (direction > 0)
        share = min(share, where(is_drawn_in, max(ln_most - ln_x, _LN_MOST) / direction, 1.0))
        trials.direction[i][k] = where(is_lower, direction, last)
        trials.origin[i][k] = where(is_lower, ln_x, trials.origin[i][k])
    last_length = trials.length[k]
    stretch = min(
        before / max(before - along, before * (1 / _MOST_ACCELERATION)), max(sqrt(trials.stride[k] / now), 1.0)
    )
    can_stretch = (steps > 1.5) & (last_length == 1) & (before > 0)
    length = where(is_lower, where(can_stretch & (share == 1), stretch, share), min(_BACKTRACK * last_length, 1.0))
    for i in range(n):
        trials.ln_x[i][k] = trials.origin[i][k] + length * trials.direction[i][k]
    branch = branch_lanes(fluid, trials, k)
    trials.root[k], trials.lowest[k] = where(is_lower, branch, trials.root[k]), min(trials.lowest[k], tpd)
    trials.length[k], trials.steps[k] = length, where(steps < 0, steps, steps + 1)
    trials.is_stationary[k] = where(is_lower & (now < _STATIONARY_STEP * tpd) & (steepest < _STATIONARY_RISE), 1.0, 0.0)


@kernel
def retire_trials(trials: TrialPhases, depth: Any, most_steps: int, k: slice) -> tuple[int, int]:
    """Free the lanes whose trials have ended above the plane.

    Return, as bits, those that ended at a minimum of their own, and those that go on below `depth` or too slowly.
    """
    steps, is_below = trials.steps[k], trials.tpd[k] < -depth
    is_done = ~is_below & (trials.is_trivial[k] + trials.is_stationary[k] > 0)
    trials.steps[k] = where(is_done, -1.0, steps)
    is_minimum = (steps > 0) & (trials.is_stationary[k] > trials.is_trivial[k])
    return lane_bits(is_minimum), lane_bits((steps > 0) & ~is_done & (is_below | (steps > most_steps)))
