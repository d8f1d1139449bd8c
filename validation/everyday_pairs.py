"""Sweeps every pair of the everyday compounds from 273 to 373 K, and checks its splits and azeotropes against the data.

The pairs are fitted to these data, so the figures are in sample. They show what the fits have failed to hold.
"""

import contextlib
import itertools
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from benchmark import parser

from thermo_pkg import PropertyPackage, ThermoError, ThermoWarning
from thermo_pkg.kit import Array
from thermo_pkg_plugins.pairs.library import shipped_library
from thermo_pkg_plugins.pairs.miscibility import BASES
from thermo_pkg_plugins.pairs.reactions import react
from training.constants import ATMOSPHERE
from training.pairs import evidence
from training.pairs.evidence import PAIR
from training.pairs.teachers.listed import MODEL_LABELLED, listed_miscibility, listed_solubilities

TEMPERATURES = np.arange(273.15, 374, 20)
FEEDS = 1 / (1 + np.exp(-1.6 * np.sinh(np.linspace(-1.9, 1.9, 37))))
FACTOR = 1.5  # that a solubility may be off by
_BLOCK = 8  # compounds. A package of two blocks serves all their pairs, and is quicker to build than each pair's.


class Binary:
    """Two of a package's compounds, in the order of their CAS numbers as text."""

    def __init__(self, pkg: PropertyPackage, i: int, j: int) -> None:
        self.si, self.positions, self.compounds = pkg.si, (i, j), (pkg.compounds[i], pkg.compounds[j])
        self._axes = np.eye(len(pkg.names))[[i, j]]

    def are_liquids(self, T: float) -> bool:
        return T < 0.9 * min(compound.Tc for compound in self.compounds)

    def gaps(self, T: float, P: float = 0.0) -> list[tuple[float, float]]:
        """The two liquids of each gap, as x1."""
        if self.are_liquids(T):
            P = max(P, ATMOSPHERE, 1.5 * sum(self.si.saturation(i, T=T).P for i in self.positions))
        states = self.si.flash_many(self.feeds(FEEDS), T=T, P=max(P, ATMOSPHERE), solids=False, threads=1)
        are_split = (states.kinds == "liquid").sum(1) > 1
        ends = np.sort(np.asarray(states.x)[are_split][:, :2, self.positions[0]])
        return [tuple(each) for each in ends[np.unique(ends.round(3), axis=0, return_index=True)[1]]]

    def has_azeotrope(self, **condition: float) -> bool:
        x = np.concatenate([[1e-4], FEEDS[2:-2:2], [1 - 1e-4]])
        states = self.si.flash_many(self.feeds(x), **condition, vapor_fraction=0, errors="mask", threads=1)
        excess = (np.asarray(states.x)[:, 0, self.positions[0]] - x)[states.converged]
        return bool(len(excess) and excess.min() < 0 < excess.max())

    def solubility_error(self, T: float, P: float, x: float) -> tuple[int, float]:
        """The side of the gap that x is nearer to, and ln of the factor by which the lesser compound is off."""
        P = np.nan_to_num(P)
        ends = np.ravel(self.gaps(T, P) or self.gaps(T, 1.1 * P))  # two liquids may be measured as they boil
        if not len(ends):
            return int(x > 0.5), np.inf
        k = np.abs(np.log(ends / (1 - ends) * (1 - x) / x)).argmin()
        return k % 2, abs(np.log(ends[k] / x if k % 2 == 0 else (1 - ends[k]) / (1 - x)))

    def feeds(self, x: Array) -> Array:
        return np.column_stack([x, 1 - x]) @ self._axes


def binaries(numbers: list[str]) -> Iterator[Binary]:
    blocks = [numbers[k : k + _BLOCK] for k in range(0, len(numbers), _BLOCK)]
    for first, second in itertools.combinations_with_replacement(blocks, 2):
        pkg = PropertyPackage(list(dict.fromkeys(first + second)))
        pairs = [(a, b) for a in first for b in second if a < b]
        yield from (Binary(pkg, *map([each.cas for each in pkg.compounds].index, pair)) for pair in pairs)


