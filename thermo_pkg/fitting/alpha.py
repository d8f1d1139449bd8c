"""Fits an α-function and a volume translation to a pure fluid's data."""

from __future__ import annotations

import contextlib
import functools
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import InconsistentAlphaError, InputError, MissingParameterWarning, ThermoError
from thermo_pkg.basics.suggestions import suggests_keywords
from thermo_pkg.compounds.alpha_parameters import alpha_for
from thermo_pkg.compounds.compound import AlphaFit, Compound
from thermo_pkg.compounds.lookup import find_compound
from thermo_pkg.consistency.loading import assess, summarize
from thermo_pkg.constants import R
from thermo_pkg.fitting import option_checks, plausibility
from thermo_pkg.fitting.alpha_result import FittedAlpha
from thermo_pkg.fitting.alpha_search import Family, Objective, Search, weight_grid
from thermo_pkg.fitting.constraint import EVERYWHERE, Constraint
from thermo_pkg.fitting.pure_data import SATURATED, SINGLE_PHASE, PureData
from thermo_pkg.fitting.pure_fluid import PureFluid, scaled_derivatives
from thermo_pkg.fitting.pure_translation import PureTranslation
from thermo_pkg.fitting.tables import Deviation, standard_errors
from thermo_pkg.interfaces.alpha import AlphaFunction
from thermo_pkg.interfaces.eos import EoS
from thermo_pkg.interfaces.registry import ALPHA, EOS, MODEL, TRANSLATION, Entry, registry
from thermo_pkg.package.loading import part_of, temperature_range
from thermo_pkg.package.parameter_sets import DEFAULT_MODEL

if TYPE_CHECKING:
    from thermo_pkg.basics.units import QuantityLike

# A liquid's volume hardly depends on α: it sets the translation.
_WEIGHTS = dict.fromkeys(SATURATED + SINGLE_PHASE, 1.0) | {"V_liquid": 0.0}
_POWERS = {"le-guennec": 1, "mohamed": 2}
_MATCHED_TR = np.linspace(0.4, 1.2, 17)


@suggests_keywords
def fit_alpha(
    compound: str | Compound,
    data: option_checks.Data,
    model: str = DEFAULT_MODEL,
    *,
    eos: str | EoS | None = None,
    alpha: str | None = None,
    objective: Literal["le-guennec", "mohamed"] = "le-guennec",
    weights: Mapping[str, float] | None = None,
    start: Mapping[str, float] | None = None,
    fixed: Mapping[str, float] | None = None,
    screen_outliers: bool = True,
    consistency: Literal["enforce", "off"] = "enforce",
    T_range: Sequence[QuantityLike] | None = None,
    progress: Callable[[float], None] | None = None,
) -> FittedAlpha:
    """Fit the α-function of `model`, or the one named `alpha`, with the consistency test as a constraint.

    `data` are `Measurements`, a file, or a list of them. "le-guennec" minimizes the weighted sum of the properties'
    mean relative errors; "mohamed" that of their squares, and searches for the `weights` unless they are given.
    The test holds over `T_range`: by default at all temperatures, or from 50 to 1000 K for a form that cannot.
    `start` and `fixed` map parameters to values. `progress` is called with the objective after each search.

    The two objectives are Eq. 13 of Le Guennec et al. (2016) and Eq. 3.18 of Mohamed (2023). Points of saturation at or
    above Tc are left out, and heat capacities need the compound's `cp_ig`. `V_liquid` sets c near 0.8 Tc.
    """
    if objective not in tuple(_POWERS):
        raise InputError(f'objective must be "le-guennec" or "mohamed", not {objective!r}.')
    if consistency not in ("enforce", "off"):
        raise InputError(f'consistency must be "enforce" or "off" in a fit, not {consistency!r}.')
    compound = compound if isinstance(compound, Compound) else find_compound(compound)
    title, parts = registry().entry(MODEL, model)[:2]
    cubic = part_of(EOS, parts.eos if eos is None else eos)
    entry = _form_to_fit(alpha or parts.alpha, compound, cubic)
    family, table = (
        Family(entry.item, option_checks.named_numbers(fixed, "fixed")),
        option_checks.measurements(data, [compound]),
    )
    translation = (
        PureTranslation(part_of(TRANSLATION, parts.translation), compound, cubic) if parts.translation else None
    )

    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore", category=MissingParameterWarning):
        fluid, usual = PureFluid(compound, cubic), alpha_for(registry().entry(ALPHA, "twu91").item, compound, cubic)
        shift, shape = (translation.constant, translation.shape(usual)) if translation else (None, None)
        points = PureData(table, compound, fluid, usual, shift, shape, screen_outliers)
        chosen = _weights(points, weights, family)
        search = Search(family, points, list(chosen), progress or (lambda _: None))
        starts = _starts(family, compound, cubic, usual, option_checks.named_numbers(start, "start", family.names))
        goal = Objective(chosen, _POWERS[objective])
        values, constraint = _first_optimum(search, starts, goal, compound, consistency, T_range)
        if objective == "mohamed" and weights is None:
            values, goal = _best_weights(search, values, constraint)
        function, errors = family(values), search.errors(values)
        assert errors is not None
        source = option_checks.origin(table, sum(len(series.T) for series in points.series.values()))
        fit = AlphaFit(cubic.name, entry.name, family.parameters(values), None, source)
        fitted = translation.settle(fit, function, points) if translation else compound.with_fit(fit)
        c = points.shift(function)
        uncertainty = standard_errors(search.jacobian(values), errors)
        deviations, b = _deviations(points, function), cubic.omega_b * R * compound.Tc / compound.Pc
        omegas = (_acentric_factor(fluid, compound, each) for each in (function, usual))
        doubts = plausibility.of_alpha(deviations, c / b if points.fits_shift else 0.0, *omegas)
        return FittedAlpha(
            compound=fitted,
            model=title,
            eos=cubic,
            alpha=function,
            c=c,
            uncertainty=dict(zip(family.names, uncertainty.tolist(), strict=True)),
            objective=sum(
                weight * (deviations[name].mean / 100) ** goal.power for name, weight in goal.weights.items()
            ),
            weights=goal.weights,
            deviations=deviations,
            doubts=plausibility.warn_of(compound.name, doubts),
            left_out=tuple(sorted(points.left_out)),
            verdict=summarize(
                assess(compound, function, constraint.T_range if constraint else EVERYWHERE), compound.Tc
            ),
            data=table,
        )


