"""How far the model is from each kind of point, and the derivatives of that by the pair's parameters.

Each is the error that a flash would have. The compositions that it needs besides the measured ones are stationary
points, so they are found once and held while the parameters vary.
"""

import math

import numpy as np

from thermo_pkg.constants import R
from training.pairs.binary_model import (
    PARAMETERS,
    T_STEP,
    UNITS,
    compiled,
    gibbs,
    ln_fugacities,
    ln_gammas,
    lower_power,
    mixture,
    pair_position,
    parameter_count,
    phase,
)
from training.pairs.miscibility_gap import expit, gap_at, scan, softest, stiffness, tangent_distance

BUBBLE = 0  # ln P; `guess` is the logit of y
VAPOR = 1  # ln of the vapor's lesser mole fraction; `value` is y
DILUTE = 2  # `value` is ln φ of the lesser compound in the liquid
ENTHALPY = 3  # `value` is the liquid's residual enthalpy
HEAT_CAPACITY = 4  # `value` is its residual c_p
SOLUBILITY = 5  # ln(x1/x2) at an end of the gap: the left one if `guess` is 1, the right if −1, the nearer if 0
MAJOR = 6  # as DILUTE, of the greater compound
NEAR_AZEOTROPE = 7  # `value` is ln of the relative volatility, and `guess` is y
# The rest are conditions, which are zero where they hold with a margin.
ONE_LIQUID = 8  # this liquid is stable
ONE_GAP = 9  # no third liquid lies between two that hardly mix
MIXES = 10  # every liquid is stable
SPLITS = 11  # some liquid is not
VOLATILITY = 12  # ln of the relative volatility has the sign of `value`; `guess` is y

_LOGITS = np.array([0.4, 0.8, 1.25, 1.75, 2.3, 3.0, 3.8, 4.8, 6.5, 12.0])
_GRID = 1 / (1 + np.exp(-np.concatenate([-_LOGITS[::-1], [0.0], _LOGITS])))
_LIQUID, _GAS = 2.0, 5.0  # v/b below which a phase is surely a liquid, and above which it is surely a vapor
_LEAST_SLOPE = 0.2  # of the tangent-plane distance in ln P, which vanishes at a critical point
_MAY_SPLIT = 1.2  # ln γ∞ at infinite pressure, below which no search for a second liquid is made
_MARGIN = 0.03  # in the curvature of g/RT, where an ideal solution has 2
_WIDE_GAP, _GAP_MARGIN = 0.6, 0.2  # well inside a gap this wide, no liquid may be nearly stable
STIFFNESS_MARGIN, VOLATILITY_MARGIN = 0.04, 0.04
_LEAST_SCALE = 0.01  # of a solubility's residual, which would have an infinite slope at a critical point
_STEP = 1e-5


@compiled
def _liquid_curve(m, P):
    """g/RT on the grid, and infinity where the phase is no liquid."""
    curve = np.empty(len(_GRID))
    for k, w in enumerate(_GRID):
        g, y = gibbs(m, w, P)
        curve[k] = g if y < _LIQUID else np.inf
    return curve


@compiled
def _best_chord(m, x, P, as_curvature):
    """The two grid points around x whose chord is farthest below g(x), and how far, or else per (x − a)(b − x)."""
    best, ends = -np.inf, (0.0, 0.0)
    if max(ln_gammas(m, 0.0)[0], ln_gammas(m, 1.0)[1]) < _MAY_SPLIT:
        return best, ends
    g, volume = gibbs(m, x, P)
    if volume > _LIQUID:
        return best, ends
    curve, gap = _liquid_curve(m, P), 0.01 * x * (1 - x)
    for i in range(np.searchsorted(_GRID, x - gap)):
        for j in range(np.searchsorted(_GRID, x + gap), len(_GRID)):
            a, b = _GRID[i], _GRID[j]
            depth = g - (curve[i] * (b - x) + curve[j] * (x - a)) / (b - a)
            if as_curvature:
                depth /= (x - a) * (b - x)
            if depth > best:
                best, ends = depth, (a, b)
    return best, ends


@compiled
def _boiling_liquid(m, x, P, a, b):
    """ln(f/P) of both compounds in the liquid x, or in the two liquids a and b into which it splits."""
    if a == b:
        return ln_fugacities(m, x, P, True)[:2]
    g_a, g_b = gibbs(m, a, P)[0], gibbs(m, b, P)[0]
    slope = (g_b - g_a) / (b - a)
    return g_b + (1 - b) * slope, g_a - a * slope


@compiled
def _distance(m, f1, f2, y, P):
    """The tangent-plane distance of a vapor."""
    first, second, _ = ln_fugacities(m, y, P, False)
    return y * (first - f1) + (1 - y) * (second - f2)


