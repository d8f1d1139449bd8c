"""Flashes that form ice, dry ice, hydrates and other solids."""

import pickle

import attrs
import numpy as np
import pytest
from chemicals.iapws import iapws11_Psub

from reference import cold_and_wet
from reference.judge import fault
from thermo_pkg import InputError, NoSolutionError, PropertyPackage, Q
from thermo_pkg.testing import assert_identities

GAS = ["methane", "ethane", "propane", "CO2", "water", "MEG"]
WET = [85, 7, 3, 2, 3, 0.1]
PAIRS = ["PH", "PS", "PV", "PU", "TV", "UV", "VH", "VS", "HS"]


@pytest.fixture(scope="module")
def gas():
    return PropertyPackage(GAS).si


def labels(state):
    return [phase.label for phase in state.phases]


def test_vented_co2_ends_as_vapor_and_dry_ice():
    pkg = PropertyPackage(["CO2"])
    vented = pkg.flash([1], P="1 bar", H=pkg.flash([1], T="20 degC", P="60 bar").H)
    assert labels(vented) == ["vapor", "solid carbon dioxide"]
    assert vented.T.m == pytest.approx(194.53, abs=0.05)  # Span and Wagner's sublimation curve
    (solid,) = vented.solids
    assert solid.kind == "solid"
    assert (vented.vapor.H - solid.H).m == pytest.approx(25230, rel=0.005)  # Giauque and Egan (1937)
    assert solid.density.m == pytest.approx(1562, rel=0.01)


@pytest.mark.parametrize("model", ["auto", "tc-PR", "PR", "SRK"])
def test_ice_melts_at_its_measured_point_with_its_measured_heat_on_any_model(model):
    si = PropertyPackage(["water"], model, solids=True).si
    ice, water = (si.flash([1], T=T, P=101325.0) for T in (273.14, 273.15))
    assert (labels(ice), labels(water)) == (["ice"], ["aqueous"])
    assert water.H - ice.H == pytest.approx(6007, abs=2)  # IAPWS R10-06, as are the next
    assert ice.density == pytest.approx(916.72, rel=1e-4)
    assert ice.per_mass.Cp == pytest.approx(2096.7, rel=0.01)
    slush = si.flash([1], P=101325.0, H=0.25 * ice.H + 0.75 * water.H)
    assert [phase.fraction for phase in slush.phases] == pytest.approx([0.75, 0.25], abs=1e-3)
    assert slush.Cp_equilibrium == np.inf


@pytest.mark.parametrize("T", [270.0, 240.0, 200.0, 160.0])
def test_frost_forms_on_the_sublimation_curve_of_iapws(T):
    state = PropertyPackage(["helium", "water"]).si.saturate([1, 0], "water", T=T, P=1e4)
    assert labels(state) == ["vapor", "ice"]
    assert state.z["water"] * 1e4 == pytest.approx(iapws11_Psub(T), rel=0.005)


@pytest.mark.parametrize("T", [120.0, 77.0, 20.0, 4.0])
@pytest.mark.parametrize("model", ["auto", "tc-PR"])
def test_ice_does_not_melt_again_in_the_deep_cold(model, T):
    pkg = PropertyPackage(["helium", "water"], model, solids=True, consistency="off")
    assert labels(pkg.si.flash([1, 1], T=T, P=1e4)) == ["vapor", "ice"]


@pytest.mark.parametrize(
    ("gas", "T"),
    [
        ("N2", 77.0),
        ("oxygen", 90.0),
        ("oxygen", 66.0),
        ("neon", 27.0),
        ("methane", 111.0),
        ("argon", 87.0),
        ("hydrogen", 21.0),
        ("CO", 82.0),
        ("ethane", 100.0),
        ("propane", 100.0),
    ],
)
@pytest.mark.filterwarnings("ignore::thermo_pkg.ConsistencyWarning")
def test_a_trace_of_water_freezes_out_of_a_cryogenic_liquid(gas, T):
    liquid, solid = PropertyPackage([gas, "water"]).si.flash([1, 1e-6], T=T, P=5e5).phases
    assert (liquid.kind, solid.kind, liquid.x[1] < 1e-9) == ("liquid", "solid", True)


@pytest.mark.parametrize(("T", "Cp"), [(150.0, 22.09), (100.0, 15.75)])  # IAPWS R10-06
def test_cold_ice_keeps_its_heat_capacity_and_its_vapor_pressure(T, Cp):
    si = PropertyPackage(["helium", "water"]).si
    assert si.flash([0, 1], T=T, P=1e5).Cp == pytest.approx(Cp, rel=0.02)
    assert si.flash([1, 1], T=T, P=1e3).vapor.x[1] * 1e3 == pytest.approx(iapws11_Psub(T), rel=0.05)


