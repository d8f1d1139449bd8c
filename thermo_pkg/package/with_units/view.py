"""What all views share: how an attribute of the plain result gets its unit."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from thermo_pkg.basics.units import quantity
from thermo_pkg.package.results.by_compound import ByCompound

if TYPE_CHECKING:
    from pandas import DataFrame


class _Slotted(type):
    """A view holds nothing but `si`, so assigning to a misspelt attribute is an error."""

    def __new__(cls, name: str, bases: tuple[type, ...], namespace: dict[str, Any], **keywords: Any) -> _Slotted:
        return super().__new__(cls, name, bases, {"__slots__": ()} | namespace, **keywords)


class WithUnits(metaclass=_Slotted):
    """A result whose dimensional attributes are pint quantities. `si` is the same result in plain numbers."""

    __slots__ = ("si",)
    si: object
    _VIEWS: ClassVar[dict[type, Any]] = {}

    def __init_subclass__(cls, of: Any = None) -> None:
        super().__init_subclass__()
        if of is not None:
            cls._VIEWS[of] = cls
            # `__getattr__` would serve too, but Python comes to it only after raising an error.
            for name in {name for base in cls.__mro__ for name in inspect.get_annotations(base)}:
                if not hasattr(cls, name):
                    setattr(cls, name, property(_reader(name, of.UNITS.get(name))))

    def __new__(cls, si: object) -> Self:
        view = object.__new__(cls._VIEWS.get(type(si), cls) if cls is WithUnits else cls)
        view.si = si
        return view

    if not TYPE_CHECKING:  # a type checker is to know only the attributes that a subclass declares

        def __getattr__(self, name: str) -> Any:
            if name.startswith("__") or name == "si":
                raise AttributeError(name)
            return _reader(name, self.si.UNITS.get(name))(self)

    def to_rows(self, *more: str) -> list[dict[str, Any]]:
        """In SI, as for the plain result."""
        return self.si.to_rows(*more)  # type: ignore[attr-defined, no-any-return]

    def to_dict(self, *more: str) -> dict[str, Any]:
        """Plain numbers in SI, fit for JSON. `more` names further attributes, like "viscosity"."""
        return self.si.to_dict(*more)  # type: ignore[attr-defined, no-any-return]

    def to_pandas(self, *more: str) -> DataFrame:
        """The same as a table. Its `attrs["units"]` has the columns' units."""
        return self.si.to_pandas(*more)  # type: ignore[attr-defined, no-any-return]

    def __bool__(self) -> bool:
        return True

    def __dir__(self) -> list[str]:
        return ["si", *dir(self.si)]

    def __repr__(self) -> str:
        return repr(self.si)

    def __reduce__(self) -> tuple[Any, ...]:
        return WithUnits, (self.si,)


def _reader(name: str, unit: str | None) -> Callable[[Any], Any]:
    def read(view: Any) -> Any:
        value = getattr(view.si, name)
        if unit is None or value is None:
            return value if type(value) is float else _with_units(value)
        return quantity(value if type(value) is float else _own(value), unit)

    return read


def _own(value: Any) -> Any:
    """A quantity gets an array of its own, since pint's `ito` and `*=` write into it, and needs no mark of mass."""
    if isinstance(value, ByCompound):
        return value.copy()
    return np.array(value) if isinstance(value, np.ndarray) else float(value)


def _with_units(value: Any) -> Any:
    if hasattr(value, "UNITS"):
        return WithUnits(value)
    if type(value) is dict:
        return {key: _with_units(item) for key, item in value.items()}
    return type(value)(map(_with_units, value)) if type(value) in (tuple, list) else value
