"""The thermo-pkg command."""

import sys
import warnings
from importlib import metadata
from typing import Annotated, Any

import typer

from thermo_pkg.basics.errors import ThermoError
from thermo_pkg.cli.cape_open import register_cape_open, unregister_cape_open
from thermo_pkg.cli.check_alpha import check_alpha
from thermo_pkg.cli.command import Command
from thermo_pkg.cli.compounds import compounds
from thermo_pkg.cli.diagrams import azeotropes, envelope, global_diagram, pxy, residue_curves, ternary, txy
from thermo_pkg.cli.exchange import fit_gamma_phi
from thermo_pkg.cli.export import export
from thermo_pkg.cli.fit_alpha import fit_alpha
from thermo_pkg.cli.fit_pairs import fit_binary, fit_ternary
from thermo_pkg.cli.flash import flash
from thermo_pkg.cli.gas import dew_point, gas_quality
from thermo_pkg.cli.options import with_groups
from thermo_pkg.cli.plugins import plugins
from thermo_pkg.cli.report import report
from thermo_pkg.cli.solids import freezing_point, hydrate_point, inhibitor_dose, water_content
from thermo_pkg.cli.table import table
from thermo_pkg.cli.terminal import any_encoding

app = typer.Typer(
    help="Phase equilibria and properties from cubic equations of state.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (
    *(flash, table, envelope, pxy, txy, global_diagram, azeotropes, ternary, residue_curves),
    *(dew_point, gas_quality, hydrate_point, freezing_point, water_content, inhibitor_dose),
    *(report, compounds, plugins, check_alpha, fit_alpha, fit_binary, fit_ternary, fit_gamma_phi, export),
    *(register_cape_open, unregister_cape_open),
):
    app.command(cls=Command)(with_groups(command))


@app.callback(invoke_without_command=True)
def _options(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    if version:
        print(metadata.version("thermo-pkg"))
        raise typer.Exit


def main(arguments: list[str] | None = None) -> None:
    """Run a command. An error is printed as its message, with the exit status 1."""
    with warnings.catch_warnings(), any_encoding():
        warnings.showwarning = _show_warning
        try:
            app(arguments, prog_name="thermo-pkg")
        except ThermoError as error:
            print(f"Error: {error}", file=sys.stderr)
            sys.exit(1)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"Warning: {message}", file=sys.stderr)
