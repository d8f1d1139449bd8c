"""Every member answers over COM as it does in Python. The material keeps to the standard, and is behind COM too."""

import ctypes
import gc
import math

import comtypes
import numpy as np
import pytest
from comtypes.automation import VARIANT, IDispatch
from comtypes.client.dynamic import Dispatch

from thermo_pkg import cape
from thermo_pkg.cape.com import interfaces
from thermo_pkg.cape.com.components import Component, ServedPackage
from thermo_pkg.cape.com.windows import host_objects
from thermo_pkg.cape.com.windows.dual_object import DualObject
from thermo_pkg.cape.com.windows.server import IPersistStreamInit, Manager, Package
from thermo_pkg.cape.com.windows.vtables import vtable

MEMBERS = {member.slot_name: (each, member) for each in ServedPackage.interfaces for member in each.members}
T, P = ["temperature", None, "Overall"], ["pressure", None, "Overall"]
CALLS = [
    ("GetCompoundConstant", ["molecularWeight", "casRegistryNumber"], None),
    ("GetCompoundList",),
    ("GetConstPropList",),
    ("GetNumCompounds",),
    ("GetPDependentProperty", ["boilingPointTemperature"], 2e5, ["propane"]),
    ("GetPDependentPropList",),
    ("GetTDependentProperty", ["vaporPressure", "idealGasEnthalpy"], 300.0, ["n-hexane", "propane"]),
    ("GetTDependentPropList",),
    ("GetNumPhases",),
    ("GetPhaseInfo", "Liquid2", "DensityDescription"),
    ("GetPhaseInfo", "Vapor", "KeyCompoundId"),
    ("GetPhaseList",),
    ("CalcAndGetLnPhi", "Liquid", 300.0, 20e5, [3.0, 1.0], 11),
    ("CheckSinglePhasePropSpec", "enthalpy.Dmoles", "Vapor"),
    ("CheckSinglePhasePropSpec", "colour", "Vapor"),
    ("CheckTwoPhasePropSpec", "kvalue", ["Vapor", "Liquid"]),
    ("GetSinglePhasePropList",),
    ("GetTwoPhasePropList",),
    ("CheckEquilibriumSpec", T, P, "Unspecified"),
    ("GetUniversalConstant", "molarGasConstant"),
    ("GetUniversalConstantList",),
]


class MaterialComponent(Component):
    interfaces = (interfaces.MATERIAL, interfaces.COMPOUNDS, *Component.interfaces)

    def __init__(self, material):
        super().__init__("stream", "")
        self.material = material

    def _owner(self, interface):
        return self.material if interface.name.startswith("ICapeThermo") else super()._owner(interface)


class ComMaterial(DualObject, component=MaterialComponent):
    pass


def new_material(gas):
    material = cape.Material(cape.CapePackage(gas), ["n-hexane", "methane"])
    material.SetOverallProp("flow", "mass", [3.0, 1.0])
    material.SetOverallProp("temperature", None, [300.0])
    material.SetOverallProp("pressure", None, [20e5])
    material.SetPresentPhases(["Vapor", "Liquid", "Liquid2"], [0, 0, 0])
    return material


def call(pointer, name, *arguments):
    interface, member = MEMBERS[name]
    return host_objects._call(pointer.QueryInterface(vtable(interface)), member, arguments)


def failure(action, *arguments):
    with pytest.raises(comtypes.COMError) as caught:
        action(*arguments)
    return caught.value.hresult & 0xFFFFFFFF, caught.value.details[0]


@pytest.fixture
def package(gas, tmp_path):
    gas.save(tmp_path / "gas.toml")
    return Package(ServedPackage("gas", [tmp_path])).QueryInterface(IDispatch)


@pytest.mark.parametrize("words", CALLS, ids=lambda words: words[0])
def test_a_member_answers_as_in_python(package, gas, words):
    name, *arguments = words
    direct = cape.CapePackage(gas)
    direct.SetMaterial(new_material(gas))
    call(package, "SetMaterial", ComMaterial(MaterialComponent(new_material(gas))))
    expected = getattr(direct, name)(*arguments)
    np.testing.assert_equal(call(package, name, *arguments), -1 if expected is True else expected)


def test_calculations_write_to_the_hosts_material(package, gas):
    direct, served = new_material(gas), new_material(gas)
    call(package, "SetMaterial", ComMaterial(MaterialComponent(served)))
    for name, *arguments in [
        ("CalcEquilibrium", T, P, "Unspecified"),
        ("CalcSinglePhaseProp", ["density", "logFugacityCoefficient.Dmoles"], "Liquid"),
        ("CalcTwoPhaseProp", ["kvalue"], ["Vapor", "Liquid"]),
    ]:
        call(package, name, *arguments)
        getattr(direct, name)(*arguments)
    assert served.GetPresentPhases() == (["Vapor", "Liquid"], [1, 1])
    np.testing.assert_equal(served._values, direct._values)


