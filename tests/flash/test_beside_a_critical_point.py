"""Bubble and dew points of mixtures where the region of two phases is too narrow for flashes to show it.

The envelope and the critical point, which other solvers find, say where they must be.
"""

import numpy as np
import pytest

from reference import cases
from reference.judge import fault
from thermo_pkg import NoSolutionError, PropertyPackage

FLUID = cases.FLUIDS["case-33"]
MIXTURES = {
    "a condensate": lambda: (cases.package(FLUID), FLUID["z"]),
    "ethylene + N2": lambda: (PropertyPackage(["ethylene", "N2"], "PR"), [0.6, 0.4]),
    "CO2 + N2 + argon": lambda: (PropertyPackage(["CO2", "N2", "argon"]), [0.9, 0.07, 0.03]),
    "ethanol + toluene + hexane": lambda: (PropertyPackage(["ethanol", "toluene", "n-hexane"]), [0.3, 0.5, 0.2]),
}


def answers(package, z, **given):
    """The normal one and the retrograde one, as far as they exist."""
    found = {}
    for retrograde in (False, True):
        try:
            state = package.si.flash(z, **given, retrograde=retrograde)
        except NoSolutionError:
            continue
        assert fault(package, np.array(z) / sum(z), state) is None
        found[f"{state.T:.10g} {state.P:.10g}"] = state
    return list(found.values())


@pytest.mark.parametrize(("shift", "count"), [(-1e-3, 2), (-1e-8, 2), (1e-8, 0)])
def test_two_crossings_just_below_an_extreme(shift, count):
    package, z = MIXTURES["a condensate"]()
    envelope = package.si.envelope(z)
    T, P = envelope.cricondentherm.T * (1 + shift), envelope.cricondenbar.P * (1 + shift)
    assert [state.T for state in answers(package, z, T=T, vapor_fraction=1)] == [T] * count
    assert [state.P for state in answers(package, z, P=P, vapor_fraction=0)] == [P] * count


@pytest.mark.parametrize("distance", [1e-3, 1e-4, 1e-5])
@pytest.mark.parametrize("mixture", MIXTURES)
def test_a_bubble_point_never_passes_for_a_dew_point(mixture, distance):
    """The boundary through the critical point is a bubble line on its cold side, and a dew line on the other."""
    package, z = MIXTURES[mixture]()
    critical = package.si.critical_point(z)
    for side, fraction in ((-1, 0), (1, 1)):
        T = critical.T * (1 + side * distance / 10)
        nearest = {
            each: min(
                (abs(state.P / critical.P - 1) for state in answers(package, z, T=T, vapor_fraction=each)), default=1
            )
            for each in (0, 1)
        }
        assert nearest[fraction] < 10 * distance
        assert nearest[1 - fraction] > 3 * nearest[fraction]


def test_a_binary_that_boils_from_two_liquids_has_no_retrograde_bubble_point():
    si = PropertyPackage(["water", "toluene"]).si
    for P in np.geomspace(1e4, 1e6, 12):
        assert len(si.flash([1, 1], P=P, vapor_fraction=0).phases) == 3
        with pytest.raises(NoSolutionError, match="no retrograde bubble point"):
            si.flash([1, 1], P=P, vapor_fraction=0, retrograde=True)
