"""Whether everyday liquids mix on `auto`, and what dissolves where they do not. The values are handbooks'."""

import numpy as np
import pytest
from pytest import approx

from thermo_pkg import PropertyPackage, Q

FEEDS = np.linspace(0.02, 0.98, 25)


def layers(names, masses, T="25 degC"):
    """The liquids' wt %, with that which is richest in the first compound first."""
    liquids = PropertyPackage(names).flash(Q(masses, "kg"), T=T, P="1 atm").si.liquids
    return sorted((100 * np.asarray(each.mass_fractions) for each in liquids), key=lambda w: -w[0])


def source_of(*pair):
    (line,) = (line for line in PropertyPackage(pair).report() if " + " in line.subject)
    return line.source


def test_ethyl_acetate_dissolves_in_water_to_8_percent():
    names = ["water", "ethyl acetate"]
    assert len(layers(names, [80, 20], "20 degC")) == 2
    aqueous, organic = layers(names, [50, 50], "20 degC")
    assert aqueous[1] == approx(7.7, rel=0.3)
    assert organic[0] == approx(3.1, rel=0.3)


def test_water_hardly_dissolves_in_dichloromethane():
    _, organic = layers(["water", "dichloromethane"], [50, 50])
    assert organic[0] == approx(0.2, rel=0.3)


@pytest.mark.parametrize(
    "pair",
    [
        ("water", "THF"),
        ("water", "propionic acid"),
        ("water", "butyric acid"),
        ("methanol", "toluene"),
        ("ethanol", "heptane"),
        ("1-propanol", "octane"),
        ("1-hexanol", "butyl acetate"),
    ],
    ids=" + ".join,
)
def test_liquids_that_mix_are_one(pair):
    states = PropertyPackage(pair).si.flash_many(np.column_stack([FEEDS, 1 - FEEDS]), T=298.15, P=101325.0)
    assert (states.n_phases == 1).all()


def test_acetic_acid_and_water_have_no_azeotrope():
    assert not PropertyPackage(["acetic acid", "water"]).si.txy(101325.0).azeotropes


def failing(*values, reason):
    return pytest.param(*values, marks=pytest.mark.xfail(strict=True, reason=reason))


@pytest.mark.parametrize(
    ("aqueous", "organic"),
    [
        ([82.97, 15.80, 1.23], [1.3, 28.7, 70.0]),
        failing([73.11, 25.60, 1.29], [2.2, 42.1, 55.7], reason="the organic layer is 3.1 wt % short of chloroform"),
    ],
)
def test_chloroform_takes_acetone_out_of_water_and_stays_out_of_it(aqueous, organic):
    """Tie lines of Bancroft and Hubard (1942), to which nothing was fitted."""
    found = layers(["water", "acetone", "chloroform"], np.add(aqueous, organic))
    assert np.array(found)[:, 1:] == approx(np.array([aqueous, organic])[:, 1:], abs=3)


@pytest.mark.parametrize(
    "names",
    [
        ("ethanol", "cyclohexane", "water"),
        failing(("phenol", "cumene", "water"), reason="water splits phenol from cumene, beyond the fitted tie lines"),
    ],
    ids=" + ".join,
)
def test_a_ternary_has_no_false_third_liquid(names):
    steps = np.array([(i, j, 24 - i - j) for i in range(25) for j in range(25 - i)]) + 0.2
    assert PropertyPackage(names).si.flash_many(steps, T=298.15, P=101325.0).n_phases.max() == 2


def test_the_report_says_whether_a_pair_mixes_and_how_that_is_known():
    assert "mixes from" in source_of("ethanol", "heptane")
    assert "(measured); solubilities typically within a factor of 1." in source_of("water", "1-butanol")
    assert "(model-labelled)" in source_of("sulfolane", "NMP")
    assert "not known to mix or to split; a solubility is typically within" in source_of("squalane", "furfuryl alcohol")
    assert "split" not in source_of("methane", "water")
