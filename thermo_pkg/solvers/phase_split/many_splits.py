"""The split into a vapor and a liquid of many states at once, one in each lane, for a quadratic mixing rule.

Each lane goes from Wilson's K-values by substitution, and then by Newton's method, with no search along its steps.
So it only proposes K-values. `take_up_split` checks them, and the stability test follows.
"""

import math
from typing import Any

import numpy as np

from thermo_pkg.interfaces.compiled_rule import COMPOSITION, VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import WIDE, blocks, exp, lane_bits, lane_max, lanes_of, sqrt, where, wide_block
from thermo_pkg.native.compiler.structs import IntVector, Matrix, Struct, Vector
from thermo_pkg.phases.fluid import Fluid, mix_parameters, set_conditions
from thermo_pkg.phases.moved_phases import evaluate_moved
from thermo_pkg.phases.phase import DENSE, LIGHT, STABLE
from thermo_pkg.phases.phase_lanes import (
    PhaseLanes,
    evaluate_lanes,
    hessian_row,
    hessian_terms,
    mix_quadratically,
    phase_lane_fields,
)
from thermo_pkg.solvers.phase_split.gibbs_minimization import make_single_phase, minimize_gibbs
from thermo_pkg.solvers.phase_split.rachford_rice import distribute
from thermo_pkg.solvers.phase_split.wilson_split import is_inside_envelope, split_by_wilson
from thermo_pkg.solvers.wilson_estimates import wilson_ln_K
from thermo_pkg.solvers.workspace.memory import Workspace

_SUBSTITUTIONS, _MOST_STEPS = 2, 14
_LONGEST_STEP = 1.0  # in ln K
_LAST_STEP = 3e-8  # Newton's method leaves its square
_ALIKE = 0.05  # a ln K. Where all are smaller, the lanes may be bound for the trivial solution.
_SOLVED = 3e-13  # in ln f


class ManySplits(Struct):
    n: int = 0  # the most compounds of any lane. The others are filled up with ones that are absent.
    # Lanes, as bits. One that has ended has `found` K-values, or a feed that is `whole`, or neither.
    busy: int = 0
    ended: int = 0
    found: int = 0
    whole: int = 0
    state: IntVector  # for the caller
    liquid: PhaseLanes
    vapor: PhaseLanes
    # The last index is the lane.
    RT: Vector
    P: Vector
    beta: Vector
    steps: Vector
    z: Matrix
    ln_K: Matrix
    gain: Matrix  # K − 1
    scale: Matrix
    step: Matrix
    a_nn: list[Matrix]
    hessian: list[Matrix]


def new_many_splits(n: int) -> ManySplits:
    matrix, phase = np.zeros((n, WIDE)), phase_lane_fields(n, WIDE)
    arrays: dict[str, Any] = dict.fromkeys(("RT", "P", "beta", "steps"), np.zeros(WIDE))
    arrays |= dict.fromkeys(("z", "ln_K", "gain", "scale", "step"), matrix)
    liquid, vapor = PhaseLanes(**phase), PhaseLanes(**phase)
    liquid.root[:], vapor.root[:] = DENSE, LIGHT
    return ManySplits(
        state=np.zeros(WIDE, int), liquid=liquid, vapor=vapor, a_nn=[matrix] * n, hessian=[matrix] * n, **arrays
    )


