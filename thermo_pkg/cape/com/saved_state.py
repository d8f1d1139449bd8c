"""What a package writes to a host's stream. Every later release must read version 1."""

import hashlib
import json
import struct
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from thermo_pkg import PropertyPackage, ThermoError
from thermo_pkg.cape.errors import ECapePersistence

Reader = Callable[[int], bytes]  # gives up to so many bytes, and none at the end

_MARK, _VERSION = b"thermo-pkg state", 1
_HEADER = struct.Struct("<16sIQ32s")  # the mark, the version, and the body's length and SHA-256
_CHUNK = 1 << 16


class SavedState(NamedTuple):
    name: str
    description: str
    package: str  # the text of a package file

    def to_bytes(self) -> bytes:
        body = json.dumps(self._asdict()).encode()
        return _HEADER.pack(_MARK, _VERSION, len(body), hashlib.sha256(body).digest()) + body

    @classmethod
    def read(cls, reader: Reader) -> "SavedState":
        """It takes no byte beyond its own, since a host may keep more in the same stream."""
        mark, version, length, checksum = _HEADER.unpack(_exactly(_HEADER.size, reader))
        if mark != _MARK:
            raise _damaged("it does not begin as one of thermo_pkg")
        if version != _VERSION:
            raise ECapePersistence(
                f"The saved property package is of version {version}, and this release reads version {_VERSION}. "
                "Upgrade thermo-pkg."
            )
        body = _exactly(length, reader)
        if hashlib.sha256(body).digest() != checksum:
            raise _damaged("its checksum is wrong")
        return cls(**json.loads(body))


def text_of(package: PropertyPackage) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "package.toml")
        package.save(path)
        return path.read_bytes().decode()


def package_in(text: str) -> PropertyPackage:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "package.toml")
        path.write_bytes(text.encode())
        try:
            return PropertyPackage.load(path)
        except ThermoError as error:  # as when a plugin is missing here
            raise ECapePersistence(str(error).replace(str(path), "The saved property package")) from error


def _exactly(count: int, reader: Reader) -> bytes:
    """In chunks, since a damaged length may be huge."""
    content = bytearray()
    while len(content) < count:
        if not (chunk := reader(min(count - len(content), _CHUNK))):
            raise _damaged("it is cut short")
        content += chunk
    return bytes(content)


def _damaged(sign: str) -> ECapePersistence:
    return ECapePersistence(
        f"The saved property package is damaged: {sign}. Open a backup of the flowsheet, or add the package anew."
    )
