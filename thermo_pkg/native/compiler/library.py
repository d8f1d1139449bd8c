"""The library of machine code that a wheel carries. It is used only with the very source that it was made from."""

import ctypes
import functools
import hashlib
import importlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

FILE_NAMES = {"win32": "thermo_pkg.dll", "darwin": "libthermo_pkg.dylib", "linux": "libthermo_pkg.so"}
PATH = Path(__file__).with_name(FILE_NAMES.get(sys.platform, FILE_NAMES["linux"]))
_CORE = __name__.partition(".")[0]


def address_of(symbol: str) -> int:
    """That of a routine, or 0 if there is no library, or it has no code for this source and this processor."""
    find, stamps = _load()
    is_current = bool(stamps) and all(stamp(package) in stamps for package in (_CORE, symbol.partition(".")[0]))
    return (is_current and find(symbol.encode())) or 0


def stamps() -> list[str]:
    """Those of the packages whose routines it holds."""
    return _load()[1]


@functools.cache
def stamp(package: str) -> str:
    """An import package's name, with the fingerprint of its source."""
    digest = hashlib.sha256()
    for folder in getattr(importlib.import_module(package), "__path__", ()):
        sources = (path for path in Path(folder).rglob("*") if path.suffix in (".py", ".c", ".h"))
        for name, path in sorted((path.relative_to(folder).as_posix(), path) for path in sources):
            digest.update(name.encode() + path.read_bytes())
    return f"{package}:{digest.hexdigest()[:16]}"


@functools.cache
def _load() -> tuple[Callable[[bytes], Any], list[str]]:
    try:
        library = ctypes.CDLL(str(PATH))
    except OSError:  # there is none, or it is for another system
        return lambda _: 0, []
    library.thermo_routine.restype, library.thermo_stamp.restype = ctypes.c_void_p, ctypes.c_char_p
    return library.thermo_routine, library.thermo_stamp().decode().split()
