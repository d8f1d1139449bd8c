"""No command destroys a file that it uses, or leaves a part of one."""

import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import typer

from links import needs_links, try_to_link
from thermo_pkg import InputError, PropertyPackage, fitting
from thermo_pkg.cli import app, main
from thermo_pkg.cli.command import Command
from thermo_pkg.data import read_data, write_csv

TABLE = "table CO2 -T '300 K' -P '1 bar'"
PXY = "pxy CO2 ethane -T '250 K'"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    PropertyPackage(["CO2", "ethane"], "tc-PR").save("s.toml")
    shutil.copy(Path(__file__).parents[1] / "fitting" / "version_1.toml", "p.toml")
    for name in ("d.csv", "e.csv", "d.svg"):
        Path(name).write_text("T / K,P / bar,x1\n250,20,0.4\n")
    Path("sub").mkdir()
    try_to_link("link.toml", "s.toml")
    Path("hard.toml").hardlink_to("s.toml")
    try_to_link("here", ".", target_is_directory=True)
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def status_of(line):
    with pytest.raises(SystemExit) as stop:
        main(shlex.split(line))
    return stop.value.code


@pytest.mark.parametrize(
    "line",
    [
        "fit-binary CO2 ethane d.csv --package s.toml -o s.toml",
        "fit-binary CO2 ethane d.csv e.csv -o e.csv",
        "fit-binary CO2 ethane d.csv --model tc-PR --parameters p.toml -o p.toml",
        "fit-binary CO2 ethane d.csv -o new.svg --plot new.svg",
        "fit-alpha CO2 d.csv -o d.csv",
        "fit-alpha CO2 d.svg --plot d.svg",
        "check-alpha twu91 -c CO2 --parameters d.svg --plot d.svg",
        "report CO2 --package s.toml --save s.toml",
        "report CO2 --parameters p.toml --save p.toml",
        f"{TABLE} --parameters bell-2018 --parameters p.toml -o p.toml",
        f"{PXY} --data d.csv --plot new.svg --csv d.csv",
        f"{PXY} --data d.svg --plot d.svg",
        "txy CO2 ethane -P '20 bar' --package s.toml --csv s.toml",
        "envelope CO2=1 ethane=1 --package s.toml --csv s.toml",
        "global-diagram CO2 ethane --package s.toml --csv s.toml",
        *(
            f"{TABLE} --package s.toml -o {name}"
            for name in ("s.toml", "./s.toml", "sub/../s.toml", "~/s.toml", "hard.toml")
        ),
        pytest.param(f"{PXY} --plot new.svg --csv here/new.svg", marks=needs_links),
        pytest.param(f"{TABLE} --package s.toml -o link.toml", marks=needs_links),
        pytest.param(f"{TABLE} --package s.toml -o here/s.toml", marks=needs_links),
        pytest.param(f"{TABLE} --package link.toml -o s.toml", marks=needs_links),
        f"{TABLE} --package s.toml -o absent/../s.toml",
    ],
)
def test_a_file_in_use_is_refused_as_output_before_the_work(line, folder, capsys, monkeypatch):
    for name in ("pxy", "txy", "envelope", "global_diagram"):
        monkeypatch.setattr(PropertyPackage, name, None)
    for name in ("fit_alpha", "fit_binary"):
        monkeypatch.setattr(fitting, name, None)
    before = contents(folder)
    assert status_of(line) == 1
    out, err = capsys.readouterr()
    assert (out, "would overwrite" in err, contents(folder)) == ("", True, before)


def test_other_files_are_replaced_and_a_program_may_save_what_it_loaded():
    for _ in range(2):
        assert status_of(f"{TABLE} --package s.toml -o d.csv") == 0
    assert "vapor_fraction" in Path("d.csv").read_text()
    PropertyPackage.load("s.toml", ["ethane"]).save("s.toml")
    assert PropertyPackage.load("s.toml").names == ("ethane",)


@pytest.mark.parametrize("targets", [["d.csv"], ["new.csv", "./new.csv"]])
def test_a_new_command_is_guarded_whatever_its_options_are_called(targets):
    assert {each.cls for each in app.registered_commands} == {Command}
    other = typer.Typer()

    @other.command(cls=Command)
    def convert(source: str, targets: list[str]):
        data = read_data(source)
        for target in targets:
            write_csv(target, ["T / K"], [data["T"]])

    with pytest.raises(InputError, match="would overwrite"):
        other(["d.csv", *targets])
    assert Path("d.csv").read_text() == Path("e.csv").read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without telling it")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_leaves_the_old_file_and_no_other(name, folder, monkeypatch):
    monkeypatch.undo()  # the compiled solvers are kept in the real home folder
    number, before = getattr(signal, name), contents(folder)
    line = shlex.split("table CO2 -T '250:400:100000 K' -P '1:100:100000 bar' -o d.csv")
    start = "import signal; from thermo_pkg.cli import main; signal.signal(signal.SIGHUP, signal.SIG_DFL); "
    start += "signal.signal(signal.SIGINT, signal.default_int_handler); main()"  # a background job ignores both
    with subprocess.Popen([sys.executable, "-c", start, *line], cwd=folder) as process:
        try:
            deadline = time.monotonic() + 600
            while not any(path.stat().st_size for path in folder.glob(".*")):
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.05)
            process.send_signal(number)
            assert process.wait(60) != 0
        finally:
            process.kill()
    assert contents(folder) == before
    assert name == "SIGINT" or process.returncode == -number


def test_a_command_restores_the_signal_handlers():
    before = signal.getsignal(signal.SIGTERM)
    assert (status_of("report CO2"), signal.getsignal(signal.SIGTERM)) == (0, before)
