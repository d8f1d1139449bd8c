"""The solids of a package, at the fluid's T and P and at given fugacities.

A solid is described by fugacities and not by mole fractions, since a hydrate's cages can be full to the last digit.
Amounts are for one mole of its host. Here ln f is that of the true fugacity in Pa, and t and p mark derivatives in
ln T and ln P.
"""

import math

from thermo_pkg.constants import P_REFERENCE, R
from thermo_pkg.interfaces.compiled_rule import THERMAL
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.linear_algebra import fill
from thermo_pkg.native.compiler.structs import IntVector, Matrix, Struct, Vector
from thermo_pkg.native.compiler.table import Table, look_up
from thermo_pkg.phases.evaluation import differentiate, evaluate
from thermo_pkg.phases.fluid import IDEAL_CP, IDEAL_H, IDEAL_S, Fluid, load_shifts
from thermo_pkg.phases.phase import DENSE, SolverPhase
from thermo_pkg.phases.properties import volume

NONE = -1
P_CLEAR, MOST_RISE = 3e7, 20.0  # Pa, and the kelvin by which that may raise a melting point
LN_ABSENT = -1e6  # the logarithm of nothing, which unlike −∞ can be multiplied by zero

# The columns of `Solids.lattice`: ln f of the empty lattice, and its volume.
LN_F, LN_F_T, LN_F_TT, V, V_T, V_P, LATTICE_COLUMNS = range(7)

# A cubic's liquid, cooled far enough, falls below a solid that is on a curve of its own. The solid's G is therefore the
# lesser of that curve and the liquid's less a margin, with the corner rounded. Both are concave, and so is the result.
_GLASSY = 0.55  # of T_melting, where the margin starts
_CORNER = 0.08  # of R·T_melting: half its width


class Solids(Struct):
    """A site is one guest in one kind of cage."""

    count: int
    host: IntVector  # positions in the package, as are `guest`
    T_melting: Vector
    T_max: Vector
    T_clear: float  # above which none forms at pressures up to P_CLEAR
    softness: Vector  # 5/(B·v⁵), with the bulk modulus B
    is_relative: IntVector
    cold_margin: Vector
    first_cage: IntVector  # of each solid, and then the number of cages
    per_host: Vector
    first_site: IntVector  # of each cage, and then the number of sites
    guest: IntVector
    table: Table  # each site's ln C, each solid's ln f, and each solid's volume

    # Set by `load_solids`.
    values: Matrix  # of the table
    place: IntVector  # where each of the package's compounds stands among those present, or NONE
    offset: Vector  # a fluid's ln f less its ln x and ln φ
    offset_t: Vector
    offset_p: Vector
    # Set by `load_lattice`.
    lattice: Matrix  # [solid][column], and a row of scratch
    liquid: SolverPhase
    # Set by `saturation`.
    ln_filling: Vector  # of each site
    filling: Vector
    gain: Vector  # by how much each solid's guests lower its host's ln f
    # Set by `set_contents`, for one solid.
    ln_y: Vector  # the amounts of the compounds
    y: Vector
    ln_y_f: Matrix  # their slopes in each ln f
    ln_y_t: Vector


@routine
def load_solids(solids: Solids, fluid: Fluid, wanted: int) -> None:
    """After `set_conditions`, with the same `wanted`."""
    look_up(solids.table, fluid.pure.ln_T, 2 if wanted & THERMAL else 0, solids.values)
    if fluid.has_shift_table and fluid.order < 2:
        load_shifts(fluid)
    for i in range(fluid.pure.n):
        solids.place[i] = NONE
    ln_P, density = math.log(fluid.P), fluid.P / fluid.RT
    for i in range(fluid.n):
        c, solids.place[fluid.index[i]] = fluid.shifts[0][i] * density, i
        solids.offset[i], solids.offset_t[i], solids.offset_p[i] = ln_P - c, c - fluid.shifts[1][i] * density, 1 - c


@kernel
def can_form(solids: Solids, fluid: Fluid, k: int) -> bool:
    return bool(solids.place[solids.host[k]] != NONE and fluid.T < solids.T_max[k])


