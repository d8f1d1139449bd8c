"""Times thermo_pkg's flashes beside other packages', on the same constants and states, and judges every answer.

pip install -e ".[benchmark]" && python benchmarks/flash.py [--quick] [--peers thermopack vle-thermo]
"""

import argparse
import importlib.metadata
import os
import sys
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy._core._multiarray_umath import __cpu_features__

from thermo_pkg import PropertyPackage

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from measuring import Target, best_in_turns, best_seconds, figure, print_machine, print_table, print_targets
from peers.adapter import Answer, Fluid, State
from peers.verdicts import FAILED, RIGHT, ROUGH, ROUGH_TOLERANCE, WRONG, Judge, agree
from peers.worker import Worker

from reference import cases

FLUIDS = ("condensate-10", "Y8", "MY10")
BATCH_SPEED = 20 if __cpu_features__.get("AVX512F") and "NUMBA_CPU_NAME" not in os.environ else 14
# Distributions, and their modules in peers/.
PEERS = {
    "thermopack": "thermopack",
    "vle-thermo": "vle_thermo",
    "yaeos": "yaeos",
    "CoolProp": "coolprop",
    "thermo": "thermo",
}
MANY, MANY_2, SI, PINT = "`flash_many`, 1 thread", "`flash_many`, 2 threads", "`pkg.si.flash`", "`pkg.flash`, with pint"
# Rows, with their module and adapter.
TP_ROWS = {
    MANY: ("ours", "TPBatch"),
    MANY_2: ("ours", "TPBatchOnTwoThreads"),
    SI: ("ours", "TP"),
    "`pkg.si.flash`, and reading each x": ("ours", "TPWithPhases"),
    PINT: ("ours", "TPWithUnits"),
    "thermopack": ("thermopack", "TP"),
    "vle-thermo": ("vle_thermo", "TP"),
    "vle-thermo, batch on 1 thread": ("vle_thermo", "TPBatch"),
    "yaeos": ("yaeos", "TP"),
    "CoolProp": ("coolprop", "TP"),
    "CoolProp, legacy stability test": ("coolprop", "LegacyTP"),
    "thermo": ("thermo", "TP"),
}
JOB_ROWS = {
    MANY: ("ours", "JobBatch"),
    SI: ("ours", "Job"),
    PINT: ("ours", "JobWithUnits"),
    **{peer: (module, "Job") for peer, module in PEERS.items()},
}
LEGEND = f"""
Times are the best of several turns over the states that a package does not fail, and a slow one gets only the first
states. Each ratio is to thermopack's time on the same states. *Wrong*: the referee finds a fault in mass
balance, fugacities or stability. *Rough*: it does, but every fraction is within {ROUGH_TOLERANCE:g} of an answer that
it passes, as rounded constants or a loose tolerance would leave it. *Failed*: an error, a crash or a hang."""


class Score(NamedTuple):
    microseconds: float
    thermopack: float | None  # on the same states
    verdicts: Counter[str]


