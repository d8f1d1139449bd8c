"""Seeded random mixtures and states, and the checks that every kind of flash must pass on them."""

import functools
import time
import warnings
import weakref
import zipfile
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from reference.judge import fault
from thermo_pkg import NoSolutionError, PropertyPackage, ThermoError, ThermoWarning, find_compound
from thermo_pkg.interfaces.registry import MODEL, registry

ALKANES = "methane ethane propane isobutane n-butane isopentane n-pentane n-hexane n-heptane n-octane n-nonane n-decane"
HEAVIES = "n-dodecane n-hexadecane n-eicosane benzene toluene cyclohexane methylcyclohexane p-xylene naphthalene"
OTHERS = "ethylene propylene 1-butene N2 CO2 CO argon oxygen"
POLAR = "water methanol ethanol acetone 1-butanol ammonia SO2 acetonitrile chloroform tetrahydrofuran R134a R32"
HYDROCARBONS = f"{ALKANES} {HEAVIES} {OTHERS}".split()
# The compounds that a family always has, and those that it draws the rest from.
FAMILIES = {
    "dry": ([], HYDROCARBONS),
    "wet": (["water"], HYDROCARBONS),
    "sour": (["H2S", "CO2", "methane", "water"], HYDROCARBONS),
    "hydrogen": (["hydrogen"], [*HYDROCARBONS, "helium"]),
    "CO2": (["CO2"], [*HYDROCARBONS, "water", "H2S"]),
    "polar": ([], POLAR.split() + HYDROCARBONS[4:18]),
}
ROUND_TRIPS = [("P", "H"), ("P", "S"), ("P", "V"), ("T", "V"), ("T", "H"), ("T", "S"), ("U", "V")]
ROUND_TRIPS += [("H", "S"), ("T", "vapor_fraction"), ("P", "vapor_fraction")]
IMPLAUSIBLE = "where the package warns that a k_ij has left its plausible range"
BATCH = "TP, in a batch"
REFUSED = "there, refused with an error that names the pair"
_ARGUMENTS = weakref.WeakKeyDictionary()  # those of `build`, for each package


class Finding(NamedTuple):
    specifications: str
    fault: str | None
    call: str  # the input that reproduces it
    seconds: float = 0.0


def random_mixture(seed, most=30, on_auto=False, solids=False):
    """A package and a feed, with traces and now and then a zero. Every family on `auto` draws on the whole databank."""
    rng = np.random.default_rng([seed, 2] if on_auto else seed)
    family = rng.choice([*FAMILIES, "any"])
    always, pool = FAMILIES.get(family) or ([], whole_databank())
    if on_auto:
        pool = [*pool, *rng.choice(whole_databank(), len(pool))]
    n = int(min(np.exp(rng.uniform(np.log(1.6), np.log(most + 1))), most))
    drawn = [*always, *map(str, rng.permutation(pool)[: n + 4])]
    names = list(dict.fromkeys(find_compound(name).name for name in drawn))[:n]
    model = "auto" if on_auto else str(rng.choice([e.name for e in registry().entries(MODEL) if e.name != "auto"]))
    z = rng.dirichlet(np.full(len(names), rng.choice([0.4, 1.0, 3.0]))) + 1e-12
    if family in ("hydrogen", "CO2") or rng.random() < 0.2:
        z[0] += 10 ** rng.uniform(-0.5, 2)
    if rng.random() < 0.3:
        z *= np.where(rng.random(len(z)) < 0.3, 10 ** rng.uniform(-30, -4, len(z)), 1)
    if rng.random() < 0.1 and len(z) > 2:
        z[rng.integers(len(z))] = 0
    return build(names, model, solids=solids), z / z.sum()


def build(names, model, kij=None, solids=False):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ThermoWarning)
        package = PropertyPackage(names, model, kij=kij and np.array(kij), consistency="off", solids=solids)
    _ARGUMENTS[package] = f"{list(package.names)}, {model!r}" + (f", {kij}" if kij else "") + ", solids=True" * solids
    return package


def as_found(names, model, kij=None):
    """The package on which a hard state was found. `auto` changes, so its packages were saved as they were then."""
    if model != "auto":
        return build(names, model, kij)
    with zipfile.ZipFile(Path(__file__).with_name("hard_packages.zip")) as archive, TemporaryDirectory() as folder:
        path = archive.extract(f"{zlib.crc32('|'.join(names).encode()):08x}.toml", folder)
        with warnings.catch_warnings(action="ignore", category=ThermoWarning):
            package = PropertyPackage.load(path)
    _ARGUMENTS[package] = f"{names}, {model!r}"
    return package


