"""Turns rows of data into the points that the residuals read."""

from __future__ import annotations

import numpy as np
import pandas as pd

from thermo_pkg.kit import Array
from thermo_pkg_plugins._bounded import middle_temperature
from training.constants import ATMOSPHERE
from training.pairs import residuals
from training.pairs.binary_model import POINT, T_STEP
from training.pairs.compounds import Compounds
from training.pairs.corrections import TERMS
from training.pairs.sources import SOURCES, Source

HIGHEST_THERMAL_TR = 0.95
_NEAR_CRITICAL = 0.25  # a liquid whose share of the covolume is within this of a half may be either end of a gap


def known_rows(compounds: Compounds, table: pd.DataFrame) -> pd.DataFrame:
    """The rows whose two compounds are known, with their positions as `i` and `j`."""
    table = table.assign(i=table.cas1.map(compounds.index), j=table.cas2.map(compounds.index)).dropna(subset=["i", "j"])
    return table[table.i != table.j].astype({"i": int, "j": int}).reset_index(drop=True)


def make_points(compounds: Compounds, source: Source, i: Array, j: Array, **columns: Array | float) -> Array:
    """`x`, and a vapor's `value` or a bubble's `guess`, are those of compound i. `sigma` scales the source's own.

    In a point, the compound with the lower position comes first, and `pair` is first·(number of compounds) + second.
    """
    i, j = np.asarray(i), np.asarray(j)
    points = np.zeros(len(i), POINT)
    points["sigma"] = 1.0
    for name, values in columns.items():
        points[name] = values
    first, second, swapped = np.minimum(i, j), np.maximum(i, j), i > j
    points["x"] = np.where(swapped, 1 - points["x"], points["x"])
    if source.kind == residuals.VAPOR:
        points["value"] = np.where(swapped, 1 - points["value"], points["value"])
    if source.kind in (residuals.NEAR_AZEOTROPE, residuals.VOLATILITY):
        points["value"] = np.where(swapped, -points["value"], points["value"])
        points["guess"] = np.where(swapped, 1 - points["guess"], points["guess"])
    if source.kind == residuals.BUBBLE:
        points["guess"] = np.where(swapped, -points["guess"], points["guess"])
    points["pair"], points["kind"], points["source"] = (
        first * len(compounds) + second,
        source.kind,
        SOURCES.index(source),
    )
    points["sigma"] *= source.sigma
    points["is_classical"] = ~(compounds.is_polar[first] | compounds.is_polar[second])
    points["T0"] = middle_temperature(compounds.Tc[first], compounds.Tc[second])
    T = points["T"][:, None] + np.array([0.0, -T_STEP, T_STEP])
    points["a1"], points["a2"] = compounds.a(first, T), compounds.a(second, T)
    points[list(TERMS.names)] = compounds.terms(points["T"], first, second)
    points["b1"], points["b2"] = compounds.components.b[first], compounds.components.b[second]
    return points


def liquid_pressure(compounds: Compounds, T: Array, *which: Array) -> Array:
    """One atmosphere, or enough to keep these compounds liquid."""
    return np.maximum(ATMOSPHERE, 1.3 * np.max([compounds.rough_vapor_pressure(each, T) for each in which], axis=0))


def bubble_points(compounds: Compounds, source: Source, rows: pd.DataFrame) -> Array:
    """From T_K, P_Pa, x1 and, where it is known, y1."""
    rows = rows[(rows.x1 > 0) & (rows.x1 < 1) & (rows.P_Pa > 0)]
    i, j, T, x = (rows[name].to_numpy() for name in ("i", "j", "T_K", "x1"))
    y = rows.y1.clip(1e-9, 1 - 1e-9).to_numpy() if "y1" in rows else np.full(len(rows), np.nan)
    volatility = np.log(compounds.rough_vapor_pressure(i, T) / compounds.rough_vapor_pressure(j, T))
    # A dissolved gas leaves a vapor of itself, however little of it the liquid holds.
    estimate = np.log(x / (1 - x)) + volatility
    estimate = np.where(
        np.abs(volatility) > 3, np.sign(volatility) * np.maximum(estimate * np.sign(volatility), 3), estimate
    )
    guess = np.where(np.isnan(y), estimate, np.log(y / (1 - y)))
    return make_points(compounds, source, i, j, T=T, P=rows.P_Pa, x=x, guess=guess)


def vapor_points(compounds: Compounds, source: Source, rows: pd.DataFrame) -> Array:
    """A mole fraction is known to some decimals at best, so a small one counts for less. `is_dense` marks a liquid."""
    rows = rows[(rows.y1 > 0) & (rows.y1 < 1) & rows.x1.notna()]
    lesser = np.minimum(rows.y1, 1 - rows.y1)
    sigma = (1 + 0.02 / np.sqrt(lesser)) if source.is_measured else 1.0
    in_liquid = np.where(rows.y1 < 0.5, rows.x1, 1 - rows.x1)
    columns = {"T": rows.T_K, "P": rows.P_Pa, "x": rows.x1, "value": rows.y1, "guess": rows.get("is_dense", 0.0)}
    return make_points(compounds, source, rows.i, rows.j, sigma=sigma, **columns)[in_liquid > 0]