@pytest.mark.parametrize("ending", ["UnsetMaterial", "Terminate", "Release"])
def test_the_material_is_released(gas, tmp_path, ending):
    gas.save(tmp_path / "gas.toml")
    package = Package(ServedPackage("gas", [tmp_path])).QueryInterface(IDispatch)
    material = ComMaterial(MaterialComponent(new_material(gas)))
    held = material.QueryInterface(IDispatch)
    Dispatch(package).SetMaterial(held)
    gc.collect()
    assert material._refcnt.value > 1
    package = None if ending == "Release" else (call(package, ending), package)
    gc.collect()
    assert material._refcnt.value == 1


def test_the_error_interfaces_describe_the_last_failure(package):
    assert failure(call, package, "CalcEquilibrium", T, P, None) == (0x80040511, "Call SetMaterial first.")
    answers = [call(package, f"get_{name}") for name in ("name", "operation", "requestedOperation")]
    assert answers == ["ECapeBadInvOrder", "CalcEquilibrium", "SetMaterial"]
    assert failure(call, package, "Edit")[0] == failure(call, package, "get_parameters")[0] == cape.ECapeNoImpl.code


def test_a_failure_of_the_host_is_named(package, gas):
    call(package, "SetMaterial", ComMaterial(MaterialComponent(new_material(gas))))
    _, message = failure(call, package, "CalcSinglePhaseProp", ["density"], "Vapor")
    assert message.startswith("The host's GetTPFraction(Vapor) failed: temperature of Vapor has not been set")


def test_an_object_that_is_no_material_is_refused(package):
    code, message = failure(call, package, "SetMaterial", Package())
    assert code == cape.ECapeInvalidArgument.code and "no ICapeThermoMaterial of CAPE-OPEN 1.1" in message
    assert failure(package.QueryInterface(vtable(MEMBERS["SetMaterial"][0])).SetMaterial, None)[0] == code


@pytest.mark.parametrize("error", [ZeroDivisionError, SystemExit, KeyboardInterrupt, MemoryError])
def test_any_exception_becomes_an_unknown_error(package, monkeypatch, error):
    def fail(self):
        raise error("of a plugin")

    monkeypatch.setattr(cape.CapePackage, "GetNumPhases", fail)
    assert failure(call, package, "GetNumPhases") == (cape.ECapeUnknown.code, f"{error.__name__}: of a plugin")
    assert "Traceback" in call(package, "get_moreInfo")


def test_null_pointers_are_refused(package):
    assert failure(package.QueryInterface(vtable(interfaces.COMPOUNDS)).GetNumCompounds, None)[0] == 0x80004003
    persistent = package.QueryInterface(IPersistStreamInit)
    assert persistent.InitNew() == 0
    assert failure(persistent.GetSizeMax, None)[0] == 0x80004003
    assert failure(persistent.Load, None) == failure(persistent.Save, None, 1) == (0x80040506, "The stream is null.")


def test_a_script_reaches_every_interface_by_name(registered, gas):
    manager = Dispatch(Manager().QueryInterface(IDispatch))
    manager._FlagAsMethod("GetPropertyPackageList")
    assert manager.GetPropertyPackageList() == ("gas",)
    package = manager.GetPropertyPackage("gas")
    package.ComponentName = "renamed"
    assert package.componentname == "renamed"
    assert package.GetCompoundConstant("criticalPressure", ["methane"]) == (gas.compounds[0].Pc,)
    assert package.CheckSinglePhasePropSpec("density", "Vapor") is True
    with pytest.raises(comtypes.COMError) as caught:
        package.GetPhaseInfo("Plasma", "StateOfAggregation")
    assert "no phase 'Plasma'" in caught.value.details[0]
    assert caught.value.details[4] & 0xFFFFFFFF == cape.ECapeInvalidArgument.code


def test_the_values_that_exist_come_with_the_error(package, gas):
    values, view = VARIANT("to be replaced"), package.QueryInterface(vtable(interfaces.COMPOUNDS))
    with pytest.raises(comtypes.COMError) as caught:
        view.Invoke(7, ["vaporPressure"], 300, ["methane", "propane"], ctypes.byref(values))
    assert caught.value.details[4] & 0xFFFFFFFF == cape.ECapeThrmPropertyNotAvailable.code
    assert math.isnan(values.value[0]) and values.value[1] == gas.si.saturation("propane", T=300.0).P


def test_each_interface_has_the_standards_dispids(package):
    assert package.QueryInterface(vtable(interfaces.COMPOUNDS)).Invoke(4) == 3
    assert package.QueryInterface(vtable(interfaces.IDENTIFICATION)).Invoke(1, _invkind=2) == "gas"
    assert failure(package.GetIDsOfNames, "Explode")[0] == 0x80020006
    assert failure(package.Invoke, 99)[0] == 0x80020003
    assert failure(package.Invoke, 4, "too many")[0] == 0x8002000E
