"""A plugin's model is exported if it runs without Python, and refused with the reason if it does not."""

import attrs
import numpy as np
import pytest

from c_interface.library import C, Refused, exported
from programs import needs_compiler
from thermo_pkg import ActivityModel, InputError, PropertyPackage, export_model, hookimpl, mixing_rule, register_plugin
from thermo_pkg.kit import CompiledRule, Mix, PureTerms, Struct, Vector, routine

pytestmark = needs_compiler


@attrs.frozen
class Margules(ActivityModel):
    def excess_gibbs(self, T, x):
        return 400 / T * x[0] * x[1]


@attrs.frozen
class WithAGap(ActivityModel):
    def excess_gibbs(self, T, x):
        return 1e-6 * np.sqrt((T - 311.0) * (T - 311.2)) * x[0] * x[1]


@attrs.frozen
class Branching(ActivityModel):
    def excess_gibbs(self, T, x):
        return 400 / T * x[0] * x[1] if T > 0 else 0.0


@routine
def prepare(own: Struct, pure: PureTerms, order: int) -> None:
    pass


@routine
def mix(own: Struct, pure: PureTerms, x: Vector, out: Mix, wanted: int) -> None:
    out.a = 0.0


@attrs.frozen
class Compiled(ActivityModel):
    def excess_gibbs(self, T, x):
        return 0 * T * x[0]

    def compiled(self, components):
        return CompiledRule(prepare, mix, Struct)


class Plugin:
    @hookimpl
    def thermo_activity_models(self):
        return {"margules": Margules, "with-a-gap": WithAGap}


def package_of(model):
    return PropertyPackage(["acetone", "n-hexane"], mixing=mixing_rule("huron-vidal", activity=model()))


def test_a_traced_rule_runs_without_python(tmp_path, fresh_registry):
    register_plugin(Plugin())
    package = package_of(Margules)
    model = exported(package, tmp_path)
    model.flash([1, 2], P=1e5, vapor_fraction=0)
    assert model.get("T") == pytest.approx(package.si.flash([1, 2], P=1e5, vapor_fraction=0).T, rel=1e-12)


def test_a_traced_rule_that_gives_no_number_fails_that_flash_alone(tmp_path, fresh_registry):
    register_plugin(Plugin())
    model = exported(package_of(WithAGap), tmp_path)
    with pytest.raises(Refused, match="mixing rule gave a value that is not finite") as caught:
        model.flash([1, 2], T=311.1, P=1e5)
    assert caught.value.args[0] == C.NOT_CONVERGED
    model.flash([1, 2], T=300.0, P=1e5)
    assert model.call("phase_label", 0) == "liquid"


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (Branching, "is not traced, so it needs Python"),
        (Compiled, r"calls .*test_plugins\.\w+, which the C library lacks"),
        (Margules, "Margules, which a package file cannot hold"),
    ],
)
def test_what_cannot_be_exported_is_refused(tmp_path, model, reason):
    with pytest.raises(InputError, match=f"Cannot export this model: .*{reason}"):
        export_model(package_of(model), tmp_path / "gas.model")
    assert not list(tmp_path.iterdir())
