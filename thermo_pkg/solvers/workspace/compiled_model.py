"""A model's tables, shared by all threads, and each thread's workspace."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import struct
import threading
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.compounds.compound import Compound
from thermo_pkg.constants import R
from thermo_pkg.interfaces.compiled_rule import PureTerms, new_mix
from thermo_pkg.interfaces.heat_capacity import ideal_heat_capacity
from thermo_pkg.interfaces.mixing import Components, MixingRule
from thermo_pkg.native.compiler.structs import LANES, Struct
from thermo_pkg.native.compiler.table import LAYERS, TERMS, Table
from thermo_pkg.native.compiler.tabulation import (
    empty_table,
    tabulate,
    tabulate_integrals,
    tabulate_values,
    temperature_limits,
)
from thermo_pkg.native.rules.numpy_rule import NumPyRule
from thermo_pkg.phases.correction_lanes import new_correction_lanes
from thermo_pkg.phases.corrections import CorrectionTerms, new_corrections
from thermo_pkg.phases.cubic import new_cubic
from thermo_pkg.phases.fluid import IDEAL_H, IDEAL_S, Constants, Fluid
from thermo_pkg.phases.phase import new_phase
from thermo_pkg.solvers.workspace.memory import MOST_SAMPLES, REQUEST_HEAD, Bracket, Spec, Workspace
from thermo_pkg.solvers.workspace.record import parts_in_use, record_size
from thermo_pkg.solvers.workspace.scan import new_scan
from thermo_pkg.solvers.workspace.solid_phases import SolidTables
from thermo_pkg.solvers.workspace.trial_phases import new_starts, new_trial_phases

MAX_PHASES = 32
_ROW_ROOM = 32  # more than the COLUMNS and the TOTALS of `phase_properties` together


class CompiledModel:
    def __init__(
        self,
        components: Components,
        rule: MixingRule,
        with_formation: bool = False,
        tables_of: CompiledModel | None = None,
        recorded: MixingRule | None = None,
        solids: Callable[[], SolidTables] | None = None,
    ) -> None:
        """`recorded` is the rule as a package in another process has traced it. `solids` is called at first use."""
        self._solids = solids or functools.partial(SolidTables, (), 0, components.names)
        self.components, self.rule_name, self.n = components, type(rule).__name__, len(components)
        self.compiled_rule = rule.compiled(components)
        self.sqrt_a_table: Table = tables_of.sqrt_a_table if tables_of else _sqrt_a_table(components)
        self.ideal_table: Table = (
            tables_of.ideal_table if tables_of else _ideal_table(components.compounds, with_formation)
        )
        self.shift_table: Table = tables_of.shift_table if tables_of else _shift_table(components)
        self.terms: CorrectionTerms = tables_of.terms if tables_of else CorrectionTerms.of(components)
        self.term_tables: list[Table] = tables_of.term_tables if tables_of else _term_tables(components, self.terms)
        low, high = temperature_limits(self.sqrt_a_table, self.ideal_table, self.shift_table, *self.term_tables)
        rule_low, rule_high = self.compiled_rule.T_limits if self.compiled_rule else (low, high)
        self.T_limits = max(low, rule_low), min(high, rule_high)
        # Room for as many phases as the phase rule allows, one that is being added, and a trial.
        self.capacity = min(len(components) + 2, MAX_PHASES) + 2
        self.threads = threading.local()
        self._spare: list[Solver] = []
        self.tracing = None  # that of a rule in plain NumPy
        if not self.compiled_rule:
            from thermo_pkg.native.rules.tracing import Tracing  # most users never need it

            self.tracing = Tracing(recorded or rule, components, self.sqrt_a_table, self.T_limits)
        # A rule that is traced is never run again, so that all of a package's numbers are those of one moment.
        self.recorded = self.tracing.recorded if self.tracing else None
        self.rule = self.recorded or rule

    @functools.cached_property
    def solids(self) -> SolidTables:
        return self._solids()

    @property
    def most_parts(self) -> int:
        """Of a record."""
        return self.capacity + self.solids.formed + 1

    def solver(self) -> Solver:
        """This thread's own."""
        try:
            solver: Solver = self.threads.solver
        except AttributeError:
            self.threads.solver = solver = Solver(self)
        return solver

    @contextlib.contextmanager
    def lend(self) -> Iterator[None]:
        """Give this thread a spare solver for a while, so that short-lived threads need not each build one."""
        try:
            self.threads.solver = self._spare.pop()
        except IndexError:
            self.threads.solver = Solver(self)
        try:
            yield
        finally:
            self._spare.append(vars(self.threads).pop("solver"))


