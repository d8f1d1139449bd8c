"""Makes machine code. It holds all use of numba and LLVM, and is imported only where a wheel's library will not do."""

from thermo_pkg.native.codegen import numba_internals

numba_internals.check()
