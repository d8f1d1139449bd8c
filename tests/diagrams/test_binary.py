"""Pxy, Txy and global diagrams."""

import numpy as np
import pytest

from reference import diagram_checks
from reference.referee import Model
from thermo_pkg import Compound, InputError, PropertyPackage
from thermo_pkg.diagrams import End


def bump(height, middle, width):
    """A k_ij that splits the liquid over a band of temperatures."""
    return lambda T: height * np.exp(-(((T - middle) / width) ** 2))


SYSTEMS = {
    "I": (["methane", "ethane"], 0.0),
    "II": (["CO2", "ethane"], 0.13),
    "III": (["methane", "H2S"], 0.08),
    "IV": (["CO2", "n-tridecane"], 0.08),
    "V": (["methane", "n-hexane"], 0.0),
    "VI": (["propane", "n-butane"], bump(0.2, 200, 50)),
    "VII": (["methane", "n-hexane"], bump(0.05, 110, 15)),
}


def package(kind):
    names, kij = SYSTEMS[kind]
    return PropertyPackage(names, "PR", kij=kij)


@pytest.mark.parametrize("kind", SYSTEMS)
def test_each_type_is_named_and_its_sections_agree_with_flashes(kind):
    pkg, rng = package(kind), np.random.default_rng(1)
    diagram = pkg.si.global_diagram()
    assert diagram.type == kind
    low, high = sorted(compound.Tc for compound in pkg.compounds)
    beside_end_points = [point.T + shift for point in diagram.end_points for shift in (-0.5, 0.5)]
    for T in (1.01 * low, 0.99 * high, *beside_end_points):
        section = pkg.si.pxy(T)
        assert diagram_checks.regions_of_binary(pkg, section, np.geomspace(2e4, 9e7, 25), rng) == []
        passing = sum(np.count_nonzero(np.diff(line.T > T)) for line in diagram.three_phase_lines)
        assert len(section.three_phase_lines) == passing
    for P in (1e5, 30e5, 60e5, 150e5):
        assert diagram_checks.regions_of_binary(pkg, pkg.si.txy(P), np.linspace(0.6 * low, high, 25), rng) == []


@pytest.mark.parametrize(("names", "types"), [(["methane", "ethane"], ("I", "II")), (["CO2", "water"], ("III",))])
def test_types_with_eppr78(names, types):
    assert PropertyPackage(names, "E-PPR78").global_diagram().type in types


def test_a_critical_end_point_is_that_of_thermopack():
    CO2 = Compound.from_si("CO2", Tc=304.2, Pc=7376500.0, omega=0.225)
    ethane = Compound.from_si("ethane", Tc=305.4, Pc=4883900.0, omega=0.098)
    points = {p.kind: p for p in PropertyPackage([CO2, ethane], "PR", kij=0.13).si.global_diagram().end_points}
    upper = points.pop("upper critical end point")
    assert (upper.T, upper.P) == pytest.approx((187.308, 193061.244), rel=2e-6)
    assert set(points) == {"critical azeotropic end point", "heterogeneous azeotropic end point"}


@pytest.mark.parametrize("kind", ["II", "III", "V"])
def test_the_referee_accepts_the_lines_and_their_end_points(kind):
    pkg = package(kind)
    components = [{"Tc_K": c.Tc, "Pc_Pa": c.Pc, "omega": c.omega} for c in pkg.compounds]
    referee = Model({"eos": "PR76", "components": components, "kij": (SYSTEMS[kind][1] * (1 - np.eye(2))).tolist()})
    diagram = pkg.si.global_diagram()
    states = [(point.T, point.P, point.x) for point in diagram.end_points if "critical end" in point.kind]
    states += [(line.T[5], line.P[5], line.x[5]) for line in diagram.three_phase_lines + diagram.critical_lines]
    for T, P, x in states:
        assert referee.judge(T, P, x.mean(0), np.full(len(x), 1 / len(x)), x) is None


