"""What must be done on Windows before xlwings, numpy or scipy is used."""

import atexit
import os
import sys
from pathlib import Path

# The folders that `conda activate` puts on the PATH.
_CONDA_FOLDERS = (".", "Library/mingw-w64/bin", "Library/usr/bin", "Library/bin", "Scripts", "bin")


def conda_folders(prefix: Path) -> list[Path]:
    """None unless this is the root of a conda environment."""
    folders = (prefix / each for each in _CONDA_FOLDERS) if (prefix / "conda-meta").is_dir() else ()
    return [folder for folder in folders if folder.is_dir()]


def find_conda_dlls() -> None:
    """Excel starts python.exe itself, with no `conda activate`, and conda's numpy then fails with "DLL load failed"."""
    # A virtual environment that was made from conda's Python uses that one's DLLs.
    if sys.platform == "win32" and (folders := conda_folders(Path(sys.base_prefix))):
        os.environ["PATH"] = os.pathsep.join([*map(str, folders), os.environ.get("PATH", "")])
        for folder in folders:
            os.add_dll_directory(str(folder))


def spare_excel_on_exit() -> None:
    """xlwings would run `taskkill /F` on every Excel in which it finds no workbook window, unsaved work and all."""
    if sys.platform == "win32":
        from xlwings import _xlwindows

        atexit.unregister(_xlwindows.cleanup)
