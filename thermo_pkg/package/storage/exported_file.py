"""The file of an exported model: a first line, the package file, a zero byte, the C library's part, and a CRC-32.

The library's part serves one release. The package file lets every later release export the model again.
"""

import zlib

from thermo_pkg.basics.errors import InputError

MAGIC = b"# thermo_pkg exported model\n"


def exported_file(package_file: bytes, for_library: bytes) -> bytes:
    content = MAGIC + package_file + b"\0" + for_library
    return content + _checksum(content)


def package_file_in(content: bytes) -> bytes:
    """Any other file is returned as it is."""
    if not content.startswith(MAGIC.rstrip()):
        return content
    if _checksum(content[:-4]) != content[-4:]:
        raise InputError("This exported model is damaged: its checksum is wrong. It must be copied as a binary file.")
    return content.partition(b"\0")[0]


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4, "little")