@routine
def begin_split(many: ManySplits, lane: int, work: Workspace) -> bool:
    """Give an idle lane the workspace's problem, unless Wilson's K-values leave its feed whole."""
    fluid, n, T, P = work.fluid, work.fluid.n, work.first.value, work.second.value
    wilson_ln_K(fluid, T, math.log(P), work.ln_K)
    if not is_inside_envelope(work):
        return False
    set_conditions(fluid, T, P, VALUES)
    mix = mix_parameters(fluid, work.z, COMPOSITION)
    many.RT[lane], many.P[lane], many.beta[lane], many.steps[lane] = fluid.RT, P, 0.5, 0.0
    for i in range(n):
        many.z[i][lane], many.ln_K[i][lane] = work.z[i], work.ln_K[i]
        many.liquid.b_n[i][lane] = many.vapor.b_n[i][lane] = mix.b_n[i]
        source, target = mix.a_nn[i], many.a_nn[i]
        for j in range(n):
            target[j][lane] = source[j]
    for i in range(n, fluid.pure.n):
        many.z[i][lane] = many.ln_K[i][lane] = 0.0
    many.n, many.busy = max(many.n, n) if many.busy else n, many.busy | 1 << lane
    return True


@routine
def take_up_split(many: ManySplits, lane: int, work: Workspace) -> None:
    """Put in the workspace, which has the lane's problem, two phases in equilibrium or else the feed."""
    fluid, liquid, vapor = work.fluid, work.phases[0], work.phases[1]
    set_conditions(fluid, work.first.value, work.second.value, VALUES)
    if many.found >> lane & 1:
        work.count, liquid.fraction, vapor.fraction = 2, 1 - many.beta[lane], many.beta[lane]
        liquid.root, vapor.root, liquid.y, vapor.y = DENSE, LIGHT, many.liquid.y[lane], many.vapor.y[lane]
        for i in range(fluid.n):
            liquid.ln_x[i], vapor.ln_x[i] = 0.0, many.ln_K[i][lane]
        distribute(work)
        evaluate_moved(fluid, work.phases, 2)
        error = 0.0
        for k in blocks(fluid.n):
            error = max(error, lane_max(abs(liquid.ln_x[k] + liquid.ln_phi[k] - vapor.ln_x[k] - vapor.ln_phi[k]), k))
        if min(liquid.fraction, vapor.fraction) > 0 and (
            error < _SOLVED or (minimize_gibbs(work, _MOST_STEPS) and work.count == 2)
        ):
            return
    make_single_phase(work, STABLE)
    if not many.whole >> lane & 1:
        split_by_wilson(work)


@routine
def advance_splits(many: ManySplits, fluid: Fluid) -> None:
    """Go on until some lane has `ended`. No lane's numbers depend on another's."""
    n, k, ended = many.n, wide_block(), 0
    while not ended:
        is_inside = _share_out(many, n)
        _evaluate(many, many.liquid, fluid)
        _evaluate(many, many.vapor, fluid)
        is_newton = many.steps[k] > _SUBSTITUTIONS - 0.5
        for i in range(n):
            many.step[i][k] = where(
                many.z[i][k] > 0, many.liquid.ln_phi[i][k] - many.vapor.ln_phi[i][k] - many.ln_K[i][k], 0.0
            )
        is_newton = _solve_newton(many, fluid, is_newton, n, k) if lane_bits(is_newton) & many.busy else is_newton
        size = largest = lanes_of(0.0, k)
        for i in range(n):
            size = max(size, abs(many.step[i][k]))
        length = where(is_newton, min(_LONGEST_STEP / size, 1.0), 1.0)
        for i in range(n):
            ln_K = many.ln_K[i][k] = many.ln_K[i][k] + length * many.step[i][k]
            largest = max(largest, abs(ln_K))
        many.steps[k] += 1.0
        many.whole, is_alike = ~is_inside, lane_bits(largest < _ALIKE)
        many.found = lane_bits(is_newton & (size < _LAST_STEP)) & is_inside & ~is_alike
        ended = (many.whole | many.found | is_alike | lane_bits(many.steps[k] > _MOST_STEPS)) & many.busy
    many.busy, many.ended = many.busy & ~ended, ended


@routine
def _evaluate(many: ManySplits, phases: PhaseLanes, fluid: Fluid) -> None:
    mix_quadratically(phases, many.a_nn, many.n, wide_block())
    evaluate_lanes(fluid, phases, many.RT, many.P, many.n, wide_block())


