"""Mixing rules that match an activity model at infinite pressure."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping
from typing import Any

import attrs
import numpy as np

from thermo_pkg import (
    ActivityModel,
    Components,
    InputError,
    MixingRule,
    Pair,
    PairValue,
    Parameter,
    Pure,
    SoundRange,
    activity_model,
    mixing_rule,
)
from thermo_pkg.constants import R
from thermo_pkg.kit import (
    COMPOSITION,
    THERMAL,
    Array,
    CompiledRule,
    Matrix,
    Mix,
    PureTerms,
    Rule,
    Struct,
    Vector,
    apply_rule,
    apply_rule_to_lanes,
    blocks,
    dot,
    kernel,
    new_mix,
    one_block,
    prepare_rule,
    routine,
    symmetric_pairs,
)
from thermo_pkg_plugins._parameters import common_limits, listing, pair_name
from thermo_pkg_plugins.activity.covolume_nrtl import CovolumeNRTL
from thermo_pkg_plugins.activity.wilson import Wilson
from thermo_pkg_plugins.mixing.energies import IdealKij
from thermo_pkg_plugins.mixing.group_contribution import BoundedEPPR78
from thermo_pkg_plugins.mixing.quadratic import Quadratic, mix_quadratic, prepare_quadratic
from thermo_pkg_plugins.mixing.van_der_waals import VanDerWaalsMixing, covolume_exponent, mean_covolumes


def _instance(build: Callable[[str], object], base: type, given: Any, keyword: str) -> Any:
    built = build(given) if isinstance(given, str) else given
    if not isinstance(built, base):
        raise InputError(f"{keyword} must be an instance of {base.__name__} or the name of one, not {given!r}.")
    return built


def _activity(given: Any) -> ActivityModel:
    return _instance(activity_model, ActivityModel, given, "activity")  # type: ignore[no-any-return]


def _fallback(given: Any) -> VanDerWaalsMixing:
    return _instance(mixing_rule, VanDerWaalsMixing, given, "fallback")  # type: ignore[no-any-return]


@attrs.frozen(kw_only=True)
class HuronVidal(MixingRule):
    """a/b = Σ x_i·a_i/b_i − g^E/C_EoS, with b quadratic. Huron and Vidal, Fluid Phase Equilib. 3 (1979) 255.

    g^E and the covolume exponent `s` apply to the pairs that `activity` covers. Each other pair adds the Van Laar term
    that its k_ij stands for, so that its binary is exactly that of the van der Waals rule `fallback`.
    """

    activity: ActivityModel = attrs.field(converter=_activity)
    s: float = attrs.field(default=1.0, converter=covolume_exponent)
    fallback: VanDerWaalsMixing = attrs.field(factory=BoundedEPPR78, converter=_fallback)

    def for_components(self, components: Components, kij: Mapping[Pair, PairValue]) -> HuronVidal:
        activity = self.activity.for_components(components)
        covered = _covered(activity, len(components))
        own = symmetric_pairs(self.fallback.kij, components.compounds)
        given = {*kij, *(pair for pair in own if pair not in self.fallback.sources)}
        if twice := [pair_name(components, pair) for pair in covered if pair in given]:
            raise InputError(f"{type(activity).__name__} describes {listing(twice)} already, so leave out their kij.")
        fallback = self.fallback.for_components(components, {**kij, **dict.fromkeys(covered, IdealKij())})
        return HuronVidal(activity=activity, s=self.s, fallback=fallback)

    def mix(self, T: Any, x: Any, pure: Pure) -> tuple[Any, Any]:
        b = x @ (self._covolumes(pure.b) @ x)
        excess = R * T * self.activity.excess_gibbs(T, x)
        return b * (self.fallback.attraction(T, x, pure) / (x @ pure.b) - excess / pure.eos.C_EoS), b

    def compiled(self, components: Components) -> CompiledRule | None:
        if isinstance(self.activity, Wilson) and not self.activity.parameters:  # the same rule, and faster
            return self.fallback.compiled(components)
        n, activity = len(components), self.activity.compiled(components)
        if activity is None:
            return None
        quadratic = self.fallback.compiled(components, self._covolumes(components.b))

        def new_own() -> _HuronVidal:
            return _HuronVidal(
                quadratic=quadratic.new_own(),  # type: ignore[arg-type]
                activity=activity.instance(),
                excess=new_mix(n),
                R_over_C=R / components.eos.C_EoS,
                u_n=np.zeros(n),
                d_n=np.zeros(n),
            )

        limits = common_limits(quadratic.T_limits, activity.T_limits)
        has_lanes = quadratic.is_quadratic and activity.mix_lanes
        return CompiledRule(_prepare, _mix, new_own, limits, mix_lanes=_mix_lanes if has_lanes else None)

    def sound_ranges(self, components: Components) -> list[SoundRange]:
        return self.fallback.sound_ranges(components)

    def report(self, components: Components) -> list[Parameter]:
        name = type(self.activity).__name__
        covered = {pair_name(components, pair) for pair in _covered(self.activity, len(components))}
        lines = [Parameter("mixture", "rule", f"Huron-Vidal with {name}, s = {self.s:g}", "Huron and Vidal (1979)")]
        lines += self.activity.report(components)
        for line in self.fallback.report(components):
            if line.name != "kij" or (isinstance(self.activity, CovolumeNRTL) and line.subject not in covered):
                lines.append(line)  # in "auto", a k_ij is a pair's own form and no makeshift
            elif line.subject not in covered:
                lines.append(line._replace(source=f"no {name} parameters, so derived from k_ij: {line.source}"))
        return lines

    def _covolumes(self, b: Array) -> Array:
        matrix, ratios = self.fallback.covolumes(b), mean_covolumes(b, self.s) / mean_covolumes(b, self.fallback.s)
        for i, j in _covered(self.activity, len(b)):
            matrix[i, j] = matrix[j, i] = matrix[i, j] * ratios[i, j]
        return matrix


def _covered(activity: ActivityModel, n: int) -> list[Pair]:
    return list(filter(activity.covers, itertools.combinations(range(n), 2)))


class _HuronVidal(Struct):
    """n²a = nb·d, where d = u − RT/C·(n·g^E/RT), and u is the quadratic rule's n²a over Σ n_i·b_i."""

    quadratic: Quadratic
    activity: Rule
    excess: Mix
    R_over_C: float
    u_n: Vector
    d_n: Vector


