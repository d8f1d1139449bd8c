"""The memory of a search for a vapor fraction along an isotherm or an isobar."""

import numpy as np

from thermo_pkg.native.compiler.structs import Matrix, Struct, Vector

# What is kept of each flash. The last two are of the interval that follows it.
PLACE, PHASES, VAPOR, HAS_VAPOR, HAS_MORE, LIGHT_ROOTS, ATTRACTION, DETERMINANT, DEPTH, IS_SETTLED, WIDTH = range(11)
MOST_PLACES = 2000  # reached only where a model has broken down, and its states jump about


class Scan(Struct):
    count: int = 0
    places: Vector  # rows of WIDTH, in order from the side of the vapor. One with no PHASES is yet to be flashed.
    failures: int = 0
    failed_at: float = 0.0  # a place where an answer may lie and was not found, or 0
    # The first answer of the other kind than was asked for.
    other_status: int = 0
    other: Vector  # a record
    ends: Matrix  # see `fraction.critical`


def new_scan(n: int, record: Vector) -> Scan:
    return Scan(places=np.zeros(MOST_PLACES * WIDTH), other=record, ends=np.zeros((4, n + 2)))
