"""The standard's dual interfaces, with the identifiers and the order of CO-LaN's type library for version 1.1."""

import enum
from typing import Literal, NamedTuple


class Kind(enum.Enum):
    """What an argument holds. The plurals are arrays in a VARIANT."""

    TEXT = enum.auto()
    NUMBER = enum.auto()
    INTEGER = enum.auto()
    FLAG = enum.auto()
    OBJECT = enum.auto()
    VALUE = enum.auto()  # a VARIANT with a text or a number
    TEXTS = enum.auto()
    NUMBERS = enum.auto()
    INTEGERS = enum.auto()
    VALUES = enum.auto()


TEXT, NUMBER, INTEGER, FLAG, OBJECT, VALUE, TEXTS, NUMBERS, INTEGERS, VALUES = Kind


class Member(NamedTuple):
    """One slot of a vtable. Its arguments come in the order of these fields."""

    dispid: int
    name: str
    inputs: tuple[Kind, ...] = ()
    outputs: tuple[Kind, ...] = ()  # [in, out]
    result: Kind | None = None  # [out, retval]
    access: Literal["call", "get", "put"] = "call"

    @property
    def slot_name(self) -> str:
        return self.name if self.access == "call" else f"{self.access}_{self.name}"

    @property
    def returned(self) -> tuple[Kind, ...]:
        return (self.result,) if self.result else self.outputs


class Interface(NamedTuple):
    name: str
    iid: str
    members: tuple[Member, ...]


def _interface(name: str, iid_start: str, *members: Member) -> Interface:
    return Interface(name, f"{{{iid_start}-11D2-A67D-00105A42887F}}", members)


def _get(dispid: int, name: str, kind: Kind = TEXT) -> Member:
    return Member(dispid, name, result=kind, access="get")


def _put(dispid: int, name: str, kind: Kind = TEXT) -> Member:
    return Member(dispid, name, (kind,), access="put")


