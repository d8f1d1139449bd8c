"""Compiled code checks no bounds, so the queue of a stability test must have room for its worst case."""

import pytest

from thermo_pkg import PropertyPackage
from thermo_pkg.solvers.python_calls import load_feed, stable_state
from thermo_pkg.solvers.stability.trial_starts import list_starts
from thermo_pkg.solvers.workspace.trial_phases import MOST_MINIMA, new_starts

IMMISCIBLE = ["water", "n-decane", "methanol", "nitrogen", "carbon dioxide", "n-hexane", "helium", "benzene", "argon"]
ATTRACTING = ["n-hexadecane", "formic acid", "ammonia", "phenol", "pyridine", "chloroform", "acetone", "water"]


pytestmark = [
    pytest.mark.parametrize(("T", "P"), [(60.0, 1e7), (100.0, 1e5), (200.0, 1e5)]),
    pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning"),
]


@pytest.mark.parametrize("n", range(2, len(IMMISCIBLE) + 1))
def test_cold_liquids_with_an_activity_model_fit(n, T, P):
    assert assert_room(IMMISCIBLE[:n], T, P).count > 1


@pytest.mark.parametrize("n", range(3, len(ATTRACTING) + 1))
def test_cold_compounds_that_attract_each_other_fit(n, T, P):
    assert assert_room(ATTRACTING[:n], T, P).has_partners


def assert_room(names, T, P):
    n, solver = len(names), PropertyPackage(names)._resolved.compiled.solver()
    load_feed(solver, [1.0] * n)
    phases = len(stable_state(solver, T, P).x)
    roomy = new_starts(n, 2 * phases)
    list_starts(solver.work, roomy)
    from_minima = 2 * phases * MOST_MINIMA
    assert n * phases < roomy.count <= len(new_starts(n, phases).root) - from_minima
    return solver.work
