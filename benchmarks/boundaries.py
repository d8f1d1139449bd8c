"""A seeded search for phases that the stability test misses, beside the phase boundaries of small mixtures.

python benchmarks/boundaries.py --mixtures 1000 --workers 2
"""

import argparse
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from thermo_pkg import ThermoWarning

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from reference import boundaries


def run_mixture(kind: str, seed: int) -> tuple[int, list]:
    warnings.simplefilter("ignore", ThermoWarning)
    return boundaries.check_boundaries(kind, seed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mixtures", type=int, default=100, help="of each kind")
    parser.add_argument("--seed", type=int, default=0, help="of the first mixture")
    parser.add_argument("--kinds", nargs="+", choices=boundaries.KINDS, default=boundaries.KINDS)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    seeds, is_faulty = range(args.seed, args.seed + args.mixtures), False
    with ProcessPoolExecutor(args.workers) as pool:
        for kind in args.kinds:
            counts, findings = zip(*pool.map(partial(run_mixture, kind), seeds), strict=True)
            faulty = {seed: found for seed, found in zip(seeds, findings, strict=True) if found}
            for seed, found in faulty.items():
                print(f"{seed} | {kind} | {found[0].fault} | {found[0].call}", file=sys.stderr, flush=True)
            wrong = sum(map(len, findings))
            print(
                f"{kind:6}{sum(counts):8d} boundaries, {wrong} wrong or failed, in {len(faulty)} mixtures", flush=True
            )
            is_faulty |= bool(faulty)
    return int(is_faulty)


if __name__ == "__main__":
    sys.exit(main())
