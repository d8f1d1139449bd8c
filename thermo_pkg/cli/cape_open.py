"""The `register-cape-open` and `unregister-cape-open` commands."""

from typing import Annotated

import typer


def register_cape_open(
    paths: Annotated[
        list[str] | None, typer.Argument(metavar="PATH...", help="Package files, or folders of them, to offer too.")
    ] = None,
) -> None:
    """Offer your package files to CAPE-OPEN simulators on Windows. This replaces any earlier registration."""
    from thermo_pkg.cape import com

    packages = com.register(paths or [])
    print('Registered the CAPE-OPEN 1.1 property package manager "thermo_pkg" for this user.')
    for name, path in packages.items():
        print(f"  {name}: {path}")
    print(f"It {'also ' * bool(packages)}offers each package file that you put in {com.package_folder()}")


def unregister_cape_open() -> None:
    """Remove all that register-cape-open made. Your package files stay."""
    from thermo_pkg.cape import com

    print("Removed the CAPE-OPEN registration." if com.unregister() else "Nothing was registered.")
