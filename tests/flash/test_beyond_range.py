"""Values that no temperature gives, for mixtures whose flashes do not converge within a few kelvin of zero."""

import numpy as np
import pytest

from thermo_pkg import ConvergenceError, NoSolutionError, PropertyPackage
from thermo_pkg.native.compiler.table import LAYERS, TERMS

MIXTURES = [
    {"argon": 0.193, "acetone": 0.285, "toluene": 0.051, "methane": 0.026, "oxygen": 0.445},
    {"argon": 0.514, "CO2": 0.188, "water": 0.198, "n-heptane": 0.012, "acetone": 0.088},
    {"water": 0.294, "cyclohexane": 0.016, "MEG": 0.027, "ethanol": 0.663},
]
TOO_LOW = [{"P": 1e5, "H": -2e5}, {"P": 1e7, "U": -1e6}, {"P": 1e5, "S": -1e5}, {"P": 1e5, "V": 5e-6}]
TOO_LOW += [{"V": 1e-3, "U": -1e6}, {"H": -1e6, "S": -100.0}, {"H": 0.0, "S": -1e5}]
TOO_HIGH = [{"P": 1e5, "H": 1e8}, {"P": 1e5, "S": 1e4}, {"P": 1e5, "V": 10.0}, {"V": 1e-3, "U": 1e8}]


@pytest.fixture(scope="module", params=MIXTURES, ids=lambda feed: " + ".join(feed))
def mixture(request):
    return PropertyPackage(list(request.param)).si, list(request.param.values())


@pytest.mark.parametrize("given", TOO_LOW + TOO_HIGH, ids=str)
def test_there_is_no_solution(mixture, given):
    si, z = mixture
    with pytest.raises(NoSolutionError, match="No state has"):
        si.flash(z, **given)


def test_a_batch_says_the_same_and_keeps_the_other_states(mixture):
    si, z = mixture
    states = si.flash_many(z, P=1e5, H=[-2e5, si.flash(z, T=400.0, P=1e5).H], errors="mask")
    assert states.errors[(0,)].startswith("No state has")
    np.testing.assert_allclose(states.T, [np.nan, 400.0])


def failing_below(low, high):
    """A package whose flashes fail below some T between these two, since its table of √a holds no numbers there."""
    package = PropertyPackage(["methane", "ethane"], solids=False)
    table = package._resolved.compiled.sqrt_a_table
    segments = np.searchsorted(table.edges, np.log(high)) - 1
    assert table.edges[segments] > np.log(low)
    table.coefficients[: segments * LAYERS * TERMS] = np.nan
    return package.si


def test_the_error_says_where_the_search_could_not_look():
    with pytest.raises(NoSolutionError, match=r"limit of 1 K\.$"):
        PropertyPackage(["methane", "ethane"]).si.flash([1, 1], P=1e5, H=-1e9)
    with pytest.raises(NoSolutionError, match="Or it lies below 50 K, where some flashes"):
        failing_below(2.0, 40.0).flash([1, 1], P=1e5, H=-1e9)


def test_only_failures_in_a_frozen_mixture_are_passed_over():
    with pytest.raises(ConvergenceError):
        failing_below(55.0, 200.0).flash([1, 1], P=1e5, H=-1e9)
