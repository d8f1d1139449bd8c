"""Compiled code checks no bounds, so the queue of a stability test must have room for its worst case."""

import pytest

from thermo_pkg import PropertyPackage
from thermo_pkg.solvers.python_calls import load_feed, stable_state
from thermo_pkg.solvers.stability.trial_starts import list_starts
from thermo_pkg.solvers.workspace.trial_phases import MOST_MINIMA, new_starts

COLD_LIQUIDS = ["water", "n-decane", "methanol", "nitrogen", "carbon dioxide", "n-hexane"]


@pytest.mark.parametrize("n", range(2, len(COLD_LIQUIDS) + 1))
@pytest.mark.parametrize(("T", "P"), [(60.0, 1e7), (100.0, 1e5), (200.0, 1e5)])
def test_a_cold_state_with_an_activity_model_fits(n, T, P):
    solver = PropertyPackage(COLD_LIQUIDS[:n])._resolved.compiled.solver()
    load_feed(solver, [1.0] * n)
    phases = len(stable_state(solver, T, P).x)
    roomy = new_starts(n, 2 * phases)
    list_starts(solver.work, roomy)
    from_minima = 2 * phases * MOST_MINIMA
    assert phases > 1
    assert n * phases < roomy.count <= len(new_starts(n, phases).root) - from_minima
