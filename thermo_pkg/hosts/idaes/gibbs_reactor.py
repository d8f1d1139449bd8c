"""What IDAES's GibbsReactor needs of a package, and a start for its outlet."""

import contextlib
from typing import Any

import numpy as np
from pyomo.environ import value
from scipy.optimize import brentq

from thermo_pkg import FlashResult, InputError, MissingParameterWarning, NoSolutionError
from thermo_pkg.basics.arrays import Array
from thermo_pkg.constants import R
from thermo_pkg.hosts.idaes.derived_outputs import reduced_potentials
from thermo_pkg.hosts.idaes.elements import has_formula
from thermo_pkg.kit import warn

_ITERATIONS, _PASSES = 200, 20
_TOLERANCE = 1e-10  # in moles for each mole of feed
_LN_TRACE, _LN_RISEN = np.log(1e-8), np.log(1e-4)  # a trace may rise to the second in one step
_T_FACTOR = 1.3  # between the trials that bracket the outlet's T


def reacting_compounds(state: Any) -> list[str]:
    """Empty, unless the state is the outlet of a GibbsReactor."""
    volume = state.parent_block()
    if state.parent_component() is not volume.component("properties_out"):
        return []
    unit = volume.parent_block()
    if unit.component("lagrange_mult") is None:
        return []
    return [name for name in state.component_list if name not in unit.config.inert_species]


def check_reactor(state: Any) -> None:
    name, config = state.parent_block().parent_block().name, state.params.config
    if config.liquids != 0:
        raise InputError(
            f"{name} writes its equations once for each phase, and here the phases are already in equilibrium. Give "
            "it a ThermoPkgParameterBlock with liquids=0, whose one phase is the whole stream."
        )
    if not config.include_enthalpy_of_formation:
        raise InputError(f"{name} needs include_enthalpy_of_formation=True.")
    names = reacting_compounds(state)
    reacting = [each for each in state.params.package.compounds if each.name in names]
    constants = "H_formation", "S_formation"
    lacking = [f"a formula like C2H6O for {each.name}" for each in reacting if not has_formula(each)]
    lacking += [f"the {key} of {each.name}" for each in reacting for key in constants if getattr(each, key) is None]
    if lacking:
        raise InputError(
            f"{name} needs {' and '.join(lacking)}. Pass that to Compound(...), use "
            "find_compound(name).replace_si(...), or name the compound in inert_species."
        )
    if estimated := [f"{key} of {each.name}" for each in reacting for key in constants if key in each.estimated]:
        warn(f"The equilibrium in {name} rests on an estimated {', '.join(estimated)}.", MissingParameterWarning)


def drop_repeated_balances(state: Any) -> None:
    """Isomers hold their elements in one ratio, so those balances repeat each other, and the Jacobian is singular."""
    volume, t = state.parent_block(), state.index()
    unit, kept = volume.parent_block(), _independent_elements(state)
    for element in unit.lagrange_set:
        if element not in kept:
            volume.element_balances[t, element].deactivate()
            unit.lagrange_mult[t, element].fix(0.0)


def _independent_elements(state: Any) -> dict[str, list[float]]:
    """The atoms in each reacting compound, of the elements whose balances do not follow from those before them."""
    kept: dict[str, list[float]] = {}
    reacting = reacting_compounds(state)
    for element in state.parent_block().parent_block().lagrange_set:
        atoms = [state.params.element_comp[j][element] for j in reacting]
        if np.linalg.matrix_rank(np.array([*kept.values(), atoms], float)) > len(kept):
            kept[element] = atoms
    return kept


def start_at_equilibrium(state: Any) -> None:
    """IDAES starts the outlet as the inlet, where the products' chemical potentials are minus infinity."""
    if not reacting_compounds(state) or state.enth_mol.fixed:
        return
    with contextlib.suppress(InputError, NoSolutionError):  # the solver will report it
        _Outlet(state).start()


