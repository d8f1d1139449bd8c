"""The solids' equations once more, in plain NumPy from the plugins' own functions."""

import numpy as np
from scipy.special import logsumexp

from thermo_pkg.constants import R

NODES, WEIGHTS = np.polynomial.legendre.leggauss(60)


def ln_liquid(package, name, T, P):
    i = package.names.index(name)
    return package.si.phase(np.eye(len(package.names))[i], T=T, P=P, kind="liquid").ln_phi[i] + np.log(P)


def ln_lattice(package, solid, T, P):
    """Poynting's integral is taken by quadrature."""
    v = solid.volume(T)
    B = solid.bulk_modulus * (solid.volume(1.0) / v) ** 5 if v else np.inf
    work = P * WEIGHTS @ (v * (1 + 5 * P * (NODES + 1) / 2 / B) ** -0.2) / 2
    return (
        solid.ln_fugacity(T)
        + work / (R * T)
        + (solid.is_relative_to_liquid and ln_liquid(package, solid.compound, T, P))
    )


def lowering(package, solid, T, P):
    """What keeps ice and its hydrates more stable than a cubic's deeply supercooled liquid."""
    for pure in [] if solid.is_relative_to_liquid else package.solids:
        Tr = T / pure.T_melting
        if pure.compound == solid.compound and not pure.cages and Tr < 0.55 + 0.08 / pure.cold_margin:
            above = Tr * (ln_lattice(package, pure, T, P) - ln_liquid(package, pure.compound, T, P))
            u = (above + pure.cold_margin * (0.55 - Tr)) / 0.08
            return 0.08 / Tr * (max(u, 0.0) + max(1 - abs(u), 0.0) ** 3 / 6)
    return 0.0


def saturation(package, solid, T, P, ln_f):
    """By how much the host's ln f exceeds that in the solid, and the solid's mole fractions."""
    amounts, gain = np.eye(len(ln_f))[package.names.index(solid.compound)], 0.0
    for cage in solid.cages:
        guests = [package.names.index(name) for name in cage.guests]
        ln_Cf = np.array([ln_C(T) for ln_C in cage.guests.values()]) + ln_f[guests]
        ln_total = logsumexp([0.0, *ln_Cf])
        amounts[guests] += cage.per_host * np.exp(ln_Cf - ln_total)
        gain += cage.per_host * ln_total
    lattice = ln_lattice(package, solid, T, P) - lowering(package, solid, T, P)
    return ln_f[package.names.index(solid.compound)] + gain - lattice, amounts / amounts.sum()


def fault(package, result, ln_f, tolerance):
    """None if the result's solids are saturated at these fugacities, and no other is more than that."""
    found = {phase.label: phase for phase in result.solids}
    for solid in package.solids:
        if result.z[solid.compound] > 0 and result.T < solid.T_max:
            excess, x = saturation(package, solid, result.T, result.P, ln_f)
            phase = found.pop(solid.label, None)
            if excess > tolerance:
                return f"supersaturated with {solid.label} by {excess:.2g}"
            if phase and (excess < -tolerance or not np.allclose(phase.x, x, rtol=tolerance, atol=1e-280)):
                return f"{solid.label} is not in equilibrium"
    return f"{next(iter(found))} cannot form" if found else None
