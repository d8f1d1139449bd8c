"""Prints the errors of pure fluids' viscosity, conductivity and surface tension against CoolProp, beside thermo's.

Where CoolProp's liquid disagrees with REFPROP's, the fit follows REFPROP, and the difference counts as an error here.
It is largest for the viscosities of n-pentane, isopentane, cyclopentane and R143a.
"""

import argparse
import contextlib
import warnings
from typing import NamedTuple

import numpy as np
import thermo_transport
from CoolProp import CoolProp

from thermo_pkg import Compound, PropertyPackage, Q, ThermoWarning, UnknownCompoundError, find_compound, fit_transport
from thermo_pkg_compounds import Databank
from thermo_pkg_plugins.transport import EntropyConductivity, EntropyViscosity
from training.transport import reference_correlations

MODELS = {"viscosity": EntropyViscosity, "thermal_conductivity": EntropyConductivity}
UNITS = {"viscosity": "Pa*s", "thermal_conductivity": "W/m/K"}
KEYS = {"viscosity": "V", "thermal_conductivity": "L"}
REGIONS = ("gas", "saturated liquid", "compressed liquid", "supercritical")
POINTS, HIGHEST_P = 30, 5e7


class States(NamedTuple):
    region: np.ndarray
    T: np.ndarray
    P: np.ndarray
    value: np.ndarray


def reference_states(fluid: str, name: str) -> States:
    """Random states, as many in each region, from the triple point to 2 Tc and 50 MPa within CoolProp's range."""
    random, rows = np.random.default_rng(0), []
    Tc, Pc, low, high, P_max = (CoolProp.PropsSI(key, fluid) for key in ("Tcrit", "pcrit", "Tmin", "Tmax", "pmax"))
    high, P_max = min(high, 2 * Tc), min(P_max, HIGHEST_P)
    for region in np.repeat(range(len(REGIONS)), POINTS):
        ranges = (max(low, 0.5 * Tc), high), (low, 0.95 * Tc), (low, 0.95 * Tc), (1.02 * Tc, max(high, 1.02 * Tc))
        T, u = random.uniform(*ranges[region]), random.uniform()
        with contextlib.suppress(ValueError):  # a solid, or a state where CoolProp has no value
            P = CoolProp.PropsSI("P", "T", T, "Q", 0, fluid) if T < Tc else Pc
            P = (0.9 * u * P, P, P * 1.1 + u * (P_max - P * 1.1), P * (P_max / P) ** u)[region]
            value = CoolProp.PropsSI(KEYS[name], "T", T, *(("Q", 0) if region == 1 else ("P", P)), fluid)
            rows += [(region, T, P, value)] if value > 0 else []
    return States(*map(np.array, zip(*rows, strict=True))) if rows else States(*np.empty((4, 0)))


def values(pkg: PropertyPackage, name: str, states: States) -> np.ndarray:
    kinds = [("vapor", "liquid", "liquid", None)[region] for region in states.region]
    rows = zip(states.T, states.P, kinds, strict=True)
    return np.array([getattr(pkg.si.phase([1], T=T, P=P, kind=kind), name) for T, P, kind in rows])


def fitted_as_from_a_handbook(compound: Compound, fluid: str, name: str, model: str | None) -> PropertyPackage:
    """From the estimate for an unknown compound, fitted to the dilute gas and the saturated liquid below 0.9 Tc."""
    pkg = PropertyPackage([compound], model, **{name: MODELS[name]([MODELS[name].estimate(compound)])})
    low, high = CoolProp.PropsSI("Tmin", fluid) + 0.01, min(CoolProp.PropsSI("Tmax", fluid), 2 * compound.Tc)
    for kind, T in (
        ("vapor", np.linspace(max(low, 0.5 * compound.Tc), high, 12)),
        ("liquid", np.linspace(low, 0.9 * compound.Tc, 16)),
    ):
        P = np.full(len(T), 1.0) if kind == "vapor" else CoolProp.PropsSI("P", "T", T, "Q", 0, fluid)
        data = CoolProp.PropsSI(KEYS[name], "T", T, *(("P", P) if kind == "vapor" else ("Q", 0)), fluid)
        ok = np.isfinite(data) & (data > 0)
        given = {"T": Q(T[ok], "K"), "P": Q(P[ok], "Pa"), name: Q(data[ok], UNITS[name])}
        pkg = fit_transport(pkg, compound, kind=kind, **given).package
    return pkg


def fluids() -> dict[str, Compound]:
    found = {}
    for fluid in sorted(CoolProp.FluidsList()):
        with contextlib.suppress(UnknownCompoundError):
            found[fluid] = find_compound(CoolProp.get_fluid_param_string(fluid, "CAS"))
    return found


def by_region(found: np.ndarray, states: States) -> list[float]:
    errors = 100 * np.abs(found / states.value - 1)
    return [*(np.nanmean(errors[states.region == k]) for k in range(len(REGIONS))), np.nanmean(errors)]


