"""What only a Windows process shows: its exit, its DLL search, its shell and its code page."""

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lifesim_xl.excel import start_up

# In place of the programs themselves, so that nothing is ended even if the hook runs.
_WATCH = "import subprocess; subprocess.run = lambda command, **_: print(command[0])"


@pytest.mark.parametrize(("module", "started"), [("xlwings", b"tasklist"), ("lifesim_xl.excel.doctor", b"")])
def test_xlwings_hunts_for_excels_to_end_on_exit_but_not_once_we_are_imported(module, started):
    done = subprocess.run([sys.executable, "-c", f"import {module}; {_WATCH}"], capture_output=True, check=True)
    assert done.stdout.strip() == started


def test_a_conda_environments_dlls_are_found_with_no_activation(tmp_path, monkeypatch):
    for folder in ("conda-meta", "Library/bin"):
        (tmp_path / folder).mkdir(parents=True)
    shutil.copy(Path(sys.base_prefix, "sqlite3.dll"), tmp_path / "Library/bin/conda_only.dll")
    with pytest.raises(OSError, match="conda_only"):
        ctypes.CDLL("conda_only.dll")
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    monkeypatch.setenv("PATH", os.environ["PATH"])
    start_up.find_conda_dlls()
    assert ctypes.CDLL("conda_only.dll").sqlite3_libversion_number() > 3_000_000


def test_the_suggested_command_and_a_wildcard_work_in_cmd_and_redirected_output_keeps_its_letters(cli, tmp_path):
    advice = cli("new", tmp_path / "펌프 & 시험.xlsm", "--study", "demonstration")[1]
    cli("new", tmp_path / "second.xlsm", "--study", "demonstration")
    arguments = advice.partition("lifesim-xl ")[2].strip()
    command = f'"{sys.executable}" -m lifesim_xl {arguments} *.xlsm > said.txt'
    subprocess.run(command, shell=True, cwd=tmp_path, check=True)
    said = (tmp_path / "said.txt").read_text("utf-8")
    assert "펌프 & 시험.xlsm" in said and "second.xlsm" in said