def test_glassy_water_is_near_amorphous_ice():
    """Speedy et al. (1996) measured 1100 ± 100 J/mol at 150 K, and a residual entropy of −0.7 ± 2.2 J/(mol K)."""
    si = PropertyPackage(["water"]).si
    glass, ice = si.phase([1], T=150.0, P=1e5, kind="liquid"), si.flash([1], T=150.0, P=1e5)
    assert glass.G - ice.G == pytest.approx(1100, abs=300)
    assert glass.S - ice.S == pytest.approx(-0.7, abs=2.2)


@pytest.mark.parametrize("model", ["auto", "tc-PR"])
@pytest.mark.parametrize("z", [[0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0.9, 0.1], [0.5, 0.3, 0.1, 0.1]])
@pytest.mark.parametrize("P", [1e5, 5e7])
def test_solids_that_follow_their_liquid_have_the_h_s_and_v_of_one_gibbs_energy(model, z, P):
    si = PropertyPackage(["ethane", "CO2", "water", "methane"], model, solids=True, consistency="off").si
    for T in np.geomspace(20, 170, 40):
        state, step = si.flash(z, T=T, P=P), 1e-5
        colder, warmer, lower, higher = (
            si.flash(z, T=T * (1 + step * a), P=P * (1 + 1e-3 * b)) for a, b in ((-1, 0), (1, 0), (0, -1), (0, 1))
        )
        assert (colder.G - warmer.G) / (2 * step * T) == pytest.approx(state.S, abs=1e-4)
        assert (higher.G - lower.G) / (2e-3 * P) == pytest.approx(state.V, rel=1e-4)
        assert (warmer.H - colder.H) / (2 * step * T) == pytest.approx(state.Cp_equilibrium, rel=1e-4)
        assert state.Cp_equilibrium > 0


def test_the_triple_point_holds_three_phases():
    si = PropertyPackage(["CO2"]).si
    liquid, vapor = si.flash([1], T=216.6, vapor_fraction=0), si.flash([1], T=216.6, vapor_fraction=1)
    solid = si.flash([1], T=216.5, P=6e5)
    state = si.flash([1], **{name: np.mean([getattr(each, name) for each in (vapor, liquid, solid)]) for name in "UV"})
    assert labels(state) == ["vapor", "liquid", "solid carbon dioxide"]
    assert (state.T, state.P) == (pytest.approx(216.592, abs=0.002), pytest.approx(517950, rel=1e-3))


@pytest.mark.parametrize(("solute", "share", "celsius"), [("MEG", 0.3, -14.6), ("MEG", 0.5, -36.0)])  # Melinder
def test_ice_forms_where_a_glycol_coolant_freezes(solute, share, celsius):
    pkg, feed = PropertyPackage([solute, "water"]), Q([share, 1 - share], "kg")
    cold, warm = (pkg.flash(feed, T=Q(celsius + step, "degC"), P="1 atm") for step in (-3, 3))
    assert ([solid.label for solid in cold.solids], warm.solids) == (["ice"], ())


def test_methane_hydrate_has_its_measured_composition_and_heat():
    """Handa, J. Chem. Thermodyn. 18 (1986) 915: CH4·6.0 H2O (fitted), and 18.13 kJ/mol to become ice and gas."""
    si = PropertyPackage(["methane", "water"]).si
    state = si.hydrate_point([1, 1], T=272.0)
    vapor, ice, hydrate = state.phases
    waters = hydrate.x["water"] / hydrate.x["methane"]
    assert (labels(state), waters) == (["vapor", "ice", "hydrate sI"], pytest.approx(6.0, abs=0.1))
    assert vapor.H - vapor.H_residual + waters * ice.H - (1 + waters) * hydrate.H == pytest.approx(18130, rel=0.06)
    assert hydrate.density == pytest.approx(920, rel=0.03)


@pytest.mark.parametrize(
    ("z", "T", "expected"),
    [
        ([1, 1], 260.0, ["vapor", "hydrate sI"]),
        ([1, 100], 260.0, ["ice", "hydrate sI"]),
        ([1, 100], 276.0, ["aqueous", "hydrate sI"]),
        ([1, 6.0], 276.0, ["hydrate sI"]),
        ([1, 1], 290.0, ["vapor", "aqueous"]),
    ],
)
def test_whichever_of_gas_and_water_runs_out_first_ends_in_the_hydrate(z, T, expected):
    pkg = PropertyPackage(["methane", "water"])
    state = pkg.si.flash(z, T=T, P=45e5)
    assert (labels(state), fault(pkg, z, state)) == (expected, None)


