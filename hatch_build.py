"""Puts the solvers' machine code into the wheel. Without a C compiler the wheel has none, and compiles at first use."""

import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_IMPORTED = ("attrs", "llvmlite", "numba", "numpy", "platformdirs", "pluggy", "tomli-w", "typing-extensions")


class MachineCodeHook(BuildHookInterface):
    def dependencies(self) -> list[str]:
        return [each for each in self.metadata.core.dependencies if each.startswith(_IMPORTED)]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        if version == "editable":  # its source is there to be changed
            return
        sys.path[:0] = [self.root, str(Path(self.root, "plugins"))]
        from thermo_pkg.c_interface import building

        try:
            compiler = building.Compiler()
            path = Path(self._folder.name, compiler.file_name)
            path.write_bytes(building.build(compiler))
        except building.CompilerError as error:
            self.app.display_warning(f"The wheel will have no machine code. {error}")
            return
        platform = "win-amd64" if compiler.system == "win32" else sysconfig.get_platform()
        build_data["force_include"][str(path)] = f"thermo_pkg/native/compiler/{path.name}"
        build_data.update(pure_python=False, tag=f"py3-none-{platform.replace('-', '_').replace('.', '_')}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()
