"""A package with every choice resolved."""

from __future__ import annotations

import pickle
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

import attrs
import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import InputError
from thermo_pkg.consistency.loading import Verdict
from thermo_pkg.constants import GIVEN
from thermo_pkg.interfaces.mixing import Components, MixingRule, Parameter, SoundRange
from thermo_pkg.interfaces.transport import TransportModel
from thermo_pkg.package.model.range_warnings import PressureWarnings, RangeWarnings
from thermo_pkg.package.model.solid_warnings import SolidWarnings
from thermo_pkg.package.model.solids import PackageSolids
from thermo_pkg.package.model.transport import Transport
from thermo_pkg.solvers.workspace.compiled_model import CompiledModel

_NEEDS = {"Cp": ("cp_ig",), "H": ("cp_ig", "H_formation"), "S": ("cp_ig", "S_formation"), "mass": ("molar_mass",)}
_PURPOSES = {"Cp": "A heat capacity", "H": "An enthalpy", "S": "An entropy", "mass": "A property by mass"}


@attrs.frozen(slots=False, eq=False)
class ResolvedModel:
    title: str  # the model's name, with the parts that were replaced
    components: Components
    rule: MixingRule
    reference: str
    consistency: str
    T_range: tuple[float, float]
    verdicts: tuple[Verdict, ...]
    alpha_sources: tuple[str, ...]
    shift_sources: tuple[str, ...]
    aliases: Mapping[str, int]  # the names by which the user called the compounds
    solids: PackageSolids
    shift_verdicts: Mapping[int, Verdict] = attrs.field(factory=dict)  # by position, for the compounds with a c(T)
    transport_models: Mapping[str, TransportModel] = attrs.field(factory=dict)  # those that are not the default

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._pickled,)

    @cached_property
    def _pickled(self) -> bytes:
        """Every result carries the same bytes, by which a process knows a package that it has tabulated already."""
        import cloudpickle  # plain pickle refuses a user's lambda

        data: bytes = cloudpickle.dumps((attrs.astuple(self, recurse=False), self.compiled.recorded))
        _BY_PICKLE[data] = self
        return data

    @cached_property
    def compiled(self) -> CompiledModel:
        recorded = vars(self).get("_recorded")  # a pickle brings it
        solids, with_formation = self.solids, self.reference == "formation"
        return CompiledModel(self.components, self.rule, with_formation, None, recorded, lambda: solids.tables)

    def with_rule(self, rule: MixingRule) -> ResolvedModel:
        """A copy with another resolved rule. It shares the pure compounds' tables, so it is quick to make."""
        copy, solids = attrs.evolve(self, rule=rule), self.solids
        compiled = CompiledModel(self.components, rule, tables_of=self.compiled, solids=lambda: solids.tables)
        vars(copy)["compiled"] = compiled
        return copy

    @cached_property
    def transport(self) -> Transport:
        return Transport(self.components, self.transport_models)

    def with_transport(self, models: Mapping[str, TransportModel]) -> ResolvedModel:
        """A copy with other models for some of the transport properties. It shares the compiled tables."""
        copy = attrs.evolve(self, transport_models={**self.transport_models, **models})
        vars(copy)["compiled"] = self.compiled
        return copy

    @cached_property
    def molar_masses(self) -> Array:
        return np.array([compound.molar_mass or 0.0 for compound in self.components.compounds])

    def molar_mass(self, x: Array) -> Any:
        self.require("mass", x)
        mass = x @ self.molar_masses
        return mass if mass.ndim else float(mass)

    def require(self, quantity: str, x: Array) -> None:
        """Raise if a compound that is present lacks a constant that "H", "S", "Cp" or "mass" needs."""
        for i, message in self.missing[quantity]:
            if np.any(x[..., i] > 0):
                raise InputError(message)

    def rule_fault(self, z: Array, T: float) -> str | None:
        """The `what` of a valid range of the mixing rule that T is outside."""
        ranges = (each for each in self.rule.sound_ranges(self.components) if each.concerns(z))
        return next((each.what for each in ranges if not each.T_low <= T <= each.T_high), None)

    @cached_property
    def at_risk(self) -> frozenset[str]:
        """The quantities for which `require` can fail."""
        return frozenset(quantity for quantity, missing in self.missing.items() if missing)

    @cached_property
    def range_warnings(self) -> RangeWarnings:
        return RangeWarnings(*self.sound_ranges)

    @property
    def sound_ranges(self) -> tuple[Sequence[SoundRange], ...]:
        """Those of the α-functions, of the mixing rule and of the translations."""
        alphas = [
            SoundRange(verdict.T_low, verdict.T_high, f"the α-function of {name} is valid ({verdict.summary})", (i,))
            for i, (name, verdict) in enumerate(zip(self.components.names, self.verdicts, strict=True))
        ]
        shifts = [
            SoundRange(low, high, f"the volume translation of {self.components.names[i]} is valid ({summary})", (i,))
            for i, (summary, low, high) in self.shift_verdicts.items()
        ]
        return alphas, self.rule_ranges, shifts

    @cached_property
    def pressure_warnings(self) -> PressureWarnings:
        return PressureWarnings(self.components, is_on=self.consistency != "off")

    @cached_property
    def solid_warnings(self) -> SolidWarnings:
        return SolidWarnings(self.solids)

    @cached_property
    def rule_ranges(self) -> tuple[SoundRange, ...]:
        return () if self.consistency == "off" else tuple(self.rule.sound_ranges(self.components))

    def parameters(self) -> list[Parameter]:
        components = self.components
        eos = components.eos
        lines = [Parameter("mixture", "EoS", f"{eos.name}: u = {eos.u:g}, w = {eos.w:g}", self.title)]
        for i, compound in enumerate(components.compounds):
            for name, unit in _REPORTED.items():
                value = getattr(compound, name)
                if value is not None and (self.reference == "formation" or not name.endswith("formation")):
                    source = compound.source_of(name)
                    is_unmarked = name in compound.estimated and "estimate" not in source.lower()
                    number = float(value(np.float64(298.15)) if name == "cp_ig" else value)
                    shown, source = f"{number:.6g} {unit}".strip(), f"estimated: {source}" if is_unmarked else source
                    lines.append(Parameter(compound.name, name, shown, source))
            lines.append(Parameter(compound.name, "alpha", describe_alpha(components.alphas[i]), self.alpha_sources[i]))
            lines.append(Parameter(compound.name, "consistency", self.verdicts[i].summary, "Le Guennec's test"))
            lines += self._shift_lines(i)
        tracing = self.compiled.tracing
        lines += [*self.compiled.rule.report(components), *self._pair_shift_lines(), *self.solids.report()]
        return lines + ([tracing.report()] if tracing else [])

    def _pair_shift_lines(self) -> Iterator[Parameter]:
        shifts, names = self.components.pair_shifts, self.components.names
        for i, j in sorted({pair for each in shifts for pair in each.parameters}):
            values = ", ".join(f"{each.parameters[i, j]:.3g}" for each in shifts if (i, j) in each.parameters)
            source = next((each.sources[i, j] for each in shifts if (i, j) in each.sources), GIVEN)
            yield Parameter(f"{names[i]} with {names[j]}", "pair shift", values, source)

    def _shift_lines(self, i: int) -> list[Parameter]:
        compound, constant = self.components.compounds[i], f"{self.components.shifts[i]:.6g} m3/mol"
        function = self.components.shift_functions[i] if self.components.shift_functions else None
        if function is None:
            return [Parameter(compound.name, "c", constant, self.shift_sources[i])]
        # Its values say more than its parameters, which can fill a line several times over.
        values = ", ".join(f"{1e6 * c:.4g}" for c in function(compound.Tc * np.array([0.5, 0.8, 1.0])) + np.zeros(3))
        return [
            Parameter(compound.name, "c", constant, "the constant that mixing rules see"),
            Parameter(compound.name, "c(T)", f"{values} cm3/mol at 0.5, 0.8, 1 Tc", self.shift_sources[i]),
            Parameter(compound.name, "c(T) consistency", self.shift_verdicts[i].summary, "∂V/∂T > 0 and c_v > 0"),
        ]

    @cached_property
    def missing(self) -> dict[str, list[tuple[int, str]]]:
        """For each quantity, the compounds that lack a constant which it needs, each with its error's message."""
        return {
            quantity: [
                (i, f"{_PURPOSES[quantity]} needs the {name} of {each.name}: pass it to Compound({each.name!r}, ...).")
                for i, each in enumerate(self.components.compounds)
                for name in names
                if getattr(each, name) is None and (self.reference == "formation" or not name.endswith("formation"))
            ]
            for quantity, names in _NEEDS.items()
        }


