"""The shift functions of the model `auto` for every compound of the databank, and the estimate that serves all others.

The fluids with reference equations come first, since only they show the gas. The generalized fit to them is the prior
of the compounds with handbook curves. A regression on those is the estimate's c(T), and the rest's prior.
"""

import functools
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg_plugins.solids.sublimation import has_own_curve
from thermo_pkg_plugins.translation import estimate, tabulated
from training.databank.measured import Measured
from training.databank.series import Series, provenance
from training.options import Options
from training.tables import Row, rounded, write_table
from training.translation import softness
from training.translation.compound_fit import ASSOCIATING, Fitted, fit
from training.translation.fluids import Fluid, stored_fluids
from training.translation.generalized import COLD_STEPS, Part, generalize
from training.translation.glass import glassy_energies
from training.translation.model import ENERGIES, SURFACE

COLUMNS = (
    "cas Tc Pc liquid_volume c c0 heights T_min T_max data energies heats dimerization softness compressed surface"
)
REGRESSION_COLUMNS = "feature heights surface"
_ORDINARY_SHIFTS = (-0.5, 0.6)  # of c/b, for the regression
_HEIGHTS = COLD_STEPS[1:]


def build(options: Options) -> None:
    rows, regression, weights = fit_all(stored_fluids(Measured(options.measured)), options.jobs)
    write_table(tabulated.TABLE, rows, COLUMNS)
    write_table(estimate.TABLE, regression_rows(regression), REGRESSION_COLUMNS)
    write_table(estimate.SOFTNESS_TABLE, [{"weights": weights.tolist()}], "weights")


def fit_all(fluids: list[Fluid], jobs: int = 1) -> tuple[list[Row], Array, Array]:
    """Each compound's row, the estimate's parameters for each feature, and the weights that give its softness."""
    regression = generalize([Part.of(each) for each in fluids if is_typical(each)]).round(5)
    has_curve = [any(is_wide(series, each) for series in each.data.volumes) for each in fluids]
    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        measured = list(pool.map(softness.measured_softness, fluids, [regression] * len(fluids)))
        weights = softness.regress(fluids, measured)
        fluids = [softness.softened(each, weights, own) for each, own in zip(fluids, measured, strict=True)]

        def fitted(are_wanted: list[bool]) -> dict[int, Fitted]:
            wanted = np.flatnonzero(are_wanted).tolist()
            found = pool.map(functools.partial(fit, regression=regression), [fluids[k] for k in wanted])
            return dict(zip(wanted, found, strict=True))

        done = fitted(has_curve)
        ordinary = [k for k in done if _is_ordinary(fluids[k])]
        if len(ordinary) > len(regression):
            features, heights = [fluids[k].features[:-1] for k in ordinary], [done[k].x[_HEIGHTS] for k in ordinary]
            regression[:-1, _HEIGHTS] = np.linalg.lstsq(np.array(features), np.array(heights))[0].round(5)
        done |= fitted([not each for each in has_curve])
    return [_row(done[k]) for k in range(len(fluids))], regression, weights


def is_typical(fluid: Fluid) -> bool:
    """Whether the generalized surface learns from it."""
    return fluid.states is not None and fluid.compound.omega > -0.01 and fluid.compound.cas not in ASSOCIATING


def is_wide(series: Series, fluid: Fluid) -> bool:
    return not series.is_paper and np.ptp(series.T) > 0.2 * fluid.compound.Tc


def regression_rows(regression: Array) -> list[Row]:
    return [
        {"feature": k, "heights": x[_HEIGHTS].tolist(), "surface": x[SURFACE].tolist()}
        for k, x in enumerate(regression)
    ]


def _is_ordinary(fluid: Fluid) -> bool:
    low, high = _ORDINARY_SHIFTS
    return not fluid.states and fluid.compound.omega > 0 and low < fluid.shift / fluid.model.cubic.b < high


def _row(fitted: Fitted) -> Row:
    fluid = fitted.fluid
    compound, function, data = fluid.compound, fluid.model.function(fitted.x), fluid.data
    row = {"cas": compound.cas, "Tc": compound.Tc, "Pc": compound.Pc, "liquid_volume": compound.liquid_volume}
    row |= {"c": fluid.shift, "c0": rounded(function.c0, 6), "heights": [rounded(h, 6) for h in function.heights]}
    row |= {"energies": list(function.energies), "dimerization": list(function.dimerization)}
    if has_own_curve(compound):
        row["energies"] = glassy_energies(fluid.model.alone(fitted.x), fitted.x[ENERGIES]).tolist()
    if data.heat_capacities and fitted.x[ENERGIES].any():
        row["heats"] = provenance(data.heat_capacities + data.latent_heats)["data"]
    if fluid.states:
        row["surface"] = list(function.surface)
    else:
        row |= {"softness": fluid.softness, "compressed": "yes" * fluid.is_compressed}
    return row | (provenance(data.volumes) if data.volumes else {})
