"""A package from TOML. Nothing is looked up in the databank."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import attrs

from thermo_pkg.basics.errors import InputError, ThermoError
from thermo_pkg.basics.files import PathLike, read_bytes
from thermo_pkg.compounds.compound import AlphaFit, Compound
from thermo_pkg.compounds.positions import position_of
from thermo_pkg.consistency.loading import screen
from thermo_pkg.constants import GIVEN, MAX_COMPOUNDS
from thermo_pkg.interfaces.mixing import Components, MixingRule
from thermo_pkg.interfaces.shifts import PairShift
from thermo_pkg.interfaces.transport import TransportModel
from thermo_pkg.package.model import load_checks
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.package.model.solids import PackageSolids, checked_mode, choose_solids
from thermo_pkg.package.model.transport import PROPERTIES
from thermo_pkg.package.results.report import Report
from thermo_pkg.package.storage import values
from thermo_pkg.package.storage.exported_file import package_file_in
from thermo_pkg.package.storage.parts import PartReader, mix_alike
from thermo_pkg.package.storage.schema import CONSTANTS, FORMAT, SHIFT_UNIT, TEXTS, VERSION

_KEYS = ("title", "reference", "consistency", "T_range", "eos", "compound", "mixing")
_REQUIRED = ("name", "Tc", "Pc", "omega", "c", "alpha")
_LISTS = ("synonyms", "estimated")
# What a table says of the compound's place in the package, with the check of each.
_NOTES = {"aliases": values.texts, "c_source": values.text, "alpha_source": values.text, "tolerated": values.flag}
_OTHERS = (*_NOTES, "c_of_T", "cp_ig", "groups", "sources", "fits")


def read_package(path: PathLike, compounds: Iterable[str] | None = None, solids: Any = None) -> ResolvedModel:
    content = read_bytes(path)
    try:
        resolved = _resolve(values.parse(package_file_in(content)), compounds, solids)
        _ = resolved.compiled, str(Report("", resolved.parameters()))  # now, so that a fault is blamed on the file
    except ThermoError as error:
        error.args = (f"{path}: {error}",)
        raise
    except Warning:  # the user has turned warnings into errors
        raise
    except Exception as error:  # from a plugin's class that does not check its parameters
        raise InputError(f"{path}: its parameters make no model: {error!r}") from error
    return resolved


def _resolve(document: dict[str, Any], wanted: Iterable[str] | None, solids: Any) -> ResolvedModel:
    values.check_heading(document, "package file", FORMAT, VERSION, _KEYS, [*PROPERTIES, "pair_shift", "solids"])
    title, reference, policy = (values.text(document[key], key) for key in ("title", "reference", "consistency"))
    load_checks.check_reference(reference)
    if len(values.array(document["T_range"], "T_range")) != 2:
        raise InputError('T_range must be two temperatures, like ["50 K", "1000 K"].')
    T_range = load_checks.checked_range(*(values.number(T, "T_range", "K") for T in document["T_range"]))
    everything = read_components(document)
    index, asked = _chosen(document["compound"], everything, wanted)
    components = Components(
        tuple(everything.compounds[i] for i in index),
        everything.eos,
        tuple(everything.alphas[i] for i in index),
        tuple(everything.shifts[i] for i in index),
        [everything.shift_functions[i] for i in index if everything.shift_functions],
        _pair_shifts(document, PartReader(everything.names, [everything.names[i] for i in index])),
    )
    tables = [document["compound"][i] for i in index]
    verdicts = tuple(
        screen(compound, alpha, policy=policy, T_range=T_range, tolerated=table.get("tolerated", False))
        for compound, alpha, table in zip(components.compounds, components.alphas, tables, strict=True)
    )
    rule = _rule(document["mixing"], everything, components, index)
    alpha_sources, shift_sources = (
        tuple(table.get(key, GIVEN) for table in tables) for key in ("alpha_source", "c_source")
    )
    aliases, transport = _aliases(tables) | asked, read_transport(document, everything.names, components.names)
    notes = verdicts, alpha_sources, shift_sources, aliases
    frozen = read_solids(document, everything.names, components, solids)
    resolved = ResolvedModel(title, components, rule, reference, policy, T_range, *notes, frozen)
    return load_checks.screened(attrs.evolve(resolved, transport_models=transport))


def read_components(document: dict[str, Any]) -> Components:
    tables = values.array(document["compound"], "compound")
    if not 1 <= len(tables) <= MAX_COMPOUNDS:
        raise InputError(f"A package takes 1 to {MAX_COMPOUNDS} compounds, but it has {len(tables)}.")
    for number, table in enumerate(tables, 1):
        values.table(table, f"Compound {number}", _REQUIRED, [*TEXTS, *CONSTANTS, *_LISTS, *_OTHERS])
        values.text(table["name"], f"The name of compound {number}")
    names = [table["name"] for table in tables]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"It has {twice[0]} twice.")
    reader = PartReader(names)
    components = Components(
        tuple(_compound(table, reader) for table in tables),
        reader.part(document["eos"], "eos", "equation_of_state"),
        tuple(reader.part(table["alpha"], f"{table['name']}.alpha", "alpha_function") for table in tables),
        tuple(values.number(table["c"], f"{table['name']}.c", SHIFT_UNIT) for table in tables),
        [_shift_function(table, reader) for table in tables],
        _pair_shifts(document, reader),
    )
    for name, c, b in zip(names, components.c, components.b, strict=True):
        if c >= b:
            raise InputError(f"{name}.c is {c:g} m³/mol, but must be below the covolume of {b:.4g}.")
    return components


def read_transport(document: dict[str, Any], names: Sequence[str], chosen: Sequence[str]) -> dict[str, TransportModel]:
    """Each of the tables may be left out. `names` are the file's compounds, and `chosen` are the package's."""
    reader = PartReader(names, chosen)
    models = {name: reader.part(document[name], name, f"{name}_model") for name in PROPERTIES if name in document}
    for name, model in models.items():
        if strangers := sorted(set(model.names) - set(names)):
            raise InputError(
                f"{name} names {strangers[0]!r}, which is no compound. {values.choices(strangers[0], names)}"
            )
    return models


def read_solids(document: dict[str, Any], names: Sequence[str], components: Components, asked: Any) -> PackageSolids:
    """A file that has none stays fluid unless `asked`, as a named model does."""
    if "solids" not in document or isinstance(asked, list | tuple):
        return choose_solids(components, None, asked)
    table = values.table(document["solids"], "solids", ["formed"], ["phase"])
    if table["formed"] != "warn":
        values.flag(table["formed"], 'solids.formed, unless it is "warn",')
    tables = values.array(table.get("phase", []), "solids.phase")
    solids = [PartReader(names).part(each, f"solids.phase {k}", "solid") for k, each in enumerate(tables, 1)]
    for solid in solids:
        named = [solid.compound, *solid.missing_guests, *(name for cage in solid.cages for name in cage.guests)]
        if strangers := [name for name in named if name not in names]:
            hint = values.choices(str(strangers[0]), names)
            raise InputError(f"The solid {solid.label} names {strangers[0]!r}, which is no compound. {hint}")
    if twice := [each.label for each in solids if [other.label for other in solids].count(each.label) > 1]:
        raise InputError(f"It has {twice[0]} twice.")
    kept = tuple(solid for solid in solids if solid.compound in components.names)
    return PackageSolids(components, kept, checked_mode(table["formed"] if asked is None else asked))


def _pair_shifts(document: dict[str, Any], reader: PartReader) -> tuple[PairShift, ...]:
    tables = values.array(document.get("pair_shift", []), "pair_shift")
    return tuple(reader.built(PairShift, PairShift, table, f"pair_shift {k}") for k, table in enumerate(tables, 1))


def _shift_function(table: dict[str, Any], reader: PartReader) -> Any:
    return reader.part(table["c_of_T"], f"{table['name']}.c_of_T", "shift_function") if "c_of_T" in table else None


def _compound(table: dict[str, Any], reader: PartReader) -> Compound:
    name = table["name"]
    given: dict[str, Any] = {}
    for key, value in table.items():
        where = f"{name}.{key}"
        if key in _NOTES:
            _NOTES[key](value, where)
        elif key in CONSTANTS:
            given[key] = values.number(value, where, CONSTANTS[key])
        elif key in TEXTS:
            given[key] = values.text(value, where)
        elif key in _LISTS:
            given[key] = values.texts(value, where)
        elif key == "cp_ig":
            given[key] = reader.part(value, where, "heat_capacity")
        elif key == "groups":
            given[key] = values.numbers(value, where)
        elif key == "sources":
            given[key] = {each: values.text(source, where) for each, source in values.table(value, where).items()}
        elif key == "fits":
            given[key] = [_fit(fit, where) for fit in values.array(value, where)]
    return Compound.from_si(name, **given)


def _fit(table: Any, where: str) -> AlphaFit:
    values.table(table, where, ("eos", "alpha", "source", "parameters"), ("c",))
    eos, alpha, source = (values.text(table[key], f"{where}.{key}") for key in ("eos", "alpha", "source"))
    c = values.number(table["c"], f"{where}.c", SHIFT_UNIT) if "c" in table else None
    return AlphaFit(eos, alpha, values.numbers(table["parameters"], f"{where}.parameters"), c, source)


def _aliases(tables: list[dict[str, Any]]) -> dict[str, int]:
    aliases = {table["name"]: i for i, table in enumerate(tables)}
    for i, table in enumerate(tables):
        for alias in table.get("aliases", ()):
            if aliases.setdefault(alias, i) != i:
                raise InputError(f"The alias {alias!r} of {table['name']} names another compound too.")
    return aliases


def _chosen(tables: list[dict[str, Any]], everything: Components, wanted: Any) -> tuple[list[int], dict[str, int]]:
    """The positions in the file, and the new positions of the names that were asked for."""
    if wanted is None:
        return list(range(len(tables))), {}
    names, aliases = [wanted] if isinstance(wanted, str) else list(wanted), _aliases(tables)
    index = [position_of(aliases.get(name, name), everything.compounds) for name in names]
    if not index or len(set(index)) < len(index) or isinstance(wanted, set | frozenset):
        raise InputError(f"The compounds must be an ordered list that names each once, not {wanted!r}.")
    return index, {name: i for i, name in enumerate(names) if isinstance(name, str)}


def _rule(table: Any, everything: Components, components: Components, index: list[int]) -> MixingRule:
    whole = PartReader(everything.names).rule(table, everything)
    if components.names == everything.names:
        return whole
    try:
        rule = PartReader(everything.names, components.names).rule(table, components)
        if mix_alike(whole, everything, rule, components, index):
            return rule
    except (ValueError, LookupError):  # a plugin's rule that holds an array over all compounds
        pass
    raise InputError(f"Its mixing rule works only with all of its compounds, in order: {'; '.join(everything.names)}.")
