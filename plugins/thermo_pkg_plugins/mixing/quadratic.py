"""The compiled form of the rules in which a and b are quadratic in composition.

A pair's 2·a_ij is 2(1 − k_ij)·√(a_i·a_j) if it is stated by k_ij, and b_i·b_j·(δ_i² + δ_j² − E_ij) if by E_ij.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from thermo_pkg import Components, EnergyCorrelation, Pair, PairValue
from thermo_pkg.kit import (
    COMPOSITION,
    LAYERS,
    THERMAL,
    Array,
    CompiledRule,
    IntVector,
    Matrix,
    Mix,
    PureTerms,
    Struct,
    Table,
    Vector,
    blocks,
    combine_rows,
    copy,
    dot,
    empty_table,
    fill,
    kernel,
    look_up,
    routine,
    tabulate,
    temperature_limits,
)
from thermo_pkg_plugins._bounded import with_derivatives
from thermo_pkg_plugins._parameters import common_limits, listing, pair_name, power_limits
from thermo_pkg_plugins.mixing.bounded_kij import BoundedKij, bounded_matrices
from thermo_pkg_plugins.mixing.energies import IdealKij
from thermo_pkg_plugins.mixing.group_sum import Groups, GroupSum, new_groups, subtract_groups

_KIJ_FLOOR, _ENERGY_FLOOR = 1.0, 1e8  # the sizes beside which a table's error is judged


class Quadratic(Struct):
    factors: Matrix  # 2(1 − k_ij) for a constant k_ij, 2 for a function, and 0 for a pair that is stated by E_ij
    by_energy: Matrix  # b_i·b_j for the pairs that are stated by E_ij
    has_energies: bool
    delta_squared: Vector
    groups: Groups
    functions: _Functions
    has_bounded: bool
    bounded: list[Matrix]  # k0, k1, k2 and T0³ of the pairs with a BoundedKij
    a_nn: list[Matrix]  # 2·a_ij, and its derivatives in ln T
    b_pairs: Matrix  # 2·b_ij
    is_b_linear: bool


class _Functions(Struct):
    """The pairs whose k_ij or E_ij is tabulated."""

    count: int
    first: IntVector
    second: IntVector
    column: IntVector
    table: Table
    values: Matrix


def compile_quadratic(
    components: Components, kij: Mapping[Pair, PairValue], groups: GroupSum, covolumes: Array
) -> CompiledRule:
    """The pairs that `kij` leaves out take E_ij from the groups. `covolumes` is b_ij."""
    n, b = len(components), components.b
    factors, by_groups = 2 * np.eye(n), np.outer(b, b) * (1 - np.eye(n))
    for (i, j), k in kij.items():
        by_groups[i, j] = by_groups[j, i] = 0.0
        factors[i, j] = factors[j, i] = 0.0 if isinstance(k, EnergyCorrelation) else 2.0 if callable(k) else 2 - 2 * k
    by_energy = by_groups.copy()
    for (i, j), k in kij.items():
        if isinstance(k, EnergyCorrelation):
            by_energy[i, j] = by_energy[j, i] = b[i] * b[j]
    functions = {pair: k for pair, k in kij.items() if callable(k) and not isinstance(k, IdealKij | BoundedKij)}
    k0, k1, k2, T0 = bounded_matrices(kij, n)
    table, columns = _tabulated(components, functions)
    is_b_linear = np.array_equal(2 * covolumes, b[:, None] + b)

    def new_own() -> Quadratic:
        return Quadratic(
            factors=factors,
            by_energy=by_energy,
            has_energies=bool(by_energy.any()),
            delta_squared=b,
            groups=new_groups(groups, by_groups),
            functions=_Functions(
                count=len(functions),
                first=np.array([i for i, _ in functions]),
                second=np.array([j for _, j in functions]),
                column=np.array(columns),
                table=table,
                values=np.zeros((LAYERS, table.functions)),
            ),
            has_bounded=any(isinstance(k, BoundedKij) for k in kij.values()),
            bounded=[k0, k1, k2, T0**3],
            a_nn=[np.zeros((n, n))] * LAYERS,
            b_pairs=2 * covolumes,
            is_b_linear=is_b_linear,
        )

    limits = common_limits(temperature_limits(table), power_limits(groups.exponents.flat))
    return CompiledRule(prepare_quadratic, mix_quadratic, new_own, limits, is_quadratic=is_b_linear)


def _tabulated(components: Components, functions: Mapping[Pair, Callable[[Any], Any]]) -> tuple[Table, list[int]]:
    """A table of the distinct functions, and each pair's column in it."""
    if not functions:
        return empty_table(), []
    distinct = {id(k): k for k in functions.values()}
    columns = {key: column for column, key in enumerate(distinct)}
    forms = [
        (k.energy, _ENERGY_FLOOR) if isinstance(k, EnergyCorrelation) else (k, _KIJ_FLOOR) for k in distinct.values()
    ]
    table = tabulate(
        lambda T: np.stack([form(T) + 0 * T for form, _ in forms]),
        what=f"The k_ij function of {listing([pair_name(components, pair) for pair in functions])}",
        breakpoints=[T for k in distinct.values() for T in getattr(k, "breakpoints", ())],
        floor=[floor for _, floor in forms],
    )
    return table, [columns[id(k)] for k in functions.values()]


