"""From a cascade and its specifications to its solution, by ever slower and surer ways.

Newton's method solves all stages at once. If that fails, the column is run in time at given flows, and the
specifications are moved from there to their targets. Last, the distillate is scanned from none to all.
"""

import contextlib
import itertools
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from thermo_pkg import ConvergenceError, NoSolutionError, ThermoError
from thermo_pkg.unit_operations.stages.cascade import BOILUP, REFLUX, Cascade, Profile
from thermo_pkg.unit_operations.stages.equations import Equations
from thermo_pkg.unit_operations.stages.estimates import Shortcut, Sides, by_flashes
from thermo_pkg.unit_operations.stages.leading import approach, crossings, relax, with_least_reflux
from thermo_pkg.unit_operations.stages.newton import newton
from thermo_pkg.unit_operations.stages.specifications import Specification, misses, of_ratio

_NEWTON_STEPS = 25


def solve_by_feeds(cascade: Cascade, sides: Sides, one_phase: str) -> Equations:
    """An absorber, a stripper or an extractor. `one_phase` is the error if its feeds do not split."""
    for sweeps in (2, 20):
        start = by_flashes(cascade, sides, sweeps)
        if start is None:
            raise NoSolutionError(one_phase)
        found = newton(cascade, start, [], _NEWTON_STEPS)[0] or relax(cascade, start, [])
        if found and (found := _with_all_liquids(found, [])):
            return found
    raise ConvergenceError(
        "The stages did not converge. Most likely one of them has a single phase: change the ratio of the feeds, "
        "their temperatures or the side draws, or take fewer stages."
    )


def solve_column(cascade: Cascade, specifications: Sequence[Specification]) -> Equations:
    """One with a condenser or a reboiler."""
    shortcut = Shortcut(cascade)
    D, ratio = shortcut.choose(specifications)
    start = shortcut.profile(D, ratio)
    # The search for a second liquid doubles the time, so it is made only where a profile shows one.
    cascade = attrs.evolve(cascade, may_split=bool(cascade.decanter) or _has_second_liquid(cascade, start))
    nearest: list[Equations] = []

    def solutions() -> Iterator[Equations | None]:
        yield newton(cascade, start, specifications, _NEWTON_STEPS)[0]
        for count, easy in enumerate(_easy_solutions(cascade, shortcut, start, D, ratio, specifications)):
            for near in itertools.chain(
                [easy], crossings(easy, shortcut, specifications, nearest) if count < 2 else []
            ):
                found, has_arrived = approach(near, specifications)
                nearest.append(found)
                yield found if has_arrived else None

    unsplit = None
    for found in filter(None, solutions()):
        if cascade.decanter and len(found.liquids[0].layers) == 1:
            if unsplit:
                break
            unsplit = found
        elif whole := _with_all_liquids(with_least_reflux(found, specifications), specifications):
            return whole
    if unsplit:
        raise NoSolutionError(
            f"The decanter holds one liquid at {unsplit.profile.T[0] - 273.15:.4g} °C, so it has no layer to return. "
            "Feed more entrainer, cool it with subcooled_to, or change the distillate."
        )
    if not nearest:
        cause = "a pressure at which a product cannot boil"
        if cascade.decanter:
            cause = "too little entrainer for two layers"
        elif (cascade.liquid_draws + cascade.vapor_draws).any():
            cause = "a side draw that takes more than flows past it"
        raise ConvergenceError(
            f"The column did not converge for the {' and the '.join(each.name for each in specifications) or 'feeds'}. "
            f"It may have no steady state, as with {cause}, or a stage that runs dry."
        )
    raise _unmet(nearest, specifications)


def _easy_solutions(
    cascade: Cascade, shortcut: Shortcut, start: Profile, D: float, ratio: float, wanted: Sequence[Specification]
) -> Iterator[Equations]:
    """At given flows, and then at given ratios, which any column can meet. Further ones have more and less reflux."""
    n = cascade.mixture.n
    for factor in (1.0, 4.0, 0.3):
        start = start if factor == 1 else shortcut.profile(D, factor * ratio)
        flows = [of_ratio("", "reflux", "distillate", n, factor * ratio)] * (cascade.free == [REFLUX, BOILUP])
        flows += [of_ratio("", "distillate", None, n, D)] * bool(cascade.free)
        for easy in [flows, []] if flows else [[]]:
            if found := newton(cascade, start, easy, _NEWTON_STEPS)[0] or relax(cascade, start, easy):
                yield found
                if not all(each.is_of_flows for each in wanted):
                    break


def _has_second_liquid(cascade: Cascade, profile: Profile) -> bool:
    mixture = cascade.mixture
    for liquid, T, P in zip(mixture.spread(profile.liquid), profile.T.tolist(), cascade.P.tolist(), strict=True):
        with contextlib.suppress(ThermoError):
            state = mixture.si.flash(liquid, T=T, P=1.001 * P, solids=False)
            if sum(phase.fraction > 1e-6 for phase in state.liquids) > 1:
                return True
    return False


def _with_all_liquids(found: Equations, specifications: Sequence[Specification]) -> Equations | None:
    """Solved again if a stage's liquid proves to be two."""
    cascade = found.cascade
    if cascade.may_split or not _has_second_liquid(cascade, found.profile):
        return found
    if cascade.rising == "liquid":
        raise NoSolutionError("A stage of the extractor has three liquids.")
    cascade = attrs.evolve(cascade, may_split=True)
    if split := newton(cascade, found.profile, specifications, _NEWTON_STEPS)[0]:
        return split
    held = relax(cascade, found.profile, [])
    split, has_arrived = approach(held, specifications) if held else (None, False)
    return split if has_arrived else None


def _unmet(nearest: Sequence[Equations], specifications: Sequence[Specification]) -> NoSolutionError:
    best = min(nearest, key=lambda equations: np.abs(misses(equations, specifications)).sum())
    gaps = misses(best, specifications)
    unmet = [
        f"{each.name} of {each.shown(each.target)} (it came to {each.shown(each.target + gap)})"
        for each, gap in zip(specifications, gaps, strict=True)
        if abs(gap) > 0.01 * np.abs(gaps).max()
    ]
    ratios = np.exp(best.profile.ratios)
    ends = [f"a {('reflux', 'boilup')[k]} ratio of {ratios[k]:.3g}" for k in best.cascade.free]
    return NoSolutionError(
        f"No solution was found with the {' together with the '.join(unmet)}. "
        f"The nearest has {' and '.join(ends)}. The cause may be the balance of the feeds, too few stages, "
        "too little reflux, an azeotrope, or a stage that runs dry."
    )
