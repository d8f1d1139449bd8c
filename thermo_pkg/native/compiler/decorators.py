"""The two decorators of compiled code.

A `kernel` is small, and is inlined where it is used. A `routine` is compiled alone, once, and is called through its
address, from compiled code and from Python. numba would otherwise optimize a function again for each of its callers.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, Generic, ParamSpec, TypeVar

from thermo_pkg.native.compiler import library
from thermo_pkg.native.compiler.structs import c_type, kinds_of

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")
Function = TypeVar("Function", bound=Callable[..., Any])

SYMBOLS: dict[int, str] = {}  # of the addresses that have been given out


class _Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.py_func, self.__doc__ = function, function.__doc__  # as numba names it

    def __call__(self, *arguments: Any) -> Any:
        return self.py_func(*arguments)

    @cached_property
    def _dispatcher(self) -> Any:
        from thermo_pkg.native.codegen import routines

        return routines.inlined(self.py_func)

    @property
    def _numba_type_(self) -> Any:
        return self._dispatcher._numba_type_


def kernel(function: Function) -> Function:
    """Called from Python, it runs as Python, and takes NumPy's arrays too."""
    return _Kernel(function)  # type: ignore[return-value]


class Routine(Generic[Parameters, Result]):
    """A function whose annotations are its C signature.

    Its machine code comes from the wheel's library, or else from the cache, or else is compiled at first use.
    """

    def __init__(self, function: Callable[Parameters, Result]) -> None:
        self.function = function
        self.symbol = f"{function.__module__}.{function.__qualname__}"
        self.__doc__ = function.__doc__

    def __call__(self, *arguments: Parameters.args, **_: Parameters.kwargs) -> Result:
        return self.native(*map(_as_c, arguments))  # type: ignore[no-any-return]

    def __reduce__(self) -> str:
        return self.function.__qualname__

    @cached_property
    def native(self) -> Any:
        """The bare C function, which takes addresses for structs and vectors. It releases the GIL."""
        *arguments, result = map(c_type, self.kinds)
        if result is not ctypes.c_bool:
            return ctypes.CFUNCTYPE(result, *arguments)(self.address)
        function = ctypes.CFUNCTYPE(ctypes.c_uint8, *arguments)(self.address)
        return lambda *arguments: bool(function(*arguments) & 1)  # LLVM defines only the lowest bit

    @property
    def address(self) -> int:
        address = library.address_of(self.symbol) or self.compiled.address
        SYMBOLS[address] = self.symbol
        return address

    @property
    def compiled(self) -> Any:
        """numba's `CFunc` of it, for this processor."""
        from thermo_pkg.native.codegen import numba_internals, routines

        with numba_internals.compiling():
            if "_compiled" not in vars(self):
                self._compiled = routines.compile_function(self.function, self.kinds, list(_facts(self.function)))
        return self._compiled

    @cached_property
    def kinds(self) -> list[Any]:
        """Those of the arguments, and then that of the result."""
        kinds = kinds_of(self.function)
        result = kinds.pop("return")
        return [*kinds.values(), result]

    @cached_property
    def _numba_type_(self) -> Any:
        from thermo_pkg.native.codegen import routines

        return routines.declare(self.symbol, self.kinds, self.address)


def routine(function: Callable[Parameters, Result]) -> Routine[Parameters, Result]:
    return Routine(function)


def _as_c(argument: Any) -> Any:
    return argument.ctypes.data if hasattr(argument, "ctypes") else getattr(argument, "address", argument)


def _facts(function: Any) -> Iterator[tuple[str, Any]]:
    """The globals that a function reads, with those of the kernels that it inlines."""
    for name in function.__code__.co_names:
        value: Any = function.__globals__.get(name)
        if isinstance(value, Routine):
            value._numba_type_  # noqa: B018 (it must be declared before its caller is typed or loaded)
            yield name, (value.symbol, value.kinds)
        elif hasattr(value, "py_func"):
            yield name, value.py_func
            yield from _facts(value.py_func)
        else:
            yield name, value
