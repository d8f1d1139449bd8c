"""The `table` command."""

import contextlib
import functools
import math
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from thermo_pkg import ConvergenceError, FlashResults, InputError, NoSolutionError, PropertyPackage
from thermo_pkg.basics import units
from thermo_pkg.basics.arrays import Array
from thermo_pkg.cli.package_options import Feed, ModelOptions
from thermo_pkg.data import write_csv
from thermo_pkg.package.flashing.problems import pose
from thermo_pkg.package.results.batch_phases import phase_property
from thermo_pkg.package.results.export import flattened
from thermo_pkg.package.with_units.arguments import DIMENSIONS, plain_specification

_PHASES = ("vapor", "liquid1", "liquid2", "aqueous")
_OF_STATES = "T P vapor_fraction n_phases solid_fraction density V H U G S Cp Cp_equilibrium surface_tension K"
_OF_FLUIDS = (
    "viscosity",
    "thermal_conductivity",
    "partial_V",
    "partial_H",
    "partial_S",
    "dln_phi_dT",
    "dln_phi_dP",
    "dln_phi_dn",
)
_CHOICES = (
    f"{', '.join(_OF_STATES.split())}, and any property of a phase, like Z, Cv, viscosity, fraction, x, ln_phi, "
    "phase_density or phase_Cp for every phase, or vapor_Cp for one"
)
_DEFAULT = ("T", "P", "vapor_fraction", "n_phases", "density", "V", "H", "S", "Cp")
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_RANGE = re.compile(rf"\s*({_NUMBER}):({_NUMBER}):(\d{{1,9}})(:log)?(?:\s+(.*))?")
_LIST = re.compile(rf"\s*({_NUMBER}(?:\s*,\s*{_NUMBER})*)\s*([^\d\s:,.].*|1/.*)?")
_MOST_VALUES, _CHUNK, _SHOWN_FAILURES = 1_000_000, 2000, 3


def _grid(flag: str, text: str) -> Any:
    return typer.Option(flag, metavar="VALUES", help=text, rich_help_panel="Specifications (give two)")


def table(
    feed: Feed,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The CSV file to write.")],
    T: Annotated[str | None, _grid("-T", 'First:last:count, like "250:350:11 K", or a list, like "0,25 degC".')] = None,
    P: Annotated[str | None, _grid("-P", 'Pressures. "1:80:21:log bar" spaces them by a constant ratio.')] = None,
    H: Annotated[str | None, _grid("-H", "Enthalpies, per mole or per mass.")] = None,
    S: Annotated[str | None, _grid("-S", "Entropies, per mole or per mass.")] = None,
    U: Annotated[str | None, _grid("-U", "Internal energies, per mole or per mass.")] = None,
    V: Annotated[str | None, _grid("-V", "Volumes, per mole or per mass.")] = None,
    density: Annotated[str | None, _grid("--density", 'Densities, like "100:800:8 kg/m3".')] = None,
    vapor_fraction: Annotated[str | None, _grid("--vapor-fraction", "Vapor fractions, like 0:1:5.")] = None,
    properties: Annotated[str | None, typer.Option(help=f"With commas, some of {_CHOICES}.")] = None,
    *,
    model: ModelOptions,
) -> None:
    """Write a mixture's properties on a grid to CSV, in SI. The exit status is 1 if a point fails."""
    given = {"T": T, "P": P, "V": V, "H": H, "S": S, "U": U, "vapor_fraction": vapor_fraction}
    if V is not None and density is not None:
        raise InputError("-V and --density say the same: give one of them.")
    posed = pose(given | {"V": V or density}, False, None).names
    first, second = ("density" if name == "V" and density else name for name in posed)
    specified, given["density"] = (first, second), density
    package, z = model.mixture(feed)
    molar_mass = functools.partial(package.si.molar_mass, z)
    axes = {name: plain_specification(name, _values(name, given[name] or ""), molar_mass) for name in specified}
    for end in (np.min, np.max):  # what is out of range is refused before any row is written
        with contextlib.suppress(NoSolutionError, ConvergenceError):
            package.si.flash(z, **{name: end(values) for name, values in axes.items()})
    chosen, size = _choose(properties, [solid.label for solid in package.solids]), math.prod(map(len, axes.values()))
    failed, first_errors = 0, list[str]()

    def rows() -> Iterator[Iterable[object]]:
        """The headings come first. A row that failed keeps its specifications."""
        nonlocal failed, first_errors
        for i, (points, results) in enumerate(_flash_in_chunks(package, z, axes)):
            failed += len(results.errors)
            first_errors = [*first_errors, *results.errors.values()][:_SHOWN_FAILURES]
            given = {_heading(name, name): values for name, values in zip(specified, points, strict=True)}
            columns = given | _columns(results, chosen) | given
            if i == 0:
                yield [*columns, "error"]
            values = [each.tolist() for each in columns.values()]
            yield from zip(*values, (results.errors.get((j,)) for j in range(len(results))), strict=True)

    lines = rows()
    write_csv(output, next(lines), lines)
    print(f"Wrote {size} rows to {output}.")
    if failed:
        print(f"{failed} of the points failed, and the column `error` says why. The first:", file=sys.stderr)
        print(*first_errors, sep="\n", file=sys.stderr)
        raise typer.Exit(1)