def test_an_isotherm_runs_between_the_vapor_pressures_with_its_azeotrope_on_top():
    pkg = package("II").si
    diagram = pkg.pxy(250.0)
    (curve,), (azeotrope,) = diagram.curves, diagram.azeotropes
    assert curve.ends == (End.PURE, End.PURE)
    assert (curve.x1[[0, -1]].tolist(), curve.y1[[0, -1]].tolist()) == ([0, 1], [0, 1])
    assert curve.P[[0, -1]] == pytest.approx([pkg.saturation(i, T=250.0).P for i in (1, 0)], rel=1e-10)
    bubbles = pkg.flash_many(curve.x[:, 1], T=250.0, vapor_fraction=0.0)
    assert bubbles.P == pytest.approx(curve.P, rel=1e-8)
    assert bubbles.x[:, 0, 0] == pytest.approx(curve.y1, abs=1e-8)
    assert azeotrope.x[0] == pytest.approx(azeotrope.x[1], abs=1e-9)
    assert azeotrope.P >= curve.P.max()


def test_an_azeotropic_isotherm_parts_in_two_below_the_critical_points():
    diagram = package("II").si.pxy(297.0)
    assert [curve.ends for curve in diagram.curves] == [(End.PURE, End.CRITICAL)] * 2


def test_an_island_above_both_critical_pressures_is_found_however_small():
    pkg = package("I").si
    (line,) = pkg.global_diagram().critical_lines
    diagram = pkg.txy(0.9999 * line.P.max())
    assert [curve.ends for curve in diagram.curves] == [(End.CRITICAL, End.CRITICAL)]
    for point in diagram.critical_points:
        assert pkg.critical_point(point.z).P == pytest.approx(diagram.P, rel=1e-8)


@pytest.mark.parametrize("shift", [-1e-2, -1e-4, -1e-7, 0.0, 1e-7, 1e-4, 1e-2])
@pytest.mark.parametrize("compound", [0, 1])
def test_sections_beside_a_pure_critical_point(compound, shift):
    pkg, rng = package("I"), np.random.default_rng(0)
    pure = pkg.compounds[compound]
    isotherm, isobar = pkg.si.pxy(pure.Tc * (1 + shift)), pkg.si.txy(pure.Pc * (1 + shift))
    assert diagram_checks.regions_of_binary(pkg, isotherm, np.linspace(2e5, 60e5, 10), rng) == []
    assert diagram_checks.regions_of_binary(pkg, isobar, np.linspace(180, 310, 10), rng) == []
    assert len(isotherm.curves) <= len(isobar.curves) == 1


def test_steam_distillation_boils_where_the_vapor_pressures_add_up():
    pkg = PropertyPackage(["water", "n-octane"], "E-PPR78")
    diagram = pkg.txy("1 atm")
    (point,) = diagram.three_phase_lines
    pressures = [pkg.saturation(i, T=point.T).P.m_as("atm") for i in (0, 1)]
    assert sum(pressures) == pytest.approx(1, abs=0.02)
    assert sorted(curve.kind for curve in diagram.curves) == ["liquid-liquid", "vapor-liquid", "vapor-liquid"]


def test_a_mixture_that_never_splits_has_an_empty_diagram():
    assert package("I").si.pxy(400.0).curves == ()


def test_two_compounds_of_a_larger_package():
    large = PropertyPackage(["methane", "CO2", "ethane"], "E-PPR78").si
    picked = large.pxy(250.0, compounds=("ethane", "CO2"))
    alone = PropertyPackage(["ethane", "CO2"], "E-PPR78").si.pxy(250.0)
    assert picked.compounds == alone.compounds
    assert picked.azeotropes[0].x == pytest.approx(alone.azeotropes[0].x, abs=1e-8)
    assert large.global_diagram(compounds=(2, 1)).saturation_curves[0].x1.min() == 1
    for compounds in (None, ("CO2",), ("CO2", "CO2"), "CO2"):
        with pytest.raises(InputError, match="two"):
            large.pxy(250.0, compounds=compounds)


def test_bad_input():
    pkg = package("I")
    with pytest.raises(InputError, match="needs a unit"):
        pkg.pxy(250)
    with pytest.raises(InputError, match="must be from"):
        pkg.txy("-1 bar")
    with pytest.raises(InputError, match="both critical points"):
        pkg.global_diagram(T_min="250 K")
