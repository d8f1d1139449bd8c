"""Conversion between users' quantities and plain SI. pint is imported on first use, since it is slow to start."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from thermo_pkg.basics import field_units
from thermo_pkg.basics.errors import InputError
from thermo_pkg.basics.number_checks import refuse_masked, refuse_too_many
from thermo_pkg.basics.unit_registry import derived, registry

if TYPE_CHECKING:
    import pint

Quantity: TypeAlias = "pint.Quantity[Any]"
QuantityLike: TypeAlias = "pint.Quantity[Any] | str"


class Dimension(NamedTuple):
    """What an argument measures: its name in messages, its SI unit, and a value to show as an example."""

    name: str
    unit: str
    example: str


TEMPERATURE = Dimension("a temperature", "K", "300 K")
PRESSURE = Dimension("a pressure", "Pa", "10 bar")
MOLAR_MASS = Dimension("a molar mass", "kg/mol", "44.1 g/mol")
MOLAR_ENERGY = Dimension("an energy per mole", "J/mol", "-5 kJ/mol")
MOLAR_ENTROPY = Dimension("an energy per mole and kelvin", "J/mol/K", "30 J/mol/K")
MOLAR_VOLUME = Dimension("a volume per mole", "m^3/mol", "0.1 L/mol")
DENSITY = Dimension("a mass or an amount per volume", "kg/m^3", "800 kg/m3")
MOLE_FRACTION, MASS_FRACTION = "mol/mol", "kg/kg"  # as units, which `magnitude_in` tells apart

_NUMBERS = float, int
NUMBER_AND_UNIT = re.compile(r"\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|nan|inf))\s*(.*?)\s*", re.DOTALL)
# pint evaluates a unit as an expression, so a tower of powers would never return.
PLAIN_UNIT = re.compile(r"(?:[^\W\d]|[\s°·/()%²³⁻¹]|(?<=[A-Za-z_])\d|\*(?!\*)|(?:\^|\*\*)\s*-?\d(?!\s*(?:\^|\*\*)))+")
_SHORT_POWER = re.compile(r"\b(m|cm|dm|ft|in)([23])\b")
_LIKE_OVER_LIKE = re.compile(r"\s*(\w+)\s*/\s*\1\s*")
_SPELLINGS = {"℃": "degC", "℉": "degF", "deg c": "degC", "deg f": "degF", "° c": "degC", "° f": "degF", "degc": "degC"}
_SPELLINGS |= {"degf": "degF", "bar": "bar", "psi": "psi", "kpa": "kPa", "atm": "atm", "kg/cm2": "at", "kg/cm²": "at"}
_SPELLINGS |= {"mmhg": "mmHg", "mm hg": "mmHg", "inhg": "inHg", "in hg": "inHg", "torr": "torr"}


def quantity(magnitude: Any, unit: str) -> Quantity:
    """A quantity of pint's application registry."""
    known = registry()
    example: Any = derived.get((known, unit))
    if example is None:
        if len(unit) > 80 or not PLAIN_UNIT.fullmatch((text := spelled(known, unit)).removeprefix("1/")):
            raise InputError(f"{unit!r} is not a unit.")
        example = derived[known, unit] = known.Quantity(1.0, text)
    if type(magnitude) is not float or known.force_ndarray or known.force_ndarray_like:
        return known.Quantity(magnitude, example.units)  # type: ignore[no-any-return]
    # All that pint's constructor would do with a float, in a fifth of its time.
    made = object.__new__(type(example))
    made._magnitude, made._units = magnitude, example._units
    return made  # type: ignore[no-any-return]


def spelled(known: Any, unit: str) -> str:
    """The unit as pint must be given it."""
    unit = _SHORT_POWER.sub(r"\1^\2", field_units.respelled(_SPELLINGS.get(unit.lower(), unit), known._units))
    if match := _LIKE_OVER_LIKE.fullmatch(unit):
        dimensions = str(known.Unit(match[1]).dimensionality)
        return {"[mass]": "kg_per_kg", "[substance]": "mol_per_mol"}.get(dimensions, unit)
    return unit


def has_unit(value: object) -> bool:
    return isinstance(value, str) or hasattr(value, "unit_items") or _is_of_pint_pandas(value)


