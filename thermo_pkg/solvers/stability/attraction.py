"""Finds the pairs of compounds that attract each other: their k_ij, or what acts as one, is below zero.

Such a pair can form a liquid that is denser than either compound alone. A trial phase that starts from one of them
draws in so much of the other that it leaps over that liquid.
"""

import math

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, in_all_lanes, lane_max, lane_numbers, one_block, where
from thermo_pkg.native.compiler.structs import LANES, Matrix, Vector
from thermo_pkg.phases.fluid import Fluid
from thermo_pkg.phases.phase_lanes import mix_by_rule
from thermo_pkg.solvers.workspace.memory import Workspace
from thermo_pkg.solvers.workspace.trial_phases import TrialPhases

NO_PARTNER = -1
_LEAST = 1.03  # 1 − k_ij
# A pair counts if −k_ij times the root of the ratio of covolumes is this large, or else the energy that it adds, in RT.
_STRONG, _NOTABLE = 0.2, 0.4
_IMPURITY = 1e-9


@routine
def find_partners(work: Workspace) -> None:
    """Set `work.partners`: for each compound, the one that attracts it most. A quadratic rule must have its `a_nn`."""
    fluid, n, own = work.fluid, work.fluid.n, work.sums
    dilute = fluid.mix.a_nn if fluid.rule.is_quadratic else work.matrix
    if not fluid.rule.is_quadratic:
        _mix_dilute(fluid, work.trials, dilute)
    fluid.are_partners_found, work.has_partners = True, False
    for i in range(n):
        own[i], work.partners[i] = dilute[i][i], NO_PARTNER
    if _may_attract(dilute, own, n):
        _choose_partners(work, dilute)


@routine
def _mix_dilute(fluid: Fluid, trials: TrialPhases, dilute: Matrix) -> None:
    """Row j is `a_n` in nearly pure j. With a quadratic rule, that is twice a_ij."""
    n, k = fluid.n, one_block()
    for first in range(0, n, LANES):
        pure = lane_numbers() + first
        trials.steps[k] = where(pure < n, 0.0, -1.0)
        for i in range(n):
            trials.x[i][k] = where(min(pure, n - 1) == i, 1 - (n - 1) * _IMPURITY, _IMPURITY)
        mix_by_rule(fluid, trials)
        for j in range(first, min(first + LANES, n)):
            for i in range(n):
                dilute[j][i] = trials.a_n[i][j - first]


@kernel
def _may_attract(dilute: Matrix, own: Vector, n: int) -> bool:
    for k in blocks(n):
        excess = in_all_lanes(-1.0)
        for j in range(n):
            excess = max(excess, dilute[j][k] * abs(dilute[j][k]) - _LEAST**2 * own[j] * own[k])
        if lane_max(excess, k) > 0:
            return True
    return False


@routine
def _choose_partners(work: Workspace, dilute: Matrix) -> None:
    """The attraction must hold at both ends. With an activity model, a gas in water often shows one at one end.

    It must also exceed that of an `ideal` solution, whose k_ij is below zero too if the compounds are unlike. With a
    quadratic rule, it is enough that the k_ij adds more than a `thermal` energy, which that of a hot gas does not.
    """
    b, index = work.fluid.pure.b, work.fluid.index
    for i in range(work.fluid.n):
        most = 0.0
        for j in range(work.fluid.n):
            cross, square = min(dilute[i][j], dilute[j][i]), dilute[i][i] * dilute[j][j]
            if cross * abs(cross) > _LEAST**2 * square:
                ratio = b[index[i]] / b[index[j]]
                ideal = (dilute[i][i] / ratio + dilute[j][j] * ratio) / 2
                attraction = (cross / math.sqrt(square) - 1) * math.sqrt(max(ratio, 1 / ratio))
                thermal = 2 * work.fluid.RT * math.sqrt(b[index[i]] * b[index[j]])
                added = (cross - math.sqrt(square)) / thermal
                is_felt = cross > ideal or (work.fluid.rule.is_quadratic and added > 1)
                if attraction > most and is_felt and (attraction > _STRONG or added > _NOTABLE):
                    most, work.partners[i], work.has_partners = attraction, j, True
