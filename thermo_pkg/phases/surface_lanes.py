"""The surfaces at eight states, one in each lane.

Each state has its own cell, so the table is read for one lane after another, with a surface in each lane. All that
comes before and after that is done for the eight states at once.
"""

import math
from typing import Any

import numpy as np

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import block_at, first_lane, floor, set_block, tail, transpose, where
from thermo_pkg.native.compiler.structs import LANES, Struct, Vector
from thermo_pkg.phases.surfaces import (
    COLDNESS_CELLS,
    DENSITY_CELLS,
    NEGATIVE_Q,
    TERMS,
    Surfaces,
    splines,
    term,
    terms_at,
)

# The blocks of `SurfaceLanes.factors`. Each integral of the piece has three, and each kind of spline five.
_Q, _B, _CELL, _STEP, _OF_SHIFT, _OF_A, _OF_F, _VALUES, _SLOPES, _FACTORS = 0, 1, 2, 3, 4, 7, 10, 13, 18, 23
_GAUSS = math.sqrt(0.6) / 2  # three points integrate the piece exactly


class SurfaceLanes(Struct):
    factors: Vector
    by_lane: Vector  # F, F_Q and SHIFT of a block of surfaces
    # With a block for each surface.
    F: Vector
    F_q: Vector
    shift: Vector


def new_surface_lanes(count: int) -> SurfaceLanes:
    out = np.zeros(LANES * (count + LANES))
    return SurfaceLanes(factors=np.zeros(LANES * _FACTORS), by_lane=np.zeros(3 * LANES**2), F=out, F_q=out, shift=out)


@kernel
def evaluate_surface_lanes(own: SurfaceLanes, surfaces: Surfaces, eta: Any, q: Any, B: Any, active: int) -> None:
    """As `evaluate_surfaces`, for the lanes that are `active`, as bits."""
    set_block(own.factors, _Q, q)
    set_block(own.factors, _B, B)
    _set_integrals(own.factors, surfaces, eta, q, B)
    _set_splines(own.factors, surfaces, q)
    _read_table(own, surfaces, active)


@kernel
def _set_integrals(factors: Vector, surfaces: Surfaces, eta: Any, q: Any, B: Any) -> None:
    cell = where((eta > 0) & (eta < 1), floor(eta * DENSITY_CELLS), DENSITY_CELLS - 1)
    t = eta * DENSITY_CELLS - cell
    set_block(factors, _CELL, cell)
    t0, t1, t2 = t * (0.5 - _GAUSS), t * 0.5, t * (0.5 + _GAUSS)
    c0, A0, F0 = _integrands(surfaces, cell + t0, t * (5 / 18 / DENSITY_CELLS), q, B)
    c1, A1, F1 = _integrands(surfaces, cell + t1, t * (8 / 18 / DENSITY_CELLS), q, B)
    c2, A2, F2 = _integrands(surfaces, cell + t2, t * (5 / 18 / DENSITY_CELLS), q, B)
    _set_moments(factors, _OF_SHIFT, c0, c1, c2, t0, t1, t2)
    _set_moments(factors, _OF_A, A0, A1, A2, t0, t1, t2)
    _set_moments(factors, _OF_F, F0, F1, F2, t0, t1, t2)


@kernel
def _integrands(surfaces: Surfaces, position: Any, weight: Any, q: Any, B: Any) -> tuple[Any, Any, Any]:
    """What multiplies the piece in ĉ, in A and in F."""
    eta = position * (1 / DENSITY_CELLS)
    quadratic = weight * (1 + (surfaces.u + surfaces.w * eta) * eta)
    of_shift, of_A = (1 - eta) * quadratic, weight * eta * eta * (1 - eta)
    return of_shift, of_A, eta * quadratic - q * of_A - B * of_shift


@kernel
def _set_moments(factors: Vector, place: int, f0: Any, f1: Any, f2: Any, t0: Any, t1: Any, t2: Any) -> None:
    set_block(factors, place, f0 + f1 + f2)
    set_block(factors, place + 1, f0 * t0 + f1 * t1 + f2 * t2)
    set_block(factors, place + 2, f0 * t0 * t0 + f1 * t1 * t1 + f2 * t2 * t2)


