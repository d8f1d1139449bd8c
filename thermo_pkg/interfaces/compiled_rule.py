"""How a mixing rule reaches the solvers: as the addresses of two routines, and a struct of its own.

Here and in the solvers, a suffix `_t` is a derivative in ln T, `_p` one in ln P, and `_n` one in mole numbers, taken
at a total of one mole.
"""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from thermo_pkg.constants import T_MAX, T_MIN
from thermo_pkg.native.compiler.decorators import kernel
from thermo_pkg.native.compiler.structs import Address, Matrix, Struct, Vector, call_address

# What a call of `mix` must fill in, as bits. VALUES are always wanted.
VALUES, COMPOSITION, THERMAL = 0, 1, 2


class PureTerms(Struct):
    """All the package's compounds at one temperature."""

    n: int
    b: Vector
    sqrt_a: Matrix  # [order][i]: √a_i and its derivatives in ln T
    T: float = 0.0
    ln_T: float = 0.0


class Mix(Struct):
    """A mixture's a and b. The vectors and matrices are derivatives of n²a and nb, and are scratch between calls."""

    # VALUES
    a: float = 0.0
    b: float = 0.0
    a_n: Vector
    b_n: Vector
    # COMPOSITION
    a_nn: Matrix
    b_nn: Matrix
    # THERMAL
    a_t: float = 0.0
    b_t: float = 0.0
    a_tt: float = 0.0
    b_tt: float = 0.0
    a_nt: Vector
    b_nt: Vector
    has_failed: bool = False  # for the C interface, which has no Python to raise a traced rule's error


def new_mix(n: int) -> Mix:
    vector, matrix = np.zeros(n), np.zeros((n, n))
    return Mix(a_n=vector, b_n=vector, a_nn=matrix, b_nn=matrix, a_nt=vector, b_nt=vector)


class Rule(Struct):
    """One thread's copy of a compiled rule."""

    prepare: Address
    mix: Address
    own: Struct
    is_quadratic: bool = False
    mix_lanes: Address = 0


@attrs.frozen
class CompiledRule:
    """What `MixingRule.compiled` returns.

    `prepare(own, pure, order)` is called when the temperature changes; `order` is 2 if THERMAL may be wanted, else 0.
    `mix(own, pure, x, out, wanted)` fills the `Mix` named `out`. Some mole fractions may be zero.
    `new_own()` makes the struct in which the two keep their parameters and their scratch, once for each thread.
    `mix_lanes(own, pure, x, a_n, b_n)` is optional, and speeds up the stability test: it gives those two vectors for
    eight compositions at once. Its matrices are indexed [compound][lane].
    """

    prepare: Any
    mix: Any
    new_own: Callable[[], Struct]
    T_limits: tuple[float, float] = (T_MIN, T_MAX)
    is_quadratic: bool = False  # whether a is quadratic in x and b is linear, which lets the solvers mix for themselves
    mix_lanes: Any = None

    def instance(self) -> Rule:
        return Rule(
            prepare=self.prepare.address,
            mix=self.mix.address,
            own=self.new_own(),
            is_quadratic=self.is_quadratic,
            mix_lanes=self.mix_lanes.address if self.mix_lanes else 0,
        )


@kernel
def prepare_rule(rule: Rule, pure: PureTerms, order: int) -> None:
    call_address(rule.prepare, (rule.own, pure, order))


@kernel
def apply_rule(rule: Rule, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    call_address(rule.mix, (rule.own, pure, x, out, wanted))


@kernel
def apply_rule_to_lanes(rule: Rule, pure: PureTerms, x: Matrix, a_n: Matrix, b_n: Matrix) -> None:
    call_address(rule.mix_lanes, (rule.own, pure, x, a_n, b_n))
