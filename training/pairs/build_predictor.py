"""Trains the networks that predict a pair, and writes them with the structures that they read.

The shipped networks were trained on the cubic with no terms in density. Their errors on left-out pairs are the same
with those terms.

Wider networks, longer training, dropout, an input for each compound's identity, and weighting pairs by their scatter
did not lower the error on the tuning split. ChemSep's NRTL parameters and PSRK are no nearer to the measurements than
the predictor is, and so teach it nothing. More measurements are the likeliest gain.
"""

from __future__ import annotations

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from multiprocessing import get_context
from pathlib import Path

from thermo_pkg.kit import Array
from thermo_pkg_plugins.pairs.fitted_table import SHIPPED
from thermo_pkg_plugins.pairs.network import KINDS
from thermo_pkg_plugins.pairs.predictor import Predictor
from thermo_pkg_plugins.pairs.structure_table import write_structures
from training.options import Options
from training.pairs.dataset import Dataset
from training.pairs.ensemble import calibrate, new_predictor
from training.pairs.gathering import gather
from training.pairs.learning import train_rounds
from training.pairs.objective import Settings


def build(options: Options) -> None:
    dataset = gather(options.measured, options.seed)
    members = list(product(KINDS, range(options.members * options.seed, options.members * (options.seed + 1))))
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        trained = list(pool.map(partial(train_rounds, dataset, Settings(steps=options.iterations)), members))

    def after(number: int, errors: dict[str, Array]) -> Predictor:
        networks = {kind: [] for kind in KINDS}
        for (kind, _), stages in zip(members, trained, strict=True):
            networks[kind].append(stages[number])
        return new_predictor(dataset, networks, dataset.rounds()[number].pairs, errors)

    errors = calibrate(after(0, {}), dataset, dataset.splits.tuning)
    if options.held_out:
        for number, name in enumerate(("compounds", "pairs", "ternaries"), 1):
            _write(options.held_out / name, dataset, after(number, errors))
    _write(SHIPPED, dataset, after(4, errors))


def _write(folder: Path, dataset: Dataset, predictor: Predictor) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    predictor.write(folder)
    write_structures(folder, dataset.compounds.components.compounds, dataset.compounds.structures, dataset.atom_types)
