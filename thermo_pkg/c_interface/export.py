"""Writes a package as a model for the C library, and puts that library and its header beside it."""

import hashlib
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from thermo_pkg.basics.errors import InputError
from thermo_pkg.basics.files import PathLike, as_path, atomic_write
from thermo_pkg.c_interface import building
from thermo_pkg.c_interface.contents import NEEDS, STAMP_BYTES, Exported, Lack, Limit, text
from thermo_pkg.native.compiler import cache_files, library
from thermo_pkg.native.compiler.decorators import SYMBOLS
from thermo_pkg.native.compiler.image import image_of
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.package.model.solid_warnings import warning_temperatures
from thermo_pkg.package.package import PropertyPackage
from thermo_pkg.package.results.labels import aqueous_weights
from thermo_pkg.package.storage.exported_file import exported_file
from thermo_pkg.package.storage.writing import package_file
from thermo_pkg.solvers.workspace.compiled_model import Solver


def export_model(package: PropertyPackage, path: PathLike) -> list[Path]:
    """Write the model that `thermo_open` loads, and in its folder the C library and its header. Return the paths."""
    if not isinstance(package, PropertyPackage):
        raise InputError(f"export_model takes a PropertyPackage, and not {type(package).__name__}.")
    resolved, target = package._resolved, as_path(path)
    if target.name in (building.HEADER.name, *library.FILE_NAMES.values()) or target.suffix.lower() == ".toml":
        raise InputError(f"Cannot export to {path}: that is the name of another kind of file. Try {target.stem}.model.")
    image = _image(resolved)
    stamp = building.stamp().encode().ljust(STAMP_BYTES, b"\0")
    model = exported_file(package_file(resolved, "export this model"), stamp + image)
    name, code = _library()
    files = {
        target: model,
        target.with_name(name): code,
        target.with_name(building.HEADER.name): building.HEADER.read_bytes(),
    }
    for each, content in files.items():
        # A host that is running may hold the library, and Windows then lets nothing replace it.
        if not (each.is_file() and each.read_bytes() == content):
            with atomic_write(each, binary=True) as file:
                file.write(content)
    return list(files)


def _library() -> tuple[str, bytes]:
    if " ".join(library.stamps()) == building.stamp():
        return library.PATH.name, library.PATH.read_bytes()
    compiler = building.Compiler()
    key = "library-" + hashlib.sha256(f"{building.stamp()} {compiler.triple}".encode()).hexdigest()[:24]
    if (code := cache_files.read(key)) is None:
        cache_files.write(key, code := building.build(compiler))
    return compiler.file_name, code


def _image(resolved: ResolvedModel) -> bytes:
    compiled, solids, rule = resolved.compiled, resolved.solids, resolved.compiled.rule_name
    if compiled.tracing and not compiled.tracing.taped:
        reason = compiled.tracing.reason
        raise InputError(
            f"Cannot export this model: its mixing rule {rule} is not traced, so it needs Python: {reason}"
        )

    def symbol_of(address: int) -> str:
        symbol = SYMBOLS.get(address, "an unknown routine")
        if symbol.partition(".")[0] not in building.PACKAGES:
            raise InputError(
                f"Cannot export this model: its mixing rule {rule} calls {symbol}, which the C library lacks. "
                "A plugin's rule or activity model can be exported in its NumPy form, without its compiled one."
            )
        return symbol

    lacks = [
        Lack(need=need, compound=i, message=text(message))
        for need, quantity in enumerate(NEEDS)
        for i, message in resolved.missing[quantity]
    ]
    limits, (masses, hosts) = list(_limits(resolved)), aqueous_weights(resolved.components.compounds)
    root = Exported(
        work=Solver(compiled, has_python=False).work,
        n=compiled.n,
        most_parts=compiled.most_parts,
        names=[text(name) for name in resolved.components.names],
        molar_masses=resolved.molar_masses,
        aqueous_masses=masses,
        aqueous_hosts=hosts,
        forms_solids=solids.mode is True,
        warns_of_solids=bool(solids.mode),
        solid_labels=[text(label) for label in solids.tables.labels],
        solid_limits=warning_temperatures(solids),
        lack_count=len(lacks),
        lacks=lacks,
        limit_count=len(limits),
        limits=limits,
    )
    return image_of(root, symbol_of)


def _limits(resolved: ResolvedModel) -> Iterator[Limit]:
    def limit(T_low: float, T_high: float, P_high: float, compounds: tuple[int, ...], what: str) -> Limit:
        present = np.array(compounds, int)
        return Limit(T_low=T_low, T_high=T_high, P_high=P_high, count=len(present), compounds=present, what=text(what))

    for group in resolved.sound_ranges:
        yield from (limit(each.T_low, each.T_high, math.inf, each.compounds, each.what) for each in group)
    for i, function in enumerate(resolved.components.shift_functions if resolved.consistency != "off" else ()):
        if function and function.P_max < math.inf:
            what = f"the volume translation of {resolved.components.names[i]} holds ({function.P_max / 1e5:g} bar)"
            yield limit(0.0, math.inf, function.P_max, (i,), what)
