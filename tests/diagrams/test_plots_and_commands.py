"""Pictures of diagrams, and the commands that make them and tables."""

import csv
import shlex

import numpy as np
import pytest
from matplotlib import pyplot

from thermo_pkg import Compound, InputError, PropertyPackage, ThermoWarning
from thermo_pkg.cli import main
from thermo_pkg.data import Measurements

pytestmark = pytest.mark.usefixtures("plotting_in_a_folder")


@pytest.fixture
def run(capsys):
    def run(line):
        with pytest.raises(SystemExit) as stop:
            main(shlex.split(line))
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture(scope="module")
def pkg():
    return PropertyPackage(["CO2", "ethane"])


def drawn(axes, label):
    return next(line for line in axes.lines if line.get_label() == label).get_xydata()


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_plot_is_in_the_units_asked_for(pkg):
    envelope, (_, given) = pkg.envelope([0.3, 0.7]), pyplot.subplots()
    axes = envelope.plot(given, T_unit="degF", P_unit="psi")
    (point,) = envelope.critical_points
    assert axes is given
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Temperature / °F", "Pressure / psi")
    assert drawn(axes, "critical point")[0] == pytest.approx([point.T.m_as("degF"), point.P.m_as("psi")])
    assert point.P.m_as("psi") < axes.get_ylim()[1] < 1.3 * point.P.m_as("psi")
    with pytest.raises(InputError, match="must be a pressure"):
        envelope.plot(P_unit="K")


def test_a_second_diagram_leaves_the_first_in_view(pkg):
    axes = pkg.pxy("220 K").plot(pkg.pxy("280 K").plot())
    assert axes.get_ylim()[0] < 5 < 45 < axes.get_ylim()[1]


def test_measured_rows_are_picked_and_turned_to_the_diagrams_order(pkg):
    data = Measurements.from_si(compounds=["ethane", "carbon dioxide"], T=[250.1, 260], P=[2e6, 3e6], x1=[0.7, 0.5])
    assert drawn(pkg.pxy("250 K").plot(measured=data), "measured liquid") == pytest.approx(np.array([[0.3, 20]]))
    assert drawn(pkg.txy("30 bar").plot(measured=data), "measured liquid") == pytest.approx(np.array([[0.5, 260]]))
    assert drawn(pkg.envelope([3, 7]).plot(measured=data), "measured liquid") == pytest.approx(np.array([[250.1, 20]]))
    critical = Measurements.from_si(Tc=[291.0], Pc=[58e5], z1=[0.5])
    assert drawn(pkg.global_diagram().plot(measured=critical), "measured critical point").tolist() == [[291, 58]]


def test_measured_rows_that_do_not_belong(pkg):
    diagram = pkg.pxy("250 K")
    with pytest.warns(ThermoWarning, match="None of the 1 measured rows"):
        diagram.plot(measured=Measurements.from_si(T=[200.0], P=[2e5], x1=[0.5]))
    with pytest.raises(InputError, match="The diagram is of"):
        diagram.plot(measured=Measurements.from_si(compounds=["CO2", "argon"], T=[250.0], P=[2e6], x1=[0.5]))


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("envelope methane=9 n-butane=1 water=0.1 --vapor-fraction 0.5", "three-phase"),
        ("envelope propane", "saturation"),
        ("pxy CO2 ethane -T '250 K' --data vle.csv --unit P=bar", "azeotrope"),
        ("pxy CO2 ethane -T '500 K'", "at 500 K"),
        ("txy water benzene -P '1 atm' --T-unit degC", "three-phase line"),
        ("global-diagram CO2 water --model E-PPR78", "type III"),
    ],
)
def test_a_command_prints_draws_and_writes(run, tmp_path, line, text):
    (tmp_path / "vle.csv").write_text("T / K,P,x_CO2\n250,20,0.4\n")
    status, out, _ = run(f"{line} --plot out.svg --csv out.csv")
    assert (status, text in out) == (0, True)
    assert ("measured liquid" in (tmp_path / "out.svg").read_text(encoding="utf-8")) == ("--data" in line)
    assert (len(rows_of(tmp_path / "out.csv")) > 20) == ("500 K" not in line)


def test_the_csv_of_an_envelope_holds_its_points(run, tmp_path, pkg):
    run("envelope CO2=0.3 ethane=0.7 --max-phases 2 --csv out.csv")
    found = [float(row["P / Pa"]) for row in rows_of(tmp_path / "out.csv")]
    assert found == pytest.approx(pkg.si.envelope([0.3, 0.7], max_phases=2).P)


