"""Speed and memory, as ratios measured side by side: python benchmarks/speed.py [GROUP ...]

With no group named, all are run. The peers need `pip install ".[benchmark]"`, and R with its survival package;
--no-peers leaves them out. Exits with 1 if a target is missed.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from simulation_speed import UNITS, peers, replications, simulation
from tables import censored_lives, dated_units, returns_chart, system_table
from timing import Line, Work, command, fastest, over_imports, whole_run

from lifesim_xl import run_study

TEMPLATE = Path(__file__).parents[1] / "workbook_template.xlsm"


def start_up() -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as folder:
        run = command("run", TEMPLATE, "--force", "-o", Path(folder, "results.xlsm"))
        yield Line("whole run of the template / imports", over_imports(run), 2)
    yield Line("whole run of the accelerated-plan example / imports", whole_run("accelerated-plan"), 3)


def plan_search() -> Iterator[Line]:
    yield Line(
        "The test-plan example with the shape unknown / imports", whole_run("test-plan", None, {"shape_known": "no"}), 5
    )


def gamma() -> Iterator[Line]:
    ratio = whole_run("life-data", censored_lives(10_000), {"distribution": "gamma"})
    yield Line("Gamma on 10,000 censored rows / imports", ratio, 5)


def standby() -> Iterator[Line]:
    ratio = whole_run("system", system_table(groups=60, parts=4, standby_every=4).head(300), {"mission_time": 2000})
    yield Line("A system of 300 rows, with 15 standby groups and 60 guessed rates / imports", ratio, 5)


def field_records() -> Iterator[Line]:
    """Whole runs of the warranty study, from a CSV file to a workbook."""
    for name, data in (("a chart of 120 lots", returns_chart(120)), ("100,000 dated rows", dated_units(100_000))):
        yield Line(f"warranty: {name} / imports", whole_run("warranty", data, {"as_of": "2025-01-31"}), 5)


def life_data(rows: int) -> Work:
    data = censored_lives(rows)
    return lambda: run_study("life-data", {}, data)


def system(parts: int) -> Work:
    table = system_table(groups=parts // 10, parts=10, standby_every=10)
    return lambda: run_study("system", {"mission_time": 2000}, table)


def sizes() -> Iterator[Line]:
    small, large = fastest(simulation(1_000_000), simulation(10_000_000), rounds=3)
    yield Line("10,000,000 replications / 1,000,000", large / small, 11)
    small, large = fastest(life_data(10_000), life_data(100_000), rounds=2)
    yield Line("life data: 100,000 rows / 10,000", large / small, 11)
    small, large = fastest(system(100), system(1000), rounds=2)
    yield Line("system: 1,000 parts / 100", large / small, 11)


def peak_megabytes(work: str) -> float:
    """Of a fresh process that does this work. Linux alone says; ru_maxrss would count this process's memory too."""
    code = f"from speed import *; {work}(); print(Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])"
    return json.loads(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent)) / 1000


def memory() -> Iterator[Line]:
    yield Line("peak MB at 10,000,000 replications", peak_megabytes("simulation(10_000_000)"), 1500)
    few, many = (peak_megabytes(f"simulation(sample_size={units})") for units in (UNITS, 10 * UNITS))
    yield Line("peak memory: 200 units / 20", many / few, 1.2)
    yield Line("peak memory: 1,000 parts / 100", peak_megabytes("system(1000)") / peak_megabytes("system(100)"), 10)


GROUPS = {
    each.__name__.replace("_", "-"): each
    for each in (replications, plan_search, gamma, standby, start_up, field_records, sizes, memory, peers)
    if each is not memory or sys.platform == "linux"
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--no-peers", action="store_true")
    given = parser.parse_args()
    if unknown := [name for name in given.groups if name not in GROUPS]:
        parser.error(f"there is no group {unknown[0]}. Choose from: {', '.join(GROUPS)}.")
    groups = [GROUPS[name]() for name in given.groups or GROUPS if not (given.no_peers and name == "peers")]
    print("| measure | measured | target |\n|---|---|---|")
    missed = False
    for line in (line for group in groups for line in group):
        print(line, flush=True)
        missed |= line.missed
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
