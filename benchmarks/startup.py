"""Times the start of a wheel and of its source, the wheel's machine code, and Ctrl-C. It needs POSIX and a C compiler.

python benchmarks/startup.py [--skip-compilation]
"""

import argparse
import compileall
import os
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np
from measuring import MB, Target, best_in_turns, figure, print_machine, print_table, print_targets

ROOT = Path(__file__).parents[1]

PACKAGE = """
from thermo_pkg import PropertyPackage
pkg, z = PropertyPackage(["methane", "n-butane"]), [0.9, 0.1]
"""
README = """
from thermo_pkg import PropertyPackage
pkg = PropertyPackage(["methane", "CO2", "n-decane", "water", "methanol"])
print(pkg.flash([50, 20, 20, 8, 2], T="50 degC", P="80 barg"))
"""
STARTS = {
    "the README's first flash": ["-c", README],
    "`pkg.si.flash`": ["-c", PACKAGE + "print(pkg.si.flash(z, T=250.0, P=30e5).vapor_fraction)"],
    "the command": ["-m", "thermo_pkg", "flash", "methane=0.9", "n-butane=0.1", "-T", "250 K", "-P", "30 bar"],
}
# Each stage prints its name when it ends. The last finds whatever the others did not reach.
EVERYTHING = f"""
import os, thermo_pkg
assert thermo_pkg.__file__.startswith(os.environ["PYTHONPATH"]), "This is not the read-only copy."
{PACKAGE}
r = pkg.si.flash(z, T=250.0, P=30e5)
print("the first flash")
for pair in ("P H", "P S", "P V", "T V", "T H", "T S", "U V", "T vapor_fraction", "P vapor_fraction"):
    pkg.si.flash(z, **{{name: getattr(r, name) for name in pair.split()}})
pkg.si.flash_many(z, T=[250.0, 300.0], P=30e5).H
pkg.si.saturation("methane", P=pkg.si.saturation("methane", T=150.0).P).H_vap
r.speed_of_sound, r.Cp_equilibrium, r.phases[0].joule_thomson
print("every other flash, saturation and properties")
from thermo_pkg.c_interface.building import every_routine
for each in every_routine():
    each.address
print("all other compiled code")
"""
# It prints the least seconds of each batch.
BATCHES = """
import timeit, numpy as np
from thermo_pkg import PropertyPackage
T, P = np.meshgrid(np.linspace(290, 450, 40), np.geomspace(1e5, 2e7, 25))
for names, model in {jobs}:
    si, z = PropertyPackage(names.split(), model).si, np.arange(len(names.split()), 0, -1)
    H = si.flash_many(z, T=T, P=P).H
    for given in ({{"T": T}}, {{"H": H}}):
        print(min(timeit.repeat(lambda: si.flash_many(z, P=P, **given, threads=1).V, number=1, repeat=5)), end=" ")
print()
"""
GAS, WET = "methane ethane propane n-butane n-pentane n-hexane", "methane CO2 n-decane water methanol"
JOBS = {"a gas on tc-PR": (GAS, "tc-PR"), "a gas on auto": (GAS, "auto"), "a wet gas on auto": (WET, "auto")}
LONG_BATCH = f"""
import signal, sys, numpy as np
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
{PACKAGE}
H = pkg.si.flash_many(z, T=np.linspace(200, 400, 1000), P=30e5).H
pkg.si.flash_many(z, P=30e5, H=H)
P = np.linspace(20e5, 40e5, 5000)[:, None]
try:
    print("started")
    pkg.si.flash_many(z, P=P, H=H, threads=int(sys.argv[1]))
    print("finished")
except KeyboardInterrupt:
    print("stopped")
"""


