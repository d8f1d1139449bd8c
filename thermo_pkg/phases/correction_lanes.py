"""The values of `corrections` for eight phases at one temperature, one in each lane. Its vectors hold blocks."""

from typing import Any

import numpy as np

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import block_at, exp, in_all_lanes, lane_bits, set_block, tail, where
from thermo_pkg.native.compiler.structs import LANES, Struct, Vector
from thermo_pkg.phases.corrections import THIN_LIMIT, Corrections, gas_share
from thermo_pkg.phases.cubic import Cubic
from thermo_pkg.phases.fading import kept
from thermo_pkg.phases.surface_lanes import SurfaceLanes, evaluate_surface_lanes, new_surface_lanes

# The blocks of `CorrectionLanes.state`: what is given, and then the added energy with its derivatives.
AT_Y, AT_Q, AT_B, AT_I, ADDED, ADDED_Q, ADDED_B, _STATE = range(8)
_ROWS_AT_ONCE = 4


class CorrectionLanes(Struct):
    state: Vector
    # With a block for each of the package's compounds.
    x: Vector
    added_n: Vector
    theta: Vector
    # The rows of D, then of each pairs' K, and then their p, as [group of rows][compound][row in the group].
    rows: Vector
    row_count: int
    products: Vector  # of each row with θ
    surfaces: SurfaceLanes


def new_correction_lanes(own: Corrections) -> CorrectionLanes:
    n, pairs = own.n, own.shifts.pairs
    rows = np.vstack([own.fading.D, *(pair.K for pair in pairs), *(pair.p for pair in pairs)])
    rows = np.vstack([rows, np.zeros((-len(rows) % _ROWS_AT_ONCE, n))])
    return CorrectionLanes(
        state=np.zeros(LANES * _STATE),
        **dict.fromkeys(("x", "added_n", "theta"), np.zeros(LANES * n)),
        rows=rows.reshape(-1, _ROWS_AT_ONCE, n).transpose(0, 2, 1).ravel(),
        row_count=len(rows),
        products=np.zeros(LANES * len(rows)),
        surfaces=new_surface_lanes(own.shifts.surfaces.count),
    )


@routine
def correct_lanes(lanes: CorrectionLanes, own: Corrections, cubic: Cubic, active: int) -> int:
    """For the lanes that are `active`, as bits. It returns those that hold dimers, which it leaves to `correct`."""
    y, q, B, state = block_at(lanes.state, AT_Y), block_at(lanes.state, AT_Q), block_at(lanes.state, AT_B), lanes.state
    fugacity, is_light = in_all_lanes(THIN_LIMIT), y > cubic.y_critical
    if (own.has_energies or own.has_dimers) and active & lane_bits(is_light):
        fugacity = where(is_light, min(exp(B * (1 + y) - 1 - q * block_at(state, AT_I)) / y, THIN_LIMIT), THIN_LIMIT)
    left = active & lane_bits(fugacity < THIN_LIMIT) if own.has_dimers else 0
    if own.has_shifts:
        evaluate_surface_lanes(lanes.surfaces, own.shifts.surfaces, 1 / (1 + y), q, B, active & ~left)
        _mix_shifts(lanes, own)
    else:
        for place in range(ADDED, _STATE):
            set_block(state, place, 0.0)
        for i in range(own.n):
            set_block(lanes.added_n, i, 0.0)
    if own.has_energies:
        _add_energies(lanes, own, fugacity)
    return left


@kernel
def _mix_shifts(lanes: CorrectionLanes, own: Corrections) -> None:
    n, pairs, theta, products, found = (
        own.n,
        own.shifts.surfaces.count - own.n,
        lanes.theta,
        lanes.products,
        lanes.surfaces,
    )
    b = in_all_lanes(0.0)
    for i in range(n):
        b += block_at(lanes.x, i) * own.b[i]
    over_b = 1 / b
    E = E_q = shift = in_all_lanes(0.0)
    for i in range(n):
        share = block_at(lanes.x, i) * own.b[i] * over_b
        set_block(theta, i, share)
        E, E_q = E + share * block_at(found.F, i), E_q + share * block_at(found.F_q, i)
        shift += share * block_at(found.shift, i)
    _multiply(lanes, n)
    mean = E
    for r in range(pairs):
        K_theta, p = tail(products, LANES * n * (r + 1)), own.shifts.pairs[r].p
        quadratic, linear, F = (
            _dot(theta, K_theta, n),
            block_at(products, n * (pairs + 1) + r),
            block_at(found.F, n + r),
        )
        weight, of_K, of_p = quadratic * linear, 2 * linear * F, quadratic * F
        E, E_q, mean = E + weight * F, E_q + weight * block_at(found.F_q, n + r), mean + 3 * weight * F
        shift += weight * block_at(found.shift, n + r)
        for i in range(n):
            set_block(found.F, i, block_at(found.F, i) + of_K * block_at(K_theta, i) + of_p * p[i])
    spread = _dot(theta, products, n)
    M, M_spread, _ = kept(spread)
    of_F, of_D = M * over_b, 2 * M_spread * E * over_b
    for i in range(n):
        by_size = of_F * (block_at(found.F, i) - mean) + of_D * (block_at(products, i) - spread)
        set_block(lanes.added_n, i, own.b[i] * by_size)
    set_block(lanes.state, ADDED, M * E)
    set_block(lanes.state, ADDED_Q, M * E_q)
    set_block(lanes.state, ADDED_B, -M * shift)


@kernel
def _multiply(lanes: CorrectionLanes, n: int) -> None:
    for row in range(0, lanes.row_count, _ROWS_AT_ONCE):
        first = second = third = fourth = in_all_lanes(0.0)
        for j in range(n):
            theta, entries = block_at(lanes.theta, j), tail(lanes.rows, row * n + _ROWS_AT_ONCE * j)
            first, second = first + theta * entries[0], second + theta * entries[1]
            third, fourth = third + theta * entries[2], fourth + theta * entries[3]
        set_block(lanes.products, row, first)
        set_block(lanes.products, row + 1, second)
        set_block(lanes.products, row + 2, third)
        set_block(lanes.products, row + 3, fourth)


@kernel
def _dot(first: Vector, second: Vector, n: int) -> Any:
    total = in_all_lanes(0.0)
    for i in range(n):
        total += block_at(first, i) * block_at(second, i)
    return total


@kernel
def _add_energies(lanes: CorrectionLanes, own: Corrections, fugacity: Any) -> None:
    """Less the share that a thin gas gives up."""
    state, d, mean = lanes.state, own.energies[0], in_all_lanes(0.0)
    for i in range(own.n):
        mean += block_at(lanes.x, i) * d[i]
    share, share_l, _ = gas_share(fugacity)
    for i in range(own.n):
        set_block(lanes.added_n, i, block_at(lanes.added_n, i) + (1 - share) * (d[i] - mean))
    set_block(state, ADDED, block_at(state, ADDED) + (1 - share) * mean)
    set_block(state, ADDED_Q, block_at(state, ADDED_Q) + share_l * mean * block_at(state, AT_I))
    set_block(state, ADDED_B, block_at(state, ADDED_B) - share_l * mean * (1 + block_at(state, AT_Y)))
