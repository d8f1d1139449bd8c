"""Viscosity and thermal conductivity as functions of the residual entropy."""

import math
from abc import abstractmethod
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from thermo_pkg import Components, Compound, ConductivityModel, InputError, PhaseState, ViscosityModel
from thermo_pkg.constants import R
from thermo_pkg.kit import Array
from thermo_pkg_plugins.transport import entropy_kernels as kernels
from thermo_pkg_plugins.transport import petroleum
from thermo_pkg_plugins.transport.curve_model import CurveModel
from thermo_pkg_plugins.transport.entropy_kernels import AT_CRITICAL, AT_DILUTE, AT_PRESSURE, PARAMETER_COUNT
from thermo_pkg_plugins.transport.records import CompoundCurve
from thermo_pkg_plugins.transport.reference import AVOGADRO, OMEGA_B, new_reference, states_of
from thermo_pkg_plugins.transport.regression import Prior, smooth_covariance

_ATMOSPHERE = 101325.0
_CP_RANGE = (20.0, 1500.0)  # a user's c_p is not trusted beyond these temperatures
_SPREADS = (0.12, 0.15, 0.3, 0.4, 0.12)  # among compounds, of the parameters from AT_PRESSURE to AT_DILUTE
_ROOM_T, _SPHERES = 300.0, 0.23  # the second gives a simple gas a collision area near 1
_NO_CP = "not known, for lack of cp_ig"


@attrs.frozen(slots=False)
class _EntropyScaling(CurveModel):
    KNOTS = (kernels.ENTROPY_KNOTS, kernels.DILUTE_KNOTS)
    IS_POSITIVE = np.isin(np.arange(PARAMETER_COUNT), [*range(AT_PRESSURE), AT_CRITICAL])
    GAS_PARAMETERS = slice(AT_DILUTE, None)
    SLOPE_SPREAD: ClassVar[float]

    def __call__(self, phase: PhaseState) -> Any:
        for i, lack in self._lacks():
            if np.any(phase.x[..., i] > 0):
                name = self.curves[i].name
                raise InputError(f"The {self.label()} needs the {lack} of {name}: pass it to Compound({name!r}, ...).")
        return self.evaluate(phase)

    def _lacks(self) -> list[tuple[int, str]]:
        return [
            (i, "cp_ig" if compound.molar_mass else "molar_mass")
            for i, (compound, curve) in enumerate(zip(self.compounds, self.curves, strict=True))
            if not compound.molar_mass or curve.source == _NO_CP
        ]

    @classmethod
    def prior(cls, parameters: Array) -> Prior:
        # Fluids are much alike up to twice their critical entropy, and differ as liquids.
        knots = np.array(kernels.ENTROPY_KNOTS)
        spread = cls.SLOPE_SPREAD * np.interp(knots, [1.0, 3.0], [0.6, 1.0])
        covariance = np.diag(np.pad(_SPREADS, (AT_PRESSURE, PARAMETER_COUNT - AT_DILUTE - 1)) ** 2)
        covariance[:AT_PRESSURE, :AT_PRESSURE] = smooth_covariance(np.log1p(knots), 0.5, 1.0) * np.outer(spread, spread)
        covariance[AT_DILUTE + 1 :, AT_DILUTE + 1 :] = smooth_covariance(np.array(kernels.DILUTE_KNOTS), 0.05, 0.1)
        return Prior(parameters, covariance, cls.IS_POSITIVE)

    @classmethod
    def theory(cls, compound: Compound) -> Array:
        """The dilute gas of Chung, Lee and Starling, with no polar term."""
        ln_Tr, step = np.array(kernels.DILUTE_KNOTS), 0.1
        low, middle, high = (np.log(cls._dilute(compound, np.exp(ln_Tr + each))) for each in (-step, 0.0, step))
        return np.concatenate([np.zeros(AT_DILUTE), middle[:1], (high - low) / (2 * step)])

    @classmethod
    def _through(
        cls, compound: Compound, curve: CompoundCurve, T: Array, values: Array, source: str, error: float
    ) -> CompoundCurve:
        """The curve, moved to a correlation's values for the liquid, if there are any."""
        if not len(T):
            return curve
        liquid = states_of(new_reference([curve]), T, np.full(len(T), _ATMOSPHERE), np.ones(1), True)
        parameters = cls.fitted_parameters(compound, curve, values, [liquid])
        return attrs.evolve(curve, parameters=parameters, source=source, liquid_error=error)

    @classmethod
    @abstractmethod
    def _dilute(cls, compound: Compound, Tr: Array) -> Array:
        """In the units of the kernels, in which it does not depend on the molar mass."""


