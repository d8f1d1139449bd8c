"""How near a phase is to its spinodal, and so to a critical point."""

from thermo_pkg.interfaces.compiled_rule import COMPOSITION, THERMAL
from thermo_pkg.native.compiler.decorators import routine
from thermo_pkg.native.compiler.lanes import blocks, sqrt
from thermo_pkg.native.compiler.linear_algebra import solve_definite
from thermo_pkg.phases.evaluation import differentiate
from thermo_pkg.phases.fluid import set_conditions
from thermo_pkg.phases.measures import free_Z
from thermo_pkg.phases.phase import SolverPhase
from thermo_pkg.solvers.stability.minimization import set_hessian
from thermo_pkg.solvers.workspace.memory import Workspace


@routine
def hessian_determinant(work: Workspace, phase: SolverPhase) -> float:
    """That of the Hessian of its Helmholtz energy over an ideal gas's, at most 1. It is 0 on the spinodal."""
    fluid, n, root_x = work.fluid, work.fluid.n, work.sums
    set_conditions(fluid, fluid.T, fluid.P, THERMAL)
    differentiate(fluid, phase, THERMAL | COMPOSITION)
    for k in blocks(n):
        root_x[k] = sqrt(phase.x[k])
    set_hessian(work, phase, root_x, 0.0)
    for i in range(n):
        work.matrix[i][n] = 0.0
    if not solve_definite(work.matrix, n, work.solution):
        return 0.0
    determinant = -(free_Z(phase) ** 2) / phase.v_p
    for i in range(n):
        determinant *= work.matrix[i][i]
    return min(determinant, 1.0) if determinant > 0 else 0.0
