"""Water swells as it freezes, so V does not rise steadily with T. A flash at P and V must find a state all the same."""

import numpy as np
import pytest

from thermo_pkg import PropertyPackage


@pytest.mark.parametrize(
    "feed", [{"water": 1}, {"water": 99, "methane": 1}, {"water": 98, "CO2": 2}, {"water": 9, "MEG": 1}], ids=str
)
def test_a_volume_that_a_state_has_is_found_there_or_warmer(feed):
    si, T, P = PropertyPackage(list(feed)).si, np.arange(235, 300, 0.7)[:, None], [1e5, 5e6, 2e7]
    states = si.flash_many(feed, T=T, P=P)
    found = si.flash_many(feed, P=P, V=states.V)
    np.testing.assert_allclose(found.V, states.V, rtol=1e-9)
    assert (found.T > T - 1e-5).all()
