"""A package's liquid at zero pressure, whose fugacity depends only on q = a/(bRT), b and the translation's surfaces."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, legendre

from thermo_pkg import Components, EoS
from thermo_pkg.kit import Array, surface_basis

# As multiples of the least q at which a cubic has that liquid: the end of the series, and where its tangent takes over.
_LAST, _EXACT = 1.1, 1.25
_DEGREE = 20
_NEWTON_STEPS = 3


def held(value: Any, edge: Any, limit: Any) -> Any:
    """`value` itself up to `edge`. Beyond that it levels off smoothly toward `limit`, which may lie on either side."""
    beyond = np.maximum((value - edge) / (limit - edge), 0.0)
    return value + (limit - edge) * (beyond / (1 + beyond**4) ** 0.25 - beyond)


class ZeroPressureLiquid:
    """h = ln(b·f/RT) = ln q + q·p(1/q), where the polynomial p is the cubic's plus a share of each surface's.

    The exact reference of Michelsen, Fluid Phase Equilib. 60 (1990) 47. The liquids' energies are linear, and drop out.
    """

    def __init__(self, components: Components) -> None:
        n, eos, shifts = len(components), components.eos, components.pair_shifts
        least = 2 + eos.u + 2 * math.sqrt(1 + eos.u + eos.w)
        self.q_exact, self._q_last = _EXACT * least, _LAST * least
        self._b, self._fading = components.b, components.fading
        self._pairs = [(each.matrix(n), np.array(each.weights or np.ones(n))) for each in shifts]
        nodes = chebyshev.chebpts1(8 * _DEGREE)
        q = 2 * self._q_last / (1 + nodes)
        shapes = [*(components.shift_functions or [None] * n), *(each.shape for each in shifts)]
        series = chebyshev.chebfit(nodes, (_energies(eos, shapes, q) / q).T, _DEGREE)
        self._powers = np.array([np.resize([*chebyshev.cheb2poly(each), *0 * each], len(each)) for each in series.T])

    def q_of(self, excess: Any, x: Any, b: Any, pure_q: Any) -> Any:
        """The q at which the liquid has this g^E/RT."""
        n = len(self._b)
        pure, _ = self._energy(pure_q, (self._powers[0] + self._powers[1 : n + 1]).T)
        wanted, q, powers = excess + x @ (pure - np.log(self._b)) + np.log(b), x @ pure_q, self._mixed_powers(x)
        for _ in range(_NEWTON_STEPS):  # h is nearly straight in q
            h, slope = self._energy(q, powers)
            q = q + (wanted - h) / slope
        return q

    def _mixed_powers(self, x: Any) -> Any:
        """The surfaces mix and fade as in density_shifts.py and fading.py of thermo_pkg/phases."""
        n, theta = len(self._b), x * self._b / (x @ self._b)
        surfaces = theta @ self._powers[1 : n + 1]
        for (K, p), powers in zip(self._pairs, self._powers[n + 1 :], strict=True):
            surfaces = surfaces + (theta @ (K @ theta)) * (theta @ p) * powers
        return self._powers[0] + surfaces * (1 + 0.25 * (theta @ (self._fading @ theta)) ** 2) ** -4.0

    def _energy(self, q: Any, powers: Any) -> tuple[Any, Any]:
        """h and its slope. Near and above the critical point there is no such liquid, and h follows a tangent."""
        at = held(q, self.q_exact, self._q_last)
        u, p, p_u = 2 * self._q_last / at - 1, powers[_DEGREE], 0.0
        for k in range(_DEGREE - 1, -1, -1):
            p, p_u = p * u + powers[k], p_u * u + p
        slope = 1 / at + p - (u + 1) * p_u
        return np.log(at) + at * p + slope * (q - at), slope


def _energies(eos: EoS, shapes: list[Any], q: Array) -> Array:
    """The cubic's h − ln q, and then what each shape's surface adds."""
    s, p = 2 + eos.u, 1 + eos.u + eos.w
    y = 2 * p / (q - s + np.sqrt((q - s) ** 2 - 4 * p))
    eta, (nodes, weights) = 1 / (1 + y), legendre.leggauss(24)
    along = np.outer(eta, (nodes + 1) / 2)
    attraction = eta / 2 * (weights / (1 + eos.u * along + eos.w * along**2)).sum(1)
    basis, rows = surface_basis(eos.u, eos.w), [-1 - np.log(y * q) - q * attraction]
    by_density = basis.in_density(eta, 1) - q[:, None] * basis.in_density(eta, 2)
    by_coldness = basis.in_coldness(q / (q + eos.omega_a / eos.omega_b))
    for shape in shapes:
        has_surface = shape is not None and shape.has("by_density")
        rows.append((by_density @ basis.nearest(shape.by_density)[0] * by_coldness).sum(1) if has_surface else 0 * q)
    return np.array(rows)
