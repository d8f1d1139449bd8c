"""Teaches numba the functions of `compiler/lanes.py`, as operations on LLVM's vectors."""

# numba has no annotations.
# mypy: disable-error-code="untyped-decorator"

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils, imputils
from numba.core.typing import signature, templates

from thermo_pkg.native.codegen import lane_math
from thermo_pkg.native.compiler.lanes import (
    WIDE,
    block_at,
    blocks,
    exp,
    first_lane,
    floor,
    in_all_lanes,
    lane_bits,
    lane_max,
    lane_numbers,
    lane_sum,
    lanes_of,
    log,
    one_block,
    set_block,
    sqrt,
    tail,
    transpose,
    where,
    wide_block,
)
from thermo_pkg.native.compiler.structs import LANES


class _Wide(types.Type):  # type: ignore[misc]
    """A type held in one LLVM vector."""

    def __init__(self, name: str, layout: Any) -> None:
        self.layout = layout
        super().__init__(name)

    def unify(self, context: Any, other: Any) -> Any:
        return self if other == types.float64 else None  # so that a sum can start from 0.0


class _Blocks(types.SimpleIteratorType):  # type: ignore[misc]
    layout = ir.LiteralStructType([ir.IntType(64).as_pointer(), ir.IntType(64)])  # the next start, and n


class _Width:
    """The types for one number of lanes."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.lanes = _Wide(f"{count} lanes", ir.VectorType(ir.DoubleType(), count))
        self.mask = _Wide(f"mask of {count}", ir.VectorType(ir.IntType(1), count))
        self.block = _Wide(f"block of {count}", ir.VectorType(ir.IntType(64), 2))  # its start, and n


_narrow, _wide = _Width(LANES), _Width(WIDE)
_blocks = _Blocks("blocks", _narrow.block)
_vector = types.CPointer(types.float64)
_index = ir.IntType(32)

for _class in (_Wide, _Blocks):
    extending.register_model(_class)(lambda manager, kind: extending.models.PrimitiveModel(manager, kind, kind.layout))


_FORMS: dict[Any, list[Any]] = {}  # the signatures of each function


def _define(function: Any, result: Any, *parameters: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Teach numba one form of `function`, from a generator of its code. A number stands for equal lanes."""

    def register(generate: Callable[..., Any]) -> Callable[..., Any]:
        if function not in _FORMS:  # one template for all forms, since numba tries each on every scalar operation
            methods = {"generic": lambda self, given, keywords: _find_form(function, given)}
            templates.infer_global(function)(type("Forms", (templates.AbstractTemplate,), methods))
        _FORMS.setdefault(function, []).append(signature(result, *parameters))
        extending.lower_builtin(function, *parameters)(lambda context, builder, _, values: generate(builder, *values))
        return generate

    return register


def _find_form(function: Any, given: Any) -> Any:
    """The first that fits, so that numbers alone stand for eight lanes."""
    if function.__module__ != blocks.__module__ and not any(isinstance(each, _Wide) for each in given):
        return None
    forms = (form for form in _FORMS[function] if len(form.args) == len(given))
    return next((form for form in forms if all(map(_fits, given, form.args))), None)


def _fits(given: Any, wanted: Any) -> bool:
    number = isinstance(given, types.Number) and wanted in (_narrow.lanes, _wide.lanes)
    return bool(given == wanted or number or (isinstance(given, types.Integer) and wanted == types.int64))


@_define(blocks, _blocks, types.int64)
def _all_blocks(builder: Any, n: Any, start: Any = None) -> Any:
    first = n.type(0) if start is None else builder.and_(start, n.type(-LANES))
    return cgutils.make_anonymous_struct(builder, [cgutils.alloca_once_value(builder, first), n])


_define(blocks, _blocks, types.int64, types.int64)(_all_blocks)


@extending.lower_builtin("iternext", _Blocks)
@imputils.iternext_impl(imputils.RefType.UNTRACKED)
def _next_block(context: Any, builder: Any, _: Any, values: Any, result: Any) -> None:
    counter, n = cgutils.unpack_tuple(builder, values[0], 2)
    start = builder.load(counter)
    # An empty instruction hides the count of steps, or LLVM would unroll these short loops and call memset for them.
    following = builder.add(start, n.type(LANES))
    builder.store(builder.asm(ir.FunctionType(n.type, [n.type]), "", "=r,0", [following], side_effect=False), counter)
    result.set_valid(builder.icmp_signed("<", start, n))
    block = builder.insert_element(_narrow.block.layout(None), start, _index(0))
    result.yield_(builder.insert_element(block, n, _index(1)))


def _inside(builder: Any, values: Any, block: Any, neutral: float) -> Any:
    count = builder.sub(builder.extract_element(block, _index(1)), builder.extract_element(block, _index(0)))
    inside = builder.icmp_signed("<", lane_math.whole_numbers(range(LANES)), lane_math.splat(builder, count, LANES))
    return builder.select(inside, values, lane_math.constant(neutral, values))


@_define(lane_sum, types.float64, _narrow.lanes, _narrow.block)
def _sum(builder: Any, values: Any, block: Any) -> Any:
    return lane_math.fold(builder, _inside(builder, values, block, 0), lane_math.add)