@pytest.mark.filterwarnings("always::thermo_pkg.SolidWarning")
def test_a_table_holds_the_flashes_of_its_grid(run, tmp_path, pkg):
    status, out, err = run("table CO2=1 ethane=1 -P '1:100:3:log bar' -H '-300:0:15 kJ/kg' -o t.csv")
    rows = rows_of(tmp_path / "t.csv")
    assert (status, out, len(rows)) == (0, "Wrote 45 rows to t.csv.\n", 45)
    assert not err
    expected = pkg.flash([1, 1], P="10 bar", H="-150 kJ/kg").si
    found = [float(rows[22][name]) for name in ("T / K", "P / Pa", "density / (kg/m3)", "vapor_fraction")]
    assert found == pytest.approx([expected.T, 1e6, expected.density, expected.vapor_fraction], rel=1e-9)


def test_a_table_keeps_and_reports_the_points_that_fail(run, tmp_path):
    status, _, err = run("table propane -T '0,200 degC' --vapor-fraction 0.5 --properties P,n_phases -o t.csv")
    good, bad = rows_of(tmp_path / "t.csv")
    assert (status, "1 of the points failed" in err) == (1, True)
    assert (float(good["P / Pa"]), good["n_phases"], good["error"]) == (pytest.approx(4.745e5, rel=0.01), "2", "")
    assert (bad["T / K"], bad["P / Pa"], bad["n_phases"], bad["error"] in err) == ("473.15", "", "", True)


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("table CO2 -T '300 K' -o t.csv", "takes two"),
        ("table CO2 -T 300:400:3 -P '1 bar' -o t.csv", "needs a unit"),
        ("table CO2 -T '300:400 K' -P '1 bar' -o t.csv", "first:last:count"),
        ("table CO2 -T '300:400:1 K' -P '1 bar' -o t.csv", "needs 2 to"),
        ("table CO2 -T '300 K' -P '0:1:3:log bar' -o t.csv", "one sign"),
        ("table CO2 -T '300 bar' -P '1 bar' -o t.csv", "must be a temperature"),
        ("table CO2 -T '-5,300 K' -P '1 bar' -o t.csv", "must be from"),
        ("table CO2 -T '300 K' -P '1 bar' --properties color -o t.csv", "no 'color'"),
        ("pxy CO2 ethane -T '250 K' --plot t.csv", ".png"),
        ("pxy CO2 ethane -T '250 K' --data t.csv", "--plot"),
    ],
)
def test_bad_input_leaves_the_old_file(run, tmp_path, line, text):
    (tmp_path / "t.csv").write_text("old")
    status, _, err = run(line)
    assert (status, text in err, (tmp_path / "t.csv").read_text()) == (1, True, "old")


def test_a_gas_is_drawn_without_its_cold_liquids_unless_it_is_drawn_whole():
    gas = {"CO2": 2, "C1": 90, "C2": 6, "nC4": 1.5, "nC7": 0.5}
    envelope = PropertyPackage(list(gas), "tc-PR").si.envelope(gas)
    (split,) = (curve for curve in envelope.curves if curve.kind == "liquid-liquid" and curve.P.min() < 1e6)
    assert split.T.max() < 153
    axes, whole = envelope.plot(), envelope.plot(whole=True)
    assert {"dew", "bubble", "cricondentherm"} <= set(axes.get_legend_handles_labels()[1])
    assert ["liquid-liquid" in each.get_legend_handles_labels()[1] for each in (axes, whole)] == [False, True]
    assert 1 < axes.get_ylim()[1] * 1e5 / envelope.cricondenbar.P < 1.2
    assert axes.get_xlim()[0] == pytest.approx(split.T[0])


def test_the_shading_of_an_open_region_reaches_the_edge_of_the_view():
    axes = PropertyPackage(["methane", "H2S"], "tc-PR").envelope([7, 3]).plot()
    assert axes.patches[0].get_xy()[:, 0].min() <= axes.get_xlim()[0]


@pytest.mark.parametrize("name", ["cut_$1_$2", r"$\frac$ x"])
def test_a_name_with_dollars_stays_text(name, tmp_path):
    pkg = PropertyPackage([Compound(name, Tc="507 K", Pc="30 bar", omega=0.3), "n-heptane"], "PR", kij=0)
    for diagram in (pkg.txy("1 atm"), pkg.envelope([1, 1])):
        axes = diagram.plot()
        axes.figure.savefig(tmp_path / "plot.png")
        assert name in axes.get_title()