def test_a_binary_passes_its_eutectic_at_one_temperature():
    si = PropertyPackage(["benzene", "naphthalene"]).si
    frozen, melting = (si.flash([0.7, 0.3], T=T, P=1e5) for T in (260.0, 280.0))
    state = si.flash([0.7, 0.3], P=1e5, H=(frozen.H + melting.H) / 2)
    assert labels(state) == ["liquid", "solid benzene", "solid naphthalene"]
    assert (state.T, state.liquids[0].x[1]) == (pytest.approx(269.7, abs=1), pytest.approx(0.133, abs=0.015))  # ideal


@pytest.mark.parametrize("T", [277.0, 230.0, 150.0])
@pytest.mark.parametrize("pair", PAIRS)
def test_every_pair_of_specifications_gives_the_state_back(gas, pair, T):
    state = gas.flash(WET, T=T, P=30e5)
    given = {name: getattr(state, name) for name in pair}
    for guess in (None, gas.flash(WET, T=T - 2, P=28e5), gas.flash(WET, T=320.0, P=28e5)):
        found = gas.flash(WET, **given, guess=guess)
        assert (labels(found), found.T, found.P) == (labels(state), pytest.approx(T), pytest.approx(30e5, rel=1e-5))
    assert state.solids


@pytest.mark.parametrize("name", "HSU")
def test_a_flash_on_an_isotherm_meets_its_value_with_solids(gas, name):
    state = gas.flash(WET, T=260.0, P=30e5)
    found = gas.flash(WET, T=260.0, **{name: getattr(state, name)})
    assert (labels(found), found.P) == (labels(state), pytest.approx(30e5))


def test_a_guess_with_solids_does_not_bring_them_into_a_fluid_flash(gas):
    frozen = gas.flash(WET, T=260.0, P=30e5)
    assert gas.flash(WET, T=260.0, P=30e5, guess=frozen, solids=False).solids == ()
    assert gas.flash([1, 0, 0, 0, 0, 0], T=260.0, P=30e5, guess=frozen).solids == ()
    assert PropertyPackage(GAS, "tc-PR", solids=False).si.flash(WET, T=260.0, P=30e5, guess=frozen).solids == ()


def test_max_phases_counts_the_fluids(gas):
    state = gas.flash(WET, T=277.0, P=30e5, max_phases=2)
    assert (labels(state), state.stable) == (["vapor", "aqueous", "hydrate sII"], True)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_batch_is_its_single_flashes(gas, threads):
    T = np.linspace(150, 310, 60)
    many = gas.flash_many(WET, T=T, P=30e5, threads=threads)
    for i, state in enumerate(gas.flash(WET, T=each, P=30e5) for each in T):
        count = len(state.phases)
        assert labels(many[i]) == labels(state)
        assert many.kinds[i, :count].tolist() == [phase.kind for phase in state.phases]
        assert many.roles[i, count - len(state.solids) : count].tolist() == [each.label for each in state.solids]
        assert [many.H[i], many.V[i], many.Cp_equilibrium[i]] == pytest.approx([state.H, state.V, state.Cp_equilibrium])
        assert many.phase_density[i, :count] == pytest.approx([phase.density for phase in state.phases])
        assert np.isnan(many.viscosity[i, :count]).sum() == len(state.solids)
    assert many.to_pandas()["hydrate sII.fraction"].max() > 0.03
    assert many.supersaturated == {}
    assert gas.flash_many(WET, P=30e5, H=many.H, threads=threads).T == pytest.approx(T)