def random_conditions(package, z, seed, count):
    """T and P from 50 to 1000 K and 1 Pa to 200 MPa. Half are crowded beside phase boundaries and critical points."""
    rng = np.random.default_rng([seed, 1])
    Tc = z @ [compound.Tc for compound in package.compounds]

    def anywhere():
        if rng.random() < 0.5:
            return np.log([np.clip(Tc * rng.uniform(0.5, 1.3), 50, 1000), 10 ** rng.uniform(5, 7.5)])
        return np.log([50 * 20 ** rng.random(), 2e8 ** rng.random()])

    def state(point):
        result = package.si.flash(z, T=np.exp(point[0]), P=np.exp(point[1]))
        return len(result.phases), result.vapor is None

    points = [anywhere() for _ in range(count - count // 2)]
    for _ in range(count // 2):
        low, high = anywhere(), anywhere()
        if rng.random() < 0.3:
            low, high = _near_critical(package, tuple(z)) + 10 ** rng.uniform(-4, -1.5) * rng.normal(size=(2, 2))
        try:
            first = state(low)
            for _ in range(rng.integers(4, 30) if first != state(high) else 0):
                middle = (low + high) / 2
                low, high = (middle, high) if state(middle) == first else (low, middle)
        except ThermoError:
            pass  # the campaign goes on from where it stopped
        points.append(low if rng.random() < 0.5 else high)
    return np.clip(np.exp(points), [50, 1], [1000, 2e8]).tolist()


def is_unreasonable(package, T):
    """Whether the package warns that a predicted k_ij has left its plausible range. Some pass 1e6 in the cold."""
    low, high = reasonable_range(package)
    return not low <= T <= high


@functools.lru_cache(maxsize=1)
def reasonable_range(package):
    ranges = package.mixing_rule.sound_ranges(package.components)
    return max((each.T_low for each in ranges), default=0), min((each.T_high for each in ranges), default=np.inf)


def check_state(package, z, T, P, pairs=ROUND_TRIPS):
    """Flash at T and P, and then back from each pair of the result's properties.

    Where a k_ij has left its plausible range, heat capacities are mostly negative. Any stable state that meets the two
    will do there, and so will an error that names the pair.
    """
    original, finding = _flash(package, z, {"T": T, "P": P})
    yield finding
    for pair in pairs if original and finding.fault is None else ():
        if "vapor_fraction" in pair and (original.solids or not (original.vapor and original.liquids)):
            continue
        given = {name: getattr(original, name) for name in pair}
        result, finding = _flash(package, z, given, judged=original)
        yield finding._replace(fault=finding.fault or (result and _difference(package, original, result, given)))


def check_batch(package, z, conditions):
    """`flash_many` must give the numbers of single flashes, but for rounding, and fail only where they do."""
    many = package.si.flash_many(
        z, T=[T for T, _ in conditions], P=[P for _, P in conditions], errors="mask", threads=1
    )
    for k, (T, P) in enumerate(conditions):
        try:
            one = package.si.flash(z, T=T, P=P)
        except ThermoError:
            one = None
        if one and many.converged[k]:
            is_same = _is_same(many[k], one) or _is_as_good(package, z, many[k], one)
        else:  # the lanes take another way, and may find what a single flash does not
            is_same = not one and not (many.converged[k] and fault(package, z, many[k]))
        yield Finding(BATCH, None if is_same else "not as a single flash", call_text(package, z, {"T": T, "P": P}))


def check_saturation(package, z, T, P):
    """Bubble and dew points at T and at P. One that is said not to exist must not show in a scan either."""
    for given in ({"T": T}, {"P": P}):
        for fraction in (0.0, 1.0):
            result, finding = _flash(package, z, given | {"vapor_fraction": fraction}, may_not_exist=True)
            if result is None and finding.fault is None and finding.specifications != REFUSED:
                finding = finding._replace(fault="denied" if shows_saturation(package, z, given, fraction) else None)
            elif result is not None and (abs(result.vapor_fraction - fraction) > 1e-12 or not result.vapor):
                finding = finding._replace(fault=finding.fault or "specification missed")
            yield finding


def shows_saturation(package, z, given, fraction):
    """Whether TP flashes along the isotherm or the isobar, from the side of the vapor, pass a bubble or a dew point."""
    name, places = ("P", np.geomspace(1e-10, 1e9, 80)) if "T" in given else ("T", np.geomspace(1000, 50, 80))

    def scan(places):
        states = package.si.flash_many(z, **given, **{name: places}, errors="mask", threads=1, solids=False)
        has_more = states.vapor_fraction == 1 if fraction else states.vapor_fraction > 0
        return states, np.flatnonzero(has_more[:-1] & ~has_more[1:] & states.converged[1:])

    def is_boundary(ends):
        """And not a place where a phase only changes its name."""
        for _ in range(12):
            states, crossings = scan(inner := np.geomspace(*ends, 5))
            if not len(crossings):
                return False
            ends = inner[crossings[0] :][:2]
        counts, fractions = (each[crossings[0] :][:2] for each in (states.n_phases, states.vapor_fraction))
        return counts[0] != counts[1] and np.ptp(fractions) < 1e-3

    return any(is_boundary(places[k : k + 2]) for k in scan(places)[1])


def label(names):
    return "".join(names).replace("vapor_fraction", "F")


def call_text(package, z, given):
    keywords = ", ".join(f"{name}={value!r}" for name, value in given.items())
    return f"build({_ARGUMENTS[package]}).si.flash({z.tolist()}, {keywords})"


def _flash(package, z, given, may_not_exist=False, judged=None):
    is_implausible, began = judged is not None and is_unreasonable(package, judged.T), time.process_time()
    try:
        result, error = package.si.flash(z, **given), None
    except ThermoError as raised:
        result, error = None, raised
    finding = functools.partial(Finding, call=call_text(package, z, given), seconds=time.process_time() - began)
    if result is not None:
        is_judged = judged is not None and _is_same(result, judged)
        name = IMPLAUSIBLE if is_implausible or is_unreasonable(package, result.T) else label(given)
        return result, finding(name, None if is_judged else fault(package, z, result))
    if "beyond the range where" in str(error) and (may_not_exist or judged is None or is_implausible):
        return None, finding(REFUSED, None)
    is_fine = may_not_exist and isinstance(error, NoSolutionError)
    return None, finding(IMPLAUSIBLE if is_implausible else label(given), None if is_fine else type(error).__name__)


def _is_same(first, second):
    """Whether T, P, every fraction and every mole fraction agree to 1e-9 of themselves."""
    a, b = (np.concatenate([[r.T, r.P], *([p.fraction, *p.x] for p in r.phases)]) for r in (first, second))
    return a.shape == b.shape and (np.abs(a - b) <= 1e-9 * b).all()


def _is_as_good(package, z, first, second):
    """Beside a critical point or a boundary, rounding moves the phases by more. Both states are then right."""
    return abs(first.V / second.V - 1) < 1e-6 and fault(package, z, first) is None


def _difference(package, original, result, given):
    RT = 8.314 * original.T
    scales = {"H": RT, "U": RT, "S": 8.314, "vapor_fraction": 1.0}
    if any(abs(getattr(result, name) - value) > 1e-7 * scales.get(name, value) for name, value in given.items()):
        return "specification missed"
    if is_unreasonable(package, original.T):
        return None
    if set(given) in ({"P", "H"}, {"P", "S"}, {"U", "V"}, {"H", "S"}) and abs(result.T / original.T - 1) > 1e-6:
        return None if _has_negative_heat_capacity(package, original, result, given) else "another temperature"
    is_higher = result.P > original.P * (1 + 1e-4) + 1.0
    return "another pressure" if set(given) in ({"T", "V"}, {"T", "H"}, {"T", "S"}) and is_higher else None


def _has_negative_heat_capacity(package, first, second, given):
    """Whether U or H falls somewhere on the way up from one to the other, so that the model has both answers."""
    fixed, energy = ("V", "U") if "V" in given else ("P", "H")
    T, held = np.linspace(*sorted((first.T, second.T)), 50), {fixed: getattr(first, fixed)}
    return np.diff(getattr(package.si.flash_many(first.z, T=T, **held, threads=1), energy)).min() < 0


@functools.lru_cache(maxsize=1)
def _near_critical(package, z):
    """ln T and ln P where, on a coarse grid refined a few times, two phases are most alike."""
    Tc = np.array(z) @ [compound.Tc for compound in package.compounds]
    center, width = np.log([1.05 * Tc, 8e6]), np.array([0.3, 1.3])
    for _ in range(5):
        T, P = np.exp(center[:, None] + width[:, None] * np.linspace(-1, 1, 12))
        grid = package.si.flash_many(z, T=T[:, None], P=P, errors="mask", threads=1)
        if grid.x.shape[2] < 2 or not (grid.n_phases == 2).any():
            return center
        gap = np.where(grid.n_phases == 2, np.abs(grid.x[..., 0, :] - grid.x[..., 1, :]).max(-1), np.inf)
        i, j = np.unravel_index(gap.argmin(), gap.shape)
        center, width = np.log([T[i], P[j]]), width / 4
    return center


@functools.cache
def whole_databank():
    from thermo_pkg_compounds import Databank

    return [compound.name for compound in Databank().compounds()]
