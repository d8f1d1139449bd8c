"""Judges a flash of any model, with a stability search that shares none of the solver's starts or shortcuts."""

import math

import numpy as np

from reference import solids
from thermo_pkg.native.compiler.decorators import routine
from thermo_pkg.native.compiler.linear_algebra import normalize_logarithms
from thermo_pkg.native.compiler.structs import Vector
from thermo_pkg.phases.evaluation import evaluate
from thermo_pkg.phases.fluid import Fluid, set_conditions
from thermo_pkg.phases.phase import STABLE, SolverPhase
from thermo_pkg.solvers.python_calls import load_feed

TOLERANCE = 1e-7


def fault(package, z, result):
    """None if the result is the stable state of the feed, or else what is wrong."""
    z = np.asarray(z) / np.sum(z)
    beta, x = np.array([p.fraction for p in result.phases]), np.array([p.x for p in result.phases])
    present = z > 0
    if not (np.isfinite(x).all() and beta.min() >= 0 and np.abs(x.sum(1) - 1).max() < 1e-9):
        return "fractions"
    if np.abs((beta @ x)[present] / z[present] - 1).max() > TOLERANCE or x[:, ~present].any():
        return "mass balance"
    for k, phase in enumerate(result.phases):
        if any(np.abs(phase.x - p.x).max() < 1e-9 and abs(phase.V / p.V - 1) < 1e-9 for p in result.phases[:k]):
            return "trivial split"
    x = x[:, present]
    fluids = [phase for phase in result.phases if phase.kind != "solid"]
    x, ln_phi = x[: len(fluids)], np.reshape([phase.ln_phi[present] for phase in fluids], (-1, present.sum()))
    ln_f, every = np.log(x + 1e-307) + ln_phi, np.full(len(z), -1e6)
    if result.solids:  # their own, which the fluids' must equal, and with which their equations must hold
        plane = np.frombuffer(result.solids[0]._ln_f)[present] - np.log(result.P)
    else:
        plane = ln_f[x.argmax(0), np.arange(x.shape[1])]
    if (np.abs(ln_f - plane) / (1 + 1e-3 * np.abs(ln_phi).max(initial=0)))[x > 1e-280].max(initial=0) > TOLERANCE:
        return "unequal fugacities"
    every[present] = plane + np.log(result.P)
    wrong = package.solids and solids.fault(package, result, every, TOLERANCE)
    # A flash at a vapor fraction forms no solids, and must name those that it leaves out.
    owned = result.supersaturated if wrong and "vapor_fraction" in result.specifications else ()
    if wrong and not any(wrong.startswith(f"supersaturated with {label} by") for label in owned):
        return wrong
    translation = package.components.c_at(result.T)[present] * result.P / (8.31446261815324 * result.T)
    height = lowest_height(package, z, result.T, result.P, x, plane + translation)
    return f"unstable by {-height:.2g}" if height < -TOLERANCE else None


def lowest_height(package, z, T, P, x, ln_f):
    """The lowest tangent-plane distance that plain substitution meets from many starts."""
    n, rng = x.shape[1], np.random.default_rng(0)
    known = np.log(x + 1e-300)
    near_pure = np.log(np.eye(n) + 1e-6)
    starts = [near_pure, known, np.log(rng.dirichlet(np.full(n, 0.5), 20) + 1e-12)]
    starts += [each + spread * rng.normal(size=(6, n)) for each in known for spread in (0.3, 1.5)]
    starts += [np.log(share * np.eye(n) + (1 - share) * each + 1e-300) for each in x for share in (0.05, 0.4)]
    starts = np.ascontiguousarray(np.vstack(starts))
    solver = package._resolved.compiled.solver()
    load_feed(solver, z)
    return _search(solver.work.fluid, solver.work.described, T, P, np.ascontiguousarray(ln_f), starts, len(starts))


@routine
def _search(fluid: Fluid, trial: SolverPhase, T: float, P: float, ln_f: Vector, starts: Vector, count: int) -> float:
    set_conditions(fluid, T, P, 0)
    n, lowest = fluid.n, 0.0
    trial.root = STABLE
    for start in range(count):
        for i in range(n):
            trial.ln_x[i] = starts[start * n + i]
        last, share = math.inf, 1.0
        for _ in range(60):
            normalize_logarithms(trial.ln_x, trial.x, n)
            evaluate(fluid, trial)
            height = 0.0
            for i in range(n):
                height += trial.x[i] * (trial.ln_x[i] + trial.ln_phi[i] - ln_f[i])
            lowest = min(lowest, height)
            if abs(height - last) < 1e-9:
                break
            share *= 0.5 if height > last else 1.0
            last = height
            for i in range(n):
                trial.ln_x[i] += share * (ln_f[i] - trial.ln_phi[i] - trial.ln_x[i])
    return lowest
