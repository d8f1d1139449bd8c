"""What holds around every call from a host: nothing is raised, nothing traps, and warnings go to the host's log."""

import contextlib
import ctypes
import threading
import warnings
from collections.abc import Callable
from typing import Any

from comtypes import GUID
from comtypes.errorinfo import ReportError

from thermo_pkg.cape.com.components import NAME, Component, Failure
from thermo_pkg.cape.errors import ECapeUser

_ALL_TRAPS = 0x0008001F
_control_traps = ctypes.CDLL("ucrtbase")._controlfp
_show_elsewhere = warnings.showwarning
_thread = threading.local()


def guarded(component: Component, interface: str, iid: GUID, operation: str, work: Callable[[], None]) -> int:
    """Do the work, and return its HRESULT. The component keeps the details of a failure."""
    if not hasattr(_thread, "component"):
        # Python forgets a host's thread after each call, and with it the solvers' memory, unless a claim is left.
        ctypes.pythonapi.PyGILState_Ensure()
        _thread.component = None
    caller, _thread.component = _thread.component, component
    host_traps = _control_traps(0, 0)
    _control_traps(_ALL_TRAPS, _ALL_TRAPS)  # hosts in Fortran or Delphi may trap the NaNs that the solvers count on
    try:
        work()
    except BaseException as error:
        component.failure = failure = Failure.of(error, interface, operation)
        return int(ReportError(failure.description, iid, hresult=failure.code))
    finally:
        _thread.component = caller
        _control_traps(host_traps, _ALL_TRAPS)
    return 0


def _show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
    component = getattr(_thread, "component", None)
    if component and component.simulationContext:
        with contextlib.suppress(ECapeUser):  # the host keeps no log
            component.simulationContext.LogMessage(f"{NAME}: {message}")
            return
    _show_elsewhere(message, *details, **more)


warnings.showwarning = _show_warning
