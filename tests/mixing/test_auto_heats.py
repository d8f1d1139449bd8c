"""Heats of mixing of everyday liquids on `auto`."""

import numpy as np
import pytest
from pytest import approx

from thermo_pkg import PropertyPackage


def heat_of_mixing(pair, x, T=298.15):
    si = PropertyPackage(pair, solids=False).si
    mixed, first, second = (si.flash(z, T=T, P=10e5).H for z in ([x, 1 - x], [1, 0], [0, 1]))
    return mixed - x * first - (1 - x) * second


@pytest.mark.parametrize(
    ("pair", "x", "measured"),
    [
        (("ethanol", "MTBE"), 0.409, 527),  # Cebreiro et al. (2002)
        (("methanol", "diisopropyl ether"), 0.404, 179),  # Letcher and Govender (1995)
        (("methanol", "MTBE"), 0.392, 326),  # Tusel-Langer et al. (1991)
        (("dichloromethane", "carbon tetrachloride"), 0.437, 602),  # Marongiu (1988)
    ],
)
def test_measured_heats(pair, x, measured):
    """In sample, as Jaubert et al., Ind. Eng. Chem. Res. 59 (2020) 14981, have them."""
    assert heat_of_mixing(pair, x) == approx(measured, abs=50)


@pytest.mark.parametrize(
    ("pair", "unifac"),
    [
        (("toluene", "n-dodecane"), 621),
        (("1-pentanol", "tert-butanol"), 0),
        (("isopropyl acetate", "ethanol"), 1513),
        (("acetic acid", "DMF"), -2417),
        (("cyclohexane", "acetic acid"), 590),
        (("ethylbenzene", "phenol"), 636),
        (("1-hexanol", "butyl acetate"), 1761),
        (("toluene", "THF"), -175),
        pytest.param(
            ("formic acid", "water"),
            -574,
            marks=pytest.mark.xfail(strict=True, reason="the prediction has the other sign, and the fit keeps it"),
        ),
    ],
)
def test_a_pair_fitted_to_no_heats_is_near_modified_unifac(pair, unifac):
    assert heat_of_mixing(pair, 0.5) == approx(unifac, abs=700)


@pytest.mark.parametrize("pair", [("cyclohexane", "acetic acid"), ("anisole", "methanol")], ids=" + ".join)
def test_a_pair_mixes_between_the_temperatures_at_which_it_was_measured_to(pair):
    si, x = PropertyPackage(pair).si, np.linspace(0.02, 0.98, 49)
    for T in np.arange(288.0, 334.0, 3.0):
        assert (si.flash_many(np.column_stack([x, 1 - x]), T=T, P=2e5, solids=False).n_phases == 1).all()
