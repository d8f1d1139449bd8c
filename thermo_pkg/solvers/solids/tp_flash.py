"""The stable state at given T and P, with solids.

It starts from the fluids' flash. As there, each step changes the fluids' x/f and shares out the feed, so the balances
are exact, and a step that raises the Gibbs energy is shortened. Every solid takes part in the sharing, so only fluids
have to be looked for.
"""

import math

from thermo_pkg.interfaces.compiled_rule import COMPOSITION, VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.linear_algebra import copy, dot, fill, largest_magnitude, solve, solve_definite
from thermo_pkg.phases.evaluation import differentiate, evaluate
from thermo_pkg.phases.measures import branch
from thermo_pkg.phases.phase import STABLE
from thermo_pkg.phases.solids import NONE, load_lattice, saturation
from thermo_pkg.solvers.phase_split.gibbs_minimization import make_single_phase
from thermo_pkg.solvers.phase_split.tp_flash import flash_TP
from thermo_pkg.solvers.solids.equations import assemble_with_solids, places
from thermo_pkg.solvers.solids.saturation import find_unstable_fluid, is_candidate, most_supersaturated
from thermo_pkg.solvers.solids.sharing import share_out
from thermo_pkg.solvers.stability.minimization import MOST_SHIFT, set_hessian, stiffen
from thermo_pkg.solvers.workspace.memory import (
    CAPPED,
    FAILED,
    SOLVED,
    Workspace,
    merge_twins,
    remove_phase,
    rounding,
)

_LONGEST_STEP = 4.0  # in ln(x/f), unless the last one was as long, and held
_SLIGHT, _CONVERGED = 1e-3, 1e-9  # errors in ln f


@routine
def flash_stable(work: Workspace, T: float, P: float) -> int:
    """`flash_TP`, with solids if they are on."""
    return add_solids(work, flash_TP(work, T, P))


@routine
def add_solids(work: Workspace, status: int) -> int:
    """Go on from a flash of the fluids that has ended with this status."""
    if not work.frozen.is_on:
        return status
    if status == FAILED:  # as among the many liquids of a mixture that has long been frozen
        make_single_phase(work, STABLE)
    k = most_supersaturated(work)
    return status if k == NONE else _freeze(work, k)


@routine
def _freeze(work: Workspace, first: int) -> int:
    """With the fugacities lowered until no solid is saturated, the fluids are the answer of a sharing."""
    for k in range(work.solids.count):
        if is_candidate(work, k):
            load_lattice(work.solids, work.fluid, k, VALUES)
    excess = saturation(work.solids, first, work.frozen.ln_f)
    for i in range(work.fluid.n):
        work.frozen.ln_f[i] -= excess
    for _ in range(3 * work.capacity):
        error = _minimize(work)
        if not error < _SLIGHT:
            break
        if not find_unstable_fluid(work):  # a fluid that is about to split slows the steps, so look even then
            return SOLVED if error < _CONVERGED else FAILED
        if work.count >= work.cap:
            return CAPPED if error < _CONVERGED else FAILED
        if work.count + 2 >= work.capacity:
            break
        work.phases[work.count].fraction = 0.0
        work.count += 1
    return FAILED


@routine
def _minimize(work: Workspace) -> float:
    """Drop the fluids that vanish, and return the error that is left."""
    last_error, last_G, pace, reach = math.inf, math.inf, 1.0, _LONGEST_STEP
    for iteration in range(200):
        error, noise = _set_substitution_step(work), _noise(work)
        if iteration > 0 and error < (noise if iteration < 30 else 1e-10):
            return 0.0
        G = _gibbs_energy(work)
        # A phase that is too small to show in G is kept from swinging by this alone.
        pace = max(pace / 2, 0.05) if error >= last_error and last_G - noise < G else min(2 * pace, 1.0)
        last_G, last_error = G, error
        is_newton = iteration > 0 and _add_newton_correction(work)
        asked = pace * min(1.0, reach / _step_size(work)) if is_newton else pace
        length = _search_line(work, G, error, asked)
        reach = 2 * reach if length == asked < pace else _LONGEST_STEP
        if length == 0 and is_newton:
            _set_substitution_step(work)
            length = _search_line(work, G, error, pace)
        if length == 0:
            return error
        for m in range(work.count - 1, -1, -1):
            if work.phases[m].fraction == 0:
                remove_phase(work, m)
        merge_twins(work)
    return _error(work)


@kernel
def _noise(work: Workspace) -> float:
    return 20 * rounding(work) + 1e-14 * (4 + largest_magnitude(work.frozen.ln_f, work.fluid.n))


