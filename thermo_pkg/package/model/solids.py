"""Which solids a package has, and whether its flashes form them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, Literal, TypeAlias

import attrs
import numpy as np

from thermo_pkg.basics.errors import InputError, PluginError, guarded
from thermo_pkg.basics.number_checks import is_finite_number
from thermo_pkg.interfaces.mixing import Components, Parameter
from thermo_pkg.interfaces.model import Model
from thermo_pkg.interfaces.registry import SOLID, find_model, registry
from thermo_pkg.interfaces.solids import Solid
from thermo_pkg.solvers.workspace.solid_phases import SolidTables

SolidMode: TypeAlias = bool | Literal["warn"]
SolidChoice: TypeAlias = SolidMode | Sequence[str | Solid | type[Solid]]


def checked_mode(solids: Any) -> SolidMode:
    if isinstance(solids, bool | np.bool_):
        return bool(solids)
    if isinstance(solids, str) and solids == "warn":
        return "warn"
    raise InputError(f'solids must be True, False or "warn", not {solids!r}.')


@attrs.frozen
class _Unmeasured(Solid):
    """The least that a melting point alone implies, since hardly any solid gains less entropy than R on melting.

    It is never a phase. A state in which it is supersaturated would hold the true solid too.
    """

    is_relative_to_liquid = True

    compound: str
    T_melting: float

    def ln_fugacity(self, T: Any) -> Any:
        return 1 - self.T_melting / T

    def volume(self, T: Any) -> Any:
        return 0.0


@attrs.frozen(slots=False, eq=False)
class PackageSolids:
    """Its classes are resolved at first use, since ice is fitted to the liquid, which needs compiled code."""

    components: Components
    choices: tuple[Solid | type[Solid], ...]
    mode: SolidMode  # that of a flash which does not say

    def __reduce__(self) -> tuple[Any, ...]:
        return PackageSolids, (self.components, self.choices, self.mode)

    @cached_property
    def solids(self) -> tuple[Solid, ...]:
        """Of two with one label, the first stays."""
        found: dict[str, Solid] = {}
        for choice in self.choices:
            what = f"The solid {getattr(choice, '__name__', type(choice).__name__)}"
            for solid in (
                [choice] if isinstance(choice, Solid) else guarded(what, choice.for_components, self.components)
            ):
                guarded(what, self._check, what, solid)
                found.setdefault(solid.label, solid)
        return tuple(found.values())

    @cached_property
    def tables(self) -> SolidTables:
        compounds = (self.components.compounds[i] for i in self.lacking)
        bounds = [_Unmeasured(c.name, c.T_triple) for c in compounds if c.T_triple and "T_triple" not in c.estimated]
        return SolidTables([*self.solids, *bounds], len(self.solids), self.components.names)

    @cached_property
    def lacking(self) -> tuple[int, ...]:
        """The positions of the compounds that have no pure solid."""
        known = {solid.compound for solid in self.solids if not solid.cages}
        return tuple(i for i, name in enumerate(self.components.names) if name not in known)

    def are_formed(self, asked: SolidMode | None) -> bool:
        return (self.mode if asked is None else checked_mode(asked)) is True

    def report(self) -> Iterator[Parameter]:
        what = "phases of a flash" if self.mode is True else "not formed unless a flash asks"
        yield Parameter("mixture", "solids", what, f"solids={self.mode!r}")
        for solid in self.solids:
            guests = {name: None for cage in solid.cages for name in cage.guests if name in self.components.names}
            value = f"holds {', '.join(guests) or 'no guest'}" if solid.cages else f"melts at {solid.T_melting:.5g} K"
            yield Parameter(solid.compound, solid.label, value, solid.source)
        for name in self.missing_guests:
            yield Parameter(name, "hydrate", "left out of it", "no data, though it is known to form one")
        for compound in (self.components.compounds[i] for i in self.lacking):
            has_T = compound.T_triple and "T_triple" not in compound.estimated
            lack = "no solid was chosen" if has_T and compound.H_fusion else "no measured "
            lack += "enthalpy of fusion" * bool(has_T and not compound.H_fusion) + "melting point" * (not has_T)
            yield Parameter(compound.name, "solid", "none, so it never freezes", lack)

    @cached_property
    def missing_guests(self) -> tuple[str, ...]:
        missing = {name for solid in self.solids for name in solid.missing_guests}
        return tuple(name for name in self.components.names if name in missing)

    def _check(self, what: str, solid: Any) -> None:
        if not isinstance(solid, Solid):
            raise PluginError(f"{what} gave {solid!r}, and not a Solid.")
        if solid.compound not in self.components.names:
            raise InputError(f"{what} is of {solid.compound!r}, which is none of: {'; '.join(self.components.names)}.")
        if not (is_finite_number(solid.T_melting) and solid.T_melting > 0):
            raise InputError(f"{what} needs a T_melting in kelvin, not {solid.T_melting!r}.")
        v = float(solid.volume(solid.T_melting))
        if not (abs(v) < 0.1 and (solid.is_relative_to_liquid or v > 0) and solid.bulk_modulus > 1e6):
            raise InputError(f"{what} needs a volume in m³/mol and a bulk modulus in Pa.")
        if not (is_finite_number(solid.cold_margin) and solid.cold_margin >= 0.5):  # less would move its melting point
            raise InputError(f"{what} needs a cold_margin of 0.5 or more, not {solid.cold_margin!r}.")
        if any(solid.compound in cage.guests or not cage.per_host > 0 for cage in solid.cages):
            raise InputError(f"{what} needs a positive number of each cage, and guests other than {solid.compound}.")


def choose_solids(components: Components, model: Model | None, solids: Any) -> PackageSolids:
    """A model that has none stays fluid, and knows those of "auto"."""
    if isinstance(solids, list | tuple):
        chosen = PackageSolids(components, tuple(each for item in solids for each in _choices(item)), True)
        chosen.tables  # noqa: B018 (a user's own solid is refused at load)
        return chosen
    own = model.solids if model else ()
    mode = checked_mode(solids) if solids is not None else True if own else "warn"
    return PackageSolids(components, tuple(each for item in own or ["auto"] for each in _choices(item)), mode)


def _choices(item: Any) -> list[Solid | type[Solid]]:
    if isinstance(item, Solid) or (isinstance(item, type) and issubclass(item, Solid)):
        return [item]
    names = find_model("auto").solids if item == "auto" else [item]
    return [registry().entry(SOLID, name).item for name in names]
