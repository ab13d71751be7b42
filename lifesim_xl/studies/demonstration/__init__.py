"""The demonstration study: how many units, for how long, prove a B-life, a reliability or an MTBF."""

from ...model.study import MainFigure, Study
from .compute import compute
from .form import EXAMPLE, FORM
from .layout import SHEETS

STUDY = Study(
    name="demonstration",
    title="Demonstration test",
    question="How many units, for how long, prove this B-life, reliability or MTBF?",
    form=FORM,
    sheets=SHEETS,
    compute=compute,
    example=EXAMPLE,
    main_figures=(
        MainFigure("test_time", "test time"),
        MainFigure("sample_size", "number of units", "number"),
        MainFigure("required_life", "life proven"),
        MainFigure("confidence", "confidence", "share"),
        MainFigure("b_life_percent", "percent that may fail", "number"),
    ),
)
