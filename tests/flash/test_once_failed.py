"""One input for each kind of failure that random searches have turned up."""

import json
from pathlib import Path

import numpy as np
import pytest

from reference.campaign import as_found
from reference.judge import fault
from thermo_pkg import ThermoError

CASES = json.loads(Path(__file__).with_name("once_failed.json").read_text())
IMPLAUSIBLE_KIJ = json.loads(Path(__file__).with_name("once_misreported.json").read_text())


def feeds(case, count):
    """Its own, and others that differ in the last bits, as another processor's rounding would."""
    nudges = 1e-15 * np.random.default_rng(0).normal(size=(count - 1, len(case["z"])))
    return [case["z"], *(case["z"] * (1 + nudges))]


def assert_found(package, z, given):
    result = package.si.flash(z, **given)
    assert fault(package, z, result) is None
    assert {name: getattr(result, name) for name in given} == pytest.approx(given, rel=1e-7)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_the_state_is_found(case):
    package = as_found(case["names"], case["model"], case.get("kij"))
    for z in feeds(case, 3):
        assert_found(package, z, case["given"])


def test_a_known_phase_never_passes_for_a_new_one():
    """The split's last error decides whether it lies below the plane, and that changes with each digit of P."""
    (case,) = (case for case in CASES if "pass for a new phase" in case["kind"])
    package = as_found(case["names"], case["model"], case["kij"])
    for P in case["given"]["P"] * np.linspace(0.999, 1.001, 401):
        assert len(package.si.flash(case["z"], T=case["given"]["T"], P=P).phases) == 2


@pytest.mark.parametrize("case", IMPLAUSIBLE_KIJ, ids=lambda case: case["kind"])
def test_at_an_implausible_kij_the_state_is_found_or_the_pair_is_named(case):
    package = as_found(case["names"], case["model"])
    for z in feeds(case, 3):
        try:
            assert_found(package, z, case["given"])
        except ThermoError as error:
            assert "Pass kij=" in str(error)


def test_at_an_implausible_kij_a_state_with_a_trace_phase_is_always_found():
    (case,) = (case for case in IMPLAUSIBLE_KIJ if "trace phase" in case["kind"])
    package = as_found(case["names"], case["model"])
    for z in feeds(case, 40):
        assert_found(package, z, case["given"])
