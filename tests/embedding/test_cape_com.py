"""The parts of the COM server that need no Windows. tests_windows has the rest."""

import hashlib
import inspect
import io
import json
import os
import struct

import pytest

from thermo_pkg import PropertyPackage, cape
from thermo_pkg.cape.com import interfaces
from thermo_pkg.cape.com.catalog import find_packages
from thermo_pkg.cape.com.components import Failure, ServedManager, ServedPackage
from thermo_pkg.cape.com.saved_state import SavedState
from thermo_pkg.cli import main

GAS = PropertyPackage(["methane", "propane", "n-hexane"])
MEMBERS = {member.slot_name: (each, member) for each in ServedPackage.interfaces for member in each.members}


def call(package, name, *arguments):
    return package.call(*MEMBERS[name], arguments)


def ln_phi(package):
    call(package, "SetMaterial", cape.Material(cape.CapePackage(GAS)))
    return list(call(package, "CalcAndGetLnPhi", "Liquid", 300.0, 50e5, [0.2, 0.5, 0.3], 1)[0])


DIRECT = list(GAS.si.phase([0.2, 0.5, 0.3], T=300.0, P=50e5, kind="liquid").ln_phi)


@pytest.fixture
def manager(tmp_path):
    GAS.save(tmp_path / "gas.toml")
    return ServedManager([tmp_path])


@pytest.fixture
def saved(manager):
    return manager.GetPropertyPackage("gas").to_bytes()


def test_the_interfaces_hold_every_method_of_the_python_classes():
    for kind, served in [(cape.CapePackage, interfaces.THERMO), (cape.PropertyPackageManager, [interfaces.MANAGER])]:
        methods = {
            name: len(inspect.signature(each).parameters) - 1
            for name, each in inspect.getmembers(kind)
            if name[0].isupper()
        }
        assert methods == {member.name: len(member.inputs) for each in served for member in each.members}


def test_a_folder_offers_its_package_files_and_no_other(manager, tmp_path):
    text = (tmp_path / "gas.toml").read_text("utf-8")
    (tmp_path / "wide.toml").write_text(text, "utf-16")
    (tmp_path / "cut.toml").write_text(text[:500], "utf-8")
    (tmp_path / "pyproject.toml").write_text("[project]\n")
    (tmp_path / "folder.toml").mkdir()
    assert manager.GetPropertyPackageList() == ["cut", "gas", "wide"]
    assert ln_phi(manager.GetPropertyPackage("WIDE")) == DIRECT
    with pytest.raises(cape.ECapeFailedInitialisation, match=r"cut\.toml"):
        manager.GetPropertyPackage("cut").Initialize()


def test_files_of_one_name_go_by_their_paths(manager, tmp_path):
    first, second = tmp_path / "gas.toml", tmp_path / "Gas.pkg"
    assert find_packages([tmp_path, first, tmp_path / "gone"]) == {"gas": first}
    GAS.save(second)
    assert find_packages([tmp_path, second]) == {str(first): first, str(second): second}


def test_a_missing_package_is_named_at_first_use(manager, tmp_path):
    package = manager.GetPropertyPackage("oil")
    with pytest.raises(cape.ECapeFailedInitialisation, match="no property package 'oil'") as caught:
        call(package, "GetNumCompounds")
    assert str(tmp_path) in str(caught.value)
    with pytest.raises(cape.ECapeFailedInitialisation, match="call Load first"):
        ServedPackage().Initialize()
    with pytest.raises(cape.ECapeInvalidArgument, match="needs the name"):
        manager.GetPropertyPackage(None)


def test_what_is_saved_is_the_package_in_use_and_needs_no_file(manager, tmp_path):
    package = manager.GetPropertyPackage("gas")
    package.Initialize()
    call(package, "put_ComponentName", "Gas für Nord")
    PropertyPackage(GAS.names, "PR", kij=0.1).save(tmp_path / "gas.toml")
    stream = io.BytesIO(package.to_bytes() + b"the host's own")
    assert ln_phi(manager.GetPropertyPackage("gas")) != DIRECT
    (tmp_path / "gas.toml").unlink()
    reopened = manager.GetPropertyPackage("gas")
    reopened.load(lambda count: stream.read(min(count, 1000)))
    assert (ln_phi(reopened), reopened.ComponentName, stream.read()) == (DIRECT, "Gas für Nord", b"the host's own")
    assert reopened.to_bytes() == package.to_bytes()
    assert not reopened.is_dirty
    call(reopened, "put_ComponentDescription", "changed")
    assert reopened.is_dirty


def test_version_1_of_the_stream_opens(manager, tmp_path):
    body = json.dumps({"name": "a", "description": "b", "package": (tmp_path / "gas.toml").read_text("utf-8")}).encode()
    stream = b"thermo-pkg state" + struct.pack("<IQ", 1, len(body)) + hashlib.sha256(body).digest() + body
    package = ServedPackage()
    package.load(io.BytesIO(stream).read)
    assert (package.ComponentName, package.ComponentDescription, ln_phi(package)) == ("a", "b", DIRECT)


def test_a_change_of_any_byte_is_refused():
    saved = SavedState("name", "description", "package").to_bytes()
    for i in range(len(saved)):
        for damaged in (saved[:i], saved[:i] + bytes([saved[i] ^ 0x40]) + saved[i + 1 :]):
            with pytest.raises(cape.ECapePersistence, match=r"is damaged|is of version"):
                SavedState.read(io.BytesIO(damaged).read)


def test_after_a_failed_load_the_file_does_not_stand_in_but_a_package_in_use_stays(manager, saved):
    fresh, in_use = manager.GetPropertyPackage("gas"), manager.GetPropertyPackage("gas")
    in_use.Initialize()
    for package in (fresh, in_use):
        with pytest.raises(cape.ECapePersistence, match="cut short"):
            package.load(io.BytesIO(saved[:-1]).read)
    with pytest.raises(cape.ECapePersistence, match="cut short"):
        fresh.Initialize()
    fresh.load(io.BytesIO(saved).read)
    assert ln_phi(in_use) == ln_phi(fresh) == DIRECT


def test_a_saved_package_whose_plugin_is_missing_names_it(saved):
    state = SavedState.read(io.BytesIO(saved).read)
    foreign = state._replace(package=state.package.replace('equation_of_state = "PR"', 'equation_of_state = "house"'))
    with pytest.raises(cape.ECapePersistence, match=r"^The saved property package: .*house"):
        ServedPackage().load(io.BytesIO(foreign.to_bytes()).read)


def test_a_failure_has_the_standards_name_and_code(manager):
    package = manager.GetPropertyPackage("gas")
    with pytest.raises(cape.ECapeUser) as caught:
        call(package, "GetTDependentProperty", ["vaporPressure"], 300.0, ["methane"])
    package.failure = Failure.of(caught.value, "ICapeThermoCompounds", "GetTDependentProperty")
    assert (call(package, "get_name"), call(package, "get_code")) == ("ECapeThrmPropertyNotAvailable", 0x80040520)
    assert Failure.of(KeyError("x"), "", "")[:3] == (0x80040501, "ECapeUnknown", "KeyError: 'x'")


@pytest.mark.skipif(os.name == "nt", reason="it would change the user's registration")
@pytest.mark.parametrize("command", ["register-cape-open", "unregister-cape-open"])
def test_the_commands_need_windows(command, capsys):
    with pytest.raises(SystemExit, match="1"):
        main([command])
    assert "only Windows has" in capsys.readouterr().err
