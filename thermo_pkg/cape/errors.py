"""The standard's kinds of error. `code` is the HRESULT that the COM server returns."""

import contextlib
from collections.abc import Iterator
from typing import Any, ClassVar

from thermo_pkg import ConvergenceError, InputError, NoSolutionError, ThermoError


class ECapeUser(ThermoError):
    """The base of them all."""

    code: ClassVar[int] = 0x80040501

    @property
    def description(self) -> str:
        return str(self)


class ECapeUnknown(ECapeUser):
    """No other kind fits, as when a plugin fails."""


class ECapeData(ECapeUser):
    code = 0x80040502


class ECapeBadArgument(ECapeData):
    code = 0x80040505


class ECapeInvalidArgument(ECapeBadArgument):
    """An identifier, a basis or a value is wrong."""

    code = 0x80040506


class ECapeOutOfBounds(ECapeBadArgument):
    """A temperature or a pressure is outside the range of the model or the property."""

    code = 0x80040507


class ECapeThrmPropertyNotAvailable(ECapeBadArgument):
    """A value has not been set, or needs a constant that a compound lacks."""

    code = 0x80040520
    values: Any = None  # all that a call for compounds' properties asked for, with NaN or UNDEFINED in the gaps


class ECapeImplementation(ECapeUser):
    code = 0x80040508


class ECapeNoImpl(ECapeImplementation):
    """The package has no such operation."""

    code = 0x80040509


class ECapeLimitedImpl(ECapeImplementation):
    """The operation exists, but not for this property or specification."""

    code = 0x8004050A


class ECapeComputation(ECapeUser):
    code = 0x8004050B


class ECapeSolvingError(ECapeComputation):
    """The state does not exist, or was not found."""

    code = 0x80040510


class ECapeBadInvOrder(ECapeComputation):
    """Another call must come first."""

    code = 0x80040511

    def __init__(self, message: str, requestedOperation: str = "") -> None:
        super().__init__(message)
        self.requestedOperation = requestedOperation


class ECapeFailedInitialisation(ECapeComputation):
    """A package's file is missing, or cannot be loaded."""

    code = 0x8004050F


class ECapePersistence(ECapeUser):
    """A package cannot be saved in a host's stream, or restored from one."""

    code = 0x80040513


@contextlib.contextmanager
def translated(
    bad_input: type[ECapeUser] = ECapeInvalidArgument, no_solution: type[ECapeUser] = ECapeSolvingError
) -> Iterator[None]:
    """Raise the package's own errors as the standard's."""
    try:
        yield
    except ECapeUser:
        raise
    except ThermoError as error:
        kinds = {InputError: bad_input, NoSolutionError: no_solution, ConvergenceError: ECapeSolvingError}
        kind = next((cape for own, cape in kinds.items() if isinstance(error, own)), ECapeUnknown)
        raise kind(str(error)) from error
