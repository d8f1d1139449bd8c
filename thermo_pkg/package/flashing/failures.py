"""The error of a flash that has no answer, with its reason."""

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import ConvergenceError, NoSolutionError, ThermoError
from thermo_pkg.constants import P_MAX, P_MIN, P_REFERENCE
from thermo_pkg.package.flashing.problems import Problem
from thermo_pkg.package.model import input_checks
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.phases.corrections import shift_by_density
from thermo_pkg.solvers.python_calls import load_feed, stable_state
from thermo_pkg.solvers.workspace.memory import BELOW_RANGE, FAILED, FROZEN_T


def failure(resolved: ResolvedModel, problem: Problem, z: Array, values: list[float], status: int) -> ThermoError:
    given, wanted = (
        f"{name} = {value:.7g}{input_checks.SI_UNITS[name]}" for name, value in zip(problem.names, values, strict=True)
    )
    if status == FAILED and problem.max_phases is None:
        breakdown = _breakdown(resolved, z)
        if breakdown and problem.names == ("P", "vapor_fraction"):
            return NoSolutionError(f"A search downward in T found no state with {given} and {wanted}. {breakdown}")
        is_search_in_T = "T" not in problem.names and "vapor_fraction" not in problem.names
        if not breakdown and is_search_in_T and (cause := resolved.rule_fault(z, FROZEN_T)):
            breakdown = f"The state may lie beyond the range where {cause}. If it does not, please report it."
        keywords = [f"{name}={value!r}" for name, value in zip(problem.names, values, strict=True)]
        keywords += ["retrograde=True"] * problem.retrograde
        keywords += [f"solids={problem.solids}"] * (problem.solids != (resolved.solids.mode is True))
        call = ", ".join([str(z.tolist()), *keywords])
        return ConvergenceError(
            f"The flash did not converge. {breakdown or 'Please report it.'} The call was pkg.si.flash({call}), "
            f"with {list(resolved.components.names)} and the model {resolved.title}."
        )
    if status == FAILED:
        return NoSolutionError(
            f"No state of at most {problem.max_phases} phases has {given} and {wanted}. Raise max_phases."
        )
    if problem.names[1] == "vapor_fraction":
        cause = resolved.rule_fault(z, values[0]) if problem.names[0] == "T" else None
        doubt = f" But this T is beyond the range where {cause}." if cause else ""
        return NoSolutionError(_no_fraction(resolved, problem, z, given, values[1], status) + doubt)
    denial = f"No state has {given} and {wanted}"
    if "V" in problem.names:
        least = _least_volume(resolved, problem, z, values)
        if values[problem.names.index("V")] <= least:
            return NoSolutionError(f"{denial}: no pressure compresses this fluid below {least:.6g} m³/mol.")
    reason = _out_of_range(resolved, problem, status)
    may_be_cold = "T" not in problem.names and (problem.names[0] != "P" or status == BELOW_RANGE)
    P = values[0] if problem.names[0] == "P" else P_REFERENCE
    return NoSolutionError(f"{denial}: {reason}.{_caveat(resolved, z, P, status) if may_be_cold else ''}")


def _caveat(resolved: ResolvedModel, z: Array, P: float, status: int) -> str:
    """Where a search down to the lowest T may have missed the state."""
    if cause := resolved.rule_fault(z, FROZEN_T):
        return f" Or the search has missed one beyond the range where {cause}."
    compiled = resolved.compiled
    load_feed(compiled.solver(), z)
    if status == BELOW_RANGE and stable_state(compiled.solver(), compiled.T_limits[0], P) is None:
        return f" Or it lies below {FROZEN_T:g} K, where some flashes of this mixture do not converge."
    return ""


def _breakdown(resolved: ResolvedModel, z: Array) -> str | None:
    """Why the model is not valid where the solver stopped, if it is not."""
    T = resolved.compiled.solver().work.fluid.T
    cause = resolved.rule_fault(z, T)
    return cause and f"It stopped at {T:.6g} K, which is beyond the range where {cause}."


def _least_volume(resolved: ResolvedModel, problem: Problem, z: Array, values: list[float]) -> float:
    components = resolved.components
    _, b = resolved.compiled.rule.mix(300.0, z, components.at(300.0))
    temperatures = np.array(values[:1]) if problem.names[0] == "T" else np.geomspace(*resolved.compiled.T_limits)
    densest = shift_by_density(components, z, np.ones(1), np.linspace(0, 0.99, 50)).max()
    return float(b * (1 - densest) - np.max(z @ components.c_at(temperatures)))


def _out_of_range(resolved: ResolvedModel, problem: Problem, status: int) -> str:
    pressures = f"the limits of {P_MIN:g} to {P_MAX:g} Pa"
    if problem.names[0] == "T":
        return f"no pressure within {pressures} gives it"
    low, high = resolved.compiled.T_limits
    if problem.names[0] == "H":
        return f"it would lie beyond {pressures}, or of {low:g} to {high:g} K"
    side, T = ("below", low) if status == BELOW_RANGE else ("above", high)
    return f"it would lie {side} the package's limit of {T:g} K" + f", or beyond {pressures}" * (
        problem.names[0] == "V"
    )


def _no_fraction(resolved: ResolvedModel, problem: Problem, z: Array, given: str, fraction: float, status: int) -> str:
    point = {0.0: "bubble point", 1.0: "dew point"}.get(fraction, f"state with a vapor fraction of {fraction:g}")
    start = f"There is no {'retrograde ' * problem.retrograde}{point} at {given}"
    if np.count_nonzero(z) == 1:
        compound = resolved.components.compounds[int(z.argmax())]
        if problem.retrograde:
            return f"{start}: a pure fluid has none."
        if status == BELOW_RANGE:
            return f"{start}: the saturation of {compound.name} there is below the package's limits of T and P."
        return (
            f"{start}: that is above the critical point of {compound.name}, {compound.Tc:g} K and {compound.Pc:g} Pa."
        )
    if problem.retrograde:
        return f"{start}. Retrograde points lie only between the critical point and the cricondentherm or cricondenbar."
    if status == BELOW_RANGE:
        return f"{start}: it would lie below the package's limit of {P_MIN:g} Pa."
    highest = "cricondentherm" if problem.names[0] == "T" else "cricondenbar"
    state = {0.0: "a liquid about to boil", 1.0: "a vapor about to condense"}.get(fraction, "split in that proportion")
    undissolved = "" if fraction == 1 else ", and where a light gas never dissolves"
    return (
        f"{start}: the mixture is never {state} there. That is so above its {highest}, on the far side of its "
        f"critical point{undissolved}. See pkg.envelope(z)."
    )
