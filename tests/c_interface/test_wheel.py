"""The wheel that the build hook makes, used as an install of it would be."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

from programs import needs_compiler

HERE = Path(__file__).parent
PROBE = """
import sys, thermo_pkg
from thermo_pkg.native.compiler import library
from thermo_pkg.native.compiler.table import look_up
assert thermo_pkg.__file__.startswith(sys.argv[1])
print(bool(library.address_of(look_up.symbol)), look_up.address > 0, "numba" in sys.modules)
"""
PLUGIN = """
import numpy as np
from thermo_pkg.kit import Matrix, Struct, Table, look_up, routine, tabulate

class Out(Struct):
    values: Matrix

@routine
def twice(table: Table, ln_T: float, out: Out) -> float:
    look_up(table, ln_T, 0, out.values)
    return 2 * out.values[0][0]

table = tabulate(lambda T: np.sqrt(T)[None], what="A root")
print(round(twice(table, np.log(400.0), Out(values=np.zeros((3, 1)))), 9))
"""


def build_wheel(folder, **variables):
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    run = subprocess.run(command, cwd=HERE.parents[1], env=os.environ | variables, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    (wheel,) = folder.glob("*.whl")
    return wheel, run.stdout + run.stderr


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    wheel, said = build_wheel(folder)
    assert "-py3-none-" in wheel.name and not wheel.name.endswith("any.whl"), said
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def python(site, folder, *arguments, **variables):
    """With an empty cache."""
    environment = os.environ | {"PYTHONPATH": str(site), "THERMO_PKG_CACHE": str(folder / "cache"), **variables}
    run = subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


@needs_compiler
def test_a_c_program_gives_pythons_digits_and_nothing_is_compiled(unpacked, tmp_path):
    seen = json.loads(python(unpacked, tmp_path, HERE / "flash_states.py", CC="false"))
    assert seen["states"] >= 10_000 and min(seen["solids"], seen["bubbles"]) > 400 and seen["NoSolutionError"]
    assert not seen["used numba"] and not (tmp_path / "cache").exists()
    flags = ["-Wall", "-Werror", "-pthread", "-I.", "-L.", "-lthermo_pkg", "-lm", f"-Wl,-rpath,{tmp_path}"]
    subprocess.run(["cc", HERE / "flash_states.c", "-o", "program", *flags], cwd=tmp_path, check=True)
    assert "libpython" not in subprocess.check_output(["ldd", tmp_path / "program"], text=True)
    models = sorted(tmp_path.glob("*.model"))
    assert len(models) == 5
    for model in models:
        halves = [tmp_path / "first", tmp_path / "second"]
        subprocess.run([tmp_path / "program", model, model.with_suffix(".states"), *halves], env={}, check=True)
        found = np.concatenate([*map(np.fromfile, halves)])
        np.testing.assert_array_equal(found, np.fromfile(model.with_suffix(".expected")), model.stem)


@needs_compiler
@pytest.mark.parametrize("edited", [None, "thermo_pkg/constants.py"])
def test_its_code_is_used_only_with_the_source_that_it_was_made_from(unpacked, tmp_path, edited):
    site = shutil.copytree(unpacked, tmp_path / "site")
    if edited:
        (site / edited).write_bytes((site / edited).read_bytes() + b"# edited\n")
    assert python(site, tmp_path, "-c", PROBE, site).split() == [str(not edited), "True", str(bool(edited))]


@needs_compiler
def test_a_plugins_routine_is_compiled_and_calls_those_of_the_wheel(unpacked, tmp_path):
    (tmp_path / "plugin.py").write_text(PLUGIN)
    assert python(unpacked, tmp_path, "plugin.py").split() == ["40.0"]
    assert [path.name.partition("-")[0] for path in (tmp_path / "cache").rglob("*.code")] == ["twice"]


def test_without_a_c_compiler_the_wheel_is_pure_python(tmp_path):
    wheel, said = build_wheel(tmp_path, CC="no-such-compiler")
    assert wheel.name.endswith("py3-none-any.whl") and "no machine code" in said
    with zipfile.ZipFile(wheel) as archive:
        assert {"py", "c", "h"} <= {name.rpartition(".")[2] for name in archive.namelist()}
