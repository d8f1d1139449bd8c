"""The mixing rule of `auto`."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from thermo_pkg import (
    Components,
    InputError,
    MissingParameterWarning,
    MixingRule,
    Pair,
    PairStart,
    PairValue,
    Pure,
)
from thermo_pkg.kit import warn
from thermo_pkg_plugins._bounded import COLD
from thermo_pkg_plugins._parameters import listing, pair_name
from thermo_pkg_plugins.activity.covolume_nrtl import CovolumeNRTL
from thermo_pkg_plugins.eos.peng_robinson import PengRobinson
from thermo_pkg_plugins.mixing.bounded_kij import BoundedKij
from thermo_pkg_plugins.mixing.group_contribution import BoundedEPPR78
from thermo_pkg_plugins.mixing.huron_vidal import HuronVidal
from thermo_pkg_plugins.mixing.van_der_waals import resolve_kij
from thermo_pkg_plugins.pairs.fit_priors import kij_scale, kij_spreads, nrtl_spreads
from thermo_pkg_plugins.pairs.library import KnownPair, PairLibrary, shipped_library

_LOCAL_FORM, _CLASSICAL_FORM = "covolume-nrtl", "bounded-kij"


def auto(*, parameters: Any = None) -> MixingRule:
    """Fitted or predicted parameters for every pair: k_ij(T) if neither compound is polar, and else Huron-Vidal's NRTL.

    `parameters` gives pairs their own numbers of "covolume-nrtl". The user's k_ij come first too.
    """
    return AutoRule(activity=CovolumeNRTL(parameters={} if parameters is None else parameters))


@attrs.frozen(kw_only=True)
class AutoRule(MixingRule):
    """It only chooses. What it resolves to is an ordinary rule, which holds all its numbers and needs no library."""

    activity: CovolumeNRTL = attrs.field(factory=CovolumeNRTL)
    library: PairLibrary = attrs.field(factory=shipped_library)

    def mix(self, T: Any, x: Any, pure: Pure) -> tuple[Any, Any]:
        raise InputError('The rule "auto" has no parameters until it is in a package: use pkg.mixing_rule.')

    def for_components(self, components: Components, kij: Mapping[Pair, PairValue]) -> MixingRule:
        own = self.activity.for_components(components)
        kij = {pair: kij[pair] for pair in resolve_kij(kij, components)[0]}  # a correlation may cover only some
        pairs = itertools.combinations(range(len(components)), 2)
        known = self.library.pairs(components, [pair for pair in pairs if pair not in kij and not own.covers(pair)])
        _warn_of_doubts(components, known)
        local = {pair: each for pair, each in known.items() if not each.is_classical}
        classical = {pair: each for pair, each in known.items() if each.is_classical}
        quadratic = BoundedEPPR78(
            kij={pair: _bounded_kij(*each.parameters) for pair, each in classical.items()},
            sources={pair: each.source for pair, each in classical.items()},
        )
        activity = attrs.evolve(
            own,
            held_below=COLD,
            parameters=own.parameters | {pair: each.parameters for pair, each in local.items()},
            sources={**own.sources, **{pair: each.source for pair, each in local.items()}},
        )
        rule = HuronVidal(activity=activity, fallback=quadratic) if activity.parameters else quadratic
        return rule.for_components(components, kij)

    def fit_start(self, components: Components, pair: Pair) -> PairStart:
        known = self.library.pairs(components, [pair]).get(pair)
        if known is None:
            structures = [self.library.structure(components.compounds[i]) for i in pair]
            is_oil = all(each is not None and not each.is_polar for each in structures)
            return PairStart(_CLASSICAL_FORM if is_oil else _LOCAL_FORM)
        if known.is_classical:
            scale = kij_scale(*(components.compounds[i].Tc for i in pair))
            return PairStart(_CLASSICAL_FORM, known.parameters, kij_spreads(known.parameters, float(scale)))
        return PairStart(_LOCAL_FORM, known.parameters, nrtl_spreads(known.parameters))

    def with_fitted(
        self, form: str, parameters: Mapping[Pair, Sequence[float]], sources: Mapping[Pair, str]
    ) -> AutoRule | None:
        if form != _LOCAL_FORM:
            return None
        return attrs.evolve(self, activity=CovolumeNRTL(parameters=dict(parameters), sources=dict(sources)))


def _bounded_kij(k0: float, k1: float, k2: float) -> BoundedKij:
    return BoundedKij(k0=k0, k1=k1, k2=k2)


def _warn_of_doubts(components: Components, known: Mapping[Pair, KnownPair]) -> None:
    reacting = [pair_name(components, pair) for pair, each in known.items() if each.reacts]
    poor = [pair_name(components, pair) for pair, each in known.items() if each.is_poor and not each.reacts]
    eos, trained = components.eos, PengRobinson()
    sentences = [f"These pairs react, and the model knows no chemistry: {listing(reacting)}."] * bool(reacting)
    sentences += [f"These pairs are poorly known: {listing(poor)}."] * bool(poor)
    if known and (eos.u, eos.w) != (trained.u, trained.w):
        sentences.append(f'The pairs of "auto" were fitted with Peng-Robinson, and may be off with {eos.name}.')
    if sentences:
        warn(" ".join([*sentences, "See pkg.report(), and fit_binary if you have data."]), MissingParameterWarning)
