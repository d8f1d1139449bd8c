"""Exported models: what is refused, and that each can be exported again by a later release."""

import re
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest

from c_interface.library import C, Model, Refused, load
from programs import needs_compiler
from thermo_pkg import InputError, PropertyPackage, export_model
from thermo_pkg.cli import main

pytestmark = needs_compiler
FIRST = Path(__file__).with_name("version-1.model")  # of PR for methane + ethane. Never write it again.


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    model, library, _ = export_model(
        PropertyPackage(["methane", "ethane"], "PR"), tmp_path_factory.mktemp("c") / "gas.model"
    )
    return load(library), model.read_bytes()


def sealed(content):
    return content + zlib.crc32(content).to_bytes(4, "little")


def assert_refused(library, source, words):
    with pytest.raises(Refused, match=words) as caught:
        Model(library, source)
    assert caught.value.args[0] == C.BAD_FILE


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content[:-1],
        lambda content: content[:2000],
        lambda content: content + b"\n",
        lambda content: content.replace(b"\n", b"\r\n"),
        lambda content: content[:-999] + bytes([content[-999] ^ 4]) + content[-998:],
    ],
    ids=["a byte short", "cut", "a byte more", "copied as text", "one bit"],
)
def test_a_damaged_model_is_refused_by_c_and_by_python(files, tmp_path, damage):
    library, content = files
    (tmp_path / "gas.model").write_bytes(damage(content))
    assert_refused(library, tmp_path / "gas.model", "damaged: its checksum is wrong")
    with pytest.raises(InputError, match=r"gas\.model: .*damaged"):
        PropertyPackage.load(tmp_path / "gas.model")


def test_an_image_that_is_cut_short_under_a_good_checksum_is_refused(files):
    library, content = files
    for length in np.linspace(content.index(b"\0") + 257, len(content) - 5, 40).astype(int):
        assert_refused(library, sealed(content[:length]), "do not fit together")


def test_what_is_no_model_is_refused(files, tmp_path):
    library, _ = files
    PropertyPackage(["methane"]).save(tmp_path / "gas.toml")
    for source in (b"", tmp_path / "gas.toml", Path(library._name)):
        assert_refused(library, source, "not a model that `thermo-pkg export` wrote")
    assert_refused(library, tmp_path / "none.model", "Cannot read .*none.model: No such file")
    assert_refused(library, tmp_path, "Cannot read .*: Is a directory")


def test_a_model_of_an_earlier_release_is_refused_until_it_is_exported_again(files, tmp_path):
    assert_refused(files[0], FIRST, "another release.*thermo-pkg export --package")
    with pytest.raises(SystemExit, match="0"):
        main(["export", "--package", str(FIRST), "--output", str(tmp_path / "new.model")])
    model = Model(files[0], tmp_path / "new.model")
    model.flash([1, 1], T=220, vapor_fraction=0)
    expected = PropertyPackage(["methane", "ethane"], "PR").si.flash([1, 1], T=220, vapor_fraction=0)
    assert model.get("P") == pytest.approx(expected.P, rel=1e-10)


def test_an_export_does_not_depend_on_earlier_flashes(tmp_path):
    package = PropertyPackage(["ethanol", "water"])
    first = export_model(package, tmp_path / "a.model")[0].read_bytes()
    package.si.flash([1, 1], T=350.0, P=1e5)
    assert export_model(package, tmp_path / "b.model")[0].read_bytes() == first


@pytest.mark.parametrize("name", ["gas.toml", "thermo_pkg.h"])
def test_an_export_does_not_replace_another_kind_of_file(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="another kind of file"):
        export_model(PropertyPackage(["methane"]), tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_the_manuals_program_gives_pythons_temperature(tmp_path):
    page = (Path(__file__).parents[2] / "docs/c-interface.md").read_text("utf-8")
    export, program, build = (
        re.search(each, page, re.DOTALL)[1] for each in (r"sh\n(.*?)\n", r"```c\n(.*?)```", r"`(cc .*?)`")
    )
    (tmp_path / "valve.c").write_text(program)
    script = f"{sys.executable} -m {export.replace('thermo-pkg', 'thermo_pkg')} >&2 && {build} && ./a.out"
    printed = subprocess.check_output(script, shell=True, cwd=tmp_path, text=True).splitlines()
    si, z = PropertyPackage(["methane", "CO2", "water", "methanol"]).si, [80, 10, 8, 2]
    outlet = si.flash(z, P=20e5, H=si.flash(z, T=300.0, P=80e5).H)
    assert printed == [f"{outlet.T:.2f} K ", *(phase.label for phase in outlet.phases)]
