"""Everyday jobs on the default model, each against a value that was established elsewhere."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from thermo_pkg import PropertyPackage, Q, blend

pytestmark = pytest.mark.filterwarnings("error::thermo_pkg.MissingParameterWarning")


@pytest.mark.parametrize(("T", "P", "ppm"), [(273.65, 36e5, 1872), (298.15, 100e5, 3522)])  # CoolProp
def test_water_in_liquid_carbon_dioxide(T, P, ppm):
    phases = PropertyPackage(["CO2", "water"]).si.flash([1, 1], T=T, P=P).phases
    assert 1e6 * min(phase.x[1] for phase in phases) == approx(ppm, rel=0.5)


@pytest.mark.parametrize(("gas", "x"), [("H2", 1.38e-5), ("O2", 2.25e-5), ("N2", 1.15e-5), ("methane", 2.49e-5)])
def test_gases_in_water_as_the_iapws_has_them(gas, x):
    water = PropertyPackage([gas, "water"]).si.flash([1, 1], T=298.15, P=101325.0).phases[-1]
    assert water.x[0] == approx(x, rel=0.1)


@pytest.mark.parametrize(("T", "MPa"), [(274.0, 78.4), (298.15, 165.7), (323.15, 283.1), (373.15, 507.7)])
def test_carbon_dioxide_in_water_has_the_henry_constant_of_the_iapws(T, MPa):
    gas, water = PropertyPackage(["CO2", "water"]).si.flash([1, 9], T=T, P=2e5).phases
    assert gas.fugacity[0] / water.x[0] == approx(1e6 * MPa, rel=0.05)


@pytest.mark.parametrize(("T", "bar", "x"), [(298.15, 25.5, 0.0134), (298.15, 101.35, 0.0249), (323.15, 101, 0.0208)])
def test_carbon_dioxide_in_water_under_pressure(T, bar, x):
    """From the database of Jaubert et al. (2020)."""
    water = PropertyPackage(["CO2", "water"]).si.flash([1, 1], T=T, P=1e5 * bar).aqueous
    assert water.x[0] == approx(x, rel=0.08)


@pytest.mark.parametrize(("gas", "GPa"), [("ethane", 2.94), ("propane", 3.67), ("n-butane", 4.6), ("isobutane", 6.09)])
def test_light_alkanes_in_water_have_chemseps_henry_constants(gas, GPa):
    vapor, water = PropertyPackage([gas, "water"]).si.flash([1, 1], T=298.15, P=1e5).phases
    assert 1e5 * vapor.x[0] / water.x[0] == approx(1e9 * GPa, rel=0.25)


def test_the_glide_of_r404a():
    pkg, z = PropertyPackage(["R125", "R143a", "R134a"]), Q([44, 52, 4], "kg")
    bubble, dew = (pkg.flash(z, P="1 atm", vapor_fraction=q).T.m_as("degC") for q in (0, 1))
    assert dew - bubble == approx(0.75, abs=0.3)  # CoolProp
    assert dew == approx(-45.47, abs=1)
    nearly_ideal = PropertyPackage(["R143a", "R134a"]).si.flash([1, 1], T=273.15, vapor_fraction=0)
    assert nearly_ideal.P == approx(4.526e5, rel=0.05)


@pytest.mark.parametrize("name", ["R407C", "R410A", "R448A", "R454B", "R513A"])
@pytest.mark.parametrize("quality", [0, 1])
def test_blends_boil_as_in_coolprop(name, quality):
    z = blend(name)
    for P in (2e5, 15e5):
        T = PropertyPackage(z).si.flash(z, P=P, vapor_fraction=quality).T
        assert T == approx(PropsSI("T", "P", P, "Q", quality, f"{name}.mix"), abs=0.7)


def test_ethanol_and_water_boil_with_one_azeotrope():
    pkg = PropertyPackage(["ethanol", "water"]).si
    for x, T in [(0.1, 359.70), (0.5, 352.82), (0.894, 351.34)]:  # NRTL with ChemSep's parameters
        assert pkg.flash([x, 1 - x], P=101325.0, vapor_fraction=0).T == approx(T, abs=0.5)
    (azeotrope,) = pkg.txy(101325.0).azeotropes
    assert azeotrope.x[0, 0] == approx(0.894, abs=0.025)


def test_water_and_glycol_are_one_liquid_under_gas():
    assert len(PropertyPackage(["methane", "water", "MEG"]).si.flash([100, 1, 0.3], T=278.15, P=70e5).phases) == 2


@pytest.mark.parametrize("other", ["methanol", "ethanol", "2-propanol", "acetone", "MEG", "TEG", "glycerol", "ammonia"])
def test_liquids_that_mix_with_water_never_split(other):
    pkg = PropertyPackage([other, "water"]).si
    for T in (275.0, 330.0, 400.0):
        for x in np.linspace(0.04, 0.96, 12):
            assert len(pkg.flash([x, 1 - x], T=T, P=150e5, solids=False).phases) == 1


@pytest.mark.parametrize(
    ("other", "water_in_it", "in_water"),
    [("n-hexane", 4.4e-4, 2.5e-6), ("benzene", 3.0e-3, 4.1e-4), ("1-butanol", 0.51, 0.019)],  # measured
)
def test_water_and_an_organic_liquid_dissolve_in_each_other(other, water_in_it, in_water):
    liquids = PropertyPackage(["water", other]).si.flash([3, 1], T=298.15, P=1e5).liquids
    assert 1 / 1.5 < min(phase.x[0] for phase in liquids) / water_in_it < 1.5
    assert 1 / 1.5 < min(phase.x[1] for phase in liquids) / in_water < 1.5


@pytest.mark.parametrize("T", [100.0, 112.0, 140.0])
def test_liquefied_natural_gas_is_one_liquid_that_boils_as_in_gerg(T):
    lng = {"Methane": 0.89, "Ethane": 0.06, "Propane": 0.025, "n-Butane": 0.01, "IsoButane": 0.005, "Nitrogen": 0.01}
    P = PropsSI("P", "T", T, "Q", 0, "&".join(f"{name}[{x}]" for name, x in lng.items()))
    bubble = PropertyPackage(list(lng)).si.flash(list(lng.values()), P=P, vapor_fraction=0)
    assert len(bubble.liquids) == 1
    assert bubble.T == approx(T, abs=0.7)  # as for the blends


@pytest.mark.parametrize(
    "oil", ["benzene", "toluene", "cyclohexane", "n-octane", "chloroform", "carbon tetrachloride", "1-octanol", "MTBE"]
)
def test_water_and_an_oil_have_one_miscibility_gap(oil):
    """By the phase rule, every feed between two liquids gives the same two."""
    pkg = PropertyPackage([oil, "water"]).si
    for T in (280.0, 330.0, 400.0):
        ends = [sorted(each.x[0] for each in pkg.flash([z, 1 - z], T=T, P=5e6).phases) for z in (0.04, 0.15, 0.3)]
        assert ends[0] == approx(ends[1], rel=1e-6)
        assert ends[0] == approx(ends[2], rel=1e-6)


@pytest.mark.parametrize(("T", "ln_gamma"), [(298.15, -0.529), (398.15, -0.291), (477.15, -0.249)])
def test_water_in_lean_teg(T, ln_gamma):
    """NeqSim's CPA model, to which the pair was fitted."""
    gamma = PropertyPackage(["water", "TEG"]).si.excess([0.01, 0.99], T=T, P=25e5).gamma[0]
    assert np.log(gamma) == pytest.approx(ln_gamma, abs=0.04)


@pytest.mark.parametrize(("glycol", "x"), [("TEG", 0.0295), ("MEG", 0.00894)])
def test_methane_in_glycols(glycol, x):
    """Likewise, at 25 °C and 80 bar."""
    (liquid,) = PropertyPackage(["methane", glycol]).si.flash([1, 1], T=298.15, P=80e5).liquids
    assert liquid.x[0] == pytest.approx(x, rel=0.03)


@pytest.mark.xfail(strict=True, reason="it is 3.1 % low")
def test_the_bubble_point_of_captured_carbon_dioxide():  # CoolProp
    z = {"CO2": 96.0, "N2": 2.0, "argon": 0.5, "methane": 0.5, "hydrogen": 1.0}
    assert abs(PropertyPackage(z).si.flash(z, T=273.15, vapor_fraction=0).P / 63.1e5 - 1) < 0.03
