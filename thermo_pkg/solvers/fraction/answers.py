"""Judges the states that a search for a vapor fraction comes upon.

A line may hold several. One is normal if vapor forms there as T rises or P falls, and retrograde otherwise.
"""

from typing import Any

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_sum
from thermo_pkg.solvers.specified.equations import columns
from thermo_pkg.solvers.specified.newton import (
    find_tangent,
)
from thermo_pkg.solvers.specified.specifications import TEMPERATURE
from thermo_pkg.solvers.workspace.memory import FAILED, Workspace
from thermo_pkg.solvers.workspace.record import store


@kernel
def condensation(work: Workspace, k: slice) -> Any:
    """How ln(x in the liquid/x in the vapor) rises with ln P, or falls with ln T, whichever is free."""
    vapor, liquid = work.phases[0], work.phases[1]
    if work.first.kind == TEMPERATURE:
        return vapor.ln_phi_p[k] - liquid.ln_phi_p[k]
    return liquid.ln_phi_t[k] - vapor.ln_phi_t[k]


@routine
def boiling_direction(work: Workspace) -> float:
    """After `converge`: positive where vapor forms as T rises or P falls, and negative where that is reversed."""
    if work.count > work.fluid.n:
        return 1.0  # it boils at one T and P
    if work.count == 2 and work.phases[0].fraction * work.phases[1].fraction == 0:
        incipient, slope = work.phases[0 if work.phases[0].fraction == 0 else 1], 0.0
        for k in blocks(work.fluid.n):  # the slope of its tangent-plane distance
            slope += lane_sum(incipient.x[k] * condensation(work, k), k)
        return slope
    _, at_T, at_P, _ = columns(work)
    return work.solution[at_T] - work.solution[at_P] if find_tangent(work) else 0.0


@routine
def is_wanted(work: Workspace, status: int, is_normal: bool) -> bool:
    """Whether the answer in the workspace is of the kind that is asked for. The first that is not is kept."""
    if is_normal == work.is_retrograde and work.scan.other_status == FAILED:
        work.scan.other_status = status
        store(work, work.scan.other)
    return is_normal != work.is_retrograde
