"""The tools that compiled code is written with. They hold no thermodynamics, and do not import numba."""
