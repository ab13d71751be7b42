"""The warranty study: how many more returns will come from the units in the field, and what they will cost."""

from ...model import data_as_read
from ...model.study import MainFigure, Study
from .compute import compute
from .form import DATA, EXAMPLE, FORM
from .layout import SHEETS

STUDY = Study(
    name="warranty",
    title="Warranty returns",
    question="How many more returns will come from the units in the field, and what will they cost?",
    form=FORM,
    sheets=(*SHEETS, data_as_read.sheet_for(DATA)),
    compute=compute,
    example=EXAMPLE,
    data=DATA,
    main_figures=(
        MainFigure("forecast.expected", "forecast", "number"),
        MainFigure("forecast.upper", "upper limit on the returns", "number"),
    ),
)
