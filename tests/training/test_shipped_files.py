"""Every shipped file has a maker or a publication, and NOTICE and the declared licence cover them all."""

import re
import tomllib
from pathlib import Path

import pytest

from training.steps import ROOT, STEPS, TEXTS, TRANSCRIPTIONS
from training.tables import read_table

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
DECLARED = set(PYPROJECT["project"]["license"].split(" AND "))
NOTICE = (ROOT / "NOTICE").read_text("utf-8")
_, *_PARTS = re.split(r"^(.+)\n-{5,}\n", NOTICE, flags=re.MULTILINE)
SECTIONS = dict(zip(_PARTS[::2], _PARTS[1::2], strict=True))


def section(title):
    (text,) = (text for heading, text in SECTIONS.items() if heading.startswith(title))
    return text


def labels(title):
    return {label for group in re.findall(r"\[([^]]+)\]", section(title)) for label in re.split(r",\s+", group)}


def cells(steps, is_wanted):
    rows = (row for step in steps for file in STEPS[step].files for row in read_table(ROOT / file))
    return {cell for row in rows for column, cell in row.items() if cell and is_wanted(column)}


def test_each_data_file_is_made_by_one_step_or_is_a_transcription():
    packages = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    files = [path for package in packages for path in (ROOT / package).rglob("*") if path.is_file()]
    shipped = [path.relative_to(ROOT) for path in files if path.suffix not in (".py", ".pyc", ".typed", ".c", ".h")]
    made = [file for step in STEPS.values() for file in step.files]
    assert sorted(shipped) == sorted([*made, *TRANSCRIPTIONS, *TEXTS])


@pytest.mark.parametrize("file", TEXTS, ids=lambda file: file.name)
def test_the_texts_hold_no_parameter(file):
    for row in read_table(ROOT / file):
        assert all(re.search(r"[A-Za-z]{2}", cell) for column, cell in row.items() if column != "cas"), row


@pytest.mark.parametrize("file", TRANSCRIPTIONS, ids=lambda file: file.name)
def test_notice_names_the_publication_of_each_transcription(file):
    assert file.name in NOTICE
    assert TRANSCRIPTIONS[file] in " ".join(NOTICE.split())


def test_notice_covers_the_sources_of_the_pure_compounds():
    steps = ("databank", "alpha", "translation")
    cited = cells(steps, lambda column: column.endswith("source"))
    fitted_to = {name.lower() for cell in cells(steps, "data".__eq__) for name in cell.split(", ")}
    assert {"webbook", "yaws", "crc", "trc"} <= cited
    assert "thermoml" in fitted_to
    assert (cited | fitted_to) - labels("The compound databank") == set()


def test_notice_covers_the_sources_of_the_transport_properties():
    cited = {label for cell in cells(["transport"], "source".__eq__) for label in cell.split("+")}
    assert "bilodeau" in cited
    assert cited - labels("Transport properties") == set()


def test_notice_covers_the_sources_of_the_pairs():
    cited = {term[0] for cell in cells(["pairs"], "data".__eq__) for term in cell.split()}
    assert cited == labels("The pairs of auto")


@pytest.mark.parametrize("work", ["NIST Chemistry WebBook", "Yaws", "CRC Handbook", "TRC"])
def test_notice_gives_each_handbooks_terms_and_what_was_taken(work):
    assert re.search(rf"^{work}.*\n  Terms .*\n(?: {{5}}.*\n)*  Taken +Through chemicals: ", NOTICE, re.MULTILINE)


def test_the_declared_licence_is_that_of_all_that_is_included():
    included, only_used = (
        set(re.findall(r"^(\S+)  ", section(f"Licences of what {title}"), re.MULTILINE))
        for title in ("is included", "was only used")
    )
    assert included == DECLARED
    named = re.findall(r"\b(?:MIT|Artistic|CC|Apache|BSD|[AL]?GPL|MPL|ODbL)\b(?:-[\w-]+(?:\.\d)?)?", NOTICE)
    assert set(named) == included | only_used


def test_each_declared_licence_ships_its_text_or_a_link_to_it():
    files = {path for pattern in PYPROJECT["project"]["license-files"] for path in ROOT.glob(pattern)}
    assert ROOT / "NOTICE" in files
    entries = dict(re.findall(r"^(\S+)  (.*\n(?: .*\n)*)", section("Licences of what is included"), re.MULTILINE))
    for licence in DECLARED:
        place = re.search(r"The text is (?:in|at) (\S+?)\.?\s", entries[licence])[1]
        if licence.startswith("CC-"):  # only these let a link stand for the text
            assert place.startswith("https://creativecommons.org/licenses/")
        else:
            assert ROOT / place in files
            assert licence.partition("-")[0] in Path(ROOT, place).read_text("utf-8").splitlines()[0]