class Contest:
    """One fluid's states, put to every package."""

    def __init__(self, name: str, workers: dict[str, Worker], options: argparse.Namespace) -> None:
        record = cases.FLUIDS[name]
        self.pkg, self.judge, self.workers, self.options = cases.package(record), Judge(record), workers, options
        constants = np.array([(c.Tc, c.Pc, c.omega, float(c.cp_ig(298.15))) for c in self.pkg.compounds])
        self.fluid = Fluid(name, record["z"], *constants.T.copy(), np.array(record["kij"]))
        self.T, self.P = cases.random_states(record, options.states, options.seed)
        self.states, self.V = _states(self.T, self.P), self.pkg.si.flash_many(self.fluid.z, T=self.T, P=self.P).V

    def tp(self, wanted: dict[str, tuple[str, str]]) -> dict[str, Score]:
        rows = {label: row for label, row in wanted.items() if row[0] in self.workers}
        answers = {label: self._answers(*row, self.states) for label, row in rows.items()}
        verdicts: dict[str, Counter[str]] = {label: Counter() for label in rows}
        for i, state in enumerate(self.states):
            given = {label: found[i] for label, found in answers.items() if i < len(found)}
            for label, (verdict, reason) in self.judge.verdicts(given).items():
                if verdict == RIGHT and given[label].V is not None and abs(given[label].V / self.V[i] - 1) > 1e-3:
                    verdict, reason = WRONG, "another volume"
                verdicts[label][verdict] += 1
                if verdict != RIGHT and (self.options.verbose or rows[label][0] == "ours"):
                    print(f"{self.fluid.name}, {label}, (T, P) = {state}: {verdict}, {reason}", file=sys.stderr)
        runs = {label: (*rows[label], self._answered(answers[label])) for label in rows}
        if "thermopack" in rows:
            for label in rows:
                runs[f"beside {label}"] = (*rows["thermopack"], self._answered(answers[label], answers["thermopack"]))
        times = self._microseconds(runs)
        return {label: Score(times[label], times.get(f"beside {label}"), verdicts[label]) for label in rows}

    def default_model(self) -> list[float]:
        """thermopack's time over ours, through `pkg.si` and with units."""
        adapters = {
            "thermopack": ("thermopack", "Job"),
            SI: ("ours", "DefaultJob"),
            PINT: ("ours", "DefaultJobWithUnits"),
        }
        assert all(self._answered(self._answers(*adapters[label], self.states)) == self.states for label in (SI, PINT))
        times = self._microseconds({label: (*adapter, self.states) for label, adapter in adapters.items()})
        return [times[SI], times["thermopack"] / times[SI], times[PINT], times["thermopack"] / times[PINT]]

    def ph_batch(self) -> float:
        """The time of single flashes over that of a batch."""
        states = _states(self.P, self.pkg.si.flash_many(self.fluid.z, T=self.T, P=self.P).H)
        times = self._microseconds({adapter: ("ours", adapter, states) for adapter in ("PH", "PHBatch")})
        return times["PH"] / times["PHBatch"]

    def ph(self) -> tuple[dict[str, float], list[str]]:
        """Each package must return from P and H to the TP flash that the referee has judged."""
        H = self.pkg.si.flash_many(self.fluid.z, T=self.T, P=self.P).H
        states, expected = _states(self.P, H), self._answers("ours", "TP", self.states)
        solved = {
            module: list(map(agree, self._answers(module, "PH", states), expected)) for module in self._two_packages
        }
        return self._compare("PH", states, solved, [True] * len(states))

    def bubble(self) -> tuple[dict[str, float], list[str]]:
        """A bubble pressure exists where either package finds one that the referee passes."""
        states = _states(self.T[: self.options.states // 2])
        answers = {module: self._answers(module, "Bubble", states, np.inf) for module in self._two_packages}
        solved: dict[str, list[bool]] = {module: [] for module in answers}
        for found in zip(*answers.values(), strict=True):
            right = next(filter(self._is_bubble_point, found), "none")
            for module, answer in zip(answers, found, strict=True):
                solved[module].append(agree(answer, right))
        return self._compare("Bubble", states, solved, np.any(list(solved.values()), 0).tolist())

    @property
    def _two_packages(self) -> list[str]:
        return [module for module in ("ours", "thermopack") if module in self.workers]

    def _is_bubble_point(self, answer: Answer | str) -> bool:
        """The referee would also pass a dew point, or the feed twice but for rounding."""
        if isinstance(answer, str) or len(answer.x) != 2:
            return False
        incipient = np.array(answer.x[int(np.argmin(answer.fractions))])
        return (self.fluid.z - incipient) @ self.fluid.Tc > 0.1 and self.judge.fault(answer) is None

    def _compare(
        self, adapter: str, states: list[State], solved: dict[str, list[bool]], exists: list[bool]
    ) -> tuple[dict[str, float], list[str]]:
        """The times on the states that all solve, with our TP flash's in the same turns, and the counts of misses."""
        shared = tuple(state for state, *each in zip(states, *solved.values(), strict=False) if all(each))
        runs = {module: (module, adapter, shared) for module in solved} | {"TP": ("ours", "TP", self.states)}
        misses = {
            module: f"{sum(np.greater(exists[: len(each)], each))} of {sum(exists[: len(each)])}"
            for module, each in solved.items()
        }
        return self._microseconds(runs), [misses["ours"], misses.get("thermopack", "")]

    def _answers(self, module: str, adapter: str, states: tuple[State, ...], budget: float = 0) -> list[Answer | str]:
        budget = np.inf if module == "ours" else budget or self.options.budget
        return self.workers[module].answers(adapter, self.fluid, states, budget)

    def _answered(self, *answers: list[Answer | str]) -> tuple[State, ...]:
        found = zip(self.states, *answers, strict=False)
        return tuple(state for state, *each in found if all(isinstance(answer, Answer) for answer in each))

    def _microseconds(self, runs: dict[str, tuple[str, str, tuple[State, ...]]]) -> dict[str, float]:
        timers = {
            (module, adapter, states): partial(self.workers[module].seconds_each, adapter, self.fluid, states)
            for module, adapter, states in runs.values()
            if states
        }
        best = best_in_turns(timers, self.options.repeats, patience=1.5 * self.options.budget)
        return {label: 1e6 * best.get(run, np.nan) for label, run in runs.items()}


def _states(*columns: np.ndarray) -> tuple[State, ...]:
    return tuple(zip(*(column.tolist() for column in columns), strict=True))


def report_tp(title: str, scores: dict[str, Score]) -> None:
    rows = [
        [
            label,
            figure(score.microseconds),
            figure(score.thermopack / score.microseconds) if score.thermopack else "",
            score.verdicts.total(),
            *(score.verdicts[verdict] for verdict in (WRONG, ROUGH, FAILED)),
        ]
        for label, score in scores.items()
    ]
    print_table(title, ["", "µs a flash", "speed ÷ thermopack's", "states", WRONG, ROUGH, FAILED], rows)
    print(f"\npint adds {figure(scores[PINT].microseconds - scores[SI].microseconds)} µs, with T in K and P in bar.")


def report_beside_thermopack(title: str, found: dict[str, tuple[dict[str, float], list[str]]]) -> None:
    header = ["", "µs", "in our TP flashes", "thermopack, µs", "speed ÷ thermopack's", "we miss", "thermopack misses"]
    rows = []
    for name, (times, misses) in found.items():
        ours, peer = times["ours"], times.get("thermopack")
        beside = [figure(peer), figure(peer / ours)] if peer else ["", ""]
        rows.append([name, figure(ours), figure(ours / times["TP"]), *beside, *misses])
    print_table(f"{title}, from no guess, timed where both are right", header, rows)


def saturation(count: int, repeats: int) -> list[float]:
    """Millions of points a second, at given T and at given P."""
    pkg = PropertyPackage(["propane"], "tc-PR")
    Tc = pkg.compounds[0].Tc
    T = np.random.default_rng(0).uniform(0.3 * Tc, Tc, count)
    P = pkg.si.saturation(T=T).P
    jobs = {"P from T": lambda: pkg.si.saturation(T=T).P, "T from P": lambda: pkg.si.saturation(P=P).T}
    rates = {label: count / time / 1e6 for label, time in best_seconds(jobs, repeats).items()}
    title = f"Pure saturation: {count:,} points of propane (tc-PR) from 0.3 Tc to Tc"
    print_table(title, ["", "million points a second"], [(label, figure(rate)) for label, rate in rates.items()])
    return list(rates.values())


def targets(
    job: dict, tp: dict, default: dict, ph: dict, bubble: dict, saturation_rates: list[float]
) -> Iterator[Target]:
    def at_least(text: str, values: list[float], limit: float) -> Target:
        return Target(text.format(limit), ", ".join(map(figure, values)), all(value >= limit for value in values))

    def at_most(text: str, values: list[float], limit: float) -> Target:
        return at_least(text, values, limit)._replace(is_met=all(value <= limit for value in values))

    def times(label: str) -> np.ndarray:
        return np.array([scores[label].microseconds for scores in tp.values()])

    def ratios(found: dict, above: str, below: str) -> list[float]:
        return [each[above] / each[below] for each, _ in found.values()]

    ours = [label for label, (module, _) in TP_ROWS.items() if module == "ours"]
    faults = [sum(s[label].verdicts.total() - s[label].verdicts[RIGHT] for label in ours) for s in tp.values()]
    yield Target("The referee passes every TP flash of ours (faults)", ", ".join(map(str, faults)), not any(faults))
    rows = tp[FLUIDS[0]]
    if "thermopack" in rows:
        for found, label, more, limit in (
            (job, SI, " with H, S and V", 10),
            (tp, SI, "", 8),
            (tp, MANY, "", BATCH_SPEED),
        ):
            speeds = [scores[label].thermopack / scores[label].microseconds for scores in found.values()]
            yield at_least(label + more + ": at least {} times as fast as thermopack", speeds, limit)
        for label, column, limit in ((SI, 1, 10), (PINT, 3, 7)):
            text = f"The default model, {label}: at least {{}} times as fast as thermopack"
            yield at_least(text, [row[column] for row in default.values()], limit)
        for label, found in (("PH flash", ph), ("Bubble point", bubble)):
            yield at_least(label + ": at least {} times as fast as thermopack", ratios(found, "thermopack", "ours"), 5)
    if "vle-thermo" in rows:
        yield at_least(SI + ": at least {} times as fast as vle-thermo", list(times("vle-thermo") / times(SI)), 2)
    yield at_least("Two threads: at least {} times as fast as one", list(times(MANY) / times(MANY_2)), 1.7)
    yield at_most("pint adds at most {} µs", list(times(PINT) - times(SI)), 25)
    yield at_most("A cold PH flash costs at most {} TP flashes", ratios(ph, "ours", "TP"), 6)
    yield at_least("Pure saturation: at least {} million points a second (at T, at P)", saturation_rates, 1)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--peers", nargs="*", choices=PEERS, help="by default, all that are installed")
    parser.add_argument("--states", type=int, default=200, help="for each fluid")
    parser.add_argument("--repeats", type=int, default=7)
    parser.add_argument("--budget", type=float, default=1.0, help="seconds for a peer's pass over one fluid's states")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--quick", action="store_true", help="few states and repeats, and by default two peers")
    parser.add_argument("--verbose", action="store_true", help="list the peers' faults too, and not only ours")
    if parser.parse_args().quick:
        parser.set_defaults(states=40, repeats=2, budget=0.1)
    options = parser.parse_args()
    if options.states < 2 or options.repeats < 1 or not options.budget > 0:
        parser.error("It takes at least two states, one repeat and a positive budget.")
    if options.peers is None:
        options.peers = ["thermopack", "vle-thermo"] if options.quick else list(PEERS)
    for peer in options.peers[:]:
        if not any(importlib.metadata.distributions(name=peer)):
            print(f'{peer} is left out. Install it with: pip install -e ".[benchmark]"', file=sys.stderr)
            options.peers.remove(peer)
    return options


def main() -> None:
    options = parse_options()
    print_machine(["pint", *options.peers])
    workers = {module: Worker(module) for module in ("ours", *(PEERS[peer] for peer in options.peers))}
    try:
        contests, job, tp = {name: Contest(name, workers, options) for name in FLUIDS}, {}, {}
        for found, rows, title in (job, JOB_ROWS, "TP flash, and then H, S and V"), (tp, TP_ROWS, "TP flash alone"):
            for name, contest in contests.items():
                found[name] = contest.tp(rows)
                report_tp(f"{title}: {name}", found[name])
        print(LEGEND)
        default = {name: contest.default_model() for name, contest in contests.items() if "thermopack" in workers}
        header = ["", "`pkg.si`, µs", "speed ÷ thermopack's", "with pint, µs", "speed ÷ thermopack's"]
        rows = [[name, *map(figure, row)] for name, row in default.items()]
        print_table("The default model: TP flash, and then H, S and V", header, rows)
        ph = {name: contest.ph() for name, contest in contests.items()}
        report_beside_thermopack("PH flash", ph)
        print(f"\nA batch of them is {', '.join(figure(each.ph_batch()) for each in contests.values())} times as fast.")
        bubble = {name: contest.bubble() for name, contest in contests.items()}
        report_beside_thermopack("Bubble pressure", bubble)
    finally:
        for worker in workers.values():
            worker.close()
    print_targets(targets(job, tp, default, ph, bubble, saturation(100_000, options.repeats)))
    print(f"\nThree figures are for {', '.join(FLUIDS)}.")


if __name__ == "__main__":
    main()
