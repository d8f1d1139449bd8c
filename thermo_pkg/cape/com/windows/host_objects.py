"""A host's material, log and stream, as Python objects."""

import ctypes
import functools
from typing import Any

from comtypes import COMError
from comtypes.stream import ISequentialStream

from thermo_pkg.cape.com.interfaces import COMPOUNDS, DIAGNOSTIC, MATERIAL, USER_ERROR, Interface, Member
from thermo_pkg.cape.com.windows import variants
from thermo_pkg.cape.com.windows.vtables import vtable
from thermo_pkg.cape.errors import ECapeInvalidArgument, ECapePersistence, ECapeUnknown

_MEMBERS = {member.name: (each, member) for each in (MATERIAL, COMPOUNDS, DIAGNOSTIC) for member in each.members}
_DESCRIPTION = USER_ERROR.members[1]


class HostObject:
    """It has the methods of a material and of ICapeDiagnostic, which return their outputs as `Material`'s do."""

    def __init__(self, pointer: Any) -> None:
        self._pointer = pointer
        self._views: dict[str, Any] = {}

    def as_material(self) -> "HostObject":
        """Itself, or an error if it is none, as is a material of CAPE-OPEN 1.0."""
        self._view(MATERIAL)
        return self

    def __getattr__(self, name: str) -> Any:
        if name not in _MEMBERS:
            raise AttributeError(name)
        return functools.partial(self._call, *_MEMBERS[name])

    def _call(self, interface: Interface, member: Member, *arguments: Any) -> Any:
        try:
            return _call(self._view(interface), member, arguments)
        except COMError as error:
            names = ", ".join(each for each in arguments if isinstance(each, str))
            raise ECapeUnknown(f"The host's {member.name}({names}) failed: {self._reason(error)}") from None

    def _view(self, interface: Interface) -> Any:
        if interface.name not in self._views:
            try:
                self._views[interface.name] = self._pointer.QueryInterface(vtable(interface))
            except COMError:
                raise ECapeInvalidArgument(f"The host's object has no {interface.name} of CAPE-OPEN 1.1.") from None
        return self._views[interface.name]

    def _reason(self, error: Any) -> str:
        try:
            description = _call(self._view(USER_ERROR), _DESCRIPTION, ())
        except (COMError, ECapeInvalidArgument):
            description = None
        return f"{description or _described(error)} (0x{error.hresult & 0xFFFFFFFF:08X})"


def _call(view: Any, member: Member, arguments: tuple[Any, ...]) -> Any:
    inputs, outputs = ([(kind, variants.c_type(kind)()) for kind in each] for each in (member.inputs, member.returned))
    try:
        for (kind, holder), value in zip(inputs, arguments, strict=True):
            variants.write(kind, ctypes.addressof(holder), value)
        getattr(view, member.slot_name)(*(each for _, each in inputs), *(ctypes.byref(each) for _, each in outputs))
        values = tuple(variants.read(kind, ctypes.addressof(holder)) for kind, holder in outputs)
    finally:
        for kind, holder in inputs + outputs:
            variants.free(kind, holder)
    if member.name == "GetPresentPhases":  # a host may give an empty VARIANT for an empty array
        return tuple(each or [] for each in values)
    return values[0] if len(values) == 1 else values


def _described(error: Any) -> str:
    return str((error.details and error.details[0]) or error.text or "It gives no reason.")


class HostStream:
    def __init__(self, address: int | None) -> None:
        if not address:
            raise ECapeInvalidArgument("The stream is null.")
        # An IStream begins with these methods, but not every one answers a query for them.
        self._stream: Any = ctypes.cast(address, ctypes.POINTER(ISequentialStream))
        self._stream.AddRef()

    def read(self, count: int) -> bytes:
        try:
            content, length = self._stream.RemoteRead(count)
        except COMError as error:
            raise ECapePersistence(f"The host's stream cannot be read: {_described(error)}") from None
        return bytes(content)[:length]

    def write(self, content: bytes) -> None:
        try:
            written = self._stream.RemoteWrite((ctypes.c_ubyte * len(content)).from_buffer_copy(content), len(content))
        except COMError as error:
            raise ECapePersistence(f"The host's stream cannot be written: {_described(error)}") from None
        if written != len(content):
            raise ECapePersistence(f"The host's stream took only {written} of the package's {len(content)} bytes.")