_REPORTED = {
    "Tc": "K",
    "Pc": "Pa",
    "omega": "",
    "molar_mass": "kg/mol",
    "specific_gravity": "",
    "boiling_point": "K",
    "cp_ig": "J/(mol K) at 298.15 K",
    "H_formation": "J/mol",
    "S_formation": "J/(mol K)",
}


def describe_alpha(alpha: object) -> str:
    if not attrs.has(type(alpha)):
        return repr(alpha)
    values = attrs.asdict(alpha)  # type: ignore[arg-type]
    shown = (
        f"{name}={value:.6g}" if isinstance(value, float) else f"{name}={value!r}" for name, value in values.items()
    )
    return f"{type(alpha).__name__}({', '.join(shown)})"


_BY_PICKLE: WeakValueDictionary[bytes, ResolvedModel] = WeakValueDictionary()
_RECENT: deque[ResolvedModel] = deque(maxlen=8)  # kept alive between one result and the next


def _unpickle(data: bytes) -> ResolvedModel:
    resolved = _BY_PICKLE.get(data)
    if resolved is None:
        fields, recorded = pickle.loads(data)
        resolved = _BY_PICKLE[data] = ResolvedModel(*fields)
        vars(resolved).update(_pickled=data, _recorded=recorded)
        _RECENT.append(resolved)
    return resolved
