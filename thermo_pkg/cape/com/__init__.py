"""A CAPE-OPEN 1.1 property package manager over COM. Only the modules in `windows` need Windows."""

from thermo_pkg.cape.com.catalog import package_folder
from thermo_pkg.cape.com.registration import register, unregister

__all__ = ["package_folder", "register", "unregister"]
