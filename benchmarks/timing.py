"""How the speed benchmarks take times and report them."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

ROUNDS = 5
IMPORTS = "import numpy, pandas, scipy.special, openpyxl, xlsxwriter"

Work = Callable[[], object]


class Line(NamedTuple):
    measure: str
    value: float
    most: float | None = None
    least: float | None = None

    @property
    def missed(self) -> bool:
        return not (self.least or 0) <= self.value <= (self.most or np.inf)

    def __str__(self) -> str:
        target = f"at most {self.most:,}" if self.most else f"at least {self.least:,}" if self.least else ""
        return f"| {self.measure} | {self.value:,.{2 * (self.value < 100)}f}{' (missed)' * self.missed} | {target} |"


def turns(*works: Work, rounds: int = ROUNDS) -> NDArray[np.float64]:
    """Seconds, with shape (works, rounds). They take turns, so that a busy spell slows them all."""

    def seconds(work: Work) -> float:
        began = time.perf_counter()
        work()
        return time.perf_counter() - began

    return np.array([[seconds(work) for work in works] for _ in range(rounds)]).T


def fastest(*works: Work, rounds: int = ROUNDS) -> list[float]:
    """Each one's best time."""
    return turns(*works, rounds=rounds).min(axis=1).tolist()


def python(*arguments: object) -> Work:
    """It may save its bytecode, which an installed copy always has."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    return lambda: subprocess.run(
        [sys.executable, *map(str, arguments)], check=True, capture_output=True, env=environment
    )


def command(*arguments: object) -> Work:
    return python("-m", "lifesim_xl", *arguments)


def over_imports(work: Work, rounds: int = ROUNDS) -> float:
    """The median ratio of its time to that of a new Python that only imports the libraries."""
    whole, imports = turns(work, python("-c", IMPORTS), rounds=rounds)
    return float(np.median(whole / imports))


def whole_run(
    study: str, data: pd.DataFrame | None = None, settings: dict[str, object] | None = None, rounds: int = ROUNDS
) -> float:
    """Over the imports: a run from a CSV file to a workbook, or without data a run of the study's example."""
    with tempfile.TemporaryDirectory() as folder:
        book, table = Path(folder, "example.xlsm"), Path(folder, "data.csv")
        if data is None:
            command("new", book, f"--study={study}")()
        else:
            data.to_csv(table, index=False)
        source = [book] if data is None else [f"--study={study}", "--data", table]
        changes = [f"--set={key}={value}" for key, value in (settings or {}).items()]
        return over_imports(command("run", *source, *changes, "--force", "-o", Path(folder, "results.xlsm")), rounds)