IDENTIFICATION = _interface(
    "ICapeIdentification",
    "678C0990-7D66",
    _get(1, "ComponentName"),
    _put(1, "ComponentName"),
    _get(2, "ComponentDescription"),
    _put(2, "ComponentDescription"),
)
UTILITIES = _interface(
    "ICapeUtilities",
    "678C0A9B-0100",
    _get(1, "parameters", OBJECT),
    _put(2, "simulationContext", OBJECT),
    Member(3, "Initialize"),
    Member(4, "Terminate"),
    Member(5, "Edit"),
)
DIAGNOSTIC = _interface(
    "ICapeDiagnostic", "678C0A9D-0100", Member(1, "PopUpMessage", (TEXT,)), Member(2, "LogMessage", (TEXT,))
)
MANAGER = _interface(
    "ICapeThermoPropertyPackageManager",
    "678C0AA2-7D66",
    Member(1, "GetPropertyPackageList", result=TEXTS),
    Member(2, "GetPropertyPackage", (TEXT,), result=OBJECT),
)
MATERIAL = _interface(
    "ICapeThermoMaterial",
    "678C0A9B-7D66",
    Member(1, "ClearAllProps"),
    Member(2, "CopyFromMaterial", outputs=(OBJECT,)),  # an input, but passed by its address
    Member(3, "CreateMaterial", result=OBJECT),
    Member(4, "GetOverallProp", (TEXT, TEXT), (NUMBERS,)),
    Member(5, "GetOverallTPFraction", (), (NUMBER, NUMBER, NUMBERS)),
    Member(6, "GetPresentPhases", (), (TEXTS, INTEGERS)),
    Member(7, "GetSinglePhaseProp", (TEXT, TEXT, TEXT), (NUMBERS,)),
    Member(8, "GetTPFraction", (TEXT,), (NUMBER, NUMBER, NUMBERS)),
    Member(9, "GetTwoPhaseProp", (TEXT, TEXTS, TEXT), (NUMBERS,)),
    Member(10, "SetOverallProp", (TEXT, TEXT, NUMBERS)),
    Member(11, "SetPresentPhases", (TEXTS, INTEGERS)),
    Member(12, "SetSinglePhaseProp", (TEXT, TEXT, TEXT, NUMBERS)),
    Member(13, "SetTwoPhaseProp", (TEXT, TEXTS, TEXT, NUMBERS)),
)
COMPOUNDS = _interface(
    "ICapeThermoCompounds",
    "678C0A9D-7D66",
    Member(1, "GetCompoundConstant", (TEXTS, TEXTS), result=VALUES),
    Member(2, "GetCompoundList", (), (TEXTS, TEXTS, TEXTS, NUMBERS, NUMBERS, TEXTS)),
    Member(3, "GetConstPropList", result=TEXTS),
    Member(4, "GetNumCompounds", result=INTEGER),
    Member(5, "GetPDependentProperty", (TEXTS, NUMBER, TEXTS), (NUMBERS,)),
    Member(6, "GetPDependentPropList", result=TEXTS),
    Member(7, "GetTDependentProperty", (TEXTS, NUMBER, TEXTS), (NUMBERS,)),
    Member(8, "GetTDependentPropList", result=TEXTS),
)
THERMO = (
    COMPOUNDS,
    _interface(
        "ICapeThermoMaterialContext", "678C0A9C-7D66", Member(1, "SetMaterial", (OBJECT,)), Member(2, "UnsetMaterial")
    ),
    _interface(
        "ICapeThermoPhases",
        "678C0A9E-7D66",
        Member(1, "GetNumPhases", result=INTEGER),
        Member(2, "GetPhaseInfo", (TEXT, TEXT), result=VALUE),
        Member(3, "GetPhaseList", (), (TEXTS, TEXTS, TEXTS)),
    ),
    _interface(
        "ICapeThermoPropertyRoutine",
        "678C0A9F-7D66",
        Member(1, "CalcAndGetLnPhi", (TEXT, NUMBER, NUMBER, NUMBERS, INTEGER), (NUMBERS,) * 4),
        Member(2, "CalcSinglePhaseProp", (TEXTS, TEXT)),
        Member(3, "CalcTwoPhaseProp", (TEXTS, TEXTS)),
        Member(4, "CheckSinglePhasePropSpec", (TEXT, TEXT), result=FLAG),
        Member(5, "CheckTwoPhasePropSpec", (TEXT, TEXTS), result=FLAG),
        Member(6, "GetSinglePhasePropList", result=TEXTS),
        Member(7, "GetTwoPhasePropList", result=TEXTS),
    ),
    _interface(
        "ICapeThermoEquilibriumRoutine",
        "678C0AA0-7D66",
        Member(1, "CalcEquilibrium", (TEXTS, TEXTS, TEXT)),
        Member(2, "CheckEquilibriumSpec", (TEXTS, TEXTS, TEXT), result=FLAG),
    ),
    _interface(
        "ICapeThermoUniversalConstant",
        "678C0AA1-7D66",
        Member(1, "GetUniversalConstant", (TEXT,), result=VALUE),
        Member(2, "GetUniversalConstantList", result=TEXTS),
    ),
)
USER_ERROR = _interface(
    "ECapeUser",
    "678C0B11-7D66",
    _get(1, "code", INTEGER),
    _get(2, "description"),
    _get(3, "scope"),
    _get(4, "interfaceName"),
    _get(5, "operation"),
    _get(6, "moreInfo"),
)
ERRORS = (
    USER_ERROR,
    _interface("ECapeRoot", "678C0B10-7D66", _get(1, "name")),
    _interface("ECapeBadInvOrder", "678C0B22-7D66", _get(1, "requestedOperation")),
    _interface("ECapeUnknown", "678C0B12-7D66"),
    _interface("ECapeData", "678C0B13-7D66"),
    _interface("ECapeInvalidArgument", "678C0B17-7D66"),
    _interface("ECapeOutOfBounds", "678C0B18-7D66"),
    _interface("ECapeThrmPropertyNotAvailable", "678C09B6-7D66"),
    _interface("ECapeImplementation", "678C0B19-7D66"),
    _interface("ECapeNoImpl", "678C0B1A-7D66"),
    _interface("ECapeLimitedImpl", "678C0B1B-7D66"),
    _interface("ECapeComputation", "678C0B1C-7D66"),
    _interface("ECapeFailedInitialisation", "678C0B20-7D66"),
    _interface("ECapeSolvingError", "678C0B21-7D66"),
    _interface("ECapePersistence", "678C0B24-7D66"),
)
