"""Finds plugins, and looks up what they supply by name.

A plugin is a module named in the entry-point group "thermo_pkg". Its hooks are those of the `KINDS`. Each takes no
arguments, and returns a mapping from the names that users write, in any letter case, to what they stand for.
"""

import functools
import itertools
import sys
import threading
from collections.abc import Mapping
from importlib import metadata
from typing import Any, NamedTuple

import pluggy

from thermo_pkg.basics.errors import InputError, PluginError, PluginWarning, ThermoError, warn
from thermo_pkg.basics.suggestions import suggestion
from thermo_pkg.interfaces.activity import ActivityModel
from thermo_pkg.interfaces.alpha import AlphaFunction
from thermo_pkg.interfaces.compound_source import CompoundSource
from thermo_pkg.interfaces.eos import EoS
from thermo_pkg.interfaces.heat_capacity import HeatCapacity
from thermo_pkg.interfaces.mixing import KijCorrelation, MixingRule
from thermo_pkg.interfaces.model import Model
from thermo_pkg.interfaces.shifts import ShiftFunction
from thermo_pkg.interfaces.solids import Solid
from thermo_pkg.interfaces.translation import VolumeTranslation
from thermo_pkg.interfaces.transport import ConductivityModel, SurfaceTensionModel, ViscosityModel

_PROJECT, _DISTRIBUTION = "thermo_pkg", "thermo-pkg"
hookimpl = pluggy.HookimplMarker(_PROJECT)


class Kind(NamedTuple):
    """One sort of thing that plugins supply."""

    label: str
    hook: str
    base: type
    instances: bool = False  # whether the hook returns instances, and not classes

    def accepts(self, item: object) -> bool:
        if self.instances:
            return isinstance(item, self.base)
        return issubclass(item, self.base) if isinstance(item, type) else self.base is MixingRule and callable(item)


EOS = Kind("equation of state", "thermo_equations_of_state", EoS)
ALPHA = Kind("α-function", "thermo_alpha_functions", AlphaFunction)
TRANSLATION = Kind("volume translation", "thermo_volume_translations", VolumeTranslation)
SHIFT_FUNCTION = Kind("shift function", "thermo_shift_functions", ShiftFunction)
MIXING = Kind("mixing rule", "thermo_mixing_rules", MixingRule)
KIJ = Kind("k_ij correlation", "thermo_kij_correlations", KijCorrelation)
ACTIVITY = Kind("activity model", "thermo_activity_models", ActivityModel)
MODEL = Kind("model", "thermo_models", Model, instances=True)
COMPOUNDS = Kind("compound source", "thermo_compound_sources", CompoundSource, instances=True)
HEAT_CAPACITY = Kind("heat-capacity correlation", "thermo_heat_capacities", HeatCapacity)
SOLID = Kind("solid", "thermo_solids", Solid)
VISCOSITY = Kind("viscosity model", "thermo_viscosity_models", ViscosityModel)
CONDUCTIVITY = Kind("conductivity model", "thermo_conductivity_models", ConductivityModel)
SURFACE_TENSION = Kind("surface-tension model", "thermo_surface_tension_models", SurfaceTensionModel)
_TRANSPORT = (VISCOSITY, CONDUCTIVITY, SURFACE_TENSION)
_PARTS = (EOS, ALPHA, TRANSLATION, SHIFT_FUNCTION, MIXING, KIJ, ACTIVITY, SOLID)
KINDS = (MODEL, *_PARTS, COMPOUNDS, HEAT_CAPACITY, *_TRANSPORT)
_HOOKS = type("Hooks", (), {kind.hook: pluggy.HookspecMarker(_PROJECT)(lambda: None) for kind in KINDS})


class Entry(NamedTuple):
    name: str
    item: Any
    plugin: str


