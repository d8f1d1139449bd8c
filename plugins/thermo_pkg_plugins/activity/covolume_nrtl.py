"""The activity model of `auto`: NRTL weighted by covolumes, with a residual Wilson term.

The weights are those of Huron and Vidal, Fluid Phase Equilib. 3 (1979) 255. NRTL cannot be very nonideal without
splitting, and Wilson's term cannot split, so the two together hold both an alcohol in an oil and an oil in water.

Four forms were fitted to the same binary curves, and then predicted the tie lines of 130 ternaries. The median errors
were 4.4 mol % for NRTL alone, 3.8 with Wilson's term, 3.7 with Wertheim's association in its place, and 3.4 for a cubic
polynomial. The last two followed the binaries' ln γ five to seven times less closely, though those curves were of this
form. The covolume stays linear: an exponent s = 3/2 predicted no better, and it shrinks mixtures of unlike sizes by
several percent.
"""

from __future__ import annotations

from typing import Any, Self

import attrs
import numpy as np

from thermo_pkg import Components, Parameter
from thermo_pkg.constants import GIVEN, T_MIN
from thermo_pkg.kit import (
    COMPOSITION,
    LANES,
    THERMAL,
    Array,
    CompiledRule,
    Matrix,
    Mix,
    PureTerms,
    Struct,
    Vector,
    blocks,
    exp,
    kernel,
    log,
    new_mix,
    one_block,
    routine,
)
from thermo_pkg_plugins._bounded import (
    held_temperature,
    held_with_derivatives,
    levelled,
    levelled_with_derivatives,
    middle_temperature,
    polynomial,
    position,
    with_derivatives,
)
from thermo_pkg_plugins._parameters import as_tuple, pair_name
from thermo_pkg_plugins.activity.local_composition import LocalTerms, mix_local, new_local, transpose_local
from thermo_pkg_plugins.activity.nrtl import NRTLTerms, mix_nrtl, mix_nrtl_lanes, new_terms, transpose_terms
from thermo_pkg_plugins.activity.pairwise import PairwiseActivity


