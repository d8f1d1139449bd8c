import dataclasses
import json
import os
import random
import re
import subprocess
import sys
import warnings
from pathlib import Path

import attrs
import numpy as np
import pytest

import thermo_pkg
from thermo_pkg import (
    AlphaFunction,
    Compound,
    ConsistencyWarning,
    InconsistentAlphaError,
    InputError,
    MissingParameterWarning,
    MixingRule,
    PropertyPackage,
    ThermoError,
    activity_model,
    alpha_function,
    kij_correlation,
    mixing_rule,
)
from thermo_pkg.cape import PropertyPackageManager
from thermo_pkg.cli import main
from thermo_pkg.interfaces import registry
from thermo_pkg.kit import alpha_for
from thermo_pkg.package.storage.parameter_file import read_parameters, write_parameters
from thermo_pkg_compounds import PolynomialHeatCapacity

# Most models lack a pair of these compounds, and a file must keep what they then assume.
pytestmark = pytest.mark.filterwarnings("ignore::thermo_pkg.MissingParameterWarning")

NAMES = ["CO2", "propane", "ethanol", "water"]
FEED = {"CO2": 0.3, "propane": 0.2, "ethanol": 0.2, "water": 0.3}
MODELS = [entry.name for entry in registry.registry().entries(registry.MODEL)]
PAIRS = {("water", "ethanol"): (450.0, 200.0), ("CO2", "ethanol"): (100.0, 350.0)}
CORRELATIONS = {
    "reid": {},
    "gao": {},
    "stryjek": {"k0": 0.1, "kT": 1e-4},
    "kato": {"a": (1e-6, 1e-7), "b": 300, "c": 0.1},
    "kordas-co2": {"a": 0.1, "b": -0.1, "c": 0.05},
    "valderrama": {"A": 0.1, "B": 0.02},
    "avlonitis": {"Q": 0.5, "A": 1.0, "C": 4.0},
    "converted": {"kij": kij_correlation("stryjek", k0=0.1, kT=1e-4), "model": "SRK"},
}


def huron_vidal(name, **parameters):
    return {"mixing": mixing_rule("huron-vidal", activity=activity_model(name, **parameters))}


CHOICES = {
    **{name: {"model": name} for name in MODELS},
    **{name: huron_vidal(name, parameters=PAIRS) for name in ("wilson", "nrtl", "uniquac", "residual-uniquac")},
    "van-laar": huron_vidal("van-laar", parameters={("water", "ethanol"): (5e7, 0.5)}),
    "chain-length": huron_vidal("chain-length", lengths=[1, 3, 2, 0.5]),
    "own wilson": {"mixing": mixing_rule("residual-wilson", parameters=PAIRS), "kij": {("CO2", "water"): -0.1}},
    "lij": {"mixing": mixing_rule("van-der-waals", kij=0.1 / 3, lij={("water", "CO2"): 0.02}, s=1.5)},
    "correlation": {"kij": {("water", "ethanol"): kij_correlation("van-laar", A=4e7, B=-1e7)}},
    **{
        name: {"kij": {("CO2", "propane"): kij_correlation(name, **parameters)}}
        for name, parameters in CORRELATIONS.items()
    },
    "parts": {"eos": "RK", "alpha": {"water": "twu95"}, "consistency": "off", "reference": "formation"},
    "range": {"T_range": ("-100 degC", "600 K"), "parameters": "bell-2018"},
}


def numbers(package, z=FEED):
    state = package.si.flash(z, T=350.0, P=20e5)
    order = [package.names.index(thermo_pkg.find_compound(name).name) for name in z]
    return [state.H, state.S, state.V, state.Cp, *(v for p in state.phases for v in (p.fraction, *p.x[order]))]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "study.toml"


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    saved = tmp_path_factory.mktemp("saved") / "study.toml"
    PropertyPackage(NAMES, "tc-PR", **CHOICES["own wilson"]).save(saved)
    return saved.read_text(encoding="utf-8")


def edited(path, text, old, new):
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    return PropertyPackage.load(path)


