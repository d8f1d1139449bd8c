"""Every rule conforms, is resolved for good, and refuses bad parameters."""

import itertools
import pickle
import runpy
import warnings
from pathlib import Path

import attrs
import numpy as np
import pytest

from thermo_pkg import (
    ActivityModel,
    InputError,
    PluginError,
    PropertyPackage,
    activity_model,
    kij_correlation,
    mixing_rule,
)
from thermo_pkg.interfaces.registry import ACTIVITY, ALPHA, KIJ, MIXING, registry
from thermo_pkg.testing import assert_identities, assert_mixing_rule_conforms

NAMES = ["CO2", "n-butane", "benzene"]
RANKS = {"124-38-9": 1, "106-97-8": 2, "71-43-2": 3}
ALL_GROUPS = itertools.combinations(["CO2", "CH3", "CH2", "CHaro"], 2)
INTERACTIONS = {pair: (4e7 + 2e7 * k, 1e8) for k, pair in enumerate(ALL_GROUPS)}


def by_pair(compounds, value, leave_out=()):
    """`value` of the ranks of each two different compounds, the lower first, whatever their order in the package."""
    ranks = [RANKS[compound.cas] for compound in compounds]
    pairs = itertools.permutations(enumerate(ranks), 2)
    return {(i, j): value(r, s) for (i, r), (j, s) in pairs if r < s and (r, s) not in leave_out}


def huron_vidal(name, value, s=1.0, leave_out=()):
    return lambda compounds: mixing_rule(
        "huron-vidal", activity=activity_model(name, parameters=by_pair(compounds, value, leave_out)), s=s
    )


def energies(r, s):
    return 90.0 * r, 150.0 - 70 * s


RULES = {
    "van-der-waals": lambda c: mixing_rule(
        "van-der-waals",
        kij=by_pair(c, lambda r, s: kij_correlation("stryjek", k0=0.03 * r, kT=1e-4 * s), [(2, 3)]),
        lij=by_pair(c, lambda r, s: 0.01 * (r + s)),
        s=2,
    ),
    "pr-van-laar": lambda c: mixing_rule(
        "van-der-waals", kij=by_pair(c, lambda r, s: kij_correlation("van-laar", A=4e7 * r, B=3e7 * s))
    ),
    "ideal": lambda c: mixing_rule("van-der-waals", kij=kij_correlation("ideal")),
    "converted": lambda c: mixing_rule("converted", model="SRK", kij=by_pair(c, lambda r, s: 0.02 * (r + s))),
    "e-ppr78": lambda c: mixing_rule("e-ppr78"),
    "bounded-e-ppr78": lambda c: mixing_rule("bounded-e-ppr78"),
    "ppr78": lambda c: mixing_rule("ppr78", s=1.5),
    "arp": lambda c: mixing_rule("arp", interactions=INTERACTIONS, lengths=[3 * RANKS[each.cas] for each in c]),
    "tc-PR-Wilson": lambda c: mixing_rule("residual-wilson", parameters=by_pair(c, energies, [(1, 3)])),
    "wilson": huron_vidal("wilson", energies, leave_out=[(1, 2)]),
    "nrtl": huron_vidal("nrtl", lambda r, s: (*energies(r, s), 0.1 * (r + s)), s=2),
    "covolume-nrtl": huron_vidal(
        "covolume-nrtl", lambda r, s: (*energies(r, s), 80.0 * s, -60.0, 40.0, 70.0 * r, 0.2, 0.1 * s)
    ),
    "bounded-kij": lambda c: mixing_rule(
        "van-der-waals",
        kij=by_pair(c, lambda r, s: kij_correlation("bounded", k0=0.03 * r, k1=-0.02 * s, k2=0.04, origin="a test")),
    ),
    "uniquac": huron_vidal("uniquac", energies),
    "residual-uniquac": huron_vidal("residual-uniquac", energies, s=1.5),
    "van-laar": huron_vidal("van-laar", lambda r, s: (3e7 * r, s - 2.5)),
}


