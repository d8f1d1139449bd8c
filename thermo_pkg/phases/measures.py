"""What solvers ask of an evaluated phase, to choose their starts and to name it."""

from typing import Any

from thermo_pkg.native.compiler.decorators import kernel
from thermo_pkg.native.compiler.lanes import blocks, lane_max
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.cubic import NEITHER, free_volumes
from thermo_pkg.phases.evaluation import curvatures
from thermo_pkg.phases.fluid import Fluid
from thermo_pkg.phases.phase import DENSE, LIGHT, SolverPhase


@kernel
def has_other_root(fluid: Fluid, phase: SolverPhase) -> bool:
    dense, light = free_volumes(fluid.cubic, phase.q, phase.B, NEITHER)
    return dense != 0 and light != 0


@kernel
def branch(fluid: Fluid, phase: Any) -> int:
    """The root that continues the phase. Two roots always lie on either side of the critical volume."""
    return DENSE if phase.y < fluid.cubic.y_critical else LIGHT


@kernel
def is_liquid_alone(fluid: Fluid, phase: Any) -> bool:
    """Whether it is denser than critical, and colder than the pure fluid with its a and b is at its critical point."""
    return bool(phase.y < fluid.cubic.y_critical and phase.q > fluid.cubic.q_critical)


@kernel
def over_critical(fluid: Fluid, phase: SolverPhase) -> tuple[float, float]:
    """Its q and its y, over those of the pure fluid with its a and b at the critical point."""
    return phase.q / fluid.cubic.q_critical, phase.y / fluid.cubic.y_critical


@kernel
def reduced_density(fluid: Fluid, phase: SolverPhase) -> float:
    return (1 + fluid.cubic.y_critical) / (1 + phase.y)


@kernel
def free_Z(phase: SolverPhase) -> float:
    """P·(v − b)/RT"""
    return phase.B * phase.y


@kernel
def compressibility(fluid: Fluid, phase: SolverPhase) -> float:
    """About −∂ln V/∂ln P."""
    return float(-curvatures(fluid.cubic, phase.y, phase.q, phase.B)[3] / (phase.B * (1 + phase.y)))


@kernel
def set_swelling(fluid: Fluid, phase: SolverPhase, out: Vector) -> None:
    """About each compound's partial volume over the phase's, less 1."""
    _, g_qb, g_bb, _ = curvatures(fluid.cubic, phase.y, phase.q, phase.B)
    for k in blocks(fluid.n):
        out[k] = (g_qb * phase.q_n[k] + g_bb * phase.beta_n[k]) / (phase.B * (1 + phase.y))


@kernel
def strongest_pull(fluid: Fluid, phase: SolverPhase) -> float:
    """The most that a mole of any compound changes the q of a mole of the phase."""
    most = 0.0
    for k in blocks(fluid.n):
        most = max(most, lane_max(abs(phase.q_n[k]), k))
    return most