@pytest.mark.parametrize("choice", CHOICES)
def test_a_round_trip_changes_nothing(choice, path):
    package = PropertyPackage(NAMES, **CHOICES[choice])
    package.save(path)
    loaded, first = PropertyPackage.load(path), path.read_bytes()
    assert numbers(loaded) == numbers(package)
    assert (loaded.components, loaded.mixing_rule) == (package.components, package.mixing_rule)
    assert str(loaded.report()) == str(package.report())
    loaded.save(path)
    assert path.read_bytes() == first

    z = {"water": 0.5, "ethanol": 0.2, "CO2": 0.3}
    subset = PropertyPackage.load(path, list(z))
    assert subset.names == ("water", "ethanol", "carbon dioxide")
    assert numbers(subset, z) == pytest.approx(numbers(package, z), rel=1e-8)


def test_every_alpha_and_custom_compounds(path):
    package = PropertyPackage(["water"])
    (water,) = package.compounds
    for entry in registry.registry().entries(registry.ALPHA):
        try:
            alpha = alpha_for(entry.item, water, package.components.eos)
        except InputError:  # it has no generalized form
            alpha = entry.item(**{field.alias: 0.4 + 0.01 / 3 for field in attrs.fields(entry.item)})
        package = PropertyPackage([water], "tc-PR", alpha=alpha, translation="none", consistency="off")
        package.save(path)
        assert PropertyPackage.load(path).components == package.components
    cuts = [
        Compound('C7+ "cut"', Tc="600 K", Pc="25 bar", omega=0.4, cp_ig="200 J/mol/K"),
        Compound(
            "(+)-α\\x", Tc="1100 degR", Pc="300 psi", omega=0.5, cp_ig=PolynomialHeatCapacity((90, 0.1), 200, 900)
        ),
    ]
    package = PropertyPackage(
        cuts,
        "PR",
        eos=registry.registry().build(registry.EOS, "cubic", u=2.0, w=-1.0),
        kij=0.01,
        alpha=alpha_function("soave", m=0.9),
        consistency="off",
    )
    package.save(path)
    loaded = PropertyPackage.load(path)
    assert (loaded.components, loaded.mixing_rule) == (package.components, package.mixing_rule)


def test_the_databank_and_the_published_tables_are_not_used(path, monkeypatch):
    from thermo_pkg_compounds import Databank
    from thermo_pkg_plugins.mixing import group_contribution

    package = PropertyPackage(["CO2", "propane", "water"], "tc-PR")
    package.save(path)
    revised = {key: (2 * A, B) for key, (A, B) in group_contribution._published("eppr78.tsv").items()}
    monkeypatch.setattr(group_contribution, "_published", lambda table: revised)
    monkeypatch.setattr(Databank, "find", lambda self, name: pytest.fail(f"{name} was looked up"))
    z = {"CO2": 0.3, "propane": 0.3, "water": 0.4}
    assert PropertyPackage.load(path).si.flash(z, T=300.0, P=2e6).H == package.si.flash(z, T=300.0, P=2e6).H


