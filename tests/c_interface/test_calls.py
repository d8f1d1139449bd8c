"""Each function of the C interface gives what Python does, or else a status and the reason."""

import ctypes
import math

import numpy as np
import pytest

from c_interface.library import C, Refused, exported
from programs import needs_compiler
from thermo_pkg import Compound, PropertyPackage

pytestmark = needs_compiler
NAMES, Z = ["methane", "n-heptane", "water", "methanol"], [60, 15, 22, 3]
OF_PHASES = "T P V H S U G fraction density molar_mass Cp Cv Z speed_of_sound joule_thomson dV_dT dV_dP dH_dP x"
OF_FLUIDS = "ln_phi dln_phi_dT dln_phi_dP partial_H partial_S dln_phi_dn"


@pytest.fixture(scope="module")
def wet(tmp_path_factory):
    package = PropertyPackage(NAMES)
    return package.si, exported(package, tmp_path_factory.mktemp("wet"))


def assert_close(found, expected, what=""):
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-11 * np.abs(expected).max(), err_msg=what)


def assert_refused(status, words, action, *arguments, **keywords):
    with pytest.raises(Refused, match=words) as caught:
        action(*arguments, **keywords)
    assert caught.value.args[0] == status


@pytest.mark.parametrize(("T", "labels"), [(320, "vapor liquid aqueous"), (265, "vapor liquid aqueous hydrate sI")])
def test_phases_and_their_properties(wet, T, labels):
    si, model = wet
    state = si.flash(Z, T=T, P=8e6)
    model.flash(Z, P=8e6, T=T)
    assert [model.call("compound_name", i) for i in range(-1, 5)] == [None, *NAMES, None]
    assert " ".join(model.call("phase_label", k) for k in range(model.call("phase_count"))) == labels
    for name in ["T", "P", "V", "H", "S", "U", "G", "vapor_fraction", "density", "molar_mass", "Cp"]:
        assert_close(model.get(name), getattr(state, name), name)
    for k, phase in enumerate(state.phases):
        assert model.call("phase_kind", k) == getattr(C, phase.kind.upper())
        for name in f"{OF_PHASES} {OF_FLUIDS * (phase.kind != 'solid')}".split():
            assert_close(model.get(name, k), getattr(phase, name), name)
    assert model.call("warning") == ""


@pytest.mark.parametrize("T", [320, 265])
@pytest.mark.parametrize("pair", [("P", "H"), ("T", "P"), ("U", "V")])
def test_derivatives(wet, T, pair):
    si, model = wet
    state = si.flash(Z, T=T, P=8e6)
    model.flash(Z, T=T, P=8e6)
    jacobian = state.jacobian(*pair)
    for name in ["T", "P", "V", "H", "S", "U", "G", "vapor_fraction", "density"]:
        assert_close(model.derivatives(name, *pair), jacobian[name], name)
    for k in range(len(state.phases)):
        for name, row in {"fraction": "fractions", "x": "x", **{each: f"phase_{each}" for each in "VHSUG"}}.items():
            assert_close(model.derivatives(name, *pair, k), jacobian[row][k], name)


def test_the_slope_of_a_phases_density_is_that_of_two_flashes(wet):
    si, model = wet
    model.flash(Z, T=320, P=8e6)
    low, high = (si.flash(Z, T=320, P=8e6 + step).phases[1].density for step in (-100, 100))
    assert model.derivatives("density", "T", "P", 1)[1] == pytest.approx((high - low) / 200, rel=1e-6)


@pytest.mark.parametrize("kind", ["vapor", "liquid", None])
def test_one_phase_without_a_flash(wet, kind):
    si, model = wet
    phase = si.phase([0, 0, 1, 1], T=350.0, P=1e5, kind=kind)
    model.check(model.call("set_phase", np.array([0.0, 0, 1, 1]), 350.0, 1e5, getattr(C, (kind or "any").upper())))
    assert model.call("phase_label", 0) == phase.label
    assert_close([model.get("H"), *model.get("ln_phi", 0)], [phase.H, *phase.ln_phi])
    assert_close(model.derivatives("H", "T", "P")[:2], [phase.Cp, phase.dH_dP])


def test_options_and_warnings(wet):
    si, model = wet
    model.flash(Z, C.WITHOUT_SOLIDS, T=265, P=8e6)
    assert model.call("phase_count") == 3 and "would hold hydrate sI" in model.call("warning")
    for T in (266, 290, 450):
        model.flash(Z, C.FROM_LAST, P=8e6, H=si.flash(Z, T=T, P=8e6).H)
        assert model.get("T") == pytest.approx(T, rel=1e-9)
    model.flash(Z, T=400, P=3e8)
    assert "beyond the range where the volume translation of methane holds" in model.call("warning")
    gas = [90, 10, 0, 0]
    model.flash(gas, C.RETROGRADE, T=380, vapor_fraction=1)
    assert_close(model.get("P"), si.flash(gas, T=380, vapor_fraction=1, retrograde=True).P)


