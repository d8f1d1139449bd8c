"""The twin of flash_states.c. It exports some models, and writes states for each with Python's results."""

import collections
import json
import sys
import warnings

import numpy as np

from thermo_pkg import ConvergenceError, NoSolutionError, PropertyPackage, export_model

NAMES = ["T", "P", "V", "H", "S", "U", "vapor_fraction"]
PAIRS = ["TP", "TP", "PH", "PS", "VU", "TV", "HS", "TS", "PV", "PU"]
KINDS = {"vapor": 1, "liquid": 2, "solid": 3}
RETROGRADE, WITHOUT_SOLIDS = 2, 8
# The compounds, the model, and the lowest T.
MIXTURES = {
    "gas": (["methane", "ethane", "propane", "n-butane", "n-heptane"], "auto", 170),
    "wet": (["methane", "CO2", "water", "methanol"], "auto", 220),
    "oil": (["methane", "n-decane", "water"], "PR", 280),
    "solvents": (["ethanol", "water", "toluene"], "auto", 250),
    "sour": (["CO2", "methane", "H2S"], "E-PPR78", 190),
}
STATES = 2600


def problem(si, n, rng, coldest):
    """Its feed adds up to exactly 1, since Python scales that of a retrograde flash once more than C does."""
    z = rng.multinomial(64, rng.dirichlet(np.ones(n))) / 64
    T, P, draw = coldest * (550 / coldest) ** rng.random() ** 2, 10 ** rng.uniform(4, 7.3), rng.random()
    if draw < 0.15:
        given = {"T": T} if rng.random() < 0.5 else {"P": P}
        return z, given | {"vapor_fraction": rng.choice([0.0, 0.0, 1.0, 0.4])}, RETROGRADE * (draw < 0.01)
    options = WITHOUT_SOLIDS * (draw > 0.9)
    state = si.flash(z, T=T, P=P, solids=False if options else None)
    return z, {name: getattr(state, name) for name in rng.choice(PAIRS)}, options


def results(si, z, given, options, seen):
    solids = False if options == WITHOUT_SOLIDS else None
    try:
        state = si.flash(z, **given, retrograde=options == RETROGRADE, solids=solids)
    except (NoSolutionError, ConvergenceError) as error:
        seen[type(error).__name__] += 1
        return [2 if isinstance(error, NoSolutionError) else 3]
    seen.update({"solids": int(bool(state.solids)), "bubbles": int(given.get("vapor_fraction") == 0), "states": 1})
    row = [0, len(state.phases), *of_both(state), state.vapor_fraction, *state.z, 0]
    for phase in state.phases:
        row += [*of_both(phase), phase.fraction, *phase.x, KINDS[phase.kind]]
        row += [] if phase.kind == "solid" else list(phase.ln_phi)
    try:
        return [*row, *state.jacobian("P", "H")["T"]]
    except NoSolutionError:
        return row


def of_both(item):
    return [item.T, item.P, item.V, item.H, item.S, item.U, item.G, item.Cp]


def main():
    warnings.simplefilter("ignore")
    seen, rng = collections.Counter(), np.random.default_rng(0)
    for name, (compounds, model, coldest) in MIXTURES.items():
        package, states, expected = PropertyPackage(compounds, model), [], []
        export_model(package, f"{name}.model")
        for _ in range(STATES):
            z, given, options = problem(package.si, len(compounds), rng, coldest)
            states += [*(each for key, value in given.items() for each in (NAMES.index(key), value)), options, *z]
            expected += results(package.si, z, given, options, seen)
        np.array(states, float).tofile(f"{name}.states")
        np.array(expected, float).tofile(f"{name}.expected")
    print(json.dumps({**seen, "used numba": "numba" in sys.modules}))


if __name__ == "__main__":
    main()
