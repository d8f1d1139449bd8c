"""The public names, which the manual lists. CHANGELOG.md says what to do about any that is taken out."""

import importlib
import inspect
import re
from importlib import metadata
from pathlib import Path

import pytest

import thermo_pkg

ROOT = Path(__file__).parents[1]

PUBLIC = {
    "thermo_pkg": """
        PropertyPackage SIPackage Compound AlphaFit Q export_model find_compound search_compounds
        alpha_function mixing_rule kij_correlation activity_model convert_kij check_consistency fit_alpha fit_binary
        fit_ternary
        FlashResult FlashResults Phase Saturation MixingProperties ExcessProperties Report ConsistencyReport WithUnits
        Jacobian JacobianWithUnits
        FlashResultWithUnits FlashResultsWithUnits PhaseWithUnits SaturationWithUnits MixingPropertiesWithUnits
        ExcessPropertiesWithUnits CriticalPointWithUnits DiagramPointWithUnits CurveWithUnits EnvelopeWithUnits
        BinaryDiagramWithUnits GlobalDiagramWithUnits ByCompound
        BatchPerMassWithUnits FlashPerMassWithUnits PhasePerMassWithUnits SaturationPerMassWithUnits
        hookimpl register_plugin EoS AlphaFunction ClosedForm VolumeTranslation Model CompoundSource HeatCapacity
        MixingRule KijCorrelation EnergyCorrelation ActivityModel Components Pure Pair PairValue Parameter SoundRange
        PairStart
        ThermoError InputError UnknownCompoundError InconsistentAlphaError NoSolutionError ConvergenceError PluginError
        ThermoWarning MissingParameterWarning ConsistencyWarning PluginWarning SolidWarning
        TransportModel ViscosityModel ConductivityModel SurfaceTensionModel PhaseState Estimate fit_transport
        Solid Cage Inhibition InhibitionWithUnits GasQuality GasQualityWithUnits BatchPhases BatchPhasesWithUnits
        AzeotropeWithUnits RegionWithUnits ResidueCurveMapWithUnits ResidueCurveWithUnits
        SingularPointWithUnits TernaryDiagramWithUnits
        ShiftFunction PairShift InconsistentShiftError blend plus_fraction tune_plus_fraction
    """,
    "thermo_pkg.analysis": "C_alpha SingularPoints WaringReport check_waring h_alpha plot_alpha singular_points",
    "thermo_pkg.unit_operations": """
        Stream Table stream_table imbalances mixer splitter heater valve pump compressor expander separator
        three_phase_separator heat_exchanger Exchange Column ColumnResult SideDraw Extractor Extraction
    """,
    "thermo_pkg.cape": """
        CapePackage PropertyPackageManager Material CalculationCode PhaseStatus UNDEFINED
        ECapeBadArgument ECapeBadInvOrder ECapeComputation ECapeData ECapeImplementation ECapeInvalidArgument
        ECapeLimitedImpl ECapeNoImpl ECapeOutOfBounds ECapeSolvingError ECapeThrmPropertyNotAvailable ECapeUnknown
        ECapeUser ECapeFailedInitialisation ECapePersistence
    """,
    "thermo_pkg.cape.com": "register unregister package_folder",
    "thermo_pkg.consistency": "Condition ConsistencyReport Violation check_consistency",
    "thermo_pkg.constants": """
        GIVEN R T_REFERENCE P_REFERENCE T_MIN T_MAX P_MIN P_MAX MAX_COMPOUNDS T_GRAVITY WATER_DENSITY
    """,
    "thermo_pkg.data": "Measurements read_data read_systems write_csv",
    "thermo_pkg.diagrams": """
        BinaryDiagram CriticalPoint Curve DiagramPoint End Envelope GlobalDiagram
        Azeotrope Azeotropes Region ResidueCurve ResidueCurveMap SingularPoint TernaryDiagram
    """,
    "thermo_pkg.fitting": """
        Deviation FittedAlpha FittedBinary Point fit_alpha fit_binary TunedFluid tune_plus_fraction
        FittedTransport fit_transport FittedPairs fit_ternary
        ExportedPair FittedGammaPhi GammaPhiParameters fit_gamma_phi gamma_phi_parameters read_gamma_phi
    """,
    "thermo_pkg.hosts.coolprop": """
        PropsSI Props1SI PhaseSI HAPropsSI AbstractState replace_coolprop set_backend NotSupportedError
        set_reference_state set_config_bool set_config_double set_config_string
        FluidsList get_aliases get_REFPROPname get_fluid_param_string get_global_param_string
        get_parameter_index get_phase_index generate_update_pair extract_backend extract_fractions
    """,
    "thermo_pkg.hosts.idaes": "ThermoPkgParameterBlock fix_stream guess_stream",
    "thermo_pkg.hosts.tespy": "ThermoPkgWrapper",
    "thermo_pkg.kit": """
        COMPOSITION LAYERS THERMAL Array CompiledRule ConstantHeatCapacity IntVector Matrix Mix PureTerms Rule Struct
        Table Vector alpha_class apply_rule apply_rule_to_lanes one_block LANES
        blocks by_position combine_rows copy dot empty_table energy_of_kij
        energy_ratio equation_of_state exp fill find_model is_finite_number kernel kij_of_energy lane_sum log look_up
        new_mix number pair_of prepare_rule routine saturated_liquid_volume sqrt symmetric_pairs tabulate
        surface_basis liquid_fugacity
        tail temperature_limits warn blend_masses blend_names expand_blends alpha_for find_fit
        near_matches suggestion check_shift LastovkaShawHeatCapacity
    """,
    "thermo_pkg.testing": """
        assert_alpha_conforms assert_identities assert_mixing_rule_conforms assert_translation_conforms
    """,
    "thermo_pkg_compounds": "Databank PlanckEinsteinHeatCapacity PolynomialHeatCapacity",
    "thermo_pkg_plugins.activity": """
        NRTL CovolumeNRTL UNIQUAC ChainLength ResidualUNIQUAC ResidualWilson VanLaar Wilson
    """,
    "thermo_pkg_plugins.alpha": """
        BostonMathias GibbonsLaughton GraboskiDaubert Mathias MathiasCopeman MelhemSainiGoodwin PengRobinson1976
        PengRobinson1978 RedlichKwong1949 Soave Soave1972 Soave1984 Soave1993 Soave2019 StryjekVera TrebbleBishnoi
        TrebbleBishnoiGeneralized Twu88 Twu91 Twu91Generalized Twu91Refitted Twu95 Twu95PR Twu95RK
    """,
    "thermo_pkg_plugins.eos": "GeneralCubic PengRobinson RedlichKwong VanDerWaals",
    "thermo_pkg_plugins.mixing": """
        EPPR78 PPR78 BoundedEPPR78 GroupContribution HuronVidal VanDerWaalsMixing groups_from_smiles
    """,
    "thermo_pkg_plugins.transport": "CompoundCurve EntropyConductivity EntropyViscosity PairTerm Parachor",
    "thermo_pkg_plugins.translation": "Corrected FittedTranslation Peneloux SmoothSteps",
}
CALCULATIONS = """
    flash flash_many phase mixing excess kij saturation critical_point critical_points envelope pxy txy global_diagram
    dew_point gas_quality azeotropes ternary residue_curves
"""


