"""Vector arithmetic in compiled code, eight numbers at a time.

    for k in blocks(n):
        y[k] = exp(2 * x[k])
        total += lane_sum(y[k], k)

A compiler's own vectorizer gives up on loops as short as a mixture. Lanes past `n` hold rubbish, which a store writes
over the entries that follow and which `lane_sum` and `lane_max` leave out. The bodies here state the meaning, and
`codegen/lanes.py` has the machine code.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from thermo_pkg.native.compiler.structs import LANES, Vector

WIDE = 16  # the lanes of a wide block, whose chains of dependent steps the processor can overlap


def blocks(n: int, start: int = 0) -> Iterator[slice]:
    """The blocks that cover `start` to `n`. The first begins at a multiple of eight."""
    return (slice(i, min(i + LANES, n)) for i in range(start - start % LANES, n, LANES))


def one_block() -> slice:
    """The first eight entries."""
    return slice(0, LANES)


def wide_block() -> slice:
    return slice(0, WIDE)


def lane_numbers() -> Any:
    return np.arange(float(LANES))


def lanes_of(values: Any, block: slice) -> Any:
    """A vector's block, or else one number in all of that block's lanes."""
    return values[block] if np.ndim(values) else values


def lane_bits(condition: Any) -> int:
    """Bit i is set where lane i is true."""
    return sum(1 << int(i) for i in np.flatnonzero(condition))


def first_lane(bits: int) -> int:
    """The lowest bit that is set. `bits &= bits - 1` clears it."""
    return (bits & -bits).bit_length() - 1


def lane_sum(values: Any, block: slice) -> float:
    return float(np.sum(values))


def lane_max(values: Any, block: slice) -> float:
    """The largest lane. A NaN is passed over."""
    return float(np.nanmax(values))


def in_all_lanes(value: float) -> Any:
    return value


def where(condition: Any, a: Any, b: Any) -> Any:
    return np.where(condition, a, b)


def exp(values: Any) -> Any:
    """It gives zero below −708, and never infinity."""
    return np.exp(values)


def log(values: Any) -> Any:
    """Of lanes, where it gives −708 for zero, or of a number."""
    return np.log(values)


def sqrt(values: Any) -> Any:
    return np.sqrt(values)


def tail(vector: Vector, start: int) -> Vector:
    return vector[start:]


def block_at(vector: Vector, place: int) -> Any:
    """The lanes of a vector that holds one block after another."""
    return vector[LANES * place : LANES * (place + 1)]


def set_block(vector: Vector, place: int, values: Any) -> None:
    vector[LANES * place : LANES * (place + 1)] = values


def transpose(source: Vector, target: Vector) -> None:
    """Of eight blocks."""
    target[: LANES**2] = source[: LANES**2].reshape(LANES, LANES).T.ravel()


def floor(values: Any) -> Any:
    return np.floor(values)
