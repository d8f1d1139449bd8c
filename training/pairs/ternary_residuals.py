"""How far a flash is from a ternary's tie line or bubble point, and the derivatives of that by its pairs' parameters.

A tie line is flashed at its middle. Where the model has one liquid there, the error would have no slope. So the split
is tied to the measured one by a weak `tether`, a convex term in the Gibbs energy, which a fit slackens as it goes.
"""

import math

import numpy as np

from training.pairs.binary_model import PARAMETERS, UNITS, compiled, lower_power, pair_position, parameter_count
from training.pairs.ternary_model import BOILING, TIE_LINE, TWO_LIQUIDS, ln_fugacities, ln_phis, ternary

RESIDUALS = 7  # six of the compositions, or of y and P; and how near a further liquid is to forming
_TRACE = 1e-5  # what a mole fraction that was reported as zero is taken for
# A mole fraction's error counts as that in x + 0.01·ln(x + 0.001), since a solute's distribution is read from a trace.
_LN_WEIGHT, _LN_FLOOR = 0.01, 1e-3
_PRESSURE_WEIGHT = 0.6  # of ln P, beside a mole fraction
MARGIN, FURTHER_WEIGHT = 0.005, 0.4  # of a tangent-plane distance, over the squared distance to the nearest liquid
_NEAR = 0.12  # a trial liquid within this of a known one is that one
_LOW_PRESSURE = 10e5  # below it, a boiling liquid may be two
_SLACK = 2e-5  # the tether of a split that was not measured
_REFINEMENTS, _FAR = (1.6, 1.6, 1.25, 1.1), 0.3  # of the best trial's mole fractions, unless it is so far from forming
_STEP = 1e-6


def _triangle(count: int) -> np.ndarray:
    steps = np.array([(i, j, count - i - j) for i in range(count + 1) for j in range(count + 1 - i)], float)
    return (steps + 0.15) ** 1.3 / ((steps + 0.15) ** 1.3).sum(1, keepdims=True)


_TRIALS = _triangle(8)


@compiled
def _amounts(z, t):
    """Those of the two liquids. t is ln of their ratio."""
    first = z[0] / (1 + math.exp(-t[0])), z[1] / (1 + math.exp(-t[1])), z[2] / (1 + math.exp(-t[2]))
    return first, (first[0] * math.exp(-t[0]), first[1] * math.exp(-t[1]), first[2] * math.exp(-t[2]))


@compiled
def _imbalance(m, P, z, t, measured, tether, out):
    """Puts the differences of ln f in `out`, and returns G/RT, of which they are the slopes. Both have the tether."""
    first, second = _amounts(z, t)
    f, g, total = ln_fugacities(m, first, P), ln_fugacities(m, second, P), 0.0
    for i in range(3):
        out[i] = f[i] - g[i] + tether * (t[i] - measured[i])
        total += first[i] * out[i] + z[i] * (g[i] + tether * math.log(second[i]))
    return total


@compiled
def _inverse(J, out):
    """With enough added to the diagonal that a step goes downhill."""
    shift = 0.0
    while True:
        a, e, i = J[0, 0] + shift, J[1, 1] + shift, J[2, 2] + shift
        b, c, d, f, g, h = J[0, 1], J[0, 2], J[1, 0], J[1, 2], J[2, 0], J[2, 1]
        determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
        if not (a <= 0 or a * e <= b * d or determinant <= 0):
            break
        shift = 4 * shift + 0.02
    out[0, 0], out[0, 1], out[0, 2] = e * i - f * h, c * h - b * i, b * f - c * e
    out[1, 0], out[1, 1], out[1, 2] = f * g - d * i, a * i - c * g, c * d - a * f
    out[2, 0], out[2, 1], out[2, 2] = d * h - e * g, b * g - a * h, a * e - b * d
    out /= determinant


