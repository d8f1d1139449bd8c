"""Reading and writing a material that may keep to the standard only loosely. The standard's way comes first."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from thermo_pkg.cape.errors import ECapeBadInvOrder, ECapeInvalidArgument, ECapeThrmPropertyNotAvailable
from thermo_pkg.cape.identifiers import OVERALL, UNDEFINED
from thermo_pkg.cape.phases import VAPOR

_SAME_FRACTION = 1e-9


def with_basis(call: Callable[..., Any], *names: Any, basis: str | None, values: Any = None) -> Any:
    """Call a getter, or a setter with `values`. Some materials take "no basis" only as a word."""
    rest = () if values is None else (values,)
    try:
        return call(*names, basis, *rest)
    except Exception as error:  # a host's errors are of any class
        if basis is not UNDEFINED:
            raise
        try:
            return call(*names, "Undefined", *rest)
        except Exception:
            raise error from None


def read(material: Any, name: str, label: str, bases: Sequence[str | None]) -> tuple[float, str | None]:
    """A number, and the first of `bases` on which the material has it."""
    get = partial(material.GetOverallProp, name)
    if label != OVERALL:
        get = partial(material.GetSinglePhaseProp, name, label)
    errors = []
    for basis in bases:
        try:
            return float(with_basis(get, basis=basis)[0]), basis
        except Exception as error:
            errors.append(error)
    raise ECapeThrmPropertyNotAvailable(
        f"The material gives no {name} of {label}. It raised {type(errors[0]).__name__}: {errors[0]}"
    ) from errors[0]


class PresentPhases(NamedTuple):
    allowed: list[str]  # the package's labels, in its order
    doubtful: list[str]  # unknown labels that may stand for a fluid, like "Vapour" or "Aqueous"

    @classmethod
    def of(cls, material: Any, labels: Sequence[str]) -> "PresentPhases":
        given = list(material.GetPresentPhases()[0])
        if not all(isinstance(label, str) for label in given):
            raise ECapeInvalidArgument(f"Phases are named by strings, but the present ones are {given!r}.")
        present = {label.casefold(): label for label in given}
        allowed = [label for label in labels if present.pop(label.casefold(), None)]
        doubtful = [label for key, label in present.items() if key != OVERALL.casefold() and "solid" not in key]
        return cls(allowed, doubtful)

    def require(self, is_enough: bool, labels: Sequence[str]) -> None:
        """An unknown label is dropped only where the answer is the same whatever it means."""
        if self.doubtful and not is_enough:
            raise ECapeInvalidArgument(
                f"The flash needs more phases than {', '.join(self.allowed) or 'none'}, and the package has no phase "
                f"{' or '.join(map(repr, self.doubtful))}. Its phases are {', '.join(labels)}."
            )
        if not self.allowed:
            raise ECapeBadInvOrder(
                "Call SetPresentPhases first: the present phases are the fluids that may form.", "SetPresentPhases"
            )


def vapor_fraction(material: Any, basis: str | None, allowed: Sequence[str]) -> float:
    """For a specification that names no phase. The overall value comes first, since each flash sets the vapor's."""

    def find(label: str, *bases: str | None) -> float | None:
        try:
            return read(material, "phaseFraction", label, bases)[0]
        except ECapeThrmPropertyNotAvailable:
            return None

    overall, other = find(OVERALL, basis, UNDEFINED), "mass" if basis == "mole" else "mole"
    if overall is None:
        if find(OVERALL, other) is not None:
            raise ECapeInvalidArgument(f'The overall phaseFraction is by {other}: give "{other}" in the specification.')
        return read(material, "phaseFraction", VAPOR, (basis, UNDEFINED))[0]
    own = find(VAPOR, basis, UNDEFINED)
    if own is not None and abs(own - overall) > _SAME_FRACTION:
        is_from_a_flash = abs(sum(find(label, "mole") or 0 for label in allowed) - 1) < _SAME_FRACTION
        if not is_from_a_flash:
            raise ECapeInvalidArgument(
                f"The material has a phaseFraction of {overall:g} overall and of {own:g} for {VAPOR}. "
                "Name the phase in the specification."
            )
    return overall