def test_edits_by_hand_take_other_units_and_either_order(path, text):
    assert edited(path, text, '"7383000.0 Pa"', '"73.9 bar"').compounds[0].Pc == pytest.approx(73.9e5)
    swapped = text.replace('parameters."ethanol + water"]\nA12 = "200.0 K"\nA21 = "450.0 K"', "PAIR")
    turned = edited(path, swapped, "PAIR", 'parameters."water+ethanol"]\nA12 = "450 K"\nA21 = "200 K"')
    assert turned.mixing_rule.activity.parameters[2, 3] == (200.0, 450.0)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 3", "version = 4\nnew_key = 1", "version 4 .* Upgrade"),
        ("version = 3", 'version = "3"', "whole number"),
        ("format = ", "formt = ", "no package file"),
        ("T_range", "T_rang", "Did you mean 'T_range'"),
        ("\nomega = 0.646", "\nomga = 0.646", "unknown key 'omga'. Did you mean 'omega'"),
        ("\nomega = 0.646", "", "Compound 3 lacks the key 'omega'"),
        ("\nL = 0.853", "\nl = 0.853", "ethanol.alpha has the unknown key 'l'"),
        ("\nL = 0.853", '\nL = "0.853"', "ethanol.alpha.L must be a finite number"),
        ("\nL = 0.853", "\nL = true", "ethanol.alpha.L must be a finite number"),
        ("\nL = 0.853", "\nL = nan", "ethanol.alpha.L must be a finite number"),
        ("\nL = 0.853", "\nL = 0,853", "not valid TOML.*line"),
        ('"514.0 K"', "514.0", "ethanol.Tc must be a number with its unit"),
        ('"514.0 K"', '"514.0 bar"', "ethanol.Tc must be"),
        ('"514.0 K"', '"514,0 K"', "ethanol.Tc must be"),
        ('"204.97 K"', "204.97", "theta must be a number with its unit"),
        ('"5.958e-06 m^3/mol"', '"5.958 m^3/mol"', "below the covolume"),
        ('"twu91"', '"my-alpha"', "No plugin supplies the α-function 'my-alpha'.*install that plugin"),
        ('"twu91"', '"os.system"', "No plugin supplies"),
        ('"huron-vidal"', '"residual-wilson"', "names the rule that it builds"),
        ('"carbon dioxide + water" =', '"carbon dioxide + waters" =', "two of: carbon dioxide; propane"),
        ('"carbon dioxide + water" = -0.1', '"carbon dioxide + water" = "-0.1"', "must be a number"),
        ('"carbon dioxide + water" =', '"water + carbon dioxide" = 1\n"carbon dioxide + water" =', "twice"),
        ("A21 =", "A_21 =", "Did you mean 'A21'"),
        ('name = "propane"', 'name = "water"', "water twice"),
        ("[end]", "", "cut short"),
    ],
)
def test_a_fault_is_named(path, text, old, new, message):
    with pytest.raises(InputError, match=f"study.toml: .*{message}"):
        edited(path, text, old, new)


def test_loading_runs_the_consistency_test(path, text):
    with pytest.raises(InconsistentAlphaError, match="ethanol"):
        edited(path, text, "\nM = 0.913\n", "\nM = 1.5\n")
    with pytest.warns(ConsistencyWarning, match="helium"):
        PropertyPackage(["helium", "methane"], "E-PPR78").save(path)
    with pytest.warns(ConsistencyWarning, match="helium"):
        PropertyPackage.load(path)


