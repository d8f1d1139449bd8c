import attrs
import columns
import ethanol_column
import numpy as np
import pytest

from reference import wang_henke
from thermo_pkg import ConsistencyWarning, InputError, NoSolutionError, PropertyPackage, Q, SolidWarning, ThermoError
from thermo_pkg.unit_operations import Column, Extractor, SideDraw, Stream, imbalances, mixer, three_phase_separator
from thermo_pkg.unit_operations.stages.equations import Equations

BEER = ethanol_column.beer
WIDE_BOILING = pytest.mark.xfail(strict=True, reason="The estimate has no energy balance, and glycol boils far above.")
ATM = {"P": "1 atm"}


def solved(column, feeds, **specifications):
    """Its balances close, and a flash of each equilibrium stage's two outlets gives them back."""
    result = column.solve(feeds, **specifications)
    heat = [result.condenser_duty, result.reboiler_duty, *column.heat.values()]
    assert max(imbalances(feeds.values(), result.streams.values(), heat)) < 1e-8
    for j in range(1, column.stages) if column.efficiency == 1 else ():
        state = result.package.si.flash(result.x[j] + result.y[j], P=result.P.m[j], vapor_fraction=0.5, solids=False)
        assert state.T == pytest.approx(result.T.m[j], abs=1e-5)
        assert np.asarray(state.phases[0].x) == pytest.approx(result.y[j], rel=1e-5)
    return result


def test_demethanizer():
    package = PropertyPackage(["N2", "methane", "ethane", "propane", "n-butane", "n-pentane", "n-hexane", "CO2"])
    feeds = {
        1: Stream(package, [1, 85, 10, 3, 0.5, 0.1, 0.01, 0.5], "30 mol/s", T="-100 degC", P="26 bar"),
        5: Stream(package, [1, 88, 7, 2, 0.5, 0.1, 0.01, 1], "100 mol/s", T="-85 degC", P="26 bar"),
        10: Stream(package, [0.1, 35, 20, 20, 12, 8, 4, 1], "15 mol/s", T="-55 degC", P="26 bar"),
    }
    column = Column(20, "25 bar", condenser=None, heat={15: "20 kW"})
    result = solved(column, feeds, bottoms_purity={"methane": 0.005})
    assert result.bottoms.z["methane"] == pytest.approx(0.005, rel=1e-8)
    assert result.distillate.state.vapor_fraction == pytest.approx(1) and result.condenser_duty.m == 0


@pytest.mark.parametrize("efficiency", [1.0, 0.3])
def test_teg_absorber(efficiency):
    package, there = PropertyPackage(["methane", "ethane", "propane", "CO2", "water", "TEG"]), {"P": "70 bar"}
    wet = package.saturate([90, 5, 3, 2, 0, 0], "water", T="30 degC", **there).z
    lean = Stream(package, {"TEG": "99 wt%", "water": "1 wt%"}, "2 t/h", T="30 degC", **there)
    feeds = {1: lean, 8: Stream(package, wet, "3 MMSm3/d", T="30 degC", **there)}
    result = solved(Column(8, "70 bar", condenser=None, reboiler=False, efficiency=efficiency), feeds)
    assert 0.02 < result.distillate.z["water"] / wet["water"] < (0.1 if efficiency == 1 else 0.25)


def test_ethanol_column_is_that_of_the_bubble_point_method():
    result = solved(Column(20, "1 atm"), {15: BEER}, reflux_ratio=3, distillate="12 mol/s")
    states, duties = wang_henke.column(BEER, stages=20, feed_stage=14, reflux_ratio=3.0, distillate=12.0)
    assert result.x == pytest.approx(np.array([state.z for state in states]), rel=1e-7)
    assert [result.condenser_duty.m, result.reboiler_duty.m] == pytest.approx(duties, rel=1e-7)


def test_no_reflux_passes_the_azeotrope():
    purities = [
        solved(Column(stages, "1 atm"), {stages - 3: BEER}, reflux_ratio=20, distillate="8 mol/s").distillate.z[0]
        for stages in (15, 40)
    ]
    assert purities[0] < purities[1] == pytest.approx(0.894, abs=0.025)


