"""Records that Python builds and compiled code reads and writes in place.

Compiled code allocates nothing and counts no references: a struct, a vector and a matrix are each one pointer.
"""

from __future__ import annotations

import ctypes
import functools
import operator
import threading
import typing
from typing import Annotated, Any, ClassVar, NamedTuple, TypeAlias, dataclass_transform

import numpy as np

from thermo_pkg.basics.arrays import Array, IntArray

LANES = 8


class Pointer(NamedTuple):
    """The kind of a field or an argument that points to items of another kind."""

    item: Any


Vector: TypeAlias = Annotated[Array, Pointer(float)]
IntVector: TypeAlias = Annotated[IntArray, Pointer(int)]
Matrix: TypeAlias = Annotated[Array, Pointer(Pointer(float))]  # indexed as A[i][j]
ADDRESS = "address"
Address: TypeAlias = Annotated[int, ADDRESS]  # of a routine

SCALARS: dict[Any, Any] = {
    float: ctypes.c_double,
    int: ctypes.c_int64,
    ADDRESS: ctypes.c_int64,
    bool: ctypes.c_bool,
    type(None): None,
}
_first_use = threading.Lock()


@dataclass_transform(kw_only_default=True, eq_default=False)
class Struct:
    """A subclass annotates its fields: float, int, bool, Vector, IntVector, Matrix, a struct, or a list of those two.

    An array is copied in, so read it back from its field. Only the scalar fields may be assigned to.
    """

    address: ClassVar[int]

    def __init__(self, **values: Any) -> None:
        struct: type = type(self)
        with _first_use:
            values = _take_defaults(struct) | values
        if missing := fields(struct).keys() ^ values.keys():
            raise TypeError(f"{struct.__name__} lacks, or has no field for: {', '.join(missing)}")
        memory, targets = layout(struct)(), []
        for name, value in values.items():
            if fields(struct)[name] not in SCALARS:
                vars(self)[name], value, target = _pointer_to(value, fields(struct)[name])
                targets.append(target)
            setattr(memory, name, value)
        vars(self).update(_memory=memory, _targets=targets, address=ctypes.addressof(memory))

    def __setattr__(self, name: str, value: Any) -> None:
        if name in vars(self):
            raise AttributeError(f"The field {name!r} is a pointer. Write into it, as in `{name}[:] = ...`.")
        super().__setattr__(name, value)


@functools.cache
def _take_defaults(struct: type) -> dict[str, Any]:
    """The defaults in the class, which give way to properties that reach the scalar fields in memory."""
    defaults = {name: vars(struct)[name] for name in fields(struct) if name in vars(struct)}
    for name, kind in fields(struct).items():
        if kind in SCALARS:
            setattr(struct, name, _scalar_property(name))
    return defaults


def _scalar_property(name: str) -> property:
    return property(operator.attrgetter(f"_memory.{name}"), lambda self, value: setattr(self._memory, name, value))


def kinds_of(annotated: Any) -> dict[str, Any]:
    """Of a struct's fields or a function's arguments. Each is one of the SCALARS, a `Pointer` or a struct's class."""
    return {name: _kind(hint) for name, hint in typing.get_type_hints(annotated, include_extras=True).items()}


def _kind(annotation: Any) -> Any:
    if typing.get_origin(annotation) is Annotated:
        return annotation.__metadata__[0]
    return Pointer(_kind(*typing.get_args(annotation))) if typing.get_origin(annotation) is list else annotation


def c_type(kind: Any) -> Any:
    return SCALARS.get(kind, ctypes.c_void_p)


@functools.cache
def fields(struct: type) -> dict[str, Any]:
    return {name: kind for name, kind in kinds_of(struct).items() if name != "address"}


@functools.cache
def layout(struct: type) -> Any:
    members = [(name, c_type(kind)) for name, kind in fields(struct).items()]
    return type(struct.__name__, (ctypes.Structure,), {"_fields_": members})


def _pointer_to(value: Any, kind: Any) -> tuple[Any, int, Any]:
    """The value as Python will see it, its address, and the structs and whole arrays that must live as long."""
    if not isinstance(kind, Pointer):
        return value, value.address, value
    if kind.item in SCALARS:
        vector, buffer = _padded(value, kind.item)
        return vector, buffer.ctypes.data, buffer
    if kind.item == Pointer(float):
        matrix, buffer = _padded(value, float)
        rows = (buffer.ctypes.data + buffer.strides[0] * np.arange(len(matrix))).astype(np.uintp)
        return matrix, rows.ctypes.data, (rows, buffer)
    items = [_pointer_to(item, kind.item) for item in value]
    addresses = np.array([address for _, address, _ in items], dtype=np.uintp)
    return [item for item, _, _ in items], addresses.ctypes.data, (addresses, [target for _, _, target in items])


def _padded(value: Any, dtype: type) -> tuple[Any, Any]:
    """A copy, and the buffer under it, whose rows are aligned and end in room for whole blocks of lanes."""
    value = np.asarray(value)
    rows, columns = (len(value) if value.ndim == 2 else 1), value.shape[-1]
    width = max(-(-columns // LANES), 1) * LANES
    room: Any = np.zeros(rows * width + LANES, dtype)
    skip = -room.ctypes.data // 8 % LANES
    buffer = room[skip : skip + rows * width].reshape(*value.shape[:-1], width)
    if value.any():  # untouched pages of a large work matrix take no memory
        buffer[..., :columns] = value
    return buffer[..., :columns], buffer


def call_address(address: Address, arguments: tuple[Any, ...]) -> None:
    """Call a routine that returns nothing, and that was chosen at run time."""
    raise TypeError("Only compiled code can call an address.")
