"""Viscosity and thermal conductivity by entropy scaling, compiled. entropy_scaling.py has the equations.

Dilute gases mix by Wilke's rule, and for λ by Mason and Saxena's, with Sutherland's law through each gas's viscosity.
For η, a mixture's f is the mean of the compounds' own at the mixture's T and v/b, weighted by x·b^0.4. For λ, it is the
mean by moles at the mixture's s.
"""

import math

from thermo_pkg.constants import R
from thermo_pkg.kit import Vector, kernel, routine, tail
from thermo_pkg_plugins.transport.mixture import Mixture, pair_factor, rise
from thermo_pkg_plugins.transport.reference import (
    AT_B,
    AT_COVOLUME,
    AT_Q,
    AT_S,
    AT_T,
    AT_Y,
    AVOGADRO,
    HEAD,
    OMEGA_B,
    Q_CRITICAL,
    Y_CRITICAL,
    attraction_integral,
    pure_entropy,
)

ENTROPY_KNOTS = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.5, 7.0, 9.0, 12.0)  # in s/s_c
DILUTE_KNOTS = (-1.0, -0.5, 0.0, 0.5, 1.0, 2.0, 3.0, 4.0)  # in ln Tr
_ENTROPY_COUNT, _DILUTE_COUNT = len(ENTROPY_KNOTS), len(DILUTE_KNOTS)

# A compound's parameters start with the slopes of its curve in s/s_c. Then come its three corrections, the size of
# the critical enhancement, and the dilute gas's logarithm at its first knot, with its slopes in ln Tr.
AT_PRESSURE, AT_HOT, AT_BOTH, AT_CRITICAL, AT_DILUTE = range(_ENTROPY_COUNT, _ENTROPY_COUNT + 5)
PARAMETER_COUNT = AT_DILUTE + 1 + _DILUTE_COUNT

_BOLTZMANN = R / AVOGADRO
_B_SCALE = 4.0  # a cubic's liquid is too stiff from about this bP/(RT), or 100 MPa for hexane
_GLASS = 30.0  # the exponent of about 1e9 Pa s, beyond which it grows only as a logarithm, and cannot overflow
_VISCOSITY_WEIGHT = 0.4  # the power of b by which a compound counts in a dense phase, as measured mixtures have it

# Olchowy and Sengers's simplified crossover, with one set of constants for all fluids.
_CORRELATION_LENGTH, _AMPLITUDE, _CRITICAL_EXPONENT, _CUTOFF_LENGTH = 0.194e-9, 0.0496, 0.63 / 1.239, 0.5e-9
_Q_FAR = Q_CRITICAL / 2  # at about 1.5 Tc, where no enhancement is left
_TYPICAL_CV, _TYPICAL_VISCOSITY = 8.0, 0.35  # near the critical point, in R and in ρ^(2/3)·√(mkT)
_SHARPENING = 0.2  # near its critical point a fluid is more compressible than a cubic is
_LEAST_STIFFNESS = 1e-3  # keeps the peak finite


@routine
def viscosities(mixture: Mixture, count: int, rows: Vector, scratch: Vector, out: Vector) -> None:
    reference, n = mixture.reference, mixture.reference.n
    for j in range(count):
        row = tail(rows, j * (HEAD + n))
        T, x = row[AT_T], tail(row, HEAD)
        mass = weights = exponent = 0.0
        for i in range(n):
            if x[i] > 0:
                weight = x[i] * reference.b[i] ** _VISCOSITY_WEIGHT
                exponent += weight * _exponent(mixture, i, row, pure_entropy(reference, i, T, row[AT_Y]))
                mass += x[i] * mixture.molar_mass[i]
                weights += weight
        exponent *= pair_factor(mixture, T, x, scratch) / weights
        for i in range(n):
            if x[i] > 0:
                scratch[i] = scratch[n + i] = _dilute(mixture, i, T) * math.sqrt(mixture.molar_mass[i])
        out[j] = _wilke(mixture, x, scratch, tail(scratch, n)) + _excess(row, exponent) * math.sqrt(mass)


@routine
def conductivities(mixture: Mixture, count: int, rows: Vector, scratch: Vector, out: Vector) -> None:
    reference, n = mixture.reference, mixture.reference.n
    for j in range(count):
        row = tail(rows, j * (HEAD + n))
        T, x = row[AT_T], tail(row, HEAD)
        mass = exponent = enhancement = Tc = Tc_squared = 0.0
        factor = pair_factor(mixture, T, x, scratch)
        for i in range(n):
            if x[i] > 0:
                exponent += x[i] * _exponent(mixture, i, row, row[AT_S])
                enhancement += x[i] * mixture.parameters[i][AT_CRITICAL]
                mass += x[i] * mixture.molar_mass[i]
                Tc += x[i] * reference.Tc[i]
                Tc_squared += x[i] * reference.Tc[i] ** 2
                root_mass = math.sqrt(mixture.molar_mass[i])
                scratch[i] = _dilute(mixture, i, T) / root_mass
                area, sutherland = mixture.collisions[i][0], mixture.collisions[i][1] * reference.Tc[i]
                scratch[n + i] = root_mass / (area * reference.b[i] ** (2 / 3) * (T + sutherland))
        # The peak is lower for a mixture, and the more so as its compounds differ.
        enhancement *= _enhancement(row, _LEAST_STIFFNESS + abs(Tc_squared / (Tc * Tc) - 1))
        dense = (_excess(row, exponent * factor) + enhancement) / math.sqrt(mass)
        out[j] = R * (_wilke(mixture, x, scratch, tail(scratch, n)) + dense)