class Solver:
    """A workspace, with what Python needs to call the solvers on it."""

    def __init__(self, compiled: CompiledModel, *, has_python: bool = True) -> None:
        components, n, capacity = compiled.components, len(compiled.components), compiled.capacity
        pure, mix = PureTerms(n=n, b=components.b, sqrt_a=np.zeros((LAYERS, n))), new_mix(n)
        self.bridge = None
        if compiled.compiled_rule:
            rule = compiled.compiled_rule.instance()
        else:
            self.bridge = NumPyRule(compiled.rule_name, compiled.rule, components, pure, mix)
            taped = compiled.tracing and compiled.tracing.taped
            rule = taped.instance(self.bridge.rule.mix if has_python else None) if taped else self.bridge.rule
        vector, record = np.zeros(n), np.zeros(record_size(n, compiled.most_parts))
        corrections = new_corrections(components, compiled.terms)
        fluid = Fluid(
            index=np.arange(n),
            by_Tc=np.arange(n),
            constants=_constants(components),
            all_constants=_constants(components),
            T_min=compiled.T_limits[0],
            T_max=compiled.T_limits[1],
            cubic=new_cubic(components.eos),
            sqrt_a_table=compiled.sqrt_a_table,
            ideal_table=compiled.ideal_table,
            ideal=np.zeros((LAYERS, n)),
            has_shift_table=bool(components.shift_functions),
            shift_table=compiled.shift_table,
            shift_P_max=min((each.P_max for each in components.shift_functions if each), default=np.inf),
            shifts=np.zeros((LAYERS, n)),
            corrections=corrections,
            correction_lanes=new_correction_lanes(corrections),
            energy_table=compiled.term_tables[0],
            dimer_table=compiled.term_tables[1],
            pure=pure,
            rule=rule,
            mix=mix,
            all_x=vector,
            lanes=np.zeros((3, LANES)),
        )
        solids = compiled.solids
        unknowns = (capacity - 1) * n + capacity + solids.formed + 2
        self.work = Workspace(
            fluid=fluid,
            solids=solids.new_solids(),
            request=np.zeros(REQUEST_HEAD + n),
            feed=vector,
            result=record,
            z=vector,
            ln_z=vector,
            first=Spec(),
            second=Spec(),
            cap=capacity,
            phases=[new_phase(n) for _ in range(capacity)],
            capacity=capacity,
            frozen=solids.new_phases(),
            ln_f=vector,
            partners=np.zeros(n, int),
            matrix=np.zeros((unknowns, unknowns + n + 2 + LANES)),  # with the right sides of a Jacobian
            solution=np.zeros(unknowns + LANES),
            sums=vector,
            scratch=vector,
            ln_K=vector,
            shares=[np.zeros((capacity, n))] * capacity,
            kept=record,
            beyond_cap=record,
            outer=Bracket(below=record, above=record),
            inner=Bracket(below=record, above=record),
            samples=np.zeros((MOST_SAMPLES, LANES)),
            scan=new_scan(n, record),
            described=new_phase(n),
            trials=new_trial_phases(n, LANES),
            starts=new_starts(n, capacity),
            sharing=solids.new_sharing(capacity),
        )
        # The same, without the cost of a struct's attributes.
        self.address, self.feed = self.work.address, self.work.feed
        self.row = (ctypes.c_double * _ROW_ROOM)()  # for the properties of one phase or one state
        self.saturations = (ctypes.c_double * len(solids.solids))()
        # Several times as quick as NumPy's assignment and ctypes' conversion of arguments.
        self.write_request = functools.partial(
            struct.Struct(f"{REQUEST_HEAD + n}d").pack_into, self.work.request.data, 0
        )
        self.results: list[memoryview] = [
            self.work.result.data[: record_size(n, count)] for count in range(compiled.most_parts + 1)
        ]
        self.result_bytes = self.work.result.data.cast("B")
        self.batch_memory: Struct | None = None

    @contextlib.contextmanager
    def options(self, max_phases: int | None, retrograde: bool) -> Iterator[None]:
        """For the flashes within it, after which it makes its `check`."""
        work = self.work
        work.cap, work.is_retrograde = min(max_phases or work.capacity, work.capacity), retrograde
        try:
            yield
        finally:
            work.cap, work.is_retrograde = work.capacity, False
        self.check()

    def record(self) -> Array:
        """A copy of the one in `work.result`."""
        return np.array(self.results[parts_in_use(self.work)])

    def check(self) -> None:
        """Raise what a NumPy mixing rule raised during the last call."""
        if self.bridge:
            self.bridge.raise_error()


