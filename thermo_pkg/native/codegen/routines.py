"""Compiles kernels and routines with numba."""

# numba has no annotations.
# mypy: disable-error-code="untyped-decorator"

import functools
import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numba
from llvmlite import binding, ir
from numba import extending, types
from numba.core import ccallback, cgutils
from numba.core.typing import templates

import thermo_pkg.native.codegen.lanes  # noqa: F401 (it registers its functions)
from thermo_pkg.native.codegen import cache, numba_internals
from thermo_pkg.native.codegen.structs import numba_type

_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "_nrt": False, "no_cpython_wrapper": True}


def inlined(function: Callable[..., Any]) -> Any:
    with numba_internals.compiling():
        return numba.njit(function, forceinline=True, no_cfunc_wrapper=True, **_OPTIONS)


def declare(symbol: str, kinds: list[Any], address: int) -> Any:
    """Make a routine callable by its symbol, and return its type. The kind of its result is the last."""
    *arguments, result = map(numba_type, kinds)
    binding.add_symbol(symbol, address)

    @extending.lower_builtin(symbol, *arguments)
    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(context.get_value_type(signature.return_type), [value.type for value in values])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, symbol), values)

    return types.Function(templates.make_concrete_template(symbol, symbol, [result(*arguments)]))


def compile_function(function: Callable[..., Any], kinds: list[Any], facts: list[Any]) -> Any:
    """Or read it from the cache. `facts` are all that its machine code depends on, beside its own source."""
    *arguments, result = map(numba_type, kinds)
    try:
        compiled = ccallback.CFunc(function, (tuple(arguments), result), {}, dict(_OPTIONS))
        compiled._cache = cache.Cache(function, [kinds, *facts], on_miss=_announce)
        with _without_collection():
            compiled.compile()
    except Exception as error:
        if numba_internals.is_supported() or isinstance(error, Warning):
            raise
        name = f"{function.__module__}.{function.__qualname__}"
        raise numba_internals.mismatch(f"compiling {name} raised {type(error).__name__}") from error
    return compiled


@functools.cache
def _announce() -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print("thermo_pkg is compiling its solvers. This happens once, and takes up to a minute.", file=sys.stderr)


@contextmanager
def _without_collection() -> Iterator[None]:
    """numba makes so many objects that looking for garbage among them would take a tenth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