class Registry:
    """What the plugins supply. A broken plugin is noted in `problems` and leaves the rest usable."""

    def __init__(self) -> None:
        self.problems: list[str] = []
        self._entries: dict[Kind, dict[str, Entry]] = {kind: {} for kind in KINDS}
        self._pending: list[tuple[str, metadata.EntryPoint]] = []
        self._is_loading = False

    def load_entry_points(self) -> None:
        self.find_entry_points()
        self.load_pending()

    def find_entry_points(self) -> None:
        """To be loaded one by one, since pluggy's own loader stops at the first broken import. Built-ins go first."""
        points = [(_distribution_of(point), point) for point in metadata.entry_points(group=_PROJECT)]
        points.sort(key=lambda p: (p[0] != _DISTRIBUTION, p[0], p[1].name))
        self._pending = [(f"{point.name} ({distribution})", point) for distribution, point in points]

    def load_pending(self) -> None:
        """A plugin that uses the package while it is being imported is not whole yet, and is loaded again later."""
        if self._is_loading or not self._pending:
            return
        self._is_loading = True
        try:
            self._pending = [(name, point) for name, point in self._pending if not self._load(name, point)]
        finally:
            self._is_loading = False

    def _load(self, name: str, point: metadata.EntryPoint) -> bool:
        """Whether the plugin is done with, for better or worse."""
        try:
            supplied = _supplies(point.load(), name)
        except (Exception, SystemExit) as error:
            if _is_being_imported(point.module):
                return False
            self._note(
                str(error) if isinstance(error, PluginError) else f"The plugin {name} could not be loaded: {error!r}"
            )
            return True
        earlier = {(kind, entry.name) for kind in KINDS for entry in self.entries(kind) if entry.plugin == name}
        self._add([(kind, entry) for kind, entry in supplied if (kind, entry.name) not in earlier])
        return not _is_being_imported(point.module)

    def register(self, plugin: object, name: str) -> None:
        """Add all that a plugin supplies, or nothing if it is broken. A name that is taken keeps its meaning."""
        self._add(_supplies(plugin, name))

    def _add(self, supplied: list[tuple[Kind, Entry]]) -> None:
        for kind, entry in supplied:
            first = self._entries[kind].setdefault(entry.name.casefold(), entry)
            if first.item is not entry.item:
                self._note(
                    f"The plugin {entry.plugin} supplies the {kind.label} {entry.name!r}, "
                    f"but {first.plugin} has that name already and keeps it."
                )

    def entries(self, kind: Kind) -> list[Entry]:
        return list(self._entries[kind].values())

    def entry(self, kind: Kind, name: str) -> Entry:
        known = self._entries[kind]
        if not isinstance(name, str):
            raise InputError(f"The {kind.label} must be given by name, not as {name!r}.")
        key = name.strip().casefold()
        if key in known:
            return known[key]
        names = [entry.name for entry in known.values()]
        hint = f"{suggestion(key, names)} The choices are: {', '.join(names)}."
        message = f"No plugin supplies the {kind.label} {name!r}.{hint}"
        raise InputError(" ".join([message, *self.problems]))

    def build(self, kind: Kind, name: str, /, **parameters: Any) -> Any:
        """An instance of the class registered under `name`."""
        entry = self.entry(kind, name)
        try:
            return entry.item(**parameters)
        except ThermoError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"Wrong parameters for the {kind.label} {entry.name!r}: {error}") from error

    def name_of(self, kind: Kind, instance: object) -> str | None:
        """The first name under which the instance's class is registered."""
        return next((entry.name for entry in self.entries(kind) if entry.item is type(instance)), None)

    def _note(self, problem: str) -> None:
        self.problems.append(problem)
        warn(problem, PluginWarning)


def _distribution_of(point: metadata.EntryPoint) -> str:
    try:
        return (point.dist and point.dist.name) or "unnamed"
    except Exception:  # what a missing METADATA raises depends on the version of Python
        return "unnamed"


def _is_being_imported(module: str) -> bool:
    """Whether the code of the module, or of a package that holds it, is still running."""
    names = itertools.accumulate(module.split("."), "{}.{}".format)
    return any(getattr(getattr(sys.modules.get(name), "__spec__", None), "_initializing", False) for name in names)


def _supplies(plugin: object, name: str) -> list[tuple[Kind, Entry]]:
    # A manager for each plugin, so that one misspelt hook is blamed on its own plugin.
    manager = pluggy.PluginManager(_PROJECT)
    manager.add_hookspecs(_HOOKS)
    try:
        manager.register(plugin, name)
        manager.check_pending()
        answers = [(kind, answer) for kind in KINDS for answer in getattr(manager.hook, kind.hook)()]
    except Exception as error:
        raise PluginError(f"The plugin {name} is broken: {error!r}") from error
    for kind, answer in answers:
        if not isinstance(answer, Mapping):
            raise PluginError(f"The plugin {name} is broken: {kind.hook} must return a mapping, not {answer!r}.")
        for key, item in answer.items():
            if not isinstance(key, str) or not kind.accepts(item):
                raise PluginError(f"The plugin {name} is broken: its {key!r} is no {kind.base.__name__}.")
    return [(kind, Entry(key, item, name)) for kind, answer in answers for key, item in answer.items()]


_loading = threading.RLock()


@functools.cache
def _installed() -> Registry:
    found = Registry()
    found.find_entry_points()
    return found


def registry() -> Registry:
    """The registry of the installed plugins."""
    with _loading:
        found = _installed()
        found.load_pending()
        return found


def register_plugin(plugin: object, name: str | None = None) -> None:
    """Add a module or an object with hooks without installing it, as in a script or a notebook."""
    registry().register(plugin, name or getattr(plugin, "__name__", type(plugin).__name__))


def find_model(name: str) -> Model:
    """A registered model, as in `find_model("tc-PR")`."""
    return registry().entry(MODEL, name).item  # type: ignore[no-any-return]


def equation_of_state(name: str, /, **parameters: Any) -> EoS:
    """Build a registered equation of state."""
    return registry().build(EOS, name, **parameters)  # type: ignore[no-any-return]


def alpha_class(name: str) -> type[AlphaFunction]:
    """The class of a registered α-function."""
    return registry().entry(ALPHA, name).item  # type: ignore[no-any-return]


def alpha_function(name: str, /, **parameters: Any) -> AlphaFunction:
    """Build a registered α-function, as in `alpha_function("twu91", L=0.18, M=0.86, N=2.4)`."""
    return registry().build(ALPHA, name, **parameters)  # type: ignore[no-any-return]


def mixing_rule(name: str, /, **parameters: Any) -> MixingRule:
    """Build a registered mixing rule."""
    return registry().build(MIXING, name, **parameters)  # type: ignore[no-any-return]


def kij_correlation(name: str, /, **parameters: Any) -> KijCorrelation:
    """Build a registered k_ij correlation, to pass as `kij=` for all pairs or for some."""
    return registry().build(KIJ, name, **parameters)  # type: ignore[no-any-return]


def activity_model(name: str, /, **parameters: Any) -> ActivityModel:
    """Build a registered activity model."""
    return registry().build(ACTIVITY, name, **parameters)  # type: ignore[no-any-return]
