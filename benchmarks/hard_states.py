"""Seeded searches for wrong answers and failures in states that random flashes seldom meet.

python benchmarks/hard_states.py cold-traces --mixtures 1000 --workers 2
"""

import argparse
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from thermo_pkg import ThermoWarning

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from reference import campaign, cold_traces, narrow_gaps, turning_points

SEARCHES = {
    "narrow-gaps": narrow_gaps.check_binary,
    "cold-traces": cold_traces.check_feeds,
    "turning-points": turning_points.check_isotherms,
}


def run_mixture(search: str, seed: int) -> list[campaign.Finding]:
    warnings.simplefilter("ignore", ThermoWarning)
    return SEARCHES[search](seed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("search", choices=SEARCHES)
    parser.add_argument("--mixtures", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0, help="of the first mixture")
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    with ProcessPoolExecutor(args.workers) as pool:
        by_mixture = pool.map(partial(run_mixture, args.search), range(args.seed, args.seed + args.mixtures))
        findings = [finding for found in by_mixture for finding in found]
    faulty = [finding for finding in findings if finding.fault]
    for finding in faulty:
        print(f"{finding.fault} | {finding.call}", file=sys.stderr)
    refused = sum(finding.specifications == campaign.REFUSED for finding in findings)
    print(f"{len(findings)} checks, {len(faulty)} wrong or failed, {refused} refused for an implausible k_ij")
    return int(bool(faulty))


if __name__ == "__main__":
    sys.exit(main())