@pytest.mark.parametrize(
    ("z", "T"), [(WET, 277.0), (WET, 215.0), ([85, 7, 0, 2, 3, 0.1], 265.0), ([1, 0.2, 0.1, 0.1, 100, 0.5], 280.0)]
)
@pytest.mark.parametrize("pair", ["TP", "PH", "UV"])
def test_the_jacobian_is_that_of_finite_differences(gas, z, T, pair):
    state = gas.flash(z, T=T, P=30e5)
    at, z = [getattr(state, name) for name in pair], np.asarray(state.z)

    def values(point):
        found = gas.flash(z + point[2:], **dict(zip(pair, point[:2], strict=True)))
        of_phases = [[getattr(phase, name) for phase in found.phases] for name in ("fraction", "V", "H", "U")]
        return np.concatenate([[found.T, found.P, found.H, found.V], *of_phases, *(each.x for each in found.phases)])

    jacobian, origin = state.jacobian(*pair), np.r_[at, 0 * z]
    names = "T", "P", "H", "V", "fractions", "phase_V", "phase_H", "phase_U", "x"
    exact = np.vstack([jacobian[name].reshape(-1, len(origin)) for name in names])
    for column, step in enumerate(np.r_[1e-6 * np.abs(at), np.full(len(z), 3e-8)]):
        near, far = (values(origin + k * step * np.eye(len(origin))[column]) - values(origin) for k in (1, 2))
        noise = 1e-11 * np.abs(values(origin)) / step + 1e-12 / step * (np.abs(values(origin)) < 1e-12)
        assert (np.abs((2 * near - far / 2) / step - exact[:, column]) <= 1e-3 * np.abs(exact[:, column]) + noise).all()
    assert state.solids


def test_the_jacobian_of_ice_alone():
    state = PropertyPackage(["water", "helium"]).si.flash([1, 0], T=250.0, P=1e5)
    assert state.jacobian()["H", "T"] == pytest.approx(state.Cp)
    assert state.speed_of_sound == pytest.approx(state.solids[0].speed_of_sound)
    assert np.isnan(state.jacobian()["H", "z"][1])  # any helium would be a new phase


@pytest.mark.parametrize("model", ["auto", "tc-PR"])
@pytest.mark.parametrize("names", [["methane", "propane", "CO2", "water"], ["benzene", "acetic acid"]])
def test_the_identities_hold(names, model):
    assert_identities(PropertyPackage(names, model, solids=True))


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning")
def test_seeded_cold_and_wet_states(seed):
    family, package, z = cold_and_wet.random_mixture(seed)
    conditions = cold_and_wet.random_conditions(family, package, z, seed, 9)
    assert [each for T, P in conditions for each in cold_and_wet.check_state(package, z, T, P) if each.fault] == []


@pytest.mark.parametrize("seed", [500219, 500236, 500282])
@pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning")
def test_cold_and_wet_mixtures_come_back_to_their_own_state(seed):
    family, package, z = cold_and_wet.random_mixture(seed)
    conditions = cold_and_wet.random_conditions(family, package, z, seed, 50)
    assert not any(each.fault for T, P in conditions for each in cold_and_wet.check_state(package, z, T, P))


def test_a_solid_phase_is_read_like_any_other():
    state = PropertyPackage(GAS).flash(WET, T="4 degC", P="100 bar")
    copy, (hydrate,) = pickle.loads(pickle.dumps(state)), state.solids
    assert copy.solids[0].H == hydrate.H
    assert sum(each.fraction for each in state.per_mass.phases) == pytest.approx(1)
    assert state.per_mass.solids[0].Cp.m_as("kJ/kg/K") == pytest.approx(2.1, abs=0.1)  # Handa (1986)
    assert state.to_dict("viscosity")["phases"][-1]["viscosity"] is None
    with pytest.raises(NoSolutionError, match="is a solid"):
        _ = hydrate.partial_H


@pytest.mark.parametrize("solids", ["yes", 1, "ice"])
def test_a_wrong_choice_is_refused(gas, solids):
    with pytest.raises(InputError, match='True, False or "warn"'):
        gas.flash(WET, T=300.0, P=1e5, solids=solids)
    with pytest.raises(InputError, match='True, False or "warn"'):
        PropertyPackage(GAS, solids=solids)


@pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning")
def test_a_liquid_that_is_too_small_to_show_in_G_converges_beside_a_solid():
    package, z = PropertyPackage(["H2S", "water", "butyl isocyanate"]), [0.274, 6e-21, 0.726]
    assert fault(package, z, package.si.flash(z, T=78.0, P=100.0)) is None


@pytest.mark.parametrize(("T", "P"), [(268.2, 1.32e6), (265.3, 8830.0), (275.3, 5320.0)])
def test_the_last_trace_of_fluid_in_a_solid_converges(T, P):
    package, z = PropertyPackage(["water", "methane", "n-hexadecane"]), [6.1e-17, 7.3e-16, 1.0]
    assert fault(package, z, package.si.flash(z, T=T, P=P)) is None


def test_a_margin_that_would_move_the_melting_point_is_refused():
    (ice,) = PropertyPackage(["water"]).solids
    with pytest.raises(InputError, match=r"cold_margin of 0\.5 or more, not 0\.0"):
        PropertyPackage(["water"], solids=[attrs.evolve(ice, cold_margin=0.0)])
