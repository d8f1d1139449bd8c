"""The warning of a result that leaves out a solid."""

import math
from functools import cached_property

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import SolidWarning, warn
from thermo_pkg.package.model.solids import PackageSolids
from thermo_pkg.solvers.freezing import SUPERSATURATED, measure_records
from thermo_pkg.solvers.workspace.compiled_model import Solver
from thermo_pkg.solvers.workspace.record import AT_T

_MARGIN = 0.5  # in K. Tables' melting points are no surer than this.


def warning_temperatures(solids: PackageSolids) -> Array:
    return np.array([solid.T_melting - _MARGIN for solid in solids.tables.solids], float)


class SolidWarnings:
    """Each solid is warned of once. Where a flash `forms` solids, that leaves those that lack data.

    At or above `T_quiet[forms]`, none is due.
    """

    def __init__(self, solids: PackageSolids) -> None:
        self._solids, self.T_quiet = solids, [math.inf, math.inf]

    @cached_property
    def _T_below(self) -> Array:
        tables = self._solids.tables
        T = warning_temperatures(self._solids)
        T_below = np.array([T, T * (np.arange(len(T)) >= tables.formed)])
        self.T_quiet = T_below.max(1, initial=0.0).tolist()
        return T_below

    def check_result(self, solver: Solver, record: bytes, forms: bool) -> None:
        T_below, out = self._addresses[forms], solver.saturations
        if measure_records.native(solver.address, 1, record, 0, T_below, out):
            self.warn(self.find(solver, np.frombuffer(record)[None], forms))
        solver.check()

    @cached_property
    def _addresses(self) -> list[int]:
        return [row.ctypes.data for row in self._T_below]

    def find(self, solver: Solver, records: Array, forms: bool) -> dict[int, float]:
        """The solids that are due, each with the T of the first record in which it is supersaturated."""
        T_below = self._T_below[int(forms)]
        saturations = np.empty((len(records), len(T_below)))
        has_any = measure_records(solver.work, len(records), records, records.shape[1], T_below, saturations)
        solver.check()
        rows, solids = np.nonzero(saturations > SUPERSATURATED) if has_any else np.zeros((2, 0), int)
        return {int(k): float(records[row, AT_T]) for row, k in zip(rows[::-1], solids[::-1], strict=True)}

    def check_liquid(self, name: str, T: float) -> None:
        """One of the pure liquids."""
        solids = enumerate(self._solids.tables.solids)
        self.warn({k: T for k, s in solids if s.compound == name and not s.cages and T < self._T_below[0, k]})

    def warn(self, found: dict[int, float]) -> None:
        tables, due = self._solids.tables, sorted(k for k in found if self._T_below[0, k] > 0)
        if not due:
            return
        self._T_below[:, due] = 0.0
        self.T_quiet = self._T_below.max(1).tolist()
        solids = " and ".join(
            f"{solid.label} at {found[k]:.5g} K" + ("" if solid.cages else f" (it melts at {solid.T_melting:.5g} K)")
            for k, solid in ((k, tables.solids[k]) for k in due)
        )
        if lacking := [tables.solids[k].compound for k in due if k >= tables.formed]:
            why = f"The package has no data on solid {' or '.join(lacking)}: a Compound needs T_triple and H_fusion."
        else:
            why = "A flash forms solids with solids=True, unless it is at a vapor fraction."
        warn(
            f"This state would hold {solids}, so the result is a supercooled fluid. {why} "
            "This is said once. Each result's `supersaturated` names its own.",
            SolidWarning,
        )