def print_row(label: str, rows: list[list[float]]) -> None:
    rows = [row for row in rows if np.isfinite(row[-1])]
    figures = [*np.nanmean(rows, axis=0), np.median([row[-1] for row in rows])]
    print(f"| {label} | {len(rows)} | {' | '.join(f'{each:.1f}' for each in figures)} |")


def print_surfaces(name: str, model: str | None) -> None:
    """CoolProp has a correlation of its own for some fluids, and corresponding states for the others."""
    ours, theirs, handbook, own = {}, {}, [], []
    for fluid, compound in fluids().items():
        states = reference_states(fluid, name)
        if not len(states.T):
            continue
        ours[fluid] = by_region(values(PropertyPackage([compound], model), name, states), states)
        rows = zip(states.T.tolist(), states.P.tolist(), np.isin(states.region, (1, 2)), strict=True)
        theirs[fluid] = by_region(np.array([thermo_transport.pure(name, compound.cas, *row) for row in rows]), states)
        if reference_correlations.fluids(name)[compound.cas].has_own_correlation:
            own.append(fluid)
            refitted = fitted_as_from_a_handbook(compound, fluid, name, model)
            handbook.append(by_region(values(refitted, name, states), states))
    others = [fluid for fluid in ours if fluid not in own]
    print(f"\n{name}, mean error in %\n\n| | Fluids | {' | '.join(REGIONS)} | all | median fluid |\n{'|---' * 8}|")
    print_row("Own correlations: as shipped, in sample", [ours[fluid] for fluid in own])
    print_row("Own correlations: fitted to the dilute gas and saturated liquid alone", handbook)
    print_row("Own correlations: thermo", [theirs[fluid] for fluid in own])
    print_row("Corresponding states: as shipped", [ours[fluid] for fluid in others])
    print_row("Corresponding states: thermo", [theirs[fluid] for fluid in others])
    print_row("All: as shipped", list(ours.values()))
    worst = sorted(ours, key=lambda fluid: -ours[fluid][-1])[:8]
    print("\nWorst:", ", ".join(f"{fluid} {ours[fluid][-1]:.0f}" for fluid in worst))


def print_water(model: str | None) -> None:
    T = np.linspace(278.15, 473.15, 196)
    saturation = PropertyPackage(["water"], model).si.saturation(T=T)
    found = {
        "V": saturation.liquid.viscosity,
        "L": saturation.liquid.thermal_conductivity,
        "I": saturation.surface_tension,
    }
    worst = [100 * np.abs(found[key] / CoolProp.PropsSI(key, "T", T, "Q", 0, "Water") - 1).max() for key in found]
    print(
        "\nLiquid water, 5 to 200 °C, largest error in % (viscosity, conductivity, surface tension):",
        *np.round(worst, 2),
    )


def print_tensions(model: str | None) -> None:
    errors = []
    for fluid, compound in fluids().items():
        T = np.linspace(CoolProp.PropsSI("Tmin", fluid) + 0.01, 0.95 * compound.Tc, 20)
        with contextlib.suppress(ValueError):
            exact = CoolProp.PropsSI("I", "T", T, "Q", 0, fluid)
            found = PropertyPackage([compound], model).si.saturation(T=T).surface_tension
            errors.append(100 * np.abs(found / exact - 1)[np.isfinite(exact)].mean())
    print(f"Surface tension of {len(errors)} fluids to 0.95 Tc, mean error: {np.mean(errors):.1f} %")


def print_cuts(model: str | None) -> None:
    """The databank's hydrocarbons that have data, known only by boiling point and gravity, at 40 and 100 °C."""
    errors: dict[str, list[float]] = {name: [] for name in (*MODELS, "surface_tension")}
    for compound in Databank().compounds():
        if set(compound.formula or "X") - set("CH0123456789") or compound.Tc < 530:
            continue
        pkg = PropertyPackage([compound], model)
        density = pkg.si.phase([1], T=288.71, P=101325.0, kind="liquid").density
        with contextlib.suppress(ValueError):  # it is too unlike an oil
            cut = Compound.cut(
                "cut", boiling_point=Q(pkg.si.saturation(P=101325.0).T, "K"), density=Q(density, "kg/m^3")
            )
            true, found = (each.si.saturation(T=[313.15, 373.15]) for each in (pkg, PropertyPackage([cut], model)))
            for line in pkg.report():
                if line.name in errors and "liquid data" in line.source and (compound.T_triple or 0) < 313:
                    a, b = (getattr(each.liquid if line.name in MODELS else each, line.name) for each in (found, true))
                    errors[line.name].append(100 * np.abs(a / b - 1).mean())
    for name, each in errors.items():
        middle, upper = np.percentile(each, [50, 90])
        print(f"{len(each)} hydrocarbons as cuts, {name}: median {middle:.1f} %, a tenth over {upper:.0f} %")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", help="a named model, in place of the default")
    model = parser.parse_args().model
    for name in MODELS:
        print_surfaces(name, model)
    print_water(model)
    print_tensions(model)
    print_cuts(model)


if __name__ == "__main__":
    warnings.simplefilter("ignore", ThermoWarning)
    warnings.filterwarnings("ignore", "Mean of empty slice")
    main()
