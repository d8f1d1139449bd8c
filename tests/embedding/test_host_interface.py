"""The package's own hosts use only what anyone's host can, and those members do what they say."""

import ast
import importlib
import inspect
import warnings
from pathlib import Path

import CoolProp.CoolProp as CoolProp
import numpy as np
import pytest

import thermo_pkg
from thermo_pkg import Compound, InputError, NoSolutionError, PropertyPackage, Q, SIPackage, SolidWarning

CORE = Path(thermo_pkg.__file__).parent


def parsed(*folders):
    paths = [path for folder in folders for path in (CORE / folder).rglob("*.py")]
    return {str(path.relative_to(CORE)): ast.parse(path.read_text("utf-8")) for path in paths}


HOSTS = parsed("hosts", "cape")
USERS = HOSTS | parsed("cli", "testing", "analysis", "plots", "unit_operations")
PUBLIC_MODULES = ("thermo_pkg", "thermo_pkg.constants", "thermo_pkg.diagrams", "thermo_pkg.kit")
OPEN_FOLDERS = ("thermo_pkg.basics.", "thermo_pkg.cape.", "thermo_pkg.hosts.")
PAIR = PropertyPackage(
    ["CH4", "propane"], "PR", kij=0.01, T_range=("100 K", "600 K"), consistency="warn", reference="formation"
)
MASSES = np.array([16.043e-3, 44.096e-3])


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def foreign_privates(tree):
    """The private members that a file reads from other objects than `self`, and does not define itself."""
    nodes = list(ast.walk(tree))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    of_self = [node for node in attributes if getattr(node.value, "id", None) == "self"]
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {node.attr for node in of_self if isinstance(node.ctx, ast.Store)}
    read = {node.attr for node in attributes if node not in of_self}
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "getattr"]
    read |= {call.args[1].value for call in calls if isinstance(call.args[1], ast.Constant)}
    public = {"_replace", "_asdict"}  # of a named tuple
    public |= {"_iid_", "_com_interfaces_", "_controlfp"}  # documented by comtypes and by Windows's C library
    return {name for name in read - own - public if name.startswith("_") and not name.endswith("__")}


def test_hosts_import_only_public_names():
    public = {f"{module}.{name}" for module in PUBLIC_MODULES for name in importlib.import_module(module).__all__}
    public.add("thermo_pkg.__version__")  # documented, but no module lists it in __all__
    used = {name for tree in HOSTS.values() for name in imported(tree) if name.startswith("thermo_pkg")}
    assert len(used) > 100 and {name for name in used - public if not name.startswith(OPEN_FOLDERS)} == set()


def test_the_packages_own_users_read_no_private_member():
    assert foreign_privates(ast.parse("self.pkg._resolved, getattr(phase, '_x'), self._own")) == {"_resolved", "_x"}
    assert {path: names for path, tree in USERS.items() if (names := foreign_privates(tree))} == {}


def test_every_method_of_si_is_on_the_package_with_the_same_arguments():
    def arguments(method):
        return [each for each in inspect.signature(method).parameters if each != "unknown"]

    for name, method in inspect.getmembers(SIPackage, inspect.isfunction):
        if not name.startswith("_"):
            assert arguments(getattr(PropertyPackage, name)) == arguments(method)


def test_a_package_tells_its_choices_and_limits():
    assert (PAIR.reference, PAIR.consistency, PAIR.si.T_range) == ("formation", "warn", (100, 600))
    assert [end.m_as("K") for end in (*PAIR.T_range, *PAIR.T_limits)] == [100, 600, *PAIR.si.T_limits]
    for T in (0.99 * PAIR.si.T_limits[0], 1.01 * PAIR.si.T_limits[1]):
        with pytest.raises(InputError, match="must be from"):
            PAIR.si.flash([1, 1], T=T, P=1e5)


