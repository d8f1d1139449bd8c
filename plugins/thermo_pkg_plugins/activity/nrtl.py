"""The non-random two-liquid model. Renon and Prausnitz, AIChE J. 14 (1968) 135."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from thermo_pkg import Components
from thermo_pkg.kit import (
    COMPOSITION,
    LANES,
    LAYERS,
    THERMAL,
    CompiledRule,
    Matrix,
    Mix,
    PureTerms,
    Struct,
    Vector,
    blocks,
    combine_rows,
    dot,
    exp,
    kernel,
    one_block,
    routine,
)
from thermo_pkg_plugins.activity.local_composition import boltzmann_limits
from thermo_pkg_plugins.activity.pairwise import PairwiseActivity


@attrs.frozen(slots=False, kw_only=True)
class NRTL(PairwiseActivity):
    """g^E/RT = Σ_i x_i·Σ_j x_j·τ_ji·G_ji/Σ_j x_j·G_ji, with τ_ij = A_ij/T, G_ij = exp(−α·τ_ij) and A in kelvin."""

    parameter_names = ("A12", "A21", "alpha")
    parameter_units = ("K", "K", "")
    parameter_starts = (100.0, 100.0, 0.3)
    parameter_scales = (300.0, 300.0, 0.1)

    def excess_gibbs(self, T: Any, x: Any) -> Any:
        tau = self._matrix(len(x)).T / T
        G = np.exp(-self._matrix(len(x), 2, 2) * tau)
        return x @ (((tau * G) @ x) / (G @ x))

    def compiled(self, components: Components) -> CompiledRule:
        n = len(components)
        A, alpha = self._matrix(n), self._matrix(n, 2, 2)

        def new_own() -> _NRTL:
            return _NRTL(A=A, alpha=alpha, terms=new_terms(n))

        return CompiledRule(_prepare, _mix, new_own, boltzmann_limits(-np.abs(alpha * A)), mix_lanes=_mix_lanes)


class NRTLTerms(Struct):
    """g^E/RT = Σ x_i·e_i, with e_i = Σ_j x_j·H_ji/Σ_j x_j·G_ji. Lists and first indices are derivatives in ln T."""

    G: list[Matrix]
    H: list[Matrix]  # τ·G
    G_across: Matrix  # G[0] and H[0], transposed
    H_across: Matrix
    sums: Matrix  # Σ_j x_j·G_ji
    e: Matrix
    e_n: Matrix  # [j][i]: ∂e_i/∂n_j
    y: Vector  # x_i/Σ_j x_j·G_ji
    ye: Vector
    y_lanes: Matrix  # y, and y·e, as [compound][lane]
    ye_lanes: Matrix


def new_terms(n: int) -> NRTLTerms:
    layers, vectors = [np.zeros((n, n))] * LAYERS, np.zeros((LAYERS, n))
    lanes = np.zeros((n, LANES))
    return NRTLTerms(
        G=layers,
        H=layers,
        G_across=layers[0],
        H_across=layers[0],
        sums=vectors,
        e=vectors,
        e_n=layers[0],
        y=vectors[0],
        ye=vectors[0],
        y_lanes=lanes,
        ye_lanes=lanes,
    )


@routine
def transpose_terms(terms: NRTLTerms, n: int) -> None:
    """Call it at the end of each `prepare`."""
    for i in range(n):
        G, H = terms.G[0][i], terms.H[0][i]
        for j in range(n):
            terms.G_across[j][i], terms.H_across[j][i] = G[j], H[j]


class _NRTL(Struct):
    A: Matrix
    alpha: Matrix
    terms: NRTLTerms


@routine
def _prepare(own: _NRTL, pure: PureTerms, order: int) -> None:
    terms = own.terms
    for j in range(pure.n):
        for k in blocks(pure.n):
            tau = own.A[j][k] * (1 / pure.T)
            u = own.alpha[j][k] * tau
            G = exp(-u)
            terms.G[0][j][k], terms.H[0][j][k] = G, tau * G
            if order:
                terms.G[1][j][k], terms.G[2][j][k] = u * G, u * (u - 1) * G
                terms.H[1][j][k], terms.H[2][j][k] = tau * (u - 1) * G, tau * (u * (u - 3) + 1) * G
    transpose_terms(terms, pure.n)


@routine
def _mix(own: _NRTL, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    mix_nrtl(own.terms, pure, x, out, wanted)


@routine
def _mix_lanes(own: _NRTL, pure: PureTerms, x: Matrix, a_n: Matrix, b_n: Matrix) -> None:
    mix_nrtl_lanes(own.terms, pure.n, x, a_n)


@routine
def mix_nrtl_lanes(own: NRTLTerms, n: int, x: Matrix, ln_gamma: Matrix) -> None:
    y, ye, k = own.y_lanes, own.ye_lanes, one_block()
    for i in range(0, n, 2):  # two compounds at a time, to share the loads
        other = min(i + 1, n - 1)
        sums, energies = _two_products(own.G_across, own.H_across, i, other, x, x, n)
        for row, total, energy in ((i, sums[0], energies[0]), (other, sums[1], energies[1])):
            inverse = 1 / total
            ln_gamma[row][k], y[row][k] = energy * inverse, x[row][k] * inverse
            ye[row][k] = y[row][k] * ln_gamma[row][k]
    for i in range(0, n, 2):
        other = min(i + 1, n - 1)
        lost, gained = _two_products(own.G[0], own.H[0], i, other, ye, y, n)
        first, second = ln_gamma[i][k] + gained[0] - lost[0], ln_gamma[other][k] + gained[1] - lost[1]
        ln_gamma[i][k], ln_gamma[other][k] = first, second


@kernel
def _two_products(G: Matrix, H: Matrix, i: int, other: int, u: Matrix, v: Matrix, n: int) -> tuple[Any, Any]:
    """Rows i and `other` of G·u, and those of H·v."""
    k = one_block()
    Gu, other_Gu, Hv, other_Hv = G[i][0] * u[0][k], G[other][0] * u[0][k], H[i][0] * v[0][k], H[other][0] * v[0][k]
    for j in range(1, n):
        Gu, other_Gu = Gu + G[i][j] * u[j][k], other_Gu + G[other][j] * u[j][k]
        Hv, other_Hv = Hv + H[i][j] * v[j][k], other_Hv + H[other][j] * v[j][k]
    return (Gu, other_Gu), (Hv, other_Hv)


@routine
def mix_nrtl(own: NRTLTerms, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    n, G, H, e, sums, y, ye = pure.n, own.G[0], own.H[0], own.e[0], own.sums[0], own.y, own.ye
    for k in blocks(n):
        total, energy = x[0] * G[0][k], x[0] * H[0][k]
        for j in range(1, n):
            total, energy = total + x[j] * G[j][k], energy + x[j] * H[j][k]
        inverse = 1 / total
        sums[k], e[k], y[k] = total, energy * inverse, x[k] * inverse
        ye[k] = y[k] * e[k]
    out.a = dot(x, e, n)
    for k in blocks(n):
        gained, lost = y[0] * own.H_across[0][k], ye[0] * own.G_across[0][k]
        for i in range(1, n):
            gained, lost = gained + y[i] * own.H_across[i][k], lost + ye[i] * own.G_across[i][k]
        out.a_n[k] = e[k] + (gained - lost)
    if wanted:
        for k in blocks(n):
            inverse = 1 / sums[k]
            for j in range(n):
                own.e_n[j][k] = (H[j][k] - e[k] * G[j][k]) * inverse
    if wanted & COMPOSITION:
        _mix_composition(own, n, out)
    if wanted & THERMAL:
        _mix_thermal(own, n, x, out)


@kernel
def _mix_composition(own: NRTLTerms, n: int, out: Mix) -> None:
    e_n, weights = own.e_n, own.e[1]
    for j in range(n):
        for k in blocks(n):
            weights[k] = own.y[k] * e_n[j][k]
        combine_rows(weights, own.G_across, out.a_nn[j], n)
        for k in blocks(n):
            out.a_nn[j][k] = e_n[j][k] - out.a_nn[j][k]
    for j in range(n):
        for m in range(j + 1):
            out.a_nn[j][m] = out.a_nn[m][j] = out.a_nn[j][m] + out.a_nn[m][j]


@kernel
def _mix_thermal(own: NRTLTerms, n: int, x: Vector, out: Mix) -> None:
    e, sums = own.e, own.sums
    for layer in range(1, LAYERS):
        combine_rows(x, own.G[layer], sums[layer], n)
        combine_rows(x, own.H[layer], e[layer], n)
    for k in blocks(n):
        e[1][k] = (e[1][k] - e[0][k] * sums[1][k]) / sums[0][k]
        e[2][k] = (e[2][k] - 2 * e[1][k] * sums[1][k] - e[0][k] * sums[2][k]) / sums[0][k]
    out.a_t, out.a_tt = dot(x, e[1], n), dot(x, e[2], n)
    row = e[2]  # free from here on
    for j in range(n):
        for k in blocks(n):
            row[k] = own.H[1][j][k] - e[1][k] * own.G[0][j][k] - e[0][k] * own.G[1][j][k] - own.e_n[j][k] * sums[1][k]
        out.a_nt[j] = e[1][j] + dot(own.y, row, n)
