"""The quick way to a given vapor fraction: Newton's method from Wilson's estimate."""

import math

from thermo_pkg.constants import P_MAX, P_MIN
from thermo_pkg.interfaces.compiled_rule import THERMAL, VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_max, lane_sum
from thermo_pkg.native.compiler.linear_algebra import dot, fill
from thermo_pkg.phases.evaluation import differentiate, evaluate
from thermo_pkg.phases.fluid import set_conditions
from thermo_pkg.phases.measures import branch
from thermo_pkg.phases.phase import DENSE, LIGHT
from thermo_pkg.phases.pure import saturation_pressure, saturation_temperature
from thermo_pkg.solvers.fraction.answers import boiling_direction, condensation
from thermo_pkg.solvers.fraction.critical import are_alike
from thermo_pkg.solvers.phase_split.tp_flash import flash_TP
from thermo_pkg.solvers.specified.equations import update_phases
from thermo_pkg.solvers.specified.newton import pin_fraction, solve_stable
from thermo_pkg.solvers.specified.specifications import TEMPERATURE
from thermo_pkg.solvers.wilson_estimates import wilson_ln_K, wilson_pressure, wilson_temperature
from thermo_pkg.solvers.workspace.memory import ABOVE_RANGE, BELOW_RANGE, CAPPED, FAILED, SOLVED, Workspace
from thermo_pkg.solvers.workspace.record import arrange, find_vapor, restore, store

# The longest step of substitution: in ln T, in ln P, and in ln P where the vapor is dense and a long one is trivial.
_T_REACH, _P_REACH, _DENSE_P_REACH = 0.1, 3.0, 0.3
_DENSE, _ALIKE = 30.0, 4.0  # ratios of the vapor's free volume to the liquid's
_OVER_RELAXATION = 1.7  # substitution creeps when the phases are alike
_WITHIN_NEWTONS_REACH = 0.02  # the relative change of ln K
_T_SPAN, _P_SPAN = 0.4, 2.5  # how far off Wilson's estimate may be, in ln T and in ln P


@routine
def flash_from_wilson(work: Workspace) -> int:
    """The first specification is T or P. It fails unless it finds the normal solution, and not a retrograde one."""
    start_from_wilson(work, work.first.kind, work.first.value, work.second.value)
    T, P = work.fluid.T, work.fluid.P
    substitute(work)
    status = _finish(work)
    return status if status != FAILED else _bisect(work, T, P)


@routine
def substitute(work: Workspace) -> None:
    """Cheap steps toward the answer. T or P always moves as it would toward a normal solution."""
    fluid, n, vapor, liquid = work.fluid, work.fluid.n, work.phases[0], work.phases[1]
    T, P, is_P_free = fluid.T, fluid.P, work.first.kind == TEMPERATURE
    for k in blocks(n):
        vapor.origin[k], liquid.origin[k] = 0.0, -vapor.ln_x[k]
    for steps in range(12):
        update_phases(work, T, P, steps > 0)
        differentiate(fluid, vapor, THERMAL)
        differentiate(fluid, liquid, THERMAL)
        surplus, slope, change = math.log(liquid.total / vapor.total), 0.0, 0.0
        for k in blocks(n):
            step = liquid.direction[k] = vapor.ln_phi[k] - liquid.ln_phi[k] - liquid.origin[k]
            gain = liquid.weight[k] = condensation(work, k)
            weight = liquid.x[k] + (vapor.x[k] - liquid.x[k]) * liquid.fraction * liquid.ratio[k]
            surplus, slope = surplus + lane_sum(weight * step, k), slope + lane_sum(weight * gain, k)
            change = max(change, lane_max(abs(step) / (0.2 + abs(liquid.origin[k])), k))
        reach = _T_REACH if not is_P_free else _DENSE_P_REACH if vapor.y < _DENSE * liquid.y else _P_REACH
        move = min(max(-surplus / max(slope, 0.02), -reach), reach)
        if change < _WITHIN_NEWTONS_REACH and abs(move) < 0.1 * reach:
            return
        stretch = _OVER_RELAXATION if steps > 0 and vapor.y < _ALIKE * liquid.y else 1.0
        for k in blocks(n):
            liquid.origin[k] += stretch * (liquid.direction[k] + move * liquid.weight[k])
        if is_P_free:
            P = min(max(P * math.exp(move), P_MIN), P_MAX)
        else:
            T = min(max(T * math.exp(-move), fluid.T_min), fluid.T_max)


