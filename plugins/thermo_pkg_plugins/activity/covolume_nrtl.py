"""The NRTL model of `auto`, weighted by covolumes as in Huron and Vidal, Fluid Phase Equilib. 3 (1979) 255."""

from __future__ import annotations

from typing import Any, Self

import attrs
import numpy as np

from thermo_pkg import Components, Parameter
from thermo_pkg.constants import GIVEN
from thermo_pkg.kit import Array, CompiledRule, Matrix, Mix, PureTerms, Struct, Vector, blocks, exp, routine
from thermo_pkg_plugins._bounded import (
    levelled,
    levelled_with_derivatives,
    middle_temperature,
    polynomial,
    position,
    with_derivatives,
)
from thermo_pkg_plugins._parameters import as_tuple, pair_name
from thermo_pkg_plugins.activity.nrtl import NRTLTerms, mix_nrtl, mix_nrtl_lanes, new_terms, transpose_terms
from thermo_pkg_plugins.activity.pairwise import PairwiseActivity


@attrs.frozen(slots=False, kw_only=True)
class CovolumeNRTL(PairwiseActivity):
    """g^E/RT = Σ_i x_i·Σ_j x_j·b_j·G_ji·τ_ji/Σ_j x_j·b_j·G_ji, with G_ji = exp(−α_ji·τ_ji).

    τ_ji = (A_ji + B_ji·u + C_ji·u²)/T, where u = (T³ − T0³)/(T³ + T0³), and T0 is 330 K, or 0.7 of the pair's higher
    Tc if that is less. The product α·τ levels off at ±4. With α = 0 it is the van der Waals rule. `covolumes` and `Tc`
    are the package's.
    """

    covolumes: tuple[float, ...] = attrs.field(default=(), converter=as_tuple, metadata={"derived": True})
    Tc: tuple[float, ...] = attrs.field(default=(), converter=as_tuple, metadata={"derived": True})

    parameter_names = ("A12", "A21", "B12", "B21", "C12", "C21", "alpha12", "alpha21")
    parameter_units = ("K",) * 6 + ("", "")
    parameter_starts = (100.0, 100.0, 0.0, 0.0, 0.0, 0.0, 0.25, 0.25)
    parameter_scales = (600.0,) * 6 + (0.1, 0.1)
    ordered = 8

    def for_components(self, components: Components) -> Self:
        Tc = [compound.Tc for compound in components.compounds]
        return attrs.evolve(super().for_components(components), covolumes=components.b.tolist(), Tc=Tc)

    def excess_gibbs(self, T: Any, x: Any) -> Any:
        A, B, C, alpha, T0 = self._matrices()
        tau = polynomial(A, B, C, position(T, T0)) / T
        weights = np.array(self.covolumes)[:, None] * np.exp(-levelled(alpha * tau))
        return x @ (((tau * weights).T @ x) / (weights.T @ x))

    def compiled(self, components: Components) -> CompiledRule:
        (A, B, C, alpha, T0), b = self._matrices(), components.b

        def new_own() -> _CovolumeNRTL:
            return _CovolumeNRTL(A=A, B=B, C=C, alpha=alpha, T0_cubed=T0**3, b=b / b.mean(), terms=new_terms(len(b)))

        return CompiledRule(_prepare, _mix, new_own, mix_lanes=_mix_lanes)

    def report(self, components: Components) -> list[Parameter]:
        def shown(values: tuple[float, ...], k: int) -> str:
            return f"({values[k]:.5g}, {values[k + 2]:.5g}, {values[k + 4]:.5g}) K, α {values[k + 6]:.4g}"

        return [
            Parameter(
                pair_name(components, pair), "NRTL", f"{shown(v, 0)}; {shown(v, 1)}", self.sources.get(pair, GIVEN)
            )
            for pair, v in sorted(self.parameters.items())
        ]

    def _matrices(self) -> list[Array]:
        """A, B, C, α and T0, as [neighbour][centre]."""
        Tc = np.array(self.Tc)
        return [*(self._matrix(len(Tc), k, k + 1) for k in (0, 2, 4, 6)), middle_temperature(Tc[:, None], Tc)]


class _CovolumeNRTL(Struct):
    A: Matrix
    B: Matrix
    C: Matrix
    alpha: Matrix
    T0_cubed: Matrix
    b: Vector
    terms: NRTLTerms


@routine
def _prepare(own: _CovolumeNRTL, pure: PureTerms, order: int) -> None:
    G, H, inverse, cube = own.terms.G, own.terms.H, 1 / pure.T, pure.T**3
    for j in range(pure.n):
        for k in blocks(pure.n):
            E, E_t, E_tt = with_derivatives(own.A[j][k], own.B[j][k], own.C[j][k], own.T0_cubed[j][k], cube)
            alpha, tau = own.alpha[j][k], E * inverse
            exponent, slope, curvature = levelled_with_derivatives(alpha * tau)
            weight = own.b[j] * exp(-exponent)
            G[0][j][k], H[0][j][k] = weight, tau * weight
            if order:
                tau_t, tau_tt = (E_t - E) * inverse, (E_tt - 2 * E_t + E) * inverse
                weight_t = -slope * alpha * tau_t * weight
                weight_tt = alpha * ((slope * slope - curvature) * alpha * tau_t * tau_t - slope * tau_tt) * weight
                G[1][j][k], G[2][j][k] = weight_t, weight_tt
                H[1][j][k] = tau_t * weight + tau * weight_t
                H[2][j][k] = tau_tt * weight + 2 * tau_t * weight_t + tau * weight_tt
    transpose_terms(own.terms, pure.n)


@routine
def _mix(own: _CovolumeNRTL, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    mix_nrtl(own.terms, pure, x, out, wanted)


@routine
def _mix_lanes(own: _CovolumeNRTL, pure: PureTerms, x: Matrix, a_n: Matrix, b_n: Matrix) -> None:
    mix_nrtl_lanes(own.terms, pure.n, x, a_n)
