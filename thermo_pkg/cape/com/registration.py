"""Registering the manager for one user, and removing it."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path

import platformdirs

from thermo_pkg import InputError, PropertyPackage, ThermoError
from thermo_pkg.cape.com.catalog import find_packages, package_folder
from thermo_pkg.cape.com.loader import write_loader
from thermo_pkg.cape.com.registry_keys import OWN_KEYS, registry_keys


def register(paths: Iterable[str | os.PathLike[str]] = ()) -> dict[str, Path]:
    """Offer these package files and folders, and `package_folder()`, in place of any earlier choice.

    It returns the packages by name. Each is loaded first, and if one fails, nothing changes.
    """
    _require_windows()
    from thermo_pkg.cape.com.windows import registry

    sources = [package_folder(), *map(_existing, [paths] if isinstance(paths, str | os.PathLike) else paths)]
    packages = find_packages(sources)
    for path in packages.values():
        PropertyPackage.load(path)
    loader = _loaders() / uuid.uuid4().hex[:8]  # a new one, since a running host locks the old
    with _explained("Cannot register"):
        package_folder().mkdir(parents=True, exist_ok=True)
        registry.write(registry_keys(write_loader(loader), sources))
    for earlier in set(_loaders().iterdir()) - {loader}:
        shutil.rmtree(earlier, ignore_errors=True)
    return packages


def unregister() -> bool:
    """Remove all that `register` made, and say whether there was anything. Package files stay."""
    _require_windows()
    from thermo_pkg.cape.com.windows import registry

    with _explained("Cannot unregister"):
        had_keys = [registry.delete(key) for key in OWN_KEYS]
    if had_loader := _loaders().exists():
        with _explained("The manager is unregistered, but its files remain. Close the simulators and try again"):
            shutil.rmtree(_loaders())
    for folder in (package_folder(), package_folder().parent, _loaders().parent):
        with contextlib.suppress(OSError):  # it stays unless it is empty
            folder.rmdir()
    return any(had_keys) or had_loader


def _require_windows() -> None:
    if os.name != "nt":
        raise ThermoError("CAPE-OPEN simulators load packages through COM, which only Windows has. Run this there.")


def _loaders() -> Path:
    return platformdirs.user_data_path("thermo_pkg", appauthor=False) / "cape-open"


def _existing(given: str | os.PathLike[str]) -> Path:
    path = Path(given).expanduser().resolve()
    if not path.exists():
        raise InputError(f"There is no file or folder {given}.")
    return path


@contextlib.contextmanager
def _explained(failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ThermoError(f"{failure}: {error}") from error
