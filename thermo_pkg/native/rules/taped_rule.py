"""Turns a recorded mixing rule into tapes, and runs them where a compiled rule's routines would run."""

import math
from collections.abc import Sequence

import numpy as np

from thermo_pkg.interfaces.compiled_rule import COMPOSITION, THERMAL, Mix, PureTerms, Rule
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import one_block, tail
from thermo_pkg.native.compiler.structs import LANES, Address, IntVector, Matrix, Struct, Vector, call_address
from thermo_pkg.native.compiler.table import LAYERS
from thermo_pkg.native.rules.numpy_rule import TRACE
from thermo_pkg.native.rules.recorded_rule import RecordedRule
from thermo_pkg.native.tape.calculus import degree, gradient, slopes_of
from thermo_pkg.native.tape.fusion import fused
from thermo_pkg.native.tape.graph import FAST, SLOW, Graph
from thermo_pkg.native.tape.layout import Layout, linearized
from thermo_pkg.native.tape.running import ChainRule, Tape, run_chain_rule, run_tape

_DEGREES = (2, 1)  # a rule's derivatives are those of n²a and nb


class _Tapes(Struct):
    """The first slots hold the mole numbers, then √a with its derivatives, and then T."""

    at_T: Tape
    at_T_thermal: Tape
    values: Tape
    partials: Tape  # what the chain rule needs beyond the values
    thermal: Tape
    chain_rule: ChainRule
    value_slots: IntVector  # of a, b, a_n and b_n
    thermal_slots: IntVector  # of a_t, b_t, a_nt, b_nt, a_tt and b_tt
    tangent_places: IntVector  # of a_n and b_n


class _Memory(Struct):
    tapes: _Tapes
    values: Vector
    tangents: Vector
    fallback: Address  # what takes over where a tape's result is not finite


class TapedRule:
    def __init__(self, rule: RecordedRule) -> None:
        graph, a_and_b = rule.graph.copy(), rule.a_and_b
        moles, T, sqrt_a, n = rule.moles, rule.T, rule.sqrt_a, len(rule.moles)
        is_homogeneous = [degree(graph, node) == power for node, power in zip(a_and_b, _DEGREES, strict=True)]
        self.is_quadratic = all(is_homogeneous)
        (a, *a_n), (b, *b_n) = (
            _with_gradient(graph, node, moles) if is_total else _of_mole_numbers(graph, node, power, moles)
            for node, power, is_total in zip(a_and_b, _DEGREES, is_homogeneous, strict=True)
        )
        values = fused(graph, [a, b, *a_n, *b_n])
        slopes = {T: T, **dict(zip(sqrt_a, sqrt_a[n:], strict=False))}  # in ln T
        thermal = slopes_of(graph, values, slopes)
        thermal += slopes_of(graph, thermal[:2], slopes)
        rows = linearized(graph, values[2:], moles)
        partials = [partial for row in rows.values() for partial, _ in row]

        layout = Layout(graph, [*moles, *sqrt_a, T])
        tapes = {
            "at_T": layout.tape(values + partials, SLOW),
            "at_T_thermal": layout.tape(thermal, SLOW),
            "values": layout.tape(values, FAST),
            "partials": layout.tape(partials, FAST),
            "thermal": layout.tape(thermal, FAST),
        }
        chain_rule, places = layout.chain_rule(rows, values[2:])
        self._values = layout.values()
        self._tapes = _Tapes(
            **tapes,
            chain_rule=chain_rule,
            value_slots=layout.slots(values),
            thermal_slots=layout.slots(thermal),
            tangent_places=places,
        )

    def instance(self, fallback: Address | None) -> Rule:
        """Without a fallback, a result that is not finite stays, and is noted in `Mix.has_failed`."""
        tangents = np.zeros(LANES * (self._tapes.chain_rule.rows + 1))
        own = _Memory(
            tapes=self._tapes, values=self._values, tangents=tangents, fallback=fallback or _note_failure.address
        )
        return Rule(prepare=_prepare.address, mix=_mix.address, own=own, is_quadratic=self.is_quadratic)


