"""The diagrams at which random searches have met a ConvergenceError."""

import pytest

from reference.campaign import build
from thermo_pkg import ConvergenceError

CASES = {
    "two three-phase lines all but coincide at 194 K": (["water", "tricaprylin"], "auto", "global_diagram", []),
    "a curve is lost at 608 K": (["water", "3-chlorophenyl isocyanate"], "auto", "global_diagram", []),
    "a curve is lost at 46.65 bar": (["water", "1-butene"], "PR", "pxy", [431.78056040020704]),
    "a curve is lost at 246 K": (["CO2", "n-heptane"], "PPR78", "envelope", [[0.8613710260486498, 0.1386289739513503]]),
    "the outline is not found": (
        ["octanedioic acid", "3-methylpentane"],
        "auto",
        "envelope",
        [[0.3327246498237661, 0.667275350176234]],
    ),
}


@pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning")
@pytest.mark.parametrize(
    ("names", "model", "kind", "arguments"),
    [
        pytest.param(*case, id=reason, marks=pytest.mark.xfail(strict=True, raises=ConvergenceError, reason=reason))
        for reason, case in CASES.items()
    ],
)
def test_the_diagram_is_traced(names, model, kind, arguments):
    diagram = getattr(build(names, model).si, kind)(*arguments)
    assert diagram.critical_lines if kind == "global_diagram" else diagram.curves
