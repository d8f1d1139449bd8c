"""Reads the folder of measured data into points."""

from __future__ import annotations

import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from thermo_pkg import PropertyPackage, ThermoWarning
from thermo_pkg.constants import T_REFERENCE, R
from thermo_pkg.kit import Array
from training.constants import WATER
from training.pairs import evidence
from training.pairs import points as make
from training.pairs.compounds import Compounds
from training.pairs.plain_liquids import plain_liquids
from training.pairs.residuals import pure_terms
from training.pairs.sources import SOURCES, Source

LEAST_TR_FOR_HENRY = 0.42  # below it, a solute's vapor pressure is an extrapolation that would spoil its γ∞
_EXTREME_P, _HOT_WATER = 400e5, 490.0  # points beyond count for less, so as not to spoil the usual range
_NEAR_AZEOTROPE = 0.15  # in ln of the relative volatility
_T_ICE = 273.15
_CO2, _METHANE = "124-38-9", "74-82-8"
_HIGHEST_BUBBLE_P = 52e5  # of methane with CO2, beside the solid


def measured_points(compounds: Compounds, folder: Path) -> Array:
    def known(rows: pd.DataFrame) -> pd.DataFrame:
        return make.known_rows(compounds, rows)

    def read(*names: str) -> pd.DataFrame:
        return known(evidence.read(folder, *names))

    benchmark, txy = read("vle"), read("collections/txy")
    benchmark, txy = _with_pure_water(compounds, benchmark[benchmark.flag.isna()]), txy[txy.flag.isna()]
    gases = pd.concat(
        [read("collections/gas_solubility", "collections/methane_in_meg"), known(_gases_in_water(folder))]
    )
    boiling = pd.concat([read("collections/bubble", "vle_co2_argon", "azeotrope", "vlle"), txy, gases])
    bubbles = _once(make.bubble_points(compounds, Source.BUBBLE, boiling))
    heats, heat_capacities = (plain_liquids(compounds, folder, read(n)) for n in ("enthalpy_of_mixing", "cp_mixing"))
    heats, gammas = pd.concat([read("collections/excess_enthalpy"), heats]), read("collections/gamma_infinite")
    single = [
        make.bubble_points(compounds, Source.BUBBLE, benchmark),
        make.thermal_points(compounds, Source.ENTHALPY, heats, heats.hE_J_mol.fillna(heats.hM_J_mol).to_numpy()),
    ]
    solubilities = np.concatenate(
        [
            make.solubility_points(compounds, Source.SOLUBILITY, known(evidence.solubilities(folder))),
            make.solubility_points(compounds, Source.CLOUD_POINT, known(evidence.cloud_points(folder))),
        ]
    )
    vapors = pd.concat([benchmark, txy[txy.consistency != "failed"], _with_pure_water(compounds, gases)])
    points = np.concatenate(
        [
            bubbles,
            *single,
            solubilities,
            make.vapor_points(compounds, Source.VAPOR, vapors),
            _near_azeotropes(compounds, pd.concat([vapors, read("azeotrope").eval("y1 = x1")])),
            make.thermal_points(
                compounds, Source.HEAT_CAPACITY, heat_capacities, heat_capacities.cpM_J_mol_K.to_numpy()
            ),
            make.gamma_points(compounds, Source.GAMMA, gammas.i, gammas.j, gammas.T_K, gammas.ln_gamma1),
            _solvation_points(compounds, read("collections/solvation")),
            _freezing_points(compounds, pd.read_csv(folder / "solids/aqueous_freezing.csv")),
            _solid_co2_points(compounds, pd.read_csv(folder / "solids/solid_co2.csv")),
            _volatility_points(compounds, known(evidence.boiling_series(folder))),
            make.condition_points(compounds, Source.MIXES, known(_thinned(evidence.mixing_isotherms(folder)))),
            # A boiling liquid of the collection may be two, unless nothing is known of a second.
            _one_liquid(compounds, np.concatenate([*single, bubbles[~np.isin(bubbles["pair"], solubilities["pair"])]])),
        ]
    )
    has_water = np.any([compounds.have("water")[each] for each in np.divmod(points["pair"], len(compounds))], axis=0)
    points["sigma"] *= np.where((points["P"] > _EXTREME_P) | (has_water & (points["T"] > _HOT_WATER)), 2.5, 1.0)
    return points


def _with_pure_water(compounds: Compounds, rows: pd.DataFrame) -> pd.DataFrame:
    """Where only a gas's water content was measured, the liquid is nearly pure water."""
    is_water = compounds.have("water")
    is_gas = ~compounds.is_polar[np.where(is_water[rows.i], rows.j, rows.i)]
    pure = np.where(is_gas & is_water[rows.i], 1.0, np.where(is_gas & is_water[rows.j], 0.0, np.nan))
    return rows.assign(x1=np.where(rows.x1.isna(), pure, rows.x1))


def _one_liquid(compounds: Compounds, points: Array) -> Array:
    """Water with a nonpolar compound is left out, since such liquids are measured at saturation."""
    both, is_water = np.divmod(points["pair"], len(compounds)), compounds.have("water")
    is_saturated = np.any([is_water[i] & ~compounds.is_polar[j] for i, j in (both, both[::-1])], axis=0)
    points = points[(points["x"] > 0.005) & (points["x"] < 0.995) & ~is_saturated].copy()
    points["kind"], points["source"] = Source.ONE_LIQUID.kind, SOURCES.index(Source.ONE_LIQUID)
    points["sigma"] = Source.ONE_LIQUID.sigma
    return points


