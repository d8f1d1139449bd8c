"""Densities of binaries, measured or from CoolProp's fitted models, beside those of `auto` with no pair term."""

from __future__ import annotations

import contextlib
import functools
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from CoolProp import CoolProp

from thermo_pkg import PropertyPackage, ThermoError, ThermoWarning, UnknownCompoundError
from thermo_pkg.constants import R
from thermo_pkg.kit import Array
from thermo_pkg.phases.fading import kept
from thermo_pkg_plugins.pairs.library import shipped_library
from thermo_pkg_plugins.pairs.reactions import react
from thermo_pkg_plugins.translation import pair_volumes
from training.databank.reference import COOLPROP
from training.pairs.teachers.coolprop import is_fitted
from training.volumes.bubble_points import bubble_rows
from training.volumes.trials import Trial

PAIR, TERMS = ["cas1", "cas2"], ["constant", "leaning", "unlike"]
_PRESSURE_SIGMA = 0.012
_REFERENCE_MODELS = ("Kunz", "Gernert", "Herrig", "Tkaczuk", "Lemmon", "Beckm", "Neumann")  # all fitted to densities
_STATES = 90
_HIGHEST_P = 7e7
_LIQUID_SIGMA, _FLUID_SIGMA = 0.001, 0.004  # of a measured liquid's volume, and of any other


def measured_rows(folder: Path) -> pd.DataFrame:
    """With the compounds in the order of their CAS numbers as text."""
    rows = pd.read_csv(folder / "collections/density.csv").query("cas1 != cas2 and P_Pa <= 2 * @_HIGHEST_P")
    is_swapped = rows.cas1 > rows.cas2
    swapped = {"cas1": rows.cas2, "cas2": rows.cas1, "x1": 1 - rows.x1}
    return rows.assign(**{name: rows[name].mask(is_swapped, other) for name, other in swapped.items()})


def gather(folder: Path, surfaces: Array) -> pd.DataFrame:
    """Each row has a relative change that is `wanted`, and its slopes by the terms and by the pure volumes."""
    measured, parts = dict(list(measured_rows(folder).groupby(PAIR))), []
    for pair in sorted({*measured, *_reference_pairs()}):
        with (
            contextlib.suppress(UnknownCompoundError),
            warnings.catch_warnings(action="ignore", category=ThermoWarning),
        ):
            pkg = PropertyPackage(pair, translation=Trial(surfaces, np.zeros(len(TERMS))))
            first, second = map(shipped_library().structure, pkg.compounds)
            if first and second and not react(first, second):
                rows = [measured.get(pair), _reference_rows(pkg) if pair in _reference_pairs() else None]
                bubbles = pd.DataFrame(bubble_rows(pair, surfaces), columns=["wanted", *TERMS])
                bubbles = bubbles.assign(first=0.0, second=0.0, sigma=_PRESSURE_SIGMA, is_density=False)
                kinds = _beside_the_model(pkg, surfaces, pd.concat(rows)), bubbles
                parts += [each.assign(cas1=pair[0], cas2=pair[1]) for each in kinds if len(each)]
    return pd.concat(parts, ignore_index=True).dropna(subset="wanted")


@functools.cache
def _reference_pairs() -> set[tuple[str, ...]]:
    pairs = (each.split("&") for each in CoolProp.get_global_param_string("mixture_binary_pairs_list").split(","))
    return {
        tuple(sorted(pair))
        for pair in pairs
        if set(pair) <= set(COOLPROP)
        and CoolProp.get_mixture_binary_pair_data(*pair, "BibTeX").startswith(_REFERENCE_MODELS)
        and is_fitted(*pair)
    }


def _reference_rows(pkg: PropertyPackage) -> pd.DataFrame:
    return pd.DataFrame(_reference_states(pkg), columns=["T_K", "P_Pa", "x1", "density_kg_m3"]).assign(doi="CoolProp")


def _reference_states(pkg: PropertyPackage) -> Iterator[tuple[float, ...]]:
    """Single phases, most of them at the temperatures of pipelines and wells."""
    state = CoolProp.AbstractState("HEOS", "&".join(COOLPROP[str(each.cas)] for each in pkg.compounds))
    random, Tc = np.random.default_rng(0), [each.Tc for each in pkg.compounds]
    coldest = max(0.55 * min(Tc), 0.3 * max(Tc))
    for k in range(_STATES):
        T = random.uniform(max(0.5 * max(Tc), 250.0), 450.0) if k % 3 else coldest * 2 ** random.random() ** 2
        P, x = 1e6 * 50 ** random.random() ** 0.6, random.uniform(0.03, 0.97)
        with contextlib.suppress(ValueError, ThermoError):
            (phase,) = pkg.si.flash([x, 1 - x], T=T, P=P, solids=False).phases
            state.set_mole_fractions([x, 1 - x])
            state.specify_phase(
                CoolProp.iphase_liquid if phase.reduced_density > 1.3 else CoolProp.iphase_supercritical
            )
            state.update(CoolProp.PT_INPUTS, P, T)
            if abs(state.rhomolar() * phase.V - 1) < 0.15:  # or else it has found another root
                yield T, P, x, state.rhomolar() * phase.molar_mass


def _beside_the_model(pkg: PropertyPackage, surfaces: Array, rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows[rows.x1.between(0, 1, "neither")]
    eos, b, found = pkg.components.eos, pkg.components.b, np.full((len(rows), 3), np.nan)
    for k, (T, P, x) in enumerate(rows[["T_K", "P_Pa", "x1"]].to_numpy()):
        with contextlib.suppress(ThermoError):
            phase = pkg.si.phase([x, 1 - x], T=T, P=max(P, 1e5), kind="liquid")
            found[k] = phase.V, phase.molar_mass, phase.reduced_density / eos.critical_volume_ratio
    (V, molar_mass, eta), covolume = found.T, rows.x1 * b[0] + (1 - rows.x1) * b[1]
    B = covolume * rows.P_Pa.clip(1e5) / (R * rows.T_K)
    q = (eta / (1 - eta) - B) * (1 + eta * (eos.u + eos.w * eta)) / eta**2
    volume, s = molar_mass / rows.density_kg_m3 / covolume, q / (q + eos.omega_a / eos.omega_b)
    theta, s = (rows.x1 * b[0] / covolume).to_numpy(), np.nan_to_num(s.to_numpy())
    first, second = (each.is_water for each in pkg.compounds)
    mixed, weights = 2 * theta * (1 - theta), (1, first * theta + second * (1 - theta), 1)
    mixed *= kept(mixed * pkg.components.fading[0, 1])[0]
    slopes = {
        name: mixed * weight * shape.by_density(np.nan_to_num(eta), s) / volume
        for name, shape, weight in zip(TERMS, pair_volumes.shapes_of(surfaces), weights, strict=False)
    }
    sigma = np.where((s > 0.62) & (rows.doi != "CoolProp"), _LIQUID_SIGMA, _FLUID_SIGMA)
    table = pd.DataFrame({"wanted": V / covolume / volume - 1, **slopes})
    return table.assign(first=theta, second=1 - theta, sigma=sigma, is_density=True, eta=eta, s=s, scale=mixed / volume)
