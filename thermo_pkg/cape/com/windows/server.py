"""The two classes that the registry names."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from comtypes import GUID, hresult

from thermo_pkg.cape.com.components import ServedManager, ServedPackage
from thermo_pkg.cape.com.registry_keys import MANAGER_CLASS, PACKAGE_CLASS, SOURCES
from thermo_pkg.cape.com.windows import registry
from thermo_pkg.cape.com.windows.boundary import guarded
from thermo_pkg.cape.com.windows.dual_object import DualObject
from thermo_pkg.cape.com.windows.host_objects import HostStream
from thermo_pkg.cape.com.windows.vtables import IPersistStream, IPersistStreamInit


class Package(DualObject, component=ServedPackage, others=(IPersistStream, IPersistStreamInit)):
    _reg_clsid_ = GUID(PACKAGE_CLASS.clsid)
    component: ServedPackage

    def __init__(self, component: ServedPackage | None = None) -> None:
        super().__init__(component or ServedPackage())

    def _persisting(self, operation: str, work: Callable[[], None]) -> int:
        return guarded(self.component, "IPersistStream", IPersistStream._iid_, operation, work)

    def IsDirty(self, this: int) -> int:
        return int(hresult.S_OK if self.component.is_dirty else hresult.S_FALSE)

    def InitNew(self, this: int) -> int:
        """The file is read at first use."""
        return int(hresult.S_OK)

    def Load(self, this: int, stream: int | None) -> int:
        return self._persisting("Load", lambda: self.component.load(HostStream(stream).read))

    def Save(self, this: int, stream: int | None, clear_dirty: int) -> int:
        def save() -> None:
            HostStream(stream).write(self.component.to_bytes())
            if clear_dirty:
                self.component.mark_saved()

        return self._persisting("Save", save)

    def GetSizeMax(self, this: int, size: Any) -> int:
        def measure() -> None:
            size[0] = len(self.component.to_bytes())

        return self._persisting("GetSizeMax", measure) if size else int(hresult.E_POINTER)


class Manager(DualObject, component=ServedManager):
    _reg_clsid_ = GUID(MANAGER_CLASS.clsid)

    def __init__(self) -> None:
        super().__init__(ServedManager(list(map(Path, registry.read_texts(MANAGER_CLASS.key, SOURCES)))))

    def exported(self, result: Any) -> Any:
        return Package(result) if isinstance(result, ServedPackage) else result