@kernel
def _set_splines(factors: Vector, surfaces: Surfaces, q: Any) -> None:
    """As `place_in_coldness`. The slopes are in q."""
    u = q * (1 / surfaces.q_critical)
    below = min(u, 0.0) * (1 / NEGATIVE_Q)
    z = (below * below * below) * (below * below * below)
    e = 1 / (1 + u + z)
    position, slope = COLDNESS_CELLS * u * e, COLDNESS_CELLS / surfaces.q_critical * e * e * (1 - 5 * z)
    step = where(position < COLDNESS_CELLS, max(floor(position), 0.0), COLDNESS_CELLS - 1)
    values, slopes, _ = splines(position - step)
    set_block(factors, _STEP, step)
    _set_five(factors, _VALUES, values, 1.0)
    _set_five(factors, _SLOPES, slopes, slope)


@kernel
def _set_five(factors: Vector, place: int, values: Any, scale: Any) -> None:
    set_block(factors, place, values[0] * scale)
    set_block(factors, place + 1, values[1] * scale)
    set_block(factors, place + 2, values[2] * scale)
    set_block(factors, place + 3, values[3] * scale)
    set_block(factors, place + 4, values[4] * scale)


@routine
def _read_table(own: SurfaceLanes, surfaces: Surfaces, active: int) -> None:
    by_lane = own.by_lane
    for block in range((surfaces.count + LANES - 1) // LANES):
        left = active
        while left:
            lane, left = first_lane(left), left & (left - 1)
            f = tail(own.factors, lane)
            terms = terms_at(surfaces, block, int(f[LANES * _CELL]), int(f[LANES * _STEP]))
            values, slopes = _five(f, _VALUES), _five(f, _SLOPES)
            p0, p1, p2 = term(terms, 3, values), term(terms, 4, values), term(terms, 5, values)
            F0, F1, F2 = _energy(f, terms, 0), _energy(f, terms, 1), _energy(f, terms, 2)
            energies = F0, F1, F2, _energy(f, terms, 3), _energy(f, terms, 4)
            A = _with_piece(f, _OF_A, term(terms, 2, values), p0, p1, p2)
            shift = _with_piece(f, _OF_SHIFT, term(terms, 0, values), p0, p1, p2)
            F, F_s = _weighted(values, energies), _weighted(slopes, energies)
            set_block(by_lane, lane, F)
            set_block(by_lane, LANES + lane, F_s - A)
            set_block(by_lane, 2 * LANES + lane, shift)
        transpose(by_lane, tail(own.F, block * LANES**2))
        transpose(tail(by_lane, LANES**2), tail(own.F_q, block * LANES**2))
        transpose(tail(by_lane, 2 * LANES**2), tail(own.shift, block * LANES**2))


@kernel
def _five(f: Vector, place: int) -> Any:
    at = LANES * place
    return f[at], f[at + LANES], f[at + 2 * LANES], f[at + 3 * LANES], f[at + 4 * LANES]


@kernel
def _energy(f: Vector, terms: Vector, spline: int) -> Any:
    own = tail(terms, spline * TERMS * LANES)
    at_start = block_at(own, 1) - f[LANES * _Q] * block_at(own, 2) - f[LANES * _B] * block_at(own, 0)
    return _with_piece(f, _OF_F, at_start, block_at(own, 3), block_at(own, 4), block_at(own, 5))


@kernel
def _with_piece(f: Vector, place: int, at_start: Any, p0: Any, p1: Any, p2: Any) -> Any:
    return at_start + f[LANES * place] * p0 + f[LANES * (place + 1)] * p1 + f[LANES * (place + 2)] * p2


@kernel
def _weighted(weights: Any, values: Any) -> Any:
    near = weights[0] * values[0] + weights[1] * values[1]
    return near + (weights[2] * values[2] + weights[3] * values[3] + weights[4] * values[4])
