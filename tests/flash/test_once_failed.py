"""One input for each kind of failure that random searches have turned up."""

import json
from pathlib import Path

import pytest

from reference.campaign import build
from reference.judge import fault
from thermo_pkg import ThermoError

CASES = json.loads(Path(__file__).with_name("once_failed.json").read_text())
CASES += [
    pytest.param(case, marks=pytest.mark.xfail(strict=True, reason=case["kind"]))
    for case in json.loads(Path(__file__).with_name("still_failing.json").read_text())
]
EXPLODED = json.loads(Path(__file__).with_name("once_misreported.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_the_state_is_found(case):
    package = build(case["names"], case["model"], case.get("kij"))
    result = package.si.flash(case["z"], **case["given"])
    assert fault(package, case["z"], result) is None
    assert {name: getattr(result, name) for name in case["given"]} == pytest.approx(case["given"], rel=1e-7)


@pytest.mark.parametrize("case", EXPLODED, ids=lambda case: case["kind"])
def test_at_an_exploded_kij_the_state_is_found_or_the_pair_is_named(case):
    package = build(case["names"], case["model"])
    try:
        result = package.si.flash(case["z"], **case["given"])
    except ThermoError as error:
        assert "Pass kij=" in str(error)
    else:
        assert fault(package, case["z"], result) is None
        assert result.vapor_fraction == pytest.approx(case["given"]["vapor_fraction"], rel=1e-7, abs=1e-12)