def _with_gradient(graph: Graph, node: int, moles: Sequence[int], inputs: dict[int, int] | None = None) -> list[int]:
    (value,) = fused(graph, [node], inputs)
    return [value, *gradient(graph, value, moles)]


def _of_mole_numbers(graph: Graph, node: int, power: int, moles: Sequence[int]) -> list[int]:
    """A function of mole fractions, times a power of the total, and then its gradient."""
    total = graph.total(moles)
    intensive, *slopes = _with_gradient(graph, node, moles, {each: graph.divide(each, total) for each in moles})
    scale = graph.power(total, graph.constant(float(power)))
    value = graph.multiply(intensive, scale)
    # This term comes last: in a pure compound, the slopes are differences of terms that could drown it.
    by_total = graph.divide(graph.multiply(graph.constant(float(power)), value), total)
    return [value, *(graph.total([graph.multiply(slope, scale), by_total]) for slope in slopes)]


@routine
def _prepare(own: _Memory, pure: PureTerms, order: int) -> None:
    n = pure.n
    for layer in range(order + 1):
        for i in range(n):
            own.values[(1 + layer) * n + i] = pure.sqrt_a[layer][i]
    own.values[(1 + LAYERS) * n] = pure.T
    run_tape(own.tapes.at_T, own.values)
    if order:
        run_tape(own.tapes.at_T_thermal, own.values)


@routine
def _mix(own: _Memory, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    n, tapes, values = pure.n, own.tapes, own.values
    for i in range(n):
        values[i] = max(x[i], TRACE)
    run_tape(tapes.values, values)
    slots = tapes.value_slots
    out.a, out.b = values[slots[0]], values[slots[1]]
    checksum = out.a + out.b + _read_vectors(values, slots, out.a_n, out.b_n, n)
    if wanted:
        run_tape(tapes.partials, values)
    if wanted & COMPOSITION:
        checksum += _mix_composition(own, out.a_nn, out.b_nn, n)
    if wanted & THERMAL:
        run_tape(tapes.thermal, values)
        slots = tapes.thermal_slots
        out.a_t, out.b_t = values[slots[0]], values[slots[1]]
        out.a_tt, out.b_tt = values[slots[2 * n + 2]], values[slots[2 * n + 3]]
        checksum += out.a_t + out.b_t + out.a_tt + out.b_tt + _read_vectors(values, slots, out.a_nt, out.b_nt, n)
    if not math.isfinite(checksum):
        call_address(own.fallback, (own, pure, x, out, wanted))


@routine
def _note_failure(own: _Memory, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    out.has_failed = True


@kernel
def _read_vectors(values: Vector, slots: IntVector, of_a: Vector, of_b: Vector, n: int) -> float:
    checksum = 0.0
    for i in range(n):
        a, b = values[slots[2 + i]], values[slots[2 + n + i]]
        of_a[i], of_b[i] = a, b
        checksum += a + b
    return checksum


@routine
def _mix_composition(own: _Memory, a_nn: Matrix, b_nn: Matrix, n: int) -> float:
    """The tangents of a_n and b_n along eight mole numbers at a time. It returns their sum."""
    tangents, places, checksum = own.tangents, own.tapes.tangent_places, 0.0
    for first in range(0, n, LANES):
        width = min(LANES, n - first)
        for i in range(n):
            tail(tangents, LANES * i)[one_block()] = 0.0
        for lane in range(width):
            tangents[LANES * (first + lane) + lane] = 1.0
        run_chain_rule(own.tapes.chain_rule, own.values, tangents, n)
        for i in range(n):
            for lane in range(width):
                a, b = tangents[places[i] + lane], tangents[places[n + i] + lane]
                a_nn[i][first + lane], b_nn[i][first + lane] = a, b
                checksum += a + b
    return checksum
