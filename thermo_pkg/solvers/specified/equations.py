"""The equations of equilibrium between given phases under any two specifications, and their Jacobian.

The unknowns are ln K of each compound in each phase but the first, the fractions, ln T and ln P, in that order. The
amounts X = z·K/Σβ·K hold the feed whatever these are. The equations are equal fugacities, ln ΣX = 0 for each phase,
and the specifications. Nothing is singular at a fraction of zero, or for a pure fluid.
"""

import math

from thermo_pkg.interfaces.compiled_rule import COMPOSITION, THERMAL
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_sum, tail
from thermo_pkg.native.compiler.linear_algebra import copy, fill
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.evaluation import differentiate, evaluate
from thermo_pkg.phases.fluid import set_conditions
from thermo_pkg.phases.moved_phases import evaluate_moved
from thermo_pkg.solvers.phase_split.rachford_rice import apply_fractions, scale_K_values
from thermo_pkg.solvers.specified.specifications import (
    FRACTION,
    LN_K,
    PRESSURE,
    TEMPERATURE,
    VOLUME,
    scaled_molar,
    scaled_partial_molar,
    scaled_target,
)
from thermo_pkg.solvers.workspace.memory import Spec, Workspace


@kernel
def columns(work: Workspace) -> tuple[int, int, int, int]:
    """Where the fractions start, where ln T and ln P stand, and the number of unknowns."""
    fractions = (work.count - 1) * work.fluid.n
    return fractions, fractions + work.count, fractions + work.count + 1, fractions + work.count + 2


@kernel
def unknown_count(work: Workspace) -> int:
    _, _, _, size = columns(work)
    return size


@routine
def update_phases(work: Workspace, T: float, P: float, is_next_step: bool) -> None:
    """Evaluate the phases from their fractions, and from the ln K that each has in `origin`.

    In a next step, they start from the volumes of the last.
    """
    fluid, n = work.fluid, work.fluid.n
    set_conditions(fluid, T, P, THERMAL)
    for m in range(work.count):
        copy(work.phases[m].origin, work.phases[m].ln_x, n)
    scale_K_values(work)
    apply_fractions(work)
    for m in range(work.count):
        phase, total = work.phases[m], 0.0
        for k in blocks(n):
            total += lane_sum(phase.x[k], k)
        phase.total, ln_total = total, math.log(total)
        for k in blocks(n):
            phase.x[k] *= 1 / total
            phase.ln_x[k] -= ln_total
        if not is_next_step:
            evaluate(fluid, phase)
    if is_next_step:
        evaluate_moved(fluid, work.phases, work.count)


@routine
def assemble(work: Workspace) -> float:
    """Fill the Jacobian, with minus the residuals as its last column, and return the largest residual."""
    n, first = work.fluid.n, work.phases[0]
    at_fractions, at_T, at_P, size = columns(work)
    for m in range(work.count):
        differentiate(work.fluid, work.phases[m], THERMAL | COMPOSITION if work.count > 1 else THERMAL)
    for m in range(1, work.count):
        phase = work.phases[m]
        _clear_weights(work)
        for i in range(n):
            row = work.matrix[(m - 1) * n + i]
            for k in blocks(n):
                phase.weight[k] = phase.ln_phi_n[i][k] * phase.x[k]
                first.weight[k] = -first.ln_phi_n[i][k] * first.x[k]
            _chain(work, row)
            row[(m - 1) * n + i] += 1
            row[at_T], row[at_P] = phase.ln_phi_t[i] - first.ln_phi_t[i], phase.ln_phi_p[i] - first.ln_phi_p[i]
            row[size] = first.ln_phi[i] - phase.ln_phi[i] - phase.origin[i]
    for m in range(work.count):
        row = work.matrix[at_fractions + m]
        _clear_weights(work)
        copy(work.phases[m].x, work.phases[m].weight, n)
        _chain(work, row)
        row[at_T], row[at_P], row[size] = 0.0, 0.0, -math.log(work.phases[m].total)
    _specify(work, work.first, work.matrix[at_T])
    _specify(work, work.second, work.matrix[at_P])
    largest = 0.0
    for i in range(size):
        largest = max(largest, abs(work.matrix[i][size]))
    return largest


@kernel
def _clear_weights(work: Workspace) -> None:
    for m in range(work.count):
        fill(work.phases[m].weight, 0.0, work.fluid.n)


@routine
def _chain(work: Workspace, row: Vector) -> None:
    """Fill the columns of ln K and the fractions, from slopes in ln X that each phase has in `weight`."""
    n, (at_fractions, _, _, _) = work.fluid.n, columns(work)
    for k in blocks(n):
        total = work.phases[0].weight[k]
        for m in range(1, work.count):
            total += work.phases[m].weight[k]
        work.sums[k] = total
    for m in range(1, work.count):
        phase, part = work.phases[m], tail(row, (m - 1) * n)
        for k in blocks(n):
            part[k] = phase.weight[k] - phase.fraction * phase.ratio[k] * work.sums[k]
    for m in range(work.count):
        slope = 0.0
        for k in blocks(n):
            slope -= lane_sum(work.phases[m].ratio[k] * work.sums[k], k)
        row[at_fractions + m] = slope


@routine
def _specify(work: Workspace, spec: Spec, row: Vector) -> None:
    fluid = work.fluid
    at_fractions, at_T, at_P, size = columns(work)
    fill(row, 0.0, size + 1)
    if spec.kind == TEMPERATURE:
        row[at_T], row[size] = 1.0, math.log(spec.value / fluid.T)
    elif spec.kind == PRESSURE:
        row[at_P], row[size] = 1.0, math.log(spec.value / fluid.P)
    elif spec.kind == LN_K:
        row[spec.compound], row[size] = 1.0, spec.value - work.phases[1].origin[spec.compound]
    elif spec.kind == FRACTION:
        for m in range(work.count):  # in a form that is exact at both 0 and 1
            row[at_fractions + m] = (m == 0) - spec.value
            row[size] -= row[at_fractions + m] * work.phases[m].fraction
    else:
        _specify_molar(work, spec, row)


@kernel
def _specify_molar(work: Workspace, spec: Spec, row: Vector) -> None:
    fluid = work.fluid
    at_fractions, at_T, at_P, size = columns(work)
    for m in range(work.count):
        phase = work.phases[m]
        scaled_partial_molar(fluid, phase, spec)
        for k in blocks(fluid.n):
            phase.weight[k] *= phase.fraction * phase.total * phase.x[k]
    _chain(work, row)
    total, total_t, total_p = 0.0, 0.0, 0.0
    for m in range(work.count):
        phase = work.phases[m]
        value, value_t, value_p = scaled_molar(fluid, phase, spec)
        amount = phase.fraction * phase.total
        total, total_t, total_p = total + amount * value, total_t + amount * value_t, total_p + amount * value_p
        row[at_fractions + m] += phase.total * value
    row[at_T], row[at_P], row[size] = total_t, total_p, scaled_target(fluid, spec) - total
    if spec.kind == VOLUME and work.count == 1:
        row[size] = -total * math.log(total)  # a gas's ln V is straight in ln P
