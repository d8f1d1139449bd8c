"""A state as one flat vector, which Python copies out in a single step.

It holds the head, the feed, and then each phase's head and mole fractions, all for the whole package.
Solids come after the fluids. A state that has any ends with one more such part, which holds each compound's ln f.
"""

import math

from thermo_pkg.interfaces.compiled_rule import THERMAL, VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks, log, tail
from thermo_pkg.native.compiler.linear_algebra import dot, normalize_logarithms
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.evaluation import evaluate
from thermo_pkg.phases.fluid import load_shifts, set_conditions, spread
from thermo_pkg.phases.measures import branch, is_liquid_alone
from thermo_pkg.phases.phase import SOLID, SolverPhase
from thermo_pkg.phases.properties import shift
from thermo_pkg.phases.solids import LN_ABSENT, load_solids, saturation, set_contents
from thermo_pkg.solvers.workspace.memory import CAPPED, Workspace

# `state.py` unpacks the heads in this order.
AT_T, AT_P, AT_COUNT, AT_STATUS, HEAD = range(5)
AT_FRACTION, AT_ROOT, AT_IS_VAPOR, PHASE_HEAD = range(4)


def record_size(compounds: int, phases: int) -> int:
    return HEAD + compounds + phases * (PHASE_HEAD + compounds)


@routine
def store(work: Workspace, record: Vector) -> None:
    fluid = work.fluid
    record[AT_T], record[AT_P], record[AT_COUNT] = fluid.T, fluid.P, work.count
    spread(fluid, work.z, tail(record, HEAD))
    vapor = find_vapor(work)
    for k in range(work.count):
        phase, part = work.phases[k], phase_part(work, record, k)
        part[AT_FRACTION], part[AT_ROOT], part[AT_IS_VAPOR] = phase.fraction, branch(fluid, phase), k == vapor
        spread(fluid, phase.x, tail(part, PHASE_HEAD))
    if work.frozen.count:
        _store_solids(work, record)


@kernel
def parts_in_use(work: Workspace) -> int:
    return work.count + work.frozen.count + (work.frozen.count > 0)


@routine
def _store_solids(work: Workspace, record: Vector) -> None:
    """In the package's order of its solids."""
    fluid, solids, frozen = work.fluid, work.solids, work.frozen
    load_solids(solids, fluid, VALUES)
    for s in range(frozen.count):
        k, place = frozen.kinds[s], work.count
        for other in range(frozen.count):
            place += frozen.kinds[other] < k
        saturation(solids, k, frozen.ln_f)
        part, moles = phase_part(work, record, place), set_contents(solids, fluid.n, k, False)
        part[AT_FRACTION], part[AT_ROOT], part[AT_IS_VAPOR] = frozen.amounts[s] * moles, SOLID + k, 0.0
        spread(fluid, solids.y, tail(part, PHASE_HEAD))
        for i in range(fluid.pure.n):
            part[PHASE_HEAD + i] /= moles
    record[AT_COUNT] += frozen.count
    last = phase_part(work, record, int(record[AT_COUNT]))
    for at in range(PHASE_HEAD + fluid.pure.n):
        last[at] = 0.0 if at < PHASE_HEAD else LN_ABSENT
    for i in range(fluid.n):
        last[PHASE_HEAD + fluid.index[i]] = frozen.ln_f[i]


@kernel
def fugacities_in(work: Workspace, record: Vector) -> Vector:
    """The ln f of a record with solids."""
    return tail(phase_part(work, record, int(record[AT_COUNT])), PHASE_HEAD)


@kernel
def has_solids(work: Workspace, record: Vector) -> bool:
    return bool(phase_part(work, record, int(record[AT_COUNT]) - 1)[AT_ROOT] >= SOLID)


@routine
def restore_solids(work: Workspace, record: Vector) -> None:
    """Take them up, and count the fluids."""
    frozen, work.count = work.frozen, int(record[AT_COUNT])
    frozen.count = 0
    for m in range(work.count):
        part = phase_part(work, record, m)
        if part[AT_ROOT] >= SOLID:
            k = frozen.kinds[frozen.count] = int(part[AT_ROOT]) - SOLID
            frozen.amounts[frozen.count] = part[AT_FRACTION] * part[PHASE_HEAD + work.solids.host[k]]
            frozen.count += 1
    work.count -= frozen.count
    for i in range(work.fluid.n if frozen.count else 0):
        frozen.ln_f[i] = fugacities_in(work, record)[work.fluid.index[i]]