class _Outlet:
    """The equilibrium of one mole of a reactor's feed."""

    def __init__(self, state: Any) -> None:
        self._state, self._volume = state, state.parent_block()
        self._unit, self._inlet = self._volume.parent_block(), self._volume.properties_in[state.index()]
        names, self._elements = list(state.component_list), _independent_elements(state)
        self._feed = np.maximum([value(self._inlet.mole_frac_comp[j]) for j in names], 0.0)
        self._reacts = np.isin(names, reacting_compounds(state))
        self._atoms = np.array(list(self._elements.values()), float)

    def start(self) -> None:
        state, t = self._state, self._state.index()
        T = value(state.temperature) if state.temperature.fixed else self._temperature()
        result, moles, ln_z, potentials = self._at(T)
        starts = [(state.flow_mol, moles * value(self._inlet.flow_mol)), (state.enth_mol, state.enthalpy_of(result))]
        starts += zip(state.mole_frac_comp.values(), result.z, strict=True)
        starts += zip(state.log_mole_frac_comp.values(), ln_z, strict=True)
        multipliers = [self._unit.lagrange_mult[t, e] for e in self._elements]
        starts += zip(multipliers, -R * T * potentials, strict=True)
        for variable, number in starts:
            if not variable.fixed:
                variable.value = float(number)

    def _temperature(self) -> float:
        heat, flow = self._volume.component("heat"), value(self._inlet.flow_mol)
        H = value(self._inlet.enth_mol) + (value(heat[self._state.index()]) / flow if heat is not None and flow else 0)

        def excess(T: float) -> float:
            result, moles, *_ = self._at(T)
            return float(moles * self._state.enthalpy_of(result) - H)

        low, high = self._state.params.package.si.T_limits
        T = self._inlet.flash_result().T
        is_hot = excess(T) > 0
        while (trial := min(max(T / _T_FACTOR if is_hot else T * _T_FACTOR, low), high)) != T:
            if (excess(trial) > 0) != is_hot:
                return float(brentq(excess, T, trial, xtol=1e-3))
            T = trial
        raise NoSolutionError("No temperature closes the energy balance.")

    def _at(self, T: float) -> tuple[FlashResult, float, Array, Array]:
        """The flash, its moles, ln z of what reacts, and the elements' μ/RT. Each pass holds the φ of the last."""
        params, P, amounts = self._state.params, value(self._state.pressure), self._feed.copy()
        formation = np.array([params.formation.H(x) - T * params.formation.S(x) for x in np.eye(len(amounts))])
        totals, inert = self._atoms @ amounts[self._reacts], amounts[~self._reacts].sum()
        result = params.package.si.flash(amounts, T=T, P=P, solids=False)
        for _ in range(_PASSES):
            standard = (reduced_potentials(params.package, result) + formation / (R * T))[self._reacts]
            ln_n, potentials = _least_gibbs_energy(standard, self._atoms, totals, inert)
            change = np.abs(np.exp(ln_n) - amounts[self._reacts]).max()
            amounts[self._reacts] = np.exp(ln_n)
            result = params.package.si.flash(amounts, T=T, P=P, solids=False)
            if change < 1e4 * _TOLERANCE:
                break
        return result, amounts.sum(), ln_n - np.log(amounts.sum()), potentials


def _least_gibbs_energy(standard: Array, atoms: Array, totals: Array, inert: float) -> tuple[Array, Array]:
    """ln of the amounts, and the elements' μ/RT, where μ/RT = standard + ln z. It is Newton's method in logarithms."""
    ln_n, ln_total = np.full(len(standard), -np.log(len(standard))), 0.0
    rows = np.vstack([atoms, np.ones(len(standard))])
    for _ in range(_ITERATIONS):
        n, ln_z = np.exp(ln_n), ln_n - ln_total
        mu, unbalanced = standard + ln_z, np.append(totals, np.exp(ln_total) - inert) - rows @ n
        matrix = (rows * n) @ rows.T
        matrix[-1, -1] -= np.exp(ln_total)
        # Least squares, since the total of isomers repeats their balance.
        solution = np.linalg.lstsq(matrix, unbalanced + rows @ (n * mu), rcond=None)[0]
        steps, growth = solution @ rows - mu, solution[-1]
        is_trace = ln_z < _LN_TRACE
        rising = is_trace & (steps > growth)
        largest = max(2.0, 5 * abs(growth), *np.abs(steps[~is_trace]))
        length = min([2 / largest, *((_LN_RISEN - ln_z[rising]) / (steps[rising] - growth))])
        ln_n, ln_total = ln_n + length * steps, ln_total + length * growth
        if length == 1 and np.abs(np.maximum(n, np.exp(ln_n)) * steps).max() < _TOLERANCE:
            break
    return ln_n, solution[:-1]
