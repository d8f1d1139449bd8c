"""The state of a stream: its flow, mole fractions, pressure and enthalpy."""

from typing import Any

from idaes.core import EnergyBalanceType, MaterialBalanceType, MaterialFlowBasis, StateBlockData
from idaes.core import declare_process_block_class as declare
from pyomo.environ import Constraint, Expression, Var, exp, log, units, value

from thermo_pkg import FlashResult, InputError
from thermo_pkg.constants import R
from thermo_pkg.hosts.idaes.columns import extra_port_members
from thermo_pkg.hosts.idaes.flash_outputs import LIQUID, VAPOR, Output
from thermo_pkg.hosts.idaes.gibbs_reactor import check_reactor, drop_repeated_balances, reacting_compounds
from thermo_pkg.hosts.idaes.initialization import InitializedStateBlock
from thermo_pkg.hosts.idaes.properties import PROPERTIES

STATE_VARIABLES = ("flow_mol", "mole_frac_comp", "enth_mol", "pressure")
# IDAES's Flash and Separator look these up in a way that does not build them.
_OF_OUTLETS = ("flow_mol_phase", "mole_frac_phase_comp", "enth_mol_phase", "flow_mol_comp", "enth_mol_comp")

ThermoPkgStateBlock: Any  # the decorator defines it


@declare("ThermoPkgStateBlock", block_class=InitializedStateBlock)
class ThermoPkgStateBlockData(StateBlockData):  # type: ignore[misc]
    """Its phases are always in equilibrium, whatever a unit's `has_phase_equilibrium` says."""

    def build(self) -> None:
        super().build()
        start = self.params.starting_state
        self.flow_mol = Var(initialize=1.0, bounds=(0, None), units=units.mol / units.s)
        # Ipopt would move a start of zero well inside a bound, and so add every absent compound to the stream.
        self.mole_frac_comp = Var(self.component_list, initialize=1 / len(self.component_list))
        self.pressure = Var(initialize=start.P, bounds=(0, None), units=units.Pa)
        self.enth_mol = Var(initialize=self.params.starting_enthalpy, units=units.J / units.mol)
        self.temperature = Var(initialize=start.T, units=units.K)
        self.temperature_eqn = Constraint(expr=self.temperature == self.flashed("T") * units.K)
        if not self.config.defined_state:
            self.sum_mole_frac_eqn = Constraint(expr=sum(self.mole_frac_comp.values()) == 1)
        for name in _OF_OUTLETS:
            getattr(self, name)

    def __getattr__(self, name: str) -> Any:
        if name in PROPERTIES and not self._lock_attribute_creation:
            rule, by_phase, by_compound = PROPERTIES[name]
            sets = [self.phase_list] * by_phase + [self.component_list] * by_compound
            self.add_component(name, Expression(*sets, rule=rule))
            return self.component(name)
        return super().__getattr__(name)

    def _vapor_frac(self) -> None:
        self.start_at_own_composition()
        continued = self.flashed("continued_vapor_fraction")
        self.vapor_frac = Var(initialize=value(continued))
        self.vapor_frac_eqn = Constraint(expr=self.vapor_frac == continued)

    def _temperature_bubble(self) -> None:
        self.temperature_bubble = Expression([(VAPOR, LIQUID)], initialize=self.flashed("T_bubble") * units.K)

    def _temperature_dew(self) -> None:
        self.temperature_dew = Expression([(VAPOR, LIQUID)], initialize=self.flashed("T_dew") * units.K)

    def _gibbs_mol_phase_comp(self) -> None:
        ln_z = {j: log(fraction) for j, fraction in self.mole_frac_comp.items()}
        if reacting := reacting_compounds(self):
            check_reactor(self)
            drop_repeated_balances(self)
            # With ln z as a variable, a solver can follow a trace down to any size, and may overshoot zero.
            self.log_mole_frac_comp = logs = Var(reacting, initialize=-1.0)
            self.log_mole_frac_eqn = Constraint(reacting, rule=lambda s, j: exp(logs[j]) == s.mole_frac_comp[j])
            ln_z.update(logs.items())

        def potential(state: Any, phase: str, compound: str) -> Any:
            T, pure = state.temperature / units.K, [float(j == compound) for j in state.component_list]
            own = R * T * (state.flashed("reduced_potential", None, compound) + ln_z[compound])
            return (own + state.params.formation.H(pure) - T * state.params.formation.S(pure)) * units.J / units.mol

        self.gibbs_mol_phase_comp = Expression(self.phase_list, self.component_list, rule=potential)

    def flashed(self, name: str, phase: str | None = None, compound: str | None = None) -> Any:
        """An expression for one output of this state's flash, in SI but without units."""
        position = None if compound is None else self.component_list.ord(compound) - 1
        number = self.params.outputs.number_of[Output(name, phase, position)]
        return self.params.flash_function(number, *self._arguments())

    def flash_result(self) -> FlashResult:
        """What `pkg.si.flash` gives at the variables' present values. Its H and S have the package's zero."""
        return self.params.outputs.flash(*map(value, self._arguments()))  # type: ignore[no-any-return]

    def start_at_own_composition(self) -> None:
        """An enthalpy that nobody has set takes the formation terms of the mole fractions that were."""
        if not self.enth_mol.fixed and self.enth_mol.value == self.params.starting_enthalpy:
            z = map(value, self.mole_frac_comp.values())
            self.enth_mol.value = self.params.starting_state.H + self.params.formation.H(z)

    def enthalpy_of(self, result: FlashResult) -> float:
        """The value of `enth_mol` for one of the package's flashes."""
        return float(result.H + self.params.formation.H(result.z))

    def _arguments(self) -> list[Any]:
        z = list(self.mole_frac_comp.values())
        return [self.pressure, self.enth_mol - self.params.formation.H(z) * units.J / units.mol, *z]

    def define_state_vars(self) -> dict[str, Any]:
        return {name: self.component(name) for name in STATE_VARIABLES}

    def define_port_members(self) -> dict[str, Any]:
        return self.define_state_vars() | extra_port_members(self)

    def define_display_vars(self) -> dict[str, Any]:
        return {
            "Molar Flow": self.flow_mol,
            "Mole Fraction": self.mole_frac_comp,
            "Temperature": self.temperature,
            "Pressure": self.pressure,
            "Molar Enthalpy": self.enth_mol,
            "Phase Fraction": self.phase_frac,
        }

    def get_material_flow_terms(self, p: str, j: str) -> Any:
        if len(self.phase_list) == 1:
            # Ipopt gets a wrong gradient for a named sum of named expressions, which an element's flow would be.
            return self.flow_mol * self.mole_frac_comp[j]
        return self.flow_mol_phase_comp[p, j]

    def get_enthalpy_flow_terms(self, p: str) -> Any:
        terms = zip(self.params.formation.in_balance(self.parent_block()), self.component_list, strict=True)
        added = sum(H * units.J / units.mol * self.flow_mol_phase_comp[p, j] for H, j in terms if H)
        return self.flow_enth_phase[p] + added

    def get_material_density_terms(self, p: str, j: str) -> Any:
        raise InputError("ThermoPkgParameterBlock is for steady states: pass dynamic=False and has_holdup=False.")

    def get_material_flow_basis(self) -> Any:
        return MaterialFlowBasis.molar

    def default_material_balance_type(self) -> Any:
        return MaterialBalanceType.componentTotal

    def default_energy_balance_type(self) -> Any:
        return EnergyBalanceType.enthalpyTotal
