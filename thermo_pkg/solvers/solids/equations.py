"""The equations of a state with solids, and their Jacobian.

The unknowns are each compound's ln f, each fluid's ln x, the fluids' fractions, the solids' amounts, ln T and ln P.
The rows are in the same order: the balances, the fluids' fugacities, their sums, the solids' saturation, and the two
specifications, which are left to the caller.
"""

import math

from thermo_pkg.interfaces.compiled_rule import COMPOSITION, THERMAL
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.linear_algebra import fill
from thermo_pkg.phases.evaluation import differentiate
from thermo_pkg.phases.fluid import set_conditions
from thermo_pkg.phases.solids import V, load_lattice, load_solids, saturation, saturation_by_T, set_contents
from thermo_pkg.solvers.workspace.memory import Workspace


@kernel
def places(work: Workspace) -> tuple[int, int, int]:
    """Where the fluids' fractions and the solids' amounts start, and where ln T stands. ln P is the last."""
    fractions = (work.count + 1) * work.fluid.n
    return fractions, fractions + work.count, fractions + work.count + work.frozen.count


@routine
def load_present(work: Workspace, wanted: int) -> None:
    """The lattices of the state's solids, with their cages filled."""
    set_conditions(work.fluid, work.fluid.T, work.fluid.P, wanted)
    load_solids(work.solids, work.fluid, wanted)
    for s in range(work.frozen.count):
        load_lattice(work.solids, work.fluid, work.frozen.kinds[s], wanted)
        saturation(work.solids, work.frozen.kinds[s], work.frozen.ln_f)


@routine
def set_held(work: Workspace) -> None:
    """Put in `work.sums` how much of each compound the phases have."""
    n, frozen = work.fluid.n, work.frozen
    fill(work.sums, 0.0, n)
    for m in range(work.count):
        for i in range(n):
            work.sums[i] += work.phases[m].fraction * work.phases[m].x[i]
    for s in range(frozen.count):
        set_contents(work.solids, n, frozen.kinds[s], False)
        for i in range(n):
            work.sums[i] += frozen.amounts[s] * work.solids.y[i]


@routine
def assemble_with_solids(work: Workspace, wanted: int, trust: float) -> None:
    """Fill the matrix, with minus the residuals as its last column. The fluids are evaluated and the solids loaded.

    Without THERMAL, the columns of T and P are left at zero. `trust` scales the slopes of ln φ in x.
    """
    _, _, at_T = places(work)
    for row in range(at_T + 2):
        fill(work.matrix[row], 0.0, at_T + 3)
    set_held(work)
    for i in range(work.fluid.n):
        work.matrix[i][at_T + 2] = work.ln_z[i] - math.log(work.sums[i])
    for m in range(work.count):
        differentiate(work.fluid, work.phases[m], wanted | COMPOSITION)
        _add_fluid(work, m, wanted, trust)
    for s in range(work.frozen.count):
        _add_solid(work, s, wanted)


@kernel
def _add_fluid(work: Workspace, m: int, wanted: int, trust: float) -> None:
    n, phase, solids, (at_fractions, _, at_T) = work.fluid.n, work.phases[m], work.solids, places(work)
    own = (m + 1) * n
    for i in range(n):
        ratio, row = phase.x[i] / work.sums[i], work.matrix[own + i]
        work.matrix[i][own + i], work.matrix[i][at_fractions + m] = phase.fraction * ratio, ratio
        work.matrix[at_fractions + m][own + i] = phase.x[i]
        for j in range(n):
            row[own + j] = trust * phase.ln_phi_n[i][j] * phase.x[j] + (i == j)
        row[i], row[at_T + 2] = -1.0, work.frozen.ln_f[i] - solids.offset[i] - phase.ln_x[i] - phase.ln_phi[i]
        if wanted & THERMAL:
            row[at_T], row[at_T + 1] = phase.ln_phi_t[i] + solids.offset_t[i], phase.ln_phi_p[i] + solids.offset_p[i]


@kernel
def _add_solid(work: Workspace, s: int, wanted: int) -> None:
    n, solids, k, (_, at_amounts, at_T) = work.fluid.n, work.solids, work.frozen.kinds[s], places(work)
    row = work.matrix[at_amounts + s]
    row[at_T + 2] = -saturation(solids, k, work.frozen.ln_f)
    set_contents(solids, n, k, True)
    for i in range(n):
        ratio, balance = solids.y[i] / work.sums[i], work.matrix[i]
        row[i], balance[at_amounts + s], share = solids.y[i], ratio, work.frozen.amounts[s] * ratio
        for j in range(n):
            balance[j] += share * solids.ln_y_f[i][j]
        if wanted & THERMAL:
            balance[at_T] += share * solids.ln_y_t[i]
    if wanted & THERMAL:
        row[at_T], row[at_T + 1] = saturation_by_T(solids, k), -solids.lattice[k][V] * work.fluid.P / work.fluid.RT
