"""The translation of the model `auto`."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import attrs

from thermo_pkg import AlphaFunction, Components, Compound, EoS, PairShift, ShiftFunction, VolumeTranslation
from thermo_pkg.kit import alpha_for, check_shift, find_fit
from thermo_pkg_plugins._fitted_tables import describe_data
from thermo_pkg_plugins.alpha.twu91 import Twu91, Twu91Refitted, best_fit
from thermo_pkg_plugins.translation.corrected import Corrected, bend_temperatures
from thermo_pkg_plugins.translation.cuts import cut_steps
from thermo_pkg_plugins.translation.dimers import known_dimerization, neutral_energies
from thermo_pkg_plugins.translation.estimate import estimated_steps, generalized_surface, surface_weights
from thermo_pkg_plugins.translation.pair_volumes import shipped_volumes
from thermo_pkg_plugins.translation.peneloux import MATCHED_TO_GRAVITY, Peneloux
from thermo_pkg_plugins.translation.saturated_liquid import SaturatedLiquid
from thermo_pkg_plugins.translation.smooth_steps import SmoothSteps
from thermo_pkg_plugins.translation.tabulated import Entry

_ESTIMATED_SHAPE = "with a typical dependence on T"
_OWN_SHAPE = "with the dependence on T of the databank's fit"


class _Choice(NamedTuple):
    function: ShiftFunction | None
    source: str


@attrs.frozen
class FittedTranslation(VolumeTranslation):
    """A translation that is fitted to a compound's data, or else, for Peng-Robinson, estimated from its constant c.

    The constant, which mixing rules see, is that of `Peneloux` in tc-PR. A c of your own stays constant.
    """

    def shift(self, compound: Compound, eos: EoS, alpha: AlphaFunction) -> float:
        return Peneloux().shift(compound, eos, _before_refit(compound, eos, alpha))

    def shift_function(self, compound: Compound, eos: EoS, alpha: AlphaFunction) -> ShiftFunction | None:
        return _choose(compound, eos, alpha).function

    def pair_shifts(self, components: Components) -> Sequence[PairShift]:
        return shipped_volumes().pair_shifts(components)

    def source(self, compound: Compound, eos: EoS, alpha: AlphaFunction) -> str:
        return _choose(compound, eos, alpha).source


def _before_refit(compound: Compound, eos: EoS, alpha: AlphaFunction) -> AlphaFunction:
    """The compound's own Twu function, if `alpha` is what `auto` puts in its place."""
    best = best_fit(compound, eos)
    return alpha_for(Twu91, compound, eos) if best and alpha == alpha_for(Twu91Refitted, compound, eos) else alpha


def _choose(compound: Compound, eos: EoS, alpha: AlphaFunction) -> _Choice:
    usual, entry = _before_refit(compound, eos, alpha), Entry.of(compound)
    constant, fit = _Choice(None, Peneloux().source(compound, eos, usual)), find_fit(type(usual), compound, eos)
    if fit and fit.c is not None and type(usual)(**fit.parameters) == usual:
        if not (entry and fit in entry.known.fits):
            return constant
        is_as_fitted = all(
            getattr(compound, name) == getattr(entry.known, name) for name in ("Tc", "Pc", "liquid_volume")
        )
        if eos.name == "PR" and is_as_fitted and alpha == entry.alpha:
            return _tabulated(entry, eos, alpha, fit.c)
        compound = compound.replace_si(fits=())  # the databank's c yields to the liquid volume
    c, source = Peneloux().shift(compound, eos, alpha), Peneloux().source(compound, eos, alpha)
    ever_plainer = (_terms(compound, eos, alpha, c, entry, is_soft=is_soft) for is_soft in (True, False))
    for given, text in itertools.chain(ever_plainer, [({}, "")]):
        for steps, shape in _candidates(compound, eos, alpha, c, entry, _with_terms(SmoothSteps(0, (), ()), given)):
            function = _with_terms(steps, given)
            if not check_shift(compound, eos, alpha, function):
                return _Choice(function, f"{source}, {shape}{text}")
    return constant


def _tabulated(entry: Entry, eos: EoS, alpha: AlphaFunction, c: float) -> _Choice:
    known, row = entry
    source = (
        f"fitted {describe_data(row)}" if row["data"] else f"{known.source_of('liquid_volume')}, {_ESTIMATED_SHAPE}"
    )
    terms, description = _terms(known, eos, alpha, c, entry, entry.numbers("energies"))
    heats = f"; the liquid's heat capacity is fitted to {row['heats']}" * bool(row["heats"])
    return _Choice(_with_terms(entry.steps, terms), source + description + heats)


def _candidates(
    compound: Compound, eos: EoS, alpha: AlphaFunction, c: float, entry: Entry | None, terms: ShiftFunction
) -> Iterator[tuple[SmoothSteps, str]]:
    """Each c(T) that may serve beside these terms, from the best, with its description."""
    liquid, kinds = SaturatedLiquid(compound, eos, alpha, terms), list[tuple[Iterable[SmoothSteps], str]]()
    if entry:
        kinds.append((entry.carried_over(liquid, c), _OWN_SHAPE))
    if eos.name == "PR" and Peneloux().source(compound, eos, alpha) == MATCHED_TO_GRAVITY:
        kinds.append((cut_steps(liquid, c), "expanding as a crude oil"))
    elif eos.name == "PR" and compound.omega >= 0:  # a quantum fluid is like no other
        kinds.append((estimated_steps(liquid, c), _ESTIMATED_SHAPE))
    return itertools.chain(*(zip(functions, itertools.repeat(shape)) for functions, shape in kinds))


def _terms(
    compound: Compound,
    eos: EoS,
    alpha: AlphaFunction,
    c: float,
    entry: Entry | None,
    energies: Sequence[float] = (),
    is_soft: bool = True,
) -> tuple[dict[str, Any], str]:
    """The optional terms, and their description. Without `energies`, they leave the α its vapor pressure."""
    if eos.name != "PR":
        return {}, ""
    surface, softness = (entry.numbers(name) if entry else () for name in ("surface", "softness"))
    text = f"; its dependence on density is {'fitted to CoolProp' if surface else 'generalized'}"
    text += ", with the liquid's measured compressibility" * bool(is_soft and entry and entry.row["compressed"])
    surface = surface or generalized_surface(surface_weights(compound, eos, c, *(softness if is_soft else [0.0])))
    terms: dict[str, Any] = {"surface": surface}
    if dimerization := entry.numbers("dimerization") if entry else known_dimerization(compound):
        terms["dimerization"], text = dimerization, f"{text}; its vapor has dimers"
        energies = energies or neutral_energies(compound, eos, alpha, dimerization).round(5).tolist()
    if energies:
        terms |= {"energies": energies, "bend_temperatures": bend_temperatures(compound.Tc, len(energies))}
    return terms, text


def _with_terms(steps: SmoothSteps, terms: dict[str, Any]) -> SmoothSteps:
    return Corrected(steps.c0, steps.heights, steps.temperatures, **terms) if terms else steps
