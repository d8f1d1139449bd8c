"""Traces a NumPy rule, once, and keeps the tape only if it gives what the rule gives."""

import traceback
from pathlib import Path

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import PluginWarning, warn
from thermo_pkg.interfaces.compiled_rule import COMPOSITION, THERMAL, Mix, PureTerms, new_mix
from thermo_pkg.interfaces.mixing import Components, MixingRule, Parameter
from thermo_pkg.native.compiler.decorators import routine
from thermo_pkg.native.compiler.table import LAYERS, Table, look_up
from thermo_pkg.native.rules.numpy_rule import TRACE, call_mix, call_prepare, pure_with, rule_totals
from thermo_pkg.native.rules.recorded_rule import RecordedRule
from thermo_pkg.native.rules.taped_rule import TapedRule
from thermo_pkg.native.tape.graph import TooLongError
from thermo_pkg.native.taylor.stand_in import NotDifferentiableError

_TEMPERATURES = (300.0, 350.0, 150.0, 700.0, 230.0, 450.0)
_ABSENT_SHARES = (0.0, 0.0, 0.0, 0.0, 0.5, 1.0)  # of all the compounds but one
_TOLERANCE = 1e-10  # as a share of the terms that a derivative adds up
_LIBRARY_FOLDERS = (Path(__file__).parents[2], Path(np.__file__).parent)


class _Untraceable(Exception):
    """Its argument says why."""


class Tracing:
    """One attempt to record a rule. It has `recorded` and `taped`, or else the `reason` why not."""

    def __init__(self, rule: MixingRule, components: Components, sqrt_a: Table, T_limits: tuple[float, float]) -> None:
        self._rule, self._components, self._sqrt_a, self._T_limits = rule, components, sqrt_a, T_limits
        self.recorded: RecordedRule | None = None
        self.taped: TapedRule | None = None
        self.reason = ""
        with np.errstate(all="ignore"):
            try:
                self.recorded, self.taped = (rule, TapedRule(rule)) if isinstance(rule, RecordedRule) else self._trace()
            except _Untraceable as error:
                self.reason = str(error)

    def report(self) -> Parameter:
        if self.taped:
            return Parameter("mixture", "NumPy code", "traced", "checked against the rule's own values and derivatives")
        return Parameter("mixture", "NumPy code", "called back, which is slow", f"not traced: {self.reason}")

    def _trace(self) -> tuple[RecordedRule, TapedRule]:
        try:
            recorded = RecordedRule(self._rule, self._components)
            taped = TapedRule(recorded)
        except TooLongError as error:
            raise _Untraceable("it takes too many steps.") from error
        except Exception as error:
            raise _Untraceable(_reason(error)) from error
        self._check(taped)
        return recorded, taped

    def _check(self, taped: TapedRule) -> None:
        """Compare the values, and two derivatives along random directions, with those of Taylor arithmetic."""
        n, rule, compared = len(self._components), taped.instance(None), 0
        random = np.random.default_rng(0)
        for T, share in zip(_TEMPERATURES, _ABSENT_SHARES, strict=True):
            pure, out, x = self._pure(T), new_mix(n), random.uniform(0.05, 1.0, n)
            x[random.permutation(n)[: round(share * (n - 1))]] = 0.0
            x = np.maximum(x / x.sum(), TRACE)
            # In the second derivative along an absent compound, terms in 1/x may cancel and leave only their rounding.
            directions = random.uniform(-1.0, 1.0, (n + 1, 3))
            directions[:n, 1:] *= x[:, None]
            call_prepare(rule, pure, LAYERS - 1)
            call_mix(rule, pure, x, out, COMPOSITION | THERMAL)
            found, sizes = _along(out, directions), _along(out, directions, np.abs)
            expected = self._expected(pure, x, directions)
            if np.isfinite(found).all() and np.isfinite(expected).all():  # elsewhere Taylor arithmetic takes over
                compared += 1
                errors = np.abs(found - expected) / (np.maximum.accumulate(sizes, axis=1) + 1e-300)
                if max(errors[:, :2].max(), errors[:, 2, 1:].max()) > _TOLERANCE:
                    raise _Untraceable(f"its tape gave other numbers than it did itself, at {pure.T:.6g} K.")
        if not compared:
            raise _Untraceable("it or its tape gave no finite result in any state that was tried.")

    def _pure(self, T: float) -> PureTerms:
        n, T = len(self._components), float(np.clip(T, *self._T_limits))
        pure = PureTerms(n=n, b=self._components.b, sqrt_a=np.zeros((LAYERS, n)), T=T, ln_T=np.log(T))
        _load_sqrt_a(self._sqrt_a, pure)
        return pure

    def _expected(self, pure: PureTerms, x: Array, directions: Array) -> Array:
        """[a or b, order, direction]"""
        try:
            totals = rule_totals(self._rule, self._components, pure, x, directions, 2)
            terms = np.array([[np.broadcast_to(term, directions.shape[1:]) for term in each.terms] for each in totals])
            plain = self._rule.mix(np.float64(pure.T), x.copy(), pure_with(self._components, pure.sqrt_a[0]))
            values = np.hstack(plain)
        except Exception as error:
            raise _Untraceable(_reason(error)) from error
        if (np.abs(terms[:, 0, 0] - values) > _TOLERANCE * np.abs(values)).any():
            reason = (
                "it gives other numbers for plain arrays than for the solvers' arguments, as when `+=` changes an "
                "array that has two names. Write `a = a + b`."
            )
            warn(f"The mixing rule {type(self._rule).__name__} may give wrong results: {reason}", PluginWarning)
            raise _Untraceable(reason)
        return terms


@routine
def _load_sqrt_a(table: Table, pure: PureTerms) -> None:
    look_up(table, pure.ln_T, LAYERS - 1, pure.sqrt_a)


def _along(out: Mix, directions: Array, size: np.ufunc = np.positive) -> Array:
    """As `_expected`, from all the derivatives."""
    results, d = [], size(directions)
    for name in "ab":
        value, by_n, by_t, by_nn, by_nt, by_tt = (
            size(getattr(out, name + suffix)) for suffix in ("", "_n", "_t", "_nn", "_nt", "_tt")
        )
        hessian = np.block([[by_nn, by_nt[:, None]], [by_nt, by_tt]])
        results.append([np.full(d.shape[1], value), np.append(by_n, by_t) @ d, (d * (hessian @ d)).sum(0)])
    return np.array(results)


def _reason(error: Exception) -> str:
    """What went wrong, with the last line of the plugin's own code that ran."""
    what = str(error) if isinstance(error, NotDifferentiableError) else f"it raised {error!r}."
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        path = Path(frame.filename)
        if not any(path.is_relative_to(folder) for folder in _LIBRARY_FOLDERS):
            return f"{what} See {path.name}, line {frame.lineno}."
    return what
