import compileall
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.support")

collect_ignore = [] if sys.platform == "win32" else ["windows"]
TEMPLATE = Path(__file__).parents[1] / "workbook_template.xlsm"


def pytest_configure(config):
    """Many tests start a new Python. Where that may not save bytecode, each would compile the package again."""
    if not hasattr(config, "workerinput") and (source := TEMPLATE.with_name("lifesim_xl")).is_dir():
        compileall.compile_dir(source, quiet=2)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """The whole suite uses the cores. Tests named by path run in this process, unless `-n 2` or the like is given."""
    return 0 if config.args_source is pytest.Config.ArgsSource.ARGS else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """LibreOffice takes seconds to open each workbook."""
    for item in items:
        if "office" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def few_repeats_outside_the_statistics(request, monkeypatch):
    """A life-data table of three rows draws millions of repeats, which tests of files and sheets do not need."""
    if request.path.parent.name in ("workbooks", "excel", "model"):
        monkeypatch.setattr("lifesim_xl.stats.limits.bootstrap.MOST_REPLICATIONS", 20_000)


@pytest.fixture
def template(tmp_path):
    """A copy of the committed template."""
    return Path(shutil.copy(TEMPLATE, tmp_path / "study.xlsm"))


@pytest.fixture
def cli(capsys):
    """Run the command line; gives (exit status, standard output, standard error)."""
    from lifesim_xl.cli import main

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
