"""Keeps machine code between runs, under a fingerprint of all that went into it.

numba's own `cache=True` looks at a function's file alone, so it would keep stale code after a kernel or a struct in
another file had changed. The fingerprint also holds the CPU and the libraries' versions, so that machines and
environments can share a folder.
"""

import enum
import functools
import hashlib
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, config, serialize

from thermo_pkg.basics.errors import ThermoWarning, warn
from thermo_pkg.native.codegen import numba_internals
from thermo_pkg.native.compiler import cache_files
from thermo_pkg.native.compiler.structs import Struct, fields

_CODE_GENERATORS = (
    "compiler/structs.py",
    *(f"codegen/{name}.py" for name in ("structs", "lanes", "lane_math", "routines")),
)
_NUMBA_SETTINGS = ("OPT", "BOUNDSCHECK", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "USING_SVML")


class Cache(caching.NullCache):  # type: ignore[misc]
    """The cache of `function`, whose machine code depends on its own code and on `facts`."""

    def __init__(self, function: Any, facts: list[Any], on_miss: Callable[[], None]) -> None:
        self._name, self._on_miss = function.__name__, on_miss
        self._source = _describe([function.__module__, function.__qualname__, function, facts])

    def load_overload(self, signature: Any, context: Any) -> Any:
        if (stored := cache_files.read(self._file_name(context.codegen()))) is not None:
            try:
                return compiler.CompileResult._rebuild(context, *pickle.loads(stored))
            except Exception as error:
                _warn_of_numba(type(error).__name__)
        self._on_miss()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            content = serialize.dumps(result._reduce())
        except Exception as error:
            _warn_of_numba(type(error).__name__)
        else:
            cache_files.write(self._file_name(result.codegen), content)

    def _file_name(self, codegen: Any) -> str:
        libraries = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
        settings = [getattr(config, name, None) for name in _NUMBA_SETTINGS]
        fingerprint = f"{codegen.magic_tuple()} {libraries} {settings} {_generators()} {self._source}"
        return f"{self._name}-{hashlib.sha256(fingerprint.encode()).hexdigest()[:24]}"


@functools.cache
def _warn_of_numba(error: str) -> None:
    finding = numba_internals.mismatch(f"it stores machine code in another way ({error})")
    warn(f"The solvers are compiled anew, since the cache of {finding}", ThermoWarning)


@functools.cache
def _generators() -> str:
    return hashlib.sha256(
        b"".join((Path(__file__).parents[1] / name).read_bytes() for name in _CODE_GENERATORS)
    ).hexdigest()


def _describe(fact: Any) -> str:
    match fact:
        case FunctionType():
            return _describe([fact.__code__, fact.__defaults__])
        case CodeType():
            return _describe([fact.co_code, fact.co_consts, fact.co_names])
        case list() | tuple():
            return f"({','.join(map(_describe, fact))})"
        case type() if issubclass(fact, Struct):
            return _describe_struct(fact)  # type: ignore[arg-type]
        case enum.EnumType():
            return repr(list(fact))
        case type():
            return fact.__name__
        case np.ndarray():
            return _describe([str(fact.dtype), fact.shape, fact.tobytes()])
        case int() | float() | str() | bytes() | np.generic() | None:
            return repr(fact)
    return ""


@functools.cache
def _describe_struct(struct: Any) -> str:
    """With its name, by which the stored code refers to it."""
    facts = struct.__module__, struct.__qualname__, list(fields(struct).items())
    return hashlib.sha256(_describe(facts).encode()).hexdigest()
