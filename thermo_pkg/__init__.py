"""Cubic equations of state for process simulators.

docs/reference.md lists the public names. All else may change between releases.
"""

from typing import TYPE_CHECKING, Any

from thermo_pkg.basics.errors import (
    ConsistencyWarning,
    ConvergenceError,
    InconsistentAlphaError,
    InconsistentShiftError,
    InputError,
    MissingParameterWarning,
    NoSolutionError,
    PluginError,
    PluginWarning,
    SolidWarning,
    ThermoError,
    ThermoWarning,
    UnknownCompoundError,
)
from thermo_pkg.compounds.blends import blend
from thermo_pkg.compounds.compound import AlphaFit, Compound
from thermo_pkg.compounds.lookup import find_compound, search_compounds
from thermo_pkg.compounds.plus_fractions import plus_fraction
from thermo_pkg.consistency import ConsistencyReport, check_consistency
from thermo_pkg.interfaces.activity import ActivityModel
from thermo_pkg.interfaces.alpha import AlphaFunction, ClosedForm
from thermo_pkg.interfaces.compound_source import CompoundSource
from thermo_pkg.interfaces.eos import EoS
from thermo_pkg.interfaces.heat_capacity import HeatCapacity
from thermo_pkg.interfaces.mixing import (
    Components,
    EnergyCorrelation,
    KijCorrelation,
    MixingRule,
    Pair,
    PairValue,
    Parameter,
    Pure,
    SoundRange,
)
from thermo_pkg.interfaces.model import Model
from thermo_pkg.interfaces.pair_fitting import PairStart
from thermo_pkg.interfaces.registry import (
    activity_model,
    alpha_function,
    hookimpl,
    kij_correlation,
    mixing_rule,
    register_plugin,
)
from thermo_pkg.interfaces.shifts import PairShift, ShiftFunction
from thermo_pkg.interfaces.solids import Cage, Solid
from thermo_pkg.interfaces.translation import VolumeTranslation
from thermo_pkg.interfaces.transport import (
    ConductivityModel,
    Estimate,
    PhaseState,
    SurfaceTensionModel,
    TransportModel,
    ViscosityModel,
)
from thermo_pkg.package.jobs.gas_quality import GasQuality
from thermo_pkg.package.jobs.inhibition import Inhibition
from thermo_pkg.package.kij_conversion import convert_kij
from thermo_pkg.package.package import PropertyPackage
from thermo_pkg.package.results.batch import FlashResults
from thermo_pkg.package.results.batch_phases import BatchPhases
from thermo_pkg.package.results.by_compound import ByCompound
from thermo_pkg.package.results.flash import FlashResult
from thermo_pkg.package.results.jacobian import Jacobian
from thermo_pkg.package.results.mixing import ExcessProperties, MixingProperties
from thermo_pkg.package.results.phase import Phase
from thermo_pkg.package.results.report import Report
from thermo_pkg.package.results.saturation import Saturation
from thermo_pkg.package.si import SIPackage
from thermo_pkg.package.with_units.diagrams import (
    AzeotropeWithUnits,
    BinaryDiagramWithUnits,
    CriticalPointWithUnits,
    CurveWithUnits,
    DiagramPointWithUnits,
    EnvelopeWithUnits,
    GlobalDiagramWithUnits,
    RegionWithUnits,
    ResidueCurveMapWithUnits,
    ResidueCurveWithUnits,
    SingularPointWithUnits,
    TernaryDiagramWithUnits,
)
from thermo_pkg.package.with_units.jacobian import JacobianWithUnits
from thermo_pkg.package.with_units.states import (
    BatchPerMassWithUnits,
    BatchPhasesWithUnits,
    ExcessPropertiesWithUnits,
    FlashPerMassWithUnits,
    FlashResultsWithUnits,
    FlashResultWithUnits,
    GasQualityWithUnits,
    InhibitionWithUnits,
    MixingPropertiesWithUnits,
    PhasePerMassWithUnits,
    PhaseWithUnits,
    SaturationPerMassWithUnits,
    SaturationWithUnits,
)
from thermo_pkg.package.with_units.view import WithUnits

__version__ = "0.2.0"

if TYPE_CHECKING:
    from pint import Quantity as Q

    from thermo_pkg.c_interface.export import export_model
    from thermo_pkg.fitting import fit_alpha, fit_binary, fit_ternary, fit_transport, tune_plus_fraction
else:

    def __getattr__(name: str) -> Any:
        if name in ("fit_alpha", "fit_binary", "fit_ternary", "fit_transport", "tune_plus_fraction"):
            from thermo_pkg import fitting  # on first use, since it needs scipy

            return getattr(fitting, name)
        if name == "export_model":
            from thermo_pkg.c_interface.export import export_model

            return export_model
        if name != "Q":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from thermo_pkg.basics.quantity import Q  # on first use, since pint is slow to start

        return Q

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "ActivityModel",
    "AlphaFit",
    "AlphaFunction",
    "AzeotropeWithUnits",
    "BatchPerMassWithUnits",
    "BatchPhases",
    "BatchPhasesWithUnits",
    "BinaryDiagramWithUnits",
    "ByCompound",
    "Cage",
    "ClosedForm",
    "Components",
    "Compound",
    "CompoundSource",
    "ConductivityModel",
    "ConsistencyReport",
    "ConsistencyWarning",
    "ConvergenceError",
    "CriticalPointWithUnits",
    "CurveWithUnits",
    "DiagramPointWithUnits",
    "EnergyCorrelation",
    "EnvelopeWithUnits",
    "EoS",
    "Estimate",
    "ExcessProperties",
    "ExcessPropertiesWithUnits",
    "FlashPerMassWithUnits",
    "FlashResult",
    "FlashResultWithUnits",
    "FlashResults",
    "FlashResultsWithUnits",
    "GasQuality",
    "GasQualityWithUnits",
    "GlobalDiagramWithUnits",
    "HeatCapacity",
    "InconsistentAlphaError",
    "InconsistentShiftError",
    "Inhibition",
    "InhibitionWithUnits",
    "InputError",
    "Jacobian",
    "JacobianWithUnits",
    "KijCorrelation",
    "MissingParameterWarning",
    "MixingProperties",
    "MixingPropertiesWithUnits",
    "MixingRule",
    "Model",
    "NoSolutionError",
    "Pair",
    "PairShift",
    "PairStart",
    "PairValue",
    "Parameter",
    "Phase",
    "PhasePerMassWithUnits",
    "PhaseState",
    "PhaseWithUnits",
    "PluginError",
    "PluginWarning",
    "PropertyPackage",
    "Pure",
    "Q",
    "RegionWithUnits",
    "Report",
    "ResidueCurveMapWithUnits",
    "ResidueCurveWithUnits",
    "SIPackage",
    "Saturation",
    "SaturationPerMassWithUnits",
    "SaturationWithUnits",
    "ShiftFunction",
    "SingularPointWithUnits",
    "Solid",
    "SolidWarning",
    "SoundRange",
    "SurfaceTensionModel",
    "TernaryDiagramWithUnits",
    "ThermoError",
    "ThermoWarning",
    "TransportModel",
    "UnknownCompoundError",
    "ViscosityModel",
    "VolumeTranslation",
    "WithUnits",
    "activity_model",
    "alpha_function",
    "blend",
    "check_consistency",
    "convert_kij",
    "export_model",
    "find_compound",
    "fit_alpha",
    "fit_binary",
    "fit_ternary",
    "fit_transport",
    "hookimpl",
    "kij_correlation",
    "mixing_rule",
    "plus_fraction",
    "register_plugin",
    "search_compounds",
    "tune_plus_fraction",
]
