"""When a gap in AIC rules a distribution out."""

from ..arrays import Values

# An AIC this much above the best is strong evidence against a distribution, given many failures.
_CLEARLY_WORSE = 6


def is_clearly_worse(aic_above_best: Values, failures: Values) -> Values:
    """Few failures give large gaps by chance, so the gap is first scaled by (failures - 1) / failures.

    AICc is no guide: among four units, its correction alone puts a second parameter 8 behind, whatever the data.
    """
    return aic_above_best * (failures - 1) > _CLEARLY_WORSE * failures
