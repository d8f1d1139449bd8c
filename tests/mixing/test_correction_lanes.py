"""Eight phases side by side get the fugacities that each gets alone, with all of the default model's terms."""

import numpy as np
import pytest

from thermo_pkg import PropertyPackage
from thermo_pkg.kit import LANES, one_block, routine
from thermo_pkg.phases.evaluation import evaluate
from thermo_pkg.phases.fluid import Fluid, set_conditions
from thermo_pkg.phases.phase import DENSE, LIGHT
from thermo_pkg.phases.phase_lanes import evaluate_lanes, mix_by_rule
from thermo_pkg.solvers.python_calls import load_feed
from thermo_pkg.solvers.workspace.trial_phases import TrialPhases

GAS = "N2 CO2 methane ethane propane n-butane n-pentane n-hexane n-heptane n-decane"


@routine
def _evaluate_all(fluid: Fluid, trials: TrialPhases) -> None:
    mix_by_rule(fluid, trials)
    evaluate_lanes(fluid, trials, fluid.RT, fluid.P, fluid.n, one_block())


@pytest.mark.parametrize("names", [GAS, "methane CO2 water methanol", "water ethanoic-acid toluene", "hydrogen helium"])
@pytest.mark.parametrize("absent", [0, 1])
def test_the_lanes_give_the_fugacities_of_single_phases(names, absent):
    names = [name.replace("-acid", " acid") for name in names.split()]
    solver, rng, n = PropertyPackage(names)._resolved.compiled.solver(), np.random.default_rng(0), len(names) - absent
    fluid, trials, phase = solver.work.fluid, solver.work.trials, solver.work.described
    load_feed(solver, [0.0] * absent + [1.0] * n)
    for T, P in zip(np.geomspace(100, 2000, 40), 10 ** rng.uniform(2, 8, 40), strict=True):
        set_conditions(fluid, T, P, 0)
        trials.x[:n], trials.steps[:] = rng.dirichlet(np.full(n, 0.4), LANES).T, 0.0
        trials.root[:] = rng.choice([DENSE, LIGHT], LANES)
        _evaluate_all(fluid, trials)
        for lane in range(LANES):
            phase.x[:n], phase.root = trials.x[:n, lane], int(trials.root[lane])
            evaluate(fluid, phase)
            np.testing.assert_allclose(trials.ln_phi[:n, lane], phase.ln_phi[:n], rtol=1e-11, atol=1e-11)
