"""Builds the shared library: every routine of the core and of the built-in plugins, and the C interface to them.

A wheel's build hook calls it, and so does an export from an install that has no library.
"""

import importlib
import os
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from thermo_pkg.basics.errors import ThermoError
from thermo_pkg.c_interface.contents import declarations
from thermo_pkg.native.compiler import library
from thermo_pkg.native.compiler.decorators import Routine
from thermo_pkg.package.storage.exported_file import MAGIC

PACKAGES = ("thermo_pkg", "thermo_pkg_plugins")
HEADER = Path(__file__).with_name("thermo_pkg.h")
_X86_LEVELS = ("x86-64-v3", "x86-64-v4")  # AVX2 and AVX-512. routines.c chooses between them.
_FLAGS = ("-shared", "-fPIC", "-O2", "-std=c11", "-ffp-contract=off", "-fvisibility=hidden", "-DTHERMO_BUILDING")
_LINKER_FLAGS = {"linux": ("-s", "-Wl,--no-undefined,-z,noexecstack"), "win32": ("-s", "-static"), "darwin": ()}


class CompilerError(ThermoError):
    """There is no C compiler, or it has failed."""


class Compiler:
    """GCC or Clang. The one that CC names may be for another operating system."""

    def __init__(self) -> None:
        self._command = shlex.split(os.environ.get("CC") or next(filter(shutil.which, ("cc", "gcc", "clang")), "cc"))
        self.triple = self.run("-dumpmachine").strip().replace("mingw32", "windows-gnu")
        self.system = "win32" if "windows" in self.triple else "darwin" if "apple" in self.triple else "linux"
        self.file_name = library.FILE_NAMES[self.system]

    def run(self, *arguments: Any) -> str:
        try:
            return subprocess.run([*self._command, *arguments], capture_output=True, text=True, check=True).stdout
        except (OSError, subprocess.CalledProcessError) as error:
            cause = getattr(error, "stderr", None) or error
            raise CompilerError(
                f"It takes GCC or Clang to build the library, and {self._command[0]} failed: {cause}"
            ) from None


def stamp() -> str:
    return " ".join(map(library.stamp, PACKAGES))


def build(compiler: Compiler) -> bytes:
    """The content of the library's file."""
    from thermo_pkg.native.codegen.linking import object_code

    compiled = {each.symbol: each.compiled for each in every_routine()}
    symbols = "".join(f'"{symbol}", ' for symbol in compiled)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        made = f'{declarations(MAGIC)}#define STAMP "{stamp()}"\n#define SYMBOLS {symbols}\n'
        (folder / "contents.h").write_text(made, "utf-8")
        for level, cpu in enumerate(_X86_LEVELS if compiler.triple.startswith("x86_64") else ("generic",)):
            (folder / f"{level}.o").write_bytes(object_code(compiled, f"routines_{level}", compiler.triple, cpu))
        sources, target = [*sorted(HEADER.parent.glob("*.c")), *sorted(folder.glob("*.o"))], folder / compiler.file_name
        compiler.run(*_FLAGS, f"-I{folder}", *sources, "-o", target, *_LINKER_FLAGS[compiler.system], "-lm")
        return target.read_bytes()


def every_routine() -> list[Routine[..., Any]]:
    found: dict[str, Routine[..., Any]] = {}
    for package in PACKAGES:
        folder = Path(importlib.import_module(package).__path__[0])
        for path in sorted(folder.rglob("*.py")):
            if "\n@routine\n" in path.read_text("utf-8"):
                module = importlib.import_module(".".join(path.relative_to(folder.parent).with_suffix("").parts))
                found |= {each.symbol: each for each in vars(module).values() if isinstance(each, Routine)}
    return list(found.values())
