"""The commands that register the manager and remove it."""

import os
import winreg
from pathlib import Path

import pytest

from thermo_pkg import ThermoError
from thermo_pkg.cape import com
from thermo_pkg.cli import main


def status_of(*words):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, words)))
    return stop.value.code


def traces():
    """The user's classes, and all that the package keeps in the user's folders but its cache."""
    found = set()
    for path in (r"Software\Classes", r"Software\Classes\CLSID"):
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, path) as key:
            found |= {winreg.EnumKey(key, i) for i in range(winreg.QueryInfoKey(key)[0])}
    files = (path for name in ("APPDATA", "LOCALAPPDATA") for path in Path(os.environ[name]).glob("thermo_pkg/**/*"))
    return found | {path for path in files if "Cache" not in path.parts}


def test_removal_undoes_any_number_of_registrations(gas, tmp_path, capsys, monkeypatch):
    before = traces()
    monkeypatch.chdir(tmp_path)
    gas.save("gas.toml")
    sizes = []
    for _ in range(2):
        assert status_of("register-cape-open", "gas.toml") == 0
        assert f"gas: {tmp_path / 'gas.toml'}" in capsys.readouterr().out
        sizes.append(len(traces()))
    assert sizes[0] == sizes[1] > len(before)
    for message in ("Removed the", "Nothing was registered"):
        assert status_of("unregister-cape-open") == 0
        assert capsys.readouterr().out.startswith(message)
        assert traces() == before


def test_the_users_folder_is_served_and_outlasts_the_registration(gas, start_host):
    own = com.package_folder() / "own.toml"
    gas.save(own)
    host = start_host()
    assert host("list") == ["own", "gas"]
    with pytest.raises(ThermoError, match="Close the simulators"):
        com.unregister()
    host.close()
    assert com.unregister()
    assert start_host()("managers") == [""]
    assert own.exists()
    own.unlink()


@pytest.mark.parametrize(("name", "message"), [("absent.toml", "There is no file or folder"), ("cut.toml", "cut.toml")])
def test_a_bad_file_leaves_the_registration_as_it_was(registered, tmp_path, capsys, name, message):
    (tmp_path / "cut.toml").write_bytes((registered / "gas.toml").read_bytes()[:500])
    before = traces()
    assert status_of("register-cape-open", tmp_path / name) == 1
    assert message in capsys.readouterr().err
    assert traces() == before
