"""The property package, with units."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal, Never, NoReturn, Self

from numpy.typing import ArrayLike

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import InputError, ThermoWarning, warn
from thermo_pkg.basics.files import PathLike
from thermo_pkg.basics.suggestions import refuse_unknown_keywords, suggests_keywords
from thermo_pkg.basics.units import PRESSURE, TEMPERATURE, Quantity, QuantityLike, quantity, to_si
from thermo_pkg.compounds.compound import Compound
from thermo_pkg.interfaces.eos import EoS
from thermo_pkg.interfaces.mixing import Components, MixingRule
from thermo_pkg.interfaces.model import Model
from thermo_pkg.interfaces.solids import Solid
from thermo_pkg.interfaces.translation import VolumeTranslation
from thermo_pkg.interfaces.transport import ConductivityModel, SurfaceTensionModel, ViscosityModel
from thermo_pkg.package.argument_types import Alphas, AmountsWithUnits, CompoundKey, Kij, LiquidValues, ParameterSource
from thermo_pkg.package.loading import resolve
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.package.model.solids import SolidChoice, SolidMode
from thermo_pkg.package.results.by_compound import ByCompound
from thermo_pkg.package.results.flash import FlashResult
from thermo_pkg.package.results.phase import PhaseKind
from thermo_pkg.package.results.report import Report
from thermo_pkg.package.si import SIPackage
from thermo_pkg.package.transport_data import with_choices
from thermo_pkg.package.with_units.amounts import plain_amounts
from thermo_pkg.package.with_units.arguments import mass_share, plain_conditions, plain_limits, plain_specifications
from thermo_pkg.package.with_units.diagram_methods import DiagramMethods
from thermo_pkg.package.with_units.gas_methods import GasMethods
from thermo_pkg.package.with_units.states import (
    ExcessPropertiesWithUnits,
    FlashResultsWithUnits,
    FlashResultWithUnits,
    MixingPropertiesWithUnits,
    PhaseWithUnits,
    SaturationWithUnits,
)


class PropertyPackage(GasMethods, DiagramMethods):
    """Compounds with a model. It is immutable, thread-safe and picklable.

    `compounds` are names, synonyms, formulas, CAS numbers or `Compound`s. `model` names a choice of four parts, and
    `eos`, `alpha`, `mixing` and `translation` each replace one; `translation="none"` removes it. `alpha` may be a
    mapping from compounds. `kij` is a number, a matrix, or a mapping from pairs to a number or a function of T in
    kelvin. `parameters` is a published set, a parameter file, a fit, or a list of them.

    With no `model` it is the one that fitted `parameters` are for, and else "auto", which may improve with a release.

    Every α must pass the consistency test over `T_range`, by default 50 to 1000 K, unless `consistency` is "warn" or
    "off". H and S are zero for each pure ideal gas at 298.15 K and 1 bar, or for the elements with
    `reference="formation"`.

    With `solids=True`, as for "auto", flashes form ice, hydrates and other solids. With "warn", as for the other
    models, they stay fluid and warn once of each solid; with False they do not warn. A list chooses the solids.

    `viscosity`, `thermal_conductivity` and `surface_tension` each take a model, or measured values of pure liquids,
    like `{"oil": {"40 degC": "32 cP"}}`.

    Dimensional arguments are pint quantities or strings like "80 bar". `si` has the same methods on plain numbers.
    """

    si: SIPackage
    _resolved: ResolvedModel

    @suggests_keywords
    def __init__(
        self,
        compounds: Iterable[str | Compound],
        model: str | Model | None = None,
        *,
        parameters: ParameterSource | Sequence[ParameterSource] | None = None,
        eos: str | EoS | None = None,
        alpha: Alphas | None = None,
        mixing: str | MixingRule | None = None,
        translation: str | VolumeTranslation | type[VolumeTranslation] | None = None,
        kij: Kij | None = None,
        consistency: Literal["enforce", "warn", "off"] = "enforce",
        T_range: Sequence[QuantityLike] | None = None,
        reference: Literal["ideal-gas", "formation"] = "ideal-gas",
        solids: SolidChoice | None = None,
        viscosity: str | ViscosityModel | LiquidValues | None = None,
        thermal_conductivity: str | ConductivityModel | LiquidValues | None = None,
        surface_tension: str | SurfaceTensionModel | LiquidValues | None = None,
    ) -> None:
        parts: dict[str, Any] = {
            "parameters": parameters,
            "eos": eos,
            "alpha": alpha,
            "mixing": mixing,
            "translation": translation,
        }
        checks: dict[str, Any] = {"consistency": consistency, "T_range": T_range}
        resolved = resolve(compounds, model, **parts, **checks, kij=kij, reference=reference, solids=solids)
        resolved = with_choices(
            resolved, viscosity=viscosity, thermal_conductivity=thermal_conductivity, surface_tension=surface_tension
        )
        self._adopt(resolved)

    @classmethod
    def _from_resolved(cls, resolved: ResolvedModel) -> Self:
        package = cls.__new__(cls)
        package._adopt(resolved)
        return package

    @classmethod
    def load(cls, path: PathLike, compounds: Iterable[str] | None = None, *, solids: SolidChoice | None = None) -> Self:
        """The package in a file from `save`, or that of some of its `compounds`, in any order.

        `solids` replaces the file's choice. A file from before there were solids stays fluid without it.
        """
        from thermo_pkg.package.storage.reading import read_package

        return cls._from_resolved(read_package(path, compounds, solids))

    def save(self, path: PathLike) -> None:
        """Write every resolved parameter to a TOML file. If that fails, a file that was there stays as it was."""
        from thermo_pkg.package.storage.writing import write_package

        write_package(self._resolved, path)

    def _adopt(self, resolved: ResolvedModel) -> None:
        resolved.compiled  # noqa: B018 (a function that cannot be tabulated is refused at load)
        vars(self).update(_resolved=resolved, si=SIPackage(resolved))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("A PropertyPackage is immutable. Build another one.")

    def __repr__(self) -> str:
        return f"<PropertyPackage of {', '.join(self.names)} ({self.model})>"

    @property
    def compounds(self) -> tuple[Compound, ...]:
        return self.components.compounds

    @property
    def names(self) -> tuple[str, ...]:
        return self.components.names

    @property
    def model(self) -> str:
        """The model's name, with the parts that were replaced."""
        return self._resolved.title

    @property
    def components(self) -> Components:
        """The compounds with their EoS, α-functions and translations."""
        return self._resolved.components

    @property
    def mixing_rule(self) -> MixingRule:
        """The rule, with its parameters resolved."""
        return self._resolved.rule

    @property
    def solids(self) -> tuple[Solid, ...]:
        """Those that a flash forms unless it is told otherwise."""
        return self._resolved.solids.solids if self._resolved.solids.mode is True else ()

    @property
    def reference(self) -> str:
        """The zero of H and S: "ideal-gas" or "formation"."""
        return self._resolved.reference

    @property
    def consistency(self) -> str:
        """What a failed consistency test does: "enforce", "warn" or "off"."""
        return self._resolved.consistency

    @property
    def T_range(self) -> tuple[Quantity, Quantity]:
        """The temperatures over which the model was tested for consistency."""
        low, high = self.si.T_range
        return quantity(low, "K"), quantity(high, "K")

    @property
    def T_limits(self) -> tuple[Quantity, Quantity]:
        """The lowest and the highest temperature at which it can calculate."""
        low, high = self.si.T_limits
        return quantity(low, "K"), quantity(high, "K")

    def index(self, compound: CompoundKey) -> int:
        """A compound's position, from a name, a synonym, a formula or a CAS number."""
        return self.si.index(compound)

    def mole_fractions(self, z: AmountsWithUnits) -> ByCompound:
        """Those of one feed, in any form that `flash` takes."""
        return self.si.mole_fractions(plain_amounts(self._resolved, z))

    def molar_mass(self, z: AmountsWithUnits) -> Quantity:
        """That of one feed."""
        return quantity(self.si.molar_mass(plain_amounts(self._resolved, z)), "kg/mol")

    def report(self) -> Report:
        """Every parameter with its source, and each α's consistency verdict."""
        parameters = self._resolved.parameters() + self._resolved.transport.parameters()
        return Report(f"{self.model}: {', '.join(self.names)}", parameters)

    def flash(
        self,
        z: AmountsWithUnits,
        *,
        T: QuantityLike | None = None,
        P: QuantityLike | None = None,
        H: QuantityLike | None = None,
        S: QuantityLike | None = None,
        U: QuantityLike | None = None,
        V: QuantityLike | None = None,
        density: QuantityLike | None = None,
        vapor_fraction: float | QuantityLike | None = None,
        retrograde: bool = False,
        guess: FlashResultWithUnits | FlashResult | None = None,
        max_phases: int | None = None,
        solids: SolidMode | None = None,
        **unknown: Never,  # a wrapper that suggests keywords would slow the quickest flashes
    ) -> FlashResultWithUnits:
        """The stable state for two specifications, as a `FlashResult`.

        `z` lists amounts, or maps compounds to them. H, S, U and V may be per mole or per mass, and a `density` stands
        for V. A `vapor_fraction` is by moles unless it is like "10 wt%". 0 and 1 are a bubble and a dew point, and
        `retrograde` asks for the solution where vapor forms as P rises or T falls.
        `guess` is an earlier result to start from. `max_phases` caps the fluids, and `stable` says if it bound.
        `solids` replaces the package's choice. A flash at a vapor fraction never forms any.

        A `guess` is not used for PV, TH, TU, TS, HV or a vapor fraction, where it could lead to another solution.
        """
        if unknown:
            refuse_unknown_keywords(PropertyPackage.flash, unknown)
        moles = plain_amounts(self._resolved, z)
        if T is not None and P is not None and H is S is U is V is density is vapor_fraction is None is guess:
            T_si, P_si = to_si(T, "T", TEMPERATURE), to_si(P, "P", PRESSURE)
            return FlashResultWithUnits(
                self.si.flash(moles, T=T_si, P=P_si, retrograde=retrograde, max_phases=max_phases, solids=solids)
            )
        quality = None if vapor_fraction is None else mass_share(vapor_fraction)
        by_moles = vapor_fraction if quality is None else None
        given = plain_specifications(
            self._resolved, moles, T=T, P=P, H=H, S=S, U=U, V=V, density=density, vapor_fraction=by_moles
        )
        options: dict[str, Any] = {"retrograde": retrograde, "max_phases": max_phases, "solids": solids}
        if quality is not None:
            if not given.keys() <= {"T", "P"}:
                raise InputError(f"A vapor fraction goes with T or P, and not with {' and '.join(given)}.")
            return FlashResultWithUnits(self.si.flash_at_quality(moles, quality, **given, **options))
        start: Any = getattr(guess, "si", guess)
        return FlashResultWithUnits(self.si.flash(moles, **given, guess=start, **options))

    @suggests_keywords
    def flash_at_quality(
        self,
        z: AmountsWithUnits,
        quality: float,
        *,
        T: QuantityLike | None = None,
        P: QuantityLike | None = None,
        retrograde: bool = False,
        max_phases: int | None = None,
        solids: SolidMode | None = None,
    ) -> FlashResultWithUnits:
        """The state at T or P in which the vapor has this share of the mass."""
        moles, given = plain_amounts(self._resolved, z), plain_limits(T=T, P=P)
        return FlashResultWithUnits(
            self.si.flash_at_quality(
                moles, quality, **given, retrograde=retrograde, max_phases=max_phases, solids=solids
            )
        )

    @suggests_keywords
    def flash_many(
        self,
        z: AmountsWithUnits,
        *,
        T: QuantityLike | None = None,
        P: QuantityLike | None = None,
        H: QuantityLike | None = None,
        S: QuantityLike | None = None,
        U: QuantityLike | None = None,
        V: QuantityLike | None = None,
        density: QuantityLike | None = None,
        vapor_fraction: ArrayLike | Quantity | None = None,
        retrograde: bool = False,
        max_phases: int | None = None,
        solids: SolidMode | None = None,
        threads: int | None = None,
        errors: Literal["raise", "mask"] = "raise",
    ) -> FlashResultsWithUnits:
        """`flash` on arrays that broadcast together, as `FlashResults`. The last axis of `z` is the compounds.

        It uses every core unless `threads` is given. With `errors="mask"`, a failed state is marked in `converged`.
        """
        moles = plain_amounts(self._resolved, z)
        given = plain_specifications(
            self._resolved, moles, T=T, P=P, H=H, S=S, U=U, V=V, density=density, vapor_fraction=vapor_fraction
        )
        options: dict[str, Any] = {"retrograde": retrograde, "max_phases": max_phases, "solids": solids}
        return FlashResultsWithUnits(self.si.flash_many(moles, **given, **options, threads=threads, errors=errors))

    def phase(
        self, x: AmountsWithUnits, *, T: QuantityLike, P: QuantityLike, kind: PhaseKind | None = None
    ) -> PhaseWithUnits:
        """One `Phase`, with no stability test.

        Where the cubic has two roots, `kind` picks one, and by default the lower Gibbs energy does. Where it has one,
        that is returned: if it is of the other kind, with a warning, and with `is_as_requested` false.
        """
        phase = self.si.phase(plain_amounts(self._resolved, x), **plain_conditions(T, P), kind=kind)
        if kind is not None and not phase.is_as_requested:
            warn(f"This fluid has no {kind} state at that T and P, so the phase is its {phase.kind}.", ThermoWarning)
        return PhaseWithUnits(phase)

    def phase_many(
        self, x: AmountsWithUnits, *, T: QuantityLike, P: QuantityLike, kind: PhaseKind
    ) -> PhaseWithUnits[Any]:
        """`phase` of one composition on arrays of T and P. The fluid must have that `kind` of phase at each state."""
        return PhaseWithUnits(self.si.phase_many(plain_amounts(self._resolved, x), **plain_conditions(T, P), kind=kind))

    def surface_tension(self, liquid: PhaseWithUnits, vapor: PhaseWithUnits) -> Quantity:
        """Between two of this package's phases, which need not come from one flash."""
        phases: list[Any] = [getattr(each, "si", each) for each in (liquid, vapor)]
        return quantity(self.si.surface_tension(*phases), "N/m")

    def mixing(self, z: AmountsWithUnits, *, T: QuantityLike, P: QuantityLike) -> MixingPropertiesWithUnits:
        """The `MixingProperties`: those of the stable fluids, less those of the pure fluids at T and P."""
        return MixingPropertiesWithUnits(self.si.mixing(plain_amounts(self._resolved, z), **plain_conditions(T, P)))

    def excess(self, x: AmountsWithUnits, *, T: QuantityLike, P: QuantityLike) -> ExcessPropertiesWithUnits:
        """The activity coefficients and `ExcessProperties` of one liquid, with no stability test."""
        return ExcessPropertiesWithUnits(self.si.excess(plain_amounts(self._resolved, x), **plain_conditions(T, P)))

    def kij(self, T: QuantityLike, z: AmountsWithUnits | None = None) -> Array:
        """The matrix of k_ij at T.

        Where a is not quadratic in composition, it is the matrix with which the van der Waals rule gives the same a at
        `z`. Without `z`, each entry is that of the pair's equimolar binary.
        """
        return self.si.kij(to_si(T, "T", TEMPERATURE), plain_amounts(self._resolved, z))

    def saturation(
        self,
        compound: CompoundKey | None = None,
        *,
        T: QuantityLike | None = None,
        P: QuantityLike | None = None,
        solids: bool = True,
    ) -> SaturationWithUnits[Any]:
        """The `Saturation` of one of the compounds, at one T or P or at an array of them.

        With `solids=False` a supercooled liquid is meant, and draws no warning.
        """
        return SaturationWithUnits(self.si.saturation(compound, **plain_limits(T=T, P=P), solids=solids))
