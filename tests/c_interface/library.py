"""The C interface through ctypes, with the constants that its header shows."""

import ctypes
import re
from types import SimpleNamespace

import numpy as np

from thermo_pkg import export_model
from thermo_pkg.c_interface.building import HEADER

C = SimpleNamespace(**{name: int(value) for name, value in re.findall(r"THERMO_(\w+) = (-?\d+)", HEADER.read_text())})


class Refused(Exception):
    """Its arguments are the status and the message."""


def load(path):
    library = ctypes.CDLL(str(path))
    for name in ("message", "warning", "compound_name", "phase_label"):
        getattr(library, f"thermo_{name}").restype = ctypes.c_char_p
    return library


def exported(package, folder):
    model, library, _ = export_model(package, folder / "test.model")
    return Model(load(library), model)


class Model:
    """Its methods are the library's functions, less `thermo_` and the handle."""

    def __init__(self, library, source):
        self.library, self.handle = library, ctypes.c_void_p()
        if isinstance(source, bytes):
            self.check(library.thermo_open_bytes(source, ctypes.c_size_t(len(source)), ctypes.byref(self.handle)))
        else:
            self.check(library.thermo_open(str(source).encode(), ctypes.byref(self.handle)))
        self.n = self.call("compound_count")

    def __del__(self):
        self.call("close")

    def call(self, name, *arguments):
        result = getattr(self.library, f"thermo_{name}")(self.handle, *map(in_c, arguments))
        return result.decode() if isinstance(result, bytes) else result

    def check(self, status):
        if status != C.OK:
            raise Refused(status, self.call("message"))

    def flash(self, z, options=0, **given):
        pairs = [each for name, value in given.items() for each in (getattr(C, name.upper()), float(value))]
        self.check(self.call("flash", np.array(z, float), *pairs, options))

    def get(self, name, phase=C.OVERALL):
        code = getattr(C, name.upper())
        values = np.full((self.n,) * ((code >= C.X) + (code == C.DLN_PHI_DN)), np.nan)
        self.check(self.call("get", phase, code, values))
        return values

    def derivatives(self, name, first, second, phase=C.OVERALL):
        values = np.full((self.n, self.n + 2) if name == "x" else self.n + 2, np.nan)
        self.check(
            self.call("derivatives", phase, *(getattr(C, each.upper()) for each in (name, first, second)), values)
        )
        return values


def in_c(argument):
    if isinstance(argument, np.ndarray):
        return argument.ctypes.data_as(ctypes.c_void_p)
    return ctypes.c_double(argument) if isinstance(argument, float) else argument
