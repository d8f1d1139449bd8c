"""These tests replace the user's registration, so only .ci/windows runs them, in a Wine prefix of its own."""

import contextlib
import json
import os
import subprocess
import threading

import pytest

from thermo_pkg import PropertyPackage
from thermo_pkg.cape import com

# What a program gets from the Start menu: nothing of Python.
_KEPT = ("SYSTEMROOT", "TEMP", "TMP", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "WINE")


def bare_environment():
    kept = {name: value for name, value in os.environ.items() if name.startswith(_KEPT)}
    return kept | {"PATH": rf"{os.environ['SYSTEMROOT']}\system32"}


class HostError(Exception):
    pass


class Host:
    """Host.cs in a process of its own."""

    def __init__(self, apartment, variables):
        environment = bare_environment() | variables
        command, pipe = [*json.loads(os.environ["THERMO_PKG_TEST_HOST"]), apartment], subprocess.PIPE
        self._process = subprocess.Popen(
            command, env=environment, cwd="C:\\", stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, encoding="utf-8"
        )
        self._watchdog = threading.Timer(600, self._process.kill)
        self._watchdog.start()

    def __call__(self, *words):
        print(*words, sep="\t", file=self._process.stdin, flush=True)
        line = self._process.stdout.readline()
        status, *answer = line.rstrip("\n").split("\t")
        if status == "failed":
            raise HostError(f"{int(answer[0]) & 0xFFFFFFFF:#x} {answer[1]}")
        assert status == "ok", line + self._process.stdout.read()
        return answer

    def numbers(self, *words):
        return list(map(float, self(*words)))

    def failure(self, *words):
        with pytest.raises(HostError) as caught:
            self(*words)
        return str(caught.value)

    def close(self):
        if self._process.returncode is not None:
            return
        rest, _ = self._process.communicate()
        self._watchdog.cancel()
        assert (self._process.returncode, rest) == (0, "")


@pytest.fixture
def start_host(registered):
    """Every host must end cleanly."""
    with contextlib.ExitStack() as stack:

        def start(apartment="STA", **variables):
            return stack.enter_context(contextlib.closing(Host(apartment, variables)))

        yield start


@pytest.fixture
def run_script(registered, tmp_path):
    """Runs VBScript in wscript, which has no console, and returns the lines that it writes to `output`."""

    def run(text):
        script, output = tmp_path / "script.vbs", tmp_path / "output.txt"
        opening = f'Set output = CreateObject("Scripting.FileSystemObject").CreateTextFile("{output}")'
        script.write_text(f"{opening}\n{text}\noutput.Close\n")
        flags = subprocess.DETACHED_PROCESS
        subprocess.run(["wscript", script], env=bare_environment(), creationflags=flags, check=True, timeout=600)
        return output.read_text().splitlines()

    return run


@pytest.fixture(scope="session")
def gas():
    return PropertyPackage(["methane", "propane", "n-hexane"])


@pytest.fixture
def registered(gas, tmp_path):
    """The folder that is served. It has the package "gas"."""
    folder = tmp_path / "Büro #1"
    folder.mkdir()
    gas.save(folder / "gas.toml")
    com.register([folder])
    yield folder
    com.unregister()
