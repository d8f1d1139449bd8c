"""Make the user's classes a link to the machine's, in a new Wine prefix.

Windows shows both in HKEY_CLASSES_ROOT, where COM and hosts look. Wine shows only the machine's.
"""

import ctypes
import winreg

CLASSES, TARGET = r"Software\Classes", r"\Registry\Machine\Software\Classes".encode("utf-16-le")

api, link = ctypes.WinDLL("advapi32"), ctypes.c_void_p()
assert hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"), "This would wreck a real Windows."
user = ctypes.c_void_p(winreg.HKEY_CURRENT_USER)
api.RegDeleteTreeW(user, CLASSES)
options = winreg.REG_OPTION_CREATE_LINK, winreg.KEY_ALL_ACCESS
assert api.RegCreateKeyExW(user, CLASSES, 0, None, *options, None, ctypes.byref(link), None) == 0
assert api.RegSetValueExW(link, "SymbolicLinkValue", 0, winreg.REG_LINK, TARGET, len(TARGET)) == 0