@attrs.frozen(slots=False, kw_only=True)
class CovolumeNRTL(PairwiseActivity):
    """g^E/RT = Σ_i x_i·[Σ_j θ_j·G_ji·τ_ji/Σ_j θ_j·G_ji − ln Σ_j θ_j·Λ_ij], where θ_j is j's share of the covolume.

    G_ji = exp(−α_ji·τ_ji), τ_ji = (A_ji + B_ji·u + C_ji·u²)/T and Λ_ij = exp(−D_ij − E_ij·u). Here
    u = (T³ − T0³)/(T³ + T0³), and T0 is 330 K, or 0.7 of the pair's higher Tc if that is less. The product α·τ levels
    off at ±4. With α, D and E at zero it is the van der Waals rule. `covolumes` and `Tc` are the package's.

    Below `held_below` times T0, the T in G and u levels off, and so does h^E. So does the T in a negative τ that the
    pair's other τ outweighs, which would grow into a false liquid between two that do not mix.
    """

    held_below: float = attrs.field(default=0.0, validator=[attrs.validators.ge(0), attrs.validators.le(1)])
    covolumes: tuple[float, ...] = attrs.field(default=(), converter=as_tuple, metadata={"derived": True})
    Tc: tuple[float, ...] = attrs.field(default=(), converter=as_tuple, metadata={"derived": True})

    parameter_names = ("A12", "A21", "B12", "B21", "C12", "C21", "alpha12", "alpha21", "D12", "D21", "E12", "E21")
    parameter_units = ("K",) * 6 + ("",) * 6
    parameter_starts = (100.0, 100.0, 0.0, 0.0, 0.0, 0.0, 0.25, 0.25, 0.0, 0.0, 0.0, 0.0)
    parameter_scales = (600.0,) * 6 + (0.1, 0.1) + (1.0,) * 4
    optional_parameters = parameter_names[8:]
    ordered = 12

    def for_components(self, components: Components) -> Self:
        Tc = [compound.Tc for compound in components.compounds]
        return attrs.evolve(super().for_components(components), covolumes=components.b.tolist(), Tc=Tc)

    def excess_gibbs(self, T: Any, x: Any) -> Any:
        A, B, C, alpha, D, E, T0, T_cold, T_cold_tau = self._matrices()
        b, held = np.array(self.covolumes), held_temperature(T, T_cold)
        u = position(held, T0)
        energy = polynomial(A, B, C, u)
        tau = energy / held_temperature(T, T_cold_tau)
        weights = b[:, None] * np.exp(-levelled(alpha * energy / held))
        return x @ (((tau * weights).T @ x) / (weights.T @ x) - np.log(np.exp(-D - E * u) @ (x * b) / (x @ b)))

    def compiled(self, components: Components) -> CompiledRule:
        A, B, C, alpha, D, E, T0, T_cold, T_cold_tau = self._matrices()
        b, n = components.b / components.b.mean(), len(components)

        def new_own() -> _CovolumeNRTL:
            return _CovolumeNRTL(
                A=A,
                B=B,
                C=C,
                alpha=alpha,
                D=D,
                E=E,
                T0_cubed=T0**3,
                T_cold=T_cold,
                T_cold_tau=T_cold_tau,
                b=b,
                terms=new_terms(n),
                has_wilson=bool(D.any() or E.any()),
                wilson=new_local(0 * D, 0 * D, np.ones(n), [(np.ones(n), b)]),
                added=new_mix(n),
                y_lanes=np.zeros((n, LANES)),
            )

        return CompiledRule(_prepare, _mix, new_own, mix_lanes=_mix_lanes)

    def report(self, components: Components) -> list[Parameter]:
        def shown(values: tuple[float, ...], k: int) -> str:
            wilson = f", Wilson ({values[k + 8]:.4g}, {values[k + 10]:.4g})" * any(values[8:])
            return f"({values[k]:.5g}, {values[k + 2]:.5g}, {values[k + 4]:.5g}) K, α {values[k + 6]:.4g}{wilson}"

        return [
            Parameter(
                pair_name(components, pair), "NRTL", f"{shown(v, 0)}; {shown(v, 1)}", self.sources.get(pair, GIVEN)
            )
            for pair, v in sorted(self.parameters.items())
        ]

    def _matrices(self) -> list[Array]:
        """A, B, C, α, D, E, T0, and the temperatures below which G and τ are held, by their two subscripts."""
        Tc, never = np.array(self.Tc), T_MIN / 2
        A, B, C, *others = (self._matrix(len(Tc), k, k + 1) for k in range(0, 12, 2))
        T0 = middle_temperature(Tc[:, None], Tc)
        T_cold = np.maximum(self.held_below * T0, never)
        coldest = polynomial(A, B, C, position(held_temperature(0.0, T_cold), T0))
        return [A, B, C, *others, T0, T_cold, np.where((coldest < 0) & (coldest + coldest.T > 0), T_cold, never)]


class _CovolumeNRTL(Struct):
    A: Matrix
    B: Matrix
    C: Matrix
    alpha: Matrix
    D: Matrix
    E: Matrix
    T0_cubed: Matrix
    T_cold: Matrix
    T_cold_tau: Matrix
    b: Vector
    terms: NRTLTerms
    has_wilson: bool
    wilson: LocalTerms
    added: Mix  # Wilson's term
    y_lanes: Matrix  # x_i/Σ_j x_j·b_j·Λ_ij, as [compound][lane]