def _constants(components: Components) -> Constants:
    Tc, Pc, omega, molar_mass = np.array([(c.Tc, c.Pc, c.omega, c.molar_mass or 0) for c in components.compounds]).T
    return Constants(Tc=Tc, ln_Pc=np.log(Pc), wilson_slope=5.373 * (1 + omega), c=components.c, molar_mass=molar_mass)


def _sqrt_a_table(components: Components) -> Table:
    """√a is tabulated, and not a, since mixing rules need its derivatives where α nears zero."""
    Tc = np.array([[compound.Tc] for compound in components.compounds])
    scale = np.sqrt(components.a_critical)[:, None]

    def sample(ln_T: Array) -> Array:
        Tr = np.exp(ln_T) / Tc
        alpha, slope, curvature = np.stack(
            [f.derivatives(at, 2) for f, at in zip(components.alphas, Tr, strict=True)], 1
        )
        root = np.sqrt(alpha)
        root_t = Tr * slope / (2 * root)
        root_tt = root_t + (Tr * Tr * curvature / 2 - root_t**2) / root
        return scale * np.where(np.abs(alpha) < 1e-200, 0.0, [root, root_t, root_tt])

    return tabulate_values(sample, what="An α-function", breakpoints=components.breakpoints, floor=0.1 * scale)


def _shift_table(components: Components) -> Table:
    if not components.shift_functions:
        return empty_table()
    return _of_shift_functions(components, components.c_at, components.b)


def _term_tables(components: Components, terms: CorrectionTerms) -> list[Table]:
    wanted = {"liquid_energy": terms.has_energies, "ln_dimerization": any(terms.forms_dimers)}
    return [
        _of_shift_functions(components, functools.partial(components.term_at, term), 10.0) if is_used else empty_table()
        for term, is_used in wanted.items()
    ]


def _of_shift_functions(components: Components, values: Callable[[Any], Any], floor: Any) -> Table:
    breakpoints = [T for function in components.shift_functions if function for T in function.breakpoints]
    return tabulate(values, what="A shift function", breakpoints=breakpoints, floor=floor)


def _ideal_table(compounds: tuple[Compound, ...], with_formation: bool) -> Table:
    """A compound with no c_p has zeros here, and the results refuse what would depend on them."""
    table = tabulate_integrals(
        lambda T: np.array([ideal_heat_capacity(each.cp_ig, each.name, T) for each in compounds]) / R,
        what="An ideal-gas heat capacity",
        breakpoints=[T for compound in compounds for T in getattr(compound.cp_ig, "breakpoints", ())],
    )
    if with_formation:
        table.coefficients[IDEAL_H * TERMS :: LAYERS * TERMS] += [(c.H_formation or 0) / R for c in compounds]
        table.coefficients[IDEAL_S * TERMS :: LAYERS * TERMS] += [(c.S_formation or 0) / R for c in compounds]
    return table
