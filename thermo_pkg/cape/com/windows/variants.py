"""Texts, arrays and VARIANTs in COM's memory.

comtypes' own types free what a caller has only lent, and cannot make the typed arrays that hosts cast to.
"""

import ctypes
import math
from ctypes import POINTER, byref, c_double, c_int, c_long, c_short, c_uint, c_ushort, c_void_p
from typing import Any

from comtypes import IUnknown
from comtypes import automation as vt

from thermo_pkg.cape.com.interfaces import FLAG, INTEGER, INTEGERS, NUMBER, NUMBERS, OBJECT, TEXT, TEXTS, VALUES, Kind
from thermo_pkg.cape.errors import ECapeInvalidArgument


class Variant(ctypes.Structure):
    _fields_ = (("vt", c_ushort), ("reserved", c_ushort * 3), ("data", c_void_p), ("record", c_void_p))


def _function(name: str, result: Any, *arguments: Any) -> Any:
    return ctypes.WINFUNCTYPE(result, *arguments)((name, ctypes.WinDLL("oleaut32")))  # type: ignore[attr-defined]


_new_text = _function("SysAllocString", c_void_p, ctypes.c_wchar_p)
_free_text = _function("SysFreeString", None, c_void_p)
_new_array = _function("SafeArrayCreateVector", c_void_p, c_ushort, c_long, c_uint)
_clear_variant = _function("VariantClear", c_long, c_void_p)


class _Array(ctypes.Structure):
    """A SAFEARRAY, up to the length of its first dimension."""

    _fields_ = (
        *(("dimensions", c_ushort), ("features", c_ushort), ("item_size", c_uint), ("locks", c_uint)),
        *(("data", c_void_p), ("length", c_uint)),
    )


_DATA = Variant.data.offset
_PLAIN: dict[int, Any] = {
    vt.VT_R8: c_double,
    vt.VT_R4: ctypes.c_float,
    vt.VT_I1: ctypes.c_byte,
    vt.VT_UI1: ctypes.c_ubyte,
    vt.VT_I2: c_short,
    vt.VT_UI2: c_ushort,
    vt.VT_I4: c_int,
    vt.VT_UI4: c_uint,
    vt.VT_INT: c_int,
    vt.VT_UINT: c_uint,
    vt.VT_I8: ctypes.c_int64,
    vt.VT_UI8: ctypes.c_uint64,
    vt.VT_BOOL: c_short,
    vt.VT_BSTR: ctypes.c_wchar_p,
}
_SCALARS = {TEXT: vt.VT_BSTR, NUMBER: vt.VT_R8, INTEGER: vt.VT_I4, FLAG: vt.VT_BOOL, OBJECT: vt.VT_DISPATCH}
_ITEMS = {TEXTS: vt.VT_BSTR, NUMBERS: vt.VT_R8, INTEGERS: vt.VT_I4, VALUES: vt.VT_VARIANT}
_C_TYPES = {TEXT: c_void_p, NUMBER: c_double, INTEGER: c_int, FLAG: c_short, OBJECT: c_void_p}


def c_type(kind: Kind) -> Any:
    return _C_TYPES.get(kind, Variant)


def type_code(kind: Kind) -> int:
    return int(_SCALARS.get(kind, vt.VT_VARIANT))


def from_argument(kind: Kind, argument: Any) -> Any:
    """What ctypes hands to a callback."""
    holder = argument if isinstance(argument, Variant) else c_type(kind)(argument)
    return read(kind, ctypes.addressof(holder))


def read(kind: Kind, address: int) -> Any:
    """A copy of the value in a `c_type(kind)`."""
    return _shaped(kind, _read(type_code(kind), address))


def read_variant(kind: Kind, variant: Variant) -> Any:
    """Likewise from a VARIANT, as a late-bound caller passes any kind."""
    return _shaped(kind, _read(vt.VT_VARIANT, ctypes.addressof(variant)))


def _shaped(kind: Kind, value: Any) -> Any:
    """A lone value stands for an array of one."""
    if kind is TEXT and value is not None and not isinstance(value, str):
        raise ECapeInvalidArgument(f"A text was expected, not {value!r}.")
    return [value] if kind in _ITEMS and value is not None and not isinstance(value, list) else value


def _read(code: int, address: int) -> Any:
    if code in _PLAIN:
        return _PLAIN[code].from_address(address).value
    if code == vt.VT_VARIANT:
        return _read(Variant.from_address(address).vt, address + _DATA)
    if code in (vt.VT_EMPTY, vt.VT_NULL, vt.VT_ERROR):  # the last marks an argument that was left out
        return None
    if not (code & (vt.VT_BYREF | vt.VT_ARRAY) or code in (vt.VT_DISPATCH, vt.VT_UNKNOWN)):
        raise ECapeInvalidArgument(f"A VARIANT of type {code} holds no text, number or array.")
    if not (target := c_void_p.from_address(address).value):
        return None
    if code & vt.VT_BYREF:
        return _read(code & ~vt.VT_BYREF, target)
    if code & vt.VT_ARRAY:
        array = _Array.from_address(target)
        if array.dimensions != 1:
            raise ECapeInvalidArgument(f"An array must have one dimension, not {array.dimensions}.")
        return [_read(code & ~vt.VT_ARRAY, array.data + i * array.item_size) for i in range(array.length)]
    pointer = ctypes.cast(target, POINTER(IUnknown))
    pointer.AddRef()  # comtypes releases it
    return pointer


def write(kind: Kind, address: int, value: Any) -> None:
    """Fill a `c_type(kind)` that holds nothing. Whoever owns it must free the value."""
    if kind in _SCALARS:
        _write(_SCALARS[kind], address, value)
    else:
        write_variant(kind, address, value)


def write_variant(kind: Kind, address: int, value: Any) -> None:
    variant = Variant.from_address(address)
    if value is None or kind not in (*_SCALARS, *_ITEMS):
        _write(vt.VT_VARIANT, address, value)
    elif kind in _SCALARS:
        _write(_SCALARS[kind], address + _DATA, value)
        variant.vt = _SCALARS[kind]
    else:
        variant.data, variant.vt = _new_array(_ITEMS[kind], 0, len(value)), vt.VT_ARRAY | _ITEMS[kind]
        array = _Array.from_address(variant.data)
        for i, item in enumerate(value):
            _write(_ITEMS[kind], array.data + i * array.item_size, item)


def _write(code: int, address: int, value: Any) -> None:
    """UNDEFINED becomes an empty VARIANT, a null text or NaN."""
    if code == vt.VT_VARIANT:
        Variant.from_address(address).vt = vt.VT_EMPTY
        if value is not None:
            write_variant(TEXT if isinstance(value, str) else NUMBER, address, value)
    elif code == vt.VT_BSTR:
        c_void_p.from_address(address).value = _new_text(value)
    elif code == vt.VT_DISPATCH:
        value.IUnknown_QueryInterface(None, ctypes.pointer(vt.IDispatch._iid_), c_void_p(address))
    elif code == vt.VT_R8:
        c_double.from_address(address).value = math.nan if value is None else value
    else:
        _PLAIN[code].from_address(address).value = -bool(value) if code == vt.VT_BOOL else value


def clear_variant(address: int) -> None:
    _clear_variant(address)


def free(kind: Kind, holder: Any) -> None:
    """Free the text or the array in a `c_type(kind)`."""
    if kind is TEXT:
        _free_text(holder)
    elif isinstance(holder, Variant):
        _clear_variant(byref(holder))
