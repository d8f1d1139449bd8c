"""Prints the deviations from measured vapor pressures and liquid densities.

`auto` was fitted to these points. cross_validate.py gives its errors on papers that a fit has not seen.
"""

import argparse
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from reference_fluids import is_published

from thermo_pkg import Compound, PropertyPackage, ThermoWarning
from thermo_pkg_compounds import Databank

MODELS = ("auto", "tc-PR")
LEAST_POINTS = 5
LOWEST_PRESSURE = 1e3  # below it, the collection mixes in solids' pressures and indirect measurements

Errors = Callable[[Compound, pd.DataFrame, str], np.ndarray]


def pressure_errors(compound: Compound, points: pd.DataFrame, model: str) -> np.ndarray:
    points = points[(points.P_Pa >= LOWEST_PRESSURE) & (compound.Tc > points.T_K)]
    if len(points) < LEAST_POINTS:
        return np.empty(0)
    return PropertyPackage([compound], model).si.saturation(T=points.T_K.to_numpy()).P / points.P_Pa.to_numpy() - 1


def density_errors(compound: Compound, points: pd.DataFrame, model: str) -> np.ndarray:
    """At every measured pressure, up to 262 MPa."""
    pkg, points = PropertyPackage([compound], model).si, points[0.9 * compound.Tc > points.T_K]
    calculated = [pkg.phase([1], T=T, P=P, kind="liquid").density for T, P in zip(points.T_K, points.P_Pa, strict=True)]
    return np.array(calculated) / points.density_kg_m3.to_numpy() - 1


def print_table(title: str, path: Path, errors_of: Errors) -> None:
    known = {compound.cas: compound for compound in Databank().compounds()}
    measured = [(known[cas], points) for cas, points in pd.read_csv(path).groupby("cas1") if cas in known]
    print(f"\n| {title} | Compounds | Median of compounds, % | Median of points, % | Compounds over 10 % off, % |")
    print("|---" * 5 + "|")
    for model in MODELS:
        found = [(compound, e) for compound, points in measured if len(e := errors_of(compound, points, model))]
        for group, is_wanted in (("published", True), ("further", False)):
            errors = [np.abs(e) for compound, e in found if is_published(compound) == is_wanted]
            medians = np.array([np.median(e) for e in errors])
            figures = (np.median(medians), np.median(np.concatenate(errors)), np.mean(medians > 0.1))
            print(f"| {group}, {model} | {len(errors)} | {' | '.join(f'{100 * each:.2f}' for each in figures)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measured", type=Path, help="the folder that holds collections/")
    folder = parser.parse_args().measured / "collections"
    print_table("Vapor pressure", folder / "pure_vapor_pressure.csv", pressure_errors)
    print_table("Liquid density", folder / "pure_liquid_density.csv", density_errors)


if __name__ == "__main__":
    warnings.simplefilter("ignore", ThermoWarning)
    main()
