"""The bounded functions of temperature in which `auto` states its pair parameters.

Each is c0 + c1·u + c2·u², where u = (T³ − T0³)/(T³ + T0³) runs from −1 to 1. So no parameter can explode, however far
a calculation strays from the data.
"""

from typing import Any

import numpy as np

from thermo_pkg.kit import kernel, sqrt

ROOM = 330.0  # K, where most liquid mixtures are measured
_LIQUID_RANGE = 0.7  # of the higher Tc
MOST_EXPONENT = 4.0
COLD = 0.6  # of T0. Hardly any pair has data below it.


def middle_temperature(Tc1: Any, Tc2: Any) -> Any:
    """T0 of a pair: 330 K, or less if both compounds are gases there."""
    return np.minimum(ROOM, _LIQUID_RANGE * np.maximum(Tc1, Tc2))


def position(T: Any, T0: Any) -> Any:
    """u."""
    cube = (T / T0) ** 3
    return (cube - 1) / (cube + 1)


def polynomial(c0: Any, c1: Any, c2: Any, u: Any) -> Any:
    return c0 + u * (c1 + u * c2)


def held_temperature(T: Any, T_cold: Any) -> Any:
    """T down to `T_cold`. It then levels off, and is 5/6 of that from 2/3 of that down.

    A negative τ enters ln γ as τ·exp(−α·τ), which at the true T would dissolve water in liquid air.
    """
    depth = np.minimum(np.maximum(3 - 3 * T / T_cold, 0.0), 1.0)
    return np.maximum(T, T_cold * (2 / 3)) + T_cold * depth**3 * (2 - depth) / 6


@kernel
def held_with_derivatives(T: float, T_cold: Any) -> tuple[Any, Any, Any]:
    """The held temperature, and the two derivatives of its logarithm in ln T, compiled."""
    ratio = 3 * T / T_cold
    depth = min(max(3 - ratio, 0.0), 1.0)
    held = max(T_cold * (2 / 3), T) + T_cold * depth * depth * depth * (2 - depth) * (1 / 6)
    share = T / held
    slope = share * (1 - depth * depth * (3 - 2 * depth))
    return held, slope, slope * (1 - slope) + 6 * share * ratio * depth * (1 - depth)


def levelled(exponent: Any) -> Any:
    """NRTL's α·τ, nearly unchanged up to half of MOST_EXPONENT, and never beyond that.

    It grows as 1/T, and would give cold mixtures false liquids at mole fractions as small as exp(−α·τ).
    """
    return exponent / (1 + (exponent / MOST_EXPONENT) ** 8) ** 0.125


@kernel
def levelled_with_derivatives(exponent: Any) -> tuple[Any, Any, Any]:
    """The function and its two derivatives, compiled."""
    ratio = exponent * (1 / MOST_EXPONENT)
    square = ratio * ratio
    sixth = square * square * square
    damping = 1 / (1 + sixth * square)
    share = sqrt(sqrt(sqrt(damping)))
    return exponent * share, share * damping, (-9 / MOST_EXPONENT) * share * damping * damping * sixth * ratio


@kernel
def with_derivatives(c0: Any, c1: Any, c2: Any, T0_cubed: Any, T_cubed: Any) -> tuple[Any, Any, Any]:
    """The function and its two derivatives in ln T, compiled."""
    u = (T_cubed - T0_cubed) / (T_cubed + T0_cubed)
    u_t = 1.5 * (1 - u * u)
    slope = c1 + 2 * c2 * u
    return c0 + u * (c1 + u * c2), slope * u_t, (2 * c2 * u_t - 3 * u * slope) * u_t
