import json
import os
import shutil
import subprocess
import sys

import pytest
import tqdm

from lifesim_xl.studies import load_study
from tests.support.books import edit, text_of


def test_json_is_one_strict_object_and_no_file_is_written(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, output, errors = cli("run", "--study", "simulation", "--json")
    document = json.loads(output, parse_constant=pytest.fail)
    assert (status, errors, list(tmp_path.iterdir())) == (0, "", [])
    assert list(document) == ["study", "settings", "results", "tables", "warnings", "reading", "doubts"]
    assert {"shape": 2, "scale": 100, "sample_size": 10, "mission_time": 50}.items() <= document["settings"].items()
    assert isinstance(document["settings"]["seed"], int)


def test_an_output_file_leaves_the_source_alone(cli, template):
    before = template.read_bytes()
    status, output, _ = cli("run", template, "--set", "sample_size=12", "-o", template.with_name("results.xlsm"))
    assert (status, template.read_bytes()) == (0, before)
    assert "With 12 units" in " ".join(output.split())


def test_one_bad_workbook_does_not_stop_the_rest(cli, template):
    second = shutil.copy(template, template.with_name("second.xlsm"))
    status, _, errors = cli("run", template, "missing.xlsx", second, "--set", "sample_size=12")
    assert status == 2
    assert "missing.xlsx does not exist" in errors
    assert "With 12 units" in text_of(second, "Result")


def test_new_replaces_a_file_only_when_forced(cli, template):
    assert cli("new", template)[0] == 2
    assert cli("new", template, "--force")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run"], "Name a workbook"),
        (["run", "--study", "sim"], "no study called"),
        (["run", "a", "b", "--json"], "one workbook"),
    ],
)
def test_misuse_is_explained(cli, arguments, message):
    status, _, errors = cli(*arguments)
    assert status == 2
    assert message in errors


def test_help_lists_every_setting(cli, capsys):
    with pytest.raises(SystemExit):
        cli("run", "--help")
    shown = capsys.readouterr().out
    assert all(key in shown for key, each in load_study("simulation").form.settings.items() if not each.alternative)


def test_a_terminal_gets_a_progress_bar(cli, monkeypatch):
    real = tqdm.tqdm
    monkeypatch.setattr(tqdm, "tqdm", lambda **options: real(**options | {"delay": 0, "mininterval": 0, "miniters": 0}))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "100%|" in cli("run", "--study", "simulation")[2]


def test_a_console_without_the_letters_of_a_name_is_no_obstacle():
    command = [sys.executable, "-m", "lifesim_xl", "run", "--study", "simulation", "--set", "name=베어링"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=True)
    assert done.stdout.startswith(rb"\ubca0\uc5b4\ub9c1 has a true")


def test_an_output_file_with_other_sheets_is_replaced_only_when_forced(cli, template):
    edit(template, lambda workbook: workbook.create_sheet("Mine"))
    arguments = ("run", "--study", "simulation", "-o", template)
    assert "would lose Mine" in cli(*arguments)[2]
    assert cli(*arguments, "--force")[0] == cli(*arguments)[0] == 0
