"""The training's mixture against the package's flashes, and fits that must find known parameters."""

import itertools

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from thermo_pkg import PropertyPackage, find_compound
from thermo_pkg_compounds import Databank
from thermo_pkg_plugins.pairs.fitted_table import SHIPPED, shipped_table
from thermo_pkg_plugins.pairs.predictor import Predictor
from training.pairs import points as make
from training.pairs.binary_model import PARAMETERS, POINT
from training.pairs.build_fits import fit_all
from training.pairs.compounds import Compounds
from training.pairs.dataset import Dataset
from training.pairs.objective import Settings, batches
from training.pairs.residuals import residual_and_gradient, residuals
from training.pairs.sources import Source
from training.pairs.splits import splits_of
from training.pairs.ternary_model import BOILING
from training.pairs.ternary_points import SYSTEM, X, Y, ternary_points
from training_samples import bubble_rows

NAMES = ["ethanol", "water", "n-hexane", "benzene", "acetone", "acetic acid", "triethylamine"]


@pytest.fixture(scope="module")
def compounds():
    return Compounds(map(find_compound, NAMES))


def table(compounds, rows):
    return make.known_rows(compounds, pd.DataFrame(rows))


def bubbles(compounds, *pair, **options):
    return make.bubble_points(compounds, Source.BUBBLE, table(compounds, bubble_rows(pair, **options)))


def shipped_parameters(dataset):
    cas = dataset.compounds.cas
    fits = [shipped_table().get(cas[i], cas[j]).parameters for i, j in zip(dataset.first, dataset.second, strict=True)]
    return np.array([np.pad(each, (0, PARAMETERS - len(each))) for each in fits])


@pytest.fixture(scope="module", params=[("ethanol", "water"), ("water", "ethanol"), ("n-hexane", "benzene")], ids=str)
def exact(request, compounds):
    """Points of each kind that the package computes with its shipped parameters."""
    si, rows = PropertyPackage(request.param, "auto").si, table(compounds, bubble_rows(request.param))
    heats = np.array([si.excess([x, 1 - x], T=T, P=101325.0).H for T, x in zip(rows.T_K, rows.x1, strict=True)])
    dilute, pure = (si.phase(x, T=300.0, P=101325.0, kind="liquid").ln_phi[0] for x in ([0, 1], [1, 0]))
    points = [
        make.bubble_points(compounds, Source.BUBBLE, rows),
        make.vapor_points(compounds, Source.VAPOR, rows),
        make.thermal_points(compounds, Source.ENTHALPY, rows, heats),
        make.gamma_points(compounds, Source.GAMMA, rows.i[:1], rows.j[:1], [300.0], dilute - pure),
    ]
    return Dataset(compounds, np.concatenate(points))


def test_the_packages_own_states_have_no_residual(exact):
    parameters = shipped_parameters(exact)
    assert np.abs(residuals(exact.points, parameters) / exact.points["sigma"]).max() < 0.01
    assert np.abs(residuals(exact.points, 0.5 * parameters) / exact.points["sigma"]).max() > 0.5


def test_gradients_are_those_of_the_residuals(exact):
    parameters, gradient = shipped_parameters(exact), np.empty(PARAMETERS)
    step = 1e-4 * parameters * np.random.default_rng(0).uniform(0.5, 1, PARAMETERS)
    changes = (residuals(exact.points, parameters + step) - residuals(exact.points, parameters - step)) / 2
    for point, change in zip(exact.points, changes, strict=True):
        residual_and_gradient(point, parameters[0], gradient)
        assert gradient @ step[0] == approx(change, rel=0.02, abs=1e-5 * point["sigma"])


@pytest.fixture(scope="module")
def fits_despite_a_wrong_unit(compounds):
    points = np.concatenate(
        [bubbles(compounds, "n-hexane", "benzene", kij=0.05), bubbles(compounds, "acetone", "water")]
    )
    points["P"][3] *= 10
    return [fit for _, _, fit in fit_all(Dataset(compounds, points), Predictor.read(SHIPPED), np.zeros(0, bool))]


@pytest.mark.xfail(strict=True, reason="the predicted heats bend it by 0.013, which two isotherms cannot show")
def test_a_constant_kij_has_no_curvature_when_fitted_to_two_isotherms(fits_despite_a_wrong_unit):
    assert fits_despite_a_wrong_unit[0].parameters[2] == approx(0, abs=0.01)


def test_a_kij_is_recovered_despite_a_wrong_unit_and_a_polar_pair_is_met(fits_despite_a_wrong_unit):
    classical, polar = fits_despite_a_wrong_unit
    assert classical.parameters[:2] == approx((0.05, 0), abs=0.01)
    assert (classical.data, classical.T_min, classical.T_max) == ("P14", 310, 340)
    assert len(polar.parameters) == PARAMETERS
    assert max(classical.deviation, polar.deviation) < 0.3


def test_a_pair_that_reacts_is_left_out(compounds):
    row = {"cas1": find_compound("acetic acid").cas, "T_K": 350.0, "P_Pa": 3e4, "x1": 0.5}
    rows = table(compounds, [row | {"cas2": find_compound(name).cas} for name in ("triethylamine", "water", "argon")])
    dataset = Dataset(compounds, make.bubble_points(compounds, Source.BUBBLE, rows))
    assert [compounds.cas[i] for i in (*dataset.first, *dataset.second)] == ["64-19-7", "7732-18-5"]


def test_a_batch_holds_only_points_of_the_pairs_that_may_be_seen(compounds):
    pairs = ("ethanol", "water"), ("n-hexane", "benzene"), ("acetone", "water")
    dataset = Dataset(compounds, np.concatenate([bubbles(compounds, *pair) for pair in pairs]))
    seen = np.array([True, False, True])
    for pair, rows in batches(dataset, seen, Settings(steps=3), np.random.default_rng(0)):
        assert set(pair) == {0, 2}
        assert (dataset.points["pair"][rows] == pair[:, None]).all()


def test_the_splits_share_no_pair_and_do_not_depend_on_its_order():
    pairs = [(str(i), str(j)) for i in range(300) for j in range(i % 10, i, 10)]
    splits = splits_of(pairs)
    assert splits.test_pair.mean() == approx(0.15, abs=0.02)
    assert splits.tuning.any()
    assert not (splits.tuning & (splits.test_pair | splits.test_compound)).any()
    assert (splits_of([pair[::-1] for pair in pairs[:99]]).test_pair == splits.test_pair[:99]).all()


def test_no_round_sees_what_judges_it():
    compounds = Compounds(each for each in Databank().compounds()[:400:8] if each.smiles)
    rows = pd.DataFrame(itertools.combinations(sorted(compounds.cas), 3), columns=SYSTEM)[::20]
    rows[["T_K", "P_Pa", *X, *Y]] = [400.0, 1e5, *[1 / 3] * 6]
    dataset = Dataset(compounds, np.zeros(0, POINT), ternary_points(compounds, rows, BOILING))
    splits, rounds = dataset.splits, dataset.rounds()
    for seen, unseen in zip(rounds, (splits.tuning, splits.test_compound, splits.test_pair), strict=False):
        assert unseen.any()
        assert not (seen.pairs & unseen).any()
        assert not unseen[dataset.systems[seen.systems]].any()
    assert dataset.system_splits.test.any()
    assert not (rounds[3].systems & dataset.system_splits.test).any()
    for earlier, later in itertools.pairwise(rounds):
        assert (earlier.pairs <= later.pairs).all()
        assert (earlier.systems <= later.systems).all()