@contextmanager
def python(arguments: list[str], variables: dict[str, str]) -> Iterator[subprocess.Popen]:
    """A new interpreter, away from the checkout. If it fails, so does the benchmark."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        command, environment = [sys.executable, "-u", *arguments], os.environ | variables
        with subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as child:
            yield child
            child.communicate()
        if child.returncode:
            errors.seek(0)
            sys.exit(errors.read())


def seconds_to_output(arguments: list[str], variables: dict[str, str]) -> float:
    start = time.perf_counter()
    with python(arguments, variables) as child:
        child.stdout.readline()
        return time.perf_counter() - start


def build_wheel(folder: Path) -> Path:
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def install_read_only(wheel: Path, folder: Path, with_code: bool) -> None:
    """With its bytecode, as pip would leave it."""
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder, [name for name in archive.namelist() if with_code or "libthermo_pkg" not in name])
    compileall.compile_dir(folder, quiet=1)
    for path in (*folder.rglob("*"), folder):
        path.chmod(0o555 if path.is_dir() else 0o444)


def listing(folder: Path) -> set[tuple[Path, int, int]]:
    """Permissions do not bind root, so the proof is that nothing changes."""
    return {(path, path.stat().st_size, path.stat().st_mtime_ns) for path in (folder, *folder.rglob("*"))}


def compilation(variables: dict[str, str]) -> Iterator[Target]:
    start = time.perf_counter()
    with python(["-c", EVERYTHING], variables) as child:
        stages = {line.strip(): time.perf_counter() - start for line in child.stdout}
    rows = [(stage, figure(elapsed)) for stage, elapsed in stages.items()]
    print_table("Compilation, with no machine code and an empty cache", ["up to", "s since the start"], rows)
    size = sum(path.stat().st_size for path in Path(variables["THERMO_PKG_CACHE"]).rglob("*"))
    print(f"\nThe cache holds {figure(size / MB)} MB.")
    total = max(stages.values())
    yield Target("The one-time compilation takes under 45 s", f"{figure(total)} s", total < 45)


def starts(installs: dict[str, dict[str, str]], repeats: int) -> Iterator[Target]:
    """The first run of the wheel is the first of all, but it comes after the others have brought NumPy into memory."""
    seconds_to_output(STARTS["the README's first flash"], installs["compiled here"])
    first = {label: seconds_to_output(arguments, installs["the wheel"]) for label, arguments in STARTS.items()}
    timers = {
        (label, install): partial(seconds_to_output, arguments, variables)
        for label, arguments in STARTS.items()
        for install, variables in installs.items()
    }
    best = best_in_turns(timers, repeats)
    rows = [[label, *map(figure, (first[label], *(best[label, each] for each in installs)))] for label in STARTS]
    print_table("Seconds to the first flash", ["", "the wheel's first run", *installs], rows)
    for label in STARTS:
        ratio = first[label] / best[label, "the wheel"]
        yield Target(f"A wheel's first run takes at most twice a later one: {label}", figure(ratio), ratio <= 2)


def shipped_code(installs: dict[str, dict[str, str]], repeats: int) -> Iterator[Target]:
    runs: dict[str, list[list[float]]] = {install: [] for install in installs}
    for install in [*installs] * repeats:
        with python(["-c", BATCHES.format(jobs=list(JOBS.values()))], installs[install]) as child:
            runs[install].append([*map(float, child.stdout.readline().split())])
    ratios = np.min(runs["the wheel"], 0) / np.min(runs["compiled here"], 0)
    rows = [[job, *map(figure, pair)] for job, pair in zip(JOBS, ratios.reshape(-1, 2), strict=True)]
    print_table("The wheel's time ÷ that of code compiled here", ["", "TP", "PH"], rows)
    yield Target("Shipped code is at most 15 % slower", figure(ratios.max()), ratios.max() <= 1.15)


def seconds_to_stop(threads: int, variables: dict[str, str]) -> float:
    with python(["-c", LONG_BATCH, str(threads)], variables) as child:
        child.stdout.readline()
        time.sleep(0.5)
        start = time.perf_counter()
        child.send_signal(signal.SIGINT)
        has_stopped = child.stdout.readline().strip() == "stopped"
        return time.perf_counter() - start if has_stopped else float("inf")


def interruption(variables: dict[str, str], repeats: int) -> Iterator[Target]:
    delays = {threads: max(seconds_to_stop(threads, variables) for _ in range(repeats)) for threads in (1, 2)}
    rows = [(threads, figure(1e3 * delay)) for threads, delay in delays.items()]
    print_table("Ctrl-C in a batch of five million PH flashes", ["threads", "the longest wait, ms"], rows)
    longest = max(delays.values())
    yield Target("Ctrl-C stops a long batch (here, within 0.5 s)", f"{figure(1e3 * longest)} ms", longest < 0.5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--skip-compilation", action="store_true", help="use your own cache")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print_machine(["pint"])
    with tempfile.TemporaryDirectory() as scratch:
        wheel, folder, installs = build_wheel(Path(scratch)), Path(scratch, "installs"), {}
        for number, name in enumerate(("the wheel", "compiled here")):
            install_read_only(wheel, folder / str(number), with_code=name == "the wheel")
            has_own_cache = name == "the wheel" or not options.skip_compilation
            cache = {"THERMO_PKG_CACHE": str(Path(scratch, f"cache-{number}"))} if has_own_cache else {}
            installs[name] = cache | {"PYTHONPATH": str(folder / str(number))}
        before = listing(folder)
        targets = [] if options.skip_compilation else list(compilation(installs["compiled here"]))
        targets += [*starts(installs, options.repeats), *shipped_code(installs, options.repeats)]
        targets += interruption(installs["the wheel"], options.repeats)
        changes = len({path for path, *_ in listing(folder) ^ before})
    print_targets(
        [*targets, Target("It works from a read-only install", f"{changes} files changed there", not changes)]
    )


if __name__ == "__main__":
    main()
