"""The user's own classes in the registry, which need no administrator."""

from collections.abc import Mapping
from ctypes import WinDLL, WinError, c_void_p  # type: ignore[attr-defined]
from winreg import HKEY_CURRENT_USER, KEY_ALL_ACCESS, REG_MULTI_SZ, REG_SZ, CreateKey, OpenKey, QueryValueEx, SetValueEx  # type: ignore[attr-defined]

from thermo_pkg.cape.com.registry_keys import Values

_CLASSES = r"Software\Classes"
_NOT_FOUND = 2


def write(keys: Mapping[str, Values]) -> None:
    for path, values in keys.items():
        with CreateKey(HKEY_CURRENT_USER, rf"{_CLASSES}\{path}") as key:
            for name, value in values.items():
                SetValueEx(key, name, 0, REG_SZ if isinstance(value, str) else REG_MULTI_SZ, value)


def read_texts(path: str, name: str) -> list[str]:
    with OpenKey(HKEY_CURRENT_USER, rf"{_CLASSES}\{path}") as key:
        return list(QueryValueEx(key, name)[0])


def delete(path: str) -> bool:
    """Delete a key with all that is under it, and say whether it was there."""
    with OpenKey(HKEY_CURRENT_USER, _CLASSES, access=KEY_ALL_ACCESS) as classes:
        status: int = WinDLL("advapi32").RegDeleteTreeW(c_void_p(int(classes)), path)
    if status not in (0, _NOT_FOUND):
        raise WinError(status)
    return status != _NOT_FOUND
