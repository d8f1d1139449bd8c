"""A fluid phase's fugacity coefficients and their derivatives.

All follow from g(q, β) = G_res/RT, where q = a/(bRT) and β = ln B. Since g is stationary in the volume, g_q = −I and
g_β = Z − 1. The `corrections` add to g. No c(T) is applied here, because it leaves the equilibrium alone.
"""

from typing import Any

from thermo_pkg.interfaces.compiled_rule import COMPOSITION, THERMAL, VALUES, Mix
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks
from thermo_pkg.phases.added_energy import AddedEnergy
from thermo_pkg.phases.cubic import Cubic, attraction_integral, free_volumes, residual_gibbs
from thermo_pkg.phases.fluid import Fluid, added_energy, mix_parameters
from thermo_pkg.phases.phase import SolverPhase


@routine
def evaluate(fluid: Fluid, phase: SolverPhase) -> None:
    """Solve for the volume at `phase.x`, and set ln φ."""
    mix_phase(fluid, phase)
    cubic, q, B = fluid.cubic, phase.q, phase.B
    dense, light = free_volumes(cubic, q, B, phase.root)
    y = max(dense, light)
    I = attraction_integral(cubic, y)
    g = residual_gibbs(q, B, y, I)
    if dense > 0 and light > 0:
        I_dense = attraction_integral(cubic, dense)
        g_dense = residual_gibbs(q, B, dense, I_dense)
        gap = g_dense - g
        if fluid.corrections.has_any:
            gap += added_energy(fluid, phase.x, dense, q, B, I_dense, VALUES).value
            gap -= added_energy(fluid, phase.x, y, q, B, I, VALUES).value
        if gap < 0:
            y, I, g = dense, I_dense, g_dense
    set_ln_phi(fluid, phase, y, I, g)


@kernel
def mix_phase(fluid: Fluid, phase: SolverPhase) -> None:
    """The part of `evaluate` that comes before the volume."""
    mix = mix_parameters(fluid, phase.x, VALUES)
    over_b = 1 / mix.b
    over_bRT = over_b * (1 / fluid.RT)
    q = mix.a * over_bRT
    phase.q, phase.B, phase.over_b = q, mix.b * (fluid.P / fluid.RT), over_b
    for k in blocks(fluid.n):
        beta_n = phase.beta_n[k] = mix.b_n[k] * over_b - 1
        phase.q_n[k] = mix.a_n[k] * over_bRT - q * (beta_n + 2)


@kernel
def set_ln_phi(fluid: Fluid, phase: SolverPhase, y: float, I: float, g: float) -> None:
    """From the cubic's own values at a root."""
    Z, added = phase.B * (1 + y), fluid.corrections.added  # which is zero if there are none
    if fluid.corrections.has_any:
        added_energy(fluid, phase.x, y, phase.q, phase.B, I, VALUES)
        g, I, Z = g + added.value, I - added.q, Z + phase.B * added.B
    phase.y, phase.I, phase.g, phase.Z = y, I, g, Z
    for k in blocks(fluid.n):
        phase.ln_phi[k] = g - I * phase.q_n[k] + (Z - 1) * phase.beta_n[k] + added.n[k]


@routine
def differentiate(fluid: Fluid, phase: SolverPhase, wanted: int) -> None:
    """Add derivatives to a phase that is evaluated."""
    mix = fluid.mix if fluid.has_pairs and wanted == COMPOSITION else mix_parameters(fluid, phase.x, wanted)
    if fluid.corrections.has_any:
        added_energy(fluid, phase.x, phase.y, phase.q, phase.B, attraction_integral(fluid.cubic, phase.y), wanted)
    if wanted & COMPOSITION:
        _composition_derivatives(fluid, phase, mix)
    if wanted & THERMAL:
        _thermal_derivatives(fluid, phase, mix)


@kernel
def curvatures(cubic: Cubic, y: Any, q: Any, B: Any) -> tuple[Any, Any, Any, Any]:
    """The cubic's g_qq, g_qβ, g_ββ, and v_p = g_ββ − Z, each in a form that loses no digits at low pressure."""
    e, By = 1 / (y + cubic.s + cubic.p / y), B * y
    softness = 1 / (1 - q * e * e * (2 * y + cubic.s))
    g_bb = B + By * softness * q * e * (1 - e * (2 * y + cubic.s))
    return -e * e * softness, -e * By * softness, g_bb, -By * By * softness