@compiled
def _first_bubble(m, f1, f2, point):
    """y and its v/b by substitution, or a step toward the guess if that ends on the liquid itself."""
    logit, volume = point.guess, 0.0
    for _ in range(30):
        phi1, phi2, volume = phase(m, expit(logit), point.P, False)
        before, logit = logit, f1 - phi1 - f2 + phi2
        if abs(logit - before) < 1e-3:
            break
    liquid = math.log(point.x / (1 - point.x))
    if abs(logit - liquid) < 0.1 and abs(volume / phase(m, point.x, point.P, True)[2] - 1) < 0.1:
        return expit(liquid + min(max(point.guess - liquid, -0.4), 0.4)), 0.0
    return expit(logit), volume


@compiled
def _held_for_bubble(m, point):
    x, P, a, b = point.x, point.P, 0.0, 0.0
    f1, f2 = _boiling_liquid(m, x, P, a, b)
    y, volume = _first_bubble(m, f1, f2, point)
    if volume > _GAS:
        depth, ends = _best_chord(m, x, P, False)
        if depth > 1e-3:
            a, b = ends
            f1, f2 = _boiling_liquid(m, x, P, a, b)
            y, volume = _first_bubble(m, f1, f2, point)
    above1, above2 = _boiling_liquid(m, x, 1.001 * P, a, b)
    slope = (_distance(m, above1, above2, y, 1.001 * P) - _distance(m, f1, f2, y, P)) / 1e-3
    # Where a dense gas hardly mixes with the liquid, pressure has little effect, and the error that matters is in ln x.
    return a, b, y, max(slope, _LEAST_SLOPE + 0.6 * abs(y - x) ** 3)


@compiled
def _held_for_solubility(m, point):
    """The end of the gap, the other end, how much too narrow the gap is, and a scale.

    With no gap, both ends are the liquid that is nearest to splitting.
    """
    rows, measured, side = scan(m, point.P), math.log(point.x / (1 - point.x)), int(point.guess)
    own, other = gap_at(m, rows, point.P, side or 1)
    if math.isnan(own):
        t = softest(m, rows, point.P)
        return t, t, max(side * (t - measured), 0.0) if side else abs(t - measured), 1.0
    if not side and abs(other - measured) < abs(own - measured):
        own, other = other, own
    scale = max(stiffness(m, own, point.P) * abs(expit(other) - expit(own)), _LEAST_SCALE)
    return own, other, (own - measured) * np.sign(other - own), scale


@compiled
def _held_for_gap(m, P):
    """The outermost ends of all gaps, the liquid between them that is nearest to being stable, and its margin."""
    curve, left, right, i = _liquid_curve(m, P), -1, -1, 0
    if not np.isfinite(curve).all():
        return 0.0, 0.0, 0.0, 1.0
    while i < len(_GRID) - 1:  # along the lower convex hull
        j = i + 1 + np.argmin((curve[i + 1 :] - curve[i]) / (_GRID[i + 1 :] - _GRID[i]))
        if j > i + 1:
            left, right = i if left < 0 else left, j
        i = j
    a, b, worst, held = _GRID[left], _GRID[right], 0.0, (0.0, 0.0, 0.0, 1.0)
    for k in range(left + 1, right):
        margin = _GAP_MARGIN if b - a > _WIDE_GAP and min(k - left, right - k) > 2 else 0.0
        depth = _depth(curve[left], curve[right], curve[k], a, b, _GRID[k]) + margin
        if depth > worst:
            worst, held = depth, (a, b, _GRID[k], margin)
    return held


@compiled
def _depth(g_a, g_b, g, a, b, w):
    """How far g(w) is below the chord, as a curvature."""
    return ((g_a * (b - w) + g_b * (w - a)) / (b - a) - g) / ((w - a) * (b - w))


@compiled
def _held(point, p):
    """The ends of a chord, a trial phase, and a scale or a margin."""
    if point.kind == BUBBLE:
        return _held_for_bubble(mixture(point, p), point)
    if point.kind == SOLUBILITY:
        return _held_for_solubility(mixture(point, p), point)
    if point.kind == ONE_GAP:
        return _held_for_gap(mixture(point, p), point.P)
    if point.kind in (MIXES, SPLITS):
        m = mixture(point, p)
        return softest(m, scan(m, point.P), point.P), 0.0, 0.0, 1.0
    if point.kind == ONE_LIQUID:
        curvature, (a, b) = _best_chord(mixture(point, p), point.x, point.P, True)
        if curvature * 4 * point.x * (1 - point.x) > -_MARGIN:
            return a, b, 0.0, 1.0
    return 0.0, 0.0, 0.0, 1.0


