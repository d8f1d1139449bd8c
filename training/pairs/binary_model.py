"""Peng-Robinson with the mixing rule of `auto`, for one binary at a time, compiled for millions of evaluations.

A pair has the twelve parameters of CovolumeNRTL. A classical pair has the three of its BoundedKij, and then zeros.
In the training of a network that gives curves, any pair has a curve instead: its three polynomials, one after another.
"""

import math

import numpy as np

from thermo_pkg.constants import R
from thermo_pkg_plugins._bounded import COLD, ROOM, held_temperature, levelled
from thermo_pkg_plugins.pairs.curves import COVOLUME
from training.pairs import corrections
from training.pairs.corrections import added_ln_phis, compiled, terms_of

PARAMETERS = 12
TERMS = 7  # of a curve's polynomial
UNITS = np.array([300.0] * 6 + [1.0] * 6)  # in which those of CovolumeNRTL are of order one
T_STEP = 0.5  # K, of the differences that give h^E and c_p^E
POINT = np.dtype(
    [
        ("pair", "i4"),
        ("kind", "i4"),
        ("source", "i4"),
        ("side", "i4"),  # of a gap. Each is a series of its own, so that the longer cannot outvote the other.
        ("is_classical", "i4"),
        *((name, "f8") for name in ("T", "P", "x", "value", "guess", "sigma", "b1", "b2", "T0")),
        ("a1", "f8", 3),  # at T, and a step below and above
        ("a2", "f8", 3),
        *corrections.TERMS.descr,
    ]
)
_ROOT2 = math.sqrt(2)
C_EOS = math.log(1 + _ROOT2) / _ROOT2
_levelled, _held_temperature = compiled(levelled), compiled(held_temperature)


@compiled
def position(T, T0):
    cube = (T / T0) ** 3
    return (cube - 1) / (cube + 1)


@compiled
def pair_position(p, is_classical, T, T0):
    """The u of these parameters."""
    if len(p) > PARAMETERS:
        return position(T, ROOM)
    return position(T if is_classical else _held_temperature(T, COLD * T0), T0)


@compiled
def mixture(point, p, level=0):
    """What a phase needs at the point's temperature (level 0), or a step below (1) or above (2)."""
    T = point.T + (0.0, -T_STEP, T_STEP)[level]
    b1, b2, a1, a2 = point.b1, point.b2, point.a1[level], point.a2[level]
    local, curve = pair_terms(p, point.is_classical, T, point.T0, (a1, a2), (b1, b2))
    return a1 / (b1 * R * T), a2 / (b2 * R * T), b1 / (R * T), b2 / (R * T), local, curve, terms_of(point)