def test_heteroazeotropic_column_dries_isopropanol():
    package = PropertyPackage(["2-propanol", "water", "cyclohexane"])
    feeds = {
        2: Stream(package, [0, 0, 1], "1 mol/s", T="40 degC", **ATM),
        8: Stream(package, [0.67, 0.33, 0], "100 mol/s", vapor_fraction=0, **ATM),
    }
    result = solved(
        Column(30, "1 atm", decanter="organic", subcooled_to="40 degC"), feeds, bottoms_purity={"water": 2e-3}
    )
    organic, aqueous = package.flash(result.y[1], T="40 degC", **ATM).liquids
    assert np.asarray(result.distillate.z) == pytest.approx(np.asarray(aqueous.x), rel=1e-6)
    assert result.reflux_ratio == pytest.approx(organic.fraction / aqueous.fraction, rel=1e-6)
    assert result.bottoms.z["2-propanol"] > 0.98 and result.two_liquids[0] == 1


def test_decanter_makes_up_its_reflux_with_the_other_layer():
    package = PropertyPackage(["1-butanol", "water"])
    feeds = {3: Stream(package, [0.02, 0.98], "100 mol/s", T="80 degC", **ATM)}
    column, clean = Column(10, "1 atm", decanter="aqueous", subcooled_to="50 degC"), {"1-butanol": 1e-4}
    organic = package.flash([0.25, 0.75], T="50 degC", **ATM).liquids[0].x[0]
    for ratio, is_one_layer in (None, True), (2.0, True), (0.3, False):
        result = solved(column, feeds, bottoms_purity=clean, reflux_ratio=ratio)
        assert (result.distillate.z[0] == pytest.approx(organic, rel=1e-6)) == is_one_layer


def test_extractive_column_passes_the_azeotrope():
    package = PropertyPackage(["ethanol", "water", "MEG"])
    feeds = {
        4: Stream(package, [0, 0, 1], "80 mol/s", T="80 degC", **ATM),
        18: Stream(package, [0.85, 0.15, 0], "100 mol/s", vapor_fraction=0, **ATM),
    }
    result = solved(Column(25, "1 atm"), feeds, reflux_ratio=0.6, distillate="85 mol/s")
    assert result.distillate.z[0] > 0.95  # the measured azeotrope has 0.894


@pytest.mark.parametrize("T", [None, "25 degC"])
def test_acetic_acid_extractor(T):
    package, room = PropertyPackage(["acetic acid", "water", "ethyl acetate"]), {"T": "25 degC", **ATM}
    feed = Stream(package, {"acetic acid": "22 wt%", "water": "78 wt%"}, "1 t/h", **room)
    solvent = Stream(package, {"ethyl acetate": "96.5 wt%", "water": "3.5 wt%"}, "2 t/h", **room)
    single, three, result = (Extractor(stages, T=T).solve(feed, solvent) for stages in (1, 3, 6))
    assert max(imbalances([feed, solvent], result.streams.values(), [result.duty])) < 1e-8
    mixed = mixer(feed, solvent)
    water = three_phase_separator(mixed.at(**room) if T else mixed)[2]
    assert single.raffinate.flows.m == pytest.approx(water.flows.m, rel=1e-7)
    assert result.raffinate.flows[0] < three.raffinate.flows[0] < single.raffinate.flows[0]
    with pytest.raises(NoSolutionError, match="not two liquids"):
        Extractor(6).solve(feed, Stream(package, [0, 0, 1], "10 kg/h", **room))


@pytest.mark.parametrize("efficiency", [1.0, 0.4])
def test_a_trace_is_absorbed_as_kremser_has_it(efficiency):
    package, there = PropertyPackage(["nitrogen", "n-pentane", "n-hexadecane"], "PR"), {"T": "300 K", **ATM}
    gas, oil = (package.flash([1, 0, 1], **there).phases[k].x for k in (0, 1))
    feeds = {
        1: Stream(package, oil, "1 mol/s", **there),
        6: Stream(package, gas + np.array([0, 1e-9, 0]), "1 mol/s", **there),
    }
    result = solved(Column(6, "1 atm", condenser=None, reboiler=False, efficiency=efficiency), feeds)
    vapor, liquid = package.flash([1, 1e-9, 1], **there).phases
    A = liquid.x[1] / vapor.x[1]
    ideal_stages = 6 * np.log(1 + efficiency * (1 / A - 1)) / np.log(1 / A)  # Lewis, Ind. Eng. Chem. 28 (1936) 399
    assert result.distillate.z[1] / 1e-9 == pytest.approx((A - 1) / (A ** (ideal_stages + 1) - 1), rel=1e-4)


