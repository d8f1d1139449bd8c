"""The property package that a simulator calls with its own materials, and the manager that hands packages out."""

from collections.abc import Mapping
from typing import Any

from thermo_pkg import PropertyPackage
from thermo_pkg.basics.files import PathLike
from thermo_pkg.cape.errors import ECapeBadInvOrder, ECapeInvalidArgument, translated
from thermo_pkg.cape.identifiers import Names
from thermo_pkg.cape.mixture import Mixture
from thermo_pkg.cape.routines import Routines


class CapePackage(Routines):
    """A `PropertyPackage` behind the standard's interfaces. It remembers its material, so give each thread its own."""

    def __init__(self, package: PropertyPackage) -> None:
        if not isinstance(package, PropertyPackage):
            raise ECapeInvalidArgument(f"CapePackage takes a PropertyPackage, not {package!r}.")
        self.package, self._mixture = package, Mixture(package, None)
        self._material: tuple[Any, Mixture] | None = None

    def SetMaterial(self, material: Any) -> None:
        """Any object with the methods of ICapeThermoMaterial and GetCompoundList. Its compounds are read now."""
        if not hasattr(material, "GetCompoundList"):
            raise ECapeInvalidArgument(f"{material!r} is no material: it has no GetCompoundList.")
        self._material = material, Mixture(self.package, material.GetCompoundList()[0])

    def UnsetMaterial(self) -> None:
        self._material = None

    def _context(self) -> tuple[Any, Mixture]:
        if self._material is None:
            raise ECapeBadInvOrder("Call SetMaterial first.", "SetMaterial")
        return self._material


class PropertyPackageManager:
    """Packages by name. Each is a `PropertyPackage`, or the path of a package file that is read on request."""

    def __init__(self, packages: Mapping[str, PropertyPackage | PathLike]) -> None:
        self._packages = dict(packages)
        if len({name.casefold() for name in self._packages}) < len(self._packages):
            raise ECapeInvalidArgument(f"Names ignore case, so two of these are the same: {', '.join(packages)}.")

    def GetPropertyPackageList(self) -> list[str]:
        return list(self._packages)

    def GetPropertyPackage(self, PackageName: str) -> CapePackage:
        package = self._packages[Names("property package", self._packages).find(PackageName)]
        with translated():
            return CapePackage(package if isinstance(package, PropertyPackage) else PropertyPackage.load(package))
