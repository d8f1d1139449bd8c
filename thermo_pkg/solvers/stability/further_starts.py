"""The starts that only some states need, each for a kind of phase that the usual ones do not lead to."""

import math
from typing import Any

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_sum
from thermo_pkg.native.compiler.linear_algebra import copy, fill
from thermo_pkg.phases.measures import branch, set_swelling
from thermo_pkg.phases.phase import DENSE, LIGHT, SolverPhase
from thermo_pkg.solvers.stability.attraction import NO_PARTNER
from thermo_pkg.solvers.stability.start_queue import (
    SHARE_OF_ALL,
    SHARE_OF_OTHER,
    add_all_but,
    add_mixture,
    add_pair,
    add_pure,
    add_start,
)
from thermo_pkg.solvers.stability.substitution import CLOSE
from thermo_pkg.solvers.workspace.memory import Workspace
from thermo_pkg.solvers.workspace.trial_phases import BLEND_SHARES, PAIR_SHARES, SHARE_OF_SOLUTE, SMALL_MIXTURE, Starts

_LEAST_SOLVENT, _LN_DEPLETION = 0.01, -6.0  # a mole fraction, and what is taken from its logarithm
_LONGEST_MOVE = 0.3  # the root of the mean square change of ln x
_SLOWLY = 0.2  # where compounds attract each other, whole steps of substitution overshoot


@routine
def add_by_volume(work: Workspace, starts: Starts, phase: SolverPhase) -> None:
    """Near an azeotrope's critical point, partial volumes tell how the phases differ, and Wilson's K-values do not."""
    n, swelling, variance = work.fluid.n, work.scratch, 1e-30
    set_swelling(work.fluid, phase, swelling)
    for k in blocks(n):
        variance += lane_sum(phase.x[k] * swelling[k] * swelling[k], k)
    length = min(1 / variance, _LONGEST_MOVE / math.sqrt(variance))  # the first would change ln V by about 1
    lighter, denser = add_start(starts, LIGHT, CLOSE, 1.0), add_start(starts, DENSE, CLOSE, 1.0)
    for k in blocks(n):
        move: Any = min(max(length * swelling[k], -1.0), 1.0)
        lighter[k], denser[k] = phase.ln_x[k] + move, phase.ln_x[k] - move


@routine
def add_near_liquids(work: Workspace, starts: Starts) -> None:
    n, equimolar = work.fluid.n, work.scratch
    fill(equimolar, -math.log(n), n)
    for m in range(work.count):
        if branch(work.fluid, work.phases[m]) == DENSE:
            for j in range(work.count):
                other, share = (equimolar, SHARE_OF_ALL) if j == m else (work.phases[j].ln_x, SHARE_OF_OTHER)
                add_mixture(starts, work.phases[m].ln_x, other, share, n)


@routine
def add_for_partners(work: Workspace, starts: Starts, lacks_vapor: bool) -> None:
    """A liquid holds on to such a pair, so Wilson's K-values may lead away from its vapor."""
    n = work.fluid.n
    for i in range(n):
        if lacks_vapor:
            add_pure(starts, i, LIGHT, n)
        if work.partners[i] != NO_PARTNER:
            for share in PAIR_SHARES:
                add_pair(starts, i, work.partners[i], share, _SLOWLY, n)


@routine
def add_all_pairs(starts: Starts, n: int) -> None:
    for i in range(n if n <= SMALL_MIXTURE else 0):
        for j in range(i):
            add_pair(starts, i, j, 0.5, _SLOWLY, n)


@routine
def add_all_but_each(starts: Starts, n: int) -> None:
    """At low temperatures, a liquid may hold much of every compound but one."""
    for i in range(n if 2 < n <= SMALL_MIXTURE else 0):
        add_all_but(starts, i, _SLOWLY, n)


@routine
def add_depleted_liquids(work: Workspace, starts: Starts) -> None:
    """The compounds that one solvent holds together may form a liquid of their own without it."""
    for m in range(work.count):
        phase = work.phases[m]
        for i in range(work.fluid.n):
            if phase.x[i] > _LEAST_SOLVENT and branch(work.fluid, phase) == DENSE:
                ln_x = add_start(starts, DENSE, CLOSE, _SLOWLY)
                copy(phase.ln_x, ln_x, work.fluid.n)
                ln_x[i] += _LN_DEPLETION


@routine
def add_blends(work: Workspace, starts: Starts) -> None:
    for i in range(work.fluid.n):
        for share in BLEND_SHARES:
            _add_blend_with_each(work, starts, i, share)


@routine
def _add_blend_with_each(work: Workspace, starts: Starts, compound: int, share: float) -> None:
    for m in range(work.count):
        _add_blend(starts, work.phases[m], compound, share, _SLOWLY, work.fluid.n)


@routine
def add_rich_liquids(work: Workspace, starts: Starts) -> None:
    """A pure start's first step may take in so much that it passes over a liquid which is rich in its compound."""
    main, most = -1, 0.0
    for m in range(work.count):
        if branch(work.fluid, work.phases[m]) == DENSE and work.phases[m].fraction >= most:
            main, most = m, work.phases[m].fraction
    for i in range(work.fluid.n if main >= 0 else 0):
        _add_blend(starts, work.phases[main], i, 1 - SHARE_OF_OTHER, 1.0, work.fluid.n)


@routine
def add_solutes(work: Workspace, starts: Starts) -> None:
    """A second liquid may differ from a known one only in holding a few percent of one of its minor compounds."""
    for m in range(work.count):
        phase = work.phases[m]
        for i in range(work.fluid.n):
            if phase.x[i] < SHARE_OF_SOLUTE and branch(work.fluid, phase) == DENSE:
                _add_blend(starts, phase, i, SHARE_OF_SOLUTE, _SLOWLY, work.fluid.n)


@kernel
def _add_blend(starts: Starts, phase: SolverPhase, compound: int, share: float, pace: float, n: int) -> None:
    ln_x = add_start(starts, DENSE, CLOSE, pace)
    copy(phase.ln_x, ln_x, n)
    ln_x[compound] = math.log(phase.x[compound] + share / (1 - share))
