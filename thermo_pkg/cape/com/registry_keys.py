"""The registry's keys by which a host finds the manager. Flowsheets keep these identifiers, so never change them."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from thermo_pkg import __version__
from thermo_pkg.cape.com.components import DESCRIPTION, NAME

Values = dict[str, str | list[str]]


class ComClass(NamedTuple):
    clsid: str
    progid: str
    python_name: str

    @property
    def key(self) -> str:
        return rf"CLSID\{self.clsid}"


MANAGER_CLASS = ComClass("{EFD4AECE-AA48-4BA2-9A59-6FEDE021034C}", "ThermoPkg.PropertyPackageManager", "Manager")
# It is in no category, so no host lists it. A host may create it by its identifier, to load a saved package.
PACKAGE_CLASS = ComClass("{662BAC57-8F74-4F81-AB63-C7945F654AB8}", "ThermoPkg.PropertyPackage", "Package")
OWN_KEYS = tuple(key for each in (MANAGER_CLASS, PACKAGE_CLASS) for key in (each.key, each.progid))
SOURCES = "PackageSources"

_CAPE_OPEN_COMPONENT = "{678C09A1-7D66-11D2-A67D-00105A42887F}"
_PROPERTY_PACKAGE_MANAGER = "{CF51E383-0110-4ED8-ACB7-B50CFDE6908E}"


def registry_keys(server: Path, sources: Sequence[Path]) -> dict[str, Values]:
    """The values of each key under Software\\Classes. The default value's name is empty."""
    keys: dict[str, Values] = {}
    for each in (MANAGER_CLASS, PACKAGE_CLASS):
        keys[each.progid], keys[rf"{each.progid}\CLSID"] = {"": NAME}, {"": each.clsid}
        keys[each.key], keys[rf"{each.key}\ProgID"] = {"": NAME}, {"": each.progid}
        keys[rf"{each.key}\InprocServer32"] = {
            "": str(server),
            "ThreadingModel": "Both",  # any other would need proxies, and so the standard's type library
            "PythonClass": f"thermo_pkg.cape.com.windows.server.{each.python_name}",
        }
    manager = MANAGER_CLASS.key
    keys[manager][SOURCES] = list(map(str, sources))
    for category in (_CAPE_OPEN_COMPONENT, _PROPERTY_PACKAGE_MANAGER):
        keys[rf"{manager}\Implemented Categories\{category}"] = {}
    keys[rf"{manager}\CapeDescription"] = {
        "Name": NAME,
        "Description": DESCRIPTION,
        "About": f"thermo-pkg {__version__}",
        "CapeVersion": "1.1",
        "ComponentVersion": __version__,
        "VendorURL": "",  # some hosts fail on a value that is missing
        "HelpURL": "",
    }
    return keys
