"""One thread's memory for equilibrium calculations, and the bookkeeping of the phases in it."""

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, lane_max, lane_sum, where
from thermo_pkg.native.compiler.linear_algebra import largest_magnitude
from thermo_pkg.native.compiler.structs import IntVector, Matrix, Struct, Vector
from thermo_pkg.phases.fluid import Fluid
from thermo_pkg.phases.phase import SolverPhase
from thermo_pkg.phases.solids import Solids
from thermo_pkg.solvers.workspace.scan import Scan
from thermo_pkg.solvers.workspace.solid_phases import Sharing, SolidPhases
from thermo_pkg.solvers.workspace.trial_phases import Starts, TrialPhases

# How a solver ends.
SOLVED, CAPPED, FAILED, BELOW_RANGE, ABOVE_RANGE, BAD_INPUT = range(6)

# The head of `Workspace.request`. The feed follows it.
FIRST_KIND, FIRST_VALUE, SECOND_KIND, SECOND_VALUE, HAS_GUESS, WITH_SOLIDS, REQUEST_HEAD = range(7)

# K. Below it nearly every compound is a solid, and a flash among the model's many liquids may not converge.
FROZEN_T = 50.0
MOST_SAMPLES = 64  # enough to halve an interval of pressure down to rounding
_LARGEST_LN_F = 1e7  # only an implausibly large k_ij gives more
_DEEPEST_PHASE = 5e-8  # how far below the tangent plane the rounding of such a model may leave a known phase
_LARGEST_IMBALANCE = 5e-8  # relative
_SAME_PHASE = 1e-6  # in mole fractions and relative volume: distinct phases differ by more even beside a critical point


class Spec(Struct):
    """One of the two equations that fix a state. `specified.specifications` lists the kinds."""

    kind: int = 0
    value: float = 0.0
    compound: int = 0  # of a ln K


class Bracket(Struct):
    """The state of a search in T or in P."""

    low: float = 0.0
    high: float = 0.0
    next: float = 0.0
    slope: float = 0.0  # the sign of the property's change with the variable
    stride: float = 0.0  # how far to reach for an end that is not yet found
    steps_left: int = 0
    is_low_tried: bool = False  # if not, `low` is still the limit of the range
    is_high_tried: bool = False
    has_low: bool = False  # whether `below` holds the state at `low`
    has_high: bool = False
    below: Vector
    above: Vector


class Workspace(Struct):
    fluid: Fluid
    solids: Solids
    request: Vector  # for `flash_routines.flash_request`
    feed: Vector  # amounts of all the package's compounds
    result: Vector  # a record, which holds the guess beforehand
    z: Vector  # the compounds that are present
    ln_z: Vector
    first: Spec
    second: Spec
    cap: int  # the most fluid phases that the answer may have
    is_retrograde: bool = False  # which answer a vapor fraction is to have

    phases: list[SolverPhase]  # `count` of them are in use, and the next one is the trial phase
    count: int = 0
    capacity: int
    frozen: SolidPhases
    ln_f: Vector  # the tangent plane: ln(x·φ)
    partners: IntVector  # see `stability.attraction`
    has_partners: bool = False
    # See `specified.bracketing`.
    rise: float = 0.0  # of the last `excess` with ln T, at fixed P and with no change of the phases
    shuns_falling: bool = False
    has_shunned: bool = False
    stops_at_solids: bool = False  # whether a search among the fluids is to go no colder once they are supersaturated

    # Scratch.
    matrix: Matrix
    solution: Vector
    sums: Vector
    scratch: Vector
    ln_K: Vector
    shares: list[Matrix]
    kept: Vector  # records
    beyond_cap: Vector
    outer: Bracket
    inner: Bracket
    samples: Matrix  # of an isotherm, one in each row
    scan: Scan
    described: SolverPhase
    trials: TrialPhases
    starts: Starts
    sharing: Sharing


@kernel
def remove_phase(work: Workspace, k: int) -> None:
    phases = work.phases
    work.count -= 1
    for m in range(k, work.count):
        phases[m], phases[m + 1] = phases[m + 1], phases[m]


@kernel
def rounding(work: Workspace) -> float:
    """The noise in a logarithm of fugacity."""
    first, q, ln_phi = work.phases[0], 0.0, 0.0
    for m in range(work.count):
        q = max(q, work.phases[m].q)
    for k in blocks(work.fluid.n):  # an implausibly large k_ij can exclude a compound with a huge ln φ
        ln_phi = max(ln_phi, lane_max(where(first.x[k] > 0, abs(first.ln_phi[k]), 0.0), k))
    return 4e-16 * (4 + q + ln_phi)


@kernel
def is_resolved(work: Workspace) -> bool:
    """After a stability test: whether the phases hold the feed, and the fugacities have digits enough for the test."""
    for k in blocks(work.fluid.n):
        held = work.phases[0].fraction * work.phases[0].x[k]
        for m in range(1, work.count):
            held += work.phases[m].fraction * work.phases[m].x[k]
        if lane_max(abs(held - work.z[k]) - _LARGEST_IMBALANCE * work.z[k], k) > 0:
            return False
    for m in range(work.count):
        if tangent_plane_distance(work, work.phases[m]) < -_DEEPEST_PHASE:
            return False
    return largest_magnitude(work.ln_f, work.fluid.n) < _LARGEST_LN_F


@kernel
def tangent_plane_distance(work: Workspace, phase: SolverPhase) -> float:
    """Over RT, of a phase that is evaluated."""
    total = 0.0
    for k in blocks(work.fluid.n):
        total += lane_sum(phase.x[k] * (phase.ln_x[k] + phase.ln_phi[k] - work.ln_f[k]), k)
    return total


@kernel
def distance(first: SolverPhase, second: SolverPhase, n: int) -> float:
    """Σ Δx·Δln x, which is twice the tangent-plane distance between near compositions of an ideal mixture."""
    total = 0.0
    for k in blocks(n):
        total += lane_sum((first.x[k] - second.x[k]) * (first.ln_x[k] - second.ln_x[k]), k)
    return total


@routine
def merge_twins(work: Workspace) -> bool:
    """Join two phases that have become one, and say whether there were any."""
    for m in range(1, work.count):
        for j in range(m):
            first, second = work.phases[j], work.phases[m]
            gap = abs(first.y - second.y) / first.y
            if gap < _SAME_PHASE:
                for k in blocks(work.fluid.n):
                    gap = max(gap, lane_max(abs(first.x[k] - second.x[k]), k))
                if gap < _SAME_PHASE:
                    first.fraction += second.fraction
                    remove_phase(work, m)
                    return True
    return False
