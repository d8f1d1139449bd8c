"""The quick proof that an isotherm or an isobar has no dew point: the feed, where it is a vapor, never condenses.

Stability tests go along the line in steps that are too short to pass over a region of two phases, however narrow it is.
Around such a region the tangent-plane distance has a minimum above the plane, and no step goes further than its slope
shows that minimum to stay there. Toward a critical point those surroundings shrink, as the root of the determinant of
the feed's Hessian does, and so do the steps.
"""

import math

from thermo_pkg.constants import P_MAX, P_MIN
from thermo_pkg.interfaces.compiled_rule import THERMAL, VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_sum
from thermo_pkg.native.compiler.linear_algebra import copy, largest_magnitude, normalize_logarithms
from thermo_pkg.phases.evaluation import differentiate, evaluate
from thermo_pkg.phases.fluid import set_conditions
from thermo_pkg.phases.measures import branch, free_Z, is_liquid_alone
from thermo_pkg.phases.phase import DENSE, LIGHT, STABLE
from thermo_pkg.solvers.phase_split.gibbs_minimization import make_single_phase
from thermo_pkg.solvers.specified.specifications import TEMPERATURE
from thermo_pkg.solvers.stability.analysis import find_unstable
from thermo_pkg.solvers.stability.minimization import least_instability, minimize_tpd, trial_noise
from thermo_pkg.solvers.stability.spinodal import hessian_determinant
from thermo_pkg.solvers.workspace.memory import Workspace, distance, tangent_plane_distance

# How far searches for a vapor fraction go: up to this P, and down from this multiple of the highest Tc.
HIGHEST_P, _HOTTEST = P_MAX / 10, 2.0
NOWHERE = 0.0

_P_STEP, _T_STEP, _VOLUME_STEP = 0.6, 0.06, 0.5  # the longest, in ln P, in ln T and in ln(v − b)
_SPLIT_SHARE = 0.25  # of those, where the feed is unstable
_CAUTION = 0.7  # the share that is taken of the way to where a minimum would reach the plane
_SHORTEST_STEP, _BUBBLE_STEP = 1e-7, 3e-5  # the second is how closely an isobar's bubble point is found
_MOST_STEPS = 400
_IDEAL = 0.05  # a stable gas with every ln φ this small is stable at any lower pressure
_NEAR_CRITICAL, _CRITICAL = 0.3, 1e-5  # determinants
_TRIVIAL = 1e-9  # the distance from the feed within which a minimum is the feed


@routine
def find_condensation(work: Workspace, kind: int, value: float) -> float:
    """The lowest P at the given T, or the highest T at the given P, beside which there may be a dew point.

    NOWHERE says that there is none, and on an isotherm that the feed does not split at all.
    """
    fluid, feed, is_isotherm = work.fluid, work.phases[0], kind == TEMPERATURE
    start = _ideal_pressure(work, value) if is_isotherm else hottest(work)
    end = HIGHEST_P if is_isotherm else _coldest_vapor(work, value, start)
    _place_feed(work, kind, value, end)
    if is_liquid_alone(fluid, feed) if is_isotherm else branch(fluid, feed) != DENSE:
        return start  # it turns from a gas into a liquid at a jump, and no mixture does that in one phase
    return _walk(work, kind, value, start, end)


@routine
def _walk(work: Workspace, kind: int, value: float, start: float, end: float) -> float:
    """Distances are in ln P or ln T from the start. An isobar is followed past its bubble points."""
    is_isotherm, span = kind == TEMPERATURE, math.log(end / start)
    cleared, step, boundary = 0.0, 0.0, math.inf
    was_split, was_approaching, is_bubble, split_at = False, True, False, start
    for _ in range(_MOST_STEPS):
        place = start * math.exp(math.copysign(cleared + step, span))
        _place_feed(work, kind, value, place)
        is_split = find_unstable(work, True)
        if is_split and (is_isotherm or step == 0):
            return place
        determinant = hessian_determinant(work, work.phases[0])
        # Inside the spinodal, a feed is unstable toward both a vapor and a liquid.
        is_boiling = is_split and determinant > 0 and _has_found_vapor(work)
        if is_split != was_split and step > (_BUBBLE_STEP if is_boiling else _SHORTEST_STEP):
            boundary, step = cleared + step, step / 2
            continue
        if is_split:
            is_bubble, split_at = is_boiling, place
        if is_split != was_split and not is_bubble:
            return split_at
        if determinant < _CRITICAL and not is_split:
            return place
        ahead, behind = _clearances(work, is_isotherm, is_split, determinant < _NEAR_CRITICAL)
        if behind < step and step > _SHORTEST_STEP and not was_approaching:
            step /= 2  # the step may have passed over a minimum's closest approach to the plane
            continue
        cleared, was_approaching = cleared + step, ahead < math.inf
        if cleared >= abs(span) * (1 - 1e-12):
            return NOWHERE
        boundary, was_split = boundary if is_split == was_split and boundary > cleared else math.inf, is_split
        longest = _longest_step(work, is_isotherm) * (_SPLIT_SHARE if is_split else math.sqrt(determinant))
        step = min(max(min(longest, _CAUTION * ahead, (boundary - cleared) / 2), _SHORTEST_STEP), abs(span) - cleared)
    return place


