"""The stable state at given T and P: test stability, add the phase that is found, minimize, and repeat."""

import math

from thermo_pkg.interfaces.compiled_rule import VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.phases.evaluation import evaluate
from thermo_pkg.phases.fluid import set_conditions
from thermo_pkg.phases.phase import STABLE
from thermo_pkg.solvers.phase_split.gibbs_minimization import gibbs_energy, make_single_phase, minimize_gibbs
from thermo_pkg.solvers.phase_split.rachford_rice import distribute
from thermo_pkg.solvers.phase_split.wilson_split import split_by_wilson
from thermo_pkg.solvers.stability.analysis import find_unstable, run_trials
from thermo_pkg.solvers.stability.wide_search import is_extreme
from thermo_pkg.solvers.workspace.memory import CAPPED, FAILED, SOLVED, Workspace, is_resolved, remove_phase
from thermo_pkg.solvers.workspace.record import restore, store

_OVERFLOW = 1e300


@routine
def flash_TP(work: Workspace, T: float, P: float) -> int:
    work.frozen.count = 0
    set_conditions(work.fluid, T, P, VALUES)
    make_single_phase(work, STABLE)
    if work.cap == work.capacity and split_by_wilson(work):
        status = _add_phases(work)
        if status == SOLVED or is_extreme(work):  # with an implausibly large k_ij, a second try is only slow
            return status
        make_single_phase(work, STABLE)
    return _add_phases(work)


@routine
def split_untested(work: Workspace, T: float, P: float) -> bool:
    """`flash_TP` up to its first stability test."""
    work.frozen.count = 0
    set_conditions(work.fluid, T, P, VALUES)
    make_single_phase(work, STABLE)
    split_by_wilson(work)
    return has_finite_energy(work)


@routine
def split_by_trials(work: Workspace, T: float, P: float) -> bool:
    """For a feed that Wilson's K-values do not split: its test, and the two phases that it leads to."""
    set_conditions(work.fluid, T, P, VALUES)
    make_single_phase(work, STABLE)
    return run_trials(work, False) and _add_trial_phase(work) and work.count == 2


@kernel
def has_finite_energy(work: Workspace) -> bool:
    return work.phases[0].g < _OVERFLOW


@routine
def flash_TP_from_guess(work: Workspace, T: float, P: float) -> int:
    """Start from the K-values of the phases that are in the workspace."""
    set_conditions(work.fluid, T, P, VALUES)
    if _minimize_from_K_values(work) and 1 < work.count <= work.fluid.n and _add_phases(work) == SOLVED:
        return SOLVED
    return flash_TP(work, T, P)


@routine
def _minimize_from_K_values(work: Workspace) -> bool:
    distribute(work)
    for m in range(work.count - 1, -1, -1):
        if work.phases[m].fraction > 0:
            evaluate(work.fluid, work.phases[m])
        else:
            remove_phase(work, m)
    return minimize_gibbs(work, 0)


@routine
def _add_phases(work: Workspace) -> int:
    for additions in range(3 * work.capacity):
        if not has_finite_energy(work):
            break
        if not find_unstable(work, additions >= work.count + 1):
            return SOLVED if is_resolved(work) else FAILED
        if work.cap == 1:
            return CAPPED
        if work.count + 1 >= work.capacity:
            break
        G = gibbs_energy(work) if work.count >= work.cap else math.nan
        if work.count >= work.cap:
            store(work, work.kept)
        if not _add_trial_phase(work):
            break
        if work.count > work.cap and not _leave_one_out(work, G):
            return CAPPED
    return FAILED


@kernel
def _add_trial_phase(work: Workspace) -> bool:
    work.phases[work.count].fraction = 0.0
    work.count += 1
    return minimize_gibbs(work, 0)


@routine
def _leave_one_out(work: Workspace, G: float) -> bool:
    """With a phase too many, go to the best set that lacks one, and say if it beats the kept state's G."""
    store(work, work.beyond_cap)
    is_better = False
    for m in range(work.count):
        restore(work, work.beyond_cap)
        remove_phase(work, m)
        if _minimize_from_K_values(work) and gibbs_energy(work) < G - 1e-10:
            G, is_better = gibbs_energy(work), True
            store(work, work.kept)
    restore(work, work.kept)
    return is_better
