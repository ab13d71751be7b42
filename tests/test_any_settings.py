"""Properties of every study, over settings drawn from its own form."""

import json
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifesim_xl.model import kinds
from lifesim_xl.model.days import Day
from lifesim_xl.model.report import plain
from lifesim_xl.stats.limits import bootstrap
from lifesim_xl.stats.planning import simulated_search
from lifesim_xl.studies import STUDY_NAMES, load_study
from tests.support.reports import assert_presentable, flattened, report_of
from tests.support.validity import direct_faults

pytestmark = pytest.mark.parametrize("name", STUDY_NAMES)
# Larger values of these only take longer.
KEPT_SMALL = {"replications": 300, "sample_size": 60, "max_sample_size": 25, "draws": 200, "listed_rows": 100}
# Without these rules, half of the draws are refused before anything is computed.
NEED_OTHER_DATA = {"data_sheet", "machine_hours"}
GIVEN_WITH = {"field_units": ["field_time"], "field_time": ["field_units"]}
CLEARED_BY = {"sigma_level": ["b_life"], "target_mtbf": ["current_mtbf", "improvement"]}


@pytest.fixture(autouse=True)
def short_simulations(monkeypatch):
    monkeypatch.setattr(bootstrap, "MOST_REPLICATIONS", 2000)
    monkeypatch.setattr(simulated_search, "SEARCH_TESTS", 500)
    monkeypatch.setattr(simulated_search, "CONFIRMING_TESTS", 2000)


def valid_values(setting):
    kind = setting.kind
    if isinstance(kind, kinds.Choice):
        return st.sampled_from(kind.options)
    if isinstance(kind, kinds.Text):
        return st.sampled_from(["=1+1", "@x", '<&">', "펌프", "W" * kind.longest])
    if isinstance(kind, Day):
        return st.sampled_from(["1950-01-01", "2024-09-30", "2200-12-31 23:59"])
    if isinstance(kind, kinds.Whole):
        most = max(kind.least, KEPT_SMALL.get(setting.key, kind.most))
        return st.just(most) | st.integers(kind.least, min(most, kind.least + 30))
    usual = [each for each in (0.01, 0.3, 0.9, 2, 45, 700, 30_000) if kind.least < each < kind.most]
    numbers = st.sampled_from([kind.least, kind.most, *usual])
    return numbers.map(lambda share: f"{100 * share:.12g}%") if isinstance(kind, kinds.Fraction) else numbers


def example_of(study):
    small = {
        key: max(KEPT_SMALL[key], study.form.settings[key].kind.least)
        for key in ("replications", "draws")
        if key in study.form.settings
    }
    rows = study.data and [study.data.example_headings, *study.data.example]
    return {**study.example, **small}, rows


@st.composite
def changes(draw, study):
    """A few settings at values of their kind, and any others that must then be given or cleared."""
    form = study.form.settings
    keys = draw(
        st.lists(
            st.sampled_from([key for key in form if key not in NEED_OTHER_DATA]), min_size=1, max_size=5, unique=True
        )
    )
    chosen = {}
    for key in keys:
        chosen[key] = draw(valid_values(form[key]))
        if when := form[key].when:
            chosen[when.key] = draw(st.sampled_from(when.values))
        for other in GIVEN_WITH.get(key, ()):
            chosen[other] = draw(valid_values(form[other]))
        chosen |= {other: "" for other in CLEARED_BY.get(key, ()) if other in form}
    in_use = {0} | {form[key].alternative for key in chosen}
    now = {key: setting.default for key, setting in form.items()} | study.example | chosen
    for key, setting in form.items():
        now[key] = now[key] if now[key] is not None else now.get(setting.follows)
        applies = setting.alternative in in_use and (not setting.when or now[setting.when.key] in setting.when.values)
        if applies and now[key] is None and not setting.optional:
            chosen[key] = draw(valid_values(setting))
    return chosen


def refuse_constant(word):
    raise AssertionError(f"{word} is not JSON")


def test_valid_settings_give_a_valid_workbook_and_strict_json_or_a_refusal(cli, tmp_path, name):
    study, source, out = load_study(name), tmp_path / "source.xlsm", tmp_path / "out.xlsm"
    assert cli("new", source, "--study", name)[0] == 0
    example, rows = example_of(study)
    answered, refusals = [], []

    @settings(max_examples=9)
    @given(changes(study))
    def run(changed):
        chosen = example | changed
        out.unlink(missing_ok=True)
        status, printed, errors = cli(
            "run", source, "-o", out, "--json", *(f"--set={key}={each}" for key, each in chosen.items())
        )
        assert status in (0, 2), errors
        if status == 0:
            assert json.loads(printed, parse_constant=refuse_constant)["study"] == name
            assert direct_faults(out) == []
            assert_presentable(name, report_of(name, chosen, rows))
            answered.append(changed)
        else:
            assert len(errors.split()) > 6
            assert (printed, out.exists()) == ("", False)
            refusals.append(errors)

    run()
    # Extreme values can be at odds with each other or with the data, but a good part must get an answer.
    assert len(answered) >= 3, refusals


# The settings and columns that hold a time (1), or something per unit of time (-1).
POWERS = {
    r"scale(_\d)?|time|.*_time|.*_mtbf|required_life|mean_life|hours_per_week": 1,
    r"time_cost|failure_rate|rate_low|rate_high": -1,
}
# Results that hold a logarithm of time, or a power of it that is itself fitted.
NOT_A_PLAIN_POWER = {"mu", "log_likelihood", "aicc", "lambda", "intercept", "intercept_se", "mtbf_at_time_1"}


@pytest.mark.parametrize("factor", [0.001, 10_000])
def test_the_unit_of_time_changes_nothing_else(name, factor):
    if name == "warranty":
        pytest.skip("a returns chart is in its own periods")

    def rescaled(key, value):
        if isinstance(value, int | float):
            return (
                value + math.log(factor)
                if key == "mu"
                else value * factor ** next((n for keys, n in POWERS.items() if re.fullmatch(keys, key)), 0)
            )
        return value

    example, rows = example_of(load_study(name))
    before = report_of(name, example, rows)
    moved = rows and [rows[0], *([rescaled(*each) for each in zip(rows[0], row, strict=True)] for row in rows[1:])]
    after = report_of(name, {key: rescaled(key, each) for key, each in before.settings.items()}, moved)
    old, new = (flattened(plain(report.results)) for report in (before, after))
    assert (old.keys(), len(before.warnings)) == (new.keys(), len(after.warnings))

    def power(key):
        if not isinstance(old[key], float):
            return 0 if old[key] == new[key] else None
        return next((n for n in (0, 1, -1, 2) if new[key] == pytest.approx(old[key] * factor**n, 1e-5, 0)), None)

    powers = {key: power(key) for key in old if not NOT_A_PLAIN_POWER & set(key.split("."))}
    assert {key: (old[key], new[key]) for key, each in powers.items() if each is None} == {}
    assert 1 in powers.values()