def test_a_compound_is_found_by_any_name():
    assert [PAIR.index(key) for key in ("CH4", "methane", "R290", "74-98-6", PAIR.compounds[1], 1)] == [
        0,
        0,
        1,
        1,
        1,
        1,
    ]
    with pytest.raises(InputError, match="does not name one of this package's"):
        PAIR.si.index("water")


def test_a_feed_has_mole_fractions_and_a_molar_mass():
    assert list(PAIR.si.mole_fractions({"propane": 3, "CH4": 1})) == pytest.approx([0.25, 0.75])
    assert PAIR.mole_fractions(Q(MASSES, "kg"))["propane"] == pytest.approx(0.5, rel=1e-4)
    assert PAIR.si.molar_mass([1, 3]) == pytest.approx(MASSES @ [0.25, 0.75], rel=1e-4)
    assert PAIR.molar_mass({"propane": "2 kg/s"}).m_as("g/mol") == pytest.approx(44.096, rel=1e-4)
    with pytest.raises(InputError, match="must be zero or positive"):
        PAIR.si.mole_fractions([1, -1])
    with pytest.raises(InputError, match="molar_mass of own"):
        PropertyPackage([Compound.from_si("own", Tc=500, Pc=3e6, omega=0.2)], "PR").si.molar_mass([1])


@pytest.mark.parametrize("quality", [0, 0.3, 1])
def test_a_quality_is_the_vapors_share_of_the_mass(quality):
    for state in (
        PAIR.si.flash_at_quality([1, 1], quality, P=2e6),
        PAIR.flash_at_quality([1, 1], quality, T="250 K").si,
    ):
        vapor, liquid = (phase.fraction * np.asarray(phase.x) @ MASSES for phase in state.phases)
        assert vapor / (vapor + liquid) == pytest.approx(quality, abs=1e-4)


def test_a_bad_quality_is_refused():
    with pytest.raises(InputError, match="from 0 to 1"):
        PAIR.si.flash_at_quality([1, 1], 1.5, P=2e6)
    with pytest.raises(InputError, match="goes with T or P"):
        PAIR.flash([1, 1], vapor_fraction="10 wt%", H="1 kJ/mol")


def test_many_phases_are_the_single_ones():
    T, P = np.array([[200.0], [220.0]]), np.array([8e6, 9e6, 1e7])
    expected = [[PAIR.si.phase([1, 3], T=t, P=p).speed_of_sound for p in P] for t in T[:, 0]]
    assert PAIR.si.phase_many([1, 3], T=T, P=P, kind="liquid").speed_of_sound == pytest.approx(np.array(expected))
    liquids = PAIR.phase_many([1, 3], T=Q(T, "K"), P=Q(P, "Pa"), kind="liquid")
    assert liquids.speed_of_sound.m_as("m/s") == pytest.approx(np.array(expected))
    with pytest.raises(NoSolutionError, match="no liquid at 500 K"):
        PAIR.si.phase_many([1, 3], T=[200, 500], P=1e5, kind="liquid")


def test_the_surface_tension_of_two_separate_phases():
    package, P = PropertyPackage(["propane"]), Q(CoolProp.PropsSI("P", "T", 280, "Q", 0, "Propane"), "Pa")
    liquid, vapor = (package.phase([1], T="280 K", P=P, kind=kind) for kind in ("liquid", "vapor"))
    expected = CoolProp.PropsSI("I", "T", 280, "Q", 0, "Propane")
    assert package.surface_tension(liquid, vapor).m_as("N/m") == pytest.approx(expected, rel=0.03)
    with pytest.raises(InputError, match="liquid first"):
        package.surface_tension(vapor, liquid)
    with pytest.raises(InputError, match="phases of this package"):
        PAIR.surface_tension(liquid, vapor)


def test_a_supercooled_liquid_may_be_meant():
    water = PropertyPackage(["water"])
    with warnings.catch_warnings(action="error"):
        supercooled = water.saturation(T="260 K", solids=False)
    with pytest.warns(SolidWarning):
        assert water.saturation(T="260 K").P == supercooled.P