@_define(lane_max, types.float64, _narrow.lanes, _narrow.block)
def _max(builder: Any, values: Any, block: Any) -> Any:
    numbers = lane_math.larger(
        builder, lane_math.constant(-math.inf, values), _inside(builder, values, block, -math.inf)
    )
    return lane_math.fold(builder, numbers, lane_math.larger)


def _block(builder: Any, vector: Any, place: Any) -> Any:
    return builder.gep(builder.bitcast(vector, _narrow.lanes.layout.as_pointer()), [place])


@_define(block_at, _narrow.lanes, _vector, types.int64)
def _load_block(builder: Any, vector: Any, place: Any) -> Any:
    return builder.load(_block(builder, vector, place), align=8)


@_define(set_block, types.none, _vector, types.int64, _narrow.lanes)
def _store_block(builder: Any, vector: Any, place: Any, values: Any) -> Any:
    builder.store(values, _block(builder, vector, place), align=8)
    return cgutils.voidptr_t(None)


@_define(transpose, types.none, _vector, _vector)
def _transpose(builder: Any, source: Any, target: Any) -> Any:
    """Each round swaps one bit of the row's number with that of the lane's."""
    rows = [_load_block(builder, source, _index(row)) for row in range(LANES)]
    for bit in (1, 2, 4):
        low = lane_math.whole_numbers([lane - bit + LANES if lane & bit else lane for lane in range(LANES)], 32)
        high = lane_math.whole_numbers([lane + LANES if lane & bit else lane + bit for lane in range(LANES)], 32)
        rows = [
            builder.shuffle_vector(rows[row & ~bit], rows[row | bit], high if row & bit else low)
            for row in range(LANES)
        ]
    for row, values in enumerate(rows):
        _store_block(builder, target, _index(row), values)
    return cgutils.voidptr_t(None)


def _define_memory(width: _Width) -> None:
    lanes, block = width.lanes, width.block

    def place(builder: Any, vector: Any, k: Any) -> Any:
        return builder.bitcast(builder.gep(vector, [builder.extract_element(k, _index(0))]), lanes.layout.as_pointer())

    @_define(operator.setitem, types.none, _vector, block, lanes)
    def store(builder: Any, vector: Any, k: Any, values: Any) -> Any:
        builder.store(values, place(builder, vector, k), align=8)
        return cgutils.voidptr_t(None)

    @extending.lower_cast(types.Number, lanes)
    def broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
        return lane_math.splat(builder, context.cast(builder, value, source, types.float64), width.count)

    for function in (operator.getitem, lanes_of):
        _define(function, lanes, _vector, block)(lambda b, vector, k: b.load(place(b, vector, k), align=8))
    _define(lanes_of, lanes, lanes, block)(lambda b, x, k: x)


def _define_arithmetic(width: _Width) -> None:
    lanes, mask = width.lanes, width.mask
    _define(where, lanes, mask, lanes, lanes)(lambda b, condition, x, y: b.select(condition, x, y))
    _define(lane_bits, types.int64, mask)(lambda b, x: b.zext(b.bitcast(x, ir.IntType(width.count)), ir.IntType(64)))
    for function in (operator.and_, operator.iand):
        _define(function, mask, mask, mask)(lambda b, x, y: b.and_(x, y))
    _define(operator.or_, mask, mask, mask)(lambda b, x, y: b.or_(x, y))
    _define(operator.invert, mask, mask)(lambda b, x: b.not_(x))
    _define(max, lanes, lanes, lanes)(lane_math.larger)
    _define(min, lanes, lanes, lanes)(lane_math.smaller)
    _define(exp, lanes, lanes)(lane_math.exp)
    _define(log, lanes, lanes)(lane_math.log)
    _define(sqrt, lanes, lanes)(lambda b, x: lane_math.call(b, "sqrt", x))
    _define(floor, lanes, lanes)(lambda b, x: lane_math.call(b, "floor", x))
    _define(abs, lanes, lanes)(lambda b, x: lane_math.call(b, "fabs", x))
    _define(operator.neg, lanes, lanes)(lambda b, x: b.fneg(x))
    for name, instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
        for function in (getattr(operator, name), getattr(operator, "i" + name)):
            _define(function, lanes, lanes, lanes)(lambda b, x, y, op=instruction: getattr(b, op)(x, y))
    for function, symbol in {operator.lt: "<", operator.gt: ">", operator.eq: "=="}.items():
        _define(function, mask, lanes, lanes)(lambda b, x, y, symbol=symbol: b.fcmp_ordered(symbol, x, y))


_define(tail, _vector, _vector, types.int64)(lambda b, vector, start: b.gep(vector, [start]))
_define(log, types.float64, types.float64)(lambda b, x: b.call(b.module.declare_intrinsic("llvm.log", [x.type]), [x]))
_define(one_block, _narrow.block)(lambda b: _narrow.block.layout([0, LANES]))
_define(wide_block, _wide.block)(lambda b: _wide.block.layout([0, WIDE]))
_define(lane_numbers, _narrow.lanes)(lambda b: _narrow.lanes.layout([float(i) for i in range(LANES)]))
_define(in_all_lanes, _narrow.lanes, _narrow.lanes)(lambda b, x: x)
_define(first_lane, types.int64, types.int64)(lambda b, bits: b.cttz(bits, ir.IntType(1)(1)))
for _width in (_narrow, _wide):
    _define_memory(_width)
    _define_arithmetic(_width)
