"""Prints how well `auto` reproduces the data that its pairs were fitted to, and which everyday pairs it meets worst."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from benchmark import parser, systems
from collections_of_pairs import KINDS, are_liquids, each_row, liquid_pressure, mean_size, pairs_of

from thermo_pkg import PropertyPackage, ThermoWarning, UnknownCompoundError
from thermo_pkg.fitting.mixture_data import MixtureData
from thermo_pkg_plugins.pairs.library import shipped_library

GAS_TC = 400.0  # K


def collections(folder: Path) -> None:
    print("| In sample: median over pairs | Pairs | auto |\n|---|---|---|")
    for kind in KINDS.values():
        errors = [kind.errors(PropertyPackage(pair, "auto"), rows) for pair, rows in pairs_of(folder, kind.table)]
        means = np.nan_to_num([mean_size(each) for each in errors if len(each)], nan=np.inf)
        print(f"| {kind.title} | {len(means)} | {np.median(means):.3g} |", flush=True)


def worst(folder: Path) -> None:
    everyday = set(pd.read_csv(folder / "everyday.csv").cas)
    for kind in KINDS.values():
        found = []
        for pair, rows in pairs_of(folder, kind.table):
            if everyday.issuperset(pair):
                pkg = PropertyPackage(pair, "auto")
                gases, waters = np.sum([[each.Tc < GAS_TC, each.is_water] for each in pkg.compounds], 0)
                group = ("liquids", "a gas and a liquid", "gases")[gases] + ", with water" * waters
                found.append((group, " + ".join(pkg.names), len(rows), mean_size(kind.errors(pkg, rows))))
        table = pd.DataFrame(found, columns=["group", "pair", "points", "error"]).dropna()
        table = table.sort_values(["group", "error"], ascending=[True, False]).groupby("group").head(5)
        print(f"\nThe worst everyday pairs. {kind.title}:", table.to_string(index=False, float_format="%.3g"), sep="\n")


def benchmark(folder: Path) -> None:
    means, points, solved, split = [], 0, 0, 0
    for data in systems(folder, "vle"):
        deviations, split_rows = MixtureData(data.having("x1")).compare(PropertyPackage(data.cas, "auto"), ["P"])
        means.append(deviations["P"].mean)
        points, solved, split = (
            points + deviations["P"].points,
            solved + deviations["P"].solved,
            split + len(split_rows),
        )
    print(
        f"\nThe benchmark's {len(means)} binaries: {np.median(means):.2f} % in bubble pressure "
        f"(mean {np.mean(means):.2f} %), with {solved / points:.2%} of {points} points solved. "
        f"{split / points:.2%} of their liquids split."
    )


def false_splits(folder: Path) -> None:
    """An excess enthalpy is measured on one liquid."""
    counts = []
    for pair, rows in pairs_of(folder, "excess_enthalpy"):
        pkg = PropertyPackage(pair, "auto")

        def liquids(T: float, x: float, pkg: PropertyPackage = pkg) -> float:
            return len(pkg.si.flash([x, 1 - x], T=T, P=2 * liquid_pressure(pkg, T), solids=False).liquids)

        rows = rows[are_liquids(pkg, rows)]
        counts.append(each_row(liquids, rows.T_K, rows.x1))
    every = np.concatenate(counts)
    print(f"Of {len(every)} single liquids whose excess enthalpy was measured, {(every > 1).mean():.2%} split.")


def ternaries(folder: Path) -> None:
    print("\n| Ternary | Points | auto, % in bubble pressure | tc-PR |\n|---|---|---|---|")
    found = []
    for cas, rows in pd.read_csv(folder / "collections" / "ternary_bubble.csv").groupby(["cas1", "cas2", "cas3"]):
        try:
            packages = [PropertyPackage(cas, model) for model in ("auto", "tc-PR")]
        except UnknownCompoundError:
            continue
        if not any(
            each.reacts for each in shipped_library().pairs(packages[0].components, [(0, 1), (0, 2), (1, 2)]).values()
        ):
            found.append([mean_size(_ternary_errors(pkg, rows)) for pkg in packages])
            print(f"| {' + '.join(packages[0].names)} | {len(rows)} | {found[-1][0]:.1f} | {found[-1][1]:.1f} |")
    print(
        "| Median of {} | | {:.1f} | {:.1f} |".format(len(found), *np.median(np.nan_to_num(found, nan=np.inf), axis=0))
    )


def _ternary_errors(pkg: PropertyPackage, rows: pd.DataFrame) -> np.ndarray:
    def pressure(T: float, x1: float, x2: float) -> float:
        return pkg.si.flash([x1, x2, max(1 - x1 - x2, 0)], T=T, vapor_fraction=0).P

    return 100 * (each_row(pressure, rows.T_K, rows.x1, rows.x2) / rows.P_Pa.to_numpy() - 1)


def main() -> None:
    parts = {each.__name__: each for each in (collections, worst, benchmark, false_splits, ternaries)}
    arguments = parser(__doc__)
    arguments.add_argument("--parts", nargs="+", choices=parts, default=parts)
    given = arguments.parse_args()
    with warnings.catch_warnings(action="ignore", category=ThermoWarning):
        for name in given.parts:
            parts[name](given.folder)


if __name__ == "__main__":
    main()