@compiled
def _flash(m, P, first, second, tether):
    """From two liquids' amounts. Rows of the feed, t, the first t and the imbalance; and its Jacobian's inverse."""
    work = np.empty((13, 3))
    z, t, measured, F, trial, other, step = work[0], work[1], work[2], work[3], work[4], work[5], work[6]
    J, inverse = work[7:10], work[10:13]
    for i in range(3):
        z[i] = first[i] + second[i]
        t[i] = measured[i] = math.log(first[i] / second[i])
    G = _imbalance(m, P, z, t, measured, tether, F)
    for _ in range(30):
        for k in range(3):
            t[k] += _STEP
            _imbalance(m, P, z, t, measured, tether, other)
            t[k] -= _STEP
            for i in range(3):
                J[i, k] = (other[i] - F[i]) / _STEP
        _inverse(J, inverse)
        for i in range(3):
            step[i] = inverse[i, 0] * F[0] + inverse[i, 1] * F[1] + inverse[i, 2] * F[2]
        size = max(abs(step[0]), abs(step[1]), abs(step[2]))
        if not size > 1e-4:
            break
        share = min(1.0, 3 / size)
        for _ in range(8):
            for i in range(3):
                trial[i] = t[i] - share * step[i]
            trial_G = _imbalance(m, P, z, trial, measured, tether, other)
            if trial_G < G + 1e-10:
                break
            share /= 3
        for i in range(3):
            t[i], F[i] = trial[i], other[i]
        G = trial_G
    return work, inverse


@compiled
def _fractions(amounts):
    total = amounts[0] + amounts[1] + amounts[2]
    return amounts[0] / total, amounts[1] / total, amounts[2] / total


@compiled
def _with_traces(x):
    return _fractions((max(x[0], _TRACE), max(x[1], _TRACE), max(x[2], _TRACE)))


@compiled
def _liquids(z, t):
    first, second = _amounts(z, t)
    return _fractions(first), _fractions(second)


@compiled
def _separation(u, v):
    return (u[0] - v[0]) ** 2 + (u[1] - v[1]) ** 2 + (u[2] - v[2]) ** 2


@compiled
def _instability(m, P, plane, w, separation):
    f = ln_fugacities(m, w, P)
    return MARGIN - (w[0] * (f[0] - plane[0]) + w[1] * (f[1] - plane[1]) + w[2] * (f[2] - plane[2])) / separation


@compiled
def _plane(m, P, x, y, t):
    """Each compound's ln(f/P) in the liquid that holds more of it, where a tether or a rounding affects it least."""
    f, g = ln_fugacities(m, x, P), ln_fugacities(m, y, P)
    return f[0] if t[0] > 0 else g[0], f[1] if t[1] > 0 else g[1], f[2] if t[2] > 0 else g[2]


@compiled
def _further_liquid(m, P, plane, x, y):
    """The trial liquid that is nearest to forming beside x and y, its separation from them, and how near it is."""
    best = x, 0.0, -np.inf
    for row in _TRIALS:
        best = _nearer(m, P, plane, x, y, (row[0], row[1], row[2]), best)
    for factor in _REFINEMENTS:
        if best[2] > -_FAR:
            a, b, c = best[0]
            for f in factor, 1 / factor:
                for w in (a * f, b, c), (a, b * f, c), (a, b, c * f):
                    best = _nearer(m, P, plane, x, y, _fractions(w), best)
    return best[0], best[1], max(best[2], 0.0)


@compiled
def _nearer(m, P, plane, x, y, w, best):
    separation = min(_separation(w, x), _separation(w, y))
    value = _instability(m, P, plane, w, max(separation, 0.1))
    return (w, max(separation, 0.1), value) if separation > _NEAR**2 and value > best[2] else best


@compiled
def _errors(m, point, x, y, out):
    """The first six residuals, for the model's liquids x and y."""
    if point.kind == TWO_LIQUIDS:
        out[:6] = 0.0
        return
    if point.kind == TIE_LINE:
        for i in range(3):
            out[i] = x[i] - point.x[i] + _LN_WEIGHT * math.log((x[i] + _LN_FLOOR) / (point.x[i] + _LN_FLOOR))
            out[3 + i] = y[i] - point.y[i] + _LN_WEIGHT * math.log((y[i] + _LN_FLOOR) / (point.y[i] + _LN_FLOOR))
        return
    liquid, vapor, total = ln_fugacities(m, x, point.P), ln_phis(m, _with_traces(point.y), point.P, False), 0.0
    for i in range(3):
        out[i] = math.exp(liquid[i] - vapor[i])
        total += out[i]
    for i in range(3):
        out[i] = out[i] / total - point.y[i]
    out[3], out[4], out[5] = _PRESSURE_WEIGHT * math.log(total), 0.0, 0.0