@kernel
def _has_found_vapor(work: Workspace) -> bool:
    """Whether the trial phase would be the vapor beside the feed."""
    return work.phases[1].y > work.phases[0].y and not is_liquid_alone(work.fluid, work.phases[1])


@routine
def _place_feed(work: Workspace, kind: int, value: float, place: float) -> None:
    T, P = (value, place) if kind == TEMPERATURE else (place, value)
    set_conditions(work.fluid, T, P, VALUES)
    make_single_phase(work, STABLE)


@kernel
def _ideal_pressure(work: Workspace, T: float) -> float:
    P = 1e6
    while P > 10 * P_MIN:
        _place_feed(work, TEMPERATURE, T, P)
        if largest_magnitude(work.phases[0].ln_phi, work.fluid.n) < _IDEAL and work.phases[0].y > 1 / _IDEAL:
            break
        P /= 4
    return P


@kernel
def hottest(work: Workspace) -> float:
    return min(work.fluid.T_max, _HOTTEST * largest_magnitude(work.fluid.constants.Tc, work.fluid.n))


@kernel
def _coldest_vapor(work: Workspace, P: float, start: float) -> float:
    """Where on the isobar the feed, taken as one phase, comes to be called a liquid."""
    cold, warm = start, start
    while cold > work.fluid.T_min:
        cold, warm = max(0.8 * cold, work.fluid.T_min), cold
        if _is_liquid(work, cold, P):
            break
    while warm > cold * (1 + 1e-9):
        T = math.sqrt(cold * warm)
        cold, warm = (T, warm) if _is_liquid(work, T, P) else (cold, T)
    return warm


@kernel
def _is_liquid(work: Workspace, T: float, P: float) -> bool:
    _place_feed(work, TEMPERATURE, T, P)
    return is_liquid_alone(work.fluid, work.phases[0])


@kernel
def _longest_step(work: Workspace, is_isotherm: bool) -> float:
    feed = work.phases[0]
    expansion = abs(feed.v_p if is_isotherm else feed.v_t) / free_Z(feed)
    return min(_P_STEP if is_isotherm else _T_STEP, _VOLUME_STEP / expansion)


@kernel
def _clearances(work: Workspace, is_isotherm: bool, is_split: bool, is_near_critical: bool) -> tuple[float, float]:
    """How far ahead and behind the minima that the last test found stay on their side of the plane."""
    fluid, feed, trial, n = work.fluid, work.phases[0], work.phases[1], work.fluid.n
    if is_split:
        crossing = _distance_to_level(work, is_isotherm, 0.0)
        return crossing if crossing > 0 else math.inf, math.inf
    ahead, behind, found = math.inf, math.inf, work.starts.minimum_count
    for j in range(found + 2 * is_near_critical):
        if j < found:
            copy(work.starts.minima[j], trial.ln_x, n)
            normalize_logarithms(trial.ln_x, trial.x, n)
            trial.root = STABLE
            evaluate(fluid, trial)
        else:  # the test does not note a minimum that substitution is too slow to reach
            power, trial.root = (-1.0, DENSE) if j == found else (1.0, LIGHT)
            for k in blocks(n):
                trial.ln_x[k] = feed.ln_x[k] + power * work.ln_K[k]
            minimize_tpd(work, -math.inf)
        if distance(trial, feed, n) + math.log(trial.y / feed.y) ** 2 > _TRIVIAL:
            crossing = _distance_to_level(work, is_isotherm, -2 * least_instability(trial_noise(work)))
            if crossing > 0 and not is_isotherm and _has_found_vapor(work):
                crossing = max(crossing, _BUBBLE_STEP)
            ahead, behind = (min(ahead, crossing), behind) if crossing > 0 else (ahead, min(behind, -crossing))
    return ahead, behind


@routine
def _distance_to_level(work: Workspace, is_isotherm: bool, level: float) -> float:
    """How far ahead the trial's tangent-plane distance would be `level`, if it kept its slope. Behind is negative."""
    feed, trial = work.phases[0], work.phases[1]
    differentiate(work.fluid, trial, THERMAL)
    tpd, slope = tangent_plane_distance(work, trial), 0.0
    for k in blocks(work.fluid.n):
        change = trial.ln_phi_p[k] - feed.ln_phi_p[k] if is_isotherm else feed.ln_phi_t[k] - trial.ln_phi_t[k]
        slope += lane_sum(trial.x[k] * change, k)
    return (level - tpd) / slope
