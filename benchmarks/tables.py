"""Seeded tables of any size, for the speed benchmarks."""

from itertools import product

import numpy as np
import pandas as pd

END = 120.0


def censored_lives(rows: int, **labels: int) -> pd.DataFrame:
    """Weibull lives in a timed test. `group=8` adds a column of eight groups, and `mode=3` one of three modes."""
    random = np.random.default_rng(1)
    table = _stopped(100 * random.weibull(2, rows), END)
    for column, count in labels.items():
        table[column] = [f"{column} {number}" for number in random.permutation(rows) % count]
    if "mode" in labels:
        table["mode"] = table["mode"].where(table.status == "F")
    return table


def _stopped(lives: np.ndarray, ends: np.ndarray | float) -> pd.DataFrame:
    return pd.DataFrame({"time": np.minimum(lives, ends), "status": np.where(lives < ends, "F", "S")})


def withdrawn_lives(rows: int, enters_late: bool = False) -> pd.DataFrame:
    """Each unit is watched for a random time."""
    random = np.random.default_rng(1)
    entry = random.uniform(0, 60, rows) * enters_late
    lives = np.hypot(entry, 100 * random.weibull(2, rows))
    table = _stopped(lives, entry + random.uniform(1, 150, rows))
    return table.assign(entry=entry) if enters_late else table


def bent_lives(rows: int, life: str) -> pd.DataFrame:
    random = np.random.default_rng(1)
    plain, is_weak = 100 * random.weibull(2, rows), random.random(rows) < 0.3
    lives = {
        "weibull-threshold": 80 + plain,
        "weibull-mixture": np.where(is_weak, plain / 7, 200 * random.weibull(4, rows)),
        "weibull-weak-share": np.where(is_weak, plain, np.inf),
    }
    return _stopped(lives[life], 250)


def inspected(table: pd.DataFrame, looks: int = 10, has_own_schedules: bool = False) -> pd.DataFrame:
    """The same units, inspected about so many times."""
    step = table.time.max() / looks * (np.random.default_rng(2).uniform(0.5, 2, len(table)) if has_own_schedules else 1)
    before, failed = np.floor(table.time / step) * step, table.status == "F"
    return table.assign(
        time=before.where(failed, table.time), time_end=(before + step).where(failed), status=np.where(failed, "I", "S")
    )


def oven_lives(rows: int, humidities: tuple[int, ...] = ()) -> pd.DataFrame:
    """Three ovens at 0.7 eV, each at these humidities."""
    celsius, humidity = np.resize(list(product((80, 100, 120), humidities or (85,))), (rows, 2)).T
    scale = 1000 * np.exp(8123 * (1 / (celsius + 273.15) - 1 / 353.15)) * (85 / humidity) ** 2.7
    table = _stopped(scale * np.random.default_rng(1).weibull(2, rows), 1000).assign(temperature_c=celsius)
    return table.assign(humidity=humidity) if humidities else table


def returns_chart(lots: int) -> pd.DataFrame:
    months = pd.period_range(end="2025-01", periods=lots + 1, freq="M").astype(str)
    returns = np.random.default_rng(1).poisson(3, (lots, lots))
    chart = pd.DataFrame(returns, columns=months[1:], dtype="Int64").where(np.tri(lots).T > 0)
    chart.insert(0, "shipped", 5000)
    chart.insert(0, "month", months[:-1])
    return chart


def dated_units(rows: int) -> pd.DataFrame:
    """Three years of shipments, with the returns up to January 2025."""
    random = np.random.default_rng(1)
    shipped = pd.Timestamp("2022-01-01") + pd.to_timedelta(random.integers(1095, size=rows), "D")
    failed = shipped + pd.to_timedelta(np.ceil(4000 * random.weibull(1.5, rows)), "D")
    dated = pd.DataFrame({"Ship date": shipped, "Return date": failed.where(failed < "2025-02-01")})
    return dated.reset_index(names="Serial")


def growth_log(failures: int, modes: int = 0) -> pd.DataFrame:
    random = np.random.default_rng(1)
    log = pd.DataFrame({"time": np.sort(100 * failures * random.random(failures) ** (1 / 0.6))})
    if not modes:
        return log
    return log.assign(mode=[f"mode {number}" for number in random.integers(modes, size=failures)], credit=0.7)


def system_table(groups: int, parts: int, standby_every: int) -> pd.DataFrame:
    """Groups in series, of so many parts each. One part in each group has a guessed rate."""
    rows: list[dict[str, object]] = [{"name": "top", "logic": "series"}]
    for number in range(groups):
        group = f"group {number}"
        logic = ("series", "parallel", "k-of-n")[number % 3] if number % standby_every else "cold-standby"
        rows.append({"name": group, "parent": "top", "logic": logic, "k": parts - 2 if logic == "k-of-n" else None})
        rows.append(
            {"name": f"{group} guess", "parent": group, "rate_low": 1e-7, "failure_rate": 1e-6, "rate_high": 3e-6}
        )
        rows += [
            {"name": f"{group}.{n}", "parent": group, "shape": 1 + n / 4, "scale": 1e5 + 9e3 * n}
            for n in range(parts - 1)
        ]
    return pd.DataFrame(rows)


def standby_trains(groups: int) -> pd.DataFrame:
    """In each group, one train of three parts in series stands by for another."""
    rows: list[dict[str, object]] = [{"name": "top", "logic": "series"}]
    for group in (f"group {number}" for number in range(groups)):
        rows.append({"name": group, "parent": "top", "logic": "cold-standby"})
        for train in (f"{group} duty", f"{group} spare"):
            rows.append({"name": train, "parent": group, "logic": "series"})
            rows.append(
                {"name": f"{train} guess", "parent": train, "rate_low": 1e-6, "failure_rate": 1e-5, "rate_high": 3e-5}
            )
            rows += [{"name": f"{train}.{n}", "parent": train, "shape": 1.5 + n, "scale": 5e4} for n in range(2)]
    return pd.DataFrame(rows)
