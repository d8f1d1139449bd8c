"""Holds a pair whose heat of mixing was not measured near the predicted one.

The prior on the parameters cannot do that. Its spreads allow thousands of J/mol, and a fit spends them on making data
at nearby temperatures agree: bubble points of two papers, or cold tie lines with warm bubble points.

The weight was chosen by fitting pairs without their measured heats. Moving the heats along with g^E did worse there.
"""

from __future__ import annotations

import itertools

import numpy as np
import pandas as pd

from thermo_pkg.constants import R
from thermo_pkg.kit import Array
from training.pairs import points as make
from training.pairs.binary_model import compiled, gibbs, mixture
from training.pairs.dataset import Dataset
from training.pairs.residuals import residuals
from training.pairs.sources import Source

_TEMPERATURES, _FRACTIONS = (283.0, 323.0, 363.0), (0.15, 0.5, 0.85)
_SHARE = 0.1  # of a predicted heat, by which it is less sure
_PER_SHIFT = 2.0  # J/mol of doubt in h^E, for each that the data move g^E


def predicted_heats(dataset: Dataset, pairs: Array, priors: Array) -> Array:
    """Points in the order of `pairs`. Inside a predicted gap there are none, unless the pair is known to mix."""
    pairs = pairs[~dataset.has(Source.ENTHALPY)[pairs]]
    rows = pd.DataFrame(itertools.product(pairs, _TEMPERATURES, _FRACTIONS), columns=["pair", "T_K", "x1"], dtype=float)
    rows["i"], rows["j"] = (each[rows.pair.astype(int)] for each in (dataset.first, dataset.second))
    rows = rows[make.are_liquids(dataset.compounds, rows)]
    P = make.liquid_pressure(dataset.compounds, *(rows[name].to_numpy() for name in ("T_K", "i", "j")))

    def points_of(source: Source) -> Array:
        points = make.make_points(dataset.compounds, source, rows.i, rows.j, T=rows.T_K, P=P, x=rows.x1)
        points["pair"] = rows.pair
        points["is_classical"] = dataset.is_classical[points["pair"]]
        return points

    points = points_of(Source.PREDICTED_HEAT)
    points["value"] = residuals(points, priors)
    points["sigma"] += _SHARE * np.abs(points["value"] - make.of_pure_liquids(points))
    mixes = dataset.has(Source.MIXES, Source.LISTED_AS_MIXING)[points["pair"]]
    return points[mixes | (residuals(points_of(Source.ONE_LIQUID), priors) <= 0)]


def loosened(points: Array, prior: Array, p: Array) -> Array:
    """The farther the data move g^E from the prior, to that of `p`, the less sure are the predicted heats."""
    points = points.copy()
    points["sigma"] += _PER_SHIFT * np.abs(_gibbs_energies(points, p) - _gibbs_energies(points, prior))
    return points


@compiled
def _gibbs_energies(points, p):
    energies = np.empty(len(points))
    for k in range(len(points)):
        energies[k] = R * points[k].T * gibbs(mixture(points[k], p), points[k].x, points[k].P)[0]
    return energies