@kernel
def _unit(T: float, v: float) -> float:
    """ρ^(2/3)·√(mkT) for a molar mass of 1, with ρ molecules in a unit of volume."""
    return float((AVOGADRO / v) ** (2 / 3) * math.sqrt(_BOLTZMANN * T / AVOGADRO))


@kernel
def _dilute(mixture: Mixture, i: int, T: float) -> float:
    Tc, parameters = mixture.reference.Tc[i], mixture.parameters[i]
    change = rise(mixture.knots[1], _DILUTE_COUNT, tail(parameters, AT_DILUTE + 1), math.log(T / Tc))
    return _unit(Tc, mixture.reference.b[i]) * math.exp(parameters[AT_DILUTE] + change)


@kernel
def _exponent(mixture: Mixture, i: int, row: Vector, s: float) -> float:
    """The compound's curve, corrected for what the cubic's entropy misses at high pressures and above Tc."""
    parameters, reference = mixture.parameters[i], mixture.reference
    curve = rise(mixture.knots[0], _ENTROPY_COUNT, parameters, s / reference.s_critical[i])
    hot, compressed = 1 / (1 + (reference.Tc[i] / row[AT_T]) ** 4), math.log1p(row[AT_B] / _B_SCALE)
    correction = parameters[AT_PRESSURE] * compressed + hot * (parameters[AT_HOT] + parameters[AT_BOTH] * compressed)
    return curve * math.exp(correction)


@kernel
def _excess(row: Vector, exponent: float) -> float:
    bounded = exponent if exponent < _GLASS else _GLASS + math.log1p(exponent - _GLASS)
    return _unit(row[AT_T], row[AT_COVOLUME] * (1 + row[AT_Y]) * row[AT_S]) * math.expm1(bounded)


@kernel
def _wilke(mixture: Mixture, x: Vector, values: Vector, viscosity: Vector) -> float:
    """The mean of the dilute gases' values. Only the ratios of `viscosity` count, and it is written over."""
    n, mass, total = mixture.reference.n, mixture.molar_mass, 0.0
    for i in range(n):
        if x[i] > 0:
            viscosity[i] = math.sqrt(viscosity[i] / math.sqrt(mass[i]))
    for i in range(n):
        if x[i] > 0:
            collisions = 0.0
            for k in range(n):
                if x[k] > 0:
                    collisions += x[k] * (1 + viscosity[i] / viscosity[k]) ** 2 / math.sqrt(8 + 8 * mass[i] / mass[k])
            total += x[i] * values[i] / collisions
    return total


@kernel
def _stiffness(y: float, q: float) -> float:
    """(∂P/∂ρ)/(RT)."""
    return (1 + 1 / y) ** 2 - 2 * q * (y + 2) * ((1 + y) / (y * (y + 4) + 2)) ** 2


@kernel
def _enhancement(row: Vector, least_stiffness: float) -> float:
    """The critical enhancement of λ/R for a molar mass of 1."""
    T, y, q = row[AT_T], row[AT_Y], row[AT_Q]
    stiffness = math.hypot(max(_stiffness(y, q), 0.0), least_stiffness)
    density, v = (1 + Y_CRITICAL) / (1 + y), row[AT_COVOLUME] * (1 + y)
    susceptibility = OMEGA_B * (1 + Y_CRITICAL) * density * (1 / stiffness - 1 / _stiffness(y, _Q_FAR))
    if susceptibility < 1e-12:
        return 0.0
    length = _CORRELATION_LENGTH * (susceptibility / _AMPLITUDE) ** _CRITICAL_EXPONENT
    a_slope = (row[AT_S] - math.log1p(1 / y)) / attraction_integral(y)  # −(da/dT)/(bR)
    cp_less_cv = ((1 + y) * (1 / y + a_slope / (y * (y + 4) + 2))) ** 2 / stiffness
    Y = length / _CUTOFF_LENGTH
    background = -math.expm1(-1 / (1 / Y + (Y / density) ** 2 / 3))
    crossover = cp_less_cv * (math.atan(Y) - background) + _TYPICAL_CV * (Y - background)
    diffusivity = _BOLTZMANN * T / (6 * math.pi * _TYPICAL_VISCOSITY * _unit(T, v) * length)
    return float(2 / math.pi * max(crossover, 0.0) * diffusivity / v * (1 + susceptibility) ** _SHARPENING)
