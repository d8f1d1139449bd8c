"""IDAES's GibbsReactor ends where each reaction's Gibbs energy is zero, and conserves atoms and energy."""

import numpy as np
import pytest
from idaes.core.util.initialization import propagate_state
from idaes.core.util.model_statistics import degrees_of_freedom
from idaes.models.unit_models import Flash, GibbsReactor
from pyomo.environ import TransformationFactory, value
from pyomo.network import Arc
from pyomo.util.check_units import assert_units_consistent

from idaes_models import add_unit, flowsheet, from_elements, outlet, package_of, solve
from programs import needs_ipopt
from thermo_pkg import InputError, PropertyPackage, find_compound
from thermo_pkg.constants import R
from thermo_pkg.hosts.idaes import ThermoPkgParameterBlock, fix_stream

pytestmark = needs_ipopt

REFORMER = {"methane": 0.2, "water": 0.7, "carbon monoxide": 0.0, "carbon dioxide": 0.0, "hydrogen": 0.0, "argon": 0.1}
REFORMING, SHIFT = [-1, -1, 1, 0, 3, 0], [0, -1, -1, 1, 1, 0]


def run(z, T, P, T_out=None, interface="method", package=None, **options):
    model = flowsheet(package or package_of(*z), liquids=0)
    reactor = add_unit(model, GibbsReactor, has_heat_transfer=T_out is not None, **options)
    fix_stream(reactor.inlet, 10.0, z, T=T, P=P)
    if T_out is not None:
        outlet(reactor).temperature.fix(T_out)
    assert degrees_of_freedom(model) == 0
    reactor.initialize() if interface == "method" else reactor.default_initializer().initialize(reactor)
    solve(model)
    return model, reactor


def assert_equilibrium(reactor, reactions):
    """By each phase's own partial properties, which the adapter does not use."""
    inlet, state = reactor.control_volume.properties_in[0], outlet(reactor)
    package, (fed, left) = state.params.package, ([value(n) for n in s.flow_mol_comp.values()] for s in (inlet, state))
    T, P, reactions = state.temperature.value, state.pressure.value, np.array(reactions)
    end, start = package.si.flash(left, T=T, P=P), package.si.flash(fed, T=inlet.temperature.value, P=P)
    formation = np.array([each.H_formation - T * each.S_formation for each in package.compounds])
    for phase in end.phases:
        mu = np.asarray(phase.partial_H) - T * np.asarray(phase.partial_S) + formation
        assert reactions @ mu / (R * T) == pytest.approx(0, abs=1e-6)
    change = np.subtract(left, fed)
    assert np.linalg.lstsq(reactions.T, change, rcond=None)[0] @ reactions == pytest.approx(change, abs=1e-6)
    heat = reactor.heat_duty[0].value if reactor.config.has_heat_transfer else 0.0
    H_in, H_out = (from_elements(package, each.H, each.z) for each in (start, end))
    assert sum(left) * H_out == pytest.approx(sum(fed) * H_in + heat, rel=1e-6)
    return end


@pytest.mark.parametrize("interface", ["method", "initializer"])
@pytest.mark.parametrize("T_out", [1100.0, None], ids=["heated", "adiabatic"])
def test_steam_reforming(T_out, interface):
    model, reactor = run(REFORMER, 900.0, 25e5, T_out, interface, inert_species=["argon"])
    assert_equilibrium(reactor, [REFORMING, SHIFT])
    assert_units_consistent(model)
    fix_stream(reactor.inlet, 12.0, REFORMER | {"methane": 0.3}, T=950.0, P=15e5)
    solve(model)  # with no new start, so the solver does the work
    assert_equilibrium(reactor, [REFORMING, SHIFT])


def test_ammonia_that_condenses():
    _model, reactor = run({"nitrogen": 0.3, "hydrogen": 0.7, "ammonia": 0.0}, 500.0, 200e5, 350.0)
    assert len(assert_equilibrium(reactor, [[-1, -3, 2]]).phases) == 2


@pytest.mark.parametrize("T", [380.0, 400.0, 420.0])
def test_isomers(T):
    _model, reactor = run({"n-butane": 1.0, "isobutane": 0.0}, T, 10e5)
    assert_equilibrium(reactor, [[-1, 1]])


def test_a_lean_flame_burns_all_its_fuel():
    z = {"methane": 1 / 53, "oxygen": 11 / 53, "nitrogen": 41 / 53, "carbon dioxide": 0.0, "water": 0.0}
    _model, reactor = run(z, 400.0, 1e5)
    package, burnt = package_of(*z), np.array([0, 9, 41, 1, 2]) / 53
    H = from_elements(package, package.si.flash(z, T=400.0, P=1e5).H, z.values()) - from_elements(package, 0, burnt)
    assert outlet(reactor).temperature.value == pytest.approx(package.si.flash(burnt, P=1e5, H=H).T, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "advice"),
    [({}, "liquids=0"), ({"liquids": 0, "include_enthalpy_of_formation": False}, "formation=True")],
)
def test_an_unsuitable_block_is_refused(options, advice):
    with pytest.raises(InputError, match=advice):
        add_unit(flowsheet(package_of(*REFORMER), **options), GibbsReactor)


@pytest.mark.parametrize("lacking", ["formula", "S_formation"])
def test_only_an_inert_may_lack_a_constant(lacking):
    package = PropertyPackage([*list(REFORMER)[:-1], find_compound("argon").replace_si(**{lacking: None})])
    with pytest.raises(InputError, match=f"{lacking}.* argon"):
        add_unit(flowsheet(package, liquids=0), GibbsReactor)
    _model, reactor = run(REFORMER, 900.0, 25e5, 1100.0, package=package, inert_species=["argon"])
    assert value(outlet(reactor).flow_mol_comp["argon"]) == pytest.approx(1.0)


def test_an_arc_leads_from_the_reactor_to_a_drum():
    model, reactor = run(REFORMER, 900.0, 25e5, 1100.0, inert_species=["argon"])
    package = model.fs.properties.package
    model.fs.two_phases = ThermoPkgParameterBlock(package=package)
    model.fs.drum = drum = Flash(property_package=model.fs.two_phases)
    model.fs.arc = Arc(source=reactor.outlet, destination=drum.inlet)
    TransformationFactory("network.expand_arcs").apply_to(model)
    drum.deltaP.fix(0.0)
    outlet(drum).temperature.fix(310.0)
    propagate_state(model.fs.arc)
    drum.initialize()
    solve(model)
    cooled = package.si.flash(assert_equilibrium(reactor, [REFORMING, SHIFT]).z, T=310.0, P=25e5)
    water = outlet(reactor).flow_mol.value * (1 - cooled.vapor_fraction)
    assert water > 1 and value(drum.liq_outlet.flow_mol[0]) == pytest.approx(water, rel=1e-6)