@pytest.mark.parametrize(
    ("z", "given", "status", "words"),
    [
        ([1, -1, 1, 1], {"T": 300, "P": 1e5}, C.BAD_INPUT, "amount of n-heptane must be zero or more, and not -1"),
        ([1, math.nan, 1, 1], {"T": 300, "P": 1e5}, C.BAD_INPUT, "amount of n-heptane"),
        ([0, 0, 0, 0], {"T": 300, "P": 1e5}, C.BAD_INPUT, "add up to 0"),
        ([1e308] * 4, {"T": 300, "P": 1e5}, C.BAD_INPUT, "add up to inf"),
        (Z, {"T": -20, "P": 1e5}, C.BAD_INPUT, r"T must be from .* K, and not -20"),
        (Z, {"P": 1e5, "H": math.inf}, C.BAD_INPUT, "H cannot be inf"),
        (Z, {"T": 300, "V": 0}, C.BAD_INPUT, "V cannot be 0"),
        (Z, {"T": 300, "vapor_fraction": 50}, C.BAD_INPUT, "vapor_fraction must be from 0 to 1"),
        (Z, {"H": 0, "U": 0}, C.BAD_INPUT, "no flash at given H and U"),
        (Z, {"T": 300, "G": 0}, C.BAD_INPUT, "two different ones of"),
        (Z, {"options": C.RETROGRADE, "T": 300, "P": 1e5}, C.BAD_INPUT, "only with a vapor fraction"),
        (Z, {"options": 12, "T": 300, "P": 1e5}, C.BAD_INPUT, "contradict"),
        (Z, {"P": 1e5, "H": 1e9}, C.NO_SOLUTION, r"No state has P = 100000 Pa and H = 1e\+09 J/mol"),
        (Z, {"T": 900, "vapor_fraction": 1}, C.NO_SOLUTION, "beyond its critical region"),
    ],
)
def test_a_flash_that_fails_leaves_no_state(wet, z, given, status, words):
    _, model = wet
    model.flash(Z, T=300, P=1e5)
    assert_refused(status, words, model.flash, z, **given)
    assert model.call("phase_count") == 0
    assert_refused(C.BAD_INPUT, "There is no state", model.get, "T")


def test_reading_what_is_not_there(wet):
    _, model = wet
    model.flash(Z, T=265, P=8e6)
    assert_refused(C.BAD_INPUT, "no phase 4: the state has 4", model.get, "V", 4)
    assert_refused(C.BAD_INPUT, "of a phase", model.get, "Cv")
    assert_refused(C.BAD_INPUT, "of a fluid phase only", model.get, "ln_phi", 3)
    assert_refused(C.BAD_INPUT, "no derivatives of the property 11", model.derivatives, "Cp", "T", "P")
    assert_refused(C.BAD_INPUT, "two different ones", model.derivatives, "H", "T", "T")
    assert_refused(C.BAD_INPUT, "no property 99", model.check, model.call("get", 0, 99, np.zeros(1)))
    assert_refused(C.BAD_INPUT, "NULL", model.check, model.call("get", 0, C.T, None))
    model.flash([0, 0, 1, 0], P=1e5, vapor_fraction=0.5)
    assert_refused(C.NO_SOLUTION, "not independent", model.derivatives, "H", "T", "P")


def test_a_null_handle_is_refused(wet):
    library, one = wet[1].library, ctypes.c_double(1.0)
    assert library.thermo_flash(None, None, C.T, one, C.P, one, 0) == C.BAD_INPUT
    assert library.thermo_get(None, 0, C.T, None) == library.thermo_open(b"x", None) == C.BAD_INPUT
    assert library.thermo_phase_count(None) == library.thermo_compound_count(None) == 0
    assert (library.thermo_message(None), library.thermo_warning(None)) == (b"The handle is NULL.", b"")
    library.thermo_close(None)


def test_a_missing_constant_is_named(tmp_path):
    model = exported(PropertyPackage(["methane", Compound.from_si("tar", Tc=700.0, Pc=2e6, omega=0.5)], "PR"), tmp_path)
    assert_refused(C.MISSING_DATA, "An enthalpy needs the cp_ig of tar", model.flash, [1, 1], P=1e5, H=0)
    model.flash([1, 1], T=300, P=1e5)
    assert_refused(C.MISSING_DATA, "molar_mass of tar", model.get, "density")
    model.flash([1, 0], P=1e5, H=0)
    assert model.get("T") == pytest.approx(298.15, abs=1)
