"""The CAPE-OPEN Thermo 1.1 interfaces, in Python, with the standard's names. `com` serves them to Windows hosts."""

from thermo_pkg.cape.errors import (
    ECapeBadArgument,
    ECapeBadInvOrder,
    ECapeComputation,
    ECapeData,
    ECapeFailedInitialisation,
    ECapeImplementation,
    ECapeInvalidArgument,
    ECapeLimitedImpl,
    ECapeNoImpl,
    ECapeOutOfBounds,
    ECapePersistence,
    ECapeSolvingError,
    ECapeThrmPropertyNotAvailable,
    ECapeUnknown,
    ECapeUser,
)
from thermo_pkg.cape.identifiers import UNDEFINED, CalculationCode, PhaseStatus
from thermo_pkg.cape.material import Material
from thermo_pkg.cape.package import CapePackage, PropertyPackageManager

__all__ = [
    "UNDEFINED",
    "CalculationCode",
    "CapePackage",
    "ECapeBadArgument",
    "ECapeBadInvOrder",
    "ECapeComputation",
    "ECapeData",
    "ECapeFailedInitialisation",
    "ECapeImplementation",
    "ECapeInvalidArgument",
    "ECapeLimitedImpl",
    "ECapeNoImpl",
    "ECapeOutOfBounds",
    "ECapePersistence",
    "ECapeSolvingError",
    "ECapeThrmPropertyNotAvailable",
    "ECapeUnknown",
    "ECapeUser",
    "Material",
    "PhaseStatus",
    "PropertyPackageManager",
]