class Data:
    """The findings from 273 to 373 K, by pair."""

    def __init__(self, folder: Path) -> None:
        def by_pair(rows: pd.DataFrame, *, whole: bool = False) -> dict[tuple[str, str], pd.DataFrame]:
            return dict(list((rows if whole else rows[rows.T_K.between(272, 374)]).groupby(PAIR)))

        looked_up = listed_solubilities().assign(P_Pa=0.0)
        self.mixing, self.solubilities = (
            by_pair(evidence.mixing_isotherms(folder)),
            by_pair(evidence.solubilities(folder)),
        )
        self.listed_solubilities = by_pair(looked_up)
        self.boiling = by_pair(evidence.boiling_series(folder), whole=True)
        self.listed = by_pair(listed_miscibility(folder), whole=True)


def sweep(binary: Binary, data: Data) -> dict[str, object]:
    """One row of the table. A check is None where there are no data for it."""
    pair, none = tuple(each.cas for each in binary.compounds), pd.DataFrame(columns=["T_K"])
    gaps = {T: binary.gaps(T) for T in TEMPERATURES if binary.are_liquids(T)}
    mixing = [T for T in data.mixing.get(pair, none).T_K if binary.are_liquids(T)]
    row = {
        "pair": " + ".join(each.name for each in binary.compounds),
        "reacts": react(*map(shipped_library().structure, binary.compounds)),
        "splits at, K": _listed(T for T, found in gaps.items() if found),
        "azeotrope at, K": _listed(T for T in gaps if binary.has_azeotrope(T=T)),
        "third liquid": _listed(T for T, found in gaps.items() if len(found) > 1) if gaps else None,
        "splits where measured as one liquid": _listed(T for T in mixing if binary.gaps(T)) if mixing else None,
        "azeotrope against txy": _wrong_azeotropes(binary, data.boiling[pair]) if pair in data.boiling else None,
    }
    for name, rows in ("measured", data.solubilities), ("listed", data.listed_solubilities):
        row[f"{name} solubility, factor"] = _worse_side(binary, rows[pair]) if pair in rows else None
    for basis in BASES[1:] if pair in data.listed else ():
        spans = data.listed[pair][(data.listed[pair].source == MODEL_LABELLED) == (basis == MODEL_LABELLED)]
        ends = {(T, span.liquids) for span in spans.itertuples() for T in (span.T_min, span.T_max)}
        wrong = sorted(T for T, liquids in ends if binary.are_liquids(T) and bool(binary.gaps(T)) != (liquids == 2))
        row[f"against {basis} miscibility"] = _listed(wrong) if ends else None
    return row


def _listed(temperatures: Iterator[float]) -> str:
    return " ".join(f"{T:.0f}" for T in temperatures)


def _wrong_azeotropes(binary: Binary, ends: pd.DataFrame) -> str | None:
    verdicts = []
    for _, series in ends.groupby("series"):
        condition = {"P": series.P_Pa.mean()} if series.is_isobar.all() else {"T": series.T_K.mean()}
        if binary.are_liquids(series.T_K.max()):
            found, measured = binary.has_azeotrope(**condition), series.sign.nunique() == 2
            verdicts.append(f"{'false' if found else 'missing'} at {series.T_K.min():.0f} " * (found != measured))
    return "".join(verdicts).strip() if verdicts else None


def _worse_side(binary: Binary, rows: pd.DataFrame) -> float:
    """The median factor, on the side of the gap where it is larger."""
    errors = []
    for row in rows.iloc[np.unique(np.linspace(0, len(rows) - 1, 60).astype(int))].itertuples():
        with contextlib.suppress(ThermoError):
            errors.append(binary.solubility_error(row.T_K, row.P_Pa, row.x1))
    return float(np.exp(pd.DataFrame(errors).groupby(0)[1].median().max()))


def summarize(table: pd.DataFrame) -> None:
    for name, column in table.set_index("pair").iloc[:, 3:].items():
        checked = column.dropna()
        wrong = checked[checked > FACTOR].round(2) if name.endswith("factor") else checked[checked != ""]
        print(f"\n{name.capitalize()}: {len(wrong)} of {len(checked)} pairs")
        print(*(f"  {pair}: {value}" for pair, value in wrong.items()), sep="\n")


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--table", type=Path, help="a CSV file for the whole sweep")
    given = arguments.parse_args()
    numbers, data = sorted(pd.read_csv(given.folder / "everyday.csv").cas), Data(given.folder)
    with warnings.catch_warnings(action="ignore", category=ThermoWarning):
        table = pd.DataFrame([sweep(binary, data) for binary in binaries(numbers)])
    if given.table:
        table.to_csv(given.table, index=False)
    print(f"{len(table)} pairs, of which {table.reacts.sum()} react and are not checked")
    summarize(table[~table.reacts])


if __name__ == "__main__":
    main()
