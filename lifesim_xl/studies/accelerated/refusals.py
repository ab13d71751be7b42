"""Why a test cannot be fitted, and what would let it be."""

import numpy as np

from ...model.errors import InputError
from ...stats.arrays import Floats
from ...stats.distributions.life_stress import LifeStress
from .stresses import measure_of


def too_few_levels(model: LifeStress, failing: Floats) -> InputError:
    """`failing` are the cells with failures, shape (cells, stresses)."""
    measures = [measure_of(each) for each in model.stresses]
    if not len(failing):
        keys = " and ".join(measures[place].held_key for place in model.free)
        if not keys:
            return InputError(
                "With no failures, a lower limit on life needs a known shape and the mle method. Use the weibull "
                "distribution with fixed_shape, or the exponential."
            )
        return InputError(
            "The effect of stress needs failures at two levels at least, and none has any. Test further or, for a "
            f"lower limit on life, give {keys}, with fixed_shape or the exponential distribution."
        )
    constant = [measures[place] for place in model.free if not np.ptp(failing[:, place])]
    if constant:
        return InputError(
            *(
                f"The effect of {each.noun} needs failures at two levels at least, and only one has any. Test further "
                f"or, if you know the {each.coefficient_name}, give it as {each.held_key}."
                for each in constant
            )
        )
    return InputError(
        f"In the cells with failures, temperature and {measures[-1].noun} move together, so their effects cannot be "
        "told apart. Test a cell that changes one and not the other, or hold a coefficient at a known value with "
        "fixed_activation_energy or fixed_exponent."
    )


def no_estimate(model: LifeStress) -> InputError:
    if model.free:
        return InputError(
            "These failures have no finite estimate: they are too few, or too coarsely timed, to show both the effect "
            "of stress and the spread of lives. Give fixed_shape, choose the exponential distribution, or add data."
        )
    if model.fixed_sigma:
        return InputError(
            "These failures have no finite estimate, as when every unit had failed by its first inspection. Add data."
        )
    return InputError(
        "These failures have no finite estimate: they are too few, or too coarsely timed, to show the spread of lives. "
        "Give fixed_shape, choose the exponential distribution, or add data."
    )


def no_least_squares(model: LifeStress) -> InputError:
    causes = (
        "Least squares needs a level with enough failures for a fit of its own.",
        "Least squares needs two levels with enough failures for a fit of their own.",
        "Least squares needs three cells with enough failures for a fit of their own, whose stresses do not move "
        "together.",
    )
    return InputError(f"{causes[len(model.free)]} Set method to mle.")


def absurd_factor() -> InputError:
    return InputError(
        "The known activation energy or exponent gives an acceleration factor too far from 1 to work with. Check it, "
        "and that the levels in use and on test are in the same unit."
    )
