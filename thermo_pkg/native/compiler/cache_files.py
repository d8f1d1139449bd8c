"""The files of the cache. Machine code is run as it is read, so a file is used only if its checksum holds."""

import contextlib
import functools
import hashlib
import os
import re
import time
from pathlib import Path

import platformdirs

from thermo_pkg.basics.errors import InputError, ThermoWarning, warn
from thermo_pkg.basics.files import atomic_write, patiently

_DAY = 86400
UNUSED_DAYS = 90
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_OWN_FILE = re.compile(r"\w+-[0-9a-f]{24}\.code|\.[0-9a-f]{32}\.tmp")  # the second is left by a killed writer
_warned: set[Path] = set()


def folder() -> Path:
    """In the user's cache folder, or in the one that THERMO_PKG_CACHE names."""
    chosen = os.environ.get("THERMO_PKG_CACHE") or platformdirs.user_cache_dir("thermo_pkg", appauthor=False)
    return Path(os.path.expanduser(chosen), "routines")  # noqa: PTH111 - Path.expanduser raises on "~nobody"


def read(name: str) -> bytes | None:
    """What was written under `name`, or None if it is missing or damaged."""
    path = folder() / f"{name}.code"
    try:
        stored = patiently(path.read_bytes, seconds=0.05)
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    if checksum != _checksum(name, content):
        return None
    with contextlib.suppress(OSError):  # the folder may be read-only
        if time.time() - path.stat().st_mtime > _DAY:
            os.utime(path)  # marks it as in use, since many file systems record no reads
    return content


def write(name: str, content: bytes) -> None:
    """A file appears whole or not at all, so processes that compile at once need no lock."""
    place = folder()
    try:
        place.mkdir(parents=True, exist_ok=True)
        _prune(place)
        with atomic_write(place / f"{name}.code", binary=True) as file:
            file.write(_checksum(name, content) + content)
    except (OSError, InputError) as error:
        if place not in _warned and read(name) is None:  # a writer that lost a race finds the winner's file
            _warned.add(place)
            warn(
                f"The solvers cannot be kept in {place.parent}, so each start compiles them. "
                f"Set THERMO_PKG_CACHE to a folder that you can write to, with 10 MB free. The cause: {error}",
                ThermoWarning,
            )


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


@functools.cache
def _prune(place: Path) -> None:
    """Delete the files that no version, on any machine that shares the folder, has read for a long time.

    A process holds in memory all that it has read, so none depends on a file's staying.
    """
    for path in place.iterdir():
        with contextlib.suppress(OSError):  # another process may be pruning too
            # `read` renews this time. That of the last access is renewed by scanners, and under Wine by stat itself.
            is_unused = time.time() - path.stat().st_mtime > UNUSED_DAYS * _DAY
            if is_unused and _OWN_FILE.fullmatch(path.name):
                path.unlink()