@kernel
def is_above_melting(solids: Solids, fluid: Fluid, k: int) -> bool:
    """A quick test that the liquid is more stable than a pure solid, and so any stable fluid."""
    at = _sites(solids) + k
    gap = solids.values[0][at] + solids.values[0][at + solids.count] * fluid.P / fluid.RT
    return bool(solids.is_relative[k] and gap > 0 and not has_cages(solids, k))


@kernel
def has_cages(solids: Solids, k: int) -> bool:
    return bool(solids.first_cage[k + 1] > solids.first_cage[k])


@kernel
def _sites(solids: Solids) -> int:
    return int(solids.first_site[solids.first_cage[solids.count]])


@routine
def load_lattice(solids: Solids, fluid: Fluid, k: int, wanted: int) -> None:
    row = solids.lattice[k]
    _compress(solids, fluid, k, wanted, row)
    if solids.is_relative[k]:
        _add_liquid(solids, fluid, k, wanted, 1.0, row)
        return
    for j in range(solids.count):
        if solids.host[j] == solids.host[k] and not solids.is_relative[j] and not has_cages(solids, j):
            if fluid.T < (_GLASSY + _CORNER / solids.cold_margin[j]) * solids.T_melting[j]:
                _keep_below_liquid(solids, fluid, j, wanted, row)
            return


@routine
def _compress(solids: Solids, fluid: Fluid, k: int, wanted: int, row: Vector) -> None:
    """The table's values, taken to the pressure: V = v·(1 + w)^(−1/5), with w = 5·P/B."""
    at, values, density = _sites(solids) + k, solids.values, fluid.P / fluid.RT
    v = values[0][at + solids.count]
    w = solids.softness[k] * fluid.P * v**5
    work = density * v * _mean_power(w, -0.2)
    row[LN_F] = values[0][at] + work
    if wanted & THERMAL:
        v_t, v_tt, mean = values[1][at + solids.count], values[2][at + solids.count], _mean_power(w, -1.2)
        bend = 6 * v_t * v_t / v * (_mean_power(w, -2.2) - mean) if w > 0 else 0.0
        row[LN_F_T] = values[1][at] + density * v_t * mean - work
        row[LN_F_TT] = values[2][at] + density * ((v_tt - 2 * v_t) * mean + bend) + work
        squeeze = (1 + w) ** -0.2
        row[V], row[V_T], row[V_P] = v * squeeze, v_t * squeeze / (1 + w), -0.2 * v * squeeze * w / (1 + w)


@kernel
def _mean_power(w: float, power: float) -> float:
    """The mean of (1 + s)^power from s = 0 to w."""
    return math.expm1((power + 1) * math.log1p(w)) / ((power + 1) * w) if w > 1e-30 else 1.0


@routine
def _add_liquid(solids: Solids, fluid: Fluid, k: int, wanted: int, sign: float, row: Vector) -> None:
    """That of the solid's host, pure."""
    liquid, i = solids.liquid, solids.place[solids.host[k]]
    fill(liquid.x, 0.0, fluid.n)
    liquid.x[i], liquid.root = 1.0, DENSE
    evaluate(fluid, liquid)
    row[LN_F] += sign * (liquid.g + solids.offset[i])
    if wanted & THERMAL:
        differentiate(fluid, liquid, THERMAL)
        c, c_t, c_tt, density = fluid.shifts[0][i], fluid.shifts[1][i], fluid.shifts[2][i], fluid.P / fluid.RT
        row[LN_F_T] += sign * (liquid.g_t + solids.offset_t[i])
        row[LN_F_TT] += sign * (liquid.g_tt + (2 * c_t - c - c_tt) * density)
        v, v_t, v_p = volume(fluid, liquid)
        row[V], row[V_T], row[V_P] = row[V] + sign * v, row[V_T] + sign * v_t, row[V_P] + sign * v_p


