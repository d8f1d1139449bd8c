"""A long, seeded search for wrong answers and failures of every kind of flash.

python benchmarks/campaign.py --mixtures 4000 --workers 2
"""

import argparse
import collections
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

from thermo_pkg import ThermoWarning

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from reference import campaign

MODELS = ("named", "auto")
TIMED_COMPOUNDS = 10


def run_mixture(case: tuple[int, str], states: int, only: list[str] | None) -> tuple[collections.Counter, list, tuple]:
    warnings.simplefilter("ignore", ThermoWarning)
    seed, models = case
    package, z = campaign.random_mixture(seed, on_auto=models == "auto", solids=models == "auto")
    pairs = [pair for pair in campaign.ROUND_TRIPS if not only or campaign.label(pair) in only]
    conditions = campaign.random_conditions(package, z, seed, states)
    findings = list(campaign.check_batch(package, z, conditions))
    for k, (T, P) in enumerate(conditions):
        # Where a k_ij is implausibly large, a failure takes seconds. The states there share out the pairs.
        own_pairs = pairs[k % 4 :: 4] if campaign.is_unreasonable(package, T) else pairs
        findings += campaign.check_state(package, z, T, P, own_pairs)
        if k % 20 == 0 and (not only or "TF" in only):
            findings += campaign.check_saturation(package, z, T, P)
    slowest = max((each.seconds, each.call) for each in findings) if len(z) <= TIMED_COMPOUNDS else (0.0, "")
    counts = collections.Counter(each.specifications for each in findings)
    return counts, [each for each in findings if each.fault], slowest


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mixtures", type=int, default=100)
    parser.add_argument("--states", type=int, default=30, help="for each mixture")
    parser.add_argument("--seed", type=int, default=0, help="of the first mixture")
    parser.add_argument("--only", nargs="*", help="pairs of specifications besides TP, like PH UV TF")
    parser.add_argument("--models", nargs="+", choices=MODELS, default=MODELS, help="each seed gives a mixture of each")
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    began, cases = time.perf_counter(), list(product(range(args.seed, args.seed + args.mixtures), args.models))
    flashes, faults = collections.Counter(), collections.defaultdict(collections.Counter)
    slow = []
    with ProcessPoolExecutor(args.workers) as pool:
        results = pool.map(partial(run_mixture, states=args.states, only=args.only), cases)
        for (seed, models), (counts, findings, slowest) in zip(cases, results, strict=True):
            slow.append(slowest)
            flashes.update({(models, name): count for name, count in counts.items()})
            for finding in findings:
                faults[models, finding.specifications][finding.fault.partition(" by ")[0]] += 1
                print(
                    f"{seed} | {finding.specifications} | {finding.fault} | {finding.call}", file=sys.stderr, flush=True
                )
    for key, count in sorted(flashes.items()):
        print(f"{key[0]:6}{key[1]}  {count:8d} flashes  {dict(faults[key]) or 'all right'}")
    print(f"The slowest calls, one for each mixture of up to {TIMED_COMPOUNDS} compounds:")
    print(*(f"{seconds:.2f} s  {call}" for seconds, call in sorted(slow, reverse=True)[:5]), sep="\n")
    wrong = sum(kinds.total() for kinds in faults.values())
    print(f"{flashes.total()} flashes, {wrong} wrong or failed, in {time.perf_counter() - began:.0f} s")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
