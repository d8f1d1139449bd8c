"""Which package files the manager offers, and under which names."""

import collections
from collections.abc import Iterable
from pathlib import Path

import platformdirs

_FORMAT = b"thermo-pkg package"
_HEADING_BYTES = 1 << 16


def package_folder() -> Path:
    """The user's folder whose package files are always offered."""
    return platformdirs.user_data_path("thermo_pkg", appauthor=False, roaming=True) / "packages"


def find_packages(sources: Iterable[Path]) -> dict[str, Path]:
    """Those of the files and folders that exist now. A name is the file's stem, or its path if two share a stem."""
    found = (sorted(filter(_is_package, each.glob("*.toml"))) if each.is_dir() else [each] for each in sources)
    files = list(dict.fromkeys(path for paths in found for path in paths if path.is_file()))
    uses = collections.Counter(path.stem.casefold() for path in files)
    return {path.stem if uses[path.stem.casefold()] == 1 else str(path): path for path in files}


def _is_package(path: Path) -> bool:
    """Other TOML files are left out. A faulty package is not, so that whoever chooses it learns the fault."""
    try:
        with path.open("rb") as file:
            return _FORMAT in file.read(_HEADING_BYTES).replace(b"\0", b"")  # it may be in UTF-16
    except OSError:
        return True
