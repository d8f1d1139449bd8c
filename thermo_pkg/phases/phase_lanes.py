"""Fluid phases side by side, one in each lane. What is typed `Any` is a number, or a vector over the lanes."""

from typing import Any

import numpy as np

from thermo_pkg.interfaces.compiled_rule import VALUES, apply_rule_to_lanes
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import block_at, first_lane, lane_bits, lanes_of, one_block, set_block, where
from thermo_pkg.native.compiler.structs import LANES, Matrix, Struct, Vector
from thermo_pkg.phases.correction_lanes import ADDED, ADDED_B, ADDED_Q, AT_B, AT_I, AT_Q, AT_Y, correct_lanes
from thermo_pkg.phases.cubic import residual_gibbs
from thermo_pkg.phases.cubic_lanes import attraction_integral_lanes, free_volume_lanes
from thermo_pkg.phases.evaluation import curvatures
from thermo_pkg.phases.fluid import Fluid, added_energy, mix_parameters
from thermo_pkg.phases.phase import DENSE, LIGHT


class PhaseLanes(Struct):
    width: int
    # Indexed [compound][lane].
    x: Matrix
    a_n: Matrix
    b_n: Matrix
    ln_phi: Matrix
    # Indexed [lane].
    steps: Vector  # those that a solver has taken, or −1 in an idle lane
    root: Vector
    y: Vector
    I: Vector
    q: Vector
    B: Vector
    over_b: Vector
    over_bRT: Vector
    column: Vector  # one lane's mole fractions


def phase_lane_fields(n: int, width: int) -> dict[str, Any]:
    vectors = dict.fromkeys(("steps", "root", "y", "I", "q", "B", "over_b", "over_bRT"), np.zeros(width))
    return (
        dict.fromkeys(("x", "a_n", "b_n", "ln_phi"), np.zeros((n, width)))
        | vectors
        | {"width": width, "column": np.zeros(n)}
    )


@kernel
def mix_quadratically(phases: PhaseLanes, a_nn: Any, n: int, k: slice) -> None:
    """Set `a_n`."""
    for i in range(0, n, 2):  # two rows at a time, to share the loads
        following = min(i + 1, n - 1)
        first = second = lanes_of(0.0, k)
        for j in range(n):
            x = phases.x[j][k]
            first, second = first + lanes_of(a_nn[i][j], k) * x, second + lanes_of(a_nn[following][j], k) * x
        phases.a_n[i][k], phases.a_n[following][k] = first, second


@kernel
def mix_by_rule(fluid: Fluid, phases: PhaseLanes) -> None:
    """Set `a_n` and `b_n`."""
    if fluid.rule.mix_lanes and fluid.n == fluid.pure.n:
        apply_rule_to_lanes(fluid.rule, fluid.pure, phases.x, phases.a_n, phases.b_n)
        return
    for lane in range(LANES):
        if phases.steps[lane] >= 0:
            for i in range(fluid.n):
                phases.column[i] = phases.x[i][lane]
            mix = mix_parameters(fluid, phases.column, VALUES)
            for i in range(fluid.n):
                phases.a_n[i][lane], phases.b_n[i][lane] = mix.a_n[i], mix.b_n[i]


@kernel
def evaluate_lanes(fluid: Fluid, phases: PhaseLanes, RT: Any, P: Any, n: int, k: slice) -> None:
    """After mixing, set `y` and `ln_phi`."""
    a = b = lanes_of(0.0, k)
    for i in range(n):
        a, b = a + phases.x[i][k] * phases.a_n[i][k], b + phases.x[i][k] * phases.b_n[i][k]
    over_b, over_RT = 1 / b, 1 / lanes_of(RT, k)
    over_bRT = over_b * over_RT
    q, B = 0.5 * a * over_bRT, b * (lanes_of(P, k) * over_RT)
    y = phases.y[k] = free_volume_lanes(fluid.cubic, q, B, phases.root[k])
    attraction_integral_lanes(fluid.cubic, phases.y, phases.I, k, phases.width)
    I = phases.I[k]
    of_b = q * I + B * (1 + y) - 1
    constant, of_a, of_b = residual_gibbs(q, B, y, I) + (2 * q * I - of_b), -I * over_bRT, of_b * over_b
    for i in range(n):
        phases.ln_phi[i][k] = constant + of_a * phases.a_n[i][k] + of_b * phases.b_n[i][k]
    phases.q[k], phases.B[k], phases.over_bRT[k], phases.over_b[k] = q, B, over_bRT, over_b
    if fluid.corrections.has_any:  # which a wide block never has
        _add_corrections(fluid, phases)