@compiled
def pair_terms(p, is_classical, T, T0, a, b):
    """τ12, τ21, G12, G21, Λ12 and Λ21; and the polynomial in θ1 − θ2 that, times b/RT·θ1·θ2, adds to g^E/RT."""
    u, ideal = pair_position(p, is_classical, T, T0), (0.0, 0.0, 1.0, 1.0, 1.0, 1.0)
    if len(p) > PARAMETERS:
        return ideal, _curve_at(p, T)
    if is_classical:
        kij, first, second = p[0] + u * (p[1] + u * p[2]), math.sqrt(a[0]) / b[0], math.sqrt(a[1]) / b[1]
        return ideal, (C_EOS * ((first - second) ** 2 + 2 * kij * first * second), 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    tau12, tau21 = (p[0] + u * (p[2] + u * p[4])) / T, (p[1] + u * (p[3] + u * p[5])) / T
    share = T / _held_temperature(T, COLD * T0)
    G12, G21 = math.exp(-_levelled(p[6] * tau12 * share)), math.exp(-_levelled(p[7] * tau21 * share))
    local = tau12, tau21, G12, G21, math.exp(-p[8] - u * p[10]), math.exp(-p[9] - u * p[11])
    return local, (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@compiled
def lower_power(k, count):
    """Of `count` parameters, the one that has a power of u less than the k-th, or −1."""
    if count == PARAMETERS:
        return k - 2 if 2 <= k < 6 or k >= 10 else -1
    return k - count // 3


@compiled
def parameter_count(p, is_classical):
    return 3 if is_classical and len(p) == PARAMETERS else len(p)


@compiled
def _curve_at(p, T):
    u = position(T, ROOM)

    def term(k):
        return R * ROOM / COVOLUME * (p[k] + u * (p[TERMS + k] + u * p[2 * TERMS + k]))

    return term(0), term(1), term(2), term(3), term(4), term(5), term(6)


@compiled
def polynomial(curve, t):
    """Its value and its slope."""
    Q, slope = 0.0, 0.0
    for k in range(TERMS - 1, -1, -1):
        Q, slope = Q * t + curve[k], slope * t + Q
    return Q, slope


@compiled
def ln_gammas(m, x1):
    """At infinite pressure."""
    _, _, b1, b2, (tau12, tau21, G12, G21, L12, L21), curve, _ = m
    x2, b = 1 - x1, x1 * b1 + (1 - x1) * b2
    share1, share2 = x1 * b1 / b, x2 * b2 / b
    if curve[0] != 0.0:
        Q, slope = polynomial(curve, share1 - share2)
        return b1 * share2**2 * (Q + 2 * share1 * slope), b2 * share1**2 * (Q - 2 * share2 * slope)
    G12, G21 = G12 * b1 / b2, G21 * b2 / b1
    around1, around2 = 1 / (x1 + x2 * G21), 1 / (x2 + x1 * G12)
    sum1, sum2 = share1 + share2 * L12, share2 + share1 * L21
    y1, y2 = x1 / sum1, x2 / sum2
    return (
        x2 * x2 * (tau21 * (G21 * around1) ** 2 + tau12 * G12 * around2**2)
        + (b1 / b * (1 - y1 - y2 * L21) - math.log(sum1)),
        x1 * x1 * (tau12 * (G12 * around2) ** 2 + tau21 * G21 * around1**2)
        + (b2 / b * (1 - y2 - y1 * L12) - math.log(sum2)),
    )


@compiled
def _root(q, B, dense):
    """v/b, by Newton's method from the wanted side, or from the other if that has no root."""
    y = 1.0
    for from_left in (dense, not dense):
        y = 1.0 if from_left else 1 + 1 / B
        for _ in range(60):
            D = y * (y + 2) - 1
            slope = B * (D + (y - 1) * (2 * y + 2)) - (2 * y + 2) + q
            if slope <= 0:
                break
            step = ((B * (y - 1) - 1) * D + q * (y - 1)) / slope
            y = max(y - step, 1 + 0.1 * (y - 1))
            if abs(step) < 1e-7 * (y - 1):  # the error left is the square of this
                return y
    return max(y, 1.0001)


@compiled
def cubic_terms(q, b, P, dense):
    """The first three in ln φ_i = b_i·first − second − q_i·third, and v/b."""
    y = _root(q, b * P, dense)
    attraction = math.log((y + 1 + _ROOT2) / (y + 1 - _ROOT2)) / (2 * _ROOT2)
    return P * y - 1 / b, math.log(b * P * (y - 1)), attraction, y


@compiled
def phase(m, x1, P, dense):
    """ln φ1, ln φ2 and v/b."""
    (q1, q2, b1, b2, _, _, terms), (first, second), x2 = m, ln_gammas(m, x1), 1 - x1
    q1, q2 = q1 - first / C_EOS, q2 - second / C_EOS
    b = x1 * b1 + x2 * b2
    by_size, repulsion, attraction, y = cubic_terms(x1 * q1 + x2 * q2, b, P, dense)
    first, second, _ = added_ln_phis(terms, (x1, x2, 0.0), (b1, b2, 0.0), (q1, q2, 0.0), P, y, attraction)
    return first + b1 * by_size - repulsion - q1 * attraction, second + b2 * by_size - repulsion - q2 * attraction, y


@compiled
def ln_fugacities(m, x1, P, dense):
    """ln(f/P) of both compounds, and v/b."""
    first, second, y = phase(m, x1, P, dense)
    return first + math.log(max(x1, 1e-300)), second + math.log(max(1 - x1, 1e-300)), y


@compiled
def gibbs(m, x1, P):
    """g/RT of the dense phase, and its v/b."""
    first, second, y = ln_fugacities(m, x1, P, True)
    return x1 * first + (1 - x1) * second, y