def _chung_viscosity(compound: Compound, Tr: Array) -> Array:
    T_star, omega = 1.2593 * Tr, min(compound.omega, 1.5)
    collision = 1.16145 * T_star**-0.14874 + 0.52487 * np.exp(-0.7732 * T_star) + 2.16178 * np.exp(-2.43787 * T_star)
    volume_ratio = (0.291 - 0.08 * omega) / OMEGA_B  # Vc/b
    constant = 4.0785e-6 * math.sqrt(1e3) / 1e4 * AVOGADRO ** (1 / 3) / math.sqrt(R)  # theirs is for g and cm³
    return constant * (1 - 0.2756 * omega) * np.sqrt(Tr) / (volume_ratio ** (2 / 3) * collision)  # type: ignore[no-any-return]


def _collisions(viscosity: CompoundCurve) -> tuple[float, float]:
    """Sutherland's law through two of the dilute gas's viscosities."""
    Tr = max(_ROOM_T / viscosity.Tc, 0.6) * np.array([1.0, 3.0])
    knots, (first, *slopes) = np.array(kernels.DILUTE_KNOTS), viscosity.parameters[AT_DILUTE:]
    grid = np.linspace(knots[0], np.log(Tr), 200)
    cold, hot = _SPHERES * np.sqrt(Tr) / np.exp(first + np.trapezoid(np.interp(grid, knots, slopes), grid, axis=0))
    cold = np.clip(cold, hot, 2.5 * hot)  # the law has no faster or slower change
    area = (3 * hot - cold) / 2
    return round(float(area), 4), round(float(Tr[0] * (cold / area - 1)), 4)


@attrs.frozen(slots=False)
class EntropyViscosity(_EntropyScaling, ViscosityModel):
    """η = η0(T) + (ρ/s)^(2/3)·√(mkT)·(exp f − 1), where f is a rising curve in s = −S_residual/R.

    A petroleum cut's curve passes through the viscosities of Twu's correlation.

    Here ρ is the number of molecules in a unit of volume, m a molecule's mass, k Boltzmann's constant, and η0 the
    dilute gas's viscosity. A `PairTerm` t multiplies f by exp t.
    """

    PROPERTY = "viscosity"
    ROUTINE = kernels.viscosities
    SLOPE_SPREAD = 0.45
    PAIR_SPREADS = (0.5, 0.2, 0.6, 0.5)
    AQUEOUS_PAIR = ((0.2, 0.0, 1.7, 1.5), (0.6, 0.4, 0.8, 1.5))

    @classmethod
    def _dilute(cls, compound: Compound, Tr: Array) -> Array:
        return _chung_viscosity(compound, Tr)

    @classmethod
    def estimate(cls, compound: Compound) -> CompoundCurve:
        return cls._through(compound, super().estimate(compound), *petroleum.viscosities(compound), *petroleum.TWU)


@attrs.frozen(slots=False)
class EntropyConductivity(_EntropyScaling, ConductivityModel):
    """λ = λ0(T) + (ρ/s)^(2/3)·k·√(kT/m)·(exp f − 1) + λc, where f is a rising curve in s = −S_residual/R.

    λc is the critical enhancement. A petroleum cut's curve passes through the API Technical Data Book's values.
    """

    PROPERTY = "thermal_conductivity"
    ROUTINE = kernels.conductivities
    SLOPE_SPREAD = 0.35
    PAIR_SPREADS = (0.2, 0.1, 0.5, 0.3)
    AQUEOUS_PAIR = ((0.0, 0.0, 0.5, 0.0), (0.2, 0.1, 0.7, 1.0))

    @classmethod
    def _dilute(cls, compound: Compound, Tr: Array) -> Array:
        cp_ig = compound.cp_ig or (lambda T: 0.0)
        cp = np.array([float(cp_ig(T)) for T in np.clip(Tr * compound.Tc, *_CP_RANGE)])
        alpha, omega = np.fmax(cp / R - 2.5, 0.0), min(compound.omega, 1.0)
        beta, Z = 0.7862 - 0.7109 * omega + 1.3168 * omega**2, 2 + 10.5 * Tr**2
        gain = (0.215 + 0.28288 * alpha - 1.061 * beta + 0.26665 * Z) / (0.6366 + beta * Z + 1.061 * alpha * beta)
        return 3.75 * _chung_viscosity(compound, Tr) * (1 + alpha * np.fmax(gain, 0.0))  # type: ignore[no-any-return]

    @classmethod
    def estimate(cls, compound: Compound) -> CompoundCurve:
        curve = super().estimate(compound)
        if not compound.cp_ig:
            return attrs.evolve(curve, source=_NO_CP)
        return cls._through(compound, curve, *petroleum.conductivities(compound), *petroleum.API)

    @classmethod
    def listed(cls, compound: Compound, cas: str | None) -> CompoundCurve | None:
        curve, viscosity = super().listed(compound, cas), EntropyViscosity.listed(compound, cas)
        return attrs.evolve(curve, collisions=_collisions(viscosity)) if curve and viscosity else curve

    def for_components(self, components: Components) -> Self:
        """A compound may have been given its c_p since its curve was made."""
        kept = tuple(curve for curve in self.curves if curve.source != _NO_CP)
        return CurveModel.for_components(attrs.evolve(self, curves=kept), components)
