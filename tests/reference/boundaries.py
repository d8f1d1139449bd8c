"""Looks for missed phases where they show best: at the places where the number of phases changes.

At a true boundary the new phase starts from nothing. Where a stability test has missed it for a while, it appears with
a jump. So many boundaries are found by bisection, and the judge is asked only about those with the largest jumps.
"""

import numpy as np

from reference import campaign

KINDS = ("named", "auto", "polar", "kij", "hot")
# Acids, bases and solvents, of which many pairs attract each other, and a few compounds that do not mix with them.
POLAR = """water, acetic acid, formic acid, triethylamine, pyridine, phenol, chloroform, acetone, dimethyl sulfoxide,
ammonia, hydrogen chloride, sulfur dioxide, methanol, ethylene glycol, n-methyl-2-pyrrolidone, dimethylformamide,
tetrahydrofuran, diethyl ether, ethylenediamine, aniline, trifluoroacetic acid, cyclohexanone, methane, n-hexane, CO2,
toluene, n-hexadecane, nitrogen"""
# Of like critical temperatures and unlike natures, so that Wilson's K-values say little about their vapors.
UNLIKE = """water, methanol, ethanol, acetonitrile, ammonia, acetone, ethylene glycol, sulfur dioxide, acetic acid,
nitromethane, n-butane, n-pentane, n-hexane, n-heptane, n-octane, n-decane, n-dodecane, cyclohexane, benzene, toluene,
diethyl ether, 1-butanol, carbon disulfide, perfluorohexane, H2S, propane"""
LINES, HALVINGS, JUDGED, LEAST_JUMP = 150, 26, 8, 1e-5


def random_package(kind, seed):
    """The kinds "named" and "auto" are the campaign's. "polar" is on `auto`, and "kij" has k_ij down to −0.6."""
    if kind in ("named", "auto"):
        return campaign.random_mixture(seed, 7, kind == "auto")[0]
    rng = np.random.default_rng([seed, 3])
    pool = UNLIKE if kind == "hot" else POLAR
    names = [name.strip() for name in rng.permutation(pool.split(","))[: rng.integers(2, 6)]]
    if kind == "hot":
        return campaign.build(names, ("auto", "tc-PR")[seed % 2])
    if kind == "polar":
        return campaign.build(names, "auto")
    shape = len(names), len(names)
    kij = np.triu(np.where(rng.random(shape) < 0.4, rng.uniform(-0.6, 0, shape), rng.uniform(-0.05, 0.2, shape)), 1)
    return campaign.build(names, "PR", (kij + kij.T).round(3).tolist())


def check_boundaries(kind, seed):
    """The number of boundaries that random lines in T and P cross, and the faults beside them."""
    package, rng = random_package(kind, seed), np.random.default_rng([seed, 4])
    z = rng.dirichlet(np.full(len(package.names), 0.6), LINES) + 1e-12
    draw_points = _hot_points if kind == "hot" else _random_points
    low, high = draw_points(package, z, rng), draw_points(package, z, rng)

    def flash(points):
        return package.si.flash_many(z, T=np.exp(points[:, 0]), P=np.exp(points[:, 1]), errors="mask", threads=1)

    count = flash(low).n_phases
    is_crossed = count != flash(high).n_phases
    if not is_crossed.any():
        return 0, []
    z, low, high, count = (each[is_crossed] for each in (z, low, high, count))
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        is_same = (flash(middle).n_phases == count)[:, None]
        low, high = np.where(is_same, middle, low), np.where(is_same, high, middle)
    has_fewer = (count < flash(high).n_phases)[:, None]
    fractions = flash(np.where(has_fewer, high, low)).fractions
    jumps, suspects = np.where(fractions > 0, fractions, 1).min(1), np.exp(np.where(has_fewer, low, high))
    largest = [k for k in np.argsort(-jumps)[:JUDGED] if jumps[k] > LEAST_JUMP]
    findings = [each for k in largest for each in campaign.check_state(package, z[k], *suspects[k].tolist(), pairs=())]
    return len(z), [each for each in findings if each.fault]


def _hot_points(package, z, rng):
    """ln T and ln P, where a liquid boils at so high a pressure that its own cubic has no vapor root."""
    Tc, Pc = np.transpose(z @ [(compound.Tc, compound.Pc) for compound in package.compounds])
    return np.log(np.column_stack([Tc * rng.uniform(0.75, 1.02, len(z)), Pc * 10 ** rng.uniform(-0.7, 0.4, len(z))]))


def _random_points(package, z, rng):
    """ln T and ln P: most around the critical region, and the rest anywhere. All are where the k_ij are plausible."""
    Tc, draw = z @ [compound.Tc for compound in package.compounds], rng.random((3, len(z)))
    T = np.where(draw[0] < 0.6, Tc * (0.5 + 0.85 * draw[1]), 50 * 20 ** draw[1])
    P = np.where(draw[0] < 0.6, 10 ** (5 + 2.5 * draw[2]), 2e8 ** draw[2])
    low, high = campaign.reasonable_range(package)
    return np.log(np.column_stack([T.clip(max(50, 1.001 * low), min(1000, 0.999 * high)), P]))
