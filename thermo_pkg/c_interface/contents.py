"""What the C code knows of the Python: an exported model's structs, some constants, and the routines that it calls."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from thermo_pkg import constants
from thermo_pkg.native.compiler import image
from thermo_pkg.native.compiler.decorators import Routine
from thermo_pkg.native.compiler.structs import ADDRESS, LANES, IntVector, Pointer, Struct, Vector, fields
from thermo_pkg.phases import phase
from thermo_pkg.solvers import flash_routines, freezing, jacobian, phase_properties, solid_jacobian
from thermo_pkg.solvers.specified import specifications
from thermo_pkg.solvers.workspace import memory, record

Text: TypeAlias = IntVector  # UTF-8, with zeros at its end
STAMP_BYTES = 256
NEEDS = ("H", "S", "Cp", "mass")  # as `ResolvedModel.require` names them


def text(string: str) -> Text:
    content = string.encode()
    return np.frombuffer(content + bytes(8 - len(content) % 8), np.int64)


class Lack(Struct):
    """A constant that a compound lacks."""

    need: int  # its place in NEEDS
    compound: int
    message: Text


class Limit(Struct):
    """A range beyond which a result draws a warning, if all of some compounds are present."""

    T_low: float
    T_high: float
    P_high: float
    count: int
    compounds: IntVector
    what: Text  # it ends "… beyond the range where"


class Exported(Struct):
    work: memory.Workspace
    n: int
    most_parts: int
    names: list[Text]
    molar_masses: Vector
    aqueous_masses: Vector  # a liquid is aqueous if its mole fractions give positive sums with these two
    aqueous_hosts: Vector
    forms_solids: bool
    warns_of_solids: bool
    solid_labels: list[Text]
    solid_limits: Vector  # the temperatures below which each solid is warned of
    lack_count: int
    lacks: list[Lack]
    limit_count: int
    limits: list[Limit]


_CALLED: tuple[Routine[..., Any], ...] = (
    flash_routines.flash,
    phase_properties.describe_state,
    phase_properties.describe_phase,
    phase_properties.describe_solid,
    phase_properties.describe_compounds,
    jacobian.differentiate_state,
    solid_jacobian.differentiate_with_solids,
    freezing.measure_records,
)
_CONSTANTS = {
    constants: "R P_MIN P_MAX",
    image: "SYMBOL_BYTES",
    phase: "STABLE DENSE LIGHT SOLID",
    memory: "FAILED BELOW_RANGE ABOVE_RANGE",
    record: "AT_T AT_P AT_COUNT AT_STATUS HEAD AT_FRACTION AT_ROOT AT_IS_VAPOR PHASE_HEAD",
    specifications: "TEMPERATURE PRESSURE VOLUME ENTHALPY ENTROPY ENERGY FRACTION",
    phase_properties: "TOTAL_V TOTAL_H TOTAL_S TOTAL_CP LEAST_CP TOTALS "
    "LN_PHI DLN_PHI_DT DLN_PHI_DP PARTIAL_H PARTIAL_S DLN_PHI_DN",
    jacobian: "SINGULAR",
    freezing: "SUPERSATURATED",
}
_LISTS = {
    "COLUMN": phase_properties.COLUMNS,
    "STATE_ROW": jacobian.STATE_ROWS,
    "PHASE_ROW": jacobian.PHASE_ROWS,
    "NEED": NEEDS,
}
_C_NAMES = {float: "double", int: "int64_t", ADDRESS: "int64_t", bool: "bool", type(None): "void"}


def declarations(magic: bytes) -> str:
    """All of it, as a header."""
    lines = ["#include <stdbool.h>", "#include <stdint.h>", f'#define MAGIC "{magic.decode().strip()}\\n"']
    values = {name: getattr(module, name) for module, names in _CONSTANTS.items() for name in names.split()}
    lines += [
        f"#define {name} {value!r}" for name, value in {**values, "LANES": LANES, "STAMP_BYTES": STAMP_BYTES}.items()
    ]
    for prefix, names in _LISTS.items():
        lines.append(f"enum {{ {''.join(f'{prefix}_{name}, ' for name in names)}{prefix}S }};")
    for struct in _reachable(Exported, set()):
        members = "".join(f"{_in_c(kind)} {name}; " for name, kind in fields(struct).items())
        lines.append(f"struct {struct.__name__} {{ {members}}};")
    members = "".join(map(_function_pointer, _CALLED))
    lookups = "".join(f'(to).{each.function.__name__} = thermo_routine("{each.symbol}"); ' for each in _CALLED)
    return "\n".join([*lines, f"struct routines {{ {members}}};", f"#define FIND_ROUTINES(to) {lookups}", ""])


def _reachable(kind: Any, seen: set[Any]) -> Iterator[Any]:
    if isinstance(kind, Pointer):
        yield from _reachable(kind.item, seen)
    elif kind not in _C_NAMES and kind not in seen and fields(kind):
        seen.add(kind)
        for field in fields(kind).values():
            yield from _reachable(field, seen)
        yield kind


def _in_c(kind: Any) -> str:
    if isinstance(kind, Pointer):
        return f"{_in_c(kind.item)}*"
    return _C_NAMES.get(kind) or f"struct {kind.__name__}*"


def _function_pointer(called: Routine[..., Any]) -> str:
    """LLVM defines only the lowest bit of a returned bool."""
    *arguments, result = map(_in_c, called.kinds)
    return f"{result.replace('bool', 'uint8_t')} (*{called.function.__name__})({', '.join(arguments)}); "