@routine
def _keep_below_liquid(solids: Solids, fluid: Fluid, pure: int, wanted: int, row: Vector) -> None:
    """Lower `row` by as much as the `pure` solid needs. Its hydrates go with it, and so keep their stability."""
    gap, Tr = solids.lattice[solids.count], fluid.T / solids.T_melting[pure]
    _compress(solids, fluid, pure, wanted, gap)
    _add_liquid(solids, fluid, pure, wanted, -1.0, gap)
    width, margin = _CORNER / Tr, solids.cold_margin[pure]
    ramp, slope, bend = _rounded_ramp((gap[LN_F] + margin * (_GLASSY / Tr - 1)) / width)
    row[LN_F] -= width * ramp
    if wanted & THERMAL:
        u_t, u_p = (gap[LN_F_T] + gap[LN_F] - margin) / width, gap[V] * fluid.P / (fluid.RT * width)
        u_tt = (gap[LN_F_TT] + 2 * gap[LN_F_T] + gap[LN_F] - margin) / width
        row[LN_F_T] -= width * (slope * u_t - ramp)
        row[LN_F_TT] -= width * (bend * u_t * u_t + slope * (u_tt - 2 * u_t) + ramp)
        row[V] -= slope * gap[V]
        row[V_T] -= slope * gap[V_T] + bend * u_t * gap[V]
        row[V_P] -= slope * gap[V_P] + bend * u_p * gap[V]


@kernel
def _rounded_ramp(u: float) -> tuple[float, float, float]:
    """max(u, 0), but for the corner between ±1, with its two derivatives."""
    side = max(1 - abs(u), 0.0)
    return max(u, 0.0) + side**3 / 6, 1 - side * side / 2 if u > 0 else side * side / 2, side


@routine
def saturation(solids: Solids, k: int, ln_f: Vector) -> float:
    """The host's ln f less that in the solid, which would grow where this is positive. It fills the cages."""
    gain = 0.0
    for cage in range(solids.first_cage[k], solids.first_cage[k + 1]):
        first, last, largest = solids.first_site[cage], solids.first_site[cage + 1], 0.0
        for site in range(first, last):
            i = solids.place[solids.guest[site]]
            solids.ln_filling[site] = LN_ABSENT if i == NONE else solids.values[0][site] + ln_f[i]
            largest = max(largest, solids.ln_filling[site])
        total = math.exp(-largest)
        for site in range(first, last):
            solids.filling[site] = math.exp(solids.ln_filling[site] - largest)
            total += solids.filling[site]
        ln_total = math.log(total)
        for site in range(first, last):
            solids.filling[site] /= total
            solids.ln_filling[site] = solids.ln_filling[site] - largest - ln_total
        gain += solids.per_host[cage] * (largest + ln_total)
    solids.gain[k] = gain
    return float(ln_f[solids.place[solids.host[k]]] + gain - solids.lattice[k][LN_F])


@routine
def set_contents(solids: Solids, n: int, k: int, with_slopes: bool) -> float:
    """After `saturation`. Return the moles that the solid has for each of its host."""
    host, total = solids.place[solids.host[k]], 1.0
    for i in range(n):
        solids.ln_y[i], solids.y[i], solids.ln_y_t[i] = 0.0 if i == host else LN_ABSENT, i == host, 0.0
        fill(solids.ln_y_f[i], 0.0, n if with_slopes else 0)
    for cage in range(solids.first_cage[k], solids.first_cage[k + 1]):
        ln_cages = math.log(solids.per_host[cage])
        for site in range(solids.first_site[cage], solids.first_site[cage + 1]):
            i = solids.place[solids.guest[site]]
            if i != NONE:
                amount = solids.per_host[cage] * solids.filling[site]
                solids.y[i], total = solids.y[i] + amount, total + amount
                solids.ln_y[i] = add_logarithms(solids.ln_y[i], ln_cages + solids.ln_filling[site])
    for cage in range(solids.first_cage[k], solids.first_cage[k + 1] if with_slopes else 0):
        _add_slopes(solids, cage)
    return total