@routine
def _prepare(own: _CovolumeNRTL, pure: PureTerms, order: int) -> None:
    G, H = own.terms.G, own.terms.H
    for j in range(pure.n):
        for k in blocks(pure.n):
            held = held_with_derivatives(pure.T, own.T_cold[j][k])
            energy = _at_held(own.A[j][k], own.B[j][k], own.C[j][k], own.T0_cubed[j][k], held)
            tau, tau_t, tau_tt = _divided(energy, 1.0, held_with_derivatives(pure.T, own.T_cold_tau[j][k]))
            product, rise, bend = _divided(energy, own.alpha[j][k], held)
            exponent, slope, curvature = levelled_with_derivatives(product)
            weight = own.b[j] * exp(-exponent)
            G[0][j][k], H[0][j][k] = weight, tau * weight
            if order:
                weight_t = -slope * rise * weight
                weight_tt = ((slope * slope - curvature) * rise * rise - slope * bend) * weight
                G[1][j][k], G[2][j][k] = weight_t, weight_tt
                H[1][j][k] = tau_t * weight + tau * weight_t
                H[2][j][k] = tau_tt * weight + 2 * tau_t * weight_t + tau * weight_tt
    transpose_terms(own.terms, pure.n)
    if own.has_wilson:
        _prepare_wilson(own, pure, order)


@kernel
def _at_held(c0: Any, c1: Any, c2: Any, T0_cubed: Any, held: tuple[Any, Any, Any]) -> tuple[Any, Any, Any]:
    T, slope, curvature = held
    value, first, second = with_derivatives(c0, c1, c2, T0_cubed, T * T * T)
    return value, first * slope, second * slope * slope + first * curvature


@kernel
def _divided(energy: tuple[Any, Any, Any], factor: Any, held: tuple[Any, Any, Any]) -> tuple[Any, Any, Any]:
    """factor·energy/T, with its derivatives."""
    (E, E_t, E_tt), (T, slope, curvature) = energy, held
    scale = factor / T
    return scale * E, scale * (E_t - E * slope), scale * (E_tt - 2 * E_t * slope + E * (slope * slope - curvature))


@routine
def _prepare_wilson(own: _CovolumeNRTL, pure: PureTerms, order: int) -> None:
    rows = own.wilson.rows
    for i in range(pure.n):
        for k in blocks(pure.n):
            held = held_with_derivatives(pure.T, own.T_cold[i][k])
            w, w_t, w_tt = _at_held(own.D[i][k], own.E[i][k], 0.0, own.T0_cubed[i][k], held)
            weight = own.b[k] * exp(-w)
            rows[0][i][k] = weight
            if order:
                rows[1][i][k], rows[2][i][k] = -w_t * weight, (w_t * w_t - w_tt) * weight
    transpose_local(own.wilson, pure.n, order)


@routine
def _mix(own: _CovolumeNRTL, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    mix_nrtl(own.terms, pure, x, out, wanted)
    if not own.has_wilson:
        return
    n, added = pure.n, own.added
    mix_local(own.wilson, pure, x, added, wanted)
    out.a += added.a
    for k in blocks(n):
        out.a_n[k] += added.a_n[k]
    if wanted & COMPOSITION:
        for i in range(n):
            for k in blocks(n):
                out.a_nn[i][k] += added.a_nn[i][k]
    if wanted & THERMAL:
        out.a_t, out.a_tt = out.a_t + added.a_t, out.a_tt + added.a_tt
        for k in blocks(n):
            out.a_nt[k] += added.a_nt[k]


@routine
def _mix_lanes(own: _CovolumeNRTL, pure: PureTerms, x: Matrix, a_n: Matrix, b_n: Matrix) -> None:
    mix_nrtl_lanes(own.terms, pure.n, x, a_n)
    if not own.has_wilson:
        return
    n, k, rows, columns, y = pure.n, one_block(), own.wilson.rows[0], own.wilson.columns[0], own.y_lanes
    b = own.b[0] * x[0][k]
    for j in range(1, n):
        b = b + own.b[j] * x[j][k]
    over_b = 1 / b
    for i in range(n):
        total = rows[i][0] * x[0][k]
        for j in range(1, n):
            total = total + rows[i][j] * x[j][k]
        y[i][k] = x[i][k] / total
        a_n[i][k] += own.b[i] * over_b - log(total * over_b)
    for i in range(n):
        pull = columns[i][0] * y[0][k]
        for j in range(1, n):
            pull = pull + columns[i][j] * y[j][k]
        a_n[i][k] -= pull