def _form_to_fit(name: str, compound: Compound, eos: EoS) -> Entry:
    """An α like "auto" only chooses parameters for another form, and then that one is fitted."""
    entry = registry().entry(ALPHA, name)
    with contextlib.suppress(ThermoError), warnings.catch_warnings(action="ignore", category=MissingParameterWarning):
        made = alpha_for(entry.item, compound, eos)
        if type(made) in entry.item.__mro__[1:] and (other := registry().name_of(ALPHA, made)):
            return registry().entry(ALPHA, other)
    return entry


def _weights(points: PureData, given: Any, family: Family) -> dict[str, float]:
    if not set(points.series) - {"V_liquid"}:
        reason = f" Left out: {points.left_out[0]}." if points.left_out else ""
        raise InputError(
            f"The data hold no usable Psat, H_vap, Cp_liquid, {', '.join(SINGLE_PHASE)}, so they cannot fix α.{reason}"
        )
    weights = option_checks.property_weights(given, _WEIGHTS, points.series)
    if (count := sum(len(points.series[name].T) for name in weights)) < len(family.names):
        raise InputError(
            f"{count} points cannot fix {len(family.names)} parameters ({', '.join(family.names)}). Add data, hold "
            'some with fixed=, or choose a simpler α like "twu88".'
        )
    return weights


def _starts(family: Family, compound: Compound, eos: EoS, usual: AlphaFunction, given: dict[str, float]) -> list[Array]:
    """The compound's present parameters, the generalized ones, and those that mimic its usual α."""
    starts = []
    for make in (functools.partial(alpha_for, family.kind), family.kind.generalized):
        with contextlib.suppress(ThermoError, AttributeError):
            starts.append(family.values_of(make(compound, eos)))
    if not starts and (nearest := family.nearest(_MATCHED_TR, usual.alpha(_MATCHED_TR))) is not None:
        starts.append(nearest)
    if given:
        first = starts[0] if starts else np.zeros(len(family.names))
        starts.insert(0, np.array([given.get(name, value) for name, value in zip(family.names, first, strict=True)]))
    return list({values.tobytes(): values for values in starts}.values())


def _first_optimum(
    search: Search, starts: list[Array], goal: Objective, compound: Compound, consistency: str, T_range: Any
) -> tuple[Array, Constraint | None]:
    name = search.family.kind.__name__
    if not any(search.errors(start) is not None for start in starts):
        raise InputError(f"{name} gives no value for some of the data from its usual start. Give another in start=.")
    usual = Constraint(compound, temperature_range(T_range)) if consistency == "enforce" else None
    strict = Constraint(compound, EVERYWHERE) if usual and T_range is None else None
    everywhere = search.best(starts, goal, strict) if strict else None
    if strict and everywhere is not None and any(strict.passes(search.family(s), strictly=False) for s in starts):
        return everywhere, strict
    # Forms like Soave's pass at all temperatures only where they are useless, as with m = 0.
    values = search.best(starts, goal, usual)
    if everywhere is not None and (values is None or search.cost(everywhere, goal) < 2 * search.cost(values, goal)):
        return everywhere, strict
    if values is None:
        low, high = temperature_range(T_range)
        raise InconsistentAlphaError(
            f"No parameters of {name} were found that pass the consistency test for {compound.name} from {low:g} to "
            f'{high:g} K. Choose another α, narrow T_range, or fit with consistency="off".'
        )
    return values, usual


def _best_weights(search: Search, start: Array, constraint: Constraint | None) -> tuple[Array, Objective]:
    """The lowest optimum over Mohamed's grid, among those that give Psat a smaller error than the liquid's c_p."""
    optima = []
    for weights in weight_grid(search.names):
        goal = Objective(weights, 2)
        found = search.best([start], goal, constraint)
        values = start if found is None else found
        errors = {
            name: search.cost(values, Objective(dict.fromkeys(weights, 0.0) | {name: 1.0}, 1)) for name in weights
        }
        optima.append(
            (errors.get("Psat", 0.0) > errors.get("Cp_liquid", np.inf), search.cost(values, goal), values, goal)
        )
    return min(optima, key=lambda optimum: optimum[:2])[2:]


def _deviations(points: PureData, alpha: AlphaFunction) -> dict[str, Deviation]:
    calculated = points.calculate(alpha, list(points.series))
    return {
        name: Deviation(series.rows, series.measured, calculated[name], 100 * series.errors(calculated[name]), "%")
        for name, series in points.series.items()
    }


def _acentric_factor(fluid: PureFluid, compound: Compound, alpha: AlphaFunction) -> float:
    Tr = np.array([0.7])
    try:
        return float(
            -1 - np.log10(fluid.vapor_pressure(Tr * compound.Tc, scaled_derivatives(alpha, Tr))[0] / compound.Pc)
        )
    except ThermoError:  # it has no liquid there
        return np.inf