@routine
def _gibbs_energy(work: Workspace) -> float:
    """G/RT, less a constant. The solids have the shared fugacities, so only the fluids add to Σ z·ln f."""
    n, ln_f = work.fluid.n, work.frozen.ln_f
    G = dot(work.z, ln_f, n)
    for m in range(work.count):
        phase = work.phases[m]
        for i in range(n if phase.fraction > 0 else 0):
            G += phase.fraction * phase.x[i] * (phase.ln_x[i] + phase.ln_phi[i] + work.solids.offset[i] - ln_f[i])
    return G


@routine
def _set_substitution_step(work: Workspace) -> float:
    """Make the state the origin of a step, and return the largest error of a fluid's ln f."""
    n, frozen = work.fluid.n, work.frozen
    copy(frozen.ln_f, frozen.origin_ln_f, n)
    fill(frozen.origin_amounts, 0.0, work.solids.count)
    for s in range(frozen.count):
        frozen.origin_amounts[frozen.kinds[s]] = frozen.amounts[s]
    for m in range(work.count):
        phase = work.phases[m]
        phase.root, phase.origin_fraction = branch(work.fluid, phase), phase.fraction
        for i in range(n):
            phase.origin[i] = phase.ln_x[i] - frozen.ln_f[i]
            phase.direction[i] = -phase.ln_phi[i] - work.solids.offset[i] - phase.origin[i]
    return _step_size(work)


@kernel
def _step_size(work: Workspace) -> float:
    """The largest change of ln(x/f), in which that of a trace counts for less."""
    size = 0.0
    for m in range(work.count):
        for i in range(work.fluid.n):
            size = max(size, abs(work.phases[m].direction[i]) / (1 - 0.2 * work.phases[m].ln_x[i]))
    return size


@routine
def _add_newton_correction(work: Workspace) -> bool:
    """Add the change of ln φ that Newton's step would bring, damped where a fluid's G is not convex."""
    n, shift, (_, _, at_T) = work.fluid.n, 0.0, places(work)
    for m in range(work.count):
        phase = work.phases[m]
        differentiate(work.fluid, phase, COMPOSITION)
        for i in range(n):
            work.sums[i] = math.sqrt(phase.x[i])
        set_hessian(work, phase, work.sums, shift)
        while not solve_definite(work.matrix, n, work.solution):
            shift = stiffen(shift)
            if shift > MOST_SHIFT:
                return False
            set_hessian(work, phase, work.sums, shift)
    assemble_with_solids(work, VALUES, 1 / (1 + shift))
    work.matrix[at_T][at_T] = work.matrix[at_T + 1][at_T + 1] = 1.0
    if not solve(work.matrix, at_T + 2, work.solution):
        return False
    for m in range(work.count):
        for i in range(n):
            work.phases[m].direction[i] = work.solution[(m + 1) * n + i] - work.solution[i]
    return True


@routine
def _search_line(work: Workspace, G: float, error: float, length: float) -> float:
    """Take as much of the step as lowers G, and return how much that is.

    A fluid may be too small to show in G. Beside another, a step that leaves G level must not raise the error by much.
    """
    noise = _noise(work)
    for _ in range(14):
        change = _gibbs_energy(work) - G if _move(work, length) else math.inf
        if change < -noise or (change < noise and (work.count == 1 or _error(work) < 2 * error + _SLIGHT)):
            return length
        length *= 0.3
    _move(work, 0.0)
    return 0.0


@kernel
def _error(work: Workspace) -> float:
    """As `_set_substitution_step` would return it, of the fluids that are present."""
    error = 0.0
    for m in range(work.count):
        phase = work.phases[m]
        for i in range(work.fluid.n if phase.fraction > 0 else 0):
            gap = phase.ln_x[i] + phase.ln_phi[i] + work.solids.offset[i] - work.frozen.ln_f[i]
            error = max(error, abs(gap) / (1 - 0.2 * phase.ln_x[i]))
    return error


@routine
def _move(work: Workspace, length: float) -> bool:
    n = work.fluid.n
    copy(work.frozen.origin_ln_f, work.frozen.ln_f, n)
    for m in range(work.count):
        phase = work.phases[m]
        phase.fraction = phase.origin_fraction
        for i in range(n):
            phase.ln_x[i] = phase.origin[i] + length * phase.direction[i]
    if not share_out(work):
        return False
    for m in range(work.count):
        evaluate(work.fluid, work.phases[m])
    return True