@compiled
def _best_split(m, P, z):
    """As `_flash`, for the two liquids of least G into which z splits. The feed is NaN if it is stable."""
    best, x, y, plane = (np.full((13, 3), np.nan), np.empty((3, 3))), z, z, ln_fugacities(m, z, P)
    least = z[0] * plane[0] + z[1] * plane[1] + z[2] * plane[2]
    for attempt in range(3):
        (w, _, instability), before = _further_liquid(m, P, plane, x, y), least
        for k in range(min(attempt + 1, 2) if instability > MARGIN else 0):
            kept = y if k else x
            first = _share(z, kept, w, 0), _share(z, kept, w, 1), _share(z, kept, w, 2)
            work, inverse = _flash(m, P, first, (z[0] - first[0], z[1] - first[1], z[2] - first[2]), _SLACK)
            G = _imbalance(m, P, work[0], work[1], work[2], 0.0, work[4])
            if G < least - 1e-6:
                best, least = (work, inverse), G
        if least == before:
            break
        x, y = _liquids(best[0][0], best[0][1])
        plane = _plane(m, P, x, y, best[0][1])
    return best


@compiled
def _share(z, x, w, i):
    return z[i] * x[i] / (x[i] + 0.5 * w[i])


@compiled
def ternary_residuals(point, p, tether, out, gradient):
    """Fills `out`, and `gradient` as [residual, pair, parameter] unless it is empty. `p` is changed and put back."""
    m, P, x = ternary(point, p), point.P, _with_traces(point.x)
    if point.kind == TIE_LINE:
        work, inverse = _flash(m, P, x, _with_traces(point.y), tether)
    elif point.kind == TWO_LIQUIDS or P < _LOW_PRESSURE:
        (work, inverse), tether = _best_split(m, P, x), _SLACK
    else:
        work, inverse = np.full((13, 3), np.nan), np.empty((3, 3))
    is_split = not math.isnan(work[0, 0])
    x, y = _liquids(work[0], work[1]) if is_split else (x, x)
    _errors(m, point, x, y, out)
    w, separation, instability = x, 0.0, 0.0
    if is_split and point.kind != BOILING:
        w, separation, instability = _further_liquid(m, P, _plane(m, P, x, y, work[1]), x, y)
    out[6] = FURTHER_WEIGHT * instability
    gradient[:] = 0.0
    if not np.isfinite(out).all():
        out[:] = 1.0
        return
    if not (gradient.size and out.any()):
        return
    z, t, measured, F, trial, other, moved = work[0], work[1], work[2], work[3], work[4], work[5], np.empty(RESIDUALS)
    for pair in range(3):
        count = parameter_count(p[pair], point.is_classical[pair])
        u = pair_position(p[pair], point.is_classical[pair], point.T, point.T0[pair])
        for k in range(count):
            lower = lower_power(k, count)
            if lower >= 0:
                for r in range(RESIDUALS):
                    gradient[r, pair, k] = gradient[r, pair, lower] * u
                continue
            before, step = p[pair, k], _STEP * (UNITS[k] if count == PARAMETERS else 1)
            p[pair, k] += step
            changed, p[pair, k], first, second = ternary(point, p), before, x, y
            if is_split:
                _imbalance(changed, P, z, t, measured, tether, other)
                for i in range(3):
                    trial[i] = t[i]
                    for j in range(3):
                        trial[i] -= inverse[i, j] * (other[j] - F[j])
                first, second = _liquids(z, trial)
            _errors(changed, point, first, second, moved)
            moved[6] = 0.0
            if instability:
                plane = _plane(changed, P, first, second, t)
                moved[6] = FURTHER_WEIGHT * _instability(changed, P, plane, w, separation)
            for r in range(RESIDUALS):
                slope = (moved[r] - out[r]) / step
                gradient[r, pair, k] = slope if math.isfinite(slope) else 0.0


@compiled
def pairs_of(point, parameters):
    """The rows of `parameters` of the point's three pairs."""
    p = np.empty((3, parameters.shape[1]))
    for k in range(3):
        p[k] = parameters[point.pairs[k]]
    return p


@compiled
def all_residuals(points, parameters, tether):
    """A row for each point. `parameters` has a row for each pair."""
    values, none = np.empty((len(points), RESIDUALS)), np.empty((0, 0, 0))
    for k in range(len(points)):
        ternary_residuals(points[k], pairs_of(points[k], parameters), tether, values[k], none)
    return values
