"""The cache of machine code, tried on tiny routines in folders of its own."""

import errno
import itertools
import math
import os
import subprocess
import sys
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numba
import pytest
from numba.core import ccallback, codegen, compiler

from thermo_pkg import ThermoError, ThermoWarning
from thermo_pkg.native.codegen import numba_internals
from thermo_pkg.native.compiler import cache_files
from thermo_pkg.native.compiler.decorators import Routine
from thermo_pkg.native.compiler.structs import Struct


def triple(x: float) -> float:
    return 3 * x


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("THERMO_PKG_CACHE", str(tmp_path))
    return cache_files.folder()


def is_read_from_the_cache():
    fresh = Routine(triple)
    assert fresh(2.0) == 6.0
    return fresh.compiled.cache_hits == 1


def age(path, days):
    os.utime(path, (time.time() - days * 86400,) * 2)


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content[:600] + bytes(1000) + content[1600:],
        lambda content: content[:-1] + bytes([content[-1] ^ 1]),
        lambda content: content[: len(content) // 2],
        lambda content: b"",
    ],
    ids=["zeroed", "one bit", "cut short", "empty"],
)
def test_a_damaged_file_is_compiled_anew_and_replaced(folder, damage):
    assert not is_read_from_the_cache()
    (path,) = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, True]


def test_a_file_under_another_name_is_not_used(folder):
    cache_files.write("one", b"code")
    (folder / "one.code").rename(folder / "other.code")
    assert cache_files.read("other") is None


@pytest.mark.parametrize(
    "change",
    [(numba, "__version__", "0.0.1"), (codegen.CPUCodegen, "magic_tuple", lambda self: ("another", "CPU", ""))],
    ids=["numba", "CPU"],
)
def test_machines_and_versions_share_a_folder(change):
    def elsewhere():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(*change)
            return is_read_from_the_cache()

    assert [is_read_from_the_cache(), elsewhere(), is_read_from_the_cache(), elsewhere()] == [False, False, True, True]


class OldName(Struct):
    value: float


class NewName(Struct):
    value: float


def value_of(struct: OldName) -> float:
    return struct.value


def test_code_for_a_struct_of_another_name_is_not_used(monkeypatch):
    for struct, hits in ((OldName, 0), (OldName, 1), (NewName, 0)):
        monkeypatch.setitem(value_of.__annotations__, "struct", struct)
        fresh = Routine(value_of)
        assert (fresh(struct(value=2.0)), fresh.compiled.cache_hits) == (2.0, hits)


def test_a_full_disk_gives_one_warning_and_leaves_no_file(folder, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.warns(ThermoWarning, match="THERMO_PKG_CACHE.*No space left") as caught:
        assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, False]
    assert (len(caught), list(folder.iterdir())) == (1, [])


def test_writers_that_race_leave_a_whole_file():
    contents = [bytes([i]) * 200_000 for i in range(4)]

    def write_and_read(content):
        cache_files.write("shared", content)
        return cache_files.read("shared")

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write_and_read, contents * 5)) <= set(contents)


def deny(monkeypatch, method, times):
    """As Windows does while another process has the file."""
    real, calls = getattr(Path, method), itertools.count()

    def denying(*arguments):
        if next(calls) < times:
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(*arguments)

    monkeypatch.setattr(Path, method, denying)


@pytest.mark.parametrize("method", ["replace", "read_bytes"])
def test_a_file_that_is_busy_for_a_moment_is_waited_for(monkeypatch, method):
    cache_files.write("shared", b"old")
    deny(monkeypatch, method, times=1)
    cache_files.write("shared", b"new")
    assert cache_files.read("shared") == b"new"


def test_a_writer_that_is_denied_warns_only_if_no_whole_file_is_there(folder, monkeypatch):
    cache_files.write("shared", b"the winner's")
    deny(monkeypatch, "replace", times=math.inf)
    cache_files.write("shared", b"the loser's")
    assert cache_files.read("shared") == b"the winner's"
    (folder / "shared.code").write_bytes(b"damaged")
    with pytest.warns(ThermoWarning, match="cannot be kept.*Access is denied"):
        cache_files.write("shared", b"the loser's")
    assert list(folder.iterdir()) == [folder / "shared.code"]


def test_only_own_files_that_nothing_reads_are_pruned(folder):
    unused, read_again, recent = (f"routine-{digit * 24}" for digit in "012")
    for name in (unused, read_again, recent):
        cache_files.write(name, b"code")
    others = [folder / "notes.txt", folder.parent / f"of_the_first_release-{'3' * 24}.nbi"]
    for path in (*others, folder / f".{'4' * 32}.tmp"):
        path.touch()
    for path in folder.parent.rglob("*.*"):
        age(path, cache_files.UNUSED_DAYS + (-1 if recent in path.name else 1))
    assert cache_files.read(read_again) == b"code"
    scanned = folder / f"{unused}.code"
    os.utime(scanned, (time.time(), scanned.stat().st_mtime))
    cache_files._prune.cache_clear()
    cache_files.write("new", b"code")
    assert set(folder.parent.rglob("*.*")) == {*others, *(folder / f"{n}.code" for n in (read_again, recent, "new"))}


def test_a_tilde_is_the_home_folder(monkeypatch):
    monkeypatch.setenv("THERMO_PKG_CACHE", "~/x")
    assert cache_files.folder().parent == Path.home() / "x"


def test_routines_compile_with_the_jit_disabled_and_leave_it_so(tmp_path):
    program = tmp_path / "program.py"
    program.write_text("""
import math, numba
from thermo_pkg.native.compiler.decorators import kernel, routine

@kernel
def clipped(x):
    return max(min(abs(x), 4.0), 1.0)

@routine
def root(x: float) -> float:
    return math.sqrt(clipped(x)) ** 3

assert root(-9.0) == 8.0 and numba.njit(clipped.py_func) is clipped.py_func
""")
    run = subprocess.run([sys.executable, program], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True)
    assert run.returncode == 0, run.stderr


def test_a_numba_that_lacks_an_internal_is_named(monkeypatch):
    monkeypatch.delattr(compiler.CompileResult, "_rebuild")
    with pytest.raises(ImportError, match=r"numba \d.*CompileResult._rebuild.*pip install"):
        numba_internals.check()


def test_an_untested_numba_that_fails_to_compile_is_named(monkeypatch):
    monkeypatch.setattr(numba_internals, "SUPPORTED", ((0, 1), (0, 2)))
    monkeypatch.setattr(ccallback, "CFunc", lambda: None)
    with pytest.raises(ThermoError, match=r"compiling .*triple raised TypeError.*numba>=0.1,<0.2"):
        is_read_from_the_cache()


def test_a_numba_that_stores_code_otherwise_works_without_the_cache(monkeypatch):
    monkeypatch.setattr(compiler.CompileResult, "_reduce", lambda self, more: None)
    with pytest.warns(ThermoWarning, match="compiled anew.*pip install"):
        assert not is_read_from_the_cache()


def test_the_declared_bounds_of_numba_are_the_supported_ones():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))["project"]
    assert "numba>={}.{},<{}.{}".format(*sum(numba_internals.SUPPORTED, ())) in project["dependencies"]
