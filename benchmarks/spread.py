"""Whole runs of every study, over a spread of ordinary settings and sizes: python benchmarks/spread.py [STUDY ...]

Each is timed once, and five times if it comes near the limit. Exits with 1 if one takes over five times the imports.
"""

import sys
from collections.abc import Iterator

import pandas as pd
import tables
from timing import Line, whole_run

MOST, NEAR = 5, 4
# What the data are, the data or None for the study's example, and the settings that are changed.
Run = tuple[str, pd.DataFrame | None, dict[str, object]]
LOGNORMAL = {"distribution": "lognormal"}


def example(*changes: dict[str, object]) -> Iterator[Run]:
    return (("the example", None, each) for each in changes)


def simulation() -> Iterator[Run]:
    stops = (
        {"censoring": "none"},
        {"censoring": "time", "censor_time": 80},
        {"censoring": "failures", "censor_failures": 8},
        {"censoring": "random", "censor_fraction": 0.4},
        {"censoring": "time", "censor_time": 120, "data_type": "interval", "inspection_interval": 10},
        {"censoring": "random", "censor_fraction": 0.4, "data_type": "interval", "inspection_interval": 10},
    )
    for life in ({}, {**LOGNORMAL, "mu": 4.5, "sigma": 0.5}):
        for size in ({"sample_size": 20, "replications": 100_000}, {"sample_size": 500}):
            yield from example(*({**life, **size, **stop, "method": "mle"} for stop in stops))
    yield from example({}, {"method": "hazard", **stops[3]}, {"plotting_position": "exact", **stops[3]})
    four_designs = {f"{key}_{n}": value for n in (2, 3, 4) for key, value in (("shape", 2), ("scale", 60 * n))}
    yield from example({**four_designs, "method": "mle", **stops[3]})


def life_data() -> Iterator[Run]:
    costs = {"planned_cost": 1, "failure_cost": 10}
    for rows in (60, 10_000):
        kinds = {
            "timed": tables.censored_lives(rows),
            "late entry": tables.withdrawn_lives(rows, enters_late=True),
            "own schedules": tables.inspected(tables.withdrawn_lives(rows), has_own_schedules=True),
        }
        for life in ("weibull", "lognormal", "normal", "gamma"):
            yield from (
                (f"{rows:,} rows, {kind}", data, {"distribution": life, **costs}) for kind, data in kinds.items()
            )
        for life in ("weibull-threshold", "weibull-mixture", "weibull-weak-share"):
            yield f"{rows:,} rows", tables.bent_lives(rows, life), {"distribution": life}
            yield (
                f"{rows:,} rows, inspected",
                tables.inspected(tables.bent_lives(rows, life), 50),
                {"distribution": life},
            )
        for method in ({"method": "probability"}, {"method": "hazard"}, {"bounds": "simulation"}):
            yield f"{rows:,} rows", kinds["timed"], method
    for rows, labels in ((40, {"group": 2}), (400, {"group": 20}), (10_000, {"group": 8}), (10_000, {"mode": 10})):
        for life in ({}, LOGNORMAL):
            yield f"{rows:,} rows, {labels}", tables.censored_lives(rows, **labels), life
    yield "100 rows, 4 groups, inspected", tables.inspected(tables.censored_lives(100, group=4)), {}
    yield "100 rows, 4 groups", tables.censored_lives(100, group=4), {"distribution": "gamma"}
    yield "100 rows, 4 modes", tables.censored_lives(100, mode=4), {"distribution": "gamma"}


def warranty() -> Iterator[Run]:
    ahead = {"horizon": 60, "future_shipments": 5000, "warranty_period": 36, "claim_cost": 40}
    for settings in ({}, ahead, {**ahead, **LOGNORMAL}):
        yield "36 lots", tables.returns_chart(36), settings
        yield (
            "10,000 dated rows",
            tables.dated_units(10_000),
            {**settings, "as_of": "2025-01-31", "time_unit": "months"},
        )
    yield "10,000 rows of ages", tables.withdrawn_lives(10_000), {"horizon": 50, "time_unit": "weeks"}


