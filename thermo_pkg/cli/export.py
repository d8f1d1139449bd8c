"""The `export` command."""

from typing import Annotated

import typer

from thermo_pkg.cli.options import option
from thermo_pkg.cli.package_options import ModelOptions


def export(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="NAME...", help="The compounds; with --package, all by default.")
    ] = None,
    *,
    output: Annotated[str, option("--output", "FILE", "The model's file, like gas.model.")],
    model: ModelOptions,
) -> None:
    """Write a model for programs that are not Python, with the C library and its header beside it."""
    from thermo_pkg import export_model

    for path in export_model(model.package(names or []), output):
        print(f"Wrote {path}")
