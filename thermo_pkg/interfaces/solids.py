"""A solid phase: the crystal of one compound, with cages for others if it is a clathrate."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple, Self

from thermo_pkg.constants import GIVEN
from thermo_pkg.interfaces.mixing import Components


class Cage(NamedTuple):
    """One kind of cavity, which holds at most one molecule (van der Waals and Platteeuw, Adv. Chem. Phys. 2 (1959) 1).

    `guests` maps compounds' names to functions of T: the logarithms of their Langmuir constants, in 1/Pa.
    """

    per_host: float  # cages for each molecule of the lattice
    guests: Mapping[str, Callable[[Any], Any]]


class Solid(ABC):
    """Its Gibbs energy follows from `ln_fugacity` and `volume`, and so do H, S and c_p.

    Both are plain NumPy functions of T in kelvin, at zero pressure, and must be finite from 1 to 5000 K. They are
    those of one mole of `compound`, with any cages empty.
    """

    compound: str  # its name in the package
    T_melting: float  # near 1 bar. A clathrate gives the highest T at which it is to be looked for.

    # If true, the two functions give what the solid has more than the pure liquid at the same T and P.
    is_relative_to_liquid: ClassVar[bool] = False

    @classmethod
    def for_components(cls, components: Components) -> Sequence[Self]:
        """The solids of this kind that the compounds can form, with every parameter resolved."""
        return ()

    @abstractmethod
    def ln_fugacity(self, T: Any) -> Any:
        """Of the fugacity in Pa."""

    @abstractmethod
    def volume(self, T: Any) -> Any:
        """In m³/mol."""

    @property
    def label(self) -> str:
        """The phase's name in results. No two solids of a package have the same."""
        return f"solid {self.compound}"

    @property
    def bulk_modulus(self) -> float:
        """In Pa, at 0 K. It goes as V⁻⁵ when the solid is heated or compressed (Murnaghan)."""
        return math.inf

    @property
    def T_max(self) -> float:
        """It never forms above this, so the functions need not be sensible there."""
        return math.inf

    @property
    def cold_margin(self) -> float:
        """A cubic's liquids, cooled far enough, become more stable than a solid that is on a curve of its own.

        So below T_g = 0.55·T_melting, the solid's ln f is at least this times (T_g/T − 1) below the pure liquid's.
        Where that takes it off its curve, it has the liquid's c_p and V.
        """
        return 3.0

    @property
    def cages(self) -> Sequence[Cage]:
        return ()

    @property
    def missing_guests(self) -> Sequence[str]:
        """Compounds that are known to enter the cages, and have no parameters."""
        return ()

    @property
    def source(self) -> str:
        """Where the parameters come from, for the package's report."""
        return GIVEN
