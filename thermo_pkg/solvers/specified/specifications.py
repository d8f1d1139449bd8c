"""The kinds of specification, and the value that a state has for each."""

from thermo_pkg.constants import R
from thermo_pkg.interfaces.compiled_rule import THERMAL
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.phases.evaluation import differentiate
from thermo_pkg.phases.fluid import Fluid, set_conditions
from thermo_pkg.phases.phase import SolverPhase
from thermo_pkg.phases.properties import enthalpy, entropy, partial_molar, volume
from thermo_pkg.phases.solids import BY_P, HELD_T, VALUE, V, weigh_properties
from thermo_pkg.solvers.solids.equations import load_present
from thermo_pkg.solvers.workspace.memory import Spec, Workspace

TEMPERATURE, PRESSURE, VOLUME, ENTHALPY, ENTROPY, ENERGY, FRACTION = range(7)  # the last is the first phase's
LN_K = -1  # of one compound in the second phase, for following a line
# By users' names, in the order in which the solvers take them.
KINDS = {"T": TEMPERATURE, "P": PRESSURE, "V": VOLUME, "H": ENTHALPY, "S": ENTROPY, "U": ENERGY}
KINDS |= {"vapor_fraction": FRACTION}
# Relative. It is far less than that of an energy, and has to be: a pascal changes a cold liquid's V by 1e-12.
VOLUME_ROUNDING = 1e-14


@kernel
def _weights(fluid: Fluid, spec: Spec) -> tuple[float, float, float]:
    """A molar specification as a sum of H, S and V, scaled to a pure number."""
    if spec.kind == VOLUME:
        return 0.0, 0.0, 1 / spec.value
    if spec.kind == ENTROPY:
        return 0.0, 1 / R, 0.0
    return 1 / fluid.RT, 0.0, -fluid.P / fluid.RT if spec.kind == ENERGY else 0.0


@kernel
def scaled_target(fluid: Fluid, spec: Spec) -> float:
    of_H, of_S, _ = _weights(fluid, spec)
    return 1.0 if spec.kind == VOLUME else spec.value * (of_H + of_S)


@kernel
def scaled_molar(fluid: Fluid, phase: SolverPhase, spec: Spec) -> tuple[float, float, float]:
    """A phase's scaled H, S, U or V, and its derivatives in ln T and ln P."""
    of_H, of_S, of_V = _weights(fluid, spec)
    V, V_t, V_p = volume(fluid, phase)
    X, X_t, X_p = entropy(fluid, phase) if spec.kind == ENTROPY else enthalpy(fluid, phase)
    if spec.kind == ENERGY:
        V_p += V
    return (of_H + of_S) * X + of_V * V, (of_H + of_S) * X_t + of_V * V_t, (of_H + of_S) * X_p + of_V * V_p


@kernel
def scaled_partial_molar(fluid: Fluid, phase: SolverPhase, spec: Spec) -> None:
    """The same for each compound, in `phase.weight`."""
    of_H, of_S, of_V = _weights(fluid, spec)
    partial_molar(fluid, phase, of_H, of_S, of_V, phase.weight)


@routine
def scaled_solid(work: Workspace, k: int, spec: Spec) -> None:
    """The same for a solid that is loaded, in `frozen.property`, as `weigh_properties` writes it."""
    of_H, of_S, of_V = _weights(work.fluid, spec)
    weigh_properties(work.solids, work.fluid, k, work.frozen.ln_f, of_H, of_S, of_V, work.frozen.property)
    if spec.kind == ENERGY:
        work.frozen.property[BY_P] += of_V * work.solids.lattice[k][V]


@routine
def excess(work: Workspace, spec: Spec) -> float:
    """By how much the state's scaled H, S, U or V exceeds the one that is asked for. It also sets `work.rise`."""
    fluid = work.fluid
    set_conditions(fluid, fluid.T, fluid.P, THERMAL)
    total, work.rise = -scaled_target(fluid, spec), 0.0
    for m in range(work.count):
        phase = work.phases[m]
        differentiate(fluid, phase, THERMAL)
        value, value_t, _ = scaled_molar(fluid, phase, spec)
        total, work.rise = total + phase.fraction * value, work.rise + phase.fraction * value_t
    if work.frozen.count:
        load_present(work, THERMAL)
    for s in range(work.frozen.count):
        scaled_solid(work, work.frozen.kinds[s], spec)
        total += work.frozen.amounts[s] * work.frozen.property[VALUE]
        work.rise += work.frozen.amounts[s] * work.frozen.property[HELD_T]
    return total


@routine
def is_rising(work: Workspace) -> bool:
    """Whether T is given, or else the second specification rises with it, as with a positive c_p or ∂V/∂T."""
    if work.first.kind == TEMPERATURE:
        return True
    excess(work, work.second)
    return work.rise > 0


@kernel
def set_specs(work: Workspace, first: int, first_value: float, second: int, second_value: float) -> None:
    work.first.kind, work.first.value, work.second.kind, work.second.value = first, first_value, second, second_value