def test_every_specification_gives_the_same_column():
    package = PropertyPackage(["benzene", "toluene", "p-xylene"])
    feeds = {8: Stream(package, [0.4, 0.4, 0.2], "100 kmol/h", vapor_fraction=0.2, P="2 bar")}
    draws = [SideDraw(11, "10 kmol/h", "vapor"), SideDraw(4, "5 kmol/h")]
    column = Column(14, "1.5 bar", condenser="partial", pressure_drop="0.1 bar", side_draws=draws)
    first = solved(column, feeds, reflux_ratio=2.5, distillate="35 kmol/h")
    top, bottom = first.distillate, first.bottoms
    assert [each.state.vapor_fraction for each in first.side_products] == pytest.approx([1, 0], abs=1e-7)
    toluene = Q(100 * top.z[1] * package.si.molar_mass([0, 1, 0]) / top.state.si.molar_mass, "wt%")
    for specifications in (
        {"boilup_ratio": first.boilup_ratio, "bottoms": bottom.mass_flow},
        {"reflux": first.liquid_flows[0], "reboiler_T": bottom.T},
        {"condenser_duty": first.condenser_duty, "bottoms_purity": {"benzene": bottom.z[0]}},
        {"reboiler_duty": first.reboiler_duty, "condenser_T": top.T},
        {"distillate_purity": {"toluene": toluene}, "bottoms_recovery": {"benzene": bottom.flows.m[0] * 3.6 / 40}},
    ):
        assert column.solve(feeds, **specifications).x == pytest.approx(first.x, rel=1e-6)


@pytest.mark.parametrize("options", [{"condenser": "partial"}, {"decanter": "aqueous", "efficiency": 0.7}])
def test_the_jacobian_is_that_of_finite_differences(options, monkeypatch):
    package, seen = PropertyPackage(["1-butanol", "water", "ethanol"]), []
    monkeypatch.setattr("thermo_pkg.unit_operations.column.ColumnResult", lambda found, *_: seen.append(found))
    feed = Stream(package, [0.05, 0.949, 0.001], "100 mol/s", T="80 degC", **ATM)
    Column(5, "1 atm", side_draws=[SideDraw(4, "3 mol/s")], **options).solve(
        {3: feed}, reflux_ratio=0.5, distillate="14 mol/s"
    )
    (at,), rng = seen, np.random.default_rng(0)
    stages, ratios = rng.normal(size=at.profile.stages.shape), rng.normal(size=2)
    ahead, behind = (
        Equations(
            at.cascade,
            at.profile._replace(stages=at.profile.stages + h * stages, ratios=at.profile.ratios + h * ratios),
        )
        for h in (1e-5, -1e-5)
    )
    slopes = sum(
        np.einsum("jik,jk->ji", blocks, np.roll(stages, shift, 0))
        for shift, blocks in ((1, at.above), (0, at.own), (-1, at.below))
    )
    assert any(len(each.layers) == 2 for each in at.liquids)
    assert slopes + at.by_ratios @ ratios == pytest.approx((ahead.residuals - behind.residuals) / 2e-5, abs=1e-6)


@pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning")
@pytest.mark.parametrize("seed", [*range(10), pytest.param(5063, marks=WIDE_BOILING)])
def test_random_columns(seed):
    assert columns.trouble(seed) is None


@pytest.mark.parametrize(
    ("specifications", "error", "words"),
    [
        (
            {"distillate_purity": {"ethanol": 0.95}, "distillate": "5 mol/s"},
            NoSolutionError,
            "purity of ethanol of 0.95",
        ),
        ({"reflux_ratio": 2, "distillate": "101 mol/s"}, NoSolutionError, "distillate of 101 mol/s"),
        ({"reflux_ratio": 2, "reboiler_T": "120 degC"}, NoSolutionError, "reboiler_T of 393.15 K"),
        ({"reflux_ratio": 2}, InputError, "takes 2 specifications"),
        ({"distillate": "10 mol/s", "bottoms": "90 mol/s"}, InputError, "say the same"),
        ({"reflux_ratio": 2, "distilate": "10 mol/s"}, InputError, "distillate"),
        ({"reflux_ratio": 2, "distillate": "lots"}, InputError, "distillate cannot be read"),
        ({"reflux_ratio": 2, "distillate": 10}, InputError, "with its unit"),
        ({"reflux_ratio": 2, "distillate_purity": {"ethanol": 80}}, InputError, "below 1"),
    ],
)
def test_an_impossible_specification_is_named(specifications, error, words):
    with pytest.raises(error, match=words):
        Column(10, "1 atm").solve({7: BEER}, **specifications)


