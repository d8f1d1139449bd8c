"""Picks the heats of mixing that are plainly of one liquid, where a table gives only an overall composition.

No parameter of a pair takes part, so a fit cannot choose its own data.
"""

from __future__ import annotations

import functools
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from thermo_pkg import PropertyPackage, ThermoWarning
from training.pairs import evidence
from training.pairs.compounds import Compounds
from training.pairs.evidence import DOUBT, PAIR
from training.pairs.points import HIGHEST_THERMAL_TR
from training.pairs.teachers.listed import listed_miscibility
from training.pairs.teachers.unifac import has_parameters, modified_unifac, unifac_groups

_GRID = np.linspace(0.02, 0.98, 25)


def plain_liquids(compounds: Compounds, folder: Path, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows whose `basis` is a liquid's composition, and those of the others that neither boil nor split."""
    Tc = np.minimum(compounds.Tc[rows.i], compounds.Tc[rows.j])
    overall = evidence.ordered(rows[(rows.basis != "x") & (HIGHEST_THERMAL_TR * Tc > rows.T_K)])
    overall = overall.loc[[_cannot_boil(*each) for each in overall[[*PAIR, "T_K", "P_Pa"]].to_numpy()]]
    return rows[(rows.basis == "x") | rows.index.isin(_mixing(folder, overall).index)]


def _cannot_boil(first: str, second: str, T: float, P: float) -> bool:
    """No activity in a stable liquid exceeds 1, so the sum of the vapor pressures bounds its bubble pressure."""
    return _vapor_pressure(first, T) + _vapor_pressure(second, T) < P


@functools.cache
def _vapor_pressure(cas: str, T: float) -> float:
    with warnings.catch_warnings(action="ignore", category=ThermoWarning):
        return PropertyPackage([cas], solids=False).si.saturation(0, T=T).P


def _mixing(folder: Path, rows: pd.DataFrame) -> pd.DataFrame:
    """Those that are warmer than any known gap, of pairs that are known to mix there, or else mix by UNIFAC."""
    listed = listed_miscibility(folder)
    two = [
        evidence.solubilities(folder),
        evidence.cloud_points(folder),
        listed.query("liquids == 2").eval("T_K = T_max"),
    ]
    one = [evidence.mixing_isotherms(folder), listed.query("liquids == 1").eval("T_K = T_min")]
    splits_to, mixes_from = pd.concat(two).groupby(PAIR).T_K.max(), pd.concat(one).groupby(PAIR).T_K.min()

    def mixes(first: str, second: str, T: float) -> bool:
        is_above_gaps = splits_to.get((first, second), 0.0) + DOUBT < T
        return is_above_gaps and (mixes_from.get((first, second), np.inf) <= T or _mix_by_unifac(first, second, T))

    return rows.loc[[mixes(*each) for each in rows[[*PAIR, "T_K"]].to_numpy()]]


@functools.cache
def _mix_by_unifac(first: str, second: str, T: float) -> bool:
    if not has_parameters(groups := [unifac_groups(first), unifac_groups(second)]):
        return False
    model = modified_unifac(groups, T, [0.5, 0.5])
    return bool((np.diff([x * model.to_T_xs(T, [x, 1 - x]).gammas()[0] for x in _GRID]) > 0).all())