def accelerated() -> Iterator[Run]:
    use, peck = {"use_temperature_c": 40}, {"second_model": "peck", "use_humidity": 50}
    for rows in (60, 3000):
        ovens, cells = tables.oven_lives(rows), tables.oven_lives(rows, (60, 85))
        for life in (use, {**use, **LOGNORMAL}):
            yield f"{rows:,} rows", ovens, life
            yield f"{rows:,} rows", cells, {**life, **peck}
            yield f"{rows:,} rows, own schedules", tables.inspected(cells, has_own_schedules=True), {**life, **peck}
        yield f"{rows:,} rows", ovens, {**use, "method": "least-squares"}


def accelerated_plan() -> Iterator[Run]:
    lognormal = {**LOGNORMAL, "mu": 11, "sigma": 0.7}
    for life in ({}, lognormal, {"distribution": "exponential"}):
        yield from example(life, {**life, "sample_size": 20}, {**life, "sample_size": 300})
    yield from example({"model": "eyring"})
    power = {"model": "inverse-power", "exponent": 4, "use_stress": 10, "max_stress": 40}
    guess = {"shape": 2, "scale": 20_000, "sample_size": 60, "test_time": 1000}
    yield "three voltages", pd.DataFrame({"stress": [20, 30, 40], "quantity": [30, 20, 10]}), {**power, **guess}


def test_plan() -> Iterator[Run]:
    for known in ("yes", "no"):
        changes = (
            {},
            {"goal": "precision", "precision": 2},
            {"max_sample_size": 1000},
            {"stopping": "time"},
            {"stopping": "failure"},
            {"b_life": 1, "required_life": 100, "max_sample_size": 500},
        )
        yield from example(*({"shape_known": known, **each} for each in changes))


def demonstration() -> Iterator[Run]:
    yield from example({}, {"kind": "pass-fail"}, {"kind": "mtbf"}, {"solve_for": "sample_size", "test_time": 500})


def growth() -> Iterator[Run]:
    plan = {"target_mtbf": 400, "planned_time": 1e6}
    for failures in (30, 3000):
        yield f"{failures:,} failures", tables.growth_log(failures), {}
        yield f"{failures:,} failures, with modes", tables.growth_log(failures, failures // 3), plan


def growth_plan() -> Iterator[Run]:
    yield from example({}, {"replications": 100_000}, {"prototype_growth_rate": 0.2, "pilot_growth_rate": 0.2})


def system() -> Iterator[Run]:
    mission = {"mission_time": 2000}
    yield from example({})
    yield "50 rows", tables.system_table(groups=10, parts=4, standby_every=2), mission
    yield "1,000 rows", tables.system_table(groups=90, parts=10, standby_every=10), mission
    yield from ((f"{groups} pairs of standby trains", tables.standby_trains(groups), mission) for groups in (2, 10))


STUDIES = {
    each.__name__.replace("_", "-"): each
    for each in (
        *(simulation, life_data, warranty, accelerated, accelerated_plan),
        *(test_plan, demonstration, growth, growth_plan, system),
    )
}


def timed(study: str) -> Iterator[Line]:
    for name, data, settings in STUDIES[study]():
        if (ratio := whole_run(study, data, settings, rounds=1)) > NEAR:
            ratio = whole_run(study, data, settings)
        yield Line("; ".join([name, *(f"{key}={value}" for key, value in settings.items())]), ratio, MOST)


def main() -> int:
    if unknown := [name for name in sys.argv[1:] if name not in STUDIES]:
        sys.exit(f"There is no study {unknown[0]}. Choose from: {', '.join(STUDIES)}.")
    print("| study | runs | median | slowest |\n|---|---|---|---|")
    missed = False
    for study in sys.argv[1:] or STUDIES:
        lines = []
        for line in timed(study):
            print(study, line, file=sys.stderr, flush=True)
            lines.append(line)
        ratios, missed = pd.Series([each.value for each in lines]), missed or any(each.missed for each in lines)
        print(f"| {study} | {len(ratios)} | {ratios.median():.1f} | {ratios.max():.1f} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
