"""Flashes binaries where a gap is about to close. A feed that stays one phase on another's tie line is judged."""

import itertools

import numpy as np

from reference import campaign
from thermo_pkg import find_compound

LIGHT = ["water"] * 3 + ["methanol", "ethanol", "ammonia", "CO2", "H2S", "acetonitrile", "hydrogen", "methane", "R32"]
FEEDS, PRESSURES = np.linspace(0.004, 0.996, 125), np.geomspace(1e6, 6e7, 30)
ISOTHERMS, HALVINGS = 3, 7


def check_binary(seed):
    """A finding for each T and P. One binary in four is on tc-PR, and the rest are on `auto`."""
    rng = np.random.default_rng([seed, 8])
    light = find_compound(str(rng.choice(LIGHT))).name
    pool = campaign.whole_databank() if seed % 2 else [*campaign.HYDROCARBONS, *campaign.POLAR.split()]
    other = next(name for name in map(str, rng.permutation(pool)) if find_compound(name).name != light)
    package, findings = campaign.build([light, other], "auto" if seed % 4 else "tc-PR"), []
    low, high = sorted(compound.Tc for compound in package.compounds)
    for T in rng.uniform(max(0.85 * low, 200), max(high, 210), ISOTHERMS).tolist():
        scan = [(P, _tie_lines(package, T, P, FEEDS, findings)) for P in PRESSURES.tolist()]
        for ends in itertools.pairwise(scan):
            (closed, fewer), (open_, ties) = sorted(ends, key=lambda end: len(end[1]))
            for _ in range(HALVINGS if len(fewer) < len(ties) else 0):
                left, right = ties[np.ptp(ties, axis=1).argmin()]
                feeds = np.append(FEEDS[::4], np.linspace(left - 0.003, right + 0.003, 80).clip(1e-4, 1 - 1e-4))
                found = _tie_lines(package, T, P := (closed * open_) ** 0.5, feeds, findings)
                closed, open_, ties = (closed, P, found) if len(found) >= len(ties) else (P, open_, ties)
    return findings


def _tie_lines(package, T, P, feeds, findings):
    states = package.si.flash_many(np.c_[feeds, 1 - feeds], T=T, P=P, errors="mask", threads=1)
    counts = np.asarray(states.n_phases)
    ties = np.unique(np.sort(np.asarray(states.x)[counts == 2, :2, 0].reshape(-1, 2)).round(7), axis=0)
    is_inside = ((ties[:, :1] < feeds) & (feeds < ties[:, 1:])).any(0)
    suspects = feeds[(is_inside & (counts == 1)) | ~states.converged]
    judged = (next(campaign.check_state(package, np.array([x, 1 - x]), T, P)) for x in suspects)
    findings.append(next((each for each in judged if each.fault), campaign.Finding("TP", None, "")))
    return ties