def package(name):
    return PropertyPackage(NAMES, "tc-PR", mixing=RULES[name](PropertyPackage(NAMES, "tc-PR").compounds))


@pytest.mark.parametrize("name", RULES)
def test_conformance(name):
    """It holds the identities, the compiled form against the NumPy one, and the splitting of a compound."""
    assert_mixing_rule_conforms(RULES[name], compounds=NAMES)


@pytest.mark.parametrize("name", ["wilson", "nrtl", "covolume-nrtl", "uniquac", "van-laar"])
def test_more_compounds_than_lanes(name):
    names = ["N2", "CO2", "methane", "ethane", "propane", "n-butane", "benzene", "toluene", "cyclohexane", "H2S"]
    scales = np.array(registry().entry(ACTIVITY, name).item.parameter_scales)
    random = np.random.default_rng(1)
    pairs = {pair: scales * random.random(len(scales)) for pair in list(itertools.combinations(range(10), 2))[::2]}
    rule = mixing_rule("huron-vidal", activity=activity_model(name, parameters=pairs), s=1.5)
    assert_identities(PropertyPackage(names, "tc-PR", mixing=rule), states=[(300.0, 2e7, None)])


@pytest.mark.parametrize("T", [210.0, 190.0, 160.0, 140.0, 100.0])
def test_pairs_that_are_held_in_the_cold_keep_their_derivatives(T):
    pkg = PropertyPackage(["water", "oxygen", "H2S", "acetone", "chloroform"], solids=False)
    assert_identities(pkg, states=[(T, 2e7, None)])


def rebuilt(value):
    """A copy through plain data and registered classes alone."""
    if attrs.has(type(value)):
        assert any(registry().name_of(kind, value) for kind in (MIXING, ACTIVITY, KIJ, ALPHA)), type(value)
        return type(value)(**{key: rebuilt(item) for key, item in attrs.asdict(value, recurse=False).items()})
    if isinstance(value, dict):
        assert all(type(i) is type(j) is int for i, j in value)
        return {key: rebuilt(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(map(rebuilt, value))
    assert type(value) in (float, str)
    return value


@pytest.mark.parametrize("name", RULES)
def test_a_resolved_rule_is_plain_data_and_stays_as_it_is(name):
    pkg = package(name)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        again = PropertyPackage(NAMES, "tc-PR", mixing=rebuilt(pkg.mixing_rule))
    assert again.mixing_rule == pkg.mixing_rule
    assert list(again.report()) == list(pkg.report())
    first, second = (each.si.flash([1, 1, 1], T=350, P=2e6) for each in (pkg, pickle.loads(pickle.dumps(again))))
    assert first.H == second.H


@pytest.mark.parametrize("name", ["e-ppr78", "tc-PR-Wilson"])
def test_a_resolved_rule_refuses_other_compounds(name):
    with pytest.raises(InputError, match="holds the parameters of carbon dioxide"):
        PropertyPackage(NAMES[::-1], "tc-PR", mixing=package(name).mixing_rule)


def test_covolume_of_hard_spheres():
    pkg = PropertyPackage(["methane", "n-decane"], "PR", mixing=mixing_rule("van-der-waals", s=3, lij=0.1, kij=0))
    b1, b2 = pkg.components.b
    b12 = 0.9 * ((np.cbrt(b1) + np.cbrt(b2)) / 2) ** 3
    V = pkg.si.phase([0.5, 0.5], T=1000, P=1e10).V
    assert V - 8.31446 * 1000 / 1e10 == pytest.approx((b1 + b2 + 2 * b12) / 4, rel=1e-4)


@attrs.frozen
class Margules(ActivityModel):
    A: float

    def excess_gibbs(self, T, x):
        return self.A / T * x[0] * x[1]


def test_a_third_partys_activity_model():
    pkg = PropertyPackage(["acetone", "n-hexane"], "tc-PR", mixing=mixing_rule("huron-vidal", activity=Margules(400.0)))
    assert_identities(pkg)
    assert pkg.si.excess([0.3, 0.7], T=300, P=1e10).H == pytest.approx(8.31446 * 400 * 0.21, rel=0.02)


def test_the_suite_catches_schwartzentruber_and_renon():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "schwartzentruber_renon.py"))
    rule = example["SchwartzentruberRenon"]({(example["ETHANOL"], example["WATER"]): (-0.09, 0.02)})
    with pytest.raises(AssertionError, match="Michelsen and Kistenmacher"):
        assert_mixing_rule_conforms(rule, compounds=["ethanol", "water"])
    pkg = PropertyPackage(["ethanol", "water"], "tc-PR", mixing=rule)
    assert pkg.si.kij(350, [0.8, 0.2])[0, 1] == pytest.approx(-0.09 + 0.02 * 0.6)
    boiling = pkg.si.flash([0.3, 0.7], P=1e5, vapor_fraction=0.4)
    assert pkg.si.flash([0.3, 0.7], P=1e5, H=boiling.H).T == pytest.approx(boiling.T)