@routine
def _finish(work: Workspace) -> int:
    status = solve_stable(work)
    if status > CAPPED or are_alike(work, 0.5):
        return FAILED
    return status if find_vapor(work) == 0 and boiling_direction(work) > 0 else FAILED


@routine
def _bisect(work: Workspace, T: float, P: float) -> int:
    """Close in with flashes around Wilson's estimate, which is poor near a critical point, and start from those."""
    fluid, wanted, has_start = work.fluid, work.second.value, False
    toward_vapor, width = 0.0, 1.0
    for step in range(1, 13):
        if work.first.kind == TEMPERATURE:
            status = flash_TP(work, T, min(max(P * math.exp(-_P_SPAN * toward_vapor), P_MIN), P_MAX))
        else:
            status = flash_TP(work, min(max(T * math.exp(_T_SPAN * toward_vapor), fluid.T_min), fluid.T_max), P)
        if status == FAILED:
            break
        arrange(work)
        if work.count > 1 and find_vapor(work) == 0:
            store(work, work.outer.below)
            has_start, has_more_vapor = True, work.phases[0].fraction > wanted
        else:
            has_more_vapor = branch(fluid, work.phases[0]) == LIGHT
        width /= 2
        toward_vapor += -width if has_more_vapor else width
        if has_start and step % 4 == 0:
            restore(work, work.outer.below)
            pin_fraction(work)
            status, has_start = _finish(work), False
            if status != FAILED:
                return status
    return FAILED


@routine
def start_from_wilson(work: Workspace, kind: int, value: float, vapor_fraction: float) -> None:
    """Put a vapor and then a liquid in the workspace, at the T or the P that is given."""
    T = value if kind == TEMPERATURE else wilson_temperature(work, value, vapor_fraction)
    P = max(wilson_pressure(work, T, vapor_fraction), P_MIN) if kind == TEMPERATURE else value
    ln_P = math.log(P)
    if kind == TEMPERATURE:  # far above a compound's critical point, Wilson's K is much too large
        P = min(P, 4 * math.exp(dot(work.z, work.fluid.constants.ln_Pc, work.fluid.n)))
    set_conditions(work.fluid, T, P, THERMAL)
    _make_pair(work, vapor_fraction)
    wilson_ln_K(work.fluid, T, ln_P, work.phases[0].ln_x)


@kernel
def _make_pair(work: Workspace, vapor_fraction: float) -> None:
    work.count = 2
    for m in range(2):
        phase = work.phases[m]
        phase.fraction, phase.root = (vapor_fraction, LIGHT) if m == 0 else (1 - vapor_fraction, DENSE)
        fill(phase.ln_x, 0.0, work.fluid.n)


@routine
def saturate_pure(work: Workspace) -> int:
    fluid, given = work.fluid, work.first.value
    if work.first.kind == TEMPERATURE:
        T, P = given, saturation_pressure(fluid, fluid.index[0], given)
    else:
        T, P = saturation_temperature(fluid, fluid.index[0], given), given
    if not (T > 0 and P >= P_MIN):
        return BELOW_RANGE if P < 1e3 else ABOVE_RANGE
    set_conditions(fluid, T, P, VALUES)
    _make_pair(work, work.second.value)
    for m in range(2):
        work.phases[m].x[0] = 1.0
        evaluate(fluid, work.phases[m])
    return SOLVED