def _once(points: Array) -> Array:
    """Several collections hold some of the same rows."""
    keys = np.column_stack([points["pair"], points["T"].round(1), np.log(points["P"]).round(2), points["x"].round(4)])
    return points[np.sort(np.unique(keys, axis=0, return_index=True)[1])]


def _thinned(isotherms: pd.DataFrame) -> pd.DataFrame:
    """The coldest, the middle and the hottest of each pair."""
    T = isotherms.groupby(evidence.PAIR).T_K.agg(["min", "median", "max"]).stack().rename("T_K")
    return T.reset_index()[[*evidence.PAIR, "T_K"]].drop_duplicates()


def _gases_in_water(folder: Path) -> pd.DataFrame:
    rows = pd.read_csv(folder / "collections/gas_water.csv").query("salt_mol_per_kg == 0")
    return rows.assign(cas1=rows.cas, cas2=WATER, x1=rows.x_gas, y1=1 - rows.y_water)


def _volatility_points(compounds: Compounds, ends: pd.DataFrame) -> Array:
    """The signs at the two ends decide whether there is an azeotrope. Where they agree, so must those between."""
    ends = ends[make.are_liquids(compounds, ends)]
    first, last = (ends[ends.x1 == x].set_index("series") for x in (0, 1))
    first = first[first.sign == last.sign.reindex(first.index)]
    between = [
        first.assign(x1=x, **{name: (1 - x) * first[name] + x * last[name] for name in ("T_K", "P_Pa")})
        for x in (0.1, 0.9)
    ]
    return make.volatility_points(compounds, pd.concat([ends, *between]))


def _near_azeotropes(compounds: Compounds, rows: pd.DataFrame) -> Array:
    """An azeotrope's composition, like a close-boiling pair's stages, rests on small errors in the volatility."""
    rows = rows[rows.x1.between(0.03, 0.97) & rows.y1.between(0.01, 0.99) & make.are_liquids(compounds, rows)]
    rows = rows.assign(value=np.log(rows.y1 * (1 - rows.x1) / (rows.x1 * (1 - rows.y1))))
    rows = rows[rows.value.abs() < _NEAR_AZEOTROPE]
    columns = {"T": rows.T_K, "P": rows.P_Pa, "x": rows.x1, "guess": rows.y1, "value": rows.value}
    return make.make_points(compounds, Source.NEAR_AZEOTROPE, rows.i, rows.j, **columns)


def _ln_activity_of_solid(name: str, T: Array, P: Array) -> Array:
    """Relative to the supercooled liquid."""
    si = PropertyPackage([name]).si
    solids = [si.flash([1], T=T, P=P).solids[0] for T, P in np.broadcast(T, P)]
    return np.array([s.ln_phi[0] - si.phase([1], T=s.T, P=s.P, kind="liquid").ln_phi[0] for s in solids])


def _solid_co2_points(compounds: Compounds, rows: pd.DataFrame) -> Array:
    """Its solubility in liquid methane. The ternary liquids and the gases are left out, to judge the fit."""
    rows = rows[(rows.phase == "liquid") & (rows.cas == f"{_CO2} {_METHANE}")]
    rows = make.known_rows(compounds, rows.assign(cas1=_CO2, cas2=_METHANE))
    x, T = np.array([float(each.split()[0]) for each in rows.x]), rows.T_K.to_numpy(float)
    P = np.minimum(1.1 * compounds.rough_vapor_pressure(rows.j, T), _HIGHEST_BUBBLE_P)
    points = make.make_points(compounds, Source.SOLID, rows.i, rows.j, T=T, P=P, x=x)
    liquid = pure_terms(points)[np.arange(len(points)), (rows.i > rows.j).astype(int), 0]
    points["value"] = liquid + _ln_activity_of_solid(_CO2, T, P) - np.log(x)
    return points


def _freezing_points(compounds: Compounds, rows: pd.DataFrame) -> Array:
    rows = make.known_rows(compounds, rows.assign(cas1=rows.cas, cas2=WATER))
    masses = np.array([compound.molar_mass for compound in compounds.components.compounds])
    x = 1 / (1 + (1 / rows.mass_fraction - 1) * masses[rows.i] / masses[rows.j])
    T = rows.T_freeze_K
    sigma = (1 + (_T_ICE - T) / 30) * np.where(rows.mass_fraction > 0.5, 3.0, 1.0)  # few coolants are so strong
    points = make.make_points(compounds, Source.FREEZING, rows.i, rows.j, T=T, P=1e5, x=x, sigma=sigma)
    water = pure_terms(points)[np.arange(len(points)), (rows.j > rows.i).astype(int), 0]
    points["value"] = water + _ln_activity_of_solid(WATER, T, 1e5) - np.log1p(-x)
    return points[x < 0.5]


def _solvation_points(compounds: Compounds, rows: pd.DataFrame) -> Array:
    Tr_solute, Tr_solvent = T_REFERENCE / compounds.Tc[rows.i], T_REFERENCE / compounds.Tc[rows.j]
    rows = rows[(Tr_solute > LEAST_TR_FOR_HENRY) & (Tr_solvent < 0.9)]
    with warnings.catch_warnings(action="ignore", category=ThermoWarning):
        liquids = {cas: PropertyPackage([cas], solids=False).si for cas in rows.cas2.unique()}
        volumes = {cas: si.flash([1], T=T_REFERENCE, P=5e6).V for cas, si in liquids.items()}
    ln_henry = np.log(R * T_REFERENCE / rows.cas2.map(volumes)) + rows.dG_J_mol / (R * T_REFERENCE)
    T = np.full(len(rows), T_REFERENCE)
    return make.henry_points(compounds, Source.SOLVATION, rows.i.to_numpy(), rows.j.to_numpy(), T, ln_henry.to_numpy())
