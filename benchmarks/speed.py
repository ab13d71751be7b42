"""Speed and memory, as ratios measured side by side: python benchmarks/speed.py

The peers need `pip install ".[benchmark]"`, and R with its survival package; --no-peers leaves them out. Exits with 1
if a target is missed.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from peers import PEERS

from lifesim_xl import run_study
from lifesim_xl.stats.distributions.families import WEIBULL
from lifesim_xl.stats.fitting.mle import fit_mle
from lifesim_xl.stats.fitting.samples import Samples
from lifesim_xl.studies.test_plan.form import EXAMPLE as PLAN

UNITS, END, REPLICATIONS = 20, 120.0, 2_000_000
WORKLOAD = {"shape": 2, "scale": 100, "sample_size": UNITS, "censoring": "time", "censor_time": END, "seed": 1}
ROUNDS, PEER_FITS = 5, 300
TEMPLATE = Path(__file__).parents[1] / "workbook_template.xlsm"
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


def fastest(*works: Work, rounds: int = ROUNDS) -> list[float]:
    """Each one's best time. They take turns, so that a busy spell slows them all."""

    def seconds(work: Work) -> float:
        began = time.perf_counter()
        work()
        return time.perf_counter() - began

    return np.min([[seconds(work) for work in works] for _ in range(rounds)], axis=0).tolist()


def floor() -> None:
    random, block = np.random.default_rng(1), np.empty(50_000)
    for _ in range(UNITS * REPLICATIONS // len(block)):
        np.log(random.standard_exponential(out=block), out=block)


def simulation(method: str, replications: int = REPLICATIONS, **more: object) -> Work:
    return lambda: run_study("simulation", {**WORKLOAD, "method": method, "replications": replications, **more})


def python(*arguments: object) -> Work:
    return lambda: subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)


def engine(with_peers: bool) -> Iterator[Line]:
    inspected = simulation("mle", data_type="interval", inspection_interval=10)
    least, plotting, mle, interval = fastest(floor, simulation("probability"), simulation("mle"), inspected)
    yield Line("probability plotting / floor", plotting / least, 2.5)
    yield Line("MLE / floor", mle / least, 4)
    yield Line("interval MLE, inspected every 10 / exact-time MLE", interval / mle, 6)
    if with_peers:
        yield from against_peers(mle / REPLICATIONS)
    fewer, more = fastest(simulation("mle", 1_000_000), simulation("mle", 10_000_000), rounds=3)
    yield Line("10,000,000 replications / 1,000,000", more / fewer, 11)
    yield from plan_search(2 * more)


def plan_search(workload_seconds: float) -> Iterator[Line]:
    """`workload_seconds` is for 20,000,000 replications. One run makes half that at most, so its time is doubled."""
    brief = {**PLAN, "shape_known": "no", "required_life": 1500, "max_sample_size": 200, "max_test_time": None}
    found = run_study("test-plan", brief).results
    units, search = found["best"]["sample_size"], f"a simulated search of {found['plans_tried']:,} plans"
    searching, plain = fastest(
        lambda: run_study("test-plan", brief), simulation("mle", 10_000_000, sample_size=units), rounds=1
    )
    yield Line(f"{search} / 20,000,000 replications of its winner's {units} units", searching / (2 * plain), 1)
    yield Line(f"the same / 20,000,000 of {UNITS} units", searching / workload_seconds)


def against_peers(our_seconds_a_fit: float) -> Iterator[Line]:
    lives = np.sort(100 * np.random.default_rng(1).weibull(2, (PEER_FITS, UNITS))).clip(max=END)
    failed = (lives.T < END).astype(float)
    ours = fit_mle(Samples(np.log(lives.T), failed, 1 - failed), WEIBULL).parameter("shape")
    for name, peer in PEERS.items():
        seconds, shapes = peer(lives, END)
        if np.median(np.abs(shapes / ours - 1)) > 1e-3:
            sys.exit(f"{name} does not give our fits, so its time means nothing.")
        yield Line(f"fits a second / those of {name}", seconds / PEER_FITS / our_seconds_a_fit, least=700)


def start_up() -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as folder:
        run = python("-m", "lifesim_xl", "run", TEMPLATE, "-o", Path(folder, "results.xlsm"))
        whole, imports = fastest(run, python("-c", IMPORTS))
        yield Line("whole run of the template / the imports", whole / imports, 2)
        python("-m", "lifesim_xl", "new", Path(folder, "plan.xlsm"), "--study=accelerated-plan")()
        run = python("-m", "lifesim_xl", "run", Path(folder, "plan.xlsm"))
        whole, imports = fastest(run, python("-c", IMPORTS))
        yield Line("whole run of the accelerated-plan example / the imports", whole / imports, 3)


