"""A compound's states as linear functions of the parameters of its shift function.

The parameters are c0 and the steps' heights over the covolume, the liquid's energies, and the surface's coefficients.
The package's own code gives each one's effect.
"""

from __future__ import annotations

import functools
import itertools
from typing import Any

import attrs
import numpy as np

from thermo_pkg import Components, Compound
from thermo_pkg.basics.arrays import Array
from thermo_pkg.constants import R
from thermo_pkg.phases.phase import DENSE, LIGHT
from thermo_pkg.phases.pure_states import PureStates, pure_states
from thermo_pkg_plugins.alpha import Twu91
from thermo_pkg_plugins.eos.peng_robinson import PengRobinson
from thermo_pkg_plugins.translation.corrected import SHAPE, TR_BENDS, Corrected, bend_temperatures
from thermo_pkg_plugins.translation.dimers import neutral_energies
from thermo_pkg_plugins.translation.smooth_steps import TR_STEPS, step_temperatures
from training.databank.saturation import SaturatedCubic
from training.databank.twu import Twu

_ENDS = np.cumsum([0, 1 + len(TR_STEPS), len(TR_BENDS), np.prod(SHAPE)])
STEPS, ENERGIES, SURFACE = (np.arange(*ends) for ends in itertools.pairwise(_ENDS))
SIZE = int(_ENDS[-1])


@attrs.frozen(slots=False)
class Model:
    compound: Compound
    twu: Twu  # the α of `auto`
    dimerization: tuple[float, ...] = ()

    @functools.cached_property
    def cubic(self) -> SaturatedCubic:
        return SaturatedCubic("PR", self.compound.Tc, self.compound.Pc)

    @functools.cached_property
    def neutral(self) -> Array:
        """The parameters that leave the cubic's vapor pressure alone."""
        x = np.zeros(SIZE)
        if self.dimerization:
            x[ENERGIES] = neutral_energies(self.compound, PengRobinson(), Twu91(*self.twu), self.dimerization)
        return x

    def function(self, x: Array) -> Corrected:
        c0, *heights = self.cubic.b * x[: 1 + np.flatnonzero(x[STEPS]).max(initial=0)]
        Tc, has_energies = self.compound.Tc, bool(x[ENERGIES].any())
        return Corrected(
            c0,
            heights,
            step_temperatures(Tc, len(heights)),
            surface=x[SURFACE].tolist() * bool(x[SURFACE].any()),
            energies=x[ENERGIES].tolist() * has_energies,
            bend_temperatures=bend_temperatures(Tc, len(ENERGIES)) * has_energies,
            dimerization=self.dimerization,
        )

    def alone(self, x: Array) -> Components:
        return Components((self.compound,), PengRobinson(), (Twu91(*self.twu),), (0.0,), [self.function(x)])

    def states(self, x: Array, T: Array, P: Array, root: Any) -> PureStates:
        return pure_states(self.alone(x), T, P, root)

    def linearized(self, x: Array, free: Array, T: Array, P: Array, root: Any) -> PureStates:
        """Each field has a row for each state: its value at `x`, and then its slopes by the `free` parameters."""
        where = (tuple(np.broadcast_to(each, T.shape).tolist()) for each in (T, P, root))
        slopes = _slopes(self.compound, self.twu, tuple(free), *where)
        return PureStates(*np.stack([self.states(x, T, P, root), *slopes], -1))

    def vapor_pressure(self, T: Array) -> Array:
        """The cubic's own."""
        return np.exp(self.cubic.ln_P(self.twu, T))

    def stable_root(self, T: Array, P: Array) -> Array:
        return np.where((self.compound.Tc > T) & (self.vapor_pressure(T) < P), DENSE, LIGHT)

    def ideal_cp(self, T: Array) -> Array:
        assert self.compound.cp_ig is not None
        return self.compound.cp_ig(T) / R


@functools.lru_cache(maxsize=4)
def _slopes(compound: Compound, twu: Twu, free: tuple[int, ...], *where: tuple[float, ...]) -> list[Array]:
    """The terms only add up, so these are the same with any dimers."""
    model, (T, P, root) = Model(compound, twu), map(np.array, where)
    zero = np.array(model.states(np.zeros(SIZE), T, P, root))
    return [np.array(model.states(unit, T, P, root)) - zero for unit in np.eye(SIZE)[list(free)]]
