"""Tells liquids apart by their composition alone, so that a liquid keeps its name when another phase comes or goes."""

import functools
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_pkg.basics.arrays import Array
from thermo_pkg.compounds.compound import Compound

_HYDROXYL = re.compile(r"^O(?![=(\d])|(?<!=)O(?=\)|$)")  # in SMILES
_ATOM = re.compile(r"Cl|Br|[BCNOPSFIcnos]")
_MASS_PER_SIZE = 600.0  # a typical M·Pc/Tc in SI, for a compound that has no molar mass


def is_aqueous(compounds: Sequence[Compound], x: Array) -> Any:
    """For liquids: whether they hold water or a glycol, and those and the solvents like them are most of the mass."""
    masses, hosts = aqueous_weights(compounds)
    return (x @ masses > 0) & (x @ hosts > 0)


def aqueous_weights(compounds: Sequence[Compound]) -> tuple[Array, Array]:
    """The molar masses, which are negative for what is unlike water, and then 1 for water and the glycols."""
    hydroxyls = np.array([2 if each.is_water else _hydroxyls_if_like_water(each.smiles or "") for each in compounds])
    return _masses(compounds) * np.where(hydroxyls, 1, -1), (hydroxyls > 1).astype(float)


def roles(compounds: Sequence[Compound], kinds: NDArray[np.str_], x: Array) -> NDArray[np.str_]:
    """A name for each phase that no other phase of its state has. The last axis of `kinds` is the phases.

    Liquids of one label are numbered from the highest molar mass down, since their densities may cross.
    """
    labels = np.where((kinds == "liquid") & is_aqueous(compounds, x), "aqueous", kinds)
    rank = np.argsort(np.argsort(-(x @ _masses(compounds)), kind="stable"))
    is_ahead = (labels[..., None, :] == labels[..., None]) & (rank[..., None, :] < rank[..., None])
    number = 1 + is_ahead.sum(-1)
    is_numbered = (labels == "liquid") | ((labels != "") & (number > 1))
    return np.strings.add(labels, np.array(["", *map(str, range(1, kinds.shape[-1] + 1))])[number * is_numbered])


def _masses(compounds: Sequence[Compound]) -> Array:
    return np.array([each.molar_mass or _MASS_PER_SIZE * each.Tc / each.Pc for each in compounds])


@functools.cache
def _hydroxyls_if_like_water(smiles: str) -> int:
    """Ethanol and diisopropanolamine, with two atoms of carbon for each of O and N, are the last that count."""
    atoms = _ATOM.findall(smiles)
    polar = sum(atom in "NOno" for atom in atoms)
    return len(_HYDROXYL.findall(smiles)) if len(atoms) <= 3 * polar else 0