def field_records() -> Iterator[Line]:
    """Whole runs of the warranty study, from a CSV file to a workbook."""
    random, months = np.random.default_rng(1), pd.period_range("2015-01", periods=121, freq="M").astype(str)
    chart = pd.DataFrame(random.poisson(3, (120, 120)), columns=months[1:], dtype="Int64").where(np.tri(120).T > 0)
    chart.insert(0, "shipped", 5000)
    chart.insert(0, "month", months[:-1])
    shipped = pd.Timestamp("2022-01-01") + pd.to_timedelta(random.integers(1095, size=100_000), "D")
    failed = shipped + pd.to_timedelta(np.ceil(4000 * random.weibull(1.5, len(shipped))), "D")
    dated = pd.DataFrame({"Ship date": shipped, "Return date": failed.where(failed < "2025-02-01")})
    with tempfile.TemporaryDirectory() as folder:
        chart.to_csv(Path(folder, "chart.csv"), index=False)
        dated.to_csv(Path(folder, "dated.csv"), index_label="Serial")
        run = ("-m", "lifesim_xl", "run", "--study=warranty", "--set=as_of=2025-01-31", "--force")
        for name, data in (("a chart of 120 lots", "chart"), ("100,000 dated rows", "dated")):
            work = python(*run, "--data", Path(folder, f"{data}.csv"), "-o", Path(folder, "out.xlsm"))
            whole, imports = fastest(work, python("-c", IMPORTS), rounds=3)
            yield Line(f"warranty: {name} / the imports", whole / imports, 5)


def life_data(rows: int) -> Work:
    lives = 100 * np.random.default_rng(1).weibull(2, rows)
    data = pd.DataFrame({"time": lives.clip(max=END), "status": np.where(lives < END, "F", "S")})
    return lambda: run_study("life-data", {}, data)


def system(parts: int) -> Work:
    """Groups of ten in series. Each has a guess, and one in ten is in cold standby."""
    rows: list[dict[str, object]] = [{"name": "top", "logic": "series"}]
    for number in range(parts // 10):
        group, logic = (
            f"group {number}",
            "cold-standby" if number % 10 == 0 else ("series", "parallel", "k-of-n")[number % 3],
        )
        rows.append({"name": group, "parent": "top", "logic": logic, "k": 8 if logic == "k-of-n" else None})
        rows.append(
            {"name": f"{group} guess", "parent": group, "rate_low": 1e-7, "failure_rate": 1e-6, "rate_high": 3e-6}
        )
        rows += [
            {"name": f"{group}.{n}", "parent": group, "shape": 1 + n / 4, "scale": 1e5 + 9e3 * n} for n in range(9)
        ]
    return lambda: run_study("system", {"mission_time": 2000}, pd.DataFrame(rows))


def sizes() -> Iterator[Line]:
    small, large = fastest(life_data(10_000), life_data(100_000), rounds=2)
    yield Line("life data: 100,000 rows / 10,000", large / small, 11)
    small, large = fastest(system(100), system(1000), rounds=2)
    yield Line("system: 1,000 parts / 100", large / small, 11)


def peak_megabytes(work: str) -> float:
    """Of a fresh process that does this work. Linux alone says; ru_maxrss would count this process's memory too."""
    code = f"from speed import *; {work}(); print(Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])"
    return json.loads(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent)) / 1000


def memory() -> Iterator[Line]:
    yield Line("peak MB at 10,000,000 replications", peak_megabytes("simulation('mle', 10_000_000)"), 1500)
    few, many = (peak_megabytes(f"simulation('mle', sample_size={units})") for units in (UNITS, 10 * UNITS))
    yield Line("peak memory: 200 units / 20", many / few, 1.2)
    yield Line("peak memory: 1,000 parts / 100", peak_megabytes("system(1000)") / peak_megabytes("system(100)"), 10)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-peers", action="store_true")
    groups = [
        engine(not parser.parse_args().no_peers),
        start_up(),
        field_records(),
        sizes(),
        *([memory()] if sys.platform == "linux" else []),
    ]
    print("| measure | measured | target |\n|---|---|---|")
    missed = False
    for line in (line for group in groups for line in group):
        print(line, flush=True)
        missed |= line.missed
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
