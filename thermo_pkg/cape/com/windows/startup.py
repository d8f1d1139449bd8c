"""The loader's `sitecustomize`, which runs while Python starts inside a host. Only built-in modules exist at first."""

import io
import os
import site
import sys

_GIL_WAS_HELD = 0
_ALL_TRAPS = 0x0008001F
_MULTITHREADED, _JOIN_MULTITHREADED, _JOIN_SINGLE_THREADED = 1, 0, 2  # APTTYPE_MTA, and two values of COINIT


def start(executable: str, path: list[str], site_folders: list[str], dll_folders: list[str]) -> None:
    """Become the Python that registered the manager."""
    folder = sys.path[0]
    sys.stdout = sys.stderr = _Log(os.path.join(folder, "errors.log"))  # noqa: PTH118 - pathlib is not yet in reach
    sys.executable = executable  # or a child process would be another simulator
    sys.path += path
    for each in dll_folders:
        os.add_dll_directory(each)  # type: ignore[attr-defined]
    for each in site_folders:
        site.addsitedir(each)  # runs the hooks of editable installs
    _wrap_class_lookup()
    _give_back_interrupts()


class _Log(io.TextIOBase):
    """A host has no console, and COM reports a failed import only as E_FAIL."""

    def __init__(self, path: str) -> None:
        self._path = path

    def write(self, text: str) -> int:
        with open(self._path, "a", encoding="utf-8", errors="replace") as file:  # noqa: PTH123
            return file.write(text)


def _give_back_interrupts() -> None:
    import signal

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def _wrap_class_lookup() -> None:
    import ctypes
    import threading
    from collections.abc import Callable

    look_up: Callable[[int, int, int], int] = ctypes.DllGetClassObject  # type: ignore[attr-defined]
    control_traps = ctypes.CDLL("ucrtbase")._controlfp
    ole32 = ctypes.WinDLL("ole32")  # type: ignore[attr-defined]
    starter = [threading.get_ident()]

    def get_class_object(clsid: int, iid: int, result: int) -> int:
        host_traps = control_traps(0, 0)
        control_traps(_ALL_TRAPS, _ALL_TRAPS)  # importing NumPy makes NaNs
        # comtypes joins an apartment when it is imported, and fails if the host's thread is in the other kind.
        apartment = ctypes.c_int()
        ole32.CoGetApartmentType(ctypes.byref(apartment), ctypes.byref(ctypes.c_int()))
        vars(sys)["coinit_flags"] = _JOIN_MULTITHREADED if apartment.value == _MULTITHREADED else _JOIN_SINGLE_THREADED
        try:
            __import__("comtypes")  # so that a failure is logged, which ctypes would hide
            return look_up(clsid, iid, result)
        finally:
            control_traps(host_traps, _ALL_TRAPS)
            if threading.get_ident() in starter:
                starter.clear()
                # The thread that started Python would keep the GIL for ever, and the host's others would hang. With
                # one claim fewer, the end of this call deletes its state and frees the GIL. Python cannot outlive
                # its last state, so an idle thread holds one.
                threading.Thread(target=threading.Event().wait, daemon=True).start()
                ctypes.pythonapi.PyGILState_Release(_GIL_WAS_HELD)

    ctypes.DllGetClassObject = get_class_object  # type: ignore[attr-defined]