@kernel
def corrected_curvatures(
    cubic: Cubic, y: float, q: float, B: float, added: AddedEnergy
) -> tuple[float, float, float, float]:
    """The cubic's come from the change of its volume, which moves the true volume by a factor of 1 + `softening`."""
    g_qq, g_qb, g_bb, v_p = curvatures(cubic, y, q, B)
    factor, of_P = 1 + added.softening, added.softening * v_p + B * (B * added.BB)
    return factor * g_qq + added.qq, factor * g_qb + B * added.qB, g_bb + (of_P + B * added.B), v_p + of_P


@kernel
def _composition_derivatives(fluid: Fluid, phase: SolverPhase, mix: Mix) -> None:
    added = fluid.corrections.added
    g_qq, g_qb, g_bb, _ = corrected_curvatures(fluid.cubic, phase.y, phase.q, phase.B, added)
    q, I, g_b = phase.q, phase.I, phase.Z - 1
    of_a, of_b = -I * phase.over_b / fluid.RT, (q * I + g_b) * phase.over_b
    q_n, beta_n = phase.q_n, phase.beta_n
    for i in range(fluid.n):
        of_q = g_qq * q_n[i] + (g_qb + I) * beta_n[i] + I
        of_beta = (g_qb + I) * q_n[i] + (g_bb - g_b) * beta_n[i] + I * q
        rest = I * (q_n[i] + q * (beta_n[i] + 2))
        row, a_nn, b_nn = phase.ln_phi_n[i], mix.a_nn[i], mix.b_nn[i]
        for k in blocks(fluid.n):
            row[k] = of_a * a_nn[k] + of_b * b_nn[k] + of_q * q_n[k] + of_beta * beta_n[k] + rest
        for k in blocks(fluid.n if fluid.corrections.has_any else 0):
            by_beta = phase.B * (added.nB[k] * beta_n[i] + added.nB[i] * beta_n[k])
            row[k] += added.nn[i][k] + added.nq[k] * q_n[i] + added.nq[i] * q_n[k] + by_beta


@kernel
def _thermal_derivatives(fluid: Fluid, phase: SolverPhase, mix: Mix) -> None:
    added, B = fluid.corrections.added, phase.B
    g_qq, g_qb, g_bb, v_p = corrected_curvatures(fluid.cubic, phase.y, phase.q, B, added)
    q, g_q, g_b = phase.q, -phase.I, phase.Z - 1
    over_b, over_bRT = 1 / mix.b, 1 / (mix.b * fluid.RT)
    tau = mix.b_t * over_b
    beta_t, beta_tt = tau - 1, mix.b_tt * over_b - tau * tau
    q_t = mix.a_t * over_bRT - q * (1 + tau)
    q_tt = mix.a_tt * over_bRT - (mix.a_t * over_bRT + q_t) * (1 + tau) - q * beta_tt
    g_t, g_qt = g_q * q_t + g_b * beta_t + added.t, g_qq * q_t + g_qb * beta_t + added.qt
    g_bt, explicit = g_qb * q_t + g_bb * beta_t + B * added.Bt, added.qt * q_t + B * added.Bt * beta_t + added.tt
    phase.g_t, phase.g_tt = g_t, g_qt * q_t + g_bt * beta_t + g_q * q_tt + g_b * beta_tt + explicit
    phase.Z_t, phase.v_t, phase.v_p = g_bt, g_qb * q_t + tau * g_bb - v_p + B * added.Bt, v_p
    for k in blocks(fluid.n):
        q_n, beta_n = phase.q_n[k], phase.beta_n[k]
        beta_nt = mix.b_nt[k] * over_b - (beta_n + 1) * tau
        q_nt = (mix.a_nt[k] - mix.a_n[k] * (1 + tau)) * over_bRT - q_t * (beta_n + 2) - q * beta_nt
        added_nt = added.nt[k] + added.nq[k] * q_t + B * added.nB[k] * beta_t
        phase.ln_phi_t[k] = g_t + g_qt * q_n + g_bt * beta_n + g_q * q_nt + g_b * beta_nt + added_nt
        phase.Z_n[k] = g_qb * q_n + g_bb * beta_n + B * added.nB[k]
        phase.ln_phi_p[k] = g_b + phase.Z_n[k]