def _choose(properties: str | None, solids: list[str]) -> list[tuple[str, str]]:
    """The role of a phase, or "" for the whole state, and a property. The solids come last."""
    chosen = []
    for name in _DEFAULT if properties is None else map(str.strip, properties.split(",")):
        role = next((role for role in (*_PHASES, *solids) if name.startswith(f"{role}_")), "")
        if name in _OF_STATES.split():
            chosen.append(("", name))
        elif bare := phase_property(name):
            chosen += [(role, name) for role in (*_PHASES, *solids * (bare not in _OF_FLUIDS))]
        elif role and phase_property(rest := name.removeprefix(f"{role}_")):
            chosen.append((role, rest))
        else:
            raise InputError(f"--properties has no {name!r}. It takes some of {_CHOICES}.")
    return sorted(chosen, key=lambda each: each[0] in solids)


def _columns(results: FlashResults, chosen: list[tuple[str, str]]) -> dict[str, Any]:
    """By their headings. A cell is None where the flash failed, and NaN where it has no such phase or surface."""
    columns: dict[str, Any] = {}
    for role, name in chosen:
        if role:
            found = results.phases[role]._columns(name.removeprefix("phase_"), f"{role}_{name}")
        elif name == "solid_fraction":
            found = {name: (results.fractions * (results.kinds == "solid")).sum(1)}
        else:
            found = flattened({name: getattr(results, name)})
        columns |= {_heading(key, name): np.where(results.converged, each, None) for key, each in found.items()}
    return columns


def _heading(column: str, name: str) -> str:
    """Like "Cp / (J/(mol K))"."""
    if name not in FlashResults.UNITS:
        return column
    top, *under = FlashResults.UNITS[name].replace("^", "").replace("*", " ").split("/")
    unit = f"{top}/({' '.join(under)})" if len(under) > 1 else "/".join([top, *under])
    return f"{column} / {unit}" if unit.isalpha() else f"{column} / ({unit})"


def _values(name: str, text: str) -> Any:
    if match := _RANGE.fullmatch(text):
        first, last, count, unit = float(match[1]), float(match[2]), int(match[3]), match[5]
        if not 2 <= count <= _MOST_VALUES or not math.isfinite(last - first) or (match[4] and first * last <= 0):
            raise InputError(
                f"The range {text!r} needs 2 to {_MOST_VALUES} values and finite ends, of one sign if it is :log."
            )
        values = (np.geomspace if match[4] else np.linspace)(first, last, count)
    elif match := _LIST.fullmatch(text):
        values, unit = np.array(match[1].split(","), float), match[2]
    else:
        raise InputError(
            f'{name} is written as first:last:count and a unit, like "1:10:4 bar", or as a list: {text!r}.'
        )
    if name not in DIMENSIONS:
        if unit:
            raise InputError(f"{name} has no unit, but is given as {text!r}.")
        return values
    if not unit:
        raise InputError(f'{name}={text!r} needs a unit after a space, like "{text} {DIMENSIONS[name].unit}".')
    units.as_quantity(f"1 {unit}", name, DIMENSIONS[name])  # for its message
    return units.quantity(values, unit.strip())


def _flash_in_chunks(package: PropertyPackage, z: Array, axes: dict[str, Array]) -> Iterator[tuple[Any, FlashResults]]:
    """Each chunk's specifications and results, so that memory does not grow with the table."""
    from rich.console import Console
    from rich.progress import track

    console, shape = Console(stderr=True), tuple(map(len, axes.values()))
    size = math.prod(shape)
    chunk = min(max(size // 100, 20), _CHUNK)
    starts = range(0, size, chunk)
    for start in track(starts, "Flashing", console=console, transient=True) if console.is_terminal else starts:
        places = np.unravel_index(np.arange(start, min(start + chunk, size)), shape)
        given: dict[str, Any] = {name: values[at] for (name, values), at in zip(axes.items(), places, strict=True)}
        yield given.values(), package.si.flash_many(z, **given, errors="mask")
