"""Solids on a sublimation curve of their own: ice and dry ice."""

import functools
import math
from collections.abc import Sequence
from typing import Any, Self

import attrs
import numpy as np

from thermo_pkg import Components, Compound, Solid
from thermo_pkg.constants import GIVEN, R
from thermo_pkg.kit import liquid_fugacity

CARBON_DIOXIDE = "124-38-9"


@attrs.frozen(kw_only=True)
class Sublimation(Solid):
    """Clausius and Clapeyron's equation for the fugacity, with a heat capacity that is linear in T.

    All but `V_cold` and `bulk_modulus`, which are at 0 K, are at `T_melting` and zero pressure.
    """

    compound: str
    label: str
    T_melting: float = attrs.field(metadata={"unit": "K"})
    T_max: float = attrs.field(metadata={"unit": "K"})
    fugacity: float = attrs.field(metadata={"unit": "Pa"}, validator=attrs.validators.gt(0))
    H_sublimation: float = attrs.field(metadata={"unit": "J/mol"})  # to the ideal gas
    Cp_excess: float = attrs.field(metadata={"unit": "J/mol/K"})  # over the ideal gas's
    Cp_slope: float = attrs.field(metadata={"unit": "J/mol/K^2"})  # of that
    V_melting: float = attrs.field(metadata={"unit": "m^3/mol"})
    V_cold: float = attrs.field(metadata={"unit": "m^3/mol"})
    bulk_modulus: float = attrs.field(metadata={"unit": "Pa"})
    cold_margin: float = 3.0
    source: str = GIVEN

    @classmethod
    def for_components(cls, components: Components) -> Sequence[Self]:
        chosen = [i for i, compound in enumerate(components.compounds) if has_own_curve(compound)]
        return [on_its_liquid(components, i) for i in chosen]  # type: ignore[misc]

    def ln_fugacity(self, T: Any) -> Any:
        Tr = T / self.T_melting
        by_Cp = self.Cp_excess * (np.log(Tr) + 1 / Tr - 1)
        by_slope = self.Cp_slope * self.T_melting * ((Tr - 1 / Tr) / 2 - np.log(Tr))
        return math.log(self.fugacity) + (self.H_sublimation * (1 / self.T_melting - 1 / T) - by_Cp - by_slope) / R

    def volume(self, T: Any) -> Any:
        return self.V_cold + (self.V_melting - self.V_cold) * (T / self.T_melting) ** 2.5


# Each with the pressure at which it melts at T_melting, and its enthalpy of fusion there.
# Ice's heat capacity is fitted to IAPWS R14-08. It melts 3.5 mK early, so that water at 0 °C and 1 bar is a liquid.
_ICE = functools.partial(
    Sublimation,
    label="ice",
    T_melting=273.149,
    T_max=275.0,
    Cp_excess=4.13,
    Cp_slope=0.1246,
    V_melting=19.652e-6,
    V_cold=19.29e-6,
    bulk_modulus=1e10,
    cold_margin=1.0,  # more would take it off its curve beside the glassy water of "auto"
    source="the sublimation curve of IAPWS R14-08, joined to the model's liquid at the ice point",
), 101325.0, 6007.0  # fmt: skip
# With the enthalpy of fusion of Jäger and Span (2012), dry ice is on Span and Wagner's curve from 150 K up.
_DRY_ICE = functools.partial(
    Sublimation,
    T_melting=216.592,
    T_max=400.0,
    Cp_excess=26.5,
    Cp_slope=0.135,
    V_melting=28.7e-6,
    V_cold=25.9e-6,
    bulk_modulus=7e9,
    source="the triple point of Span and Wagner (1996) and the heat capacity of Giauque and Egan (1937)",
), 517950.0, 8875.0  # fmt: skip


def has_own_curve(compound: Compound) -> bool:
    return compound.is_water or compound.cas == CARBON_DIOXIDE


def on_its_liquid(components: Components, i: int) -> Sublimation:
    """Ice or dry ice, with the measured melting point and enthalpy of fusion whatever the model of the liquid.

    Were it not joined so, an error of 1 % in water's vapor pressure would move the ice point by 1 K.
    """
    compound = components.compounds[i]
    build, P, H_fusion = _ICE if compound.is_water else _DRY_ICE
    T, V = build.keywords["T_melting"], build.keywords["V_melting"]
    ln_f, H_liquid = liquid_fugacity(components, i, T, P)
    named = {"compound": compound.name, "label": build.keywords.get("label", f"solid {compound.name}")}
    return build(**named, fugacity=math.exp(ln_f - V * P / (R * T)), H_sublimation=H_fusion - H_liquid + V * P)
