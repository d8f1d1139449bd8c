"""Which heats of mixing the training takes, and what a pair that has none keeps of its prediction."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from thermo_pkg import PropertyPackage, find_compound, mixing_rule
from thermo_pkg_plugins.pairs.fitted_table import SHIPPED
from thermo_pkg_plugins.pairs.predictor import Predictor
from training.pairs import points as make
from training.pairs.build_fits import fit_all
from training.pairs.compounds import Compounds
from training.pairs.dataset import Dataset
from training.pairs.ensemble import predict
from training.pairs.pair_fits import fit_pairs, missed, restored
from training.pairs.plain_liquids import plain_liquids
from training.pairs.predicted_heats import loosened, predicted_heats
from training.pairs.sources import Source
from training_samples import bubble_rows, write_folder

PAIR = ("MTBE", "ethanol")  # in the order of their CAS numbers


@pytest.fixture(scope="module")
def compounds():
    return Compounds(map(find_compound, [*PAIR, "water", "benzene", "ethyl formate", "methanol", "n-hexane", "CO2"]))


def row_of(pair, T, P=101325.0, **columns):
    first, second = (find_compound(name).cas for name in pair)
    return {"cas1": first, "cas2": second, "T_K": T, "P_Pa": P, "x1": 0.4} | columns


def table(compounds, rows):
    return make.known_rows(compounds, pd.DataFrame(rows))


@pytest.mark.parametrize(
    ("pair", "T", "P", "is_taken"),
    [
        pytest.param(PAIR, 298.15, 1e5, True, id="a liquid"),
        pytest.param(PAIR[::-1], 363.0, 10e5, True, id="a liquid under pressure"),
        pytest.param(PAIR, 327.0, 1e5, False, id="an azeotrope may boil before either compound"),
        pytest.param(PAIR, 400.0, 1e5, False, id="a gas"),
        pytest.param(("CO2", "ethanol"), 320.0, 200e5, False, id="above a critical point"),
        pytest.param(("water", "benzene"), 298.15, 1e5, False, id="listed as splitting"),
        pytest.param(("ethyl formate", "water"), 298.15, 1e5, False, id="split by UNIFAC"),
        pytest.param(("methanol", "n-hexane"), 330.0, 5e5, True, id="listed as mixing above its gap"),
        pytest.param(("ethanol", "benzene"), 298.15, 1e5, False, id="colder than a cloud point"),
        pytest.param(("ethanol", "benzene"), 320.0, 1e5, True, id="warmer than a cloud point"),
    ],
)
def test_an_overall_composition_is_taken_only_if_it_is_plainly_one_liquid(compounds, tmp_path, pair, T, P, is_taken):
    folder = write_folder(tmp_path, {"collections/cloud_points": [row_of(("benzene", "ethanol"), 310.0)]})
    rows = table(compounds, [row_of(pair, T, P, basis=basis) for basis in "xz"])
    assert plain_liquids(compounds, folder, rows).basis.tolist() == ["x", "z"][: 1 + is_taken]


def package_of(parameters):
    return PropertyPackage(PAIR, mixing=mixing_rule("auto", parameters={PAIR: list(parameters)})).si


def heat_of(si):
    return si.excess([0.5, 0.5], T=298.15, P=101325.0).H


def fitted(dataset):
    ((_, _, fit),) = fit_all(dataset, Predictor.read(SHIPPED), np.zeros(0, bool))
    return fit


def test_two_isotherms_that_disagree_leave_the_heat_of_mixing_near_its_prediction(compounds):
    rows = table(compounds, bubble_rows(PAIR, temperatures=(320.0, 330.0)))
    rows["P_Pa"] *= np.where(rows.T_K > 325, 1.015, 0.985)
    dataset = Dataset(compounds, make.bubble_points(compounds, Source.BUBBLE, rows))
    (prior,) = predict(Predictor.read(SHIPPED), dataset, np.array([0])).parameters
    fit = fitted(dataset)
    assert heat_of(package_of(fit.parameters)) == approx(heat_of(package_of(prior)), abs=300)
    assert fit.data == "P14"


def test_a_measured_heat_of_mixing_overrules_the_prediction(compounds):
    rows = table(compounds, [row_of(PAIR, 298.15, x1=x) for x in (0.3, 0.5, 0.7)])
    points = make.thermal_points(compounds, Source.ENTHALPY, rows, -2000 * (rows.x1 * (1 - rows.x1)).to_numpy())
    assert heat_of(package_of(fitted(Dataset(compounds, points)).parameters)) == approx(-500, abs=30)


@pytest.mark.parametrize(("pair", "count"), [(PAIR, 9), (("water", "benzene"), 0), (("CO2", "ethanol"), 0)])
def test_only_liquids_that_can_exist_are_held_to_a_predicted_heat(compounds, pair, count):
    dataset = Dataset(compounds, make.bubble_points(compounds, Source.BUBBLE, table(compounds, [row_of(pair, 320.0)])))
    priors = predict(Predictor.read(SHIPPED), dataset, np.array([0])).parameters
    assert len(predicted_heats(dataset, np.array([0]), priors)) == count


def test_data_that_refute_the_prediction_loosen_its_heats(compounds):
    dataset = Dataset(compounds, make.bubble_points(compounds, Source.BUBBLE, table(compounds, [row_of(PAIR, 320.0)])))
    priors = predict(Predictor.read(SHIPPED), dataset, np.array([0])).parameters
    heats, (prior,) = predicted_heats(dataset, np.array([0]), priors), priors
    assert loosened(heats, prior, prior)["sigma"] == approx(heats["sigma"])
    assert (loosened(heats, prior, np.zeros_like(prior))["sigma"] > 2 * heats["sigma"]).all()


def test_a_lost_condition_is_met_again_only_if_it_was_met_before(compounds):
    rows = table(compounds, [row_of(("methanol", "n-hexane"), 300.0)])
    dataset = Dataset(compounds, make.condition_points(compounds, Source.MIXES, rows))
    priors = predict(Predictor.read(SHIPPED), dataset, np.array([0])).parameters
    problem, (splitting,) = fit_pairs(dataset, np.array([0]), priors)[0][0], priors
    every = np.ones(len(problem.points), bool)
    assert missed(problem, splitting).any()
    assert not missed(problem, restored(problem, splitting, every)).any()
    assert restored(problem, splitting, ~every) == approx(splitting)