def test_estimates_still_warn(path):
    PropertyPackage([Compound("cut", Tc="600 K", Pc="25 bar", omega=0.4)], "tc-PR").save(path)
    with pytest.warns(MissingParameterWarning, match="liquid_volume of cut"):
        PropertyPackage.load(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_saved_on_windows(path, text, encoding):
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert "Piña" in PropertyPackage.load(path).compounds[0].sources["Tc"]


def test_the_largest_package_opens(path):
    names = [f"Öl {i}, " + "a cut from the assay of the second well, " * 12 + "dried" for i in range(200)]
    cuts = [Compound(name, Tc=f"{500 + i} K", Pc="25 bar", omega=0.4) for i, name in enumerate(names)]
    PropertyPackage(cuts, "PR", kij=0.01).save(path)
    assert path.stat().st_size > 20e6
    loaded = PropertyPackage.load(path)
    assert (list(loaded.names), loaded.si.kij(300.0)[0, 199]) == (names, 0.01)


def test_a_large_parameter_file_opens(path):
    fitted = read_parameters(Path(__file__).parents[1] / "fitting" / "version_1.toml")
    large = fitted._replace(pairs=(fitted.pairs[0]._replace(source="a paper; " * 700_000 + "ours"),))
    write_parameters(path, large)
    assert read_parameters(path).pairs == large.pairs


@dataclasses.dataclass(frozen=True)
class Exponential(AlphaFunction):
    m: float

    def alpha(self, Tr):
        return np.exp(self.m * (1 - Tr))


@attrs.frozen
class Weighted(MixingRule):
    weights: tuple

    def mix(self, T, x, pure):
        return (x @ (np.array(self.weights) * np.sqrt(pure.a))) ** 2, x @ pure.b


@attrs.frozen
class Halving(Weighted):
    def for_components(self, components, kij):
        return Halving(tuple(weight / 2 for weight in self.weights))


class Plugin:
    @thermo_pkg.hookimpl
    def thermo_alpha_functions(self):
        return {"exponential": Exponential}

    @thermo_pkg.hookimpl
    def thermo_mixing_rules(self):
        return {"weighted": Weighted, "halving": Halving}


def test_a_plugins_classes(path, fresh_registry):
    package = PropertyPackage(NAMES, "tc-PR", alpha=Exponential(0.7), mixing=Weighted((1.0, 1.1, 0.9, 1.0)))
    with pytest.raises(InputError, match="α-function of carbon dioxide is Exponential"):
        package.save(path)
    thermo_pkg.register_plugin(Plugin())
    package.save(path)
    assert numbers(PropertyPackage.load(path)) == numbers(package)
    for chosen in (NAMES[::-1], NAMES[:2]):
        with pytest.raises(InputError, match="only with all of its compounds"):
            PropertyPackage.load(path, chosen)
    with pytest.raises(InputError, match="other numbers"):
        PropertyPackage(NAMES, "tc-PR", mixing=Halving((2.0,) * 4)).save(path)


def test_a_rule_that_was_changed_after_loading_is_not_saved(path, fresh_registry):
    thermo_pkg.register_plugin(Plugin())
    package = PropertyPackage(NAMES, "tc-PR", mixing=Weighted((1.0, 1.1, 0.9, 1.0)))
    object.__setattr__(package.mixing_rule, attrs.fields(Weighted)[0].name, (1.0, 1.0, 1.0, 1.0))
    with pytest.raises(InputError, match="other numbers"):
        package.save(path)


def test_a_failed_save_names_the_function_and_keeps_the_old_file(path, text, monkeypatch):
    def my_kij(T):
        return 1e-4 * T

    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"kij\[propane \+ water\] is .*my_kij"):
        PropertyPackage(NAMES, kij={("water", "propane"): my_kij}).save(path)
    with pytest.raises(InputError, match=r"cp_ig of cut is .*<lambda>"):
        PropertyPackage([Compound("cut", Tc="600 K", Pc="25 bar", omega=0.4, cp_ig=lambda T: 90 + 0.1 * T)]).save(path)

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        PropertyPackage(["methane"]).save(path)
    assert path.read_text(encoding="utf-8") == text and list(path.parent.iterdir()) == [path]


VALUES = ["0", "-1", "1e300", "9" * 400, "inf", "true", '""', '"x"', '"1e9 K"', '"-1 Pa"', "[]", "[[]]", "{}", "[1, 2]"]
VALUES += ["1979-05-27", "{ a = 1 }", '{ kij_correlation = "ideal" }', '{ mixing_rule = "ppr78" }', "[" * 3000]


def mutated(rng, text):
    lines = text.splitlines()
    i, j = rng.randrange(len(lines)), rng.randrange(len(lines))
    match rng.randrange(6):
        case 0:
            return rng.randbytes(rng.randrange(200))
        case 1:
            at = rng.randrange(len(text))
            return text[:at].encode() + rng.randbytes(rng.randrange(3)) + text[at + 1 :].encode()
        case 2:
            del lines[i : i + rng.randint(1, 8)]
        case 3:
            lines[i], lines[j] = lines[j], lines[i]
        case _:
            lines[i] = re.sub(r"= .*", f"= {rng.choice(VALUES)}", lines[i])
    return "\n".join(lines).encode()


def test_any_file_gives_a_package_or_a_thermo_error(path, text):
    rng, outcomes = random.Random(1), set()
    for _ in range(int(os.environ.get("THERMO_PKG_FUZZ", 200))):
        path.write_bytes(mutated(rng, text))
        try:
            with warnings.catch_warnings(action="ignore"):
                package = PropertyPackage.load(path)
                assert str(package.report()) and np.isfinite(package.si.phase([1] * len(package.names), T=300, P=1e5).V)
            outcomes.add("package")
        except ThermoError:
            outcomes.add("error")
    assert outcomes == {"package", "error"}


