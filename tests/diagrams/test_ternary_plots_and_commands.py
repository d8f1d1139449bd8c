"""Pictures on the triangle, and the commands that make them."""

import csv
import shlex
from pathlib import Path

import numpy as np
import pytest

from thermo_pkg import Compound, InputError, PropertyPackage, ThermoWarning
from thermo_pkg.cli import app
from thermo_pkg.data import Measurements

pytestmark = pytest.mark.usefixtures("plotting_in_a_folder")
NAMES = ["ethanol", "water", "benzene"]


@pytest.fixture
def run(capsys):
    def run(line):
        app(shlex.split(line), standalone_mode=False)
        return capsys.readouterr().out

    return run


@pytest.fixture(scope="module")
def pkg():
    return PropertyPackage(NAMES)


def drawn(axes, label):
    """As fractions, with the first compound on top and the third on the right."""
    across, up = next(line for line in axes.lines if line.get_label() == label).get_xydata().T
    first = up / np.sqrt(0.75)
    return np.c_[first, 1 - across - first / 2, across - first / 2]


def rows_of(name):
    with Path(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_plot_is_by_moles_or_by_mass(pkg):
    diagram = pkg.ternary("25 degC", "1 atm")
    z = diagram.plait_points[0].z
    assert drawn(diagram.plot(), "plait point")[0] == pytest.approx(z)
    axes = diagram.plot(by_mass=True, T_unit="degC", P_unit="atm")
    assert drawn(axes, "plait point")[0] == pytest.approx(pkg.phase(z, T="25 degC", P="1 atm").mass_fractions)
    assert axes.get_title() == "ethanol + water + benzene at 25 °C and 1 atm (auto)"


def test_by_mass_needs_molar_masses():
    compounds = ["benzene", "toluene", Compound.from_si("oil", Tc=600.0, Pc=3e6, omega=0.3)]
    with pytest.raises(InputError, match="molar mass of oil"):
        PropertyPackage(compounds, "PR", kij=0).ternary("300 K", "1 atm").plot(by_mass=True)


def test_measured_tie_lines_in_any_order_of_the_compounds(pkg):
    made_up = {"x1": 0.1, "x2": 0.7, "x1_beta": 0.6, "x2_beta": 0.1}
    data = Measurements.from_si(compounds=["water", "benzene", "ethanol"], T=[298.15, 320], P=1e5, **made_up)
    diagram = pkg.ternary("25 degC", "1 atm")
    line = drawn(diagram.plot(measured=data), "measured tie line")
    assert line[:-1] == pytest.approx(np.array([[0.2, 0.1, 0.7], [0.3, 0.6, 0.1]]))
    with pytest.warns(ThermoWarning, match="None of the 1 measured rows"):
        diagram.plot(measured=data.select([1]))
    with pytest.raises(InputError, match="The diagram is of ethanol"):
        diagram.plot(measured=Measurements.from_si(compounds=["water", "ethanol"], T=298.15, x1=0.5))


def test_a_map_shows_measured_vapors_and_shares_its_triangle(pkg):
    data = Measurements.from_si(compounds=NAMES, T=340, P=[101325, 5e4], x1=0.7, x2=0.2, y1=0.5, y2=0.15)  # made up
    axes = pkg.residue_curves("1 atm", count=1).plot(measured=data)
    assert drawn(axes, "measured vapor") == pytest.approx(np.array([[0.5, 0.15, 0.35]]))
    assert drawn(axes, "unstable node")[0] == pytest.approx(pkg.azeotropes(P="1 atm")[0].z)
    pkg.ternary("25 degC", "1 atm").plot(axes)
    assert [text.get_text() for text in axes.texts].count("water") == 1


def test_azeotropes_command(run, pkg):
    found = pkg.si.azeotropes(P=101325.0)
    assert run("azeotropes ethanol water benzene -P '1 atm' --csv a.csv --plot a.png") == f"{found}\n"
    assert [float(row["T / K"]) for row in rows_of("a.csv")] == [each.T for each in found]
    assert float(rows_of("a.csv")[0]["z(water)"]) == found[0].z["water"]
    assert "P, bar" in run("azeotropes ethanol water -T '350 K' --plot b.png")
    assert run("azeotropes benzene toluene -P '1 atm' --csv none.csv").startswith("No azeotrope")
    assert rows_of("none.csv") == []
    assert all(Path(name).read_bytes().startswith(b"\x89PNG") for name in ("a.png", "b.png"))
    for line, message in [
        ("ethanol water", "either -T or -P"),
        ("water -P '1 atm'", "two compounds or more"),
        ("ethanol water benzene toluene -P '1 atm' --plot c.png", "two or three compounds"),
    ]:
        with pytest.raises(InputError, match=message):
            run(f"azeotropes {line}")


def test_ternary_command(run):
    Path("ties.csv").write_text("T / K,x1,x2,x1_beta,x2_beta\n298.15,0.1,0.02,0.2,0.79\n")  # made up
    out = run(
        "ternary ethanol water benzene -T '25 degC' -P '1 atm' --data ties.csv --plot t.svg --csv t.csv --by-mass"
    )
    assert "type I\n" in out
    assert all(text in Path("t.svg").read_text("utf-8") for text in ("measured tie line", "Mass fraction of water"))
    assert {"curve", "kind", "T / K", "P / Pa", "phase 2: x(benzene)"} < set(rows_of("t.csv")[0])


def test_residue_curves_command(run):
    out = run("residue-curves acetone chloroform methanol -P '1 atm' --count 2 --plot r.png --csv r.csv")
    assert out.count("unstable node") == 2
    kinds = {row["curve"]: row["kind"] for row in rows_of("r.csv")}
    assert list(kinds.values()) == ["residue curve"] * 2 + ["boundary"] * 4


def test_rows_are_those_of_the_table():
    package = PropertyPackage(["ethanol", "water", "benzene"])
    layers = package.ternary("25 degC", "1 atm")
    for result in (layers, layers.regions[0], package.flash_many([1, 1, 1], T="300 K", P="1 atm")):
        frame = result.to_pandas()
        assert [row["T"] for row in result.to_rows()] == list(frame["T"]) and list(result.to_rows()[0]) == list(frame)
