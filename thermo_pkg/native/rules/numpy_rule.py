"""Lets the solvers call a mixing rule that is written in plain NumPy."""

import ctypes
from typing import Any

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import PluginError, ThermoError
from thermo_pkg.interfaces.compiled_rule import COMPOSITION, THERMAL, Mix, PureTerms, Rule
from thermo_pkg.interfaces.mixing import Components, MixingRule, Pure
from thermo_pkg.native.compiler.structs import Struct
from thermo_pkg.native.taylor import Jet
from thermo_pkg.native.taylor.derivatives import explain

_Prepare = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64)
_Mix = ctypes.CFUNCTYPE(
    None, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double), ctypes.c_void_p, ctypes.c_int64
)
TRACE = 1e-100  # stands for zero, where a logarithm or a power would have no derivative


def _address(callback: Any) -> int:
    return ctypes.cast(callback, ctypes.c_void_p).value or 0


_IDLE_PREPARE = _Prepare(lambda *_: None)


class NumPyRule:
    """One thread's bridge to a rule's `mix`. An error cannot cross compiled code, so it waits in `error`."""

    def __init__(self, name: str, rule: MixingRule, components: Components, pure: PureTerms, out: Mix) -> None:
        self._name, self._rule, self._components, self._pure, self._out = name, rule, components, pure, out
        self._callback = _Mix(self._mix)
        self.rule = Rule(prepare=_address(_IDLE_PREPARE), mix=_address(self._callback), own=Struct())
        self.error: BaseException | None = None

    def raise_error(self) -> None:
        error, self.error = self.error, None
        if isinstance(error, Exception) and not isinstance(error, ThermoError):
            raise PluginError(f"The mixing rule {self._name} {explain(error)}") from error
        if error is not None:
            raise error

    def _mix(self, _own: int, _pure: int, x: Any, _out: int, wanted: int) -> None:
        try:
            if self.error is None:
                with np.errstate(all="ignore"):
                    self._fill(np.maximum(x[: len(self._components)], TRACE), wanted)
                return
        except BaseException as error:  # Ctrl-C too
            self.error = error
        self._out.a = self._out.b = np.nan

    def _fill(self, x: Array, wanted: int) -> None:
        """Differentiate along each variable, and along sums of two for the mixed derivatives. The last one is ln T."""
        n, out = len(x), self._out
        first, second = np.triu_indices(n + 1, 1)
        is_needed = np.where(second == n, bool(wanted & THERMAL), bool(wanted & COMPOSITION))
        first, second, axes = first[is_needed], second[is_needed], np.eye(n + 1)
        directions = np.hstack([axes, axes[:, first] + axes[:, second]])
        totals = rule_totals(self._rule, self._components, self._pure, x, directions, 2 if wanted else 1)
        for name, total in zip("ab", totals, strict=True):
            terms = [np.broadcast_to(term, directions.shape[1:]) for term in total.terms]
            if not np.isfinite(terms).all():
                raise PluginError(
                    f"The mixing rule {self._name} gives no finite {name} at "
                    f"T = {self._pure.T!r} K and x = {x.tolist()}."
                )
            setattr(out, name, terms[0][0])
            getattr(out, f"{name}_n")[:] = terms[1][:n]
            if wanted:
                hessian = np.diag(terms[2][: n + 1])
                hessian[first, second] = hessian[second, first] = (
                    terms[2][n + 1 :] - terms[2][first] - terms[2][second]
                ) / 2
            if wanted & COMPOSITION:  # else a quadratic rule's must stay
                getattr(out, f"{name}_nn")[:] = hessian[:n, :n]
            if wanted & THERMAL:
                getattr(out, f"{name}_nt")[:] = hessian[n, :n]
                setattr(out, f"{name}_t", terms[1][n])
                setattr(out, f"{name}_tt", hessian[n, n])


def pure_with(components: Components, sqrt_a: Any) -> Pure:
    return Pure(components.compounds, components.eos, sqrt_a * sqrt_a, components.b, components.c)


def rule_totals(
    rule: MixingRule, components: Components, terms: PureTerms, x: Array, directions: Array, order: int
) -> tuple[Jet, Jet]:
    """n²a and nb, with their derivatives along directions in the mole numbers and ln T."""
    moles, ln_T = Jet.variable(x, order, directions[:-1]), Jet.variable(terms.ln_T, order, directions[-1])
    pure = pure_with(components, ln_T.chain(*terms.sqrt_a[:, :, None]))
    total = moles.sum()
    a, b = rule.mix(ln_T.chain(*np.full((3, 1), terms.T)), moles / total, pure)
    return a * total * total, b * total


def call_prepare(rule: Rule, pure: PureTerms, order: int) -> None:
    _Prepare(rule.prepare)(rule.own.address, pure.address, order)


def call_mix(rule: Rule, pure: PureTerms, x: Array, out: Mix, wanted: int) -> None:
    pointer = x.ctypes.data_as(ctypes.POINTER(ctypes.c_double))
    _Mix(rule.mix)(rule.own.address, pure.address, pointer, out.address, wanted)