@routine
def _prepare(own: _HuronVidal, pure: PureTerms, order: int) -> None:
    prepare_quadratic(own.quadratic, pure, order)
    prepare_rule(own.activity, pure, order)


@routine
def _mix(own: _HuronVidal, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    n, g, u_n, d_n = pure.n, own.excess, own.u_n, own.d_n
    mix_quadratic(own.quadratic, pure, x, out, wanted)
    apply_rule(own.activity, pure, x, g, wanted)
    b, b_n, scale, inverse = out.b, out.b_n, own.R_over_C * pure.T, 1 / dot(x, pure.b, n)
    u = out.a * inverse
    d = u - scale * g.a
    out.a = b * d
    for k in blocks(n):
        u_n[k] = (out.a_n[k] - u * pure.b[k]) * inverse
        d_n[k] = u_n[k] - scale * g.a_n[k]
        out.a_n[k] = b_n[k] * d + b * d_n[k]
    if wanted & COMPOSITION:
        for i in range(n):
            for k in blocks(n):
                d_nn = (out.a_nn[i][k] - u_n[i] * pure.b[k] - pure.b[i] * u_n[k]) * inverse - scale * g.a_nn[i][k]
                out.a_nn[i][k] = out.b_nn[i][k] * d + b_n[i] * d_n[k] + d_n[i] * b_n[k] + b * d_nn
    if wanted & THERMAL:
        _mix_thermal(g, pure, scale, inverse, out)


@routine
def _mix_lanes(own: _HuronVidal, pure: PureTerms, x: Matrix, a_n: Matrix, b_n: Matrix) -> None:
    """For a linear b. `a_n` first holds ln γ."""
    n, k, a_nn = pure.n, one_block(), own.quadratic.a_nn[0]
    apply_rule_to_lanes(own.activity, pure, x, a_n, b_n)
    b, g = pure.b[0] * x[0][k], a_n[0][k] * x[0][k]
    for i in range(1, n):
        b, g = b + pure.b[i] * x[i][k], g + a_n[i][k] * x[i][k]
    scale = -own.R_over_C * pure.T
    for i in range(0, n, 2):  # two rows at a time, to share the loads
        other = min(i + 1, n - 1)
        first, second = scale * (pure.b[i] * g + b * a_n[i][k]), scale * (pure.b[other] * g + b * a_n[other][k])
        for j in range(n):
            first, second = first + a_nn[i][j] * x[j][k], second + a_nn[other][j] * x[j][k]
        a_n[i][k], a_n[other][k], b_n[i][k], b_n[other][k] = first, second, pure.b[i], pure.b[other]


@kernel
def _mix_thermal(g: Mix, pure: PureTerms, scale: float, inverse: float, out: Mix) -> None:
    u_t = out.a_t * inverse
    d_t = u_t - scale * (g.a + g.a_t)
    out.a_t, out.a_tt = out.b * d_t, out.b * (out.a_tt * inverse - scale * (g.a + 2 * g.a_t + g.a_tt))
    for k in blocks(pure.n):
        d_nt = (out.a_nt[k] - u_t * pure.b[k]) * inverse - scale * (g.a_n[k] + g.a_nt[k])
        out.a_nt[k] = out.b_n[k] * d_t + out.b * d_nt