def test_a_trial_profile_that_is_far_too_cold_gives_no_warning(monkeypatch):
    package, seen = PropertyPackage(["THF", "water"]), []
    monkeypatch.setattr("thermo_pkg.unit_operations.column.ColumnResult", lambda found, *_: seen.append(found))
    feed = Stream(package, [0.7, 0.3], "100 mol/s", T="50 degC", **ATM)
    Column(4, "1 atm").solve({2: feed}, reflux_ratio=1, distillate="10 mol/s")
    (at,) = seen
    cold = at.profile.of(at.profile.liquid, at.profile.vapor, np.full(len(at.profile.T), 160.0))
    liquid = Equations(at.cascade, cold).liquids[1].layers[0].phase
    with pytest.warns(ConsistencyWarning, match="negative heat capacity"):
        assert liquid.Cp < 0


def test_a_bad_layout_is_named():
    column = Column(10, "1 atm")
    for changes, stage, words in (
        ({}, 0, "from 1 to 10"),
        ({"condenser": None}, 5, "stage 1 needs a feed"),
        ({"reboiler": False}, 5, "stage 10 needs a feed"),
        ({"efficiency": {1: 0.5}}, 5, "no tray"),
        ({"condenser": "partial", "decanter": "organic"}, 5, "total condenser"),
    ):
        with pytest.raises(InputError, match=words):
            attrs.evolve(column, **changes).solve({stage: BEER}, reflux_ratio=2, distillate="10 mol/s")
    with pytest.raises(ThermoError, match="side draw"):
        attrs.evolve(column, side_draws=[SideDraw(3, "50 mol/s")]).solve(
            {7: BEER}, reflux_ratio=1, distillate="10 mol/s"
        )
    with pytest.raises(NoSolutionError, match="decanter holds one liquid"):
        attrs.evolve(column, decanter="organic").solve({7: BEER}, distillate="10 mol/s")


def test_table_and_plot():
    from matplotlib import pyplot

    result = Column(10, "1 atm").solve({7: BEER}, reflux_ratio=2, distillate="36 kmol/h")
    frame, figure = result.table.to_pandas(), result.plot()
    assert frame.loc[1, "liquid, kmol/h"] == pytest.approx(72) and frame.loc[10, "liquid, kmol/h"] == pytest.approx(324)
    assert figure.axes[0].lines[0].get_xdata() == pytest.approx(frame["T, degC"].to_numpy())
    pyplot.close(figure)


def test_of_two_refluxes_that_meet_a_purity_the_lower_is_taken():
    package, recovery = PropertyPackage(["acetone", "methanol", "water"]), {"acetone": 0.995}
    feeds = {
        15: Stream(package, {"water": "3 t/h"}, T="50 degC", P="2 bar"),
        35: Stream(package, {"acetone": "1 t/h", "methanol": "1.25 t/h", "water": "2.75 t/h"}, T="60 degC", P="2 bar"),
    }
    column = Column(50, "1 atm", pressure_drop="0.2 bar", efficiency=0.7)
    enough = column.solve(feeds, reflux_ratio=3, distillate_recovery=recovery)
    result = solved(column, feeds, distillate_purity={"acetone": "99 wt%"}, distillate_recovery=recovery)
    assert enough.distillate.state.liquids[0].mass_fractions["acetone"] > 0.99 and result.reflux_ratio < 3


def test_each_column_that_would_freeze_names_its_stages():
    package = PropertyPackage(["methane", "propane", "n-hexane", "water"])
    feeds = {4: Stream(package, [20, 40, 40, 0.1], "10 mol/s", T="30 degC", P="20 bar")}
    for _ in range(2):
        with pytest.warns(SolidWarning, match="on stage 1"):
            Column(8, "20 bar", condenser="partial").solve(feeds, reflux_ratio=1, condenser_T="-30 degC")
