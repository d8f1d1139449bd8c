"""`--no-skips` makes a skipped test fail. `.ci/run` passes it, since it installs all that any test needs."""

import pytest


@pytest.fixture
def fresh_registry(monkeypatch):
    from thermo_pkg.interfaces import registry

    fresh = registry.Registry()
    fresh.load_entry_points()
    monkeypatch.setattr(registry, "_installed", lambda: fresh)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test or module as a failure")


def _refuse_skip(report, config):
    if config.getoption("--no-skips") and report.skipped and not hasattr(report, "wasxfail"):
        _, _, reason = report.longrepr
        report.outcome, report.longrepr = "failed", f"{reason} (and --no-skips was given)"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _refuse_skip((yield), collector.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)  # outermost, so that expected failures are already marked
def pytest_runtest_makereport(item):
    return _refuse_skip((yield), item.config)


@pytest.fixture
def plotting_in_a_folder(tmp_path, monkeypatch):
    from matplotlib import pyplot

    pyplot.close("all")  # Matplotlib 3.8 warns if a switch has to close any
    pyplot.switch_backend("Agg")
    monkeypatch.chdir(tmp_path)
    yield
    pyplot.close("all")
