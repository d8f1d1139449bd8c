"""A short run of the campaign's checks."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reference import boundaries, campaign, cold_traces, narrow_gaps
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
