"""The accelerated-plan study: at which levels to test, and with how many units at each."""

from ...model import data_as_read
from ...model.study import MainFigure, Study
from .compute import compute
from .form import DATA, EXAMPLE, FORM
from .layout import SHEETS

STUDY = Study(
    name="accelerated-plan",
    title="Accelerated test plan",
    question="At which temperatures should I test, with how many units at each?",
    form=FORM,
    sheets=(*SHEETS, data_as_read.sheet_for(DATA)),
    compute=compute,
    example=EXAMPLE,
    data=DATA,
    main_figures=(
        MainFigure("recommended.failures", "number of failures expected", "number"),
        MainFigure("given.standard_error", "standard error of your own plan", "number"),
        MainFigure("b_life", "B-life"),
    ),
)
