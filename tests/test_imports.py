"""Imports run one way, stay cheap, and agree with pyproject.toml."""

import ast
import functools
import graphlib
import importlib
import re
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
CORE = ROOT / "thermo_pkg"
PACKAGES = (CORE, ROOT / "plugins/thermo_pkg_plugins", ROOT / "compounds/thermo_pkg_compounds")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
RUN_TIME_EXTRAS = ("pandas", "plot", "smiles", "xlsx", "idaes", "tespy")

# From the lowest. A layer may import itself and those before it, also inside functions.
LAYERS = """
    constants basics native interfaces native.rules compounds phases consistency solvers kit data
    package.model package.results package.flashing diagrams package c_interface
    testing fitting plots analysis __init__ unit_operations hosts cape cli __main__
""".split()  # noqa: SIM905
SOLVERS = """
    __init__ workspace saturation phase_properties wilson_estimates stability phase_split solids specified fraction
    flash_routines lane_batch python_calls lines freezing jacobian solid_jacobian
"""


class Import(NamedTuple):
    path: Path
    name: str  # dotted, with the imported name last
    inside: str  # the function that it stands in, if any


def imports_in(path, node, inside=""):
    if isinstance(node, ast.Import):
        yield from (Import(path, alias.name, inside) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (Import(path, f"{node.module}.{alias.name}", inside) for alias in node.names if not node.level)
    for child in ast.iter_child_nodes(node):
        yield from imports_in(path, child, node.name if isinstance(node, ast.FunctionDef) else inside)


@functools.cache
def imports(*folders):
    paths = [path for folder in folders for path in folder.rglob("*.py")]
    return [each for path in paths for each in imports_in(path, ast.parse(path.read_text("utf-8")))]


def layer_of(dotted):
    """That of a module, or of a name in one. The names of `thermo_pkg` itself are in `__init__`."""
    within = [layer for layer in LAYERS if f"{dotted}.".startswith(f"thermo_pkg.{layer}.")]
    return max(within, key=len, default="__init__")


def module_of(path, package=CORE):
    return ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")


def normalized(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def declared(*extras):
    optional = [each for extra in extras for each in PROJECT["optional-dependencies"][extra]]
    return set(map(normalized, PROJECT["dependencies"] + optional)) - {PROJECT["name"]}


def distributions(*folders):
    """Those that the folders import. A module that is not installed stands for a distribution of its name."""
    sources = [path for folder in (*folders, *PACKAGES, ROOT / "examples") for path in folder.rglob("*.py")]
    own = {path.stem for path in sources if path.parent.name != "peers"} - {"tespy"}
    own |= {path.parent.name for path in sources} - {"idaes"}
    modules = {each.name.split(".")[0] for each in imports(*folders)} - own - sys.stdlib_module_names
    installed = {"vle": ["vle-thermo"], **metadata.packages_distributions()}  # only benchmarks install that one
    return {normalized(installed.get(module, [module])[0]) for module in modules}


def test_every_part_of_the_core_has_a_layer():
    parts = {path.relative_to(CORE).parts[0].removesuffix(".py") for path in CORE.rglob("*.py")}
    assert parts == {layer.partition(".")[0] for layer in LAYERS}


def own_imports(folder):
    """All but those of the `plot` methods, which only hand their result to `plots`."""
    return [each for each in imports(folder) if each.name.startswith("thermo_pkg") and each.inside != "plot"]


def test_imports_run_one_way():
    upward = [
        f"{path.relative_to(ROOT)} imports {name}"
        for path, name, _ in own_imports(CORE)
        if LAYERS.index(layer_of(name)) > LAYERS.index(layer_of(module_of(path))) and not is_annotation(path, name)
    ]
    assert upward == []


def is_annotation(path, name):
    """The interfaces name a compound in their types alone. Looking one up needs them."""
    blocks = re.findall(r"^if TYPE_CHECKING:\n((?:    .*\n|\n)+)", path.read_text("utf-8"), re.MULTILINE)
    is_for_types = any("thermo_pkg.compounds.compound " in block for block in blocks)
    return path.parent.name == "interfaces" and name.startswith("thermo_pkg.compounds.compound.") and is_for_types


def test_the_folders_of_the_solvers_import_one_way():
    level = SOLVERS.split().index
    upward = [
        f"{path.relative_to(ROOT)} imports {name}"
        for path, name, _ in own_imports(CORE / "solvers")
        if name.startswith("thermo_pkg.solvers.")
        and level(name.split(".")[2]) > level(path.relative_to(CORE).parts[1].removesuffix(".py"))
    ]
    assert upward == []


@pytest.mark.parametrize("package", PACKAGES, ids=lambda path: path.name)
def test_no_modules_import_each_other_in_a_circle(package):
    modules, graph = {module_of(path, package) for path in package.rglob("*.py")}, graphlib.TopologicalSorter()
    for path, name, _ in own_imports(package):
        graph.add(module_of(path, package), name if name in modules else name.rpartition(".")[0])
    assert len(list(graph.static_order())) > 3  # a circle raises CycleError, which lists it


def test_only_the_compiler_uses_numba_and_it_knows_no_thermodynamics():
    users = {each.path.parent for each in imports(CORE) if each.name.startswith(("numba", "llvmlite"))}
    assert users == {CORE / "native/codegen"}
    assert LAYERS.index("native") < LAYERS.index("interfaces")


def test_the_plugins_and_the_databank_import_only_public_names():
    public = {
        f"{module}.{name}"
        for module in ("thermo_pkg", "thermo_pkg.constants", "thermo_pkg.kit")
        for name in importlib.import_module(module).__all__
    }
    used = {each.name for each in imports(*PACKAGES[1:]) if each.name.split(".")[0] == "thermo_pkg"}
    assert used - public == set()


def test_the_core_imports_no_plugin():
    assert [each for each in imports(CORE) if each.name.startswith("thermo_pkg_")] == []


def test_the_product_imports_exactly_its_declared_dependencies():
    assert distributions(*PACKAGES) == declared(*RUN_TIME_EXTRAS)


def test_the_tools_import_only_what_some_extra_declares():
    folders = [
        ROOT / name
        for name in ("tests", "tests_windows", "examples", "benchmarks", "validation", "compounds", "training")
    ]
    assert distributions(*folders) - declared(*PROJECT["optional-dependencies"]) == set()


def test_a_plain_flash_imports_nothing_slow():
    program = """
import sys, thermo_pkg
result = thermo_pkg.PropertyPackage(["methane", "n-decane"]).si.flash([0.5, 0.5], T=300.0, P=2e6)
assert len(result.phases) == 2 and result.H < 0
print(*sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=600)
    assert run.returncode == 0, run.stderr
    slow = {
        "pandas",
        "pint",
        "matplotlib",
        "typer",
        "rich",
        "rdkit",
        "openpyxl",
        "tespy",
        "pyomo",
        "scipy.optimize",
        "scipy.special",
    }
    assert slow.intersection(run.stdout.split()) == set()


def test_the_solvers_reach_a_phase_only_through_phases():
    """The workspace's builder alone makes the cubic, to hand it to the fluid."""
    known = {each.path.name for each in imports(CORE / "solvers") if each.name.startswith("thermo_pkg.phases.cubic")}
    assert known == {"compiled_model.py"}
    trees = [ast.parse(path.read_text("utf-8")) for path in (CORE / "solvers").rglob("*.py")]
    read = {node.attr for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    assert not read & {"cubic", "A", "B", "I", "over_b", "q_n", "beta_n"}
