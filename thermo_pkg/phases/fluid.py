"""The compounds that are present in a calculation, at its temperature and pressure.

Solvers see only the compounds whose amounts are not zero. The mixing rule always sees the whole package.
"""

import math

from thermo_pkg.basics.arrays import Array
from thermo_pkg.constants import R
from thermo_pkg.interfaces.compiled_rule import (
    COMPOSITION,
    THERMAL,
    VALUES,
    Mix,
    PureTerms,
    Rule,
    apply_rule,
    prepare_rule,
)
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.structs import IntVector, Matrix, Struct, Vector
from thermo_pkg.native.compiler.table import LAYERS, Table, look_up
from thermo_pkg.native.rules.numpy_rule import call_mix
from thermo_pkg.phases.added_energy import AddedEnergy
from thermo_pkg.phases.correction_lanes import CorrectionLanes
from thermo_pkg.phases.corrections import Corrections, correct
from thermo_pkg.phases.cubic import Cubic

IDEAL_CP, IDEAL_H, IDEAL_S = range(3)  # the layers of the ideal-gas table: c_p/R, H/R and S/R


class Constants(Struct):
    Tc: Vector
    ln_Pc: Vector
    wilson_slope: Vector  # 5.373·(1 + ω)
    c: Vector  # where it is constant
    molar_mass: Vector  # zero where it is missing


class Fluid(Struct):
    n: int = 0
    index: IntVector  # where each compound that is present stands in the package
    by_Tc: IntVector  # their places among those present, from the lowest Tc
    constants: Constants  # of those that are present
    all_constants: Constants
    T: float = 0.0
    P: float = 0.0
    RT: float = 0.0
    T_min: float
    T_max: float
    order: int = -1  # the highest derivative in T that is loaded
    has_pairs: bool = False  # whether `mix` holds the second derivatives of a quadratic rule, which are constant
    are_partners_found: bool = False  # whether the stability test knows them at this T
    cubic: Cubic
    sqrt_a_table: Table
    ideal_table: Table
    ideal: Matrix
    has_shift_table: bool
    shift_table: Table
    shift_P_max: float  # up to which every c(T) holds, or infinity
    shifts: Matrix  # c, and its two derivatives in ln T. They are loaded with THERMAL, unless they are constant.
    corrections: Corrections
    correction_lanes: CorrectionLanes
    energy_table: Table
    dimer_table: Table
    pure: PureTerms
    rule: Rule
    mix: Mix
    all_x: Vector
    lanes: Matrix  # scratch: three blocks


@routine
def set_conditions(fluid: Fluid, T: float, P: float, wanted: int) -> None:
    """Move to T and P. With THERMAL, also load the derivatives in T and the ideal-gas terms."""
    fluid.P = P
    order = 2 if wanted & THERMAL else 0
    if T == fluid.T and order <= fluid.order:
        return
    pure = fluid.pure
    fluid.T, fluid.RT, fluid.order = T, R * T, order
    fluid.has_pairs = fluid.are_partners_found = False
    pure.T, pure.ln_T = T, math.log(T)
    look_up(fluid.sqrt_a_table, pure.ln_T, order, pure.sqrt_a)
    prepare_rule(fluid.rule, pure, order)
    fluid.corrections.RT = fluid.RT
    if fluid.corrections.has_energies:
        look_up(fluid.energy_table, pure.ln_T, order, fluid.corrections.energies)
    if fluid.corrections.has_dimers:
        look_up(fluid.dimer_table, pure.ln_T, order, fluid.corrections.dimers.ln_K)
    if order:
        look_up(fluid.ideal_table, pure.ln_T, LAYERS - 1, fluid.ideal)
        for layer in range(LAYERS):
            _keep_present(fluid, fluid.ideal[layer])
        if fluid.has_shift_table:
            load_shifts(fluid)


@routine
def load_shifts(fluid: Fluid) -> None:
    look_up(fluid.shift_table, fluid.pure.ln_T, LAYERS - 1, fluid.shifts)
    for layer in range(LAYERS):
        _keep_present(fluid, fluid.shifts[layer])


