"""Compares the heats of mixing of everyday liquids with modified UNIFAC's, for pairs that were fitted to none.

UNIFAC is no measurement, so a large difference only shows where to look.
"""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from benchmark import parser
from everyday_pairs import Binary, binaries

from thermo_pkg import ThermoWarning, find_compound
from thermo_pkg_plugins.pairs.fitted_table import shipped_table
from thermo_pkg_plugins.pairs.library import shipped_library
from thermo_pkg_plugins.pairs.reactions import react
from training.pairs.teachers.listed import LEAST_TC
from training.pairs.teachers.unifac import has_parameters, modified_unifac, unifac_groups

TEMPERATURES, PRESSURE = (298.15, 348.15), 10e5
FAR = 1000.0  # J/mol


def heats(binary: Binary) -> Iterator[dict[str, object]]:
    """Of equal amounts, where they are one liquid."""
    numbers = [str(each.cas) for each in binary.compounds]
    groups, fit = list(map(unifac_groups, numbers)), shipped_table().get(*numbers)
    if react(*map(shipped_library().structure, binary.compounds)) or not has_parameters(groups):
        return
    z = binary.feeds(np.array([0.5]))[0]
    for T in TEMPERATURES:
        if len(binary.si.flash(z, T=T, P=PRESSURE, solids=False).phases) == 1:
            yield {
                "pair": " + ".join(each.name for each in binary.compounds),
                "data": fit.data if fit else "",
                "T": T,
                "auto": binary.si.excess(z, T=T, P=PRESSURE).H,
                "UNIFAC": modified_unifac(groups, T, [0.5, 0.5]).HE(),
            }


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--table", type=Path, help="a CSV file for all pairs")
    given = arguments.parse_args()
    numbers = sorted(cas for cas in pd.read_csv(given.folder / "everyday.csv").cas if find_compound(cas).Tc > LEAST_TC)
    with warnings.catch_warnings(action="ignore", category=ThermoWarning):
        table = pd.DataFrame([row for binary in binaries(numbers) for row in heats(binary)])
    if given.table:
        table.to_csv(given.table, index=False)
    table = table.assign(difference=(table.auto - table.UNIFAC).abs())
    for T, rows in table[table.data.ne("") & ~table.data.str.contains("H")].groupby("T"):
        median, high = rows.difference.quantile([0.5, 0.9])
        print(f"\n{len(rows)} fitted pairs at {T} K differ by {median:.0f} J/mol, and 9 in 10 by under {high:.0f}.")
        print(f"{(rows.difference > FAR).sum()} differ by over {FAR:.0f}:")
        print(rows.nlargest(15, "difference").drop(columns="T").round().to_string(index=False))


if __name__ == "__main__":
    main()