@routine
def restore(work: Workspace, record: Vector) -> None:
    """Take up the conditions and the phases of a record. The feed stays as it is."""
    set_conditions(work.fluid, record[AT_T], record[AT_P], VALUES)
    restore_solids(work, record)
    for k in range(work.count):
        restore_phase(work, record, k, work.phases[k])


@routine
def restore_as_start(work: Workspace, record: Vector) -> None:
    """As `restore` for Newton's method, which evaluates the phases itself."""
    set_conditions(work.fluid, record[AT_T], record[AT_P], THERMAL)
    restore_solids(work, record)
    for k in range(work.count):
        _read_phase(work, record, k, work.phases[k])


@routine
def restore_phase(work: Workspace, record: Vector, k: int, phase: SolverPhase) -> None:
    _read_phase(work, record, k, phase)
    normalize_logarithms(phase.ln_x, phase.x, work.fluid.n)
    evaluate(work.fluid, phase)


@routine
def _read_phase(work: Workspace, record: Vector, k: int, phase: SolverPhase) -> None:
    fluid, part = work.fluid, phase_part(work, record, k)
    phase.fraction, phase.root = part[AT_FRACTION], int(part[AT_ROOT])
    for i in range(fluid.n):
        phase.x[i] = max(part[PHASE_HEAD + fluid.index[i]], 1e-307)
    for block in blocks(fluid.n):
        phase.ln_x[block] = log(phase.x[block])


@routine
def gather_heads(count: int, width: int, records: Vector, n: int, heads: Vector) -> None:
    """Write a row for each entry of the head, and then one of whether there is a vapor. A failure has no T or P."""
    for j in range(count):
        record = tail(records, j * width)
        is_solved = record[AT_STATUS] <= CAPPED
        for at in (AT_T, AT_P):
            heads[at * count + j] = record[at] if is_solved else math.nan
        heads[AT_COUNT * count + j] = record[AT_COUNT] if is_solved else 0.0
        heads[AT_STATUS * count + j] = record[AT_STATUS]
        heads[HEAD * count + j] = _part(record, n, 0)[AT_IS_VAPOR] if is_solved else 0.0


@routine
def gather_phase(
    count: int, width: int, records: Vector, n: int, k: int, fractions: Vector, roots: Vector, x: Vector
) -> None:
    """Copy out phase k of each record that has it."""
    for j in range(count):
        record = tail(records, j * width)
        if record[AT_STATUS] <= CAPPED and k < record[AT_COUNT]:
            part = _part(record, n, k)
            fractions[j], roots[j] = part[AT_FRACTION], part[AT_ROOT]
            for i in range(n):
                x[j * n + i] = part[PHASE_HEAD + i]


@routine
def find_vapor(work: Workspace) -> int:
    """The most expanded of the phases that would be vapors alone, or −1."""
    vapor = -1
    for k in range(work.count):
        phase = work.phases[k]
        if not is_liquid_alone(work.fluid, phase) and (vapor < 0 or phase.y > work.phases[vapor].y):
            vapor = k
    if vapor < 0 and work.count > work.fluid.n == 1:  # at its critical point, a pure fluid's two phases are alike
        return int(work.phases[1].y > work.phases[0].y)
    return vapor


@routine
def arrange(work: Workspace) -> None:
    """Put the vapor first, and then the liquids from light to heavy."""
    phases, heaviness, vapor = work.phases, work.solution, find_vapor(work)
    if work.fluid.has_shift_table and work.count - (vapor >= 0) > 1:
        load_shifts(work.fluid)
    has_masses = True
    for i in range(work.fluid.n):
        has_masses = has_masses and work.fluid.constants.molar_mass[i] > 0
    for k in range(work.count):
        heaviness[k] = -math.inf if k == vapor else _density(work, phases[k]) if has_masses else -phases[k].y
        for m in range(k, 0, -1):
            if heaviness[m] < heaviness[m - 1]:
                phases[m], phases[m - 1] = phases[m - 1], phases[m]
                heaviness[m], heaviness[m - 1] = heaviness[m - 1], heaviness[m]


@kernel
def _density(work: Workspace, phase: SolverPhase) -> float:
    fluid = work.fluid
    volume = phase.Z * fluid.RT / fluid.P - shift(fluid, phase)
    return dot(phase.x, fluid.constants.molar_mass, fluid.n) / volume


@kernel
def phase_part(work: Workspace, record: Vector, k: int) -> Vector:
    return _part(record, work.fluid.pure.n, k)


@kernel
def _part(record: Vector, n: int, k: int) -> Vector:
    return tail(record, HEAD + n + k * (PHASE_HEAD + n))