def test_no_cut_of_a_file_loads(path, text):
    lines = text.rstrip().splitlines(keepends=True)
    for count in range(len(lines)):
        path.write_text("".join(lines[:count]), encoding="utf-8")
        with pytest.raises(InputError):
            PropertyPackage.load(path)


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    return stop.value.code, *capsys.readouterr()


def test_the_package_option(path, capsys):
    status, report, _ = run(capsys, "report", *NAMES, "--model", "SRK", "--kij", "0.05", "--save", path)
    assert status == 0 and run(capsys, "report", "--package", path)[:2] == (0, report)
    flash = ["flash", "H2O=1", "CO2=2", "-T", "300 K", "-P", "20 bar", "--json"]
    from_file = json.loads(run(capsys, *flash, "--package", path)[1])
    assert from_file == json.loads(run(capsys, *flash, "--model", "SRK", "--kij", "0.05")[1])
    status, _, error = run(capsys, *flash, "--package", path, "--model", "PR", "--kij", "0")
    assert status == 1 and "leave out --model and --kij" in error
    status, _, error = run(capsys, "report", "argon", "--package", path)
    assert status == 1 and "carbon dioxide; propane; ethanol; water" in error


@pytest.mark.parametrize(
    "command",
    [
        ["envelope", "propane=1", "CO2=1"],
        ["pxy", "propane", "CO2", "-T", "280 K"],
        ["txy", "propane", "CO2", "-P", "20 bar"],
        ["global-diagram", "propane", "CO2"],
        ["table", "propane=1", "CO2=1", "-T", "280 K", "-P", "10,20 bar"],
    ],
    ids=lambda command: command[0],
)
def test_diagrams_and_tables_from_a_file(command, path, capsys):
    PropertyPackage(NAMES, "SRK", kij=0.13).save(path)
    csv, written = path.with_suffix(".csv"), []
    for options in (["--package", path], ["--model", "SRK", "--kij", "0.13"]):
        assert run(capsys, *command, *options, "-o" if command[0] == "table" else "--csv", csv)[0] == 0
        written.append(csv.read_bytes())
    assert written[0] == written[1]


def test_a_fit_on_the_compounds_of_a_file(path, capsys):
    truth, data = PropertyPackage(["propane", "CO2"], "SRK", kij=0.13), path.with_suffix(".csv")
    rows = [f"280,{truth.si.flash([x, 1 - x], T=280.0, vapor_fraction=0).P!r},{x}" for x in (0.2, 0.4, 0.6, 0.8)]
    data.write_text("\n".join(["T / K,P / Pa,x1", *rows]))
    fit = ["fit-binary", "propane", "CO2", data, "--package", path]
    PropertyPackage(NAMES, "SRK").save(path)
    assert run(capsys, *fit, "-o", path.with_name("fit.toml"))[0] == 0
    fitted = PropertyPackage(["propane", "CO2"], "SRK", parameters=path.with_name("fit.toml"))
    assert fitted.si.kij(280.0)[0, 1] == pytest.approx(0.13, abs=1e-4)
    fitted.save(path)
    assert str(PropertyPackage.load(path).report()) == str(fitted.report())
    PropertyPackage(NAMES, "SRK", alpha="twu91").save(path)
    assert "has its own EoS, α" in run(capsys, *fit)[2]


def test_every_command_that_takes_a_model_takes_a_package():
    from typer.main import get_command

    from thermo_pkg.cli import app

    flags = {name: {flag for p in each.params for flag in p.opts} for name, each in get_command(app).commands.items()}
    assert [name for name in flags if "--model" in flags[name] and "--package" not in flags[name]] == ["fit-alpha"]


def test_a_file_serves_cape_open_and_a_new_process(path, text):
    path.write_text(text, encoding="utf-8")
    assert PropertyPackageManager({"study": path}).GetPropertyPackage("study").GetNumCompounds() == 4
    code = "import sys, thermo_pkg; package = thermo_pkg.PropertyPackage.load(sys.argv[1]); "
    code += "print(package.si.flash([3, 2, 2, 3], T=350, P=2e6).H)"
    found = subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True, check=True).stdout
    assert float(found) == pytest.approx(
        numbers(PropertyPackage(NAMES, "tc-PR", **CHOICES["own wilson"]))[0], rel=1e-12
    )
