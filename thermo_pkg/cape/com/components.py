"""The manager and the package as a host sees them, in plain Python: their names, life cycle, errors and saving."""

import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from thermo_pkg import PropertyPackage
from thermo_pkg.cape.com.catalog import find_packages
from thermo_pkg.cape.com.interfaces import ERRORS, IDENTIFICATION, MANAGER, THERMO, UTILITIES, Interface, Member
from thermo_pkg.cape.com.saved_state import Reader, SavedState, package_in, text_of
from thermo_pkg.cape.errors import (
    ECapeFailedInitialisation,
    ECapeInvalidArgument,
    ECapeNoImpl,
    ECapePersistence,
    ECapeUnknown,
    ECapeUser,
    translated,
)
from thermo_pkg.cape.identifiers import Names
from thermo_pkg.cape.package import CapePackage

NAME = "thermo_pkg"
DESCRIPTION = "Cubic equations of state with stable multiphase flashes, from package files"


class Failure(NamedTuple):
    """The last error, under the names of ECapeRoot, ECapeUser and ECapeBadInvOrder."""

    code: int = 0
    name: str = ""
    description: str = ""
    interfaceName: str = ""
    operation: str = ""
    moreInfo: str = ""
    requestedOperation: str = ""
    scope: str = NAME

    @classmethod
    def of(cls, error: BaseException, interface: str, operation: str) -> "Failure":
        if not isinstance(error, ECapeUser):
            description, trace = f"{type(error).__name__}: {error}", "".join(traceback.format_exception(error))
            return cls(ECapeUnknown.code, ECapeUnknown.__name__, description, interface, operation, trace)
        name = next(kind.__name__ for kind in type(error).__mro__ if kind.__name__.startswith("ECape"))
        return cls(error.code, name, str(error), interface, operation, "", getattr(error, "requestedOperation", ""))


class Component:
    """ICapeIdentification, ICapeUtilities and the error interfaces."""

    interfaces: ClassVar[tuple[Interface, ...]] = (IDENTIFICATION, UTILITIES, *ERRORS)

    def __init__(self, name: str, description: str) -> None:
        self.ComponentName, self.ComponentDescription = name, description
        self.simulationContext: Any = None
        self.failure = Failure()

    def call(self, interface: Interface, member: Member, arguments: Sequence[Any]) -> Any:
        owner = self._owner(interface)
        if member.access == "put":
            return setattr(owner, member.name, *arguments)
        found = getattr(owner, member.name)
        return found if member.access == "get" else found(*arguments)

    def _owner(self, interface: Interface) -> object:
        return self.failure if interface.name.startswith("ECape") else self

    @property
    def parameters(self) -> None:
        raise ECapeNoImpl("There are no public parameters. They are all in the package file.")

    def Edit(self) -> None:
        raise ECapeNoImpl("There is no editor. Change the package file, and add the package to the flowsheet anew.")

    def Initialize(self) -> None:
        """Only a package has anything to prepare."""

    def Terminate(self) -> None:
        """Let go of the host's objects, which may hold this one in turn."""
        self.simulationContext = None


class ServedPackage(Component):
    """Its file is read at first use. A host that reopens a flowsheet calls Load before that, and so needs no file."""

    interfaces = (*THERMO, *Component.interfaces)

    def __init__(self, name: str = "", sources: Sequence[Path] = ()) -> None:
        super().__init__(name, "A property package of thermo_pkg")
        self._wanted, self._sources = name, sources
        self._cape: CapePackage | None = None
        self._text: str | None = None
        self._failed_load: str | None = None
        self._saved_labels: tuple[str, str] | None = None

    def _owner(self, interface: Interface) -> object:
        return self._opened() if interface.name.startswith("ICapeThermo") else super()._owner(interface)

    def _opened(self) -> CapePackage:
        if self._cape is None:
            if self._failed_load:  # the file may give other numbers than the flowsheet was saved with
                raise ECapePersistence(self._failed_load)
            if not self._wanted:
                raise ECapeFailedInitialisation("The package is empty. Get one from the manager, or call Load first.")
            files = find_packages(self._sources)
            try:
                name = Names("property package", files, ECapeFailedInitialisation).find(self._wanted)
            except ECapeFailedInitialisation as error:
                raise ECapeFailedInitialisation(f"{error} Looked in: {'; '.join(map(str, self._sources))}") from None
            with translated(bad_input=ECapeFailedInitialisation):
                self._cape = CapePackage(PropertyPackage.load(files[name]))
        return self._cape

    def Initialize(self) -> None:
        self._opened()

    def Terminate(self) -> None:
        super().Terminate()
        if self._cape:
            self._cape.UnsetMaterial()

    @property
    def is_dirty(self) -> bool:
        return self._saved_labels != (self.ComponentName, self.ComponentDescription)

    def mark_saved(self) -> None:
        self._saved_labels = self.ComponentName, self.ComponentDescription

    def to_bytes(self) -> bytes:
        if self._text is None:
            with translated(bad_input=ECapePersistence):
                self._text = text_of(self._opened().package)
        return SavedState(self.ComponentName, self.ComponentDescription, self._text).to_bytes()

    def load(self, reader: Reader) -> None:
        """If this fails, a package that is in use stays as it was."""
        try:
            state = SavedState.read(reader)
            self._cape = CapePackage(package_in(state.package))
        except Exception as error:
            self._failed_load = str(error)
            raise
        self.ComponentName, self.ComponentDescription, self._text = state
        self.mark_saved()


class ServedManager(Component):
    """The files and folders are looked through at each call, so a new file needs no new registration."""

    interfaces = (MANAGER, *Component.interfaces)

    def __init__(self, sources: Sequence[Path]) -> None:
        super().__init__(NAME, DESCRIPTION)
        self._sources = sources

    def GetPropertyPackageList(self) -> list[str]:
        return list(find_packages(self._sources))

    def GetPropertyPackage(self, PackageName: str | None) -> ServedPackage:
        """A name that is not listed fails only at first use, since Load may yet supply the package."""
        if not PackageName:
            raise ECapeInvalidArgument("GetPropertyPackage needs the name of a package.")
        return ServedPackage(PackageName, self._sources)
