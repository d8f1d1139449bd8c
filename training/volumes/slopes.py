"""What each coefficient of the two fitted surfaces adds to a phase."""

import numpy as np

from thermo_pkg import PropertyPackage
from thermo_pkg.constants import R
from thermo_pkg.kit import Array
from thermo_pkg.phases.fading import kept
from thermo_pkg_plugins.translation.corrected import BASIS


def energies(pkg: PropertyPackage, T: float, P: float, x: Array, reduced_density: Array) -> tuple[Array, Array]:
    """To G/RT and to −ln V, as [composition, coefficient]. The package's rule must be quadratic."""
    parts, RT, root_a = pkg.components, R * T, np.sqrt(pkg.components.a(T))
    eta, a = reduced_density / parts.eos.critical_volume_ratio, np.outer(root_a, root_a) * (1 - np.array(pkg.si.kij(T)))
    b, theta = x @ parts.b, x * parts.b / (x @ parts.b)[:, None]
    q, matrices = ((x @ a) * x).sum(1) / (b * RT), [each.matrix(len(parts)) for each in parts.pair_shifts[-2:]]
    spread, *weights = (((theta @ K) * theta).sum(1) for K in (parts.fading, *matrices))
    c, repulsion, attraction = (BASIS.in_density(eta, kind) for kind in range(3))
    in_s = kept(spread)[0][:, None] * BASIS.in_coldness(q / (q + parts.eos.omega_a / parts.eos.omega_b))
    in_eta = repulsion - q[:, None] * attraction - (b * P / RT)[:, None] * c, eta[:, None] * c
    return tuple(np.einsum("wn,nk,nm->nwkm", weights, each, in_s).reshape(len(x), -1) for each in in_eta)
