"""The folder from which a host starts this Python, whatever the host's PATH and PYTHONHOME are.

Python's `_ctypes.pyd` is a COM server: it starts the interpreter, and asks comtypes for the class. COM looks beside it
for the DLLs that it needs, and a `._pth` file there keeps Python to the folder until `sitecustomize` widens its path.
"""

import encodings
import shutil
import site
import sys
from importlib import resources
from pathlib import Path

_SERVER = "_ctypes.pyd"
_BINARIES = (_SERVER, "python3*.dll", "vcruntime*.dll", "*ffi*.dll", "zlib*.dll")


def write_loader(folder: Path) -> Path:
    """Fill a new folder, and return the server's path."""
    home = Path(sys.base_prefix)
    dll_folders = [each for each in (home, home / "DLLs", home / "Library" / "bin") if each.is_dir()]
    # Python would end the host if it lacked these, as it may once it is uninstalled.
    bytecode = shutil.ignore_patterns("__pycache__")
    shutil.copytree(encodings.__path__[0], folder / "encodings", ignore=bytecode, copy_function=shutil.copyfile)
    for source in reversed(dll_folders):
        for path in (path for pattern in _BINARIES for path in source.glob(pattern)):
            shutil.copyfile(path, folder / path.name)
    for library in list(folder.glob("python3*.dll")):
        library.with_suffix("._pth").write_text(".\nimport site\n")
    settings = {
        "executable": sys.executable,
        "path": sys.path[0 if sys.flags.safe_path else 1 :],  # the first is the script's folder or the current one
        "site_folders": site.getsitepackages() + [site.getusersitepackages()] * bool(site.ENABLE_USER_SITE),
        "dll_folders": list(map(str, dll_folders)),
    }
    startup = resources.files("thermo_pkg.cape.com.windows").joinpath("startup.py").read_text("utf-8")
    (folder / "sitecustomize.py").write_text(f"{startup}\n\nstart(**{settings!a})\n", "utf-8")
    return (folder / _SERVER).resolve(strict=True)
