"""The parts of numba that are used here and are not its public interface, and what to say when they have changed."""

import contextlib
import functools
import importlib
from collections.abc import Iterator

import numba

from thermo_pkg.basics.errors import ThermoError

SUPPORTED = ((0, 62), (0, 69))  # from, and below. pyproject.toml states the same.
_USED = {
    "ccallback": ("CFunc.compile", "CFunc.address"),
    "caching": ("NullCache.load_overload", "NullCache.save_overload"),
    "cgutils": ("alloca_once_value", "get_or_insert_function", "make_anonymous_struct", "unpack_tuple", "voidptr_t"),
    "codegen": ("CPUCodegen.magic_tuple",),
    "compiler": ("CompileResult._reduce", "CompileResult._rebuild"),
    "compiler_lock": ("global_compiler_lock",),
    "config": ("DISABLE_JIT",),
    "imputils": ("RefType", "iternext_impl"),
    "serialize": ("dumps",),
    "typeconv": ("Conversion.safe",),
    "typing.templates": (
        "AbstractTemplate",
        "AttributeTemplate",
        "infer_getattr",
        "infer_global",
        "make_concrete_template",
    ),
}


class NumbaMismatchError(ThermoError, ImportError):
    """The installed numba is not one that the solvers can be compiled with."""


def mismatch(finding: str) -> NumbaMismatchError:
    low, high = (".".join(map(str, version)) for version in SUPPORTED)
    return NumbaMismatchError(
        f"thermo_pkg cannot work with the installed numba {numba.__version__}: {finding}. "
        f'Install one that it is tested with: pip install "numba>={low},<{high}".'
    )


def is_supported() -> bool:
    return bool(SUPPORTED[0] <= tuple(numba.version_info.short) < SUPPORTED[1])


def check() -> None:
    for module, names in _USED.items():
        for name in names:
            try:
                functools.reduce(getattr, name.split("."), importlib.import_module(f"numba.core.{module}"))
            except (ImportError, AttributeError):
                raise mismatch(f"it has no numba.core.{module}.{name}") from None


@contextlib.contextmanager
def compiling() -> Iterator[None]:
    """Hold numba's lock, and set NUMBA_DISABLE_JIT aside: the solvers work on raw memory, and cannot run as Python."""
    from numba.core import config
    from numba.core.compiler_lock import global_compiler_lock

    with global_compiler_lock:
        was_disabled, config.DISABLE_JIT = config.DISABLE_JIT, 0
        try:
            yield
        finally:
            config.DISABLE_JIT = was_disabled