def as_quantity(value: Any, name: str, dimension: Dimension) -> Quantity:
    """A quantity as it is, or one read from text such as "50 degC". A bare number is refused."""
    if hasattr(value, "unit_items"):
        return value  # type: ignore[no-any-return]
    if not isinstance(value, str) and _is_of_pint_pandas(value):
        return getattr(value, "array", value).quantity  # type: ignore[no-any-return]
    advice = f'write it like {name}="{dimension.example}", or as a pint quantity'
    if not isinstance(value, str):
        raise InputError(f"{name} needs a unit: {advice}. Plain SI numbers go to pkg.si and Compound.from_si.")
    match = NUMBER_AND_UNIT.fullmatch(value)
    if not match or not match[2]:
        raise InputError(f"{name}={value!r} is not a number with a unit: {advice}.")
    try:
        return quantity(float(match[1]), match[2])
    except Exception:  # pint's parser raises many kinds
        hint = f"use {better}" if (better := field_units.advice(match[2])) else advice
        raise InputError(f"{name}={value!r} has the unknown unit {match[2]!r}: {hint}.") from None


def magnitude_in(value: Quantity, unit: str) -> Any:
    """The magnitude in `unit`, as a float or an array, or None if the dimensions differ."""
    owner = value._REGISTRY
    key = (owner, unit, value._units, *owner._active_ctx.contexts)  # a context can redefine a unit
    try:
        conversion = derived[key]
    except KeyError:
        conversion = derived[key] = _linear_conversion(value, unit)
    if conversion is None:
        return None
    factor, offset = conversion
    magnitude = value._magnitude
    if isinstance(magnitude, _NUMBERS):
        return magnitude * factor + offset
    refuse_masked(magnitude, "A quantity")
    refuse_too_many(np.shape(magnitude))
    try:
        return np.asarray(magnitude, dtype=float)[()] * factor + offset
    except (TypeError, ValueError):
        raise InputError(f"{value!r} does not hold real numbers.") from None


def to_si(value: object, name: str, dimension: Dimension) -> Any:
    """The SI magnitude of the argument `name`, as a float or an array."""
    given = as_quantity(value, name, dimension)
    magnitude = magnitude_in(given, dimension.unit)
    if magnitude is None:
        raise wrong_unit(given, name, f'{dimension.name}, like "{dimension.example}"')
    return magnitude


def wrong_unit(given: Quantity, name: str, wanted: str) -> InputError:
    hint = f" Did you mean {better}?" if (better := field_units.advice(f"{given.units:~}")) else ""
    if given.dimensionless and "fraction" in wanted:
        hint = ' A ratio must say whether it is by moles or by mass: give it a unit like "mol%" or "kg/kg".'
    return InputError(f"{name} must be {wanted}, but is in {given.units}.{hint}")


def _is_of_pint_pandas(value: object) -> bool:
    return hasattr(getattr(value, "dtype", None), "ureg")


def _linear_conversion(value: Quantity, unit: str) -> tuple[float, float] | None:
    """Factor and offset. They are kept because pint takes longer to convert than a flash takes to run."""
    names, owner = [name for name, _ in value.unit_items()], value._REGISTRY
    kind: Any = owner.Quantity
    if unit in (MOLE_FRACTION, MASS_FRACTION):
        if not _is_fraction(value, unit):
            return None
        unit = "" if value.dimensionless else "mass_fraction"
    # Dimensions are compared, since within one of pint's contexts even a mass is "compatible" with an amount.
    if value.dimensionality != kind(1.0, unit).dimensionality:
        return None
    if unit == "K" and any(name.startswith("delta_") for name in names):
        return None
    for name in names:
        if field_units.AMBIGUOUS.fullmatch(name) or (name == "barrel" and field_units.has_small_barrel(owner)):
            symbol = owner.get_symbol(name)
            better = field_units.advice(symbol) or "k for a thousand and MM for a million, as in klb/h or MMBtu"
            raise InputError(f"The unit {symbol} has several meanings: use {better}.")
    zero = kind(0.0, value.units)
    return float((kind(1.0, value.units) - zero).m_as(unit)), float(zero.m_as(unit))


def _is_fraction(value: Quantity, unit: str) -> bool:
    """Whether its units say that it is a fraction on this basis. A bare number says nothing."""
    owner, names = value._REGISTRY, [name for name, _ in value.unit_items()]
    marks, base = (field_units.BY_MASS, "kg") if unit == MASS_FRACTION else (field_units.BY_MOLES, "mol")
    if len(names) == 1:
        return names[0] in (owner.get_name(mark) for mark in marks if mark in owner._units)
    return bool(names) and all(owner.get_dimensionality(name) == owner.get_dimensionality(base) for name in names)
