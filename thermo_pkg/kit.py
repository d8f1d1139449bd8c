"""The kit for plugins and hosts: all that the built-in ones use beyond `thermo_pkg` and `thermo_pkg.constants`.

docs/plugins.md lists the names by purpose, and works through a compiled activity model.

In compiled code, a `Matrix` is indexed `A[i][j]`, and `tail(vector, k)` is the vector from entry k on. `dot` is
Σ x_i·y_i, and `combine_rows` is Σ_j w_j·A[j]. `lane_sum(values, k)` leaves out the spare entries of a block.
`look_up` reads a `Table`: the values and their two derivatives in ln T, which make its `LAYERS`.
`CompiledRule.instance()` gives the `Rule` through which one compiled rule calls another.
"""

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import warn
from thermo_pkg.basics.number_checks import is_finite_number, number
from thermo_pkg.basics.suggestions import near_matches, suggestion
from thermo_pkg.compounds.alpha_parameters import alpha_for, find_fit
from thermo_pkg.compounds.blends import expand_blends
from thermo_pkg.compounds.cut import LastovkaShawHeatCapacity
from thermo_pkg.compounds.lookup import blend_masses, blend_names
from thermo_pkg.compounds.positions import by_position, pair_of, symmetric_pairs
from thermo_pkg.consistency.shifts import check_shift
from thermo_pkg.interfaces.compiled_rule import (
    COMPOSITION,
    THERMAL,
    CompiledRule,
    Mix,
    PureTerms,
    Rule,
    apply_rule,
    apply_rule_to_lanes,
    new_mix,
    prepare_rule,
)
from thermo_pkg.interfaces.heat_capacity import ConstantHeatCapacity
from thermo_pkg.interfaces.mixing import energy_of_kij, energy_ratio, kij_of_energy
from thermo_pkg.interfaces.registry import alpha_class, equation_of_state, find_model
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, exp, lane_sum, log, one_block, sqrt, tail
from thermo_pkg.native.compiler.linear_algebra import combine_rows, copy, dot, fill
from thermo_pkg.native.compiler.structs import LANES, IntVector, Matrix, Struct, Vector
from thermo_pkg.native.compiler.table import LAYERS, Table, look_up
from thermo_pkg.native.compiler.tabulation import empty_table, tabulate, temperature_limits
from thermo_pkg.phases.pure import saturated_liquid_volume
from thermo_pkg.phases.pure_states import liquid_fugacity
from thermo_pkg.phases.surfaces import surface_basis

__all__ = [
    "COMPOSITION",
    "LANES",
    "LAYERS",
    "THERMAL",
    "Array",
    "CompiledRule",
    "ConstantHeatCapacity",
    "IntVector",
    "LastovkaShawHeatCapacity",
    "Matrix",
    "Mix",
    "PureTerms",
    "Rule",
    "Struct",
    "Table",
    "Vector",
    "alpha_class",
    "alpha_for",
    "apply_rule",
    "apply_rule_to_lanes",
    "blend_masses",
    "blend_names",
    "blocks",
    "by_position",
    "check_shift",
    "combine_rows",
    "copy",
    "dot",
    "empty_table",
    "energy_of_kij",
    "energy_ratio",
    "equation_of_state",
    "exp",
    "expand_blends",
    "fill",
    "find_fit",
    "find_model",
    "is_finite_number",
    "kernel",
    "kij_of_energy",
    "lane_sum",
    "liquid_fugacity",
    "log",
    "look_up",
    "near_matches",
    "new_mix",
    "number",
    "one_block",
    "pair_of",
    "prepare_rule",
    "routine",
    "saturated_liquid_volume",
    "sqrt",
    "suggestion",
    "surface_basis",
    "symmetric_pairs",
    "tabulate",
    "tail",
    "temperature_limits",
    "warn",
]
