"""The flash at a vapor fraction, from its quickest way to its surest."""

from thermo_pkg.interfaces.compiled_rule import VALUES
from thermo_pkg.native.compiler.decorators import routine
from thermo_pkg.phases.fluid import set_conditions
from thermo_pkg.solvers.fraction.condensation import NOWHERE, find_condensation
from thermo_pkg.solvers.fraction.from_wilson import flash_from_wilson, saturate_pure
from thermo_pkg.solvers.fraction.line import follow_line
from thermo_pkg.solvers.fraction.places import lay_grid, row
from thermo_pkg.solvers.fraction.scan import scan_line
from thermo_pkg.solvers.specified.specifications import TEMPERATURE
from thermo_pkg.solvers.workspace.memory import ABOVE_RANGE, BELOW_RANGE, FAILED, Workspace
from thermo_pkg.solvers.workspace.record import restore
from thermo_pkg.solvers.workspace.scan import HAS_MORE


@routine
def flash_fraction(work: Workspace) -> int:
    """The first specification is T or P. The normal answer comes first, unless the workspace `is_retrograde`."""
    if work.fluid.n == 1:
        return ABOVE_RANGE if work.is_retrograde else saturate_pure(work)
    status = FAILED if work.is_retrograde else flash_from_wilson(work)
    return search_fraction(work) if status == FAILED else status


@routine
def search_fraction(work: Workspace) -> int:
    """Of the answers of the wanted kind, the one at the lowest P or the highest T."""
    scan, given, is_isotherm, split_at = work.scan, work.first.value, work.first.kind == TEMPERATURE, 0.0
    if is_isotherm or work.second.value == 1:  # on an isobar, what is called a liquid may yet boil
        split_at = find_condensation(work, work.first.kind, given)
        if split_at == NOWHERE:
            return ABOVE_RANGE
    scan.failures, scan.failed_at, scan.other_status = 0, 0.0, FAILED
    lay_grid(work, split_at)
    status = scan_line(work)
    status = follow_line(work) if status == FAILED else status
    if status != FAILED:
        return status
    # A phase that appears as a liquid is compressed is no bubble, though it may be a vapor by name.
    if scan.other_status != FAILED and not work.is_retrograde and not (is_isotherm and work.second.value == 0):
        restore(work, scan.other)
        return scan.other_status
    if scan.failed_at:  # the message names the place
        T, P = (given, scan.failed_at) if is_isotherm else (scan.failed_at, given)
        set_conditions(work.fluid, T, P, VALUES)
        return FAILED
    return BELOW_RANGE if is_isotherm and not row(work, 0)[HAS_MORE] else ABOVE_RANGE