@routine
def _add_corrections(fluid: Fluid, phases: PhaseLanes) -> None:
    """All the lanes must be at the fluid's temperature."""
    lanes, n, k = fluid.correction_lanes, fluid.n, one_block()
    state, q, B = lanes.state, phases.q[k], phases.B[k]
    set_block(state, AT_Y, phases.y[k])
    set_block(state, AT_Q, q)
    set_block(state, AT_B, B)
    set_block(state, AT_I, phases.I[k])
    for i in range(fluid.pure.n if n < fluid.pure.n else 0):
        set_block(lanes.x, i, 0.0)
    for i in range(n):
        set_block(lanes.x, fluid.index[i], phases.x[i][k])
    left = correct_lanes(lanes, fluid.corrections, fluid.cubic, lane_bits(phases.steps[k] > -1))
    while left:
        lane, left = first_lane(left), left & (left - 1)
        for i in range(n):
            phases.column[i] = phases.x[i][lane]
        added = added_energy(
            fluid, phases.column, phases.y[lane], phases.q[lane], phases.B[lane], phases.I[lane], VALUES
        )
        state[LANES * ADDED + lane], state[LANES * ADDED_Q + lane] = added.value, added.q
        state[LANES * ADDED_B + lane] = added.B
        for i in range(n):
            lanes.added_n[LANES * fluid.index[i] + lane] = added.n[i]
    by_q = block_at(state, ADDED_Q)
    of_q, of_beta = q * by_q, B * block_at(state, ADDED_B)
    constant, of_a, of_b = (
        block_at(state, ADDED) - of_q - of_beta,
        by_q * phases.over_bRT[k],
        (of_beta - of_q) * phases.over_b[k],
    )
    for i in range(n):
        by_mixing = constant + of_a * phases.a_n[i][k] + of_b * phases.b_n[i][k]
        phases.ln_phi[i][k] += by_mixing + block_at(lanes.added_n, fluid.index[i])


@kernel
def branch_lanes(fluid: Fluid, phases: PhaseLanes, k: slice) -> Any:
    """The roots that continue them."""
    return where(phases.y[k] < fluid.cubic.y_critical, DENSE, LIGHT)


@kernel
def hessian_terms(fluid: Fluid, phases: PhaseLanes, k: slice) -> Any:
    """For `hessian_row`, of a quadratic rule with no corrections."""
    q, I, B = phases.q[k], phases.I[k], phases.B[k]
    g_qq, g_qb, g_bb, _ = curvatures(fluid.cubic, phases.y[k], q, B)
    return q, I, g_qq, g_qb + I, g_bb + 1 - B * (1 + phases.y[k]), phases.over_bRT[k], phases.over_b[k]


@kernel
def hessian_row(phases: PhaseLanes, terms: Any, i: int, k: slice) -> Any:
    """∂ln φ_i/∂n_j is the sum of these four, with the first three times a_ij, `a_n[j]` and `b_n[j]`."""
    q, I, g_qq, mixed, of_beta_beta, over_bRT, over_b = terms
    beta_n, a_n = phases.b_n[i][k] * over_b - 1, phases.a_n[i][k] * over_bRT
    q_n = a_n - q * (beta_n + 2)
    of_q, of_beta = g_qq * q_n + mixed * beta_n + I, mixed * q_n + of_beta_beta * beta_n + I * q
    return -I * over_bRT, of_q * over_bRT, (of_beta - q * of_q) * over_b, I * a_n - q * of_q - of_beta
