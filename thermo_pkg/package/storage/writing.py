"""A package as TOML."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import tomli_w

from thermo_pkg.basics.errors import InputError
from thermo_pkg.basics.files import PathLike, atomic_write
from thermo_pkg.compounds.compound import AlphaFit
from thermo_pkg.interfaces.mixing import Components
from thermo_pkg.interfaces.solids import Solid
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.package.model.transport import PROPERTIES
from thermo_pkg.package.storage import values
from thermo_pkg.package.storage.parts import PartReader, PartWriter, mix_alike, written
from thermo_pkg.package.storage.reading import read_components, read_solids, read_transport
from thermo_pkg.package.storage.schema import CONSTANTS, FORMAT, SHIFT_UNIT, TEXTS, VERSION
from thermo_pkg.phases.corrections import CorrectionTerms

_HEADER = "# A thermo_pkg property package, with every parameter resolved. A number with no unit is in SI.\n"
_FLAT_ARRAY = re.compile(r"\[\n((?: +[^\s\[\]{].*,\n)+) *\]")


def write_package(resolved: ResolvedModel, path: PathLike) -> None:
    content = package_file(resolved, f"save {path}")
    with atomic_write(path, binary=True) as file:
        file.write(content)


def package_file(resolved: ResolvedModel, purpose: str) -> bytes:
    try:
        content = (_HEADER + _FLAT_ARRAY.sub(_on_one_line, tomli_w.dumps(_document(resolved)))).encode()
        _check_reading(content, resolved)
    except InputError as error:
        raise InputError(f"Cannot {purpose}: {error}") from None
    except Exception as error:  # from a plugin's class
        raise InputError(f"Cannot {purpose}, since it would not load again: {error!r}") from error
    return content


def _on_one_line(match: re.Match[str]) -> str:
    line = "[" + " ".join(item.strip() for item in match[1].split("\n")).rstrip(", ") + "]"
    return line if len(line) <= 100 else match[0]


def _document(resolved: ResolvedModel) -> dict[str, Any]:
    writer = PartWriter(resolved.components.names)
    pair_shifts = [writer.fields(each, "pair_shift") for each in resolved.components.pair_shifts]
    solids = [writer.part(solid, solid.label) for solid in resolved.solids.solids]
    return {
        "format": FORMAT,
        "version": VERSION,
        "title": resolved.title,
        "reference": resolved.reference,
        "consistency": resolved.consistency,
        "T_range": [written(T, "K") for T in resolved.T_range],
        "eos": writer.part(resolved.components.eos, "The equation of state"),
        "compound": [_compound(resolved, i, writer) for i in range(len(resolved.components))],
        "mixing": writer.part(resolved.rule, "mixing"),
        **({"pair_shift": pair_shifts} if pair_shifts else {}),
        "solids": {"formed": resolved.solids.mode, **({"phase": solids} if solids else {})},
        **{name: writer.part(resolved.transport.model(name), name) for name in PROPERTIES},
        "end": {},  # a file that was cut short would otherwise load with some parameters missing
    }


def _compound(resolved: ResolvedModel, i: int, writer: PartWriter) -> dict[str, Any]:
    components = resolved.components
    compound, name = components.compounds[i], components.names[i]
    constants = {key: getattr(compound, key) for key in CONSTANTS}
    function = components.shift_functions[i] if components.shift_functions else None
    is_tolerated = resolved.consistency == "enforce" and resolved.verdicts[i].summary.startswith("inconsistent")
    table = {
        "name": name,
        **{key: getattr(compound, key) for key in TEXTS},
        "synonyms": list(compound.synonyms) or None,
        "aliases": [alias for alias, at in resolved.aliases.items() if at == i and alias != name] or None,
        **{key: written(value, CONSTANTS[key]) for key, value in constants.items() if value is not None},
        "c": written(components.shifts[i], SHIFT_UNIT),
        "c_source": resolved.shift_sources[i],
        "alpha_source": resolved.alpha_sources[i],
        "tolerated": is_tolerated or None,
        "estimated": sorted(compound.estimated) or None,
        "alpha": writer.part(components.alphas[i], f"The α-function of {name}"),
        "c_of_T": None if function is None else writer.part(function, f"The shift function of {name}"),
        "cp_ig": None if compound.cp_ig is None else writer.part(compound.cp_ig, f"cp_ig of {name}"),
        "groups": None if compound.groups is None else dict(compound.groups),
        "sources": dict(compound.sources) or None,
        "fits": [_fit(fit) for fit in compound.fits] or None,
    }
    return {key: value for key, value in table.items() if value is not None}


def _fit(fit: AlphaFit) -> dict[str, Any]:
    shift = {} if fit.c is None else {"c": written(fit.c, SHIFT_UNIT)}
    parameters = {name: float(value) for name, value in fit.parameters.items()}
    return {"eos": fit.eos, "alpha": fit.alpha, **shift, "source": fit.source, "parameters": parameters}


def _check_reading(content: bytes, resolved: ResolvedModel) -> None:
    """A plugin's class may hold more than its fields show, and it is better to learn that now than at load."""
    document = values.parse(content)
    components = read_components(document)
    read_transport(document, components.names, components.names)
    rule = PartReader(components.names).rule(document["mixing"], components)
    if not mix_alike(resolved.compiled.rule, resolved.components, rule, components, range(len(components))):
        raise InputError(
            "Its α-functions or its mixing rule give other numbers when they are rebuilt from their fields."
        )
    T = np.geomspace(*resolved.T_range, 9)
    if not np.allclose(_shift_values(components, T), _shift_values(resolved.components, T), 1e-11, 0, True):
        raise InputError("Its shift functions give other numbers when they are rebuilt from their fields.")
    solids = read_solids(document, components.names, components, None).solids
    if not np.allclose(_solid_values(solids, T), _solid_values(resolved.solids.solids, T), 1e-11, 0):
        raise InputError("Its solids give other numbers when they are rebuilt from their fields.")


def _solid_values(solids: Sequence[Solid], T: Any) -> Any:
    guests = [cage.guests[name] for solid in solids for cage in solid.cages for name in sorted(cage.guests)]
    functions = [*guests, *(solid.ln_fugacity for solid in solids), *(solid.volume for solid in solids)]
    return [function(T) + 0 * T for function in functions]


def _shift_values(components: Components, T: Any) -> Any:
    terms = [components.term_at(term, T) for term in ("liquid_energy", "ln_dimerization") if components.shift_functions]
    return np.concatenate([components.c_at(T), *terms, *CorrectionTerms.of(components).surfaces], axis=None)
