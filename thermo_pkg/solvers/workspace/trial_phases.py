"""The memory of a stability analysis: the trial phases that move side by side, and those that wait for a lane."""

from typing import Any

import numpy as np

from thermo_pkg.native.compiler.structs import Matrix, Struct, Vector
from thermo_pkg.phases.phase_lanes import PhaseLanes, phase_lane_fields

# What the number of starts depends on: see `stability.trial_starts`.
WILSON_POWERS = (1.0, -1.0, 1 / 3, -1 / 3)
PROBES = (0.02, -0.02, 0.04, -0.04, 0.08, -0.08, 0.16, -0.16, 0.32, -0.32)  # roots of Σ Δx·Δln x
MOST_MINIMA = 6


class TrialPhases(PhaseLanes):
    # Indexed [compound][lane].
    ln_x: Matrix
    gradient: Matrix  # of the tangent-plane distance: ln(x·φ) less that of the known phases
    origin: Matrix  # ln x at the lowest point so far
    direction: Matrix
    # Indexed [lane].
    reach: Vector  # the distance from a known phase within which it may count as the trivial solution
    probed_gap: Vector  # the distance within which a probe does so if it slopes toward that phase
    pace: Vector  # the share that it takes of its first step, and adds at each further one
    tpd: Vector  # the tangent-plane distance, over RT
    step_size: Vector  # the distance that substitution would go
    lowest: Vector
    length: Vector
    stride: Vector  # the furthest that an accelerated step may go, so as not to pass over a minimum
    is_stationary: Vector
    is_trivial: Vector  # whether it has come to a known phase


class Starts(Struct):
    """A queue of the places from which one state's trial phases start."""

    count: int = 0
    taken: int = 0
    ln_x: Matrix  # of amounts, as [start][compound]
    root: Vector
    reach: Vector
    probed_gap: Vector
    pace: Vector
    phase_count: int = 0
    phases: Matrix  # ln x of the known phases
    probed: int = 0  # those of them that have their `PROBES`, as bits
    # The local minima above the tangent plane that trials have found.
    are_minima_narrow: bool = False
    minimum_count: int = 0
    minimum_tpds: Vector
    minima: Matrix  # ln x, as [minimum][compound]


def new_trial_phases(n: int, width: int) -> TrialPhases:
    matrices = "ln_x gradient origin direction"
    lanes = "reach probed_gap pace tpd step_size lowest length stride is_stationary is_trivial"
    arrays = dict.fromkeys(matrices.split(), np.zeros((n, width))) | dict.fromkeys(lanes.split(), np.zeros(width))
    fields: dict[str, Any] = phase_lane_fields(n, width) | arrays
    return TrialPhases(**fields)


def new_starts(n: int, phases: int) -> Starts:
    room = 1 + 3 * n + phases * (3 + len(WILSON_POWERS) + len(PROBES) + phases + 2 * n + 3 * MOST_MINIMA)
    return Starts(
        ln_x=np.zeros((room, n)),
        root=np.zeros(room),
        reach=np.zeros(room),
        probed_gap=np.zeros(room),
        pace=np.zeros(room),
        phases=np.zeros((phases, n)),
        minimum_tpds=np.zeros(MOST_MINIMA),
        minima=np.zeros((MOST_MINIMA, n)),
    )
