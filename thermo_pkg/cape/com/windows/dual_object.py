"""A component as a COM object, whose interfaces answer both through their vtables and through IDispatch."""

import ctypes
import functools
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from comtypes import COMObject, IUnknown, automation, hresult

from thermo_pkg.cape.com.components import NAME, Component
from thermo_pkg.cape.com.interfaces import OBJECT, TEXT, Interface, Kind, Member
from thermo_pkg.cape.com.windows import variants
from thermo_pkg.cape.com.windows.boundary import guarded
from thermo_pkg.cape.com.windows.host_objects import HostObject
from thermo_pkg.cape.com.windows.variants import Variant
from thermo_pkg.cape.com.windows.vtables import vtable
from thermo_pkg.cape.errors import ECapeInvalidArgument, ECapeThrmPropertyNotAvailable

_DISPID_STEP = 0x100
_PUTS = automation.DISPATCH_PROPERTYPUT | automation.DISPATCH_PROPERTYPUTREF
_BY_REFERENCE = automation.VT_BYREF | automation.VT_VARIANT


class DualObject(COMObject):  # type: ignore[misc]
    interfaces: ClassVar[tuple[Interface, ...]]

    def __init_subclass__(cls, component: type[Component], others: Sequence[Any] = ()) -> None:
        cls.interfaces = component.interfaces
        cls._com_interfaces_ = [*map(vtable, cls.interfaces), *others]
        for interface in cls.interfaces:
            for member in interface.members:
                setattr(cls, f"{interface.name}_{member.slot_name}", _slot(interface, member))

    def __init__(self, component: Component) -> None:
        self.component = component

    def _final_release_(self) -> None:
        self.component.Terminate()

    def exported(self, result: Any) -> Any:
        """A member's result as COM takes it."""
        return result

    def run(
        self,
        interface: Interface,
        member: Member,
        read: Callable[[], list[Any]],
        write: Callable[[int, Kind, Any], None],
    ) -> int:
        """Call a member with the inputs from `read`, and `write` each of its outputs by its position."""

        def deliver(answer: Any) -> None:
            values = answer if len(member.returned) > 1 else [self.exported(answer)]
            for position, (kind, value) in enumerate(zip(member.returned, values, strict=False)):
                write(position, kind, value)

        def work() -> None:
            try:
                deliver(self.component.call(interface, member, _imported(member, read())))
            except ECapeThrmPropertyNotAvailable as error:
                if error.values is not None:  # the standard gives those that exist along with the error
                    deliver(error.values)
                raise

        return guarded(self.component, interface.name, vtable(interface)._iid_, member.name, work)

    def _dispatched(self, this: int) -> list[tuple[int, Interface, Member]]:
        """Every member. Those of the interface at `this` come first, and have the standard's DISPIDs."""
        tables = [ctypes.addressof(self._com_pointers_[vtable(each)._iid_][0][0]) for each in self.interfaces]
        return _numbered(self.interfaces, tables.index(ctypes.c_size_t.from_address(this).value))

    def IDispatch_GetIDsOfNames(self, this: int, iid: Any, names: Any, count: int, locale: int, dispids: Any) -> int:
        for i in range(count):  # those after the first name arguments, which go by position only
            dispids[i] = automation.DISPID_UNKNOWN
        for dispid, _, member in self._dispatched(this):
            if count and member.name.casefold() == names[0].casefold():
                dispids[0] = dispid
                return int(hresult.S_OK if count == 1 else hresult.DISP_E_UNKNOWNNAME)
        return int(hresult.DISP_E_UNKNOWNNAME)

    def IDispatch_Invoke(
        self, this: int, dispid: int, iid: Any, locale: int, flags: int, call: Any, result: Any, error: Any, _: Any
    ) -> int:
        wanted = dispid, bool(flags & _PUTS)
        found = [each for each in self._dispatched(this) if (each[0], each[2].access == "put") == wanted]
        if not found:
            return int(hresult.DISP_E_MEMBERNOTFOUND)
        _, interface, member = found[0]
        if call.contents.cArgs != len(member.inputs) + len(member.outputs):
            return int(hresult.DISP_E_BADPARAMCOUNT)
        arguments = ctypes.cast(call.contents.rgvarg, ctypes.POINTER(Variant))[: call.contents.cArgs][::-1]

        def write(position: int, kind: Kind, value: Any) -> None:
            if member.result and result:
                variants.write_variant(kind, ctypes.addressof(result.contents), value)
            elif member.outputs and (target := arguments[len(member.inputs) + position]).vt == _BY_REFERENCE:
                variants.clear_variant(target.data)
                variants.write_variant(kind, target.data, value)

        if not self.run(interface, member, lambda: list(map(variants.read_variant, member.inputs, arguments)), write):
            return int(hresult.S_OK)
        if error:
            address, failure = ctypes.addressof(error.contents), self.component.failure
            ctypes.memset(address, 0, ctypes.sizeof(automation.EXCEPINFO))
            variants.write(TEXT, address + automation.EXCEPINFO.bstrSource.offset, NAME)
            variants.write(TEXT, address + automation.EXCEPINFO.bstrDescription.offset, failure.description)
            error.contents.scode = failure.code
        return int(hresult.DISP_E_EXCEPTION)


def _slot(interface: Interface, member: Member) -> Callable[..., int]:
    def method(self: DualObject, this: int, *arguments: Any) -> int:
        addresses = arguments[len(member.inputs) :]
        if member.result:
            if not addresses[0]:
                return int(hresult.E_POINTER)
            ctypes.memset(addresses[0], 0, ctypes.sizeof(variants.c_type(member.result)))

        def write(position: int, kind: Kind, value: Any) -> None:
            if address := addresses[position]:  # a host may pass null for an output that it does not want
                if member.outputs and variants.c_type(kind) is Variant:
                    variants.clear_variant(address)
                variants.write(kind, address, value)

        return self.run(interface, member, lambda: list(map(variants.from_argument, member.inputs, arguments)), write)

    return method


def _imported(member: Member, inputs: list[Any]) -> list[Any]:
    """No member takes an object along with anything else."""
    if member.inputs != (OBJECT,) or inputs[0] is None:
        return inputs
    if not isinstance(inputs[0], IUnknown):
        raise ECapeInvalidArgument(f"{member.name} takes an object, not {inputs[0]!r}.")
    host_object = HostObject(inputs[0])
    return [host_object.as_material() if member.name == "SetMaterial" else host_object]


@functools.cache
def _numbered(interfaces: tuple[Interface, ...], own: int) -> list[tuple[int, Interface, Member]]:
    """A script holds only one IDispatch, so each reaches the other interfaces' members too."""
    return [
        (rank * _DISPID_STEP + member.dispid, interface, member)
        for rank, interface in enumerate((interfaces[own], *interfaces[:own], *interfaces[own + 1 :]))
        for member in interface.members
    ]