@kernel
def _share_out(many: ManySplits, n: int) -> int:
    """Solve Rachford and Rice's equation, and return the lanes in which it has a root between 0 and 1."""
    k = wide_block()
    at_none = at_all = low = lanes_of(0.0, k)
    for i in range(n):
        K = exp(min(max(many.ln_K[i][k], -30.0), 30.0))
        many.gain[i][k], at_none, at_all = K - 1, at_none + many.z[i][k] * K, at_all + many.z[i][k] / K
    is_open, beta, high = (at_none > 1) & (at_all > 1), many.beta[k], lanes_of(1.0, k)
    is_inside = lane_bits(is_open)
    for _ in range(30):
        value = slope = half_curvature = lanes_of(0.0, k)
        for i in range(n):
            share = many.gain[i][k] / (1 + beta * many.gain[i][k])
            term = many.z[i][k] * share
            value, slope, half_curvature = value + term, slope - term * share, half_curvature + term * share * share
        low, high = where(value > 0, beta, low), where(value > 0, high, beta)
        following = beta - value * slope / (slope * slope - value * half_curvature)
        is_near = abs(value) < -1e-5 * slope * min(beta, 1 - beta)
        beta = where(
            is_open, where(is_near | ((following > low) & (following < high)), following, (low + high) * 0.5), beta
        )
        is_open &= ~is_near
        if not lane_bits(is_open) & many.busy:
            break
    many.beta[k] = beta
    for i in range(n):
        x = many.liquid.x[i][k] = many.z[i][k] / (1 + beta * many.gain[i][k])
        many.vapor.x[i][k] = x * exp(many.ln_K[i][k])
    return is_inside


@kernel
def _solve_newton(many: ManySplits, fluid: Fluid, is_wanted: Any, n: int, k: slice) -> Any:
    """Turn `step` into Newton's, where that is wanted and G is convex. The unknowns are the vapor's scaled amounts."""
    liquid, vapor, beta, scale, H, u = many.liquid, many.vapor, many.beta[k], many.scale, many.hessian, many.gain
    of_liquid, of_vapor = hessian_terms(fluid, liquid, k), hessian_terms(fluid, vapor, k)
    for i in range(n):
        scale[i][k] = where(many.z[i][k] > 0, sqrt(liquid.x[i][k] * (vapor.x[i][k] / many.z[i][k])), 0.0)
    for i in range(n):  # Cholesky's factor, a row at a time, with the inverse on its diagonal
        own, other, s = hessian_row(liquid, of_liquid, i, k), hessian_row(vapor, of_vapor, i, k), scale[i][k]
        first, second, row = s * beta, s * (1 - beta), H[i]
        of_a, of_b = first * own[0] + second * other[0], first * own[2] + second * other[2]
        of_x, of_y, rest = first * own[1], second * other[1], first * own[3] + second * other[3] - s
        right = s * many.step[i][k]
        for j in range(i + 1):
            entry = rest + of_a * many.a_nn[i][j][k] + of_b * liquid.b_n[j][k]
            entry, earlier = scale[j][k] * (entry + of_x * liquid.a_n[j][k] + of_y * vapor.a_n[j][k]), H[j]
            for m in range(j):
                entry -= row[m][k] * earlier[m][k]
            if j < i:
                entry = row[j][k] = entry * earlier[j][k]
                right -= entry * u[j][k]
            else:
                is_wanted &= entry > 1e-9 - 1
                row[i][k] = 1 / sqrt(1 + entry)
        u[i][k] = right * row[i][k]
    total = lanes_of(0.0, k)
    for i in range(n - 1, -1, -1):
        value = u[i][k] = u[i][k] * H[i][i][k]
        total += scale[i][k] * value
        for j in range(i):
            u[j][k] -= H[i][j][k] * value
    for i in range(n):
        many.step[i][k] = where(is_wanted & (scale[i][k] > 0), u[i][k] / scale[i][k] - total, many.step[i][k])
    return is_wanted