def henry_points(compounds: Compounds, source: Source, i: Array, j: Array, T: Array, ln_henry: Array) -> Array:
    """Of i in j, with Henry's constant in Pa."""
    P = liquid_pressure(compounds, T, j)
    return make_points(compounds, source, i, j, T=T, P=P, x=0.0, value=ln_henry - np.log(P))


def gamma_points(
    compounds: Compounds, source: Source, i: Array, j: Array, T: Array, ln_gamma: Array, x: Array | float = 0.0
) -> Array:
    """Of i in j, at a mole fraction below a half. Both must be liquids well below their critical points."""
    i, j, T = np.asarray(i), np.asarray(j), np.asarray(T)
    points = make_points(compounds, source, i, j, T=T, P=liquid_pressure(compounds, T, i, j), x=x, value=ln_gamma)
    points["value"] += residuals.pure_terms(points)[np.arange(len(points)), (i > j).astype(int), 0]
    return points[0.9 * np.minimum(compounds.Tc[i], compounds.Tc[j]) > T]


def solubility_points(compounds: Compounds, source: Source, rows: pd.DataFrame) -> Array:
    """From T_K, x1 and perhaps P_Pa. A gap closes near equal volumes, so a liquid's share of them tells its side."""
    rows = rows[(rows.x1 > 0) & (rows.x1 < 1)]
    points = make_points(
        compounds, source, rows.i, rows.j, T=rows.T_K, P=_pressure_of_liquids(compounds, rows), x=rows.x1
    )
    share = points["x"] * points["b1"] / (points["x"] * points["b1"] + (1 - points["x"]) * points["b2"])
    is_clear = np.abs(share - 0.5) > _NEAR_CRITICAL
    points["side"] = np.where(share < 0.5, 1, -1)
    points["guess"] = points["side"] * is_clear
    points["sigma"] *= np.where(is_clear, 1.0, 2.0)
    return points


def condition_points(compounds: Compounds, source: Source, rows: pd.DataFrame) -> Array:
    """That two liquids mix, or split, at T_K."""
    rows = rows[are_liquids(compounds, rows)]
    return make_points(compounds, source, rows.i, rows.j, T=rows.T_K, P=_pressure_of_liquids(compounds, rows), x=0.5)


def volatility_points(compounds: Compounds, rows: pd.DataFrame) -> Array:
    """That y1 − x1 has the `sign`, at T_K, P_Pa and x1."""
    columns = {"T": rows.T_K, "P": rows.P_Pa, "x": rows.x1, "guess": rows.x1, "value": rows.sign}
    return make_points(compounds, Source.VOLATILITY, rows.i, rows.j, **columns)


def are_liquids(compounds: Compounds, rows: pd.DataFrame) -> pd.Series:
    return rows.T_K < 0.9 * np.minimum(compounds.Tc[rows.i], compounds.Tc[rows.j])


def _pressure_of_liquids(compounds: Compounds, rows: pd.DataFrame) -> Array:
    i, j, T = (rows[name].to_numpy() for name in ("i", "j", "T_K"))
    least = np.minimum(liquid_pressure(compounds, T, i, j), np.maximum(compounds.Pc[i], compounds.Pc[j]))
    return np.fmax(rows.get("P_Pa", 0.0), least)


def thermal_points(compounds: Compounds, source: Source, rows: pd.DataFrame, excess: Array) -> Array:
    """Of liquids whose two compounds are liquids too. Large values are known, and wanted, to a percentage."""
    i, j, T = (rows[name].to_numpy() for name in ("i", "j", "T_K"))
    is_liquid = (HIGHEST_THERMAL_TR * np.minimum(compounds.Tc[i], compounds.Tc[j]) > T) & (rows.x1 > 0) & (rows.x1 < 1)
    P = np.maximum(rows.P_Pa.fillna(0), liquid_pressure(compounds, T, i, j))
    sigma = 1 + 0.02 * np.abs(excess) / source.sigma
    points = make_points(compounds, source, i, j, T=T, P=P, x=rows.x1, value=excess, sigma=sigma)[is_liquid]
    points["value"] += of_pure_liquids(points)
    return points


def of_pure_liquids(points: Array) -> Array:
    """What a thermal point's `value` would be in an ideal solution."""
    pure = residuals.pure_terms(points)[:, :, 2]
    return points["x"] * pure[:, 0] + (1 - points["x"]) * pure[:, 1]
