"""The server inside a .NET process that knows nothing of Python, with cothermo-socket's unchanged assembly."""

import shutil

import pytest

from thermo_pkg import PropertyPackage, cape
from thermo_pkg.cape import com

Z = [0.2, 0.5, 0.3]
KINDS = {
    ("T", "P"): "TP",
    ("P", "H"): "PH",
    ("T", "H"): "TH",
    ("T", "vapor_fraction"): "TVf",
    ("P", "vapor_fraction"): "PVf",
}


def expected(package, z=Z, **given):
    """T, P, the vapor fraction, x and y. An absent phase has the feed's composition."""
    state = package.si.flash(z, **given, solids="warn")
    x, y = (phase.x if phase else z for phase in (next(iter(state.liquids), None), state.vapor))
    return [state.T, state.P, state.vapor.fraction if state.vapor else 0.0, *x, *y]


def assert_flashes_alike(host, package, z=Z, **given):
    found = host.numbers("flash", KINDS[tuple(given)], *given.values(), *z)
    assert found == pytest.approx(expected(package, z, **given), rel=1e-12)


def loader():
    (folder,) = (com.package_folder().parents[2] / "Local/thermo_pkg/cape-open").iterdir()
    return folder


@pytest.mark.parametrize("apartment", ["STA", "MTA"])
def test_the_client_finds_the_package_and_its_flashes_match_direct_ones(start_host, gas, apartment):
    host = start_host(apartment)
    assert host("managers") == ["thermo_pkg"]
    assert host("choose", "gas") == ["gas"]
    assert host("compounds") == list(gas.names)
    assert host.numbers("masses") == [1e3 * compound.molar_mass for compound in gas.compounds]
    state = gas.si.flash(Z, T=330.0, P=20e5)
    for given in [
        {"T": 330.0, "P": 20e5},
        {"P": 5e5, "H": state.H},
        {"P": 10e5, "vapor_fraction": 0.7},
        {"T": 320.0, "vapor_fraction": 0.25},
        {"T": 500.0, "P": 1e5},
        {"P": 10e5, "vapor_fraction": 0.0},
        {"T": 250.0, "P": 90e5},
        {"T": 320.0, "vapor_fraction": 1.0},
        {"T": 330.0, "H": state.H},
    ]:
        assert_flashes_alike(host, gas, **given)
    (liquid,) = state.liquids
    for name, value in {"Density": 1 / liquid.V, "Enthalpy": liquid.H}.items():
        assert host.numbers("property", name, "Liquid", 330.0, 20e5, *liquid.x) == pytest.approx([value], 1e-12)


def test_a_pure_fluid_and_three_phases_from_files_added_after_registering(start_host, registered):
    pure, wet = PropertyPackage(["propane"]), PropertyPackage(["methane", "n-decane", "water"])
    host = start_host()
    assert host("list") == ["gas"]
    pure.save(registered / "propane.toml")
    wet.save(registered / "wet.toml")
    assert host("list") == ["gas", "propane", "wet"]
    host("get", "propane")
    assert_flashes_alike(host, pure, [1.0], T=300.0, vapor_fraction=0.4)
    assert_flashes_alike(host, pure, [1.0], P=5e5, H=pure.si.flash([1.0], P=5e5, vapor_fraction=0.3).H)
    host("get", "WET")
    assert len(wet.si.flash(Z, T=330.0, P=10e5).phases) == 3
    assert_flashes_alike(host, wet, T=330.0, P=10e5)


def test_the_variables_of_another_python_do_no_harm(start_host, gas, tmp_path):
    (tmp_path / "numpy.py").write_text("raise SystemExit")
    host = start_host(PYTHONHOME=str(tmp_path), PYTHONPATH=str(tmp_path))
    host("get", "gas")
    assert_flashes_alike(host, gas, T=330.0, P=20e5)


def test_other_threads_flash_and_release_while_the_first_one_waits(start_host, gas):
    host = start_host("MTA")
    host("get", "gas")
    assert host.numbers("threads", "TP", 330.0, 20e5, *Z) == pytest.approx(4 * expected(gas, T=330.0, P=20e5), 1e-12)
    host("collect")
    assert host("list") == ["gas"]


