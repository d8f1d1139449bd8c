"""The parts of a translation that are in the Gibbs energy: shifts by density, the liquids' energies, and dimers.

Every phase has Σ x_i·d_i(T), which is linear, and so leaves equilibria between dense phases alone. A thin gas gives it
up for its dimers, by a share that is 1 in the ideal gas and falls smoothly to zero before the critical fugacity. So the
dimers vanish on the way to a liquid, whatever the path. Everything here is of the whole package.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.interfaces.compiled_rule import COMPOSITION, VALUES
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.lanes import blocks
from thermo_pkg.native.compiler.linear_algebra import dot, fill
from thermo_pkg.native.compiler.structs import Matrix, Struct, Vector
from thermo_pkg.native.compiler.table import LAYERS
from thermo_pkg.phases.added_energy import AddedEnergy, new_added_energy
from thermo_pkg.phases.cubic import Cubic
from thermo_pkg.phases.density_shifts import DensityShifts, PairWeight, set_density_shifts
from thermo_pkg.phases.dimers import Dimers, GasEnergy, add_dimers
from thermo_pkg.phases.fading import Fading, fade, kept
from thermo_pkg.phases.surfaces import SHAPE, new_surfaces, surface_basis

if TYPE_CHECKING:
    from thermo_pkg.interfaces.mixing import Components

THIN_LIMIT = 0.045  # of b·f/RT, where a gas has lost its share. The critical point has 0.050 in PR, and more in RK.


class Corrections(Struct):
    n: int
    has_any: bool
    has_shifts: bool
    has_energies: bool
    has_dimers: bool
    RT: float = 0.0
    b: Vector
    size: Vector
    shifts: DensityShifts
    fading: Fading
    energies: Matrix  # d, with its two derivatives in ln T
    dimers: Dimers
    gas: GasEnergy  # what a thin gas has in place of the liquids' energies
    added: AddedEnergy


class CorrectionTerms(NamedTuple):
    """What the threads share."""

    surfaces: list[Array]  # the coefficients of each compound's and each pairs', or none
    has_energies: bool
    forms_dimers: list[bool]

    @classmethod
    def of(cls, components: Components) -> CorrectionTerms:
        basis, functions = surface_basis(components.eos.u, components.eos.w), components.shift_functions
        shapes = [*(functions or [None] * len(components)), *(each.shape for each in components.pair_shifts)]
        found = [basis.nearest(each.by_density)[0] if each and each.has("by_density") else None for each in shapes]
        return cls(
            [np.zeros(SHAPE) if each is None else each for each in found] * any(each is not None for each in found),
            any(each and each.has("liquid_energy") for each in functions),
            [bool(each and each.has("ln_dimerization")) for each in shapes[: len(components)]],
        )


def shift_by_density(components: Components, x: Array, eta: Array, s: Array) -> Array:
    """A mixture's c/b beyond its c(T), from the plugins' own NumPy."""
    theta, n, total = x * components.b / (x @ components.b), len(x), 0 * eta * s
    shapes = list(zip(theta, components.shift_functions, strict=False))
    for each in components.pair_shifts:
        shapes.append((theta @ each.matrix(n) @ theta * (theta @ (each.weights or np.ones(n))), each.shape))
    total += sum(weight * shape.by_density(eta, s) for weight, shape in shapes if shape and shape.has("by_density"))
    return np.array(total * kept(theta @ components.fading @ theta)[0])


def new_corrections(components: Components, terms: CorrectionTerms) -> Corrections:
    n, eos, vector = len(components), components.eos, np.zeros(len(components))
    pairs = [
        PairWeight(K=each.matrix(n), p=np.array(each.weights or [1.0] * n), K_theta=vector, gradient=vector)
        for each in components.pair_shifts
    ]
    shifts = DensityShifts(
        n=n,
        surfaces=new_surfaces(eos.u, eos.w, eos.omega_a / eos.omega_b, terms.surfaces),
        pairs=pairs,
        weights=np.zeros(n + len(pairs)),
        row_sums=vector,
    )
    layers, forms_them = np.zeros((LAYERS, n)), np.array(terms.forms_dimers, float)
    return Corrections(
        n=n,
        has_any=bool(terms.surfaces) or terms.has_energies or any(terms.forms_dimers),
        has_shifts=bool(terms.surfaces),
        has_energies=terms.has_energies,
        has_dimers=any(terms.forms_dimers),
        b=components.b,
        size=np.ones(n),
        shifts=shifts,
        fading=Fading(n=n, has_any=bool(components.fading.any()), D=components.fading, D_theta=vector, spread_n=vector),
        energies=layers,
        dimers=Dimers(n=n, forms_them=forms_them, ln_K=layers, kappa=vector, by_mu=vector, by_L=vector),
        gas=GasEnergy(n=vector, nl=vector, nt=vector),
        added=new_added_energy(n),
    )


@routine
def correct(own: Corrections, cubic: Cubic, x: Vector, y: float, q: float, B: float, I: float, wanted: int) -> None:
    """Fill `added` for a root of the cubic, at any sign of B."""
    n, out, over_b = own.n, own.added, 1 / dot(x, own.b, own.n)
    for k in blocks(n):
        own.size[k] = own.b[k] * over_b
    if wanted != VALUES or not own.has_shifts:
        _clear(out, n, wanted)
    if own.has_shifts:
        set_density_shifts(own.shifts, x, own.size, 1 / (1 + y), q, B, wanted, out)
        if own.fading.has_any:
            fade(own.fading, own.shifts.weights, own.size, wanted, out)
    if own.has_energies:
        _add_energies(own, x, wanted)
    if (own.has_energies or own.has_dimers) and y > cubic.y_critical:
        fugacity = math.exp(B * (1 + y) - 1 - q * I) / y
        if fugacity < THIN_LIMIT:
            _add_thin_gas(own, x, fugacity, own.RT * over_b, -I, 1 + y, wanted)


@kernel
def gas_share(fugacity: Any) -> tuple[Any, Any, Any]:
    """At b·f/RT below its limit, with the two derivatives in ln f."""
    square = (fugacity * (1 / THIN_LIMIT)) * (fugacity * (1 / THIN_LIMIT))
    rest = 1 - square
    return rest * rest * rest, -6 * square * rest * rest, 12 * square * rest * (3 * square - 1)


@kernel
def _clear(out: AddedEnergy, n: int, wanted: int) -> None:
    out.value = out.q = out.B = out.t = out.qq = out.qB = out.qt = out.BB = out.Bt = out.tt = out.softening = 0.0
    for k in blocks(n):
        out.n[k] = out.nq[k] = out.nB[k] = out.nt[k] = 0.0
    for i in range(n if wanted & COMPOSITION else 0):
        fill(out.nn[i], 0.0, n)


@kernel
def _add_energies(own: Corrections, x: Vector, wanted: int) -> None:
    n, out, d = own.n, own.added, own.energies
    mean = dot(x, d[0], n)
    out.value += mean
    for k in blocks(n):
        out.n[k] += d[0][k] - mean
    if wanted != VALUES:
        out.t, out.tt = dot(x, d[1], n), dot(x, d[2], n)
        for k in blocks(n):
            out.nt[k] = d[1][k] - out.t


@routine
def _add_thin_gas(
    own: Corrections, x: Vector, fugacity: float, scale: float, l_q: float, l_B: float, wanted: int
) -> None:
    """`fugacity` is b·f/RT, whose logarithm is l, and `scale` is RT/b."""
    n, out, d, gas = own.n, own.added, own.energies, own.gas
    share, share_l, share_ll = gas_share(fugacity)
    gas.value, gas.l, gas.t, gas.ll, gas.lt, gas.tt = -dot(x, d[0], n), 0.0, -out.t, 0.0, 0.0, -out.tt
    for k in blocks(n):
        gas.n[k], gas.nl[k], gas.nt[k] = -gas.value - d[0][k], 0.0, -out.nt[k]
    if own.has_dimers:
        add_dimers(own.dimers, x, own.size, math.log(fugacity * scale), wanted, gas, share, out.nn)
    by_l = share * gas.l + share_l * gas.value
    out.value, out.q, out.B = out.value + share * gas.value, out.q + by_l * l_q, out.B + by_l * l_B
    for k in blocks(n):
        out.n[k] += share * gas.n[k]
    if wanted == VALUES:
        return
    by_ll, by_lt = share * gas.ll + 2 * share_l * gas.l + share_ll * gas.value, share * gas.lt + share_l * gas.t
    out.qq, out.qB, out.BB = out.qq + by_ll * l_q * l_q, out.qB + by_ll * l_q * l_B, by_ll * l_B * l_B
    out.t, out.tt, out.qt, out.Bt = out.t + share * gas.t, out.tt + share * gas.tt, by_lt * l_q, by_lt * l_B
    out.softening += by_l
    for k in blocks(n):
        by_nl = share * gas.nl[k] + share_l * gas.n[k]
        out.nq[k], out.nB[k] = out.nq[k] + by_nl * l_q, out.nB[k] + by_nl * l_B
        out.nt[k] += share * gas.nt[k]
