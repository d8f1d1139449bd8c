"""A flash at T with H or S walks up the isotherm, and returns the lowest pressure that has the value."""

import numpy as np
import pytest

from reference import campaign, turning_points
from thermo_pkg import ConvergenceError

pytestmark = pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning")


def test_an_isotherm_whose_states_jump_about_is_given_up():
    package = campaign.build(
        ["difluoromethane", "toluene", "cyclohexane", "n-eicosane", "ammonia", "n-hexane"], "PPR78"
    )
    z = [
        0.010287271169718348,
        0.000255340970755772,
        0.5482351224697893,
        0.040887932872537766,
        0.009375457415550272,
        0.39095887510164845,
    ]
    with pytest.raises(ConvergenceError, match=r"toluene \+ n-eicosane.*Pass kij="):
        package.si.flash(z, T=60.44663867269544, S=-302.714435412246)


def test_the_lowest_pressure_is_found_where_one_of_many_liquids_gives_way_to_another():
    package, z = (
        campaign.as_found(
            [
                "1,1,1,2-tetrafluoroethane",
                "ethanol",
                "2,3-butanedione",
                "n-eicosane",
                "n-butane",
                "tetrahydrofuran",
                "2-methyl-1-nonene",
            ],
            "auto",
        ),
        np.array(
            [
                0.0331010308454639,
                0.1651305305107431,
                0.0,
                0.25984719609627055,
                0.21146953800072835,
                0.17487900941927156,
                0.1555726951275226,
            ]
        ),
    )
    findings = campaign.check_state(package, z, 53.0798559927459, 27981406.075387858, pairs=[("T", "S")])
    assert [finding.fault for finding in findings] == [None, None]


def test_the_lowest_pressure_is_found_where_enthalpy_barely_reaches_its_value():
    feed = {
        "hydrogen": 0.8593979644410756,
        "methyl palmitoleate": 0.004049331491646118,
        "ethylbenzene": 0.02312360433628169,
        "propylene": 0.011727156421081533,
        "1-undecene": 0.013827941913036981,
        "antimony trichloride": 0.00837680110797049,
        "ethyltrimethoxysilane": 0.005357483927179787,
        "n-pentane": 0.019620560623415852,
        "allyl ether": 0.005868060521927917,
        "oxygen": 0.009270372176240667,
        "n-eicosane": 0.016962911983022636,
        "ethyl levulinate": 0.00797900710113164,
        "3,4,4-trimethyl-3-hexanol": 0.009451402518995023,
        "carbon dioxide": 0.00498740143699404,
    }
    package, T, P = campaign.as_found(list(feed), "auto").si, 605.4247712673867, 80.167e6
    assert package.flash(feed, T=T, H=package.flash(feed, T=T, P=P).H).P < 1.0001 * P


@pytest.mark.parametrize("seed", range(6))
def test_the_lowest_pressure_is_found_where_enthalpy_or_entropy_turns_back(seed):
    assert {finding.fault for finding in turning_points.check_isotherms(seed)} == {None}


ACID_GAS = {"H2S": 0.9527, "CO2": 0.0473}
SOUR_OIL = {"H2S": 59, "CO2": 225, "methane": 66, "water": 30, "decane": 134, "tert-butyl acetate": 90}
SOUR_WATER = {"water": 0.23423, "H2S": 0.41366, "CO2": 0.17743, "methane": 0.17468}
TWO_JUMPS = pytest.mark.xfail(strict=True, reason="H jumps down and then up again, within 0.5 % of the pressure")


@pytest.mark.parametrize(
    ("feed", "T", "P", "name"),
    [
        (ACID_GAS, 181.917, 30800.0, "H"),  # the last of the gas melts the solid
        (ACID_GAS, 181.917, 30800.0, "S"),
        (SOUR_OIL | {"4-methylnonane": 396}, 169.354, 52000.0, "H"),  # a gas freezes, and then dissolves a wax
        (SOUR_OIL | {"4-methylnonane": 396}, 169.354, 52000.0, "S"),
        ({"methane": 0.34518, "water": 0.65482}, 576.2285, 116.68e6, "S"),
        pytest.param(SOUR_WATER, 192.60535, 130.34e6, "H", marks=TWO_JUMPS),
    ],
)
def test_the_lowest_pressure_is_found_just_before_the_value_jumps_back(feed, T, P, name):
    package = campaign.as_found(list(feed), "auto")
    before, after = (getattr(package.si.flash(feed, T=T, P=each), name) for each in (P, 1.1 * P))
    assert before < after
    assert turning_points.check_lowest(package, np.array([*feed.values()]), T, P, name).fault is None


@pytest.mark.xfail(strict=True, raises=ConvergenceError, reason="H dips 2e-4 J/mol below it, beside a critical point")
def test_an_enthalpy_that_a_critical_boundary_only_just_reaches_is_found():
    feed = {
        "carbon dioxide": 0.6601752280761183,
        "carbon monoxide": 0.02534989742018471,
        "chloroacetic acid": 0.04628074831629499,
        "2-methyloctanal": 0.013714247299899783,
        "ethylbenzene": 0.04412173455102686,
        "1,2-dichloropentane": 0.02218072648414006,
        "n-butane": 0.07919400257127548,
        "2,3,4,6,7,8,9,10-octahydropyrimido[1,2-a]azepine": 0.060124697600112,
        "toluene": 0.016550511921655877,
        "n-pentane": 0.03230820575929195,
    }
    package, T = campaign.as_found(list(feed), "auto").si, 365.24637804877193
    assert package.flash(feed, T=T, H=-13506.061306137055).P == pytest.approx(26287649.43, rel=1e-5)