@kernel
def _add_slopes(solids: Solids, cage: int) -> None:
    """A site's filling rises with its own C·f, and falls with that of each site in its cage."""
    first, last = solids.first_site[cage], solids.first_site[cage + 1]
    for site in range(first, last):
        i = solids.place[solids.guest[site]]
        if i != NONE:
            share = solids.per_host[cage] * math.exp(solids.ln_filling[site] - solids.ln_y[i])
            for other in range(first, last):
                j = solids.place[solids.guest[other]]
                if j != NONE:
                    slope = share * ((other == site) - solids.filling[other])
                    solids.ln_y_f[i][j] += slope
                    solids.ln_y_t[i] += slope * solids.values[1][other]


@kernel
def add_logarithms(first: float, second: float) -> float:
    gap = abs(first - second)
    return max(first, second) + (math.log1p(math.exp(-gap)) if gap < 40 else 0.0)


@routine
def saturation_by_T(solids: Solids, k: int) -> float:
    """The slope of `saturation` in ln T, at fixed fugacities."""
    slope = -solids.lattice[k][LN_F_T]
    for cage in range(solids.first_cage[k], solids.first_cage[k + 1]):
        for site in range(solids.first_site[cage], solids.first_site[cage + 1]):
            slope += solids.per_host[cage] * solids.filling[site] * solids.values[1][site]
    return float(slope)


# What `weigh_properties` writes. HELD_T is the slope with the cages' filling held, and BY_T that at fixed fugacities.
VALUE, HELD_T, BY_T, BY_P, BY_LN_F = range(5)


@routine
def weigh_properties(
    solids: Solids, fluid: Fluid, k: int, ln_f: Vector, of_H: float, of_S: float, of_V: float, out: Vector
) -> None:
    """A weighted sum of H, S and V, with its slopes. It needs THERMAL, and `saturation` first."""
    row, host, of_Cp = solids.lattice[k], solids.place[solids.host[k]], of_H * fluid.T + of_S
    value = _of_molecule(fluid, host, row[LN_F] - solids.gain[k], row[LN_F_T], of_H, of_S) + of_V * row[V]
    Cp, by_filling = fluid.ideal[IDEAL_CP][host] - row[LN_F_T] - row[LN_F_TT], 0.0
    for i in range(fluid.n):
        out[BY_LN_F + i] = 0.0
    for cage in range(solids.first_cage[k], solids.first_cage[k + 1]):
        first, last, mean = solids.first_site[cage], solids.first_site[cage + 1], 0.0
        for site in range(first, last):
            i = solids.place[solids.guest[site]]
            if i != NONE:
                mean += solids.filling[site] * _of_molecule(fluid, i, ln_f[i], -solids.values[1][site], of_H, of_S)
        value += solids.per_host[cage] * mean
        for site in range(first, last):
            i = solids.place[solids.guest[site]]
            if i != NONE:
                amount, ln_C_t = solids.per_host[cage] * solids.filling[site], solids.values[1][site]
                slope = amount * (_of_molecule(fluid, i, ln_f[i], -ln_C_t, of_H, of_S) - mean)
                Cp += amount * (fluid.ideal[IDEAL_CP][i] + ln_C_t + solids.values[2][site])
                out[BY_LN_F + i], by_filling = out[BY_LN_F + i] + slope, by_filling + slope * ln_C_t
    out[VALUE], out[HELD_T] = value, of_Cp * R * Cp + of_V * row[V_T]
    out[BY_T] = out[HELD_T] + by_filling
    out[BY_P] = fluid.P * (of_H * row[V] - of_Cp * row[V_T] / fluid.T) + of_V * row[V_P]


@kernel
def _of_molecule(fluid: Fluid, i: int, ln_f: float, ln_f_t: float, of_H: float, of_S: float) -> float:
    H = R * fluid.ideal[IDEAL_H][i] - fluid.RT * ln_f_t
    return float(of_H * H + of_S * R * (fluid.ideal[IDEAL_S][i] + math.log(P_REFERENCE) - ln_f - ln_f_t))
