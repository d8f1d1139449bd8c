"""A short run of the campaign's checks."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reference import boundaries, campaign, cold_traces, narrow_gaps, turning_points
from thermo_pkg import ConvergenceError, NoSolutionError

pytestmark = pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning")


@settings(max_examples=80, derandomize=True, deadline=None, database=None)
@given(seed=st.integers(0, 10**6), on_auto=st.booleans(), T=st.floats(100, 1000), log_P=st.floats(0, 8.3))
def test_every_flash_is_stable_and_returns(seed, on_auto, T, log_P):
    package, z = campaign.random_mixture(seed, 12, on_auto)
    findings = [*campaign.check_state(package, z, T, 10**log_P), *campaign.check_saturation(package, z, T, 10**log_P)]
    assert [finding for finding in findings if finding.fault] == []


@pytest.mark.parametrize("on_auto", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_states_beside_phase_boundaries(seed, on_auto):
    package, z = campaign.random_mixture(seed, 8, on_auto)
    conditions = campaign.random_conditions(package, z, seed, 8)
    assert [finding for finding in campaign.check_batch(package, z, conditions) if finding.fault] == []
    for T, P in conditions:
        assert [finding for finding in campaign.check_state(package, z, T, P) if finding.fault] == []


@pytest.mark.parametrize("kind", boundaries.KINDS)
def test_no_phase_appears_with_a_jump(kind):
    checks = [boundaries.check_boundaries(kind, seed) for seed in range(12)]
    counts, faults = zip(*checks, strict=True)
    assert sum(counts) > 300
    assert not any(faults)


@pytest.mark.parametrize("seed", range(6))
def test_traces_that_condense_out_of_a_cold_gas(seed):
    findings = cold_traces.check_feeds(seed)
    assert [(finding.specifications, finding.fault) for finding in findings] == [("TP", None)] * cold_traces.STATES


@pytest.mark.parametrize("seed", range(8))
def test_no_feed_stays_one_phase_in_a_gap_that_is_about_to_close(seed):
    assert {finding.fault for finding in narrow_gaps.check_binary(seed)} == {None}


def test_a_dew_point_that_an_implausible_kij_puts_out_of_reach_is_denied_with_that_cause():
    package = campaign.build(["hydrogen", "n-decane", "methylcyclohexane", "p-xylene"], "PPR78")
    with pytest.raises(NoSolutionError, match=r"below the package's limit.*beyond the range where.*Pass kij="):
        package.si.flash([0.5, 0.42, 0.08, 5e-29], T=165.0, vapor_fraction=1)


def test_a_bubble_point_that_an_implausible_kij_hides_is_not_denied():
    package = campaign.build(["CO2", "cyclohexane", "water", "propylene", "toluene", "n-pentane"], "PPR78")
    z = np.array(
        [
            0.8359462181711613,
            0.019538686186977183,
            0.060300477087958694,
            0.020674133517296266,
            0.0473626876890032,
            0.01617779734760324,
        ]
    )
    P = 4570.152106997867
    assert campaign.shows_saturation(package, z, {"P": P}, 0.0)
    assert [finding for finding in campaign.check_saturation(package, z, 300.0, P) if finding.fault] == []


@pytest.mark.parametrize("T", [60.0, 80.0, 100.0, 130.0, 180.0])
def test_an_implausible_kij_gives_the_right_answer_or_an_error_that_names_the_pair(T):
    package, z = campaign.build(["water", "oxygen", "n-pentane", "p-xylene"], "PPR78"), [0.04, 0.16, 2e-22, 0.8]
    for P in (4.0, 2e4, 1e7):
        try:
            assert campaign.fault(package, z, package.si.flash(z, T=T, P=P)) is None
        except ConvergenceError as error:
            assert "n-pentane + p-xylene" in str(error)
            assert "Pass kij=" in str(error)


def test_a_trace_that_an_implausible_kij_drives_out_of_every_phase_is_not_lost():
    package = campaign.build(
        ["hydrogen sulfide", "carbon dioxide", "methane", "water", "n-dodecane", "isopentane", "ethylene", "p-xylene"],
        "PPR78",
    )
    z = [
        0.46920786413652305,
        2.832436387042659e-29,
        0.45543605223148603,
        3.8975815899840334e-23,
        0.0,
        0.0753560836319709,
        1.9510596465655262e-14,
        4.672551313992156e-16,
    ]
    (finding,) = campaign.check_state(package, np.array(z), 59.996115547157714, 1.6393093044949938, pairs=())
    assert finding.fault is None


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


def test_a_search_in_T_that_passes_an_implausible_kij_does_not_flatly_deny_a_state():
    package = campaign.build(["argon", "cyclohexane"], "E-PPR78")
    with pytest.raises(NoSolutionError, match=r"Or the search has missed one.*argon \+ cyclohexane.*Pass kij="):
        package.si.flash([0.5, 0.5], H=1e9, S=0.0)


@pytest.mark.xfail(
    strict=True, raises=NoSolutionError, reason="its 8 K of three phases fall between two scanned places"
)
def test_a_vapor_fraction_that_only_a_small_third_phase_has_is_found():
    package = campaign.as_found(["water", "oxygen", "methyl isonicotinate", "isopentane", "methane"], "auto")
    z = [0.3338842152574782, 1.6100859345811936e-05, 0.30051068184254764, 0.176147417308298, 0.18944158473233028]
    original = package.si.flash(z, T=381.7036239041501, P=13074487.801558547)
    assert len(original.phases) == 3
    result = package.si.flash(z, P=original.P, vapor_fraction=original.vapor_fraction)
    assert result.vapor_fraction == pytest.approx(original.vapor_fraction, rel=1e-7)
    assert campaign.fault(package, z, result) is None


@pytest.mark.xfail(strict=True, raises=AssertionError, reason="S is 3e7 J/(mol K), and is met to 3e-6, not to 1e-7 R")
def test_the_entropy_of_an_implausible_kij_is_met_as_closely_as_any_other():
    package = campaign.build(
        [
            "4-methyl-2-hexyne",
            "linalool",
            "3-heptyne",
            "n-nonacosane",
            "1-ethyl-2,4-dimethylbenzene",
            "2-amino-2-methyl-1-propanol",
            "dioctylamine",
            "1-bromodecane",
            "methyl tert-pentyl sulfide",
            "chlorine trifluoride",
            "2-methylaziridine",
            "propylenediamine",
        ],
        "PR2SRK",
    )
    z = [
        0.026540393282041434,
        0.0865056378030571,
        0.035275433349660414,
        0.07297421379176468,
        0.16854774253052227,
        0.12157306289739837,
        0.11140965422243228,
        0.0790882681338307,
        0.09631644526189197,
        0.003686082424208537,
        0.1233238257403262,
        0.07475924056286584,
    ]
    S = 29383842.5953954
    assert abs(package.si.flash(z, T=432.0156309141949, S=S).S - S) <= 1e-7 * 8.314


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


@pytest.mark.xfail(strict=True, raises=AssertionError, reason="every trial steps over a narrow minimum in the gas")
def test_the_second_gap_that_fading_surfaces_give_a_hot_gas_is_found():
    package = campaign.as_found(["methane", "2,2,4,10,12,12-hexamethyl-7-(3,5,5-trimethylhexyl)tridecane"], "auto")
    z = np.array([0.9835, 0.0165])
    assert campaign.fault(package, z, package.si.flash(z, T=521.79, P=262.6e5)) is None


@pytest.mark.parametrize("name", ["n-hexane", "water", "CO2"])
def test_a_pure_fluid_has_two_volumes_up_to_a_microkelvin_from_its_critical_point(name):
    package = campaign.build([name], "auto")
    for T in package.compounds[0].Tc * (1 - np.geomspace(1e-10, 1e-7, 30)):
        vapor, liquid = package.si.flash([1], T=T, vapor_fraction=0).phases
        assert vapor.V > (1 + 1e-5) * liquid.V
