"""Generates the LLVM code of elementary functions on lanes. Each is good to about one unit in the last place."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba.core import cgutils

# ln 2 in two parts, of which the first times any exponent is exact.
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
# Adding it rounds a small number to a whole one, which then stands in the lowest bits.
_ROUNDER, _ROUNDER_BITS = 1.5 * 2.0**52, 0x4338000000000000
_SQRT_HALF_BITS = 0x3FE6A09E667F3BCD


def constant(value: float, like: Any) -> Any:
    return like.type([float(value)] * like.type.count)


def whole_numbers(values: Sequence[int], bits: int = 64) -> Any:
    return ir.VectorType(ir.IntType(bits), len(values))(list(values))


def splat(builder: Any, scalar: Any, width: int) -> Any:
    first = builder.insert_element(ir.VectorType(scalar.type, width)(None), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, whole_numbers([0] * width, 32))


def call(builder: Any, name: str, x: Any, *more: Any) -> Any:
    """One of LLVM's functions. Further arguments may be plain numbers."""
    values = [x, *(constant(each, x) if isinstance(each, int | float) else each for each in more)]
    kind = ir.FunctionType(x.type, [x.type] * len(values))
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{x.type.count}f64"), values)


def add(builder: Any, x: Any, y: Any) -> Any:
    return builder.fadd(x, y)


def larger(builder: Any, x: Any, y: Any) -> Any:
    """As Python's max, it gives `x` if either is NaN."""
    return builder.select(builder.fcmp_ordered(">", y, x), y, x)


def smaller(builder: Any, x: Any, y: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", y, x), y, x)


def fold(builder: Any, x: Any, combine: Callable[..., Any]) -> Any:
    width = distance = x.type.count
    while distance := distance // 2:
        x = combine(builder, x, builder.shuffle_vector(x, x, whole_numbers([i ^ distance for i in range(width)], 32)))
    return builder.extract_element(x, ir.IntType(32)(0))


def exp(builder: Any, x: Any) -> Any:
    """2^k·e^r, with |r| ≤ ln(2)/2."""
    bounded = smaller(builder, larger(builder, x, constant(-708, x)), constant(709, x))
    shifted = call(builder, "fmuladd", bounded, 1 / math.log(2), _ROUNDER)
    k = builder.fsub(shifted, constant(_ROUNDER, x))
    r = call(builder, "fmuladd", k, -_LN2_LOW, call(builder, "fmuladd", k, -_LN2_HIGH, bounded))
    series = _polynomial(builder, r, [1 / math.factorial(j) for j in range(1, 14)])
    power = builder.shl(builder.add(_bits(builder, shifted), _whole(1023, x)), _whole(52, x))
    result = builder.fmul(call(builder, "fmuladd", r, series, 1), builder.bitcast(power, x.type))
    return builder.select(builder.fcmp_ordered("<", x, constant(-708, x)), constant(0, x), result)


def log(builder: Any, x: Any) -> Any:
    """k·ln 2 + 2·atanh((m − 1)/(m + 1)), with m between √½ and √2."""
    bits = _bits(builder, larger(builder, x, constant(math.exp(-708), x)))
    exponent = builder.ashr(builder.sub(bits, _whole(_SQRT_HALF_BITS, x)), _whole(52, x))
    m = builder.bitcast(builder.sub(bits, builder.shl(exponent, _whole(52, x))), x.type)
    k = builder.fsub(builder.bitcast(builder.add(exponent, _whole(_ROUNDER_BITS, x)), x.type), constant(_ROUNDER, x))
    s = builder.fdiv(builder.fsub(m, constant(1, x)), builder.fadd(m, constant(1, x)))
    series = _polynomial(builder, builder.fmul(s, s), [2 / (2 * j + 1) for j in range(11)])
    result = call(builder, "fmuladd", s, series, builder.fmul(k, constant(math.log(2), x)))
    return builder.select(builder.fcmp_ordered("<", x, constant(math.inf, x)), result, x)


def _whole(value: int, like: Any) -> Any:
    return whole_numbers([value] * like.type.count)


def _bits(builder: Any, x: Any) -> Any:
    return builder.bitcast(x, _whole(0, x).type)


def _polynomial(builder: Any, x: Any, coefficients: Sequence[float]) -> Any:
    """Estrin's scheme, whose steps can run side by side."""
    terms = [constant(coefficient, x) for coefficient in coefficients]
    while len(terms) > 1:
        pairs = [call(builder, "fmuladd", high, x, low) for low, high in zip(terms[::2], terms[1::2], strict=False)]
        terms, x = pairs + terms[2 * len(pairs) :], builder.fmul(x, x)
    return terms[0]