@routine
def select_compounds(fluid: Fluid, amounts: Vector, threshold: float) -> None:
    """Keep the compounds whose amounts exceed the threshold."""
    n, changed = 0, False
    for i in range(fluid.pure.n):
        if amounts[i] > threshold:
            changed = changed or fluid.index[n] != i
            fluid.index[n] = i
            n += 1
    if changed or n != fluid.n:
        fluid.n, fluid.order, fluid.has_pairs, fluid.are_partners_found = n, -1, False, False
        some, every = fluid.constants, fluid.all_constants
        for j in range(n):
            i = fluid.index[j]
            some.Tc[j], some.ln_Pc[j] = every.Tc[i], every.ln_Pc[i]
            some.wilson_slope[j], fluid.shifts[0][j] = every.wilson_slope[i], every.c[i]
            some.molar_mass[j] = every.molar_mass[i]
            rank = j
            while rank > 0 and some.Tc[fluid.by_Tc[rank - 1]] > some.Tc[j]:
                fluid.by_Tc[rank], rank = fluid.by_Tc[rank - 1], rank - 1
            fluid.by_Tc[rank] = j


@kernel
def mix_parameters(fluid: Fluid, x: Vector, wanted: int) -> Mix:
    if fluid.has_pairs:
        wanted &= ~COMPOSITION
    elif wanted & COMPOSITION:
        fluid.has_pairs = fluid.rule.is_quadratic
    if fluid.n == fluid.pure.n:
        apply_rule(fluid.rule, fluid.pure, x, fluid.mix, wanted)
    else:
        _mix_subset(fluid, x, wanted)
    return fluid.mix


@kernel
def added_energy(fluid: Fluid, x: Vector, y: float, q: float, B: float, I: float, wanted: int) -> AddedEnergy:
    if fluid.n == fluid.pure.n:
        correct(fluid.corrections, fluid.cubic, x, y, q, B, I, wanted)
    else:
        _correct_subset(fluid, x, y, q, B, I, wanted)
    return fluid.corrections.added


@routine
def _correct_subset(fluid: Fluid, x: Vector, y: float, q: float, B: float, I: float, wanted: int) -> None:
    added = fluid.corrections.added
    spread(fluid, x, fluid.all_x)
    correct(fluid.corrections, fluid.cubic, fluid.all_x, y, q, B, I, wanted)
    _keep_present(fluid, added.n)
    if wanted != VALUES:
        _keep_present(fluid, added.nq)
        _keep_present(fluid, added.nB)
        _keep_present(fluid, added.nt)
    for i in range(fluid.n if wanted & COMPOSITION else 0):
        _gather(fluid, added.nn[fluid.index[i]], added.nn[i])


@kernel
def spread(fluid: Fluid, present: Vector, every: Vector) -> None:
    """Put values for the compounds that are present in their places in the package, with zero elsewhere."""
    for i in range(fluid.pure.n):
        every[i] = 0.0
    for i in range(fluid.n):
        every[fluid.index[i]] = present[i]


@routine
def _mix_subset(fluid: Fluid, x: Vector, wanted: int) -> None:
    mix, index = fluid.mix, fluid.index
    spread(fluid, x, fluid.all_x)
    apply_rule(fluid.rule, fluid.pure, fluid.all_x, mix, wanted)
    _keep_present(fluid, mix.a_n)
    _keep_present(fluid, mix.b_n)
    if wanted & THERMAL:
        _keep_present(fluid, mix.a_nt)
        _keep_present(fluid, mix.b_nt)
    if wanted & COMPOSITION:
        for i in range(fluid.n):
            _gather(fluid, mix.a_nn[index[i]], mix.a_nn[i])
            _gather(fluid, mix.b_nn[index[i]], mix.b_nn[i])


@kernel
def _keep_present(fluid: Fluid, values: Vector) -> None:
    if fluid.n < fluid.pure.n:
        _gather(fluid, values, values)


@routine
def _gather(fluid: Fluid, every: Vector, present: Vector) -> None:
    for i in range(fluid.n):
        present[i] = every[fluid.index[i]]


def call_rule(fluid: Fluid, x: Array, wanted: int) -> Mix:
    """Calls a fluid's rule from Python, at its temperature and for all its compounds."""
    fluid.all_x[:] = x
    call_mix(fluid.rule, fluid.pure, fluid.all_x, fluid.mix, wanted)
    return fluid.mix
