"""The interfaces as comtypes' classes. Arguments stay raw, so that `variants` alone decides what is freed."""

import ctypes
import functools
from ctypes import HRESULT, c_int, c_void_p  # type: ignore[attr-defined]
from typing import Any

from comtypes import GUID, STDMETHOD, IPersist
from comtypes.automation import IDispatch

from thermo_pkg.cape.com.interfaces import Interface
from thermo_pkg.cape.com.windows.variants import c_type


def _declared(name: str, iid: str, base: Any, methods: dict[str, list[Any]]) -> Any:
    slots = [STDMETHOD(HRESULT, method, arguments) for method, arguments in methods.items()]
    return type(base)(name, (base,), {"_iid_": GUID(iid), "_methods_": slots})


@functools.cache
def vtable(interface: Interface) -> Any:
    methods = {
        member.slot_name: [*map(c_type, member.inputs), *[c_void_p] * len(member.returned)]
        for member in interface.members
    }
    return _declared(interface.name, interface.iid, IDispatch, methods)


_PERSISTENCE: dict[str, list[Any]] = {
    "IsDirty": [],
    "Load": [c_void_p],
    "Save": [c_void_p, c_int],
    "GetSizeMax": [ctypes.POINTER(ctypes.c_uint64)],
}
IPersistStream = _declared("IPersistStream", "{00000109-0000-0000-C000-000000000046}", IPersist, _PERSISTENCE)
IPersistStreamInit = _declared(
    "IPersistStreamInit", "{7FD52380-4E07-101B-AE2D-08002B2EC713}", IPersist, _PERSISTENCE | {"InitNew": []}
)
