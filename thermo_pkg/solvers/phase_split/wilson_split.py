"""The quick start of a flash at T and P: the vapor and the liquid that Wilson's K-values give.

If those two have less Gibbs energy than the feed, the feed is unstable, and no search is needed to show it (Michelsen,
Fluid Phase Equilib. 9 (1982) 21). The phases that they converge to still take the whole stability test.
"""

import math

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, exp, lane_sum
from thermo_pkg.phases.evaluation import evaluate
from thermo_pkg.phases.measures import branch
from thermo_pkg.phases.moved_phases import evaluate_moved
from thermo_pkg.phases.phase import STABLE
from thermo_pkg.solvers.phase_split.gibbs_minimization import gibbs_energy, make_single_phase, minimize_gibbs
from thermo_pkg.solvers.phase_split.rachford_rice import distribute
from thermo_pkg.solvers.wilson_estimates import wilson_ln_K
from thermo_pkg.solvers.workspace.memory import Workspace

_CLEAR_GAIN = 1e-6  # in G/RT
_MOST_STEPS = 5  # of substitution; at high pressure, Wilson's own K-values are too far apart


@routine
def split_by_wilson(work: Workspace) -> bool:
    """From the feed as one phase, go to two that are in equilibrium. If there are none to be had, leave the feed."""
    fluid, phases = work.fluid, work.phases
    wilson_ln_K(fluid, fluid.T, math.log(fluid.P), work.ln_K)
    G, feed, liquid, vapor = gibbs_energy(work), phases[0], phases[2], phases[1]
    phases[0], phases[2], work.count = liquid, feed, 2
    liquid.fraction, vapor.fraction, liquid.root, vapor.root = 0.5, 0.5, STABLE, STABLE
    for step in range(_MOST_STEPS):
        if not is_inside_envelope(work):
            break
        for k in blocks(fluid.n):
            liquid.ln_x[k], vapor.ln_x[k] = 0.0, work.ln_K[k]
        distribute(work)
        if step == 0:
            evaluate(fluid, liquid)
            evaluate(fluid, vapor)
        else:
            evaluate_moved(fluid, phases, 2)
        if gibbs_energy(work) < G - _CLEAR_GAIN:
            if minimize_gibbs(work, step + 1) and work.count == 2:
                return True
            make_single_phase(work, STABLE)
            return False
        liquid.root, vapor.root = branch(fluid, liquid), branch(fluid, vapor)
        for k in blocks(fluid.n):
            work.ln_K[k] = liquid.ln_phi[k] - vapor.ln_phi[k]
    phases[0], phases[2], work.count = feed, liquid, 1
    return False


@kernel
def is_inside_envelope(work: Workspace) -> bool:
    """By the K-values alone."""
    vapor = liquid = 0.0
    for k in blocks(work.fluid.n):
        K = exp(work.ln_K[k])
        vapor, liquid = vapor + lane_sum(work.z[k] * K, k), liquid + lane_sum(work.z[k] / K, k)
    return min(vapor, liquid) > 1
