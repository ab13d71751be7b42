"""One table for each study, wording and seed."""

import random

from . import field_records, lives, logs, parts
from .writing import written

# How each kind of true data is drawn, and how the data as read are put in the same terms. The first word is the study.
STUDIES = {
    "life-data": (lives.life_data, lives.lives_as_read),
    "life-data from the field": (field_records.field_records, field_records.records_as_read),
    "accelerated": (lives.accelerated, lives.lives_as_read),
    "growth": (logs.growth, logs.log_as_read),
    "growth-plan": (parts.growth_plan, parts.subsystems_as_read),
    "system": (parts.system, parts.system_as_read),
}


def case_of(kind, wording, seed):
    rng = random.Random(f"{kind} {wording} {seed}")
    while True:
        case = written(rng, kind, STUDIES[kind][0](rng, wording), wording)
        if _is_fair(case):
            return case


def _is_fair(case):
    """False for a table from which no reader could tell the truth."""
    for column in (each for each in case.columns if each.meaning):
        cells = [cell for cell in column.cells if cell is not None]
        # A constant, or 1, 2, 3, under an invented heading is just what a harmless column looks like.
        is_constant = len(cells) == len(column.cells) and len(set(cells)) == 1
        if column.is_invented and (is_constant or cells == list(range(1, len(cells) + 1))):
            return False
        # Gaps, or periods' own hours, that happen to rise all the way are just what a clock looks like.
        if column.meaning in ("gap", "own hours") and cells == sorted(set(cells)):
            return False
    # Two columns with one heading cannot be told apart by it.
    return len({each.heading.casefold() for each in case.columns}) == len(case.columns)
