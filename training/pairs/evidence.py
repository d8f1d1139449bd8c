"""What the measurements say of a pair as a whole: where it mixes, where it splits, and whether it has an azeotrope.

The fits hold to these findings, and validation/everyday_pairs.py checks the package against them. In every table,
cas1 is the lower of the two CAS numbers as text.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd

from thermo_pkg.kit import Array

INPUTS = Path(__file__).parent / "inputs"
PAIR = ["cas1", "cas2"]
_OF_ONE_LIQUID = ("density", "excess_enthalpy", "sound_speed", "surface_tension")
_WIDEST_STEP = 0.25  # in x, between the points of an isotherm that spans all compositions
_LOW_PRESSURE = 10e5  # a higher one may close a gap
DOUBT = 5.0  # K; one liquid that was measured this near to two says nothing
_FEWEST = 7  # points of a series that is to show an azeotrope, or that there is none
_CLEAR = 0.05  # in ln of a relative volatility


def read(folder: Path, *names: str) -> pd.DataFrame:
    """The binary rows of these tables, without those that inputs/mislabelled.tsv lists."""
    wrong = pd.read_csv(INPUTS / "mislabelled.tsv", sep="\t", keep_default_na=False)
    tables = []
    for name in names:
        rows = pd.read_csv(folder / f"{name}.csv")
        rows["doi"] = rows.get("doi", rows.get("source", ""))
        listed = wrong[wrong.table == name.rpartition("/")[2]]
        keys = {(*sorted(pair), doi) for *pair, doi in listed[[*PAIR, "doi"]].to_numpy()}
        tables.append(rows.loc[[(*sorted(pair), doi) not in keys for *pair, doi in rows[[*PAIR, "doi"]].to_numpy()]])
    return pd.concat(tables, ignore_index=True)


def ordered(rows: pd.DataFrame) -> pd.DataFrame:
    swapped = rows.cas1 > rows.cas2
    fractions = {name: rows[name].mask(swapped, 1 - rows[name]) for name in ("x1", "y1") if name in rows}
    return rows.assign(cas1=rows.cas1.mask(swapped, rows.cas2), cas2=rows.cas2.mask(swapped, rows.cas1), **fractions)


def solubilities(folder: Path) -> pd.DataFrame:
    paired = read(folder, "lle", "vlle")
    ends = [paired.assign(x1=paired[name]) for name in ("x1_alpha", "x1_beta")]
    rows = pd.concat([read(folder, "collections/liquid_solubility"), *ends], ignore_index=True)
    return ordered(rows[(rows.x1 > 0) & (rows.x1 < 1)])[[*PAIR, "T_K", "P_Pa", "x1", "doi"]]


def cloud_points(folder: Path) -> pd.DataFrame:
    rows = read(folder, "collections/cloud_points")
    return ordered(rows[(rows.x1 > 0) & (rows.x1 < 1)])


def single_liquids(folder: Path) -> pd.DataFrame:
    """Every row of a property that is measured on one liquid, at a low pressure."""
    rows = ordered(read(folder, *(f"collections/{name}" for name in _OF_ONE_LIQUID)))
    return rows[~(rows.P_Pa > _LOW_PRESSURE) & (rows.x1 > 0) & (rows.x1 < 1)][[*PAIR, "T_K", "x1", "doi"]]


def mixing_isotherms(folder: Path) -> pd.DataFrame:
    """The temperatures at which a pair was measured as one liquid across all compositions, and never as two."""
    rows = single_liquids(folder).assign(T_K=lambda rows: rows.T_K.round()).sort_values([*PAIR, "T_K", "x1"])
    isotherms = rows.groupby([*PAIR, "T_K"])
    steps = np.maximum(isotherms.x1.diff().fillna(rows.x1), 1 - isotherms.x1.transform("max"))
    found = rows.assign(step=steps).groupby([*PAIR, "T_K"]).agg(step=("step", "max"), doi=("doi", "first"))
    found = found[found.step <= _WIDEST_STEP].reset_index()
    splits = pd.concat([solubilities(folder), cloud_points(folder)]).groupby(PAIR).T_K.agg(["min", "max"])
    found = found.join(splits, on=PAIR)
    return found[~found.T_K.between(found["min"] - DOUBT, found["max"] + DOUBT)][[*PAIR, "T_K", "doi"]]


def boiling_series(folder: Path) -> pd.DataFrame:
    """The isobars and isotherms of txy.csv that show whether there is an azeotrope, with a row for each end.

    `x1` is 0 or 1, `sign` is that of y1 − x1 there, and T_K and P_Pa are those of the nearest point.
    """
    rows = ordered(read(folder, "collections/txy"))
    rows = rows[rows.flag.isna() & rows.x1.between(0.005, 0.995) & rows.y1.between(0.001, 0.999)]
    paper = [*PAIR, "doi"]
    levels = rows.assign(P=np.log(rows.P_Pa).mul(50).round(), T=rows.T_K.mul(5).round())
    sizes = [levels.groupby([*paper, name]).x1.transform("size") for name in ("P", "T")]
    is_isobar = sizes[0] > sizes[1]
    rows = rows.assign(is_isobar=is_isobar, level=levels.P.where(is_isobar, levels["T"])).sort_values("x1")
    ends = [rows[:0].assign(sign=0.0, series=0)]
    for number, (_, series) in enumerate(rows.groupby([*paper, "is_isobar", "level"])):
        x, y = series.x1.to_numpy(), series.y1.to_numpy()
        if len(x) >= _FEWEST and (signs := _end_signs(x, np.log(y * (1 - x) / (x * (1 - y))))):
            ends.append(series.iloc[[0, -1]].assign(x1=[0.0, 1.0], sign=signs, series=number))
    found = pd.concat(ends, ignore_index=True)[[*paper, "series", "is_isobar", "T_K", "P_Pa", "x1", "sign"]]
    # Series that contradict each other at about one temperature show nothing.
    met = found.merge(found, on=[*PAIR, "x1"])
    doubted = met[(met.sign_x != met.sign_y) & ((met.T_K_x - met.T_K_y).abs() < 3 * DOUBT)].series_x
    return found[~found.series.isin(doubted)]


def _end_signs(x: Array, ln_volatility: Array) -> tuple[float, float] | None:
    """None unless both are clear. An end that has no point near it is clear only beyond an azeotrope."""
    signs = np.sign(ln_volatility[np.abs(ln_volatility) > _CLEAR])
    if len(signs) < 4 or signs[0] != signs[1] or signs[-1] != signs[-2] or np.count_nonzero(np.diff(signs)) > 1:
        return None
    if signs[0] == signs[-1]:
        for end, near in (0.0, slice(3)), (1.0, slice(-3, None)):
            line = np.polynomial.Polynomial.fit(x[near], ln_volatility[near], 1) if np.ptp(x[near]) > 0.01 else None
            if line is None or np.abs(x[near] - end).min() > 0.15 or signs[0] * line(end) < _CLEAR:
                return None
    return signs[0], signs[-1]
