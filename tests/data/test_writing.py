import csv

import numpy as np
import pytest

from links import needs_links
from thermo_pkg import InputError
from thermo_pkg.basics.files import atomic_write
from thermo_pkg.data import read_data, write_csv


def cells_of(path, delimiter=","):
    with path.open(newline="", encoding="utf-8") as file:
        return [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "\r=1", "a;=1", "a\n=1", "＝1"])
def test_a_name_never_becomes_a_formula(tmp_path, name):
    write_csv(tmp_path / "out.csv", [name], [[name]])
    assert [cell.replace("'", "") for cell in cells_of(tmp_path / "out.csv")] == [name, name]
    for delimiter in ",;\t":
        assert not any(cell.strip().startswith(tuple("=+-@＝")) for cell in cells_of(tmp_path / "out.csv", delimiter))


def test_numbers_stay_numbers(tmp_path):
    row = [-1.5, np.float64(-1e-20), -3, "-2.50", -np.inf, None, np.nan, "1,3-butadiene"]
    write_csv(tmp_path / "out.csv", [], iter([row]))
    assert cells_of(tmp_path / "out.csv") == ["-1.5", "-1e-20", "-3", "-2.50", "-inf", "", "", "1,3-butadiene"]


def test_what_is_written_is_read_back_exactly(tmp_path):
    write_csv(tmp_path / "out.csv", ["T / K", "z1", "H_mix / (J/mol)"], [[1000 / 3, 1 / 7, -0.1 - 0.2]])
    assert [column[0] for column in read_data(tmp_path / "out.csv").columns.values()] == [1000 / 3, -0.1 - 0.2, 1 / 7]


def test_a_failed_write_leaves_the_old_file_whole(saved):
    path = saved("old")
    with pytest.raises(ZeroDivisionError):
        write_csv(path, ["a"], ([1 / n] for n in (1, 0)))
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


def test_a_write_keeps_permissions(saved):
    path = saved("old")
    path.chmod(0o640)
    mode = path.stat().st_mode  # as much of it as the file system keeps
    with atomic_write(path) as file:
        file.write("new")
    assert (path.read_text(), path.stat().st_mode) == ("new", mode)


@needs_links
def test_a_write_through_a_link_keeps_the_link_and_the_permissions(saved):
    path = saved("old")
    path.chmod(0o640)
    mode, link = path.stat().st_mode, path.with_name("link")
    link.symlink_to(path)
    with atomic_write(link, binary=True) as file:
        file.write(b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode) == (True, "new", mode)


@pytest.mark.parametrize("name", ["absent/out.csv", ".", "x" * 300])
def test_an_os_error_names_the_file(tmp_path, name):
    with pytest.raises(InputError, match="Cannot write"):
        write_csv(tmp_path / name, ["a"], [])
