"""A shift function with all the optional terms, each a sum of fixed shapes."""

from typing import Any

import attrs
import numpy as np

from thermo_pkg import InputError
from thermo_pkg.kit import surface_basis
from thermo_pkg_plugins.translation.smooth_steps import SmoothSteps, finite_numbers

BASIS = surface_basis(2.0, -1.0)  # Peng-Robinson's
SHAPE = (BASIS.in_density(0.0).size, BASIS.in_coldness(0.0).size)
_SPACING = 1.15
# The reduced temperatures of the bends of every fitted liquid energy. The last ones serve the dimers.
TR_BENDS = 0.24 * _SPACING ** np.arange(14)
_SHARPNESS = 14.0


def bend_temperatures(Tc: float, count: int) -> list[float]:
    """Those beyond the number of `TR_BENDS` are colder ones."""
    colder = TR_BENDS[0] * _SPACING ** np.arange(len(TR_BENDS) - count, 0)
    return [round(Tc * Tr, 4) for Tr in [*colder.tolist(), *TR_BENDS.tolist()]]


def bends(T: Any, temperatures: Any) -> Any:
    """T_k/T − 1 far below each temperature, and zero far above. Each gives c_p a bump, as bonds that break do."""
    return (1 + np.power(T, -_SHARPNESS)[..., None] * np.power(temperatures, _SHARPNESS)) ** (1 / _SHARPNESS) - 1


@attrs.frozen(repr=False)
class Corrected(SmoothSteps):
    """`surface` holds the coefficients of Peng-Robinson's spline, by rows. The liquid's energy is Σ energies·bends,
    and the dimers' ln K is `dimerization`[0] + `dimerization`[1]/T. Each term may be left out."""

    surface: tuple[float, ...] = attrs.field(default=(), converter=finite_numbers)
    energies: tuple[float, ...] = attrs.field(default=(), converter=finite_numbers)
    bend_temperatures: tuple[float, ...] = attrs.field(default=(), converter=finite_numbers, metadata={"unit": "K"})
    dimerization: tuple[float, ...] = attrs.field(default=(), converter=finite_numbers)

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if len(self.surface) not in (0, np.prod(SHAPE)) or len(self.dimerization) not in (0, 2):
            raise InputError(f"A surface has {np.prod(SHAPE)} coefficients, and a dimerization two.")
        if len(self.energies) != len(self.bend_temperatures) or any(T <= 0 for T in self.bend_temperatures):
            raise InputError(f"Each energy needs one positive temperature, not {self.bend_temperatures}.")

    def __repr__(self) -> str:
        terms = [name for name in ("surface", "energies", "dimerization") if getattr(self, name)]
        return f"Corrected({', '.join([f'c0={self.c0:.4g} m3/mol', f'{len(self.heights)} steps', *terms])})"

    def by_density(self, eta: Any, s: Any) -> Any:
        if not self.surface:
            return None
        return np.sum(BASIS.in_density(eta) @ np.reshape(self.surface, SHAPE) * BASIS.in_coldness(s), -1)

    def liquid_energy(self, T: Any) -> Any:
        return bends(T, self.bend_temperatures) @ np.array(self.energies) if self.energies else None

    def ln_dimerization(self, T: Any) -> Any:
        return self.dimerization[0] + self.dimerization[1] / T if self.dimerization else None