@routine
def prepare_quadratic(own: Quadratic, pure: PureTerms, order: int) -> None:
    n = pure.n
    if own.functions.count:
        look_up(own.functions.table, pure.ln_T, order, own.functions.values)
    for k in blocks(n):
        for i in range(n):
            factor = own.factors[i][k]
            own.a_nn[0][i][k] = factor * _product(pure.sqrt_a, i, k, 0)
            if order:
                slope, curvature = _product(pure.sqrt_a, i, k, 1), _product(pure.sqrt_a, i, k, 2)
                own.a_nn[1][i][k], own.a_nn[2][i][k] = factor * slope, factor * curvature
    for layer in range(order + 1):
        a_nn = own.a_nn[layer]
        if own.has_energies:
            for k in blocks(n):
                own.delta_squared[k] = _product(pure.sqrt_a, k, k, layer) / (pure.b[k] * pure.b[k])
            for i in range(n):
                for k in blocks(n):
                    a_nn[i][k] += own.by_energy[i][k] * (own.delta_squared[i] + own.delta_squared[k])
        if own.groups.count:
            subtract_groups(own.groups, pure, layer, a_nn)
        if own.functions.count:
            _subtract_functions(own, pure, layer)
    if own.has_bounded:
        _subtract_bounded(own, pure, order)


@routine
def _subtract_bounded(own: Quadratic, pure: PureTerms, order: int) -> None:
    c, a_nn, cube = own.bounded, own.a_nn, pure.T**3
    for i in range(pure.n):
        for k in blocks(pure.n):
            kij, kij_t, kij_tt = with_derivatives(c[0][i][k], c[1][i][k], c[2][i][k], c[3][i][k], cube)
            mean = 2 * _product(pure.sqrt_a, i, k, 0)
            a_nn[0][i][k] -= kij * mean
            if order:
                mean_t, mean_tt = 2 * _product(pure.sqrt_a, i, k, 1), 2 * _product(pure.sqrt_a, i, k, 2)
                a_nn[1][i][k] -= kij_t * mean + kij * mean_t
                a_nn[2][i][k] -= kij_tt * mean + 2 * kij_t * mean_t + kij * mean_tt


@kernel
def _product(f: Matrix, i: Any, j: Any, layer: int) -> Any:
    """A derivative of f_i·f_j."""
    if layer == 0:
        return f[0][i] * f[0][j]
    ends = f[layer][i] * f[0][j] + f[0][i] * f[layer][j]
    return ends if layer == 1 else ends + 2 * f[1][i] * f[1][j]


@routine
def _subtract_functions(own: Quadratic, pure: PureTerms, layer: int) -> None:
    functions, a_nn = own.functions, own.a_nn[layer]
    for entry in range(functions.count):
        i, j, column = functions.first[entry], functions.second[entry], functions.column[entry]
        change = own.by_energy[i][j] * functions.values[layer][column]
        for part in range(layer + 1):
            ways = 2 if 0 < part < layer else 1
            change += (
                ways * own.factors[i][j] * functions.values[part][column] * _product(pure.sqrt_a, i, j, layer - part)
            )
        a_nn[i][j] -= change
        a_nn[j][i] -= change


@routine
def mix_quadratic(own: Quadratic, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    n = pure.n
    combine_rows(x, own.a_nn[0], out.a_n, n)
    out.a = dot(x, out.a_n, n) / 2
    _mix_covolume(own, pure, x, out, wanted)
    if wanted & COMPOSITION:
        for i in range(n):
            copy(own.a_nn[0][i], out.a_nn[i], n)
    if wanted & THERMAL:
        combine_rows(x, own.a_nn[2], out.a_nt, n)
        out.a_tt = dot(x, out.a_nt, n) / 2
        combine_rows(x, own.a_nn[1], out.a_nt, n)
        out.a_t, out.b_t, out.b_tt = dot(x, out.a_nt, n) / 2, 0.0, 0.0
        fill(out.b_nt, 0.0, n)


@kernel
def _mix_covolume(own: Quadratic, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    n = pure.n
    if own.is_b_linear:
        copy(pure.b, out.b_n, n)
        out.b = dot(x, pure.b, n)
    else:
        combine_rows(x, own.b_pairs, out.b_n, n)
        b = out.b = dot(x, out.b_n, n) / 2
        for k in blocks(n):
            out.b_n[k] -= b
    if wanted & COMPOSITION:
        for i in range(n):
            for k in blocks(n):
                out.b_nn[i][k] = own.b_pairs[i][k] - (out.b_n[i] + out.b_n[k])
