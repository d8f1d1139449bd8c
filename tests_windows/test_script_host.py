"""The server inside a native program with no console, which calls it by name as a spreadsheet's macros do."""

import pytest

from thermo_pkg import cape


def test_vbscript_reads_properties_and_errors(run_script, gas):
    name, count, boiling_point, error = run_script("""
Set package = CreateObject("ThermoPkg.PropertyPackageManager").GetPropertyPackage("gas")
output.WriteLine package.ComponentName
output.WriteLine package.GetNumCompounds()
values = package.GetCompoundConstant(Array("normalBoilingPoint"), Array("propane"))
output.WriteLine values(0)
On Error Resume Next
package.GetUniversalConstant "luck"
output.WriteLine Hex(Err.Number) & " " & package.description
""")
    assert (name, count) == ("gas", "3")
    assert float(boiling_point) == pytest.approx(gas.si.saturation("propane", P=101325.0).T, rel=1e-12)
    assert error.startswith(f"{cape.ECapeInvalidArgument.code:X} There is no universal constant 'luck'")
