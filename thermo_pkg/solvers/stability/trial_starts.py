"""Where the trial phases of the stability test start. They are queued in this order, which puts the slowest first.

In every state:
- beside each known phase: on its other root, moved by Wilson's K-values and by their cube roots, and, if it is very
  compressible, moved toward a larger and a smaller volume;
- at the ideal gas that has the known phases' fugacities, if those are all dense;
- between each two known phases;
- at each compound, nearly pure: from the lightest for one liquid, and else from the heaviest.

The Gibbs energy can have narrow minima with an activity model, with compounds that attract each other, and in a liquid
far below its critical point. A pure start leaps over those, so there are slow starts as well:
- at each liquid, blended with much or a little of each compound;
- between each two compounds that attract each other;
- in such a cold liquid, at all the compounds but one.

As the trials run, each minimum that they find above the plane adds starts between it and the known phases,
and, where minima can be narrow, a slow one with a little of each of those.
A known phase beside which the surface proves to be flat gets probes on both sides.
"""

import math
from typing import Any

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_sum
from thermo_pkg.native.compiler.linear_algebra import copy, fill
from thermo_pkg.phases.measures import branch, compressibility, has_other_root, is_liquid_alone, set_swelling
from thermo_pkg.phases.phase import DENSE, LIGHT, SolverPhase
from thermo_pkg.solvers.stability.attraction import NO_PARTNER, find_partners
from thermo_pkg.solvers.stability.start_queue import A_LITTLE, SLOWLY, add_geometric_mean, add_mixture, add_start
from thermo_pkg.solvers.stability.substitution import CLOSE, NEAR
from thermo_pkg.solvers.wilson_estimates import wilson_ln_K
from thermo_pkg.solvers.workspace.memory import Workspace
from thermo_pkg.solvers.workspace.trial_phases import WILSON_POWERS, Starts

_COMPRESSIBLE = 2.5  # −∂ln V/∂ln P. It is 1 for an ideal gas, and large beside the critical point of an azeotrope.
_LONGEST_MOVE = 0.3  # the root of the mean square change of ln x
_COLD_Q = 40.0  # a/(bRT) of a liquid at about 0.3 of its critical temperature
_LN_IMPURITY = -20.0
_MUCH = 0.7  # the share of a blend


@routine
def list_starts(work: Workspace, starts: Starts) -> None:
    """All but those that the trials add. It needs `set_tangent_plane` first."""
    fluid, n, phases = work.fluid, work.fluid.n, work.phases
    starts.count = starts.taken = starts.minimum_count = starts.phase_count = starts.probed = 0
    if n == work.count == 1:
        _add_other_root(work, starts, phases[0])
        return
    wilson_ln_K(fluid, fluid.T, math.log(fluid.P), work.ln_K)
    starts.phase_count, liquids, is_cold = work.count, 0, False
    for m in range(work.count):
        copy(phases[m].ln_x, starts.phases[m], n)
        liquids, is_cold = liquids + (branch(fluid, phases[m]) == DENSE), is_cold or phases[m].q > _COLD_Q
    for m in range(work.count):
        _add_beside(work, starts, phases[m], 0 < liquids < work.count)
    if liquids == work.count:  # Wilson's K-values miss that a liquid drives out what it rejects, as oil does water
        copy(work.ln_f, add_start(starts, LIGHT, CLOSE, 1.0), n)
    for m in range(work.count):
        for j in range(m):
            add_geometric_mean(starts, phases[j].ln_x, phases[m].ln_x, n)
            if branch(fluid, phases[j]) == branch(fluid, phases[m]) == DENSE:
                add_mixture(starts, phases[j].ln_x, phases[m].ln_x, n)
    is_light_first = work.count == 1 and is_liquid_alone(fluid, phases[0])
    for rank in range(n):
        ln_x = add_start(starts, DENSE, NEAR, 1.0)
        fill(ln_x, _LN_IMPURITY, n)
        ln_x[fluid.by_Tc[rank if is_light_first else n - 1 - rank]] = 0.0
    if not fluid.are_partners_found:
        find_partners(work)
    starts.are_minima_narrow = is_cold or work.has_partners or not fluid.rule.is_quadratic
    if starts.are_minima_narrow:
        _add_slow_starts(work, starts, is_cold)


@routine
def _add_slow_starts(work: Workspace, starts: Starts, is_cold: bool) -> None:
    n = work.fluid.n
    for i in range(n):
        for m in range(work.count):
            phase = work.phases[m]
            is_liquid = branch(work.fluid, phase) == DENSE
            if (is_liquid or work.partners[i] != NO_PARTNER) and phase.x[i] < _MUCH:
                _add_blend(starts, phase, i, _MUCH, n)
            if is_liquid and phase.x[i] < A_LITTLE:
                _add_blend(starts, phase, i, A_LITTLE, n)
        if work.partners[i] != NO_PARTNER:
            ln_x = add_start(starts, DENSE, CLOSE, SLOWLY)
            fill(ln_x, _LN_IMPURITY, n)
            ln_x[i], ln_x[work.partners[i]] = -1.0, 0.0
        if is_cold and n > 2:
            ln_x = add_start(starts, DENSE, CLOSE, SLOWLY)
            fill(ln_x, 0.0, n)
            ln_x[i] = _LN_IMPURITY


@kernel
def _add_blend(starts: Starts, phase: SolverPhase, compound: int, share: float, n: int) -> None:
    ln_x = add_start(starts, DENSE, CLOSE, SLOWLY)
    copy(phase.ln_x, ln_x, n)
    ln_x[compound] = math.log(phase.x[compound] + share / (1 - share))


@kernel
def _add_other_root(work: Workspace, starts: Starts, phase: SolverPhase) -> None:
    if has_other_root(work.fluid, phase):
        root = LIGHT if branch(work.fluid, phase) == DENSE else DENSE
        copy(phase.ln_x, add_start(starts, root, CLOSE, 1.0), work.fluid.n)


@kernel
def _add_beside(work: Workspace, starts: Starts, phase: SolverPhase, has_both_roots: bool) -> None:
    _add_other_root(work, starts, phase)
    for power in WILSON_POWERS:
        # Between a vapor and a liquid, a whole power would only start one beside the other.
        if abs(power) < 1 or not has_both_roots:
            ln_x = add_start(starts, LIGHT if power > 0 else DENSE, CLOSE, 1.0)
            for k in blocks(work.fluid.n):
                ln_x[k] = phase.ln_x[k] + power * work.ln_K[k]
    if compressibility(work.fluid, phase) > _COMPRESSIBLE:
        _add_by_volume(work, starts, phase)


@routine
def _add_by_volume(work: Workspace, starts: Starts, phase: SolverPhase) -> None:
    """Near an azeotrope's critical point, partial volumes tell how the phases differ, and Wilson's K-values do not."""
    n, swelling, variance = work.fluid.n, work.scratch, 1e-30
    set_swelling(work.fluid, phase, swelling)
    for k in blocks(n):
        variance += lane_sum(phase.x[k] * swelling[k] * swelling[k], k)
    length = min(1 / variance, _LONGEST_MOVE / math.sqrt(variance))  # the first would change ln V by about 1
    lighter, denser = add_start(starts, LIGHT, CLOSE, SLOWLY), add_start(starts, DENSE, CLOSE, SLOWLY)
    for k in blocks(n):
        move: Any = min(max(length * swelling[k], -1.0), 1.0)
        lighter[k], denser[k] = phase.ln_x[k] + move, phase.ln_x[k] - move
