"""Prints each named model's deviations from the benchmark's binaries, in all and by binary association code.

`auto` is fitted to these data, except for the critical points and the mixing properties whose `basis` is not "x".
"""

import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from benchmark import parser, systems

from thermo_pkg import PropertyPackage, ThermoError, ThermoWarning
from thermo_pkg.data import Measurements
from thermo_pkg.fitting import Deviation
from thermo_pkg.fitting.mixture_data import MixtureData
from thermo_pkg.interfaces.registry import MODEL, registry

TABLES = ("vle", "enthalpy_of_mixing", "cp_mixing", "critical", "azeotrope")
TITLES = {
    "P": "Bubble pressure, %",
    "y1": "Vapor composition, mol %",
    "H_mix": "Mixing enthalpy, J/mol",
    "Cp_mix": "Mixing c_p, J/(mol K)",
    "Tc": "Critical temperature, %",
    "Pc": "Critical pressure, %",
    "P_azeotrope": "Azeotropic pressure, %",
    "x_azeotrope": "Azeotropic composition, mol %",
}
CODES = range(1, 10)
Found = list[tuple[int, Deviation]]  # for each system, with its association code


class Case(NamedTuple):
    """A model, on all systems or only on those for which it has parameters."""

    model: str
    only_covered: bool

    def __str__(self) -> str:
        return self.model + " (covered)" * self.only_covered


def is_covered(pkg: PropertyPackage) -> bool:
    return "predicted by" in str(pkg.report())


def azeotropes(pkg: PropertyPackage, data: Measurements) -> dict[str, Deviation]:
    """The model's homogeneous azeotrope at the measured temperature, and of several the nearest."""
    data = data.having("T_azeotrope", "P_azeotrope", "z1")
    P, x = np.full((2, len(data)), np.nan)
    for row, (T, z) in enumerate(zip(data["T_azeotrope"], data["z1"], strict=True)):
        try:
            points = [(point.P, point.x[0, 0]) for point in pkg.si.pxy(T).azeotropes]
        except ThermoError as error:
            print(f"<!-- {pkg!r}, pxy({T}): {error} -->")
            continue
        P[row], x[row] = min(points, key=lambda point, z=z: abs(point[1] - z), default=(np.nan, np.nan))
    rows, P_measured = np.arange(len(data)), data["P_azeotrope"]
    return {
        "P_azeotrope": Deviation(rows, P_measured, P, 100 * (P / P_measured - 1), "%"),
        "x_azeotrope": Deviation(rows, data["z1"], x, 100 * (x - data["z1"]), "mol %"),
    }


def compare(pkg: PropertyPackage, table: str, data: Measurements) -> dict[str, Deviation]:
    if table == "azeotrope":
        return azeotropes(pkg, data)
    return MixtureData(data.having("x1") if table == "vle" else data).compare(pkg).deviations


def evaluate(folder: Path, models: list[str]) -> dict[Case, dict[str, Found]]:
    tables = [(table, data) for table in TABLES for data in systems(folder, table)]
    results: dict[Case, dict[str, Found]] = defaultdict(lambda: defaultdict(list))
    for model in models:
        is_predictive = "ppr78" in registry().entry(MODEL, model).item.mixing
        packages = {cas: PropertyPackage(cas, model, consistency="warn") for cas in {data.cas for _, data in tables}}
        covered = {cas for cas, pkg in packages.items() if is_predictive and is_covered(pkg)}
        for table, data in tables:
            # Without group parameters, the other predictive models are the classical ones.
            cases = [Case(model, True)] * (data.cas in covered)
            cases += [Case(model, False)] * (model.startswith("tc-") or not is_predictive)
            for name, deviation in compare(packages[data.cas], table, data).items() if cases else ():
                for case in cases:
                    results[case][name].append((int(data.labels["bac"][0]), deviation))
    return results


def _means(found: Found) -> list[float]:
    return [deviation.mean for _, deviation in found if deviation.solved]


def _shown(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.1f}" if value >= 1 else f"{value:.2f}"


def table_lines(results: dict[Case, dict[str, Found]], name: str) -> Iterator[str]:
    """Each system counts once, by the mean absolute deviation of its solved points."""
    yield f"\n### {TITLES[name]}\n"
    yield f"| Model | Systems | Unsolved points | Median | Mean | {' | '.join(map(str, CODES))} |"
    yield "|---" * (5 + len(CODES)) + "|"
    for case, properties in results.items():
        if means := _means(found := properties[name]):
            points, solved = (sum(getattr(each, count) for _, each in found) for count in ("points", "solved"))
            by_code = (_means([each for each in found if each[0] == code]) for code in CODES)
            cells = [str(case), str(len(found)), f"{points - solved} of {points}"]
            cells += [_shown(np.median(means)), _shown(np.mean(means))]
            yield f"| {' | '.join(cells + [_shown(np.median(each)) if each else '' for each in by_code])} |"


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--models", nargs="+", default=[entry.name for entry in registry().entries(MODEL)])
    given = arguments.parse_args()
    with warnings.catch_warnings(action="ignore", category=ThermoWarning):
        results = evaluate(given.folder, given.models)
    for name in TITLES:
        print(*table_lines(results, name), sep="\n")


if __name__ == "__main__":
    main()