def test_a_flowsheet_reopens_alike_after_its_file_has_changed_or_gone(start_host, gas, registered, tmp_path):
    first = start_host()
    first("get", "gas")
    first("name", "Gas für Nord")
    dirty, clean, promised = first.numbers("save", tmp_path / "saved")
    assert (dirty, clean, promised) == (0, 1, (tmp_path / "saved").stat().st_size)
    first("save-with-class", tmp_path / "with class")
    before = first("flash", "TP", 330.0, 20e5, *Z)

    second = start_host()
    PropertyPackage(gas.names, "PR", kij=0.1).save(registered / "gas.toml")
    second("get", "gas")
    assert second("flash", "TP", 330.0, 20e5, *Z) != before
    second("get", "gas")
    second("load", tmp_path / "saved")
    assert second("flash", "TP", 330.0, 20e5, *Z) == before

    shutil.rmtree(registered)
    second("get", "gas")
    second("load", tmp_path / "saved")
    second("initialize")
    assert (second("name"), second("flash", "TP", 330.0, 20e5, *Z)) == (["Gas für Nord"], before)
    second("load-with-class", tmp_path / "with class")
    assert second("flash", "TP", 330.0, 20e5, *Z) == before


def test_errors_reach_the_host_which_then_goes_on(start_host, gas, tmp_path):
    host = start_host()
    host("get", "gaz")
    assert host.failure("initialize").startswith("0x8004050f There is no property package 'gaz'. Did you mean 'gas'?")
    host("get", "gas")
    assert "but must be from" in host.failure("flash", "TP", -5.0, 1e5, *Z)
    code, *where, description = host("error")
    assert int(code) & 0xFFFFFFFF == cape.ECapeOutOfBounds.code
    assert where == ["ICapeThermoEquilibriumRoutine", "CalcEquilibrium"] and description.startswith("T is -5")
    assert "takes 3 finite numbers" in host.failure("flash", "TP", 300.0, 1e5, 0.5, 0.5)
    host("save", saved := tmp_path / "saved")
    saved.write_bytes(saved.read_bytes()[:-1])
    assert host.failure("load", saved).startswith("0x80040513 The saved property package is damaged: it is cut short")
    assert_flashes_alike(host, gas, T=330.0, P=20e5)


def test_a_warning_goes_to_the_hosts_log(start_host, registered):
    PropertyPackage(["methane", "water"]).save(registered / "wet.toml")
    host = start_host()
    host("get", "wet")
    host("initialize")
    host("flash", "TP", 278.0, 100e5, 0.9, 0.1)
    (line,) = host("log")
    assert line.startswith("thermo_pkg: ") and "hydrate" in line


def test_a_host_that_traps_floating_point_errors_compiles_flashes_and_keeps_its_setting(start_host, gas, tmp_path):
    host = start_host(THERMO_PKG_CACHE=str(tmp_path / "empty"))
    trapping = host("traps", "0", "1c")  # invalid operations, division by zero and overflow
    host("get", "gas")
    assert_flashes_alike(host, gas, [0.0, 0.5, 0.5], P=10e5, vapor_fraction=0.5)
    assert host("traps", "0", "0") == trapping


@pytest.mark.parametrize(("gone", "missing"), [("site-packages", "comtypes"), ("Lib", "ctypes")])
def test_an_environment_that_is_gone_is_logged_and_does_not_end_the_host(start_host, gone, missing):
    settings = loader() / "sitecustomize.py"
    settings.write_text(settings.read_text("utf-8").replace(f"\\\\{gone}", "\\\\gone"), "utf-8")
    host = start_host()
    assert host.failure("list").startswith("0x8004")
    assert host("managers") == ["thermo_pkg"]
    assert f"No module named '{missing}'" in (loader() / "errors.log").read_text("utf-8")


def test_registering_again_while_a_host_runs(start_host, gas, registered):
    host = start_host()
    host("get", "gas")
    com.register([registered])
    assert_flashes_alike(host, gas, T=330.0, P=20e5)
    assert start_host()("list") == ["gas"]
