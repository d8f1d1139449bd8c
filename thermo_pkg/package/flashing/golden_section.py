"""Searches around a local minimum that a scan has passed over, for a place where the function reaches zero."""

import math
from collections.abc import Callable

Sample = tuple[float, float]  # T or P, and the function there
_GOLDEN = (3 - math.sqrt(5)) / 2


def zero_near_minimum(function: Callable[[float], float], first: Sample, middle: Sample, last: Sample) -> float | None:
    """A place where it is at or below zero, by golden-section search. The middle point must be the lowest."""
    low, high = sorted((first, last))
    while middle[1] > 0:
        # Even a function with a corner cannot fall much further than its sides rise.
        if high[0] < low[0] * (1 + 1e-11) or (
            high[0] < low[0] * 1.01 and middle[1] > 10 * (max(low[1], high[1]) - middle[1])
        ):
            return None
        is_above = high[0] / middle[0] > middle[0] / low[0]
        place = middle[0] * ((high if is_above else low)[0] / middle[0]) ** _GOLDEN
        probe = (place, function(place))
        if probe[1] < middle[1]:
            low, middle, high = (middle, probe, high) if is_above else (low, probe, middle)
        else:
            low, high = (low, probe) if is_above else (probe, high)
    return middle[0]
