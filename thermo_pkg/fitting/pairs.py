"""Fits the parameters of pairs of compounds to a binary's or a ternary's data."""

from __future__ import annotations

import contextlib
import inspect
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import ConsistencyWarning, InputError, MissingParameterWarning, NoSolutionError, warn
from thermo_pkg.basics.suggestions import suggestion
from thermo_pkg.compounds.compound import Compound
from thermo_pkg.data import Measurements
from thermo_pkg.fitting import option_checks, plausibility
from thermo_pkg.fitting.mixture_data import PROPERTIES, Comparison, MixtureData
from thermo_pkg.fitting.pair_result import FittedBinary, FittedPairs
from thermo_pkg.fitting.pair_search import Residuals, System, best_start
from thermo_pkg.fitting.pair_trials import Places, Trials
from thermo_pkg.fitting.tables import Deviation, Point

Progress = Callable[[float], None]
_SAMPLE = 24  # points of each property on which starts are compared
_PRICE = 0.03  # liquids are left to split if forbidding it doubles the mean deviation, and adds this much


def fit_binary(
    compounds: Sequence[str | Compound],
    data: option_checks.Data,
    model: str | None = None,
    *,
    form: str | None = None,
    objective: Literal["pressure", "composition"] = "pressure",
    weights: Mapping[str, float] | None = None,
    start: Mapping[str, float] | None = None,
    fixed: Mapping[str, float] | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> FittedBinary:
    """Fit "kij", "kij(T)" or an activity model's parameters; by default those of the model's own mixing rule.

    With no `model` it is that of any fitted `parameters`, and else "auto". With "auto", the fit starts from the pair's
    shipped or predicted parameters, and keeps to them where the data say nothing.

    `data` are `Measurements`, a file, or a list of them. "pressure" compares vapor-liquid points in bubble pressure and
    y, and minimizes mean absolute deviations. "composition" compares x and y at the given T and P by least squares.
    `weights` are by property; `start` and `fixed` by parameter, in SI. `progress` is called with the objective at each
    step. `options` go to `PropertyPackage`: `parameters`, `eos`, `alpha`, `translation`, `consistency` and `T_range`.

    A liquid that was measured as one is kept from splitting, unless that doubles the error. The standard errors assume
    independent points, and are infinite for what the data leave open.
    """
    if objective not in ("pressure", "composition"):
        raise InputError(f'objective must be "pressure" or "composition", not {objective!r}.')
    _check_arguments(fit_binary, 2, compounds, options)
    trials = Trials(compounds, None, model, form, start, fixed, options)
    tables = option_checks.systems(data, trials.compounds)
    return FittedBinary(data=tables[0, 1], **_fit(trials, tables, objective == "pressure", weights, progress))


def fit_ternary(
    compounds: Sequence[str | Compound],
    data: option_checks.Data,
    model: str | None = None,
    *,
    pairs: Sequence[Sequence[str | Compound]] | None = None,
    form: str | None = None,
    weights: Mapping[str, float] | None = None,
    start: Mapping[str, float] | None = None,
    fixed: Mapping[str, float] | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> FittedPairs:
    """Fit the three pairs, or those of `pairs`, to tie lines, bubble points and the binaries' data together.

    A binary's data must name both compounds. Its properties, and all parameters, have names like "P of ethanol + water"
    and "A12 of ethanol + water". All else is as in `fit_binary`.
    """
    _check_arguments(fit_ternary, 3, compounds, options)
    trials = Trials(compounds, pairs, model, form, start, fixed, options)
    return FittedPairs(**_fit(trials, option_checks.systems(data, trials.compounds), True, weights, progress))


def _fit(
    trials: Trials, tables: Mapping[Places, Measurements], is_robust: bool, weights: Any, progress: Progress | None
) -> dict[str, Any]:
    """The members of the result."""
    points = {places: _points(trials, places, table, is_robust) for places, table in tables.items()}
    usual = {name: each.weight for name, each in PROPERTIES.items()} | ({} if is_robust else {"y1": 1.0})
    defaults = {trials.label(name, places): usual[name] for places, each in points.items() for name in each.rows}
    chosen = option_checks.property_weights(weights, defaults, defaults)
    systems = [
        System(places, each, {name: chosen[key] for name in each.rows if (key := trials.label(name, places)) in chosen})
        for places, each in points.items()
    ]
    weighted, subject = [system for system in systems if system.weights], " + ".join(trials.names)
    count = sum(len(system.data.rows[name]) for system in systems for name in system.weights)
    if count < len(free := [name for name in trials.free if name not in trials.priors]):
        raise InputError(f"{count} point cannot fix {len(free)} parameters ({', '.join(free)}). Hold some with fixed=.")

    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore", category=ConsistencyWarning):
        warnings.simplefilter("ignore", MissingParameterWarning)
        residuals = Residuals(weighted, trials, is_robust=is_robust)
        best = _search(residuals, weighted, trials, is_robust, progress or (lambda _: None))
        cost, errors = residuals.cost(best), residuals.uncertainty(best) * trials.scales
        before, after = {}, _compare(systems, trials, best)
        with contextlib.suppress(InputError):  # the parameters that this fit replaces may not suit the model
            before = _labelled(trials, systems, _compare(systems, trials, None))
        deviations = _labelled(trials, systems, after)
        left_out = tuple(point for system in systems for point in system.data.left_out)
        first, *more = tables.values()
        source = option_checks.origin(first, sum(map(len, tables.values())) - len(left_out), *more)
        summary = {name: f"{d.mean:.3g} {d.unit}, {d.solved} of {d.points} points" for name, d in deviations.items()}
        package, parameter_set = trials.outcome(best, source, summary)
    if not any(deviations[name].solved for name in chosen):
        raise NoSolutionError(
            f"No {parameter_set.pairs[0].form} was found with which {trials.model} has any of the measured states of "
            f"{subject}. Check the units and the order of the compounds, or give start=."
        )
    compared, reason = list(zip(points.values(), after, strict=True)), "the model splits this liquid in two"
    splits = tuple(Point(k, one.data.where(k), "x1", reason) for one, c in compared for k in c.split_rows.tolist())
    if splits:
        warn(
            f"The fitted model of {subject} has a false liquid split: it divides {len(splits)} of the "
            f"measured liquids in two, the first at {splits[0].where}. Try another form, or fit a narrower range.",
            ConsistencyWarning,
        )
    T = [T for table in tables.values() for name in ("T", "Tc", "T_azeotrope") for T in table[name] if T > 0]
    kij = [package.si.kij(float(np.median(T)))[pair] for pair, form in trials.forms.items() if form.is_kij and T]
    return dict(  # noqa: C408 - they are keywords
        parameter_set=parameter_set,
        package=package,
        parameters=trials.parameters(best),
        units=trials.units,
        uncertainty=dict(zip(trials.free, errors.tolist(), strict=True)),
        objective=cost,
        weights=chosen,
        deviations=deviations,
        before=before,
        unsolved=tuple(point for each, found in compared for point in each.unsolved(found.deviations)),
        left_out=left_out,
        false_splits=splits,
        doubts=plausibility.warn_of(subject, plausibility.of_pairs(deviations, kij)),
    )


def _search(residuals: Residuals, systems: list[System], trials: Trials, is_robust: bool, progress: Progress) -> Array:
    """The best parameters, or nearly as good ones with which no measured liquid splits."""
    first = trials.first
    for scanned in trials.scans:
        rough = [each._replace(data=_points(trials, each.places, _sample(each), is_robust)) for each in systems]
        first = best_start(Residuals(rough, trials, is_robust=is_robust), first, scanned)
    best = trial = trials.rounded(residuals.minimize(first, progress))
    deviation = Residuals(systems, trials, is_robust=True).cost
    for attempt in range(4):
        splits = [each.split_rows.tolist() for each in _compare(systems, trials, trial)]
        if not any(splits):
            return trial
        systems = [one._replace(unsplit=tuple({*one.unsplit, *new})) for one, new in zip(systems, splits, strict=True)]
        trial = trials.rounded(Residuals(systems, trials, is_robust=is_robust).minimize(trial, progress))
        if attempt == 3 or deviation(trial) > deviation(best) + max(deviation(best), _PRICE):
            break
    return best


def _compare(systems: list[System], trials: Trials, values: Array | None) -> list[Comparison]:
    return [system.data.compare(trials.package(system.places, values)) for system in systems]


def _labelled(trials: Trials, systems: list[System], found: list[Comparison]) -> dict[str, Deviation]:
    both = zip(systems, found, strict=True)
    return {trials.label(name, system.places): each for system, one in both for name, each in one.deviations.items()}


def _check_arguments(function: Callable[..., Any], count: int, compounds: Any, options: dict[str, Any]) -> None:
    name, allowed = function.__name__, ("parameters", "eos", "alpha", "translation", "consistency", "T_range")
    if unknown := [key for key in options if key not in allowed]:
        hint = suggestion(unknown[0], [*allowed, *inspect.signature(function).parameters])
        raise InputError(f"{name} takes no {unknown[0]}.{hint} A package's options here are {', '.join(allowed)}.")
    if not isinstance(compounds, list | tuple) or len(compounds) != count:
        example = ["ethanol", "water", "toluene"][:count]
        raise InputError(f"{name} takes {('two', 'three')[count - 2]} compounds, like {example}, not {compounds!r}.")


def _points(trials: Trials, places: Places, data: Measurements, is_robust: bool) -> MixtureData:
    points = MixtureData(data, at_given_pressure=not is_robust, sizes=trials.covolumes[list(places)])
    if not points.rows:
        needs = "T and P with x1 or y1; or T with x1_beta; or z1 with H_mix, Cp_mix or V_mix at T and P, or Tc or Pc"
        if len(places) > 2:
            needs = "T, x1 and x2, with P or with x1_beta and x2_beta. A binary's data must name both of its compounds"
        raise InputError(
            f"The data hold {', '.join(data.columns) or 'nothing'}, but a fit needs {needs}. Give a missing constant "
            'column as in constants={"P": "1 atm"}.'
        )
    return points


def _sample(system: System) -> Measurements:
    """Rows that are spread evenly over each property's."""
    each = [system.data.rows[name] for name in system.weights if name != "y1" or len(system.weights) == 1]
    chosen = np.concatenate([rows[np.linspace(0, len(rows) - 1, _SAMPLE).astype(int)] for rows in each])
    return system.data.data.select(np.unique(chosen))