@compiled
def thermal(point, p, x):
    """The liquid's residual enthalpy, or its residual c_p."""
    below, above = gibbs(mixture(point, p, 1), x, point.P)[0], gibbs(mixture(point, p, 2), x, point.P)[0]
    slope = (above - below) / (2 * T_STEP)
    if point.kind == ENTHALPY:
        return -R * point.T**2 * slope
    curvature = (above + below - 2 * gibbs(mixture(point, p), x, point.P)[0]) / T_STEP**2
    return -R * point.T * (2 * slope + point.T * curvature)


@compiled
def _residual(point, p, held):
    (a, b, trial, scale), x, P = held, point.x, point.P
    if point.kind in (ENTHALPY, HEAT_CAPACITY):
        return thermal(point, p, x) - point.value
    m = mixture(point, p)
    if point.kind in (DILUTE, MAJOR):
        phi1, phi2, _ = phase(m, x, P, True)
        return (phi1 if (x < 0.5) == (point.kind == DILUTE) else phi2) - point.value
    if point.kind == SOLUBILITY:
        if a == b:  # a gap's half-width grows as the root of the stiffness, and this continues it
            return trial + 2.5 * (math.sqrt(max(stiffness(m, a, P), -0.009) + 0.01) - 0.1)
        return trial + tangent_distance(m, a, b, P) / scale
    if point.kind in (MIXES, SPLITS):
        return max(STIFFNESS_MARGIN + stiffness(m, a, P) * (1 if point.kind == SPLITS else -1), 0.0)
    if point.kind in (NEAR_AZEOTROPE, VOLATILITY):
        liquid, vapor = phase(m, x, P, True), phase(m, point.guess, P, False)
        found = liquid[0] - vapor[0] - liquid[1] + vapor[1]
        return (
            found - point.value if point.kind == NEAR_AZEOTROPE else max(VOLATILITY_MARGIN - point.value * found, 0.0)
        )
    if point.kind in (ONE_LIQUID, ONE_GAP) and a == b:
        return 0.0
    if point.kind == ONE_GAP:
        return _depth(gibbs(m, a, P)[0], gibbs(m, b, P)[0], gibbs(m, trial, P)[0], a, b, trial) + scale
    if point.kind == ONE_LIQUID:
        chord = (gibbs(m, a, P)[0] * (b - x) + gibbs(m, b, P)[0] * (x - a)) / (b - a)
        return (gibbs(m, x, P)[0] - chord) / ((x - a) * (b - x)) * 4 * x * (1 - x) + _MARGIN
    f1, f2 = _boiling_liquid(m, x, P, a, b)
    if point.kind == VAPOR:
        first, second, _ = ln_fugacities(m, point.value, P, point.guess > 0)
        return f1 - first if point.value < 0.5 else f2 - second
    return -_distance(m, f1, f2, trial, P) / scale


@compiled
def residual(point, p):
    value = _residual(point, p, _held(point, p))
    return value if math.isfinite(value) else 1e3 * point.sigma


@compiled
def residual_and_gradient(point, p, gradient):
    """`p` is changed and put back."""
    held = _held(point, p)
    value, u = _residual(point, p, held), pair_position(p, point.is_classical, point.T, point.T0)
    is_thermal = point.kind in (ENTHALPY, HEAT_CAPACITY)
    gradient[:] = 0.0
    if not math.isfinite(value):
        return 1e3 * point.sigma
    if value == 0 and point.kind >= ONE_LIQUID:
        return value
    count = parameter_count(p, point.is_classical)
    for k in range(count):
        if lower_power(k, count) >= 0 and not is_thermal:
            gradient[k] = gradient[lower_power(k, count)] * u
        else:
            before, step = p[k], _STEP * (100 if is_thermal else 1) * (UNITS[k] if count == PARAMETERS else 1)
            p[k] += step
            slope = (_residual(point, p, held) - value) / step
            gradient[k], p[k] = slope if math.isfinite(slope) else 0.0, before
    return value


@compiled
def residuals(points, parameters):
    """`parameters` has a row for each pair."""
    values = np.empty(len(points))
    for k in range(len(points)):
        values[k] = residual(points[k], parameters[points[k].pair])
    return values


@compiled
def pure_terms(points):
    """For the first and the second compound alone as liquids: ln φ, v/b, and the thermal property of the point."""
    terms, p = np.empty((len(points), 2, 3)), np.zeros(PARAMETERS)
    for k in range(len(points)):
        for i in range(2):
            terms[k, i, 0], terms[k, i, 1] = gibbs(mixture(points[k], p), 1.0 - i, points[k].P)
            terms[k, i, 2] = thermal(points[k], p, 1.0 - i)
    return terms
