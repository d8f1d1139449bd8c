"""Where a search in T or in P goes next."""

import math

from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.solvers.workspace.memory import (
    ABOVE_RANGE,
    BELOW_RANGE,
    FAILED,
    FROZEN_T,
    Bracket,
)
from thermo_pkg.solvers.workspace.record import (
    AT_T,
)

STEPS = 120
_T_STRIDE, _P_STRIDE = 0.15, 1.5  # the first reach for a bracket's missing end, in ln T and in ln P
_CENTRAL = 0.48  # a suggestion further from the bracket's middle, as a share of its width, would barely narrow it


@routine
def open_bracket(bracket: Bracket, low: float, high: float, start: float, slope: float) -> None:
    bracket.low, bracket.high, bracket.next, bracket.slope = low, high, min(max(start, low), high), slope
    bracket.has_low = bracket.has_high = bracket.is_low_tried = bracket.is_high_tried = False
    bracket.steps_left, bracket.stride = STEPS, 1.0


@kernel
def step_aside(bracket: Bracket, variable: int) -> None:
    """From a flash that has failed. In T, those that do are mostly far too cold for the model."""
    bracket.steps_left -= 10
    if variable == AT_T and not bracket.is_low_tried:
        bracket.next = min(math.sqrt(bracket.next * bracket.high), 1.5 * bracket.next)
    else:
        bracket.next = bracket.next**0.99 * math.sqrt(bracket.low * bracket.high) ** 0.01 * (1 - 1e-13)


@routine
def pass_over(bracket: Bracket, error: float, variable: int) -> int:
    """Go on from a place that has no state to keep, and of which only the side is known."""
    status = record_side(bracket, error, False)
    choose_next(bracket, math.nan, variable)
    return status


@routine
def record_side(bracket: Bracket, error: float, is_stored: bool) -> int:
    """Move one end of the bracket to `next`, and say if the answer lies beyond the limits."""
    bracket.steps_left -= 1
    if error > 0:
        is_beyond = bracket.next <= bracket.low and not bracket.is_low_tried
        bracket.high, bracket.has_high, bracket.is_high_tried = bracket.next, is_stored, True
        return BELOW_RANGE if is_beyond else FAILED
    is_beyond = bracket.next >= bracket.high and not bracket.is_high_tried
    bracket.low, bracket.has_low, bracket.is_low_tried = bracket.next, is_stored, True
    return ABOVE_RANGE if is_beyond else FAILED


@routine
def choose_next(bracket: Bracket, suggestion: float, variable: int) -> None:
    low, high = bracket.low, bracket.high
    if bracket.is_low_tried and bracket.is_high_tried:
        is_central = abs(math.log(suggestion / low) / math.log(high / low) - 0.5) < _CENTRAL
        bracket.next = suggestion if is_central and bracket.steps_left % 2 else math.sqrt(low * high)
        if high - low < 4e-16 * high:
            bracket.steps_left = 0
        return
    factor = math.exp(bracket.stride * (_T_STRIDE if variable == AT_T else _P_STRIDE))
    wanted = suggestion / low if bracket.is_low_tried else high / suggestion
    if bracket.stride == 1 and 1.001 < wanted < factor**5:
        factor = wanted
    bracket.stride *= 1.5
    if variable == AT_T and high > FROZEN_T and not bracket.is_low_tried:
        low = max(low, FROZEN_T)  # flashes may fail below it, and must hide nothing warmer
    bracket.next = min(low * factor, high) if bracket.is_low_tried else max(high / factor, low)
