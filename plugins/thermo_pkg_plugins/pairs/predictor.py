"""Predicts pair parameters, and the error to expect of them, with an ensemble of networks.

Five networks give the rule's parameters, and their mean is a nonpolar pair's k_ij. Ten more give g^E as a free curve. A
polar pair gets the parameters that come nearest to the mean g^E of all fifteen.
"""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from thermo_pkg import Components
from thermo_pkg.kit import Array
from thermo_pkg_plugins._parameters import Mask, Positions
from thermo_pkg_plugins.activity.covolume_nrtl import CovolumeNRTL
from thermo_pkg_plugins.pairs.curves import Match
from thermo_pkg_plugins.pairs.expected_errors import error_inputs, opinions, solubility_inputs
from thermo_pkg_plugins.pairs.fit_priors import nrtl_spreads
from thermo_pkg_plugins.pairs.inputs import GROUP_COLUMNS, compound_inputs, group_kij, size_factors
from thermo_pkg_plugins.pairs.network import KINDS, Functions
from thermo_pkg_plugins.pairs.structure import Structure

FILE = "predictor.npz"
_CURVES_SHARE = 0.75  # in the mean g^E; the rest is that of the networks that give NRTL's parameters
_FREEDOM = 3.0  # of NRTL's parameters in following that mean, over their freedom in a fit to data
# SciPy has a sigmoid, but importing it would add a quarter of a second to every start.
_FUNCTIONS = Functions(lambda values: 0.5 + 0.5 * np.tanh(0.5 * values), np.exp, np.log, np.asarray)


class Predictions(NamedTuple):
    """A row for each pair. The errors are mean deviations in ln of the bubble pressure."""

    parameters: Array  # those of CovolumeNRTL, or the three of a BoundedKij and zeros
    is_classical: Mask
    typical_error: Array  # half of the pairs like this one are better
    error_bound: Array  # nine in ten are
    solubility_errors: Array  # the same two, in ln of a liquid's solubility
    error_inputs: Array
    solubility_inputs: Array


class Predictor:
    """`arrays` has the weights of each kind of network stacked, the inputs' scales, and the model of the errors."""

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self.arrays = arrays
        self._networks = functools.cache(self._read_networks)  # a mixture of nonpolar compounds needs only one kind
        self._atom_types = {name: k for k, name in enumerate(arrays["atom_types"].tolist())}
        self._measured_pairs = dict(
            zip(arrays["measured_cas"].tolist(), arrays["measured_pairs"].tolist(), strict=True)
        )

    @classmethod
    def from_networks(cls, networks: Mapping[str, Sequence[Mapping[str, Array]]], **others: Array) -> Predictor:
        stacked = {
            f"{kind}.{name}": np.array([each[name] for each in members], np.float16)
            for kind, members in networks.items()
            for name in members[0]
        }
        return cls(stacked | others)

    @classmethod
    def read(cls, folder: Path) -> Predictor:
        with np.load(folder / FILE) as file:
            return cls(dict(file))

    def write(self, folder: Path) -> None:
        np.savez(folder / FILE, allow_pickle=False, **self.arrays)

    def predict(
        self, components: Components, structures: Sequence[Structure], first: Positions, second: Positions
    ) -> Predictions:
        """For the pairs of positions in `first` and `second`."""
        is_polar = np.array([structure.is_polar for structure in structures])
        is_classical = ~(is_polar[first] | is_polar[second])
        inputs = compound_inputs(components, structures, self._atom_types)
        inputs = (inputs - self.arrays["offset"]) * self.arrays["factor"]
        parameters, views = np.zeros((len(first), len(CovolumeNRTL.parameter_names))), np.zeros((len(first), 2, 3))
        for rows, method in (is_classical, self._kij), (~is_classical, self._nrtl):
            if rows.any():
                found, members = method(components, inputs, first[rows], second[rows])
                parameters[rows, : found.shape[1]], views[rows] = found, opinions(members)
        seen = np.array([self._measured_pairs.get(str(compound.cas), 0) for compound in components.compounds])
        features = error_inputs(components, structures, seen, (first, second), views, is_classical)
        typical = np.exp(features @ self.arrays["error_coefficients"])
        of_liquids = solubility_inputs(seen, (first, second), views)
        solubility = np.exp(of_liquids @ self.arrays["solubility_coefficients"])
        errors = (
            typical,
            typical * self.arrays["error_ratio"],
            np.outer(solubility, [1, self.arrays["solubility_ratio"]]),
        )
        return Predictions(parameters, is_classical, *errors, features, of_liquids)

    def _kij(self, components: Components, inputs: Array, first: Positions, second: Positions) -> tuple[Array, Array]:
        """The parameters, and each network's g^E/(RT·x1·x2)."""
        by_groups = group_kij(components, first, second)
        read = self._embedded("parameters", components, inputs, first, second)
        members = np.array([np.transpose(network.pair(*both, by_groups)[1]) for network, both in read], float)
        return members.mean(0), Match(components, first, second).of_kij(members)

    def _nrtl(self, components: Components, inputs: Array, first: Positions, second: Positions) -> tuple[Array, Array]:
        """As `_kij`."""
        match, no_groups = Match(components, first, second), np.zeros((len(first), GROUP_COLUMNS))
        read = self._embedded("parameters", components, inputs, first, second)
        members = np.array([np.transpose(network.pair(*both, no_groups)[0]) for network, both in read], float)
        direct, start = np.array([match.of_nrtl(each) for each in members]), members.mean(0)
        read = self._embedded("solutes", components, inputs, first, second)
        read += self._embedded("surfaces", components, inputs, first, second)
        curved = match.of_curves(np.array([network.curves(*both) for network, both in read]))
        mean = _CURVES_SHARE * curved.mean(0) + (1 - _CURVES_SHARE) * direct.mean(0)
        spreads = _FREEDOM * np.array([nrtl_spreads(each) for each in start.tolist()])
        return match.nearest_nrtl(mean, start, spreads), np.concatenate([direct, curved])

    def _embedded(
        self, kind: str, components: Components, inputs: Array, first: Positions, second: Positions
    ) -> list[tuple[Any, tuple[Any, ...]]]:
        """Each network of a kind, with what it reads of the pairs."""
        sizes, networks = size_factors(components), self._networks(kind)
        embeddings = [network.embed(inputs) for network in networks]
        return [
            (network, (each[first], each[second], (sizes[first], sizes[second])))
            for network, each in zip(networks, embeddings, strict=True)
        ]

    def _read_networks(self, kind: str) -> list[Any]:
        """In single precision, predictions would vary with the processor and with a package's other compounds."""
        prefix = f"{kind}."
        stacked = {k.removeprefix(prefix): v.astype(float) for k, v in self.arrays.items() if k.startswith(prefix)}
        members = range(len(stacked["embedding"]))
        return [KINDS[kind]({name: each[m] for name, each in stacked.items()}, _FUNCTIONS) for m in members]
