"""Translations that depend on density, as splines whose Gibbs energy is a polynomial in each cell.

With η = b/v and ĉ = c/b, a surface adds F = R − q·A − B·ĉ to G/RT. Here R − q·A = ∫ B_cubic·dĉ along the isotherm, so
F is stationary in η at a root of the cubic, and the volume is v − c. The spline is in ∂ĉ/∂η over the denominators of
B_cubic, which makes R and A polynomials. In s it is quartic: with a jump in a third derivative, phases would split at
the knots. Saved packages rest on these knots: they may be refined, but never moved.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from thermo_pkg.basics.arrays import Array
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import block_at, blocks, in_all_lanes, one_block, tail
from thermo_pkg.native.compiler.structs import LANES, Matrix, Struct, Vector

DENSITY_CELLS, COLDNESS_CELLS = 10, 12
SHAPE = (DENSITY_CELLS + 3, COLDNESS_CELLS + 4)  # of a surface's coefficients; the first row is ĉ in the ideal gas
# The rows of `Surfaces.out`. The derivatives are at fixed η and B.
F, F_Q, SHIFT, F_QQ, SHIFT_Q, SHIFT_ETA = range(6)

_DENSEST = 0.96  # of the η at which a function is sampled. At 1, every surface is level.
_POWERS = 7
TERMS = 6  # in a cell: ĉ, R and A at its start, and the three coefficients of the spline's piece
# The uniform B-splines that reach into a cell, by powers of the position in it.
_QUADRATIC = np.array([[1, -2, 1], [1, 2, -2], [0, 0, 1]]) / 2
NEGATIVE_Q = 0.1  # of the critical q, beyond which s turns back to zero


class SurfaceBasis:
    """That of the cubic with these u and w. A surface is `in_density(η) @ coefficients @ in_coldness(s)`."""

    def __init__(self, u: float, w: float) -> None:
        self.moments = np.zeros((DENSITY_CELLS, 3, 3, _POWERS))  # [cell, ĉ R or A, power of the piece, power of t]
        self.terms = np.zeros((DENSITY_CELLS, TERMS, SHAPE[0]))
        reached = np.zeros((3, SHAPE[0]))
        reached[0, 0] = 1.0
        for cell in range(DENSITY_CELLS):
            eta = Polynomial(np.array([cell, 1]) / DENSITY_CELLS)
            quadratic = 1 + u * eta + w * eta**2
            for kind, weight in enumerate([(1 - eta) * quadratic, eta * quadratic, eta**2 * (1 - eta)]):
                for power in range(3):
                    integral = np.divide((weight * Polynomial.basis(power)).integ().coef, DENSITY_CELLS)
                    self.moments[cell, kind, power, : len(integral)] = integral
            self.terms[cell, :3], self.terms[cell, 3:, cell + 1 : cell + 4] = reached, _QUADRATIC.T
            reached = reached + self.moments[cell].sum(2) @ self.terms[cell, 3:]
        self.eta, self.s = np.linspace(0, _DENSEST, 3 * DENSITY_CELLS), np.linspace(0, 1, 3 * COLDNESS_CELLS + 1)
        self._at_nodes = self.in_density(self.eta), self.in_coldness(self.s)
        self._inverses = [np.linalg.pinv(each) for each in self._at_nodes]

    def in_density(self, eta: Any, kind: int = 0) -> Array:
        """ĉ of each spline, or for the kinds 1 and 2 its R and A."""
        cell, powers = _locate(eta, DENSITY_CELLS, _POWERS)
        moments = np.einsum("...jp,...p->...j", self.moments[cell, kind], powers)
        return self.terms[cell, kind] + np.einsum("...j,...jk->...k", moments, self.terms[cell, 3:])  # type: ignore[no-any-return]

    @staticmethod
    def in_coldness(s: Any) -> Array:
        cell, powers = _locate(s, COLDNESS_CELLS, 2)
        values = np.zeros((*cell.shape, SHAPE[1]))
        nonzero = np.stack(splines(powers[..., 1])[0], -1)
        np.put_along_axis(values, cell[..., None] + np.arange(5), nonzero, -1)
        return values

    def nearest(self, function: Callable[[Any, Any], Any]) -> tuple[Array, float]:
        """The coefficients of the surface that follows a ĉ(η, s) best, and how far it is from that at worst."""
        values = function(self.eta[:, None], self.s) + np.zeros((len(self.eta), len(self.s)))
        coefficients = self._inverses[0] @ values @ self._inverses[1].T
        return coefficients, float(np.abs(self._at_nodes[0] @ coefficients @ self._at_nodes[1].T - values).max())


surface_basis = functools.cache(SurfaceBasis)


def _locate(position: Any, cells: int, powers: int) -> tuple[Any, Array]:
    scaled = np.asarray(position, float) * cells
    cell = np.clip(scaled, 0, cells - 1).astype(int)
    return cell, (scaled - cell)[..., None] ** np.arange(powers)


class Surfaces(Struct):
    count: int
    q_critical: float
    moments: Matrix  # [(cell·3 + kind)·_POWERS + power of t][power of the piece]
    table: Vector  # see `terms_at`
    u: float
    w: float
    scratch: Matrix
    out: Matrix  # [row][surface]


def new_surfaces(u: float, w: float, q_critical: float, coefficients: Sequence[Array]) -> Surfaces:
    basis = surface_basis(u, w)
    padded = np.concatenate([np.reshape(coefficients, (-1, *SHAPE)), np.zeros((-len(coefficients) % LANES, *SHAPE))])
    table = np.einsum("ctk,bnkm->bcmtn", basis.terms, padded.reshape(-1, LANES, *SHAPE), optimize=True)
    return Surfaces(
        count=len(coefficients),
        q_critical=q_critical,
        moments=basis.moments.transpose(0, 1, 3, 2).reshape(-1, 3),
        table=table.ravel(),
        u=u,
        w=w,
        scratch=np.zeros((3, LANES)),
        out=np.zeros((SHIFT_ETA + 1, len(coefficients))),
    )


@routine
def evaluate_surfaces(own: Surfaces, eta: float, q: float, B: float, with_curvature: bool) -> None:
    """Fill the first three rows of `out`, or all."""
    cell = int(eta * DENSITY_CELLS) if 0 <= eta < 1 else DENSITY_CELLS - 1
    t, k = eta * DENSITY_CELLS - cell, one_block()
    for kind in range(3):
        total = in_all_lanes(0.0)
        for power in range(_POWERS - 1, 0, -1):
            total = (total + own.moments[(3 * cell + kind) * _POWERS + power][k]) * t
        own.scratch[kind][k] = total
    step, r, s_q, s_qq = place_in_coldness(q, own.q_critical)
    (values, slopes, curvatures), block, out = splines(r), 0, own.out
    for k in blocks(own.count):
        terms, block = terms_at(own, block, cell, step), block + 1
        c, R, A, piece = _integrals(own, terms, values, t)
        c_s, R_s, A_s, _ = _integrals(own, terms, slopes, t)
        F_s = R_s - q * A_s - B * c_s
        out[F][k], out[F_Q][k], out[SHIFT][k] = R - q * A - B * c, s_q * F_s - A, c
        if with_curvature:
            c_ss, R_ss, A_ss, _ = _integrals(own, terms, curvatures, t)
            out[F_QQ][k] = s_q * (s_q * (R_ss - q * A_ss - B * c_ss) - 2 * A_s) + s_qq * F_s
            out[SHIFT_Q][k], out[SHIFT_ETA][k] = s_q * c_s, piece * (1 - eta) * (1 + (own.u + own.w * eta) * eta)


@kernel
def place_in_coldness(q: float, q_critical: float) -> tuple[int, float, float, float]:
    """The cell of s, the position in it, and that position's two derivatives. A hot mixture's q may be negative."""
    over = 1 / q_critical
    u, below = q * over, min(q * over, 0.0) * (1 / NEGATIVE_Q)
    z, z_u = below**6, 6 / NEGATIVE_Q * below**5
    e = 1 / (1 + u + z)
    position, slope = COLDNESS_CELLS * u * e, COLDNESS_CELLS * e * e * over
    cell = max(int(position), 0) if position < COLDNESS_CELLS else COLDNESS_CELLS - 1
    return cell, position - cell, slope * (1 - 5 * z), -slope * over * (5 * z_u + 2 * e * (1 - 5 * z) * (1 + z_u))


@kernel
def splines(r: Any) -> Any:
    """The five quartic B-splines at a position in their cell, and their two derivatives."""
    m, r2, m2 = 1 - r, r * r, (1 - r) * (1 - r)
    a, b, c = 0.5 * m2, 0.5 + r * m, 0.5 * r2
    d, e, f, g = m2 * m * (1 / 6), 2 / 3 + r2 * (0.5 * r - 1), 2 / 3 + m2 * (0.5 * m - 1), r2 * r * (1 / 6)
    values = (
        0.25 * m * d,
        0.25 * ((r + 3) * d + (2 - r) * e),
        0.25 * ((r + 2) * e + (3 - r) * f),
        0.25 * ((r + 1) * f + (4 - r) * g),
        0.25 * r * g,
    )
    return values, (-d, d - e, e - f, f - g, g), (a, b - 2 * a, a - 2 * b + c, b - 2 * c, c)


@kernel
def terms_at(own: Surfaces, block: int, cell: int, step: int) -> Vector:
    """For a block of surfaces, the TERMS of each spline in s, from the first that reaches into a cell."""
    return tail(own.table, ((block * DENSITY_CELLS + cell) * SHAPE[1] + step) * TERMS * LANES)


@kernel
def _integrals(own: Surfaces, terms: Vector, weights: Any, t: float) -> Any:
    """ĉ, R, A and the spline's piece, with these weights of the splines in s."""
    p0, p1, p2 = term(terms, 3, weights), term(terms, 4, weights), term(terms, 5, weights)
    c, R, A = own.scratch[0], own.scratch[1], own.scratch[2]
    return (
        term(terms, 0, weights) + c[0] * p0 + c[1] * p1 + c[2] * p2,
        term(terms, 1, weights) + R[0] * p0 + R[1] * p1 + R[2] * p2,
        term(terms, 2, weights) + A[0] * p0 + A[1] * p1 + A[2] * p2,
        p0 + t * (p1 + t * p2),
    )


@kernel
def term(terms: Vector, which: int, weights: Any) -> Any:
    near = weights[0] * block_at(terms, which) + weights[1] * block_at(terms, which + TERMS)
    far = weights[2] * block_at(terms, which + 2 * TERMS) + weights[3] * block_at(terms, which + 3 * TERMS)
    return near + far + weights[4] * block_at(terms, which + 4 * TERMS)