@pytest.mark.parametrize("name", PUBLIC)
def test_a_module_exports_exactly_its_public_names(name):
    module = importlib.import_module(name)
    # The adapter's own tests compare its constants with CoolProp's.
    constants = module.constants.__all__ if name.endswith("coolprop") else []
    assert sorted(each for each in module.__all__ if each not in constants) == sorted(PUBLIC[name].split())
    assert [each for each in module.__all__ if not hasattr(module, each) or each not in dir(module)] == []


@pytest.mark.parametrize("name", CALCULATIONS.split())
def test_a_calculation_has_the_same_arguments_with_and_without_units(name):
    with_units, plain = (
        [
            (each.name, each.kind)
            for each in inspect.signature(getattr(package, name)).parameters.values()
            if each.kind != each.VAR_KEYWORD
        ]
        for package in (thermo_pkg.PropertyPackage, thermo_pkg.SIPackage)
    )
    assert with_units == plain


def test_the_examples_import_only_public_names():
    private = [
        f"{path.name}: {module}.{name}"
        for path in (ROOT / "examples").rglob("*.py")
        for module, names in re.findall(r"from (thermo_pkg[\w.]*) import (\([^)]*\)|.*)", path.read_text("utf-8"))
        for name in re.findall(r"\w+", names)
        if name not in PUBLIC.get(module, "").split()
    ]
    assert private == []


def test_the_manual_lists_every_public_name():
    pages = "".join(
        (ROOT / "docs" / name).read_text("utf-8") for name in ("reference.md", "embedding.md", "plugins.md")
    )
    listed = {word for code in re.findall(r"`([^`\n]+)`", pages) for word in re.findall(r"\w+", code)}
    assert set(" ".join([*PUBLIC.values(), CALCULATIONS]).split()) - listed == set()


def test_the_version_is_the_newest_of_the_changelog():
    versions = re.findall(r"^## (\d+\.\d+\.\d+)", (ROOT / "CHANGELOG.md").read_text("utf-8"), re.MULTILINE)
    assert thermo_pkg.__version__ == versions[0] == metadata.version("thermo-pkg")
    assert len(set(versions)) == len(versions) > 1