@pytest.mark.parametrize(
    ("name", "keywords", "message"),
    [
        ("van-der-waals", {"s": 0}, "between 0.1 and 10"),
        ("van-der-waals", {"lij": 1.0}, "below 1"),
        ("van-der-waals", {"lij": lambda T: 0.1}, "must be a constant"),
        ("van-der-waals", {"kij": {("CO2", "water"): 0.1}}, "does not name one of"),
        ("huron-vidal", {"activity": "unifac"}, "No plugin supplies"),
        ("huron-vidal", {"activity": 3}, "instance of ActivityModel"),
        ("huron-vidal", {"activity": "nrtl", "fallback": "residual-wilson"}, "fallback must be"),
        ("residual-wilson", {"parameters": {(0, 1): 100.0}}, r"takes \(A12, A21\)"),
        ("residual-wilson", {"parameters": {(0, 1): (1.0, np.nan)}}, "A21 of carbon dioxide"),
        ("residual-wilson", {"parameters": {(0, 1): (1.0, 2.0), (1, 0): (1.0, 2.0)}}, "two different values"),
        ("residual-wilson", {"parameters": {frozenset((0, 1)): (1.0, 2.0)}}, "order of a pair"),
        ("residual-wilson", {"parameters": [1.0, 2.0]}, "must map pairs"),
        ("residual-wilson", {"volumes": {"CO2": -1.0}}, "positive"),
        ("residual-wilson", {"volumes": [1e-5]}, "list 3 values"),
        ("e-ppr78", {"interactions": {("CH3", "CH2"): 1.0}}, "maps two groups"),
        ("e-ppr78", {"interactions": {("CH3", "CH2"): (0.0, 1.0)}}, "cannot be zero"),
        ("e-ppr78", {"interactions": {("CH3", "Ch2"): (1.0, 1.0)}}, "unknown group 'Ch2'"),
        ("e-ppr78", {"groups": {"CO2": {"CO2": -1}}}, "positive"),
        ("arp", {"interactions": INTERACTIONS, "lengths": {"CO2": 1}}, "lacks n-butane"),
        ("converted", {"kij": 0.1, "model": "SKR"}, "No plugin supplies the model"),
    ],
)
def test_bad_parameters(name, keywords, message):
    with pytest.raises(InputError, match=message):
        PropertyPackage(NAMES, "tc-PR", mixing=mixing_rule(name, **keywords))


def test_a_kij_function_that_cannot_be_differentiated():
    with pytest.raises(PluginError, match=r"carbon dioxide \+ benzene cannot be differentiated"):
        PropertyPackage(NAMES, "tc-PR", kij={("CO2", "benzene"): lambda T: 0.1 if T < 300 else 0.2})


def test_a_kij_function_with_a_kink_or_none_of_T():
    functions = {(0, 1): lambda T: 0.1 + 1e-3 * np.maximum(T - 333, 0), (0, 2): lambda T: 0.07}
    assert_identities(PropertyPackage(NAMES, "tc-PR", kij=functions), states=[(330.0, 1e7, None), (336.0, 1e7, None)])
